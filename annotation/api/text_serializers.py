"""What the API takes and gives for texts."""

from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers as s

from annotation.api.serializers import (
    MAX_BATCH,
    MAX_ID,
    Batch,
    Choice,
    StrictSerializer,
    optional_text,
    request_id_field,
)
from annotation.models import Status
from annotation.morphemes.changes import MAX_GLOSS_LENGTH
from annotation.review.deciding import MAX_TEXT_LENGTH
from annotation.texts.search import KINDS
from lexicon.formats.text_reading import TEXT_FORMATS
from lexicon.formats.text_writing import TEXT_WRITERS
from lexicon.text_models import MAX_TITLE_LENGTH

MAX_SENTENCES = 100


def _id(**options: Any) -> s.IntegerField:
    return s.IntegerField(min_value=1, max_value=MAX_ID, **options)


class TextCounts(StrictSerializer):
    sentences = s.IntegerField()
    words = s.IntegerField()
    gold = s.IntegerField()
    pending = s.IntegerField()
    disputed = s.IntegerField()


class TextTitle(StrictSerializer):
    title = s.CharField(max_length=MAX_TITLE_LENGTH)


class Recording(StrictSerializer):
    name = s.CharField()
    size = s.IntegerField(help_text="In bytes.")


class Text(TextTitle):
    id = s.IntegerField()
    created = s.DateTimeField()
    counts = TextCounts(source="tally")
    recording = Recording(allow_null=True)
    time_origin = s.IntegerField(help_text="Add it to a sentence's times, to find the sentence in the recording.")


class TextLoad(StrictSerializer):
    file = s.FileField(required=False)
    examples = s.BooleanField(default=False, help_text="In place of a file: the dictionary's example sentences.")
    title = optional_text(MAX_TITLE_LENGTH)
    into = s.IntegerField(
        required=False, min_value=0, max_value=MAX_ID, help_text="The text that it replaces; 0 for none. Else guessed."
    )
    format = s.ChoiceField(list(TEXT_FORMATS), required=False, help_text="Guessed if it is left out.")
    encoding = optional_text(50)
    map = s.ListField(child=s.CharField(), required=False, help_text="`FIELD=TIER`, once for each field.")

    def validate_map(self, given: list[str]) -> dict[str, str]:
        if not all("=" in each for each in given):
            raise s.ValidationError(_("Write FIELD=TIER."))
        return {name: tier for name, _sign, tier in (each.partition("=") for each in given)}

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs["examples"] == ("file" in attrs):
            raise s.ValidationError(_("Give either a “file” or “examples”."))
        return attrs


class TokenProposal(Choice):
    confidence = s.FloatField()


class TokenOpinion(StrictSerializer):
    by = s.CharField(allow_blank=True)
    choice = Choice()


class Token(StrictSerializer):
    id = s.IntegerField()
    form = s.CharField()
    space_after = s.BooleanField()
    entry = s.IntegerField(allow_null=True, help_text="Null for punctuation, which has none of the fields below.")
    status = s.ChoiceField(Status.values, required=False)
    version = s.IntegerField(required=False, help_text="Send it back with a decision.")
    blind = s.BooleanField(required=False)
    gold = Choice(required=False, allow_null=True)
    opinions = TokenOpinion(many=True, required=False, help_text="Pending or in dispute, except sealed ones.")
    proposals = TokenProposal(many=True, required=False, help_text="Best first. Empty where blind work hides them.")
    lines = s.DictField(child=s.CharField(), help_text="Such as `gloss`, `pos`, `note` and `flag`. Any token has it.")


class Translation(StrictSerializer):
    language = s.CharField(allow_blank=True)
    text = s.CharField(allow_blank=True)


class Sentence(StrictSerializer):
    id = s.IntegerField()
    number = s.IntegerField()
    speaker = s.CharField(allow_blank=True)
    start = s.IntegerField(allow_null=True, help_text="Milliseconds into the recording.")
    end = s.IntegerField(allow_null=True)
    translations = Translation(many=True, help_text="The main one first.")
    tokens = Token(many=True)
    lines = s.DictField(child=s.CharField(), help_text="Such as `note`, `literal` and `flag`.")


class SentencePage(StrictSerializer):
    cursor = optional_text(help_text="From `next` or `previous`.")
    limit = s.IntegerField(required=False, min_value=1, max_value=MAX_SENTENCES)


class TokenRuling(StrictSerializer):
    token = _id()
    version = s.IntegerField(min_value=0, max_value=MAX_ID, help_text="The token's version when you read it.")
    choice = Choice()


class TokenRulings(StrictSerializer):
    decisions = Batch(child=TokenRuling(), min_length=1, max_length=MAX_BATCH)
    settle = s.BooleanField(default=False, help_text="A curator's last word on a dispute.")
    request_id = request_id_field()


class TokenOutcome(StrictSerializer):
    action = s.IntegerField(help_text="What to undo.")
    conflicts = s.ListField(child=s.IntegerField(), help_text="Tokens that were decided otherwise meanwhile.")


class NewTranslation(StrictSerializer):
    translation = s.CharField(max_length=MAX_TEXT_LENGTH, allow_blank=True)
    request_id = request_id_field()


class Retyping(StrictSerializer):
    tokens = Batch(child=_id(), min_length=1, max_length=MAX_BATCH, help_text="Neighbours, in their order.")
    text = s.CharField(max_length=MAX_TEXT_LENGTH, allow_blank=True, help_text="A space or `|` parts two tokens.")
    join = s.BooleanField(default=False, help_text="Make one word of the text, whatever it holds.")
    request_id = request_id_field()


class ConcordanceQuery(StrictSerializer):
    kind = s.ChoiceField(KINDS, default="word")
    q = s.CharField(max_length=200, help_text="A pattern such as `PFV RL-*` has a term for each neighbouring word.")
    text = s.IntegerField(required=False, min_value=1, max_value=MAX_ID)
    speaker = optional_text()
    pos = optional_text(help_text="Of a result's first word.")
    cursor = optional_text(help_text="From `next` or `previous`.")
    limit = s.IntegerField(required=False, min_value=1, max_value=MAX_BATCH)


class Occurrence(StrictSerializer):
    token = s.IntegerField()
    text = s.IntegerField()
    sentence = s.IntegerField()
    number = s.IntegerField(help_text="Of the sentence in its text.")
    before = s.CharField(allow_blank=True)
    form = s.CharField()
    after = s.CharField(allow_blank=True)
    translation = s.CharField(allow_blank=True)
    gold = Choice(allow_null=True)


class GlossRenaming(StrictSerializer):
    old = s.CharField(max_length=MAX_GLOSS_LENGTH)
    new = s.CharField(max_length=MAX_GLOSS_LENGTH)


class TextExportOptions(StrictSerializer):
    format = s.ChoiceField(list(TEXT_WRITERS), default="flextext")
    text = _id(required=False, help_text="All texts if it is left out.")


class ExportNotes(StrictSerializer):
    notes = s.ListField(child=s.CharField())
