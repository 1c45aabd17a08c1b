import pytest

from annotation.engines.base import Item
from annotation.engines.packs import built_in_pack
from annotation.engines.words.analyzer import WordAnalyzer

NOUNS = "mektep alma almas adem at ata atam ish ishchi kitab oghul bash bala a'ile bügün tonush qelem"
VERBS = "al yaz kel saqli"


@pytest.fixture(scope="session")
def pack():
    return built_in_pack("uyghur")


@pytest.fixture(scope="session")
def stems():
    return [*(Item(noun, pos="N") for noun in NOUNS.split()), *(Item(verb, pos="V") for verb in VERBS.split())]


@pytest.fixture(scope="session")
def analyzer(pack, stems):
    return WordAnalyzer.train(pack, stems, [])


@pytest.fixture(params=["paper", "propose"])
def analyses(request, analyzer):
    """A word's analyses, best first: by the paper's method, and then with the ranker."""
    return lambda word: [answer.analysis for answer in getattr(analyzer, request.param)(Item(word))]
