"""A dictionary, a text with its translations, and little or no gold. The language is made up."""

import json

import pytest

from annotation.engines.base import Answer, Gold, Item
from annotation.engines.evaluation.text_replay import replay_text
from annotation.engines.glossing.inventory import listed_morphemes
from annotation.engines.glossing.sentences.batch import Project
from annotation.engines.glossing.sentences.texts import TextGlosser
from tests.annotation.engines.glossing.test_text_glosser import PACK, first, glosses, trained
from tests.text_files import sentence

NOUNS = {"toli": "canoe", "belo": "fish", "sewa": "rice", "pika": "bird", "munu": "house", "kadu": "dog"}
VERBS = {"wamb": "walk", "dors": "sleep", "lemp": "carry"}
DICTIONARY = [
    *(Item(form, gloss=gloss, pos="n") for form, gloss in NOUNS.items()),
    *(Item(form, gloss=gloss, pos="v") for form, gloss in VERBS.items()),
    Item("-an", gloss="INF", pos="vsuf"),
    Item("-an", gloss="DAT", pos="nsuf"),
    Item("ora", gloss="bush; place; say", pos="n"),
    Item("ma", gloss="1S", pos="pron"),
    Item("ko", gloss="2S", pos="pron"),
    Item("ma=", gloss="CAUS"),
]


def best(glosser, text, translation=""):
    return [(each.analysis, each.morph_gloss) for each in first(glosser, sentence(text, translation=translation))]


@pytest.mark.parametrize(("translation", "gloss"), [("", "bush"), ("Good places.", "place"), ("He said so.", "say")])
def test_the_translation_chooses_among_all_the_senses(translation, gloss):
    assert best(trained(DICTIONARY, []), "ora", translation) == [("ora", gloss)]


def test_a_sense_that_other_translations_support_is_proposed_where_there_is_none():
    unglossed = [(f"ora {noun}", f"the place of the {gloss}") for noun, gloss in NOUNS.items()]
    assert best(trained(DICTIONARY, [], unglossed), "ora") == [("ora", "place")]


def test_a_suffix_goes_with_its_own_class_of_stem():
    assert best(trained(DICTIONARY, []), "wamban tolian") == [("wamb-an", "walk-INF"), ("toli-an", "canoe-DAT")]


def test_listed_morphemes_with_a_sound_change_are_preferred_to_a_new_stem():
    unglossed = [(noun[:-1] + "an", f"to the {gloss}") for noun, gloss in NOUNS.items() if noun != "kadu"]
    assert best(trained(DICTIONARY, [], unglossed), "kadan") == [("kadu-an", "dog-DAT")]


def test_kinds_are_never_mixed():
    glosser = trained(DICTIONARY, [sentence("ek", "ek", "yes")])
    [of_ma] = glosser.propose(sentence("ma"), lambda _: [], lambda _: [])
    assert of_ma[0].morph_gloss == "1S" and "CAUS" not in {each.morph_gloss for each in of_ma}
    cuts = {"toliek": [Answer("toli-ek", "toli", 1)]}
    assert glosses(glosser, sentence("toliek", "toli-ek"), cuts) == "canoe-?"


def test_a_label_is_written_as_the_linguist_wrote_one_like_it():
    glosser = trained(DICTIONARY, [])
    glosser.learn(sentence("ma", "ma", "1SG"), [0])
    assert best(glosser, "ko") == [("ko", "2SG")]


def test_a_stem_is_cut_from_its_citation_form_as_the_linguist_cut_others():
    verbs = {"páša": "see", "khóna": "talk", "síla": "sew", "léha": "run"}
    dictionary = [*(Item(form, gloss=gloss, pos="v") for form, gloss in verbs.items()), Item("-im", gloss="CVB")]
    gold = [sentence("pašim khonim silim", "paš-im khon-im sil-im", "see-CVB talk-CVB sew-CVB")]
    assert best(trained(dictionary, gold), "lehim") == [("leh-im", "run-CVB")]


def test_a_corrected_sense_counts_at_once_in_other_words():
    glosser = trained(DICTIONARY, [])
    assert best(glosser, "toli", "a canoe") == [("toli", "canoe")]
    glosser.learn(sentence("tolian", "toli-an", "boat-ALL"), [0])
    assert best(glosser, "toli beloan") == [("toli", "boat"), ("belo-an", "fish-ALL")]


def test_an_entrys_glosses_teach_the_tokens_of_other_words():
    glosser, gold = trained(DICTIONARY, []), [Gold(Item("tolian"), "toli-an", "toli", "boat-ALL")]
    glosser.learn_entries(gold)
    assert best(glosser, "toli") == best(trained(DICTIONARY, [], entries=gold), "toli") == [("toli", "boat")]
    glosser.learn_entries(gold, -1)
    assert best(glosser, "toli") == [("toli", "canoe")]


