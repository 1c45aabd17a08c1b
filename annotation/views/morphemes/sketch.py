"""The grammar sketch, as a page and as a file of its own."""

from collections.abc import Sequence
from pathlib import Path

from django.conf import settings
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from annotation.access import hides_model
from annotation.engines.base import Json
from annotation.morphemes.sketch.affixes import Affix
from annotation.morphemes.sketch.evidence import AffixKey
from annotation.morphemes.sketch.meanings import set_meaning
from annotation.morphemes.sketch.positions import MIN_WORDS, Chart, Slot
from annotation.morphemes.sketch.whole import MAX_WORDS, Sketch, sketch_of
from annotation.texts.loading import check_takes_texts
from annotation.views.common import Request, download, lexicon_view
from annotation.views.review.entries import offer_undo
from lexicon.models import Role
from lexicon.morpheme_models import KINDS

_STYLE_SHEETS = ("sketch_file.css", "chips.css", "sketch.css")


@lexicon_view(Role.VIEWER)
def sketch(request: Request) -> HttpResponse:
    context = _context(request, reverse("concordance", args=[request.lexicon.pk]))
    return render(request, "sketch/page.html", context | {"may_edit": request.role >= Role.CURATOR})


@lexicon_view(Role.VIEWER)
def file(request: Request) -> HttpResponseBase:
    """It needs nothing beside it. Its figures lead back to this site."""
    context = _context(request, request.build_absolute_uri(reverse("concordance", args=[request.lexicon.pk])))
    styles = (Path(settings.ASSETS, "static", "css", name).read_text(encoding="utf-8") for name in _STYLE_SHEETS)
    page = render_to_string("sketch/file.html", context | {"style": "".join(styles)})
    return download(f"{request.lexicon}-sketch", "html", "text/html; charset=utf-8", lambda to: to.write(page.encode()))


@require_POST
@lexicon_view(Role.CURATOR)
def meaning(request: Request) -> HttpResponse:
    label = request.POST.get("label", "")
    if action := set_meaning(request.lexicon, request.user, label, request.POST.get("meaning", "")):
        offer_undo(request, _("The meaning of %(label)s is saved.") % {"label": label}, action)
    return redirect(reverse("sketch", args=[request.lexicon.pk]) + "#abbreviations")


def _context(request: Request, concordance: str) -> Json:
    check_takes_texts(request.lexicon)
    found = sketch_of(request.lexicon)
    affixes = {affix.key: affix for affix in found.affixes}
    common_changes = [each for each in found.sound_changes if len(each.figure.words) >= MIN_WORDS]
    return {
        "lexicon": request.lexicon,
        "sketch": found,
        "concordance": concordance,
        "max_words": MAX_WORDS,
        "kinds": [
            (title, of_kind)
            for kind, title in KINDS.items()
            if (of_kind := [affix for affix in found.affixes if affix.kind == kind])
        ],
        "has_classes": any(affix.stem_classes for affix in found.affixes),
        "charts": [{"chart": chart, **_grid(chart, affixes)} for chart in found.charts],
        "deep_roots": [] if hides_model(request.lexicon, request.role) else found.deep_roots,
        "changes": common_changes,
        "rare_changes": found.sound_changes[len(common_changes) :],
        "for_a_paper": _for_a_paper(found),
    }


def _grid(chart: Chart, affixes: dict[AffixKey, Affix]) -> Json:
    """The columns' numbers, and rows of cells. A slot goes in the first row that has room for it."""
    places = [place for slot in chart.slots for place in (slot.inner, slot.outer)]
    columns = range(min(0, *places), max(0, *places) + 1)
    rows: list[dict[int, Slot]] = []
    for slot in sorted(chart.slots, key=lambda slot: len(_span(slot))):
        row = next((row for row in rows if row.keys().isdisjoint(_span(slot))), None)
        if row is None:
            rows.append(row := {})
        row |= dict.fromkeys(_span(slot), slot)
    return {"columns": columns, "rows": [_cells(row, columns, affixes) for row in rows]}


def _span(slot: Slot) -> range:
    return range(min(slot.inner, slot.outer), max(slot.inner, slot.outer) + 1)


def _cells(row: dict[int, Slot], columns: Sequence[int], affixes: dict[AffixKey, Affix]) -> list[Json]:
    cells: list[Json] = []
    for column in columns:
        if column not in row:
            cells.append({"width": 1, "is_stem": column == 0})
        elif column == _span(row[column]).start:
            members = [(affixes[key], figure) for key, figure in row[column].affixes.items()]
            cells.append({"width": len(_span(row[column])), "affixes": members})
    return cells


def _for_a_paper(found: Sketch) -> str:
    return "; ".join(f"{each.label} = {each.meaning or '?'}" for each in found.abbreviations)


urlpatterns = [
    path("sketch/", sketch, name="sketch"),
    path("sketch/file/", file, name="sketch-file"),
    path("sketch/meaning/", meaning, name="sketch-meaning"),
]
