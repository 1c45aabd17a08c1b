import pytest

from annotation.engines.base import Candidate, Engine, Gold, Item
from annotation.engines.evaluation import ablation
from annotation.engines.packs import built_in_pack
from lexicon.messages import UserError

WORDS = [first + vowel + "ta" for first in "bdgkmnps" for vowel in "aeiou"]


class Suffixer(Engine):
    """The whole word comes first, and only one feature tells the right cut from it."""

    listings = 0

    @classmethod
    def study(cls, pack, dictionary):
        return cls()

    def fit(self, gold):
        return self

    def candidates(self, item):
        Suffixer.listings += 1
        idle, stem = {"idle": 1, f"word {item.text}": 1}, item.text[:-2]
        return [Candidate(item.text, item.text, (), idle), Candidate(f"{stem}-ta", stem, (), {"suffix": 1, **idle})]

    state = restore = None


def test_a_feature_that_decides_is_told_from_one_that_does_nothing(monkeypatch):
    monkeypatch.setattr(ablation, "engine_classes", lambda pack: [Suffixer])
    gold = [Gold(Item(word), f"{word[:-2]}-ta") for word in WORDS]
    rows = {name: rest for name, *rest in ablation.ablate(built_in_pack("generic"), [], gold).rows}
    assert list(rows) == ["nothing", "suffix", "idle", "word (the rare ones)"]
    assert rows["nothing"][:2] == [40, 40]
    assert rows["suffix"][:2] == [40, -40]
    assert rows["idle"][:2] == [40, 0]
    assert Suffixer.listings == 2 * len(WORDS)  # held out, and with no gold


def test_a_pack_with_no_ranker_is_refused():
    with pytest.raises(UserError, match="cut words into morphs"):
        ablation.ablate(built_in_pack("taiwanese"), [], [])
