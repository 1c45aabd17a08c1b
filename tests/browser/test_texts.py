"""Glossing a text by keyboard, in Chromium."""

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from annotation.models import Decision
from annotation.models.text_records import text_record
from annotation.teams.team import set_policy
from tests.browser.test_accessibility import faults
from tests.browser.timing import expect_saved, look
from tests.cast import person, standing_of
from tests.text_cast import GLOSSED, gloss, load_text, pairs, sentence_of, standing_at, text_of


@pytest.fixture
def open_text(visit, empty, owner):
    def opened(content, user=owner, **options):
        if content:
            load_text(empty, content)
        page = visit(user, reverse("text", args=[empty.pk, text_of(empty).pk]), **options)
        expect(page.locator(".token.current")).to_be_focused()
        return page

    return opened


def expect_word(page, form):
    expect(page.locator(".token.current .form")).to_have_text(form)


def type_analysis(page, analysis, glosses):
    page.keyboard.press("e")
    page.keyboard.press("Control+a")
    page.keyboard.type(analysis)
    page.keyboard.press("Tab")
    page.keyboard.press("Tab")
    page.keyboard.type(glosses)
    page.keyboard.press("Enter")
    expect(page.locator(".editor")).to_have_count(0)


def press_once_read(page, key):
    """A proposal that has just changed takes no key for a moment."""
    expect_saved(page)
    look(page)
    page.keyboard.press(key)


def test_a_pasted_text_is_glossed_by_keyboard_and_one_word_gets_two_analyses(visit, empty, owner):
    page = visit(owner, reverse("texts", args=[empty.pk]))
    page.fill("#pasted", "Madis laqi.\nMadis laqi na.\nMadis laqi ka.")
    page.get_by_role("button", name="Preview").click()
    expect(page.locator(".line")).to_have_count(3)
    page.keyboard.press("Enter")
    page.get_by_role("link", name="Start glossing").click()

    expect_word(page, "Madis")
    type_analysis(page, "m-adis", "AV-bring")
    expect_word(page, "laqi.")
    type_analysis(page, "laqi", "child")
    second = page.locator(".line").nth(1)
    expect(second.locator(".token").first.locator(".gloss")).to_have_text(["AV", "bring"])
    press_once_read(page, "Enter")

    expect(page.locator(".line.current")).to_have_attribute("data-number", "2")
    while page.locator(".token.current .form").inner_text() != "Madis":
        page.keyboard.press("ArrowLeft")
    type_analysis(page, "ma-dis", "STAT-far")
    press_once_read(page, "Enter")

    expect(page.locator(".line.current")).to_have_attribute("data-number", "3")
    while page.locator(".token.current .form").inner_text() != "Madis":
        page.keyboard.press("ArrowLeft")
    expect_saved(page)
    options = page.locator(".panel .options button")
    expect(options.filter(has_text="far")).to_have_count(1)
    look(page)
    second_gloss = "-".join(options.nth(1).locator(".gloss").all_inner_texts())
    page.keyboard.press("2")
    press_once_read(page, "Enter")
    expect(page.locator("#count")).to_have_text("8 of 8")

    glosses = [standing_at(empty, number, "Madis").gold[0]["morph_gloss"] for number in (1, 2, 3)]
    assert glosses == ["AV-bring", "STAT-far", second_gloss]
    assert set(pairs(standing_of(empty, "madis").gold)) == {("m-adis", "AV-bring"), ("ma-dis", "STAT-far")}
    assert pairs(standing_at(empty, 3, "laqi").gold) == [("laqi", "child")]


def test_tab_goes_through_the_unsure_words_and_on_to_sentences_not_yet_loaded(open_text):
    glossed = "\\t ka\n\\m ka\n\\g NOM\n\\l the\n\n"
    page = open_text("\\t quri bubu\n\\l one\n\n" + glossed * 40 + "\\t tama\n\\l two\n")
    expect_word(page, "quri")
    page.keyboard.press("Tab")
    expect_word(page, "bubu")
    page.keyboard.press("Tab")
    expect_word(page, "tama")
    page.keyboard.press("Shift+Tab")
    expect_word(page, "bubu")
    page.keyboard.press("Escape")
    expect(page.locator("#go-to")).to_be_focused()


def test_words_are_split_joined_and_mended_and_each_step_is_undone(open_text, empty):
    page = open_text("Kalaqi sa pah, bubo.")
    forms = page.locator(".token .form")
    page.keyboard.press("s")
    page.fill(".editor input", "Ka laqi")
    page.keyboard.press("Enter")
    expect(forms).to_have_text(["Ka", "laqi", "sa", "pah,", "bubo."])
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowRight")
    page.keyboard.press("+")
    expect(forms).to_have_text(["Ka", "laqi", "sapah,", "bubo."])
    page.keyboard.press("ArrowRight")
    page.keyboard.press("m")
    page.fill(".editor input", "bubu!")
    page.keyboard.press("Enter")
    page.keyboard.press("t")
    page.keyboard.type("<b>Home</b>")
    page.keyboard.press("Enter")
    expect_saved(page)
    assert text_record(text_of(empty)).sentences[0].text == "Ka laqi sapah, bubu!"
    expect(page.locator(".translation p")).to_have_text("<b>Home</b>")
    page.keyboard.press("u")
    page.keyboard.press("u")
    expect(forms).to_have_text(["Ka", "laqi", "sapah,", "bubo."])
    expect_saved(page)
    page.reload()
    page.keyboard.press("u")
    expect(forms).to_have_text(["Ka", "laqi", "sa", "pah,", "bubo."])
    assert sentence_of(empty, 1).translation == ""


