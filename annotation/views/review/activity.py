"""The Activity tab: who did what, and reverting it."""

from datetime import UTC, datetime
from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.models import User
from django.db.models import Count, Exists, Max, OuterRef, QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from annotation.models import Action, Decision
from annotation.review import deciding
from annotation.views.common import Request, back, cleaned, lexicon_view, page_number
from annotation.views.review.entries import tell_what_stayed
from lexicon.messages import UserError
from lexicon.models import Lexicon, Policy, Role

PAGE = 50


class ActivityForm(forms.Form):
    person = forms.ModelChoiceField(
        User.objects.none(), label=gettext_lazy("Person"), required=False, empty_label=gettext_lazy("everybody")
    )
    kind = forms.ChoiceField(
        label=gettext_lazy("Kind"), required=False, choices=(("", gettext_lazy("any")), *Action.Kind.choices)
    )
    since = forms.DateTimeField(
        label=gettext_lazy("Since"),
        required=False,
        widget=forms.DateTimeInput({"type": "datetime-local", "step": 1}),
    )
    # Several actions may share a second, so "all from here on" names its first. The last is the newest that was shown.
    first = forms.IntegerField(required=False, min_value=1, max_value=2**62, widget=forms.HiddenInput)
    last = forms.IntegerField(required=False, min_value=1, max_value=2**62, widget=forms.HiddenInput)

    def __init__(self, lexicon: Lexicon, given: Any) -> None:
        super().__init__(given)
        self.lexicon = lexicon
        # Also those who have left, since their work may be the very thing to revert.
        field: Any = self.fields["person"]
        field.queryset = User.objects.filter(Exists(lexicon.actions.filter(user=OuterRef("pk")))).order_by("username")

    def clean_since(self) -> datetime | None:
        since: datetime | None = self.cleaned_data["since"]
        try:
            return since and since.astimezone(UTC)
        except OverflowError as error:
            raise forms.ValidationError(self.fields["since"].error_messages["invalid"]) from error

    def narrow(self, actions: QuerySet[Action]) -> QuerySet[Action]:
        lookups = {"person": "user", "kind": "kind", "since": "created__gte", "first": "pk__gte", "last": "pk__lte"}
        return actions.filter(**{lookups[name]: value for name, value in cleaned(self).items() if value})


@lexicon_view(Role.ANNOTATOR)
def listing(request: Request) -> HttpResponse:
    lexicon = request.lexicon
    form, page = ActivityForm(lexicon, request.GET), page_number(request)
    wanted = form.narrow(lexicon.actions.select_related("user").order_by("-pk"))
    actions = list(wanted[(page - 1) * PAGE : page * PAGE + 1])
    counts = dict(Decision.objects.filter(action__in=actions).values_list("action").annotate(Count("pk")))
    # An edit by pattern has decisions of both sorts.
    for action_id, count in Decision.on_tokens.filter(action__in=actions).values_list("action").annotate(Count("pk")):
        counts[action_id] = counts.get(action_id, 0) + count
    context = {
        "form": form,
        "undone_by_author": deciding.UNDONE_BY_AUTHOR,
        "actions": [(action, _detail(action), counts.get(action.pk, 0)) for action in actions[:PAGE]],
        "page": page,
        "has_next": len(actions) > PAGE,
    }
    if form.cleaned_data["person"] and form.cleaned_data["since"]:
        context |= form.narrow(deciding.undoable(lexicon)).aggregate(revertible=Count("pk"), last=Max("pk"))
    return render(request, "activity/list.html", context)


def _detail(action: Action) -> str:
    """What a setting became, in the reader's language."""
    data = action.data
    if action.kind == Action.Kind.ROLE:
        return str(Role(data["role"]).label) if data["role"] else _("no longer a member")
    if action.kind == Action.Kind.ASSIGN:
        return f"{data['count']}" if action.summary else f"{_('anybody')}: {data['count']}"
    if action.kind == Action.Kind.POLICY:
        blind = _("blind: %(share)d in 100") % {"share": data["blind_percent"]} if data["blind_percent"] else ""
        hidden = _("proposals hidden") if data["blind_hides_proposal"] else ""
        return "; ".join(filter(None, [str(Policy(data["policy"]).label), blind, hidden]))
    if action.kind == Action.Kind.SETTINGS:
        labels = {field.name: field.verbose_name for field in Lexicon._meta.fields} | {"writing": _("Writing system")}
        return ", ".join(str(labels[name]) for name in data["fields"])
    return ""


@require_POST
@lexicon_view(Role.CURATOR)
def revert(request: Request) -> HttpResponse:
    form = ActivityForm(request.lexicon, request.POST)
    actions = form.narrow(deciding.undoable(request.lexicon))
    if not (form.cleaned_data["person"] and form.cleaned_data["since"]):
        raise UserError(_("Choose a person and a time."))
    record, _touched = deciding.revert(request.lexicon, request.user, actions)
    if record is None:
        raise UserError(_("There is nothing to undo."))
    text = _("Actions reverted: %(count)d.") % {"count": len(record.data["actions"])}
    messages.success(request, text, extra_tags=reverse("restore", args=[request.lexicon.pk, record.pk]))
    tell_what_stayed(request, record)
    return redirect("activity", request.lexicon.pk)


@require_POST
@lexicon_view(Role.CURATOR)
def restore(request: Request, action_id: int) -> HttpResponse:
    deciding.restore(request.lexicon, request.user, get_object_or_404(request.lexicon.actions, pk=action_id))
    messages.success(request, _("Restored."))
    return back(request)


urlpatterns = [
    path("activity/", listing, name="activity"),
    path("activity/revert/", revert, name="revert"),
    path("activity/<int:action_id>/restore/", restore, name="restore"),
]
