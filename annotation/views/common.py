"""What the views share: finding the lexicon under a role, and sending files."""

import re
import tempfile
from collections.abc import Callable
from functools import wraps
from typing import IO, Any, BinaryIO, Concatenate, ParamSpec, cast

from django import forms
from django.contrib import messages
from django.contrib.auth.models import User
from django.http import FileResponse, HttpRequest, HttpResponse, JsonResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django_htmx.middleware import HtmxDetails

from annotation.access import at_least, lexicon_and_role
from lexicon.messages import UserError
from lexicon.models import Lexicon, Role

P = ParamSpec("P")


class Request(HttpRequest):
    """A request that has passed the login. `lexicon` and `role` are set by `lexicon_view`."""

    user: User
    htmx: HtmxDetails
    lexicon: Lexicon
    role: int


def lexicon_view(
    least: Role,
) -> Callable[[Callable[Concatenate[Request, P], HttpResponseBase]], Callable[..., HttpResponseBase]]:
    """Resolve `lexicon_id`. To an outsider the lexicon does not exist. A `UserError` becomes a message."""

    def decorate(view: Callable[Concatenate[Request, P], HttpResponseBase]) -> Callable[..., HttpResponseBase]:
        @wraps(view)
        def guarded(request: Request, lexicon_id: int, *args: Any, **kwargs: Any) -> HttpResponseBase:
            request.lexicon, role = lexicon_and_role(lexicon_id, request.user)
            request.role = at_least(role, least)
            try:
                return view(request, *args, **kwargs)
            except UserError as error:
                if request.content_type == "application/json":
                    return JsonResponse({"error": str(error)}, status=400)
                if request.method != "POST":
                    return render(request, "error.html", {"message": error}, status=400)
                messages.error(request, str(error))
                return back(request)

        return guarded

    return decorate


def cleaned(form: forms.BaseForm) -> dict[str, Any]:
    """For a form that is not shown again: its faults become one message."""
    if not form.is_valid():
        faults = [f"{field.label}: {field.errors[0]}" for field in form if field.errors]
        raise UserError(" ".join([*map(str, form.non_field_errors()), *faults]))
    return form.cleaned_data


def whole_number(given: str, most_digits: int = 17) -> int | None:
    """From an address or a form. None for anything else, and for a number too long for the database."""
    return int(given) if given.isdecimal() and len(given) <= most_digits else None


def page_number(request: Request) -> int:
    return whole_number(request.GET.get("page", ""), most_digits=7) or 1


def back(request: Request) -> HttpResponse:
    """To the page that the form was on."""
    came_from = request.headers.get("Referer", "")
    if url_has_allowed_host_and_scheme(came_from, {request.get_host()}):
        return redirect(came_from)
    return redirect("overview", request.lexicon.pk)


def download(name: str, extension: str, media_type: str, write: Callable[[BinaryIO], object]) -> FileResponse:
    """The file is written whole before it is sent, so a failure is an error and never a short download."""
    file: IO[bytes] = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    try:
        write(cast(BinaryIO, file))
    except BaseException:
        file.close()
        raise
    file.seek(0)
    stem = re.sub(r'[\x00-\x20\x7f"*/:<>?\\|;-]+', "-", name).strip("-.")[:100] or "morphapp"
    return FileResponse(file, as_attachment=True, filename=f"{stem}.{extension.lstrip('.')}", content_type=media_type)
