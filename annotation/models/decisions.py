"""What people did. These rows are only ever added: an undo is one more action."""

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from lexicon.models import Entry, Lexicon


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


class Decision(models.Model):
    class Kind(models.TextChoices):
        IMPORTED = "imported", _("imported")
        ACCEPTED = "accepted", _("accepted")
        BULK = "bulk", _("accepted in bulk")
        CORRECTED = "corrected", _("corrected")
        SETTLED = "settled", _("settled by a curator")
        PATTERN = "pattern", _("edited by pattern")

    entry = models.ForeignKey(Entry, models.CASCADE, related_name="decisions")
    action = models.ForeignKey(Action, models.CASCADE, related_name="decisions")
    kind = models.CharField(max_length=10, choices=Kind)
    choices = models.JSONField()  # every analysis held valid, as {analysis, root, morph_gloss}
    shown = models.TextField(blank=True)  # the first proposal that was on screen
    model_number = models.PositiveIntegerField(null=True, blank=True)
    by_curator = models.BooleanField(default=False)
    blind = models.BooleanField(default=False)
    rival = models.BooleanField(default=False)  # made without seeing a decision that was saved meanwhile

    def __str__(self) -> str:
        return "; ".join(choice["analysis"] for choice in self.choices)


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
