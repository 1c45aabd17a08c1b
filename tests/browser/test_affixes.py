import pytest
from django.urls import reverse
from playwright.sync_api import expect

from annotation.grammar.editing import current_pack
from annotation.transfer.lexicons import create_lexicon
from tests.browser.test_loop import press
from tests.browser.timing import expect_saved
from tests.cast import load, person, retrain
from tests.morphapp.processes import wait_until

ROOTS = ("solok", "tiban", "runel", "gepis", "dawut", "hinom", "wabek")
WORDS = "word\troot\n" + "".join(
    f"{word}\t{root}\n"
    for word_of, count in (("{}ti", 7), ("maka{}", 6), ("{}ra", 5), ("pe{}", 4))
    for root in ROOTS[:count]
    for word in [word_of.format(root)]
)


def test_affixes_are_glossed_split_rejected_and_confirmed_by_key(visit):
    owner = person("owner")
    lexicon = create_lexicon("Own", "generic", owner)
    load(lexicon, WORDS)
    page = visit(owner, reverse("affixes", args=[lexicon.pk]))
    rulings = page.locator(".ruling")
    for place, (keys, shown) in enumerate(
        [
            (["g", "P", "L", "Enter"], "confirmed"),
            (["s", "ArrowRight", "-", "Enter"], "split ma-ka-"),
            (["x"], "rejected"),
            (["Enter"], "confirmed"),
        ]
    ):
        for key in keys:
            page.keyboard.press(key)
        expect(rulings.nth(place)).to_have_text(shown)
    page.keyboard.press("u")
    expect(rulings.nth(3)).to_have_text("")
    expect_saved(page)
    assert [list(row.values()) for row in current_pack(lexicon).tables["affix_rulings"]] == [
        ["-ti", "confirmed", "", "PL"],
        ["maka-", "split", "ma-ka-", ""],
        ["-ra", "rejected", "", ""],
    ]
    expect(page.locator("#following")).to_contain_text("The proposals follow your rulings.")

    page.keyboard.press("a")
    page.keyboard.type("-bu\n")
    expect(page.locator("form.affix", has_text="-bu").locator(".ruling")).to_have_text("confirmed")


@pytest.fixture
def found(visit, owner):
    lexicon = create_lexicon("Own", "generic", owner)
    load(lexicon, WORDS)
    page = visit(owner, reverse("affixes", args=[lexicon.pk]))
    return page, lambda: [list(row.values()) for row in current_pack(lexicon).tables["affix_rulings"]]


@pytest.mark.parametrize("is_reloaded", [False, True])
def test_undo_brings_back_the_ruling_before_with_its_gloss(found, is_reloaded):
    page, rulings = found
    press(page, "g", "F", "V", "Enter", "k", "x")
    expect_saved(page)
    if is_reloaded:
        page.reload()
    for ruling, gloss, stored in (("confirmed", "FV", [["-ti", "confirmed", "", "FV"]]), ("", "", [])):
        press(page, "u")
        expect_saved(page)
        expect(page.locator(".current .ruling")).to_have_text(ruling)
        expect(page.locator(".current [name=gloss]")).to_have_value(gloss)
        assert rulings() == stored
    press(page, "u")
    expect(page.locator("#said")).to_have_text("There is nothing to undo.")


def test_a_gloss_is_saved_on_leaving_its_field_or_the_page_and_dropped_by_escape(found):
    page, rulings = found
    press(page, "g", "P", "L")
    page.locator("form.affix [name=gloss]").nth(1).click()
    press(page, "X", "Escape")
    expect(page.locator(".current [name=gloss]")).to_have_value("")
    expect_saved(page)
    press(page, "j", "g", "Q")
    page.goto("/")
    wait_until(lambda: rulings() == [["-ti", "confirmed", "", "PL"], ["-ra", "confirmed", "", "Q"]], seconds=15)


def test_roll_back_is_whole_on_a_laptop(visit):
    owner = person("owner")
    lexicon = create_lexicon("Own", "generic", owner)
    load(lexicon, WORDS)
    retrain(lexicon)
    lexicon.versions.update(gold_count=12_345, accuracy=1, top_three=1, is_comparable=False)
    page = visit(owner, reverse("model", args=[lexicon.pk]), viewport={"width": 1366, "height": 768})
    expect(page.get_by_role("button", name="Roll back")).to_be_in_viewport(ratio=1)
