"""The page of affixes found, on which an expert confirms, glosses, splits or rejects each with a key."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import path
from django.utils.translation import gettext_lazy as _

from annotation.access import at_least
from annotation.engines.base import Json
from annotation.engines.learner import declarations
from annotation.engines.learner.declarations import CONFIRMED, REJECTED, SPLIT
from annotation.learning import affixes
from annotation.models import Action, Job
from annotation.models.locks import locked
from annotation.morphemes.old_glosses import old_glosses
from annotation.review import queue
from annotation.review.deciding import check_text, sent_before
from annotation.review.follow_up import FollowUp
from annotation.views.common import Request, back, lexicon_view
from annotation.views.review.bodies import body_of, script_view, value
from annotation.views.review.steps import request_id_of, script_setup, take_back, take_steps
from lexicon.models import Lexicon, Role

PAGE = 50
RULINGS = {CONFIRMED: _("confirmed"), REJECTED: _("rejected"), SPLIT: _("split")}
_CELLS = ("affix", "ruling", "parts", "gloss")


@lexicon_view(Role.CURATOR)
def found(request: Request) -> HttpResponse:
    lexicon = request.lexicon
    if request.method == "POST":
        return _add(request)
    working = lexicon.jobs.filter(kind__in=(Job.Kind.LOAD, Job.Kind.TRAIN), state__in=Job.UNFINISHED)
    context: Json = {"is_working": working.exists(), "old_glosses": old_glosses(lexicon)}
    if request.htmx:
        return render(request, "grammar/affixes.html#following", context)
    listed = affixes.affixes_of(lexicon)
    page = Paginator(listed, PAGE).get_page(request.GET.get("page"))
    context |= {
        "page": page,
        "meanings": affixes.meanings_of_examples(lexicon, page),
        "entry_counts": queue.affix_counts(lexicon, [each.affix for each in page]),
        "setup": script_setup(request, "morphapp-affixes", save="affixes-save") | {"rulings": RULINGS},
        # A bar reloads the page when its job ends, which must not happen under someone who is ruling.
        "jobs": [] if listed else working.defer("result")[:1],
    }
    return render(request, "grammar/affixes.html", context)


def _add(request: Request) -> HttpResponse:
    affix, ruling, parts, gloss = (request.POST.get(name, "").strip() for name in _CELLS)
    affixes.rule_on(_lexicon(request), request.user, affix, ruling, parts, gloss)
    if ruling:
        messages.success(request, f"{affix}: {RULINGS[ruling]}")
    return back(request)


def _lexicon(request: Request) -> Lexicon:
    if not affixes.has_affixes_page(request.lexicon):
        raise Http404
    return request.lexicon


@script_view
def save(request: Request) -> HttpResponse:
    at_least(request.role, Role.CURATOR)
    later = FollowUp()
    results = take_steps(request, body_of(request), {"rule": _rule, "undo": _undo}, later)
    later.run(request.lexicon, request.user)
    return JsonResponse({"results": results})


def _rule(request: Request, step: Json, later: FollowUp) -> Json:
    lexicon, request_id = _lexicon(request), request_id_of(step)
    affix, ruling, parts, gloss = (value(step, name, str) for name in _CELLS)
    check_text(affix + parts + gloss)
    with locked(lexicon):
        if not sent_before(lexicon, request.user, request_id):
            affixes.rule_on(lexicon, request.user, affix, ruling, parts, gloss, request_id)
    return _as_it_stands(lexicon, affix)


def _undo(request: Request, step: Json, later: FollowUp) -> Json:
    rulings = request.lexicon.grammar_edits.filter(table=declarations.RULINGS.name)
    action, result = take_back(request, step, later, Q(kind=Action.Kind.GRAMMAR, pk__in=rulings.values("action")))
    for after, before in rulings.filter(action=action).values_list("after", "before")[:1]:
        affix = (after or before or {})["affix"]
        result |= {"what": affix, **_as_it_stands(request.lexicon, affix)}
    return result


def _as_it_stands(lexicon: Lexicon, affix: str) -> Json:
    ruled = affixes.ruling_on(lexicon, affix)
    return {"now": {name: getattr(ruled, name) for name in _CELLS}}


urlpatterns = [
    path("grammar/affixes/", found, name="affixes"),
    path("grammar/affixes/save/", save, name="affixes-save"),
]
