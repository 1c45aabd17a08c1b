import pytest
from django.test import Client
from django.test.client import MULTIPART_CONTENT

from lexicon.models import Lexicon, Role
from tests.cast import client_of, person
from tests.route_ranks import ANYBODY, SITE_OWNER, USER, VIEWER
from tests.routes import ALLOWED, call, furnish, routes

RANKS = {"anonymous": ANYBODY, "outsider": USER, **{role.name.lower(): role for role in Role}, "site owner": SITE_OWNER}
NAME = "Unpublished field notes"


@pytest.fixture
def values(lexicon, owner, settings):
    settings.RUN_JOBS_INLINE = False
    Lexicon.objects.update(name=NAME)
    return furnish(lexicon, owner)


def visitor(lexicon, rank):
    if rank == ANYBODY:
        return Client()
    member_of = lexicon if rank in Role.values else None
    return client_of(person("visitor", member_of, rank, is_superuser=rank == SITE_OWNER, is_staff=True))


def methods(route):
    return ("GET", "POST", "PATCH", "DELETE") if route.name.startswith("api") else ("GET", "POST")


def is_refusal(response):
    return response.status_code in (401, 403) or "login/?next=" in response.get("Location", "")


def test_the_table_names_every_route_and_no_other():
    assert all(route.least("GET") is not None for route in routes())
    assert set(ALLOWED) - {route.name for route in routes()} == {"admin:*"}


@pytest.mark.slow
@pytest.mark.parametrize("who", RANKS)
def test_each_route_admits_exactly_those_it_should(lexicon, values, who):
    rank, faults = RANKS[who], []
    client = visitor(lexicon, rank)
    # Logging out would end the walk.
    for route in sorted(routes(), key=lambda route: route.name.endswith("logout")):
        answers = {method: call(client, method, route.path(values)) for method in methods(route)}
        for method, response in answers.items():
            status, allowed = response.status_code, rank >= route.least(method)
            if route.name.endswith("logout") or status == 405:
                right = True
            elif allowed:
                # The admin's read-only pages refuse changes by anybody.
                right = route.name.startswith("admin:") or not is_refusal(response)
            elif rank == USER and "lexicon_id" in route.pattern:
                right = status == 404
            else:
                right = is_refusal(response)
            if not right or status >= 500 or (rank < VIEWER and NAME in response.shown):
                faults.append((route.name, method, status))
        reached = any(response.status_code not in (404, 405) for response in answers.values())
        if rank == SITE_OWNER and "lexicon_id" in route.pattern and not reached and route.name != "checks-waive":
            faults.append((route.name, "never reached: mend its values in furnish()"))
    assert faults == []


@pytest.mark.slow
def test_an_outsider_cannot_tell_a_lexicon_from_none(values, outsider):
    client = client_of(outsider)
    for route in routes():
        if "lexicon_id" in route.pattern:
            unknown = values | {"lexicon_id": values["lexicon_id"] ^ 1}
            real, unreal = (call(client, "GET", route.path(each)) for each in (values, unknown))
            assert (real.status_code, len(real.shown)) == (unreal.status_code, len(unreal.shown)), route.name


@pytest.mark.slow
def test_ones_own_lexicon_opens_nothing_of_another(values, outsider):
    client = client_of(outsider)
    own = client.post("/api/v1/lexicons/", {"name": "Own", "language": "seediq"}, "application/json").json()["id"]
    for route in routes():
        if "lexicon_id" in route.pattern and route.pattern.count("<int:") > 1:
            for method in methods(route):
                response = call(client, method, route.path(values | {"lexicon_id": own}))
                assert response.status_code in (404, 405), (route.name, method)


@pytest.mark.slow
def test_every_post_needs_the_csrf_token_and_every_answer_has_the_policy(lexicon, values):
    client = visitor(lexicon, SITE_OWNER)
    client.handler.enforce_csrf_checks = True
    for route in routes():
        takes_json = route.name.startswith("api") and route.name not in ("api-loads", "api-texts")
        kind = "application/json" if takes_json else MULTIPART_CONTENT
        response = call(client, "POST", route.path(values), content_type=kind)
        assert "default-src 'self'" in response["Content-Security-Policy"], route.name
        assert "unsafe" not in response["Content-Security-Policy"], route.name
        if route.name not in ("api-schema", "api-unknown"):
            assert (response.status_code, "CSRF" in response.shown) == (403, True), route.name


@pytest.mark.slow
def test_users_text_stays_text_on_every_page(lexicon, values):
    markup = "<u>'\"&"
    Lexicon.objects.update(name=markup, source=markup, licence=markup)
    lexicon.entries.update(text=markup, root=markup, gloss=markup, example=markup, homograph=markup)
    lexicon.actions.update(summary=markup)
    lexicon.releases.update(name=markup)
    client, shown = visitor(lexicon, SITE_OWNER), 0
    for route in routes():
        response = call(
            client, "GET", route.path(values), query_params=dict.fromkeys(("search", "find", "word"), markup)
        )
        if response.get("Content-Type", "").startswith("text/html"):
            assert "<u>" not in response.shown, route.name
            shown += "&lt;u&gt;" in response.shown
    assert shown > 20
