"""Preview a change to morphemes, and make it."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext as _

from annotation.inventory import listing
from annotation.inventory.lookup import form_key
from annotation.models import Job
from annotation.morphemes import applying
from annotation.morphemes.changes import Merge, Split, change_from
from annotation.views.common import Request, cleaned, lexicon_view
from annotation.views.morphemes.inventory import shown_word
from annotation.views.review.entries import offer_undo
from lexicon.messages import UserError
from lexicon.models import Role

MAX_ID = 2**62


class ChangeForm(forms.Form):
    """The fields that are given say which change it is, as `change_from` takes them."""

    sense = forms.IntegerField(required=False, min_value=1, max_value=MAX_ID)
    morpheme = forms.IntegerField(required=False, min_value=1, max_value=MAX_ID)
    into = forms.IntegerField(required=False, min_value=1, max_value=MAX_ID)
    gloss = forms.CharField(required=False)
    form = forms.CharField(required=False)
    kind = forms.CharField(required=False)
    old = forms.CharField(required=False)
    new = forms.CharField(required=False)
    like = forms.CharField(required=False)  # the form of the morpheme to merge into, while that is not chosen

    def given(self) -> dict[str, Any]:
        found = {name: value for name, value in cleaned(self).items() if name in self.data and value is not None}
        if not (found.keys() & {"sense", "morpheme"} or found.keys() >= {"old", "new"}):
            raise UserError(_("Choose a morpheme first."))
        return found


@lexicon_view(Role.CURATOR)
def change(request: Request) -> HttpResponse:
    """The address holds the change. Getting it previews, and posting to it makes the change."""
    lexicon, given = request.lexicon, ChangeForm(request.GET).given()
    if "like" in given:
        return _choose_partner(request, given)
    planned = change_from(lexicon, given)
    if request.method != "POST":
        preview = applying.preview(lexicon, planned)
        examples = [(shown_word(word, old), shown_word(word, new)) for word, old, new in preview.examples]
        context = {"change": planned, "preview": preview, "examples": examples, "is_split": isinstance(planned, Split)}
        return render(request, "morphemes/preview.html", context | {"is_merge": isinstance(planned, Merge)})
    done = applying.start_change(lexicon, request.user, given)
    if isinstance(done, Job):
        return redirect("text-job", lexicon.pk, done.pk)
    if done:
        text = _("Changed: %(summary)s. Words: %(entries)d. Tokens in texts: %(tokens)d.")
        offer_undo(request, text % {"summary": done.summary, **done.data["counts"]}, done)
    if planned.morpheme and listing.visible(lexicon).filter(pk=planned.morpheme.pk).exists():
        return redirect("morpheme", lexicon.pk, planned.morpheme.pk)
    return redirect("morphs", lexicon.pk)


def _choose_partner(request: Request, given: dict[str, Any]) -> HttpResponse:
    visible = listing.visible(request.lexicon)
    morpheme = visible.filter(pk=given.get("morpheme", 0)).first()
    if morpheme is None:
        raise UserError(_("Choose a morpheme first."))
    alike = request.lexicon.allomorphs.filter(key=form_key(given["like"])).values("morpheme")
    partners = list(listing.with_details(visible.filter(pk__in=alike, kind=morpheme.kind).exclude(pk=morpheme.pk)))
    if len(partners) == 1:
        return redirect(f"{request.path}?morpheme={morpheme.pk}&into={partners[0].pk}")
    return render(
        request, "morphemes/partners.html", {"morpheme": morpheme, "partners": partners, "like": given["like"]}
    )


urlpatterns = [path("morphs/change/", change, name="morpheme-change")]
