"""What people did. These rows are only ever added: an undo is one more action."""

from functools import cached_property
from typing import Any

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from lexicon.models import Entry, Lexicon
from lexicon.text_models import Token


class Action(models.Model):
    """One step that can be undone, however many entries it touched."""

    class Kind(models.TextChoices):
        DECIDE = "decide", _("decided")
        LOAD = "load", _("loaded a file")
        PATTERN = "pattern", _("edited by pattern")
        GRAMMAR = "grammar", _("edited the grammar")
        ADD = "add", _("added an entry")
        EDIT = "edit", _("edited an entry")
        DELETE = "delete", _("deleted an entry")
        UNDO = "undo", _("undid")
        GLOSS = "gloss", _("glossed a text")
        TEXT = "text", _("edited a text")
        MORPHEME = "morpheme", _("changed a morpheme")
        SKIP = "skip", _("skipped")
        FLAG = "flag", _("changed a flag")
        NOTE = "note", _("wrote a note")
        LABEL = "label", _("explained an abbreviation")
        ROLL_BACK = "roll_back", _("rolled back to model")
        ROLE = "role", _("set the role of")
        POLICY = "policy", _("changed the policy")
        ASSIGN = "assign", _("assigned entries")
        SETTINGS = "settings", _("changed the settings")
        RELEASE = "release", _("made a release")

    # Activity lists these, but has nothing to revert: each is changed again on its own page, and a release is for ever.
    ONLY_LISTED = (Kind.ROLL_BACK, Kind.ROLE, Kind.POLICY, Kind.ASSIGN, Kind.SETTINGS, Kind.RELEASE)

    lexicon = models.ForeignKey(Lexicon, models.CASCADE, related_name="actions")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    kind = models.CharField(max_length=10, choices=Kind)
    created = models.DateTimeField(default=timezone.now)
    # Chosen by the browser, so that a save that is sent twice counts once.
    request_id = models.CharField(max_length=64, blank=True)
    summary = models.TextField(blank=True)  # words or a file's name; never an analysis, which blind work hides
    data = models.JSONField(default=dict, blank=True)
    undoes = models.ForeignKey("self", models.CASCADE, null=True, blank=True, related_name="+")
    undone = models.BooleanField(default=False)

    class Meta:
        indexes = (models.Index(fields=("lexicon", "request_id"), name="actions_by_request"),)

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.summary}"


class _Decisions(models.Manager["Decision"]):
    def __init__(self, on_tokens: bool = False) -> None:
        super().__init__()
        self.on_tokens = on_tokens

    def get_queryset(self) -> models.QuerySet["Decision"]:
        return super().get_queryset().filter(token__isnull=not self.on_tokens)


class Decision(models.Model):
    """What a person, or a file, holds of one spelling of an entry. `review/gold.py` says which ones make gold.

    Shown `des-an` for *desan*, an annotator types `adis-an`:

        Decision(kind="corrected", spelling="desan", shown="des-an", policy="one",
                 choices=[{"analysis": "adis-an", "root": "adis", "morph_gloss": "bring-LV"}])

    Who and when are in its action. Undoing marks the action, and leaves this row as it is.
    """

    class Kind(models.TextChoices):
        IMPORTED = "imported", _("imported")
        ACCEPTED = "accepted", _("accepted")
        BULK = "bulk", _("accepted in bulk")
        CORRECTED = "corrected", _("corrected")
        SETTLED = "settled", _("settled by a curator")
        PATTERN = "pattern", _("edited by pattern")
        OFFERED = "offered", _("offered by a file")  # never gold: it waits for a person to take it

    entry = models.ForeignKey(Entry, models.CASCADE, related_name="decisions", db_index=False)
    action = models.ForeignKey(Action, models.CASCADE, related_name="decisions")
    kind = models.CharField(max_length=10, choices=Kind)
    choices = models.JSONField()  # every analysis held valid, as {analysis, root, morph_gloss}
    shown = models.TextField(blank=True)  # the first proposal that was on screen
    model_number = models.PositiveIntegerField(null=True, blank=True)
    by_curator = models.BooleanField(default=False)
    blind = models.BooleanField(default=False)
    rival = models.BooleanField(default=False)  # made without seeing a decision that was saved meanwhile
    spelling = models.TextField(blank=True)  # of the entry, when it was decided
    policy = models.CharField(max_length=10, blank=True)  # the lexicon's, when it was decided
    replaces = models.BooleanField(default=False)  # imported gold that stands in place of what earlier files gave
    # Set if it is about one place in a text, and not about the entry as a whole.
    token = models.ForeignKey(Token, models.CASCADE, null=True, blank=True, related_name="+", db_index=False)

    objects = _Decisions()
    on_tokens = _Decisions(on_tokens=True)

    class Meta:
        indexes = (
            models.Index(fields=("entry", "token"), name="decisions_by_entry"),
            models.Index(fields=("token",), condition=models.Q(token__isnull=False), name="decisions_by_token"),
        )

    def __str__(self) -> str:
        return "; ".join(choice["analysis"] for choice in self.choices)

    @cached_property
    def written_choices(self) -> list[Any]:
        """As they were decided. `inventory/links.py` sets `choices`, in memory, to what their morphemes are now."""
        return list(self.choices)

    @property
    def is_personal(self) -> bool:
        return self.kind not in (self.Kind.IMPORTED, self.Kind.OFFERED)


class EntryEdit(models.Model):
    """The fields of an entry that an action changed: `before={"text": "dessan"}`, `after={"text": "desan"}`."""

    entry = models.ForeignKey(Entry, models.CASCADE, related_name="edits")
    action = models.ForeignKey(Action, models.CASCADE, related_name="entry_edits")
    before = models.JSONField()
    after = models.JSONField()

    def __str__(self) -> str:
        return ", ".join(self.after)


class GrammarEdit(models.Model):
    lexicon = models.ForeignKey(Lexicon, models.CASCADE, related_name="grammar_edits")
    action = models.ForeignKey(Action, models.CASCADE, related_name="grammar_edits")
    table = models.CharField(max_length=100)
    before = models.JSONField(null=True, blank=True)
    after = models.JSONField(null=True, blank=True)
    position = models.PositiveIntegerField(null=True, blank=True)

    def __str__(self) -> str:
        return f"{self.table}: {' '.join((self.after or self.before or {}).values())}"


class Note(models.Model):
    entry = models.ForeignKey(Entry, models.CASCADE, related_name="notes")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    text = models.TextField()
    request_id = models.CharField(max_length=64, blank=True)
    created = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.text


class Waiver(models.Model):
    """A person's word that a check is wrong about one gold analysis."""

    entry = models.ForeignKey(Entry, models.CASCADE, related_name="waivers")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    check_id = models.CharField(max_length=50)
    analysis = models.TextField()
    created = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"{self.check_id}: {self.analysis}"
