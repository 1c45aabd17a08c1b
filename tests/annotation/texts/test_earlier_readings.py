"""A file that release 0.2.0 loaded goes back with only what was changed here, however it would be read today."""

import io

import pytest
from lxml import etree

from annotation.morphemes.applying import start_renaming
from annotation.transfer.text_exports import export_texts
from lexicon.text_models import Sentence, TextSource, Token
from tests.cast import fresh
from tests.elan_files import eaf
from tests.text_cast import gloss, load_text, text_of

TWINS = """
    tx text top
    wd word parts tx
    mb morph parts wd
    ge gloss beside mb
    gn other_gloss beside mb
    ft english beside tx
    dt date beside tx"""
FLEX = """<document version="2"><interlinear-text><paragraphs><paragraph><phrases><phrase>
<item type="txt" lang="qaa">tolimak sewaru</item><words>
<word><item type="txt" lang="qaa">tolimak</item><morphemes>
<morph type="stem"><item type="txt" lang="qaa">toli</item><item type="gls" lang="en">canoe</item></morph>
<morph type="suffix"><item type="txt" lang="qaa">-mak</item><item type="gls" lang="en">PL</item></morph>
</morphemes></word>
<word><item type="txt" lang="qaa">sewaru</item><morphemes>
<morph type="stem"><item type="txt" lang="qaa">sewa</item><item type="gls" lang="en">sink</item></morph>
<morph type="suffix"><item type="txt" lang="qaa">-ru</item><item type="gls" lang="en">PST</item></morph>
</morphemes></word>
</words></phrase></phrases></paragraph></paragraphs></interlinear-text></document>"""


def load_as_earlier(lexicon, content, name, today=None, **mapping):
    """`mapping` stands for that release's guess, and `today` for how the same file would be read now."""
    load_text(lexicon, content, name, mapping=mapping)
    TextSource.objects.update(mapping={}, encoding="", original=today or content)
    Sentence.objects.update(lines={}, lines_in_file={})
    Token.objects.update(lines=None, morphs=None)


def changes(lexicon):
    text, file = text_of(fresh(lexicon)), io.BytesIO()
    export_texts(text.lexicon, [text], text.source.format, file)
    old, new = (
        [(each.text or "").strip() for each in etree.fromstring(xml).iter("ANNOTATION_VALUE", "item")]
        for xml in (text.source.original.encode(), file.getvalue())
    )
    return [(was, now) for was, now in zip(old, new, strict=True) if was != now]


@pytest.mark.parametrize("speakers", [("",), ("Ana", "Bo")])
def test_a_correction_goes_to_the_tier_that_was_read(empty, owner, speakers):
    load_as_earlier(empty, eaf(TWINS, speakers), "story.eaf", morph_gloss="gn", translation="dt")
    assert changes(empty) == []
    gloss(empty, owner, 2, "sewaru", "sewa-ru", "karam-PST")
    assert changes(empty) == [("tenggelam", "karam")]


def test_a_renamed_gloss_is_a_change(empty, owner):
    load_as_earlier(empty, eaf(TWINS), "story.eaf", morph_gloss="gn")
    start_renaming(fresh(empty), owner, "VOC", "ADR")
    assert changes(empty) == [("=VOC", "=ADR")]


def test_the_sentences_of_a_tier_that_is_no_longer_speech_are_not_added_again(empty):
    load_as_earlier(empty, content := eaf(TWINS), "story.eaf")
    place = etree.fromstring(content).find("TIER[@TIER_ID='dt']//REF_ANNOTATION").get("ANNOTATION_ID")
    Sentence.objects.filter(number=1).update(place=place)
    assert changes(empty) == []


@pytest.mark.parametrize(
    ("name", "content", "number"), [("story.eaf", eaf(TWINS), 2), ("story.flextext", FLEX, 1)], ids=["elan", "flextext"]
)
def test_a_word_that_is_read_otherwise_today_stays_as_the_file_has_it(empty, owner, name, content, number):
    load_as_earlier(empty, content, name, today=content.replace("olimak", "olimag").replace(">canoe<", ">boat<"))
    assert changes(empty) == []
    gloss(empty, owner, number, "sewaru", "sewa-ru", "drown-PST")
    assert changes(empty) == [("sink", "drown")]
