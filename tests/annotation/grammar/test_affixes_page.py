import re

import pytest
from django.urls import reverse

from annotation.grammar.editing import current_pack
from annotation.learning.affixes import affixes_of, has_affixes_page
from annotation.transfer.lexicons import create_lexicon
from tests.cast import client_of, fresh, load, standing_of

ROOTS = ("solok", "tiban", "runel", "gepis", "dawut", "hinom")
WORDS = "word\troot\tgloss\n" + "".join(
    f"{root}\t\tthing\n{root}ti\t{root}\tthings\nmaka{root}\t{root}\tto make\n" for root in ROOTS
)


@pytest.fixture
def own(owner):
    lexicon = create_lexicon("Own", "generic", owner)
    load(lexicon, WORDS)
    return fresh(lexicon)


def rule(lexicon, user, **cells):
    step = {"step": "rule", "id": str(cells)[-64:], "parts": "", "gloss": ""} | cells
    address = reverse("affixes-save", args=[lexicon.pk])
    return client_of(user).post(address, {"steps": [step]}, "application/json").json()["results"][0]


def proposed(lexicon, word):
    return standing_of(lexicon, word).entry.proposal.answers[0]


def test_the_page_lists_each_affix_with_its_count_and_examples(own, empty, owner):
    listed = {each.affix: each for each in client_of(owner).get(reverse("affixes", args=[own.pk])).context["page"]}
    assert (listed["maka-"].count, listed["-ti"].count) == (6, 6)
    assert listed["-ti"].examples[0][1].endswith("-ti")
    assert "to make" in client_of(owner).get(reverse("affixes", args=[own.pk])).text
    assert has_affixes_page(own) and not has_affixes_page(empty)


@pytest.mark.slow
def test_each_count_that_is_a_link_is_the_length_of_its_list(own, owner):
    load(own, "word\texample\n" + "".join(f"{root}\t{root}ku {root}ti\n" for root in ROOTS))
    rule(own, owner, affix="-bu", ruling="confirmed")
    client = client_of(owner)
    page = client.get(reverse("affixes", args=[own.pk])).text
    links = re.findall(r'<a class="number" href="([^"]+)">(\d+)<', page)
    assert "-ku" in page and len(links) == 2
    assert all(len(client.get(address).context["rows"]) == int(count) > 0 for address, count in links)


@pytest.mark.slow
def test_a_ruling_that_is_sent_again_does_not_overrule_a_later_one(own, owner):
    for ruling in ("confirmed", "rejected", "confirmed"):
        assert "error" not in rule(own, owner, affix="-ti", ruling=ruling)
    assert [row["ruling"] for row in current_pack(own).tables["affix_rulings"]] == ["rejected"]


@pytest.mark.slow
def test_proposals_follow_a_gloss_and_a_split(own, owner):
    rule(own, owner, affix="-ti", ruling="confirmed", gloss="PL")
    assert proposed(own, "solokti")["morph_gloss"] == "thing-PL"
    assert rule(own, owner, affix="maka-", ruling="split", parts="ma ka")["now"]["parts"] == "ma-ka-"
    assert proposed(own, "makasolok")["analysis"] == "ma-ka-solok"


@pytest.mark.slow
def test_a_rejection_can_be_taken_back(own, owner):
    rule(own, owner, affix="-ti", ruling="rejected")
    assert proposed(own, "solokti")["analysis"] != "solok-ti"
    assert {each.affix: each.ruling for each in affixes_of(fresh(own))}["-ti"] == "rejected"
    rule(own, owner, affix="-ti", ruling="")
    assert proposed(own, "solokti")["analysis"] == "solok-ti"
    assert not current_pack(own).tables["affix_rulings"]


@pytest.mark.parametrize(
    "cells", [{"ruling": "split", "parts": "ma-ko"}, {"ruling": "maybe"}, {"ruling": "confirmed", "affix": "maka"}]
)
def test_a_ruling_that_makes_no_sense_is_refused(own, owner, cells):
    assert "error" in rule(own, owner, **{"affix": "maka-"} | cells)
    assert not own.grammar_edits.exists()


def test_an_affix_that_the_dictionary_does_not_show_can_be_added(own, owner):
    load(own, "word\nsolokbu\n")
    client, page = client_of(owner), reverse("affixes", args=[own.pk])
    client.post(page, {"affix": "bu", "ruling": "confirmed"})
    assert "does not show its side" in client.get(page).text
    client.post(page, {"affix": "-bu", "ruling": "confirmed", "gloss": "1SG"})
    assert (proposed(own, "solokbu")["analysis"], proposed(own, "solokbu")["morph_gloss"]) == ("solok-bu", "thing-1SG")


def test_an_affix_with_homographs_is_offered_with_no_gloss_to_confirm_by_mistake(own, owner):
    load(own, "word\tgloss\nmaka-\tCAUS\n-ti\tPL\n-ti\tPST\n")
    page = client_of(owner).get(reverse("affixes", args=[own.pk]))
    listed = {each.affix: each for each in page.context["page"]}
    assert (listed["maka-"].gloss, listed["-ti"].gloss) == ("CAUS", "")
    assert 'placeholder="PL, PST"' in page.text


def test_the_mark_of_a_question_word_is_no_suffix(own):
    load(own, "word\troot\nlini?\tlini\npapi?\tpapi\nwena!\twena\nyawe!\tyawe\n")
    assert [each.affix for each in affixes_of(fresh(own))] == ["-ti", "maka-"]
