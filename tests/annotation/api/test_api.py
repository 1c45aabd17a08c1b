import hashlib
import io
import re
from pathlib import Path

import pytest
from django.core.management import call_command
from django.test import Client

from annotation.teams.api_keys import create_key
from annotation.transfer.lexicons import create_example
from tests.cast import decide, fresh, standing_of

DOCS = Path(__file__).resolve().parents[3] / "docs" / "reference" / "api.md"


class Api:
    def __init__(self, user, lexicon):
        self.client = Client(enforce_csrf_checks=True, headers={"Authorization": f"Bearer {create_key(user, 'test')}"})
        self.base = f"/api/v1/lexicons/{lexicon.pk}/"

    def get(self, path, **query):
        return self.client.get(self.base + path, query)

    def send(self, path, body=None, method="post"):
        return getattr(self.client, method)(self.base + path, body, "application/json")


@pytest.fixture
def api(owner, lexicon):
    return Api(owner, lexicon)


def ruling(lexicon, word, analysis, version=0):
    return {"entry": standing_of(lexicon, word).pk, "version": version, "choices": [{"analysis": analysis}]}


def test_the_example_in_the_docs_loads_decides_retrains_and_exports(live_url, owner, monkeypatch, capsys):
    monkeypatch.setenv("MORPHAPP_URL", live_url)
    monkeypatch.setenv("MORPHAPP_TOKEN", create_key(owner, "docs"))
    monkeypatch.setenv("no_proxy", "*")
    exec(re.search(r"```python\n(.*?)```", DOCS.read_text(encoding="utf-8"), re.DOTALL)[1], {})
    proposed, header, row = capsys.readouterr().out.strip().splitlines()
    exported = dict(zip(header.split("\t"), row.split("\t"), strict=False))
    assert (proposed, exported["word"], exported["analysis"], exported["status"]) == (
        "adis-un",
        "desan",
        "adis-an",
        "gold",
    )
    assert list(owner.memberships.get().lexicon.versions.values_list("gold_count", flat=True)) == [1, 0]


@pytest.mark.slow
def test_the_schema_is_valid_and_built_without_warnings():
    call_command("spectacular", validate=True, fail_on_warn=True, stdout=io.StringIO())


@pytest.mark.slow
def test_a_cursor_walks_a_filter_while_its_entries_are_decided(api, lexicon, owner):
    page, seen = api.get("entries/", status="undecided", root="adis", limit=5).json(), []
    while True:
        seen += [entry["text"] for entry in page["results"]]
        decide(lexicon, owner, seen[-1], seen[-1])
        if not page["next"]:
            break
        page = api.client.get(page["next"]).json()
    assert seen == list(lexicon.entries.filter(root="adis").order_by("pk").values_list("text", flat=True))


def test_a_stale_decision_is_a_conflict_and_both_are_kept(api, lexicon, colleague):
    decide(lexicon, colleague, "desan", "des-an")
    response = api.send("decisions/", {"decisions": [ruling(lexicon, "desan", "adis-an")]})
    (entry,) = response.json()["entries"]
    assert (response.status_code, response.json()["conflicts"], entry["status"]) == (409, [entry["id"]], "disputed")
    assert [each["by"] for each in entry["opinions"]] == ["colleague", "owner"]
    settling = {"decisions": [ruling(lexicon, "desan", "adis-an", entry["version"])], "settle": True}
    assert Api(colleague, lexicon).send("decisions/", settling).status_code == 403
    assert api.send("decisions/", settling).json()["entries"][0]["status"] == "gold"


def test_a_request_sent_twice_counts_once_and_can_be_undone(api, lexicon):
    body = {"decisions": [ruling(lexicon, "desan", "adis-an")], "request_id": "first"}
    (action,) = {api.send("decisions/", body).json()["action"] for _ in range(2)}
    (entry,) = api.send(f"actions/{action}/undo/").json()["entries"]
    assert [each["undone"] for each in api.get(f"entries/{entry}/decisions/").json()] == [True]


def test_a_batch_with_one_bad_analysis_records_nothing(api, lexicon):
    rulings = [ruling(lexicon, "desan", "adis-an"), ruling(lexicon, "desi", "adis--i")]
    response = api.send("decisions/", {"decisions": rulings})
    assert (response.status_code, "adis--i" in response.json()["detail"], fresh(lexicon).tally.gold) == (400, True, 0)


