import pytest

from lexicon.formats.interlinear.roles import roles_in
from tests.elan_files import GLOSSED_LAYOUTS, STORY, UNGLOSSED_LAYOUTS, eaf
from tests.lexicon.formats.elan.test_elan_reader import WORDS
from tests.text_files import read, read_text, words

LAYOUTS = GLOSSED_LAYOUTS | UNGLOSSED_LAYOUTS
TEXTS = [each[0] for each in STORY]


def beside_the_story(layout, *tiers):
    """With more tiers at the top, each a name and its annotations: `(start, end, value)`."""
    slots = body = ""
    for name, annotations in tiers:
        body += f'<TIER TIER_ID="{name}" LINGUISTIC_TYPE_REF="top">'
        for at, (start, end, value) in enumerate(annotations):
            own = f"{name}{at}"
            slots += "".join(f'<TIME_SLOT TIME_SLOT_ID="{own}-{time}" TIME_VALUE="{time}"/>' for time in (start, end))
            body += (
                f'<ANNOTATION><ALIGNABLE_ANNOTATION ANNOTATION_ID="{own}" TIME_SLOT_REF1="{own}-{start}" '
                f'TIME_SLOT_REF2="{own}-{end}"><ANNOTATION_VALUE>{value}</ANNOTATION_VALUE>'
                "</ALIGNABLE_ANNOTATION></ANNOTATION>"
            )
        body += "</TIER>"
    return eaf(layout).replace("</TIME_ORDER>", f"{slots}</TIME_ORDER>{body}")


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_roles_that_are_shown_give_the_same_text_when_they_are_chosen(layout):
    content = eaf(LAYOUTS[layout], ("Ana", "Ben"))
    guessed, [text] = read(content)
    chosen, [again] = read(content, mapping=guessed.mapping)
    assert (again.sentences, chosen.mapping) == (text.sentences, guessed.mapping)


@pytest.mark.parametrize("names", [("Speaker 1", "Speaker 2"), ("Ana", "Bo")])
def test_a_second_speaker_is_read_whatever_the_tier_is_called(names):
    content = eaf("x text top", ("1", "2")).replace("x@1", names[0]).replace("x@2", names[1])
    assert [(each.text, each.speaker) for each in read_text(content).sentences] == list(
        zip(TEXTS, names * 2, strict=True)
    )
    assert len(read_text(content, mapping={"unread": names[1]}).sentences) == 2


def test_what_runs_along_with_speech_is_not_speech_and_is_named():
    phases = [(500, 900, "preparation"), (900, 1500, "stroke"), (1500, 1900, "hold")]
    file, [text] = read(beside_the_story("tx text top", ("RH", phases)))
    assert ([each.text for each in text.sentences], "RH" in file.warnings[0]) == (TEXTS, True)


def test_words_that_were_timed_with_gaps_belong_to_the_sentence_that_they_spell():
    timed = [(4100, 4400, "Tolimak"), (5000, 5400, "sewaru"), (12100, 12400, "Kusewaru"), (13000, 13300, "hoti")]
    file, [text] = read(beside_the_story("tx text top", ("w", timed)))
    assert ([each.text for each in text.sentences], file.mapping["word"]) == (TEXTS, "w")


def test_one_tier_of_translations_may_have_times_of_its_own():
    text = read_text(beside_the_story("tx text top", ("English", [(3000, 8000, "Did the canoes sink?")])))
    assert [each.translation for each in text.sentences] == ["", "Did the canoes sink?", "", ""]


def test_of_two_tiers_of_morphs_the_one_that_spells_the_words_is_taken():
    content = eaf("tx text top\nwd word parts tx\nk1 morph parts wd\nk2 morph beside k1\nk3 gloss beside k1")
    start, end = content.index('TIER_ID="k1"'), content.index('TIER_ID="k2"')
    old_spelling = content[start:end].replace("ku", "quo").replace("ka<", "cca<").replace("wa", "hua")
    assert words(*read_text(content[:start] + old_spelling + content[end:]).sentences) == WORDS


def test_glosses_may_cut_up_a_word_that_has_hyphens():
    file, [text] = read(eaf("tx text top\nwd cut parts tx\nmb gloss parts wd"))
    assert (words(*text.sentences), roles_in(file.mapping)["mb"]) == (WORDS, "morph_gloss")


def test_what_is_not_speech_is_no_word():
    content = eaf(UNGLOSSED_LAYOUTS["saymore"]).replace(TEXTS[0], "%ignore%").replace(TEXTS[1], "Toli(m)ak [laughs]")
    sentences = read_text(content).sentences
    assert (len(sentences), sentences[0].text, words(sentences[0])) == (
        3,
        "Toli(m)ak [laughs]",
        [("Toli(m)ak", "", "")],
    )
