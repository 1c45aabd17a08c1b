import json
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from annotation.engines.base import Gold, Item
from annotation.engines.grammar import Edit, GrammarError
from annotation.engines.infixer import ENGINE
from annotation.engines.packs import built_in_pack, check_pack, read_pack
from annotation.engines.words.analyzer import WordAnalyzer
from lexicon.analysis import Analysis


def best(analyzer, word, root=""):
    return analyzer.propose(Item(word, root))[0].analysis


@pytest.mark.parametrize("example", built_in_pack("tagalog").examples, ids=lambda row: row["word"])
def test_the_packs_examples_come_first(analyzer, example):
    assert best(analyzer, example["word"]) == example["analysis"]


@pytest.mark.parametrize(
    ("word", "analysis"),
    [
        ("namimili", "nang-bi~bili"),
        ("mangingisda", "mang-i~isda"),
        ("pambata", "pang-bata"),
        ("lakaran", "lakad-an"),
        ("marami", "ma-dami"),
        ("dalhin", "dala-in"),
        ("tamnan", "tanim-an"),
        ("kukunin", "ku~kuha-in"),
        ("nagtatrabaho", "nag-ta~trabaho"),
        ("trumabaho", "tr<um>abaho"),
        ("magsumikap", "mag-s<um>ikap"),
        ("nag-imbento", "nag-imbento"),
        ("nakikipag-usap", "na-ki~ki-pag-usap"),
        ("ipinapaluto", "i-p<in>a~pa-luto"),
        ("ipinansulat", "i-p<in>ang-sulat"),
        ("pagkakaisa", "pag-ka~ka-isa"),
        ("pag-usapan", "pag-usap-an"),
        ("halu-halo", "halo~halo"),
        ("nagsasama-sama", "nag-sa~sama~sama"),
        ("bahay-bahayan", "bahay~bahay-an"),
        ("bahay-kubo", "bahay-kubo"),
        ("bayang", "bayan=ng"),
        ("makapagpaluto", "ma-ka-pag-pa-luto"),
        ("Sumúlat", "s<um>úlat"),
        ("magluto'", "mag-luto"),
        ("Cebu", "Cebu"),
    ],
)
def test_derivations_are_undone(analyzer, word, analysis):
    assert best(analyzer, word) == analysis


def test_an_unlisted_stack_of_prefixes_still_reaches_a_known_root(analyzer):
    answers = analyzer.propose(Item("makipagpatakbo"))
    assert "ma-ki-pag-pa-takbo" in [answer.analysis for answer in answers[:3]]


def test_other_words_vouch_for_a_root_that_is_not_an_entry(tagalog):
    words = ["pumatay", "pumapatay", "papatayin", "patayin", "pinatay", "pinakain", "kumain", "kakain", "kainin"]
    analyzer = WordAnalyzer.train(tagalog, [Item(word) for word in words], [])
    assert [best(analyzer, word) for word in ("pinatay", "pinakain")] == ["p<in>atay", "p<in>a-kain"]


def test_a_given_root_chooses_among_fused_consonants(analyzer):
    assert best(analyzer, "mamili", "pili") == "mang-pili"


def test_the_derivation_names_the_sound_change(analyzer):
    assert "o → u" in [step.result for step in analyzer.propose(Item("tinutuluyan"))[0].derivation]


def test_a_correction_teaches_its_root_to_other_words(tagalog):
    dictionary = [Item(word) for word in ("bili", "pili", "bumili", "binili", "bibili", "pumili", "namili")]
    assert best(WordAnalyzer.train(tagalog, dictionary, []), "namili") == "nang-bili"
    gold = [Gold(Item("mamili"), "mang-pili", "pili"), Gold(Item("mamimili"), "mang-pi~pili", "pili")]
    assert best(WordAnalyzer.train(tagalog, dictionary, gold), "namili") == "nang-pili"


def test_gold_teaches_a_frame_with_a_new_prefix(analyzer):
    engine = analyzer.engines[0].fit([Gold(Item("gisusulat"), "gi-su~sulat", "sulat")])
    assert engine.candidates(Item("gibabasa"))[0].analysis == "gi-ba~basa"


@pytest.mark.parametrize(
    ("word", "analysis", "spells"),
    [
        ("bigyan", "bigay-an", True),
        ("mamimili", "mang-bi~bili", True),
        ("gituluyan", "gi-tuloy-an", True),
        ("mamili", "mang-sili", False),
        ("bigyan", "bigay-in", False),
    ],
)
def test_spells_applies_the_sound_changes(analyzer, word, analysis, spells):
    assert analyzer.check(Item(word), analysis).spells is spells


def test_a_restored_model_gives_the_same_answers(tagalog, entries):
    trained = WordAnalyzer.train(tagalog, entries, [Gold(Item("gisulat"), "gi-sulat", "sulat")])
    restored = WordAnalyzer.restore(tagalog, json.loads(json.dumps(trained.state())))
    for item in [*entries, Item("gibasa")]:
        assert restored.propose(item) == trained.propose(item)


def test_proposing_does_not_wait_for_morfessor(tagalog, entries, monkeypatch):
    monkeypatch.delattr("morfessor.BaselineModel")
    assert best(WordAnalyzer.train(tagalog, entries, []), "sinulat") == "s<in>ulat"


