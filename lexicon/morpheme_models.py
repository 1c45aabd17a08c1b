"""A lexicon's morphemes, with their allomorphs and senses: the dictionary's, the grammar's and those met in gold.

No row is ever removed, since decisions point to them. One that nothing lists or uses any more is only not shown.
"""

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from lexicon.analysis import Kind
from lexicon.models import ID_LENGTH, KEY_LENGTH, Entry, Lexicon, new_id

KINDS = {
    Kind.ROOT.value: _("root"),
    Kind.PREFIX.value: _("prefix"),
    Kind.SUFFIX.value: _("suffix"),
    Kind.INFIX.value: _("infix"),
    Kind.CIRCUMFIX.value: _("circumfix"),
    Kind.REDUPLICANT.value: _("reduplicant"),
    Kind.PROCLITIC.value: _("proclitic"),
    Kind.ENCLITIC.value: _("enclitic"),
}


class Morpheme(models.Model):
    """The entry `-o`, with the variant `-oy` and the meaning "PL; GEN", is

        Morpheme(form="o", kind="suffix", in_dictionary=True)

    with the allomorphs *o* and *oy*, and two senses. The free word *o* and the clitic *=o* are two other morphemes.
    """

    lexicon = models.ForeignKey(Lexicon, models.CASCADE, related_name="morphemes", db_index=False)
    form = models.TextField(_("form"))  # without signs. A circumfix has both its parts: ka…an
    kind = models.CharField(_("kind"), max_length=12, choices=KINDS)
    entry = models.OneToOneField(Entry, models.CASCADE, null=True, blank=True, related_name="morpheme")
    in_dictionary = models.BooleanField(default=False)  # its entry is a headword, and is not deleted
    # Its headword is derived from another, or a phrase. It has senses, but counts as a morpheme only if gold uses it.
    is_complex = models.BooleanField(default=False)
    # Of the entry's fields as they were last read, so that only a change there overrides a change made here.
    forms_digest = models.BigIntegerField(default=0)
    senses_digest = models.BigIntegerField(default=0)

    class Meta:
        verbose_name, verbose_name_plural = _("morpheme"), _("morphemes")
        indexes = (
            models.Index(fields=("lexicon", "id"), name="morphemes_in_order"),
            models.Index(fields=("lexicon", "kind"), name="morphemes_by_kind"),
        )

    def __str__(self) -> str:
        return Kind(self.kind).cite(self.form)


class Allomorph(models.Model):
    """A form in which analyses write a morpheme. The morpheme's own form has a row too."""

    lexicon = models.ForeignKey(Lexicon, models.CASCADE, related_name="allomorphs", db_index=False)
    morpheme = models.ForeignKey(Morpheme, models.CASCADE, related_name="allomorphs")
    form = models.TextField(_("form"))
    key = models.CharField(max_length=KEY_LENGTH)  # as `Entry.key`
    is_listed = models.BooleanField(default=True)  # False once the entry has lost this variant

    class Meta:
        indexes = (models.Index(fields=("lexicon", "key"), name="allomorphs_by_key"),)

    def __str__(self) -> str:
        return self.form


class Sense(models.Model):
    """An entry with the meaning "Plural suffix (with a-declension nouns)", once a word has been glossed, has

    Sense(gloss="PL", meaning="Plural suffix (with a-declension nouns)", definition="Plural suffix (with…)")
    """

    morpheme = models.ForeignKey(Morpheme, models.CASCADE, related_name="senses")
    uid = models.CharField(max_length=ID_LENGTH, default=new_id, editable=False)  # the source's, if it has one
    position = models.PositiveIntegerField(default=0)
    gloss = models.TextField(_("gloss"))  # as gloss lines have it, but not escaped
    meaning = models.TextField(blank=True)  # its part of `Entry.gloss`
    meaning_in_source = models.TextField(blank=True)  # by which it is found in a LIFT or Toolbox record with no ids
    definition = models.TextField(_("definition"), blank=True)
    pos = models.TextField(_("part of speech"), blank=True)
    in_dictionary = models.BooleanField(default=False)
    in_grammar = models.BooleanField(default=False)
    # Its gloss was only cut from a longer meaning, and gives way to a person's. See annotation/inventory/naming.py.
    is_provisional = models.BooleanField(default=False)
    named_by = models.ForeignKey("self", models.SET_NULL, null=True, blank=True, related_name="+", db_index=False)
    merged_into = models.ForeignKey("self", models.CASCADE, null=True, blank=True, related_name="+", db_index=False)

    class Meta:
        verbose_name, verbose_name_plural = _("sense"), _("senses")
        indexes = (
            models.Index(fields=("named_by",), condition=Q(named_by__isnull=False), name="named_senses"),
            models.Index(fields=("merged_into",), condition=Q(merged_into__isnull=False), name="merged_senses"),
        )

    def __str__(self) -> str:
        return self.gloss
