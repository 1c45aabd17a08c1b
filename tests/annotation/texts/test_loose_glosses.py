"""A gloss line that does not match its morphs is kept whole."""

import pytest

from annotation.transfer.lexicons import create_lexicon
from lexicon.formats.text_writing import TEXT_WRITERS
from tests.annotation.texts.test_round_trips import analyses, exported
from tests.cast import load, standing_of
from tests.text_cast import gloss, load_text, pairs, shown

LOOSE = [
    ("dogs", "dog-s", "dog.PL"),
    ("kisane", "kisa-ne", "brother-in-law-PL"),
    ("sumulat", "s<um>ulat", "write.AV"),
    ("cats", "cat-s", "cat-PL"),
]
FILE = "\\t keledo ma\n\\m kele-do ma\n\\g mountain go\n"


@pytest.mark.slow
@pytest.mark.parametrize("format_name", ["flextext", "toolbox", "elan", "conllu", "cldf", "sigmorphon"])
def test_it_comes_back_through_every_format(empty, owner, format_name):
    load_text(empty, " ".join(word for word, _analysis, _line in LOOSE) + ".")
    for word, analysis, line in LOOSE:
        gloss(empty, owner, 1, word, analysis, line)
    copy = create_lexicon("Copy", "generic", owner)
    load_text(copy, exported(empty, format_name), f"back.{TEXT_WRITERS[format_name].extension}")
    assert analyses(copy) == [LOOSE]


def test_a_files_line_is_kept_and_shown(empty, owner):
    load_text(empty, FILE)
    assert analyses(empty) == [[("keledo", "kele-do", "mountain"), ("ma", "ma", "go")]]
    assert [shown(empty, owner, 1, word)["gold"].get("loose_gloss") for word in ("keledo", "ma")] == ["mountain", None]


def test_it_is_kept_when_only_the_words_are_loaded(empty):
    load(empty, FILE, "story.txt")
    assert pairs(standing_of(empty, "keledo").gold) == [("kele-do", "mountain")]
