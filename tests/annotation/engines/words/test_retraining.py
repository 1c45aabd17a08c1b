import random

import pytest

from annotation.engines.base import Gold, Item
from annotation.engines.learner.engine import Learner
from annotation.engines.packs import built_in_pack
from annotation.engines.storage import dump_model, load_model
from annotation.engines.words.analyzer import WordAnalyzer

PACK = built_in_pack("generic")


def made_up_gold(count):
    draw = random.Random(0)
    roots = ["".join(draw.choice("bdgklmnpst") + draw.choice("aeiou") for _ in range(2)) for _ in range(60)]
    morphs = [(prefix, root, suffix) for root in roots for prefix in ("", "ma", "ki") for suffix in ("", "an", "i")]
    words = {"".join(each): "-".join(filter(None, each)) for each in draw.sample(morphs, 2 * count)}
    return [Gold(Item(word), analysis) for word, analysis in words.items()][:count]


WORDS = made_up_gold(130)
FIRST, NEXT, UNDECIDED = WORDS[:60], WORDS[60:70], [each.item for each in WORDS[70:]]
DICTIONARY = [each.item for each in WORDS]


@pytest.fixture(scope="module")
def model():
    return WordAnalyzer.train(PACK, DICTIONARY, FIRST)


@pytest.fixture
def listed(monkeypatch):
    """Each word that the engine is asked about, with the gold words that it knew then."""
    asked, candidates = {}, Learner.candidates

    def noting(engine, item):
        asked[item.text] = {each.word for each in engine.model.examples}
        return candidates(engine, item)

    monkeypatch.setattr(Learner, "candidates", noting)
    return asked


def test_retraining_proposes_nearly_what_a_whole_training_does(model):
    quick, whole = model.retrain(DICTIONARY, FIRST + NEXT), WordAnalyzer.train(PACK, DICTIONARY, FIRST + NEXT)
    firsts = [(quick.propose(item)[0], whole.propose(item)[0]) for item in UNDECIDED]
    assert sum(one.analysis != other.analysis for one, other in firsts) <= 2
    assert sum(abs(one.confidence - other.confidence) for one, other in firsts) / len(firsts) < 0.05
    assert quick.figures.tested == whole.figures.tested == 70


def test_only_new_and_changed_words_are_listed_and_by_engines_without_them(model, listed):
    changed = Gold(FIRST[0].item, "other-wise")
    model.retrain(DICTIONARY, [changed, *FIRST[1:], *NEXT])
    assert listed.keys() == {each.item.text for each in (changed, *NEXT)}
    assert all(known == {each.item.text for each in FIRST[1:]} for known in listed.values())


def test_withdrawn_gold_is_forgotten(model):
    retrained = model.retrain(DICTIONARY, FIRST[3:])
    assert retrained.figures.tested == len(FIRST) - 3
    assert FIRST[0].item.text not in retrained.decided


def test_small_changes_add_up_until_every_word_is_listed_again(model, listed):
    model.retrain(DICTIONARY, WORDS[:70]).retrain(DICTIONARY, WORDS[:80])
    assert len(listed) == 80


def test_a_restored_model_retrains(model):
    assert load_model(dump_model(model)).retrain(DICTIONARY, FIRST + NEXT).figures.tested == 70
