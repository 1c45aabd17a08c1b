import io

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from lxml import html

from annotation.review.entries import edit_entry
from annotation.teams.team import set_policy
from annotation.texts import editing
from annotation.texts.places import next_waiting
from annotation.transfer.text_exports import export_texts
from lexicon.models import Entry
from tests.cast import client_of, fresh, load, person, standing_of
from tests.text_cast import GLOSSED, gloss, load_text, sentence_of, standing_at, text_of, token_of


def url(name, lexicon, *others):
    return reverse(name, args=[lexicon.pk, *others])


@pytest.mark.slow
def test_a_tier_is_changed_in_the_preview_and_the_load_follows(lexicon, empty, owner):
    load_text(lexicon, GLOSSED)
    file = io.BytesIO()
    export_texts(fresh(lexicon), [text_of(lexicon)], "elan", file)
    client, upload = client_of(owner), empty.uploads.create(name="story.eaf", content=file.getvalue())
    address = url("text-preview", empty, upload.pk)
    page = client.get(address)
    assert "He brings it home." in page.text
    form = {f"{prefix}{name}": page.context[name] for name in ("format", "encoding") for prefix in ("", "mapped-")}
    [tier] = [column.name for column in page.context["columns"] if column.role == "translation"]
    form |= {"column-0": tier, "shown-0": "translation", "role-0": "unread"}
    assert not client.post(address, form, headers={"HX-Request": "true"}).context["record"].sentences[0].translation
    assert "Start glossing" in client.post(address, form | {"title": "Mine"}, follow=True).text
    assert (text_of(empty).title, sentence_of(empty, 1).translation, text_of(empty).tally.gold) == ("Mine", "", 4)


def test_a_file_that_is_no_text_says_so_in_the_preview(empty, owner):
    upload = empty.uploads.create(name="story.eaf", content=b"<ANNOTATION_DOCUMENT><TIER")
    page = client_of(owner).get(url("text-preview", empty, upload.pk))
    assert (page.status_code, 'role="alert"' in page.text, 'id="load"' in page.text) == (200, True, False)


def test_a_text_opens_where_work_waits_for_this_person(empty, owner):
    load_text(empty, "Ka.\nNa.\nKu.\n")
    ann = person("ann", empty)
    set_policy(fresh(empty), owner, "two")
    gloss(empty, ann, 1, "Ka", "ka")
    gloss(empty, ann, 3, "Ku", "ku")
    starts = [
        client_of(user).get(url("text", empty, text_of(empty).pk)).context["setup"]["start"] for user in (ann, owner)
    ]
    assert [start["number"] for start in starts] == [2, 1]
    assert [next_waiting(text_of(empty), user, 3) for user in (ann, owner)] == [None, 3]


def test_words_that_an_edit_or_a_second_load_added_wait_in_their_place(empty, owner):
    load_text(empty, "Kana.\nKu.\nSu.\nMu.\n")
    editing.retype(sentence_of(empty, 1), owner, [token_of(empty, 1, "Kana").pk], "Ka na")
    assert next_waiting(text_of(empty), owner) == 1
    load_text(empty, "Kana.\nWada.\nKu.\nSu.\nMu.\nIni.\n")
    assert next_waiting(text_of(empty), owner, 2) == 2
    gloss(empty, owner, 2, "Wada", "wada")
    assert next_waiting(text_of(empty), owner, 2) == 3


@pytest.mark.slow
def test_a_text_opens_at_the_next_dispute_and_then_at_the_first_again(empty, owner):
    load_text(empty, "Ku.\nWada ka.\nSu.\nKa.\n")
    ann, client = person("ann", empty), client_of(owner)
    for number, form in ((2, "ka"), (4, "Ka")):
        gloss(empty, ann, number, form, "ka", "NOM")
        gloss(empty, owner, number, form, "ka", "LNK", version=0)
    address = url("text", empty, text_of(empty).pk) + "?disputed&sentence="
    starts = [client.get(f"{address}{first}").context["setup"]["start"] for first in ("", 3, 5)]
    assert [start["number"] for start in starts] == [2, 4, 2]
    assert starts[0]["token"] == token_of(empty, 2, "ka").pk


def test_the_editor_glosses_typed_morphs_from_what_the_texts_have(empty, owner):
    load_text(empty, GLOSSED + "\n\\t msapah\n\\l at home\n")
    question = {"token": token_of(empty, 3, "msapah").pk, "analysis": "m-sapah"}
    answer = client_of(owner).post(url("text-check", empty), question, "application/json").json()
    assert answer["choice"]["morph_gloss"] == "AV-house"


