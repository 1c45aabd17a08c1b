"""Keep the model that this process trained last, so that an automatic training does only the new work."""

from collections.abc import Sequence
from typing import NamedTuple

from annotation.engines.analyzers import analyzer_class
from annotation.engines.base import Analyzer, Gold, Item, Progress
from annotation.engines.grammar import Pack


class _Trained(NamedTuple):
    dictionary: Sequence[Item]
    analyzer: Analyzer


# By lexicon. It holds one at most, since a model is large.
_last: dict[int, _Trained] = {}


def trained_analyzer(
    lexicon_id: int, pack: Pack, dictionary: Sequence[Item], gold: Sequence[Gold], progress: Progress, *, whole: bool
) -> Analyzer:
    """A training is whole in any case if the dictionary or the grammar has changed."""
    last = _last.pop(lexicon_id, None)
    _last.clear()
    if last and not whole and last.analyzer.pack == pack and last.dictionary == dictionary:
        analyzer = last.analyzer.retrain(dictionary, gold)
    else:
        del last  # so that two models are not in memory at once
        analyzer = analyzer_class(pack).train(pack, dictionary, gold, progress)
    _last[lexicon_id] = _Trained(dictionary, analyzer)
    return analyzer
