import unicodedata

import pytest
from lxml import etree

from lexicon.formats.plain_text.reader import sentences_of
from lexicon.formats.records import FormatError, Record
from lexicon.writing_systems import WritingSystem
from tests.lexicon.formats.interlinear.test_texts import GOLD, flextext, word


def gold(loaded):
    return {record.text: (record.analysis, record.morph_gloss) for record in loaded.records if record.is_gold}


@pytest.mark.parametrize(
    "lines",
    [
        "\\tx tolimak    nuna  sewa\n\\mb toli  -mak       sewa\n\\ge canoe -PL        sink",
        "\\tx tolimak\tnuna\tsewa\n\\mb toli-mak\t\tsewa\n\\ge canoe-PL\t\tsink",
        "\\tx   tolimak    nuna sewa\n\\mrph toli  -mak      sewa\n\\g    canoe -PL       sink",
        "\\tx — tolimak , sewa\n\\mb toli -mak sewa .\n\\ge canoe -PL sink",
        "\\tx@A tolimak sewa\n\\mb@A toli–mak sewa\n\\ge@A canoe–PL sink",
        "\\w tolimak sewa\n\\seg toli-mak sewa\n\\eg canoe-PL sink",
    ],
    ids=["an empty column", "tabs", "padded by eye", "punctuation", "speakers and dashes", "own markers"],
)
def test_morphs_find_their_words(load, lines):
    assert gold(load(f"\\ref 1\n{lines}\n")) == {"tolimak": ("toli-mak", "canoe-PL"), "sewa": ("sewa", "sink")}


def test_a_gloss_stays_in_its_column_where_the_counts_are_equal(load):
    loaded = load("\\ref 1\n\\tx toli      pe sewa\n\\mb toli      pe sewa\n\\ge big canoe    sink\n")
    assert loaded.values("morph_gloss") == ["big.canoe", "", "sink"]


def test_equal_counts_prove_nothing(load):
    loaded = load("\\ref 1\n\\tx mi tolimak pekimak sewa\n\\mb toli-mak peki-mak nun sewa\n")
    assert gold(loaded) == {"sewa": ("sewa", "")}
    assert sorted(each.word for each in loaded.source.held_back) == ["mi", "pekimak", "tolimak"]
    assert len(loaded.records) == 4


@pytest.mark.parametrize("words", ["— mi sewa toli nake pulo", "mi sewa toli ta nake pulo"])
def test_a_word_gets_no_gold_from_a_part_of_its_morphs(load, words):
    found = gold(load(f"\\ref 1\n\\tx {words}\n\\mb mi sewa toli na ke pulo\n"))
    assert ("nake" in found, "pulo" in found) == (False, True)


def test_sentences_with_no_words_or_no_morphs_are_named(load):
    glossed, bare, empty = "\\ref 1\n\\tx toli\n\\mb toli\n", "\\ref 2\n\\tx sewa\n", "\\ref 3\n\\ft Canoe.\n"
    assert [warning[:7] for warning in load(glossed + bare + empty).source.warnings] == ["Line 6:", "Line 4:"]
    assert "words and no gold" in load(bare).source.warnings[-1]
    with pytest.raises(FormatError, match="only 1 of its 41 sentences"):
        load(glossed + empty * 40)


def test_an_unlike_analysis_that_comes_again_is_suppletion(load):
    once = "\\ref 1\n\\tx I went\n\\mb I go-d\n"
    assert "went" not in gold(load(once))
    source = load(once + "\\ref 2\n\\tx you went\n\\mb you go-d\n").source
    assert [each.tokens[1].analysis for each in source.texts()[0].sentences] == ["go-d", "go-d"]
    assert source.held_back == []


def test_lines_that_give_no_gold_are_listed_together(load):
    loaded = load("\\ref 1\n\\tx toli sewa\n\\mb tolisewa\n" * 60)
    (warning,) = loaded.source.warnings
    assert ("Lines (60): 2, 5, " in warning, warning.endswith("179"), gold(loaded)) == (True, True, {})


def test_a_sign_that_is_a_letter_may_still_end_a_sentence(load):
    assert list(gold(load("\\ref 1\n\\tx ?ina seka?\n\\mb ?ina seka\n"))) == ["?ina", "seka"]


def test_a_dictionary_with_its_own_markers_is_no_text(load):
    loaded = load("\\w tolimak\n\\seg toli-mak\n\\g canoes\n\\w sewa\n\\seg sewa\n", mapping={"analysis": "seg"})
    assert (loaded.source.format, loaded.values("gloss")) == ("toolbox", ["canoes", ""])


def test_a_sentence_knows_its_place(load):
    content = (
        "\\id Canoes\n\\ref c.1\n\\ELANBegin 00:01:01.500\n\\ELANParticipant T\n\\tx toli\n\\ft canoe\n\\fn kanu\n"
    )
    [text] = load(content).source.texts()
    [sentence] = text.sentences
    assert (text.title, sentence.id, sentence.start, sentence.speaker) == ("Canoes", "c.1", 61500, "T")
    assert sentence.translations == {"ft": "canoe", "fn": "kanu"}


