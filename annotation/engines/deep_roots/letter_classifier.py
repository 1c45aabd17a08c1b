"""The paper's rival to the prefix model: a classifier that tags each letter of a prefix string B, E or S."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from annotation.engines.deep_roots.cuts import Chain

_TAGS = "SBE"
Clue = tuple[str, str]


def tags_of(pieces: Iterable[str]) -> str:
    """ps-q is BES. The paper has no prefix of three letters, so B also stands for a middle letter."""
    return "".join("S" if len(piece) == 1 else "B" * (len(piece) - 1) + "E" for piece in pieces)


class LetterClassifier:
    """Naive Bayes over a letter, two neighbours on each side, and the places it takes in known prefixes."""

    def __init__(self, prefixes: Iterable[str], divided: Sequence[Chain]) -> None:
        self._places = {pair for prefix in prefixes for pair in zip(prefix, tags_of([prefix]), strict=True)}
        self._counts = Counter(pair for pieces in divided for pair in self._observations(pieces))
        self._values = Counter(name for name, _ in {clue for _, clue in self._counts})

    def tag(self, string: str, left_out: Chain = ()) -> str:
        """`left_out` is a training string to forget, for leave-one-out."""
        forgotten = Counter(self._observations(left_out))

        def count(tag: str, clue: Clue) -> int:
            return self._counts[tag, clue] - forgotten[tag, clue]

        def score(tag: str, clues: Sequence[Clue]) -> float:
            total = count(tag, clues[0])
            chances = ((count(tag, clue) + 1) / (total + self._values[clue[0]] + 1) for clue in clues[1:])
            return math.log(total + 1) + sum(map(math.log, chances))

        scores = [{tag: score(tag, clues) for tag in _TAGS} for clues in self._clues(string)]
        return "".join(max(each, key=each.__getitem__) for each in scores)

    def _observations(self, pieces: Chain) -> Iterator[tuple[str, Clue]]:
        for tag, clues in zip(tags_of(pieces), self._clues("".join(pieces)), strict=True):
            yield from ((tag, clue) for clue in clues)

    def _clues(self, string: str) -> Iterator[list[Clue]]:
        """For each letter. The first clue is the same for all, so its count is the tag's."""
        padded = f"$${string}$$"
        for index, letter in enumerate(string):
            context = [(f"c{offset}", padded[index + 2 + offset]) for offset in range(-2, 3)]
            yield [("any", ""), *context, *((tag, str((letter, tag) in self._places)) for tag in _TAGS)]
