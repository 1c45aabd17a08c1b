import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.annotation.api.test_api import Api
from tests.text_cast import GLOSSED, STORY, load_text, sentence_of, standing_at, token_of


@pytest.mark.slow
def test_a_text_is_loaded_glossed_searched_and_exported(empty, owner):
    api = Api(owner, empty)
    job = api.client.post(api.base + "texts/", {"file": SimpleUploadedFile("story.txt", STORY.encode())}).json()
    (text_id,) = job["result"]["texts"]
    page = api.get(f"texts/{text_id}/sentences/", limit=2).json()
    assert [each["number"] for each in api.client.get(page["next"]).json()["results"]] == [3]
    word, stop = page["results"][0]["tokens"][0], page["results"][0]["tokens"][-1]
    assert (word["form"], word["status"], bool(word["proposals"]), stop["entry"]) == ("Madis", "none", True, None)

    def decide(morph_gloss):
        choice = {"analysis": "m-adis", "morph_gloss": morph_gloss}
        return api.send("tokens/decisions/", {"decisions": [{"token": word["id"], "version": 0, "choice": choice}]})

    assert decide("AV-bring").status_code == 201
    stale = decide("AV-carry")
    assert (stale.status_code, stale.json()["conflicts"]) == (409, [word["id"]])
    api.send(f"actions/{stale.json()['action']}/undo/")
    assert [each["undone"] for each in api.get(f"tokens/{word['id']}/decisions/").json()] == [True, False]
    assert api.get("texts/").json()["results"][0]["counts"]["gold"] == 1
    (found,) = api.get("concordance/", kind="gloss", q="bring").json()["results"]
    assert (found["form"], found["after"], found["gold"]["analysis"]) == ("Madis", " sapah ka laqi.", "m-adis")
    assert b"AV-bring" in b"".join(api.get("texts/export/", format="sigmorphon", text=text_id).streaming_content)


def test_an_export_tells_what_it_leaves_out(empty, owner):
    load_text(empty, "\\ref 1\n\\tx Madis\n\\mb m- adis\n\\ge AV- bring\n\\nt said twice\n")
    api = Api(owner, empty)
    assert [api.get("texts/export/", format=each)["Export-Notes"] for each in ("sigmorphon", "toolbox")] == ["1", "0"]
    [note] = api.get("texts/export/notes/", format="sigmorphon").json()["notes"]
    assert "notes on sentences (1)" in note


@pytest.mark.slow
def test_a_text_is_mended_renamed_and_deleted(empty, owner):
    (text_id,) = load_text(empty, GLOSSED).result["texts"]
    api, path = Api(owner, empty), f"sentences/{sentence_of(empty, 1).pk}/"
    api.send(path + "retype/", {"tokens": [token_of(empty, 1, "sapah").pk], "text": "sa pah"})
    api.send(path, {"translation": "Home."}, "patch")
    sentence = api.get(path).json()
    assert [token["form"] for token in sentence["tokens"]] == ["Madis", "sa", "pah", "."]
    assert sentence["translations"][0]["text"] == "Home."
    assert api.send("glosses/rename/", {"old": "AV", "new": "AF"}).status_code == 202
    assert standing_at(empty, 1, "Madis").gold[0]["morph_gloss"] == "AF-bring"
    api.send(f"texts/{text_id}/", {"title": "Home"}, "patch")
    assert api.get(f"texts/{text_id}/").json()["title"] == "Home"
    api.send(f"texts/{text_id}/", method="delete")
    assert (api.get(f"texts/{text_id}/").status_code, api.get(path).status_code) == (404, 404)
