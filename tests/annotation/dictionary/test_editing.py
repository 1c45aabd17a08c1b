"""Senses are edited one by one, and two entries become one."""

import pytest
from django.urls import reverse

from annotation.dictionary import senses
from annotation.dictionary.merging import merge_entries
from annotation.models import Note
from annotation.morphemes.applying import start_change
from annotation.review import deciding, entries
from annotation.texts.deciding import TokenRuling, decide_tokens
from lexicon.messages import UserError
from lexicon.text_models import Token
from tests.annotation.transfer.test_exporting import exported
from tests.annotation.transfer.test_giving_back import found, lift
from tests.annotation.transfer.test_loading import counts
from tests.annotation.transfer.test_matching import decide_entry
from tests.cast import client_of, fresh, load
from tests.morpheme_cast import assert_all_agree, gold_of, token_gold
from tests.text_cast import load_text


def sense(name, gloss, inside=""):
    return (
        f'<sense id="{name}"><grammatical-info value="n"/><gloss lang="en"><text>{gloss}</text></gloss>{inside}</sense>'
    )


def record(number, word, *parts):
    form = f'<lexical-unit><form lang="x"><text>{word}</text></form></lexical-unit>'
    return f'<entry guid="0f8fad5b-d9cb-469f-a165-7086772895{number:02}">{form}{"".join(parts)}</entry>'


EXAMPLE = '<example><form lang="x"><text>Wa ne.</text></form></example>'
DEFINITION = '<definition><form lang="en"><text>any beast</text></form></definition>'
SOURCES = {
    "lift": lift(
        record(1, "wa", sense("s1", "meat", EXAMPLE), sense("s2", "animal", DEFINITION)),
        record(2, "wa", sense("s3", "canoe", EXAMPLE.replace("ne", "vi"))),
        record(3, "waa", sense("s4", "game", '<relation type="Synonyms" ref="s2"/>')),
    ),
    "toolbox": (
        "\\lx wa\n\\ps n\n\\sn 1\n\\ge meat\n\\xv Wa ne.\n\\sn 2\n\\ge animal\n\\de any beast\n\n"
        "\\lx wa\n\\ps n\n\\ge canoe\n\\xv Wa vi.\n\n\\lx waa\n\\ps n\n\\ge game\n\n"
    ),
}
both_formats = pytest.mark.parametrize("source", SOURCES)


def loaded(lexicon, source):
    load(lexicon, SOURCES[source], "source")
    return list(fresh(lexicon).entries.order_by("pk"))


def sense_ids(entry):
    return [each.pk for each in senses.listed_senses(entry.morpheme.pk)]


def said(lexicon, source):
    """The glosses, definitions and examples of the export's first entry, in order."""
    written = exported(lexicon, source)
    if source == "lift":
        return found(written, "entry[1]/sense//text/text()")
    lines = written.decode().split("\\lx")[1].splitlines()
    return [line[4:] for line in lines if line[:3] in ("\\ge", "\\de", "\\xv")]


@both_formats
@pytest.mark.parametrize(
    ("meaning", "wanted"),
    [
        ("meat", ["meat", "Wa ne."]),
        ("beast; meat", ["beast", "any beast", "meat", "Wa ne."]),
        ("meat; animal; prey", ["meat", "Wa ne.", "animal", "any beast", "prey"]),
    ],
)
def test_an_edited_meaning_goes_back_as_senses(blank, owner, source, meaning, wanted):
    entries.edit_entry(loaded(blank, source)[0], owner, {"gloss": meaning})
    assert said(blank, source) == wanted
    assert (b'ref="s2"' in exported(blank, source)) == (source == "lift" and meaning != "meat")


@pytest.mark.slow
@both_formats
def test_senses_are_added_edited_ordered_and_removed_and_each_step_is_undone(blank, owner, source):
    entry, before = loaded(blank, source)[0], exported(blank, source)
    meat, animal = sense_ids(entry)
    actions = [
        senses.add_sense(entry, owner, "big fish", "n", "a shark"),
        senses.edit_sense(entry, owner, meat, "flesh", "mass noun", "what is eaten"),
        senses.remove_sense(entry, owner, animal),
        senses.move_sense(entry, owner, meat, 1),
    ]
    assert senses.add_sense(entry, owner, "big fish", "n") is senses.move_sense(entry, owner, meat, 1) is None
    assert sorted(said(blank, source)) == ["Wa ne.", "a shark", "big fish", "flesh", "what is eaten"]
    assert blank.entries.values_list("gloss", "pos").get(pk=entry.pk) == ("big fish; flesh", "n; mass noun")
    written = exported(blank, source)
    assert (counts(load(blank, SOURCES[source], "source")), exported(blank, source)) == ((0, 0, 3, 0), written)
    for action in reversed(actions):
        deciding.revert(fresh(blank), owner, [action])
    assert exported(blank, source) == before


@pytest.mark.slow
@both_formats
def test_an_export_with_edited_senses_comes_back_unchanged(blank, owner, source):
    entry = loaded(blank, source)[0]
    senses.add_sense(entry, owner, "prey", "v", "what is hunted")
    senses.move_sense(entry, owner, sense_ids(entry)[2], 0)
    senses.remove_sense(entry, owner, sense_ids(entry)[1])
    written, ids = exported(blank, source), sense_ids(entry)
    assert [counts(load(blank, written, "back")) for _ in range(2)] == [(0, 0, 3, 0)] * 2
    assert (exported(blank, source), sense_ids(entry)) == (written, ids)


def test_a_tables_meaning_is_parted_into_senses_once_one_is_edited(blank, owner):
    load(blank, "word\tgloss\nwa\tmeat ;animal\n")
    entry = fresh(blank).entries.get()
    senses.edit_sense(entry, owner, sense_ids(entry)[1], "animal", "", "any beast")
    assert said(blank, "lift") == ["meat", "animal", "any beast"]


