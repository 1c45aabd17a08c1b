import pytest
from hypothesis import given
from hypothesis import strategies as st

from annotation.engines.glossing.senses import short_gloss, short_glosses
from lexicon.analysis import Analysis


@pytest.mark.parametrize(
    ("meaning", "gloss"),
    [
        ("(叫人)過來", "過來"),
        ("想(要)來；去", "想來"),
        ("(of berries) to pluck; pick", "pluck"),
        ("put (s.th. (small)) away", "put.away"),
        ("[discourse marker]", "discourse.marker"),
        ("1. brother-in-law 2. friend", "brother.in.law"),
        ("3.be.NPST", "3.be.NPST"),
        ("k.o. moth, seen at dusk", "k.o.moth"),
        ("geese: irregular plural of |fv{tolima}", "geese"),
        ("the long curved paddle belonging to the steersman of a canoe", "long.curved.paddle"),
        ("woollen strap for the carrying of milk pails", "woollen.strap"),
        ("lift the chin so as to look over a fence", "lift.the.chin"),
        ("to", "to"),
        ("(", ""),
    ],
)
def test_a_meaning_is_shortened_to_its_first_sense(meaning, gloss):
    assert short_gloss(meaning) == gloss


@given(st.text("ab 的()[]（）;,.-=~<>\\|{}1", max_size=60))
def test_any_meaning_gives_glosses_of_one_morph(meaning):
    for gloss in short_glosses(meaning):
        assert [each.form for each in Analysis.parse(gloss).morphs()] == [gloss]
        assert not set(gloss) & set("()[]（）")
