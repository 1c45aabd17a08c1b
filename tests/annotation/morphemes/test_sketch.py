"""The sketch of a made-up language, whose slots and allomorphs are known."""

import re
from itertools import product

import pytest
from django.urls import reverse
from lxml import html

from annotation.morphemes.sketch.abbreviations import abbreviations_in
from annotation.morphemes.sketch.affixes import affixes_in
from annotation.morphemes.sketch.evidence import Figures, GoldWord
from annotation.morphemes.sketch.meanings import meanings_of, set_meaning
from annotation.morphemes.sketch.positions import charts_of
from annotation.morphemes.sketch.sound_changes import Change, sound_changes_in
from annotation.morphemes.sketch.whole import sketch_of
from annotation.review import deciding
from annotation.transfer.lexicons import create_lexicon
from lexicon.analysis import GlossedWord
from tests.cast import client_of, decide, fresh, load
from tests.text_cast import load_text

NOUNS = {"temo": "house", "sari": "dog", "kalup": "stone", "dunek": "path"}
VERBS = {"pira": "see", "molu": "go"}
NONE = ("", "")


def words():
    """Nouns are stem-number-case, with LOC -ka after a vowel and -a after a consonant. Verbs are person-stem-tense."""
    for stem, number, case in product(
        NOUNS.items(), [NONE, ("lar", "PL"), ("mi", "DU")], [NONE, ("ka", "LOC"), ("su", "GEN")]
    ):
        if case[1] == "LOC" and (number[0] or stem[0])[-1] not in "aeiou":
            case = ("a", "LOC")
        yield stem[0], "n", [stem, number, case]
    for stem, person, tense in product(VERBS.items(), [("ni", "1SG"), ("ku", "3SG")], [NONE, ("ta", "PST")]):
        yield stem[0], "v", [person, stem, tense]


def lines(morphs):
    forms, glosses = ([part for part in line if part] for line in zip(*morphs, strict=True))
    return "".join(forms), "-".join(forms), "-".join(glosses)


def gold(spelling, analysis, glosses, root, pos="n"):
    return GoldWord(0, GlossedWord.read(analysis, root, glosses, spelling), pos, 1)


GOLD = [gold(*lines(morphs), root, pos) for root, pos, morphs in words()]


def slots(chart):
    return {(slot.inner, slot.outer): {key[1] for key in slot.affixes} for slot in chart.slots}


def test_it_finds_just_the_slots_of_each_class_of_stem():
    nouns, verbs = charts_of(GOLD, Figures())
    assert (nouns.stem_class, slots(nouns)) == ("n", {(1, 1): {"PL", "DU"}, (2, 2): {"LOC", "GEN"}})
    assert (verbs.stem_class, slots(verbs)) == ("v", {(-1, -1): {"1SG", "3SG"}, (1, 1): {"PST"}})
    assert nouns.exceptions.words == verbs.exceptions.words == ()


def test_a_word_in_another_order_breaks_the_chart_and_does_not_change_it():
    odd = [gold(f"{root}sular", f"{root}-su-lar", f"{NOUNS[root]}-GEN-PL", root) for root in ("temo", "sari")]
    nouns, _ = charts_of([*GOLD, *odd], Figures())
    assert slots(nouns) == {(1, 1): {"PL", "DU"}, (2, 2): {"LOC", "GEN"}}
    assert list(nouns.exceptions.words) == odd


def test_an_affix_that_stands_alone_spans_the_slots_that_it_could_have():
    alone = [gold(f"{root}yo", f"{root}-yo", f"{NOUNS[root]}-VOC", root) for root in ("temo", "sari")]
    assert slots(charts_of([*GOLD, *alone], Figures())[0])[1, 2] == {"VOC"}


def test_it_finds_just_the_allomorphs_and_where_they_stand():
    loan = gold("basanka", "basan-ka", "bus-LOC", "basan")
    affixes = {affix.gloss: affix for affix in affixes_in([*GOLD, loan], Figures())}
    assert [gloss for gloss, affix in affixes.items() if affix.allomorphs] == ["LOC"]
    assert [
        (each.form, each.condition, len(each.agreeing.words), len(each.figure.words), list(each.neighbours))
        for each in affixes["LOC"].allomorphs
    ] == [("-ka", "vowel", 6, 7, ["i", "o", "n"]), ("-a", "consonant", 6, 6, ["r", "p", "k"])]
    assert {name: len(figure.words) for name, figure in affixes["PST"].stem_classes.items()} == {"v": 4}


