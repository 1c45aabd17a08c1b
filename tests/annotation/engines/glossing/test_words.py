import json
from dataclasses import replace

import pytest

from annotation.engines.base import Gold, Item
from annotation.engines.glossing.words import WordGlosser
from annotation.engines.grammar import Edit
from annotation.engines.packs import built_in_pack
from annotation.engines.words.analyzer import WordAnalyzer
from lexicon.writing_systems import WritingSystem

DICTIONARY = [Item("hido", gloss="sun; day"), Item("tilux", gloss="be hot"), Item("osa", gloss="go")]
GOLD = [
    Gold(Item("ttalang"), "t-talang", "talang", "COPY-run"),
    Gold(Item("mpbaruy"), "m-p-baruy", "baruy", "AV-LATER-buy"),
    Gold(Item("pbetaq"), "p-betaq", "betaq", "MAKE-stab"),
    Gold(Item("pqiyuc"), "p-qiyuc", "qiyuc", "MAKE-bite"),
]


@pytest.mark.parametrize(
    ("analysis", "root", "line"),
    [
        ("t-hido", "hido", "INCH-sun"),
        ("t-tilux", "tilux", "COPY-be.hot"),
        ("m-p-osa", "osa", "AV-LATER-go"),
        ("p-osa-an", "osa", "MAKE-go-LV"),
        ("b<n>aruy-zz", "baruy", "<PFV>buy-?"),
    ],
)
def test_glosses_come_from_decisions_then_the_dictionary_and_the_pack(analysis, root, line):
    glosser = WordGlosser.train(built_in_pack("seediq"), DICTIONARY, GOLD)
    assert glosser.line(analysis, root) == line


GENERIC = built_in_pack("generic")
HOMOGRAPHS = [
    Item("solo", gloss="stone", pos="noun"),
    Item("solo", gloss="to sing; chant", pos="verb"),
    Item("masolo", "solo", "one who sings", "noun"),
    Item("ma-", gloss="PL", pos="noun"),
    Item("ma-", gloss="PST", pos="verb", variant="m-"),
]


def line(glosser, analysis, item):
    return glosser.line(analysis, item.root, item)


def test_a_homograph_keeps_its_own_meaning():
    glosser = WordGlosser.train(GENERIC, HOMOGRAPHS, [])
    assert [line(glosser, "solo", item) for item in HOMOGRAPHS[:2]] == ["stone", "sing"]


def test_a_decision_on_one_homograph_is_not_the_gloss_of_the_other():
    model = WordAnalyzer.train(GENERIC, HOMOGRAPHS, [Gold(HOMOGRAPHS[0], "solo", "solo", "rock")])
    model = WordAnalyzer.restore(GENERIC, json.loads(json.dumps(model.state())))
    assert [model.propose(item)[0].morph_gloss for item in HOMOGRAPHS[:2]] == ["rock", "sing"]


def test_the_entrys_meaning_and_class_choose_among_glosses_and_the_others_are_offered():
    model = WordAnalyzer.train(GENERIC, HOMOGRAPHS, [])
    check = model.check(Item("masolo", "solo", "was singing", "verb"), "ma-solo")
    assert (check.morph_gloss, check.glosses) == ("PST-sing", (("PST", "PL"), ("sing", "chant", "stone")))
    assert model.check(Item("masolo", "solo", "stones", "noun"), "ma-solo").morph_gloss == "PL-stone"
    assert model.check(Item("msolo", "solo", "stones"), "m-solo").morph_gloss == "PST-stone"


def test_a_lexeme_form_has_the_meaning_of_its_entry():
    entries = [Item("nsolo", "solo", "head"), Item("solo", gloss="stone"), Item("nzuwa", "zuwa", "sun")]
    entries.append(Item("ntondo", "tondo", "tree"))
    assert line(WordGlosser.train(GENERIC, entries, []), "n-solo", entries[0]) == "?-head"


def test_among_many_equal_glosses_none_is_guessed():
    glosser = WordGlosser.train(
        GENERIC, [*(Item("n-", gloss=gloss) for gloss in "139"), Item("solo", gloss="head")], []
    )
    assert line(glosser, "n-solo", Item("nsolo")) == "?-head"
    assert glosser.choices("n-solo", "", Item("nsolo"))[0] == ("1", "3", "9")