def test_a_definition_that_was_edited_here_outlives_another_change_in_the_source(blank, owner):
    entry = loaded(blank, "lift")[0]
    senses.edit_sense(entry, owner, sense_ids(entry)[1], "animal", "n", "a wild beast")
    load(blank, SOURCES["lift"].replace("Wa ne.", "Wa nee."), "source")
    assert said(blank, "lift") == ["meat", "Wa nee.", "animal", "a wild beast"]


@pytest.mark.slow
def test_a_new_gloss_reaches_the_texts_and_stands_beside_a_long_meaning(blank, owner):
    load(blank, "word\tgloss\n-i\tPlural suffix (with a-declension nouns)\nwa\tmeat\n")
    load_text(blank, "\\t wai\n\\m wa-i\n\\g meat-PL\n")
    suffix = fresh(blank).entries.get(text="-i")
    assert said(blank, "lift") == [suffix.gloss]
    senses.edit_sense(suffix, owner, sense_ids(suffix)[0], "PLUR", "", suffix.gloss)
    assert (token_gold(blank), said(blank, "lift")) == ([("wa-i", "meat-PLUR")], ["PLUR", suffix.gloss])
    assert counts(load(blank, exported(blank, "lift"), "back.lift")) == (0, 0, 2, 0)
    assert_all_agree(fresh(blank))


@pytest.mark.slow
def test_an_older_page_keeps_a_colleagues_change_to_a_sense(blank, owner):
    entry = loaded(blank, "lift")[0]
    meat = sense_ids(entry)[0]
    senses.edit_sense(entry, owner, meat, "flesh", "n", "")
    sent = {"gloss": "meat", "initial-gloss": "meat", "pos": "v", "initial-pos": "n"}
    client_of(owner).post(reverse("change-sense", args=[blank.pk, entry.pk, meat]), sent)
    assert blank.entries.values_list("gloss", "pos").get(pk=entry.pk) == ("flesh; animal", "v; n")


@pytest.mark.slow
@both_formats
def test_a_merged_homograph_brings_its_senses_examples_and_gold(blank, owner, source):
    kept, other, _third = loaded(blank, source)
    load_text(blank, "\\t wako\n\\m wa-ko\n\\g canoe-PL\n")
    decide_entry(blank, owner, other, "w-a")
    before = exported(blank, source)
    action = merge_entries(other, kept, owner)
    assert merge_entries(other, kept, owner) is None
    assert said(blank, source) == ["meat", "Wa ne.", "animal", "any beast", "canoe", "Wa vi."]
    (entry,) = blank.entries.filter(text="wa", deleted=False)
    assert (entry.standing.gold[0]["analysis"], entry.morpheme.uses.filter(entry__text="wako").count()) == ("w-a", 1)
    assert_all_agree(fresh(blank))
    deciding.revert(fresh(blank), owner, [action])
    assert exported(blank, source) == before
    assert_all_agree(fresh(blank))


def merge_as_morphemes(entry, into, user):
    return start_change(fresh(into.lexicon), user, {"morpheme": entry.morpheme.pk, "into": into.morpheme.pk})


@pytest.mark.slow
@pytest.mark.parametrize("merge", [merge_entries, merge_as_morphemes])
def test_tokens_and_notes_follow_a_merged_entry_and_come_back(blank, owner, merge):
    first, second, _third = loaded(blank, "lift")
    load_text(blank, "wa wa wa\n")
    tokens = list(Token.objects.order_by("pk").values_list("pk", flat=True))
    glossed = [
        TokenRuling(pk, 0, {"analysis": "wa", "morph_gloss": each})
        for pk, each in zip(tokens, ("meat", "canoe"), strict=False)
    ]
    decide_tokens(fresh(blank), owner, glossed)
    deciding.add_note(first, owner, "Ask Temi")

    def places():
        assert_all_agree(fresh(blank))
        rows = Token.objects.order_by("pk").values_list("entry", "standing__attestation__entry")
        return list(rows), Note.objects.get().entry_id

    before, one, two = places(), first.pk, second.pk
    assert before == ([(one, one), (two, two), (one, None)], one)
    action = merge(first, second, owner)
    assert places() == ([(two, two), (two, two), (two, None)], two)
    assert gold_of(blank, "wa") == [("wa", "canoe"), ("wa", "meat")]
    senses.edit_sense(second, owner, sense_ids(second)[0], "boat", "n", "")
    assert places() == ([(two, two), (two, two), (two, None)], two)
    record, _touched = deciding.revert(fresh(blank), owner, [action])
    assert places() == before
    deciding.restore(fresh(blank), owner, record)
    assert places() == ([(two, two), (two, two), (two, None)], two)


@pytest.mark.slow
@pytest.mark.parametrize("merge", [merge_entries, merge_as_morphemes])
def test_another_spelling_becomes_a_variant_and_keeps_its_own_gold(blank, owner, merge):
    kept, _second, other = loaded(blank, "lift")
    decide_entry(blank, owner, other, "wa-a")
    merge(other, kept, owner)
    assert found(exported(blank, "lift"), "entry/lexical-unit//text/text() | entry/variant//text/text()") == [
        "wa",
        "waa",
        "wa",
    ]
    other = blank.entries.get(pk=other.pk)
    assert (other.is_headword, other.standing.gold[0]["analysis"], blank.entries.get(pk=kept.pk).standing.gold) == (
        False,
        "wa-a",
        [],
    )
    with pytest.raises(UserError, match="other way round"):
        merge_entries(kept, other, owner)
