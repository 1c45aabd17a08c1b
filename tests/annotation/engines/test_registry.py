import sys

import pytest

from annotation import engines
from annotation.engines import base
from annotation.engines.base import Gold, Item
from annotation.engines.grammar import GrammarError
from annotation.engines.packs import read_pack
from annotation.engines.registry import engine_class
from annotation.engines.storage import dump_model, load_model
from annotation.engines.words.analyzer import WordAnalyzer
from lexicon import notation

# It uses only what 0.1.0 had, and must never need more.
LAST_LETTER = """
from annotation.engines.base import Candidate, Engine, Step


class LastLetter(Engine):
    @classmethod
    def study(cls, pack, dictionary):
        return cls()

    def fit(self, gold):
        return self

    def candidates(self, item):
        stem, last = item.text[:-1], item.text[-1]
        cut = Candidate(f"{stem}-{last}", stem, (Step("last letter", last),), {"cut": 1.0})
        return [Candidate(item.text, item.text), cut]

    def state(self):
        return {}

    @classmethod
    def restore(cls, pack, state):
        return cls()


ENGINE = LastLetter
"""


@pytest.fixture
def own_engine(tmp_path, monkeypatch):
    (tmp_path / "last_letter").mkdir()
    (tmp_path / "last_letter" / "__init__.py").write_text(LAST_LETTER, encoding="utf-8")
    monkeypatch.setattr(engines, "__path__", [*engines.__path__, str(tmp_path)])
    yield
    engine_class.cache_clear()
    sys.modules.pop("annotation.engines.last_letter", None)


def test_an_engine_written_for_the_first_release_learns_and_is_stored(own_engine):
    pack = read_pack("own", {"language.toml": 'format = 1\ntitle = "Own"\nengines = ["last_letter"]\n'})
    stems = [first + second for first in ("ka", "mi", "tu", "so") for second in ("la", "ne", "pi", "ro", "wu")]
    gold = [Gold(Item(f"{stem}s"), f"{stem}-s") for stem in stems]
    trained = load_model(dump_model(WordAnalyzer.train(pack, [each.item for each in gold], gold)))
    assert trained.propose(Item("dogs"))[0].analysis == "dog-s"
    assert trained.check(Item("dogs"), "dog-s").spells


def test_an_unknown_engine_is_told_the_six_that_there_are():
    with pytest.raises(
        GrammarError, match=r"are: automaton, deep_roots, infixer, learner, stem_suffix, tone_sandhi\.$"
    ):
        engine_class("statistics")


def test_an_engine_of_an_earlier_version_finds_what_its_candidates_are_made_of():
    assert notation.Analysis is base.Analysis
    assert notation.Analysis((notation.Segment("m"), notation.Segment("adis", "-"))) == base.Analysis.parse("m-adis")
