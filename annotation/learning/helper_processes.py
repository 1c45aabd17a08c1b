"""Ask a model about many items, on several cores if that pays. Helper processes import this, and no Django."""

import atexit
import gc
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from contextlib import ExitStack, closing, contextmanager, suppress
from multiprocessing.connection import wait
from typing import Any

from annotation.engines.lessons.teaching import Teacher
from annotation.engines.storage import load_model
from annotation.learning.answers import Answered, Answerer, Batch

# Each helper holds a copy of the model.
MAX_HELPERS = 3
# A helper takes about half this long to start, and to fill its caches.
SECONDS_WORTH_HELP = 3.0
# Once there is nothing else to do, a helper has this many seconds for each batch that it still holds.
BATCH_TIMEOUT = 5.0
_BATCHES_AHEAD = 3

_answerer: Answerer  # in a helper process, once `_load` has run


@contextmanager
def models_frozen() -> Iterator[None]:
    """Or the collector would search them for garbage again and again."""
    gc.freeze()
    try:
        yield
    finally:
        gc.unfreeze()


def spare_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    return min(cores - 1, MAX_HELPERS)


def answer_all(
    here: Answerer, batches: Iterator[Batch], count: int, stored: Callable[[], bytes | None]
) -> Generator[list[Answered], None, None]:
    """Answer `count` batches, roughly in order. `stored` gives the same model as bytes, for the helpers."""
    started = time.thread_time()
    yield here.answer(next(batches, {}))
    is_long = (time.thread_time() - started) * (count - 1) > SECONDS_WORTH_HELP
    if is_long and spare_cores() and (model := stored()):
        yield from _with_helpers(here, batches, model)
    else:
        yield from map(here.answer, batches)


def _with_helpers(here: Answerer, batches: Iterator[Batch], model: bytes) -> Iterator[list[Answered]]:
    """This process answers whatever the helpers have no room for, and all that one of them dies or hangs over."""
    with ExitStack() as stack:
        helpers = []
        with suppress(OSError, NotImplementedError):  # Some systems allow no more processes, or no semaphores.
            for _ in range(spare_cores()):
                helpers.append(stack.enter_context(closing(_Helper(here, model))))
        for batch in batches:
            if not any(helper.takes(batch) for helper in helpers):
                yield here.answer(batch)
            for helper in helpers:
                yield from helper.answered(timeout=0)
        for helper in helpers:
            yield from helper.answered(BATCH_TIMEOUT)
            yield from (here.answer(batch) for batch, _ in helper.pending)


class _Helper:
    """A pool of one process, so that the model can go to it as a task, which this process does not wait for."""

    def __init__(self, here: Answerer, model: bytes) -> None:
        self.pending: deque[tuple[Batch, Future[list[Answered]]]] = deque()
        context = multiprocessing.get_context("spawn")  # Windows has no fork, and a worker has threads.
        far_end, self._lifeline = context.Pipe(duplex=False)
        self._pool = ProcessPoolExecutor(1, context, initializer=_set_up, initargs=(far_end, BATCH_TIMEOUT))
        self._loading = self._pool.submit(_load, model, here.teacher)

    def takes(self, batch: Batch) -> bool:
        """Not until it is ready, so that the head of the queue never waits for it to start."""
        if not self._loading.done() or self._loading.exception() or self._running() >= _BATCHES_AHEAD:
            return False
        try:
            self.pending.append((batch, self._pool.submit(_answer, batch)))
        except BrokenExecutor:
            return False
        return True

    def answered(self, timeout: float) -> Iterator[list[Answered]]:
        """Up to the first batch that is late, or that the process died over."""
        with suppress(TimeoutError, BrokenExecutor):
            while self.pending:
                answers = self.pending[0][1].result(timeout)
                self.pending.popleft()
                yield answers

    def close(self) -> None:
        self._lifeline.close()
        self._pool.shutdown(wait=self._loading.done() and not self._running())

    def _running(self) -> int:
        return sum(not future.done() for _, future in self.pending)


def _set_up(lifeline: Any, timeout: float) -> None:
    """A pool can stop neither a process that hangs nor one whose parent was killed, so the helper sees to both."""

    def end_after_parent() -> None:
        wait([lifeline])
        time.sleep(timeout)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    atexit.register(os._exit, 0)  # Freeing a model object by object takes long.
    threading.Thread(target=end_after_parent, daemon=True).start()


def _load(model: bytes, teacher: Teacher) -> None:
    global _answerer
    _answerer = Answerer(load_model(model), teacher)
    gc.freeze()


def _answer(batch: Batch) -> list[Answered]:
    return _answerer.answer(batch)
