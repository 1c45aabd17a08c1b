import pytest
from django.contrib.auth.models import User

from annotation.engines.lessons import at_once
from annotation.learning import corrections, lessons, training
from annotation.learning.versions import current_version
from annotation.models import Job, Lesson, Proposal, Revision
from annotation.review import deciding
from annotation.transfer.lexicons import create_lexicon
from lexicon.models import Lexicon, Policy
from tests.cast import decide, fresh, load, person, retrain, standing_of

# A made-up root whose forms no rule foresees, beside another family.
FAMILY = "word\troot\ntomuk\t\nptwrisan\ttomuk\nptwrisi\ttomuk\nptwriso\ttomuk\nmadis\tadis\n"
FUTURES = "word\troot\n" + "".join(f"mp{root}\t{root}\n" for root in ("baruy", "lingis", "quyux", "talang"))
# For each pack: its words, a correction, a sister and what she should then be.
CASES = {
    "seediq": (FAMILY, "ptwrisan", "p-tomuk-an", "ptwriso", "p-tomuk-o"),
    "generic": ("word\nnolabik\nnolabiktu\nwesi\n", "nolabik", "no-labik", "nolabiktu", "no-labik"),
    "tagalog": ("word\nblagotan\nblagotin\nsumulat\n", "blagotan", "b-lagot-an", "blagotin", "b-lagot-in"),
    "uyghur": ("word\nzorpanlar\nzorpanni\nalma\n", "zorpanlar", "zor-pan-lar", "zorpanni", "zor-pan-ni"),
    "manipuri": ("word\nzolakpa\nzolakle\nchaba\n", "zolakpa", "z-olak-pa", "zolakle", "z-olak"),
    "taiwanese": (
        "sentence\ngua2 beh4 khi3 Tai5-pak4.\ni1 beh4 khi3 hak8-hau7.\ni1 beh4 lai5.\n",
        "gua2 beh4 khi3 Tai5-pak4.",
        "gua2 beh4# khi3 Tai5-pak4#.",
        "i1 beh4 khi3 hak8-hau7.",
        "i1 beh4# khi3",
    ),
}


def first(lexicon, word):
    return next(iter(standing_of(lexicon, word).entry.proposal.answers), {"analysis": ""})


def everything(lexicon):
    rows = lexicon.standings.order_by("pk")
    return list(rows.values_list("entry__proposal__answers", "status", "family", "morphs", "shape", "confidence"))


def correct(lexicon, user, word, analysis, on_screen=()):
    follow_up = deciding.FollowUp()
    action = decide(lexicon, user, word, analysis, later=follow_up).action
    return action, lessons.learn(fresh(lexicon), follow_up.gold_changed, on_screen)


def undo(lexicon, user, action):
    follow_up = deciding.FollowUp()
    deciding.undo(fresh(lexicon), user, [action], follow_up)
    return lessons.learn(fresh(lexicon), follow_up.gold_changed)


@pytest.mark.slow
@pytest.mark.parametrize("language", CASES)
def test_the_first_correction_reaches_a_sister_outlasts_training_and_can_be_undone(owner, language):
    words, word, analysis, sister, wanted = CASES[language]
    lexicon = create_lexicon("Own", language, owner)
    load(lexicon, words)
    before = everything(lexicon)
    assert not first(lexicon, sister)["analysis"].startswith(wanted)

    action, changed = correct(lexicon, owner, word, analysis)
    assert first(lexicon, sister)["analysis"].startswith(wanted)
    assert standing_of(lexicon, sister).pk in changed
    assert first(lexicon, sister)["confidence"] < 0.9 and first(lexicon, sister)["derivation"][0][1] == word
    assert (current_version(fresh(lexicon)).number, Lesson.objects.get().changed) == (1, len(changed))

    assert sorted(undo(lexicon, owner, action)) == sorted(changed)
    assert everything(lexicon) == before
    assert not Lesson.objects.exists() and not Revision.objects.exists()

    correct(lexicon, owner, word, analysis)
    retrain(lexicon)
    assert first(lexicon, sister)["analysis"].startswith(wanted)


