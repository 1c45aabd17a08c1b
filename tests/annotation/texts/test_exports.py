"""What an export keeps of the small files that each stand for a fault."""

import io
import re

import pytest
from lxml import etree

from annotation.morphemes.applying import start_renaming
from annotation.review.deciding import undo
from annotation.texts import editing
from annotation.transfer.text_exports import export_texts
from tests.cast import fresh
from tests.text_cast import gloss, load_text, sentence_of, text_of, token_of


@pytest.fixture
def load(empty, shared):
    def load(name):
        content = (shared / "cases" / name).read_bytes()
        load_text(empty, content, name.partition("/")[2])
        return content.decode()

    return load


@pytest.fixture
def export(empty):
    def export(format, notes=None):
        file = io.BytesIO()
        said = export_texts(fresh(empty), [text_of(empty)], format, file)
        assert notes is None or said == notes
        return etree.fromstring(file.getvalue()) if format in ("elan", "flextext") else file.getvalue().decode()

    return export


def retype(lexicon, user, number, form, wording):
    return editing.retype(sentence_of(lexicon, number), user, [token_of(lexicon, number, form).pk], wording)


def on_tier(document, tier):
    return document.xpath(f"TIER[@TIER_ID='{tier}']//ANNOTATION_VALUE/text()")


def spans(document, tier):
    times = {each.get("TIME_SLOT_ID"): each.get("TIME_VALUE") for each in document.iter("TIME_SLOT")}
    found = document.xpath(f"TIER[@TIER_ID='{tier}']/ANNOTATION/*")
    return [(each[0].text, *(times[each.get(f"TIME_SLOT_REF{end}")] for end in "12")) for each in found]


def test_a_translation_is_in_the_language_that_its_tier_names(load, export):
    load("texts/translation-called-english.eaf")
    assert "# text_es = Los perros nadan." in export("conllu")
    assert set(export("flextext").xpath("//phrase/item[@type='gls']/@lang")) == {"es"}


def test_a_translation_whose_language_nobody_gave_is_not_english(load, export):
    load("texts/media-lost.eaf")
    assert "# translation = The dogs swim." in export("conllu")
    document = export("flextext")
    assert set(document.xpath("//phrase/item[@type='gls']/@lang")) == {"und"}
    assert set(document.xpath("//item/@lang")) <= set(document.xpath("//language/@lang"))


def test_two_speakers_translations_are_one_line(load, export):
    load("texts/speaker-translation-split.eaf")
    assert export("flextext").xpath("//phrase/item[@type='gls']/@lang") == ["en"] * 4
    assert re.findall(r"^\\f\w*", export("toolbox"), re.MULTILINE) == ["\\ft"] * 4


def test_a_toolbox_text_goes_back_with_all_its_lines(load, export, empty, owner):
    content = load("texts/toolbox-lines-lost.txt")
    assert export("toolbox", notes=[]) == content
    gloss(empty, owner, 1, "temiko", "temi-ko", "dive-PST")
    assert export("toolbox", notes=[]) == content.replace("child swim", "child dive")


def test_a_toolbox_word_that_is_cut_anew_names_what_it_drops(load, export, empty, owner):
    content = load("texts/toolbox-lines-lost.txt")
    gloss(empty, owner, 2, "temina", "te-mi-na", "go-water-PRS")
    [note] = export_texts(fresh(empty), [text_of(empty)], "toolbox", io.BytesIO())
    place, _, dropped = note.partition(" drops ")
    # PostgreSQL keeps a morph's lines in an order of its own.
    assert (place, set(re.findall("“(.*?)”", dropped))) == ("Pond, sentence 2: the change to “temina”", {"nadar", "v"})
    changed = set(export("toolbox").splitlines()) - set(content.splitlines())
    assert changed == {
        "\\mb boki  -ru  te -mi    -na",
        "\\ge dog   -PL  go -water -PRS",
        "\\gn perro -PL            -PRS",
        "\\ps n     -num           -tam",
    }


def test_flextext_links_each_timed_phrase_to_the_recording(load, export):
    load("texts/media-lost.eaf")
    document = export("flextext")
    [media] = document.xpath("interlinear-text/media-files/media")
    assert media.get("location") == "file:///rec/pond.wav"
    assert [(each.get("media-file"), each.get("speaker")) for each in document.iter("phrase")] == [
        (media.get("guid"), "A")
    ] * 4


def test_the_time_origin_goes_into_the_times_of_flextext(empty, shared, export):
    content = (shared / "cases/texts/media-lost.eaf").read_text(encoding="utf-8")
    load_text(empty, content.replace("MIME_TYPE=", 'TIME_ORIGIN="500" MIME_TYPE='), "pond.eaf")
    assert export("flextext").xpath("//phrase/@begin-time-offset")[:2] == ["500", "2500"]
    assert "\\ELANMediaOrigin 500" in export("toolbox")


def test_morphs_keep_their_parts_of_speech(load, export):
    load("texts/morph-pos-lost.eaf")
    word = export("flextext").xpath("//word[item='temiko']")[0]
    assert word.xpath(".//item[@type='msa']/text()") == ["v", "tam"]
    assert "MPos=v-tam" in export("conllu")


def test_flex_notes_literal_translations_and_parts_of_speech_reach_other_formats(load, export):
    load("texts/flex-notes-lost.flextext")
    document = export("elan", notes=[])
    assert (on_tier(document, "note"), on_tier(document, "lit")) == (["said twice"] * 2, ["word for word"] * 2)
    assert on_tier(document, "ps")[:3] == ["n", "v", "-tam"]
    lines = [" ".join(line.split()) for line in export("toolbox", notes=[]).splitlines()]
    assert {"\\nt said twice", "\\lt word for word", "\\ps n v -tam n -case"} <= set(lines)
    export(
        "sigmorphon",
        notes=[
            "This format has no place for: titles (1); literal translations (2); notes on sentences (2); "
            "morphs' parts of speech (9)."
        ],
    )


