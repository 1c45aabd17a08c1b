import uuid
from typing import Any

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from lexicon.spelling import normal, search_key
from lexicon.writing_systems import WritingSystem

KEY_LENGTH = 200
ID_LENGTH = 255


def new_id() -> str:
    return str(uuid.uuid4())


class Role(models.IntegerChoices):
    """Each role may do all that the ones before it may."""

    VIEWER = 1, _("viewer")
    ANNOTATOR = 2, _("annotator")
    CURATOR = 3, _("curator")
    OWNER = 4, _("owner")


class Policy(models.TextChoices):
    ONE = "one", _("One decision makes gold")
    CURATOR = "curator", _("A curator approves")
    TWO = "two", _("Two people agree")


class Lexicon(models.Model):
    # Not unique: a refused name would tell an outsider that the lexicon exists.
    name = models.CharField(_("name"), max_length=200)
    language = models.CharField(_("language"), max_length=200)
    own_pack = models.JSONField(default=dict, blank=True, editable=False)  # file name → text, if one was uploaded
    source = models.TextField(_("source"), blank=True, help_text=_("Who made the dictionary or text, and where."))
    licence = models.CharField(_("licence"), max_length=200, blank=True)
    retrain_every = models.PositiveIntegerField(
        _("retrain after this many decisions"), default=25, help_text=_("With 0, only on request.")
    )
    policy = models.CharField(_("what makes gold"), max_length=10, choices=Policy, default=Policy.ONE)
    blind_percent = models.PositiveSmallIntegerField(_("percent of entries that two people decide blind"), default=0)
    blind_hides_proposal = models.BooleanField(_("hide the machine's proposal in blind work"), default=False)
    mapping = models.JSONField(default=dict, blank=True, editable=False)
    extra_columns = models.JSONField(default=list, blank=True, editable=False)
    writing = models.JSONField(default=dict, blank=True, editable=False)  # the fields of a WritingSystem
    writing_is_guess = models.BooleanField(default=False, editable=False)  # so a later file may add letters to it
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ("name", "pk")

    def __str__(self) -> str:
        return self.name

    @property
    def writing_system(self) -> WritingSystem:
        return WritingSystem.from_json(self.writing)


class Frame(models.Model):
    """What a LIFT or Toolbox file held outside its records, kept so that the file can be given back whole."""

    lexicon = models.ForeignKey(Lexicon, models.CASCADE, related_name="frames")
    format = models.CharField(max_length=20)
    text = models.TextField()

    class Meta:
        constraints = (models.UniqueConstraint(fields=("lexicon", "format"), name="one_frame_for_a_format"),)

    def __str__(self) -> str:
        return self.format


class Membership(models.Model):
    lexicon = models.ForeignKey(Lexicon, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="memberships")
    role = models.PositiveSmallIntegerField(_("role"), choices=Role, default=Role.ANNOTATOR)

    class Meta:
        constraints = (models.UniqueConstraint(fields=("lexicon", "user"), name="one_role_for_a_member"),)

    def __str__(self) -> str:
        return f"{self.user}: {self.get_role_display()}"


class Entry(models.Model):
    """A word or a sentence, with what the dictionary says of it. Its analyses are decisions, and are stored apart.

    A table with the columns `id, word, root, gloss, speaker` and the row `17, Desan, adis, bring, Temi` gives:

        Entry(uid="17", text="Desan", root="adis", gloss="bring", extra={"speaker": "Temi"},
              key="desan", search_text="desan | adis | bring")

    `uid` is the id that exports carry, and it never changes. Entries stand in the order in which they were loaded.
    """

    lexicon = models.ForeignKey(Lexicon, models.CASCADE, related_name="entries")
    uid = models.CharField(max_length=ID_LENGTH, default=new_id, editable=False)
    text = models.TextField(_("word or sentence"))
    is_sentence = models.BooleanField(_("it is a sentence"), default=False)
    homograph = models.TextField(_("homograph number"), blank=True)
    root = models.TextField(_("root"), blank=True)
    gloss = models.TextField(_("meaning"), blank=True)
    pos = models.TextField(_("part of speech"), blank=True)
    frequency = models.PositiveBigIntegerField(_("frequency"), null=True, blank=True)
    variant = models.TextField(_("variant"), blank=True)
    example = models.TextField(_("example"), blank=True)
    translation = models.TextField(_("translation of the example"), blank=True)
    extra = models.JSONField(default=dict, blank=True, editable=False)
    # Each example with its translation, where the source has more than the one above.
    examples = models.JSONField(default=list, blank=True, editable=False)
    original = models.TextField(blank=True, editable=False)  # see formats/originals.py
    # Otherwise it is a word form that a text brought. Both are reviewed, but only headwords are the dictionary.
    is_headword = models.BooleanField(default=True, editable=False)
    from_gold = models.BooleanField(default=False, editable=False)  # no dictionary row stands behind it
    deleted = models.BooleanField(default=False, editable=False)
    # Deleted only in that its load was reverted, so a file may bring it back.
    unloaded = models.BooleanField(default=False, editable=False)
    key = models.CharField(max_length=KEY_LENGTH, editable=False)
    search_text = models.TextField(editable=False)

    class Meta:
        verbose_name_plural = "entries"
        constraints = (models.UniqueConstraint(fields=("lexicon", "uid"), name="one_entry_for_an_id"),)
        indexes = (
            models.Index(fields=("lexicon", "key", "id"), name="entries_by_key"),
            models.Index(fields=("lexicon",), condition=models.Q(is_headword=False), name="word_forms"),
        )

    def __str__(self) -> str:
        return self.text

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.set_keys()
        super().save(*args, **kwargs)

    @property
    def normal(self) -> str:
        return normal(self.text)

    def set_keys(self) -> None:
        self.key = entry_key(self.text)
        self.search_text = searched_text(self.text, self.root, self.variant, self.gloss)


def searched_text(*values: str) -> str:
    return search_key(" | ".join(filter(None, values)))


def entry_key(text: str) -> str:
    """A bound root (`-cuqir-`) is listed and found under its letters."""
    return search_key(text).lstrip("-=")[:KEY_LENGTH]
