import threading

import pytest
from django.core.signals import request_started
from playwright.sync_api import expect

from lexicon.models import Lexicon
from tests.cast import standing_of
from tests.morphapp.processes import wait_until


@pytest.fixture
def press_twice():
    """The server holds the first request until the second has come, as a slow laptop does."""
    both, posts = threading.Barrier(2), []

    def hold(environ, **others):
        if environ["REQUEST_METHOD"] == "POST" and "HTTP_HX_REQUEST" not in environ and len(posts) < 2:
            posts.append(environ["PATH_INFO"])
            both.wait(60)

    def press(button):
        posts.clear()
        request_started.connect(hold)
        button.page.wait_for_load_state()
        button.evaluate("button => { button.click(); setTimeout(() => button.click(), 1000) }")
        wait_until(lambda: len(posts) == 2, 60)
        request_started.disconnect(hold)

    return press


def test_a_double_click_makes_one_lexicon_and_one_load(visit, owner, press_twice):
    page = visit(owner, "/new/")
    page.get_by_label("Name").fill("Tgdaya")
    page.get_by_label("Seediq").check()
    press_twice(page.get_by_role("button", name="Create"))
    page.get_by_label("Or paste").fill("sulu")
    page.get_by_role("button", name="Preview").click()
    press_twice(page.get_by_role("button", name="Load", exact=True))
    expect(page.get_by_role("link", name="Start reviewing")).to_be_visible()
    assert list(Lexicon.objects.get().jobs.filter(kind="load").values_list("state", flat=True)) == ["done"]


def test_a_double_click_on_delete_says_one_thing(visit, lexicon, owner, press_twice):
    page = visit(owner, f"/lexicons/{lexicon.pk}/entries/{standing_of(lexicon, 'madis').pk}/")
    press_twice(page.get_by_role("button", name="Delete"))
    expect(page.locator(".notice span")).to_have_text(["“madis” is deleted."])
