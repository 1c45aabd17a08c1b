"""A logistic model of whether a boundary falls between two letters, from the letters around the gap."""

import hashlib
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import Self

import numpy as np
from numpy.typing import NDArray

from annotation.engines.base import Json
from annotation.engines.learner.alignment import Example
from annotation.engines.memo import Memo
from annotation.engines.ranker import Vector, minimise

# A common feature is held back more than a rare one, which is longer and so says more where it does match.
REGULARISATION, REGULARISATION_PER_USE = 0.2, 0.01
ROUNDS = 7
_REACH = 5
_WINDOW = np.arange(-_REACH, _REACH)
_REPEAT = re.compile(r"(?=(.+)\1)")
# A gap's columns are the letters of its window, then whether each is a vowel, then three facts of its place.
_KINDS = 3 * _REACH
_FROM_START, _TO_END, _COPY = range(4 * _REACH, 4 * _REACH + 3)
# Letters before and after the gap; a negative number skips the letters next to it.
_SPANS = [
    *((before, after) for before in range(4) for after in range(4) if before + after < 6),
    *((4, 0), (5, 0), (0, 4), (0, 5)),
    *((2, -1), (3, -1), (4, -1), (4, -2), (-1, 2), (-1, 3), (-1, 4), (-2, 4)),
]
_TEMPLATES = [
    *(range(_REACH - before, _REACH + after) for before, after in _SPANS),
    *([_REACH + offset for offset in offsets] for offsets in ((-2, 0), (-1, 1), (-3, -1, 0), (-1, 0, 2))),
    *(range(_KINDS - before, _KINDS + after) for before, after in ((1, 1), (2, 2), (3, 3), (4, 0), (0, 4))),
    *([_REACH - 1, _KINDS, _KINDS + 1], [_KINDS - 2, _KINDS - 1, _REACH]),
    *([_REACH - 2, _REACH - 1, _KINDS], [_KINDS - 1, _REACH, _REACH + 1]),
    *([_FROM_START], [_TO_END], [_COPY], [_FROM_START, _REACH - 1], [_TO_END, _REACH]),
]


def _multiplier(template: int, column: int) -> int:
    """Stored weights are found by these numbers, so they must be the same everywhere and for good."""
    return int.from_bytes(hashlib.sha256(f"{template} {column}".encode()).digest()[:8]) | 1


_MIXERS = np.array(
    [
        [_multiplier(number, column) * (column in template) for number, template in enumerate(_TEMPLATES)]
        for column in range(_COPY + 1)
    ],
    dtype=np.uint64,
)


@dataclass(frozen=True)
class Boundaries:
    weights: NDArray[np.float32]  # indexed by a feature's hash; its length is a power of two
    vowels: str

    @classmethod
    def train(cls, examples: Sequence[Example]) -> Self:
        words = [example.word for example in examples]
        bits = min(22, (2 * len(_TEMPLATES) * sum(map(len, words)) + 1).bit_length())
        table = np.zeros(1 << bits, dtype=np.float32)
        vowels = _vowels(words)
        slots = _slots(words, vowels, bits)
        cut = np.zeros(len(slots))
        starts = accumulate((len(word) - 1 for word in words), initial=-1)
        for start, example in zip(starts, examples, strict=False):
            for end in accumulate(len(piece.spelling) + len(piece.infix) for piece in example.pieces[:-1]):
                if 0 < end < len(example.word):
                    cut[start + end] = 1
        if len(slots):
            counts = np.bincount(slots.ravel(), minlength=len(table))
            used = np.flatnonzero(counts)
            sizes = counts[used]
            counts[used] = np.arange(len(used))
            table[used] = _regression(counts[slots], sizes, cut).round(2)
        return cls(table, vowels)

    def odds(self, word: str) -> list[float]:
        """The log odds of a boundary before each letter and after the last; 0 at the word's edges."""
        slots = _slots([word], self.vowels, len(self.weights).bit_length() - 1)
        return [0.0, *self.weights[slots].sum(axis=1).tolist(), 0.0]

    def state(self) -> Json:
        used = np.flatnonzero(self.weights)
        hundredths = (100 * self.weights[used]).round().astype(int)
        return {
            "size": len(self.weights),
            "vowels": self.vowels,
            "steps": np.diff(used, prepend=0).tolist(),
            "weights": hundredths.tolist(),
        }

    @classmethod
    def restore(cls, state: Json) -> Self:
        table = np.zeros(state["size"], dtype=np.float32)
        table[np.cumsum(state["steps"], dtype=np.intp)] = np.array(state["weights"]) / 100
        return cls(table, state["vowels"])


def _vowels(words: Sequence[str]) -> str:
    """Sukhotin's method: vowels are the letters that stand beside consonants more than beside one another."""
    neighbours: dict[str, Counter[str]] = {}
    for (first, second), count in Counter(pairwise("\n".join(words))).items():
        if first != second and "\n" not in (first, second):
            neighbours.setdefault(first, Counter())[second] += count
            neighbours.setdefault(second, Counter())[first] += count
    excess = Counter({letter: beside.total() for letter, beside in neighbours.items()})
    vowels = ""
    while excess := +excess:
        vowel = max(excess, key=excess.__getitem__)
        vowels += vowel
        del excess[vowel]
        excess.subtract({letter: 2 * count for letter, count in neighbours[vowel].items()})
    return vowels


def _slots(words: Sequence[str], vowels: str, bits: int) -> NDArray[np.intp]:
    """A row for each gap inside a word, holding the hash of each template's feature."""
    padding = "\n" * _REACH
    text = padding.join(["", *words, ""])
    letters = np.frombuffer((text + text.translate(_kinds(vowels))).encode("utf-32-le", "replace"), dtype=np.uint32)
    rows: list[int] = []
    start = _REACH
    for word in words:
        size = len(word)
        copies = {found.end(1): len(found[1]) for found in _REPEAT.finditer(word)}
        for gap in range(1, size):
            rows += start + gap, gap, size - gap, 1 + min(3, copies[gap]) if gap in copies else 1
        start += size + _REACH
    places = np.array(rows, dtype=np.intp).reshape(-1, 4)
    windows = places[:, :1] + np.concatenate([_WINDOW, _WINDOW + len(text)])
    columns = np.concatenate([letters[windows], places[:, 1:]], axis=1).astype(np.uint64)
    return ((columns @ _MIXERS) >> np.uint64(64 - bits)).astype(np.intp)


@lru_cache(maxsize=16)
def _kinds(vowels: str) -> Memo[int, int]:
    """A table for `str.translate`: 1 outside the word, 2 for a consonant and 3 for a vowel."""
    return Memo(lambda code: 1 if chr(code) == "\n" else 2 + (chr(code) in vowels))


def _regression(features: NDArray[np.intp], counts: NDArray[np.intp], cut: Vector) -> Vector:
    penalties = REGULARISATION + REGULARISATION_PER_USE * counts
    # Common features take smaller steps, which makes a few rounds enough.
    scale = 1 / np.sqrt(penalties + 0.05 * counts)
    flat, width = features.ravel(), features.shape[1]
    ones = np.ones(width)

    def loss(point: Vector) -> tuple[float, Vector]:
        weights = point * scale
        odds = weights.take(features) @ ones
        surprise = np.logaddexp(0, odds)
        errors = np.repeat(np.exp(odds - surprise) - cut, width)
        value = surprise.sum() - cut @ odds + (penalties * weights) @ weights / 2
        return float(value), (np.bincount(flat, errors, len(counts)) + penalties * weights) * scale

    return np.asarray(minimise(loss, np.zeros(len(counts)), ROUNDS) * scale)
