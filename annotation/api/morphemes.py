"""The inventory of morphemes, and changes that reach every use."""

from typing import Any

from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers as s
from rest_framework.request import Request
from rest_framework.response import Response

from annotation.api import serializers
from annotation.api.base import LexiconView
from annotation.api.serializers import MAX_ID, StrictSerializer
from annotation.dictionary.adding import Addition, add_to_dictionary
from annotation.engines.base import Json
from annotation.inventory import listing, rows
from annotation.inventory.lookup import form_key
from annotation.models import Action, Job
from annotation.morphemes.applying import start_change
from annotation.morphemes.changes import MAX_GLOSS_LENGTH
from lexicon.formats.limits import MAX_WORD_LETTERS
from lexicon.messages import UserError
from lexicon.models import Role
from lexicon.morpheme_models import KINDS


class Counted(StrictSerializer):
    id = s.IntegerField()
    in_dictionary = s.BooleanField()
    words = s.IntegerField(help_text="Entries whose gold has it.")
    tokens = s.IntegerField(help_text="Tokens whose gold has it.")


class Sense(Counted):
    gloss = s.CharField()
    definition = s.CharField(allow_blank=True)
    pos = s.CharField(allow_blank=True)


class Morpheme(Counted):
    form = s.CharField(help_text="Without signs. A circumfix has both its parts: ka…an.")
    kind = s.ChoiceField(list(KINDS))
    entry = s.IntegerField(allow_null=True, help_text="Its headword.")
    allomorphs = s.ListField(child=s.CharField())
    senses = Sense(many=True)


class ChangedMorpheme(Morpheme):
    action = s.IntegerField(allow_null=True, help_text="What to undo. Null if all was so already.")


class ChangedSense(Sense):
    action = s.IntegerField(allow_null=True, help_text="What to undo. Null if all was so already.")


class MorphemeFilters(StrictSerializer):
    form = s.CharField(required=False, max_length=MAX_WORD_LETTERS, help_text="Its own, or an allomorph's.")
    kind = s.ChoiceField(list(KINDS), required=False)
    cursor = s.CharField(required=False)
    limit = s.IntegerField(required=False, min_value=1)


class MorphemeValues(StrictSerializer):
    form = s.CharField(required=False, max_length=MAX_WORD_LETTERS)
    kind = s.ChoiceField(list(KINDS), required=False)
    in_dictionary = s.BooleanField(required=False, help_text="True makes it a headword, with all its senses.")

    def validate(self, attrs: Json) -> Json:
        if "in_dictionary" in attrs and len(attrs) > 1:
            raise s.ValidationError(_("Send “in_dictionary” by itself."))
        return attrs


class SenseValues(StrictSerializer):
    gloss = s.CharField(max_length=MAX_GLOSS_LENGTH)


class MergeInto(StrictSerializer):
    into = s.IntegerField(min_value=1, max_value=MAX_ID)


def _row(listed: rows.Listed) -> Json:
    def counted(row: Any, counts: listing.Counts, *names: str) -> Json:
        own = {name: getattr(row, name) for name in ("id", "in_dictionary", *names)}
        return own | {"words": counts.words, "tokens": counts.tokens}

    morpheme = listed.morpheme
    return counted(morpheme, listed.counts, "form", "kind") | {
        "entry": morpheme.entry_id if morpheme.in_dictionary else None,
        "allomorphs": listed.allomorphs,
        "senses": [counted(sense, counts, "gloss", "definition", "pos") for sense, counts in listed.senses],
    }


@extend_schema(tags=["morphemes"])
class _MorphemeView(LexiconView):
    def one(self, morpheme_id: int) -> Json:
        morpheme = get_object_or_404(listing.with_details(listing.visible(self.lexicon)), pk=morpheme_id)
        return _row(next(rows.listed([morpheme])))

    def changed(self, done: Job | Action | None, *morpheme_ids: int) -> Response:
        """With the first of these morphemes that is still there."""
        if isinstance(done, Job):
            return Response(serializers.Job(done).data, 202)
        left = (pk for pk in morpheme_ids if listing.visible(self.lexicon).filter(pk=pk).exists())
        return Response(ChangedMorpheme(self.one(next(left, 0)) | {"action": done and done.pk}).data)


