"""The tabs of a lexicon."""

from dataclasses import dataclass
from typing import NamedTuple

from django.urls import reverse
from django.utils.translation import gettext, gettext_noop

from annotation.grammar.editing import analyzer_class_of
from annotation.learning.affixes import has_affixes_page
from lexicon.models import Lexicon, Role


class _Page(NamedTuple):
    route: str
    title: str
    least_role: Role


# The loop of daily work is in view, and the rest is under More.
_IN_VIEW = (
    _Page("review", gettext_noop("Review"), Role.ANNOTATOR),
    _Page("texts", gettext_noop("Texts"), Role.VIEWER),
    _Page("entries", gettext_noop("Entries"), Role.VIEWER),
    _Page("model", gettext_noop("Model"), Role.VIEWER),
    _Page("load", gettext_noop("Load"), Role.CURATOR),
    _Page("export", gettext_noop("Export"), Role.VIEWER),
)
_UNDER_MORE = (
    _Page("affixes", gettext_noop("Affixes"), Role.CURATOR),
    _Page("morphs", gettext_noop("Morphemes"), Role.VIEWER),
    _Page("sketch", gettext_noop("Sketch"), Role.VIEWER),
    _Page("grammar", gettext_noop("Grammar"), Role.VIEWER),
    _Page("checks", gettext_noop("Checks"), Role.ANNOTATOR),
    _Page("activity", gettext_noop("Activity"), Role.ANNOTATOR),
    _Page("team", gettext_noop("Team"), Role.VIEWER),
    _Page("settings", gettext_noop("Settings"), Role.OWNER),
)


@dataclass(frozen=True)
class Tab:
    title: str
    url: str
    is_current: bool
    is_in_view: bool


def tabs(lexicon: Lexicon, role: int, path: str) -> list[Tab]:
    has_morphs = analyzer_class_of(lexicon).has_morphs
    applies = {"texts": has_morphs, "morphs": has_morphs, "sketch": has_morphs, "affixes": has_affixes_page(lexicon)}
    urls = {
        page: reverse(page.route, args=[lexicon.pk])
        for page in (*_IN_VIEW, *_UNDER_MORE)
        if role >= page.least_role and applies.get(page.route, True)
    }
    # The longest, since the page of affixes lies under the grammar's address.
    current = max((url for url in urls.values() if path.startswith(url)), key=len, default="")
    return [
        Tab(gettext(page.title), url, url == current, url == current or page in _IN_VIEW) for page, url in urls.items()
    ]
