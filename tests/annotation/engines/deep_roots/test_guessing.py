"""Roots that nobody gave: guessed from what the dictionary's roots and words are like."""

import json
from itertools import product

import pytest

from annotation.engines.base import Gold, Item
from annotation.engines.deep_roots import ENGINE
from annotation.engines.words.analyzer import WordAnalyzer

# Made-up roots, whose first vowel is most often a. Each takes the infix m, the prefix p and the suffix un.
ROOTS = [a + b + c + "i" + d for a, b, c, d in product("bdgh", "aaae", "lrtq", "xhs")]
DICTIONARY = [
    Item(word, root, "a meaning")
    for root in dict.fromkeys(ROOTS)
    if root[1] == "a" or root[0] == "b"
    for word in (f"{root[0]}m{root[1:]}", f"p{root}", f"{root[0]}{root[2:]}un")
]


def best(model, word, root=""):
    answer = model.propose(Item(word, root))[0]
    return answer.analysis, answer.root


@pytest.fixture(scope="module")
def model(pack):
    return WordAnalyzer.train(pack, [*DICTIONARY, Item("gmebix"), Item("pgebix")], [])


def test_new_root_is_cut_as_the_dictionarys_words_are(model):
    assert best(model, "gmadis") == ("g<m>adis", "gadis")


def test_dropped_vowel_of_a_new_root_is_restored_and_the_written_stem_is_offered_too(model):
    listed = [answer.analysis for answer in model.propose(Item("hbisun"))]
    assert listed[0] == "habis-un"
    assert "hbis-un" in listed


def test_sister_words_with_no_entry_show_the_dropped_vowel(model):
    assert best(model, "gbixun") == ("gebix-un", "gebix")


def test_restored_model_keeps_the_sister_words(pack, model):
    restored = WordAnalyzer.restore(pack, json.loads(json.dumps(model.state())))
    assert restored.propose(Item("gbixun")) == model.propose(Item("gbixun"))


def test_gold_can_teach_that_stems_are_written_as_they_stand(pack):
    stems = [a + b + "i" + c for a, b, c in product("hdg", "bdk", "xhsq")]
    gold = [Gold(Item(f"{stem}un"), f"{stem}-un", stem) for stem in stems]
    assert best(WordAnalyzer.train(pack, DICTIONARY, gold), "hgilun") == ("hgil-un", "hgil")


@pytest.mark.parametrize(("word", "analysis"), [("qeyaun", "qeya-un"), ("pkesi", "p-kesa-i")])
def test_known_root_is_found_though_its_vowels_break_the_rule(cold, word, analysis):
    assert best(cold, word)[0] == analysis


def test_sisters_stem_does_not_claim_a_word_that_merely_ends_like_it(pack):
    engine = ENGINE.study(pack, [Item("yuwan", "yayu"), Item("yi", "yayu")])
    assert "yayu" not in {each.root for each in engine.candidates(Item("gacyo"))}


def test_gold_that_parts_one_prefix_leaves_the_others_whole(pack):
    roots = ("baruy", "lingis", "quyux", "dehuk", "rengo", "huwa")
    gold = [Gold(Item(p + root, root), f"{'-'.join(p)}-{root}", root) for p in ("mp", "s", "k", "t") for root in roots]
    model = WordAnalyzer.train(pack, [], gold)
    found = [best(model, f"{prefix}laqi", "laqi")[0] for prefix in ("mp", "sk", "mt", "tm")]
    assert found == ["m-p-laqi", "sk-laqi", "mt-laqi", "tm-laqi"]


def test_gold_of_known_prefixes_does_not_teach_that_there_are_no_others(trained):
    assert best(trained, "bnelux", "elux")[0] == "bn-elux"


def test_entry_keeps_the_infix_in_its_prefix_although_imported_gold_counts_both_in_the_root(trained):
    assert trained.propose(Item("pnlawa", "lawa", "called"))[0].analysis == "p<n>lawa"


def test_prefix_stays_whole_where_the_gold_is_evenly_divided(pack):
    analyses = {"baruy": "m-s-baruy", "lingis": "m-s-lingis", "quyux": "ms-quyux", "dehuk": "ms-dehuk"}
    gold = [Gold(Item(f"ms{root}", root), analysis, root) for root, analysis in analyses.items()]
    assert best(WordAnalyzer.train(pack, [], gold), "mslaqi", "laqi")[0] == "ms-laqi"


