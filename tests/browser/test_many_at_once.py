"""Corrections that reach other rows, tables of one pattern, spot checks and second looks."""

import pytest
from playwright.sync_api import expect

from annotation.models import Action, Decision
from annotation.review import entries
from tests.browser.test_loop import expect_at, gold, press, retype, reviewing
from tests.browser.timing import expect_all_answered, expect_saved, hold_back, look, stop_the_clock
from tests.cast import client_of, decide, fresh, load, person, standing_of

LAPTOP = {"width": 1366, "height": 768}


def row_of(page, word):
    return page.locator(".row").filter(has=page.locator(f".word > .language:text-is('{word}')"))


def morphs_of(page, word):
    return row_of(page, word).locator(".value .chip")


@pytest.fixture
def family(visit, owner, empty):
    """The page, at the first of four forms of a root that no rule explains."""
    load(empty, "word,root\ntmkalan,tomuk\ntmkali,tomuk\nptmkalo,tomuk\ntmkalun,tomuk\nmosa,osa\n")
    return reviewing(visit, owner, empty, "order=text")


def correct_the_first(page):
    stop_the_clock(page)
    retype(page, "tomuk-an")
    press(page, "Enter")
    expect(morphs_of(page, "tmkalun")).to_have_text(["tomuk", "un"])


@pytest.fixture
def corrected(family):
    page = family
    page.before = {word: morphs_of(page, word).all_inner_texts() for word in ("tmkali", "ptmkalo", "tmkalun")}
    assert page.before["ptmkalo"] != ["p", "tomuk", "o"]
    correct_the_first(page)
    return page


def test_a_correction_changes_its_sisters_on_the_same_screen_and_undo_takes_that_back(corrected, empty):
    page = corrected
    expect(morphs_of(page, "ptmkalo")).to_have_text(["p", "tomuk", "o"])
    expect(page.locator(".row.changed .word > .language")).to_have_text(["ptmkalo", "tmkalun"])
    expect_at(page, "tmkali")
    expect(morphs_of(page, "tmkali")).to_have_text(page.before["tmkali"])
    expect(page.locator(".newer .chip")).to_have_text(["tomuk", "i"])
    assert empty.versions.count() == 1
    press(page, "u")
    for word, morphs in page.before.items():
        expect(morphs_of(page, word)).to_have_text(morphs)
    expect(page.locator(".row.changed")).to_have_count(0)


def test_no_key_accepts_a_changed_proposal_before_it_could_be_read(corrected, empty):
    page = corrected
    press(page, "0", "Shift+A", "j", "Enter")
    expect(page.locator("#said")).to_contain_text("only just appeared")
    expect_saved(page)
    assert Decision.objects.count() == 1
    look(page)
    press(page, "Enter", "k", "k", "Enter")
    expect(page.locator("#count")).to_have_text("3 of 5")
    assert (gold(empty, "tmkali"), gold(empty, "ptmkalo")) == (["tomuk-i"], ["p-tomuk-o"])


@pytest.fixture
def late_offer(family):
    """The page after a correction, and what lets the offer of the words like it arrive."""
    let_through = hold_back(family, "**/alike/")
    correct_the_first(family)
    expect(family.locator(".newer")).to_be_visible()
    return family, let_through


def test_a_late_offer_leaves_the_reason_why_a_key_did_nothing(late_offer):
    page, arrive = late_offer
    press(page, "0")
    arrive()
    expect(page.locator("#said")).to_contain_text("changed by this correction: 3")
    expect(page.locator("#said")).to_contain_text("only just appeared")
    press(page, "l")
    expect(page.locator("#said")).to_be_empty()


def test_a_correction_that_was_undone_meanwhile_offers_nothing(late_offer):
    page, arrive = late_offer
    page.route("**/save/", lambda route: route.abort())
    press(page, "u")
    arrive()
    expect_all_answered(page)
    press(page, "l")
    expect(page.locator("#said")).to_have_text("Undone.")


def test_all_that_happened_to_words_saved_together_is_told(visit, owner, empty):
    load(empty, "word,root\nmosa,osa\nposa,osa\nsosa,osa\ntosa,osa\n")
    page = reviewing(visit, owner, empty, "order=text")
    page.route("**/save/", lambda route: route.abort())
    press(page, "Enter", "Enter", "Enter")
    expect(page.locator("#trouble")).to_contain_text("Steps not saved yet: 3")
    decide(empty, person("ann", empty), "mosa", "mo-sa")
    for word, spelling in (("posa", "kposa"), ("sosa", "ksosa")):
        entries.edit_entry(standing_of(empty, word).entry, owner, {"text": spelling})
    page.unroute("**/save/")
    for news in ("decided otherwise", "“posa” was respelt", "“sosa” was respelt"):
        expect(page.locator("#said")).to_contain_text(news)


