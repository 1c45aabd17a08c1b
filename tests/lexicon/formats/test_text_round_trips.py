from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lexicon.analysis import Analysis, Infix, Segment, aligned_glosses, escape
from lexicon.formats.interlinear.records import SentenceRecord, TextRecord, TokenRecord
from lexicon.formats.text_writing import TEXT_WRITERS
from lexicon.writing_systems import WritingSystem
from tests.text_files import read, read_text, sentence, words, written

FORMS = st.text("aeikmnstuŋɔʔшқب", min_size=1, max_size=4)
GLOSSES = st.sampled_from(["PL", "3SG.M", "go", "come.in", "1>3", "go\\PST", "a|b", "魚", "?", "in-law", "R&D"])
STOPS = st.sampled_from(["", "", "", ",", ".", "?»", " —", " -", "…", "/"])


@st.composite
def tokens(draw):
    segments, glosses = [], []
    for number in range(draw(st.integers(1, 4))):
        form, sign = draw(FORMS), draw(st.sampled_from("--=~")) if number else ""
        infixes = (Infix(1, draw(FORMS)),) if len(form) > 1 and not any(each.infixes for each in segments) else ()
        infixes = infixes if draw(st.integers(0, 4)) == 4 else ()
        segments.append(Segment(form, sign, infixes))
        glosses.append(sign + "<AV>" * len(infixes) + escape(draw(GLOSSES)))
    analysis, gloss = Analysis(tuple(segments)), "".join(glosses)
    word = TokenRecord(draw(st.sampled_from([str, str.capitalize]))(analysis.joined()))
    if draw(st.integers(0, 4)) < 4:
        word = replace(word, analysis=str(analysis), morph_gloss=gloss if draw(st.integers(0, 5)) < 5 else "")
    stop = draw(STOPS)
    if not stop:
        return [word]
    return [replace(word, space_after=stop[0] == " "), TokenRecord(stop.strip(), is_word=False)]


SENTENCES = st.builds(
    SentenceRecord,
    st.lists(tokens(), min_size=1, max_size=5).map(lambda runs: tuple(token for run in runs for token in run)),
    st.sampled_from([{}, {"": 'She said: "<go> & \\see", # 1.'}]),
)


def analyses(text):
    """An infix's gloss may stand on either side of its host's."""
    found = []
    for word, analysis, gloss in words(*text.sentences):
        glosses = aligned_glosses(Analysis.parse(analysis), gloss) if gloss else []
        assert glosses is not None
        found.append((word, analysis, glosses if set(glosses) - {"?"} else []))
    return found


@pytest.mark.slow
@pytest.mark.parametrize("format", TEXT_WRITERS)
@given(sentences=st.lists(SENTENCES, min_size=1, max_size=4))
def test_every_token_keeps_its_analysis(format, sentences):
    text = TextRecord("A story", sentences)
    back = read_text(written(format, text), writing_system=WritingSystem())
    assert analyses(back) == analyses(text)
    assert [each.translation for each in back.sentences] == [each.translation for each in sentences]
    assert [each.text.replace(" ", "") for each in back.sentences] == [each.text.replace(" ", "") for each in sentences]


@pytest.mark.parametrize("format", ["flextext", "toolbox", "conllu", "cldf"])
def test_titles_speakers_and_times_are_kept(format):
    timed = sentence("Tolimak, ena.", "toli-mak ena", "canoe-PL yes", "Yes.", speaker="Ana T", start=1500, end=61001)
    back = read(written(format, TextRecord("One story", [timed, sentence("Hoti.")]), TextRecord("Two", [timed])))[1]
    assert [(each.title, len(each.sentences)) for each in back] == [("One story", 2), ("Two", 1)]
    first = back[1].sentences[0]
    assert (first.text, first.speaker, first.start, first.end) == ("Tolimak, ena.", "Ana T", 1500, 61001)


@pytest.mark.parametrize("format", ["flextext", "toolbox", "conllu", "elan"])
def test_a_second_translation_is_kept(format):
    text = TextRecord("A", [sentence("Tolimak ena.", translations={"ft": "The canoes, yes.", "fn": "Perahu, ya."})])
    assert list(read_text(written(format, text)).sentences[0].translations.values()) == [
        "The canoes, yes.",
        "Perahu, ya.",
    ]


@pytest.mark.parametrize("format", TEXT_WRITERS)
def test_a_hyphen_of_the_spelling_stays_in_its_morph(format):
    text = TextRecord("A", [sentence("Anak-anaknya datang", "anak\\-anak=nya datang", "children=3 come")])
    assert words(*read_text(written(format, text)).sentences) == words(*text.sentences)


@pytest.mark.parametrize("format", TEXT_WRITERS)
def test_words_that_touch_are_kept_apart(format):
    tokens = TokenRecord("toli", space_after=False, analysis="toli"), TokenRecord("mak", analysis="ma-k")
    text = TextRecord("A", [SentenceRecord(tokens)])
    assert words(*read_text(written(format, text)).sentences) == words(*text.sentences)


def test_a_dash_beside_an_undecided_word_costs_no_other_word_its_analysis():
    text = read_text("\\t a - kite sees\n\\m a - *** see-s\n\\g INDF - *** see-3SG\n")
    assert words(*text.sentences) == [("a", "a", "INDF"), ("kite", "", ""), ("sees", "see-s", "see-3SG")]
