"""What the word list, analysed or not, says about a stem."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence

from annotation.engines.learner.alignment import Example
from annotation.engines.learner.morphs import ROOT


class Evidence:
    def __init__(self, words: Sequence[str], examples: Sequence[Example], rows: Sequence[tuple[str, ...]]) -> None:
        """`words` are sorted, and `rows` hold the slots of each example."""
        self._words, self._listed = words, frozenset(words)
        beginnings, endings = {""}, {""}
        for example, row in zip(examples, rows, strict=True):
            letters, root = [piece.letters for piece in example.pieces], row.index(ROOT)
            beginnings.add("".join(letters[:root]))
            endings.add("".join(letters[root + 1 :]))
        self._stems: Counter[str] = Counter()
        for word in words:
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
        found = self._occurrences.get(letters)
        if found is None:
            found = self._occurrences[letters] = self._gold.count(letters)
        return found

    def starting(self, letters: str) -> int:
        return bisect_left(self._words, letters + "\U0010ffff") - bisect_left(self._words, letters)
