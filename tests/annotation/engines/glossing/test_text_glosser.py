import json
import random
from itertools import product

import pytest

from annotation.engines.base import Answer, Item, no_progress
from annotation.engines.glossing.glossed import line_of
from annotation.engines.glossing.inventory import listed_morphemes
from annotation.engines.glossing.parsing.unglossed import Study
from annotation.engines.glossing.sentences import training
from annotation.engines.glossing.sentences.texts import TextGlosser
from annotation.engines.glossing.sentences.training import cuts_by, word_gold
from annotation.engines.packs import built_in_pack
from annotation.engines.words.analyzer import WordAnalyzer
from lexicon.messages import UserError
from tests.text_files import sentence

PACK = built_in_pack("generic")
BOOKS = [
    sentence("the books fell", "the book-s fell", "DEF book-PL fall.PST", "The volumes fell."),
    sentence("she books rooms", "she book-s room-s", "3SG.F book-3SG room-PL", "She reserves rooms."),
]


def trained(dictionary, gold, unglossed=(), **options):
    study = Study.of(PACK.writing, listed_morphemes(PACK, dictionary), unglossed)
    return TextGlosser.train(PACK, study, gold, **options)


def first(glosser, asked, cuts=None, gold=None):
    """The best answer for each word."""
    lookups = (lambda word, known=known: (known or {}).get(word.lower(), []) for known in (cuts, gold))
    return [answers[0] for answers in glosser.propose(asked, *lookups) if answers]


def glosses(*arguments, **options):
    return " ".join(answer.morph_gloss for answer in first(*arguments, **options))


def test_a_known_word_is_ranked_by_its_neighbours():
    glosser = trained([], BOOKS)
    assert glosses(glosser, sentence("she books")) == "3SG.F book-3SG"
    assert glosses(glosser, sentence("the books")) == "DEF book-PL"


def test_a_known_word_is_ranked_by_the_translation():
    gold = [sentence("toli", "toli", "canoe"), sentence("toli", "toli", "canoe"), sentence("toli", "toli", "bowl")]
    glosser = trained([], gold)
    assert glosses(glosser, sentence("toli")) == "canoe"
    assert glosses(glosser, sentence("toli", translation="The bowls.")) == "bowl"


def test_a_suffix_of_a_new_word_is_glossed_by_the_glosses_of_its_neighbours():
    chance, gold = random.Random(0), []
    for number in range(80):
        stem, is_noun = chance.choice(["toli", "belo", "sewa", "pika"]), number % 2
        lines = (f"ta{number % 6} ", "DEF ", "PL") if is_noun else (f"na{number % 6} ", "3SG ", "PRS")
        gold.append(sentence(f"{lines[0]}{stem}s", f"{lines[0]}{stem}-s", f"{lines[1]}{stem}-{lines[2]}"))
    glosser = trained([Item("wali", gloss="rice")], [*gold, sentence("ke ne", "ke ne", "DEF 3SG")])
    cuts = {"walis": [Answer("wali-s", "wali", 0.9)]}
    assert glosses(glosser, sentence("ke walis"), cuts) == "DEF rice-PL"
    assert glosses(glosser, sentence("ne walis"), cuts) == "3SG rice-PRS"


@pytest.mark.parametrize(
    ("dictionary", "translation", "wanted"),
    [([Item("toli", gloss="canoe; boat")], "Canoes", "canoe-PL"), ([], "Kayaks", "kayaks-PL"), ([], "", "?-PL")],
)
def test_a_new_stem_takes_its_gloss_from_the_dictionary_or_the_translation(dictionary, translation, wanted):
    glosser = trained(dictionary, [sentence("belomak", "belo-mak", "fish-PL")])
    [answer] = first(
        glosser, sentence("tolimak", translation=translation), {"tolimak": [Answer("toli-mak", "toli", 1)]}
    )
    assert answer.morph_gloss == wanted
    assert (answer.confidence > 0.5) == bool(dictionary)


def test_an_affix_takes_the_meaning_of_a_listed_affix_and_not_of_a_word_that_sounds_the_same():
    dictionary = [Item("angal", gloss="take"), Item("un", gloss="yes"), Item("an", gloss="no"), Item("-an", gloss="LV")]
    cuts = {
        "ngalun": [Answer("angal-un", "angal", 1, morph_gloss="?-PV")],
        "ngalan": [Answer("angal-an", "angal", 1)],
    }
    assert glosses(trained(dictionary, []), sentence("Ngalun ngalan un"), cuts) == "take-PV take-LV yes"


def test_an_entrys_gold_is_proposed():
    gold = {"tolimak": [Answer("toli-mak", "toli", 1, morph_gloss="canoe-PL")]}
    [answer] = first(trained([], []), sentence("Tolimak"), gold=gold)
    assert (answer.analysis, answer.root, answer.morph_gloss) == ("toli-mak", "toli", "canoe-PL")


def test_a_given_cut_is_kept_and_only_glossed():
    [answer] = first(trained([], BOOKS), sentence("books", "boo-k-s"))
    assert (answer.analysis, answer.morph_gloss[:4]) == ("boo-k-s", "?-?-")


