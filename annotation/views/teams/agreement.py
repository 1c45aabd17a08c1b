"""How far the members agree, for any pair and any filter."""

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import path

from annotation.engines.evaluation.agreement import agreement
from annotation.grammar.editing import analyzer_class_of
from annotation.review import queue
from annotation.teams import comparing
from annotation.views.common import Request, lexicon_view
from annotation.views.review.filters import FilterForm
from lexicon.models import Role

LISTED_DIFFERENCES = 30


@lexicon_view(Role.VIEWER)
def page(request: Request) -> HttpResponse:
    lexicon, blind_only = request.lexicon, "blind" in request.GET
    form = FilterForm(lexicon, request.GET, status="all")
    subjects = [each for each in comparing.SUBJECTS if request.GET.get("of", "") in ("", each)]
    among = queue.filtered(lexicon, request.user, form.filters())
    shared = comparing.shared_opinions(lexicon, among, blind_only, subjects)
    pairs = comparing.by_pair(shared)
    asked = (request.GET.get("one", ""), request.GET.get("other", ""))
    chosen = asked if asked in pairs else next(iter(pairs), None)
    compared = pairs[chosen] if chosen else []
    everyone = [[each.coding for each in entry.values()] for entry in shared]
    context = {
        "form": form,
        "blind_only": blind_only,
        "marks": not analyzer_class_of(lexicon).has_morphs,
        "pairs": [
            (names, agreement([(one.coding, other.coding) for one, other in both])) for names, both in pairs.items()
        ],
        "everyone": agreement(everyone) if len(pairs) > 1 else None,
        "chosen": chosen,
        "disputes": comparing.most_disputed(compared),
        "differences": [pair for pair in compared if pair[0].coding.answer != pair[1].coding.answer][
            -LISTED_DIFFERENCES:
        ],
    }
    return render(request, "team/agreement.html", context)


urlpatterns = [path("team/agreement/", page, name="agreement")]
