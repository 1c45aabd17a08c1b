"""The written forms that a root takes in its words, regular and not, each with its reasons."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from annotation.engines.base import Features, Step
from annotation.engines.deep_roots.cuts import Cut, Reading
from annotation.engines.deep_roots.induction import Induction
from annotation.engines.deep_roots.sounds import Sounds, plain
from annotation.engines.grammar import Pack
from annotation.engines.memo import Memo
from lexicon.messages import gettext_noop

BY_EXPERT = gettext_noop("deep root, set by an expert")
INDUCED = gettext_noop("deep root, induced from its suffixed words")
_MAPPED = gettext_noop("deep root, by the mapping table")
_BY_GRAMMAR = gettext_noop("deep root, by a change of ending in the grammar")
_REDUCED = gettext_noop("vowels before the last two drop")
_GLIDE = gettext_noop("a glide parts the vowels")
_EXCEPTION = gettext_noop("irregular stem, as in a gold word")
_FUSED = gettext_noop("the prefix replaces the root's first consonant")
_VOWEL_LOST = gettext_noop("near miss: the root's last vowel is lost before the suffix")
_VOWELS_KEPT = gettext_noop("near miss: the root keeps all its vowels before the suffix")
_NEAR = gettext_noop("near miss: the rules give another stem")


class Link(NamedTuple):
    """How a root comes to be written as a stem."""

    features: Features
    steps: tuple[Step, ...] = ()
    order: int | None = None  # its place among the paper's deep roots, if the paper would try it
    regular: bool = True


UNCHANGED = Link({"stem: unchanged": 1.0}, order=0)
NOT_REDUCED = "stem: not reduced"
DOUBTS = ("stem: by the grammar", "glide: unusual")
_DeepRoot = tuple[str, str, Features, bool]  # its form, its rule, its features, and whether the paper would try it


def _vowel_lost(cut: Cut) -> Link:
    return Link({"stem: last vowel lost": 1.0}, (Step(_VOWEL_LOST, cut.stem),), regular=False)


class Stems:
    def __init__(self, pack: Pack, sounds: Sounds, induction: Induction, readings: Iterable[Reading]) -> None:
        self.sounds, self.induction = sounds, induction
        self.overrides = {plain(row["root"]): plain(row["deep_root"]) for row in pack.tables["deep_roots"]}
        self._changes: dict[str, list[str]] = defaultdict(list)
        for row in pack.tables["endings"]:
            self._changes[plain(row["root_end"])].append(plain(row["deep_end"]))
        self._deep_roots: Memo[str, tuple[_DeepRoot, ...]] = Memo(lambda root: tuple(self._guesses(root)))
        # (stem, whether a suffix follows) → root → the gold words that no rule explains
        self.exceptions: dict[tuple[str, bool], dict[str, list[str]]] = {}
        odd = [(each, cut) for each in readings if (cut := each.cut(sounds)) and not self._by_rule(each.root, cut)]
        for reading, cut in odd:
            roots = self.exceptions.setdefault((cut.stem, bool(cut.suffixes)), {})
            roots.setdefault(reading.root, []).append(reading.word)

    def deep_root(self, root: str) -> str | None:
        return self.overrides.get(root) or next(iter(self.induction.deep_roots.get(root, ())), None)

    def link(self, root: str, cut: Cut) -> Link | None:
        if found := self._by_rule(root, cut):
            return found
        if root in self.exceptions.get((cut.stem, bool(cut.suffixes)), ()):
            return Link({"stem: exception": 1.0}, (Step(_EXCEPTION, f"{root} → {cut.stem}"),))
        return None

    def loosely(self, cut: Cut) -> Iterator[tuple[str, Link]]:
        """Roots that a text may write as this stem before a suffix, against the rules: quti-un, kes(a)-un."""
        yield cut.stem, Link({NOT_REDUCED: 1.0}, (Step(_VOWELS_KEPT, cut.stem),), regular=False)
        if self.sounds.shape(cut.stem).coda:
            for vowel in sorted(self.sounds.vowels):
                yield cut.stem + vowel, _vowel_lost(cut)

    def near_miss(self, root: str, cut: Cut) -> tuple[int, Link]:
        """How many letters the stem is from one that the rules give, and those letters as features."""
        suffix = "".join(cut.suffixes)
        head, vowel, coda = self.sounds.shape(root)
        if suffix and vowel and not coda and self.sounds.reduce_vowels(head, suffix) == cut.stem:
            return 1, _vowel_lost(cut)
        forms = [root]
        if suffix:
            deep_roots = (*self.induction.deep_roots.get(root, ()), self.overrides.get(root, root))
            forms = [*(self.sounds.reduce_vowels(deep, suffix) for deep in deep_roots), root]
        else:
            fusions = self.sounds.fusions
            forms += [
                root[len(lost) :] for prefix, lost in fusions if cut.prefix.endswith(prefix) and root.startswith(lost)
            ]
        expected = min(forms, key=lambda form: Levenshtein.distance(form, cut.stem))
        edits = Levenshtein.editops(expected, cut.stem)
        features: dict[str, float] = {"stem: near miss": 1.0}
        if len(edits) > max(2, len(root) // 2):
            features["miss: most letters"] = 1.0
        for edit in edits:
            tag, old, new = edit.tag, edit.src_pos, edit.dest_pos
            letters = expected[old : old + (tag != "insert")] + cut.stem[new : new + (tag != "delete")]
            names = ["miss: vowel" if self.sounds.vowels.issuperset(letters) else "miss: consonant"]
            if not old:
                names.append(f"miss: {tag} at the start")
            elif old >= len(expected) - (tag != "insert"):
                names.append(f"miss: {tag} at the end" if suffix else f"miss: {tag} at the end of the word")
            for name in names:
                features[name] = features.get(name, 0) + 1
        return len(edits), Link(features, (Step(_NEAR, f"{expected} ≠ {cut.stem}"),), regular=False)

    def _by_rule(self, root: str, cut: Cut) -> Link | None:
        if cut.suffixes:
            return self._before(root, "".join(cut.suffixes), cut.stem)
        if cut.stem == root:
            return UNCHANGED
        if root.endswith(cut.stem) and not cut.infixes:
            for prefix, consonant in self.sounds.fusions:
                if consonant + cut.stem == root and prefix in cut.prefix[-len(prefix) - 1 :]:
                    return Link({"stem: fused": 1.0}, (Step(_FUSED, cut.stem),))
        return None

    def _before(self, root: str, suffix: str, written: str) -> Link | None:
        """How the root comes to be written so before a suffix, by the first deep root that gives it."""
        keeps_ending, end = self.sounds.keeps_last_vowel(suffix), written[-2:]
        for order, (deep, rule, features, in_paper) in enumerate(self._deep_roots[root]):
            if keeps_ending and deep[-1:] not in end:
                continue
            stem = self.sounds.reduce_vowels(deep, suffix)
            glide = written[len(stem) :]
            if written.startswith(stem) and (not glide or glide in self.sounds.glides_between(deep, suffix)):
                steps = [Step(rule, f"{root} → {deep}")] * (deep != root)
                steps += [Step(_REDUCED, stem + suffix)] * (stem != deep)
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
            yield induced[0], BY_EXPERT, {"stem: induced": 1.0, "stem: set by an expert": 1.0}, True
        elif induced:
            yield induced[0], INDUCED, {"stem: induced": 1.0}, True
        doubt = {"stem: against the induced": 1.0} if induced else {}
        yield root, "", {"stem: the root": 1.0, **doubt}, True
        head, vowel, coda = shape = self.sounds.shape(root)
        mappings = self.induction.mappings.get(shape.ending, {})
        total = sum(map(len, mappings.values())) + 1
        for ending, roots in mappings.items():
            features = {"stem: mapped": 1.0, "stem: log share of mapping": math.log(len(roots) / total), **doubt}
            yield head + ending, _MAPPED, features, True
        for deep in induced[1:]:
            yield deep, INDUCED, {"stem: second induced": 1.0}, False
        vowels = [vowel, *(new for new in self._changes.get(vowel, ()) if new in ("", *self.sounds.vowels))]
        codas = [coda, *self._changes.get(coda, ())]
        for ending in (*self._changes.get(shape.ending, ()), *(each + end for each in vowels for end in codas)):
            yield head + ending, _BY_GRAMMAR, {"stem: by the grammar": 1.0, **doubt}, False
