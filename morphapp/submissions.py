"""One press, one effect: a form that arrives twice is carried out once, and both copies get the same answer.

Django masks the CSRF token anew for each page, so the token and the values together name one press on one page.
A form therefore needs nothing but its `{% csrf_token %}`. On a page that stays open, the same values may be a second
press, so htmx only sets values, and scripts and the API send request ids.
"""

import hashlib
import json
import time
import zlib
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta

from django.conf import settings
from django.contrib import messages
from django.core.cache import cache
from django.db import DatabaseError
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.utils import timezone, translation
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from morphapp.models import Submission

REMEMBERED_FOR = timedelta(hours=1)
MAX_WAIT = timedelta(minutes=2)
_SECONDS_BETWEEN_LOOKS = 0.05


class OnceMiddleware:
    """It stands outside the session and the messages, since the browser has thrown the first answer's cookies away."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if not _is_form(request):
            return self.get_response(request)
        browser = _digest("browser", request.COOKIES[settings.CSRF_COOKIE_NAME])
        digest = _digest("submission", browser + _content(request))
        # Once another form has been sent, this one counts anew: delete, undo, go back, delete.
        superseded = Q(browser=browser, answer__isnull=False) & ~Q(digest=digest)
        Submission.objects.filter(superseded | Q(created__lt=timezone.now() - REMEMBERED_FOR)).delete()
        while True:
            submission, is_first = Submission.objects.get_or_create(digest=digest, browser=browser)
            if is_first:
                return self._carry_out(request, submission)
            if submission.answer is not None:
                answer = bytes(submission.answer) or cache.get(digest)
                return _unpacked(answer) if answer else _unanswered(request)
            if timezone.now() - submission.created > MAX_WAIT:
                return _unanswered(request)
            time.sleep(_SECONDS_BETWEEN_LOOKS)

    def _carry_out(self, request: HttpRequest, submission: Submission) -> HttpResponse:
        response = self.get_response(request)
        stored = Submission.objects.filter(pk=submission.pk)
        with suppress(DatabaseError):  # The work is done, and its answer must get through.
            if response.streaming or _is_refusal(request, response):
                stored.delete()
            elif response.content and "no-store" in response.get("Cache-Control", ""):
                # It shows a secret, such as a new token, and so stays in this process's memory.
                cache.set(submission.digest, _packed(response), REMEMBERED_FOR.total_seconds())
                stored.update(answer=b"")
            else:
                stored.update(answer=_packed(response))
        return response


def _is_form(request: HttpRequest) -> bool:
    if request.method != "POST" or "HX-Request" in request.headers or request.path.startswith("/api/"):
        return False
    if request.path.endswith("/login/"):  # Each try at a password must reach the throttle.
        return False
    return settings.CSRF_COOKIE_NAME in request.COOKIES and "csrfmiddlewaretoken" in request.POST


def _is_refusal(request: HttpRequest, response: HttpResponse) -> bool:
    """Nothing was changed, and another try may succeed."""
    return response.status_code >= 400 or any(each.level == messages.ERROR for each in messages.get_messages(request))


def _content(request: HttpRequest) -> str:
    files = []
    for name, uploads in request.FILES.lists():
        for upload in uploads:
            digest = hashlib.sha256()
            for chunk in upload.chunks():
                digest.update(chunk)
            upload.seek(0)
            files.append((name, upload.name, digest.hexdigest()))
    return json.dumps([request.get_full_path(), sorted(request.POST.lists()), files])


def _digest(purpose: str, content: str) -> str:
    return salted_hmac(f"{__name__} {purpose}", content, algorithm="sha256").hexdigest()


def _packed(response: HttpResponse) -> bytes:
    cookies = [cookie.OutputString() for cookie in response.cookies.values()]
    head = json.dumps([response.status_code, dict(response.headers), cookies])
    return zlib.compress(head.encode() + b"\n" + response.content)


def _unpacked(data: bytes) -> HttpResponse:
    head, _line_end, content = zlib.decompress(data).partition(b"\n")
    status, headers, cookies = json.loads(head)
    response = HttpResponse(content, status=status, headers=headers)
    for cookie in cookies:
        response.cookies.load(cookie)
    return response


def _unanswered(request: HttpRequest) -> HttpResponse:
    with translation.override(translation.get_language_from_request(request)):
        message = _("This form was sent before, and no answer has come. See whether it took effect before you go on.")
        return HttpResponse(render_to_string("error.html", {"message": message}), status=409)
