"""All that is counted from the gold alone."""

from collections.abc import Sequence
from itertools import pairwise, starmap

from annotation.engines.base import Candidate, Cell, Features, Table
from annotation.engines.grammar import Pack
from annotation.engines.learner.alignment import Example
from annotation.engines.learner.allomorphs import Allomorphs
from annotation.engines.learner.boundaries import Boundaries
from annotation.engines.learner.declarations import learner_leads
from annotation.engines.learner.features import FeatureExtractor
from annotation.engines.learner.morphs import EDGE, ROOT, Morphs
from annotation.engines.learner.search import Search, SearchBounds
from lexicon.analysis import ZERO, printed_forms
from lexicon.messages import gettext_noop

_LEADING = SearchBounds(parses=10, margin=8.5, doubt=6, other_roots=True)
_ASSISTING = SearchBounds(parses=3, margin=3, doubt=3.5, other_roots=False)
_IMPOSSIBLE = -50
_MAX_CHANGES_SHOWN = 200


class GoldModel:
    def __init__(
        self,
        pack: Pack,
        examples: Sequence[Example],
        stems: frozenset[str],
        words: Sequence[str],
        boundaries: Boundaries | None = None,
    ) -> None:
        """`stems` are the dictionary's, and `words` all its words."""
        leads = learner_leads(pack)
        self.examples = examples
        self.boundaries = boundaries or Boundaries.train(examples)
        self.morphs = Morphs(examples, stems, pack)
        self.allomorphs = Allomorphs(piece for example in examples for piece in example.pieces)
        self.search = Search(self.morphs, self.allomorphs, _LEADING if leads else _ASSISTING)
        self.extractor = (
            FeatureExtractor(examples, self.morphs, self.allomorphs, words, self.boundaries.vowels) if leads else None
        )

    @property
    def rooted(self) -> list[Example]:
        """The examples, each with the root that was found for it."""
        return [each._replace(root=row.index(ROOT)) for each, row in zip(self.examples, self.morphs.rows, strict=True)]

    def odds(self, word: str, gaps: Sequence[int]) -> list[float]:
        """The log odds of a boundary at each position. There can be one only in `gaps`."""
        odds = self.boundaries.odds(word)
        if len(gaps) == len(odds):
            return odds
        return [value if position in gaps else _IMPOSSIBLE for position, value in enumerate(odds)]

    def agreement(self, candidate: Candidate) -> Features:
        """How well any engine's analysis follows the gold's order of affixes. Small, so little gold does little."""
        forms, root = printed_forms(candidate.analysis.lower()), candidate.root.lower()
        centre = forms.index(root) if root in forms else forms.index(max(forms, key=len))
        slots = [*(form + "-" for form in forms[:centre]), ROOT, *("-" + form for form in forms[centre + 1 :])]
        return {"learner:order": sum(starmap(self.morphs.transition, pairwise([EDGE, *slots, EDGE]))) / 10}

    def tables(self) -> list[Table]:
        commonest = sorted(self.allomorphs.changes.items(), key=lambda each: -len(each[1]))
        rows: list[tuple[Cell, ...]] = [
            (
                _at_edge(old, is_at_end),
                _at_edge(new, is_at_end),
                len(pairs),
                ", ".join(f"{form} → {spelling or ZERO}" for form, spelling in pairs[:3]),
            )
            for (is_at_end, old, new), pairs in commonest[:_MAX_CHANGES_SHOWN]
        ]
        columns = (
            gettext_noop("In the morph"),
            gettext_noop("In the word"),
            gettext_noop("Morphs"),
            gettext_noop("Examples"),
        )
        return [Table("learned-changes", gettext_noop("Sound changes seen in the gold"), columns, rows)] if rows else []


def _at_edge(letters: str, is_at_end: bool) -> str:
    return f"…{letters or ZERO}" if is_at_end else f"{letters or ZERO}…"
