import pytest

from lexicon.analysis import Affix, affix_of


@pytest.mark.parametrize(
    ("text", "known", "affix"),
    [
        ("mi-", {}, Affix("prefix", ("mi",))),
        ("-lù, -lú", {"variant": "-l"}, Affix("suffix", ("lù", "lú", "l"))),
        ("<um>", {}, Affix("infix", ("um",))),
        ("ne=", {}, Affix("proclitic", ("ne",))),
        ("-mi", {"pos": "evidential clitic"}, Affix("clitic", ("mi",))),
        ("ke- -an", {"variant": "k-…-an"}, Affix("circumfix", ("ke…an", "k…an"))),
        ("-kilye", {"gloss": "causative"}, Affix("suffix", ("kilye",))),
        ("ko", {"stated": "suffix"}, Affix("suffix", ("ko",))),
        ("–ka", {"variant": "‑k"}, Affix("suffix", ("ka", "k"))),
        ("[C^1][V^1]-", {"stated": "prefix"}, Affix("prefix", ())),
        ("=ee=", {}, None),
        ("-adis", {"gloss": "bring"}, None),
        ("ldgh-", {"pos": "v", "gloss": "receive"}, None),
        ("na", {"pos": "prefix; noun"}, None),
        ("nag-aral", {}, None),
        ("--ah", {}, None),
    ],
)
def test_an_entry_is_an_affix_by_its_signs_or_what_is_said_of_it(text, known, affix):
    assert affix_of(text, **known) == affix
