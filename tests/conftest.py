import math
import os
from pathlib import Path

import pytest
from django.core.cache import cache
from hypothesis import HealthCheck, settings

from annotation.learning import lessons

settings.register_profile(
    "quick", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")

pytest_plugins = ["tests.cast", "tests.live_site"]

SHARED = Path(__file__).resolve().parents[2] / "shared"
SLOW_FIXTURES = {"browser", "live_server", "site", "postgresql", "shared"}
DATABASE_FIXTURES = {"db", "transactional_db", "site"}


@pytest.hookimpl(tryfirst=True)  # before `-m` chooses among the tests
def pytest_collection_modifyitems(items):
    for item in items:
        if SLOW_FIXTURES.intersection(item.fixturenames):
            item.add_marker("slow")
        if item.get_closest_marker("sqlite"):
            continue
        if DATABASE_FIXTURES.intersection(item.fixturenames) or item.get_closest_marker("django_db"):
            item.add_marker("database")


def skip_unless_ci(reason):
    """CI installs every tool, so there a missing tool is a failure."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture(autouse=True)
def no_earlier_requests():
    """The API counts requests by user id, and every test uses the same ids."""
    cache.clear()


@pytest.fixture(autouse=True)
def unhurried_lessons(monkeypatch):
    """What a correction teaches must not depend on how busy the machine is."""
    monkeypatch.setattr(lessons, "AT_ONCE", lessons.AT_ONCE._replace(seconds=math.inf))


@pytest.fixture(scope="session")
def shared():
    """Other people's data, which the project may not pass on. So even CI can be without it."""
    if not (SHARED / "data").is_dir():
        pytest.skip("needs the evaluation data in ../shared")
    return SHARED
