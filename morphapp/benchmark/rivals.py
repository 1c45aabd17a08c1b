"""Training times of the generic learner, and of the two plain methods that it is held against."""

import importlib
import random
import tempfile
from itertools import accumulate, islice
from pathlib import Path

import morfessor
import morfessor.utils

from annotation.engines.analyzers import analyzer_class, gold_of_record, whole_dictionary
from annotation.engines.base import Gold
from annotation.engines.packs import built_in_pack
from lexicon.analysis import printed_forms
from lexicon.formats.reading import open_source
from lexicon.formats.records import Record
from lexicon.models import Entry
from morphapp.benchmark.inside import Seconds, timed

_WINDOW = 4


def morfessor_time(path: str, count: int | None, segment: bool) -> tuple[Seconds, int]:
    """With its default settings. Also returns the number of words."""
    return _morfessor_time([record.text for record in _records(path, count)], segment)


def morfessor_time_on_entries() -> tuple[Seconds, int]:
    """Within a throw-away site, whose entries are the word types of its texts."""
    return _morfessor_time(list(Entry.objects.order_by("pk").values_list("text", flat=True)), segment=True)


def _morfessor_time(words: list[str], segment: bool) -> tuple[Seconds, int]:
    def work() -> None:
        model = morfessor.BaselineModel()
        model.load_data([(1, word) for word in words])
        model.train_batch()
        for word in words if segment else ():
            model.viterbi_segment(word)

    morfessor.utils.show_progress_bar = False
    random.seed(0)  # Morfessor shuffles with the global generator, and this process does nothing else.
    return timed(work), len(words)


def crf_time(path: str, count: int) -> tuple[Seconds, int]:
    """Tag each letter as first, middle, last or only in its morph, from the runs of letters on either side."""
    gold, pycrfsuite = _gold(path, count), importlib.import_module("pycrfsuite")

    def work() -> None:
        trainer = pycrfsuite.Trainer(params={"c2": 0.1, "max_iterations": 100}, verbose=False)
        for each in gold:
            word = each.item.text
            cuts = {0, len(word), *accumulate(map(len, printed_forms(each.analysis)))}
            tags = ["MEBS"[2 * (place in cuts) + (place + 1 in cuts)] for place in range(len(word))]
            trainer.append([_runs(f"<{word}>", place + 1) for place in range(len(word))], tags)
        with tempfile.TemporaryDirectory() as folder:
            trainer.train(str(Path(folder, "model")))

    return timed(work), len(gold)


def learner_time(path: str, count: int) -> Seconds:
    pack, gold = built_in_pack("generic"), _gold(path, count)
    return timed(lambda: analyzer_class(pack).train(pack, whole_dictionary([], gold, []), gold))


def _runs(word: str, place: int) -> list[str]:
    sizes = range(1, _WINDOW + 1)
    return [
        *(f"before {word[place - size : place]}" for size in sizes if size <= place),
        *(f"after {word[place : place + size]}" for size in sizes if place + size <= len(word)),
    ]


def _records(path: str, count: int | None) -> list[Record]:
    return list(islice((each for each in open_source(Path(path)).records() if isinstance(each, Record)), count))


def _gold(path: str, count: int) -> list[Gold]:
    return [gold_of_record(record, built_in_pack("generic")) for record in _records(path, count) if record.is_gold]
