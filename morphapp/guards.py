"""What stands between a request and the site: the throttle on logins, and the pages that explain a refusal."""

import ipaddress
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from axes.backends import AxesStandaloneBackend
from axes.utils import reset as end_lockout
from django.conf import settings
from django.contrib.auth.password_validation import MinimumLengthValidator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.cache import patch_vary_headers

MAX_NAME_LENGTH = 255


class LoginThrottle(AxesStandaloneBackend):  # type: ignore[misc]
    def authenticate(self, request: HttpRequest | None, **credentials: Any) -> None:
        """A script on the server has no request, and no address to throttle."""
        if request is not None:
            super().authenticate(request, **credentials)


class NewPassword(MinimumLengthValidator):
    def password_changed(self, password: str, user: Any = None) -> None:
        """Django calls this however the password was set: on a page, in the admin or by `changepassword`."""
        end_lockout(username=user.get_username())


def client_address(request: HttpRequest) -> str | None:
    """A proxy appends the address that it saw, at times with the port. Those before it are the client's own claims."""
    forwarded = request.headers.get("X-Forwarded-For", "") if settings.BEHIND_HTTPS else ""
    last = forwarded.rpartition(",")[2].strip()
    for given in (last, last.rpartition(":")[0], request.META.get("REMOTE_ADDR", "")):
        with suppress(ValueError):
            return str(ipaddress.ip_address(given.strip("[]").partition("%")[0]))
    return None


def client_name(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    """As much of the name tried as the table of attempts can hold: PostgreSQL refuses a longer one."""
    name = (credentials or request.POST).get("username") or ""
    return str(name).replace("\0", "")[:MAX_NAME_LENGTH]


def locked_out(request: HttpRequest, *details: Any) -> HttpResponse:
    seconds = int(settings.AXES_COOLOFF_TIME.total_seconds())
    response = render(request, "registration/locked_out.html", {"minutes": seconds // 60}, status=429)
    response["Retry-After"] = seconds
    return response


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    context = {"reason": reason, "wants_https": settings.BEHIND_HTTPS and not request.is_secure()}
    return render(request, "registration/csrf_failure.html", context, status=403)


def vary_by_htmx(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """htmx gets a part of the page at the same address, which Back must not take from the cache for the whole."""

    def respond(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        patch_vary_headers(response, ["HX-Request"])
        return response

    return respond
