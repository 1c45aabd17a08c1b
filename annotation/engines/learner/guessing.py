"""Morfessor's guess at the morphs of a word list, for a lexicon with no gold yet."""

import random
import threading
import zlib
from collections.abc import Sequence

import morfessor
import morfessor.utils

from annotation.engines.learner.alignment import MAX_LETTERS, Example, Piece
from annotation.engines.learner.allomorphs import plain_form

MAX_WORDS = 2000
_RUN = 20
_MAX_EPOCHS = 3
_random_state = threading.Lock()


def guessed_examples(words: Sequence[str]) -> list[Example]:
    sample = _sample(words)
    if not sample:
        return []
    model = morfessor.BaselineModel()
    morfessor.utils.show_progress_bar = False
    # Morfessor shuffles with the global generator, so it is seeded here and then put back as it was.
    with _random_state:
        saved = random.getstate()
        try:
            random.seed(0)
            model.load_data([(1, word) for word in sample])
            model.train_batch(max_epochs=_MAX_EPOCHS)
        finally:
            random.setstate(saved)
    cuts = {word: model.segment(word) for word in sample}
    return [
        Example(word, tuple(Piece(part, plain_form(part)) for part in parts), "-" * (len(parts) - 1), None)
        for word, parts in cuts.items()
    ]


def _sample(words: Sequence[str]) -> list[str]:
    """Runs of neighbours in the alphabet, so that words of one stem stay together."""
    usable = sorted(word for word in words if len(word) <= MAX_LETTERS and " " not in word)
    runs = [usable[start : start + _RUN] for start in range(0, len(usable), _RUN)]
    runs.sort(key=lambda run: zlib.crc32(run[0].encode()))
    return [word for run in runs[: MAX_WORDS // _RUN] for word in run]
