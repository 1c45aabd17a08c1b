import gc
import json
from dataclasses import replace

import pytest

from annotation.engines.base import Gold, Item
from annotation.engines.grammar import GrammarError
from annotation.engines.packs import built_in_pack
from annotation.engines.words.analyzer import DECIDED_CONFIDENCE, WordAnalyzer
from tests.annotation.engines.english import ENGLISH as GOLD

PACK = built_in_pack("generic")


def trained(gold, pack=PACK, **options):
    return WordAnalyzer.train(pack, [each.item for each in gold], gold, **options)


def test_a_decided_word_gets_its_decision_first_and_once():
    answers = trained([*GOLD, Gold(Item("went"), "go-ed")]).propose(Item("Went"))
    assert (answers[0].analysis, answers[0].confidence) == ("go-ed", DECIDED_CONFIDENCE)
    assert [answer.analysis.lower() for answer in answers].count("go-ed") == 1


def test_a_homograph_with_another_root_does_not_inherit_the_decision():
    model = trained([*GOLD, Gold(Item("leaves", "leaf"), "leaf-s", "leaf")])
    answer = model.propose(Item("leaves", "leave"))[0]
    assert answer.root == "leave"
    assert answer.confidence < DECIDED_CONFIDENCE


def test_the_figures_come_from_words_that_were_held_out():
    words = ["bako", "dime", "fuga", "hilo", "jasu", "kepi", "lomu", "nire"]
    figures = trained([Gold(Item(word), f"{word[::-1]}-{word[1:]}x") for word in words]).figures
    assert (figures.tested, figures.accuracy) == (len(words), 0)


def test_progress_rises():
    shares = []
    trained(GOLD, progress=shares.append)
    assert len(shares) > 3
    assert shares == sorted(shares)
    assert shares[-1] <= 1


def test_a_cancelled_training_leaves_the_garbage_collector_running():
    def cancel(share):
        if share > 0.1:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        trained(GOLD, progress=cancel)
    assert gc.isenabled()


def test_no_more_words_are_held_out_than_are_needed(monkeypatch):
    monkeypatch.setattr("annotation.engines.words.questions.MIN_HELD_OUT", 25)
    assert trained(GOLD).figures.tested == 25


def test_engines_for_words_and_for_sentences_do_not_mix():
    with pytest.raises(GrammarError, match="cannot mix"):
        trained([], replace(PACK, engines=("learner", "tone_sandhi")))


def test_a_correction_that_no_rule_foresees_is_learned_and_stored():
    pack = built_in_pack("tagalog")
    roots = ["sulat", "basa", "takbo", "kain", "lakad", "bili", "tawag", "punta", "hanap", "luto"]
    gold = [Gold(Item(f"{root}zek"), f"{root}-zek") for root in roots]
    assert "gising-zek" not in [answer.analysis for answer in trained([], pack).propose(Item("gisingzek"))]
    model = WordAnalyzer.restore(pack, json.loads(json.dumps(trained(gold, pack).state(), allow_nan=False)))
    assert model.propose(Item("gisingzek"))[0].analysis == "gising-zek"


@pytest.mark.parametrize("name", ["generic", "seediq", "tagalog", "uyghur", "manipuri"])
def test_in_every_pack_an_affix_is_not_cut_and_a_homograph_keeps_its_meaning(name):
    glosses = {"mi-": "2SG", "ne=": "NEG", "ke- -an": "NMLZ"}
    items = [Item(text, gloss=gloss) for text, gloss in (*glosses.items(), ("solo", "stone"), ("solo", "sing"))]
    model = WordAnalyzer.train(built_in_pack(name), items, [])
    answers = [model.propose(item)[0] for item in items]
    assert [each.analysis for each in answers] == ["mi", "ne", "ke…an", "solo", "solo"]
    assert [each.morph_gloss for each in answers] == [item.gloss for item in items]
