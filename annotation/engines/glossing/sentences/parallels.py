"""The decided sentences that are most like this one. They are often of the same story, and glossed by the same hand."""

import heapq
import math
from collections import defaultdict

from annotation.engines.glossing.glossed import Glossed, Line
from annotation.engines.glossing.sentences.memory import TextMemory, terms_of

MAX_PARALLELS = 20
_COMMON = 150  # sentences; a term that stands in more tells little, and takes long to look up
_DOUBT = 0.05


class Parallels:
    def __init__(self, memory: TextMemory, line: Line) -> None:
        self._memory = memory
        self._closest: dict[tuple[str, str], float] = {}  # by word and gloss line
        self._votes = defaultdict[str, dict[str, float]](dict)  # form → gloss → weight
        for sentence, likeness in _most_alike(memory, line):
            for word, decided in memory.contents.seen(sentence):
                self._closest.setdefault((word, decided.morph_gloss), likeness)
                for form, gloss in zip(decided.forms, decided.glosses, strict=True):
                    self._votes[form][gloss] = self._votes[form].get(gloss, 0) + likeness**2

    def features(self, word: str, option: Glossed) -> dict[str, float]:
        odds = 0.0
        for form, gloss in zip(option.forms, option.glosses, strict=True):
            if votes := self._votes.get(form):
                usual = self._memory.uses.chance(form, gloss, 0.01)
                odds += math.log((votes.get(gloss, 0) / usual + _DOUBT) / (sum(votes.values()) + _DOUBT))
        return {"parallel word": 4 * self._closest.get((word, option.morph_gloss), 0), "parallel morphs": odds}


def _most_alike(memory: TextMemory, line: Line) -> list[tuple[str, float]]:
    """Each with the share that it has of this sentence's terms, in which a rare term counts for more."""
    shared, whole = defaultdict[str, float](float), 0.0
    for term in terms_of(line):
        holders = memory.holders.seen(term)
        weight = math.log((len(memory.contents) + 2) / (len(holders) + 1))
        whole += weight
        for sentence in holders if len(holders) <= _COMMON else ():
            shared[sentence] += weight
    found = heapq.nlargest(2 * MAX_PARALLELS, ((weight, sentence) for sentence, weight in shared.items()))
    sized = [
        (sentence, weight / whole * min(1, len(line.words) / memory.contents.total(sentence)) ** 0.5)
        for weight, sentence in found
    ]
    return sorted(sized, key=lambda each: -each[1])[:MAX_PARALLELS]
