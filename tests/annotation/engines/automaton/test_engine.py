import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from annotation.engines.automaton import ENGINE
from annotation.engines.automaton.network import published
from annotation.engines.base import Gold, Item
from annotation.engines.grammar import Edit, GrammarError
from annotation.engines.packs import built_in_pack, check_pack
from annotation.engines.words.analyzer import WordAnalyzer
from lexicon.analysis import Analysis


def test_the_pack_has_the_papers_21_affixes(engine):
    assert set(engine.paper_network.allomorphs) == {str(number) for number in range(1, 22)}


@pytest.mark.parametrize("example", built_in_pack("manipuri").examples, ids=lambda row: row["word"])
def test_the_packs_examples_come_first(analyzer, example):
    assert analyzer.propose(Item(example["word"]))[0].analysis == example["analysis"]


@pytest.mark.parametrize(
    "analysis",
    [
        "ə-saŋ-bə",
        "ca-də-bə",
        "ca-roi-də-bə",
        "i-ri-bə",
        "tum-nə-bə",
        "sat-kai-rə-bə",
        "ca-gən-də-bə",
        "higok",
        "leiŋaŋ",
    ],
)
def test_the_paper_accepts(analyzer, analysis):
    assert [answer.analysis for answer in analyzer.paper(Item(analysis.replace("-", "")))] == [analysis]


@pytest.mark.parametrize(("word", "gloss"), [("cagəndəbə", "eat-HAB-NEG-NMLZ"), ("cətkədəbə", "go-POT-DUB-NMLZ")])
def test_the_morph_before_də_decides_its_meaning(analyzer, word, gloss):
    assert analyzer.paper(Item(word))[0].morph_gloss == analyzer.propose(Item(word))[0].morph_gloss == gloss


@pytest.mark.parametrize(
    ("word", "reason"),
    [
        ("əcadəbə", "prefix cannot go with these suffixes"),
        ("ətumnəbə", "prefix cannot go with these suffixes"),
        ("əphəjəbə", "only a root of one syllable"),
        ("əsaŋ", "cannot end with this"),
        ("caroibə", "cannot stand before"),
        ("səŋbannəbə", "not in the lexicon"),
    ],
)
def test_the_paper_rejects_with_the_reason(analyzer, word, reason):
    (answer,) = analyzer.paper(Item(word))
    assert not answer.analysis
    assert reason in answer.derivation[0].rule


def test_by_default_a_rejected_word_gets_its_nearest_miss_and_the_reason(analyzer):
    answer = analyzer.propose(Item("əcadəbə"))[0]
    assert answer.analysis == "ə-ca-də-bə"
    assert answer.confidence < 0.8
    assert answer.derivation[-1].rule.startswith("rejected")


@pytest.mark.parametrize(("word", "analysis"), [("catumbə", "ca-tum-bə"), ("kokpə", "kok-pə"), ("əmubə", "ə-mu-bə")])
def test_compound_and_unlisted_roots_are_less_sure(analyzer, word, analysis):
    answer = analyzer.propose(Item(word))[0]
    assert answer.analysis == analysis
    assert answer.confidence < analyzer.propose(Item("tumbə"))[0].confidence


@pytest.mark.parametrize("analysis", ["Cha-da-ba", "chat-ka-da-ba", "ꯇꯨꯝ-ꯅ-ꯕ", "চৎ-খ্র-বা", "অ-ৱাং-বা"])
def test_a_root_is_found_from_another_script(analyzer, analysis):
    assert analyzer.paper(Item(analysis.replace("-", "")))[0].analysis == analysis


@pytest.mark.parametrize(
    ("word", "analysis", "spells"),
    [("তুম্নবা", "তুম-ন-বা", True), ("cətpə", "cət-bə", True), ("cətpə", "cət-nə", False), ("cətpə", "sat-pə", False)],
)
def test_spells_knows_conjuncts_and_allomorphs(analyzer, word, analysis, spells):
    assert analyzer.check(Item(word), analysis).spells is spells


@pytest.mark.parametrize(
    ("root", "some"),
    [
        ("ca", {"əcabə", "caribə", "carəkpə", "caroidəbə"}),
        ("cət", {"əcətpə", "cətlibə", "cətkədəbə"}),
        ("ꯆꯠ", {"ꯑꯆꯠꯄ", "ꯆꯠꯊꯣꯛꯄ", "ꯆꯠꯇ꯭ꯔꯤꯕ"}),
        ("চা", {"অচাবা", "চারোইদবা", "চাখ্রবা", "চাগনবা"}),
    ],
)
def test_generated_forms_are_in_the_roots_script_and_are_recognised(engine, root, some):
    forms = engine.generate(root)
    assert some <= {form.word for form in forms}
    for form in forms[:100]:
        assert form.analysis in [answer.analysis for answer in engine.paper(Item(form.word))]
    assert all(engine.spells(Item(form.word), Analysis.parse(form.analysis)) for form in forms[::7])


def test_generation_keeps_the_prefix_off_a_long_root_and_marks_entries(engine):
    forms = engine.generate("phəjə")
    assert not any(form.word.startswith("ə") for form in forms)
    assert [form.word for form in forms if form.in_lexicon] == ["phəjəbə", "phəjə"]


