"""Small helpers for the templates."""

import unicodedata
from collections.abc import Mapping, Sequence
from typing import Any

from django import template
from django.utils.html import format_html
from django.utils.translation import gettext

from annotation.models import Status
from annotation.texts.recordings import MAX_RECORDING_BYTES
from annotation.views import navigation
from annotation.views.cells import cell_text
from annotation.views.common import Request
from lexicon.models import Role

register = template.Library()


@register.filter
def percent(share: float | None) -> str:
    return "–" if share is None else f"{share:.0%}"


@register.filter
def at_least(role: int, name: str) -> bool:
    return role >= Role[name.upper()]


@register.filter
def get(mapping: Mapping[str, Any], key: str) -> Any:
    return mapping.get(key, key)


@register.filter
def is_list(cell: object) -> bool:
    return isinstance(cell, tuple | list)


@register.filter
def is_number(cell: object) -> bool:
    return isinstance(cell, int | float)


@register.filter
def at(cells: Sequence[Any], index: int) -> Any:
    return cells[index] if cells and index < len(cells) else None


@register.filter
def translated(text: str) -> str:
    """For text that an engine or a format marked with `gettext_noop`."""
    return text and gettext(text)


@register.filter
def spaced(name: str) -> str:
    return name.replace("_", " ")


@register.filter
def status_title(status: str) -> str:
    return str(Status(status).label)


@register.filter
def direction(text: str) -> str:
    """`dir="auto"` would go by the glosses, which stand in the same element."""
    return "rtl" if any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in text) else "ltr"


@register.filter
def tabs(request: Request) -> list[navigation.Tab]:
    return navigation.tabs(request.lexicon, request.role, request.path)


@register.simple_tag
def recording_limit() -> str:
    """Attributes of a file input, with which the browser refuses a recording before it has sent it all."""
    message = gettext("The recording is larger than %(most)d GB. Save it as FLAC or MP3, which are smaller.")
    facts = {"most": MAX_RECORDING_BYTES >> 30}
    return format_html('data-max-sound="{}" data-sound-too-large="{}"', MAX_RECORDING_BYTES, message % facts)


register.filter(cell_text)
