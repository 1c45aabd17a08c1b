"""What the ranker is told about a reading."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from annotation.engines.learner.alignment import Example
from annotation.engines.learner.allomorphs import Allomorphs, change
from annotation.engines.learner.counts import Chances
from annotation.engines.learner.morphs import EDGE, ROOT, Morphs
from annotation.engines.learner.search import Reading


class Describer:
    def __init__(self, examples: Sequence[Example], morphs: Morphs, allomorphs: Allomorphs) -> None:
        self._morphs, self._allomorphs = morphs, allomorphs

    def features(self, word: str, odds: Sequence[float], readings: Sequence[Reading]) -> list[dict[str, float]]:
        return [{"learner:search": reading.score} for reading in readings]
