import pytest

from lexicon.analysis.belonging import is_plainly_other, likeness
from lexicon.analysis.placeholders import is_placeholder, is_placeholder_root


@pytest.mark.parametrize(
    "value", ["?", "???", "-", "—", "--", "TODO", "to do", "[tbd]", "n/a", "NA", "#N/A", "xxx", "…"]
)
def test_a_note_is_a_placeholder(value):
    assert is_placeholder(value, "desan")


@pytest.mark.parametrize(("value", "word"), [("NA", "na"), ("todo", "todos"), ("?", "?"), ("n-a", "na"), ("x", "x")])
def test_a_word_may_look_like_a_placeholder(value, word):
    assert not is_placeholder(value, word)


def test_a_root_need_only_be_a_part_of_its_word():
    assert [root for root in ("NA", "na", "?", "n/a", "TODO") if not is_placeholder_root(root, "mnaun")] == ["NA", "na"]
    assert is_placeholder_root("NA", "beyax")


@pytest.mark.parametrize(
    ("word", "analysis"),
    [("lebi", "eluk-i"), ("pnsltudan", "p<n>s-lutuc-an"), ("bála", "bala"), ("кита", "ki-ta"), ("갔다", "가-았-다")],
)
def test_sound_rules_and_other_scripts_are_no_reason_for_doubt(word, analysis):
    assert not is_plainly_other(word, analysis)


def test_an_analysis_is_anothers_if_it_is_unlike_its_word_or_spells_a_neighbour():
    assert is_plainly_other("mi", "sewa")
    assert not is_plainly_other("tolimak", "peki-mak")
    assert is_plainly_other("tolimak", "peki-mak", ["pekimak"])


def test_a_zero_morph_has_no_letters():
    assert likeness("dog", "∅-dog-Ø") == 1 > likeness("dog", "dog-ø")
