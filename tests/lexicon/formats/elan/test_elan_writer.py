from dataclasses import replace
from itertools import pairwise

import pytest
from lxml import etree
from pympi import Eaf

from lexicon.formats.interlinear.records import TextRecord
from tests.elan_files import GLOSSED_LAYOUTS, UNGLOSSED_LAYOUTS, eaf
from tests.text_files import read_text, sentence, with_sentence, words, written

LAYOUTS = GLOSSED_LAYOUTS | UNGLOSSED_LAYOUTS


@pytest.fixture
def independently(tmp_path):
    """As pympi reads it, after a check of the rules that ELAN enforces."""

    def independently(content):
        (tmp_path / "out.eaf").write_bytes(content)
        document = Eaf(str(tmp_path / "out.eaf"))
        ids = [each.get("ANNOTATION_ID") for each in etree.fromstring(content).iterfind("TIER/ANNOTATION/*")]
        assert len(ids) == len(set(ids))
        times, latest = {}, 0
        for slot, time in document.timeslots.items():  # An unaligned slot is ordered by its place in the list.
            assert time is None or time >= latest - 1
            times[slot] = latest = latest + 0.001 if time is None else time
        for aligned, referring, attributes, _order in document.tiers.values():
            constraint = document.linguistic_types[attributes["LINGUISTIC_TYPE_REF"]].get("CONSTRAINTS")
            spans = sorted((times[first], times[last]) for first, last, *_ in aligned.values())
            assert all(one[0] < one[1] <= other[0] for one, other in pairwise(spans))
            assert all(document.annotations[each[0]] == attributes["PARENT_REF"] for each in referring.values())
            assert all(referring[each[2]][0] == each[0] for each in referring.values() if each[2])
            assert len({(each[0], each[2]) for each in referring.values()}) == len(referring)
            assert constraint != "Symbolic_Association" or not any(each[2] for each in referring.values())
        return document

    return independently


def values(document, tier):
    aligned, referring, *_rest = document.tiers[tier]
    return [each[2] for each in aligned.values()] + [each[1] for each in referring.values()]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_an_unchanged_text_goes_back_as_it_came(layout):
    content = eaf(LAYOUTS[layout], ("Ana", "Ben"))
    assert etree.canonicalize(written("elan", read_text(content)).decode()) == etree.canonicalize(content)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(
    "edited",
    [
        sentence("Ena napikaru belomak hoti", "e-na na-pikaru belo=ma-k hoti", "?-Q 3SG-boil fish=A-B here"),
        sentence("Ena na pikaru belomakhoti", "ena na pika-ru belo-mak=hoti", "yes 3SG cook-PST fish-PL=LOC"),
        sentence("Napikaro belomak", "na-pika-ro _", "3SG-cook-FUT _", translations={"": "She will cook fish."}),
    ],
    ids=["decided", "split and joined", "mended"],
)
def test_changes_go_into_the_file_and_the_rest_stays(layout, edited, independently):
    content = eaf(LAYOUTS[layout], ("Ana", "Ben"))
    text = with_sentence(read_text(content), 2, edited)
    output = written("elan", text)
    back = read_text(output)
    for was, now in zip(text.sentences, back.sentences, strict=True):
        assert (now.start, now.end, now.speaker, now.translation) == (was.start, was.end, was.speaker, was.translation)
        # An undecided word keeps what the file said of it.
        pairs = zip(words(was), words(now), strict=True)
        if layout == "hyphens in the sentence":  # the morphs are its only spelling
            pairs = ((wanted, (wanted[0], *given[1:])) for wanted, given in pairs)
        assert [given if wanted[1] else (given[0], "", "") for wanted, given in pairs] == words(was)
    before, after = independently(content.encode()), independently(output)
    assert after.media_descriptors == before.media_descriptors
    assert all(values(after, tier) == values(before, tier) for tier in before.tiers if tier.endswith("@Ben"))


def test_a_morph_that_stays_keeps_its_other_tiers(independently):
    text = read_text(eaf(LAYOUTS["toolbox"]))
    edited = sentence("Tolimak sewaru", "toli-ma-k sewa-ru", "boat-PL-NOM sink-PST")
    document = independently(written("elan", with_sentence(text, 1, edited)))
    assert values(document, "mb")[5:10] == ["toli", "-ma", "-k", "sewa", "-ru"]
    assert values(document, "gn")[5:8] == ["perahu", "-PL", "tenggelam"]
    assert values(document, "nt") == ["Ask the speaker about this one again"]


def test_a_templates_empty_tiers_are_filled(independently):
    text = with_sentence(
        read_text(eaf(LAYOUTS["empty template"])), 1, sentence("Tolimak sewaru?", "toli-mak", "canoe-PL")
    )
    document = independently(written("elan", text))
    assert list(document.tiers) == ["tx", "wd", "mb", "gl", "ft"]
    assert (values(document, "wd"), values(document, "gl")) == (["Tolimak", "sewaru"], ["canoe", "-PL"])


def test_a_new_file_has_tiers_for_each_speaker(independently):
    sentences = [
        sentence("Tolimak <a> & b.", "toli-mak", "canoe-PL", "Canoes.", speaker="Ana", start=500, end=2000, id="s1"),
        sentence("Ena.", speaker="Ben", start=1500, end=1900),
        sentence("Hoti.", speaker="Ana", start=1800, end=2500),
        replace(sentence("Wali."), speaker="Ben"),
    ]
    content = written("elan", TextRecord("Canoes", sentences))
    document = independently(content)
    assert document.get_annotation_data_for_tier("tx@Ana") == [(500, 2000, "Tolimak <a> & b.")]
    assert document.get_annotation_data_for_tier("tx@Ben") == [(1500, 1900, "Ena."), (2500, 5500, "Wali.")]
    assert (values(document, "mb@Ana"), values(document, "ft@Ana")) == (["toli", "-mak"], ["Canoes."])
    back = read_text(content)
    assert (back.title, back.sentences[0].id, words(*back.sentences)) == ("Canoes", "s1", words(*sentences))


def test_a_new_file_is_the_same_whether_or_not_its_sentences_were_spooled(monkeypatch):
    said = [sentence("nalu temiko", "nalu temi-ko", "child swim-PST", f"<{n}", speaker="AB"[n % 2]) for n in range(9)]
    text = TextRecord("Pond", [sentence("boki"), *said])
    whole = written("elan", text)
    monkeypatch.setattr("lexicon.formats.elan.writer._SENTENCES_IN_MEMORY", 2)
    assert written("elan", text) == whole
