"""The pages of entries, above all when two curators have the same one open."""

import pytest
from django.urls import reverse

from annotation.models import Status
from annotation.review import deciding, entries
from lexicon.models import Entry, Role
from tests.cast import client_of, decide, person, standing_of


@pytest.fixture
def entry(lexicon):
    return standing_of(lexicon, "madis").entry


@pytest.fixture
def curator(lexicon):
    return person("curator", lexicon, Role.CURATOR)


def address(entry, name="edit-entry"):
    return reverse(name, args=[entry.lexicon_id, entry.pk])


def as_posted(page):
    values = {field.name: field.value() for field in page.context["form"]}
    return {name: "" if value is None else str(value).replace("\n", "") for name, value in values.items()}


def test_a_stale_form_writes_only_what_was_changed_in_it(entry, owner, curator):
    Entry.objects.filter(pk=entry.pk).update(example="two\nlines ")
    client = client_of(owner)
    form = as_posted(client.get(address(entry)))
    entries.edit_entry(entry, curator, {"gloss": "carry", "frequency": 4})
    assert client.post(address(entry), form | {"pos": "verb"}).status_code == 302
    entry.refresh_from_db()
    assert (entry.gloss, entry.frequency, entry.pos, entry.example) == ("carry", 4, "verb", "two\nlines ")


def test_a_true_conflict_is_shown_and_saving_again_settles_it(entry, owner, curator):
    client = client_of(owner)
    form = as_posted(client.get(address(entry)))
    entries.edit_entry(entry, curator, {"gloss": "carry", "variant": "mdis"})
    page = client.post(address(entry), form | {"gloss": "fetch", "pos": "verb"})
    entry.refresh_from_db()
    assert (page.status_code, "“meaning” to “carry”" in page.text, entry.gloss, entry.pos) == (409, True, "carry", "")
    client.post(address(entry), as_posted(page))
    entry.refresh_from_db()
    assert (entry.gloss, entry.pos, entry.variant) == ("fetch", "verb", "mdis")


def test_the_same_change_by_both_is_no_conflict(entry, owner, curator):
    client = client_of(owner)
    form = as_posted(client.get(address(entry)))
    entries.edit_entry(entry, curator, {"gloss": "carry"})
    assert client.post(address(entry), form | {"gloss": "carry"}).status_code == 302


def test_undoing_an_edit_keeps_a_later_one(lexicon, entry, owner, curator):
    action = entries.edit_entry(entry, owner, {"gloss": "fetch", "pos": "verb"})
    entries.edit_entry(entry, curator, {"gloss": "carry"})
    page = client_of(owner).post(reverse("undo", args=[lexicon.pk, action.pk]), follow=True)
    entry.refresh_from_db()
    assert (entry.gloss, entry.pos, "changed again since" in page.text) == ("carry", "", True)


def test_deleting_what_was_decided_meanwhile_says_so(lexicon, entry, owner, colleague):
    client = client_of(owner)
    version = client.get(address(entry, "entry")).context["row"]["version"]
    action = decide(lexicon, colleague, "madis", "m-adis").action
    page = client.post(address(entry, "delete-entry"), {"version": version}, follow=True)
    assert ("so it was not deleted" in page.text, standing_of(lexicon, "madis").status) == (True, Status.GOLD)
    deciding.undo(lexicon, colleague, [action])
    client.post(address(entry, "delete-entry"), {"version": version + 2})
    assert standing_of(lexicon, "madis").status == Status.DELETED


def test_the_paradigm_shows_the_family(lexicon, entry, owner):
    decide(lexicon, owner, "pdeso", "p-adis-o")
    paradigm = client_of(owner).get(address(entry, "paradigm")).context["paradigm"]
    cells = dict(zip(paradigm.suffixes, dict(paradigm.lines)["p-"], strict=True))
    assert [(form["text"], form["status"]) for form in cells["-an"] + cells["-o"]] == [
        ("pdesan", "proposed"),
        ("pdeso", "gold"),
    ]


def test_the_api_refuses_to_delete_another_version(lexicon, entry, owner, colleague):
    client = client_of(owner)
    decide(lexicon, colleague, "madis", "m-adis")
    assert [client.delete(f"{address(entry, 'api-entry')}?version={seen}").status_code for seen in (0, 1)] == [400, 200]


def test_toolbox_style_codes_are_not_shown_and_not_lost(entry, owner):
    meaning = "bring (|fl{see} |fv{adis})"
    entries.edit_entry(entry, owner, {"gloss": meaning})
    client = client_of(owner)
    assert "bring (see adis)" in client.get(reverse("entries", args=[entry.lexicon_id])).text
    assert as_posted(client.get(address(entry)))["gloss"] == meaning
    assert client.get(f"/api/v1/lexicons/{entry.lexicon_id}/entries/{entry.pk}/").json()["gloss"] == meaning


def test_a_search_for_a_word_that_is_no_entry_leads_to_its_root(lexicon, owner):
    client, address = client_of(owner), reverse("entries", args=[lexicon.pk])
    page = client.get(address, {"search": "spadis"})
    assert (page.context["rows"], page.context["parses"][0]["choice"]["root"]) == ([], "adis")
    assert reverse("entry", args=[lexicon.pk, standing_of(lexicon, "adis").pk]) in page.text
    assert client.get(address, {"search": "madis"}).context["parses"] == []
