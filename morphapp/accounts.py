"""Accounts: the first one, joining by invitation, passwords and API tokens."""

from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth import login, update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import PasswordChangeForm, UserCreationForm
from django.contrib.auth.models import User
from django.contrib.auth.tokens import default_token_generator
from django.contrib.auth.views import PasswordResetConfirmView
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse, reverse_lazy
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.http import urlsafe_base64_encode
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from annotation.teams import api_keys, team
from annotation.views.common import Request
from lexicon.messages import UserError

BACKEND = "django.contrib.auth.backends.ModelBackend"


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
    login(request, user, BACKEND)
    return redirect("home")


@login_not_required
@never_cache
def join(request: HttpRequest, secret: str) -> HttpResponse:
    """Only a post uses the link up, since mail and chat programs open links to preview them."""
    invitation = team.find_invitation(secret)
    if invitation is None:
        return render(request, "registration/join.html", status=404)
    form: UserCreationForm[User] = UserCreationForm(request.POST or None)
    user = request.user if isinstance(request.user, User) else None
    if request.method != "POST" or not (user or form.is_valid()):
        return render(request, "registration/join.html", {"invitation": invitation, "form": form})
    try:
        with transaction.atomic():
            member = user or form.save()
            team.join(invitation, member)
    except UserError:
        return render(request, "registration/join.html", status=404)
    if user is None:
        login(request, member, BACKEND)
    return redirect("overview", invitation.lexicon_id)


def _account_page(request: Request, form: PasswordChangeForm | None = None, **context: Any) -> HttpResponse:
    form = form or PasswordChangeForm(request.user)
    form.fields["old_password"].widget.attrs.pop("autofocus")
    context |= {"form": form, "tokens": request.user.api_keys.order_by("pk")}
    if request.user.is_superuser:
        context["people"] = User.objects.filter(is_active=True).order_by("username")
    return render(request, "registration/account.html", context)


def account(request: Request) -> HttpResponse:
    form = PasswordChangeForm(request.user, request.POST or None)
    if not form.is_valid():
        return _account_page(request, form)
    update_session_auth_hash(request, form.save())
    messages.success(request, _("The password is changed, and your other sessions are ended."))
    return redirect("account")


@never_cache
def new_token(request: Request) -> HttpResponse:
    if request.method != "POST":
        return redirect("account")
    try:
        return _account_page(request, secret=api_keys.create_key(request.user, request.POST.get("name", "")))
    except UserError as error:
        messages.error(request, str(error))
        return redirect("account")


@require_POST
def revoke_token(request: Request, token_id: int) -> HttpResponse:
    request.user.api_keys.filter(pk=token_id).delete()
    messages.success(request, _("The token no longer works."))
    return redirect("account")


class PersonForm(forms.Form):
    user = forms.ModelChoiceField(User.objects.filter(is_active=True))


@never_cache
def reset_link(request: Request) -> HttpResponse:
    """The site's owner hands the link over by any means, so no mail server is needed."""
    if not request.user.is_superuser:
        raise PermissionDenied(_("Only an owner of this site may do that."))
    form = PersonForm(request.POST)
    if not form.is_valid():
        return redirect("account")
    user = form.cleaned_data["user"]
    parts = [urlsafe_base64_encode(str(user.pk).encode()), default_token_generator.make_token(user)]
    link = request.build_absolute_uri(reverse("reset-password", args=parts))
    return _account_page(request, reset_link=link, forgetful=user)


class ResetPassword(PasswordResetConfirmView):
    post_reset_login = True
    post_reset_login_backend = BACKEND
    success_url = reverse_lazy("home")