def test_the_same_mistake_is_mended_in_other_families(empty, owner):
    load(empty, FUTURES)
    shown = first(empty, "mpbaruy")["analysis"].removesuffix("baruy")
    other = {"mp-": "m-p-", "m-p-": "mp-"}[shown]
    correct(empty, owner, "mpbaruy", f"{other}baruy")
    assert [first(empty, word)["analysis"] for word in ("mplingis", "mpquyux")] == [f"{other}lingis", f"{other}quyux"]
    assert ["affixes cut anew", f"{shown} → {other}"] in Lesson.objects.get().taught


def test_undoing_an_earlier_correction_leaves_a_later_one_at_work(empty, owner):
    load(empty, FAMILY + FUTURES.partition("\n")[2])
    sister = first(empty, "ptwriso")["analysis"]
    other = {"mp-": "m-p-", "m-p-": "mp-"}[first(empty, "mpbaruy")["analysis"].removesuffix("baruy")]
    earlier, _ = correct(empty, owner, "ptwrisan", "p-tomuk-an")
    correct(empty, owner, "mpbaruy", f"{other}baruy")
    undo(empty, owner, earlier)
    assert (first(empty, "ptwriso")["analysis"], first(empty, "mpquyux")["analysis"]) == (sister, f"{other}quyux")


@pytest.mark.slow
@pytest.mark.parametrize("retrain_every", [0, 25])
def test_undo_takes_back_what_a_training_has_learned_meanwhile(owner, retrain_every):
    words, word, analysis, sister, taught = CASES["uyghur"]
    lexicon = create_lexicon("Own", "uyghur", owner)
    Lexicon.objects.update(retrain_every=retrain_every)
    load(lexicon, words)
    action, _ = correct(lexicon, owner, word, analysis)
    retrain(lexicon)
    undo(lexicon, owner, action)
    assert first(lexicon, sister)["analysis"] != taught
    assert current_version(fresh(lexicon)).number == (3 if retrain_every else 2)


def test_an_accepted_proposal_is_no_lesson_and_costs_one_query(lexicon, owner, django_assert_num_queries):
    follow_up = deciding.FollowUp()
    decide(lexicon, owner, "madis", first(lexicon, "madis")["analysis"], later=follow_up)
    with django_assert_num_queries(1):
        assert lessons.learn(lexicon, follow_up.gold_changed) == []


@pytest.mark.parametrize("setting", [{"policy": Policy.TWO}, {"blind_percent": 100}])
def test_an_opinion_teaches_nothing_until_it_is_gold(empty, owner, setting):
    load(empty, FAMILY)
    Lexicon.objects.update(**setting)
    before = list(Proposal.objects.order_by("pk").values())
    correct(empty, person("one", empty), "ptwrisan", "p-tomuk-an")
    assert list(Proposal.objects.order_by("pk").values()) == before and not Lesson.objects.exists()
    correct(empty, person("two", empty), "ptwrisan", "p-tomuk-an")
    assert first(empty, "ptwriso")["analysis"] == "p-tomuk-o"


def test_a_gloss_that_is_typed_goes_to_the_other_words_with_the_morph(lexicon, owner):
    standing, shown = standing_of(lexicon, "madis"), first(lexicon, "madis")
    choice = {"analysis": "m-adis", "morph_gloss": shown["morph_gloss"].partition("-")[0] + "-carry"}
    follow_up = deciding.FollowUp()
    deciding.decide(lexicon, owner, [deciding.Ruling(standing.pk, standing.version, [choice])], later=follow_up)
    lessons.learn(fresh(lexicon), follow_up.gold_changed)
    assert first(lexicon, "desan")["morph_gloss"].startswith("carry-")


def test_what_a_request_cannot_reach_is_left_to_a_job(empty, owner, monkeypatch):
    load(empty, FAMILY)
    before = everything(empty)
    monkeypatch.setattr(lessons, "AT_ONCE", lessons.AT_ONCE._replace(searched=1, revised=1))
    action, changed = correct(empty, owner, "ptwrisan", "p-tomuk-an")
    assert len(changed) <= 1
    assert Job.objects.get(kind=Job.Kind.TEACH).state == Job.State.DONE
    assert [first(empty, word)["analysis"] for word in ("ptwrisi", "ptwriso")] == ["p-tomuk-i", "p-tomuk-o"]
    undo(empty, owner, action)
    assert everything(empty) == before


