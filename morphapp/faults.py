"""Say plainly that the disk is full or the database is out of reach: in commands, on pages and in the log."""

import errno
import logging
import sqlite3
import sys
import time
from collections.abc import Callable
from typing import Any

from django import db
from django.core.signals import got_request_exception
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string

# This gettext also works when the fault has kept Django from starting.
from lexicon.messages import gettext as _

_FAULT = "morphapp.fault"
_POSTGRESQL_DISK_FULL = "53100"
_SECONDS_BETWEEN_REPEATS = 30


def explain(error: BaseException | None) -> str:
    """What went wrong and what to do, or nothing if the fault is not the machine's."""
    if isinstance(error, db.Error) and error.__cause__:
        error = error.__cause__
    code = getattr(error, "sqlite_errorname", "")
    no_space = isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
    if no_space or code == "SQLITE_FULL" or getattr(error, "sqlstate", "") == _POSTGRESQL_DISK_FULL:
        return _("The disk is full. What was saved before is safe. Free some space, then try again.")
    if code.startswith("SQLITE_IOERR"):
        return _("The disk cannot be written to, and may be full. Free some space or check the disk, then try again.")
    if code.startswith(("SQLITE_BUSY", "SQLITE_LOCKED")):
        return _("The database is busy, perhaps with a large file. Try again in a minute.")
    if code.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB")):
        return _("The database file is damaged. Move it out of the data folder, then restore a backup.")
    if code.startswith(("SQLITE_CANTOPEN", "SQLITE_READONLY")):
        return _("The database cannot be reached. Check that the data folder is there and may be written to.")
    # By name, since psycopg and redis are extras that may not be installed.
    kinds = {(kind.__module__.partition(".")[0], kind.__name__) for kind in type(error).__mro__}
    if kinds & {("psycopg", "OperationalError"), ("psycopg", "InterfaceError"), ("django", "InterfaceError")}:
        return _("The database cannot be reached. Check that its server runs, and that DATABASE_URL is right.")
    if kinds & {("redis", "ConnectionError"), ("redis", "TimeoutError")}:
        return _("Redis cannot be reached. Check that it runs, and that REDIS_URL is right.")
    return ""


def with_cause(error: BaseException) -> str:
    """For whoever runs the site. The cause may name hosts and users, so pages leave it out."""
    cause = str(error).strip().partition("\n")[0]
    if explanation := explain(error):
        return f"{explanation} ({cause})"
    if isinstance(error, db.Error | sqlite3.Error):
        return _("The database cannot be used: %(reason)s") % {"reason": cause}
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}"
    return cause


@receiver(got_request_exception)
def _note_fault(request: HttpRequest | None, **others: Any) -> None:
    """`process_exception` would miss a fault in other middleware, and the session is the first thing to be read."""
    if request is not None:
        request.META[_FAULT] = explain(sys.exception())


class FaultMiddleware:
    """Answer 503 and the reason, in the form that the caller reads. The review screen then sends its save again."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        response = self.get_response(request)
        message = request.META.get(_FAULT)
        if not message:
            return response
        if "text/html" in request.headers.get("Accept", ""):
            response = HttpResponse(render_to_string("error.html", {"message": message}))
        elif request.path == "/healthz" or "HX-Request" in request.headers:
            response = HttpResponse(f"{message}\n", content_type="text/plain; charset=utf-8")
        else:
            response = JsonResponse({"detail": message, "error": message})  # for the API, and for the screens
        response.status_code = 503
        response["Retry-After"] = "5"
        response._has_been_logged = True  # type: ignore[attr-defined]
        return response


class BriefFaults(logging.Filter):
    """Log a fault of the machine as one line, now and then, in place of a traceback for every try."""

    def __init__(self) -> None:
        super().__init__()
        self._quiet_until: dict[str, float] = {}

    def filter(self, record: logging.LogRecord) -> bool:
        error = record.exc_info[1] if record.exc_info else None
        if not error or not (explanation := explain(error)):
            return True
        if time.monotonic() < self._quiet_until.get(explanation, 0):
            return False
        self._quiet_until[explanation] = time.monotonic() + _SECONDS_BETWEEN_REPEATS
        record.msg, record.args, record.exc_info, record.exc_text = with_cause(error), (), None, None
        return True
