import random

import pytest

from annotation.engines.base import Gold, Item
from annotation.engines.grammar import Edit
from annotation.engines.infixer import ENGINE
from annotation.engines.infixer.measures import boundaries, figures
from lexicon.analysis import Analysis

ROOTS = ["sulat", "basa", "takbo", "lipad", "hanap", "labas", "kain", "tawag"]
WORDS = [
    Item(word, frequency=100 if word == root else 1)
    for root in ROOTS
    for word in (root, f"{root[0]}um{root[1:]}", f"{root[0]}um{root[1]}{root}", root[:2] + root)
] + [Item("hindi", frequency=100)]


@pytest.fixture
def by_counts(tagalog):
    """In so short a list, only their counts keep the roots whole."""
    return tagalog.edited([Edit("settings", after={"name": "dampening", "value": "log"})])


@pytest.mark.parametrize(
    ("word", "analysis"),
    [("sumulat", "s<um>ulat"), ("lumalabas", "l<um>a~labas"), ("lilipad", "li~lipad"), ("hinanap", "h<in>anap")],
)
def test_the_five_steps_find_infixes_and_copies(by_counts, word, analysis):
    assert ENGINE.study(by_counts, WORDS).paper(Item(word))[0].analysis == analysis


def test_the_root_count_threshold_rejects_hdi(tagalog):
    answer = ENGINE.study(tagalog, WORDS).paper(Item("hindi"))[0]
    assert (answer.analysis, answer.derivation[0].result) == ("hindi", "<in>-hdi")
    lax = tagalog.edited([Edit("settings", after={"name": "root_threshold", "value": "0"})])
    assert ENGINE.study(lax, WORDS).paper(Item("hindi"))[0].analysis == "h<in>di"


def test_morfessor_leaves_the_global_random_state_alone(tagalog):
    before = random.getstate()
    assert ENGINE.study(tagalog, WORDS).paper(Item("sumulat"))
    assert random.getstate() == before


@pytest.mark.parametrize(
    ("word", "analysis", "cuts"),
    [
        ("tinutuluyan", "t<in>u~tuloy-an", {1, 3, 4, 9}),
        ("umalis", "<um>alis", {2}),
        ("bigyan", "bigay-an", {4}),
        ("nag-isa", "nag-isa", {3}),
        ("hindi", "hindi", set()),
    ],
)
def test_boundaries_are_places_in_the_word(word, analysis, cuts):
    assert boundaries(word, Analysis.parse(analysis)) == cuts


def test_precision_recall_f_and_percent_correct():
    test = [Gold(Item("sinulatan"), "s<in>ulat-an"), Gold(Item("susulat"), "su~sulat")]
    proposed = {"sinulatan": "s<in>ulatan", "susulat": "su~sulat"}
    assert figures(proposed.get, test) == (1.0, 0.75, 0.857, 50.0)


def test_words_with_a_copy_behind_a_prefix_are_scored_apart(by_counts):
    test = [Gold(Item("magbabasa"), "mag-ba~basa"), Gold(Item("babasa"), "ba~basa"), Gold(Item("basa"), "basa")]
    kinds = [row[:2] for row in ENGINE.study(by_counts, WORDS).measures([], test)[1].rows]
    assert kinds == [("a copy", 1), ("no infix and no copy", 1), ("a prefix before an infix or a copy", 1)]


def test_sets_of_patterns_are_compared(by_counts):
    test = [Gold(Item("sumulat"), "s<um>ulat"), Gold(Item("lumalabas"), "l<um>a~labas")]
    methods, kinds, sets = ENGINE.study(by_counts, WORDS).measures([], test)
    assert [row[-1] for row in methods.rows] == [100, 100]
    assert kinds.rows == [("an infix", 1, 100, 100), ("an infix and a copy", 1, 100, 100)]
    correct = {row[0]: row[-1] for row in sets.rows}
    assert correct == {"–": 0, "d": 50, "i": 50, "r": 0, "d i": 100, "d r": 50, "i r": 50, "d i r": 100}
