import re
from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.core.management import call_command
from django.db.models import F
from django.test import Client
from django.urls import reverse

from tests.cast import PASSWORD, client_of, person

NEW = {"new_password1": "another long one", "new_password2": "another long one"}


def log_in(name="owner", password=PASSWORD, address="192.0.2.1", path="/login/", **headers):
    response = Client(REMOTE_ADDR=address, headers=headers).post(path, {"username": name, "password": password})
    return {302: "in", 200: "wrong", 429: "locked"}[response.status_code]


def guess(times=5, **options):
    return [log_in(password="guess", **options) for _ in range(times)]


def test_a_password_change_needs_the_old_one_and_ends_other_sessions(owner):
    here, elsewhere = client_of(owner), client_of(owner)
    here.post("/account/", NEW | {"old_password": "guess"})
    assert log_in() == "in"
    here.post("/account/", NEW | {"old_password": PASSWORD})
    assert (log_in(), log_in(password=NEW["new_password1"])) == ("wrong", "in")
    assert (here.get("/").status_code, elsewhere.get("/").status_code) == (200, 302)


def test_a_site_owners_link_sets_a_password_once_and_ends_a_lockout(owner):
    guess()
    page = client_of(person("chief", is_superuser=True)).post(reverse("reset-link"), {"user": owner.pk})
    link, client = re.search(r'/reset/[^"]+', page.text)[0], Client()
    client.post(client.get(link)["Location"], NEW)
    assert client.get("/").status_code == 200
    assert log_in(password=NEW["new_password1"]) == "in"
    assert "has expired" in Client().get(link).text


def test_a_token_is_shown_once_stored_hashed_and_revoked_by_its_user_alone(owner, outsider):
    client = client_of(owner)
    secret = re.search(r'value="(morphapp_[^"]+)"', client.post(reverse("new-token"), {"name": "script"}).text)[1]
    assert secret not in client.get("/account/").text + str(owner.api_keys.values())

    def status(path="/api/v1/lexicons/"):
        return Client().get(path, headers={"Authorization": f"Bearer {secret}"}).status_code

    revoke = reverse("revoke-token", args=[owner.api_keys.get().pk])
    client_of(outsider).post(revoke)
    assert (status(), status("/account/")) == (200, 302)
    client.post(revoke)
    assert status() == 401


@pytest.mark.parametrize("path", ["/login/", "/admin/login/"])
def test_wrong_passwords_lock_out_one_name_at_one_address_for_a_while(owner, outsider, path):
    assert guess(path=path) == ["wrong"] * 4 + ["locked"]
    assert (log_in(), log_in("outsider")) == ("locked", "in")
    assert log_in(address="192.0.2.2") == "in"
    assert log_in() == "locked"
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=16))
    assert log_in() == "in"


def test_a_forwarded_address_counts_only_behind_a_proxy_and_only_the_proxys_own(owner, settings):
    guess()
    assert log_in(x_forwarded_for="192.0.2.7") == "locked"
    settings.BEHIND_HTTPS = True
    assert log_in(x_forwarded_for="192.0.2.7, 192.0.2.1") == "locked"
    assert log_in(x_forwarded_for="192.0.2.7") == "in"


@pytest.mark.parametrize("name", ["", "a\0b", "x" * 5000])
def test_an_odd_name_is_only_a_wrong_one(db, name):
    assert log_in(name) == "wrong"


def test_a_stale_form_is_explained(db):
    response = Client(enforce_csrf_checks=True).post("/login/")
    assert (response.status_code, "reload the page" in response.text) == (403, True)


@pytest.mark.parametrize("form", ["192.0.2.7:{port}", "[2001:db8::7]:{port}", "[fe80::7%eth0]", "unknown{port}"])
def test_a_forwarded_address_counts_as_one_however_the_proxy_writes_it(owner, settings, form):
    settings.BEHIND_HTTPS = True
    tries = [log_in(password="guess", x_forwarded_for=form.format(port=port)) for port in range(5000, 5005)]
    assert tries[-1] == "locked"
    assert AccessAttempt.objects.get().ip_address in ("192.0.2.7", "2001:db8::7", "fe80::7", "192.0.2.1")


@pytest.mark.parametrize("way", ["command", "admin"])
def test_a_new_password_ends_a_lockout(owner, monkeypatch, way):
    guess()
    password = NEW["new_password1"]
    if way == "command":
        monkeypatch.setattr("getpass.getpass", lambda prompt: password)
        call_command("changepassword", "owner")
    else:
        chief = client_of(person("chief", is_superuser=True, is_staff=True))
        address = reverse("admin:auth_user_password_change", args=[owner.pk])
        chief.post(address, {"password1": password, "password2": password})
    assert log_in(password=password) == "in"


def test_the_choice_of_language_outlasts_the_browser(db, settings):
    response = Client().post(reverse("set-language"), {"language": "en"})
    assert response.cookies[settings.LANGUAGE_COOKIE_NAME]["max-age"] > 300 * 24 * 3600
