"""The previews' table of columns, each with a menu for its role."""

from collections.abc import Mapping

from django.http import QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from annotation.engines.base import Json
from lexicon.formats.column_roles import column_roles
from lexicon.formats.interlinear.roles import ROLES, UNREAD, with_changes
from lexicon.formats.records import FIELDS, Source

FIELD_TITLES = {
    "word": gettext_lazy("Word"),
    "sentence": gettext_lazy("Sentence"),
    "root": gettext_lazy("Root"),
    "analysis": gettext_lazy("Analysis"),
    "gloss": gettext_lazy("Meaning"),
    "morph_gloss": gettext_lazy("Morph glosses"),
    "pos": gettext_lazy("Part of speech"),
    "frequency": gettext_lazy("Frequency"),
    "variant": gettext_lazy("Variant"),
    "example": gettext_lazy("Example"),
    "translation": gettext_lazy("Translation"),
    "homograph": gettext_lazy("Homograph number"),
    "status": gettext_lazy("Status"),
    "id": gettext_lazy("Id"),
}


def shown(source: Source, chosen: Mapping[str, str]) -> Json:
    """A dictionary's menus stand for all its fields. A text's stand for what was chosen, and the rest is guessed."""
    if source.lists_entries:
        titles, chosen = (
            {name: str(FIELD_TITLES[name]) for name in FIELDS},
            dict.fromkeys(FIELDS, "") | dict(source.mapping),
        )
    else:
        titles = {role: _(title) for role, title in ROLES.items()}
    columns = column_roles(source)
    offered = {*source.roles, *(column.role for column in columns)}
    menu = {UNREAD: _("none"), **{role: title for role, title in titles.items() if role in offered}}
    return {"columns": columns, "roles": menu, "chosen": chosen}


def mapping_in(given: QueryDict, choices: Mapping[str, str]) -> dict[str, str]:
    """The columns change with `choices`, such as the format, so a mapping holds only for those it was made under."""
    if any(given.get(f"mapped-{name}", "") != value for name, value in choices.items()):
        return {}
    earlier = {key.removeprefix("map-"): str(given[key]) for key in given if key.startswith("map-")}
    menus = ((given.get(f"{name}-{at}", "") for name in ("column", "role", "shown")) for at in range(len(given) // 3))
    changes = {column: role for column, role, shown in menus if role != shown}
    mapping = with_changes(earlier, changes) if changes else earlier
    is_dictionary = earlier.keys() >= set(FIELDS)
    return {key: column for key, column in mapping.items() if key in FIELDS or not is_dictionary}
