import re

from playwright.sync_api import expect

from annotation import jobs
from annotation.models import Decision, Job, Proposal
from annotation.transfer.lexicons import create_example, create_lexicon
from tests.browser.timing import expect_saved
from tests.cast import decide, fresh, load, standing_of

FAMILY = "word,root,gloss\ntwrisan,tomuk,one\ntwrisi,tomuk,two\nptwriso,tomuk,three\nmosa,osa,go\n"


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def retype(page, text):
    press(page, "e", "ControlOrMeta+a")
    page.keyboard.type(text)


def follow(page, role, name):
    page.get_by_role(role, name=name, exact=True).first.focus()
    with page.expect_navigation():
        press(page, "Enter")


def reviewing(visit, user, lexicon, query="", **options):
    page = visit(user, f"/lexicons/{lexicon.pk}/review/?{query}", **options)
    expect(page.locator(".row.current")).to_be_visible()
    return page


def expect_at(page, word):
    expect(page.locator(".row.current .word > .language")).to_have_text(word)


def gold(lexicon, word):
    return [choice["analysis"] for choice in standing_of(lexicon, word).gold]


def test_the_whole_loop_by_keyboard(visit, owner):
    page = visit(owner, "/")
    follow(page, "link", "New lexicon")
    page.keyboard.type("Mine")
    page.get_by_label("Seediq").focus()
    press(page, "Space", "Enter")
    page.wait_for_url("**/load/")
    page.set_input_files("input[type=file]", {"name": "words.csv", "mimeType": "text/csv", "buffer": FAMILY.encode()})
    expect(page.get_by_role("cell", name="ptwriso").first).to_be_visible()
    follow(page, "button", "Load")
    follow(page, "link", "Start reviewing")
    page.goto(page.url + "?order=text")
    for word, analysis in (("twrisan", "tomuk-an"), ("twrisi", "tomuk-i")):
        expect_at(page, word)
        retype(page, analysis)
        expect(page.locator(".verdict")).to_contain_text("does not spell")
        press(page, "Enter")
    expect_at(page, "ptwriso")
    shown = page.locator(".row.current .value").inner_text()
    press(page, "t")
    expect(page.locator("#model")).to_contain_text("model 2")
    assert page.locator(".row.current .value").inner_text() == shown
    page.reload()
    expect_at(page, "ptwriso")
    press(page, "Enter", "Enter")
    expect(page.locator("#count")).to_have_text("4 of 4")
    follow(page, "link", "Export")
    page.get_by_role("button", name="Download").focus()
    with page.expect_download() as download:
        press(page, "Enter")
    lines = download.value.path().read_text(encoding="utf-8").splitlines()
    assert [line.split("\t")[3] for line in lines] == ["analysis", "tomuk-an", "tomuk-i", "p-tomuk-o", "m-osa"]


def test_accept_shown_takes_only_what_is_on_screen_and_is_undone_at_once(visit, owner, lexicon):
    page = reviewing(visit, owner, lexicon, "root=adis", viewport={"width": 1280, "height": 560})
    press(page, "Shift+A")
    expect_saved(page)
    accepted = Decision.objects.filter(kind="bulk").count()
    assert 1 < accepted < page.locator(".row").count()
    press(page, "u")
    expect(page.locator("#count")).to_contain_text("0 of")
    expect_at(page, "adis")


def test_alternatives_root_second_analysis_note_flag_skip_and_history(visit, owner, lexicon):
    page = reviewing(visit, owner, lexicon, "root=osa")
    expect_at(page, "osa")
    press(page, "f", "n")
    page.keyboard.type("ask again")
    press(page, "Enter", "s", "2")
    expect_at(page, "saanun")
    press(page, "+", "ControlOrMeta+a")
    page.keyboard.type("s-osa-anun")
    press(page, "Enter")
    expect_at(page, "soosa")
    press(page, "r")
    page.keyboard.type("oosa")
    press(page, "Enter")
    expect(page.locator("#count")).to_contain_text("3 of")
    osa = standing_of(lexicon, "osa")
    assert (osa.flagged, osa.entry.notes.get().text, osa.entry.skips.count()) == (True, "ask again", 1)
    assert gold(lexicon, "pposa") == [standing_of(lexicon, "pposa").entry.proposal.answers[1]["analysis"]]
    assert gold(lexicon, "saanun") == ["osa-an-un", "s-osa-anun"]
    assert [(each["analysis"], each["root"]) for each in standing_of(lexicon, "soosa").gold] == [("s-oosa", "oosa")]
    press(page, "k", "h")
    expect(page.get_by_role("dialog")).to_contain_text("s-oosa")


