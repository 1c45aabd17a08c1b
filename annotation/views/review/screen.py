"""The review screen, and the JSON that its script exchanges with the server."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

from django.http import HttpResponse, JsonResponse, QueryDict
from django.shortcuts import get_object_or_404, render
from django.urls import path, reverse

from annotation.access import hides_proposal
from annotation.engines.base import Json
from annotation.grammar.editing import analyzer_class_of
from annotation.models import Job, ModelVersion, Proposal, SpotCheck, Standing
from annotation.models.plain_sql import select
from annotation.review import queue, spot_checks
from annotation.review.follow_up import FollowUp
from annotation.review.standings import first_answer, with_entries
from annotation.views import display
from annotation.views.common import Request, lexicon_view, whole_number
from annotation.views.review import details, steps
from annotation.views.review.bodies import body_of, entry_in, ids, script_view, value
from annotation.views.review.editor import Typed, check_typed, complete_morph
from annotation.views.review.filters import FilterForm
from lexicon.analysis import root_key, without_style_codes
from lexicon.models import Lexicon, Role, entry_key

_GLOSSES = """
    SELECT text, gloss FROM lexicon_entry
    WHERE lexicon_id = %s AND key IN %s AND NOT deleted AND gloss <> '' ORDER BY id DESC
"""
_PROGRESS = """
    SELECT accuracy, top_three, tested, is_comparable,
        EXISTS (SELECT 1 FROM annotation_job WHERE annotation_job.lexicon_id = lexicon_lexicon.id AND state IN %s)
    FROM lexicon_lexicon LEFT JOIN annotation_modelversion ON lexicon_id = lexicon_lexicon.id AND number = %s
    WHERE lexicon_lexicon.id = %s