class Morphemes(_MorphemeView):
    roles = {"GET": Role.VIEWER}

    @extend_schema(operation_id="list_morphemes", parameters=[MorphemeFilters], responses=Morpheme(many=True))
    def get(self, request: Request, **path: int) -> Response:
        """The dictionary's roots and affixes, the grammar's, and those that gold uses."""
        given, found = self.read(MorphemeFilters, request.query_params), listing.morphemes(self.lexicon)
        if "kind" in given:
            found = found.filter(kind=given["kind"])
        if "form" in given:
            found = found.filter(pk__in=self.lexicon.allomorphs.filter(key=form_key(given["form"])).values("morpheme"))
        page: Any = self.paginate_queryset(listing.with_details(found))
        return self.get_paginated_response(Morpheme(list(map(_row, rows.listed(page))), many=True).data)


class OneMorpheme(_MorphemeView):
    roles = {"GET": Role.VIEWER, "PATCH": Role.CURATOR}

    @extend_schema(operation_id="get_morpheme", responses=Morpheme)
    def get(self, request: Request, morpheme_id: int, **path: int) -> Response:
        """A morpheme with its senses."""
        return Response(Morpheme(self.one(morpheme_id)).data)

    @extend_schema(
        operation_id="change_morpheme", request=MorphemeValues, responses={200: ChangedMorpheme, 202: serializers.Job}
    )
    def patch(self, request: Request, morpheme_id: int, **path: int) -> Response:
        """Change its form or kind in every word, or make it a headword. A large change is a job."""
        present, given = self.one(morpheme_id), {"morpheme": morpheme_id, **self.read(MorphemeValues)}
        if given.get("in_dictionary"):
            return self.changed(add_to_dictionary(self.lexicon, self.user, [Addition(morpheme_id)]), morpheme_id)
        if "in_dictionary" in given and present["in_dictionary"]:
            raise UserError(_("To take a morpheme out of the dictionary, delete its entry."))
        return self.changed(start_change(self.lexicon, self.user, given), morpheme_id)


class Merging(_MorphemeView):
    roles = {"POST": Role.CURATOR}

    @extend_schema(
        operation_id="merge_morpheme", request=MergeInto, responses={200: ChangedMorpheme, 202: serializers.Job}
    )
    def post(self, request: Request, morpheme_id: int, **path: int) -> Response:
        """Make it an allomorph of another. If only this one is in the dictionary, this one stays."""
        self.one(morpheme_id)
        into = self.read(MergeInto)["into"]
        done = start_change(self.lexicon, self.user, {"morpheme": morpheme_id, "into": into})
        return self.changed(done, into, morpheme_id)


class OneSense(_MorphemeView):
    roles = {"PATCH": Role.CURATOR}

    @extend_schema(
        operation_id="change_sense", request=SenseValues, responses={200: ChangedSense, 202: serializers.Job}
    )
    def patch(self, request: Request, sense_id: int, **path: int) -> Response:
        """Change its gloss in every word. If the morpheme has that gloss already, the two senses become one."""
        sense = get_object_or_404(listing.senses().filter(morpheme__lexicon=self.lexicon), pk=sense_id)
        done = start_change(self.lexicon, self.user, {"sense": sense_id, **self.read(SenseValues)})
        if isinstance(done, Job):
            return self.changed(done)
        sense.refresh_from_db()
        senses = {each["id"]: each for each in self.one(sense.morpheme_id)["senses"]}
        return Response(ChangedSense(senses[sense.merged_into_id or sense.pk] | {"action": done and done.pk}).data)
