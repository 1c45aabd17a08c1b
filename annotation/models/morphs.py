"""Which morpheme and sense each morph is, and what was done to the morphemes."""

from django.db import models
from django.db.models import Q

from annotation.models.decisions import Action, Decision
from annotation.models.tokens import Attestation
from lexicon.models import Entry
from lexicon.morpheme_models import Morpheme, Sense


class Links(models.Model):
    """What a decision's morphs stood for when it was made, so that it is read as those are now.

    For each choice it has the root, and each morph's allomorph and sense: `[["adis", [[12, 30], [7, None]]]]`.
    An affix that has had to serve as the root has two more ids, for that root.
    """

    decision = models.OneToOneField(Decision, models.CASCADE, primary_key=True, related_name="links")
    choices = models.JSONField()

    def __str__(self) -> str:
        return str(self.decision)


class Use(models.Model):
    """A morph in gold: in what was decided for an entry, or in an attestation, which stands for all its tokens.

    The `-an` of *desan* is `Use(position=1, letters="an")`. One that has no gloss has no sense.
    """

    entry = models.ForeignKey(Entry, models.CASCADE, related_name="uses")
    attestation = models.ForeignKey(
        Attestation, models.CASCADE, null=True, blank=True, related_name="uses", db_index=False
    )
    choice = models.PositiveSmallIntegerField(default=0)  # which of the decided analyses
    position = models.PositiveSmallIntegerField()  # among `GlossedWord.morphs`
    morpheme = models.ForeignKey(Morpheme, models.CASCADE, related_name="uses")
    sense = models.ForeignKey(Sense, models.CASCADE, null=True, blank=True, related_name="uses")
    letters = models.TextField(blank=True)

    class Meta:
        indexes = (
            models.Index(fields=("attestation",), condition=Q(attestation__isnull=False), name="uses_by_attestation"),
        )

    def __str__(self) -> str:
        return self.letters


class MorphemeEdit(models.Model):
    """The fields that an action changed in a morpheme, an allomorph or a sense: `before={"gloss": "PST"}`."""

    action = models.ForeignKey(Action, models.CASCADE, related_name="morpheme_edits")
    table = models.CharField(max_length=10)  # morpheme, allomorph or sense
    row = models.PositiveBigIntegerField()
    before = models.JSONField()
    after = models.JSONField()

    def __str__(self) -> str:
        return f"{self.table}: {', '.join(self.after)}"