def test_the_newer_proposal_for_the_row_in_hand_takes_one_key(corrected, empty):
    look(corrected)
    press(corrected, "0")
    expect(corrected.locator("#count")).to_have_text("2 of 5")
    assert (gold(empty, "tmkali"), Decision.objects.order_by("pk").last().kind) == (["tomuk-i"], "accepted")


def test_a_page_that_comes_while_a_correction_is_on_its_way_follows_it(visit, owner, empty):
    others = "".join(f"m{letter}osa,{letter}osa\n" for letter in "bcdghklnpqr")
    load(empty, f"word,root\ntmkalan,tomuk\n{others}tmkalun,tomuk\n")
    page = reviewing(visit, owner, empty, "order=text")
    let_through = hold_back(page, "**/save/")
    retype(page, "tomuk-an")
    press(page, "Enter")
    expect_at(page, "mbosa")
    press(page, *"j" * 8)
    expect(row_of(page, "tmkalun")).to_be_attached()
    let_through()
    expect(morphs_of(page, "tmkalun")).to_have_text(["tomuk", "un"])
    expect(row_of(page, "tmkalun").locator(".badge.changed")).to_be_attached()


def test_a_second_bulk_key_does_not_take_what_the_first_brought_into_view(visit, owner, lexicon):
    page = reviewing(visit, owner, lexicon, "root=adis", viewport={"width": 1280, "height": 480})
    stop_the_clock(page)
    press(page, "Shift+A", "Shift+A")
    expect(page.locator("#said")).to_contain_text("only just appeared")
    expect_saved(page)
    assert Action.objects.filter(kind="decide").count() == 1
    look(page)
    press(page, "Shift+A")
    expect_saved(page)
    assert Action.objects.filter(kind="decide").count() == 2


def test_enter_does_not_take_the_first_word_of_a_page_that_it_has_outrun(visit, owner, prefixed):
    page = reviewing(visit, owner, prefixed, "order=text")
    stop_the_clock(page)
    let_through = hold_back(page, "**/next/*")
    press(page, *["Enter"] * 13)
    expect(page.locator("#count")).to_have_text("12 of 30")
    let_through()
    expect(page.locator(".row.current")).to_be_visible()
    press(page, "Enter")
    expect(page.locator("#said")).to_contain_text("only just appeared")


@pytest.fixture
def prefixed(empty):
    roots = [f"{one}a{two}is" for one in "bdghk" for two in "lmnrst"]
    load(empty, "word\troot\tgloss\n" + "".join(f"p{root}\t{root}\tmeaning of {root}\n" for root in roots))
    empty.retrain_every = 0
    empty.save()
    return empty


def test_a_table_is_accepted_but_for_its_exceptions_and_undone_in_one_step(visit, owner, prefixed):
    page = reviewing(visit, owner, prefixed, "order=pattern", viewport=LAPTOP)
    stop_the_clock(page)
    expect(page.locator(".group > header")).to_contain_text("p-ROOT25 of 30Accept the 25 shown")
    assert len({chip.bounding_box()["x"] for chip in page.locator(".chip.root").all()}) == 1
    press(page, "1", "3", "Shift+A")
    expect(page.locator("#said")).to_contain_text("only just appeared")
    page.locator(".row").nth(7).click()
    exceptions = page.locator(".exception .word").all_inner_texts()
    look(page)
    press(page, "Shift+A")
    expect(page.locator("#count")).to_have_text("23 of 30")
    assert {decision.kind for decision in Action.objects.get(kind="decide").decisions.all()} == {"bulk"}
    assert [gold(prefixed, word) for word in exceptions] == [[], []]
    expect_at(page, exceptions[0])
    expect(page.locator(".row.current .more")).to_be_visible()
    press(page, "u")
    expect(page.locator("#count")).to_have_text("0 of 30")
    press(page, "Shift+A", "s", "s")
    expect(page.locator(".group").last.locator(".row")).to_have_count(5)


def test_of_a_table_only_what_is_in_view_is_accepted(visit, owner, prefixed):
    page = reviewing(visit, owner, prefixed, "order=pattern", viewport={"width": 1366, "height": 400})
    stop_the_clock(page)
    foot = page.locator("#keys").bounding_box()["y"]
    boxes = {row.locator(".word").inner_text(): row.bounding_box() for row in page.locator(".row").all()}
    in_view = {word for word, box in boxes.items() if box["y"] >= -1 and box["y"] + box["height"] <= foot + 1}
    look(page)
    press(page, "Shift+A")
    expect_saved(page)
    assert {decision.spelling for decision in Decision.objects.all()} == in_view
    assert 5 < len(in_view) < 25