def test_a_text_that_comes_back_from_flex_still_goes_back_to_its_elan_file(load, export, empty, owner):
    content = load("texts/reload-drops-eaf.eaf")
    in_flex = etree.tostring(export("flextext"), encoding="unicode").replace("The dogs swim.", "Dogs swim.")
    job = load_text(empty, in_flex, "pond.flextext")
    assert (empty.texts.count(), text_of(empty).source.format) == (1, "flextext")
    canonical = etree.canonicalize(etree.tostring(export("elan", notes=[]), encoding="unicode"))
    assert canonical == etree.canonicalize(content.replace("The dogs swim.", "Dogs swim."))
    assert export("flextext").xpath("//phrase/item[@type='gls']/text()")[1:2] == ["Dogs swim."]
    assert len(export("flextext").xpath("//phrase/item[@type='gls']")) == 4
    undo(fresh(empty), owner, list(empty.actions.filter(pk=job.result["action"])))
    assert on_tier(export("elan"), "Translation")[1] == "The dogs swim."


def test_flex_can_tell_a_changed_word_from_its_old_analysis(load, export, empty, owner):
    load("going-back/recut.flextext")
    gloss(empty, owner, 1, "pdesan", "p-adis-an", "CAUS-bring-LV")
    gloss(empty, owner, 1, "madis", "m-adis", "AV-bring")
    gloss(empty, owner, 1, "mtaqi", "m-taqi", "AV-sleep")
    document = export("flextext", notes=[])
    assert [bool(each.get("guid")) for each in document.iter("word")] == [False, False, False, True]
    assert set(document.xpath("//@analysisStatus")) == {"humanApproved"}
    assert document.xpath("//word/item[@type='gls']/text()") == ["CAUS-bring-LV", "AV-bring", "AV-sleep"]
    assert document.xpath("//word/item[@type='morphapp-gloss']/text()") == ["be sent"]
    assert document.xpath("//word/item[@type='pos']/text()") == ["v"]
    assert document.xpath("//word[1]//morph/item[@type='cf']/text()") == ["p-", "adis", "-an"]


def test_a_mended_word_moves_no_measured_time(load, export, empty, owner):
    content = load("going-back/timed-words.eaf")
    retype(empty, owner, 1, "kari", "kary")
    canonical = etree.canonicalize(etree.tostring(export("elan", notes=[]), encoding="unicode"))
    assert canonical == etree.canonicalize(content.replace("kari", "kary"))


def test_a_split_word_shares_only_its_own_time(load, export, empty, owner):
    before = etree.fromstring(load("going-back/timed-words.eaf").encode())
    retype(empty, owner, 1, "kari", "ka ri")
    after, old = export("elan", notes=[]), spans(before, "words")
    assert spans(after, "words") == [old[0], ("ka", "1500", "1700"), ("ri", "1700", "1900"), *old[2:]]
    assert spans(after, "phones") == spans(before, "phones")


def test_new_morphs_get_unaligned_slots_in_their_place(load, export, empty, owner):
    load("going-back/unaligned-slots.eaf")
    gloss(empty, owner, 2, "Pdesan", "p-adis-an", "CAUS-bring-LV")
    document = export("elan")
    order = document.xpath("//TIME_SLOT/@TIME_SLOT_ID")
    assert len(document.xpath("//TIME_SLOT[@TIME_VALUE]")) == 4
    morphs = document.xpath("TIER[@TIER_ID='morph']/ANNOTATION/*")
    starts, ends = ([order.index(each.get(f"TIME_SLOT_REF{end}")) for each in morphs] for end in "12")
    assert (starts, ends) == ([0, 1, 2, 4, 5, 6, 7, 8, 9], [1, 2, 3, 5, 6, 7, 8, 9, 10])
    assert on_tier(document, "morph")[3:6] == ["p-", "adis", "-an"]


def test_a_mended_letter_keeps_what_other_tiers_say_of_the_word(empty, owner, shared, export):
    content = (shared / "files/elan/kalamang.eaf").read_text(encoding="utf-8")
    load_text(empty, content, "kalamang.eaf")
    assert etree.canonicalize(etree.tostring(export("elan", notes=[]), encoding="unicode")) == etree.canonicalize(
        content
    )
    retype(empty, owner, 4, "Uninsineinggara", "Uninsineynggara")
    old, new = (list(each.itertext()) for each in (etree.fromstring(content.encode()), export("elan", notes=[])))
    assert [pair for pair in zip(old, new, strict=True) if pair[0] != pair[1]] == [
        ("Uninsineinggara bara", "Uninsineynggara bara"),
        ("uninsinei", "uninsiney"),
    ]


def test_renaming_a_gloss_changes_nothing_else_in_flextext(empty, owner, shared):
    load_text(empty, (shared / "files/interlinear/apalai.flextext").read_bytes(), "apalai.flextext")

    def said():
        file = io.BytesIO()
        export_texts(fresh(empty), list(empty.texts.order_by("pk")), "flextext", file)
        return file.getvalue().decode().splitlines()

    before = said()
    start_renaming(fresh(empty), owner, "CPL", "COMPL")
    changed = [(old, new) for old, new in zip(before, said(), strict=True) if old != new]
    assert len(changed) > 50
    assert all(new == old.replace("CPL", "COMPL") for old, new in changed)
