"""What a tier, a marker or a column of a text may hold.

A mapping names one column for each key, so a role that several have is numbered:

    {"sentence": "Speaker 1", "sentence_2": "Speaker 2", "unread": "Gestures"}
"""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping

from lexicon.formats.records import FIELDS, FormatError
from lexicon.messages import gettext as _
from lexicon.messages import gettext_noop

UNREAD = "unread"
# The titles are translated when they are shown.
ROLES = {
    "sentence": gettext_noop("Sentence"),
    "word": gettext_noop("Words"),
    "analysis": gettext_noop("Morphs"),
    "morph_gloss": gettext_noop("Morph glosses"),
    "other_gloss": gettext_noop("Morph glosses in a second language"),
    "morph_pos": gettext_noop("Morphs' parts of speech"),
    "gloss": gettext_noop("Word glosses"),
    "pos": gettext_noop("Words' parts of speech"),
    "translation": gettext_noop("Translation"),
    "other_translation": gettext_noop("Another translation"),
    "literal": gettext_noop("Literal translation"),
    "note": gettext_noop("Note"),
    "id": gettext_noop("Id"),
    "title": gettext_noop("Title"),
    "speaker": gettext_noop("Speaker"),
    "start": gettext_noop("Start"),
    "end": gettext_noop("End"),
}
# One sentence may have several lines of these.
REPEATABLE = ("other_translation", "note", UNREAD)


def role_of(key: str) -> str:
    return re.sub(r"_\d+$", "", key)


def columns_with(role: str, mapping: Mapping[str, str]) -> list[str]:
    return [column for key, column in mapping.items() if role_of(key) == role and column]


def roles_in(mapping: Mapping[str, str]) -> dict[str, str]:
    """Each column's role. One that is named both for words and for morphs holds morphs."""
    keys = sorted(mapping, key=lambda key: role_of(key) == "analysis")
    return {mapping[key]: role_of(key) for key in keys if mapping[key]}


def as_mapping(roles: Mapping[str, str]) -> dict[str, str]:
    """The reverse of `roles_in`."""
    return numbered((role, column) for column, role in roles.items())


def numbered(pairs: Iterable[tuple[str, str]]) -> dict[str, str]:
    """A mapping, from roles with their columns."""
    mapping, counts = {}, Counter[str]()
    for role, column in pairs:
        counts[role] += 1
        mapping[role if counts[role] == 1 else f"{role}_{counts[role]}"] = column
    return mapping


def with_changes(earlier: Mapping[str, str], changes: Mapping[str, str]) -> dict[str, str]:
    """The mapping, with these roles for these columns. They go first, and a key that loses its column stays empty."""
    kept = [(role_of(key), column) for key, column in earlier.items() if column and column not in changes]
    emptied = {key: "" for key in earlier if key == role_of(key) != UNREAD}
    return emptied | numbered([*((role, column) for column, role in changes.items()), *kept])


def check_roles(mapping: Mapping[str, str], offered: Collection[str]) -> None:
    for key, column in mapping.items():
        if role_of(key) not in (*offered, UNREAD) and (column or role_of(key) not in FIELDS):
            message = _("“%(field)s” is not a field. The fields are: %(fields)s.")
            raise FormatError(message % {"field": key, "fields": ", ".join([*offered, UNREAD])})
