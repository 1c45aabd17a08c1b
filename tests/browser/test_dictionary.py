"""From a bare text to a dictionary, in Chromium."""

from pathlib import Path

from django.urls import reverse
from playwright.sync_api import expect

from annotation.transfer.lexicons import create_lexicon
from tests.annotation.transfer.test_giving_back import found
from tests.browser.test_accessibility import faults
from tests.browser.test_texts import expect_word, type_analysis
from tests.browser.timing import expect_saved
from tests.morpheme_cast import token_gold

GLOSSED = [
    ("Kalana", "kala-na", "fish-PL"),
    ("temiko.", "temi-ko", "swim-PST"),
    ("Kala", "kala", "fish"),
    ("suluko.", "sulu-ko", "jump-PST"),
]


def test_a_text_glossed_from_nothing_builds_a_dictionary_whose_gloss_reaches_the_text_and_lift(visit, owner):
    lexicon = create_lexicon("New", "generic", owner)
    page = visit(owner, reverse("texts", args=[lexicon.pk]))
    page.fill("#pasted", "Kalana temiko.\nKala suluko.")
    page.get_by_role("button", name="Preview").click()
    page.click("#load")
    page.get_by_role("link", name="Start glossing").click()
    for word, analysis, glosses in GLOSSED:
        page.locator(".token .form").get_by_text(word, exact=True).click()
        expect_word(page, word)
        type_analysis(page, analysis, glosses)
    expect_saved(page)
    assert token_gold(lexicon) == [each[1:] for each in GLOSSED]
    text = page.url

    page.get_by_role("link", name="Entries").click()
    page.get_by_role("link", name="Missing from the dictionary").click()
    expect(page.get_by_label("kala fish")).to_be_focused()
    assert not faults(page)
    for typed in ("n", "any sea fish"):
        page.keyboard.press("Tab")
        page.keyboard.type(typed)
    page.keyboard.press("Enter")
    page.keyboard.type("xxxx")
    page.keyboard.press("Enter")
    expect(page.get_by_text("Added to the dictionary: 5.")).to_be_visible()

    page.get_by_role("navigation").get_by_role("link", name="Entries").click()
    expect(page.locator("#results tbody a")).to_have_text(["kala", "-ko", "-na", "sulu", "temi"])
    page.get_by_role("link", name="-ko").click()
    expect(page.locator(".relatives a")).to_have_text(["suluko", "temiko"])
    page.get_by_text("Change this sense").click()
    assert not faults(page)
    page.locator(".senses").get_by_label("Gloss").fill("REM.PST")
    page.keyboard.press("Enter")
    expect(page.get_by_text("The entry is saved.")).to_be_visible()

    page.goto(text)
    expect(page.locator(".token .gloss", has_text="PST")).to_have_text(["REM.PST"] * 2)
    page.get_by_role("link", name="Export", exact=True).click()
    page.get_by_label("LIFT, for FLEx and WeSay").check()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download").click()
    written = Path(download.value.path()).read_bytes()
    assert sorted(found(written, "entry/sense[@id]/gloss/text/text()")) == ["PL", "REM.PST", "fish", "jump", "swim"]
    assert found(written, "//sense[grammatical-info/@value='n']/definition//text/text()") == ["any sea fish"]
