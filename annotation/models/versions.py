from django.db import models
from django.utils import timezone

from lexicon.models import Lexicon


class ModelVersion(models.Model):
    lexicon = models.ForeignKey(Lexicon, models.CASCADE, related_name="versions")
    number = models.PositiveIntegerField()
    created = models.DateTimeField(default=timezone.now)
    gold_count = models.PositiveIntegerField()
    last_action = models.PositiveBigIntegerField(default=0)  # the newest action that it knew of
    tested = models.PositiveIntegerField(default=0)
    accuracy = models.FloatField(null=True, blank=True)
    top_three = models.FloatField(null=True, blank=True)
    stored = models.BinaryField(null=True)  # see engines.storage; emptied in old versions, whose figures stay
    measures = models.JSONField(null=True, blank=True, editable=False)  # the paper's tables, once asked for

    class Meta:
        ordering = ("-number",)
        constraints = (models.UniqueConstraint(fields=("lexicon", "number"), name="one_version_for_a_number"),)

    def __str__(self) -> str:
        return f"{self.lexicon} {self.number}"
