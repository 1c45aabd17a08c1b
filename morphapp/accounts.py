"""The first account, which owns the site."""

from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import UserCreationForm
from django.contrib.auth.models import User
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac


def site_has_owner() -> bool:
    return User.objects.filter(is_superuser=True).exists()


def first_account_path() -> str:
    return reverse("first-account", args=[salted_hmac("first account", "", algorithm="sha256").hexdigest()[:32]])


@login_not_required
def first_account(request: HttpRequest, token: str) -> HttpResponse:
    """The link that `serve` prints. It works until the site has an owner."""
    if not constant_time_compare(request.path, first_account_path()):
        raise Http404
    form: UserCreationForm[User] = UserCreationForm(request.POST or None)
    with transaction.atomic():
        if site_has_owner():
            return redirect("login")
        if not form.is_valid():
            return render(request, "registration/first_account.html", {"form": form})
        form.instance.is_superuser = form.instance.is_staff = True
        user = form.save()
    login(request, user, "django.contrib.auth.backends.ModelBackend")
    return redirect("home")
