import pytest
from django.urls import reverse

from annotation.models import Use
from annotation.review import deciding
from annotation.teams.team import set_policy
from annotation.transfer.lexicons import create_lexicon
from tests.cast import client_of, fresh, load, person, standing_of
from tests.morpheme_cast import assert_all_agree, inventory
from tests.text_cast import load_text, token_of

DICTIONARY = """word\tgloss
kala\tfish
kala\tbait
kalam\tpen
na\tand
-na\tPST
-na\t3SG
=nu\t2SG
-i\tSuffix for more than one (with animals); Ending of an action that is over
kalana\t
kalai\t
"""


@pytest.fixture
def own(owner):
    lexicon = create_lexicon("Own", "generic", owner)
    load(lexicon, DICTIONARY)
    return lexicon


@pytest.fixture
def ask(owner):
    def asked(lexicon, word, **body):
        body |= {"entry": standing_of(lexicon, word).pk}
        return client_of(owner).post(reverse("review-check", args=[lexicon.pk]), body, "application/json").json()

    return asked


def offered(answer):
    return {morph["cited"]: [offer["gloss"] for offer in morph["offers"]] for morph in answer["morphs"]}


def save(lexicon, user, word, choice):
    standing = standing_of(lexicon, word)
    step = {"step": "decide", "id": word, "rulings": [{"entry": standing.pk, "version": 0, "choices": [choice]}]}
    client_of(user).post(reverse("review-save", args=[lexicon.pk]), step, "application/json")
    assert_all_agree(fresh(lexicon))


def test_each_morph_is_offered_the_senses_of_its_homographs_of_that_kind_alone(own, ask):
    assert offered(ask(own, "kalana", analysis="kala-na")) == {"kala": ["fish", "bait"], "-na": ["PST", "3SG"]}


def test_the_most_used_sense_comes_first(own, ask, owner):
    save(own, owner, "kalana", {"analysis": "kala-na", "morph_gloss": "bait-3SG"})
    assert offered(ask(own, "kalai", analysis="kala-na")) == {"kala": ["bait", "fish"], "-na": ["3SG", "PST"]}


@pytest.mark.parametrize(
    ("word", "analysis", "typed", "cited"),
    [
        ("pnadis", "p<n>adis", "CAUS<PFV>carry", ["p-", "<n>", "adis"]),
        ("pcmebu", "p-c<m>ebu", "CAUS-<AV>shoot", ["p-", "<m>", "cebu"]),
        ("pcmebu", "p-c<m>ebu", "CAUS-shoot<AV>", ["p-", "cebu", "<m>"]),
        ("pnadis", "p-adis", "carry", []),
    ],
)
def test_morphs_come_in_the_order_of_their_glosses(empty, ask, word, analysis, typed, cited):
    load(empty, "word,root\npnadis,adis\npcmebu,cebu\n")
    assert list(offered(ask(empty, word, analysis=analysis, morph_gloss=typed))) == cited


def test_a_gloss_typed_anew_is_announced_and_becomes_a_sense_of_the_homograph_that_was_picked(own, ask, owner):
    bait = ask(own, "kalana", analysis="kala-na")["morphs"][0]["offers"][1]["id"]
    answer = ask(own, "kalana", analysis="kala-na", morph_gloss="worm-3sg.PST", senses=[bait])
    assert [morph["is_new_sense"] for morph in answer["morphs"]] == [True, True]
    assert answer["new_labels"] == ["3sg"]
    assert ("kala", "bait") in inventory(own)
    save(own, owner, "kalana", answer["choice"])
    assert {("kala", "fish"), ("kala", "bait", "worm")} <= set(inventory(own))


def test_a_gloss_typed_over_a_long_definition_is_its_short_gloss_until_it_is_undone(own, ask, owner):
    before, (plural, past) = inventory(own), ask(own, "kalai", analysis="kala-i")["morphs"][1]["offers"]
    assert plural["definition"] == "Suffix for more than one (with animals)"
    answer = ask(own, "kalai", analysis="kala-i", morph_gloss="fish-PL", senses=[plural["id"]])
    assert answer["morphs"][1]["names"] == plural["id"]
    save(own, owner, "kalai", answer["choice"])
    assert ("-i", "PL", past["gloss"]) in inventory(own)
    deciding.undo(own, owner, [own.actions.latest("pk")])
    assert inventory(own) == before


def test_homographs_with_one_gloss_are_told_apart_by_the_pick_and_stay_so_when_edited(owner):
    lexicon, client = create_lexicon("Own", "generic", owner), client_of(owner)
    load(lexicon, "word\tgloss\tpos\nkala\tfish\tn\nkala\tfish\tv\n")
    load_text(lexicon, "Kala.")
    token = token_of(lexicon, 1, "Kala")

    def check(**body):
        body |= {"token": token.pk, "analysis": "kala", "morph_gloss": "fish"}
        return client.post(reverse("text-check", args=[lexicon.pk]), body, "application/json").json()

    verb = next(offer["id"] for offer in check()["morphs"][0]["offers"] if offer["pos"] == "v")
    for version, picks in enumerate([[verb], []]):
        ruling = {"token": token.pk, "version": version, "choices": [check(senses=picks)["choice"]]}
        step = {"step": "gloss", "id": str(version), "rulings": [ruling]}
        client.post(reverse("text-save", args=[lexicon.pk]), step, "application/json")
        assert (Use.objects.get().sense_id, token_of(lexicon, 1, "Kala").entry.pos) == (verb, "v")
    assert_all_agree(lexicon)


@pytest.mark.parametrize(
    ("before", "letters", "completions"),
    [
        ("", "ka", ["kala fish", "kala bait", "kalam pen"]),
        ("", "n", ["na and"]),
        ("kala", "", ["-na PST", "-na 3SG", "na and"]),
        ("kala", "n", ["-na PST", "-na 3SG", "na and", "=nu 2SG"]),
    ],
)
def test_morphs_are_completed_from_the_inventory(own, ask, before, letters, completions):
    found = ask(own, "kalana", complete={"before": before, "letters": letters})["completions"]
    assert [f"{each['cited']} {each['gloss']}" for each in found] == completions


def test_a_completed_morph_brings_its_gloss(own, ask):
    third = ask(own, "kalana", complete={"before": "kala", "letters": "na"})["completions"][1]
    assert ask(own, "kalana", analysis="kala-na", senses=[third["id"]])["choice"]["morph_gloss"].endswith("-3SG")


@pytest.mark.slow
def test_what_only_a_pending_opinion_has_is_offered_to_nobody(own, ask, owner):
    set_policy(fresh(own), owner, "two")
    save(own, person("ann", own), "kalana", {"analysis": "kal-ana", "morph_gloss": "secret-HUSH"})
    answer = ask(own, "kalana", analysis="kal-ana", morph_gloss="?-HUSH")
    assert "secret" not in str(answer) and answer["new_labels"] == ["HUSH"]
    assert "secret" not in str(ask(own, "kalana", complete={"before": "", "letters": "kal"}))
