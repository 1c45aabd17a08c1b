"""A lexicon's settings, and its end."""

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from annotation.transfer.lexicons import SETTINGS, change_settings
from annotation.transfer.writing_choice import as_typed, change_writing
from annotation.views.common import Request, lexicon_view
from annotation.views.merging import MergingForm
from annotation.views.transfer.writing import WritingForm
from lexicon.messages import UserError
from lexicon.models import Lexicon, Role
from lexicon.writing_systems import WritingSystem


class SettingsForm(MergingForm, forms.ModelForm):  # type: ignore[type-arg]
    class Meta:
        model = Lexicon
        fields = SETTINGS
        widgets = {"source": forms.Textarea({"rows": 3})}


class MergingWritingForm(MergingForm, WritingForm):
    pass


@lexicon_view(Role.OWNER)
def settings(request: Request) -> HttpResponse:
    lexicon, present = request.lexicon, as_typed(request.lexicon.writing_system)
    form = SettingsForm(request.POST or None, instance=Lexicon.objects.get(pk=lexicon.pk))
    writing = MergingWritingForm(request.POST or None, initial=present)
    if form.is_valid() and writing.is_valid():
        try:
            change_writing(lexicon, request.user, WritingSystem.typed(**writing.cleaned_data))
        except UserError as error:
            writing.add_error(None, ValidationError(str(error)))
        else:
            change_settings(lexicon, request.user, {name: form.cleaned_data[name] for name in form.changed_data})
            messages.success(request, _("The settings are saved."))
            return redirect("settings", lexicon.pk)
    return render(request, "settings.html", {"form": form, "writing": writing})


@require_POST
@lexicon_view(Role.OWNER)
def delete(request: Request) -> HttpResponse:
    if request.POST.get("name", "").strip() != request.lexicon.name:
        raise UserError(_("Nothing was deleted: the name that you typed is not this lexicon's."))
    request.lexicon.delete()
    messages.success(request, _("The lexicon is deleted."))
    return redirect("home")


urlpatterns = [
    path("settings/", settings, name="settings"),
    path("delete/", delete, name="delete-lexicon"),
]
