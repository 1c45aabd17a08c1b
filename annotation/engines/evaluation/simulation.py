"""Replay a gold file as an expert would review it, and count the keys and what each decision teaches."""

import random
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from statistics import fmean

from annotation.engines.analyzers import analyzer_class, whole_dictionary
from annotation.engines.base import Analyzer, Cell, Engine, Gold, Item, Table
from annotation.engines.evaluation.folds import by_item
from annotation.engines.evaluation.sitting import Sitting
from annotation.engines.grammar import Pack
from annotation.engines.lessons.teaching import Teacher
from annotation.engines.registry import engine_class
from lexicon.analysis import Analysis
from lexicon.messages import UserError, gettext_noop
from lexicon.messages import gettext as _

FIRST_DECISIONS = 100
RETRAIN_EVERY = 25
REFERENCE_DECISIONS = 300
MAX_ITEMS = 1500
TEST_SHARE = 0.25
MIN_ITEMS = 4

# The accuracy on the test items, by the number of decisions made.
Curve = Mapping[int, float]


@dataclass
class Replay:
    keys: Sequence[float]
    corrected: Sequence[bool] = ()
    curve: dict[int, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Task:
    """Items to review, in a random order, with their gold."""

    dictionary: Sequence[Item]
    known_gold: Sequence[Gold]
    answers: Mapping[Item, Sequence[Gold]]
    first_model: Analyzer

    def model(self, sitting: Sitting) -> Analyzer:
        return self.first_model.retrain(self.dictionary, sitting.gold) if sitting.keys else self.first_model


def simulate(
    pack: Pack,
    dictionary: Sequence[Item],
    known_gold: Sequence[Gold],
    answers_gold: Sequence[Gold],
    seeds: int,
    decisions: int | None = None,
) -> list[Table]:
    """Review `answers_gold` once for each seed and order, starting from a model that knows `known_gold`.

    With `decisions`, each review stops after so many, and only the corrections among them are counted.
    """
    answers = by_item([_as_asked(pack, each) for each in answers_gold])
    if len(answers) < MIN_ITEMS:
        raise UserError(_("A simulation needs at least %(count)d entries with gold.") % {"count": MIN_ITEMS})
    if seeds < 1:
        raise UserError(_("A simulation needs at least one seed."))
    entries = whole_dictionary(dictionary, known_gold, answers)
    model = analyzer_class(pack).train(pack, entries, known_gold)
    samples = (random.Random(seed).sample(list(answers), min(len(answers), MAX_ITEMS)) for seed in range(seeds))
    tasks = [Task(entries, known_gold, {item: answers[item] for item in items}, model) for items in samples]
    queued, shuffled = _in_both_orders(tasks, at_once=True, most=decisions)
    orders = {_("default queue"): queued, _("random order"): shuffled}
    first = decisions or FIRST_DECISIONS
    corrections = _corrections_table(orders, _in_both_orders(tasks, at_once=False, most=first), first)
    if decisions:
        return [corrections]
    orders[_("typing everything")] = list(map(_typed, tasks))
    if model.has_morphs:
        orders[_("by pattern")] = list(map(replay_by_pattern, tasks))
    return [_keys_table(orders), _curve_table(queued, shuffled), _saving_table(queued, shuffled), corrections]


def _in_both_orders(tasks: Sequence[Task], *, at_once: bool, most: int | None) -> list[list[Replay]]:
    """By the queue, and by chance."""
    return [[replay(task, by_priority=each, at_once=at_once, most=most) for task in tasks] for each in (True, False)]


def replay(task: Task, *, by_priority: bool, at_once: bool = True, most: int | None = None) -> Replay:
    """The first items are kept for the curve and reviewed last: a queue must not gain by using up the hard ones."""
    items = list(task.answers)
    test_size = int(len(items) * TEST_SHARE)
    test, waiting = items[:test_size], items[test_size:]
    sitting, curve = Sitting(task.known_gold, task.answers, at_once=at_once), {}
    while most is None or len(sitting.keys) < most:
        model, size = task.model(sitting), _until_training(sitting)
        if most is None:
            curve[len(sitting.keys)] = model.score([each for item in test for each in task.answers[item]]).accuracy or 0
        sitting.propose(model, (waiting if by_priority else waiting[:size]) or test)
        if not waiting:
            sitting.review_in_turn(test)
            break
        if by_priority:
            waiting = _as_queued(waiting, sitting, Teacher(sitting.gold, items))
        sitting.review_in_turn(waiting[:size])
        waiting = waiting[size:]
    return Replay(sitting.keys, sitting.corrected, curve)


def replay_by_pattern(task: Task) -> Replay:
    sitting, waiting = Sitting(task.known_gold, task.answers, at_once=True), list(task.answers)
    while waiting:
        sitting.propose(task.model(sitting), waiting)
        due = len(sitting.keys) + _until_training(sitting)
        while waiting and len(sitting.keys) < due:
            waiting = sitting.review_a_table(waiting)
    return Replay(sitting.keys)


def _typed(task: Task) -> Replay:
    return Replay([min(len(each.analysis) for each in right) + 1 for right in task.answers.values()])


def _until_training(sitting: Sitting) -> int:
    """Later trainings are spaced out, to save time: by then each gains little."""
    return RETRAIN_EVERY if len(sitting.keys) < REFERENCE_DECISIONS else len(sitting.keys)


def _as_queued(waiting: Sequence[Item], sitting: Sitting, teacher: Teacher) -> list[Item]:
    """What teaches most comes first, and brings its family along."""
    members = defaultdict(list)
    for item in sorted(waiting, key=lambda item: -teacher.priority(item, sitting.shown[item])):
        members[sitting.family(item)].append(item)
    return [item for family in members.values() for item in family]


def decisions_to_reach(curve: Curve, accuracy: float) -> float | None:
    """Where the curve, drawn in straight lines, first reaches the accuracy."""
    last = None
    for decisions, reached in curve.items():
        if reached >= accuracy:
            if last is None:
                return decisions
            return last + (decisions - last) * (accuracy - curve[last]) / (reached - curve[last])
        last = decisions
    return None


def _as_asked(pack: Pack, gold: Gold) -> Gold:
    """Where the method does not start from a root, the file's root is part of the answer."""
    if not analyzer_class(pack).has_morphs:
        return gold
    first = engine_class(pack.engines[0])
    item = gold.item if issubclass(first, Engine) and first.uses_root else replace(gold.item, root="")
    return replace(gold, item=item, root=gold.root or Analysis.parse(gold.analysis).root(gold.item.root))


def _keys_table(orders: Mapping[str, Sequence[Replay]]) -> Table:
    rows: list[tuple[Cell, ...]] = []
    for name, replays in orders.items():
        means = [fmean(each.keys) for each in replays]
        rows.append(
            (name, len(replays[0].keys), *(round(value, 2) for value in (fmean(means), min(means), max(means))))
        )
    columns = (
        gettext_noop("Order"),
        gettext_noop("Entries"),
        gettext_noop("Keys for each"),
        gettext_noop("Best seed"),
        gettext_noop("Worst seed"),
    )
    note = gettext_noop(
        "One key takes a proposal that is shown. Any other analysis costs its edit distance plus two. "
        "By pattern, one key accepts a table of 25, and an exception costs two more to mark."
    )
    return Table("keys", gettext_noop("Keystrokes"), columns, rows, note)


def _corrections_table(
    orders: Mapping[str, Sequence[Replay]], untaught: Sequence[Sequence[Replay]], first: int
) -> Table:
    rows: list[tuple[Cell, ...]] = []
    for (name, replays), others in zip(orders.items(), untaught, strict=True):
        now, before = (fmean(sum(each.corrected[:first]) for each in side) for side in (replays, others))
        fewer = round(100 * (1 - now / before)) if before else ""
        rows.append((name, len(replays[0].corrected[:first]), round(before, 1), round(now, 1), fewer))
    columns = (
        gettext_noop("Order"),
        gettext_noop("Decisions"),
        gettext_noop("With retraining alone"),
        gettext_noop("With learning at once"),
        gettext_noop("Fewer (%)"),
    )
    return Table("corrections", gettext_noop("Corrections among the first decisions"), columns, rows)


def _mean_curve(replays: Sequence[Replay]) -> Curve:
    return {decisions: fmean(each.curve[decisions] for each in replays) for decisions in replays[0].curve}


def _curve_table(queued: Sequence[Replay], shuffled: Sequence[Replay]) -> Table:
    by_queue, by_chance = _mean_curve(queued), _mean_curve(shuffled)
    rows = [(count, round(100 * by_queue[count], 1), round(100 * by_chance[count], 1)) for count in by_queue]
    columns = (gettext_noop("Decisions"), gettext_noop("Default queue (%)"), gettext_noop("Random order (%)"))
    note = gettext_noop("Right first proposals for a quarter of the entries, which neither order has reviewed yet.")
    return Table("learning-curve", gettext_noop("Learning curve"), columns, rows, note)


def _saving_table(queued: Sequence[Replay], shuffled: Sequence[Replay]) -> Table:
    reference = max(decisions for decisions in shuffled[0].curve if decisions <= REFERENCE_DECISIONS)

    def row(name: Cell, by_queue: Curve, by_chance: Curve) -> tuple[Cell, ...]:
        needed = decisions_to_reach(by_queue, by_chance[reference])
        saving = (_("not reached"), "") if needed is None else (round(needed), round(100 * (1 - needed / reference)))
        # On a flat curve the random order gets there early too, and the saving means little.
        first_reached = round(decisions_to_reach(by_chance, by_chance[reference]) or 0)
        return name, reference, round(100 * by_chance[reference], 1), first_reached, *saving

    rows = [
        row(seed, first.curve, second.curve)
        for seed, (first, second) in enumerate(zip(queued, shuffled, strict=True), 1)
    ]
    rows.append(row(_("mean curve"), _mean_curve(queued), _mean_curve(shuffled)))
    columns = (
        gettext_noop("Seed"),
        gettext_noop("Decisions in random order"),
        gettext_noop("Right by then (%)"),
        gettext_noop("First reached at"),
        gettext_noop("Decisions in the default queue"),
        gettext_noop("Fewer (%)"),
    )
    return Table("decisions-saved", gettext_noop("Decisions to reach the same accuracy"), columns, rows)
