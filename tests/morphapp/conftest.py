import os

import pytest

from morphapp.data_folder import uses_postgresql
from tests.conftest import skip_unless_ci
from tests.morphapp.processes import site_on


@pytest.fixture
def postgresql():
    """A server on which a test may make a temporary database."""
    return os.environ.get("TEST_POSTGRESQL_URL") or skip_unless_ci("needs a server named by TEST_POSTGRESQL_URL")


@pytest.fixture
def redis():
    return os.environ.get("TEST_REDIS_URL") or skip_unless_ci("needs a server named by TEST_REDIS_URL")


@pytest.fixture
def site(tmp_path):
    """An empty site, on the kind of database that the suite is running on."""
    with site_on(uses_postgresql() and os.environ["DATABASE_URL"], tmp_path / "data") as made:
        yield made
