"""Glossing builds the dictionary."""

import csv
import io

import pytest
from django.urls import reverse
from lxml import etree, html

from annotation.dictionary import lacking
from annotation.dictionary.adding import Addition, add_to_dictionary
from annotation.review import deciding
from annotation.transfer.lexicons import create_lexicon
from tests.annotation.transfer.test_exporting import exported, table
from tests.annotation.transfer.test_giving_back import found, unzipped
from tests.annotation.transfer.test_loading import counts
from tests.cast import client_of, decide, fresh, load, retrain, standing_of
from tests.morpheme_cast import assert_all_agree, inventory, token_gold
from tests.text_cast import load_text

TEXT = """\\t Kalaning temi temiko sumula=ku
\\m kala-ning temi temi-ko s<um>ula=ku
\\g fish-towards swim swim-PST <AV>sing=1SG
"""


def missing(lexicon):
    return [(str(each.morpheme), str(each.sense or "")) for each in lacking.described(lacking.lacking(lexicon))]


def add_all(lexicon, user, **values):
    return add_to_dictionary(fresh(lexicon), user, [Addition(*key, **values) for key in lacking.lacking(lexicon)])


def lift_entries(lexicon, **options):
    return {
        each.findtext("lexical-unit/form/text"): (*each.xpath("trait/@value"), *each.xpath("sense/gloss/text/text()"))
        for each in found(exported(lexicon, "lift", **options), "entry")
    }


@pytest.mark.slow
def test_word_forms_are_in_the_gold_and_not_in_the_dictionary(blank, owner):
    load(blank, "word\tgloss\nkala\tfish\n")
    load_text(blank, TEXT)
    assert list(lift_entries(blank)) == ["kala"]
    assert exported(blank, "toolbox").count(b"\\lx") == 1
    assert unzipped(exported(blank, "cldf"))["entries.csv"].count(b"\n") == 2
    assert (len(lift_entries(blank, everything=True)), len(table(exported(blank)))) == (5, 4)
    load(blank, exported(blank, "lift", everything=True), "all.lift")
    assert list(lift_entries(blank)) == ["kala"]
    client, address = client_of(owner), reverse("entries", args=[blank.pk])
    queries = ({}, {"listed": "forms"}, {"status": "all"})
    assert [len(client.get(address, query).context["rows"]) for query in queries] == [1, 4, 5]


@pytest.mark.slow
def test_what_the_dictionary_lacks_is_listed_with_counts_and_examples(blank):
    load(blank, "word\tgloss\nkala\tfish\ntemi\tdive\n")
    load_text(blank, TEXT)
    load(blank, "word\tanalysis\nkalama\tkala-ma\n")
    first, *others = lacking.described(lacking.lacking(blank))
    assert (first.sense.gloss, first.counts.tokens, first.words, first.sentence.before) == (
        "swim", 2, ["temi", "temiko"], "Kalaning ",
    )  # fmt: skip
    assert {str(each.morpheme) for each in others} == {"-ning", "-ko", "sula", "<um>", "=ku", "-ma"}


def test_added_morphemes_are_entries_with_lasting_sense_ids_and_one_undo(blank, owner, shared):
    load_text(blank, TEXT)
    before = missing(blank), inventory(blank), fresh(blank).tally.entries
    action = add_all(blank, owner, pos="x", definition="a definition")
    assert lift_entries(blank) == {
        "temi": ("swim",), "kala": ("fish",), "sula": ("sing",), "-ning": ("suffix", "towards"),
        "-ko": ("suffix", "PST"), "-um-": ("infix", "AV"), "=ku": ("enclitic", "1SG"),
    }  # fmt: skip
    assert (missing(blank), inventory(blank), blank.entries.filter(text="temi").count()) == ([], before[1], 1)
    written = exported(blank, "lift")
    assert etree.RelaxNG(file=str(shared / "files/lift/lift-0.13.rng")).validate(etree.fromstring(written))
    assert len(set(found(written, "//sense[grammatical-info and definition]/@id"))) == 7
    assert b"\\lx -ko\n\\ps x\n\\ge PST\n\\de a definition\n" in exported(blank, "toolbox")
    assert_all_agree(fresh(blank))
    record = deciding.revert(fresh(blank), owner, [action])[0]
    assert (missing(blank), inventory(blank), fresh(blank).tally.entries, lift_entries(blank)) == (*before, {})
    deciding.restore(fresh(blank), owner, record)
    assert exported(blank, "lift") == written
    for format_name in ("lift", "toolbox", "cldf"):
        report = load(blank, exported(blank, format_name), "back").result
        assert (report["updates"], report["unchanged"]) == ([], 7)
    assert (found(exported(blank, "lift"), "//sense/@id"), inventory(blank)) == (
        found(written, "//sense/@id"),
        before[1],
    )


