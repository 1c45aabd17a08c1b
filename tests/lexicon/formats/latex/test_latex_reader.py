import pytest

from lexicon.formats.records import FormatError
from tests.text_files import read, read_text, words

GLOSSED = [("ñalu", "ñalu", "small.child"), ("temiko", "temi-ko", "swim-PST")]
EXAMPLES = {
    "langsci": r"""\ea \gll \~nalu temi-ko\\
        {small child} swim-\textsc{pst}\\
        \glt `It swam.' \z""",
    "gb4e, by line ends": r"""\begin{exe}\ex
        \gll ñalu temi-ko
        small.child swim-{\sc pst}
        \trans `It swam.' \end{exe}""",
    "three lines": r"\glll ñalu temiko\\ ñalu temi-\textbf{ko}\\ small.child swim-PST\\ \glt ``It swam.''" + "\n",
    "comments": r"""\ex \gll ñalu % check
        temi-ko\\ small.child swim-PST\\
        % \gll old\\
        \glt ‘It swam.’\footnote{Or not.}\z""",
    "linguex": r"\exg. ñalu temi-ko\\ small.child swim-PST\\ `It swam.'" + "\n",
    "ExPex": r"""\ex\begingl \gla ñalu temi-ko//
        \glb small.child swim-\textsc{pst}//
        \glft `It swam.'// \endgl\xe""",
}


@pytest.mark.parametrize("package", EXAMPLES)
def test_the_examples_of_a_chapter_are_read_and_its_prose_is_not(package):
    file, [text] = read("Plural marking is shown below.\n\n" + f"{EXAMPLES[package]}\nMore prose.\n\n" * 2)
    assert [(words(each), each.translation) for each in text.sentences] == [(GLOSSED, "It swam.")] * 2
    assert (file.format, file.warnings) == ("latex", [])


def test_a_label_and_the_line_above_the_glosses_are_kept():
    content = "\\ea\\label{ex:swim} Pond\\\\\n\\textit{Nalu temigo.}\\\\\n\\gll nalu temi-ko\\\\ child swim-PST\\\\\\z"
    [only] = read_text(content).sentences
    assert (only.id, only.text, only.line, words(only)[1]) == (
        "ex:swim",
        "Nalu temigo.",
        3,
        ("temigo", *GLOSSED[1][1:]),
    )


def test_starred_examples_and_unknown_commands_are_named():
    file, [text] = read("\\ex[*]{\\gll ko-temi\\\\ PST-swim\\\\}\n\\ex \\gll temi-ko sara\\\\ swim-\\Pst{} pond\\\\")
    assert words(*text.sentences) == [GLOSSED[1], ("sara", "sara", "pond")]
    assert ["\\Pst" in file.warnings[0], "starred" in file.warnings[1]] == [True, True]


def test_a_chapter_with_no_example_is_refused():
    with pytest.raises(FormatError, match="is LaTeX, and has no glossed example"):
        read("\\section{Nouns}\nNouns take a plural.\n")


def test_an_example_of_another_package_is_named_with_its_line():
    file, [text] = read("\\digloss{temi-ko}{swim-PST}{It swam.}\n\n" + EXAMPLES["linguex"])
    assert len(text.sentences) == 1
    assert file.warnings == ["Line 1: An example is written with \\digloss, which is not read."]
