from lxml import etree

from tests.text_files import read_text, sentence, with_sentence, words, written

FROM_FLEX = """<document version="2"><interlinear-text guid="t1">
<item type="title" lang="en">Canoes</item><item type="comment" lang="en">Told at dusk</item>
<paragraphs><paragraph guid="p1"><phrases>
<phrase guid="s1" begin-time-offset="500" end-time-offset="900" speaker="Ana" media-file="m1">
<words>
<word guid="w1"><item type="txt" lang="qaa">Tolimak</item><morphemes>
<morph type="stem" guid="g1"><item type="txt" lang="qaa">toli</item><item type="gls" lang="en">canoe</item>
<item type="gls" lang="id">perahu</item><item type="msa" lang="en">n</item></morph>
<morph type="suffix"><item type="txt" lang="qaa">-mak</item><item type="gls" lang="en">PL</item></morph>
</morphemes><item type="pos" lang="en">noun</item></word>
<word guid="w2"><item type="txt" lang="qaa">sewaru</item></word>
<word><item type="punct" lang="qaa">.</item></word>
</words>
<item type="gls" lang="en">The canoes sank.</item><item type="note" lang="en">Ask again</item>
</phrase></phrases></paragraph></paragraphs>
<languages><language lang="qaa" vernacular="true"/><language lang="en"/></languages>
<media-files offset-type=""><media guid="m1" location="story.wav"/></media-files>
</interlinear-text></document>"""


def test_an_unchanged_text_goes_back_as_it_came():
    output = written("flextext", read_text(FROM_FLEX)).decode()
    assert etree.canonicalize(output, strip_text=True) == etree.canonicalize(FROM_FLEX, strip_text=True)


def test_decisions_and_mended_words_go_in_and_the_rest_stays():
    edited = sentence("Tolimak sewa ru!", "toli-ma-k sewa ru", "canoe-PL-NOM sink PST", "They sank.")
    output = written("flextext", with_sentence(read_text(FROM_FLEX), 0, edited))
    [back] = read_text(output).sentences
    assert (back.text, back.translation, back.start, words(back)) == (edited.text, "They sank.", 500, words(edited))
    value = etree.fromstring(output).xpath
    assert value("//word[not(@guid)]//morph[@guid='g1']/item/text()") == ["toli", "canoe", "perahu", "n"]
    assert value("//item[@type='note' or @type='comment' or @type='pos']/text()") == [
        "Told at dusk",
        "noun",
        "Ask again",
    ]
    assert value("//media/@location") == ["story.wav"]
