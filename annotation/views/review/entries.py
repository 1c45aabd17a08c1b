"""Browse, search, add, edit and delete entries, and see a root's paradigm."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from annotation.access import hides_model, refuse_if_hidden
from annotation.dictionary.adding import entries_spelt
from annotation.engines.base import Item, Json
from annotation.grammar.editing import analyzer_class_of
from annotation.learning.versions import current_analyzer
from annotation.models import Action, Standing
from annotation.review import deciding, entries, queue
from annotation.review.paradigms import paradigm_of
from annotation.review.searching import LARGE_LEXICON
from annotation.views import display
from annotation.views.common import Request, back, lexicon_view, page_number, whole_number
from annotation.views.review.filters import FilterForm
from lexicon.formats.records import EDITABLE
from lexicon.messages import UserError
from lexicon.models import Entry, Lexicon, Role, entry_key
from lexicon.spelling import normal

PAGE = 50
MAX_PARSES = 3
MAX_PARSED_LENGTH = 60
MAX_PARADIGM_SIZE = 400


@lexicon_view(Role.VIEWER)
def browse(request: Request) -> HttpResponse:
    lexicon = request.lexicon
    defaults = {}
    if lexicon.tally.has_texts:
        # A link that brings filters of its own counts on finding all that pass them.
        is_plain, headwords = not request.GET.keys() - {"page"}, lexicon.entries.filter(deleted=False, is_headword=True)
        defaults["listed"] = "headwords" if is_plain and headwords.exists() else ""
    form = FilterForm(lexicon, request.GET, status="all", **defaults)
    page = page_number(request)
    wanted = queue.filtered(lexicon, request.user, form.filters()).filter(entry__lexicon=lexicon)
    ordered = wanted.select_related("entry__proposal").order_by("entry__key", "entry__id")
    # One row more than a page tells whether there is a next, with no need to count.
    standings = list(ordered[(page - 1) * PAGE : page * PAGE + 1])
    context = {
        "form": form,
        "rows": display.rows(lexicon, request.user, standings[:PAGE]),
        "word_forms": {each.pk for each in standings if not each.entry.is_headword},
        "has_morphs": analyzer_class_of(lexicon).has_morphs,
        "page": page,
        "has_next": len(standings) > PAGE,
        "by_beginning": lexicon.tally.entries > LARGE_LEXICON,
        "parses": _parses(request, form.filters().search) if page == 1 and not standings else [],
    }
    is_fragment = request.htmx and not request.htmx.history_restore_request
    return render(request, "entries/list.html#results" if is_fragment else "entries/list.html", context)


def _parses(request: Request, search: str) -> list[Json]:
    """What the model makes of a word that is no entry, each with the entries of its root."""
    lexicon = request.lexicon
    is_word = len(search.split()) == 1 and len(search) <= MAX_PARSED_LENGTH
    if not is_word or hides_model(lexicon, request.role) or entries_spelt(lexicon, search):
        return []
    analyzer = current_analyzer(lexicon)
    if not analyzer or not analyzer.has_morphs:
        return []
    found: dict[str, Json] = {}
    for answer in analyzer.propose(Item(normal(search)), MAX_PARSES):
        roots = lexicon.entries.filter(key=entry_key(answer.root), deleted=False).order_by("-is_headword", "pk")
        if answer.root and answer.root not in found and roots:
            choice = {"analysis": answer.analysis, "root": answer.root, "morph_gloss": answer.morph_gloss}
            found[answer.root] = {"choice": display.shown_choice(choice, has_morphs=True), "roots": roots}
    return list(found.values())


def _standing(request: Request, entry_id: int) -> Standing:
    return get_object_or_404(request.lexicon.standings.select_related("entry__proposal"), pk=entry_id)


@lexicon_view(Role.VIEWER)
def paradigm(request: Request, entry_id: int) -> HttpResponse:
    lexicon, standing = request.lexicon, _standing(request, entry_id)
    if not analyzer_class_of(lexicon).has_morphs:
        raise UserError(_("This lexicon does not cut words into morphs."))
    if not standing.entry.root:
        refuse_if_hidden(lexicon, standing.entry.text)
    family = queue.filtered(lexicon, request.user, queue.Filters()).filter(family=standing.family)
    if lexicon.blind_hides_proposal:
        family = family.exclude(is_open=True, entry__root="")
    members = list(family.select_related("entry__proposal").order_by("pk")[: MAX_PARADIGM_SIZE + 1])
    analysed, unanalysed = [], []
    for row in display.rows(lexicon, request.user, members[:MAX_PARADIGM_SIZE]):
        choices = [choice for choice in row["gold"] or row["proposals"][:1] if choice["analysis"]]
        analysed += [(choice["analysis"], choice["root"], row | choice) for choice in choices]
        unanalysed += [] if choices else [row]
    context = {
        "entry": standing.entry,
        "root": standing.family,
        "paradigm": paradigm_of(analysed),
        "unanalysed": unanalysed,
        "is_cut_short": len(members) > MAX_PARADIGM_SIZE,
    }
    return render(request, "entries/paradigm.html", context)


class EntryForm(forms.ModelForm):  # type: ignore[type-arg]
    # The values that the form opened with, which tell this person's changes from a colleague's.
    seen = forms.JSONField(required=False, widget=forms.HiddenInput)

    class Meta:
        model = Entry
        fields = ("text", "is_sentence", *EDITABLE[1:])
        widgets = {name: forms.TextInput({"dir": "auto"}) for name in EDITABLE if name != "frequency"}

    def __init__(self, lexicon: Lexicon, given: Any = None, entry: Entry | None = None) -> None:
        # A model form writes to its instance as it validates, so it gets one of its own.
        super().__init__(given, instance=entry and Entry.objects.get(pk=entry.pk))
        del self.fields["root" if analyzer_class_of(lexicon).takes_sentences else "is_sentence"]
        self.fields["text"].widget.attrs["autofocus"] = not entry
        if entry and not entry.is_sentence and (lexicon.tally.has_texts or not entry.is_headword):
            self.fields["is_headword"] = forms.BooleanField(
                label=_("It is a headword, and not only a word form"), required=False
            )
            self.initial["is_headword"] = entry.is_headword
        self.present = {name: self.initial.get(name) for name in self.fields if name != "seen"} if entry else {}
        self.initial["seen"] = self.present

    def clean(self) -> None:
        try:
            entries.refuse_if_deleted(self.instance)
        except UserError as error:
            raise forms.ValidationError(str(error)) from error
        self.instance.is_sentence = self.cleaned_data.get("is_sentence", self.instance.is_sentence)
        if "text" in self.cleaned_data and "text" not in self.changes():
            return
        try:
            entries.check_spelling(self.instance, self.cleaned_data.get("text", ""))
        except UserError as error:
            self.add_error("text", str(error))

    def seen_values(self) -> dict[str, Any]:
        seen = self.cleaned_data.get("seen")
        return self.present | (seen if isinstance(seen, dict) else {})

    def changes(self) -> dict[str, Any]:
        seen = self.seen_values()
        values = {name: value for name, value in self.cleaned_data.items() if name != "seen"}
        return {name: value for name, value in values.items() if name not in seen or value != _as_posted(seen[name])}


def _as_posted(value: object) -> object:
    """What a field that nobody touched comes back as."""
    return value.replace("\r", "").replace("\n", "").strip() if isinstance(value, str) else value


@lexicon_view(Role.CURATOR)
def add(request: Request) -> HttpResponse:
    form = EntryForm(request.lexicon, request.POST or None)
    if not form.is_valid():
        return render(request, "entries/form.html", {"form": form})
    values = form.changes()
    alike = [] if values.get("is_sentence") else entries_spelt(request.lexicon, values["text"])
    word_form = next((each for each in alike if not each.is_headword), None)
    if alike and request.POST.get("warned") != values["text"]:
        return render(request, "entries/form.html", {"form": form, "alike": alike, "word_form": word_form})
    if word_form:
        given = {name: value for name, value in values.items() if value}
        entries.edit_entry(word_form, request.user, given | {"is_headword": True, "from_gold": False})
    entry = word_form or entries.add_entry(request.lexicon, request.user, values)
    return redirect("entry", request.lexicon.pk, entry.pk)


@lexicon_view(Role.CURATOR)
def edit(request: Request, entry_id: int) -> HttpResponse:
    lexicon, standing = request.lexicon, _standing(request, entry_id)
    form = EntryForm(lexicon, request.POST or None, standing.entry)
    if not form.is_valid():
        return render(request, "entries/form.html", {"form": form, "entry": standing.entry})
    try:
        action = entries.edit_entry(standing.entry, request.user, form.changes(), form.seen_values())
    except entries.Stale as conflict:
        # The colleague's values, with this person's changes typed over them: saving again is now a choice.
        form, changes = EntryForm(lexicon, entry=standing.entry), form.changes()
        form.initial.update(changes)
        context = {"form": form, "entry": standing.entry, "conflict": conflict}
        return render(request, "entries/form.html", context, status=409)
    if action:
        offer_undo(request, _("The entry is saved."), action)
    return redirect("entry", lexicon.pk, standing.pk)


@require_POST
@lexicon_view(Role.CURATOR)
def delete(request: Request, entry_id: int) -> HttpResponse:
    entry, version = _standing(request, entry_id).entry, whole_number(request.POST.get("version", ""), most_digits=11)
    action = entries.delete_entry(entry, request.user, version)
    offer_undo(request, _("“%(word)s” is deleted.") % {"word": entry}, action)
    return redirect("entries", request.lexicon.pk)


@require_POST
@lexicon_view(Role.ANNOTATOR)
def undo(request: Request, action_id: int) -> HttpResponse:
    action = get_object_or_404(request.lexicon.actions, pk=action_id)
    record, _touched = deciding.revert(request.lexicon, request.user, [action])
    messages.success(request, _("Undone."))
    tell_what_stayed(request, record)
    return back(request)


def tell_what_stayed(request: Request, record: Action | None) -> None:
    if record and record.data["stayed"]:
        text = _("Values of entries that stay, because they were changed again since: %(count)d.")
        messages.warning(request, text % {"count": record.data["stayed"]})


def offer_undo(request: Request, text: str, action: Action) -> None:
    """A message with an Undo button: base.html takes a message's extra tag for the address to post to."""
    messages.success(request, text, extra_tags=reverse("undo", args=[action.lexicon_id, action.pk]))


urlpatterns = [
    path("entries/", browse, name="entries"),
    path("entries/add/", add, name="add-entry"),
    path("entries/<int:entry_id>/paradigm/", paradigm, name="paradigm"),
    path("entries/<int:entry_id>/edit/", edit, name="edit-entry"),
    path("entries/<int:entry_id>/delete/", delete, name="delete-entry"),
    path("actions/<int:action_id>/undo/", undo, name="undo"),
]
