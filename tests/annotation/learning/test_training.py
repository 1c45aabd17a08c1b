from datetime import timedelta

import pytest
from django.utils import timezone

from annotation.engines.grammar import Edit
from annotation.learning import training, versions
from annotation.learning.proposing import touched_since, undecided
from annotation.learning.versions import current_version, dictionary_of, item_of
from annotation.models import Decision, Job, Tally
from annotation.transfer.lexicons import create_lexicon
from lexicon.models import Lexicon
from tests.cast import decide, fresh, load, retrain, standing_of

# A made-up root whose forms no rule and no mapping foresees.
FAMILY = "word\troot\ntomuk\t\ntwrisan\ttomuk\ntwrisi\ttomuk\ntwrisun\ttomuk\nptwriso\ttomuk\n"


def proposed(lexicon, word):
    return next((answer["analysis"] for answer in standing_of(lexicon, word).entry.proposal.answers), "")


def test_correcting_some_forms_teaches_their_sister(empty, owner):
    load(empty, FAMILY)
    assert proposed(empty, "ptwriso") != "p-tomuk-o"
    decide(empty, owner, "twrisan", "tomuk-an")
    decide(empty, owner, "twrisi", "tomuk-i")
    retrain(empty)
    assert proposed(empty, "ptwriso") == "p-tomuk-o"


def test_training_starts_by_itself_and_leaves_decided_entries_alone(lexicon, owner):
    Lexicon.objects.update(retrain_every=2)
    decide(lexicon, owner, "desan", "des-an")
    assert current_version(fresh(lexicon)).number == 1
    decide(lexicon, owner, "madis", "m-adis")
    version = current_version(fresh(lexicon))
    assert (version.number, version.gold_count, version.tested) == (2, 2, 2)
    assert standing_of(lexicon, "desan").gold[0]["analysis"] == "des-an"
    assert [standing_of(lexicon, word).entry.proposal.model_number for word in ("desan", "desi")] == [1, 2]


@pytest.mark.slow
def test_a_few_decisions_among_much_gold_leave_settled_proposals_alone(lexicon, owner):
    load(lexicon, "word\tanalysis\n" + "".join(f"m{one}a{two}u\tm-{one}a{two}u\n" for one in "bdgk" for two in "lnrst"))
    others = lexicon.standings.filter(is_open=True).exclude(family="adis").order_by("pk")
    settled, unsure = others[:2]
    others.update(confidence=0.7)
    others.filter(pk=unsure.pk).update(confidence=0.6)
    lexicon.standings.filter(family="adis").update(confidence=1)
    Lexicon.objects.update(retrain_every=1)
    decide(lexicon, owner, "madis", "m-adis")
    number = current_version(fresh(lexicon)).number
    again = lexicon.standings.filter(entry__proposal__model_number=number)
    assert [each in again for each in (settled, unsure, standing_of(lexicon, "desan"))] == [False, True, True]


@pytest.mark.slow
@pytest.mark.parametrize(("morph", "is_reopened"), [("m-", False), ("zu-", True)])
def test_a_corrected_morph_reopens_sure_proposals_unless_the_gold_has_it_often(lexicon, owner, morph, is_reopened):
    load(lexicon, "word\tanalysis\n" + "".join(f"m{one}a{two}u\tm-{one}a{two}u\n" for one in "bdgk" for two in "lnrst"))
    last_action = lexicon.actions.latest("pk").pk
    action = decide(lexicon, owner, "madis", "adis").action
    Decision.objects.filter(action=action).update(shown=f"{morph}adis")
    sure = lexicon.standings.filter(is_open=True, entry__proposal__revisions=None).exclude(family="adis").first()
    lexicon.standings.filter(pk=sure.pk).update(confidence=0.95, morphs=f" {morph} ")
    touched = touched_since(fresh(lexicon), last_action, 2, has_morphs=True)
    assert (sure.pk in undecided(lexicon, touched)) == is_reopened


def test_with_much_gold_a_training_waits_until_enough_is_new(lexicon, owner):
    Lexicon.objects.update(retrain_every=1)
    Tally.objects.update(gold=80)
    decide(lexicon, owner, "desan", "des-an")
    assert current_version(fresh(lexicon)).number == 1
    decide(lexicon, owner, "madis", "m-adis")
    assert current_version(fresh(lexicon)).number == 2


def test_a_long_training_is_followed_by_a_rest_and_none_queues_up(lexicon, owner):
    Lexicon.objects.update(retrain_every=1)
    Job.objects.update(started=timezone.now() - timedelta(minutes=5))
    decide(lexicon, owner, "madis", "m-adis")
    Job.objects.update(state=Job.State.RUNNING, started=timezone.now())
    decide(lexicon, owner, "desan", "adis-an")
    assert Job.objects.count() == 1


def test_rolling_back_brings_back_the_earlier_proposals(empty, owner):
    load(empty, FAMILY)
    before = proposed(empty, "ptwriso")
    decide(empty, owner, "twrisan", "tomuk-an")
    decide(empty, owner, "twrisi", "tomuk-i")
    retrain(empty)
    training.roll_back(empty.versions.get(number=1), owner)
    assert (proposed(empty, "ptwriso"), current_version(fresh(empty)).number) == (before, 1)


def test_an_override_outlasts_retraining(empty, owner):
    load(empty, FAMILY)
    training.edit_grammar(fresh(empty), owner, [Edit("deep_roots", after={"root": "tomuk", "deep_root": "towaris"})])
    retrain(empty)
    assert proposed(empty, "ptwriso") == "p-tomuk-o"


@pytest.mark.slow
def test_old_versions_keep_their_figures_only(lexicon, monkeypatch):
    monkeypatch.setattr(training, "KEPT_VERSIONS", 1)
    retrain(lexicon)
    assert [version.stored is None for version in lexicon.versions.all()] == [False, True]


def test_a_huge_lexicon_is_studied_in_whole_families_with_those_of_the_gold(lexicon, owner, monkeypatch):
    decide(lexicon, owner, "desan", "adis-an")
    monkeypatch.setattr(versions, "MAX_STUDIED", 20)
    studied = versions.dictionary_of(fresh(lexicon))
    roots = {item.root for item in studied}
    assert "adis" in roots
    assert len(studied) == lexicon.entries.filter(root__in=roots).count() < lexicon.entries.count()


def test_the_dictionary_that_engines_get_has_the_han_column(owner):
    lexicon = create_lexicon("Own", "taiwanese", owner)
    load(lexicon, "word\t漢字\tnote\nhak8-hau7\t學校\t地方\nbeh4\t\t要\n")
    assert [(item.text, item.han) for item in dictionary_of(lexicon)] == [("hak8-hau7", "學校"), ("beh4", "")]
    assert item_of(standing_of(lexicon, "hak8-hau7").entry).han == "學校"
