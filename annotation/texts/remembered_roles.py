"""The roles that were given to the tiers of earlier files, so that nobody has to choose them twice."""

from collections.abc import Mapping

from annotation.engines.base import Json
from lexicon.formats.interlinear.roles import REPEATABLE, UNREAD, numbered, role_of, roles_in
from lexicon.formats.text_reading import TextFile
from lexicon.models import Lexicon

MAX_LAYOUTS = 20


def layout_roles(lexicon: Lexicon, file: TextFile) -> dict[str, str]:
    """What was last chosen for a file of the same layout."""
    layout = next((each for each in lexicon.mapping.get("texts", []) if _is_same_layout(each, file)), None)
    return present(layout["roles"], file) if layout else {}


def with_layout(remembered: Json, file: TextFile) -> Json:
    """The lexicon's `mapping` once this file is loaded."""
    if not file.options.mapping:
        return remembered
    latest = {"format": file.format, "columns": list(file.columns), "roles": dict(file.options.mapping)}
    others = [
        each
        for each in remembered.get("texts", [])
        if (each["format"], each["columns"]) != (file.format, latest["columns"])
    ]
    return remembered | {"texts": [latest, *others][:MAX_LAYOUTS]}


def present(mapping: Mapping[str, str], file: TextFile) -> dict[str, str]:
    return {key: column for key, column in mapping.items() if not column or column in file.columns}


def is_read_by(file: TextFile, mapping: Mapping[str, str]) -> bool:
    """Whether it already has each role that the mapping would give it."""
    now = roles_in(file.mapping)
    given = present(mapping, file)
    is_same = all(now.get(column, UNREAD) == role for column, role in roles_in(given).items())
    return is_same and not any(key in file.mapping for key, column in given.items() if not column)


def overruled(earlier: Mapping[str, str], chosen: Mapping[str, str]) -> dict[str, str]:
    """The choices, and what does not cross them of the earlier ones."""
    taken = {role_of(key) for key, column in chosen.items() if not column or role_of(key) not in REPEATABLE}
    kept = {
        key: each
        for key, each in earlier.items()
        if role_of(key) not in taken and not (each and each in chosen.values())
    }
    pairs = [*chosen.items(), *kept.items()]
    return {key: "" for key, column in pairs if not column} | numbered(
        (role_of(key), each) for key, each in pairs if each
    )


def _is_same_layout(layout: Json, file: TextFile) -> bool:
    """One story has notes, and the next has none, so most of the tiers must be the same, but not all."""
    earlier, now = set(layout["columns"]), set(file.columns)
    return layout["format"] == file.format and len(earlier & now) * 3 >= len(earlier | now) * 2