def test_the_tables_show_a_roots_family(analyzer):
    families = {row[0]: row[2] for row in analyzer.tables()[0].rows}
    assert set(families["sulat"]) == {"sumulat", "sumusulat", "susulat", "sinulatan"}


def test_a_list_of_affixes_is_enough_for_cebuano():
    files = {
        "language.toml": 'format = 1\nengines = ["infixer"]\n[weights]\n"infixer:chance" = 1',
        "affixes.tsv": "form\ttype\ngi\tprefix\nmo\tprefix\nin\tinfix\non\tsuffix\nan\tsuffix\n",
    }
    analyzer = WordAnalyzer.train(read_pack("cebuano", files), [Item("palit", "palit")], [])
    found = [best(analyzer, word) for word in ("gipalitan", "mopalit", "paliton", "pinalit")]
    assert found == ["gi-palit-an", "mo-palit", "palit-on", "p<in>alit"]


def test_an_added_pattern_adds_a_candidate(tagalog):
    row = {"pattern": r"(\w)al(\w+)", "rewrite": r"<al>-\1\2"}
    analyzer = WordAnalyzer.train(tagalog.edited([Edit("patterns", after=row)]), [Item("putol", "putol")], [])
    assert "p<al>utol" in [answer.analysis for answer in analyzer.propose(Item("palutol"))]


@pytest.mark.parametrize(
    ("table", "row", "complaint"),
    [
        ("frames", {"before": "mag", "after": "0"}, "cannot stand before a root"),
        ("frames", {"before": "mag--", "after": "0"}, "not well formed"),
        ("frames", {"before": "mog-", "after": "0"}, "“mog”, which is not among the affixes"),
        ("frames", {"before": "mag-", "after": "an"}, "cannot follow a root"),
        ("frames", {"before": "mag-", "after": "0", "cost": "nan"}, "A cost is a number"),
        ("sound_changes", {"place": "after prefix", "underlying": "ngb", "surface": "m"}, "each side has one"),
        ("affixes", {"form": "kaan", "type": "circumfix"}, "as two parts"),
        ("settings", {"name": "vowels", "value": "a, e"}, "takes letters"),
    ],
)
def test_a_faulty_grammar_is_explained(tagalog, table, row, complaint):
    with pytest.raises(GrammarError, match=complaint):
        check_pack(tagalog.edited([Edit(table, after=row)]))


@given(st.lists(st.sampled_from([*"aiumngpbs-'~<=\\ éİ", "in", "um", "pag", "sulat"]), max_size=12).map("".join))
def test_every_candidate_is_in_the_notation(analyzer, word):
    for candidate in analyzer.engines[0].candidates(Item(" ".join(word.split()))):
        assert Analysis.parse(candidate.analysis).segments


def test_a_very_long_entry_is_left_whole(analyzer):
    assert best(analyzer, "pa" * 2000) == "pa" * 2000


def test_a_word_list_separates_derived_words_from_underived(tagalog, shared):
    lines = (shared / "data/tagalog/words.tsv").read_text(encoding="utf-8").splitlines()[1:4000]
    words = [Item(word, frequency=int(count)) for word, count in (line.split("\t") for line in lines)]
    analyzer = WordAnalyzer.train(replace(tagalog, engines=("infixer",)), words, [])
    whole = ["hindi", "mata", "tulong", "bayan", "mahal", "kain", "pasok"]
    assert [best(analyzer, word) for word in whole] == whole
    assert [best(analyzer, word) for word in ("bigyan", "kalayaan")] == ["bigay-an", "ka-laya-an"]


def test_model_says_what_a_correction_taught(tagalog):
    engine = ENGINE.study(tagalog, [Item("sulat")])
    decided = Gold(Item("zobasa"), "zo-basa", "basa")
    assert engine.news(decided) == [("a new root", "basa"), ("a new frame", "zo-…")]
    assert engine.fit([decided]).news(decided) == []
    assert engine.news(Gold(Item("sumulat"), "s<um>ulat", "sulat")) == []


def test_proclitic_stands_before_its_word_and_is_no_part_of_a_frame(tagalog):
    pack = tagalog.edited([Edit("affixes", after={"form": "ne", "type": "proclitic"})])
    model = WordAnalyzer.train(pack, [Item(word, gloss="x") for word in ("tabul", "netabul", "tabulne")], [])
    assert model.propose(Item("netabul"))[0].analysis == "ne=tabul"
    assert "tabul=ne" not in [answer.analysis for answer in model.propose(Item("tabulne"))]
    assert model.check(Item("netumabul"), "ne=t<um>abul").spells
    assert model.news(Gold(Item("nemagtabul"), "ne=mag-tabul", "tabul")) == []


def test_words_of_example_sentences_vouch_for_a_root(tagalog):
    def confidence(example):
        model = WordAnalyzer.train(tagalog, [Item("ako", gloss="I", example=example)], [])
        return {each.analysis: each.confidence for each in model.propose(Item("tabulan"))}.get("tabul-an", 0)

    assert confidence("") < 0.5 < confidence("Tumabul ako. Tinabul ko, at tatabul pa, nagtabul!")