@pytest.mark.parametrize(
    ("text", "morphs", "analysis"),
    [
        ("netabul", [("clitic", "ne", "ne", "NEG"), ("stem", "tabul", "tabul", "x")], "ne=tabul"),
        ("keadilan", [("circumfix", "ke- -an", "ke- -an", "N"), ("root", "adil", "adil", "x")], "ke-adil-an"),
        (
            "gesagt",
            [("prefix", "ge-", "get", "P"), ("root", "sag", "sag", "x"), ("suffix", "-t", "get", "P")],
            "ge-sag-t",
        ),
        ("kitabu", [("prefix", "*0-", "*0-", "9"), ("bound stem", "*kitabu", "*kitabu", "x")], "∅-kitabu"),
        (
            "gasometer",
            [("root", "gas", "gas", "x"), ("infixing interfix", "-o-", "-o-", "L"), ("root", "meter", "meter", "x")],
            "gas-o-meter",
        ),
        ("susulat", [("prefix", "su-", "[C^1][V^1]-", "IPFV"), ("root", "sulat", "sulat", "x")], "su~sulat"),
        ("sulatsulat", [("root", "sulat", "sulat", "x"), ("suffix", "-[...]", "-[...]", "PL")], ""),
        ("gas-meter", [("stem", "gas-meter", "gas-meter", "x")], "gas\\-meter"),
    ],
)
def test_flex_morph_types(load, text, morphs, analysis):
    assert load(flextext(word(text, *morphs))).values("analysis") == [analysis]


def test_a_morph_type_in_another_language_is_known_by_its_guid(load):
    content = flextext(word("sumulat", ("infijo", "-um-", "-um-", "AV"), ("root", "sulat", "sulat", "write")))
    content = content.replace('"infijo"', '"infijo" guid="d7f713da-e8cf-11d3-9764-00c04f186933"')
    assert load(content).values(*GOLD) == [("sumulat", "s<um>ulat", "<AV>write")]


def test_flextext_has_what_flexs_importer_needs(load, export):
    record = Record("susulat", id="1", root="sulat", analysis="su~sulat", morph_gloss="IPFV~write")
    content = export("flextext", [record], writing_system=WritingSystem("tl", gloss_tag="es"))
    document = etree.fromstring(content)
    assert [dict(each.attrib) for each in document.iter("language")] == [
        {"lang": "tl", "vernacular": "true"},
        {"lang": "es"},
    ]
    assert document.xpath("//word/item[@type='gls'][@lang='es']/text()") == ["IPFV~write"]
    assert document.xpath("//morphemes[@analysisStatus='humanApproved']//item[@type='cf']/text()") == ["su-", "sulat"]
    loaded = load(content)
    assert loaded.values(*GOLD, "gloss") == [("susulat", "su~sulat", "IPFV~write", "")]
    assert loaded.source.guessed_writing_system == WritingSystem("tl", gloss_tag="es")


def test_conllu_is_composed_and_has_no_doubled_space(export):
    text = unicodedata.normalize("NFD", "tâi  lô")
    records = [Record(text, root=f"{text} ", analysis=text, gloss="a \u00a0b"), Record(text, True, analysis=f"{text}#")]
    content = export("conllu", records).decode()
    assert "\ttâi lô\ttâi lô\t" in content
    assert (unicodedata.is_normalized("NFC", content), "  " in content, "Gloss=a b|" in content) == (True, False, True)


@pytest.mark.parametrize(
    "text", ["「你好！」ê siaⁿ.", "“Lâi!” ê siaⁿ.", "「好。」e5聲。", "「好。」　的聲。", "“Lâi?” --ê siaⁿ."]
)
def test_a_quotation_that_describes_a_noun_ends_no_sentence(text):
    assert sentences_of(f"{text} “Lâi!” Êng-àm lâi.") == [text, "“Lâi!”", "Êng-àm lâi."]


def test_numbered_records_of_few_words_are_a_text_whatever_their_markers(load):
    content = "\\no 1\n\\or tolimak\n\\seg toli-mak\n\n\\no 2\n\\or mi sewana\n\\seg mi sewa-na\n"
    assert load(content).values("analysis") == ["toli-mak", "mi", "sewa-na"]


def test_a_glossed_morph_is_no_placeholder(load):
    assert gold(load(flextext(word("ni", ("stem", "ni", "na", "and"))))) == {"ni": ("na", "and")}
    assert gold(load("\\ref 1\n\\tx toli sewa\n\\mb toli na\n")) == {"toli": ("toli", "")}


def test_morphs_in_another_script_are_known_by_their_glosses(load):
    record = "\\ref s1\n\\gw налу темико\n\\mph nalu  temi -ko\n\\mgl child swim -PST\n\\eng It swam.\n\n"
    assert gold(load("\\_sh v3.0\n\n" + record * 2)) == {"налу": ("nalu", "child"), "темико": ("temi-ko", "swim-PST")}