def test_a_function_word_is_never_guessed():
    [answers] = trained([], []).propose(sentence("ber", translation="their"), lambda _: [], lambda _: [])
    assert answers[0].morph_gloss == "?" and "their" not in {each.morph_gloss for each in answers}


def test_a_word_with_one_reading_is_sure_if_the_translation_supports_it():
    glosser = trained(DICTIONARY, [])
    found = [first(glosser, sentence("toli", translation=each))[0].confidence for each in ("Two canoes", "A ship")]
    assert found[0] >= 0.9 > found[1]


def test_a_word_keeps_its_small_letter():
    assert best(trained([], [sentence("Kadu", "Kadu", "dog")]), "kadu") == [("kadu", "dog")]


@pytest.mark.parametrize(
    ("entry", "meaning", "gloss"),
    [
        ("de", "Past tense marker", "PST"),
        ("-ot", "Second person plural suffix (with verbs in -a)", "2PL"),
        ("ma", "I", "1SG"),
        ("asi", "our (1pl gen)", "1PL.GEN"),
        ("na", "not", "NEG"),
        ("-eu", "Obligative suffix", "OBLIGATIVE"),
        ("-at", "Suffix that is put on some stems", "?"),
        ("duma", "second", "second"),
        ("kala", "the past", "past"),
    ],
)
def test_a_definition_gives_the_label_that_it_describes(entry, meaning, gloss):
    assert listed_morphemes(PACK, [Item(entry, gloss=meaning)])[0].senses[0].gloss == gloss


def test_a_dictionary_that_has_labels_means_its_words_as_they_stand():
    assert listed_morphemes(PACK, [Item("di", gloss="me"), *DICTIONARY])[0].senses[0].gloss == "me"


def test_a_derived_headword_is_not_a_root():
    found = listed_morphemes(PACK, [Item("toli", gloss="canoe"), Item("matoli", "toli", "to paddle")])
    assert {(each.form, sense.gloss) for each in found for sense in each.senses} == {("toli", "canoe")}


def test_what_was_learned_from_unglossed_sentences_is_stored():
    glosser = trained(DICTIONARY, [], [(f"ora {noun[:-1]}an", f"place, {gloss}") for noun, gloss in NOUNS.items()])
    restored, asked = TextGlosser.restore(json.loads(json.dumps(glosser.state()))), sentence("ora kadan")
    assert first(restored, asked) == first(glosser, asked)


def test_a_glosser_of_format_1_opens():
    state = trained([], []).state()
    old = {name: state[name] for name in ("writing", "associations", "confidence")}
    old |= {"format": 1, "weights": {"decided": 2.0}, "meanings": {"toli": ["canoe"], "-an": ["DAT"]}}
    old["lines"] = [[["Belo"], [""], [["belo", "fish"]], ["Fish"]]]
    assert best(TextGlosser.restore(old), "tolian belo") == [("toli-an", "canoe-DAT"), ("belo", "fish")]


def test_a_replay_counts_the_keys_of_each_sentence_and_correction():
    text = [sentence("toli", "toli", "canoe"), sentence("ora", "ora", "say"), sentence("belo", "belo", "fishes")]
    [row] = replay_text(Project(PACK, DICTIONARY, [], text).trained, text).rows
    # Enter three times; a digit for the third sense; and two letters between opening the editor and saving.
    assert row[:4] == ("1–3", 3, round((3 + 1 + 4) / 3, 2), 33.3)


def test_a_copy_is_not_glossed_as_a_second_root_and_is_written_as_the_linguist_writes_one():
    glosser = trained(DICTIONARY, [])
    assert best(glosser, "tolitoli") == [("toli~toli", "RED~canoe")]
    glosser.learn(sentence("bebelo", "be-belo", "PL-fish"), [0])
    assert best(glosser, "pipika") == [("pi-pika", "PL-bird")]


def test_a_new_name_gets_the_label_that_other_names_have():
    gold = [sentence(f"ma {name}", f"ma {name}", "1SG NAME") for name in ("Rut", "Hugh")]
    assert glosses(trained(DICTIONARY, gold), sentence("ma Zeff", translation="I am Zeff")) == "1SG NAME"


def test_a_word_that_the_translation_repeats_is_a_name_and_is_not_cut():
    assert best(trained(DICTIONARY, []), "Tolian Belo", "Tolian met Belo") == [("Tolian", "Tolian"), ("Belo", "Belo")]
