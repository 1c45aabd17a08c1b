import pytest
from lxml import html

from lexicon.formats.interlinear.examples import numbered_example
from lexicon.messages import UserError
from tests.text_files import sentence

EXAMPLE = sentence("Kupika wali , ena.", "ku-pika wali _", "1SG-cook rice _", "I cooked rice.")
RISKY = sentence("toli", "toli", "R&D_{x}$", r"\input{a} 100% // <script>x</script>")


def test_gb4e():
    assert numbered_example(EXAMPLE, "gb4e").splitlines() == [
        r"\begin{exe}",
        r"\ex",
        r"\glll Kupika wali, ena.\\",
        r"ku-pika wali ena\\",
        r"1\textsc{sg}-cook rice {}\\",
        r"\glt `I cooked rice.'",
        r"\end{exe}",
    ]


def test_expex_leaves_out_a_line_of_morphs_that_would_only_repeat_the_words():
    assert numbered_example(sentence("Ena hoti", "ena hoti", "yes LOC", "Yes."), "expex").splitlines() == [
        r"\ex",
        r"\begingl",
        r"\gla Ena hoti //",
        r"\glb yes \textsc{loc} //",
        r"\glft `Yes.' //",
        r"\endgl",
        r"\xe",
    ]


@pytest.mark.parametrize("style", ["gb4e", "expex"])
def test_text_stays_text_in_latex(style):
    example = numbered_example(RISKY, style)
    assert r"\textbackslash{}input\{a\} 100\% /{}/ \textless{}script" in example
    assert r"\textsc{r}\&\textsc{d}\_\{x\}\$" in example


def test_the_table_for_word_has_a_column_for_each_word_and_keeps_text_as_text():
    rows = html.fromstring(numbered_example(EXAMPLE, "word")).iter("tr")
    assert [[cell.text_content() for cell in row] for row in rows] == [
        ["(1)", "Kupika", "wali,", "ena."],
        ["", "ku-pika", "wali", "ena"],
        ["", "1sg-cook", "rice", ""],
        ["", "‘I cooked rice.’"],
    ]
    assert RISKY.translation in html.fromstring(numbered_example(RISKY, "word")).text_content()


def test_a_long_sentence_goes_on_in_further_tables():
    tables = html.fromstring(numbered_example(sentence("napikaru " * 15), "word")).findall("table")
    assert [each.text_content().count("napikaru") for each in tables] == [6, 6, 3]


def test_an_unknown_style_is_refused():
    with pytest.raises(UserError, match="The styles are: gb4e, expex"):
        numbered_example(EXAMPLE, "linguex")


@pytest.mark.parametrize("style", ["gb4e", "expex"])
def test_quotation_marks_and_zeros_need_nothing_that_pdflatex_lacks(style):
    example = numbered_example(sentence("toli", "toli-∅", 'a"b-3SG', 'He said "go" {'), style)
    assert r"toli-\ensuremath{\emptyset}" in example
    assert r"a\texttt{\char34}b" in example
    assert r"He said {``}go{''} \{" in example