def test_a_click_between_letters_cuts_the_word(visit, owner, lexicon):
    page = reviewing(visit, owner, lexicon, "root=osa")
    press(page, "e")
    page.locator(".letters button").first.click()
    expect(page.locator("input[name=analysis]")).to_have_value("o-sa")
    expect(page.locator(".verdict")).to_contain_text("new:")


def test_the_editor_offers_a_morphs_other_glosses(visit, owner, lexicon):
    page = reviewing(visit, owner, lexicon, f"entry={standing_of(lexicon, 'pdesan').pk}")
    press(page, "g")
    expect(page.locator(".senses").get_by_role("button", name="FUT")).to_be_visible()
    press(page, "ArrowDown")
    expect(page.locator("input[name=morph_gloss]")).to_have_value(re.compile("^FUT-"))
    press(page, "Enter")
    expect(page.locator("#count")).to_contain_text("1 of")
    assert standing_of(lexicon, "pdesan").gold[0]["morph_gloss"].startswith("FUT-")


def test_a_correction_offers_the_words_like_it(visit, owner, lexicon):
    page = reviewing(visit, owner, lexicon, "search=dsanun")
    retype(page, "adis-anun")
    press(page, "Enter")
    expect(page.locator("#said")).to_contain_text("changed by this correction: 2")
    press(page, "l")
    expect(page.locator(".row.current .word")).to_contain_text(re.compile("aanun"))


def test_a_failed_save_stays_visible_and_outlives_the_page(visit, owner, lexicon):
    page = reviewing(visit, owner, lexicon, "root=osa")
    page.route("**/save/", lambda route: route.abort())
    press(page, "Enter", "Enter")
    expect(page.locator("#trouble")).to_contain_text("Steps not saved yet: 2")
    warnings = []
    page.on("dialog", lambda dialog: (warnings.append(dialog.type), dialog.accept()))
    page.goto("/")
    assert (warnings, fresh(lexicon).tally.gold) == (["beforeunload"], 0)
    page.unroute("**/save/")
    page.goto(f"/lexicons/{lexicon.pk}/review/")
    expect(page.locator("#count")).to_contain_text("2 of")


def test_an_open_edit_is_not_dropped_in_silence_and_keys_are_dead_while_composing(visit, owner, lexicon):
    page = reviewing(visit, owner, lexicon, "root=osa")
    page.locator(".row.current").dispatch_event("keydown", {"key": "Enter", "code": "Enter", "isComposing": True})
    expect_at(page, "osa")
    retype(page, "o-sa")
    page.locator(".row").last.click()
    expect(page.locator("#said")).to_contain_text("not saved yet")
    expect(page.locator("input[name=analysis]")).to_have_value("o-sa")


def test_a_conflict_shows_both_and_one_key_settles_it(visit, owner, lexicon, colleague):
    page = reviewing(visit, owner, lexicon, "search=soosa")
    decide(lexicon, colleague, "soosa", "s-o-osa")
    press(page, "Enter")
    expect(page.locator(".row.disputed .options button")).to_have_count(2)
    expect_at(page, "soosa")
    press(page, "1")
    expect(page.locator("#count")).to_contain_text("1 of")
    assert (gold(lexicon, "soosa"), Decision.objects.count()) == (["s-o-osa"], 3)


def test_a_sentence_is_corrected_by_keyboard(visit, owner):
    lexicon = create_lexicon("Text", "taiwanese", owner)
    load(lexicon, "Góa beh khì 台北 cha̍p-gō͘ kang. Lí hó.", "story.txt")
    page = reviewing(visit, owner, lexicon)
    expect(page.locator(".current .foreign")).to_have_text("台北")
    press(page, *["ArrowLeft"] * 6, "Space")
    expect(page.locator(".cursor .tones")).to_have_text("2→2")
    press(page, "ArrowRight", "%", "Enter")
    expect(page.locator("#count")).to_have_text("1 of 2")
    assert lexicon.standings.order_by("pk").first().gold[0]["analysis"].startswith("Góa# beh% khì")


def test_an_arabic_script_word_runs_from_right_to_left(visit, owner):
    page = reviewing(visit, owner, create_example("uyghur", owner)[0], "search=لار")
    chips = page.locator(".row.current .value .chip")
    assert chips.first.bounding_box()["x"] > chips.last.bounding_box()["x"]


def test_the_screen_waits_for_the_first_proposals(visit, lexicon, owner):
    Proposal.objects.all().delete()
    lexicon.standings.update(status="none")
    job = Job.objects.create(lexicon=lexicon, kind=Job.Kind.TRAIN)
    page = visit(owner, f"/lexicons/{lexicon.pk}/review/")
    expect(page.locator("#coming")).to_be_visible()
    expect(page.locator(".row")).to_have_count(0)
    jobs.run(job.pk)
    expect(page.locator(".row.current.proposed")).to_be_visible()
    expect(page.locator("#coming")).to_be_hidden()