def test_a_decision_counts_at_once_and_can_be_taken_back():
    glosser, asked = trained([], BOOKS), sentence("rooms, the books", translation="The volumes")
    before = first(glosser, asked)
    decided = sentence("rooms", "room-s", "chamber-PL", "Volumes")
    glosser.learn(decided, [0])
    assert glosses(glosser, asked).startswith("chamber-PL")
    glosser.forget(decided, [0])
    assert first(glosser, asked) == before


def test_a_word_is_sure_once_it_was_decided_until_it_is_decided_otherwise():
    glosser, found = trained([], []), []
    for gloss in ("yes", "so", "so"):
        found += first(glosser, sentence("ena"))
        glosser.learn(sentence("ena", "ena", gloss), [0])
    assert [answer.confidence >= 0.9 for answer in found] == [False, True, False]


def test_confidence_follows_how_often_the_first_proposal_is_right():
    chance = random.Random(0)
    gold = [sentence("toli ena", "toli ena", f"{'canoe' if chance.random() < 0.7 else 'bowl'} yes") for _ in range(300)]
    uncertain, certain = first(trained([], gold), sentence("toli ena"))
    assert uncertain.confidence == pytest.approx(0.7, abs=0.08)
    assert certain.confidence > 0.97


def test_a_stored_glosser_gives_the_same_answers_and_a_later_format_is_refused():
    gold = [*BOOKS * 3, sentence("Books fell", "book-s fell", "Bible-PL fall.PST")]
    glosser, asked = trained([Item("toli", gloss="canoe")], gold), sentence("Books, she books toli")
    state = json.loads(json.dumps(glosser.state()))
    assert first(TextGlosser.restore(state), asked) == first(glosser, asked)
    with pytest.raises(UserError, match="later version"):
        TextGlosser.restore(state | {"format": 99})


def test_with_no_gold_a_packs_sure_cut_whose_morphs_all_have_glosses_is_sure():
    study = Study.of(PACK.writing, listed_morphemes(PACK, [Item("ishchi", gloss="worker")]))
    glosser = TextGlosser.train(built_in_pack("uyghur"), study, [])
    cuts = [Answer("ishchi-ning", "ishchi", 0.99, morph_gloss="?-GEN"), Answer("ishchining", "ishchining", 0.005)]
    [answer] = first(glosser, sentence("ishchining", translation="the worker's"), {"ishchining": cuts})
    assert (answer.morph_gloss, answer.confidence >= 0.9) == ("worker-GEN", True)


def test_training_hides_a_new_stems_gloss_that_the_word_model_would_give_away():
    stems = ["".join(letters) for letters in product("ptkbd", "aeiou", "lmn", "a")]
    gold = [sentence(f"{stem}mak", f"{stem}-mak", f"{stem[::-1]}x-PL", f"{stem[::-1]}x or so") for stem in stems]
    words = word_gold([line_of(each, PACK.writing.fold) for each in gold])
    analyzer = WordAnalyzer.train(PACK, [each.item for each in words], words)
    glosser = trained([], gold, analyzer=analyzer)
    cuts = {"surumak": cuts_by(analyzer)("surumak")}
    [answer] = first(glosser, sentence("surumak", translation="dog or so"), cuts)
    assert (answer.analysis, answer.morph_gloss, answer.confidence > 0.7) == ("suru-mak", "dog-PL", True)


def test_a_large_gold_is_all_counted_but_only_a_part_from_all_over_it_fits_the_weights(monkeypatch):
    monkeypatch.setattr(training, "MAX_ASKED", 30)
    stems = ["".join(letters) for letters in product("ptkbd", "aeiou", "lmnr", "a")]
    gold = [sentence(f"{stem} ena", f"{stem} ena", f"{stem[::-1]} yes", "Yes.") for stem in stems]
    stretches = training.held_out_stretches([line_of(each, PACK.writing.fold) for each in gold], None, no_progress)
    assert [each.number for each in stretches] == [1, 4, 7, 10, 13, 16, 19]
    assert [(each.part, len(each.asked)) for each in stretches[:3]] == [(0, 2), (1, 2), (0, 2)]
    assert set(stretches[1].cuts) == {stems[20], stems[23]}
    glosser = trained([], gold)
    assert [glosses(glosser, sentence(stem)) for stem in stems] == [stem[::-1] for stem in stems]
    assert glosser.lister.memory.translated.total("yes") == 2 * len(stems)


def test_the_weights_are_kept_while_little_is_new_and_the_new_words_count_all_the_same():
    gold = [sentence("toli ena", "toli ena", f"{gloss} yes") for gloss in ("canoe", "bowl") * 30]
    last = trained([], gold).state()
    last["weights"] = last["weights"] | {"marker": 1}
    new = sentence("belo", "belo", "fish")
    little, much = (trained([], [*gold, *[new] * count], last=last) for count in (3, 40))
    assert ["marker" in each.ranker.weights for each in (little, much)] == [True, False]
    assert glosses(little, sentence("belo")) == "fish"
