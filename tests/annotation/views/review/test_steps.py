import pytest

from annotation.models import Action, Decision
from annotation.review import deciding
from tests.cast import client_of, fresh, standing_of


def step(lexicon, word, analysis):
    standing = standing_of(lexicon, word)
    ruling = {"entry": standing.pk, "version": standing.version, "choices": [{"analysis": analysis}]}
    return {"step": "decide", "id": word, "rulings": [ruling]}


def save(lexicon, user, steps, **headers):
    address = f"/lexicons/{lexicon.pk}/review/save/"
    return client_of(user).post(address, {"steps": steps}, "application/json", headers=headers)


def test_steps_are_saved_together_once_and_a_faulty_one_spoils_no_other(lexicon, colleague):
    steps = [
        step(lexicon, "madis", "m-adis"),
        step(lexicon, "desan", "adis-<an"),
        {"step": "flag", "id": "1", "entry": 10**9, "on": True},
        step(lexicon, "desi", "adis-i"),
        step(lexicon, "desun", "adis-un"),
        {"step": "undo", "id": "2", "of": "desi"},
    ]
    for _ in range(2):
        answer = save(lexicon, colleague, steps).json()
        assert ["error" in result for result in answer["results"]] == [False, True, True, False, False, False]
        assert {row["text"] for row in answer["rows"] if row["gold"]} == {"madis", "desun"}
        assert answer["progress"]["gold"] == fresh(lexicon).tally.gold == 2
    assert Action.objects.filter(user=colleague).count() == 4


@pytest.mark.parametrize("next_person", ["owner", "outsider"])
def test_steps_wait_for_the_person_who_made_them(lexicon, colleague, next_person, request):
    steps, made_by = [step(lexicon, "madis", "m-adis")], {"X-Morphapp-User": str(colleague.pk)}
    refusal = save(lexicon, request.getfixturevalue(next_person), steps, **made_by)
    assert (refusal.status_code, Decision.objects.count()) == (409, 0)
    save(lexicon, colleague, steps, **made_by)
    assert Decision.objects.get().action.user == colleague


def test_undoing_the_last_step_is_safe_to_send_twice(lexicon, colleague):
    save(lexicon, colleague, [step(lexicon, "madis", "m-adis"), step(lexicon, "desi", "adis-i")])
    for _ in range(2):
        (result,) = save(lexicon, colleague, [{"step": "undo", "id": "1"}]).json()["results"]
        assert (result["outcome"], result["what"], fresh(lexicon).tally.gold) == ("undone", "decided: desi", 1)


def test_marks_that_were_reverted_can_be_restored(lexicon, owner):
    entry = standing_of(lexicon, "madis").entry
    deciding.skip(entry, owner)
    deciding.flag(entry, owner)
    deciding.add_note(entry, owner, "Ask again")

    def marks():
        return entry.skips.count(), standing_of(lexicon, "madis").flagged, [note.text for note in entry.notes.all()]

    record, _ = deciding.revert(lexicon, owner, lexicon.actions.filter(summary="madis"))
    assert marks() == (0, False, [])
    deciding.restore(lexicon, owner, record)
    assert marks() == (1, True, ["Ask again"])
