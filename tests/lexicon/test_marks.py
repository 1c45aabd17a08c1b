import pytest
from hypothesis import given
from hypothesis import strategies as st

from lexicon.analysis import NotationError
from lexicon.marks import MARKS, parse_marks, print_marks, remove_marks
from lexicon.spelling import normal


@st.composite
def marked_texts(draw):
    text = normal(draw(st.text("aô2 -,台\\" + MARKS, max_size=20)))
    ends = [index + 1 for index, letter in enumerate(text) if letter.isalnum()]
    return text, {end: draw(st.sampled_from(MARKS)) for end in ends if draw(st.booleans())}


@given(marked_texts())
def test_printed_marks_are_read_back(case):
    text, marks = case
    assert parse_marks(print_marks(text, marks), text) == marks


@given(marked_texts())
def test_removing_the_marks_gives_the_text(case):
    text, marks = case
    assert remove_marks(print_marks(text, marks)) == text


@given(marked_texts())
def test_backslashes_may_be_left_out(case):
    text, marks = case
    typed = "".join(letter + marks.get(end, "") for end, letter in enumerate(text, 1))
    assert parse_marks(typed, text) == marks


def test_a_sign_of_the_spelling_is_printed_with_a_backslash():
    assert print_marks("Heh~heh", {3: "#"}) == r"Heh#\~heh"


@pytest.mark.parametrize(("typed", "marks"), [("Heh~heh", {}), ("Heh~~heh", {3: "~"}), (r"Heh\~heh#", {7: "#"})])
def test_the_text_settles_whether_a_sign_is_a_mark(typed, marks):
    assert parse_marks(typed, "Heh~heh") == marks


def test_unicode_form_and_spacing_do_not_matter():
    assert parse_marks(" Ta\u0302i-gi\u0301#  hó# ", "Tâi-gí hó") == {6: "#", 9: "#"}


@pytest.mark.parametrize("typed", ["Lí ho#", "lí hó#", "Lí#", "Lí hó# bô", "Lí hó##", r"Lí hó\#", ""])
def test_another_text_is_refused(typed):
    with pytest.raises(NotationError, match="where the entry has “Lí hó”"):
        parse_marks(typed, "Lí hó")
