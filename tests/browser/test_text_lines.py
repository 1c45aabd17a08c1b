"""Saying more about a word, in Chromium."""

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from tests.browser.test_accessibility import faults
from tests.browser.timing import expect_saved
from tests.text_cast import load_text, sentence_of, text_of, token_of

TEXT = """\\ref 1
\\tx temiko     sarawi    hehe
\\mb temi  -ko  sara -wi  ***
\\ge swim  -PST pond -LOC ***
\\gn nadar -PAS lago -LOC ***
\\ft He swam in the pond.
"""


@pytest.fixture
def page(visit, empty, owner):
    load_text(empty, TEXT)
    first = token_of(empty, 1, "temiko").pk
    page = visit(owner, f"{reverse('text', args=[empty.pk, text_of(empty).pk])}?sentence=1&token={first}")
    expect(page.locator(".token.current")).to_be_focused()
    return page


def test_a_note_and_a_flag_are_added_listed_and_undone(page, empty):
    page.keyboard.press("n")
    page.keyboard.type("very <soft>")
    page.keyboard.press("Tab")
    page.keyboard.type("laughing\n")
    page.keyboard.press("f")
    expect(page.locator(".token.current .further.as-note")).to_have_text("very <soft>")
    expect(page.locator(".token.current .flag-mark")).to_be_visible()
    expect_saved(page)
    assert token_of(empty, 1, "temiko").lines == {"note": "very <soft>", "flag": "1"}
    page.keyboard.press("u")
    expect(page.locator(".flag-mark")).to_have_count(0)
    expect_saved(page)
    page.get_by_text("Lines", exact=True).click()
    assert not faults(page)
    page.get_by_role("link", name="Notes and flags").click()
    expect(page.locator(".noted td:last-child")).to_have_text(["laughing", "very <soft>"])
    assert not faults(page)


def test_chosen_lines_are_shown_edited_and_remembered(page, empty):
    expect(page.locator(".further")).to_have_count(0)
    page.get_by_text("Lines", exact=True).click()
    page.get_by_label("Glosses (gn)").check()
    page.reload()
    expect(page.locator(".token.current .further")).to_have_text(["nadar", "PAS"])
    page.keyboard.press("l")
    page.keyboard.press("Control+a")
    page.keyboard.type("bucear")
    page.get_by_label("Literal translation").last.fill("Swam pond-in.")
    assert not faults(page)
    page.keyboard.press("Enter")
    expect(page.locator(".token.current .further")).to_have_text(["bucear", "PAS"])
    expect_saved(page)
    assert sentence_of(empty, 1).lines == {"literal": "Swam pond-in."}
    page.keyboard.press("u")
    expect(page.locator(".token.current .further")).to_have_text(["nadar", "PAS"])


def test_a_laugh_is_marked_as_no_word_and_back(page, empty):
    page.locator(".token").last.click()
    page.keyboard.press("x")
    expect(page.locator(".token.current")).to_contain_text("no word")
    assert not empty.entries.filter(text="hehe", deleted=False).exists()
    page.keyboard.press("x")
    expect(page.locator(".token.waiting")).to_have_count(1)


def test_the_screen_says_before_and_the_export_after_what_is_dropped(page):
    page.keyboard.press("e")
    page.keyboard.press("Control+a")
    page.keyboard.type("te-mi-ko")
    page.get_by_label("Glosses", exact=True).fill("go-water-PST")
    expect(page.locator(".verdict")).to_contain_text("drops Gloss (gn) “nadar”")
    page.keyboard.press("Enter")
    expect(page.locator(".editor")).to_have_count(0)
    expect_saved(page)
    page.get_by_text("Export and more").click()
    page.get_by_label("Format").select_option("toolbox")
    with page.expect_download():
        page.get_by_role("button", name="Export this text").click()
    expect(page.locator(".export-notes")).to_contain_text("the change to “temiko” drops Gloss (gn) “nadar”")
