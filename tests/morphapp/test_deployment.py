import io
import runpy
import socket
from contextlib import ExitStack, closing
from http.client import HTTPConnection
from unittest import mock

import pytest
from django.contrib.auth.models import User
from django.core.management import call_command
from django.test import Client

from annotation.teams import api_keys
from lexicon.messages import UserError
from morphapp import uploads
from morphapp.management.commands import serve
from tests.cast import PASSWORD


@pytest.fixture
def start(db, settings, monkeypatch):
    """What `serve` says, with no socket opened and no worker started."""
    settings.ALLOWED_HOSTS = ["localhost"]
    monkeypatch.setattr(serve, "own_sockets", lambda host, port: [])
    monkeypatch.setattr(serve, "create_server", lambda *args, **options: mock.Mock(effective_port=8000))
    monkeypatch.setattr(serve, "_supervise_worker", lambda: None)
    monkeypatch.setattr(socket, "gethostname", lambda: "Field-Laptop")
    monkeypatch.setattr(
        socket, "getaddrinfo", lambda *args: [(0, 0, 0, "", (each, 0)) for each in ("127.0.1.1", "192.0.2.5")]
    )

    def run(host):
        call_command("serve", host=host, no_browser=True, stdout=(said := io.StringIO()))
        return said.getvalue()

    return run


def answers(host):
    return Client().get("/healthz", headers={"Host": f"{host}:8000"}).status_code == 200


def test_on_loopback_there_is_no_warning_and_no_other_address(start):
    assert "HTTPS" not in start("127.0.0.1")
    assert (answers("127.0.0.1"), answers("192.0.2.5")) == (True, False)


def test_on_the_network_it_says_what_is_needed_and_answers_to_its_addresses_but_no_strange_name(start):
    said = start("0.0.0.0")
    assert all(
        each in said for each in ("MORPHAPP_HTTPS=1", "MORPHAPP_HOSTS", "http://192.0.2.5:8000/ or http://field-")
    )
    assert all(map(answers, ("127.0.0.1", "192.0.2.5", "198.51.100.200", "field-laptop")))
    assert not answers("elsewhere.example")


@pytest.mark.parametrize(("value", "is_secure"), [("1", True), ("0", False)])
def test_behind_https_cookies_are_secure(owner, settings, monkeypatch, value, is_secure):
    monkeypatch.setenv("MORPHAPP_HTTPS", value)
    for name, setting in runpy.run_path(settings.PACKAGE / "settings.py").items():
        if name.startswith(("SECURE_", "CSRF_", "SESSION_")):
            setattr(settings, name, setting)
    response = Client().post(
        "/login/", {"username": "owner", "password": PASSWORD}, headers={"X-Forwarded-Proto": "https"}
    )
    assert [bool(cookie["secure"]) for cookie in response.cookies.values()] == [is_secure] * 2
    assert ("Strict-Transport-Security" in response) == is_secure


def test_a_port_in_use_is_noticed():
    with serve.own_sockets("127.0.0.1", 0)[0] as first:
        first.listen()
        with pytest.raises(UserError, match="running already"):
            call_command("serve", port=first.getsockname()[1], no_browser=True)


def test_windows_is_asked_for_the_port_alone(monkeypatch):
    monkeypatch.setattr(socket, "SO_EXCLUSIVEADDRUSE", -5, raising=False)
    monkeypatch.setattr(socket, "socket", mock.Mock())
    [bound] = serve.own_sockets("127.0.0.1", 0)
    assert bound.setsockopt.call_args_list == [mock.call(socket.SOL_SOCKET, -5, 1)]


def test_thirty_browsers_with_six_connections_each_are_all_answered(site):
    with site.serving() as (_server, port), ExitStack() as kept:
        for _ in range(30 * 6):
            browser = kept.enter_context(closing(HTTPConnection("127.0.0.1", port, timeout=60)))
            browser.request("GET", "/healthz")
            assert browser.getresponse().read() == b"ok\n"


def credentials():
    user = User.objects.create_user("temi")
    client = Client()
    client.force_login(user)
    return [client.cookies.output(attrs=[], header="").strip(), api_keys.create_key(user, "script")]


def test_a_large_upload_is_refused_unread_unless_its_sender_is_logged_in(site):
    cookie, token = site.call(credentials)
    size = uploads.MAX_ANONYMOUS_BODY_BYTES
    with site.serving() as (_server, port):

        def status(headers, body=None):
            with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as browser:
                browser.request("GET", "/api/v1/lexicons/", body, {"Content-Length": size, **headers})
                return browser.getresponse().status

        for headers in ({}, {"Cookie": "morphapp_session=" + "a" * 32}, {"Authorization": "Bearer morphapp_guess"}):
            assert status(headers) == 413
        for headers in ({"Cookie": cookie}, {"Authorization": f"Bearer {token}"}):
            assert status(headers, bytes(size)) == 200
            assert status(headers | {"Content-Length": uploads.MAX_BODY_BYTES}) == 413
