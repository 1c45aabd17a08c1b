"""A page is left open while a colleague works, and is then used."""

import pytest
from django.urls import reverse

from annotation import jobs
from annotation.grammar.editing import current_pack
from annotation.learning import training
from annotation.models import Job
from annotation.review import entries
from annotation.texts import editing
from lexicon.messages import UserError
from lexicon.models import Role
from tests.cast import client_of, fresh, retrain, standing_of
from tests.forms import form_with
from tests.text_cast import load_text, sentence_of, text_of, token_of


@pytest.fixture
def two_pages(lexicon, owner, colleague, settings):
    """Sends the same form from two pages that were opened together, and returns the second's page."""
    settings.RUN_JOBS_INLINE = False

    def send(path, first, second, field=None):
        clients = [client_of(owner), client_of(owner)]
        forms = [form_with(client, path, field or next(iter(first))) for client in clients]
        forms[0].send(clients[0], **first)
        response = forms[1].send(clients[1], **second)
        return clients[1].get(response["Location"]) if response.status_code == 302 else response

    return send


@pytest.mark.slow
def test_settings_and_policies_keep_both_peoples_changes(lexicon, two_pages):
    two_pages(reverse("settings", args=[lexicon.pk]), {"licence": "CC0", "writing-tag": "trv"}, {"name": "Tgdaya"})
    two_pages(reverse("team", args=[lexicon.pk]), {"policy": "two"}, {"blind_percent": 10})
    saved = fresh(lexicon)
    assert (saved.name, saved.licence, saved.writing_system.tag) == ("Tgdaya", "CC0", "trv")
    assert (saved.policy, saved.blind_percent) == ("two", 10)


def test_a_value_that_both_changed_is_named_and_not_saved(lexicon, two_pages):
    page = two_pages(reverse("team", args=[lexicon.pk]), {"policy": "two"}, {"policy": "curator"})
    assert ("to “Two people agree” meanwhile" in page.text, fresh(lexicon).policy) == (True, "two")


@pytest.mark.slow
def test_an_untouched_role_or_title_takes_nothing_back(lexicon, colleague, two_pages):
    load_text(lexicon)
    two_pages(reverse("text", args=[lexicon.pk, text_of(lexicon).pk]), {"title": "The dog"}, {})
    lexicon.memberships.filter(user=colleague).update(role=Role.OWNER)
    two_pages(reverse("team", args=[lexicon.pk]), {"role": Role.VIEWER}, {})
    assert (text_of(lexicon).title, lexicon.memberships.get(user=colleague).role) == ("The dog", Role.VIEWER)


def test_the_grammars_settings_keep_both_peoples_changes(lexicon, two_pages):
    first, second = {"cell-prefix_model": "unigram", "save": ""}, {"cell-lidstone": "0.25", "save": ""}
    two_pages(reverse("grammar-settings", args=[lexicon.pk]), first, second, "save")
    saved = current_pack(fresh(lexicon)).settings
    assert (saved["prefix_model"], saved["lidstone"]) == ("unigram", 0.25)


def test_a_deleted_entry_is_not_saved_nor_deleted_again(lexicon, owner):
    client, entry = client_of(owner), standing_of(lexicon, "madis").entry
    form = form_with(client, reverse("edit-entry", args=[lexicon.pk, entry.pk]), "gloss")
    action = entries.delete_entry(entry, owner)
    page = form.send(client, gloss="my own words")
    assert "has been deleted" in page.text and "my own words" in page.text
    with pytest.raises(UserError, match="has been deleted"):
        entries.edit_entry(entry, owner, {"gloss": "carry"})
    assert entries.delete_entry(entry, owner) == action


@pytest.mark.slow
def test_a_deleted_text_can_be_neither_read_nor_changed(lexicon, owner):
    load_text(lexicon)
    text, sentence, token = text_of(lexicon), sentence_of(lexicon, 1), token_of(lexicon, 1, "laqi")
    asked = {"sentence": sentence.pk, "token": token.pk}
    paths = [reverse(f"text-{name}", args=[lexicon.pk]) for name in ("example", "history", "others")]
    paths.append(reverse("api-token-history", args=[lexicon.pk, token.pk]))
    assert {client_of(owner).get(path, asked).status_code for path in paths} == {200}
    editing.delete_text(text, owner)
    assert {client_of(owner).get(path, asked).status_code for path in paths} == {404}
    for change, subject in ((editing.translate, sentence), (editing.rename_text, text)):
        with pytest.raises(UserError, match="deleted"):
            change(subject, owner, "Late words")


@pytest.mark.parametrize("when", ["waiting", "running"])
def test_a_roll_back_cancels_the_training_that_would_replace_it_and_says_so(
    lexicon, owner, settings, monkeypatch, when
):
    retrain(lexicon)
    settings.RUN_JOBS_INLINE = False
    job, pages, material_of = jobs.submit(lexicon, owner, Job.Kind.TRAIN), [], training.material_of

    def roll_back():
        pages.append(client_of(owner).post(reverse("roll-back", args=[lexicon.pk, 1]), follow=True))

    if when == "waiting":
        roll_back()
    monkeypatch.setattr(training, "material_of", lambda lexicon: roll_back() or material_of(lexicon))
    jobs.run(job.pk)
    assert (fresh(lexicon).tally.model_number, "is cancelled" in pages[0].text) == (1, True)