def test_the_gloss_of_a_ruling_wins_over_the_dictionarys():
    pack = GENERIC.edited([Edit("affix_rulings", after={"affix": "ma-", "ruling": "confirmed", "gloss": "CL6"})])
    assert (
        line(WordGlosser.train(pack, HOMOGRAPHS, []), "ma-solo", Item("masolo", "solo", "stones", "noun"))
        == "CL6-stone"
    )


def test_where_case_matters_it_parts_morphs():
    pack = replace(GENERIC, writing=WritingSystem(case_matters=True))
    glosser = WordGlosser.train(pack, [Item("kaS", gloss="throat"), Item("kas", gloss="fence")], [])
    assert [line(glosser, f"{root}-an", Item(root + "an")) for root in ("kaS", "kas")] == ["throat-?", "fence-?"]


CLASS_PREFIXES = [*(Item("n-", gloss=gloss) for gloss in ("1", "3", "9", "10")), Item("solo", gloss="head")]


@pytest.mark.parametrize(
    ("inflection", "gloss"), [("3/4", "3"), ("class:9/10", "9"), ("class: 5/10", "10"), ("5/6", "?"), ("", "?")]
)
def test_a_nouns_class_chooses_the_gloss_of_its_prefix(inflection, gloss):
    glosser = WordGlosser.train(GENERIC, CLASS_PREFIXES, [])
    assert line(glosser, "n-solo", Item("nsolo", inflection=inflection)) == f"{gloss}-head"


def test_a_decided_gloss_holds_for_its_own_class_alone():
    gold = [Gold(Item(f"n{root}", inflection="3/4"), f"n-{root}", root, "CL3-x") for root in ("kuni", "tima", "cera")]
    glosser = WordGlosser.train(GENERIC, CLASS_PREFIXES, gold)
    lines = [line(glosser, "n-solo", Item("nsolo", inflection=each)) for each in ("3/4", "9/10")]
    assert lines == ["CL3-head", "9-head"]


def test_a_root_has_the_gloss_of_the_homograph_that_the_entry_names():
    entries = [Item("solo", gloss="stone"), Item("solo", gloss="to sing"), Item("tiba", gloss="hand")]
    song = Item("soloka", "solo", "hymn", root_meaning="to sing")
    assert line(WordGlosser.train(GENERIC, entries, []), "solo-ka", song) == "sing-?"
    gold = [Gold(entries[0], "solo", "solo", "rock"), Gold(entries[1], "solo", "solo", "chant")]
    assert line(WordGlosser.train(GENERIC, entries, gold), "solo-ka", song) == "chant-?"
    assert line(WordGlosser.train(GENERIC, entries, []), "tiba-ka", replace(song, root="tiba")) == "hand-?"


def test_many_decisions_on_one_class_do_not_regloss_another():
    nouns = [Item(f"n{'ka' * size}", pos="noun", inflection="3/4") for size in range(1, 26)]
    glosser = WordGlosser.train(
        GENERIC, CLASS_PREFIXES, [Gold(each, f"n-{each.text[1:]}", "", "3-x") for each in nouns]
    )
    assert line(glosser, "n-solo", Item("nsolo", pos="noun", inflection="9/10")) == "9-head"


def test_a_word_with_no_part_of_speech_has_its_affix_glossed_by_its_roots():
    entries = [Item("-a", gloss="IND", pos="verb"), Item("-a", gloss="PL", pos="noun")]
    entries += [Item("famb", gloss="walk", pos="verb"), Item("gomb", gloss="bank", pos="noun"), Item("no", gloss="so")]
    glosser = WordGlosser.restore(GENERIC, json.loads(json.dumps(WordGlosser.train(GENERIC, entries, []).state())))
    lines = [glosser.line(f"{root}-a", root) for root in ("famb", "gomb", "no")]
    assert lines == ["walk-IND", "bank-PL", "so-?"]
    assert glosser.line("famb-a", "famb", Item("famba", pos="noun")) == "walk-PL"


@pytest.mark.parametrize(
    ("analysis", "line"), [("ka-ganda-an", "NMLZ-beauty-NMLZ"), ("ka-ganda", "ABIL-beauty"), ("ganda-an", "beauty-LV")]
)
def test_a_circumfix_glosses_its_halves_only_where_both_are_there(analysis, line):
    glosser = WordGlosser.train(built_in_pack("tagalog"), [Item("ganda", gloss="beauty")], [])
    assert glosser.line(analysis, "ganda") == line
