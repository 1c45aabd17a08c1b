from django.db import models
from django.utils import timezone


class Submission(models.Model):
    """A form that a browser has lately sent, and the answer that it got. See `submissions.py`."""

    digest = models.CharField(max_length=64, unique=True)
    browser = models.CharField(max_length=64)
    created = models.DateTimeField(default=timezone.now)
    answer = models.BinaryField(null=True)  # None while it is being carried out; empty if it shows a secret

    def __str__(self) -> str:
        return self.digest
