"""Ask a model about many items, on several cores if that pays. Helper processes import this, and no Django."""

import gc
import json
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator, Mapping
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from contextlib import ExitStack, suppress
from typing import NamedTuple

from annotation.engines.analyzers import marks_sentences
from annotation.engines.base import Analyzer, Answer, Item, Json
from annotation.engines.storage import load_model
from annotation.engines.teaching import Teacher
from annotation.indexing import family_and_morphs

ALTERNATIVES = 5
# Each helper holds a copy of the model.
MOST_HELPERS = 3
# A helper takes about half this long to start.
SECONDS_WORTH_HELP = 1.5
_BATCHES_AHEAD = 3

Batch = Mapping[int, Item]


class Answered(NamedTuple):
    """All that is stored of one entry's proposals, made ready before the lexicon is locked."""

    entry_id: int
    answers: str  # JSON
    is_proposed: bool
    family: str
    morphs: str
    confidence: float
    priority: float


class Answerer:
    def __init__(self, analyzer: Analyzer, teacher: Teacher) -> None:
        self._analyzer, self._teacher = analyzer, teacher
        self._has_morphs = not marks_sentences(analyzer.pack)

    def answer(self, batch: Batch) -> list[Answered]:
        return [self._answered(entry_id, item) for entry_id, item in batch.items()]

    def _answered(self, entry_id: int, item: Item) -> Answered:
        answers = self._analyzer.propose(item, ALTERNATIVES)
        stored = [_stored(answer) for answer in answers]
        first = stored[0] if stored and stored[0]["analysis"] else {}
        family, morphs = family_and_morphs(item.text, item.root, [], first) if self._has_morphs else ("", "")
        if first and family and (note := self._analyzer.root_note(family)):
            first["root_note"] = note  # so that the queue can head a family without restoring the model
        text = json.dumps(stored, separators=(",", ":"))
        priority = float(self._teacher.priority(item, answers))
        return Answered(entry_id, text, bool(first), family, morphs, first.get("confidence", 0.0), priority)


def _stored(answer: Answer) -> Json:
    fields = {name: getattr(answer, name) for name in Answer.__slots__}
    return fields | {"confidence": round(float(answer.confidence), 3)}


def spare_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    return min(cores - 1, MOST_HELPERS)


def answer_all(
    analyzer: Analyzer, teacher: Teacher, batches: Iterator[Batch], count: int, stored: Callable[[], bytes | None]
) -> Generator[list[Answered], None, None]:
    """Answer `count` batches, roughly in order. `stored` gives the same model as bytes, for the helpers."""
    here = Answerer(analyzer, teacher)
    started = time.thread_time()
    yield here.answer(next(batches, {}))
    is_long = (time.thread_time() - started) * (count - 1) > SECONDS_WORTH_HELP
    if is_long and spare_cores() and (model := stored()):
        yield from _with_helpers(here, batches, model, teacher)
    else:
        yield from map(here.answer, batches)


def _with_helpers(here: Answerer, batches: Iterator[Batch], model: bytes, teacher: Teacher) -> Iterator[list[Answered]]:
    """This process answers whatever the helpers have no room for, and all that is left if one of them dies."""
    with ExitStack() as stack:
        gc.freeze()  # or the collector would search the whole model for garbage again and again
        stack.callback(gc.unfreeze)
        helpers = []
        with suppress(OSError, NotImplementedError):  # Some systems allow no more processes.
            for _ in range(spare_cores()):
                helpers.append(_Helper(model, teacher))
                stack.callback(helpers[-1].pool.shutdown, cancel_futures=True)
        for batch in batches:
            if not any(helper.takes(batch) for helper in helpers):
                yield here.answer(batch)
            for helper in helpers:
                yield from helper.collect(here, wait=False)
        for helper in helpers:
            yield from helper.collect(here, wait=True)


class _Helper:
    def __init__(self, model: bytes, teacher: Teacher) -> None:
        self.pool = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))
        self._ready = self.pool.submit(_start_helper, model, teacher)
        self._sent: deque[tuple[Batch, Future[list[Answered]]]] = deque()

    def takes(self, batch: Batch) -> bool:
        """Not until it is ready, so that the head of the queue never waits for it to start."""
        if self._ready.done() and sum(not future.done() for _, future in self._sent) < _BATCHES_AHEAD:
            with suppress(BrokenExecutor):
                self._sent.append((batch, self.pool.submit(_answer_in_helper, batch)))
                return True
        return False

    def collect(self, here: Answerer, wait: bool) -> Iterator[list[Answered]]:
        while self._sent and (wait or self._sent[0][1].done()):
            batch, future = self._sent.popleft()
            yield here.answer(batch) if future.exception() else future.result()


_in_helper: list[Answerer] = []


def _start_helper(model: bytes, teacher: Teacher) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    _in_helper.append(Answerer(load_model(model), teacher))
    gc.freeze()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)


def _answer_in_helper(batch: Batch) -> list[Answered]:
    return _in_helper[0].answer(batch)
