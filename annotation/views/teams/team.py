"""The Team tab: members, invitations, the policy, and assignments."""

from datetime import timedelta
from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpResponse
from django.http.request import split_domain_port
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from annotation.review import queue
from annotation.teams import team
from annotation.views.common import Request, cleaned, lexicon_view
from annotation.views.merging import MergingForm
from annotation.views.review.filters import FilterForm
from lexicon.models import Lexicon, Policy, Role

_THIS_MACHINE = ("localhost", "127.0.0.1", "[::1]")


class InvitationForm(forms.Form):
    role = forms.TypedChoiceField(label=gettext_lazy("Role"), choices=Role.choices, coerce=int, initial=Role.ANNOTATOR)
    days = forms.TypedChoiceField(
        label=gettext_lazy("The link lasts"),
        choices=((1, gettext_lazy("a day")), (7, gettext_lazy("a week")), (30, gettext_lazy("a month"))),
        coerce=int,
        initial=7,
    )


class RoleForm(MergingForm, forms.Form):
    role = forms.TypedChoiceField(label=gettext_lazy("Role"), choices=Role.choices, coerce=int)


class PolicyForm(MergingForm, forms.Form):
    policy = forms.ChoiceField(label=gettext_lazy("What makes gold"), choices=Policy.choices, widget=forms.RadioSelect)
    blind_percent = forms.IntegerField(
        label=gettext_lazy("Percent of entries that two people decide blind"),
        help_text=gettext_lazy("Neither sees the other's decision until both are in."),
        min_value=0,
        max_value=100,
    )
    blind_hides_proposal = forms.BooleanField(
        label=gettext_lazy("Hide the machine's proposal in blind work"), required=False
    )


class AssignmentForm(forms.Form):
    assignee = forms.ModelChoiceField(
        User.objects.none(), label=gettext_lazy("Assign to"), required=False, empty_label=gettext_lazy("anybody")
    )
    most = forms.IntegerField(
        label=gettext_lazy("At most"),
        help_text=gettext_lazy("With a number, only entries that wait for nobody in particular are dealt out."),
        required=False,
        min_value=1,
        max_value=10**7,
    )

    def among(self, people: QuerySet[User]) -> "AssignmentForm":
        field: Any = self.fields["assignee"]
        field.queryset = people
        return self


def _policy_form(lexicon: Lexicon, given: Any = None) -> PolicyForm:
    return PolicyForm(given, initial={name: getattr(lexicon, name) for name in PolicyForm.base_fields})


def _page(request: Request, **context: Any) -> HttpResponse:
    lexicon = request.lexicon
    members = list(lexicon.memberships.select_related("user").order_by("-role", "user__username"))
    counts = team.assigned_counts(lexicon)
    is_team = any(member.user_id != request.user.pk for member in members)
    context |= {
        "members": [(member, counts.get(member.user_id, 0)) for member in members],
        "is_team": is_team,
        # Somebody whose colleagues have all left must still be able to end the teamwork.
        "has_policy": is_team or lexicon.policy != Policy.ONE or lexicon.blind_percent,
        "roles": Role.choices,
        "invitation_form": InvitationForm(),
        "invitations": team.open_invitations().filter(lexicon=lexicon).order_by("pk"),
        "policy_form": _policy_form(lexicon),
    }
    return render(request, "team/page.html", context)


@lexicon_view(Role.VIEWER)
def page(request: Request) -> HttpResponse:
    return _page(request)


@never_cache
@lexicon_view(Role.OWNER)
def invite(request: Request) -> HttpResponse:
    """The link is shown in the answer, and so is never stored. The browser stays at this address, and may come back."""
    if request.method != "POST":
        return redirect("team", request.lexicon.pk)
    given = cleaned(InvitationForm(request.POST))
    secret = team.invite(request.lexicon, request.user, given["role"], timedelta(days=given["days"]))
    link = request.build_absolute_uri(reverse("join", args=[secret]))
    return _page(request, link=link, is_local=split_domain_port(request.get_host())[0] in _THIS_MACHINE)


@require_POST
@lexicon_view(Role.OWNER)
def withdraw(request: Request, invitation_id: int) -> HttpResponse:
    get_object_or_404(request.lexicon.invitations, pk=invitation_id).delete()
    messages.success(request, _("The link no longer works."))
    return redirect("team", request.lexicon.pk)


@require_POST
@lexicon_view(Role.OWNER)
def set_role(request: Request, user_id: int) -> HttpResponse:
    membership = get_object_or_404(request.lexicon.memberships, user=user_id)
    member, form = membership.user, RoleForm(request.POST, initial={"role": membership.role})
    team.set_role(request.lexicon, request.user, member, cleaned(form)["role"])
    messages.success(request, _("The role of %(name)s is saved.") % {"name": member})
    return redirect("team", request.lexicon.pk)


@require_POST
@lexicon_view(Role.VIEWER)
def remove(request: Request, user_id: int) -> HttpResponse:
    member = get_object_or_404(request.lexicon.memberships, user=user_id).user
    team.set_role(request.lexicon, request.user, member, None)
    messages.success(request, _("%(name)s is no longer a member. Their decisions stay.") % {"name": member})
    return redirect("home") if member == request.user else redirect("team", request.lexicon.pk)


@require_POST
@lexicon_view(Role.OWNER)
def set_policy(request: Request) -> HttpResponse:
    team.set_policy(request.lexicon, request.user, **cleaned(_policy_form(request.lexicon, request.POST)))
    counts = {name: getattr(request.lexicon.tally, name) for name in ("gold", "pending", "disputed")}
    text = _("The policy is saved. Gold: %(gold)d. Pending: %(pending)d. Disputed: %(disputed)d.")
    messages.success(request, text % counts)
    return redirect("team", request.lexicon.pk)


def _reviewers(lexicon: Lexicon) -> QuerySet[User]:
    members = User.objects.filter(memberships__lexicon=lexicon, memberships__role__gte=Role.ANNOTATOR)
    return members.filter(is_active=True).order_by("username")


@lexicon_view(Role.CURATOR)
def assign(request: Request) -> HttpResponse:
    lexicon = request.lexicon
    filters = FilterForm(lexicon, request.GET, status="undecided")
    chosen = queue.filtered(lexicon, request.user, filters.filters()).filter(is_open=True)
    form = AssignmentForm(request.POST if request.method == "POST" else None).among(_reviewers(lexicon))
    if form.is_valid():
        count = team.assign(lexicon, request.user, chosen, **form.cleaned_data)
        name = form.cleaned_data["assignee"] or _("anybody")
        messages.success(request, _("Entries assigned to %(name)s: %(count)d.") % {"name": name, "count": count})
        return redirect("team", lexicon.pk)
    first = chosen.order_by("family", "pk").values_list("entry__text", flat=True)[:30]
    context = {"filters": filters, "form": form, "count": chosen.count(), "first": first}
    return render(request, "team/assign.html", context)


urlpatterns = [
    path("team/", page, name="team"),
    path("team/invite/", invite, name="invite"),
    path("team/invitations/<int:invitation_id>/withdraw/", withdraw, name="withdraw-invitation"),
    path("team/members/<int:user_id>/role/", set_role, name="set-role"),
    path("team/members/<int:user_id>/remove/", remove, name="remove-member"),
    path("team/policy/", set_policy, name="set-policy"),
    path("team/assign/", assign, name="assign"),
]
