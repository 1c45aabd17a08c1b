"""What the word list, analysed or not, says about a stem."""

from collections import Counter
from collections.abc import Sequence

from annotation.engines.learner.alignment import MAX_LETTERS, Example
from annotation.engines.learner.morphs import ROOT


class Evidence:
    def __init__(self, words: Sequence[str], examples: Sequence[Example], rows: Sequence[tuple[str, ...]]) -> None:
        """`rows` hold the slots of each example."""
        self._listed = frozenset(words)
        beginnings, endings = {""}, {""}
        for example, row in zip(examples, rows, strict=True):
            letters, root = [piece.letters for piece in example.pieces], row.index(ROOT)
            beginnings.add("".join(letters[:root]))
            endings.add("".join(letters[root + 1 :]))
        self._stems: Counter[str] = Counter()
        for word in (word for word in words if len(word) <= MAX_LETTERS):
            gaps = range(len(word) + 1)
            ends = [end for end in gaps if word[end:] in endings]
            self._stems.update(
                {word[start:end] for start in gaps if word[:start] in beginnings for end in ends if end > start}
            )
        self._beginnings, self._endings = beginnings, endings
        self._gold = "\n".join({example.word for example in examples})
        self._occurrences: dict[str, int] = {}

    def is_word(self, letters: str) -> bool:
        return letters in self._listed

    def relatives(self, word: str, start: int, end: int) -> int:
        """How many other words are this stem between affixes that the gold has."""
        own = word in self._listed and word[:start] in self._beginnings and word[end:] in self._endings
        return max(0, self._stems.get(word[start:end], 0) - own)

    def occurrences(self, letters: str) -> int:
        """How often these letters stand in the gold's words, as a morph or not."""
        found = self._occurrences.get(letters)
        if found is None:
            found = self._occurrences[letters] = self._gold.count(letters)
        return found
