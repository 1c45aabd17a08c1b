import re

import pytest
from django.contrib.auth.models import User
from django.test import Client
from django.urls import reverse
from django.utils import timezone
from lxml import html

from annotation.access import role_in
from annotation.review import deciding
from annotation.teams import team
from annotation.transfer.lexicons import create_lexicon
from lexicon.messages import UserError
from lexicon.models import Policy, Role
from tests.cast import PASSWORD, client_of, decide, fresh, load, person
from tests.text_cast import gloss, load_text

NEWCOMER = {"username": "newcomer", "password1": PASSWORD, "password2": PASSWORD}


def post(user, name, /, *args, **data):
    return client_of(user).post(reverse(name, args=args), data, follow=True)


def link(lexicon, user, role=Role.CURATOR):
    return re.search(r"/join/[^/]+/", post(user, "invite", lexicon.pk, role=role, days=7).text)[0]


def test_a_person_alone_is_only_offered_to_invite_someone(empty, owner):
    def shown():
        text = client_of(owner).get(reverse("team", args=[empty.pk])).text
        return [word for word in ("Invite someone", "Policy", "Agreement", "Assign entries") if word in text]

    assert shown() == ["Invite someone"]
    person("colleague", empty)
    assert len(shown()) == 4


def test_a_link_admits_one_new_account_and_is_not_stored(empty, owner):
    path, client = link(empty, owner), Client()
    assert path.split("/")[2] not in str(empty.invitations.values())
    assert "Empty" in client.get(path).text
    assert client.post(path, NEWCOMER | {"password2": "other"}).status_code == 200
    assert client.post(path, NEWCOMER, follow=True).request["PATH_INFO"] == reverse("overview", args=[empty.pk])
    assert role_in(empty, User.objects.get(username="newcomer")) == Role.CURATOR
    assert Client().post(path, NEWCOMER | {"username": "late"}).status_code == 404
    assert not User.objects.filter(username="late").exists()


def test_a_link_admits_an_existing_account_and_never_demotes(empty, owner, outsider):
    path = link(empty, owner, Role.VIEWER)
    client_of(owner).post(path)
    client_of(outsider).post(path)
    assert (role_in(empty, owner), role_in(empty, outsider)) == (Role.OWNER, Role.VIEWER)


@pytest.mark.parametrize("end", ["expired", "withdrawn", "maker demoted"])
def test_a_dead_link_tells_nothing(empty, owner, end):
    path = link(empty, owner)
    if end == "expired":
        empty.invitations.update(expires=timezone.now())
    elif end == "withdrawn":
        post(owner, "withdraw-invitation", empty.pk, empty.invitations.get().pk)
    else:
        team.set_role(empty, person("heir", empty, Role.OWNER), owner, Role.CURATOR)
    response = Client().post(path, NEWCOMER)
    assert (response.status_code, "Empty" in response.text) == (404, False)


def test_the_last_owner_can_neither_leave_nor_step_down(empty, owner):
    heir = person("heir", empty)
    assert "needs an owner" in post(owner, "set-role", empty.pk, owner.pk, role=Role.CURATOR).text
    assert "needs an owner" in post(owner, "remove-member", empty.pk, owner.pk).text
    post(owner, "set-role", empty.pk, heir.pk, role=Role.OWNER)
    post(owner, "remove-member", empty.pk, owner.pk)
    assert list(empty.memberships.values_list("user", "role")) == [(heir.pk, Role.OWNER)]


def test_the_admin_cannot_leave_a_lexicon_without_an_owner(empty, owner):
    chief = person("chief", is_superuser=True, is_staff=True)
    row = {"id": empty.memberships.get().pk, "user": owner.pk, "role": Role.VIEWER}
    form = {"name": "Empty", "retrain_every": 1, "memberships-TOTAL_FORMS": 1, "memberships-INITIAL_FORMS": 1}
    form |= {f"memberships-0-{name}": value for name, value in row.items()}
    assert "needs an owner" in post(chief, "admin:lexicon_lexicon_change", empty.pk, **form).text


def test_anybody_may_leave_and_their_gold_stays(lexicon, colleague):
    decide(lexicon, colleague, "desan", "adis-an")
    post(colleague, "remove-member", lexicon.pk, colleague.pk)
    assert (role_in(lexicon, colleague), fresh(lexicon).tally.gold) == (0, 1)


