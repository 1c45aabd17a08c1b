import random
from collections import Counter
from contextlib import suppress
from itertools import product

import pytest
from django.core.exceptions import PermissionDenied

from annotation.learning.versions import current_version, gold_of
from annotation.models import Action, Decision, Status
from annotation.review import deciding
from annotation.review.queue import Filters, filtered, next_page
from annotation.teams import team
from annotation.transfer import exporting
from lexicon.messages import UserError
from lexicon.models import Policy, Role
from tests.cast import decide, fresh, load, person, standing_of

ANALYSES = {"x": "adis-an", "y": "des-an"}


@pytest.fixture
def people(lexicon, owner, colleague):
    return {"A": colleague, "B": person("second", lexicon), "C": owner}


def outcome(lexicon):
    standing = standing_of(lexicon, "desan")
    return standing.gold[0]["analysis"] if standing.gold else standing.status


@pytest.mark.slow
@pytest.mark.parametrize(
    ("policy", "stories"),
    [
        ("one", {"Ax": "x", "Ax By": "y", "Cx Ay": "y"}),
        ("curator", {"Ax": "pending", "Ax Bx": "pending", "Ax By": "disputed", "Ax Cy": "y", "Cx Ay": "disputed"}),
        ("two", {"Cx": "pending", "Ax Ax": "pending", "Ax Bx": "x", "Ax Cy": "disputed", "Ax By Bx": "x"}),
    ],
)
def test_the_policy_says_what_is_gold(lexicon, owner, people, policy, stories):
    """A and B are annotators and C a curator; x and y are analyses."""
    team.set_policy(lexicon, owner, policy)
    for story, expected in stories.items():
        actions = [decide(lexicon, people[who], "desan", ANALYSES[what]).action for who, what in story.split()]
        assert outcome(lexicon) == ANALYSES.get(expected, expected), story
        deciding.undo(lexicon, owner, actions)


def test_only_a_curator_settles_and_the_settlement_can_be_undone(lexicon, owner, people):
    team.set_policy(lexicon, owner, Policy.TWO)
    decide(lexicon, people["A"], "desan", "adis-an")
    decide(lexicon, people["B"], "desan", "des-an")
    with pytest.raises(PermissionDenied):
        decide(lexicon, people["A"], "desan", "adis-an", kind=Decision.Kind.SETTLED)
    action = decide(lexicon, owner, "desan", "ades-an", kind=Decision.Kind.SETTLED).action
    assert outcome(lexicon) == "ades-an"
    deciding.undo(lexicon, owner, [action])
    assert outcome(lexicon) == Status.DISPUTED


def test_a_corrected_gloss_reaches_the_gold_that_two_agree_on(lexicon, owner, people):
    team.set_policy(lexicon, owner, Policy.TWO)
    decide(lexicon, people["A"], "desan", "adis-an")
    choice = {"analysis": "adis-an", "morph_gloss": "bring-LV"}
    deciding.decide(lexicon, people["B"], [deciding.Ruling(standing_of(lexicon, "desan").pk, 1, [choice])])
    assert standing_of(lexicon, "desan").gold[0]["morph_gloss"] == "bring-LV"


@pytest.mark.slow
def test_a_new_policy_derives_the_gold_again_for_training_and_export(lexicon, owner, colleague):
    load(lexicon, "word\tanalysis\nmadis\tm-adis\n")
    decide(lexicon, colleague, "desan", "adis-an")
    for policy, words in ((Policy.TWO, ["madis"]), (Policy.ONE, ["madis", "desan"])):
        team.set_policy(fresh(lexicon), owner, policy)
        assert [each.item.text for each in gold_of(lexicon)] == words
        assert [each.text for each in exporting.records(lexicon)] == words
        assert current_version(fresh(lexicon)).gold_count == len(words)


def test_a_looser_policy_settles_no_dispute(lexicon, owner, people):
    team.set_policy(lexicon, owner, Policy.TWO)
    for who, analysis in (("A", "ad-is"), ("B", "des-an"), ("A", "adis-an")):
        decide(lexicon, people[who], "desan", analysis)
    team.set_policy(lexicon, owner, Policy.ONE)
    assert outcome(lexicon) == Status.DISPUTED


@pytest.mark.slow
def test_a_decision_follows_the_policy_that_was_set_while_it_waited(lexicon, owner, colleague):
    team.set_policy(fresh(lexicon), owner, Policy.TWO)
    deciding.decide(
        lexicon, colleague, [deciding.Ruling(standing_of(lexicon, "desan").pk, 0, [{"analysis": "adis-an"}])]
    )
    assert outcome(lexicon) == Status.PENDING


