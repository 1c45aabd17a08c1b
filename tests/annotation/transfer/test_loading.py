import unicodedata

import pytest
from django.core.management import call_command

from annotation.models import Decision, Status
from annotation.review import entries
from annotation.transfer import loading
from annotation.transfer.lexicons import create_lexicon
from lexicon.messages import UserError
from tests.cast import client_of, decide, fresh, load, standing_of
from tests.lexicon.formats.test_dictionaries import LIFT

WORDS = "word\troot\tgloss\nadis\t\tbring\ndesan\tadis\tbrought\npsaan\tosa\tsend\npsaan\tpaha\tput\n"


def counts(job):
    assert job.state == "done", job.error
    return tuple(job.result[name] for name in ("added", "updated", "unchanged", "refused"))


def gold(lexicon):
    standings = lexicon.standings.filter(status=Status.GOLD).order_by("pk")
    return [(each.entry.text, each.entry.gloss, [choice["analysis"] for choice in each.gold]) for each in standings]


def test_loading_again_adds_nothing_and_keeps_decisions(empty, owner):
    assert counts(load(empty, WORDS)) == (4, 0, 0, 0)
    decide(empty, owner, "desan", "adis-an")
    assert counts(load(empty, WORDS)) == (0, 0, 4, 0)
    assert gold(empty) == [("desan", "brought", ["adis-an"])]
    assert (fresh(empty).tally.entries, fresh(empty).tally.gold) == (4, 1)


def test_the_same_words_saved_otherwise_are_unchanged(empty):
    load(empty, "word,gloss\ntâi,big\n")
    assert counts(load(empty, unicodedata.normalize("NFD", "Word;Gloss\r\ntâi;big\r\n").encode("utf-16"))) == (
        0,
        0,
        1,
        0,
    )


def test_an_edited_gloss_is_an_update_of_the_right_homograph(empty):
    load(empty, WORDS)
    job = load(empty, "word\troot\tgloss\npsaan\tpaha\tplace\npsaan\tosa\tsend\n")
    assert counts(job) == (0, 1, 1, 0)
    assert job.result["updates"] == [[2, "psaan", "gloss: put → place"]]
    assert dict(empty.entries.filter(text="psaan").values_list("root", "gloss")) == {"osa": "send", "paha": "place"}


def test_rows_that_differ_stay_apart_and_rows_that_repeat_do_not(empty):
    rows = "word\tgloss\tsource\nhuma\tplant\tA\nhuma\tplant\tB\nhuma\tplant\tB\n"
    job = load(empty, rows)
    assert (counts(job), job.result["joined"]) == ((2, 0, 0, 0), 1)
    assert counts(load(empty, rows)) == (0, 0, 2, 0)


def test_a_toolbox_record_that_repeats_stays_an_entry(empty):
    records = "\\lx huma\n\\ge plant\n\n" * 2
    assert [counts(load(empty, records, "words.db")) for _ in range(2)] == [(2, 0, 0, 0), (0, 0, 2, 0)]


def test_gold_attaches_to_the_homograph_with_its_root(empty):
    load(empty, WORDS)
    rows = "word\troot\tanalysis\npsaan\tpaha\tpaha-an\ndesan\tades\tades-an\ndesan\tadis\tadis-an\nmosa\tosa\tm-osa\n"
    assert counts(load(empty, rows)) == (1, 2, 0, 0)
    assert gold(empty) == [
        ("desan", "brought", ["ades-an", "adis-an"]),
        ("psaan", "put", ["paha-an"]),
        ("mosa", "", ["m-osa"]),
    ]
    assert standing_of(empty, "desan").entry.root == "adis"
    assert counts(load(empty, rows)) == (0, 0, 3, 0)


def test_imported_gold_never_overrides_a_person(empty, owner):
    load(empty, WORDS)
    decide(empty, owner, "desan", "adis-an")
    job = load(empty, "word\tanalysis\ndesan\tdes-an\n")
    assert gold(empty) == [("desan", "brought", ["adis-an"])]
    assert "a person has decided" in job.result["updates"][0][2]


def test_a_row_with_another_status_is_not_gold(empty):
    load(empty, "word\tanalysis\tstatus\nmosa\tm-osa\tproposed\nmadis\tm-adis\tgold\n")
    assert gold(empty) == [("madis", "", ["m-adis"])]


def test_a_bad_row_is_refused_with_its_line_and_the_rest_is_loaded(empty):
    job = load(empty, "word\tanalysis\nmosa\tm-osa\ncmebu\tc<m-ebu\n")
    assert counts(job) == (1, 0, 0, 1)
    assert job.result["refusals"][0][:2] == [3, "cmebu"]
    assert "not closed" in job.result["refusals"][0][2]


def test_a_load_that_fails_while_writing_leaves_nothing(empty, monkeypatch):
    def fail(*arguments):
        raise OSError("No space left on device")

    monkeypatch.setattr(loading, "_remember", fail)
    job = load(empty, "word\tanalysis\nmosa\tm-osa\n")
    assert (job.state, "No space left" in job.error) == ("failed", True)
    assert (empty.entries.count(), Decision.objects.count(), fresh(empty).tally.entries) == (0, 0, 0)


