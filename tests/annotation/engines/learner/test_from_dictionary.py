import json
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from annotation.engines.analyzers import example_records, gold_of_record, item_of
from annotation.engines.base import Gold, Item
from annotation.engines.grammar import Edit, GrammarError
from annotation.engines.learner.dictionary.entries import SortedEntries
from annotation.engines.packs import built_in_pack, check_pack
from annotation.engines.words.analyzer import WordAnalyzer
from lexicon.analysis import Analysis
from lexicon.spelling import normal
from lexicon.writing_systems import WritingSystem
from tests.annotation.engines.english import gold_of

PACK = built_in_pack("generic")
RECORDS = example_records(PACK)
INDONESIAN = [item_of(record) for record in RECORDS]
ROOTS = ["sulat", "basa", "takbo", "kain", "lakad", "bili", "tawag", "punta", "dating", "hanap"]
STEMS = [Item(root, gloss=root.upper()) for root in (*ROOTS, "gising")]


@pytest.fixture(scope="module")
def indonesian():
    return WordAnalyzer.train(PACK, INDONESIAN, [])


def derived(*patterns):
    return [Item(pattern.format(root, root[0], root[1:], root[:2]), root) for pattern in patterns for root in ROOTS]


def ruled(**row):
    return PACK.edited([Edit("affix_rulings", after=row)])


def first(dictionary, item, pack=PACK, gold=()):
    return WordAnalyzer.train(pack, dictionary, gold).propose(item)[0].analysis


def test_the_built_in_example_is_nearly_all_right_with_no_gold(indonesian):
    wrong = [each.text for each in RECORDS if indonesian.propose(item_of(each))[0].analysis != each.analysis]
    assert len(wrong) <= 2, wrong


@pytest.mark.parametrize("size", [1, 3, 10, 25])
def test_a_little_gold_does_not_undo_what_the_dictionary_taught(indonesian, size):
    gold = [gold_of_record(record, PACK) for record in RECORDS]
    model, others = indonesian.retrain(INDONESIAN, gold[::5][:size]), gold[2::5]
    assert model.score(others).accuracy >= indonesian.score(others).accuracy - 1 / len(others)


def test_the_derivation_counts_entries_and_changed_roots(indonesian):
    answer = indonesian.propose(Item("menarik"))[0]
    assert answer.analysis == "men-tarik"
    assert [step.worded(str)[0] for step in answer.derivation] == [
        "tarik is in the dictionary",
        "tarik becomes arik, by a change that 4 roots show",
        "men- stands before the root in 7 entries",
    ]


@pytest.mark.parametrize(
    ("pattern", "word", "analysis"),
    [
        ("ma{0}", "magising", "ma-gising"),
        ("ka{0}an", "kagisingan", "ka-gising-an"),
        ("{1}um{2}", "gumising", "g<um>ising"),
        ("{3}{0}", "gigising", "gi~gising"),
        ("{0}-{0}", "gising-gising", "gising~gising"),
    ],
)
def test_what_is_left_of_the_derived_headwords_is_found_in_a_new_word(pattern, word, analysis):
    assert first(STEMS + derived(pattern), Item(word)) == analysis


def test_an_infix_that_no_other_word_has_needs_the_root_to_be_given():
    model = WordAnalyzer.train(PACK, STEMS + derived("ma{0}"), [])
    assert model.propose(Item("gyising"))[0].analysis == "gyising"
    assert model.propose(Item("gumising", "gising"))[0].analysis == "g<um>ising"


def test_an_infix_after_a_prefix_needs_no_hyphen_unless_the_gold_writes_one():
    dictionary = STEMS + derived("m{0}", "{1}in{2}")
    assert first(dictionary, Item("mingising", "gising")) == "m<in>gising"
    assert first(dictionary, Item("mingising", "gising"), gold=gold_of("m<in>basa m<in>kain")) == "m<in>gising"
    assert first(dictionary, Item("mingising", "gising"), gold=gold_of("m<in>-basa m<in>-kain")) == "m<in>-gising"


def test_what_only_texts_have_beyond_a_common_affix_is_another_affix():
    bare = [Item(root + ending) for root in ROOTS for ending in ("anna", "anku")]
    assert first(STEMS + derived("{0}an") + bare, Item("gisinganna")) == "gising-an-na"


def test_where_most_hyphens_in_headwords_are_cuts_all_are():
    item = Item("basa-gá-ghà", gloss="jump up here")
    assert first([*STEMS, *(Item(f"{root}-gá", gloss="here") for root in ROOTS), item], item) == "basa-gá-ghà"


def test_a_given_root_is_kept_and_no_letter_is_lost():
    assert first(STEMS, Item("nkhambala", "khambala", "rope")) == "n-khambala"


def test_a_headword_is_cut_only_if_its_own_meaning_is_related_to_the_roots():
    small, table = Item("magising", gloss="be gising"), Item("magising", gloss="table")
    model = WordAnalyzer.train(PACK, [*STEMS, *derived("ma{0}"), small, table], [])
    assert [model.propose(item)[0].analysis for item in (small, table)] == ["ma-gising", "magising"]


