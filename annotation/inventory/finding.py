"""Find the morpheme and the sense that each morph of a new decision is, or add them. Kinds are never mixed."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from annotation.inventory.lookup import Inventory, bare, is_listed
from annotation.inventory.naming import is_shorthand_for
from lexicon.analysis import Analysis, GlossedWord, Kind, Morph, find_root, is_lexical
from lexicon.morpheme_models import Allomorph, Sense
from lexicon.spelling import fold

# With no gloss to go by, a shorter morph than this is more likely an affix, though a word is spelt like it.
MIN_STEM_LETTERS = 3
BEFORE_ROOT, AFTER_ROOT = (Kind.PREFIX, Kind.PROCLITIC), (Kind.SUFFIX, Kind.ENCLITIC)


class Found(NamedTuple):
    allomorph: Allomorph
    sense: Sense | None  # None if the morph has no gloss


def forms_to_read(word: GlossedWord) -> list[str]:
    return [*(morph.form for morph in word.morphs), *(form for _start, _end, form in _circumfixes(word.morphs))]


def root_of(inventory: Inventory, word: GlossedWord) -> str:
    """For gold that came with none. It is empty if neither the glosses nor the inventory show it."""
    shortest = min(MIN_STEM_LETTERS, max(len(morph.form) for morph in word.morphs))
    stems, affixes = set(), set()
    for place, morph in enumerate(word.morphs):
        sides = BEFORE_ROOT if place == 0 else AFTER_ROOT if place == len(word.morphs) - 1 else BEFORE_ROOT + AFTER_ROOT
        for morpheme in (each.morpheme for each in inventory.spelt(morph.form)):
            senses = [each for each in inventory.senses_of(morpheme) if morph.gloss in ("", each.gloss)]
            if morpheme.kind == Kind.ROOT:
                if any(each.in_dictionary for each in senses) and (morph.gloss or len(morph.form) >= shortest):
                    stems.add(fold(morph.form))
            # Gold's word for it is enough only with a label: an affix there with a meaning may be a compound's root.
            elif morpheme.kind in sides and any(is_listed(each) or _is_label(morph.gloss) for each in senses):
                affixes.add(fold(morph.form))
    return find_root(Analysis.parse(word.analysis), word.morph_gloss, stems, affixes)


def _is_label(gloss: str) -> bool:
    return bool(gloss) and not is_lexical(gloss)


def find_morphs(inventory: Inventory, word: GlossedWord, entry_id: int, picked: Collection[int] = ()) -> list[Found]:
    """`picked` are the senses that the person chose in the editor."""
    found: dict[int, Found] = {}
    if len(word.morphs) == 1:
        # The entry `-an` is the suffix itself, though its analysis has no hyphen.
        for own in inventory.spelt(word.morphs[0].form):
            if own.morpheme.entry_id == entry_id and own.morpheme.kind != Kind.ROOT:
                return [find_morph(inventory, replace(word.morphs[0], kind=Kind(own.morpheme.kind)), entry_id, picked)]
    for start, end, form in _circumfixes(word.morphs):
        if whole := _with_gloss(inventory, inventory.spelt(form, Kind.CIRCUMFIX), word.morphs[start].gloss):
            found[start] = found[end] = whole
    return [
        found.get(place) or find_morph(inventory, morph, entry_id, picked) for place, morph in enumerate(word.morphs)
    ]


def find_morph(inventory: Inventory, morph: Morph, entry_id: int, picked: Collection[int] = ()) -> Found:
    """Among homographs the gloss decides, then the sense that was picked, and then the word's own entry."""
    homographs = sorted(inventory.spelt(morph.form, morph.kind), key=lambda each: each.morpheme.entry_id != entry_id)
    chosen = [
        Found(each, inventory.senses[pk])
        for pk in picked
        for each in homographs
        if pk in inventory.senses and inventory.senses[pk].morpheme is each.morpheme
    ]
    homographs = [*(each.allomorph for each in chosen), *homographs]
    if found := _with_gloss(inventory, homographs, morph.gloss) or _as_part_of_compound(inventory, morph):
        return found
    if not homographs:
        homographs = [inventory.add_morpheme(_cited_form(inventory, morph), morph.kind)]
    if not morph.gloss:
        return Found(homographs[0], None)
    if chosen:
        return _beside(inventory, chosen[0], morph.gloss)
    described = (
        each
        for each in homographs
        if any(is_shorthand_for(morph.gloss, sense) for sense in inventory.senses_of(each.morpheme))
    )
    allomorph = next(described, homographs[0])
    return Found(allomorph, inventory.add_sense(allomorph.morpheme, morph.gloss))


def _beside(inventory: Inventory, picked: Found, gloss: str) -> Found:
    """A gloss typed over a sense that was picked is a new sense of that homograph, or else that sense's short gloss."""
    sense = inventory.add_sense(picked.allomorph.morpheme, gloss)
    if picked.sense and picked.sense.is_provisional and not picked.sense.uses.exists():
        sense.definition = picked.sense.meaning
    return Found(picked.allomorph, sense)


def _with_gloss(inventory: Inventory, homographs: Sequence[Allomorph], gloss: str) -> Found | None:
    for allomorph in homographs if gloss else ():
        if sense := inventory.sense_glossed(allomorph.morpheme, gloss):
            return Found(allomorph, inventory.senses[sense.named_by_id] if sense.named_by_id else sense)
    return None


def _as_part_of_compound(inventory: Inventory, morph: Morph) -> Found | None:
    """The notation has one root, and writes a compound's other roots as affixes: `dog-house`."""
    if morph.kind in (Kind.PREFIX, Kind.SUFFIX) and is_lexical(morph.gloss):
        return _with_gloss(inventory, inventory.spelt(morph.form, Kind.ROOT), morph.gloss)
    return None


def _circumfixes(morphs: Sequence[Morph]) -> Iterator[tuple[int, int, str]]:
    """The places of each prefix and suffix that share a gloss, and the form that they would have as one morpheme."""
    for start, prefix in enumerate(morphs):
        for end, suffix in enumerate(morphs) if prefix.kind == Kind.PREFIX and prefix.gloss else ():
            if suffix.kind == Kind.SUFFIX and suffix.gloss == prefix.gloss:
                yield start, end, f"{prefix.form}…{suffix.form}"


def _cited_form(inventory: Inventory, morph: Morph) -> str:
    """A capital is the sentence's, unless the gloss shows a name."""
    is_name = morph.kind == Kind.ROOT and morph.gloss[:1].isupper() and is_lexical(morph.gloss)
    form = bare(morph.form)
    return form if is_name or form == "Ø" else inventory.lexicon.writing_system.fold(form)
