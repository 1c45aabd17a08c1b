import pytest

from annotation.engines.statistics.counts import WittenBell

EVENTS = [("ma", "n"), ("ma", "n"), ("ma", "g"), ("", "n"), ("", "t")]


def test_the_broader_estimate_counts_once_for_each_kind():
    assert WittenBell(EVENTS).chance("ma", "n", 0.1) == pytest.approx((2 + 2 * 0.1) / 5)


def test_an_unseen_context_leaves_the_broader_estimate():
    assert WittenBell(EVENTS, least=5).chance("pa", "n", 0.1) == 0.1


@pytest.mark.parametrize(("smoothing", "least"), [(1, 0), (2, 5)])
def test_narrowed_chances_add_up_to_one(smoothing, least):
    chances = WittenBell(EVENTS, smoothing, least)
    assert sum(chances.narrowed(["", "ma"], letter, 1 / 4) for letter in "ngtk") == pytest.approx(1)
