import math
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from annotation.engines.learner.alignment import example_of
from annotation.engines.learner.cooccurrence import Cooccurrence
from annotation.engines.learner.evidence import Evidence
from annotation.engines.learner.morphs import ROOT
from annotation.engines.learner.phonotactics import Phonotactics
from annotation.engines.learner.roots import find_roots


def examples(text):
    return [example_of(analysis.replace("-", ""), analysis) for analysis in text.split()]


def roots(gold):
    return find_roots(gold, Counter(piece.form for each in gold for piece in each.pieces))


def test_a_common_root_beside_a_rarer_affix_is_still_the_root():
    gold = examples("we-ri we we we we-k we-k we-k kochi-ri noka-ri kochi-k noka-k")
    assert roots(gold) == [0] * len(gold)


def test_the_golds_own_root_stands():
    assert roots([example_of("kochiri", "kochi-ri", "ri"), *examples("noka-ri bwika-ri")]) == [1, 0, 0]


def test_affixes_that_go_together_are_noticed_across_the_root():
    company = Cooccurrence([("tr-", ROOT, "-pe", "-u"), ("tq-", ROOT, "-pe", "-le")] * 10)
    usual, crossed = (company.features(("tr-", ROOT, last)) for last in ("-u", "-le"))
    for name in ("learner:cooccurrence", "learner:first and last"):
        assert usual[name] > 0 > crossed[name]


def test_a_new_root_is_likelier_with_the_usual_number_of_syllables():
    known = ["kochi", "noka", "tewa", "sika", "muku", "wante", "yepsa", "huya"]
    texture = Phonotactics([], known, "aeiou")
    assert texture.of_root("lote") > max(texture.of_root("lo"), texture.of_root("lotekane"))


def test_a_word_tends_to_open_as_the_gold_words_with_its_letters_do():
    gold = examples("ti-kal ti-mis ti-pan tika-s")
    evidence = Evidence([], gold, [("ti-", ROOT)] * 3 + [(ROOT, "-s")])
    assert evidence.opens_alike("ti", gold[0].pieces[:1]) == pytest.approx(math.log(3.5 / 4.5))
    assert evidence.opens_alike("tika", gold[3].pieces[:1]) == pytest.approx(math.log(1.5 / 2.5))


letters = st.text("ab\U0010ffff", min_size=2, max_size=4)


@given(st.lists(letters, max_size=12), letters, st.integers(1, 3))
def test_varieties_count_the_letters_beside_a_gap(words, word, gap):
    gap = min(gap, len(word) - 1)
    start, end = word[:gap], word[gap:]
    after = {each[gap : gap + 1] for each in [word, *words] if each.startswith(start)}
    before = {each.removesuffix(end)[-1:] for each in [word, *words] if each.endswith(end)}
    assert Evidence(words, [], []).varieties(word, gap) == (math.log(len(after)), math.log(len(before)))
