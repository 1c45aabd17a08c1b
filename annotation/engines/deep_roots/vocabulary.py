"""What the dictionary and the gold say about which forms are roots."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from annotation.engines.base import Features, Item
from annotation.engines.deep_roots.cuts import Affixes, Cut
from annotation.engines.deep_roots.sounds import Sounds, plain
from annotation.engines.grammar import Pack
from annotation.engines.statistics.meanings import MEANING_LENGTH, meaning_parts, telling_parts
from lexicon.analysis import AFFIX_SIGN

# A dictionary that gives this share of its entries a root is taken to give one to every derived word.
_THOROUGH = 0.3


class Headword(NamedTuple):
    word: str
    root: str


def headwords(dictionary: Iterable[Item]) -> list[Headword]:
    """A bare word, with no root, meaning or hyphen of a bound root, is only a question, and says nothing of roots."""
    described = (item for item in dictionary if item.root or item.gloss or item.pos or item.text[:1] == AFFIX_SIGN)
    return sorted({Headword(plain(item.text), plain(item.root)) for item in described})


def bare_words(pack: Pack, dictionary: Sequence[Item], entries: Iterable[Headword]) -> list[str]:
    """The words that no entry describes, with those of the example sentences."""
    examples = pack.writing.words(" ".join(item.example for item in dictionary))
    return sorted(set(map(plain, {*examples, *(item.text for item in dictionary)})) - {each.word for each in entries})


def meanings_of(dictionary: Iterable[Item]) -> dict[str, str]:
    """Homographs' meanings are run together."""
    meanings: dict[str, str] = {}
    for item in dictionary:
        if item.gloss and not item.is_sentence:
            word = plain(item.text)
            meanings[word] = f"{meanings.get(word, '')} {item.gloss}".strip()[:MEANING_LENGTH]
    return meanings


@dataclass(frozen=True)
class Vocabulary:
    sounds: Sounds
    roots_of: Mapping[str, Sequence[str]]  # headword → the roots that the dictionary gives it
    families: Mapping[str, Sequence[str]]  # root → its headwords
    gold_roots: Counter[str]
    by_skeleton: Mapping[str, Sequence[str]]
    by_body: Mapping[str, Sequence[str]]  # a word that hides its root, less its suffix → the root: biq(an) → bege
    meanings: Mapping[str, set[str]]  # headword → the telling parts of its meaning
    thoroughness: float  # from 0 to 1: how far it says something that an entry names no root

    @classmethod
    def of(cls, sounds: Sounds, affixes: Affixes, entries: Sequence[Headword], meanings: Mapping[str, str]) -> Self:
        roots_of: dict[str, list[str]] = {}
        families: dict[str, list[str]] = {}
        for word, root in entries:
            roots_of.setdefault(word, [])
            if root:
                roots_of[word].append(root)
                families.setdefault(root, []).append(word)
        roots = {*families, *(word for word, root in entries if not root and " " not in word)}
        by_body: dict[str, list[str]] = {}
        for word, root in entries:
            if root and not word.endswith(root[1:]):
                for body, _ in affixes.bodies(word)[1:]:
                    if root not in by_body.setdefault(body, []):
                        by_body[body].append(root)
        rooted = sum(map(len, families.values())) / max(1, len(entries))
        by_skeleton, thoroughness = _indexed(sounds, {}, roots), min(1, rooted / _THOROUGH)
        return cls(sounds, roots_of, families, Counter(), by_skeleton, by_body, telling_parts(meanings), thoroughness)

    def with_gold(self, roots: Iterable[str]) -> Self:
        counts = Counter(roots)
        return replace(self, gold_roots=counts, by_skeleton=_indexed(self.sounds, self.by_skeleton, counts))

    def knows(self, form: str) -> bool:
        return form in self.roots_of or form in self.families or form in self.gold_roots

    def names(self, root: str) -> bool:
        """Whether an entry or a gold word has this as its root."""
        return root in self.families or root in self.gold_roots

    def like_in_meaning(self, item: Item, root: str) -> str:
        """The root, or else another word of its family, whose meaning has something in common with the item's."""
        parts, word = self._meaning(item), plain(item.text)
        others = (each for each in (root, *self.families.get(root, ())) if each != word) if parts else ()
        return next((each for each in others if not parts.isdisjoint(self.meanings.get(each, ()))), "")

    def differs_in_meaning(self, item: Item, root: str) -> bool:
        parts, own = self._meaning(item), self.meanings.get(root)
        return bool(parts and own and own.isdisjoint(parts))

    def _meaning(self, item: Item) -> set[str]:
        """A word that comes bare, as from a text, is taken to mean what its entry says."""
        return meaning_parts(item.gloss) if item.gloss else self.meanings.get(plain(item.text), set())

    def roots_like(self, cut: Cut) -> list[str]:
        """Known roots that might be written as this stem. A suffix changes only a root's vowels and its coda."""
        if cut.suffixes:
            consonants = self.sounds.consonants(cut.stem)
            head, vowel, _ = self.sounds.last_syllable(cut.stem)
            # A stem that has lost all its vowels does not show whether its last consonant is a coda.
            keys = map("".join, [self.sounds.consonants(head)] if vowel else [consonants, consonants[:-1]])
            return [root for key in keys if key for root in self.by_skeleton.get(key, ())]
        forms = [cut.stem, *(lost + cut.stem for prefix, lost in self.sounds.fusions if prefix in cut.prefix)]
        return [form for form in forms if self.knows(form)]

    def family_features(self, root: str, word: str, cut: Cut) -> Features:
        """Whether another word of the root is written with this stem before a suffix."""
        if not cut.suffixes:
            return {}
        suffixed = [each for each in self.families.get(root, ()) if each != word and not each.endswith(root[1:])]
        onset = self.sounds.infix_offset(cut.stem)
        shared = cut.stem[onset:] if len(cut.stem) > 3 else cut.stem
        return {
            "stem: in the root's family" if any(shared in each for each in suffixed) else "stem: not in the family": 1.0
        }

    def features(self, root: str, word: str, *, suffixed: bool = False) -> Features:
        features = {}
        if root in self.roots_of.get(word, ()):
            features["root: the dictionary's"] = 1.0
        if size := len(self.families.get(root, ())):
            features |= {"root: has a family": 1.0, "root: log family size": math.log(size)}
        elif root in self.roots_of:
            derived = "root: a derived word" if root != word else "uncut: a derived word"
            features[derived if self.roots_of[root] else "root: a headword"] = 1.0
        if root in self.gold_roots:
            features["root: in the gold"] = 1.0
        vowels = self.sounds.syllables(root)
        if not features:
            features["root: new"] = 1.0
            if suffixed:
                features["root: new and suffixed"] = 1.0
            if word != root and self.roots_of.get(word) == []:
                features["root: new, in a headword"] = 1.0
        if vowels < 2 and not (suffixed and "root: new" in features):
            features[f"root: {vowels} vowels"] = 1.0
        return features


def _indexed(sounds: Sounds, index: Mapping[str, Sequence[str]], roots: Iterable[str]) -> dict[str, Sequence[str]]:
    grown = dict(index)
    for root in sorted(roots):
        key = sounds.skeleton(root)
        if root not in grown.get(key, ()):
            grown[key] = (*grown.get(key, ()), root)
    return grown