def test_a_sound_change_is_where_the_spelling_differs_from_the_analysis():
    changed = [gold("zira", "ziru-a", "fox-ERG", "ziru"), gold("kanmbo", "kan-bo", "sun-ABL", "kan")]
    assert sound_changes_in(GOLD, Figures()) == []
    found = [(each.change, list(each.before)) for each in sound_changes_in(changed, Figures())]
    assert found == [(Change("u", "∅", True, "end"), ["a"]), (Change("∅", "m", False, "start"), ["b"])]


def test_abbreviations_are_marked_where_they_are_not_standard_or_look_like_a_slip():
    glossed = [
        gold("ab", "a-b", f"I-{label}", "a") for label in ("3SG.NPST", "3S", "3sg", "EVID", "go.pl", "PL", "1930")
    ]
    found = abbreviations_in(glossed, Figures(), {"EVID": "evidential"})
    assert [(each.label, each.meaning, each.is_standard, sorted(each.variants)) for each in found] == [
        ("3S", "", False, ["3SG", "3sg"]),
        ("3SG", "third person singular", True, ["3S", "3sg"]),
        ("3sg", "", False, ["3S", "3SG"]),
        ("EVID", "evidential", False, []),
        ("NPST", "non-past", True, []),
        ("PL", "plural", True, ["pl"]),
        ("pl", "", False, ["PL"]),
    ]


def test_a_roots_meaning_is_no_slip_for_a_label_and_small_capitals_are_one():
    glossed = [gold("ab", "a-b", line, "a") for line in ("hand-HAND", "go-3AUG", "go-3ᴀᴜɢ", "go-F(G4)")]
    found = abbreviations_in(glossed, Figures(), {})
    assert {each.label: each.variants for each in found} == {
        "3AUG": ["3ᴀᴜɢ"],
        "3ᴀᴜɢ": ["3AUG"],
        "F": [],
        "G4": [],
        "HAND": [],
    }


@pytest.fixture
def glossed(owner):
    """The nouns are glossed in a text, some twice. One verb is gold as an entry, and another only has a proposal."""
    lexicon = create_lexicon("Made up", "generic", owner)
    entries = [
        f"{form}\t{gloss}\t{pos}" for pos, stems in (("n", NOUNS), ("v", VERBS)) for form, gloss in stems.items()
    ]
    load(lexicon, "\n".join(["word\tgloss\tpos", *entries, "nipira\t\t", "kumolu\t\t"]))
    nouns = [lines(morphs) for _, pos, morphs in words() if pos == "n"]
    load_text(lexicon, "\n".join("\\t {}\n\\m {}\n\\g {}\n".format(*each) for each in [*nouns, *nouns[::4]]))
    decide(lexicon, owner, "nipira", "ni-pira")
    return fresh(lexicon)


@pytest.mark.slow
def test_every_figure_agrees_with_its_lines_in_the_concordance(glossed, owner):
    client, sketch = client_of(owner), sketch_of(glossed)
    assert [(chart.stem_class, slots(chart)) for chart in sketch.charts] == [
        ("n", {(1, 1): {"PL", "DU"}, (2, 2): {"LOC", "GEN"}})
    ]
    assert {affix.gloss or affix.form for affix in sketch.affixes} == {"PL", "DU", "LOC", "GEN", "ni-"}
    page = html.fromstring(client.get(reverse("sketch", args=[glossed.pk])).text)
    shown = {(link.get("href"), link.text) for link in page.xpath("//a[contains(@href, 'figure=')]")}
    assert len(shown) > 30
    for address, count in shown:
        answer = client.get(address)
        in_texts = {(row["form"], row["gold"]["analysis"]) for row in answer.context["rows"]}
        assert int(count) in (len(answer.context["rows"]), len(in_texts) + len(answer.context["entries"])), address


@pytest.mark.slow
def test_the_file_stands_alone_and_a_meaning_can_be_undone(glossed, owner):
    client = client_of(owner)
    for _ in range(2):
        client.post(reverse("sketch-meaning", args=[glossed.pk]), {"label": "DU", "meaning": "<b>two"})
    file = b"".join(client.get(reverse("sketch-file", args=[glossed.pk])).streaming_content).decode()
    assert "DU = &lt;b&gt;two; GEN = genitive" in file
    assert not re.search(r'<(link|script|form|img)|url\(|href="/', file)
    assert set_meaning(glossed, owner, "DU", "<b>two") is None
    deciding.undo(glossed, owner, [glossed.actions.get(kind="label")])
    assert meanings_of(glossed) == {}
    assert [each.meaning for each in sketch_of(glossed).abbreviations if each.label == "DU"] == ["dual"]
