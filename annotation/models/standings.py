"""Where each entry stands. All but flags, assignments and skips can be derived again from decisions and models."""

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from annotation.engines.shapes import SHAPE_LENGTH
from lexicon.models import KEY_LENGTH, Entry, Lexicon


class Status(models.TextChoices):
    GOLD = "gold", _("gold")
    PENDING = "pending", _("pending")
    DISPUTED = "disputed", _("disputed")
    PROPOSED = "proposed", _("proposed")
    NONE = "none", _("no proposal")
    DELETED = "deleted", _("deleted")


class Standing(models.Model):
    """What the queue sorts and filters by. It shows gold or the proposal, and never one person's pending opinion.

    While `des-an` is only proposed for *desan*:

        Standing(status="proposed", is_open=True, gold=[], family="des", morphs=" des -an ", shape="ROOT-an")

    and once somebody has corrected it:

        Standing(status="gold", is_open=False, version=1, origin="corrected", family="adis", morphs=" adis -an ",
                 gold=[{"analysis": "adis-an", "root": "adis", "morph_gloss": "bring-LV"}])
    """

    entry = models.OneToOneField(Entry, models.CASCADE, primary_key=True, related_name="standing")
    lexicon = models.ForeignKey(Lexicon, models.CASCADE, related_name="standings", db_index=False)
    status = models.CharField(max_length=10, choices=Status, default=Status.NONE)
    is_open = models.BooleanField(default=True)  # it still waits for somebody's decision
    blind = models.BooleanField(default=False)  # blind work on it has begun
    version = models.PositiveIntegerField(default=0)  # rises with every decision and undo
    gold = models.JSONField(default=list, blank=True)
    origin = models.CharField(max_length=10, blank=True)  # the kind of the decision that made the gold
    family = models.CharField(max_length=KEY_LENGTH, blank=True)
    morphs = models.TextField(blank=True)  # " p- <n> adis -an ", for filtering
    confidence = models.FloatField(default=0)
    priority = models.FloatField(default=0)
    flagged = models.BooleanField(default=False)
    assignee = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    held_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+", db_index=False
    )
    held_until = models.DateTimeField(null=True, blank=True)
    shape = models.CharField(max_length=SHAPE_LENGTH, blank=True)  # of its first proposal, while it is open
    second_look = models.BooleanField(default=False)  # a file offers an analysis, or its gold was for another spelling

    class Meta:
        indexes = (
            models.Index(fields=("lexicon", "entry"), name="standings_in_order"),
            models.Index(fields=("lexicon", "-priority", "entry"), condition=Q(is_open=True), name="open_by_priority"),
            models.Index(fields=("lexicon", "confidence", "entry"), condition=Q(is_open=True), name="open_by_doubt"),
            models.Index(fields=("lexicon", "family"), name="standings_by_family"),
            models.Index(fields=("lexicon", "status", "entry"), name="standings_by_status"),
            models.Index(fields=("lexicon", "entry"), condition=Q(flagged=True), name="flagged_standings"),
            models.Index(fields=("lexicon", "entry"), condition=Q(second_look=True), name="second_looks"),
            models.Index(fields=("lexicon", "shape", "entry"), condition=Q(is_open=True), name="open_by_shape"),
        )

    def __str__(self) -> str:
        return self.status


class Proposal(models.Model):
    """A model's best analyses of an entry. A proposal is never gold."""

    entry = models.OneToOneField(Entry, models.CASCADE, primary_key=True, related_name="proposal")
    model_number = models.PositiveIntegerField()
    answers = models.JSONField()  # the fields of engines.base.Answer, best first

    def __str__(self) -> str:
        return self.answers[0]["analysis"] if self.answers else ""


class Skip(models.Model):
    entry = models.ForeignKey(Entry, models.CASCADE, related_name="skips")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")

    class Meta:
        constraints = (models.UniqueConstraint(fields=("entry", "user"), name="one_skip_for_a_person"),)

    def __str__(self) -> str:
        return str(self.entry)


class Tally(models.Model):
    """Running counts, so that no page counts half a million rows. Its row is also the lexicon's write lock."""

    lexicon = models.OneToOneField(Lexicon, models.CASCADE, primary_key=True, related_name="tally")
    entries = models.IntegerField(default=0)
    gold = models.IntegerField(default=0)
    pending = models.IntegerField(default=0)
    disputed = models.IntegerField(default=0)
    untrained = models.IntegerField(default=0)  # changes of gold since the last training began
    model_number = models.PositiveIntegerField(null=True, blank=True)  # the current version
    has_texts = models.BooleanField(default=False)
    linked_up_to = models.PositiveBigIntegerField(null=True, blank=True)  # an entry, during review/upgrading.py

    def __str__(self) -> str:
        return f"{self.gold}/{self.entries}"

    @property
    def left(self) -> int:
        return self.entries - self.gold
