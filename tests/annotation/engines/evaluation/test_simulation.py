import pytest

from annotation.engines.base import Answer, Gold, Item
from annotation.engines.evaluation.simulation import decisions_to_reach, simulate
from annotation.engines.evaluation.sitting import Sitting, keys
from annotation.engines.evaluation.trials import untrained
from annotation.engines.packs import built_in_pack
from lexicon.messages import UserError
from tests.annotation.engines.english import ENGLISH

PACK = built_in_pack("generic")
GOLD = ENGLISH[:40]


@pytest.mark.parametrize(
    ("shown", "count"), [(["bake-ed"], 1), (["baked", "Bake=ed"], 1), (["bak-ed", "baked"], 3), ([], 4), ([""], 4)]
)
def test_a_proposal_costs_one_key_and_an_edit_its_distance_plus_two(shown, count):
    item = Item("baked")
    assert keys(item, [Answer(analysis) for analysis in shown], [Gold(item, "bake-ed")]) == count


def test_a_sentences_marks_are_not_interchangeable():
    item = Item("a-b", is_sentence=True)
    assert keys(item, [Answer("a-b")], [Gold(item, "a~b")]) == 3


@pytest.mark.parametrize(("accuracy", "decisions"), [(0.1, 0), (0.4, 12.5), (0.6, 25), (0.9, None)])
def test_decisions_are_read_off_the_curve(accuracy, decisions):
    assert decisions_to_reach({0: 0.2, 25: 0.6, 50: 0.5}, accuracy) == pytest.approx(decisions)


@pytest.mark.slow
def test_a_simulation_counts_every_word_in_each_order_and_repeats():
    tables = simulate(PACK, [], [], GOLD, seeds=2)
    queue, chance, typing, by_pattern = tables[0].rows
    assert queue[1] == chance[1] == typing[1] == by_pattern[1] == len(GOLD)
    assert typing[2] == round(sum(len(each.analysis) + 1 for each in GOLD) / len(GOLD), 2)
    assert 1 <= queue[2] < typing[2]
    curve = tables[1].rows
    reviewed = len(GOLD) - len(GOLD) // 4
    assert [row[0] for row in curve] == [*range(0, reviewed, 25), reviewed]
    assert curve[-1][1] == curve[-1][2] >= curve[0][1]
    assert all(len(row) == len(table.columns) for table in tables for row in table.rows)
    assert simulate(PACK, [], [], GOLD, seeds=2, decisions=100) == tables[-1:]


def sitting_with(analyses, at_once):
    gold = [Gold(Item(analysis.replace("-", ""), "tomuk"), analysis, "tomuk") for analysis in analyses]
    answers = {each.item: [each] for each in gold}
    sitting = Sitting([], answers, at_once=at_once)
    sitting.propose(untrained(built_in_pack("seediq"), list(answers)), list(answers))
    return sitting, list(answers)


@pytest.mark.parametrize(("at_once", "corrected"), [(True, [True, False]), (False, [True, True])])
def test_a_correction_spares_the_next_one_only_if_it_is_learned_at_once(at_once, corrected):
    sitting, items = sitting_with(["p-s-k-m-tomuk", "p-s-k-m-tomuk-i"], at_once)
    sitting.shown = {item: [Answer(item.text.replace("tomuk", "-tomuk-").strip("-"), "tomuk")] for item in items}
    sitting.review_in_turn(items)
    assert sitting.corrected == corrected


def test_a_table_costs_one_key_and_an_exception_two_more_than_its_mending():
    sitting, items = sitting_with(["tomuk", "p-tomuk", "m-tomuk"], at_once=False)
    sitting.shown[items[2]] = [Answer("mtomuk", "mtomuk"), Answer("m-tomuk", "tomuk")]
    assert sitting.review_a_table(items) == []
    assert sum(sitting.keys) == pytest.approx(1 + 2 + 1)


@pytest.mark.parametrize(("gold", "seeds"), [(GOLD[:3], 1), (GOLD, 0)])
def test_too_little_to_simulate_is_refused(gold, seeds):
    with pytest.raises(UserError, match="at least"):
        simulate(PACK, [], [], gold, seeds)
