import multiprocessing
import time
from itertools import count

import pytest

from annotation.engines.analyzers import example_records, item_of
from annotation.engines.evaluation.trials import untrained
from annotation.engines.lessons.teaching import Teacher
from annotation.engines.packs import built_in_pack
from annotation.engines.storage import dump_model
from annotation.learning import helper_processes
from annotation.learning.answers import Answerer
from tests.annotation.learning import faulty_helpers
from tests.morphapp.processes import wait_until

PACK = built_in_pack("seediq")
ITEMS = [item_of(record) for record in example_records(PACK)]
FAULTS = {
    "dies": ("_answer", faulty_helpers.die),
    "hangs": ("_answer", faulty_helpers.hang),
    "dies as it starts": ("_load", faulty_helpers.die),
    "has no room for the model": ("_load", faulty_helpers.fail),
    "never starts": ("_load", faulty_helpers.hang),
}


@pytest.mark.slow
@pytest.mark.parametrize("fault", ["", *FAULTS])
def test_a_helper_gives_the_same_answers_and_the_work_ends_without_it(monkeypatch, fault):
    analyzer, here, handed_out, started = untrained(PACK, ITEMS), [], {}, set()
    answer = Answerer.answer
    monkeypatch.setattr(helper_processes, "SECONDS_WORTH_HELP", -1)
    monkeypatch.setattr(helper_processes, "spare_cores", lambda: 1)
    monkeypatch.setattr(Answerer, "answer", lambda self, batch: here.extend(batch) or answer(self, batch))
    if fault:
        monkeypatch.setattr(helper_processes, *FAULTS[fault])
    monkeypatch.setattr(helper_processes, "BATCH_TIMEOUT", 0.1 if fault else 300)

    def until_the_helper_has_had_one():
        for number in count():
            assert number < 6000
            started.update(multiprocessing.active_children())
            if len(handed_out) > len(here) or (fault and FAULTS[fault][0] == "_load" and number > 100):
                return
            time.sleep(0.02)
            handed_out[number] = ITEMS[number % len(ITEMS)]
            yield {number: handed_out[number]}

    answerer = Answerer(analyzer, Teacher([], ITEMS))
    batches = helper_processes.answer_all(answerer, until_the_helper_has_had_one(), 9, lambda: dump_model(analyzer))
    answered = sorted(each for batch in batches for each in batch)
    assert (len(here) == len(answered)) == bool(fault)
    assert answered == answer(answerer, handed_out)
    assert len(started) == 1
    wait_until(lambda: not multiprocessing.active_children())