def test_a_choice_is_applied_to_the_tokens_left_ticked_in_the_preview(open_text, empty):
    page = open_text("Ka laqi.\nBubu ka.\nTama ka.\n")
    type_analysis(page, "ka", "NOM")
    page.keyboard.press("ArrowLeft")
    page.keyboard.press("a")
    expect(page.locator(".others label")).to_have_text(["Bubu ka.", "Tama ka."])
    assert faults(page, "others") == []
    page.keyboard.press("Tab")
    page.keyboard.press("Space")
    page.keyboard.press("Enter")
    expect(page.locator("#count")).to_have_text("2 of 6")
    assert [standing_at(empty, number, "ka").status for number in (2, 3)] == ["none", "gold"]
    page.keyboard.press("u")
    expect(page.locator("#count")).to_have_text("1 of 6")


def test_tab_goes_through_the_unknown_glosses_and_a_gloss_leads_to_its_concordance(open_text):
    page = open_text("\\t mi\n\\m m-i\n\\g AV-what?\n\n\\t mquxlo\n\\m m-qux-lo\n")
    page.keyboard.press("j")
    page.keyboard.press("g")
    glosses = page.get_by_label("Glosses")
    glosses.fill("what?-?-?")
    page.keyboard.press("Home")
    for typed in ("run", "PFV"):
        page.keyboard.press("Tab")
        page.keyboard.type(typed)
    page.keyboard.press("Enter")
    expect(page.locator(".line.current .token .gloss")).to_have_text(["what?", "run", "PFV"])
    expect(page.locator(".line.current .token .morph > span")).to_have_text(["m-", "qux", "-lo"])
    expect_saved(page)
    with page.expect_popup() as opened:
        page.locator(".look-up").get_by_role("link", name="PFV").click()
    expect(opened.value.locator("mark")).to_have_text("mquxlo")


def test_a_save_waits_in_the_browser_and_outlives_the_page(open_text, empty):
    page = open_text("Madis laqi.")
    page.route("**/texts/save/", lambda route: route.abort())
    page.keyboard.press("Enter")
    expect(page.locator("#trouble")).to_contain_text("Steps not saved yet: 1")
    assert not Decision.on_tokens.exists()
    page.on("dialog", lambda dialog: dialog.accept())
    page.reload()
    page.unroute("**/texts/save/")
    expect(page.locator("#count")).to_have_text("2 of 2")
    expect(page.locator(".line.done")).to_have_count(1)
    assert Decision.on_tokens.count() == 2


def test_a_conflict_keeps_both_decisions_until_a_number_settles_it(open_text, empty):
    page = open_text("Ka laqi.")
    gloss(empty, person("ann", empty), 1, "Ka", "ka", "LNK")
    type_analysis(page, "ka", "NOM")
    expect(page.locator(".token.disputed")).to_have_count(1)
    press_once_read(page, "Enter")
    expect(page.locator("#said")).to_contain_text("disputed")
    expect(page.locator(".panel .options .gloss")).to_have_text(["LNK", "NOM"])
    assert faults(page, "disputed") == []
    page.keyboard.press("ArrowRight")
    page.keyboard.press("d")
    expect_word(page, "Ka")
    page.keyboard.press("1")
    expect(page.locator("#count")).to_have_text("2 of 2")
    assert pairs(standing_at(empty, 1, "Ka").gold) == [("ka", "LNK")]


def test_two_people_gloss_blind_and_only_then_see_each_other(open_text, empty, owner):
    set_policy(empty, owner, "one", 100, True)
    first = open_text("Ka.", person("ann", empty))
    expect(first.locator(".panel")).to_contain_text("Blind work")
    type_analysis(first, "ka", "NOM")
    expect(first.locator(".token.pending .gloss")).to_have_text("NOM")
    second = open_text("", person("bob", empty))
    assert "NOM" not in second.content()
    type_analysis(second, "ka", "LNK")
    expect(second.locator(".token.disputed")).to_have_count(1)
    expect(second.locator(".panel .options .gloss")).to_have_text(["NOM", "LNK"])


def test_a_sentence_is_copied_for_latex_and_for_word(open_text):
    page = open_text(GLOSSED, permissions=["clipboard-read"])
    read = "async (type) => (await (await navigator.clipboard.read())[0].getType(type)).text()"
    page.keyboard.press("c")
    page.get_by_role("button", name="gb4e").wait_for()
    page.keyboard.press("1")
    assert "\\gl" in page.evaluate(read, "text/plain")
    page.keyboard.press("c")
    page.get_by_role("button", name="Table for Word").click()
    assert "<table" in page.evaluate(read, "text/html")


def test_a_sentence_in_arabic_script_runs_from_the_right(open_text):
    page = open_text("بالىلار ئۆيگە كەلدى.")
    first, second = (page.locator(".token").nth(at).bounding_box()["x"] for at in (0, 1))
    assert first > second
    page.keyboard.press("ArrowLeft")
    expect_word(page, "ئۆيگە")


def test_the_word_review_shows_an_entrys_sentences(visit, empty, owner):
    load_text(empty, "Madis laqi.\nWada madis.")
    page = visit(owner, reverse("review", args=[empty.pk]) + "?search=madis")
    expect(page.locator(".row.current .in-texts p")).to_have_text(
        ["Madis laqi.", "Wada madis.", "Occurrences in texts: 2"]
    )


def test_a_gloss_line_that_does_not_match_its_morphs_is_shown_whole(open_text):
    page = open_text("Madis laqi.")
    type_analysis(page, "m-adis", "bring.AV")
    expect(page.locator(".token .gloss.loose").first).to_have_text("bring.AV")