def test_a_refused_step_does_not_hold_up_the_others(empty, owner):
    load_text(empty)
    steps = [
        {
            "step": "gloss",
            "id": form,
            "rulings": [{"token": token_of(empty, 1, form).pk, "version": 0, "choices": [choice]}],
        }
        for form, choice in (("ka", {"analysis": "k--a"}), ("laqi", {"analysis": "laqi"}))
    ]
    results = client_of(owner).post(url("text-save", empty), {"steps": steps}, "application/json").json()["results"]
    assert ["error" in result for result in results] == [True, False]
    assert [standing_at(empty, 1, form).status for form in ("ka", "laqi")] == ["none", "gold"]


@pytest.mark.parametrize("query", ["sentence=0", "sentence=" + "9" * 17, "sentence=x&token=-1", "sentence=²"])
def test_a_text_opens_whatever_its_address_says(empty, owner, query):
    load_text(empty)
    page = client_of(owner).get(f"{url('text', empty, text_of(empty).pk)}?{query}")
    assert page.context["setup"]["first"]["sentences"]


def test_a_texts_words_stay_text_on_every_page(empty, owner):
    markup = "<u>x</u>"
    load_text(empty, f"\\t ka {markup}\n\\l {markup}\n", title=markup)
    gloss(empty, owner, 1, "ka", "ka", markup)
    token = token_of(empty, 1, "ka")
    addresses = [
        url("texts", empty),
        url("text", empty, text_of(empty).pk),
        url("concordance", empty) + "?q=ka",
        url("occurrences", empty) + f"?entry={token.entry_id}",
        url("text-history", empty) + f"?token={token.pk}",
    ]
    for address in addresses:
        page = client_of(owner).get(address).text
        assert ("<u>" in page, "&lt;u&gt;" in page) == (False, True), address


def test_an_entrys_own_example_is_not_shown_again_among_its_occurrences(empty, owner):
    load(empty, "word\texample\nmadis\tMadis sapah ka laqi.\n")
    load_text(empty)
    page = client_of(owner).get(url("occurrences", empty), {"entry": token_of(empty, 1, "Madis").entry_id}).text
    assert ("sapah" in page, "bubu" in page, "Occurrences in texts: 2" in page) == (False, True, True)


def test_a_page_of_sentences_takes_as_many_queries_as_one_sentence(empty, owner):
    load_text(empty, "\n".join(f"Ka {'la' * number}." for number in range(1, 16)))
    client, counts = client_of(owner), []
    for first in (15, 15, 1):
        with CaptureQueriesContext(connection) as captured:
            client.get(url("text-sentences", empty, text_of(empty).pk), {"from": first})
        counts.append(len(captured))
    assert counts[1] == counts[2]


def test_the_admin_renames_and_deletes_a_text_as_steps_that_can_be_undone(empty):
    load_text(empty, GLOSSED)
    client, text = client_of(person("root", is_superuser=True, is_staff=True)), text_of(empty)
    assert "AV-bring" in client.get(reverse("admin:annotation_tokenstanding_changelist")).text
    client.post(reverse("admin:lexicon_text_change", args=[text.pk]), {"title": "Home"})
    assert text_of(empty).title == "Home"
    client.post(reverse("admin:lexicon_text_changelist"), {"action": "delete", "_selected_action": text.pk})
    assert (text_of(empty), empty.actions.filter(kind="text").count()) == (None, 2)


def test_a_stale_entry_form_in_the_admin_keeps_a_colleagues_edit(lexicon, owner):
    client, entry = client_of(person("root", is_superuser=True, is_staff=True)), standing_of(lexicon, "madis").entry
    address = reverse("admin:lexicon_entry_change", args=[entry.pk])
    shown = client.get(address).context["adminform"].form
    form = {prefix + field.name: field.value() or "" for field in shown for prefix in ("", "initial-")}
    edit_entry(entry, owner, {"gloss": "theirs"})
    client.post(address, form | {"pos": "verb"})
    assert "meanwhile" in client.post(address, form | {"gloss": "mine"}, follow=True).text
    assert Entry.objects.values_list("gloss", "pos").get(pk=entry.pk) == ("theirs", "verb")


def test_a_search_that_finds_nothing_offers_the_other_kinds_of_search(lexicon, owner):
    load_text(lexicon, GLOSSED)
    client, address = client_of(owner), url("concordance", lexicon)
    links = html.fromstring(client.get(address, {"kind": "word", "q": "home"}).text).xpath("//*[@id='other-kinds']/a")
    offered = {link.text: link.get("href") for link in links}
    assert list(offered) == ["a morph", "a gloss", "a pattern", "a translation", "a note"]
    found = client.get(address + offered["a translation"])
    assert "He brings it home." in found.text and "other-kinds" not in found.text
