"""Read the JSON that the screens' scripts send, and make sure who sent it."""

import json
from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any, TypeVar

from django.http import JsonResponse, RawPostDataException
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from annotation.engines.base import Json
from annotation.review.deciding import Ruling
from annotation.review.gold import MAX_CHOICES
from annotation.views.common import Request, lexicon_view
from lexicon.messages import UserError
from lexicon.models import Entry, Role

T = TypeVar("T")


def script_view(view: Callable[..., HttpResponseBase]) -> Callable[..., HttpResponseBase]:
    """For what a reviewer's page posts. A page that outlives its login waits, with its steps, for that person."""
    guarded = require_POST(lexicon_view(Role.ANNOTATOR)(view))

    @wraps(view)
    def checked(request: Request, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if request.headers.get("X-Morphapp-User", str(request.user.pk)) != str(request.user.pk):
            message = _("%(name)s has logged in since this page was opened. Log in as yourself again in another tab.")
            return JsonResponse({"error": message % {"name": request.user}}, status=409)
        return guarded(request, *args, **kwargs)

    return checked


def malformed(name: str) -> UserError:
    return UserError(_("The request is malformed at “%(name)s”.") % {"name": name})


def body_of(request: Request) -> Json:
    try:
        return value({"body": json.loads(request.body)}, "body", dict)
    except (ValueError, RawPostDataException) as error:  # A form's body has been read as one already.
        raise malformed("body") from error


def value(body: object, name: str, kind: type[T], default: T | None = None) -> T:
    found = body.get(name, default) if isinstance(body, Mapping) else None
    unstorable = (isinstance(found, int) and not 0 <= found < 2**62) or (isinstance(found, str) and "\0" in found)
    if unstorable or not isinstance(found, kind):
        raise malformed(name)
    return found


def ids(body: Json, name: str) -> list[int]:
    return [value({name: each}, name, int) for each in value(body, name, list, [])[-900:]]


def entry_in(request: Request, body: Json) -> Entry:
    return get_object_or_404(request.lexicon.entries, pk=value(body, "entry", int))


def choice_in(given: Any) -> dict[str, str]:
    return {name: value(given, name, str, "") for name in ("analysis", "root", "morph_gloss")}


def senses_in(ruling: Any) -> tuple[int, ...]:
    return tuple(pk for choice in value(ruling, "choices", list)[:MAX_CHOICES] for pk in ids(choice, "senses")[:40])


def ruling_in(given: Any) -> Ruling:
    return Ruling(
        entry_id=value(given, "entry", int),
        version=value(given, "version", int),
        choices=[choice_in(each) for each in value(given, "choices", list)],
        shown=value(given, "shown", str, ""),
        model_number=value(given, "model", int, 0) or None,
        spelling=value(given, "text", str, ""),
        senses=senses_in(given),
    )
