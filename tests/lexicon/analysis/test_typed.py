import pytest

from lexicon.analysis import NotationError
from lexicon.analysis.typed import read_typed


@pytest.mark.parametrize(
    ("typed", "word", "read"),
    [
        ("aduk–i", "dupi", "aduk-i"),
        ("adis‑i", "desi", "adis-i"),
        ("c‹m›ebu", "cmebu", "c<m>ebu"),
        ("s⟨um⟩u～sulat＝ko", "sumusulatko", "s<um>u~sulat=ko"),
        ("m+adis", "madis", "m-adis"),
        ("p|adis|an", "pdesan", "p-adis-an"),
        ("cebu - an", "cbuwan", "cebu-an"),
        ("ma- toli -mak", "matolimak", "ma-toli-mak"),
        ("adis an", "desan", "adis-an"),
        ("NA", "na", "NA"),
    ],
)
def test_other_signs_are_read_as_the_notations(typed, word, read):
    assert str(read_typed(typed, word)) == read


@pytest.mark.parametrize(
    ("analysis", "word"),
    [("'+ki-t+a", "'+kit+a"), ("||ae-b", "||aeb"), ("seka?", "seka?"), ("ma꞊-ni", "ma꞊ni"), ("ka pe-an", "ka pean")],
)
def test_a_letter_of_the_word_stays_a_letter(analysis, word):
    assert str(read_typed(analysis, word)) == analysis


@pytest.mark.parametrize(
    ("typed", "reason"),
    [
        ("adis-ani; adis-an-i", "several"),
        ("adis-an-i / adis-ani", "several"),
        ("adis.ani", "full stop"),
        ("adis-ani?", "question mark"),
        ("TODO", "a note"),
    ],
)
def test_what_is_not_one_analysis_is_refused_with_the_reason(typed, reason):
    with pytest.raises(NotationError, match=reason):
        read_typed(typed, "dsani")
