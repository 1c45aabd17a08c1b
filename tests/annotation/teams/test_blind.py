"""Blind work leaks by no route. Each search is also run with the seal off, where it must find the secret."""

import pytest

from annotation.models import Decision, Proposal, Standing, Status
from annotation.review import deciding, entries
from annotation.review.queue import Filters, filtered, next_page
from annotation.teams import team
from annotation.transfer import exporting
from lexicon.models import Policy, Role
from tests.cast import client_of, decide, fresh, person, standing_of
from tests.routes import call, furnish, routes

SECRET = "zzqx"
WORD = "desan"


@pytest.fixture
def values(lexicon, owner, settings):
    settings.RUN_JOBS_INLINE = False
    return furnish(lexicon, owner) | {"entry_id": standing_of(lexicon, WORD).pk}


def go_blind(lexicon, owner, policy=Policy.ONE, hides=False):
    team.set_policy(lexicon, owner, policy, 100, hides)


def leaks(lexicon, user, values):
    """The names of the routes that show this person the secret."""
    client, entry = client_of(user), values["entry_id"]
    values = values | {"object_id": Decision.objects.order_by("pk").last().pk}
    queries = {
        "export-file api-export": [{"format": name, "all": "true"} for name in exporting.writers(lexicon)],
        "entries api-entries assign agreement": [{"search": WORD}],
        "review-next": [{"search": WORD}, {"status": "all", "entry": entry}],
        "entry": [{"part": "history"}],
        "edit-by-pattern": [{"find": ".", "replacement": "x", "is_regex": "on"}],
    }
    bodies = {
        "review-save": {"step": "flag", "id": "1", "entry": entry, "on": True},
        "review-check": {"entry": entry, "analysis": WORD, "find": True},
        "review-alike": {"entry": entry},
        "review-next": {},
    }
    found = set()
    for route in routes():
        if route.name != "api-schema" and "logout" not in route.name:
            for query in [{}, *(each for names in queries if route.name in names.split() for each in queries[names])]:
                posted = (
                    {"data": bodies[route.name], "content_type": "application/json"} if route.name in bodies else {}
                )
                response = call(client, "POST" if posted else "GET", route.path(values), query_params=query, **posted)
                found |= {route.name} if SECRET in response.shown else set()
    return found


@pytest.mark.slow
def test_a_blind_decision_and_its_notes_are_sealed_until_both_are_in(lexicon, owner, colleague, values):
    go_blind(lexicon, owner)
    decide(lexicon, colleague, WORD, f"{SECRET}-an")
    deciding.add_note(standing_of(lexicon, WORD).entry, colleague, f"surely {SECRET}")
    second = person("second", is_superuser=True, is_staff=True)
    assert leaks(lexicon, second, values) == set()
    assert not filtered(fresh(lexicon), second, Filters(root=SECRET)).exists()
    decide(lexicon, second, WORD, "adis-an")
    opened = {"entry", "review-next", "api-entry", "api-history", "agreement", "admin:annotation_decision_changelist"}
    assert leaks(lexicon, second, values) >= opened


@pytest.mark.slow
@pytest.mark.parametrize("trick", ["undo", "delete"])
def test_undoing_or_deleting_does_not_break_the_seal(lexicon, owner, colleague, values, trick):
    go_blind(lexicon, owner)
    action = decide(lexicon, colleague, WORD, f"{SECRET}-an").action
    if trick == "undo":
        deciding.undo(lexicon, owner, [action])
    else:
        entries.delete_entry(standing_of(lexicon, WORD).entry, owner)
    assert leaks(lexicon, person("second", is_superuser=True, is_staff=True), values) == set()


def plant_proposal(lexicon):
    """On an entry with no root in the dictionary, in one family with another."""
    standing = standing_of(lexicon, WORD)
    answer = standing.entry.proposal.answers[0] | {"analysis": f"{SECRET}-an", "root": SECRET}
    Proposal.objects.filter(entry=standing.pk).update(answers=[answer])
    lexicon.entries.filter(text__in=(WORD, "desi")).update(root="")
    Standing.objects.filter(entry__text__in=(WORD, "desi")).update(family=SECRET, morphs=f" {SECRET} -an ", priority=99)


@pytest.mark.slow
def test_a_hidden_proposal_shows_nowhere(lexicon, owner, values):
    plant_proposal(lexicon)
    user = person("second", is_superuser=True, is_staff=True)
    assert leaks(lexicon, user, values) >= {"entry", "entries", "review-next", "api-proposals", "export-file"}
    go_blind(lexicon, owner, hides=True)
    assert leaks(lexicon, user, values) == set()


