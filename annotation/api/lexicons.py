"""Lexicons, and the files that go into them and come out."""

from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from annotation.access import visible_lexicons
from annotation.api import serializers
from annotation.api.base import LexiconView, View
from annotation.transfer import loading, releases
from annotation.transfer.lexicons import create_lexicon
from annotation.views.common import download
from annotation.views.transfer.exporting import export_response
from lexicon.formats.records import ReadOptions
from lexicon.models import Role


@extend_schema(tags=["lexicons"])
class Lexicons(View):
    @extend_schema(operation_id="list_lexicons", responses=serializers.Lexicon(many=True))
    def get(self, request: Request) -> Response:
        """The lexicons that you belong to."""
        return self.page(visible_lexicons(self.user).select_related("tally").defer("own_pack"), serializers.Lexicon)

    @extend_schema(operation_id="create_lexicon", request=serializers.NewLexicon, responses={201: serializers.Lexicon})
    def post(self, request: Request) -> Response:
        """Start an empty lexicon, which you own."""
        lexicon = create_lexicon(owner=self.user, **self.read(serializers.NewLexicon))
        return Response(serializers.Lexicon(lexicon, context={"request": request}).data, 201)


@extend_schema(tags=["lexicons"])
class Lexicon(LexiconView):
    roles = {"GET": Role.VIEWER}

    @extend_schema(operation_id="get_lexicon", responses=serializers.Lexicon)
    def get(self, request: Request, **path: int) -> Response:
        """A lexicon with its counts and its current model."""
        return Response(serializers.Lexicon(self.lexicon, context={"request": request}).data)


@extend_schema(tags=["files"])
class Loads(LexiconView):
    roles = {"POST": Role.CURATOR}
    parser_classes = (MultiPartParser,)

    @extend_schema(operation_id="load", request=serializers.Load, responses={202: serializers.Job})
    def post(self, request: Request, **path: int) -> Response:
        """Load a file. The finished job holds the report, and names the training that follows."""
        given = self.read(serializers.Load)
        file, mapping, dry_run = given.pop("file"), given.pop("map", {}), given.pop("dry_run", False)
        upload = loading.keep_upload(self.lexicon, self.user, file.name, file.chunks())
        job = loading.start_load(upload, self.user, ReadOptions(mapping=mapping, **given), dry_run=dry_run)
        return Response(serializers.Job(job).data, 202)


@extend_schema(tags=["files"])
class Export(LexiconView):
    roles = {"GET": Role.VIEWER}

    @extend_schema(
        operation_id="export", parameters=[serializers.ExportOptions], responses={(200, "*/*"): OpenApiTypes.BINARY}
    )
    def get(self, request: Request, **path: int) -> HttpResponseBase:
        """The gold, as a file."""
        given = self.read(serializers.ExportOptions, request.query_params)
        return export_response(self.lexicon, given["format"], everything=given["all"])


@extend_schema(tags=["files"])
class Releases(LexiconView):
    roles = {"GET": Role.VIEWER, "POST": Role.CURATOR}

    @extend_schema(operation_id="list_releases", responses=serializers.Release(many=True))
    def get(self, request: Request, **path: int) -> Response:
        """The frozen snapshots of the gold."""
        return self.page(self.lexicon.releases.defer("archive"), serializers.Release)

    @extend_schema(operation_id="create_release", request=serializers.NewRelease, responses={201: serializers.Release})
    def post(self, request: Request, **path: int) -> Response:
        """Freeze the gold as it is now, split into train, dev and test."""
        release = releases.create_release(self.lexicon, self.user, **self.read(serializers.NewRelease))
        return Response(serializers.Release(release).data, 201)


@extend_schema(tags=["files"])
class Archive(LexiconView):
    roles = {"GET": Role.VIEWER}

    @extend_schema(operation_id="get_archive", responses={(200, "application/zip"): OpenApiTypes.BINARY})
    def get(self, request: Request, release_id: int, **path: int) -> HttpResponseBase:
        """A release's files, the same for ever."""
        found = get_object_or_404(self.lexicon.releases, pk=release_id)
        name = f"{found.card['lexicon']}-{found}"
        return download(name, "zip", "application/zip", lambda file: file.write(found.archive))
