"""Draw a spot check, and see the results."""

import random

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _

from annotation.access import require
from annotation.models import SpotCheck
from annotation.review import spot_checks
from annotation.views.common import Request, lexicon_view
from annotation.views.review.filters import FilterForm
from lexicon.models import Role

LISTED = 20


class DrawForm(forms.Form):
    of = forms.ChoiceField(label=_("Check"), choices=SpotCheck.Of.choices)
    size = forms.IntegerField(label=_("How many"), min_value=1, max_value=spot_checks.MAX_DRAWN, initial=100)
    seed = forms.IntegerField(
        label=_("Seed"), min_value=0, max_value=2**31 - 1, initial=lambda: random.randrange(1, 10_000)
    )


@lexicon_view(Role.VIEWER)
def listing(request: Request) -> HttpResponse:
    lexicon = request.lexicon
    form, filters = DrawForm(request.POST or None), FilterForm(lexicon, request.POST or request.GET)
    del filters.fields["status"]
    if request.method == "POST":
        require(lexicon, request.user, Role.ANNOTATOR)
    if form.is_valid():
        drawn = spot_checks.draw(lexicon, request.user, filters=filters.filters(), **form.cleaned_data)
        return redirect(f"{reverse('review', args=[lexicon.pk])}?spot_check={drawn.pk}")
    titles = {name: field.label for name, field in FilterForm.base_fields.items()}
    context = {"form": form, "filters": filters, "titles": titles, "results": spot_checks.results(lexicon, LISTED)}
    return render(request, "review/spot_checks.html", context)


@lexicon_view(Role.VIEWER)
def result(request: Request, spot_check_id: int) -> HttpResponse:
    spot_check = get_object_or_404(request.lexicon.spot_checks, pk=spot_check_id)
    return render(request, "review/spot_check_result.html", {"result": spot_checks.result_of(spot_check)})


urlpatterns = [
    path("review/spot-checks/", listing, name="spot-checks"),
    path("review/spot-checks/<int:spot_check_id>/", result, name="spot-check-result"),
]