def test_sister_word_counts_most_for_the_stem_of_its_likeliest_reading(pack):
    guesser = ENGINE.study(pack, [*DICTIONARY, Item("pgebix")]).guesser
    likely, unlikely = (guesser.root_features(root, f"m{root}")["root: in other words"] for root in ("gebix", "ebix"))
    assert likely > 10 * unlikely


@pytest.mark.parametrize("word", ["kelang", "tubil", "sikeng"])
def test_unlisted_word_does_not_lose_its_first_consonant_to_a_prefix(pack, dictionary, word):
    assert best(WordAnalyzer.train(pack, dictionary, []), word)[0] == word


def test_long_word_of_strange_letters_is_studied_and_left_whole(pack):
    roots = ["".join(("sk", *letters)) for letters in product("bdghklrt", "aeiu", "bdgh", "aeiu", "klrt")]
    word = "жзф" * 19 + "aжa"
    model = WordAnalyzer.train(pack, [*(Item(f"p{root}", root, "a meaning") for root in roots), Item(word)], [])
    assert best(model, word)[0] == word


def test_example_sentences_show_the_dropped_vowel(pack):
    entry = Item("ka", gloss="the", example="Gmebix ka, pgebix ka.")
    assert best(WordAnalyzer.train(pack, [*DICTIONARY, entry], []), "gbixun") == ("gebix-un", "gebix")


@pytest.mark.parametrize(("meaning", "analysis"), [("make it rain", "p-quyux"), ("a spider", "pquyux")])
def test_entry_with_no_root_is_cut_only_if_its_meaning_is_like_the_roots(pack, meaning, analysis):
    entry = Item("pquyux", gloss=meaning)
    entries = [*DICTIONARY, Item("quyux", gloss="rain"), Item("qmuyux", "quyux", "to rain"), entry]
    model = WordAnalyzer.train(pack, entries, [])
    assert model.propose(entry)[0].analysis == analysis
    assert WordAnalyzer.restore(pack, json.loads(json.dumps(model.state()))).propose(entry) == model.propose(entry)


def test_known_root_is_offered_behind_a_prefix_that_the_grammar_lacks(cold):
    assert "zu-beyax" in [answer.analysis for answer in cold.propose(Item("zubeyax"))]


def test_vowel_that_stays_shows_which_one_dropped(pack):
    entries = [
        Item(f"{a}{b}{written}{c}an", f"{a}{first}{b}u{c}", "a meaning")
        for a, b, c in product("bdgh", "lrtq", "xhs")
        for first, written in ([("e", "e")] if a == "b" else []) + [("a", "u")]
    ]
    model = WordAnalyzer.train(pack, entries, [])
    assert [best(model, word)[1] for word in ("hbexan", "hbuxan")] == ["hebux", "habux"]


def test_prefix_replaces_a_consonant_only_where_it_touches_the_root(pack):
    engine = ENGINE.study(pack, [Item("patis", gloss="write")])
    roots = {word: {each.root for each in engine.candidates(Item(word))} for word in ("matis", "mnatis", "mtatis")}
    assert [word for word in roots if "patis" in roots[word]] == ["matis", "mnatis"]


@pytest.mark.parametrize(("word", "root"), [("qyutan", "qiyuc"), ("mpplukus", "lukus")])
def test_root_that_is_hidden_or_deep_inside_is_surer_when_it_is_given(trained, word, root):
    guessed, given = (trained.propose(Item(word, each))[0] for each in ("", root))
    assert guessed.analysis == given.analysis
    assert guessed.confidence < min(0.9, given.confidence)


def test_a_word_is_not_built_on_a_headword_of_one_letter(pack):
    engine = ENGINE.study(pack, [Item("a", gloss="oh"), Item("ax", gloss="ah")])
    assert [each.analysis for each in engine.candidates(Item("ma"))] == ["ma"]
    assert "m-ax" in [each.analysis for each in engine.candidates(Item("max"))]


def test_a_name_needs_better_evidence_to_be_cut(pack, dictionary):
    model = WordAnalyzer.train(pack, dictionary, [])
    proposed = [best(model, word)[0] for word in ("bakan", "Bakan", "Temi", "Qtaun")]
    assert proposed == ["baki-an", "Bakan", "Temi", "qita-un"]
