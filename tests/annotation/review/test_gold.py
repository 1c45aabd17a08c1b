"""A decision is about one spelling, and what a file offers is never gold until a person takes it."""

import pytest

from annotation.learning.versions import gold_of
from annotation.models import Action, Decision, Status
from annotation.models.locks import locked
from annotation.review import deciding, entries
from annotation.review.standings import refresh
from annotation.transfer import exporting
from annotation.views import display
from tests.cast import decide, fresh, load, standing_of


def respell(lexicon, user, word, text):
    return entries.edit_entry(standing_of(lexicon, word).entry, user, {"text": text})


def offers(lexicon, user, word):
    [row] = display.rows(fresh(lexicon), user, [standing_of(lexicon, word)])
    return [(offer["choices"][0]["analysis"], offer["file"] or offer["spelling"]) for offer in row["offers"]]


def offer(lexicon, word, analysis):
    entry, choices = standing_of(lexicon, word).entry, [{"analysis": analysis, "root": "adis", "morph_gloss": ""}]
    with locked(lexicon) as tally:
        action = Action.objects.create(lexicon=lexicon, kind=Action.Kind.LOAD, summary="mended.xlsx")
        Decision.objects.create(entry=entry, action=action, kind="offered", choices=choices, spelling=word)
        refresh(lexicon, tally, [entry.pk])
    return action


@pytest.mark.slow
def test_gold_that_no_longer_fits_is_kept_for_a_second_look_and_not_exported(lexicon, owner):
    decide(lexicon, owner, "madis", "m-adis")
    action = respell(lexicon, owner, "madis", "mosa")
    standing = standing_of(lexicon, "mosa")
    assert (standing.gold, standing.is_open, standing.second_look, fresh(lexicon).tally.gold) == ([], True, True, 0)
    assert (list(exporting.records(lexicon)), gold_of(lexicon)) == ([], [])
    assert offers(lexicon, owner, "mosa") == [("m-adis", "madis")]
    deciding.undo(lexicon, owner, [action])
    standing = standing_of(lexicon, "madis")
    assert (standing.gold[0]["analysis"], standing.second_look) == ("m-adis", False)


def test_a_new_decision_ends_the_second_look(lexicon, owner):
    decide(lexicon, owner, "madis", "m-adis")
    respell(lexicon, owner, "madis", "mosa")
    decide(lexicon, owner, "mosa", "m-osa")
    assert not standing_of(lexicon, "mosa").second_look
    assert [(each.text, each.analysis) for each in exporting.records(lexicon)] == [("mosa", "m-osa")]


@pytest.mark.parametrize(("slip", "mended"), [("maddis", "madis"), ("madis", "Madis")])
def test_gold_that_fits_the_new_spelling_stays(empty, owner, slip, mended):
    load(empty, f"word\troot\n{slip}\tadis\n")
    decide(empty, owner, slip, "m-adis")
    respell(empty, owner, slip, mended)
    standing = standing_of(empty, mended)
    assert (standing.status, standing.second_look) == (Status.GOLD, False)


@pytest.mark.parametrize("case_matters", [False, True])
def test_another_case_is_another_word_only_where_case_matters(empty, owner, case_matters):
    load(empty, "word\nkas\n")
    empty.writing = {"case_matters": case_matters}
    empty.save()
    decide(empty, owner, "kas", "kaa-s")
    respell(empty, owner, "kas", "kaS")
    assert standing_of(empty, "kaS").second_look == case_matters
    decide(empty, owner, "kaS", "ka-S")
    respell(empty, owner, "kaS", "kas")
    assert ([each["analysis"] for each in standing_of(empty, "kas").gold] == ["ka-S"]) != case_matters


@pytest.mark.parametrize("told", ["madis", ""])
def test_a_save_that_waited_while_the_word_was_respelt_is_not_gold_of_the_new_word(lexicon, owner, colleague, told):
    seen = standing_of(lexicon, "madis")
    respell(lexicon, owner, "madis", "mosa")
    deciding.decide(
        lexicon, colleague, [deciding.Ruling(seen.pk, seen.version, [{"analysis": "m-adis"}], spelling=told)]
    )
    assert (standing_of(lexicon, "mosa").gold, offers(lexicon, owner, "mosa")) == ([], [("m-adis", "madis")])


def test_an_offer_leaves_the_gold_alone_until_a_person_answers_it(lexicon, owner):
    decide(lexicon, owner, "desan", "adis-an")
    offer(lexicon, "desan", "des-an")
    offer(lexicon, "desan", "des-an")
    assert [each.analysis for each in exporting.records(lexicon)] == ["adis-an"]
    assert offers(lexicon, owner, "desan") == [("des-an", "mended.xlsx")]
    answer = decide(lexicon, owner, "desan", "adis-an").action
    assert not standing_of(lexicon, "desan").second_look
    deciding.undo(lexicon, owner, [answer])
    assert standing_of(lexicon, "desan").second_look


def test_an_offer_on_an_undecided_entry_goes_with_its_load(lexicon, owner):
    action = offer(lexicon, "desan", "des-an")
    assert (standing_of(lexicon, "desan").status, fresh(lexicon).tally.gold) == (Status.PROPOSED, 0)
    deciding.undo(lexicon, owner, [action])
    assert offers(lexicon, owner, "desan") == []
