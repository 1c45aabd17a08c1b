import pytest
from hypothesis import given
from hypothesis import strategies as st

from annotation.engines.base import Item
from annotation.engines.words.analyzer import WordAnalyzer
from lexicon.analysis import Analysis
from lexicon.spelling import normal


@pytest.mark.parametrize(
    ("word", "analysis"),
    [
        ("mektipi", "mektep-i"),
        ("adimi", "adem-i"),
        ("almilarning", "alma-lar-ning"),
        ("béshi", "bash-i"),
        ("kélip", "kel-ip"),
        ("oghli", "oghul-i"),
        ("süyi", "su-i"),
        ("saqlighan", "saqla-ghan"),
    ],
)
def test_a_stems_vowel_is_recovered(analyses, word, analysis):
    assert analyses(word)[0] == analysis


def test_a_suffixs_vowel_is_recovered_by_harmony(analyses):
    assert analyses("kitabliri")[0] == "kitab-lar-i"
    assert analyses("qelemliri")[0] == "qelem-ler-i"


def test_a_vowel_in_a_closed_syllable_was_not_weakened(analyses):
    assert "mektep-ni" not in analyses("mektipni")


def test_an_ambiguous_word_has_both_analyses(analyses):
    assert set(analyses("almisi")[:2]) == {"alma-si", "almas-i"}


def test_the_paper_prefers_the_longer_stem(analyzer):
    assert [answer.analysis for answer in analyzer.paper(Item("almisi"))][:2] == ["almas-i", "alma-si"]
    assert [answer.analysis for answer in analyzer.paper(Item("atamning"))][:2] == ["atam-ning", "ata-m-ning"]


@pytest.mark.parametrize(
    ("suffix", "rule"),
    [
        ("ning", "suffix with one form"),
        ("din", "suffix in consonant harmony"),
        ("ler", "suffix in vowel harmony"),
        ("ge", "suffix in vowel and consonant harmony"),
    ],
)
def test_each_type_of_suffix_attaches_in_harmony(analyzer, suffix, rule):
    for answers in (analyzer.paper(Item("adem" + suffix)), analyzer.propose(Item("adem" + suffix))):
        assert answers[0].analysis == f"adem-{suffix}"
        assert answers[0].derivation[-1] == (rule, suffix)


@pytest.mark.parametrize("suffix", ["tin", "qa", "ke"])
def test_a_suffix_against_consonant_harmony_is_never_cut(analyses, suffix):
    assert f"adem-{suffix}" not in analyses("adem" + suffix)


@pytest.mark.parametrize("suffix", ["lar", "gha"])
def test_only_the_ranker_admits_a_suffix_against_vowel_harmony(analyzer, suffix):
    word = Item("adem" + suffix)
    assert f"adem-{suffix}" not in [answer.analysis for answer in analyzer.paper(word)]
    answer = next(answer for answer in analyzer.propose(word) if answer.analysis == f"adem-{suffix}")
    assert answer.derivation[-1] == ("suffix against harmony", suffix)


def test_a_compound_suffix_is_split_into_single_ones(analyses):
    assert analyses("ishchilarningki")[0] == "ishchi-lar-ning-ki"


def test_a_prefix_is_cut_from_a_listed_stem(analyses, analyzer):
    assert analyses("natonushlar")[0] == "na-tonush-lar"
    assert analyzer.propose(Item("natonushlar"))[0].root == "tonush"


def test_an_unknown_stem_is_cut_by_its_suffixes(analyses):
    assert analyses("kompyutérlarning")[0] == "kompyutér-lar-ning"


def test_the_ranker_keeps_a_derived_stem_whole_and_offers_the_cut(analyzer):
    first, *others = analyzer.propose(Item("yézilmighan"))
    assert first.analysis == "yézilma-ghan"
    assert ("stem formed from a known one", "yaz + il + ma → yézilma") in first.derivation
    assert "yaz-il-ma-ghan" in [answer.analysis for answer in analyzer.propose(Item("yézilmighan"), 10)]
    assert all(other.confidence <= first.confidence for other in others)


def test_a_stem_list_with_no_other_column_is_enough(pack):
    words = {"mektipi": "mektep-i", "almilar": "alma-lar", "almilarning": "alma-lar-ning", "adem": "adem"}
    bare = WordAnalyzer.train(pack, [Item(text) for text in ["mektep", "alma", "almas", "almisi", *words]], [])
    for method in (bare.paper, bare.propose):
        assert {word: method(Item(word))[0].analysis for word in words} == words
        assert {answer.analysis for answer in method(Item("almisi"))[:2]} == {"alma-si", "almas-i"}


@pytest.mark.parametrize(
    ("word", "analysis", "spells"),
    [
        ("mektipi", "mektep-i", True),
        ("Baliliri", "bala-lar-i", True),
        ("oghli", "oghul-i", True),
        ("bügün'ge", "bügün-ge", True),
        ("مەكتىپى", "مەكتەپ-ى", True),
        ("mektipni", "mektep-ni", False),
        ("mektipi", "mektop-i", False),
        ("mektipi", "mektep", False),
    ],
)
def test_the_editor_knows_what_the_sound_rules_spell(analyzer, word, analysis, spells):
    assert analyzer.check(Item(word), analysis).spells is spells


@given(st.lists(st.sampled_from([*"aeiénglrsh'-=<\\ 7İß", "lar", "alma", "na", "ئ", "ا", "ى", "ل", "ـ"]), max_size=9))
def test_every_answer_is_well_formed_and_spells_its_word(analyzer, parts):
    word = Item(normal("".join(parts)))
    if word.text:
        for answer in (*analyzer.paper(word), *analyzer.propose(word)):
            assert analyzer.check(word, answer.analysis).spells
            assert answer.root in [segment.form for segment in Analysis.parse(answer.analysis).segments]


def test_a_word_past_the_limit_is_left_whole(analyses):
    assert analyses("lar" * 2000) == ["lar" * 2000]


def test_the_paper_cuts_inflections_before_it_tries_derivational_suffixes(pack):
    stems = [Item("ish", pos="N"), Item("ishit", pos="V")]
    listed = [answer.analysis for answer in WordAnalyzer.train_for_paper(pack, stems, []).paper(Item("ishtin"))]
    assert listed[:2] == ["ish-tin", "ishit-in"]


def test_the_paper_leaves_an_ill_formed_word_whole_and_in_doubt(analyzer):
    [answer] = analyzer.paper(Item("ademtin"))
    assert answer.analysis == "ademtin"
    assert answer.confidence < 0.5