def test_the_policy_form_saves_or_names_its_fault(empty, owner):
    assert "less than or equal to 100" in post(owner, "set-policy", empty.pk, policy="two", blind_percent=101).text
    assert fresh(empty).policy == Policy.ONE
    # With nobody else in the team, the form must stay, or the policy could never be changed back.
    assert "Save the policy" in post(owner, "set-policy", empty.pk, policy="two", blind_percent=20).text
    assert (fresh(empty).policy, fresh(empty).blind_percent) == (Policy.TWO, 20)


def test_a_curator_assigns_what_the_filter_shows(lexicon, owner, colleague):
    client_of(owner).post(reverse("assign", args=[lexicon.pk]) + "?root=aduk", {"assignee": colleague.pk})
    assert {each.entry.text for each in lexicon.standings.filter(assignee=colleague)} == {"aduk", "dupi"}


def agreement_page(lexicon, user, **query):
    return client_of(user).get(reverse("agreement", args=[lexicon.pk]), query).context


@pytest.mark.slow
def test_agreement_counts_first_decisions_for_any_pair_and_filter(lexicon, owner, colleague):
    decide(lexicon, owner, "madis", "m-adis")
    decide(lexicon, colleague, "madis", "m-adis")
    decide(lexicon, person("third", lexicon), "madis", "ma-dis")
    team.set_policy(lexicon, owner, Policy.ONE, 100)
    decide(lexicon, owner, "mpkbeyax", "m-p-k-beyax")
    decide(lexicon, colleague, "mpkbeyax", "mp-k-beyax")
    decide(lexicon, colleague, "mpkbeyax", "m-p-k-beyax", version=1)
    page = agreement_page(lexicon, owner)
    names, figures = page["pairs"][0]
    # Of 11 gaps both cut 3, only the owner 1, and neither 7.
    assert (names, figures.exact, figures.places) == (("colleague", "owner"), 0.5, 11)
    assert figures.kappa == pytest.approx((11 * 10 - (4 * 3 + 7 * 8)) / (121 - (4 * 3 + 7 * 8)))
    assert [(each.part, each.disputed, each.seen) for each in page["disputes"]] == [
        ("m-", 1, 2), ("mp-", 1, 1), ("p-", 1, 1),
    ]  # fmt: skip
    assert agreement_page(lexicon, owner, one="owner", other="third")["disputes"][0].part == "adis"
    assert agreement_page(lexicon, owner, search="madis")["pairs"][0][1].exact == 1
    assert [figures.entries for _, figures in agreement_page(lexicon, owner, blind="on")["pairs"]] == [1]


def test_undoing_a_slip_is_free_but_copying_after_the_seal_opens_is_no_agreement(lexicon, owner, colleague):
    team.set_policy(lexicon, owner, Policy.ONE, 100)
    for user, slip in ((owner, "ma-dis"), (colleague, "mad-is")):
        deciding.undo(lexicon, user, [decide(lexicon, user, "madis", slip).action])
        decide(lexicon, user, "madis", "m-adis")
    (pair,) = agreement_page(lexicon, owner, blind="on")["differences"]
    assert [each.choices[0]["analysis"] for each in pair] == ["mad-is", "m-adis"]


def test_agreement_on_sentences_compares_the_marks_of_syllables(owner):
    lexicon = create_lexicon("Text", "taiwanese", owner)
    load(lexicon, "sentence\nGóa ài Tâi-gí.\n")
    decide(lexicon, owner, "Góa ài Tâi-gí.", "Góa ài Tâi-gí#.")
    decide(lexicon, person("colleague", lexicon), "Góa ài Tâi-gí.", "Góa# ài Tâi-gí#.")
    page = agreement_page(lexicon, owner)
    assert (page["pairs"][0][1].places, page["pairs"][0][1].kappa) == (4, 0.5)
    assert [each.part for each in page["disputes"]] == ["góa"]


@pytest.mark.parametrize("odd", ["\0", "9" * 30, "²", "\\"])
def test_odd_values_in_the_team_and_activity_forms_cause_no_server_error(empty, owner, odd):
    client = client_of(owner)
    for name, fields in {
        "activity": "person since page",
        "agreement": "one entry",
        "edit-by-pattern": "find",
        "assign": "assignee most",
        "revert": "person",
        "invite": "days",
        "set-policy": "blind_percent",
    }.items():
        for field in fields.split():
            given = {field: odd}
            assert client.post(reverse(name, args=[empty.pk]), given, query_params=given).status_code < 500


