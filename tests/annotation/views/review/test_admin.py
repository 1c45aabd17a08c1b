"""A form of the administration is open while a colleague works."""

from datetime import timedelta

import pytest
from django.contrib.auth.models import User
from django.urls import reverse
from lxml import html

from annotation.access import role_in
from annotation.review import entries
from annotation.teams import team
from lexicon.models import Lexicon, Role
from tests.cast import client_of, decide, fresh, person, standing_of


@pytest.fixture
def site_owner(db):
    return client_of(person("site owner", is_superuser=True, is_staff=True))


@pytest.fixture
def entry(lexicon):
    return standing_of(lexicon, "madis").entry


def address(row):
    return reverse(f"admin:lexicon_{row._meta.model_name}_change", args=[row.pk])


def as_posted(page):
    [form] = html.fromstring(page.text).xpath("//div[@id='content-main']/form")
    empty = dict.fromkeys(form.xpath(".//input[@type='hidden' or @type='text']/@name"), "")
    return empty | {name: value.removeprefix("\n") for name, value in form.form_values()}


@pytest.mark.slow
def test_a_stale_entry_form_writes_only_what_was_changed_in_it(site_owner, entry, owner):
    form = as_posted(site_owner.get(address(entry)))
    entries.edit_entry(entry, owner, {"text": "smadis", "gloss": "carry", "frequency": 4})
    assert site_owner.post(address(entry), form | {"pos": "verb"}).status_code == 302
    entry.refresh_from_db()
    assert (entry.text, entry.gloss, entry.frequency, entry.pos) == ("smadis", "carry", 4, "verb")


def test_a_true_conflict_keeps_what_was_typed_and_saving_again_settles_it(site_owner, entry, owner):
    form = as_posted(site_owner.get(address(entry)))
    entries.edit_entry(entry, owner, {"gloss": "carry", "variant": "mdis"})
    page = site_owner.post(address(entry), form | {"gloss": "fetch", "frequency": "7"})
    entry.refresh_from_db()
    assert ("“Meaning” to “carry”" in page.text, entry.gloss) == (True, "carry")
    assert site_owner.post(address(entry), as_posted(page)).status_code == 302
    entry.refresh_from_db()
    assert (entry.gloss, entry.frequency, entry.variant) == ("fetch", 7, "mdis")


def test_a_stale_lexicon_form_writes_only_what_was_changed_in_it(site_owner, lexicon):
    form = as_posted(site_owner.get(address(lexicon)))
    Lexicon.objects.update(source="field notes")
    assert site_owner.post(address(lexicon), form | {"name": "Tgdaya"}).status_code == 302
    assert (fresh(lexicon).name, fresh(lexicon).source) == ("Tgdaya", "field notes")


def test_deleting_names_the_entries_that_had_been_decided(site_owner, lexicon, entry, owner):
    decide(lexicon, owner, "madis", "m-adis")
    chosen = {"action": "delete", "_selected_action": [entry.pk, standing_of(lexicon, "desan").pk]}
    page = site_owner.post(reverse("admin:lexicon_entry_changelist"), chosen, follow=True)
    assert "These had been decided: madis." in page.text


def row_of(form, user):
    return next(
        name[:-4]
        for name, value in form.items()
        if name.endswith("-user") and name.startswith("memb") and value == str(user.pk)
    )


@pytest.mark.parametrize("how", ["removed", "demoted", "replaced", "inactive"])
def test_the_admin_takes_invitations_and_entries_back_as_the_team_page_does(site_owner, lexicon, owner, outsider, how):
    leaver = person("leaver", lexicon, Role.OWNER)
    team.invite(lexicon, leaver, Role.OWNER, timedelta(days=1))
    team.assign(lexicon, owner, lexicon.standings, leaver)
    page = reverse("admin:auth_user_change", args=[leaver.pk]) if how == "inactive" else address(lexicon)
    form = as_posted(site_owner.get(page))
    if how == "inactive":
        del form["is_active"]
    else:
        name, value = {
            "removed": ("DELETE", "on"),
            "demoted": ("role", Role.VIEWER),
            "replaced": ("user", outsider.pk),
        }[how]
        form[row_of(form, leaver) + name] = value
    assert site_owner.post(page, form).status_code == 302
    assert (lexicon.invitations.count(), lexicon.standings.exclude(assignee=None).count()) == (0, 0)
    assert role_in(lexicon, leaver) == {"demoted": Role.VIEWER, "inactive": Role.OWNER}.get(how, 0)


def test_an_invitation_that_outlived_its_makers_role_admits_nobody(lexicon, owner):
    secret = team.invite(lexicon, owner, Role.OWNER, timedelta(days=1))
    lexicon.memberships.all().delete()
    assert team.find_invitation(secret) is None


def test_a_stale_form_neither_gives_a_role_back_nor_revives_an_account(site_owner, lexicon, owner, colleague):
    pages = (address(lexicon), reverse("admin:auth_user_change", args=[colleague.pk]))
    forms = {page: as_posted(site_owner.get(page)) for page in pages}
    team.set_role(lexicon, owner, colleague, Role.VIEWER)
    User.objects.filter(pk=colleague.pk).update(is_active=False)
    assert [site_owner.post(page, form).status_code for page, form in forms.items()] == [302, 302]
    assert (role_in(lexicon, colleague), User.objects.get(pk=colleague.pk).is_active) == (Role.VIEWER, False)


def test_the_last_owner_of_the_site_stays(site_owner):
    page = reverse("admin:auth_user_change", args=[User.objects.get().pk])
    form = as_posted(site_owner.get(page))
    del form["is_superuser"]
    assert "The site needs an owner" in site_owner.post(page, form).text


def test_a_lexicon_made_in_the_admin_has_its_settings_and_members(site_owner, owner):
    page = reverse("admin:lexicon_lexicon_add")
    member = {"memberships-TOTAL_FORMS": 1, "memberships-0-user": owner.pk, "memberships-0-role": Role.OWNER}
    site_owner.post(page, as_posted(site_owner.get(page)) | member | {"name": "New", "licence": "CC0"})
    made = Lexicon.objects.get()
    assert (made.licence, made.tally.entries, role_in(made, owner)) == ("CC0", 0, Role.OWNER)
