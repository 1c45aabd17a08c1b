"""The command line, run as other programs run it."""

import csv
import io
import os
import runpy
import subprocess
import sys
from pathlib import Path
from subprocess import PIPE

import pytest

MANAGE = Path(__file__).resolve().parents[2] / "manage.py"
WORDS = "word\troot\tanalysis\nmosa\tosa\tm-osa\npdesan\tadis\t\nmpkbeyax\tbeyax\tm-p-k-beyax\n"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    made = tmp_path_factory.mktemp("commands")
    (made / "words.tsv").write_text(WORDS, encoding="utf-8")
    return made


def start(folder, line):
    environment = {name: value for name, value in os.environ.items() if name not in ("DATABASE_URL", "REDIS_URL")}
    environment |= {"MORPHAPP_DATA": str(folder / "data"), "PYTHONIOENCODING": "ascii"}
    command = [sys.executable, MANAGE, *line.split()]
    return subprocess.Popen(command, cwd=folder, env=environment, stdout=PIPE, stderr=PIPE, encoding="utf-8")


def run(folder, line, status=0):
    with start(folder, line) as process:
        output, errors = process.communicate()
    assert process.returncode == status, errors
    assert "Traceback" not in errors
    return subprocess.CompletedProcess(line, status, output, errors)


def table(text):
    return list(csv.DictReader(io.StringIO(text), delimiter="\t"))


@pytest.mark.slow
def test_analyze_ranks_in_utf8_with_no_database(tmp_path):
    (tmp_path / "in.tsv").write_text("word\ncadəbə\nəcadəbə\n", encoding="utf-8")
    (tmp_path / "roots.tsv").write_text("word\tpos\nca\tV\n", encoding="utf-8")
    rows = table(run(tmp_path, "analyze --language manipuri --dictionary roots.tsv --engine paper in.tsv").stdout)
    assert list(rows[0]) == ["input", "rank", "analysis", "root", "confidence"]
    assert [(row["input"], row["rank"], row["analysis"]) for row in rows] == [
        ("cadəbə", "1", "ca-də-bə"),
        ("əcadəbə", "1", ""),
    ]
    assert not list(tmp_path.rglob("*.sqlite3"))


@pytest.mark.slow
def test_load_train_export_and_evaluate(folder):
    assert "3 added" in run(folder, "load words.tsv --lexicon Sé --language seediq").stdout
    assert "Model 2: 2 gold" in run(folder, "train --lexicon Sé").stdout
    rows = table(run(folder, "export --lexicon Sé --all").stdout)
    assert [(row["analysis"], row["status"]) for row in rows[:2]] == [("m-osa", "gold"), ("p-adis-an", "proposed")]
    run(folder, "export --lexicon Sé --format jsonl --output gold.jsonl")
    assert len((folder / "gold.jsonl").read_text(encoding="utf-8").splitlines()) == 2
    assert "paper\t2\t" in run(folder, "evaluate --lexicon Sé --engine paper").stdout


@pytest.mark.slow
def test_a_failed_load_leaves_no_lexicon(folder):
    assert "missing.tsv" in run(folder, "load missing.tsv --lexicon Gone --language seediq", 1).stderr
    assert "no lexicon named “Gone”" in run(folder, "train --lexicon Gone", 1).stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("analyze --language klingon words.tsv", "The packs are:"),
        ("analyze --language seediq --map word=kari words.tsv", "no column “kari”"),
        ("load words.tsv --lexicon New", "needs --language"),
        ("load words.tsv --lexicon New --language seediq --owner nobody", "no user named"),
    ],
)
def test_a_mistake_gives_one_message(folder, line, message):
    done = run(folder, line, 1)
    assert (done.stdout, message in done.stderr.splitlines()[-1]) == ("", True)


@pytest.mark.slow
def test_output_goes_to_a_file(folder):
    for command in ("analyze --language seediq words.tsv", "evaluate --language seediq --engine paper words.tsv"):
        assert run(folder, f"{command} --output out.tsv").stdout == ""
        assert (folder / "out.tsv").read_text(encoding="utf-8") == run(folder, command).stdout


@pytest.mark.slow
def test_a_reader_that_stops_early_gets_no_traceback(folder):
    run(folder, "load words.tsv --lexicon Piped --language seediq")
    with start(folder, "export --lexicon Piped --all") as process:
        process.stdout.close()
        assert process.stderr.read() == ""


@pytest.mark.slow
@pytest.mark.parametrize("command", ["load", "load_text"])
def test_a_load_whose_report_is_not_read_still_proposes(tmp_path, monkeypatch, command):
    monkeypatch.setenv("PYTHONUNBUFFERED", "1")
    (tmp_path / "story.txt").write_text("Mosa pdesan. Mosa mpkbeyax.\n", encoding="utf-8")
    with start(tmp_path, f"{command} story.txt --lexicon Piped --language seediq") as process:
        process.stdout.close()
        assert "Traceback" not in process.stderr.read()
    rows = table(run(tmp_path, "export --lexicon Piped --all").stdout)
    assert len(rows) == 3
    assert all(row["analysis"] for row in rows)


@pytest.mark.parametrize(
    ("said", "cause"),
    [
        ("ERROR: No matching distribution found for lxml<7,>=5.2", "not built for this Python"),
        ("Retrying after connection broken by 'NewConnectionError'\nERROR: No matching distribution", "network"),
        ("ERROR: Could not install packages due to an OSError: [Errno 28] No space left on device", "disk is full"),
        ("Something else", "lines above"),
    ],
)
def test_a_failed_install_names_its_cause(said, cause):
    assert cause in runpy.run_path(str(MANAGE))["cause_of"](said)