def test_in_a_short_window_each_bulk_key_takes_a_windowful(visit, owner, prefixed):
    page = reviewing(visit, owner, prefixed, "order=pattern", viewport={"width": 1366, "height": 400})
    for _ in range(3):
        expect_saved(page)
        look(page)
        press(page, "Shift+A")
    expect_saved(page)
    assert Decision.objects.count() >= 25


def test_entries_that_a_colleague_holds_are_named_as_such(visit, owner, empty):
    load(empty, "word,root\nmosa,osa\nposa,osa\n")
    reviewing(visit, person("ann", empty), empty)
    page = visit(owner, f"/lexicons/{empty.pk}/review/?search=mosa")
    expect(page.locator("#end-text")).to_contain_text("Entries on the screen of ann: 1.")
    expect(page.locator("#end-text")).not_to_contain_text("No entry matches")


def test_the_bulk_button_leaves_out_what_a_long_message_covers(visit, owner, prefixed):
    page = reviewing(visit, owner, prefixed, "order=pattern", viewport=LAPTOP)
    button = page.locator(".group > header button")
    expect(button).to_contain_text("Accept the 25 shown")
    page.locator("#said").evaluate("(said) => { said.textContent = 'A long message. '.repeat(100); }")
    expect(button).not_to_contain_text("25")
    promised = int(button.inner_text().split()[2])
    look(page)
    press(page, "Shift+A")
    expect_saved(page)
    assert Decision.objects.count() == promised


def test_a_spot_check_is_drawn_reviewed_and_reported(visit, owner, lexicon):
    page = visit(owner, f"/lexicons/{lexicon.pk}/review/spot-checks/")
    page.get_by_label("How many").fill("4")
    page.get_by_role("button", name="Draw the sample").click()
    expect(page.locator(".row")).to_have_count(4)
    press(page, "Shift+A", "Enter", "Enter", "Enter")
    expect(page.locator("#checked")).to_have_text("3 of 4 checked")
    retype(page, "oth-er")
    press(page, "Enter")
    expect(page.locator("#result")).to_contain_text("3 of 4 right (95% interval: 30% to 95%)")
    assert fresh(lexicon).tally.gold == 4


def test_the_gold_of_an_earlier_spelling_is_offered_under_a_number(visit, owner, lexicon):
    decide(lexicon, owner, "madis", "m-adis")
    entries.edit_entry(standing_of(lexicon, "madis").entry, owner, {"text": "smadis"})
    page = reviewing(visit, owner, lexicon)
    page.get_by_role("link", name="wait for a second look: 1").click()
    expect(page.locator(".current .options button").first).to_contain_text("decided for the spelling “madis”")
    press(page, "2")
    expect(page.locator("#count")).to_contain_text("1 of")
    assert (gold(lexicon, "smadis"), standing_of(lexicon, "smadis").second_look) == (["m-adis"], False)


def test_a_word_that_is_respelt_while_it_is_on_screen_comes_back(visit, owner, lexicon):
    page = reviewing(visit, owner, lexicon, f"entry={standing_of(lexicon, 'madis').pk}")
    entries.edit_entry(standing_of(lexicon, "madis").entry, owner, {"text": "padis"})
    press(page, "Enter")
    expect(page.locator("#said")).to_contain_text("“madis” was respelt “padis” meanwhile")
    expect(morphs_of(page, "padis")).to_have_text(["p", "adis"])
    assert gold(lexicon, "padis") == []


def test_saves_that_wait_stay_with_the_person_who_made_them(visit, owner, lexicon, colleague, settings, live_url):
    def log_in(user):
        session = client_of(user).cookies[settings.SESSION_COOKIE_NAME]
        page.context.add_cookies([{"name": session.key, "value": session.value, "url": live_url}])

    page = reviewing(visit, colleague, lexicon, "root=osa")
    log_in(owner)
    press(page, "Enter", "Enter", "Enter")
    expect(page.locator("#trouble")).to_contain_text("owner has logged in")
    other_tab = page.context.new_page()
    other_tab.goto(f"/lexicons/{lexicon.pk}/review/")
    expect(other_tab.locator(".row.current")).to_be_visible()
    assert not Decision.objects.exists()
    with page.expect_request(lambda request: "/save/" in request.url and len(request.post_data_json["steps"]) == 3):
        log_in(colleague)
        page.evaluate("dispatchEvent(new Event('online'))")
    expect_saved(page)
    assert [decision.action.user for decision in Decision.objects.all()] == [colleague] * 3
