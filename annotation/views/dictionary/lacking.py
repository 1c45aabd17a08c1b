"""The list of what gold uses and the dictionary lacks, from which ticked rows become entries."""

from django.http import HttpResponse, QueryDict
from django.shortcuts import render
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from annotation.dictionary import lacking
from annotation.dictionary.adding import Addition, add_to_dictionary
from annotation.views.common import Request, back, lexicon_view, page_number, whole_number
from annotation.views.review.entries import offer_undo
from lexicon.messages import UserError
from lexicon.models import Role

PAGE = 100


@lexicon_view(Role.VIEWER)
def page(request: Request) -> HttpResponse:
    keys, number = lacking.lacking(request.lexicon), page_number(request)
    number = min(number, max(1, (len(keys) + PAGE - 1) // PAGE))  # The last page may just have been added whole.
    context = {
        "lacks": lacking.described(keys[(number - 1) * PAGE : number * PAGE]),
        "count": len(keys),
        "page": number,
        "has_next": len(keys) > number * PAGE,
        "classes": lacking.parts_of_speech(request.lexicon),
    }
    return render(request, "entries/lacking.html", context)


@require_POST
@lexicon_view(Role.CURATOR)
def add(request: Request) -> HttpResponse:
    additions = [_addition(request.POST, name) for name in dict.fromkeys(request.POST.getlist("add"))]
    if not additions:
        raise UserError(_("Nothing was ticked."))
    if action := add_to_dictionary(request.lexicon, request.user, additions):
        offer_undo(request, _("Added to the dictionary: %(count)d.") % {"count": len(additions)}, action)
    return back(request)


def _addition(given: QueryDict, name: str) -> Addition:
    """A row is named by its morpheme and its sense: `12-30`, or `12-` if it has none."""
    morpheme, _sign, sense = name.partition("-")
    pos, definition = (given.get(f"{field}-{name}", "") for field in ("pos", "definition"))
    how, _sign, target = given.get(f"as-{name}", "").partition("-")
    targets = (whole_number(target) if how == kind else None for kind in ("homograph", "sense"))
    return Addition(whole_number(morpheme) or 0, whole_number(sense), pos, definition, how == "new", *targets)


urlpatterns = [
    path("entries/missing/", page, name="lacking"),
    path("entries/missing/add/", add, name="add-lacking"),
]