def test_no_filter_or_family_gives_a_hidden_proposal_away(lexicon, owner, colleague):
    plant_proposal(lexicon)
    asked = [Filters(root=SECRET), Filters(affix="-an", search=WORD)]
    assert all(filtered(lexicon, colleague, each).exists() for each in asked)
    go_blind(lexicon, owner, hides=True)
    assert not any(filtered(lexicon, colleague, each).exists() for each in asked)
    groups = next_page(lexicon, colleague, Role.ANNOTATOR, Filters("undecided"), "family").groups
    assert [group.family for group in groups if WORD in [each.entry.text for each in group.standings]] == [""]


def test_ones_own_history_does_not_hold_the_hidden_proposal(lexicon, owner, colleague):
    go_blind(lexicon, owner, hides=True)
    decision = decide(lexicon, colleague, WORD, "adis-an").action.decisions.get()
    assert (decision.shown, decision.kind) == ("", Decision.Kind.CORRECTED)


@pytest.mark.slow
def test_the_model_cannot_be_asked_while_proposals_are_hidden(lexicon, owner, colleague):
    base, question = f"/lexicons/{lexicon.pk}/", {"inputs": [{"text": "Desan"}, {"text": "kadis"}]}

    def analyze(user):
        return client_of(user).post(f"/api/v1{base}analyze/", question, "application/json")

    def told():
        pages = (f"{base}model/", f"{base}model/tables/deep_roots/", f"{base}grammar/?word=desan&root=adis")
        texts = [client_of(colleague).get(page).text for page in pages]
        family = client_of(colleague).post(f"{base}review/next/?root=adis", {}, "application/json").json()["groups"][0]
        asked = analyze(colleague).status_code == 200
        return [WORD in texts[0], WORD in texts[1], 'class="chip' in texts[2], bool(family["note"]), asked]

    assert told() == [True] * 5
    go_blind(lexicon, owner, hides=True)
    assert told() == [False] * 5
    results = analyze(owner).json()["results"]
    assert [(each["withheld"], len(each["proposals"])) for each in results] == [(True, 0), (False, 1)]


def test_blind_work_needs_two_people_even_if_one_is_a_curator(lexicon, owner, colleague):
    go_blind(lexicon, owner)
    decide(lexicon, owner, WORD, "adis-an")
    decide(lexicon, owner, WORD, "adis-an")
    assert standing_of(lexicon, WORD).status == Status.PENDING
    assert decide(lexicon, colleague, WORD, "adis-an", version=0).conflicts == []
    assert standing_of(lexicon, WORD).status == Status.GOLD


def test_a_third_annotator_cannot_settle_a_blind_dispute(lexicon, owner, colleague):
    go_blind(lexicon, owner)
    decide(lexicon, colleague, WORD, "adis-an")
    decide(lexicon, person("second", lexicon), WORD, "des-an")
    decide(lexicon, person("third", lexicon), WORD, "des-an")
    assert standing_of(lexicon, WORD).status == Status.DISPUTED


def test_two_blind_opinions_that_agree_go_to_the_curator_and_to_no_third_annotator(lexicon, owner, colleague):
    go_blind(lexicon, owner, Policy.CURATOR)
    for user in (colleague, person("second", lexicon)):
        decide(lexicon, user, WORD, "adis-an")
    wanted = Filters("undecided", entry=standing_of(lexicon, WORD).pk)
    assert not next_page(lexicon, person("third", lexicon), Role.ANNOTATOR, wanted, "text").groups
    entry = client_of(owner).get(f"/api/v1/lexicons/{lexicon.pk}/entries/{standing_of(lexicon, WORD).pk}/").json()
    assert (entry["status"], len(entry["opinions"])) == ("pending", 2)
    decide(lexicon, owner, WORD, "adis-an")
    assert standing_of(lexicon, WORD).status == Status.GOLD


def test_ending_blind_work_frees_what_was_waiting(lexicon, owner, colleague):
    go_blind(lexicon, owner, hides=True)
    decide(lexicon, colleague, WORD, "adis-an")
    team.set_policy(lexicon, owner, Policy.ONE, 0, True)
    assert (standing_of(lexicon, WORD).status, fresh(lexicon).blind_hides_proposal) == (Status.GOLD, False)
