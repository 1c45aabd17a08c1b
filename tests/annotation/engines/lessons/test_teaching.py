import pytest

from annotation.engines.base import Answer, Gold, Item
from annotation.engines.lessons.teaching import Teacher

SURE, UNSURE = [Answer("x", confidence=0.95)], [Answer("x", confidence=0.3)]
ENTRIES = [Item(stem + ending) for stem in ("walk", "jump", "paint") for ending in ("ed", "ing", "ers", "s")]
GOLD = [Gold(Item("walked"), "walk-ed"), Gold(Item("walks"), "walk-s")]


@pytest.mark.parametrize("entries", [(), ENTRIES])
def test_unsure_frequent_and_novel_words_come_sooner(entries):
    priority, word = Teacher(GOLD, entries).priority, Item("jumping")
    assert priority(word, UNSURE) > priority(word, [Answer("x", confidence=0.02)]) > priority(word, SURE)
    assert priority(Item("jumping", frequency=50), UNSURE) > priority(word, UNSURE)
    assert priority(word, UNSURE) > priority(Item("walking"), UNSURE)


def test_the_top_of_the_queue_has_one_word_of_each_stem():
    teacher = Teacher([], ENTRIES)
    top = sorted(ENTRIES, key=lambda item: -teacher.priority(item, UNSURE))[:3]
    assert {item.text[:4] for item in top} == {"walk", "jump", "pain"}


def test_a_word_like_no_other_waits():
    teacher = Teacher([], [*ENTRIES, Item("xylophone")])
    assert teacher.priority(Item("xylophone"), UNSURE) < teacher.priority(Item("painting"), UNSURE)


@pytest.mark.parametrize(
    "harder",
    [
        Item("jumping", "jump"),
        Item("jumping", "", "leaping"),
        Item("jumping jack", "jump", "a toy"),
        Item("jumping-", "jump", "leaping"),
    ],
)
def test_a_word_with_a_meaning_and_a_root_comes_before_one_that_is_harder_to_decide(harder):
    priority = Teacher([]).priority
    assert priority(Item("jumping", "jump", "leaping"), UNSURE) > priority(harder, UNSURE)


def test_the_top_of_the_queue_has_one_word_of_each_affix_where_roots_are_given():
    entries = [
        Item(item.text, root, "x") for item in ENTRIES for root in ("walk", "jump", "paint") if root in item.text
    ]
    teacher = Teacher([], entries)
    top = sorted(entries, key=lambda item: -teacher.priority(item, UNSURE))[:4]
    assert {item.text.removeprefix(item.root) for item in top} == {"ed", "ing", "ers", "s"}


def test_a_sentence_of_undecided_words_comes_sooner():
    known, like, new = (Item(text, is_sentence=True) for text in ("li ho bo", "bo li ho", "gua beh khi"))
    teacher = Teacher([Gold(known, "li ho# bo")])
    assert teacher.priority(new, UNSURE) > teacher.priority(like, UNSURE)


def test_a_headword_that_is_left_whole_waits_unless_a_cut_nearly_won():
    priority, word = Teacher([]).priority, Item("jumper", "", "a garment")
    whole, cut = Answer("jumper", "jumper", 0.6), Answer("jump-er", "jump", 0.35)
    assert priority(word, [whole]) < priority(word, [Answer("jump-er", "jump", 0.9)]) < priority(word, [whole, cut])
