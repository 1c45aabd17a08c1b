import pytest

from lexicon.formats.records import FormatError
from tests.text_files import read, read_text, words


def test_a_suppletive_stem_that_comes_again_is_kept_and_a_lone_slip_is_not():
    lines = [("debex bixa", "mi-x b-ixa"), ("debeł rixa", "mi-ł r-ixa"), ("kuruz yixa", "doni y-ixa")]
    file, [text] = read("".join(f"\\t {line}\n\\m {morphs}\n\n" for line, morphs in lines))
    assert [analysis for _word, analysis, _gloss in words(*text.sentences)][::2] == ["mi-x", "mi-ł", ""]
    assert ["“doni” is not taken" in warning for warning in file.warnings] == [True]


def test_plain_text_keeps_its_order_punctuation_and_paragraphs():
    text = read_text("«Toli, ena!» Sewaru hoti?\n\nAnak-anak ta'e... wali.\n")
    assert " ".join(each.text for each in text.sentences) == "«Toli, ena!» Sewaru hoti? Anak-anak ta'e... wali."
    assert [each.starts_paragraph for each in text.sentences[:3]] == [True, False, True]
    assert [word for word, *_rest in words(*text.sentences)][-3:] == ["Anak-anak", "ta'e", "wali"]


@pytest.mark.parametrize(("start", "end"), [("1.5", "61"), ("1500", "61000"), ("00:00:01.500", "01:01"), ("1,5", "61")])
def test_a_table_gives_morphs_speakers_and_times(start, end):
    header = "Transcription;Morphemes;Gloss;English;Speaker;Begin;End;Mood\n"
    file, [text] = read(f"{header}Tolimak, ena.;toli-mak ena;canoe-PL yes;Canoes.;Ana;{start};{end};glad\n", "a.csv")
    [only] = text.sentences
    assert words(only) == [("Tolimak", "toli-mak", "canoe-PL"), ("ena", "ena", "yes")]
    assert (only.translation, only.speaker, only.start, only.end) == ("Canoes.", "Ana", 1500, 61000)
    assert file.warnings == ["These columns are not read: Mood."]


def test_a_table_with_no_header_keeps_its_first_row():
    text = read_text("Tolimak sewaru.\tThe canoes sank.\nEna hoti.\tYes, there.\n", "a.tsv")
    assert [(each.text, each.translation) for each in text.sentences] == [
        ("Tolimak sewaru.", "The canoes sank."),
        ("Ena hoti.", "Yes, there."),
    ]


def test_morphs_that_slipped_into_another_row_are_not_gold():
    file, [text] = read("sentence\tanalysis\nTolimak sewaru\ttoli-mak sewa-ru\nPuguy diw\ttoli-mak sewa-ru\n", "a.tsv")
    assert [analysis for _word, analysis, _gloss in words(*text.sentences)] == ["toli-mak", "sewa-ru", "", ""]
    assert file.warnings == ["Line 3: The morphs do not spell the sentence, so only the words are read."]


@pytest.mark.parametrize(
    ("content", "name", "message"),
    [
        ("\\lx toli\n\\ge canoe\n\n\\lx belo\n\\ge fish\n", "a.db", "is a dictionary"),
        ("sentence,translation\n", "a.csv", "holds no sentence"),
        ("Language_ID,translation\nx,Yes.\n", "a.csv", "Choose the column"),
    ],
)
def test_a_file_with_no_text_says_so(content, name, message):
    with pytest.raises(FormatError, match=message):
        read(content, name)
