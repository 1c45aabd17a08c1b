"""Texts, their sentences, and decisions on their tokens."""

from typing import Any

from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from annotation.api import serializers, text_serializers
from annotation.api.base import LexiconView, Paging
from annotation.models import Decision
from annotation.models.tokens import TokenStanding
from annotation.morphemes.applying import start_renaming
from annotation.texts import editing, loading
from annotation.texts.blind import visible_token_decisions
from annotation.texts.concordance import occurrences
from annotation.texts.deciding import TokenRuling, decide_tokens
from annotation.texts.search import Search
from annotation.transfer.loading import keep_upload
from annotation.transfer.text_exports import export_notes, texts_of
from annotation.views.texts.display import occurrence_row, sentence_rows
from annotation.views.texts.listing import texts_response
from annotation.views.texts.recordings import recording_response
from lexicon import text_models
from lexicon.formats.records import ReadOptions
from lexicon.models import Role


class _ByNumber(Paging):
    ordering = "number"
    page_size = 25
    max_page_size = text_serializers.MAX_SENTENCES


@extend_schema(tags=["texts"])
class _TextView(LexiconView):
    def text(self, text_id: int) -> text_models.Text:
        return get_object_or_404(texts_of(self.lexicon), pk=text_id)

    def sentence(self, sentence_id: int) -> text_models.Sentence:
        sentences = text_models.Sentence.objects.filter(text__lexicon=self.lexicon, text__deleted=False)
        return get_object_or_404(sentences.exclude(number=None), pk=sentence_id)


class Texts(_TextView):
    roles = {"GET": Role.VIEWER, "POST": Role.CURATOR}
    parser_classes = (MultiPartParser,)

    @extend_schema(operation_id="list_texts", responses=text_serializers.Text(many=True))
    def get(self, request: Request, **path: int) -> Response:
        """The texts, with how far each is glossed."""
        return self.page(texts_of(self.lexicon), text_serializers.Text)

    @extend_schema(operation_id="load_text", request=text_serializers.TextLoad, responses={202: serializers.Job})
    def post(self, request: Request, **path: int) -> Response:
        """Load a file as texts. The finished job lists them, and names the training that follows."""
        given = self.read(text_serializers.TextLoad)
        if given["examples"]:
            return Response(serializers.Job(loading.start_examples(self.lexicon, self.user)).data, 202)
        upload = keep_upload(self.lexicon, self.user, given["file"].name, given["file"].chunks())
        options = ReadOptions(given.get("format", ""), given.get("encoding", ""), given.get("map", {}))
        job = loading.start_load(upload, self.user, options, given.get("title", ""), given.get("into"))
        return Response(serializers.Job(job).data, 202)


class Text(_TextView):
    roles = {"GET": Role.VIEWER, "PATCH": Role.CURATOR, "DELETE": Role.CURATOR}

    @extend_schema(operation_id="get_text", responses=text_serializers.Text)
    def get(self, request: Request, text_id: int, **path: int) -> Response:
        """A text's title and counts."""
        return Response(text_serializers.Text(self.text(text_id)).data)

    @extend_schema(operation_id="rename_text", request=text_serializers.TextTitle, responses=serializers.Done)
    def patch(self, request: Request, text_id: int, **path: int) -> Response:
        """Change its title."""
        action = editing.rename_text(self.text(text_id), self.user, self.read(text_serializers.TextTitle)["title"])
        return Response({"action": action.pk})

    @extend_schema(operation_id="delete_text", responses={200: serializers.Done})
    def delete(self, request: Request, text_id: int, **path: int) -> Response:
        """Put a text out of sight. It can be undone."""
        return Response({"action": editing.delete_text(self.text(text_id), self.user).pk})


class Recording(_TextView):
    roles = {"GET": Role.VIEWER}

    @extend_schema(
        operation_id="get_recording", responses={(200, "*/*"): OpenApiTypes.BINARY, (206, "*/*"): OpenApiTypes.BINARY}
    )
    def get(self, request: Request, text_id: int, **path: int) -> HttpResponseBase:
        """The text's sound, whole or by a `Range` of bytes. 404 if it has none."""
        return recording_response(request, self.text(text_id))


class Sentences(_TextView):
    roles = {"GET": Role.VIEWER}
    pagination_class = _ByNumber

    @extend_schema(
        operation_id="list_sentences",
        parameters=[text_serializers.SentencePage],
        responses=text_serializers.Sentence(many=True),
    )
    def get(self, request: Request, text_id: int, **path: int) -> Response:
        """The sentences in order, with each token's gold and proposals."""
        sentences = self.text(text_id).sentences.exclude(number=None)
        self.read(text_serializers.SentencePage, request.query_params)
        page: Any = self.paginate_queryset(sentences)
        rows = sentence_rows(self.lexicon, self.user, page)
        return self.get_paginated_response(text_serializers.Sentence(rows, many=True).data)


