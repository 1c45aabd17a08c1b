"""What the API takes and gives."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers as s

from annotation.access import role_in
from annotation.models import Decision as StoredDecision
from annotation.models import Job as StoredJob
from annotation.models import Status
from annotation.review.deciding import MAX_TEXT_LENGTH
from annotation.review.gold import MAX_CHOICES
from annotation.transfer.releases import MAX_NAME_LENGTH, SPLITS
from lexicon.formats.limits import MAX_SENTENCE_LETTERS
from lexicon.formats.reading import FORMATS
from lexicon.formats.records import FIELDS
from lexicon.models import Policy, Role

MAX_BATCH = 500
MAX_ID = 2**53


def optional_text(most: int = MAX_TEXT_LENGTH, **options: Any) -> s.CharField:
    return s.CharField(required=False, allow_blank=True, max_length=most, **options)


def request_id_field() -> s.CharField:
    return optional_text(64, help_text="Your own name for the request. Sent twice, it counts once.")


class StrictSerializer(s.Serializer[Any]):
    def to_internal_value(self, data: Any) -> Any:
        """A misspelt name must not be dropped in silence."""
        if isinstance(data, Mapping) and (unknown := set(data) - set(self.fields)):
            text = _("There is no such field. The fields are: %(names)s.") % {"names": ", ".join(self.fields)}
            raise s.ValidationError({min(unknown): [text]})
        return super().to_internal_value(data)


class Error(StrictSerializer):
    detail = s.CharField()
    faults = s.DictField(child=s.CharField(), required=False, help_text="By the place of each in the request.")


class NewLexicon(StrictSerializer):
    name = s.CharField(max_length=200)
    language = s.CharField(max_length=200, help_text="A language pack, such as `seediq` or `generic`.")


class Counts(StrictSerializer):
    entries = s.IntegerField()
    gold = s.IntegerField()
    pending = s.IntegerField()
    disputed = s.IntegerField()


class Lexicon(NewLexicon):
    id = s.IntegerField()
    policy = s.ChoiceField(Policy.values)
    role = s.SerializerMethodField(help_text="Yours: `viewer`, `annotator`, `curator` or `owner`.")
    counts = Counts(source="tally")
    model = s.IntegerField(source="tally.model_number", allow_null=True)

    def get_role(self, lexicon: Any) -> str:
        return Role(role_in(lexicon, self.context["request"].user)).name.lower()


class Choice(StrictSerializer):
    analysis = s.CharField(max_length=MAX_TEXT_LENGTH)
    root: Any = optional_text()
    morph_gloss = optional_text()


class Proposal(StrictSerializer):
    analysis = s.CharField(allow_blank=True, help_text="Empty if the model rejects the word.")
    root: Any = s.CharField(allow_blank=True)
    morph_gloss = s.CharField(allow_blank=True)
    confidence = s.FloatField()
    derivation = s.ListField(child=s.ListField(child=s.CharField(allow_blank=True)), help_text="Rules and results.")


class Proposals(StrictSerializer):
    model = s.IntegerField(allow_null=True)
    proposals = Proposal(many=True, help_text="Best first. Empty where blind work hides them.")


class Opinion(StrictSerializer):
    by = s.CharField(allow_blank=True)
    choices = Choice(many=True)


class Offer(StrictSerializer):
    choices = Choice(many=True)
    file = s.CharField(allow_blank=True, help_text="The file that offers it, if one does.")
    spelling = s.CharField(allow_blank=True, help_text="Or else the earlier spelling for which it was gold.")


class EntryValues(StrictSerializer):
    text = s.CharField(max_length=MAX_TEXT_LENGTH)
    homograph = optional_text()
    root: Any = optional_text()
    gloss = optional_text()
    pos = optional_text()
    frequency = s.IntegerField(required=False, allow_null=True, min_value=0, max_value=MAX_ID)
    variant = optional_text()
    example = optional_text()
    translation = optional_text()


class NewEntry(EntryValues):
    is_sentence = s.BooleanField(required=False)


class Entry(NewEntry, Proposals):
    id = s.IntegerField()
    uid = s.CharField(help_text="The `id` column of an export.")
    is_headword = s.BooleanField(help_text="False for a word form that only a text has.")
    status = s.ChoiceField(Status.values)
    version = s.IntegerField(help_text="Send it back with a decision.")
    flagged = s.BooleanField()
    blind = s.BooleanField()
    gold = Choice(many=True)
    opinions = Opinion(many=True, help_text="The decisions that are pending or in dispute, except sealed ones.")
    offers = Offer(many=True, help_text="Analyses that wait for a second look.")


class EntryFilters(StrictSerializer):
    status = s.ChoiceField(
        ["all", "undecided", "skipped", "flagged", "assigned", "second_look", *Status.values], required=False
    )
    confidence = s.ChoiceField(["low", "middle", "high"], required=False, help_text="Cut at 0.5 and 0.9.")
    kind = s.ChoiceField(["word", "sentence"], required=False)
    affix = optional_text(100)
    root: Any = optional_text(200)
    search = optional_text(MAX_SENTENCE_LETTERS)
    cursor = optional_text(help_text="From `next` or `previous`.")
    limit = s.IntegerField(required=False, min_value=1, max_value=MAX_BATCH)


class Ruling(StrictSerializer):
    entry = s.IntegerField(min_value=1, max_value=MAX_ID)
    version = s.IntegerField(min_value=0, max_value=MAX_ID, help_text="The entry's version when you read it.")
    choices = s.ListField(child=Choice(), min_length=1, max_length=MAX_CHOICES, help_text="Every valid analysis.")
    shown = optional_text(help_text="The proposal that you read, which a correction may since have replaced.")


class Batch(s.ListField):
    def to_internal_value(self, data: Any) -> Any:
        """Refuse a long list before reading it."""
        if isinstance(data, list) and len(data) > MAX_BATCH:
            raise s.ValidationError(_("A batch holds at most %(most)d items.") % {"most": MAX_BATCH})
        return super().to_internal_value(data)


class Rulings(StrictSerializer):
    decisions = Batch(child=Ruling(), min_length=1, max_length=MAX_BATCH)
    settle = s.BooleanField(default=False, help_text="A curator's last word on a dispute.")
    request_id = request_id_field()


class Taught(StrictSerializer):
    proposed_again = s.ListField(child=s.IntegerField(), help_text="Other entries, whose first proposal this changed.")


class Outcome(Taught):
    action = s.IntegerField(help_text="What to undo.")
    conflicts = s.ListField(child=s.IntegerField(), help_text="Entries that were decided otherwise meanwhile.")
    entries = Entry(many=True)


class Touched(Taught):
    entries = s.ListField(child=s.IntegerField())


class Decision(StrictSerializer):
    action = s.IntegerField(source="action_id")
    by = s.CharField(source="action.user", allow_null=True)
    created = s.DateTimeField(source="action.created")
    kind = s.ChoiceField(StoredDecision.Kind.values)
    choices = Choice(many=True)
    undone = s.BooleanField(source="action.undone")


class Load(StrictSerializer):
    file = s.FileField()
    format = s.ChoiceField(list(FORMATS), required=False, help_text="Guessed if it is left out.")
    encoding = optional_text(50)
    part = optional_text(
        200, help_text="A workbook's sheet, a LIFT writing system, or `examples` for CLDF's glossed examples."
    )
    map = s.ListField(child=s.CharField(), required=False, help_text="`FIELD=COLUMN`, once for each field.")
    dry_run = s.BooleanField(required=False, help_text="Report what the load would do, and change nothing.")
    all_sheets = s.BooleanField(required=False, help_text="Also a workbook's other sheets with the same columns.")
    gold_statuses = s.ListField(child=s.CharField(), required=False, help_text="Statuses of your own that mean gold.")

    def validate_map(self, given: list[str]) -> dict[str, str]:
        pairs = [each.partition("=") for each in given]
        if not all(name in FIELDS and sign for name, sign, _column in pairs):
            raise s.ValidationError(_("Write FIELD=COLUMN. The fields are: %(names)s.") % {"names": ", ".join(FIELDS)})
        return {name: column for name, _sign, column in pairs}


class Job(StrictSerializer):
    id = s.IntegerField()
    kind = s.ChoiceField(StoredJob.Kind.values)
    state = s.ChoiceField(StoredJob.State.values)
    progress = s.FloatField()
    created = s.DateTimeField()
    error = s.CharField(allow_blank=True)
    result = s.SerializerMethodField(help_text="A load's report and its `training` job, or a training's `model`.")

    def get_result(self, job: StoredJob) -> dict[str, Any]:
        # What these found is for annotators or curators, and has its own page.
        kinds = StoredJob.Kind
        return {} if job.kind in (kinds.CHECK, kinds.SUGGEST, kinds.PREVIEW, kinds.PATTERN) else dict(job.result)


class Model(StrictSerializer):
    number = s.IntegerField()
    created = s.DateTimeField()
    gold_count = s.IntegerField()
    tested = s.IntegerField()
    accuracy = s.FloatField(allow_null=True)
    top_three = s.FloatField(allow_null=True)
    is_comparable = s.BooleanField(help_text="False for a model of release 0.1.0, whose figures are too high.")


def _row(**options: Any) -> s.DictField:
    return s.DictField(child=s.CharField(allow_blank=True), **options)


class Grammar(StrictSerializer):
    settings = s.DictField()
    tables = s.DictField(child=s.ListField(child=_row()))


class GrammarEdit(StrictSerializer):
    table = s.CharField(max_length=100, help_text="A table's name, or `settings` for a row of `name` and `value`.")
    before = _row(required=False, help_text="The row to change or remove.")
    after = _row(required=False, help_text="The row to add, or to put in its place.")
    position = s.IntegerField(required=False, min_value=0, max_value=10**6)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs["table"] == "settings" and set(attrs.get("after", ())) != {"name", "value"}:
            raise s.ValidationError(_("A setting needs an “after” with its name and value."))
        if not (attrs.get("before") or attrs.get("after")):
            raise s.ValidationError(_("An edit needs a “before” or an “after”."))
        return attrs


class GrammarEdits(StrictSerializer):
    edits = Batch(child=GrammarEdit(), min_length=1, max_length=MAX_BATCH)


class Done(StrictSerializer):
    action = s.IntegerField(help_text="What to undo.")


class NewRelease(StrictSerializer):
    name = s.CharField(max_length=MAX_NAME_LENGTH)
    seed = s.IntegerField(default=1, min_value=0, max_value=2**31)
    split_by = s.ChoiceField(SPLITS, default="word")
    with_silver = s.BooleanField(default=False, help_text="Also the undecided entries' first proposals, kept apart.")


class Release(StrictSerializer):
    id = s.IntegerField()
    name = s.CharField()
    created = s.DateTimeField()
    checksum = s.CharField(help_text="SHA-256 of the archive.")
    card = s.DictField()


class ExportOptions(StrictSerializer):
    format = s.CharField(default="tsv", max_length=50, help_text="As for the `export` command.")
    all = s.BooleanField(default=False, help_text="Also the entries that are not gold.")


class Input(StrictSerializer):
    text = s.CharField(max_length=MAX_SENTENCE_LETTERS)
    root: Any = optional_text(200, help_text="The dictionary's root, if it is known.")
    is_sentence = s.BooleanField(required=False, help_text="By default, true where the language marks sentences.")


class Question(StrictSerializer):
    inputs = Batch(child=Input(), min_length=1, max_length=MAX_BATCH)
    top = s.IntegerField(default=1, min_value=1, max_value=20)


class Result(StrictSerializer):
    text = s.CharField()
    withheld = s.BooleanField(help_text="It is an entry whose proposal blind work hides.")
    proposals = Proposal(many=True)


class Results(StrictSerializer):
    model = s.IntegerField()
    results = Result(many=True)
