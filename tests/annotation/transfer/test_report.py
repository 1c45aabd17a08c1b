"""What the preview, the report and the command say of a load."""

import pytest
from django.core.management import call_command

from annotation.models import Action, Decision, Job
from annotation.transfer.lexicons import create_lexicon
from annotation.views.transfer import loading as pages
from lexicon.models import Lexicon
from tests.annotation.transfer.test_exporting import exported
from tests.annotation.transfer.test_loading import gold
from tests.cast import client_of, decide, load

FIRST = "id,word,analysis,gloss\n1,madis,ma-dis,bring\n2,dessan,,bring\n3,osa,,go\n4,dupi,,repel\n"
SECOND = "id,word,analysis,gloss\n1,madis,m-adis,bring\n2,desan,,bring\n3,osa,,walk\n4,dupi,dup-i,repel\n5,ita,,see\n"
OWN_STATUSES = "word,analysis,status\nmadis,m-adis,checked\ndesan,adis-an,unsure\n"


@pytest.fixture
def loaded(empty, owner):
    load(empty, FIRST, "first.csv")
    decide(empty, owner, "dupi", "aduk-i")
    return empty


def preview_address(lexicon, content):
    return f"/lexicons/{lexicon.pk}/load/{lexicon.uploads.create(name='a.csv', content=content.encode()).pk}/"


def printed(capsys, tmp_path, content, *options):
    (tmp_path / "a.csv").write_text(content, encoding="utf-8")
    call_command("load", tmp_path / "a.csv", *options)
    return capsys.readouterr().out


def test_a_dry_run_prints_what_the_load_prints_and_changes_nothing(loaded, capsys, tmp_path):
    def state():
        return exported(loaded, everything=True), Action.objects.count(), Decision.objects.count(), Job.objects.count()

    before = state()
    tried = printed(capsys, tmp_path, SECOND, "--lexicon=Empty", "--dry-run")
    assert state() == before
    assert tried == printed(capsys, tmp_path, SECOND, "--lexicon=Empty")
    assert tried.startswith("5 records read: 1 added, 4 updated, 0 unchanged, 0 refused")
    for part in ("Respelt: 1", "dessan → desan", "Gold replaced: 1", "ma-dis → m-adis", "gloss: go → walk", "dup-i"):
        assert part in tried


def test_a_dry_run_makes_no_lexicon(db, capsys, tmp_path):
    assert "4 added" in printed(capsys, tmp_path, FIRST, "--lexicon=New", "--language=seediq", "--dry-run")
    assert not Lexicon.objects.exists()


@pytest.mark.slow
def test_the_preview_shows_the_report_that_the_load_then_gives(loaded, owner):
    client, address = client_of(owner), preview_address(loaded, SECOND)
    preview = client.get(address)
    assert "ma-dis → m-adis" in preview.text
    report = client.post(address, follow=True)
    assert [[list(line) for line in each.lines] for each in preview.context["report"]["sections"]] == [
        each.lines for each in report.context["report"]["sections"]
    ]
    assert "Take a second look (1)" in report.text


@pytest.mark.slow
def test_a_long_file_is_tried_by_a_job_and_then_loaded_with_the_same_choices(loaded, owner, monkeypatch):
    monkeypatch.setattr(pages, "TRIED_ROWS", 2)
    client, address = client_of(owner), preview_address(loaded, SECOND)
    assert 'name="dry-run"' in client.get(address).text
    choices = {"dry-run": "", "writing-letters": ":", "initial-writing-letters": ""}
    tried = client.post(address, choices, follow=True)
    assert (tried.context["report"]["replaced"], gold(loaded)[0][2]) == (1, ["ma-dis"])
    assert 'value=":"' in client.get(tried.context["again"]).text
    client.post(f"/lexicons/{loaded.pk}/jobs/{tried.context['job'].pk}/load/")
    assert (gold(loaded)[0][2], Lexicon.objects.get().writing_system.letters) == (["m-adis"], ":")


def test_the_preview_and_the_report_ask_which_statuses_mean_gold(empty, owner):
    client, address = client_of(owner), preview_address(empty, OWN_STATUSES)
    preview = client.get(address)
    assert (preview.context["statuses"], "because of their status: 2" in preview.text) == (
        {"checked": False, "unsure": False},
        True,
    )
    report = client.post(address, follow=True)
    assert "Say which statuses mean gold" in report.text
    client.post(report.context["again"], {"gold_statuses": ["checked"]})
    assert gold(empty) == [("madis", "", ["m-adis"])]


def test_the_command_names_other_statuses_and_takes_one_as_gold(empty, capsys, tmp_path):
    assert "“checked” 1" in printed(capsys, tmp_path, OWN_STATUSES, "--lexicon=Empty")
    assert "1 new gold" in printed(capsys, tmp_path, OWN_STATUSES, "--lexicon=Empty", "--gold-status=checked")


def test_the_command_reads_a_file_in_the_format_that_it_is_told(empty, capsys, tmp_path):
    printed(capsys, tmp_path, "word gloss\nosa ita\n", "--lexicon=Empty", "--format=text")
    assert set(empty.entries.values_list("text", flat=True)) == {"word", "gloss", "osa", "ita"}


def test_the_report_of_an_earlier_release_still_shows(empty, owner):
    result = {"records": 1, "updated": 1, "updates": [[2, "osa", "gloss: go → walk"]], "refusals": [], "training": 0}
    job = empty.jobs.create(kind=Job.Kind.LOAD, state=Job.State.DONE, result=result)
    assert "gloss: go → walk" in client_of(owner).get(f"/lexicons/{empty.pk}/jobs/{job.pk}/").text


def test_the_report_says_how_much_of_a_taiwanese_text_cannot_be_read(owner):
    report = load(create_lexicon("Text", "taiwanese", owner), "Góa 真 古錐。", "story.txt").result
    assert any("Syllables that get no mark" in warning for warning in report["warnings"])