class Sentence(_TextView):
    roles = {"GET": Role.VIEWER, "PATCH": Role.ANNOTATOR}

    @extend_schema(operation_id="get_sentence", responses=text_serializers.Sentence)
    def get(self, request: Request, sentence_id: int, **path: int) -> Response:
        """One sentence, with each token's gold and proposals."""
        (row,) = sentence_rows(self.lexicon, self.user, [self.sentence(sentence_id)])
        return Response(text_serializers.Sentence(row).data)

    @extend_schema(
        operation_id="translate_sentence", request=text_serializers.NewTranslation, responses=serializers.Done
    )
    def patch(self, request: Request, sentence_id: int, **path: int) -> Response:
        """Set its main translation."""
        action = editing.translate(self.sentence(sentence_id), self.user, **self.read(text_serializers.NewTranslation))
        return Response({"action": action.pk})


class Retype(_TextView):
    roles = {"POST": Role.ANNOTATOR}

    @extend_schema(operation_id="retype", request=text_serializers.Retyping, responses=serializers.Done)
    def post(self, request: Request, sentence_id: int, **path: int) -> Response:
        """Mend, split or join tokens. Those that the new text still holds keep their ids and decisions."""
        sentence, given = self.sentence(sentence_id), self.read(text_serializers.Retyping)
        how = {"as_one_word": given["join"], "request_id": given.get("request_id", "")}
        return Response({"action": editing.retype(sentence, self.user, given["tokens"], given["text"], **how).pk})


class TokenDecisions(_TextView):
    roles = {"POST": Role.ANNOTATOR}

    @extend_schema(
        operation_id="decide_tokens",
        request=text_serializers.TokenRulings,
        responses={201: text_serializers.TokenOutcome, 409: text_serializers.TokenOutcome},
    )
    def post(self, request: Request, **path: int) -> Response:
        """Record decisions on tokens, all or none, as one action. 409 means what it does for entries."""
        given = self.read(text_serializers.TokenRulings)
        rulings = [TokenRuling(each["token"], each["version"], each["choice"]) for each in given["decisions"]]
        kind = Decision.Kind.SETTLED if given["settle"] else None
        outcome = decide_tokens(self.lexicon, self.user, rulings, request_id=given.get("request_id", ""), kind=kind)
        body = {"action": outcome.action.pk, "conflicts": outcome.conflicts}
        return Response(body, 409 if outcome.conflicts else 201)


class TokenHistory(_TextView):
    roles = {"GET": Role.VIEWER}
    pagination_class = None  # type: ignore[assignment]

    @extend_schema(operation_id="list_token_decisions", responses=serializers.Decision(many=True))
    def get(self, request: Request, token_id: int, **path: int) -> Response:
        """The decisions on a token, newest first. Other people's blind work stays sealed."""
        standing = get_object_or_404(TokenStanding, text__lexicon=self.lexicon, text__deleted=False, pk=token_id)
        return Response(
            serializers.Decision(visible_token_decisions(self.lexicon, standing, self.user), many=True).data
        )


class Concordance(_TextView):
    roles = {"GET": Role.VIEWER}

    @extend_schema(
        operation_id="concordance",
        parameters=[text_serializers.ConcordanceQuery],
        responses=text_serializers.Occurrence(many=True),
    )
    def get(self, request: Request, **path: int) -> Response:
        """The tokens of a word, the gold tokens with a morph or a gloss, or the places that match a pattern."""
        given = self.read(text_serializers.ConcordanceQuery, request.query_params)
        search = Search(**{name: given[name] for name in given.keys() - {"cursor", "limit"}})
        page: Any = self.paginate_queryset(search.tokens(self.lexicon))
        rows = [occurrence_row(each) for each in occurrences(page, search.length)]
        return self.get_paginated_response(text_serializers.Occurrence(rows, many=True).data)


class RenameGloss(_TextView):
    roles = {"POST": Role.CURATOR}

    @extend_schema(
        operation_id="rename_gloss", request=text_serializers.GlossRenaming, responses={202: serializers.Job}
    )
    def post(self, request: Request, **path: int) -> Response:
        """Rename a gloss in texts, entries and the grammar. The finished job names the action to undo."""
        job = start_renaming(self.lexicon, self.user, **self.read(text_serializers.GlossRenaming))
        return Response(serializers.Job(job).data, 202)


class _ExportView(_TextView):
    roles = {"GET": Role.VIEWER}

    def chosen(self, request: Request) -> tuple[list[text_models.Text], str]:
        """The texts and the format."""
        given = self.read(text_serializers.TextExportOptions, request.query_params)
        return [self.text(given["text"])] if "text" in given else list(texts_of(self.lexicon)), given["format"]


class Export(_ExportView):
    @extend_schema(
        operation_id="export_texts",
        parameters=[text_serializers.TextExportOptions],
        responses={(200, "*/*"): OpenApiTypes.BINARY},
    )
    def get(self, request: Request, **path: int) -> HttpResponseBase:
        """One text or all, with the gold of their tokens, as a file. The header `Export-Notes` counts its notes."""
        return texts_response(self.lexicon, *self.chosen(request))


class ExportNotes(_ExportView):
    @extend_schema(
        operation_id="export_notes",
        parameters=[text_serializers.TextExportOptions],
        responses=text_serializers.ExportNotes,
    )
    def get(self, request: Request, **path: int) -> Response:
        """What that export leaves out: what its format has no place for, and what an edit has dropped."""
        return Response({"notes": export_notes(self.lexicon, *self.chosen(request))})
