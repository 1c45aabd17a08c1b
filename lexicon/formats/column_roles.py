"""Each tier, marker or column of a file with its role and a sample, as the preview and the command line list them."""

from typing import NamedTuple

from lexicon.formats.interlinear.roles import UNREAD, roles_in
from lexicon.formats.records import Source

MAX_SAMPLE_LETTERS = 70


class ColumnRole(NamedTuple):
    name: str
    role: str
    sample: str


def column_roles(source: Source) -> list[ColumnRole]:
    """A dictionary's samples come as its records are read."""
    roles = roles_in(source.mapping)
    return [ColumnRole(name, roles.get(name, UNREAD), _sample(source.samples.get(name, []))) for name in source.columns]


def _sample(values: list[str]) -> str:
    line = " · ".join(" ".join(value[: 2 * MAX_SAMPLE_LETTERS].split()) for value in values)
    return line if len(line) <= MAX_SAMPLE_LETTERS else f"{line[: MAX_SAMPLE_LETTERS - 1]}…"
