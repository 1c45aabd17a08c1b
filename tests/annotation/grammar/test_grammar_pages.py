import io
import json
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from annotation import jobs
from annotation.engines.grammar import Edit
from annotation.engines.packs import pack_names
from annotation.grammar.editing import current_pack
from annotation.learning import previews, training
from annotation.transfer.lexicons import create_example
from lexicon.models import Lexicon
from tests.cast import client_of, decide, fresh, load

NEW_PREFIX = {"cell-form": "zz", "cell-type": "prefix", "cell-gloss": "NEW"}


def at(lexicon, name, *arguments):
    return reverse(name, args=[lexicon.pk, *arguments])


@pytest.mark.slow
@pytest.mark.parametrize("language", pack_names())
def test_every_table_and_setting_of_every_pack_can_be_opened_and_previewed(owner, language):
    lexicon, client = create_example(language, owner)[0], client_of(owner)
    word = lexicon.entries.order_by("pk").last().text
    assert client.get(at(lexicon, "grammar"), {"word": word}).context["answers"]
    assert client.post(at(lexicon, "grammar-suggestions"), {"look": ""}, follow=True).context["done"]
    form = client.get(at(lexicon, "grammar-settings")).context["form"]
    unchanged = {field.html_name: field.value() for field in form if field.value() is not False}
    client.post(at(lexicon, "grammar-settings"), unchanged | {"save": ""})
    assert not lexicon.grammar_edits.exists()
    for name in current_pack(lexicon).tables:
        for _number, _cells, key in client.get(at(lexicon, "grammar-table", name)).context["page"][:1]:
            form = client.get(at(lexicon, "grammar-row", name), {"key": key}).context["form"]
            assert all(field.value() is not None for field in form)


def test_a_preview_names_the_gold_that_a_change_fixes_and_saves_nothing(empty, owner):
    load(empty, "word\troot\tanalysis\ntwrisan\ttomuk\ttomuk-an\nmosa\tosa\tm-osa\n")
    form = {"cell-root": "tomuk", "cell-deep_root": "towaris", "word": "twrisi", "root": "tomuk"}
    shown = client_of(owner).post(at(empty, "grammar-row", "deep_roots"), form).context
    assert ([change["text"] for change in shown["effect"]["fixed"]], shown["effect"]["broken"]) == (["twrisan"], [])
    assert shown["answers"][0]["analysis"] == "tomuk-i"
    assert not empty.grammar_edits.exists()


def test_a_preview_shows_the_undecided_proposals_that_would_change(empty, owner):
    load(empty, "word\troot\nzzosa\tosa\nmosa\tosa\n")
    page = client_of(owner).post(at(empty, "grammar-row", "affixes"), NEW_PREFIX)
    assert [(each["text"], each["after"][1]) for each in page.context["effect"]["changed"]] == [("zzosa", "NEW-?")]
    assert "Of 2 undecided entries tried, 1 would" in page.text and "fix 0" not in page.text


def test_a_slow_preview_is_a_job_that_fills_in_its_part_of_the_page(empty, owner, monkeypatch, settings):
    load(empty, "word\troot\tanalysis\ntwrisan\ttomuk\ttomuk-an\n")
    monkeypatch.setattr(previews, "QUICK_GOLD", 0)
    settings.RUN_JOBS_INLINE, client = False, client_of(owner)
    form = {"cell-root": "tomuk", "cell-deep_root": "towaris", "word": "twrisi", "root": "tomuk"}
    page = client.post(at(empty, "grammar-row", "deep_roots"), form)
    part = at(empty, "grammar-preview", page.context["job"].pk)
    assert part in page.text and "towaris" in page.text and part in client.get(part).text
    jobs.run(page.context["job"].pk)
    filled = client.get(part)
    assert "would fix 1 and break 0" in filled.text and filled.context["answers"][0]["analysis"] == "tomuk-i"


