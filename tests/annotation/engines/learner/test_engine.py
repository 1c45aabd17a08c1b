import json
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from annotation.engines.base import Gold, Item
from annotation.engines.grammar import Edit
from annotation.engines.learner.engine import Learner
from annotation.engines.packs import built_in_pack
from annotation.engines.words.analyzer import WordAnalyzer
from lexicon.analysis import Analysis
from lexicon.spelling import normal
from tests.annotation.engines.english import ENGLISH

PACK = built_in_pack("generic")
ENTRIES = [each.item for each in ENGLISH]
ROOTS = ["sulat", "basa", "takbo", "kain", "lakad", "bili", "tawag", "punta", "dating", "hanap"]


@pytest.fixture(scope="module")
def english():
    return WordAnalyzer.train(PACK, ENTRIES, ENGLISH)


@pytest.fixture(scope="module")
def untaught():
    return WordAnalyzer.train(PACK, ENTRIES, [])


@pytest.fixture(scope="module")
def tangled(taught):
    return taught(r"a-b:ab b<a>b-a ab~ab a=b a\-b-a:a-ba ab-a:ab-a bb-ø:bb ba-ø:ba aab-b:abb bab-b:bbb b<a>a a-a-b:ab")


def first(model, word, root=""):
    return model.propose(Item(word, root))[0].analysis


def restored(model):
    return WordAnalyzer.restore(model.pack, json.loads(json.dumps(model.state(), allow_nan=False)))


@pytest.mark.parametrize(
    ("word", "analysis"),
    [("jumped", "jump-ed"), ("unlocked", "un-lock-ed"), ("bakers", "bake-er-s"), ("Talkers", "Talk-er-s")],
)
def test_a_little_gold_teaches_unseen_words(english, word, analysis):
    assert first(english, word) == analysis


def test_an_infix_is_found_in_a_new_root(taught):
    model = taught(" ".join(f"{root} {root[0]}<um>{root[1:]}" for root in ROOTS))
    answer = model.propose(Item("gumising"))[0]
    assert (answer.analysis, answer.root) == ("g<um>ising", "gising")


def test_reduplication_is_learned_as_copying(taught):
    model = taught(" ".join(f"{root} {root[:2]}~{root} {root[0]}<um>{root[1]}~{root}" for root in ROOTS))
    assert first(model, "gigising") == "gi~gising"
    assert first(model, "gumigising") == "g<um>i~gising"


def test_a_clitic_keeps_its_sign(taught):
    model = taught(" ".join(f"{root}=ko {root}-in" for root in ROOTS))
    assert (first(model, "gisingko"), first(model, "gisingin")) == ("gising=ko", "gising-in")


def test_a_sound_change_carries_over_to_a_new_root(taught):
    model = taught(" ".join(f"{root}un-na:{root}na {root}un-z:{root}z" for root in ROOTS))
    assert first(model, "gisingna") == "gisingun-na"
    assert model.tables()[0].rows[0][:3] == ("…un", "…∅", len(ROOTS))


def test_a_silent_morph_is_learned(taught):
    model = taught(" ".join(f"ma-{root}-ø:ma{root} {root}-in" for root in ROOTS))
    assert first(model, "magising") == "ma-gising-ø"


def test_a_dictionary_stem_is_kept_whole(taught):
    gold = " ".join(f"{root}-an" for root in ROOTS)
    assert first(taught(gold), "tahanan") != "tahanan"
    assert first(taught(gold + " sulat basa", [Item("tahanan", gloss="home")]), "tahanan") == "tahanan"


def test_the_entrys_own_root_is_restored(english):
    assert first(english, "carried", "carry") == "carry-ed"


def test_an_affix_added_to_the_grammar_is_known():
    pack = PACK.edited([Edit("affixes", after={"form": "ish", "type": "suffix"})])
    answer = WordAnalyzer.train(pack, ENTRIES, ENGLISH).propose(Item("darkish"))[0]
    assert answer.derivation[-1].worded(str)[0] == "-ish is a known affix"


def test_with_gold_alone_the_derivation_and_the_affixes_found_count_gold_words(english):
    steps = [step.worded(str)[0] for step in english.propose(Item("rebaked"))[0].derivation]
    assert steps[1:] == ["bake is a root in the gold", "bake is spelled bak here", "-ed is an affix in 9 gold words"]
    commonest = english.affixes_found()[0]
    assert (commonest.affix, commonest.count) == ("-ed", 9)
    assert all(analysis.endswith("-ed") for _, analysis in commonest.examples)


def test_one_stray_hyphen_does_not_make_a_dictionary_of_a_word_list():
    assert not Learner.study(PACK, [*ENTRIES, Item("wal-")]).dictionary.has_headwords


def test_learned_changes_spell_a_word_and_a_slip_does_not(english):
    assert english.check(Item("making"), "make-ing").spells
    assert not english.check(Item("making"), "mark-ing").spells


def test_a_bare_list_gives_guesses_that_are_never_sure(untaught):
    answer = untaught.propose(Item("walkers"))[0]
    assert answer.analysis.startswith("walk-")
    assert "not in the dictionary" in answer.derivation[0].rule
    assert max(untaught.propose(item)[0].confidence for item in ENTRIES) < 0.7


def test_an_empty_lexicon_proposes_the_word_itself():
    assert first(restored(WordAnalyzer.train(PACK, [], [])), "a") == "a"


def test_behind_another_engine_it_is_silent_until_there_is_gold():
    learner = Learner.study(replace(PACK, engines=("infixer", "learner")), ENTRIES)
    assert (learner.candidates(Item("talker")), learner.describe(Item("talker"), []), learner.state()) == ([], None, {})
    assert learner.fit(ENGLISH).candidates(Item("talker"))[0].analysis == "talk-er"


@pytest.mark.parametrize("name", ["english", "untaught"])
def test_a_restored_model_gives_the_same_answers(request, name):
    model = request.getfixturevalue(name)
    again = restored(model)
    for word in ("rebaking", "unhelped", "zzz"):
        assert again.propose(Item(word)) == model.propose(Item(word))


def test_the_order_of_the_gold_does_not_change_what_is_learned():
    learner = Learner.study(PACK, ENTRIES)
    assert learner.fit(ENGLISH).state() == learner.fit(ENGLISH[::-1]).state()


def test_an_overlong_word_is_left_whole(english):
    assert first(english, "walk" * 5000) == "walk" * 5000


odd_text = st.text("abAİß -=~<>\\\u0301", min_size=1, max_size=10).map(normal).filter(bool)


@given(odd_text, st.one_of(st.just(""), odd_text))
def test_any_text_gets_analyses_that_can_be_read(tangled, word, root):
    answers = tangled.propose(Item(word, root))
    assert answers
    assert sum(answer.confidence for answer in answers) <= 1 + 1e-9
    for answer in answers:
        assert Analysis.parse(answer.analysis).segments


def test_a_hundred_nahuatl_words_teach_half_of_the_rest(shared):
    lines = (shared / "data/generic/nahuatl/train.tsv").read_text(encoding="utf-8").splitlines()[1:]
    gold = [Gold(Item(word), analysis) for word, analysis in (line.split("\t") for line in lines)]
    model = WordAnalyzer.train(PACK, [each.item for each in gold], gold[:100])
    assert model.score(gold[100:]).accuracy > 0.5
