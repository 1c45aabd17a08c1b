import pytest

from tests.text_files import read, read_text, words

GLOSSED = [("nalu", "nalu", "child"), ("temiko", "temi-ko", "swim-PST")]
TABLES = {
    "a column of morphs with an unusual name": (
        "transcription,morpheme_break,morpheme_gloss,translation\nnalu temiko,nalu temi-ko,child swim-PST,It swam.\n"
    ),
    "no usual name at all": "a,b,c,d\nIt swam.,nalu temiko,nalu temi-ko,child swim-PST\n",
    "CLDF's examples alone": (
        "ID,Language_ID,Primary_Text,Analyzed_Word,Gloss,Translated_Text\n"
        "1,qaa,nalu temiko,nalu\\ttemi-ko,child\\tswim-PST,It swam.\n"
    ),
    "no header": "nalu temiko,nalu temi-ko,child swim-PST,It swam.\n",
}


@pytest.mark.parametrize("kind", TABLES)
def test_the_column_that_spells_the_sentence_is_its_analysis(kind):
    [only] = read_text(TABLES[kind], "a.csv").sentences
    assert (words(only), only.translation) == (GLOSSED, "It swam.")


@pytest.mark.parametrize("kind", list(TABLES)[:3])
def test_a_table_of_glossed_sentences_gives_a_word_list_too(load, kind):
    assert load(TABLES[kind], "a.csv").values("text", "analysis", "morph_gloss") == GLOSSED


def test_a_gloss_line_is_no_translation():
    [only] = read_text("ID\tPHRASE\tGLOSS\n1\tnalu temi-ko\tchild swim-PST\n", "a.tsv").sentences
    assert (words(only), only.translations) == (GLOSSED, {})
    assert read_text("PHRASE\tGLOSS\nnalu temiko\tIt swam.\n", "a.tsv").sentences[0].translation == "It swam."


def test_a_clitic_that_is_written_apart_costs_only_its_own_word():
    file, [text] = read("sentence,morphemes,gloss,translation\nboki ra temiko,boki=ra temi-ko,dog=Q swim-PST,Well?\n")
    assert words(*text.sentences) == [("boki", "", ""), ("ra", "", ""), GLOSSED[1]]
    assert file.warnings[0].startswith("Line 2: The morphs do not line up")


def test_a_final_length_mark_that_the_morphs_have_is_a_letter():
    text = read_text(
        "sentence,morphemes,gloss,translation\nnalu-le: temi-ko,nalu-le: temi-ko,child-DEF swim-PST,Yes.\n"
    )
    assert words(*text.sentences)[0] == ("nalu-le:", "nalu-le:", "child-DEF")


def test_a_table_keeps_its_further_lines():
    header = "text,morphs,gloss,glosa,POS,translation,literal,note\n"
    row = "nalu temiko,nalu temi-ko,child swim-PST,niño nadar-PAS,n v-tam,It swam.,Child swam.,said twice\n"
    [only] = read_text(header + row, "a.csv").sentences
    assert only.lines == {"literal": "Child swam.", "note": "said twice"}
    assert [each.lines for each in only.tokens[1].morphs] == [
        {"gloss:glosa": "nadar", "pos": "v"},
        {"gloss:glosa": "PAS", "pos": "tam"},
    ]
