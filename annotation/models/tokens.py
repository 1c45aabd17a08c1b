"""Where each token and each text stands, and what was done to the texts."""

from typing import Any

from django.db import models
from django.db.models import Q

from annotation.models.decisions import Action
from annotation.models.standings import Status
from lexicon.models import Entry, Lexicon
from lexicon.text_models import Sentence, Text, Token


class Attestation(models.Model):
    """An analysis of an entry that tokens have as their gold. It joins the entry's gold while any of them does.

    If twelve tokens of *madis* are glossed `m-adis`, `AV-bring`, all twelve point to one row with `tokens` at 12
    and `morphs` at " m adis ".
    """

    lexicon = models.ForeignKey(Lexicon, models.CASCADE, related_name="attestations")
    entry = models.ForeignKey(Entry, models.CASCADE, related_name="attestations")
    spelling = models.TextField()  # folded; if the entry is respelt, this is no longer an analysis of it
    analysis = models.TextField()
    root = models.TextField(blank=True)
    morph_gloss = models.TextField(blank=True)
    morphs = models.TextField()
    tokens = models.PositiveIntegerField(default=0)
    newest = models.PositiveBigIntegerField(default=0)  # of the actions that gave it to those tokens

    def __str__(self) -> str:
        return self.analysis


class TokenStanding(models.Model):
    """What the decisions on a word of a text come to. Its proposals are made when it is shown, and are not stored."""

    token = models.OneToOneField(Token, models.CASCADE, primary_key=True, related_name="standing")
    text = models.ForeignKey(Text, models.CASCADE, related_name="token_standings", db_index=False)
    status = models.CharField(max_length=10, choices=Status, default=Status.NONE)
    blind = models.BooleanField(default=False)  # blind work on it has begun
    version = models.PositiveIntegerField(default=0)  # rises with every decision and undo
    attestation = models.ForeignKey(
        Attestation, models.CASCADE, null=True, blank=True, related_name="token_standings", db_index=False
    )
    origin = models.CharField(max_length=10, blank=True)  # the kind of the decision that made the gold
    newest = models.PositiveBigIntegerField(default=0)  # the action that made it

    class Meta:
        indexes = (
            models.Index(fields=("text", "status", "token"), name="token_standings_by_status"),
            models.Index(
                fields=("attestation", "newest"), condition=Q(attestation__isnull=False), name="tokens_by_attestation"
            ),
        )

    def __str__(self) -> str:
        return self.status

    @property
    def gold(self) -> list[Any]:
        """As an entry's standing has it, though a token has at most one analysis."""
        if not self.attestation:
            return []
        return [{name: getattr(self.attestation, name) for name in ("analysis", "root", "morph_gloss")}]


class TextTally(models.Model):
    """Running counts of a text. All but `sentences` count its words."""

    text = models.OneToOneField(Text, models.CASCADE, primary_key=True, related_name="tally")
    sentences = models.IntegerField(default=0)
    words = models.IntegerField(default=0)
    gold = models.IntegerField(default=0)
    pending = models.IntegerField(default=0)
    disputed = models.IntegerField(default=0)

    def __str__(self) -> str:
        return f"{self.gold}/{self.words}"


class TextEdit(models.Model):
    """The values that an action changed in a text, or in one of its sentences.

    Splitting a token in two has `before={"tokens": [[7, True], [8, True]]}` and
    `after={"tokens": [[7, True], [31, True], [32, True]]}`: each token's id, and whether a space follows it.
    """

    action = models.ForeignKey(Action, models.CASCADE, related_name="text_edits")
    text = models.ForeignKey(Text, models.CASCADE, related_name="edits")
    sentence = models.ForeignKey(Sentence, models.CASCADE, null=True, blank=True, related_name="edits")
    before = models.JSONField()
    after = models.JSONField()

    def __str__(self) -> str:
        return ", ".join(self.after)


class TextWord(models.Model):
    """An entry that a text brought into the lexicon. It goes with its last token, unless it has more to it by then."""

    entry = models.OneToOneField(Entry, models.CASCADE, primary_key=True, related_name="text_word")
    is_gone = models.BooleanField(default=False)  # so it comes back with a token, as one that a person deleted does not

    def __str__(self) -> str:
        return str(self.entry)
