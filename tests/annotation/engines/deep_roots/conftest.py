import csv
from dataclasses import replace

import pytest

from annotation.engines.base import Gold, Item
from annotation.engines.packs import built_in_pack
from annotation.engines.words.analyzer import WordAnalyzer


@pytest.fixture(scope="session")
def pack():
    """The Seediq pack with this engine alone, so that no other can make up for its faults."""
    return replace(built_in_pack("seediq"), engines=("deep_roots",))


@pytest.fixture(scope="session")
def examples(pack):
    return [Item(row["word"], row["root"], row["gloss"]) for row in pack.examples]


@pytest.fixture(scope="session")
def example_gold(pack):
    return [Gold(Item(row["word"], row["root"]), row["analysis"], row["root"]) for row in pack.examples]


@pytest.fixture(scope="session")
def cold(pack, examples):
    return WordAnalyzer.train(pack, examples, [])


@pytest.fixture(scope="session")
def blank(pack):
    return WordAnalyzer.train(pack, [], [])


def read(shared, name):
    with (shared / "data" / "seediq" / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


@pytest.fixture(scope="session")
def dictionary(shared):
    return [Item(row["word"], row["root"], row["gloss"]) for row in read(shared, "dictionary.tsv")]


@pytest.fixture(scope="session")
def truku(shared):
    return [Item(row["word"], row["root"], row["gloss"]) for row in read(shared, "truku-dictionary.tsv")]


@pytest.fixture(scope="session")
def train(shared):
    return [Gold(Item(row["word"], row["root"]), row["analysis"], row["root"]) for row in read(shared, "train.tsv")]


@pytest.fixture(scope="session")
def trained(pack, dictionary, train):
    return WordAnalyzer.train(pack, dictionary, train)
