import re

import pytest

from lexicon.formats.interlinear.roles import roles_in
from lexicon.formats.records import FormatError
from tests.elan_files import GLOSSED_LAYOUTS, STORY, UNGLOSSED_LAYOUTS, eaf, joined
from tests.text_files import read, read_text, words

WORDS = [(word, joined(forms), joined(glosses)) for *_lines, listed in STORY for word, forms, glosses, _other in listed]
ENGLISH = [each[1] for each in STORY]
PLAIN = GLOSSED_LAYOUTS["corpafroas"]


@pytest.mark.parametrize("speakers", [("",), ("Ana", "Ben")])
@pytest.mark.parametrize("layout", GLOSSED_LAYOUTS)
def test_each_projects_tiers_are_found(layout, speakers):
    sentences = read_text(eaf(GLOSSED_LAYOUTS[layout], speakers)).sentences
    has_no_capitals = layout == "hyphens in the sentence"
    assert words(*sentences) == [(word.lower() if has_no_capitals else word, *rest) for word, *rest in WORDS]
    assert [each.translation for each in sentences] == ENGLISH
    assert [(each.start, each.end) for each in sentences] == [(at, at + 4000) for at in range(0, 16000, 4000)]
    assert [each.speaker for each in sentences] == [*speakers * 4][:4]


@pytest.mark.parametrize("speakers", [("",), ("Ana", "Ben")])
@pytest.mark.parametrize("layout", UNGLOSSED_LAYOUTS)
def test_a_transcription_is_told_from_its_translation_and_notes(layout, speakers):
    sentences = read_text(eaf(UNGLOSSED_LAYOUTS[layout], speakers)).sentences
    assert [(each.text, list(each.translations.values())) for each in sentences] == [
        (text, [english]) for text, english, *_rest in STORY
    ]
    assert not any(analysis for _word, analysis, _gloss in words(*sentences))


def test_the_guess_is_shown_and_unread_tiers_are_named():
    file, [text] = read(eaf(GLOSSED_LAYOUTS["toolbox"], ("Ana", "Ben")))
    assert roles_in(file.mapping) == {
        "tx": "word", "mb": "analysis", "ge": "morph_gloss", "gn": "other_gloss", "ps": "morph_pos",
        "ft": "translation", "fn": "other_translation", "nt": "note", "ref": "id",
    }  # fmt: skip
    assert (text.sentences[0].id, list(text.sentences[0].translations)) == ("story.001", ["ft", "fn"])
    [warning] = file.warnings
    assert set(warning.rpartition(": ")[2].strip(".").split(", ")) == {"dt"}


def test_a_flex_export_gives_its_title_languages_and_word_glosses():
    file, [text] = read(eaf(GLOSSED_LAYOUTS["flex"]))
    first = text.sentences[0].tokens[0]
    assert (text.title, first.gloss, first.pos, first.root) == ("The canoes", "1SG-cook", "n", "pika")
    assert (file.writing_system.tag, file.writing_system.gloss_tag) == ("qaa", "en")


def test_a_choice_of_tiers_holds_for_every_speaker():
    content = eaf(GLOSSED_LAYOUTS["toolbox"], ("Ana", "Ben"))
    sentences = read_text(content, mapping={"morph_gloss": "gn", "translation": "fn"}).sentences
    assert [each.tokens[0].morph_gloss for each in sentences[:2]] == ["1SG-masak", "perahu-PL"]
    assert sentences[1].translation == "Apakah perahu tenggelam?"
    assert words(read_text(content, mapping={"analysis": ""}).sentences[1]) == [("Tolimak", "", ""), ("sewaru", "", "")]


def test_a_wrong_guess_of_the_sentences_can_be_put_right():
    text = read_text(eaf(UNGLOSSED_LAYOUTS["no names"]), mapping={"sentence": "b", "translation": "a"})
    assert (text.sentences[0].text, text.sentences[0].translation) == (ENGLISH[0], STORY[0][0])


