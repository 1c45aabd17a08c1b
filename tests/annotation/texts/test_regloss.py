import pytest
from django.urls import reverse

from annotation.teams.team import set_policy
from lexicon.models import Role
from tests.cast import client_of, fresh, person
from tests.morpheme_cast import assert_all_agree, token_gold
from tests.text_cast import gloss, load_text, standing_at

TEXT = "".join(
    f"\\t {word}\n\\m {analysis}\n\\g {glosses}\n\n"
    for word, analysis, glosses in (
        ("Desan", "adis-an", "bring-LV"),
        ("desan", "adis-an", "carry-LV"),
        ("qtaan", "qita-an", "see-LV"),
        ("madis", "m-adis", "AV-carry"),
        ("desan", "adis-an", "bring-LV"),
    )
)
FORMS = ("Desan", "desan", "qtaan", "madis")


@pytest.fixture
def glossed(empty):
    load_text(empty, TEXT)
    return empty


def ticked(lexicon):
    standings = [standing_at(lexicon, number, form) for number, form in enumerate(FORMS, 1)]
    return {"edited": standings[0].pk, "ticked": [f"{each.pk}:{each.version}" for each in standings]}


def change(lexicon, user, lines, analysis, morph_gloss):
    given = lines | {"analysis": analysis, "morph_gloss": morph_gloss}
    response = client_of(user).post(reverse("concordance-change", args=[lexicon.pk]), given, follow=True)
    assert_all_agree(lexicon)
    return list(response.context["messages"]) if response.status_code == 200 else response.status_code


def glosses(lexicon):
    return [line for _analysis, line in token_gold(lexicon)]


@pytest.mark.slow
def test_the_same_word_gets_all_and_another_the_sense_and_one_undo_takes_it_back(glossed, owner):
    before = glosses(glossed)
    done, left = change(glossed, owner, ticked(glossed), "adis-an", "bring-NMLZ")
    assert glosses(glossed) == ["bring-NMLZ", "bring-NMLZ", "see-NMLZ", "AV-carry", "bring-LV"]
    assert "decided: 3" in str(done) and "1 (madis)" in str(left)
    client_of(owner).post(done.extra_tags)
    assert glosses(glossed) == before


def test_a_line_that_is_saved_as_it_was_gives_its_senses_to_the_others(glossed, owner):
    change(glossed, owner, ticked(glossed), "adis-an", "bring-LV")
    assert glosses(glossed) == ["bring-LV", "bring-LV", "see-LV", "AV-bring", "bring-LV"]


def test_another_cut_reaches_only_the_same_word(glossed, owner):
    change(glossed, owner, ticked(glossed), "des-a-n", "bring-TH-LOC")
    assert [analysis for analysis, _ in token_gold(glossed)] == ["des-a-n", "des-a-n", "qita-an", "m-adis", "adis-an"]


@pytest.mark.slow
def test_the_roles_and_the_policy_hold(glossed, owner):
    assert change(glossed, person("viewer", glossed, Role.VIEWER), ticked(glossed), "adis-an", "bring-NMLZ") == 403
    set_policy(fresh(glossed), owner, "curator")
    told = change(glossed, person("ann", glossed), ticked(glossed), "adis-an", "bring-NMLZ")
    assert "until somebody else decides: 3" in str(told[1]) and "bring-NMLZ" not in glosses(glossed)


def test_a_decision_made_meanwhile_is_not_overwritten(glossed, owner):
    lines = ticked(glossed)
    gloss(glossed, person("ann", glossed), 3, "qtaan", "qita-an", "see-PV")
    change(glossed, owner, lines, "adis-an", "bring-NMLZ")
    assert standing_at(glossed, 3, "qtaan").status == "disputed"