def test_a_slip_mended_before_anybody_else_decided_is_no_disagreement(lexicon, owner, colleague):
    team.set_policy(lexicon, owner, Policy.ONE, 100)
    for user, analysis in ((owner, "ma-dis"), (owner, "m-adis"), (colleague, "m-adis")):
        decide(lexicon, user, "madis", analysis)
    assert agreement_page(lexicon, owner)["pairs"][0][1].exact == 1


@pytest.mark.slow
def test_agreement_counts_words_in_texts_with_their_glosses_once_both_are_in(lexicon, owner, colleague):
    load_text(lexicon)
    team.set_policy(lexicon, owner, Policy.ONE, 100)
    gloss(lexicon, owner, 3, "Desan", "adis-an", "bring-LV")
    for user, second in ((owner, "AV-bring"), (colleague, "AV-carry")):
        gloss(lexicon, user, 1, "Madis", "m-adis", "AV-bring")
        gloss(lexicon, user, 2, "madis", "m-adis", second)
    [(_names, figures)] = agreement_page(lexicon, owner, blind="on")["pairs"]
    assert (figures.entries, figures.exact, figures.kappa) == (2, 0.5, 1)
    assert agreement_page(lexicon, owner, of="entry")["pairs"] == []


def test_neither_of_two_blind_annotators_can_settle_their_dispute(lexicon, owner, colleague):
    load_text(lexicon)
    team.set_policy(lexicon, owner, Policy.ONE, 100)
    for rule in (
        lambda *how: decide(lexicon, how[0], "desan", how[1]),
        lambda *how: gloss(lexicon, how[0], 3, "Desan", how[1]),
    ):
        rule(owner, "adis-an")
        rule(colleague, "des-an")
        with pytest.raises(UserError, match="curator settles"):
            rule(colleague, "adis-an")


def test_what_the_assignee_has_decided_is_not_counted_and_can_be_dealt_to_a_second_person(lexicon, owner, colleague):
    team.set_policy(lexicon, owner, Policy.TWO)
    second, family = person("second", lexicon), lexicon.standings.filter(family="aduk")
    assert team.assign(lexicon, owner, family, colleague, 2) == 2
    decide(lexicon, colleague, "dupi", "aduk-i")

    def counts():
        members = client_of(owner).get(reverse("team", args=[lexicon.pk])).context["members"]
        return {member.user: count for member, count in members if count}

    assert counts() == {colleague: 1}
    assert team.assign(lexicon, owner, family, colleague, 5) == 0
    assert team.assign(lexicon, owner, family, second, 5) == 1
    assert counts() == {colleague: 1, second: 1}


@pytest.mark.slow
def test_activity_lists_what_is_set_on_other_pages_and_offers_no_revert(lexicon, owner, colleague):
    decide(lexicon, owner, "madis", "m-adis")
    post(owner, "roll-back", lexicon.pk, 1)
    post(owner, "set-role", lexicon.pk, colleague.pk, role=Role.CURATOR)
    post(owner, "releases-create", lexicon.pk, name="1.0", split_by="word", seed=1)
    post(owner, "assign", lexicon.pk, assignee=colleague.pk, most=3)
    post(owner, "settings", lexicon.pk, name="Tgdaya", retrain_every=25)
    post(owner, "set-policy", lexicon.pk, policy="two", blind_percent=20)
    page = html.fromstring(client_of(owner).get(reverse("activity", args=[lexicon.pk])).text)
    rows = [" ".join(row[0].text_content().split()) for row in page.xpath("//tbody/tr[not(.//form)]")]
    assert [row for row in rows if row != "changed the settings Writing system"] == [
        "changed the policy Two people agree; blind: 20 in 100", "changed the settings name",
        "assigned entries colleague: 3", "made a release 1.0", "set the role of colleague: curator",
        "rolled back to model 1",
    ]  # fmt: skip
    assert "cannot be undone" in post(owner, "undo", lexicon.pk, lexicon.actions.latest("pk").pk).text
