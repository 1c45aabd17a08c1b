"""Make one entry of two."""

from typing import Any

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from annotation.dictionary.changes import changing
from annotation.inventory import changing as morphemes
from annotation.models import Action, Standing, Status
from annotation.review.entries import refuse_if_deleted
from annotation.review.merges import retire
from lexicon.messages import UserError
from lexicon.models import Entry
from lexicon.morpheme_models import Morpheme

_FILLED = ("root", "gloss", "pos", "example", "translation")


def merge_entries(entry: Entry, into: Entry, user: User) -> Action | None:
    """`into` gains the entry's senses, its spelling as a variant, and whatever fields it lacks."""
    lexicon = into.lexicon
    with changing(lexicon, user, Action.Kind.EDIT, f"{entry} → {into}") as change:
        action, merges = change.action, lexicon.actions.filter(kind=Action.Kind.EDIT, undone=False)
        if merges.filter(data__entry=entry.pk, data__into=into.pk).exists():
            return None
        gone, kept = (lexicon.standings.select_related("entry").get(pk=each.pk) for each in (entry, into))
        _check(gone, kept)
        entry, into = gone.entry, kept.entry
        listed = {each.entry_id: each for each in Morpheme.objects.filter(entry__in=(entry, into), in_dictionary=True)}
        morphemes.edit_entry(action, into, **_gained(entry, into, has_senses=entry.pk in listed))
        if entry.pk in listed:
            change.morphemes |= morphemes.merge(action, listed[entry.pk], listed[into.pk])
        retire(action, entry.pk, into.pk)
    return change.recorded


def _check(gone: Standing, kept: Standing) -> None:
    entry, into = gone.entry, kept.entry
    refuse_if_deleted(entry)
    refuse_if_deleted(into)
    if entry == into or entry.is_sentence or into.is_sentence:
        raise UserError(_("Choose two different words to merge."))
    if {gone.status, kept.status} & {Status.PENDING, Status.DISPUTED}:
        raise UserError(_("One of the two is pending or disputed. Settle that first."))

    if (entry.is_headword and not into.is_headword) or (entry.original and not into.original):
        message = _("Merge them the other way round, since “%(word)s” is the one that the dictionary has.")
        raise UserError(message % {"word": entry})
    kinds = set(Morpheme.objects.filter(entry__in=(entry, into), in_dictionary=True).values_list("kind", flat=True))
    if len(kinds) > 1:
        raise UserError(_("They are different kinds of morpheme. Change the kind of one first."))


def _gained(entry: Entry, into: Entry, has_senses: bool) -> dict[str, Any]:
    """A headword's meaning and part of speech come with its senses."""
    names = [name for name in _FILLED if not (has_senses and name in ("gloss", "pos") and entry.gloss)]
    if into.example:
        names.remove("translation")
    values: dict[str, Any] = {name: getattr(into, name) or getattr(entry, name) for name in names}
    values["extra"] = entry.extra | into.extra
    if entry.frequency:
        values["frequency"] = entry.frequency + (into.frequency or 0)
    own, other = (
        each.examples or ([[each.example, each.translation]] if each.example else []) for each in (into, entry)
    )
    if new := [pair for pair in other if pair not in own]:
        values["examples"] = [*own, *new]
    return values
