import pytest
from hypothesis import given
from hypothesis import strategies as st

from lexicon.formats.plain_text.reader import sentences_of
from lexicon.formats.records import FormatError

GOLD = ("text", "analysis", "morph_gloss")
TEXT = "Sumulat si Juan, at sumulat ako'y <laugh> 2x noong 1990. Nag-aral λόγος the 'aso'.\n"


def flextext(*words):
    return f"<document><phrase><words>{''.join(words)}</words></phrase></document>"


def word(text, *morphs, status="humanApproved"):
    items = "".join(
        f'<morph type="{kind}"><item type="txt">{form}</item><item type="cf">{lexeme}</item>'
        f'<item type="gls">{gloss}</item></morph>'
        for kind, form, lexeme, gloss in morphs
    )
    return f'<word><item type="txt">{text}</item><morphemes analysisStatus="{status}">{items}</morphemes></word>'


def test_flextext_gives_underlying_morphs_and_places_infixes(load):
    content = flextext(
        word("sumulat", ("infix", "-um-", "-um-", "AV"), ("root", "sulat", "sulat", "write down")),
        word("tuose", ("prefix", "t-", "t-...-se", "A"), ("stem", "uo", "wo", "b"), ("enclitic", "se", "=se", "=C")),
        word("guess", ("root", "guess", "guess", "x"), status="guess"),
    )
    assert load(content).values(*GOLD, "root") == [
        ("sumulat", "s<um>ulat", "<AV>write.down", "sulat"),
        ("tuose", "t-wo=se", "A-b=C", "wo"),
        ("guess", "", "", ""),
    ]


@pytest.mark.parametrize(
    "lines",
    [
        "\\tx söö, sumulat ente\n\\mb sö-ö s<um>ulat en=te\n\\ge a-B <AV>write c=D",
        "\\t söö,    sumulat     ente\n\\m sö -ö   -um- sulat  en =te\n\\g a   -B   AV   write  c  =D",
    ],
    ids=["unpadded", "padded by bytes"],
)
def test_toolbox_interlinear_lines_up_morphs_with_words(load, lines):
    loaded = load(f"\\ref 1\n{lines}\n\\ref 2\n{lines}\n")
    assert loaded.values(*GOLD) == [
        ("söö", "sö-ö", "a-B"),
        ("sumulat", "s<um>ulat", "<AV>write"),
        ("ente", "en=te", "c=D"),
    ]
    assert loaded.source.record_count == 2


def test_columns_tell_a_compound_and_a_gloss_with_a_space(load):
    loaded = load("\\ref 1\n\\t söka          pe\n\\m sö        ka  pe\n\\g big house eat at\n")
    assert loaded.values(*GOLD) == [("söka", "sö-ka", "big.house-eat"), ("pe", "pe", "at")]


def test_lines_that_do_not_line_up_give_no_gold(load):
    loaded = load("\\ref 1\n\\tx abc de\n\\mb a bc d e f\n\\ref 2\n\\tx fg\n\\mb *fg\n")
    assert loaded.values("text", "analysis") == [("abc", ""), ("de", ""), ("fg", "")]
    assert loaded.source.warnings[0].startswith("Line 2:")


def test_conllu_values_may_hold_equals_signs(load):
    rows = ["1-2 ente _ _ _ _ _ _ _ MSeg=en=te|MGloss=a=B", "1 en en X _ _ 0 root _ _", "2 te te X _ _ 1 dep _ _"]
    rows += ["3 . . PUNCT _ _ 1 punct _ _", "4 pe pe X _ _ 1 dep _ _"]
    assert load("\n".join(rows).replace(" ", "\t")).values(*GOLD) == [("ente", "en=te", "a=B"), ("pe", "", "")]


def test_sigmorphon_and_morfessor_files_are_gold(load):
    assert load("word\tword\t000\nwords\tword @@s\t100\n").values("analysis") == ["word", "word-s"]
    loaded = load("sumusulat\t<redup> <um> sulat\nnagbabasa <redup> nag basa\nbasahan basa han, basah an\n")
    assert loaded.values("analysis") == ["s<um>u~sulat", "nag-ba~basa", "basa-han", "basah-an"]


@pytest.mark.parametrize(
    "content",
    [
        '"cats"\t"cat @@s"\t"100"\n"<b>a</b>"\t"a"\n',
        "cats\tcat @@s\t100\t\t\n<b>a</b>\ta\t000\t\t\n",
        "# Exported\n# by me\ncats\tcat @@s\n<b>a</b>\ta\n",
        "Word\tSegmentation\ncats\tcat @@s\n<b>a</b>\ta\n",
        "<b>a</b>\ta\ncats\tcat @@s\n",
    ],
    ids=["quoted", "empty columns", "comments", "header", "markup first"],
)
def test_a_sigmorphon_file_is_the_same_after_a_spreadsheet(load, content):
    loaded = load(content, "gold.tsv")
    assert (sorted(loaded.values("text", "analysis")), loaded.refusals) == ([("<b>a</b>", "a"), ("cats", "cat-s")], [])


def test_a_word_list_keeps_every_line(load):
    assert load("de\nnan\n\n'a\nalang Bgala\nname\n").values("text") == ["de", "nan", "'a", "alang Bgala", "name"]
    assert load("12 sa\n7 ng\n").values("text", "frequency") == [("sa", 12), ("ng", 7)]


def test_running_text_gives_words_with_counts(load):
    counts = dict(load(TEXT).values("text", "frequency"))
    assert counts == dict.fromkeys(
        ["si", "Juan", "at", "ako'y", "laugh", "2x", "noong", "Nag-aral", "λόγος", "the", "'aso'"], 1
    ) | {"sumulat": 2}


@pytest.mark.parametrize(
    ("options", "left_out"),
    [
        ({"word_filters": ("non_words",)}, {"laugh", "2x"}),
        ({"word_filters": ("non_latin",)}, {"λόγος"}),
        ({"word_filters": ("capitalized",)}, {"Juan", "Nag-aral"}),
        ({"stop_words": ("The",)}, {"the"}),
    ],
)
def test_each_filter_leaves_out_its_words(load, options, left_out):
    assert set(load(TEXT).values("text")) - set(load(TEXT, **options).values("text")) == left_out


def test_an_unknown_filter_is_an_error(load):
    with pytest.raises(FormatError, match="not a word filter"):
        load(TEXT, word_filters=("names",))


def test_pasted_text_is_cut_into_sentences(load):
    sentences = ["1. Name, Dr. Tân ū 3.5 kho·.", '"Hó--bô?"', "「真好！」", "伊e5天。", "Goa2 lai5"]
    loaded = load(f"{sentences[0]} {sentences[1]}\n{sentences[2]}{sentences[3]}{sentences[4]}", sentences=True)
    assert loaded.values("text") == sentences


def test_a_sentence_that_is_wrapped_at_the_margin_stays_whole(load):
    text = "Goa2 si7 Tai5-oan5-lang5, goa2 toa3 ti7\nTai5-pak. Li2 si7 to2-ui7 e5 lang5, li2\nbeh khi3 to2?\n"
    assert load(text, sentences=True).values("text", "line") == [
        ("Goa2 si7 Tai5-oan5-lang5, goa2 toa3 ti7 Tai5-pak.", 1),
        ("Li2 si7 to2-ui7 e5 lang5, li2 beh khi3 to2?", 1),
    ]


@given(st.text('aB1 .!?。"」/,'))
def test_sentences_keep_their_text_and_order(text):
    assert "".join(sentences_of(f"a{text}")).replace(" ", "") == f"a{text}".replace(" ", "")
