import copy
import re
import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.apps import apps
from django.core.cache import cache
from django.db import connection, transaction
from django.test import Client
from django.urls import resolve, reverse
from django.utils import timezone

from annotation.review import entries
from annotation.teams import team
from lexicon.models import Role
from morphapp import submissions
from morphapp.models import Submission
from tests.cast import PASSWORD, client_of, fresh, person
from tests.forms import form_with, forms_on
from tests.routes import furnish, routes

NEW = "another long one"
TYPED = {
    "text": "sulu", "language": "seediq", "new": "NEW", "title": "Renamed", "affix": "zu-",
    "old_password": PASSWORD, "new_password1": NEW, "new_password2": NEW, "cell-form": "zu", "most": "2",
    "username": "newcomer", "password1": NEW, "password2": NEW,
}  # fmt: skip
QUERIES = {"concordance": "?kind=gloss&q=AV", "edit-by-pattern": "?find=m-&replacement=mu-"}


def tables():
    models = (model for model in apps.get_models() if model is not Submission)
    return {model: list(model._base_manager.order_by("pk").values_list()) for model in models}


def twin_of(client):
    """The same browser, before it has had the first answer's cookies."""
    twin = Client(enforce_csrf_checks=True)
    twin.cookies = copy.deepcopy(client.cookies)
    return twin


def as_seen(response):
    cookies = {name: cookie.value for name, cookie in response.cookies.items()}
    return response.status_code, response.get("Location"), cookies, response.content


@pytest.mark.slow
def test_every_form_is_safe_to_send_twice(lexicon, owner, settings):
    """It finds the forms by opening every route, so a new one is tested with no more said."""
    values, client = furnish(lexicon, owner), client_of(person("chief", is_superuser=True, is_staff=True))
    settings.RUN_JOBS_INLINE = False
    forms, typed = {}, TYPED | {"name": lexicon.name, "assignee": owner.pk}
    for route in routes():
        if not route.name.startswith("api") and not route.name.endswith("login"):
            for form in forms_on(client, route.path(values) + QUERIES.get(route.name, ""), typed):
                forms.setdefault((resolve(form.path.partition("?")[0]).view_name, *sorted(form.values)), form)
    effective, faults = set(), []
    for (name, *_fields), form in forms.items():
        with transaction.atomic():
            before = tables()
            first, once = form.send(twin_of(client)), tables()
            second = form.send(twin_of(client))
            if once != before:
                effective.add(name)
                faults += [name] if tables() != once or as_seen(second) != as_seen(first) else []
            transaction.set_rollback(True)
    assert faults == []
    assert effective >= {
        "new-lexicon", "example", "add-entry", "delete-entry", "load", "preview", "text-preview", "undo",
        "text-delete", "invite", "new-token", "account", "delete-lexicon", "releases-create", "assign",
        "edit-by-pattern", "grammar-row", "admin:lexicon_lexicon_add",
    }  # fmt: skip


@pytest.fixture
def adding(empty, owner):
    client = client_of(owner)
    return client, form_with(client, reverse("add-entry", args=[empty.pk]), "text")


def test_a_copy_that_overlaps_the_first_waits_for_its_answer(transactional_db, empty, adding, monkeypatch):
    client, form = adding
    is_waiting, add_entry = threading.Event(), entries.add_entry
    monkeypatch.setattr(submissions.time, "sleep", lambda seconds: is_waiting.set())
    monkeypatch.setattr(entries, "add_entry", lambda *given: is_waiting.wait(60) and add_entry(*given))

    def send(twin):
        try:
            return form.send(twin, text="sulu")["Location"]
        finally:
            connection.close()

    with ThreadPoolExecutor() as pool:
        places = set(pool.map(send, [twin_of(client), twin_of(client)]))
    assert places == {reverse("entry", args=[empty.pk, empty.entries.get().pk])}


def test_other_values_another_page_or_a_press_after_another_form_count_anew(empty, adding):
    client, form = adding
    for word in ("sulu", "wada", "sulu"):
        form.send(client, text=word, warned=word)
    form_with(client, form.path, "text").send(client, text="sulu", warned="sulu")
    assert empty.entries.count() == 4


def test_a_refused_form_may_be_tried_again(empty, owner, adding):
    client, form = adding
    empty.memberships.update(role=Role.VIEWER)
    assert form.send(client, text="sulu").status_code == 403
    empty.memberships.update(role=Role.OWNER)
    form.send(client, text="sulu")
    assert fresh(empty).tally.entries == 1


def test_a_form_whose_server_died_is_not_carried_out_again(empty, adding):
    client, form = adding
    form.send(client, text="sulu")
    Submission.objects.update(answer=None, created=timezone.now() - timedelta(minutes=5))
    assert "no answer has come" in form.send(client, text="sulu").text
    assert empty.entries.count() == 1


def test_a_newcomer_who_joins_twice_is_logged_in(empty, owner):
    client = Client()
    path = reverse("join", args=[team.invite(empty, owner, Role.VIEWER, timedelta(days=1))])
    form = next(form for form in forms_on(client, path, TYPED) if "username" in form.values)
    form.send(twin_of(client))
    assert client.get(form.send(client)["Location"]).status_code == 200


def test_a_secret_is_shown_again_only_to_the_same_browser_and_is_not_stored(owner):
    client = client_of(owner)
    form = form_with(client, reverse("account"), "csrfmiddlewaretoken")
    form.path = reverse("new-token")
    secret = re.search(r'value="(morphapp_[^"]+)"', form.send(client, name="script").text)[1]
    assert secret in form.send(client, name="script").text
    assert not Submission.objects.get().answer
    cache.clear()  # as for another process
    assert (form.send(client, name="script").status_code, owner.api_keys.count()) == (409, 1)
    other = client_of(owner)
    other.get(reverse("account"))
    assert form.send(twin_of(other), name="script").status_code == 403


def test_the_same_wrong_password_still_reaches_the_throttle(owner):
    client = Client()
    form = form_with(client, reverse("login"), "username")
    assert [form.send(client, username="owner", password="guess").status_code for _ in range(5)][-1] == 429
