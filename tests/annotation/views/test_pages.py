import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from annotation.models import Action, Decision, Status
from annotation.review import searching
from annotation.transfer.lexicons import create_lexicon
from annotation.views.navigation import tabs
from lexicon.models import Lexicon, Role
from morphapp.accounts import first_account_path
from tests.cast import PASSWORD, client_of, decide, fresh, load, person, standing_of


def at(lexicon, name, *arguments):
    return reverse(name, args=[lexicon.pk, *arguments])


def listed(client, lexicon, **query):
    return [row["text"] for row in client.get(at(lexicon, "entries"), query).context["rows"]]


def test_the_first_account_link_works_once(client, db):
    form = {"username": "first", "password1": PASSWORD, "password2": PASSWORD}
    assert client.post("/start/guess/", form).status_code == 404
    home = client.post(first_account_path(), form, follow=True)
    assert home.context["user"].is_superuser
    assert "New lexicon" in home.text and "Try an example" in home.text
    client.logout()
    assert client.post(first_account_path(), form | {"username": "second"}).url == reverse("login")


def test_the_preview_lets_a_wrong_guess_be_mended(empty, owner):
    client = client_of(owner)
    file = SimpleUploadedFile("words.csv", "kari,kbkay\ncafé,one\n".encode("cp1252"))
    preview = client.post(at(empty, "load"), {"file": file}, follow=True)
    assert preview.context["columns"] == [("kari", "unread", "café"), ("kbkay", "unread", "one")]
    chosen = {"encoding": "cp1252", "mapped-encoding": "cp1252", "map-word": "kari", "map-gloss": "kbkay"}
    address = preview.request["PATH_INFO"]
    assert client.get(address, chosen).context["rows"] == [(2, ["café", "one"])]
    assert client.post(address, chosen, follow=True).context["report"]["added"] == 1


def test_search_is_blind_to_case_and_accents_and_is_paged(empty, owner, monkeypatch):
    load(empty, "word\tgloss\nTâi\tgrand\n100%\tall\n" + "".join(f"w{number:02}\t\n" for number in range(60)))
    client = client_of(owner)
    assert listed(client, empty, search="TAI") == listed(client, empty, search="Gran") == ["Tâi"]
    assert listed(client, empty, search="%") == ["100%"]
    assert listed(client, empty, search="w", page=2) == [f"w{number}" for number in range(50, 60)]
    monkeypatch.setattr(searching, "LARGE_LEXICON", 10)
    assert [listed(client, empty, search=text) for text in ("ta", "ai", "*ai")] == [["Tâi"], [], ["Tâi"]]


def test_an_entry_is_added_edited_and_deleted_with_undo(lexicon, owner):
    client = client_of(owner)
    client.post(at(lexicon, "add-entry"), {"text": "mosa", "root": "osa"})
    entry = standing_of(lexicon, "mosa").entry
    assert entry.proposal.answers[0]["analysis"] == "m-osa"
    client.post(at(lexicon, "edit-entry", entry.pk), {"text": "mosa", "root": "osa", "gloss": "go"})
    assert listed(client, lexicon, search="mosa | osa | go") == ["mosa"]
    decide(lexicon, owner, "mosa", "m-osa")
    client.post(at(lexicon, "delete-entry", entry.pk))
    assert (listed(client, lexicon, search="mosa"), fresh(lexicon).tally.gold) == ([], 0)
    client.post(at(lexicon, "undo", Action.objects.get(kind="delete").pk))
    assert (standing_of(lexicon, "mosa").status, fresh(lexicon).tally.entries) == (
        Status.GOLD,
        lexicon.tally.entries + 1,
    )


def test_a_users_text_stays_text(owner, empty):
    Lexicon.objects.update(name='<b id="x">\r\n"')
    load(empty, "word\tgloss\tanalysis\n<b>x\t<b>y\t<b>x\n")
    client, entry = client_of(owner), empty.entries.get()
    for address in (at(empty, "entries"), at(empty, "entry", entry.pk), at(empty, "review"), at(empty, "morphs"), "/"):
        assert "<b " not in client.get(address).text and "<b>" not in client.get(address).text
    assert client.get(at(empty, "export-file"))["Content-Disposition"] == 'attachment; filename="b-id=-x-gold.tsv"'


