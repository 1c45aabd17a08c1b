import pytest

from annotation.engines.base import Item
from annotation.engines.packs import built_in_pack
from annotation.engines.words.analyzer import WordAnalyzer


@pytest.fixture(scope="session")
def tagalog():
    return built_in_pack("tagalog")


@pytest.fixture(scope="session")
def entries(tagalog):
    """The pack's examples, with only the roots marked as such."""
    return [Item(row["word"], row["root"], row["gloss"], row["pos"]) for row in tagalog.examples]


@pytest.fixture(scope="session")
def analyzer(tagalog, entries):
    roots = "takbo lakad sama bata halo bahay kubo imbento trabaho isda kuha dala tanim dami sikap luto usap bayan isa"
    return WordAnalyzer.train(tagalog, [*entries, *(Item(root, root) for root in roots.split())], [])
