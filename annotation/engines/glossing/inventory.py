"""The morphemes that the dictionary and the pack list, as the glosser takes them."""

import re
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product, starmap
from typing import Any

from annotation.engines.base import Item
from annotation.engines.glossing.glossed import LEXICAL, tag_of
from annotation.engines.glossing.labels import label_of, makeshift_label, pronoun_label
from annotation.engines.glossing.senses import short_glosses, split_senses
from annotation.engines.grammar import Pack
from annotation.engines.learner.declarations import RULINGS, kind_of
from lexicon.analysis import Affix, Kind, affix_letters, affix_of, root_key, unbound
from lexicon.spelling import normal

IN_GRAMMAR, RULED = 2.0, 30.0  # the weights of an affix that the grammar lists, and of one that a person has ruled on
_VARIANTS = re.compile("[;,]")
# A dictionary that has labels for so many of its entries was written for glossing, and its "me" is meant as it stands.
_LABELLED_SHARE = 0.01


@dataclass(frozen=True, slots=True)
class ListedSense:
    gloss: str
    definition: str = ""
    pos: str = ""
    is_named: bool = False  # its gloss is a person's, and was not cut from the definition


@dataclass(frozen=True, slots=True)
class ListedMorpheme:
    """The entry `-im` "Plural suffix (of nouns)", with the variant `-m`, is

    `ListedMorpheme("im", "suffix", (ListedSense("PL", "Plural suffix (of nouns)"),), ("m",))`.
    """

    form: str
    kind: str
    senses: tuple[ListedSense, ...]
    allomorphs: tuple[str, ...] = ()
    weight: float = 1  # beside an entry of the dictionary


def listed_morphemes(pack: Pack, dictionary: Sequence[Item]) -> list[ListedMorpheme]:
    """The affixes of the grammar, and then each entry that is a morpheme. A derived word speaks only for its root."""
    entries = [item for item in dictionary if (item.gloss or item.pos or item.root) and not item.is_sentence]
    defines, are_stems = has_definitions([item.gloss for item in entries if item.gloss]), have_own_stems(entries)
    found, copied = [], set()
    for item in entries:
        affix = affix_of(item.text, variant=item.variant, pos=item.pos, gloss=item.gloss)
        meaning = "" if _is_derived(item) and not are_stems and not affix else item.gloss
        senses = tuple(senses_of(meaning, item.pos, is_affix=bool(affix), has_definitions=defines))
        if affix:
            found += _affixes(affix, senses)
            glosses = {normal(item.gloss), *short_glosses(item.gloss), *(sense.gloss for sense in senses)}
            copied |= set(product(affix.forms, glosses))
        elif _is_derived(item):
            found.append(ListedMorpheme(unbound(item.root), Kind.ROOT, senses))
        else:
            variants = tuple(form for each in _VARIANTS.split(item.variant) if (form := affix_letters(each.strip())))
            found.append(ListedMorpheme(affix_letters(item.text), Kind.ROOT, senses, variants))
    return [*_in_grammar(pack, copied), *dict.fromkeys(found)]


def reglossed(morphemes: Iterable[ListedMorpheme], glosses: Mapping[tuple[str, str, str], str]) -> list[ListedMorpheme]:
    """`glosses` has the new ones by kind, form and definition. A sense that a person has named has no synonyms."""

    def senses(morpheme: ListedMorpheme) -> Iterator[ListedSense]:
        for sense in morpheme.senses:
            gloss = glosses.get((morpheme.kind, morpheme.form, sense.definition))
            yield replace(sense, gloss=gloss, is_named=True) if gloss else sense

    forms = {form for _kind, form, _definition in glosses}
    return [replace(each, senses=tuple(senses(each))) if each.form in forms else each for each in morphemes]


def have_own_stems(dictionary: Sequence[Item]) -> bool:
    """Whether the roots are the stems of their own entries, as FLEx's lexeme forms are. Most then have no entry."""
    headwords = {root_key(item.text) for item in dictionary if item.gloss or item.pos}
    roots = [root_key(item.root) for item in dictionary if _is_derived(item)]
    return 2 * sum(root in headwords for root in roots) < len(roots)


def morphemes_to_json(morphemes: Iterable[ListedMorpheme]) -> list[Any]:
    return [
        [
            each.form,
            each.kind,
            [[one.gloss, one.definition, one.pos, one.is_named] for one in each.senses],
            each.allomorphs,
            each.weight,
        ]
        for each in morphemes
    ]


def morphemes_from_json(stored: Iterable[Any]) -> list[ListedMorpheme]:
    return [
        ListedMorpheme(form, kind, tuple(starmap(ListedSense, senses)), tuple(allomorphs), weight)
        for form, kind, senses, allomorphs, weight in stored
    ]


def _is_derived(item: Item) -> bool:
    return root_key(item.root) not in ("", root_key(item.text))


def _in_grammar(pack: Pack, copied: Container[tuple[str, str]]) -> Iterator[ListedMorpheme]:
    """A lexicon's grammar has copies of the dictionary's affixes, whose order says nothing."""
    for row in pack.tables.get(RULINGS.name, ()):
        if row["gloss"] and (kind := kind_of(row["affix"])):
            yield ListedMorpheme(affix_letters(row["affix"]), kind, _as_typed(row["gloss"]), weight=RULED)
    for row in pack.tables["affixes"]:
        if (form := affix_letters(row["form"]), row["gloss"]) not in copied:
            for morpheme in _affixes(Affix(row["type"], (form,)), _as_typed(row["gloss"])):
                yield replace(morpheme, weight=IN_GRAMMAR)


def _as_typed(meaning: str) -> tuple[ListedSense, ...]:
    return tuple(map(ListedSense, short_glosses(meaning)))


def has_definitions(meanings: Sequence[str]) -> bool:
    """Whether a dictionary with these meanings defines its words, and was not written for glossing."""
    return sum(tag_of(meaning) != LEXICAL and len(meaning) > 1 for meaning in meanings) < _LABELLED_SHARE * len(
        meanings
    )


def senses_of(meaning: str, pos: str, *, is_affix: bool, has_definitions: bool) -> Iterator[ListedSense]:
    for definition in split_senses(meaning):
        gloss = next(iter(short_glosses(definition)), "")
        label = ""
        if tag_of(gloss) == LEXICAL:
            label = label_of(definition, is_affix=is_affix) or makeshift_label(definition)
        if has_definitions and not label:
            label = pronoun_label(gloss, definition if "(" in definition else meaning)
        if label or gloss:
            yield ListedSense(label or gloss, definition, pos)


def _affixes(affix: Affix, senses: tuple[ListedSense, ...]) -> list[ListedMorpheme]:
    if not affix.forms:
        return []
    return [
        ListedMorpheme(affix.forms[0], Kind.ENCLITIC if affix.type == "clitic" else affix.type, senses, affix.forms[1:])
    ]
