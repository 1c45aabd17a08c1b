"""On every screen, `u` takes back exactly the last step, or says why not."""

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from annotation.models import Action, Note, Skip
from annotation.review import deciding
from annotation.texts import editing
from annotation.transfer.lexicons import create_lexicon
from tests.browser.test_loop import expect_at, gold, press, reviewing
from tests.browser.test_texts import expect_word, type_analysis
from tests.browser.timing import expect_saved
from tests.cast import decide, load, person, standing_of
from tests.text_cast import gloss, load_text, sentence_of, text_of, token_of

WORDS = ("mosa", "posa", "sosa", "tosa")


@pytest.fixture
def review(visit, owner, empty):
    load(empty, "word,root\n" + "".join(f"{word},osa\n" for word in WORDS))
    return reviewing(visit, owner, empty, "order=text")


def reload(page):
    expect_saved(page)
    page.reload()
    expect(page.locator(".current").first).to_be_visible()


def undo(page):
    press(page, "u")
    expect_saved(page)


@pytest.mark.parametrize("is_reloaded", [False, True])
def test_notes_flags_skips_and_decisions_are_undone_in_their_turn(review, empty, is_reloaded):
    page = review
    press(page, "Enter", "s", "f", "n", "?", "Enter")
    if is_reloaded:
        reload(page)
    expect_saved(page)

    def state():
        return [Note.objects.exists(), standing_of(empty, "sosa").flagged, Skip.objects.exists(), gold(empty, "mosa")]

    for undone, word in enumerate(("sosa", "sosa", "posa", "mosa"), 1):
        undo(page)
        assert list(map(bool, state())) == [False] * undone + [True] * (4 - undone)
        expect_at(page, word)
    undo(page)
    expect(page.locator("#said")).to_have_text("There is nothing to undo.")


def test_two_quick_presses_undo_two_earlier_steps(review, empty):
    page = review
    press(page, "Enter", "Enter", "Enter")
    reload(page)
    press(page, "u", "u")
    expect_saved(page)
    assert [bool(gold(empty, word)) for word in WORDS] == [True, False, False, False]
    expect(page.locator("#said")).to_have_text("Undone. (decided: posa)")


def test_undo_says_when_it_has_changed_nothing(review, empty, owner):
    page = review
    press(page, "Enter", "Enter")
    expect_saved(page)
    deciding.undo(empty, owner, [Action.objects.latest("pk")])
    decide(empty, person("ann", empty), "mosa", "mo-sa")
    undo(page)
    expect(page.locator("#said")).to_contain_text("had been undone already")
    undo(page)
    expect(page.locator("#said")).to_contain_text("a later one stands")


def test_the_marks_of_a_sentence_are_undone_one_by_one_and_outlive_a_note(visit, owner):
    lexicon = create_lexicon("Text", "taiwanese", owner)
    load(lexicon, "Lí hó. Góa beh khì chia.", "story.txt")
    page = reviewing(visit, owner, lexicon)
    press(page, "Enter", *["ArrowLeft"] * 4)
    marks = page.locator(".current .written b")
    rest = marks.all_inner_texts()[2:]
    second = marks.nth(1).inner_text()
    press(page, "%", "ArrowRight", "@", "n", "Escape", "u")
    expect(marks).to_have_text(["%", second, *rest])
    press(page, "Escape", "u")
    expect(marks).to_have_text(["%", second, *rest])
    press(page, "Enter")
    expect(page.locator("#count")).to_have_text("2 of 2")
    press(page, "u", "u")
    expect(page.locator("#count")).to_have_text("0 of 2")


def test_marking_an_exception_is_a_step(review):
    page = review
    press(page, "Enter")
    expect_saved(page)
    page.goto(page.url.replace("order=text", "order=pattern"))
    page.locator(".row.dense").last.click()
    expect(page.locator(".exception")).to_have_count(1)
    undo(page)
    expect(page.locator(".exception")).to_have_count(0)
    expect(page.locator("#count")).to_have_text("1 of 4")


@pytest.fixture
def text(visit, empty, owner):
    load_text(empty, "Ka laqi bubo tama.\nBubu ka.\nTama ka.\n")
    page = visit(owner, reverse("text", args=[empty.pk, text_of(empty).pk]))
    expect_word(page, "Ka")
    return page


def mend(page, spelling):
    press(page, "m")
    page.fill(".editor input", spelling)
    press(page, "Enter")
    expect_saved(page)


def test_applying_to_none_changes_nothing_and_applying_is_one_step(text, empty, owner):
    page = text
    gloss(empty, owner, 3, "ka", "ka", "NOM")
    reload(page)
    page.locator(".token").first.click()
    press(page, "a")
    page.get_by_role("button", name="Tick none or all").click()
    page.get_by_role("button", name="Apply to those ticked").click()
    expect(page.locator("#said")).to_have_text("Nothing was ticked, so nothing has changed.")
    press(page, "a")
    expect(page.locator(".others")).to_be_visible()
    press(page, "Enter")
    expect(page.locator("#count")).to_have_text("3 of 8")
    undo(page)
    expect(page.locator("#count")).to_have_text("1 of 8")
    expect_word(page, "Ka")


@pytest.mark.parametrize("is_reloaded", [False, True])
def test_undoing_a_mend_or_a_decision_returns_to_its_word(text, is_reloaded):
    page = text
    press(page, "ArrowRight")
    type_analysis(page, "laqi", "child")
    page.locator(".token", has_text="bubo").click()
    mend(page, "bu bu")
    press(page, "j")
    if is_reloaded:
        reload(page)
    undo(page)
    expect_word(page, "bubo")
    undo(page)
    expect_word(page, "laqi")


def test_an_undo_that_is_refused_says_why(text, empty):
    page = text
    mend(page, "Ko")
    editing.retype(sentence_of(empty, 1), person("ann", empty), [token_of(empty, 1, "laqi").pk], "laki")
    press(page, "u")
    expect(page.locator("#said")).to_contain_text("Not undone. “story” has been changed again since.")
    expect(page.locator(".token .form").first).to_have_text("Ko")


def test_punctuation_is_not_joined_into_a_word(text, empty):
    page = text
    page.locator(".token", has_text="tama.").first.click()
    press(page, "+")
    expect(page.locator("#said")).to_contain_text("“.” is punctuation")
    expect_saved(page)
    assert token_of(empty, 1, "tama")
