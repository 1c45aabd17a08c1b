"""Sort a dictionary's entries into stems, affixes, pairs of word and root, and bare words."""

import re
import zlib
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import permutations
from typing import Self

from annotation.engines.base import Item
from annotation.engines.grammar import Pack
from annotation.engines.statistics.limits import MAX_WORD_LENGTH
from lexicon.analysis import (
    AFFIX_SIGN,
    BOUNDARIES,
    CLITIC_SIGN,
    Kind,
    affix_letters,
    affix_of,
    circumfix_parts,
    is_bound_root,
    without_style_codes,
)

_CLITIC_KINDS = {"proclitic": Kind.PREFIX, "clitic": Kind.SUFFIX}
_VARIANTS = re.compile("[;,/]")
_SENTENCE_MARKS = "?!.,;¿¡？！。，؟"
_MAX_BARE_WORDS = 2000


@dataclass
class SortedEntries:
    """All is folded. From *toli* "canoe", *mitoli* with the root *toli*, `mi-` "2SG", and *tolika* alone:

    `meanings` has toli, `roots` has mitoli → [toli], `affixes` has `mi-`, and `bare` has tolika.
    """

    meanings: dict[str, str] = field(default_factory=dict)  # of the headwords with no root, and their variants
    roots: dict[str, list[str]] = field(default_factory=dict)
    classes: dict[str, str] = field(default_factory=dict)  # a stem's part of speech
    bound: set[str] = field(default_factory=set)  # marked as unable to stand alone
    affixes: dict[str, str] = field(default_factory=dict)  # with the sign that joins each
    doubtful: set[str] = field(default_factory=set)  # bound roots that may serve as affixes: Daakaka -kote "in two"
    circumfixes: list[tuple[str, str]] = field(default_factory=list)
    variants: set[tuple[str, str]] = field(default_factory=set)  # pairs of forms of one entry
    bare: list[str] = field(default_factory=list)  # the commonest words that have no meaning given

    @classmethod
    def sort(cls, pack: Pack, dictionary: Sequence[Item]) -> Self:
        entries, fold = cls(), pack.writing.fold
        for row in pack.tables["affixes"]:
            entries._add_affix(fold(row["form"]), row["type"])
        named_as_roots = {fold(item.root).strip(BOUNDARIES) for item in dictionary if item.root != item.text}
        punctuation = "".join(set(_SENTENCE_MARKS).difference(pack.writing.letters, *pack.writing.digraphs))
        bare: Counter[str] = Counter()
        for item in dictionary:
            word = fold(item.text)
            if item.is_sentence:
                bare.update(pack.writing.words(word))
                continue
            # Sena lists the question word *lini?* with its mark, which is no suffix.
            word = word.strip(punctuation) or word
            if item.example:
                bare.update(pack.writing.words(fold(without_style_codes(item.example))))
            if is_headword(item):
                entries._add(item, word, fold(item.variant), fold(item.root), word.strip(BOUNDARIES) in named_as_roots)
            else:
                bare[word] += 1 + item.frequency
        commonest = sorted(filter(is_one_word, bare), key=lambda word: (-bare[word], zlib.crc32(word.encode()), word))
        entries.bare = sorted(commonest[:_MAX_BARE_WORDS])
        entries.doubtful -= entries.affixes.keys()
        return entries

    def _add(self, item: Item, word: str, variant: str, marked_root: str, is_a_root: bool) -> None:
        # Some dictionaries write a tilde where a verb takes its subject prefix: Teanu ~ra.
        stem, root = word.strip(BOUNDARIES), marked_root.strip(BOUNDARIES)
        forms = [word, *(each.strip() for each in _VARIANTS.split(variant) if each)]
        affix = affix_of(word, variant=variant, pos=item.pos, gloss=item.gloss)
        # Seediq -bi- is a bound root and no infix, as the entries that name it show.
        if affix and not (is_a_root and is_bound_root(word, item.pos, item.gloss)):
            for form in affix.forms:
                self._add_affix(form, affix.type)
            if not is_a_root:
                return
        if not is_one_word(stem):
            return
        if root and root != stem:
            if is_one_word(root) and root not in self.roots.setdefault(stem, []):
                self.roots[stem].append(root)
                self.classes.setdefault(root, item.pos)
                if root != marked_root:
                    self.bound.add(root)
            return
        self.variants.update(permutations([form.strip(BOUNDARIES) for form in forms], 2))
        for form in forms:
            if is_one_word(stem := form.strip(BOUNDARIES)):
                self.meanings[stem] = f"{self.meanings.get(stem, '')} {item.gloss}".strip()
                self.classes[stem] = self.classes.get(stem) or item.pos
                if stem != form:
                    self.bound.add(stem)
                if form in (stem + AFFIX_SIGN, AFFIX_SIGN + stem) and not is_a_root:
                    self.doubtful.add(form)

    def _add_affix(self, form: str, affix_type: str) -> None:
        if affix_type == "circumfix":
            parts = circumfix_parts(form)
            self.circumfixes.append((parts[0], parts[-1]))
        for affix, sign in listed_as(form, affix_type):
            if self.affixes.get(affix) != AFFIX_SIGN:
                self.affixes[affix] = sign


def listed_as(form: str, affix_type: str) -> Iterator[tuple[str, str]]:
    """Each affix of an entry or a row of the grammar, with its side and its sign: `ne=` gives (`ne-`, `=`)."""
    if affix_type == "circumfix":
        parts = circumfix_parts(form)
        yield from (*listed_as(parts[0], "prefix"), *listed_as(parts[-1], "suffix"))
    elif letters := affix_letters(form):
        kind = _CLITIC_KINDS.get(affix_type) or Kind(affix_type)
        yield kind.cite(letters), CLITIC_SIGN if affix_type in _CLITIC_KINDS else AFFIX_SIGN


def is_headword(item: Item) -> bool:
    """A linguist has said something of it. A bare word is only something to analyse."""
    return bool(item.root or item.gloss or item.pos) or item.text != item.text.strip(BOUNDARIES)


def is_name(item: Item, word: str) -> bool:
    """A text's word keeps its capital only if it always has one. `word` is the item's text, folded."""
    return item.text.istitle() and item.text[0] != word[0] and not is_headword(item)


def is_one_word(text: str) -> bool:
    return 0 < len(text) <= MAX_WORD_LENGTH and " " not in text and not text.isdecimal()
