"""axe finds no serious or critical fault on any page, in light or in dark."""

from datetime import timedelta

import pytest
from axe_playwright_python.base import AXE_SCRIPT
from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode
from playwright.sync_api import expect

from annotation.review import queue, spot_checks
from annotation.teams import team
from annotation.transfer.lexicons import create_example
from lexicon.models import Policy, Role
from morphapp.accounts import first_account_path
from tests.browser.test_loop import retype, reviewing
from tests.browser.timing import expect_saved
from tests.cast import client_of, decide, fresh, person, retrain
from tests.routes import call, furnish, routes

# The admin's lists and forms are all made from the same templates.
ADMIN_PAGES = {"admin:index", "admin:lexicon_lexicon_changelist", "admin:lexicon_lexicon_change"}
# These need a secret link or a lexicon of another kind, and are opened by name below.
OPENED_APART = {"first-account", "join", "reset-password", "grammar-automaton"}
RUN_AXE = """async (options) => {
    // The admin's links fade from one scheme's colour to the other's.
    for (const animation of document.getAnimations()) if (animation instanceof CSSTransition) animation.finish();
    return (await axe.run({resultTypes: ["violations"], preload: false, ...options})).violations
        .filter((fault) => ["serious", "critical"].includes(fault.impact))
        .flatMap((fault) => fault.nodes.map((node) => `${fault.id} at ${node.target}: ${node.failureSummary}`));
}"""
# Only colours differ in the dark.
SCHEMES = {"light": {}, "dark": {"runOnly": ["color-contrast", "link-in-text-block"]}}


def faults(page, state=""):
    # The policy forbids an inline script, but not what the browser's debugger evaluates.
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE_SCRIPT)
    found = []
    for scheme, options in SCHEMES.items():
        page.emulate_media(color_scheme=scheme)
        found += [f"{page.url} {state} ({scheme}): {fault}" for fault in page.evaluate(RUN_AXE, options)]
    return found


def faults_at(page, path, status=200):
    assert page.goto(path).status == status, path
    if path.partition("?")[0].endswith("/review/"):
        expect(page.locator(".row.current")).to_be_visible()
    if path == reverse("api-docs"):
        expect(page.locator(".opblock").first).to_be_visible()
    return faults(page)


def pages(user, values):
    """The path of each route that answers with a whole page."""
    client = client_of(user)
    for route in routes():
        if route.name in OPENED_APART or (route.name.startswith("admin:") and route.name not in ADMIN_PAGES):
            continue
        path = route.path(values | {"object_id": values["lexicon_id"]})
        response = call(client, "GET", path)
        assert response.status_code != 404 or route.name == "api-unknown", f"Mend the values of {path} in furnish()."
        is_html = response.status_code == 200 and response.shown.lstrip().lower().startswith("<!doctype html")
        if is_html and not response.streaming:  # The sketch is also a download.
            yield route.name, path


def test_a_fault_is_found_where_there_is_one(visit):
    page = visit(None, reverse("login"))
    page.evaluate("document.querySelector('main').append(document.createElement('button'))")
    assert any("button-name" in fault for fault in faults(page))


def test_every_page_in_the_url_table(visit, lexicon, owner):
    values = furnish(lexicon, owner)
    site_owner = person("site owner", lexicon, Role.OWNER, is_superuser=True, is_staff=True)
    found = dict(pages(site_owner, values))
    assert {"home", "review", "api-docs", *ADMIN_PAGES} <= set(found)
    page = visit(site_owner, "/healthz")
    assert [fault for path in found.values() for fault in faults_at(page, path)] == []


def test_the_pages_that_a_visitor_sees(visit, empty, owner):
    secret = team.invite(empty, owner, Role.VIEWER, timedelta(days=1))
    reset = [urlsafe_base64_encode(str(owner.pk).encode()), default_token_generator.make_token(owner)]
    page = visit(None, "/healthz")
    found = faults_at(page, first_account_path())
    found += faults_at(page, reverse("join", args=[secret]))
    found += faults_at(page, reverse("reset-password", args=reset))
    found += faults_at(page, "/nowhere/", status=404)
    page.goto(reverse("login"))
    for attempt in range(settings.AXES_FAILURE_LIMIT):
        page.get_by_label("Username").fill("owner")
        page.get_by_label("Password").fill("wrong")
        with page.expect_navigation():
            page.keyboard.press("Enter")
        if attempt == 0:
            found += faults(page, "a wrong password")
    expect(page.get_by_role("heading", level=1)).to_have_text("Too many attempts")
    assert found + faults(page, "locked out") == []


def test_the_drawing_of_an_automaton(visit, owner):
    lexicon = create_example("manipuri", owner)[0]
    assert faults_at(visit(owner, "/healthz"), reverse("grammar-automaton", args=[lexicon.pk])) == []


def test_the_model_page_with_its_chart_and_tables(visit, lexicon, owner):
    for word, analysis in (("madis", "m-adis"), ("desan", "adis-an")):
        decide(lexicon, owner, word, analysis)
        retrain(lexicon)
    lexicon.versions.update(tested=20)
    assert faults_at(visit(owner, "/healthz"), reverse("model", args=[lexicon.pk])) == []


@pytest.mark.parametrize("language", ["seediq", "taiwanese"])
def test_the_review_screen_in_each_state(visit, owner, language):
    lexicon = create_example(language, owner)[0]
    page = visit(owner, reverse("review", args=[lexicon.pk]), viewport={"width": 640, "height": 400})
    expect(page.locator(".row.current")).to_be_visible()
    page.keyboard.press("Enter")
    expect_saved(page)
    found = faults(page, "one row accepted")
    states = {"n": ".editor", "?": "#dialog", "h": "#dialog"} | (
        {"e": ".verdict .chip"} if language == "seediq" else {}
    )
    for key, shown in states.items():
        page.keyboard.press(key)
        expect(page.locator(shown).first).to_be_visible()
        found += faults(page, f"after {key}")
        page.keyboard.press("Escape")
        expect(page.locator(shown).first).to_be_hidden()
    assert found == []


def test_changed_rows_a_table_a_paradigm_and_a_spot_check(visit, lexicon, owner):
    review = reverse("review", args=[lexicon.pk])
    page = reviewing(visit, owner, lexicon, "search=anun&order=text")
    retype(page, "adis-anun")
    page.keyboard.press("Enter")
    expect(page.locator(".newer")).to_be_visible()
    found = faults(page, "a correction")
    page.keyboard.press("p")
    expect(page.locator(".paradigm")).to_be_visible()
    found += faults(page, "a paradigm")
    page.goto(f"{review}?order=pattern")
    page.locator(".row").nth(1).click()
    found += faults(page, "an exception")
    spot_check = spot_checks.draw(lexicon, owner, "proposals", queue.Filters(), size=3, seed=1)
    assert found + faults_at(page, f"{review}?spot_check={spot_check.pk}") == []


def test_a_dispute(visit, lexicon, owner, colleague):
    lexicon.policy = Policy.TWO
    lexicon.save()
    decide(lexicon, colleague, "desan", "dez-an")
    decide(fresh(lexicon), person("second", lexicon), "desan", "adis-an")
    page = visit(owner, f"/lexicons/{lexicon.pk}/review/?status=disputed")
    expect(page.locator(".row.current .differs").first).to_be_visible()
    assert faults(page, "dispute") + faults_at(page, reverse("agreement", args=[lexicon.pk])) == []
