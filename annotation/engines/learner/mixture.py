"""Candidates that the dictionary and the gold suggest together. Each of the two judges the other's as well."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import exp, log

from annotation.engines.base import Candidate, Item
from annotation.engines.learner.alignment import Piece
from annotation.engines.learner.dictionary.changes import is_nearly
from annotation.engines.learner.dictionary.cuts import Cut
from annotation.engines.learner.dictionary.explaining import Explainer
from annotation.engines.learner.dictionary.formation import Formation
from annotation.engines.learner.dictionary.listing import CutSearch
from annotation.engines.learner.dictionary.weighing import CHANCE, CHANCE_SCALE, doubts_of, features_of
from annotation.engines.learner.from_gold import printed
from annotation.engines.learner.gold_model import GoldModel
from annotation.engines.learner.morphs import ROOT
from annotation.engines.learner.search import LatticePath
from lexicon.analysis import unbound


@dataclass(frozen=True)
class Mixture:
    """Each one's features are scaled by its mixture weight, from 0 to 1, so that a few gold words count for little.

    They are not two engines in a `Pool`, since they share more than candidates: the gold is aligned by the
    dictionary's roots, and the dictionary's counts take in the gold's affixes.
    """

    formation: Formation
    gold: GoldModel | None
    dictionary_weight: float
    gold_weight: float

    def candidates(self, item: Item, word: str, root: str, gaps: Sequence[int]) -> list[Candidate]:
        """`word` and `root` are the item's, folded."""
        listed = [(cut.in_word(word), cut.centre) for cut in CutSearch(self.formation, word, gaps, root).cuts()]
        found = {_key(pieces): (pieces, centre) for pieces, centre in reversed(listed)}
        by_gold: list[dict[str, float]] = [{} for _ in found]
        if self.gold and self.gold.extractor:
            odds, search = self.gold.odds(word, gaps), self.gold.search
            parses = {key: search.parse_of(word, odds, *each, root) for key, each in found.items()}
            for parse in search.parses(word, odds, root):
                if _key(parse.pieces) not in found and self._keeps_to_rulings(parse):
                    parses[_key(parse.pieces)] = parse
                    found[_key(parse.pieces)] = parse.pieces, parse.slots.index(ROOT)
            by_gold = self.gold.extractor.features(word, odds, list(parses.values()))
        weighed = [self._weighed(word, root, *each) for each in found.values()]
        best = max(chance for chance, _ in weighed)
        candidates = []
        # The likeliest first, since of two that print alike, the first is kept.
        for (chance, cut), (pieces, centre), others in sorted(
            zip(weighed, found.values(), by_gold, strict=True), key=lambda each: -each[0][0]
        ):
            own = features_of(self.formation, cut, word, root, item)
            own[CHANCE] = CHANCE_SCALE * (chance - best)
            features = {name: self.dictionary_weight * value for name, value in own.items()}
            features |= {name: self.gold_weight * value for name, value in others.items()}
            features |= doubts_of(self.formation, cut, root)
            analysis, own_root = printed(item.text, pieces, self.formation.signs(cut), centre)
            if cut.root != root and (is_nearly(cut.root, root, word) or root in cut.root.split()):
                own_root = unbound(item.root)
            derivation = Explainer(self.formation).derivation(cut, word, root)
            candidates.append(Candidate(analysis, own_root, derivation, features))
        return candidates

    def _keeps_to_rulings(self, parse: LatticePath) -> bool:
        return self.formation.allows(Cut.readings(parse.pieces, parse.slots.index(ROOT))[-1])

    def _weighed(self, word: str, root: str, pieces: Sequence[Piece], centre: int) -> tuple[float, Cut]:
        """The log chance of all readings of these pieces together, and the likeliest reading."""
        readings = [(self.formation.log_chance(cut, word, root), cut) for cut in Cut.readings(pieces, centre)]
        best, cut = max(readings)
        return best + log(sum([exp(chance - best) for chance, _ in readings])), cut


def _key(pieces: Sequence[Piece]) -> tuple[str, ...]:
    return tuple([piece.printed for piece in pieces])
