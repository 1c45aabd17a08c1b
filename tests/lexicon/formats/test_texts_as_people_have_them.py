"""One glossed sentence, in the layouts that people and their programs give it."""

import json
from dataclasses import replace

import pytest

from lexicon.formats.records import FormatError
from lexicon.formats.text_reading import holds_text
from tests.elan_files import eaf
from tests.text_files import read, read_text, with_sentence, written

LINES = ("nalu temiko", "nalu temi-ko", "child swim-PST", "The child swam.")
SECOND = ("bokiru temina", "boki-ru temi-na", "dog-PL swim-PRS", "The dogs swim.")


def both(pattern):
    return "".join(pattern.format(*lines, n=n) for n, lines in enumerate((LINES, SECOND), 1))


LAYOUTS = {
    "a table with no header": both("{0}\t{1}\t{2}\t{3}\n"),
    "JSON with lists": json.dumps(
        [{"text": t, "morphemes": m.split(), "glosses": g.split(), "translation": f} for t, m, g, f in (LINES, SECOND)]
    ),
    "named lines": both("Text: {0}\nMorphemes: {1}\nGloss: {2}\nFree translation: {3}\n\n"),
    "ELAN's interlinear text": both("tx@A  {0}\nmb@A  {1}\nge@A  {2}\nft@A  {3}\n\n"),
    "tiers before a tab": both("tx\t{0}\nmb\t{1}\nge\t{2}\nft\t{3}\n\n"),
    "a speaker": both("Ana: {0}\n{1}\n{2}\n‘{3}’\n\n"),
    "numbers in brackets": both("[{n}] {1}\n{2}\n‘{3}’\n"),
    "numbers with a chapter": both("4.{n} {1}\n{2}\n‘{3}’\n"),
    "ExPex, word by word": r"\ex\begingl nalu[child] temi-ko[swim-\sc pst] \glft `The child swam.' \endgl\xe",
    "labelled brackets and a citation": (
        r"\gll nalu temi-ko]\textsubscript{VP}\\ child swim-PST\\ \glt \enquote{The child swam.} \citep[3]{a}"
    ),
    "Toolbox with no line but the morphs": both("\\ref {n}\n\\tx {1}\n\\ge {2}\n\\ft {3}\n\n"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_glossed_sentence_is_read(layout):
    first = read_text(LAYOUTS[layout]).sentences[0]
    glossed = [(token.analysis, token.morph_gloss) for token in first.tokens if token.is_word]
    assert (glossed, first.translation) == ([("nalu", "child"), ("temi-ko", "swim-PST")], "The child swam.")
    assert first.speaker == ("Ana" if layout == "a speaker" else "")


def test_a_toolbox_line_that_is_also_the_morphs_goes_back():
    content = LAYOUTS["Toolbox with no line but the morphs"]
    text = read_text(content)
    assert written("toolbox", text).decode() == content
    first = text.sentences[0]
    mended = replace(first, tokens=(first.tokens[0], replace(first.tokens[1], morph_gloss="swim-REM")))
    assert written("toolbox", with_sentence(text, 0, mended)).decode() == content.replace("PST", "REM")


def test_one_part_of_speech_beside_a_word_with_hyphens_is_the_words():
    layout = "tx text top\nwd word parts tx\nmb cut beside wd\ngl cut_gloss beside wd\npos pos beside wd"
    token = read_text(eaf(layout)).sentences[1].tokens[1]
    assert (token.analysis, token.pos, token.morphs) == ("sewa-ru", "v", ())


def test_audacitys_labels_keep_their_times():
    sentences = read_text("0.500000\t1.800000\tnalu temiko sarawi\n2.000000\t3.800000\tbokiru temina\n").sentences
    assert [(each.start, each.end) for each in sentences] == [(500, 1800), (2000, 3800)]


@pytest.mark.parametrize(
    ("content", "name", "kind"),
    [
        ("[00:01.00]nalu temiko sarawi\n[00:03.50]bokiru temina\n", "a.lrc", "time codes"),
        (both("{0}\n  {3}\nTC 00:00:00.000 - 00:00:01.800\n\n"), "a.txt", "time codes"),
        ("<p>nalu temiko.\n<p>bokiru temina.", "a.txt", "web page"),
        ("| nalu | temi-ko |\n|---|---|\n| child | swim-PST |\n", "a.md", "Markdown"),
        ("Word\ttemiko\nMorphemes\ttemi\t-ko\nLex. Gloss\tswim\tPST\nFree He swam.\n", "a.txt", "FLEx"),
        ("*CHI:\tnalu temiko .\n%mor:\tn|child v|swim .\n", "a.txt", "CHAT"),
        (both("- text: {0}\n  translation: {3}\n"), "a.yaml", "markup"),
    ],
)
def test_markup_is_refused_by_name_unless_prose_is_asked_for(content, name, kind):
    with pytest.raises(FormatError, match=kind):
        read(content, name)
    assert read_text(content, name, format="text").sentences


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (both("\\t {0}\n\\g {2}\n\\l {3}\n\n"), "not read are: \\g."),
        ("# sent_id = 1\n# english = A child.\n1\tnalu\t_\tX\t_\t_\t0\troot\t_\t_\n", "“english” are not read"),
    ],
)
def test_a_line_that_is_not_read_is_named(content, named):
    [warning] = read(content)[0].warnings
    assert named in warning


@pytest.mark.parametrize(
    ("content", "is_text"),
    [
        (both("\\t {0}\n\\g {2}\n\\l {3}\n\n"), True),
        ("Begin Time - ss.msec\ttx@A\tft@A\n" + both("{n}.0\t{0}\t{3}\n"), True),
        ("Seediq\tDeutsch\nadis\tetwas bringen\nsapah\tdas Haus\n", False),
    ],
)
def test_a_text_is_told_from_a_dictionary_by_its_sentences(tmp_path, content, is_text):
    (path := tmp_path / "a.txt").write_text(content, encoding="utf-8")
    assert holds_text(path, path.name, when_unsure=False) == is_text


def test_cldf_gives_back_notes_and_literal_translations():
    text = read_text(LAYOUTS["named lines"])
    lines = {"note": "said twice", "literal": "Child swam."}
    back = read_text(written("cldf", replace(text, sentences=[replace(text.sentences[0], lines=lines)])))
    assert back.sentences[0].lines == lines
