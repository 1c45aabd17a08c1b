import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from annotation.engines.statistics.ngrams import NgramModel


@given(st.lists(st.text("ab", max_size=4), max_size=6), st.integers(1, 5), st.sampled_from([0, 10]))
def test_the_chances_of_strings_add_up_to_one_at_most(known, order, smoothing):
    model = NgramModel(known, order, smoothing)
    texts = [format(number, "b")[1:].replace("0", "a").replace("1", "b") for number in range(1, 128)]
    assert 0 < sum(math.exp(model.log_chance(text)) for text in texts) <= 1


def test_a_longer_order_sees_further():
    near, far = (NgramModel(["axb", "cxd"] * 5, order) for order in (2, 3))
    assert near.log_chance("axb") == pytest.approx(near.log_chance("axd"))
    assert far.log_chance("axb") > far.log_chance("axd") + 2


def test_a_very_unlikely_string_still_has_a_score():
    assert math.isfinite(NgramModel(["a"], 3).log_chance("z" * 1000))
