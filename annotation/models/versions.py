"""What has been learned: trained models, and the lessons of single corrections."""

from django.db import models
from django.utils import timezone

from annotation.models.standings import Proposal
from lexicon.models import Entry, Lexicon

# A share of fewer gold entries than this is mostly chance, and is not shown.
MIN_TESTED = 20


class ModelVersion(models.Model):
    lexicon = models.ForeignKey(Lexicon, models.CASCADE, related_name="versions")
    number = models.PositiveIntegerField()
    created = models.DateTimeField(default=timezone.now)
    gold_count = models.PositiveIntegerField()
    last_action = models.PositiveBigIntegerField(default=0)  # the newest action that it knew of
    last_lesson = models.PositiveBigIntegerField(default=0)  # and the newest lesson
    tested = models.PositiveIntegerField(default=0)
    accuracy = models.FloatField(null=True, blank=True)
    top_three = models.FloatField(null=True, blank=True)
    stored = models.BinaryField(null=True)  # see engines.storage; emptied in old versions, whose figures stay
    measures = models.JSONField(null=True, blank=True, editable=False)  # the paper's tables, once asked for
    # Release 0.1.0 told each tested word its decided root, so its figures are too high.
    is_comparable = models.BooleanField(default=False)
    glosser = models.BinaryField(null=True)  # for running text, if the lexicon has any; emptied with `stored`

    class Meta:
        ordering = ("-number",)
        constraints = (models.UniqueConstraint(fields=("lexicon", "number"), name="one_version_for_a_number"),)

    def __str__(self) -> str:
        return f"{self.lexicon} {self.number}"

    @property
    def shares(self) -> tuple[float | None, float | None]:
        return (None, None) if self.is_comparable and self.tested < MIN_TESTED else (self.accuracy, self.top_three)

    @property
    def true_accuracy(self) -> float | None:
        return self.shares[0] if self.is_comparable else None


class Lesson(models.Model):
    """A correction, and what it taught at once. It lasts for as long as its entry has this gold.

    After `mp-adis` was corrected:

        Lesson(shown={"analysis": "mp-adis", ...}, gold=[{"analysis": "m-p-adis", ...}],
               taught=[["affixes cut anew", "mp- → m-p-"]], changed=41)
    """

    lexicon = models.ForeignKey(Lexicon, models.CASCADE, related_name="lessons")
    entry = models.ForeignKey(Entry, models.CASCADE, related_name="lessons")
    created = models.DateTimeField(default=timezone.now)
    shown = models.JSONField()  # {analysis, root, morph_gloss}, as is each of `gold`
    gold = models.JSONField()
    taught = models.JSONField(default=list, blank=True)  # steps, as in a derivation
    changed = models.PositiveIntegerField(default=0)  # how many first proposals

    def __str__(self) -> str:
        return f"{self.shown['analysis']} → {self.gold[0]['analysis']}"


class Revision(models.Model):
    """What a proposal was before a lesson changed it, so that an undo can bring that back."""

    proposal = models.ForeignKey(Proposal, models.CASCADE, related_name="revisions")
    lexicon = models.ForeignKey(Lexicon, models.CASCADE, related_name="revisions", db_index=False)
    last_lesson = models.PositiveBigIntegerField()  # the newest that went into it, which may be gone
    before = models.JSONField()  # as `Proposal.answers`

    class Meta:
        indexes = (models.Index(fields=("lexicon", "last_lesson"), name="revisions_by_lesson"),)

    def __str__(self) -> str:
        return str(self.proposal)