def test_an_entry_of_another_lexicon_cannot_be_decided(lexicon, outsider):
    own = Api(outsider, create_example("seediq", outsider)[0])
    assert own.send("decisions/", {"decisions": [ruling(lexicon, "desan", "adis-an")]}).status_code == 400
    assert fresh(lexicon).tally.gold == 0


@pytest.mark.parametrize(
    ("path", "body", "status", "said"),
    [
        ("decisions/", {"decisions": [{}] * 501}, 400, "at most 500"),
        ("decisions/", {"decisions": [{"entry": 1, "version": "x", "choices": []}]}, 400, "decisions.0.version"),
        ("decisions/", {"decision": []}, 400, "no such field"),
        ("decisions/", "[" * 100_000, 400, "not valid JSON"),
        ("decisions/", '{"\\ud800": 1}', 400, "not valid JSON"),
        ("decisions/", " " * (5 * 2**20 + 1), 413, "5 MB"),
        ("analyze/", {"inputs": [{"text": "a" * 201}]}, 400, "200 letters"),
        ("analyze/", {"inputs": [{"text": "a" * 200}] * 251}, 400, "50000 letters"),
        ("grammar/", {"edits": [{"table": "settings", "after": {"name": "x"}}]}, 400, "name and value"),
        ("decisions", {}, 404, "ends with a slash"),
    ],
    ids=range(10),
)
def test_a_bad_request_is_told_its_fault(owner, empty, path, body, status, said):
    api = Api(owner, empty)
    api.send("training/")
    response = api.send(path, body)
    assert (response.status_code, said in response.json()["detail"]) == (status, True), response.json()


def test_past_the_rate_the_answer_says_when_to_come_back(owner, empty, settings):
    settings.API_REQUESTS_PER_MINUTE, api = 2, Api(owner, empty)
    *allowed, refused = (api.get("") for _ in range(3))
    assert [each.status_code for each in (*allowed, refused)] == [200, 200, 429]
    assert "2 requests a minute" in refused.json()["detail"]
    assert 0 < int(refused["Retry-After"]) <= 60


def test_an_entry_is_added_edited_and_deleted(api):
    entry = api.send("entries/", {"text": "kadis", "root": "adis"}).json()
    assert entry["proposals"][0]["root"] == "adis"
    assert api.send(f"entries/{entry['id']}/", {"gloss": "take"}, "patch").json()["gloss"] == "take"
    api.send(f"entries/{entry['id']}/", method="delete")
    assert api.get("entries/", search="kadis").json()["results"] == []


def test_a_load_takes_a_mapping(owner, empty):
    api, file = Api(owner, empty), io.BytesIO(b"A,B\nmadis,m-adis\n")
    file.name = "gold.csv"
    job = api.client.post(api.base + "loads/", {"file": file, "map": ["word=A", "analysis=B"]}).json()
    assert api.get(f"jobs/{job['id']}/").json()["result"]["gold"] == 1


@pytest.mark.slow
def test_a_grammar_edit_trains_a_model_and_the_old_one_can_be_used_again(api):
    row = {"form": "zz", "type": "suffix", "gloss": "NEW"}
    assert api.send("grammar/", {"edits": [{"table": "affixes", "after": row}]}).status_code == 201
    assert row.items() <= api.get("grammar/").json()["tables"]["affixes"][-1].items()
    assert [each["number"] for each in api.get("models/").json()["results"]] == [1, 2]
    api.send("models/1/use/")
    assert api.get("").json()["model"] == 1


def test_a_release_downloads_with_its_checksum(api, lexicon, owner):
    decide(lexicon, owner, "desan", "adis-an")
    release = api.send("releases/", {"name": "1.0"}).json()
    assert hashlib.sha256(api.get(f"releases/{release['id']}/archive/").getvalue()).hexdigest() == release["checksum"]
    assert api.get("releases/").json()["results"] == [release]


def test_sentences_are_analysed_with_marks(owner):
    api = Api(owner, create_example("taiwanese", owner)[0])
    (result,) = api.send("analyze/", {"inputs": [{"text": "Góa ài Tâi-gí."}]}).json()["results"]
    assert result["proposals"][0]["analysis"].endswith("Tâi-gí#.")
