"""What is doubtful in the gold as a whole."""

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_POST

from annotation.engines.gold.checks import CHECKS
from annotation.learning import checks
from annotation.models import Job
from annotation.views.common import Request, back, lexicon_view
from lexicon.models import Role


@lexicon_view(Role.ANNOTATOR)
def checks_page(request: Request) -> HttpResponse:
    lexicon = request.lexicon
    if request.method == "POST":
        checks.request_checks(lexicon, request.user)
        return redirect("checks", lexicon.pk)
    runs = lexicon.jobs.filter(kind=Job.Kind.CHECK).order_by("-pk")
    done, waived = runs.filter(state=Job.State.DONE).first(), "waived" in request.GET
    found = checks.findings(done) if done else {}
    sections = [
        (check, [each for each in found[check.id] if each["waived"] == waived]) for check in CHECKS if check.id in found
    ]
    return render(
        request, "checks.html", {"done": done, "jobs": runs.defer("result")[:1], "sections": sections, "waived": waived}
    )


@require_POST
@lexicon_view(Role.ANNOTATOR)
def waive(request: Request, entry_id: int, check_id: str) -> HttpResponse:
    entry = get_object_or_404(request.lexicon.entries, pk=entry_id)
    analysis = request.POST.get("analysis", "")
    if check_id not in [check.id for check in CHECKS] or analysis not in [
        each["analysis"] for each in entry.standing.gold
    ]:
        raise Http404
    checks.waive(entry, request.user, check_id, analysis, waived="restore" not in request.POST)
    return HttpResponse() if request.htmx else back(request)


urlpatterns = [
    path("checks/", checks_page, name="checks"),
    path("checks/<str:check_id>/<int:entry_id>/", waive, name="checks-waive"),
]