@pytest.mark.slow
def test_the_tally_stays_true_and_no_decision_is_lost_whatever_people_do(lexicon, owner, people, settings):
    settings.RUN_JOBS_INLINE = False
    chance, made = random.Random(7), 0
    revertible = lexicon.actions.exclude(kind__in=(Action.Kind.LOAD, *Action.ONLY_LISTED))
    for _ in range(60):
        roll, actions = chance.random(), list(revertible.order_by("pk"))
        if roll < 0.1:
            team.set_policy(lexicon, owner, chance.choice(Policy.values), chance.choice((0, 50, 100)))
        elif roll < 0.3 and actions:
            action = chance.choice(actions)
            deciding.restore(lexicon, owner, action)
            deciding.undo(lexicon, owner, [action])
        else:
            user, word = chance.choice(list(people.values())), chance.choice(("desan", "desi", "desun"))
            with suppress(UserError):  # A blind dispute is for a curator.
                decide(lexicon, user, word, chance.choice(("a-b", "c-d")), version=chance.choice((None, None, 0)))
                made += 1
        tally, counts = fresh(lexicon).tally, Counter(lexicon.standings.values_list("status", flat=True))
        assert (tally.gold, tally.pending, tally.disputed) == (counts["gold"], counts["pending"], counts["disputed"])
    assert Decision.objects.count() == made > 30


def offered(lexicon, user, status="undecided", **filters):
    page = next_page(lexicon, user, Role.ANNOTATOR, Filters(status, **filters), "family")
    return {each.entry.text for group in page.groups for each in group.standings if each.is_open}


def test_two_people_at_once_get_different_entries(lexicon, people):
    first, second = offered(lexicon, people["A"]), offered(lexicon, people["B"])
    assert first
    assert second
    assert not first & second


def test_an_assigned_entry_waits_for_its_assignee_then_for_anybody(lexicon, owner, people):
    team.set_policy(lexicon, owner, Policy.TWO)
    assert team.assign(lexicon, owner, filtered(lexicon, owner, Filters(root="aduk")), people["A"]) == 2
    assert offered(lexicon, people["B"], root="aduk") == set()
    assert offered(lexicon, people["A"], "assigned") == {"aduk", "dupi"}
    decide(lexicon, people["A"], "dupi", "aduk-i")
    assert offered(lexicon, people["B"], root="aduk") == {"dupi"}


def test_a_second_opinion_can_be_assigned(lexicon, owner, people):
    team.set_policy(lexicon, owner, Policy.TWO)
    decide(lexicon, people["A"], "dupi", "aduk-i")
    team.assign(lexicon, owner, filtered(lexicon, owner, Filters("pending")), people["B"])
    assert offered(lexicon, owner, search="dupi") == set()
    assert offered(lexicon, people["B"], search="dupi") == {"dupi"}


def test_counted_assignments_deal_out_different_entries(lexicon, owner, people):
    for user in (people["A"], people["B"]):
        team.assign(lexicon, owner, lexicon.standings.all(), user, most=20)
    assert [lexicon.standings.filter(assignee=people[who]).count() for who in "AB"] == [20, 20]
    team.set_role(lexicon, owner, people["A"], Role.VIEWER)
    assert team.assign(lexicon, owner, lexicon.standings.all(), None) == 20
    with pytest.raises(UserError, match="may not review"):
        team.assign(lexicon, owner, lexicon.standings.all(), people["A"])


@pytest.mark.slow
@pytest.mark.parametrize("first", Policy.values)
def test_going_back_to_a_policy_gives_the_old_gold_and_rewrites_nothing(lexicon, owner, people, settings, first):
    settings.RUN_JOBS_INLINE = False
    chance = random.Random(first)
    load(lexicon, "word\tanalysis\ndesi\ta-b\n")
    team.set_policy(lexicon, owner, first, 40)
    for word in 3 * ["desan", "desi", "desun", "madis", "paadis", "saadis", "dsani", "pdeso"]:
        if chance.random() < 0.8:
            with suppress(UserError):  # A second try at one's own blind dispute is refused.
                decide(lexicon, chance.choice(list(people.values())), word, chance.choice(("a-b", "c-d")))

    def state():
        standings = lexicon.standings.order_by("pk").values_list("status", "gold", "blind")
        return list(standings), list(Decision.objects.order_by("pk").values())

    before, states = state(), []
    for policy, blind_percent in product(Policy.values, (0, 100)):
        team.set_policy(lexicon, owner, policy, blind_percent)
        states.append(state())
        team.set_policy(lexicon, owner, first, 40)
        assert state() == before
    assert any(each != before for each in states)
