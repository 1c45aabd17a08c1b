"""What the word list, analysed or not, says about a stem or a boundary."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from math import log

from annotation.engines.learner.alignment import Example, Piece
from annotation.engines.learner.morphs import ROOT
from annotation.engines.statistics.limits import MAX_WORD_LENGTH

_LAST_LETTER = "\U0010ffff"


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
        for word in (word for word in words if len(word) <= MAX_WORD_LENGTH):
            gaps = range(len(word) + 1)
            ends = [end for end in gaps if word[end:] in endings]
            self._stems.update(
                {word[start:end] for start in gaps if word[:start] in beginnings for end in ends if end > start}
            )
        self._beginnings, self._endings = beginnings, endings
        self._forwards, self._backwards = _Branches(words), _Branches([word[::-1] for word in words])
        self._gold_words = sorted(example.word for example in examples)
        self._openings = Counter([each.pieces[: end + 1] for each in examples for end in range(len(each.pieces))])

    def relatives(self, word: str, start: int, end: int) -> int:
        """How many other words are this stem between affixes that the gold has."""
        own = word in self._listed and word[:start] in self._beginnings and word[end:] in self._endings
        return max(0, self._stems.get(word[start:end], 0) - own)

    def varieties(self, word: str, gap: int) -> tuple[float, float]:
        """Harris's successor variety: how many letters follow the word's start in the list, and precede its end."""
        after = self._forwards.count(word[:gap], word[gap])
        return log(after), log(self._backwards.count(word[: gap - 1 : -1], word[gap - 1]))

    def opens_alike(self, letters: str, pieces: tuple[Piece, ...]) -> float:
        """Of the gold words that start with these letters, the share that start with these pieces. As a log."""
        alike = bisect_left(self._gold_words, letters + _LAST_LETTER) - bisect_left(self._gold_words, letters)
        return log((self._openings.get(pieces, 0) + 0.5) / (alike + 0.5))


class _Branches:
    """A sorted list, read as a tree of letters."""

    def __init__(self, words: Sequence[str]) -> None:
        self._words = sorted(words)
        self._found: dict[str, set[str]] = {}

    def count(self, start: str, own: str) -> int:
        """How many letters follow `start`, counting a word's end as one, and `own` whether it is listed or not."""
        letters = self._found.get(start)
        if letters is None:
            letters, words = set(), self._words
            index = bisect_left(words, start)
            while index < len(words) and words[index].startswith(start):
                letter = words[index][len(start) : len(start) + 1]
                letters.add(letter)
                index = bisect_left(words, start + letter + _LAST_LETTER, index + 1) if letter else index + 1
            if len(letters) > 1:
                self._found[start] = letters
        return len(letters) + (own not in letters)
