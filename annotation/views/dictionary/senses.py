"""Add, edit, move and remove a sense, from its entry's page."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from annotation.dictionary import senses
from annotation.models import Action
from annotation.views.common import Request, cleaned, lexicon_view, whole_number
from annotation.views.merging import MergingForm
from annotation.views.review.entries import offer_undo
from lexicon.models import Entry, Role
from lexicon.morpheme_models import Sense


class SenseForm(MergingForm, forms.Form):
    gloss = forms.CharField(label=_("Gloss"), max_length=2000, widget=forms.TextInput({"dir": "auto"}))
    pos = forms.CharField(
        label=_("Part of speech"), required=False, max_length=200, widget=forms.TextInput({"list": "classes"})
    )
    definition = forms.CharField(
        label=_("Definition"), required=False, max_length=5000, widget=forms.TextInput({"dir": "auto"})
    )

    def __init__(self, given: Any = None, sense: Sense | None = None) -> None:
        present = {"gloss": senses.wording_of(sense), "pos": sense.pos, "definition": sense.definition} if sense else {}
        super().__init__(given, initial=present, auto_id=False)


@require_POST
@lexicon_view(Role.CURATOR)
def add(request: Request, entry_id: int) -> HttpResponse:
    entry = get_object_or_404(request.lexicon.entries, pk=entry_id)
    return _done(request, entry, senses.add_sense(entry, request.user, **cleaned(SenseForm(request.POST))))


@require_POST
@lexicon_view(Role.CURATOR)
def change(request: Request, entry_id: int, sense_id: int) -> HttpResponse:
    entry = get_object_or_404(request.lexicon.entries, pk=entry_id)
    sense = get_object_or_404(Sense, pk=sense_id, morpheme__lexicon=request.lexicon)
    if "remove" in request.POST:
        action = senses.remove_sense(entry, request.user, sense.pk)
    elif (place := whole_number(request.POST.get("place", ""))) is not None:
        action = senses.move_sense(entry, request.user, sense.pk, place)
    else:
        action = senses.edit_sense(entry, request.user, sense.pk, **cleaned(SenseForm(request.POST, sense)))
    return _done(request, entry, action)


def _done(request: Request, entry: Entry, action: Action | None) -> HttpResponse:
    if action:
        offer_undo(request, str(_("The entry is saved.")), action)
    return redirect("entry", request.lexicon.pk, entry.pk)


urlpatterns = [
    path("entries/<int:entry_id>/senses/", add, name="add-sense"),
    path("entries/<int:entry_id>/senses/<int:sense_id>/", change, name="change-sense"),
]