def test_tiers_that_are_named_after_speakers_are_all_read_also_when_the_guess_is_sent_back():
    content = eaf("x text top", ("Ana", "Ben")).replace("x@", "")
    file, texts = read(content)
    assert [each.speaker for each in texts[0].sentences] == ["Ana", "Ben", "Ana", "Ben"]
    assert read_text(content, mapping=file.mapping).sentences == texts[0].sentences


def test_the_sentence_keeps_its_own_spelling_and_punctuation():
    content = eaf(PLAIN).replace("Tolimak sewaru?", "[laughs] «Tolimāk» … sewarú?")
    second = read_text(content).sentences[1]
    assert second.text == "[laughs] «Tolimāk» … sewarú?"
    assert words(second) == [("Tolimāk", "toli-mak", "canoe-PL"), ("sewarú", "sewa-ru", "sink-PST")]


def test_a_glossed_word_that_the_sentence_lacks_is_reported():
    file, [text] = read(eaf(PLAIN).replace("Kusewaru hoti.", "Kusewaru."))
    assert text.sentences[3].text == "Kusewaru."
    assert any("“hoti” is not taken" in warning for warning in file.warnings)


def test_signs_are_taken_from_the_word_where_the_morphs_have_none():
    content = eaf("tx text top\nwd cut parts tx\nmb bare parts wd\ngl gloss beside mb")
    assert words(*read_text(content).sentences) == WORDS


def test_pauses_and_unspoken_words_are_no_words():
    content = eaf(GLOSSED_LAYOUTS["hyphens in words"]).replace(">ena<", ">ZERO<").replace(">wali<", ">#<")
    file, [text] = read(content.replace("Ena ", "").replace(" wali,", "").replace("Kusewaru hoti.", "&lt;p:&gt;"))
    assert [each.text for each in text.sentences[::2]] == ["Kupika mamanu.", "napikaru belomak hoti."]
    assert not any("not taken" in warning for warning in file.warnings)


def test_parts_are_ordered_by_their_links_and_not_by_the_file():
    content = eaf(PLAIN)
    start, end = content.index("<ANNOTATION>", content.index('TIER_ID="mb"')), content.index('<TIER TIER_ID="rx"')
    backwards = "".join(reversed(re.findall(r"(?s)<ANNOTATION>.*?</ANNOTATION>", content[start:end])))
    assert words(*read_text(f"{content[:start]}{backwards}</TIER>{content[end:]}").sentences) == WORDS


def test_words_between_slots_with_no_time_find_their_sentence():
    content = eaf("tx text top\nwd word timed tx\nmb morph timed wd\ngl gloss beside mb", ("Ana", "Ben"))
    untimed = re.sub(r' TIME_VALUE="(\d+)"', lambda time: "" if int(time[1]) % 4000 else time[0], content)
    assert words(*read_text(untimed).sentences) == WORDS


def test_an_annotation_whose_parent_is_gone_is_reported():
    file, _texts = read(re.sub(r'ANNOTATION_REF="a4"', 'ANNOTATION_REF="a9999"', eaf(UNGLOSSED_LAYOUTS["saymore"])))
    assert any(ENGLISH[3] in warning and "belongs to no sentence" in warning for warning in file.warnings)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (eaf(PLAIN)[:-300], {}, "line .*damaged or cut off"),
        (eaf("ref ref top"), {}, "No tier .* It has: ref"),
        (eaf("tx text top").replace('TIER_ID="tx"', 'TIER_ID="tx" PARENT_REF="tx"'), {}, "stands under itself"),
        (eaf(PLAIN), {"mapping": {"analysis": "morphs"}}, "no tier “morphs”. It has: ref, tx"),
        (eaf(PLAIN), {"mapping": {"frequency": "tx"}}, "“frequency” is not a field"),
        ('<!DOCTYPE ANNOTATION_DOCUMENT [<!ENTITY a "b">]>' + eaf(PLAIN), {}, "entities"),
    ],
    ids=range(6),
)
def test_a_file_that_cannot_be_read_says_why(content, options, message):
    with pytest.raises(FormatError, match=message):
        read(content, **options)


def test_a_lexicon_can_load_its_words(load):
    assert ("Tolimak", "toli-mak", "canoe-PL") in load(eaf(PLAIN)).values("text", "analysis", "morph_gloss")
