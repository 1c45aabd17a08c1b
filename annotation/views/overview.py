"""A lexicon's front page, its settings and its jobs."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from annotation import jobs
from annotation.models import Action, Decision, Job
from annotation.queue import SURE
from annotation.versions import current_version
from annotation.views.common import Request, back, lexicon_view
from lexicon.messages import UserError
from lexicon.models import Lexicon, Role

LATELY = 100


@lexicon_view(Role.VIEWER)
def overview(request: Request) -> HttpResponse:
    lexicon = request.lexicon
    actions = lexicon.actions.filter(kind=Action.Kind.DECIDE, undone=False).order_by("-pk")
    recent = Decision.objects.filter(action__in=list(actions.values_list("pk", flat=True)[:LATELY]), blind=False)
    kinds = list(recent.exclude(shown="").order_by("-pk").values_list("kind", flat=True)[:LATELY])
    accepted = sum(kind in (Decision.Kind.ACCEPTED, Decision.Kind.BULK) for kind in kinds)
    latest = lexicon.jobs.defer("result").order_by("-pk")[:5]
    context = {
        "version": current_version(lexicon),
        "lately": len(kinds),
        "accepted": accepted / len(kinds) if kinds else None,
        "sure": lexicon.standings.filter(is_open=True, confidence__gte=SURE).count(),
        "flagged": lexicon.standings.filter(flagged=True).count(),
        "jobs": latest,
    }
    return render(request, "overview.html", context)


class SettingsForm(forms.ModelForm):  # type: ignore[type-arg]
    class Meta:
        model = Lexicon
        fields = ("name", "retrain_every", "source", "licence")
        widgets = {"source": forms.Textarea({"rows": 3})}


@lexicon_view(Role.OWNER)
def settings(request: Request) -> HttpResponse:
    form = SettingsForm(request.POST or None, instance=Lexicon.objects.get(pk=request.lexicon.pk))
    if form.is_valid():
        form.save(commit=False).save(update_fields=form.Meta.fields)
        messages.success(request, _("The settings are saved."))
        return redirect("settings", request.lexicon.pk)
    return render(request, "settings.html", {"form": form})


@require_POST
@lexicon_view(Role.OWNER)
def delete(request: Request) -> HttpResponse:
    if request.POST.get("name", "").strip() != request.lexicon.name:
        raise UserError(_("Nothing was deleted: the name that you typed is not this lexicon's."))
    request.lexicon.delete()
    messages.success(request, _("The lexicon is deleted."))
    return redirect("home")


@lexicon_view(Role.VIEWER)
def job(request: Request, job_id: int) -> HttpResponse:
    """The page of a job, with a load's report. To htmx, its progress bar, until there is a result to show."""
    found = get_object_or_404(request.lexicon.jobs, pk=job_id)
    if request.htmx:
        return render(request, "jobs/bar.html", {"job": found}) if found.is_unfinished else HttpResponseClientRefresh()
    training = request.lexicon.jobs.filter(pk=found.result.get("training", 0)).first()
    report = found.result if found.kind == Job.Kind.LOAD else None
    return render(request, "jobs/page.html", {"job": found, "report": report, "training": training})


@require_POST
@lexicon_view(Role.ANNOTATOR)
def cancel(request: Request, job_id: int) -> HttpResponse:
    jobs.cancel(get_object_or_404(request.lexicon.jobs, pk=job_id), request.user)
    return back(request)


urlpatterns = [
    path("", overview, name="overview"),
    path("settings/", settings, name="settings"),
    path("delete/", delete, name="delete-lexicon"),
    path("jobs/<int:job_id>/", job, name="job"),
    path("jobs/<int:job_id>/cancel/", cancel, name="cancel-job"),
]
