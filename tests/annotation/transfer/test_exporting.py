import csv
import hashlib
import io
import json
import zipfile

import pytest
from django.core.management import call_command
from hypothesis import given
from hypothesis import strategies as st

from annotation.engines.evaluation.splits import split
from annotation.transfer import exporting
from annotation.transfer.lexicons import create_lexicon
from annotation.transfer.releases import create_release
from lexicon.formats.records import Record
from lexicon.messages import UserError
from tests.cast import client_of, decide, fresh, load

GOLD = (
    "word\troot\tanalysis\tgloss\tmorph_gloss\tsource\n"
    'psaan\tosa\tp-osa-an\t"send", to\tCAUS-go-LV\t=A1\n'
    "psaan\tpaha\tpaha-an\tput\t\t\n"
    "bleqi\tbleq\tbleq-i\t\t\t\n"
    "bleqi\tbleyaq\tbleyaq-i\t\t\t\n"
    "madis\tadis\t\tbring\t\t\n"
)


def exported(lexicon, format_name="tsv", **options):
    file = io.BytesIO()
    exporting.export(fresh(lexicon), file, format_name, **options)
    return file.getvalue()


def table(content):
    return list(csv.DictReader(io.StringIO(content.decode()), delimiter="\t"))


@pytest.mark.parametrize("format_name", ["tsv", "jsonl", "csv", "xlsx"])
def test_an_export_loads_back_to_the_same_gold_and_no_proposal_becomes_gold(empty, owner, format_name):
    load(empty, GOLD)
    everything = exported(empty, format_name, everything=True)
    copy = create_lexicon("Copy", "seediq", owner)
    load(copy, everything, f"all.{format_name}")
    assert exported(copy) == exported(empty)
    assert (copy.tally.entries, copy.tally.gold) == (4, 3)
    again = load(empty, everything, f"all.{format_name}").result
    assert (again["added"], again["updated"], again["gold"]) == (0, 0, 0)


def test_gold_with_no_root_of_its_own_does_not_double_when_its_export_is_loaded(empty):
    load(empty, "word\troot\ndesan\tadis\n")
    load(empty, "word\tanalysis\ndesan\tadis-an\n")
    assert load(empty, exported(empty)).result["gold"] == 0


def test_everything_adds_the_first_proposal_with_its_status(empty):
    load(empty, GOLD)
    assert len(table(exported(empty))) == 4
    last = table(exported(empty, everything=True))[-1]
    assert (last["word"], last["analysis"], last["status"]) == ("madis", "m-adis", "proposed")


def test_a_lift_dictionary_goes_back_whole_with_its_analyses(shared, owner):
    lexicon, original = create_lexicon("Thai", "generic", owner), (shared / "files/lift/apalai-flex.lift").read_bytes()
    load(lexicon, original, "apalai.lift")
    word = next(entry.text for entry in lexicon.entries.order_by("pk") if entry.text.isalpha() and len(entry.text) > 6)
    decide(lexicon, owner, word, f"{word[:3]}-{word[3:]}")
    written = exported(lexicon, "lift")
    assert [written.count(tag) for tag in (b"<entry ", b"<sense ")] == [
        original.count(tag) for tag in (b"<entry ", b"<sense ")
    ]
    copy = create_lexicon("Copy", "generic", owner)
    load(copy, written, "back.lift")
    assert [row["analysis"] for row in table(exported(copy))] == [f"{word[:3]}-{word[3:]}"]


def test_marked_text_is_exported_in_spoken_tones_and_by_syllable(owner):
    lexicon = create_lexicon("Text", "taiwanese", owner)
    load(lexicon, "sentence\tanalysis\nLi2 ho2.\tLi2 ho2#.\n")
    assert (exported(lexicon, "marked"), exported(lexicon, "spoken")) == (b"Li2 ho2#.\n", b"Li1 ho2.\n")
    rows = table(exported(lexicon, "syllables"))
    assert [(row["syllable"], row["mark"], row["spoken_tone"]) for row in rows] == [("Li2", "", "1"), ("ho2", "#", "2")]


@pytest.mark.parametrize("format_name", ["marked", "spoken"])
def test_a_line_of_text_that_is_only_proposed_says_so(owner, format_name):
    lexicon = create_lexicon("Text", "taiwanese", owner)
    load(lexicon, "sentence\tanalysis\nLi2 ho2.\tLi2 ho2#.\nGoa2 ho2.\t\n")
    gold, proposed = exported(lexicon, format_name, everything=True).splitlines(True)
    assert (gold, proposed[:14]) == (exported(lexicon, format_name), b"[proposed] Goa")


@pytest.mark.parametrize("format_name", ["lift", "toolbox"])
def test_a_dictionary_carries_proposals_only_on_request(empty, format_name):
    load(empty, GOLD)
    plain, everything = exported(empty, format_name), exported(empty, format_name, everything=True)
    assert (b"madis" in plain, b"m-adis" in plain, b"m-adis" in everything) == (True, False, True)


def test_a_release_is_frozen_and_accounts_for_itself(empty, owner):
    load(empty, GOLD)
    decide(empty, owner, "madis", "m-adis")
    release = create_release(fresh(empty), owner, "1.0")
    decide(empty, owner, "madis", "ma-dis")
    content = b"".join(client_of(owner).get(f"/lexicons/{empty.pk}/export/releases/{release.pk}/").streaming_content)
    assert hashlib.sha256(content).hexdigest() == release.checksum
    archive = zipfile.ZipFile(io.BytesIO(content))
    assert table(archive.read("gold.tsv"))[-1]["analysis"] == "m-adis"
    sums = dict(line.split()[::-1] for line in archive.read("SHA256SUMS").decode().splitlines())
    assert sums == {name: hashlib.sha256(archive.read(name)).hexdigest() for name in archive.namelist()[:-1]}
    card = json.loads(archive.read("card.json"))
    assert (card["origins"]["imported"], card["origins"]["accepted"], card["contributors"]) == (4, 1, {"owner": 1})
    with pytest.raises(UserError, match="already"):
        create_release(fresh(empty), owner, "1.0")


@given(
    st.lists(st.tuples(st.text("abA", min_size=1, max_size=3), st.sampled_from("pqrstuvwxyz")), max_size=60),
    st.booleans(),
)
def test_a_split_loses_nothing_and_shares_no_word_or_root(pairs, by_root):
    records = [Record(word, line=line, root=root, analysis=word) for line, (word, root) in enumerate(pairs)]
    parts = split(records, 7, by_root=by_root)
    assert sorted(record.line for part in parts.values() for record in part) == list(range(len(records)))
    for name in ("text", "root")[: 1 + by_root]:
        seen = [{getattr(record, name).lower() for record in part} for part in parts.values()]
        assert sum(map(len, seen)) == len(set().union(*seen))


def test_a_split_follows_its_seed_and_its_shares():
    records = [Record(f"w{number}", analysis="w") for number in range(200)]
    first = split(records, 1, by_root=False)
    assert [len(part) for part in first.values()] == [160, 20, 20]
    assert first == split(records, 1, by_root=False) != split(records, 2, by_root=False)


@pytest.mark.parametrize(("name", "is_warned"), [("gold.XLSX", True), ("gold.tsv", False), ("gold.txt", False)])
def test_tsv_under_the_name_of_another_format_is_pointed_out(lexicon, tmp_path, capsys, name, is_warned):
    call_command("export", lexicon=lexicon.name, output=tmp_path / name)
    assert (tmp_path / name).read_text(encoding="utf-8").startswith("id\tword")
    assert ("--format xlsx" in capsys.readouterr().err) == is_warned
