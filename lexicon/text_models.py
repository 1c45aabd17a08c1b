"""A lexicon's texts: sentences of tokens, where a token is an entry in a place.

No row is ever removed, since decisions rest on them. What an edit takes away is marked, so that undo can bring it back.
"""

from pathlib import PureWindowsPath
from urllib.parse import unquote

from django.db import models, transaction
from django.db.models import Q
from django.db.models.signals import post_delete
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from lexicon.models import Entry, Lexicon
from lexicon.spelling import search_key

MAX_TITLE_LENGTH = 200


class TextSource(models.Model):
    """The file that a text came from, kept so that an ELAN, FLEx or Toolbox text can be given back whole."""

    lexicon = models.ForeignKey(Lexicon, models.CASCADE, related_name="text_sources")
    format = models.CharField(max_length=20)
    mapping = models.JSONField(default=dict, blank=True)  # field → tier or column
    original = models.TextField(blank=True)
    encoding = models.CharField(max_length=40, blank=True)
    line_names = models.JSONField(default=dict, blank=True)  # the text's name for a line → this file's, if they differ
    # A text that came from ELAN, and was loaded again from FLEx, can still go back to ELAN.
    earlier = models.ForeignKey("self", models.SET_NULL, null=True, blank=True, related_name="+")
    places = models.JSONField(default=dict, blank=True)  # by sentence, once a file of another format has followed

    def __str__(self) -> str:
        return self.format

    @property
    def is_from_earlier_release(self) -> bool:
        """Release 0.2.0 stored no encoding, and in `mapping` only the roles that a person chose."""
        return not self.encoding


class Recording(models.Model):
    """The sound of a text. Its file is in Django's storage, and never changes."""

    lexicon = models.ForeignKey(Lexicon, models.CASCADE, related_name="recordings")
    name = models.CharField(max_length=255)  # as it came
    file = models.FileField(blank=True)  # empty once it is erased
    size = models.PositiveBigIntegerField()
    checksum = models.CharField(max_length=64)  # SHA-256
    unused_since = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return self.name

    @property
    def is_stored(self) -> bool:
        return bool(self.file) and self.file.storage.exists(self.file.name)


@receiver(post_delete, sender=Recording)
def _erase_file(instance: Recording, **others: object) -> None:
    transaction.on_commit(lambda: instance.file.delete(save=False), robust=True)


class Text(models.Model):
    lexicon = models.ForeignKey(Lexicon, models.CASCADE, related_name="texts")
    title = models.CharField(_("title"), max_length=MAX_TITLE_LENGTH)
    # What a file finds it by, since the title can be changed here.
    id_in_file = models.TextField(blank=True, editable=False)
    title_in_file = models.TextField(blank=True, editable=False)
    source = models.ForeignKey(TextSource, models.CASCADE, related_name="+", editable=False)
    recording = models.ForeignKey(Recording, models.SET_NULL, null=True, related_name="+", editable=False)
    deleted = models.BooleanField(default=False, editable=False)
    created = models.DateTimeField(auto_now_add=True)
    media = models.JSONField(default=list, blank=True, editable=False)  # links to recordings, as `Media` has them
    languages = models.JSONField(default=dict, blank=True, editable=False)  # as `TextRecord` has them

    def __str__(self) -> str:
        return self.title

    @property
    def time_origin(self) -> int:
        """The milliseconds of the recording that come before the text's time 0.

        ELAN gives one for each file that it links. The name tells which this is, though a WAV may have become an MP3.
        """
        name = _stem(self.recording.name) if self.recording else ""
        named = [link for link in self.media if name in (_stem(link["url"]), _stem(link["relative_url"]))]
        return next((int(link["time_origin"]) for link in named or self.media), 0)


def _stem(address: str) -> str:
    return search_key(PureWindowsPath(unquote(address)).stem)


class Sentence(models.Model):
    text = models.ForeignKey(Text, models.CASCADE, related_name="sentences", db_index=False)
    number = models.PositiveIntegerField(null=True, blank=True)  # from 1; None once it is taken out of the text
    translations = models.JSONField(default=list, blank=True)  # [[language, translation], …], the main one first
    lines = models.JSONField(default=dict, blank=True)  # {"note": …, "literal": …}; see formats' `further_lines.py`
    speaker = models.TextField(blank=True)
    start = models.PositiveBigIntegerField(null=True, blank=True)  # milliseconds into the recording
    end = models.PositiveBigIntegerField(null=True, blank=True)
    starts_paragraph = models.BooleanField(default=False)
    id_in_file = models.TextField(blank=True)
    place = models.TextField(blank=True)  # in the source's original
    # As the file last gave them, so that loading that file again leaves alone what was mended here.
    wording_in_file = models.TextField(blank=True)
    translations_in_file = models.JSONField(default=list, blank=True)
    lines_in_file = models.JSONField(default=dict, blank=True)

    class Meta:
        indexes = (models.Index(fields=("text", "number"), name="sentences_in_order"),)

    def __str__(self) -> str:
        return str(self.number or "")

    @property
    def translation(self) -> str:
        return self.translations[0][1] if self.translations else ""


class Token(models.Model):
    """A word or a run of punctuation. Only its capitals ever change: mending a slip makes a new token.

    *Madis,* is a token with the form `Madis`, no space after it and the entry *madis*, and then one with the form `,`
    and no entry.
    """

    sentence = models.ForeignKey(Sentence, models.CASCADE, related_name="tokens")
    position = models.PositiveIntegerField(null=True, blank=True)  # None once it is taken out of the sentence
    form = models.TextField()
    space_after = models.BooleanField(default=True)
    entry = models.ForeignKey(Entry, models.CASCADE, null=True, blank=True, related_name="tokens", db_index=False)
    gloss = models.TextField(blank=True)  # of the whole word, as the file gave it
    pos = models.TextField(blank=True)
    # Most tokens have none of these, and a null is far quicker to read than an empty value.
    lines = models.JSONField(null=True, blank=True)  # {"note": …}; a `gloss` or `pos` here overrules the file's
    morphs = models.JSONField(null=True, blank=True)  # [[form, gloss, lines], …]
    in_file = models.JSONField(null=True, blank=True)  # those two as the file gave them, once they are edited here
    deleted = models.BooleanField(default=False)  # by itself, or with its sentence or its text

    class Meta:
        indexes = (
            models.Index(fields=("entry", "deleted", "id"), condition=Q(entry__isnull=False), name="tokens_by_entry"),
            models.Index(fields=("sentence",), condition=Q(lines__isnull=False), name="tokens_with_lines"),
        )

    def __str__(self) -> str:
        return self.form
