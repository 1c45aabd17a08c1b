from datetime import UTC, datetime

from playwright.sync_api import expect

from annotation.models import Status
from annotation.teams import team
from lexicon.models import Policy, Role
from tests.cast import PASSWORD, decide, fresh, person, standing_of
from tests.text_cast import gloss, load_text, text_of


def test_two_annotators_disagree_blind_and_a_curator_settles_it_with_one_key(visit, lexicon, owner, colleague):
    base, entry = f"/lexicons/{lexicon.pk}/", standing_of(lexicon, "desan").pk
    page = visit(owner, f"{base}team/")
    page.get_by_label("Percent of entries").fill("100")
    page.get_by_role("button", name="Save the policy").click()
    page.get_by_role("button", name="Make a link").click()
    newcomer = visit(None, page.locator("#secret").input_value())
    newcomer.get_by_label("Username").fill("newcomer")
    for field in newcomer.locator("[type=password]").all():
        field.fill(PASSWORD)
    newcomer.get_by_role("button", name="Create an account and join").click()
    expect(newcomer.get_by_role("heading", level=1)).to_have_text(lexicon.name)

    first = visit(colleague, f"{base}review/?entry={entry}")
    expect(first.locator(".row.current")).to_contain_text("desan")
    first.keyboard.press("e")
    first.locator(".editor input").first.fill("dez-an")
    first.keyboard.press("Enter")
    expect(first.locator(".row.pending")).to_contain_text("dez")

    newcomer.goto(f"{base}review/?entry={entry}")
    expect(newcomer.locator(".row.current")).to_contain_text("desan")
    expect(newcomer.locator("main")).not_to_contain_text("dez")
    newcomer.keyboard.press("Enter")
    expect(newcomer.locator(".row.disputed")).to_contain_text("for a curator to settle")
    newcomer.locator(".row.disputed .mark").click()
    newcomer.keyboard.press("2")
    expect(newcomer.get_by_text("Two people differ on this")).to_be_visible()

    curator = visit(person("curator", lexicon, Role.CURATOR), f"{base}team/")
    curator.get_by_role("link", name="Settle disputes (1)").click()
    expect(curator.locator(".row.current .options button")).to_contain_text(["colleague", "newcomer"])
    expect(curator.locator(".row.current .differs")).to_contain_text(["dez", "adis"])
    curator.keyboard.press("n")
    curator.keyboard.type("The root is adis.")
    curator.keyboard.press("Enter")
    curator.keyboard.press("2")
    expect(curator.locator("#count")).to_contain_text("1 of")
    standing = standing_of(lexicon, "desan")
    assert (standing.status, standing.origin, standing.gold[0]["analysis"]) == (Status.GOLD, "settled", "adis-an")
    assert standing.entry.notes.get().text == "The root is adis."


def test_the_time_to_revert_from_is_typed_on_the_curators_own_clock(visit, lexicon, owner, colleague):
    for word, hour in (("madis", 1), ("desan", 3)):
        action = decide(lexicon, colleague, word, word).action
        lexicon.actions.filter(pk=action.pk).update(created=datetime(2026, 3, 1, hour, tzinfo=UTC))
    page = visit(owner, f"/lexicons/{lexicon.pk}/activity/?person={colleague.pk}", timezone_id="Asia/Taipei")
    page.get_by_label("Since").fill("2026-03-01T10:00")
    page.get_by_role("button", name="Show").click()
    expect(page.locator("tbody tr")).to_have_count(1)
    expect(page.get_by_label("Since")).to_have_value("2026-03-01T10:00")
    page.get_by_role("button", name="Revert them all").click()
    expect(page.locator("main")).to_contain_text("Actions reverted: 1.")
    assert [standing_of(lexicon, word).status for word in ("madis", "desan")] == [Status.GOLD, Status.PROPOSED]


def test_the_api_reference_works_from_the_sites_own_files(visit, empty, owner, live_url):
    page, asked = visit(owner, "/healthz"), []
    page.on("request", lambda request: asked.append(request.url))
    page.goto("/api/v1/docs/")
    operation = page.locator("#operations-lexicons-list_lexicons")
    operation.get_by_role("button").first.click()
    operation.get_by_role("button", name="Try it out").click()
    operation.get_by_role("button", name="Execute").click()
    expect(operation.locator(".live-responses-table")).to_contain_text('"Empty"')
    assert [url for url in asked if not url.startswith((live_url, "data:"))] == []


def test_a_blind_dispute_in_a_text_does_not_hold_the_second_annotator_up(visit, lexicon, owner, colleague):
    load_text(lexicon, "Madis.\nDesan.\n")
    team.set_policy(lexicon, owner, Policy.ONE, 100)
    for user, analysis in ((owner, "m-adis"), (colleague, "ma-dis")):
        gloss(lexicon, user, 1, "Madis", analysis)
    page = visit(colleague, f"/lexicons/{lexicon.pk}/texts/{text_of(lexicon).pk}/")
    expect(page.locator(".token.current")).to_contain_text("Desan")
    page.locator(".token.disputed").click()
    page.keyboard.press("1")
    expect(page.get_by_text("Two people differ on this")).to_be_visible()


def test_an_older_settings_page_keeps_a_colleagues_changes(visit, empty, owner):
    older, newer = (visit(owner, f"/lexicons/{empty.pk}/settings/") for _ in range(2))
    for page, values in (
        (newer, {"Licence": "CC BY", "Source": "a\nb"}),
        (older, {"Licence": "CC0", "Digraphs": "ng"}),
    ):
        for label, value in values.items():
            page.get_by_label(label).fill(value)
        page.get_by_role("button", name="Save").click()
        expect(page.locator(".notice").first).to_be_visible()
    expect(older.get_by_role("alert").first).to_contain_text("“Licence” to “CC BY”")
    older.get_by_role("button", name="Save").click()
    expect(older.get_by_role("status")).to_contain_text("saved")
    saved = fresh(empty)
    assert (saved.licence, saved.source.split(), saved.writing_system.digraphs) == ("CC0", ["a", "b"], ("ng",))


def test_back_after_a_search_shows_the_whole_page(visit, lexicon, owner):
    page = visit(owner, f"/lexicons/{lexicon.pk}/entries/")
    page.get_by_role("searchbox").fill("madis")
    page.wait_for_url("**search=madis*")
    page.get_by_role("link", name="madis").first.click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("madis")
    page.go_back()
    expect(page.get_by_role("heading", level=1)).to_have_text("Entries")
