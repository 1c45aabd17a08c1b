"""What stands between a request and the site: the throttle on logins, and the pages that explain a refusal."""

from typing import Any

from axes.backends import AxesStandaloneBackend
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

MAX_NAME_LENGTH = 255


class LoginThrottle(AxesStandaloneBackend):  # type: ignore[misc]
    def authenticate(self, request: HttpRequest | None, **credentials: Any) -> None:
        """A script on the server has no request, and no address to throttle."""
        if request is not None:
            super().authenticate(request, **credentials)


def client_address(request: HttpRequest) -> str:
    """A proxy appends the address that it saw. Those before it are the client's own claims."""
    forwarded = request.headers.get("X-Forwarded-For", "") if settings.BEHIND_HTTPS else ""
    return forwarded.rpartition(",")[2].strip() or str(request.META.get("REMOTE_ADDR", ""))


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
