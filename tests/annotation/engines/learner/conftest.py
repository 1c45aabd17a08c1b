import pytest

from annotation.engines.packs import built_in_pack
from annotation.engines.words.analyzer import WordAnalyzer
from tests.annotation.engines.english import gold_of


@pytest.fixture(scope="session")
def taught():
    """Train on analyses, written `analysis` or `analysis:word`."""

    def train(text, dictionary=(), pack=None):
        gold = gold_of(text)
        entries = [*dictionary, *(each.item for each in gold)]
        return WordAnalyzer.train(pack or built_in_pack("generic"), entries, gold)

    return train
