from dataclasses import replace

import pytest

from annotation.engines.base import Item, no_progress
from annotation.engines.packs import built_in_pack
from annotation.learning.retraining import trained_analyzer
from tests.annotation.engines.english import ENGLISH

PACK, DICTIONARY = built_in_pack("generic"), [each.item for each in ENGLISH]
SAME = {"lexicon_id": 1, "pack": PACK, "dictionary": DICTIONARY, "whole": False}


@pytest.mark.parametrize(
    ("change", "is_kept"),
    [
        ({}, True),
        ({"whole": True}, False),
        ({"lexicon_id": 2}, False),
        ({"pack": replace(PACK, digraphs=("lk",))}, False),
        ({"dictionary": [*DICTIONARY, Item("jumped")]}, False),
    ],
)
def test_the_study_is_kept_only_while_nothing_but_the_gold_changes(change, is_kept):
    first = trained_analyzer(gold=ENGLISH[:24], progress=no_progress, **SAME | {"whole": True})
    second = trained_analyzer(gold=ENGLISH[:25], progress=no_progress, **SAME | change)
    assert (second.engines[0].dictionary is first.engines[0].dictionary) == is_kept
    assert second.figures.tested == 25
