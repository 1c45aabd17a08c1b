from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from lexicon.models import Lexicon


class Upload(models.Model):
    """A file that waits to be loaded. It is in the database so that a worker on any machine can read it."""

    lexicon = models.ForeignKey(Lexicon, models.CASCADE, related_name="uploads")
    name = models.CharField(max_length=255)
    content = models.BinaryField()
    created = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.name


class Job(models.Model):
    class Kind(models.TextChoices):
        LOAD = "load", _("Loading")
        TRAIN = "train", _("Training")
        PROPOSE = "propose", _("Proposing")
        MEASURE = "measure", _("Measuring")
        CHECK = "check", _("Checking the gold")
        SUGGEST = "suggest", _("Looking for suggestions")
        PREVIEW = "preview", _("Trying a change of the grammar")
        PATTERN = "pattern", _("Editing by pattern")
        TEXT = "text", _("Loading a text")
        RENAME = "rename", _("Changing morphemes")
        TEACH = "teach", _("Carrying a correction over")

    class State(models.TextChoices):
        QUEUED = "queued", _("waiting")
        RUNNING = "running", _("running")
        DONE = "done", _("done")
        FAILED = "failed", _("failed")
        CANCELLED = "cancelled", _("cancelled")

    UNFINISHED = (State.QUEUED, State.RUNNING)

    lexicon = models.ForeignKey(Lexicon, models.CASCADE, related_name="jobs")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    kind = models.CharField(max_length=10, choices=Kind)
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    arguments = models.JSONField(default=dict, blank=True)
    result = models.JSONField(default=dict, blank=True)
    error = models.TextField(blank=True)
    progress = models.FloatField(default=0)
    language = models.CharField(max_length=20, default="en")  # of its messages
    attempt = models.PositiveSmallIntegerField(default=0)
    created = models.DateTimeField(default=timezone.now)
    started = models.DateTimeField(null=True, blank=True)
    heartbeat = models.DateTimeField(default=timezone.now)  # once it has ended, the time at which it did

    class Meta:
        constraints = (
            models.UniqueConstraint(
                fields=("lexicon", "kind"),
                condition=Q(state="running", kind__in=("load", "train")),
                name="one_load_and_one_training_at_a_time",
            ),
        )

    def __str__(self) -> str:
        return f"{self.get_kind_display()}: {self.get_state_display()}"

    @property
    def is_unfinished(self) -> bool:
        return self.state in self.UNFINISHED
