"""Take the steps that have waited in a browser's outbox. Sending a step twice does no harm."""

from collections.abc import Callable, Mapping
from contextlib import nullcontext

from django.db import transaction
from django.db.models import Q
from django.http import Http404
from django.urls import reverse
from django.utils.translation import gettext as _

from annotation.engines.base import Json
from annotation.models import Action, Decision
from annotation.review import deciding
from annotation.review.follow_up import FollowUp
from annotation.review.marks import MARKS
from annotation.views.common import Request
from annotation.views.review.bodies import entry_in, malformed, ruling_in, value
from lexicon.messages import UserError

MAX_STEPS = 100
MAX_RULINGS = 500
# It returns the step's result, such as {"touched": [7, 8], "conflicts": [8]}.
Taker = Callable[[Request, Json, FollowUp], Json]


def script_setup(request: Request, outbox: str = "morphapp", **routes: str) -> Json:
    """What the outbox and the editor need. Screens whose steps go to different routes name different outboxes."""
    lexicon = request.lexicon
    return {
        "urls": {name: reverse(route, args=[lexicon.pk]) for name, route in routes.items()},
        "user": request.user.pk,
        "digraphs": lexicon.writing_system.digraphs,
        # Ids start again in a new data folder, where saves left in the browser must not be replayed.
        "outbox": f"{outbox} {lexicon.pk} {lexicon.created.timestamp()} {request.user.pk}",
    }


def take_steps(request: Request, body: Json, takers: Mapping[str, Taker], later: FollowUp) -> list[Json]:
    """A result for each step, or its `error`. The body is one step, or a list of `steps` to write together."""

    def take(step: Json) -> Json:
        if taker := takers.get(value(step, "step", str)):
            return taker(request, step, later)
        raise malformed("step")

    if "steps" not in body:
        return [take(body)]
    steps, results = value(body, "steps", list), []
    if len(steps) > MAX_STEPS:
        raise malformed("steps")
    with transaction.atomic() if len(steps) > 1 else nullcontext():
        for step in steps:
            try:
                results.append(take(step))
            except UserError as error:
                results.append({"error": str(error)})
            except Http404:
                results.append({"error": _("It is not in this lexicon.")})
    return results


def request_id_of(step: Json) -> str:
    return value(step, "id", str)[:64]


def rulings_of(step: Json) -> list[Json]:
    rulings = value(step, "rulings", list)
    if len(rulings) > MAX_RULINGS:
        raise malformed("rulings")
    return rulings


def kind_of_decision(step: Json) -> Decision.Kind | None:
    return {"bulk": Decision.Kind.BULK, "settled": Decision.Kind.SETTLED}.get(value(step, "kind", str, ""))


def _result(touched: list[int], conflicts: list[int] | None = None) -> Json:
    return {"touched": touched, "conflicts": conflicts or []}


def _decide(request: Request, step: Json, later: FollowUp) -> Json:
    rulings = [ruling_in(each) for each in rulings_of(step)]
    kind, request_id = kind_of_decision(step), request_id_of(step)
    outcome = deciding.decide(
        request.lexicon, request.user, rulings, request_id=request_id, kind=kind, later=later, role=request.role
    )
    return _result([ruling.entry_id for ruling in rulings], outcome.conflicts)


def take_back(request: Request, step: Json, later: FollowUp, on_this_screen: Q) -> tuple[Action | None, Json]:
    """Undo the step that this one is `of`, or else the person's last on this screen.

    Returns that step's action, if it has one, and the result that the screens word for the person.
    """
    lexicon, user, request_id = request.lexicon, request.user, request_id_of(step)
    if of := value(step, "of", str, ""):
        action = deciding.sent_before(lexicon, user, of)
    else:
        action = deciding.undoable(lexicon).filter(on_this_screen, user=user).order_by("pk").last()
    record, _touched = deciding.revert(lexicon, user, [action] if action else [], later, request_id)
    # If this very request came before, its record names the step, which is no longer the last.
    action = record.undoes if record else action
    if not action:
        return None, {"outcome": "nothing"}
    outcome = "undone" if record else "undone before"
    return action, {"outcome": outcome, "what": f"{action.get_kind_display()}: {action.summary}"}


def _undo(request: Request, step: Json, later: FollowUp) -> Json:
    action, result = take_back(request, step, later, Q(kind__in=(Action.Kind.DECIDE, *MARKS)) & ~Q(request_id=""))
    if not action:
        return _result([]) | result
    if action.kind in MARKS:
        return _result([action.data["entry"]]) | result
    entry_ids = list(action.decisions.order_by("pk").values_list("entry", flat=True))
    later_ones = Decision.objects.filter(entry__in=entry_ids, action__gt=action.pk, action__undone=False)
    return _result(entry_ids) | result | {"is_decided_since": later_ones.exclude(kind=Decision.Kind.OFFERED).exists()}


def _retrain(request: Request, step: Json, later: FollowUp) -> Json:
    later.must_train = True
    return _result([])


def _skip(request: Request, step: Json, later: FollowUp) -> Json:
    entry = entry_in(request, step)
    deciding.skip(entry, request.user, value(step, "on", bool), request_id_of(step))
    return _result([entry.pk])


def _flag(request: Request, step: Json, later: FollowUp) -> Json:
    entry = entry_in(request, step)
    deciding.flag(entry, request.user, value(step, "on", bool), request_id_of(step))
    return _result([entry.pk])


def _note(request: Request, step: Json, later: FollowUp) -> Json:
    entry = entry_in(request, step)
    deciding.add_note(entry, request.user, value(step, "text", str), request_id_of(step))
    return _result([entry.pk])


ENTRY_STEPS: Mapping[str, Taker] = {
    "decide": _decide,
    "undo": _undo,
    "retrain": _retrain,
    "skip": _skip,
    "flag": _flag,
    "note": _note,
}
