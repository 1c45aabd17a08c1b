import pytest

from annotation.transfer.lexicons import create_lexicon


@pytest.fixture
def blank(owner):
    return create_lexicon("Blank", "generic", owner)
