"""Add, edit, order and remove a headword's senses. Each returns its action, or None if nothing had to change."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from annotation.dictionary.changes import Change, changing
from annotation.inventory import listing
from annotation.inventory.changing import edit_entry, set_gloss, write_entry
from annotation.inventory.edits import edit
from annotation.inventory.naming import gloss_for
from annotation.models import Action
from annotation.morphemes.applying import follow_rule
from annotation.morphemes.changes import NewGloss
from annotation.review.deciding import check_text
from annotation.review.entries import refuse_if_deleted
from lexicon.analysis import is_one_gloss
from lexicon.formats.entries import joined
from lexicon.messages import UserError
from lexicon.models import Entry
from lexicon.morpheme_models import Morpheme, Sense
from lexicon.spelling import normal


def listed_senses(morpheme_id: int) -> QuerySet[Sense]:
    return Sense.objects.filter(morpheme=morpheme_id, in_dictionary=True, merged_into=None).order_by("position", "pk")


def wording_of(sense: Sense) -> str:
    """What a person edits as its gloss: the dictionary's own words, unless those are its definition."""
    return sense.gloss if sense.meaning in ("", sense.definition) else sense.meaning


def add_sense(entry: Entry, user: User, gloss: str, pos: str = "", definition: str = "") -> Action | None:
    """One that gold already uses under this gloss becomes the dictionary's."""
    wording, pos, definition = _checked(gloss, pos, definition)
    with _changing(entry, user) as (change, morpheme):
        gloss = _gloss_for(wording, morpheme)
        alike = listing.senses().filter(morpheme=morpheme, gloss=gloss)
        sense = alike.filter(in_dictionary=False).first()
        if not alike.filter(in_dictionary=True, meaning=wording, pos=pos).exists():
            list_sense(change.action, sense or morpheme.senses.create(gloss=gloss), pos, definition, wording)
    return change.recorded


def list_sense(action: Action, sense: Sense, pos: str, definition: str, meaning: str = "") -> None:
    """Put it into the dictionary, as its morpheme's last."""
    position = max(listed_senses(sense.morpheme_id).values_list("position", flat=True), default=-1) + 1
    values = {"pos": pos or sense.pos, "definition": definition or sense.definition, "position": position}
    edit(action, sense, in_dictionary=True, meaning=meaning or sense.meaning or sense.gloss, **values)


def write_senses(action: Action, morpheme: Morpheme) -> None:
    """From now on the headword's meaning is exactly its senses, however its file had parted them."""
    meanings = listed_senses(morpheme.pk).values_list("meaning", flat=True)
    if action.morpheme_edits.filter(table="sense", row__in=morpheme.senses.values("pk")).exists():
        edit_entry(action, Entry.objects.get(morpheme=morpheme), gloss=joined(meanings))
    write_entry(action, morpheme)


def edit_sense(entry: Entry, user: User, sense_id: int, gloss: str, pos: str, definition: str) -> Action | None:
    """A new gloss reaches every word and token that has the sense."""
    wording, pos, definition = _checked(gloss, pos, definition)
    with _changing(entry, user) as (change, morpheme):
        sense = _listed(morpheme, sense_id)
        is_reworded, is_defined = wording != normal(wording_of(sense)), sense.meaning == sense.definition
        if definition != normal(sense.definition):
            meaning = (definition or sense.gloss) if is_defined else sense.meaning
            edit(change.action, sense, definition=definition, meaning=meaning)
        if pos != normal(sense.pos):
            edit(change.action, sense, pos=pos)
        if is_reworded:
            gloss = _gloss_for(wording, morpheme)
            stays = sense.meaning == sense.definition and wording == gloss
            regloss = NewGloss(sense, gloss)
            change.morphemes |= set_gloss(change.action, sense, gloss, None if stays else wording)
            if regloss.rule and not regloss.is_empty:
                follow_rule(change.action, regloss.rule)
    return change.recorded


def move_sense(entry: Entry, user: User, sense_id: int, place: int) -> Action | None:
    """`place` counts from 0."""
    with _changing(entry, user) as (change, morpheme):
        senses = list(listed_senses(morpheme.pk))
        moved = [each for each in senses if each.pk != sense_id]
        moved.insert(place, _listed(morpheme, sense_id))
        if moved != senses:
            for position, sense in enumerate(moved):
                edit(change.action, sense, position=position)
    return change.recorded


def remove_sense(entry: Entry, user: User, sense_id: int) -> Action | None:
    """Gold that uses it keeps its gloss, and it is then among what the dictionary lacks."""
    with _changing(entry, user) as (change, morpheme):
        for sense in listed_senses(morpheme.pk).filter(pk=sense_id):
            edit(change.action, sense, in_dictionary=False)
    return change.recorded


@contextmanager
def _changing(entry: Entry, user: User) -> Iterator[tuple[Change, Morpheme]]:
    with changing(entry.lexicon, user, Action.Kind.EDIT, entry.text) as change:
        refuse_if_deleted(Entry.objects.get(pk=entry.pk))
        morpheme = Morpheme.objects.filter(entry=entry, in_dictionary=True).first()
        if morpheme is None:
            raise UserError(_("Only a headword has senses."))
        yield change, morpheme
        if change.action.morpheme_edits.exists():
            write_senses(change.action, Morpheme.objects.get(pk=morpheme.pk))


def _listed(morpheme: Morpheme, sense_id: int) -> Sense:
    sense = listed_senses(morpheme.pk).filter(pk=sense_id).first()
    if sense is None:
        raise UserError(_("That sense has been removed meanwhile."))
    return sense


def _checked(gloss: str, pos: str, definition: str) -> tuple[str, str, str]:
    check_text(gloss + pos + definition)
    if not any(map(str.isalnum, gloss)):
        raise UserError(_("A sense needs a gloss."))
    return normal(gloss), normal(pos), normal(definition)


def _gloss_for(wording: str, morpheme: Morpheme) -> str:
    return wording if is_one_gloss(wording) else gloss_for(wording, morpheme.kind)