def test_the_diagram_lights_the_words_path(engine):
    diagram = json.loads(json.dumps(engine.diagram("əsaŋbə")))
    assert diagram["accepted"]
    assert [arc["taken"] for arc in diagram["arcs"] if arc["on_path"]] == [["1"], ["MONOSYLLABLE"], ["2"]]
    assert {state["name"] for state in diagram["states"] if state["on_path"]} == {"0", "2", "3", "1"}
    places = {state["name"]: (state["x"], state["y"]) for state in diagram["states"]}
    assert len(set(places.values())) == len(places)
    assert all(places[arc["from"]][0] <= places[arc["to"]][0] for arc in diagram["arcs"])


@pytest.mark.parametrize(("from_right", "lit"), [(False, 2), (True, 3)])
def test_the_diagram_of_a_rejected_word_stops_where_it_fails(engine, from_right, lit):
    diagram = engine.diagram("əcadəbə", from_right=from_right)
    assert not diagram["accepted"]
    assert diagram["reason"][0].startswith("rejected")
    assert sum(arc["on_path"] for arc in diagram["arcs"]) == lit


def test_a_suggested_arc_makes_the_rejected_gold_accepted(manipuri, entries):
    manipuri = published(manipuri)
    engine = ENGINE.study(manipuri, entries)
    analyses = ["ca-thok-li-bə", "tum-khi-ri-bə", "ca-də-bə", "ca-tum-bə"]
    gold = [Gold(Item(each.replace("-", "")), each, each.split("-")[0]) for each in analyses]
    (suggestion,) = engine.suggestions(entries, gold)
    assert (suggestion.table, suggestion.row["labels"], suggestion.count) == ("arcs", "5", 2)
    mended = ENGINE.study(manipuri.edited([Edit("arcs", after=suggestion.row)]), entries)
    assert mended.paper(Item("cathoklibə"))[0].analysis == "ca-thok-li-bə"
    assert not mended.paper(Item("əcaribə"))[0].analysis
    assert not mended.suggestions(entries, gold)


def test_an_unknown_suffix_is_suggested_and_then_its_arc(manipuri, entries):
    manipuri = published(manipuri)
    engine = ENGINE.study(manipuri, entries)
    gold = [Gold(Item("cahənbə"), "ca-hən-bə", "ca")]
    (affix,) = engine.suggestions(entries, gold)
    assert (affix.table, affix.row["form"], affix.row["type"]) == ("affixes", "hən", "suffix")
    (arc,) = ENGINE.study(manipuri.edited([Edit("affixes", after=affix.row)]), entries).suggestions(entries, gold)
    assert (arc.table, arc.row["labels"]) == ("arcs", "hən")


def test_a_correction_teaches_its_root_and_survives_restoring(manipuri, entries):
    before = WordAnalyzer.train(manipuri, entries, [])
    assert before.propose(Item("warəbə"))[0].analysis == "wa-rə-bə"
    trained = WordAnalyzer.train(manipuri, entries, [Gold(Item("warədəbə"), "warə-də-bə", "warə", "tired-NEG-NMLZ")])
    restored = WordAnalyzer.restore(manipuri, json.loads(json.dumps(trained.state())))
    answers = restored.propose(Item("warəbə"))
    assert answers == trained.propose(Item("warəbə"))
    assert (answers[0].analysis, answers[0].morph_gloss) == ("warə-bə", "tired-NMLZ")


def test_measures_count_what_is_accepted_and_why_the_rest_is_not(engine):
    test = [Gold(Item("cadəbə"), "ca-də-bə"), Gold(Item("kokpə"), "kok-pə")]
    (table,) = engine.measures([], test)
    assert table.rows == [
        ("accepted, with the gold analysis", 1, 50.0, ("cadəbə",)),
        ("rejected: this root is not in the lexicon", 1, 50.0, ("kokpə",)),
    ]


def test_the_tables_name_a_root_that_the_lexicon_lacks(manipuri):
    engine = ENGINE.study(manipuri, [Item("əmubə"), Item("mudəbə")])
    assert engine.tables()[1].rows == [("mu", 2, ("mudəbə", "əmubə"))]


@pytest.mark.parametrize(
    ("table", "row", "complaint"),
    [
        ("arcs", {"from": "5", "labels": "22", "to": "9"}, "“22”, which no affix has"),
        ("affixes", {"form": "hən", "type": "suffix", "label": "ROOT"}, "cannot label an affix"),
        ("settings", {"name": "start_state", "value": "x"}, "No arc leaves the start state"),
        ("settings", {"name": "final_states", "value": "1 x"}, "No arc reaches the final state “x”"),
        ("settings", {"name": "same_sounds", "value": "a"}, "takes pairs"),
    ],
)
def test_a_faulty_grammar_is_explained(manipuri, table, row, complaint):
    with pytest.raises(GrammarError, match=complaint):
        check_pack(manipuri.edited([Edit(table, after=row)]))


@given(st.lists(st.sampled_from([*"əai-~<\\ İ্াꯕ꯭ꯥ", "bə", "də", "ca", "বা", "তুম"]), max_size=14).map("".join))
def test_every_candidate_is_in_the_notation(engine, word):
    item = Item(" ".join(word.split()))
    for candidate in engine.candidates(item):
        assert Analysis.parse(candidate.analysis).segments
    assert all(answer.analysis or answer.derivation for answer in engine.paper(item))
