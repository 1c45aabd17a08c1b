"""The written forms that a root takes in its words, regular and not, each with its reasons."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from annotation.engines.base import Features, Step
from annotation.engines.deep_roots.cuts import Cut, GoldWord
from annotation.engines.deep_roots.induction import Induction
from annotation.engines.deep_roots.sounds import Sounds, plain
from annotation.engines.grammar import Pack
from annotation.engines.statistics.limits import MAX_CACHED
from lexicon.messages import gettext_noop

BY_EXPERT = gettext_noop("deep root, set by an expert")
INDUCED = gettext_noop("deep root, induced from its suffixed words")
_MAPPED = gettext_noop("deep root, by the mapping table")
_BY_GRAMMAR = gettext_noop("deep root, by a change of ending in the grammar")
_REDUCED = gettext_noop("vowels before the last two drop")
_GLIDE = gettext_noop("a glide parts the vowels")
_IRREGULAR = gettext_noop("irregular stem, as in a gold word")
_FUSED = gettext_noop("the prefix replaces the root's first consonant")
_VOWEL_LOST = gettext_noop("near miss: the root's last vowel is lost before the suffix")
_VOWELS_KEPT = gettext_noop("near miss: the root keeps all its vowels before the suffix")
_NEAR = gettext_noop("near miss: the rules give {0}, but the word has {1}")
_MERGED = gettext_noop("two like consonants are written as one")


class Link(NamedTuple):
    """How a root comes to be written as a stem."""

    features: Features
    steps: tuple[Step, ...] = ()
    order: int | None = None  # its place among the paper's deep roots, if the paper would try it
    regular: bool = True


UNCHANGED = Link({"stem: unchanged": 1.0}, order=0)
NOT_REDUCED = "stem: not reduced"
EXCEPTION = "stem: exception"
FAR_MISS = "miss: two letters or more"
DOUBTS = ("stem: by the grammar", "glide: unusual")


class _DeepRoot(NamedTuple):
    form: str
    rule: str
    features: Features
    is_in_paper: bool


def _vowel_lost(cut: Cut) -> Link:
    return Link({"stem: last vowel lost": 1.0}, (Step(_VOWEL_LOST, cut.stem),), regular=False)


class Stems:
    def __init__(self, pack: Pack, sounds: Sounds, induction: Induction, gold_words: Iterable[GoldWord]) -> None:
        self.sounds, self.induction = sounds, induction
        self.overrides = {plain(row["root"]): plain(row["deep_root"]) for row in pack.tables["deep_roots"]}
        self._changes: dict[str, list[str]] = defaultdict(list)
        for row in pack.tables["endings"]:
            self._changes[plain(row["root_end"])].append(plain(row["deep_end"]))
        self._deep_roots = lru_cache(MAX_CACHED)(lambda root: tuple(self._guesses(root)))
        # (stem, whether a suffix follows) → root → the gold words that no rule explains
        self.exceptions: dict[tuple[str, bool], dict[str, list[str]]] = {}
        odd = [(each, cut) for each in gold_words if (cut := each.cut(sounds)) and not self._by_rule(each.root, cut)]
        for gold_word, cut in odd:
            roots = self.exceptions.setdefault((cut.stem, bool(cut.suffixes)), {})
            roots.setdefault(gold_word.root, []).append(gold_word.word)

    def deep_root(self, root: str) -> str | None:
        return self.overrides.get(root) or next(iter(self.induction.deep_roots.get(root, ())), None)

    def link(self, root: str, cut: Cut) -> Link | None:
        if found := self._by_rule(root, cut):
            return found
        if root in self.exceptions.get((cut.stem, bool(cut.suffixes)), ()):
            return Link({EXCEPTION: 1.0}, (Step(_IRREGULAR, f"{root} → {cut.stem}"),))
        return None

    def loosely(self, cut: Cut, is_root: Callable[[str], bool]) -> Iterator[tuple[str, Link]]:
        """Roots that a text may write as this stem before a suffix, against the rules: quti-un, kes(a)-un."""
        if is_root(cut.stem):
            yield cut.stem, Link({NOT_REDUCED: 1.0}, (Step(_VOWELS_KEPT, cut.stem),), regular=False)
        for vowel in sorted(self.sounds.vowels):
            if is_root(cut.stem + vowel) and self.sounds.last_syllable(cut.stem).coda:
                yield cut.stem + vowel, _vowel_lost(cut)

    def near_miss(self, root: str, cut: Cut) -> tuple[int, Link]:
        """How many letters the stem is from one that the rules give, and those letters as features."""
        suffix = "".join(cut.suffixes)
        head, vowel, coda = self.sounds.last_syllable(root)
        if suffix and vowel and not coda and self.sounds.reduce_vowels(head, suffix) == cut.stem:
            return 1, _vowel_lost(cut)
        expected = min(self._expected_stems(root, cut), key=lambda form: Levenshtein.distance(form, cut.stem))
        edits = Levenshtein.editops(expected, cut.stem)
        features: dict[str, float] = {"stem: near miss": 1.0}
        if len(edits) > max(2, len(root) // 2):
            features["miss: most letters"] = 1.0
        if len(edits) > 1:
            features[FAR_MISS] = 1.0
        # With p + dil at hand, pdil is no way to write didil: that would leave the p unexplained.
        first, *rest = self.sounds.letters(cut.stem)
        is_roots_own = expected.startswith(first) or expected[1:].startswith(cut.stem[:2])
        if (first in self.sounds.prefixes or [first] == rest[:1]) and not is_roots_own:
            features["miss: swallows a prefix"] = 1.0
        for edit in edits:
            tag = edit.tag
            lost = "" if tag == "insert" else expected[edit.src_pos]
            gained = "" if tag == "delete" else cut.stem[edit.dest_pos]
            names = ["miss: vowel" if self.sounds.vowels.issuperset(lost + gained) else "miss: consonant"]
            if edit.src_pos == 0:
                names.append(f"miss: {tag} at the start")
            elif edit.src_pos + len(lost) >= len(expected):
                names.append(f"miss: {tag} at the end" if suffix else f"miss: {tag} at the end of the word")
            for name in names:
                features[name] = features.get(name, 0) + 1
        return len(edits), Link(features, (Step(_NEAR, f"{expected}\t{cut.stem}"),), regular=False)

    def _expected_stems(self, root: str, cut: Cut) -> list[str]:
        if suffix := "".join(cut.suffixes):
            deep_roots = (*self.induction.deep_roots.get(root, ()), self.overrides.get(root, root))
            return [*(self.sounds.reduce_vowels(deep, suffix) for deep in deep_roots), root]
        replaced = [consonant for prefix, consonant in self.sounds.fusions if cut.prefix.endswith(prefix)]
        return [root, *(root.removeprefix(consonant) for consonant in replaced)]

    def _by_rule(self, root: str, cut: Cut) -> Link | None:
        if cut.suffixes:
            return self._before(root, "".join(cut.suffixes), cut.stem)
        if cut.stem == root:
            return UNCHANGED
        if root.endswith(cut.stem) and not cut.infixes:
            for prefix, consonant in self.sounds.fusions:
                if consonant + cut.stem == root and self.sounds.touches_the_root(prefix, cut.prefix):
                    return Link({"stem: fused": 1.0}, (Step(_FUSED, cut.stem),))
        return None

    def _before(self, root: str, suffix: str, written: str) -> Link | None:
        """How the root comes to be written so before a suffix, by the first deep root that gives it."""
        onset = "" if root in self.overrides else self.sounds.onset(self.sounds.last_syllable(root).head)
        if onset and onset != self.sounds.onset(written):
            return None
        keeps_ending, end = self.sounds.keeps_last_vowel(suffix), written[-2:]
        for order, (deep, rule, features, in_paper) in enumerate(self._deep_roots(root)):
            if keeps_ending and deep[-1:] not in end:
                continue
            stem = self.sounds.reduce_vowels(deep, suffix)
            if stem[:1] == stem[1:2] and stem[1:] == written and stem[0] not in self.sounds.vowels:
                merged = (Step(_REDUCED, stem + suffix), Step(_MERGED, written + suffix))
                return Link({**features, "stem: like consonants merge": 1.0}, merged)
            glide = written[len(stem) :]
            if written.startswith(stem) and (not glide or glide in self.sounds.glides_between(deep, suffix)):
                steps = [Step(rule, f"{root} → {deep}")] if deep != root else []
                if stem != deep:
                    steps.append(Step(_REDUCED, stem + suffix))
                if glide:
                    name = "glide" if deep[-1] + glide in self.sounds.natural_glides else "glide: unusual"
                    features = {**features, name: 1.0}
                    steps.append(Step(_GLIDE, written + suffix))
                return Link(features, tuple(steps), order if in_paper else None)
        return None

    def _guesses(self, root: str) -> Iterator[_DeepRoot]:
        """Deep roots in the paper's order (induced, the root itself, mapped), then those that go past it."""
        induced = list(self.induction.deep_roots.get(root, ()))
        if root in self.overrides:
            induced = [self.overrides[root]]
            yield _DeepRoot(
                induced[0], BY_EXPERT, {"stem: induced": 1.0, "stem: set by an expert": 1.0}, is_in_paper=True
            )
        elif induced:
            yield _DeepRoot(induced[0], INDUCED, {"stem: induced": 1.0}, is_in_paper=True)
        doubt = {"stem: against the induced": 1.0} if induced else {}
        yield _DeepRoot(root, "", {"stem: the root": 1.0, **doubt}, is_in_paper=True)
        head, vowel, coda = last_syllable = self.sounds.last_syllable(root)
        mappings = self.induction.mappings.get(last_syllable.ending, {})
        total = sum(map(len, mappings.values())) + 1
        for ending, roots in mappings.items():
            features = {"stem: mapped": 1.0, "stem: log share of mapping": math.log(len(roots) / total), **doubt}
            yield _DeepRoot(head + ending, _MAPPED, features, is_in_paper=True)
        for deep in induced[1:]:
            yield _DeepRoot(deep, INDUCED, {"stem: second induced": 1.0}, is_in_paper=False)
        vowels = [vowel, *(new for new in self._changes.get(vowel, ()) if new in ("", *self.sounds.vowels))]
        codas = [coda, *self._changes.get(coda, ())]
        for ending in (*self._changes.get(last_syllable.ending, ()), *(each + end for each in vowels for end in codas)):
            if ending != last_syllable.ending and ending not in mappings:
                yield _DeepRoot(head + ending, _BY_GRAMMAR, {"stem: by the grammar": 1.0, **doubt}, is_in_paper=False)