"""


def _defaults(lexicon: Lexicon) -> dict[str, str]:
    if analyzer_class_of(lexicon).has_morphs:
        return {"order": "family", "status": "undecided"}
    has_sentences = lexicon.entries.filter(is_sentence=True, deleted=False).exists()
    return {"order": "text", "status": "undecided", "kind": "sentence" if has_sentences else ""}


@lru_cache(maxsize=100)
def _filters_and_order(lexicon: Lexicon, settings: object, query: str, **defaults: str) -> tuple[queue.Filters, str]:
    """Every page of a queue has the same query. `settings` are those that the form heeds, and only part the cache."""
    form = FilterForm(lexicon, QueryDict(query), **defaults)
    return form.filters(), form.cleaned_data["order"]


@lexicon_view(Role.ANNOTATOR)
def screen(request: Request) -> HttpResponse:
    lexicon = request.lexicon
    form = FilterForm(lexicon, request.GET, **_defaults(lexicon))
    filters, spot_check = form.filters(), _spot_check(request)
    by_pattern = form.is_by_pattern and not spot_check
    if by_pattern:
        form.offer_shapes(queue.shape_counts(lexicon, request.user, replace(filters, shape="")))
    routes = {name: f"review-{name}" for name in ("next", "save", "proposals", "check", "alike", "progress", "leave")}
    if lexicon.tally.has_texts:
        routes["occurrences"] = "occurrences"
    setup = {
        **steps.script_setup(request, entries="entries", **routes),
        "legend": None if analyzer_class_of(lexicon).has_morphs else details.marker(lexicon).legend(),
        "curator": request.role >= Role.CURATOR,
        "progress": _progress(lexicon),
        "by_pattern": by_pattern,
        "spot_check": spot_check and reverse("spot-check-result", args=[lexicon.pk, spot_check.pk]),
    }
    second_looks = 0 if filters.status == "second_look" else lexicon.standings.filter(second_look=True).count()
    context = {"form": form, "setup": setup, "spot_check": spot_check, "second_looks": second_looks}
    return render(request, "review/screen.html", context)


def _spot_check(request: Request) -> SpotCheck | None:
    given = request.GET.get("spot_check", "")
    if not given:
        return None
    return get_object_or_404(request.lexicon.spot_checks, pk=whole_number(given, most_digits=9) or 0)


@script_view
def next_page(request: Request) -> HttpResponse:
    body = body_of(request)
    on_screen = ids(body, "on_screen")
    if spot_check := _spot_check(request):
        return _next_in_sample(request, spot_check, on_screen)
    lexicon = request.lexicon
    settings = analyzer_class_of(lexicon), lexicon.blind_hides_proposal
    filters, order = _filters_and_order(lexicon, settings, request.GET.urlencode(), **_defaults(lexicon))
    after, shape = value(body, "after", int, 0), value(body, "shape", str, "")
    page = queue.next_page(request.lexicon, request.user, request.role, filters, order, on_screen, after, shape)
    standings = [each for group in page.groups for each in group.standings]
    rows = iter(_rows(request, standings))
    headings = _headings(request.lexicon, {group.family: group.standings for group in page.groups if group.family})
    groups = [
        {
            **headings.get(group.family, {}),
            "shapes": _shapes(group),
            "rows": [next(rows) for _ in group.standings],
        }
        for group in page.groups
    ]
    is_finished = not groups and not page.is_coming
    withheld = queue.withheld(request.lexicon, request.user, request.role, filters) if is_finished else []
    return JsonResponse({"groups": groups, "after": page.after, "coming": page.is_coming, "withheld": withheld})


def _shapes(group: queue.Group) -> list[Json]:
    first = {each.shape: each.pk for each in reversed(group.standings)}
    shown = Counter(each.shape for each in group.standings)
    return [
        {"shape": shape, "shown": shown[shape], "left": left, "first": first[shape]}
        for shape, left in group.shapes.items()
    ]


def _next_in_sample(request: Request, spot_check: SpotCheck, on_screen: Sequence[int]) -> HttpResponse:
    draws = spot_checks.to_check(spot_check, request.user, on_screen)
    standings = {each.pk: each for each in with_entries([draw.entry_id for draw in draws])}
    for draw in draws if spot_check.of == SpotCheck.Of.PROPOSALS else ():
        # Not saved: the row shows what was proposed when the sample was drawn.
        frozen = Proposal(answers=draw.frozen, model_number=spot_check.model_number or 0)
        standings[draw.entry_id].entry.proposal = frozen
    rows = [row | {"is_sampled": True} for row in _rows(request, [standings[draw.entry_id] for draw in draws])]
    return JsonResponse({"groups": [{"rows": rows}] if rows else [], "after": 0, "coming": False})


def _rows(request: Request, standings: Sequence[Standing]) -> list[Json]:
    rows = display.rows(request.lexicon, request.user, standings)
    if not analyzer_class_of(request.lexicon).has_morphs:
        details.add_details(request.lexicon, rows)
    return rows


def _headings(lexicon: Lexicon, roots: Mapping[str, Sequence[Standing]]) -> dict[str, Json]:
    if not roots:
        return {}
    # What the model makes of a root is a good part of a hidden proposal.
    told = {} if lexicon.blind_hides_proposal else roots
    notes = {
        root: first_answer(each.entry).get("root_note", ()) for root in told for each in told[root] if each.is_open
    }
    headwords = select(_GLOSSES, lexicon.pk, [entry_key(root) for root in roots])
    glosses = {root_key(text): gloss for text, gloss in headwords}
    return {
        root: {
            "root": root,
            "gloss": without_style_codes(glosses.get(root, "")),
            "note": display.steps(notes.get(root, ())),
        }
        for root in roots
    }


@script_view
def save(request: Request) -> HttpResponse:
    """Answers with the rows that the steps touched, and with those on screen whose proposal they changed."""
    lexicon, body, follow_up = request.lexicon, body_of(request), FollowUp()
    on_screen = ids(body, "on_screen")
    results = steps.take_steps(request, body, steps.ENTRY_STEPS, follow_up)
    changed = follow_up.run(lexicon, request.user, on_screen)
    if follow_up.must_train:
        lexicon.tally.refresh_from_db()  # A small lexicon's training may be over already.
    touched = {pk for result in results for pk in result.get("touched", ())}
    # What a lone decision has just derived need not be read again.
    derived = {pk: each for pk, each in follow_up.decided.items() if len(results) == 1 and pk not in changed}
    others = with_entries(touched.union(set(changed).intersection(on_screen)).difference(derived))
    rows = _rows(request, [*derived.values(), *others])
    return JsonResponse(
        {
            "results": results,
            "rows": [row for row in rows if row["id"] in touched],
            "proposed_again": [row for row in rows if row["id"] not in touched and row["proposals"]],
            "changed": display.told_of(lexicon, changed),
            "conflicts": [pk for result in results for pk in result.get("conflicts", ())],
            "progress": _progress(lexicon),
        }
    )


@script_view
def proposals(request: Request) -> HttpResponse:
    """For rows that reached the screen while a correction was on its way."""
    standings = [
        each for each in with_entries(ids(body_of(request), "entries")) if each.lexicon_id == request.lexicon.pk
    ]
    return JsonResponse({"rows": _rows(request, standings)})


@script_view
def check(request: Request) -> HttpResponse:
    body = body_of(request)
    entry = entry_in(request, body)
    if "complete" in body:
        return JsonResponse(complete_morph(request.lexicon, entry.normal, body["complete"]))
    typed = Typed.read(body, may_find=not hides_proposal(request.lexicon, entry.standing))
    return JsonResponse(check_typed(request.lexicon, entry, typed, entry.uses.filter(attestation=None)))


@script_view
def alike(request: Request) -> HttpResponse:
    body, lexicon = body_of(request), request.lexicon
    entry = entry_in(request, body)
    standings: list[Standing] = []
    if analyzer_class_of(lexicon).has_morphs:
        standings = queue.changed_like(lexicon, request.user, request.role, entry.pk, ids(body, "changed"))
    return JsonResponse({"rows": display.rows(lexicon, request.user, standings)})


@script_view
def leave(request: Request) -> HttpResponse:
    queue.let_go(request.lexicon, request.user, ids(body_of(request), "on_screen"))
    return JsonResponse({})


@lexicon_view(Role.ANNOTATOR)
def progress(request: Request) -> HttpResponse:
    return JsonResponse({"progress": _progress(request.lexicon)})


def _progress(lexicon: Lexicon) -> Json:
    tally = lexicon.tally
    [row] = select(_PROGRESS, Job.UNFINISHED, tally.model_number or 0, lexicon.pk)
    accuracy, top_three, tested, is_comparable, is_busy = row
    version = ModelVersion(accuracy=accuracy, top_three=top_three, tested=tested, is_comparable=is_comparable)
    return {
        "gold": tally.gold,
        "entries": tally.entries,
        "model": tally.model_number,
        "accuracy": version.true_accuracy,
        "busy": bool(is_busy),
    }


urlpatterns = [
    path("review/", screen, name="review"),
    path("review/next/", next_page, name="review-next"),
    path("review/save/", save, name="review-save"),
    path("review/proposals/", proposals, name="review-proposals"),
    path("review/check/", check, name="review-check"),
    path("review/alike/", alike, name="review-alike"),
    path("review/leave/", leave, name="review-leave"),
    path("review/progress/", progress, name="review-progress"),
]
