"""The grammar beyond the paper. The words and their analyses are model-written."""

import json

import pytest

from annotation.engines.base import Item
from annotation.engines.grammar import Edit
from annotation.engines.packs import check_pack
from annotation.engines.words.analyzer import WordAnalyzer


def first(pack, word, others=()):
    return WordAnalyzer.train(pack, [Item(each) for each in (word, *others)], []).propose(Item(word))[0]


@pytest.mark.parametrize(
    ("analysis", "gloss"),
    [
        ("স্কুল-শিং-দগী", "?-PL-ABL"),
        ("ꯁ꯭ꯀꯨꯜ-ꯁꯤꯡ-ꯗꯒꯤ", "?-PL-ABL"),
        ("lairik-sing-du-gi=ni", "?-PL-DIST-GEN=COP"),
        ("lairik-ki", "?-GEN"),
        ("məhak-ki=su", "3SG-GEN=also"),
        ("ca-hən-bi-gə=ni", "eat-CAUS-BEN-POT=COP"),
        ("tum-gənu", "sleep-PROH"),
        ("cət-te", "go-NEG"),
        ("tum-məm-mi", "sleep-EVID-PROG"),
        ("ca-ri-bə-siŋ-nə", "eat-PROG-NMLZ-PL-AGT"),
        ("ꯆꯠ-ꯈꯔ꯭ꯦ", "go-PRF"),
        ("ꯆꯠ-ꯈꯔ꯭-ꯕ", "go-PRF-NMLZ"),
    ],
)
def test_nouns_loans_and_verbs_take_their_endings(analyzer, analysis, gloss):
    word = analysis.replace("-", "").replace("=", "")
    answer = analyzer.propose(Item(word))[0]
    assert (answer.analysis, answer.morph_gloss) == (analysis, gloss)
    assert analyzer.check(Item(word), analysis).spells


@pytest.mark.parametrize("word", ["lairikki", "tumgənu", "məhak"])
def test_the_paper_still_knows_adjectives_alone(analyzer, word):
    assert [answer.analysis for answer in analyzer.paper(Item(word))] == [""]


@pytest.mark.parametrize("word", ["কম্পিউটর", "মার্জিন", "parti", "higoktrab"])
def test_a_word_that_is_merely_not_cut_is_not_sure(manipuri, word):
    answer = first(manipuri, word)
    assert (answer.analysis, answer.confidence < 0.8) == (word, True)


def test_other_words_show_where_an_unlisted_root_ends(manipuri):
    assert first(manipuri, "agendagi").analysis == "agen-dagi"
    answer = first(manipuri, "agendagi", ["agendasing", "agendabu", "agendasinggi"])
    assert answer.analysis == "agenda-gi"
    assert any("other words" in step.rule for step in answer.derivation)


def test_the_word_list_is_stored_with_the_model(manipuri):
    trained = WordAnalyzer.train(manipuri, [Item(each) for each in ("agendasing", "agendabu", "agendasinggi")], [])
    restored = WordAnalyzer.restore(manipuri, json.loads(json.dumps(trained.state())))
    assert restored.propose(Item("agendagi")) == trained.propose(Item("agendagi"))


def test_an_added_arc_may_name_an_affix_that_the_paper_lacks(manipuri):
    check_pack(manipuri.edited([Edit("arcs", after={"from": "9", "labels": "PL", "to": "noun"})]))


def test_the_diagram_grows_for_a_word_that_needs_it(engine):
    assert engine.diagram("cahənbigəni")["accepted"]
    assert len(engine.diagram("cahənbigəni")["states"]) > len(engine.diagram("cadəbə")["states"])
