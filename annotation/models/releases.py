from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from lexicon.models import Lexicon


class Release(models.Model):
    """A frozen snapshot of the gold. The archive itself is stored, so it downloads the same for ever."""

    lexicon = models.ForeignKey(Lexicon, models.CASCADE, related_name="releases")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    name = models.CharField(_("name"), max_length=100)
    created = models.DateTimeField(default=timezone.now)
    card = models.JSONField()
    archive = models.BinaryField()
    checksum = models.CharField(max_length=64)

    class Meta:
        ordering = ("-pk",)
        constraints = (models.UniqueConstraint(fields=("lexicon", "name"), name="one_release_for_a_name"),)

    def __str__(self) -> str:
        return self.name
