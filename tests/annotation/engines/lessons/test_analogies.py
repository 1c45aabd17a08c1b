import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from annotation.engines.base import Answer, Gold, Item
from annotation.engines.lessons.base import Correction
from annotation.engines.lessons.words import WordAnalogies
from lexicon.analysis import Analysis, Infix, Segment


def word(analysis, root=""):
    return Item(Analysis.parse(analysis).joined(), root)


def proposal(analysis, confidence=0.5):
    return Answer(analysis, Analysis.parse(analysis).root(), confidence)


def gold(analysis):
    return Gold(word(analysis), analysis, Analysis.parse(analysis).root())


def revised(shown, decided, other, accepted=(), confidence=0.5):
    analogies = WordAnalogies([Correction(proposal(shown), gold(decided))], [*map(gold, accepted), gold(decided)])
    return analogies.revise(word(other), [proposal(other, confidence)])[0].analysis


@pytest.mark.parametrize(
    ("shown", "decided", "other", "mended"),
    [
        ("mp-baruy", "m-p-baruy", "mp-lingis-an", "m-p-lingis-an"),
        ("mp-baruy", "m-p-baruy", "tmp-lingis", "tmp-lingis"),
        ("mp-baruy", "m-p-baruy", "Mp-lingis", "M-p-lingis"),
        ("talang-a-n", "talang-an", "s-quyux-a-n", "s-quyux-an"),
        ("talang-mi", "talang=mi", "quyux-mi", "quyux=mi"),
        ("nechiwal", "ne-chiwal", "netokak", "ne-tokak"),
        ("sekol-ra", "sekolra", "timan-ra", "timanra"),
        ("kumalang", "k<um>alang", "kumalang-an", "k<um>alang-an"),
    ],
)
def test_a_mistake_is_mended_where_it_recurs(shown, decided, other, mended):
    assert revised(shown, decided, other) == mended


def test_an_exception_does_not_outweigh_the_gold_or_a_sure_proposal():
    assert revised("mp-baruy", "m-p-baruy", "mp-lingis", accepted=["mp-quyux", "mp-talang"]) == "mp-lingis"
    assert revised("sekol-ra", "sekolra", "timan-ra", confidence=0.95) == "timan-ra"


def test_a_hyphen_of_the_spelling_is_the_boundary_before_a_corrected_root():
    decided = gold("s<in>ungaling")
    analogies = WordAnalogies([Correction(proposal("sinungaling"), decided)], [decided])
    (first, _) = analogies.revise(Item("nag-sinungaling"), [proposal("nag-sinungaling")])
    assert first.analysis == "nag-s<in>ungaling"


FORMS = st.text("aabkK -=İ", min_size=1, max_size=3).filter(lambda form: form == form.strip() and "  " not in form)


@st.composite
def analyses(draw):
    segments = []
    for place in range(draw(st.integers(1, 3))):
        form, infixes = draw(FORMS), draw(st.sampled_from([(), (), (Infix(0, "m"),), (Infix(1, "m"),)]))
        segments.append(Segment(form, draw(st.sampled_from("--~=")) if place else "", infixes))
    return str(Analysis(tuple(segments)))


@pytest.mark.slow
@settings(max_examples=100)
@given(
    st.lists(st.tuples(analyses(), analyses(), analyses()), min_size=1, max_size=3), st.lists(analyses(), min_size=5)
)
def test_whatever_is_corrected_the_proposals_stay_well_formed(typed, others):
    corrections = [
        Correction(proposal(shown), Gold(word(text), decided, "", decided.upper())) for text, shown, decided in typed
    ]
    analogies = WordAnalogies(corrections, [each.gold for each in corrections])
    for correction in corrections:
        analogies.clues(correction), analogies.describe(correction, briefly=False)
    for other in (*others, *(f"{text}-a" for text, _, _ in typed)):
        first, *_ = analogies.revise(word(other), [proposal(other, 0.1)])
        assert Analysis.parse(first.analysis).morphs(first.root) and first.confidence < 0.9


def test_a_prefixs_gloss_goes_only_to_words_of_the_same_class():
    decided = Gold(Item("nkuni", inflection="1/2"), "n-kuni", "kuni", "1-tree")
    analogies = WordAnalogies([Correction(Answer("n-kuni", "kuni", morph_gloss="3-tree"), decided)], [decided])
    shown = [Answer("n-solo", "solo", morph_gloss="3-head")]
    lines = [analogies.revise(Item("nsolo", inflection=each), shown)[0].morph_gloss for each in ("1/2", "3/4")]
    assert lines == ["1-head", "3-head"]