@pytest.mark.slow
def test_the_model_page_gives_the_papers_measures_and_its_tables_download(lexicon, owner):
    for word, analysis in (("mpkbeyax", "m-p-k-beyax"), ("pnsltudan", "p<n>s-lutuc-an"), ("desan", "adis-an")):
        decide(lexicon, owner, word, analysis)
    client = client_of(owner)
    client.post(at(lexicon, "retrain"))
    lexicon.versions.update(tested=20)
    page = client.post(at(lexicon, "measure"), follow=True)
    assert page.context["chart"]["points"][0][2] == 3
    assert len(page.context["measures"]) >= 4
    files = [client.get(at(lexicon, "model-table", table.name), {"download": ""}) for table in page.context["learned"]]
    assert any(b"adis\tades\t" in b"".join(file.streaming_content) for file in files)


@pytest.mark.parametrize(
    "body",
    [
        "{",
        "[]",
        '{"step": 3}',
        r'{"step": "undo", "id": "1", "of": "\u0000"}',
        '{"step": "decide", "id": "1", "rulings": [{"entry": -1}]}',
    ],
)
def test_a_malformed_save_is_refused_in_words(lexicon, owner, body):
    response = client_of(owner).post(at(lexicon, "review-save"), body, content_type="application/json")
    assert (response.status_code, "malformed" in response.json()["error"]) == (400, True)


def test_a_lexicon_is_deleted_only_by_its_name(lexicon, owner):
    decide(lexicon, owner, "madis", "m-adis")
    client_of(owner).post(at(lexicon, "delete-lexicon"), {"name": "other"})
    assert Lexicon.objects.exists()
    client_of(owner).post(at(lexicon, "delete-lexicon"), {"name": lexicon.name})
    assert not Lexicon.objects.exists()


class TestAdmin:
    @pytest.fixture
    def admin(self, lexicon, owner):
        decide(lexicon, owner, "madis", "m-adis")
        return client_of(person("root", is_superuser=True, is_staff=True))

    @pytest.mark.parametrize(
        "model", ["lexicon_lexicon", "lexicon_entry", "annotation_decision", "annotation_modelversion", "auth_user"]
    )
    def test_rows_are_listed_searched_and_opened(self, admin, model):
        rows = admin.get(reverse(f"admin:{model}_changelist"), {"q": "e" if model != "annotation_decision" else "m"})
        first = rows.context["cl"].result_list[0]
        assert admin.get(reverse(f"admin:{model}_change", args=[first.pk])).status_code == 200

    def test_decisions_are_read_only(self, admin):
        decision = Decision.objects.get()
        for view in ("change", "delete"):
            assert admin.post(reverse(f"admin:annotation_decision_{view}", args=[decision.pk])).status_code == 403

    def test_actions_retrain_propose_and_export(self, admin, lexicon):
        def act(name):
            return admin.post(
                reverse("admin:lexicon_lexicon_changelist"), {"action": name, "_selected_action": lexicon.pk}
            )

        act("retrain")
        act("propose_again")
        assert list(lexicon.jobs.order_by("pk").values_list("kind", "state"))[1:] == [
            ("train", "done"),
            ("propose", "done"),
        ]
        assert b"m-adis" in b"".join(act("export").streaming_content)


def test_one_tab_is_current_and_the_rarer_ones_are_under_more(owner):
    lexicon = create_lexicon("Own", "generic", owner)
    found = tabs(lexicon, Role.OWNER, at(lexicon, "affixes"))
    assert [tab.title for tab in found if tab.is_current] == ["Affixes"]
    in_view = [tab.title for tab in found if tab.is_in_view]
    assert in_view == ["Review", "Texts", "Entries", "Model", "Load", "Export", "Affixes"]
