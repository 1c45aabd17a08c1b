"""Every version's stored samples must open. See tests/samples/make.py."""

import gzip
import hashlib
import json
import shutil
import sqlite3
import zipfile
from contextlib import closing

import pytest

from annotation.engines.analyzers import analyzer_class, example_records, item_of
from annotation.engines.packs import read_pack
from annotation.engines.storage import load_model
from annotation.transfer import exporting
from annotation.transfer.archives import unzipped_pack
from morphapp.benchmark.sites import Site
from tests.cast import load
from tests.morphapp.processes import run
from tests.samples import contents
from tests.samples.make import SAMPLES


def each(pattern):
    paths = sorted(SAMPLES.glob(f"*/{pattern}"))
    assert paths, f"no sample is named {pattern}"
    return pytest.mark.parametrize("path", paths, ids=lambda path: f"{path.parent.name}/{path.name}")


def facts_beside(path):
    return json.loads(path.with_name("facts.json").read_text(encoding="utf-8"))


def assert_facts_hold(site, path):
    stored = facts_beside(path)
    before, after = site.call(contents.facts_after_retraining)
    assert {name: before[name] for name in stored} == stored
    assert after == before


def answers_most_examples(analyzer):
    items = [item_of(record) for record in example_records(analyzer.pack)]
    return sum(any(answer.analysis for answer in analyzer.propose(item)) for item in items) > len(items) / 2


@pytest.mark.slow
@each("database.sqlite3.gz")
def test_a_stored_database_opens_and_retrains(path, tmp_path):
    (tmp_path / "morphapp.sqlite3").write_bytes(gzip.decompress(path.read_bytes()))
    if (recordings := path.with_name("recordings")).exists():
        shutil.copytree(recordings, tmp_path / "recordings")
    assert_facts_hold(Site(tmp_path), path)
    with closing(sqlite3.connect(tmp_path / "morphapp.sqlite3")) as database:
        assert not database.execute("PRAGMA foreign_key_check").fetchall()


@each("site.backup")
def test_a_stored_backup_is_restored_and_retrains(path, site):
    status, _, errors = run(site, "restore", path)
    assert status == 0, errors
    assert_facts_hold(site, path)


@each("*.model")
def test_a_stored_model_answers(path):
    assert answers_most_examples(load_model(path.read_bytes()))


@each("*-pack.zip")
def test_a_stored_pack_trains(path):
    pack = read_pack(path.stem, unzipped_pack(path.name, path.read_bytes()))
    items = [item_of(record) for record in example_records(pack)]
    assert answers_most_examples(analyzer_class(pack).train(pack, items, []))


@each("release.zip")
def test_a_stored_release_loads_back_to_its_gold(path, empty):
    facts = facts_beside(path)
    assert [hashlib.sha256(path.read_bytes()).hexdigest()] == facts["releases"]
    with zipfile.ZipFile(path) as archive:
        load(empty, archive.read("gold.tsv"))
    assert [[gold.id, gold.text, gold.root, gold.analysis] for gold in exporting.records(empty)] == facts["gold"]
