"""A logistic model of whether a boundary falls between two letters, from the letters around the gap."""

import hashlib
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Self

import numpy as np
from numpy.typing import NDArray

from annotation.engines.base import Json
from annotation.engines.learner.alignment import Example
from annotation.engines.statistics.fitting import Vector, logistic_loss, minimise

# A common feature is held back more than a rare one, which is longer and so says more where it does match.
L2_PENALTY, L2_PENALTY_PER_USE = 0.2, 0.01
ROUNDS = 7
_REACH = 5
_WINDOW = np.arange(-_REACH, _REACH)
_REPEAT = re.compile(r"(?=(.+)\1)")
# The facts of a gap, by column: the letters of its window, whether each is a vowel, and these three.
_FROM_START, _TO_END, _COPY = range(4 * _REACH, 4 * _REACH + 3)
_OUTSIDE, _CONSONANT, _VOWEL = 1, 2, 3


def _letters(start: int, end: int) -> list[int]:
    """The columns of some letters, counted from the gap: in walk|ed, (-2, 1) is lke."""
    return list(range(_REACH + start, _REACH + end))


def _sounds(start: int, end: int) -> list[int]:
    """The same for vowels and consonants: in walk|ed, (-2, 1) is CCV."""
    return list(range(3 * _REACH + start, 3 * _REACH + end))


# A feature is what one of these sets of columns holds. Stored weights depend on their order.
_VIEWS = [
    *(_letters(-before, after) for before in range(4) for after in range(4) if before + after < 6),
    *(_letters(*span) for span in ((-4, 0), (-5, 0), (0, 4), (0, 5))),
    *(_letters(*span) for span in ((-2, -1), (-3, -1), (-4, -1), (-4, -2), (1, 2), (1, 3), (1, 4), (2, 4))),
    *([_REACH + offset for offset in offsets] for offsets in ((-2, 0), (-1, 1), (-3, -1, 0), (-1, 0, 2))),
    *(_sounds(*span) for span in ((-1, 1), (-2, 2), (-3, 3), (-4, 0), (0, 4))),
    *(_letters(-1, 0) + _sounds(0, 2), _sounds(-2, 0) + _letters(0, 1)),
    *(_letters(-2, 0) + _sounds(0, 1), _sounds(-1, 0) + _letters(0, 2)),
    *([_FROM_START], [_TO_END], [_COPY], [_FROM_START, *_letters(-1, 0)], [_TO_END, *_letters(0, 1)]),
]


def _multiplier(view: int, column: int) -> int:
    """Stored weights are found by these numbers, so they must be the same everywhere and for good."""
    return int.from_bytes(hashlib.sha256(f"{view} {column}".encode()).digest()[:8]) | 1


# A gap's columns times this matrix give the hash of each view's feature.
_MIXERS = np.array(
    [
        [_multiplier(number, column) if column in view else 0 for number, view in enumerate(_VIEWS)]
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
        bits = min(22, (2 * len(_VIEWS) * sum(map(len, words)) + 1).bit_length())
        table = np.zeros(1 << bits, dtype=np.float32)
        vowels = _vowels(words)
        slots = _slots(words, vowels, bits)
        if len(slots):
            cut = np.array([is_cut for example in examples for is_cut in _cuts(example)], dtype=np.float64)
            is_used = np.zeros(len(table), dtype=bool)
            is_used[slots] = True
            slots[:] = np.cumsum(is_used, dtype=np.int32)[slots] - 1  # each one's place among those in use
            table[is_used] = _regression(slots, np.bincount(slots.ravel()), cut).round(2)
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


def _cuts(example: Example) -> list[bool]:
    ends = set(accumulate(len(piece.letters) for piece in example.pieces))
    return [gap in ends for gap in range(1, len(example.word))]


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
    """A row for each gap inside a word, holding the hash of each view's feature."""
    padding = "\n" * _REACH
    text = padding.join(["", *words, ""])
    letters = np.frombuffer(
        (text + _vowels_and_consonants(text, vowels)).encode("utf-32-le", "replace"), dtype=np.uint32
    )
    rows: list[int] = []
    start = _REACH
    for word in words:
        size = len(word)
        copies = {found.end(1): len(found[1]) for found in _REPEAT.finditer(word)}
        for gap in range(1, size):
            rows += start + gap, gap, size - gap, 1 + min(3, copies.get(gap, 0))
        start += size + _REACH
    places = np.array(rows, dtype=np.intp).reshape(-1, 4)
    windows = places[:, :1] + np.concatenate([_WINDOW, _WINDOW + len(text)])
    columns = np.concatenate([letters[windows], places[:, 1:]], axis=1).astype(np.uint64)
    hashes = columns @ _MIXERS
    hashes >>= np.uint64(64 - bits)
    return hashes.view(np.int64)


def _vowels_and_consonants(text: str, vowels: str) -> str:
    return text.translate(
        {
            ord(letter): _OUTSIDE if letter == "\n" else _VOWEL if letter in vowels else _CONSONANT
            for letter in set(text)
        }
    )


def _regression(features: NDArray[np.intp], counts: NDArray[np.intp], cut: Vector) -> Vector:
    penalties = L2_PENALTY + L2_PENALTY_PER_USE * counts
    # Common features take smaller steps, which makes a few rounds enough.
    scale = 1 / np.sqrt(penalties + 0.05 * counts)
    flat, width = features.ravel(), features.shape[1]
    ones = np.ones(width)

    def loss(point: Vector) -> tuple[float, Vector]:
        weights = point * scale
        log_loss, errors = logistic_loss(weights.take(features) @ ones, cut)
        gradient = np.bincount(flat, np.repeat(errors, width), len(counts)) + penalties * weights
        return log_loss + float((penalties * weights) @ weights) / 2, gradient * scale

    return np.asarray(minimise(loss, np.zeros(len(counts)), ROUNDS) * scale)