@pytest.mark.parametrize(
    "limit", [(corrections, "MAX_GOLD", 0), (lessons, "AT_ONCE", lessons.AT_ONCE._replace(refitted=0))]
)
def test_a_large_lexicon_and_much_gold_learn_at_once_too(empty, owner, monkeypatch, limit):
    load(empty, FAMILY)
    monkeypatch.setattr(*limit)
    assert standing_of(empty, "ptwriso").pk in correct(empty, owner, "ptwrisan", "p-tomuk-an")[1]
    assert first(empty, "ptwriso")["analysis"] == "p-tomuk-o"


def test_a_lesson_that_another_process_withdraws_meanwhile_is_not_stored(empty, owner, monkeypatch):
    load(empty, FAMILY)
    before, teach = everything(empty), at_once.Tutor.teach

    def teach_while_it_is_undone(*arguments):
        undo(empty, User.objects.get(), empty.actions.latest("pk"))
        return teach(*arguments)

    monkeypatch.setattr(at_once.Tutor, "teach", teach_while_it_is_undone)
    assert correct(empty, owner, "ptwrisan", "p-tomuk-an")[1] == []
    assert everything(empty) == before


def test_a_training_that_began_before_a_correction_does_not_overwrite_it(empty, owner, monkeypatch):
    load(empty, FAMILY)
    dump = training.dump_model
    monkeypatch.setattr(
        training, "dump_model", lambda model: correct(empty, owner, "ptwrisan", "p-tomuk-an") and dump(model)
    )
    retrain(empty)
    assert current_version(fresh(empty)).last_lesson == 0
    assert first(empty, "ptwriso")["analysis"] == "p-tomuk-o"


def test_a_training_that_began_before_an_undo_does_not_bring_the_lesson_back(owner, monkeypatch):
    words, word, analysis, sister, taught = CASES["uyghur"]
    lexicon = create_lexicon("Own", "uyghur", owner)
    Lexicon.objects.update(retrain_every=0)
    load(lexicon, words)
    action, _ = correct(lexicon, owner, word, analysis)
    dump = training.dump_model
    monkeypatch.setattr(training, "dump_model", lambda model: undo(lexicon, owner, action) and dump(model))
    retrain(lexicon)
    assert first(lexicon, sister)["analysis"] != taught
    assert word not in str(first(lexicon, sister)["derivation"])


def test_a_request_that_runs_out_of_time_leaves_the_refit_to_a_job(empty, owner, monkeypatch):
    load(empty, FAMILY)
    monkeypatch.setattr(at_once, "MIN_REFITTED", 0)
    monkeypatch.setattr(lessons, "AT_ONCE", lessons.AT_ONCE._replace(seconds=0))
    assert standing_of(empty, "ptwriso").pk in correct(empty, owner, "ptwrisan", "p-tomuk-an")[1]
    assert Job.objects.get(kind=Job.Kind.TEACH).state == Job.State.DONE


def test_the_lessons_of_many_corrections_do_not_depend_on_the_order_of_rows(owner, monkeypatch):
    monkeypatch.setattr(corrections, "MAX_AT_ONE_TIME", 2)
    # One row at a time, last entry first, as a database is free to give them.
    monkeypatch.setattr(corrections, "batches", lambda ids: [[each] for each in sorted(ids, reverse=True)])
    lexicon = create_lexicon("Own", "generic", owner)
    load(lexicon, "word\nnolabik\nwesitu\nkarumo\npidaze\n")
    standings = lexicon.standings.select_related("entry").order_by("pk")
    rulings = [
        deciding.Ruling(each.pk, each.version, [{"analysis": f"{each.entry.text[0]}-{each.entry.text[1:]}"}])
        for each in standings
    ]
    deciding.decide(fresh(lexicon), owner, rulings)
    assert list(Lesson.objects.order_by("pk").values_list("entry__text", flat=True)) == ["karumo", "pidaze"]
