import pytest
from hypothesis import given
from hypothesis import strategies as st

from annotation.engines.learner.alignment import Piece, example_of
from annotation.engines.statistics.limits import MAX_WORD_LENGTH


@pytest.mark.parametrize(
    ("word", "analysis", "spellings"),
    [
        ("walked", "walk-ed", ["walk", "ed"]),
        ("baking", "bake-ing", ["bak", "ing"]),
        ("boxes", "box-s", ["box", "es"]),
        ("кайла", "кун-й-ла", ["ка", "й", "ла"]),
        ("sheep", "sheep-ø", ["sheep", ""]),
    ],
)
def test_each_morph_gets_its_letters(word, analysis, spellings):
    assert [piece.spelling for piece in example_of(word, analysis).pieces] == spellings


def test_an_infix_is_taken_out_of_its_host():
    example = example_of("sumusulat", "s<um>u~sulat", "sulat")
    assert example.pieces == (Piece("su", "su", "um", 1), Piece("sulat", "sulat"))
    assert (example.signs, example.root) == ("~", 1)


def test_an_overlong_word_is_not_learned_from():
    assert example_of("a" * (MAX_WORD_LENGTH + 1), "a-b") is None


@given(
    st.text("abc", min_size=1, max_size=12), st.lists(st.text("abc", min_size=1, max_size=5), min_size=1, max_size=5)
)
def test_the_pieces_hold_the_whole_word_and_the_whole_analysis(word, forms):
    pieces = example_of(word, "-".join(forms)).pieces
    assert "".join(piece.letters for piece in pieces) == word
    assert [piece.printed for piece in pieces] == forms
