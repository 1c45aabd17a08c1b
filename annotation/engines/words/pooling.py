"""Pool the candidates of a pack's engines: the first engine's always, and the others' where it may fall short."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from annotation.engines.base import Candidate, Engine, Item
from annotation.engines.grammar import Pack
from annotation.engines.statistics.ranker import Ranker
from lexicon.analysis import comparable, printed_forms, root_key
from lexicon.spelling import fold

GIVEN_ROOT = "given root"
# A candidate that only a later engine lists starts from the score of the first engine's best, and well behind it.
UNLISTED, BEST_LISTED = "unlisted", "unlisted:best listed"
# These weights are estimates, not a fit.
DEFAULT_WEIGHTS = {GIVEN_ROOT: 3.0, UNLISTED: -6.0, BEST_LISTED: 10.0}
# The first engine's mark on an entry that the dictionary gives as a root. Later engines could only guess at cuts.
IS_LISTED_ROOT = "uncut: listed as a root"
# Asking the later engines about an item is worth this share of a miss.
_COST_OF_ASKING = 0.05
# The limit stands this many items above the last miss that it takes in.
_SPARE = 5

# For items without and with a root: where the first engine's best scores more than this, the others list nothing.
Limits = Sequence[float | None]


@dataclass(frozen=True)
class Pool:
    pack: Pack
    engines: Sequence[Engine]
    trusted_above: Limits = (None, None)

    def candidates(self, item: Item, leading: Sequence[Candidate] | None = None) -> list[Candidate]:
        """Each analysis once, with the features of every engine and the derivation of the first that listed it.

        `leading` are the first engine's candidates, where they are at hand.
        """
        if leading is None:
            leading = self.engines[0].candidates(item)
        # A dictionary may cite a word with its question mark, as Sena *lini?*, and that is no morph.
        mark = item.text[len(item.text.rstrip("?!.")) :]
        mark = "" if any(each in self.pack.writing.letters for each in mark) else mark
        first: dict[str, Candidate] = {}
        pooled: dict[str, dict[str, float]] = {}

        def add(listed: Sequence[Candidate]) -> None:
            taken = set()
            for candidate in listed:
                if mark and mark in printed_forms(candidate.analysis)[1:]:
                    continue
                if (key := comparable(candidate.analysis)) not in taken:
                    taken.add(key)
                    first.setdefault(key, candidate)
                    pooled.setdefault(key, {}).update(candidate.features)

        add(leading)
        by_first_engine = len(pooled)
        if not self._is_trusted(item, leading):
            for engine in self.engines[1:]:
                add(engine.candidates(item))
        candidates = [replace(first[key], features=features) for key, features in pooled.items()]
        described = list(pooled.values())
        for engine in self.engines:
            for features, more in zip(described, engine.describe(item, candidates) or (), strict=False):
                features.update(more)
        if root := root_key(item.root):
            for candidate, features in zip(candidates, described, strict=True):
                if fold(candidate.root) == root:
                    features[GIVEN_ROOT] = 1.0
        if len(described) > by_first_engine:
            scores = Ranker({**DEFAULT_WEIGHTS, **self.pack.weights}).scores(described)
            best = max(scores[:by_first_engine], default=0.0)
            for features, score in zip(described[by_first_engine:], scores[by_first_engine:], strict=True):
                features.update({UNLISTED: 1.0, BEST_LISTED: (best - score) / DEFAULT_WEIGHTS[BEST_LISTED]})
        return candidates

    def _is_trusted(self, item: Item, leading: Sequence[Candidate]) -> bool:
        limit = self.trusted_above[bool(item.root) and self.engines[0].uses_root]
        if limit is None:
            return False
        return any(IS_LISTED_ROOT in each.features for each in leading) or best_score(self.pack, leading) > limit


def best_score(pack: Pack, candidates: Sequence[Candidate]) -> float:
    return max(Ranker(pack.weights).scores([each.features for each in candidates]), default=-math.inf)


def trust_limits(outcomes: Sequence[tuple[Item, float, bool]]) -> Limits:
    """From the first engine's best score for held-out items, and whether it listed the answer.

    The limit takes in the lowest scores for as long as the misses among them are worth the time.
    """
    limits: list[float | None] = []
    for has_root in (False, True):
        rising = sorted((score, listed) for item, score, listed in outcomes if bool(item.root) == has_root)
        rising = [outcome for outcome in rising if math.isfinite(outcome[0])]
        gains = list(accumulate((not listed) - _COST_OF_ASKING for _, listed in rising))
        last = gains.index(max(gains)) + _SPARE if gains else 0
        limits.append(rising[last][0] if last < len(rising) else None)
    return limits
