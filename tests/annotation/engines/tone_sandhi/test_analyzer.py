import csv
import json

import pytest

from annotation.engines.base import Gold, Item
from annotation.engines.tone_sandhi import SandhiAnalyzer
from lexicon.analysis import NotationError
from lexicon.marks import remove_marks
from lexicon.spelling import normal


def gold_of(*analyses):
    return [Gold(Item(remove_marks(analysis), is_sentence=True), analysis) for analysis in analyses]


@pytest.fixture(scope="module")
def lessons():
    """A speaker who, against the rules, keeps the base tone of lóng."""
    subjects = ["góa", "lí", "i", "lán", "in"]
    verbs = ["lâi", "chai", "bé", "siá", "lim", "thiaⁿ", "cháu", "khùn"]
    return gold_of(*(f"{subject} lóng# {verb}#" for subject in subjects for verb in verbs))


@pytest.fixture(scope="module")
def taught(pack, lessons):
    return SandhiAnalyzer.train(pack, [Item("pōng-bó", pos="VC")], lessons)


def test_the_tagger_learns_where_the_rules_err(model, taught):
    item = Item("lín lóng tha̍k", is_sentence=True)
    assert model.propose(item)[0].analysis == taught.paper(item)[0].analysis == "lín lóng tha̍k#"
    (answer,) = taught.propose(item)
    assert answer.analysis == "lín lóng# tha̍k#"
    assert "model" in answer.detail["pieces"][2]


def test_the_rules_answer_until_the_tagger_has_proved_better(pack, model, lessons):
    item = Item("lín lóng tha̍k", is_sentence=True)
    assert SandhiAnalyzer.train(pack, [], lessons[:2]).propose(item) == model.propose(item)


@pytest.mark.slow
def test_a_dictionary_word_keeps_its_citation_form_whatever_sentences_teach(pack):
    taught = SandhiAnalyzer.train(pack, [], gold_of(*(f"{'chin ' * count}hó" for count in range(1, 60))))
    assert taught.propose(Item("put-chí hó", is_sentence=True))[0].analysis == "put-chí hó"
    assert taught.propose(Item("hó"))[0].analysis == "hó#"


def test_a_gold_sentence_is_proposed_again_in_any_spelling(pack):
    taught = SandhiAnalyzer.train(pack, [], gold_of("chin# hó*"))
    assert taught.propose(Item("Tsin1 ho2"))[0].analysis == "Tsin1# ho2#"


def test_figures_come_from_held_out_sentences(pack):
    taught = SandhiAnalyzer.train(pack, [], gold_of("chin# hó#", "lâi#"))
    assert (taught.figures.tested, taught.figures.accuracy) == (3, pytest.approx(2 / 3))


def test_the_state_is_json_and_gives_the_same_answers(pack, taught):
    restored = SandhiAnalyzer.restore(pack, json.loads(json.dumps(taught.state())))
    item = Item("lín lóng pōng-bó chheh", is_sentence=True)
    assert restored.propose(item) == taught.propose(item)
    assert restored.figures == taught.figures


def test_the_order_of_the_gold_does_not_change_the_model(pack, lessons, taught):
    assert SandhiAnalyzer.train(pack, [Item("pōng-bó", pos="VC")], lessons[::-1]).state() == taught.state()


def test_a_mark_is_right_if_it_sounds_right_and_undecided_is_not_counted(model):
    figures = model.score(gold_of("teh$ khùn*", "chin# hó#"), paper=True)
    assert (figures.tested, figures.accuracy) == (3, pytest.approx(2 / 3))


def test_tables_8_and_9_count_each_rule_and_list_its_errors(model):
    tables = {table.name: table for table in model.measures([], gold_of("góa ê chheh#", "súi ê hoe#"))}
    affected, decisive = ({row[0]: row[2:] for row in tables[name].rows} for name in ("affected", "decisive"))
    assert affected["3"] == (2, 0, 0.0, ("góa ê chheh", "súi ê hoe"))
    assert decisive["3"] == (1, 0, 0.0, ("súi ê hoe",))
    assert decisive["9.2"] == (1, 1, 100.0, ())
    assert tables["syllable-accuracy"].rows[0] == ("paper", 6, 5, 83.33, ("súi ê hoe",))


@pytest.mark.parametrize("typed", ["Heh#~heh Formosa#", r"Heh#\~heh Formosa#"])
def test_read_prints_backslashes_and_keeps_a_mark_on_a_foreign_word(typed):
    assert SandhiAnalyzer.read(typed, "Heh~heh Formosa") == r"Heh#\~heh Formosa#"


@pytest.mark.parametrize("typed", ["ho#2 lah.", "ho2 #lah.", "ho2 lah.#", "ho2# la."])
def test_read_refuses_a_misplaced_mark_or_another_text(model, typed):
    with pytest.raises(NotationError, match="syllable"):
        model.read(typed, "ho2 lah.")
    assert not model.check(Item("ho2 lah."), typed).spells


def test_a_little_gold_does_no_harm(pack, model, shared):
    with (shared / "data/taiwanese/train.tsv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    gold = [Gold(Item(normal(row["sentence"]), is_sentence=True), row["analysis"]) for row in rows]
    test = gold[100::10]
    by_rules = model.score(test).accuracy
    assert by_rules > model.score(test, paper=True).accuracy
    for count in (10, 50):
        assert SandhiAnalyzer.train(pack, [], gold[:count]).score(test).accuracy >= by_rules
