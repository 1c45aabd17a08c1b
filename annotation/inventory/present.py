"""A decided analysis as its morphemes are now."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from annotation.inventory.finding import AFTER_ROOT, Found
from annotation.inventory.lookup import Inventory
from lexicon.analysis import GlossedWord, Kind, Morph, circumfix_parts, is_lexical
from lexicon.morpheme_models import Allomorph

# An allomorph's id and a sense's. An affix that has had to serve as the root has a second such pair, for that root.
StoredMorph = Sequence[Sequence[int | None]]


class Present(NamedTuple):
    word: GlossedWord
    morphs: Sequence[Morph]
    found: list[Found]  # what each of them stands for
    new_root: int | None  # the place of the affix that is the root, since the decided root has become an affix


def present(inventory: Inventory, written: GlossedWord, stored: Sequence[StoredMorph]) -> Present:
    linked = [[_followed(inventory, *pair) for pair in pairs] for pairs in stored]
    root = _root_place(written.morphs, linked)
    is_affix = root is not None and root != written.root_place and _kind(linked[root][0]) != Kind.ROOT
    new_root = root if is_affix else None
    found = [each[-1] if place == new_root else each[0] for place, each in enumerate(linked)]
    morphs = [_as_now(inventory, *pair) for pair in zip(written.morphs, found, strict=True)]
    if root is None:
        return Present(written.with_morphs(morphs), morphs, found, None)
    for place, morph in enumerate(morphs):
        if place == root:
            morphs[place] = replace(morph, kind=Kind.ROOT)
        elif morph.kind != Kind.INFIX and _kind(found[place]) not in (Kind.ROOT, Kind.CIRCUMFIX, Kind.INFIX):
            morphs[place] = replace(morph, kind=_kind(found[place]))
    return Present(written.with_morphs(morphs), morphs, found, new_root)


def _kind(found: Found) -> Kind:
    return Kind(found.allomorph.morpheme.kind)


def _root_place(morphs: Sequence[Morph], linked: Sequence[Sequence[Found]]) -> int | None:
    """None if no kind has changed. A word keeps one root, so if that has become an affix, another morph is it."""
    if all(morph.kind == each[0].allomorph.morpheme.kind for morph, each in zip(morphs, linked, strict=True)):
        return None
    hosts = [place for place, morph in enumerate(morphs) if morph.kind != Kind.INFIX]
    root = next((place for place in hosts if morphs[place].kind == Kind.ROOT), None)
    if root is None or _kind(linked[root][0]) == Kind.ROOT:
        return root
    follows = _kind(linked[root][0]) in AFTER_ROOT

    def likelihood(place: int) -> tuple[bool, ...]:
        own, *as_root = linked[place]
        was_refused = any(_kind(each) != Kind.ROOT for each in as_root)
        return _kind(own) == Kind.ROOT, not was_refused, is_lexical(morphs[place].gloss)

    return max((place for place in hosts if place != root and (place < root) == follows), key=likelihood, default=root)


def _followed(inventory: Inventory, allomorph_id: int | None, sense_id: int | None) -> Found:
    """A sense that went to another morpheme takes its morphs along."""
    allomorph, sense = inventory.allomorphs[allomorph_id or 0], inventory.senses[sense_id] if sense_id else None
    owner = inventory.survivor(sense).morpheme if sense else allomorph.morpheme
    if owner is not allomorph.morpheme:
        inventory.read([allomorph.form])
        allomorph = next((each for each in inventory.spelt(allomorph.form) if each.morpheme is owner), allomorph)
    return Found(allomorph, sense)


def _as_now(inventory: Inventory, morph: Morph, found: Found) -> Morph:
    form, gloss = _form_at(morph, found.allomorph), morph.gloss
    if inventory.is_same_form(form, morph.form):
        form = morph.form
    elif morph.form.istitle() and not inventory.lexicon.writing_system.case_matters:
        form = form[:1].upper() + form[1:]
    # A sense that has been named since is no longer what this decision meant by its provisional gloss.
    if found.sense and not found.sense.named_by_id:
        gloss = inventory.survivor(found.sense).gloss
    return morph if (form, gloss) == (morph.form, morph.gloss) else replace(morph, form=form, gloss=gloss)


def _form_at(morph: Morph, allomorph: Allomorph) -> str:
    if allomorph.morpheme.kind == Kind.CIRCUMFIX and morph.kind != Kind.ROOT:
        return circumfix_parts(allomorph.form)[0 if morph.kind == Kind.PREFIX else -1]
    return allomorph.form
