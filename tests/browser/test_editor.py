"""The editor's offers from the inventory, for words, tokens and the lines of the concordance."""

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from annotation.transfer.lexicons import create_lexicon
from tests.annotation.texts.test_regloss import TEXT, glosses
from tests.annotation.views.review.test_editor import DICTIONARY
from tests.browser.test_accessibility import faults
from tests.browser.test_loop import press, retype, reviewing
from tests.browser.timing import expect_all_answered, expect_saved
from tests.cast import load, standing_of
from tests.morpheme_cast import gold_of, inventory, token_gold
from tests.text_cast import load_text, text_of


@pytest.fixture
def own(owner):
    lexicon = create_lexicon("Own", "generic", owner)
    load(lexicon, DICTIONARY)
    return lexicon


def test_morphs_are_completed_by_key_and_bring_their_glosses(visit, owner, own):
    page = reviewing(visit, owner, own, f"entry={standing_of(own, 'kalana').pk}")
    analysis = page.locator("input[name=analysis]")
    retype(page, "ka")
    press(page, "ArrowDown", "ArrowDown")
    expect(page.locator(".completions [aria-pressed=true]")).to_contain_text("bait")
    page.keyboard.type("-n")
    press(page, "ArrowUp")
    expect(analysis).to_have_value("kala=nu")
    assert faults(page, "completions") == []
    press(page, "ArrowDown", "ArrowDown", "Enter")
    expect(page.locator(".editor")).to_have_count(0)
    expect_saved(page)
    assert gold_of(own, "kalana") == [("kala-na", "bait-3SG")]


def test_a_token_gets_a_homograph_and_a_definition_its_short_gloss_by_key(visit, owner, own):
    load_text(own, "Kalai.")
    page = visit(owner, reverse("text", args=[own.pk, text_of(own).pk]))
    line = page.locator("input[name=morph_gloss]")
    retype(page, "kala-i")
    press(page, "Tab", "Tab")
    page.keyboard.type("fish-?")
    expect(page.locator(".senses > *")).to_have_count(2)
    expect_all_answered(page)
    press(page, "Home", "ArrowDown")
    expect(line).to_have_value("bait-?")
    press(page, "Tab", "ArrowDown")
    expect(page.locator(".in-hand [aria-pressed=true]")).to_contain_text("more than one (with animals)")
    page.keyboard.type("PL")
    expect(page.locator(".senses")).to_contain_text("PL: short gloss")
    expect(page.locator(".verdict")).to_contain_text("new label: PL")
    assert faults(page, "senses") == []
    press(page, "Enter")
    expect(page.locator("#count")).to_have_text("1 of 1")
    assert token_gold(own) == [("kala-i", "bait-PL")]
    assert [senses[:2] for senses in inventory(own) if senses[0] == "-i" and len(senses) == 3] == [("-i", "PL")]


def test_ticked_lines_of_the_concordance_get_another_sense_by_key(visit, owner, empty):
    load_text(empty, TEXT)
    before = glosses(empty)
    page = visit(owner, reverse("concordance", args=[empty.pk]) + "?kind=morph&q=an")
    press(page, "a", "j", "j", "Space")
    expect(page.locator("#change-ticked")).to_contain_text("(3)")
    press(page, "g")
    expect(page.locator(".in-hand .chip")).to_have_text("-an")
    page.keyboard.type("NMLZ")
    assert faults(page, "ticking") == []
    press(page, "Enter")
    expect(page.locator("main")).to_contain_text("Lines that you have decided: 3.")
    assert glosses(empty) == ["bring-NMLZ", "carry-LV", "see-NMLZ", "AV-carry", "bring-NMLZ"]
    page.get_by_role("button", name="Undo").click()
    expect(page.locator("main")).to_contain_text("Undone.")
    assert glosses(empty) == before
