"""The model page: versions, the learning curve, what was learned, and the paper's measures."""

import csv
import io
from collections.abc import Sequence
from typing import BinaryIO

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import F
from django.http import Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.translation import gettext
from django.views.decorators.http import require_POST

from annotation.access import hides_model
from annotation.engines.base import Json, Step, Table
from annotation.learning import training
from annotation.learning.versions import current_analyzer, versions
from annotation.models import Job, Lesson, ModelVersion
from annotation.views.cells import cell_text
from annotation.views.common import Request, download, lexicon_view
from lexicon.models import Lexicon, Role
from lexicon.spelling import search_key

LISTED_VERSIONS = 30
LISTED_LESSONS = 30
TABLE_PAGE = 100
_CHART = {"left": 50, "right": 620, "top": 15, "bottom": 195}


def _measured(lexicon: Lexicon) -> ModelVersion | None:
    return lexicon.versions.defer("stored", "glosser").exclude(measures=None).first()


def _tables(lexicon: Lexicon, role: int) -> tuple[list[Table], list[Table]]:
    """What the current model learned, and the newest measures."""
    if hides_model(lexicon, role):
        return [], []
    analyzer, measured = current_analyzer(lexicon), _measured(lexicon)
    return analyzer.tables() if analyzer else [], [
        Table(**table) for table in measured.measures or ()
    ] if measured else []


@lexicon_view(Role.VIEWER)
def model(request: Request) -> HttpResponse:
    lexicon = request.lexicon
    history = list(versions(lexicon))
    learned, measures = _tables(lexicon, request.role)
    context = {
        "versions": history[:LISTED_VERSIONS],
        "oldest_kept": history[0].number - training.KEPT_VERSIONS + 1 if history else 0,
        "has_old_figures": any(
            each.accuracy is not None and not each.is_comparable for each in history[:LISTED_VERSIONS]
        ),
        "chart": _chart(history),
        "lessons": [] if hides_model(lexicon, request.role) else _lessons(lexicon),
        "learned": learned,
        "measures": measures,
        "measured": _measured(lexicon),
        "jobs": [job for job in lexicon.jobs.defer("result").order_by("-pk")[:3] if job.state != Job.State.DONE],
    }
    return render(request, "model/page.html", context)


def _lessons(lexicon: Lexicon) -> list[tuple[Lesson, list[tuple[str, str]]]]:
    newest = lexicon.lessons.annotate(now=F("entry__standing__gold")).order_by("-pk")[:LISTED_LESSONS]
    return [(each, [Step(*step).worded(gettext) for step in each.taught]) for each in newest if each.gold == each.now]


def _chart(history: Sequence[ModelVersion]) -> Json | None:
    """Accuracy against the amount of gold, by the newest version at each amount."""
    accuracy = {each.gold_count: each.true_accuracy for each in reversed(history) if each.true_accuracy is not None}
    if not accuracy:
        return None
    widest = max(4, -(-max(accuracy) // 4) * 4)

    def x(gold: int) -> int:
        return round(_CHART["left"] + (_CHART["right"] - _CHART["left"]) * gold / widest)

    def y(share: float) -> int:
        return round(_CHART["bottom"] - (_CHART["bottom"] - _CHART["top"]) * share)

    return _CHART | {
        "points": [(x(gold), y(share), gold, share) for gold, share in sorted(accuracy.items())],
        "columns": [(x(widest * step // 4), widest * step // 4) for step in range(5)],
        "lines": [(y(step / 4), step / 4) for step in range(5)],
    }


@lexicon_view(Role.VIEWER)
def table(request: Request, name: str) -> HttpResponseBase:
    learned, measures = _tables(request.lexicon, request.role)
    found = next((each for each in (*learned, *measures) if each.name == name), None)
    if found is None:
        raise Http404
    if "download" in request.GET:
        return download(
            f"{request.lexicon}-{name}", "tsv", "text/tab-separated-values", lambda file: _write(found, file)
        )
    search = search_key(request.GET.get("search", ""))
    rows = [row for row in found.rows if not search or search in search_key(" ".join(map(cell_text, row)))]
    return render(
        request,
        "model/table.html",
        {"table": found, "page": Paginator(rows, TABLE_PAGE).get_page(request.GET.get("page"))},
    )


def _write(found: Table, file: BinaryIO) -> None:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(
        [found.columns, *(map(cell_text, row) for row in found.rows)]
    )
    file.write(text.getvalue().encode())


@require_POST
@lexicon_view(Role.ANNOTATOR)
def retrain(request: Request) -> HttpResponse:
    training.request_training(request.lexicon, request.user)
    return redirect("model", request.lexicon.pk)


@require_POST
@lexicon_view(Role.ANNOTATOR)
def measure(request: Request) -> HttpResponse:
    training.request_measures(request.lexicon, request.user)
    return redirect("model", request.lexicon.pk)


@require_POST
@lexicon_view(Role.CURATOR)
def roll_back(request: Request, number: int) -> HttpResponse:
    roll_back_and_tell(request, get_object_or_404(versions(request.lexicon), number=number))
    return redirect("model", request.lexicon.pk)


def roll_back_and_tell(request: Request, version: ModelVersion) -> None:
    was_training = training.unfinished_trainings(version.lexicon).exists()
    training.roll_back(version, request.user)
    messages.success(request, gettext("Model %(number)d is in use again.") % {"number": version.number})
    if was_training:
        messages.warning(request, gettext("A training was under way, and is cancelled: it would have replaced it."))


urlpatterns = [
    path("model/", model, name="model"),
    path("model/retrain/", retrain, name="retrain"),
    path("model/measure/", measure, name="measure"),
    path("model/<int:number>/use/", roll_back, name="roll-back"),
    path("model/tables/<str:name>/", table, name="model-table"),
]