@pytest.mark.slow
def test_a_new_sense_joins_its_headword_and_adding_twice_adds_once(blank, owner):
    load(blank, "word\tgloss\tpos\ntemi\tdive\tv\n")
    load_text(blank, TEXT)
    addition = Addition(*lacking.lacking(blank)[0], pos="vi")
    assert [bool(add_to_dictionary(fresh(blank), owner, [addition])) for _ in range(2)] == [True, False]
    assert lift_entries(blank) == {"temi": ("dive", "swim")}
    senses = csv.DictReader(io.StringIO(unzipped(exported(blank, "cldf"))["senses.csv"].decode()))
    assert [each["ID"] for each in senses] == found(exported(blank, "lift"), "//sense/@id")


@pytest.mark.parametrize(
    ("option", "meanings"),
    [
        (0, ["eat; VALENCY", "marks a verb with an object"]),
        (1, ["eat", "marks a verb with an object; VALENCY"]),
        (2, ["eat", "marks a verb with an object", "VALENCY"]),
        (3, ["eat", "marks a verb with an object"]),
    ],
)
def test_a_gloss_is_added_to_the_homograph_that_the_linguist_chooses(blank, owner, option, meanings):
    load(blank, "word\tgloss\nane\teat\nane\tmarks a verb with an object\n")
    load_text(blank, "\\t ane\n\\m ane\n\\g VALENCY\n")
    client, before = client_of(owner), inventory(blank)
    page = html.fromstring(client.get(reverse("lacking", args=[blank.pk])).text)
    (name,) = page.xpath("//input[@name='add']/@value")
    chosen = page.xpath("//select/option/@value")[option]
    client.post(reverse("add-lacking", args=[blank.pk]), {"add": name, f"as-{name}": chosen})
    assert (list(blank.entries.order_by("pk").values_list("gloss", flat=True)), missing(blank)) == (meanings, [])
    assert token_gold(blank) == [("ane", "VALENCY")]
    assert_all_agree(fresh(blank))
    deciding.revert(fresh(blank), owner, [blank.actions.get(kind="add")])
    assert (inventory(blank), missing(blank)) == (before, [("ane", "VALENCY")])


@pytest.mark.slow
def test_the_api_makes_a_morpheme_a_headword_once(blank, owner):
    load_text(blank, TEXT)
    address = f"/api/v1/lexicons/{blank.pk}/morphemes/{blank.morphemes.get(form='ko').pk}/"
    sent = [
        client_of(owner).patch(address, {"in_dictionary": each}, "application/json") for each in (True, True, False)
    ]
    assert [(each.json()["in_dictionary"], bool(each.json()["action"])) for each in sent[:2]] == [
        (True, True),
        (True, False),
    ]
    assert (sent[2].status_code, lift_entries(blank)) == (400, {"-ko": ("suffix", "PST")})


@pytest.mark.slow
def test_what_was_undone_can_be_added_again(blank, owner):
    load_text(blank, TEXT)
    deciding.revert(fresh(blank), owner, [add_all(blank, owner)])
    add_all(blank, owner)
    assert (len(lift_entries(blank)), missing(blank)) == (7, [])
    assert_all_agree(fresh(blank))


def test_a_stem_with_no_gloss_takes_the_definition_as_its_meaning(blank, owner):
    load(blank, "word\troot\tanalysis\nkalama\tkala\tkala-ma\n")
    add_to_dictionary(fresh(blank), owner, [Addition(*lacking.lacking(blank)[0], "n", "fish")])
    assert (lift_entries(blank)["kala"], missing(blank)) == (("fish",), [("-ma", "")])


@pytest.mark.parametrize("word", ["Kala", "kalla", "temi"])
def test_adding_a_word_that_exists_warns_first(blank, owner, word):
    load(blank, "word\tgloss\tvariant\nkala\tfish\tkalla\n")
    load_text(blank, "Temi.")
    client, address = client_of(owner), reverse("add-entry", args=[blank.pk])
    assert "has this word already" in client.post(address, {"text": word, "gloss": "new"}).text
    assert blank.entries.count() == 2
    client.post(address, {"text": word, "gloss": "new", "warned": word})
    assert blank.entries.filter(is_headword=True).count() == 2
    assert blank.entries.count() == (2 if word == "temi" else 3)


@pytest.mark.slow
def test_a_seediq_root_has_its_deep_root_on_its_page_and_last_in_the_tsv(lexicon, owner):
    decide(lexicon, owner, "desan", "adis-an")
    retrain(lexicon)
    written = exported(lexicon, everything=True)
    row = next(row for row in table(written) if row["word"] == "desan")
    assert list(row.items())[-1] == ("deep_root", "ades")
    assert (counts(load(lexicon, written))[:2], fresh(lexicon).extra_columns) == ((0, 0), [])
    page = client_of(owner).get(reverse("entry", args=[lexicon.pk, standing_of(lexicon, "desan").pk]))
    assert (page.context["deep_root"], "madis" in page.text) == ("ades", True)
    assert b"deep_root" not in exported(create_lexicon("Other", "generic", owner))
