import pytest
from hypothesis import given
from hypothesis import strategies as st

from lexicon.formats.files import DecodedFile, File
from lexicon.formats.plain_text.reader import RunningTextSource
from lexicon.formats.records import ReadOptions
from lexicon.messages import UserError
from lexicon.writing_systems import WritingSystem

SIGNS = "!:?^|/#$@*_~]\\˥꞉׳\u180e"
PUNCTUATION = SIGNS + '.,;“”()—«»。"'


@st.composite
def texts(draw):
    """A writing system, words in its alphabet, and a line of them with the punctuation that is left."""
    signs = draw(st.lists(st.sampled_from(SIGNS), unique=True, max_size=6))
    digraphs = tuple(f"q{sign}" for sign in signs[:1])
    system = WritingSystem("qaa", "".join(signs[1:]), True, digraphs)
    letters = st.sampled_from([*draw(st.sampled_from(["akS", "жЖӀ", "ǂŋɔ", "בית"])), "a\u0301"])
    units = st.lists(letters | st.sampled_from([*system.letters, *digraphs, "'"]), max_size=3).map("".join)
    words = draw(st.lists(st.tuples(units, letters, units).map("".join), min_size=1, max_size=8))
    marks = st.text([each for each in PUNCTUATION if each not in system.letters], max_size=2)
    return system, words, " ".join(draw(marks) + word + draw(marks) for word in words)


@given(texts())
def test_a_text_in_a_declared_alphabet_is_cut_back_into_just_its_words(text):
    system, words, line = text
    assert system.words(line) == words
    assert [line[start:end] for start, end in system.word_spans(line)] == words
    file = DecodedFile(File.in_memory("text", line.encode()), "utf-8")
    records = list(RunningTextSource(file, ReadOptions(writing_system=system)).records())
    assert {record.text for record in records} <= set(words)
    assert {record.text.lower() for record in records} == {word.lower() for word in words}
    assert sum(record.frequency for record in records) == len(words)


def test_by_default_a_sign_cuts_and_case_is_no_contrast():
    assert WritingSystem().words("ba:lih, nag-aral 'aso'") == ["ba", "lih", "nag-aral", "'aso'"]
    assert WritingSystem().fold("kaS") == "kas" != WritingSystem(case_matters=True).fold("kaS")


def test_a_sign_in_a_digraph_is_a_letter_only_there():
    assert WritingSystem(digraphs=("a:",)).words("ka: ki: A:n") == ["ka:", "ki", "A:n"]


def test_turkish_has_its_own_capitals():
    assert [WritingSystem("tr").fold(word) for word in ("Işık", "İki")] == ["ışık", "iki"]


def test_what_a_person_types_is_checked():
    assert WritingSystem.typed(" seh ", "! : a", digraphs="ng  ts") == WritingSystem("seh", "!:", False, ("ng", "ts"))
    with pytest.raises(UserError, match="not a language tag"):
        WritingSystem.typed("Sena language")


@pytest.mark.parametrize("token", ["كېلىپ،", "«كېلىپ»؟", "「كېلىپ」", "كېلىپ।", "(كېلىپ꯫)", "كېلىپ።"])
def test_a_token_loses_the_punctuation_of_any_script(token):
    assert WritingSystem().bare(token) == WritingSystem(letters="^").bare(token) == "كېلىپ"