def test_with_no_roots_given_related_meanings_show_an_affix():
    dictionary = STEMS + [Item(f"{root}vira", gloss=f"as {root}") for root in ROOTS]
    assert first(dictionary, Item("gisingvira")) == "gising-vira"


def test_an_allomorph_and_a_clitic_that_the_dictionary_lists_are_used():
    dictionary = [*STEMS, Item("-o", gloss="1SG", variant="-oy"), Item("ne=", gloss="NEG")]
    assert [first(dictionary, Item(word)) for word in ("gisingoy", "negising")] == ["gising-oy", "ne=gising"]


def test_the_words_of_examples_show_an_affix():
    dictionary = [replace(each, example=f"{each.text}ku na.") for each in STEMS[:-1]] + STEMS[-1:]
    assert first(dictionary, Item("gisingku")) == "gising-ku"


@pytest.mark.parametrize(
    ("item", "analysis"),
    [(Item("dian-", gloss="FUT"), "dian"), (Item("dibaca buku-", gloss="x"), "dibaca buku"), (Item("a -b"), r"a \-b")],
)
def test_an_affix_or_a_phrase_is_not_cut(indonesian, item, analysis):
    assert [answer.analysis for answer in indonesian.propose(item)] == [analysis]


@pytest.mark.parametrize("gold", ["", "maka-basa maka-kain maka-bili"])
@pytest.mark.parametrize(
    ("row", "analysis"),
    [
        ({"ruling": "confirmed"}, "maka-gising"),
        ({"ruling": "split", "parts": "ma-ka-"}, "ma-ka-gising"),
    ],
)
def test_proposals_follow_a_ruling(row, analysis, gold):
    pack = ruled(affix="maka-", **row)
    assert first(STEMS + derived("maka{0}"), Item("makagising"), pack, gold_of(gold)) == analysis


@pytest.mark.parametrize("gold", ["", "basa-ra kain-ra"])
@pytest.mark.parametrize(("affix", "pattern", "word"), [("-ra", "{0}ra", "gisingra"), ("<um>", "{1}um{2}", "gumising")])
def test_a_rejected_affix_is_not_proposed(affix, pattern, word, gold):
    model = WordAnalyzer.train(ruled(affix=affix, ruling="rejected"), STEMS + derived(pattern), gold_of(gold))
    assert model.propose(Item(word))[0].analysis == word
    assert affix in [each.affix for each in model.affixes_found()]


@pytest.mark.parametrize(("affix", "parts"), [("maka", "ma-ka-"), ("maka-", "ma-ku-"), ("maka-", "maka-")])
def test_a_ruling_that_cannot_be_read_is_refused(affix, parts):
    with pytest.raises(GrammarError, match="maka"):
        check_pack(ruled(affix=affix, ruling="split", parts=parts))


def test_a_digraph_is_not_cut():
    pack = replace(PACK, writing=WritingSystem(digraphs=("ng",)))
    dictionary = STEMS + derived("n{0}")
    assert (first(dictionary, Item("ngising")), first(dictionary, Item("ngising"), pack)) == ("n-gising", "ngising")


def test_where_case_matters_a_capital_is_another_letter():
    pack = replace(PACK, writing=WritingSystem(case_matters=True))
    model = WordAnalyzer.train(pack, STEMS + derived("{0}aS", "{0}as"), [Gold(Item("basaaS"), "basa-aS")])
    assert {each.affix for each in model.affixes_found()} == {"-aS", "-as"}
    assert model.propose(Item("gisingaS"))[0].analysis == "gising-aS"


def test_a_stored_model_answers_alike(indonesian):
    again = WordAnalyzer.restore(PACK, json.loads(json.dumps(indonesian.state(), allow_nan=False)))
    assert [again.propose(item) for item in INDONESIAN] == [indonesian.propose(item) for item in INDONESIAN]
    assert again.affixes_found() == indonesian.affixes_found()


odd_text = st.text("anİ -=~<>\\\u0301", min_size=1, max_size=7).map(normal).filter(bool)
odd_entries = st.builds(Item, odd_text, st.just("") | odd_text, st.sampled_from(["", "thing", "PL"]))


@given(st.lists(odd_entries, min_size=1, max_size=5))
def test_any_dictionary_gives_analyses_that_can_be_read(dictionary):
    model = WordAnalyzer.train(PACK, [Item("an", gloss="thing"), *dictionary], [])
    model.affixes_found()
    for item in dictionary:
        answers = model.propose(item)
        assert answers
        assert all(Analysis.parse(answer.analysis).segments for answer in answers)


def test_toolbox_style_codes_in_an_example_are_not_studied_as_words():
    entries = SortedEntries.sort(PACK, [Item("sulat", gloss="write", example="|fv{masulat} ako")])
    assert entries.bare == ["ako", "masulat"]


def test_a_name_is_cut_only_at_a_known_root():
    model = WordAnalyzer.train(PACK, STEMS + derived("ma{0}", "{0}an"), [])
    proposed = [model.propose(Item(word))[0].analysis for word in ("matilda", "Matilda", "Magising")]
    assert proposed == ["ma-tilda", "Matilda", "Ma-gising"]
