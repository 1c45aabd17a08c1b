import pytest
from hypothesis import given
from hypothesis import strategies as st

from lexicon.formats.interlinear.examples import numbered_example
from tests.text_files import read, read_text, sentence, words

GLOSSED = [("nalu", "nalu", "child"), ("temiko", "temi-ko", "swim-PST"), ("sarawi", "sara-wi", "pond-LOC")]
TEXT, MORPHS, GLOSSES, QUOTED = "nalu temiko sarawi", "nalu temi-ko sara-wi", "child swim-PST pond-LOC", "‘It swam.’"
TYPED = {
    "four lines": f"{TEXT}\n{MORPHS}\n{GLOSSES}\n{QUOTED}\n\n",
    "no line for the sentence": f"{MORPHS}\n{GLOSSES}\n{QUOTED}\n\n",
    "no empty lines": f"{TEXT}\n{MORPHS}\n{GLOSSES}\n{QUOTED}\n",
    "no quotation marks": f"{TEXT}\n{MORPHS}\n{GLOSSES}\nIt swam.\n\n",
    "numbered, with tabs": f"(1)\t{MORPHS}\n\t{GLOSSES}\n".replace(" ", "\t") + '\t"It swam."\n',
    "lettered and padded": "(2) a.  nalu  temi-ko  sara-wi\n        child swim-PST pond-LOC\n        'It swam.'\n",
    "morphs apart": f"{TEXT}\nnalu temi -ko sara -wi\nchild swim -PST pond -LOC\n{QUOTED}\n\n",
    "wrapped": "nalu temi-ko\nchild swim-PST\nsara-wi\npond-LOC\n‘It\nswam.’\n\n",
    "double spaced lines of a word processor": f"{TEXT}\r\n{MORPHS}\r\n{GLOSSES}\r\n“It swam.”\r\n\r\n\r\n",
}


@pytest.mark.parametrize("way", TYPED)
def test_typed_lines_are_glossed_sentences(way):
    file, [text] = read(TYPED[way] * 4, "story.txt")
    assert [(words(each), each.translation) for each in text.sentences] == [(GLOSSED, "It swam.")] * 4
    assert (file.format, file.warnings) == ("typed", [])


def test_a_word_list_gets_the_same_gold(load):
    assert load(TYPED["four lines"]).values("text", "analysis", "morph_gloss") == GLOSSED


def test_a_quotation_under_each_sentence_is_its_translation():
    text = read_text('Nalu temiko.\n"The child swam."\n\nBokiru temina.\n"The dogs swim."\n')
    assert [(each.text, each.translation) for each in text.sentences] == [
        ("Nalu temiko.", "The child swam."),
        ("Bokiru temina.", "The dogs swim."),
    ]


def test_what_is_not_read_is_named_by_its_line():
    example = TYPED["no line for the sentence"]
    file, [text] = read(f"Plural marking\n\n{example}*{example}{MORPHS}\nchild swim-PST\n{QUOTED}\n\n{example}")
    assert [words(each)[1][1:] for each in text.sentences] == [GLOSSED[1][1:], ("temi-ko", ""), GLOSSED[1][1:]]
    assert [warning.partition(":")[0] for warning in file.warnings] == ["Line 1", "Line 7", "Line 11"]


def test_a_sentence_in_another_script_stands_over_its_morphs():
    text = read_text(f"налу темико сарави\n{MORPHS}\n{GLOSSES}\n{QUOTED}\n")
    assert words(*text.sentences)[1] == ("темико", "temi-ko", "swim-PST")


@pytest.mark.parametrize(
    "content",
    [
        "Nalu temiko sarawi.\nAnak-anak temiko.\nNalu-nalu pedako.\nHe said:\n“Come.”\nKuma lodina.\n",
        "temi-ko\nsara-wi\n",
    ],
)
def test_prose_and_word_lists_are_not_taken_for_them(content):
    assert read(content)[0].format == "text"


@pytest.mark.parametrize("style", ["plain", "gb4e", "expex"])
@given(
    st.lists(st.sampled_from([*GLOSSED, ("sumulat", "s<um>ulat", "<AV>write"), ("ñə", "ñ=ə", "a_b=3SG")]), max_size=6)
)
def test_an_example_that_was_copied_for_a_paper_is_read_back(style, more):
    listed = [GLOSSED[1], GLOSSED[2], *more]
    copied = numbered_example(sentence(*map(" ".join, zip(*listed, strict=True)), "It's 50% & more."), style)
    [back] = read_text(copied).sentences
    assert (words(back), back.translation.replace("’", "'")) == (listed, "It's 50% & more.")
