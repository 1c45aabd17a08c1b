import pytest

from annotation.engines.base import Item
from annotation.engines.packs import built_in_pack
from annotation.engines.words.analyzer import WordAnalyzer


@pytest.fixture(scope="session")
def manipuri():
    return built_in_pack("manipuri")


@pytest.fixture(scope="session")
def entries(manipuri):
    return [Item(row["word"], row["root"], row["gloss"], row["pos"]) for row in manipuri.examples]


@pytest.fixture(scope="session")
def analyzer(manipuri, entries):
    return WordAnalyzer.train(manipuri, entries, [])


@pytest.fixture(scope="session")
def engine(analyzer):
    return analyzer.engines[0]