def test_a_preview_names_the_gold_that_a_removal_breaks(lexicon, owner):
    decide(lexicon, owner, "pdeso", "p-adis-o")
    row = next(row for row in current_pack(lexicon).tables["affixes"] if (row["form"], row["type"]) == ("o", "suffix"))
    key = json.dumps([row["form"], row["type"], row["gloss"]])
    address = at(lexicon, "grammar-row", "affixes")
    shown = client_of(owner).post(address, {"remove": "on"}, query_params={"key": key}).context
    assert [change["text"] for change in shown["effect"]["broken"]] == ["pdeso"]


@pytest.mark.slow
def test_a_saved_edit_is_in_the_history_and_can_be_undone(lexicon, owner):
    client = client_of(owner)
    client.post(at(lexicon, "grammar-row", "affixes"), NEW_PREFIX | {"save": ""})
    assert (
        client.get(at(lexicon, "grammar"), {"word": "zzosa", "root": "osa"}).context["answers"][0]["morph_gloss"]
        == "NEW-go"
    )
    in_chinese = client.get(at(lexicon, "grammar"), headers={"Accept-Language": "zh-hant"}).text
    assert "<td>詞綴: " in in_chinese and ">是<" in in_chinese and ">True<" not in in_chinese
    client.post(at(lexicon, "undo", lexicon.grammar_edits.get().action_id))
    assert "zz" not in current_pack(lexicon).affixes("prefix")


@pytest.mark.slow
@pytest.mark.parametrize("pattern", ["(unclosed", r"(?P<stem>\w|\w\w)+\1\1b"])
def test_a_faulty_or_runaway_pattern_is_refused(owner, pattern):
    lexicon = create_example("tagalog", owner)[0]
    form = {"cell-set": "d", "cell-pattern": pattern, "cell-rewrite": r"\g<stem>", "cell-row number": 1, "save": ""}
    shown = client_of(owner).post(at(lexicon, "grammar-row", "patterns"), form)
    assert "pattern" in str(shown.context["error"]).lower()
    assert not lexicon.grammar_edits.exists()


@pytest.mark.slow
def test_a_downloaded_pack_starts_a_lexicon_with_the_same_grammar(lexicon, owner):
    training.edit_grammar(lexicon, owner, [Edit("affixes", after={"form": "zz", "type": "prefix"})])
    client = client_of(owner)
    archive = zipfile.ZipFile(io.BytesIO(b"".join(client.get(at(lexicon, "grammar-pack")).streaming_content)))
    resaved = io.BytesIO()
    with zipfile.ZipFile(resaved, "w") as folder:
        for name in archive.namelist():
            folder.writestr(f"my pack/{name}", archive.read(name).decode().replace("\n", "\r\n").encode("utf-8-sig"))
    client.post(reverse("new-lexicon"), {"name": "Own", "pack": SimpleUploadedFile("pack.zip", resaved.getvalue())})
    own = Lexicon.objects.get(name="Own")
    assert current_pack(own).tables == current_pack(lexicon).tables
    load(own, "word\troot\nzzosa\tosa\n")
    assert own.entries.get().proposal.answers[0]["analysis"] == "zz-osa"


def test_a_file_that_is_no_pack_is_refused(owner):
    page = client_of(owner).post(
        reverse("new-lexicon"), {"name": "Own", "pack": SimpleUploadedFile("pack.zip", b"word")}
    )
    assert "pack.zip cannot be read" in page.text


@pytest.mark.slow
def test_an_approved_suggestion_joins_the_grammar(owner):
    lexicon, client = create_example("manipuri", owner)[0], client_of(owner)
    load(lexicon, "word\troot\tanalysis\ncabəroi\tca\tca-bə-roi\n")
    address = at(lexicon, "grammar-suggestions")
    spec, found = client.post(address, {"look": ""}, follow=True).context["groups"][0]
    left = client.post(address, {"approve": [value for _, value in found]}, follow=True).context["groups"]
    assert spec not in [each for each, _ in left]
    assert len(current_pack(fresh(lexicon)).tables[spec.name]) > len(
        current_pack(Lexicon(pk=0, language="manipuri")).tables[spec.name]
    )
    assert client.get(at(lexicon, "grammar-automaton"), {"word": "cabəroi"}).context["diagram"]["accepted"]
