import pytest

from annotation.models import Decision, Job, Proposal, Status
from annotation.review import deciding, queue
from annotation.review.follow_up import FollowUp
from lexicon.analysis import NotationError
from lexicon.models import Role
from tests.cast import decide, fresh, load, standing_of


def analyses(lexicon, word):
    return [choice["analysis"] for choice in standing_of(lexicon, word).gold]


def page(lexicon, user, order="family", **filters):
    found = queue.next_page(
        fresh(lexicon), user, Role.OWNER, queue.Filters(**{"status": "undecided", **filters}), order
    )
    return [standing.entry.text for group in found.groups for standing in group.standings]


def test_a_decision_records_what_was_shown_and_what_was_chosen(lexicon, owner):
    decide(lexicon, owner, "madis", "m-adis")
    decide(lexicon, owner, "desan", "ades-an", "des-an")
    first, second = Decision.objects.order_by("pk")
    assert (first.kind, second.kind, second.shown) == ("accepted", "corrected", "adis-an")
    assert [(choice["analysis"], choice["root"]) for choice in second.choices] == [
        ("ades-an", "ades"),
        ("des-an", "des"),
    ]
    assert standing_of(lexicon, "desan").entry.root == "adis"


def test_undo_goes_back_one_decision_and_erases_none(lexicon, owner):
    first = decide(lexicon, owner, "desan", "adis-an").action
    second = decide(lexicon, owner, "desan", "des-an").action
    deciding.undo(lexicon, owner, [second])
    assert analyses(lexicon, "desan") == ["adis-an"]
    deciding.undo(lexicon, owner, [first])
    assert (standing_of(lexicon, "desan").status, fresh(lexicon).tally.gold) == (Status.PROPOSED, 0)
    assert Decision.objects.count() == 2


def test_a_save_that_is_sent_twice_counts_once(lexicon, owner):
    for _ in range(2):
        assert decide(lexicon, owner, "desan", "adis-an", version=0, request_id="same").conflicts == []
    assert Decision.objects.count() == 1


def test_a_save_against_a_changed_version_keeps_both_until_one_is_chosen(lexicon, owner, colleague):
    decide(lexicon, colleague, "desan", "adis-an")
    assert decide(lexicon, owner, "desan", "des-an", version=0).conflicts == [standing_of(lexicon, "desan").pk]
    assert (standing_of(lexicon, "desan").status, fresh(lexicon).tally.gold) == (Status.DISPUTED, 0)
    decide(lexicon, owner, "desan", "adis-an")
    assert analyses(lexicon, "desan") == ["adis-an"]


def test_the_same_answer_on_a_changed_version_is_no_conflict(lexicon, owner, colleague):
    decide(lexicon, colleague, "desan", "adis-an")
    assert decide(lexicon, owner, "desan", "adis-an", version=0).conflicts == []


def test_bad_notation_in_a_batch_saves_none_of_it(lexicon, owner):
    rulings = [
        deciding.Ruling(standing_of(lexicon, word).pk, 0, [{"analysis": analysis}])
        for word, analysis in (("madis", "m-adis"), ("desan", "adis-"))
    ]
    with pytest.raises(NotationError):
        deciding.decide(lexicon, owner, rulings)
    assert not Decision.objects.exists()


def test_a_family_comes_whole_with_its_decided_words_first(lexicon, owner):
    decide(lexicon, owner, "saanun", "osa-an-un")
    assert page(lexicon, owner, root="osa") == ["saanun", "osa", "pposa", "soosa"]


def test_the_least_sure_come_first(lexicon, owner):
    confidences = [standing_of(lexicon, word).confidence for word in page(lexicon, owner, "unsure")]
    assert confidences == sorted(lexicon.standings.values_list("confidence", flat=True))[: queue.PAGE]


def test_filters_choose_by_affix_and_confidence(lexicon, owner):
    assert sorted(page(lexicon, owner, "text", affix="<n> -an")) == ["pndsanan", "pnsltudan", "qnyutan"]
    assert all(
        standing_of(lexicon, word).confidence >= 0.9 for word in page(lexicon, owner, "unsure", confidence="high")
    )


def test_a_skipped_entry_waits_in_its_own_list(lexicon, owner):
    deciding.skip(standing_of(lexicon, "pposa").entry, owner)
    assert "pposa" not in page(lexicon, owner, root="osa")
    assert page(lexicon, owner, status="skipped") == ["pposa"]


def test_a_correction_offers_the_words_with_the_same_mistake(lexicon, owner):
    def alike(changed=()):
        found = queue.changed_like(lexicon, owner, Role.OWNER, standing_of(lexicon, "dsanun").pk, changed)
        return {standing.entry.text for standing in found}

    later = FollowUp()
    decide(lexicon, owner, "dsanun", "adis-anun", later=later)
    assert alike() == {"saanun", "qyaanun"}
    assert alike(later.run(fresh(lexicon), owner)) == {"saanun", "qyaanun"}


def test_an_entry_is_kept_back_only_while_its_first_proposal_is_on_the_way(lexicon, owner):
    in_order = page(lexicon, owner, "text")
    third = standing_of(lexicon, in_order[2])
    Proposal.objects.filter(pk=third.pk).delete()
    lexicon.standings.filter(pk=third.pk).update(status=Status.NONE, priority=100)
    job = Job.objects.create(lexicon=lexicon, kind=Job.Kind.TRAIN)
    assert page(lexicon, owner, "text") == in_order[:2]
    for order in ("family", "teaching"):
        assert page(lexicon, owner, order)
        assert in_order[2] not in page(lexicon, owner, order)
    job.delete()
    assert page(lexicon, owner, "text") == in_order


@pytest.mark.parametrize(
    ("word", "root", "analysis"), [("smdaling", "daling", "s<m>daling"), ("cmebu", "cebu", "c<m>ebu")]
)
def test_the_dictionarys_root_is_found_after_an_infix_as_well_as_around_one(empty, owner, word, root, analysis):
    load(empty, f"word,root\n{word},{root}\n")
    decide(empty, owner, word, analysis)
    assert standing_of(empty, word).gold[0]["root"] == root
