import pytest
from hypothesis import given
from hypothesis import strategies as st

from lexicon.analysis import Analysis, Infix, NotationError, Segment

forms = st.text("abŋé'ئا-=~<>\\", min_size=1, max_size=5)


@st.composite
def analyses(draw):
    segments = []
    for index in range(draw(st.integers(1, 4))):
        form = draw(forms)
        offsets = sorted(draw(st.lists(st.integers(0, len(form)), max_size=2)))
        sign = draw(st.sampled_from("-~=")) if index else ""
        segments.append(Segment(form, sign, tuple(Infix(offset, draw(forms)) for offset in offsets)))
    return Analysis(tuple(segments))


@given(analyses())
def test_printing_and_parsing_round_trip(analysis):
    assert Analysis.parse(str(analysis)) == analysis
    assert (
        Analysis.parse(str(analysis), analysis.joined().replace("-", "").translate(dict.fromkeys(b"=~<>\\")))
        == analysis
    )


@given(st.text("ab-~=<>\\ ", max_size=8), st.text("ab-=<\\", max_size=5))
def test_any_text_is_read_or_refused_and_what_is_read_is_stable(text, word):
    try:
        analysis = Analysis.parse(text, word)
    except NotationError:
        return
    assert Analysis.parse(str(analysis)) == analysis


@pytest.mark.parametrize(
    ("text", "root", "morphs"),
    [
        ("p<n>s-lutuc-an", "lutuc", "ps:prefix n:infix lutuc:root an:suffix"),
        ("s<um>u~sulat", "", "su:reduplicant um:infix sulat:root"),
        ("<um>alis", "alis", "alis:root um:infix"),
        ("su-larning", "su", "su:root larning:suffix"),
        ("teta=su", "", "teta:root su:clitic"),
    ],
)
def test_morphs_know_their_kind(text, root, morphs):
    assert " ".join(f"{morph.form}:{morph.kind}" for morph in Analysis.parse(text).morphs(root)) == morphs


@pytest.mark.parametrize(
    ("given", "word", "root", "printed"),
    [
        ("nag-imbento", "nag-imbento", "imbento", "nag-imbento"),
        ("paru-paro-ng", "paru-parong", "paru-paro", r"paru\-paro-ng"),
        ("-cuqir-", "-cuqir-", "", r"\-cuqir\-"),
        ("a<b-c", "a<bc", "", r"a\<b-c"),
    ],
)
def test_a_spelled_sign_needs_no_backslash(given, word, root, printed):
    assert str(Analysis.parse(given, word, root)) == printed


@pytest.mark.parametrize(("text", "place"), [("p<n-osa", 4), ("p--osa", 3), ("osa-", 4), ("p<>osa", 3), ("a\\b", 2)])
def test_a_fault_names_its_place(text, place):
    with pytest.raises(NotationError, match=f"character {place}:"):
        Analysis.parse(text)