def test_a_stable_id_follows_a_respelled_word_and_a_row_number_does_not(empty):
    load(empty, "id\tword\n1\tadis\n0f8fad5b-d9cb-469f-a165\tciyuk\n")
    assert counts(load(empty, "id\tword\n1\tosa\n0f8fad5b-d9cb-469f-a165\tcyuk\n")) == (1, 1, 0, 0)
    assert sorted(empty.entries.values_list("text", flat=True)) == ["adis", "cyuk", "osa"]


@pytest.mark.slow
def test_a_deleted_entry_does_not_come_back(empty, owner):
    load(empty, WORDS)
    entries.delete_entry(standing_of(empty, "desan").entry, owner)
    assert counts(load(empty, WORDS))[0] == 0
    assert fresh(empty).tally.entries == 3


def test_the_mapping_is_remembered(empty):
    load(empty, "kari\tkbkay\nadis\tbring\n", mapping={"word": "kari", "gloss": "kbkay"})
    assert counts(load(empty, "kari\tkbkay\nosa\tgo\n")) == (1, 0, 0, 0)
    assert standing_of(empty, "osa").entry.gloss == "go"


def test_a_mapping_outlives_a_file_of_another_shape_and_keeps_a_field_unmapped(empty):
    load(empty, "word\troot\nadis\tlatin\n", mapping={"root": ""})
    load(empty, "kari\tkbkay\nosa\tgo\n", mapping={"word": "kari"})
    load(empty, "word\troot\nita\tgreek\n")
    entry = standing_of(empty, "ita").entry
    assert (entry.root, entry.extra) == ("", {"root": "greek"})


def test_a_writing_system_is_remembered(empty):
    load(empty, LIFT, "a.lift", part="ipa")
    assert counts(load(empty, LIFT, "a.lift")) == (0, 0, 3, 1)


def test_a_text_keeps_its_repeated_sentences_in_order(owner):
    lexicon, text = create_lexicon("Text", "taiwanese", owner), "Lí hó. Góa beh khì Tâi-pak. Lí hó."
    assert counts(load(lexicon, text, "story.txt")) == (3, 0, 0, 0)
    assert counts(load(lexicon, text, "story.txt")) == (0, 0, 3, 0)
    assert " ".join(lexicon.entries.order_by("pk").values_list("text", flat=True)) == text


@pytest.mark.parametrize(
    "content",
    [
        "Sumulat si Juan at umalis <laugh> ang 3rd 字.\nAng sumulat.\n",
        "2 sumulat\n1 si\n1 Juan\n1 at\n1 umalis\n2 ang\n1 3rd\n1 字\n",
    ],
    ids=["text", "list"],
)
def test_the_load_command_filters_words_and_keeps_their_counts(empty, tmp_path, content):
    (tmp_path / "story.txt").write_text(content, encoding="utf-8")
    (tmp_path / "stop.txt").write_text("SI, at\r\nang\r\n", encoding="utf-16")
    filters = [f"--word-filter={name}" for name in ("non_words", "non_latin", "capitalized")]
    call_command("load", tmp_path / "story.txt", "--lexicon=Empty", "--stop-words", tmp_path / "stop.txt", *filters)
    assert dict(empty.entries.values_list("text", "frequency")) == {"sumulat": 2, "umalis": 1}


def test_the_load_command_refuses_a_filter_that_would_do_nothing(empty, tmp_path):
    (tmp_path / "words.tsv").write_text(WORDS, encoding="utf-8")
    with pytest.raises(UserError, match="is read as TSV"):
        call_command("load", tmp_path / "words.tsv", "--lexicon=Empty", "--word-filter=capitalized")


@pytest.mark.parametrize(("name", "records"), [("lift/apalai-flex.lift", 136), ("sfm/mdf-sample.db", 57)])
def test_a_real_dictionary_loads_once(shared, owner, name, records):
    lexicon, content = create_lexicon("Real", "generic", owner), (shared / "files" / name).read_bytes()
    first = load(lexicon, content, name)
    assert (first.result["records"], first.result["affixes"] > 0) == (records, True)
    again = load(lexicon, content, name)
    assert (counts(again), again.result["affixes"]) == ((0, 0, first.result["added"], 0), 0)


def test_the_preview_finds_rows_by_which_to_judge_the_columns_and_the_encoding(empty, owner):
    bare = "".join(f"{one}a{two}\t\t\n" for one in "bdgk" for two in "lnrst")
    upload = empty.uploads.create(name="w.tsv", content=f"word\troot\tgloss\n{bare}mosa\tosa\t\nadis\t\t帶\n".encode())
    rows = client_of(owner).get(f"/lexicons/{empty.pk}/load/{upload.pk}/").context["rows"]
    assert (len(rows), rows[0]) == (8, (2, ["bal", "", ""]))
    assert rows[-2:] == [(22, ["mosa", "osa", ""]), (23, ["adis", "", "帶"])]
