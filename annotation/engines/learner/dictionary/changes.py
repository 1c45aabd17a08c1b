"""The changes that roots undergo in words, as pairs of word and root show them."""

from collections import Counter
from collections.abc import Collection, Iterator
from functools import lru_cache
from math import prod
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

START, INSIDE, END = "start", "inside", "end"
_MIN_SHARE = 0.01
_MAX_TRIED = 24
_UNEXPLAINED_LOSS, _UNEXPLAINED_CHANGE = 0.03, 0.001


class LetterChange(NamedTuple):
    """Seediq *lutuc* is *lutud* before a suffix: `LetterChange(END, "c", "d")`."""

    place: str
    old: str
    new: str


@lru_cache(maxsize=1 << 14)
def edits(form: str, spelling: str) -> tuple[LetterChange, ...]:
    found = []
    for step in Levenshtein.editops(form, spelling):
        kind, at, to = step.tag, step.src_pos, step.dest_pos
        old, new = "" if kind == "insert" else form[at], "" if kind == "delete" else spelling[to]
        found.append(LetterChange(END if at + len(old) == len(form) else INSIDE if at else START, old, new))
    return tuple(found)


class Changes:
    def __init__(self, spelled: Collection[tuple[str, str]], least: int) -> None:
        """From distinct pairs of a morph and its spelling. An edit is a rule if `least` morphs show it."""
        morphs: dict[LetterChange, set[str]] = {}
        for form, spelling in spelled:
            if form != spelling:
                for edit in edits(form, spelling):
                    morphs.setdefault(edit, set()).add(form)
        openings = Counter(opening for form, _ in spelled for opening in _openings(form)) if morphs else Counter()
        shares = {edit: len(forms) / (openings[edit[:2]] + 2) for edit, forms in morphs.items() if len(forms) >= least}
        self._shares = {edit: share for edit, share in shares.items() if share >= _MIN_SHARE or least == 1}
        self.counts = Counter({edit: len(morphs[edit]) for edit in sorted(self._shares)})

    def chance(self, form: str, spelling: str) -> float:
        """0 if one of its edits is no rule."""
        chance = 1.0
        for edit in edits(form, spelling):
            chance *= self._shares.get(edit, 0)
        return chance

    def spellings(self, forms: Collection[str]) -> Iterator[tuple[str, str]]:
        """Each form, with what one of the commonest rules makes of it."""
        for (place, old, new), _ in self.counts.most_common(_MAX_TRIED):
            for form in forms:
                if place == START and form.startswith(old):
                    yield form, new + form.removeprefix(old)
                elif place == END and form.endswith(old):
                    yield form, form.removesuffix(old) + new
                elif place == INSIDE and old and (at := form.find(old, 1, -1)) > 0:
                    yield form, form[:at] + new + form[at + 1 :]


def _openings(form: str) -> set[tuple[str, str]]:
    """The places and letters at which an edit could apply."""
    anywhere = {(START, ""), (INSIDE, ""), (END, "")}
    return {(START, form[:1]), (END, form[-1:]), *((INSIDE, letter) for letter in form[1:-1]), *anywhere}


def is_nearly(letters: str, root: str, word: str) -> bool:
    """Whether these letters may be the root, in a word that does not have it as it is."""
    most = (len(root) + 1) // 2
    return root not in word and Levenshtein.distance(letters, root, score_cutoff=most) <= most


def chance_unexplained(form: str, spelling: str) -> float:
    """A letter is more often lost than changed or added: pdsanan is p-adis-an-an, and its p is no changed a."""
    return prod([_UNEXPLAINED_CHANGE if edit.new else _UNEXPLAINED_LOSS for edit in edits(form, spelling)])
