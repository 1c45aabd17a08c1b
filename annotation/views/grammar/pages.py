"""One set of pages edits every engine's grammar, from the tables and settings that the engine declares."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.translation import gettext as _

from annotation.access import refuse_if_hidden
from annotation.engines.analyzers import analyzer_class
from annotation.engines.base import Item, Json
from annotation.engines.grammar import MAX_CELL_LENGTH, SETTINGS, Edit, Pack, Row, Setting, TableSpec
from annotation.engines.packs import check_pack, pack_files
from annotation.grammar.editing import analyzer_class_of, current_pack
from annotation.learning import grammar_suggestions, previews, training
from annotation.learning.affixes import has_affixes_page
from annotation.learning.corrections import with_lessons
from annotation.learning.versions import analyzer_for, current_analyzer
from annotation.models import Job
from annotation.morphemes.old_glosses import old_glosses
from annotation.transfer.archives import zipped
from annotation.views import display
from annotation.views.common import Request, download, lexicon_view
from annotation.views.grammar.automaton import automaton_of
from annotation.views.merging import MergingForm
from annotation.views.review.entries import offer_undo
from lexicon.formats.limits import MAX_SENTENCE_LETTERS, MAX_WORD_LETTERS
from lexicon.messages import UserError
from lexicon.models import Role
from lexicon.spelling import normal, search_key

PAGE = 100
LISTED = 60


def _asked(request: Request, pack: Pack, word: str, root: str) -> Item:
    is_marked = not analyzer_class(pack).has_morphs
    most = MAX_SENTENCE_LETTERS if is_marked else MAX_WORD_LETTERS
    if len(word) > most or len(root) > most:
        raise UserError(_("An entry has from 1 to %(most)d letters.") % {"most": most})
    refuse_if_hidden(request.lexicon, word)
    return Item(normal(word), normal(root), is_sentence=is_marked)


def _shown(request: Request, answers: Iterable[Json]) -> list[Json]:
    return [display.shown_choice(answer, analyzer_class_of(request.lexicon).has_morphs) for answer in answers]


@lexicon_view(Role.VIEWER)
def grammar(request: Request) -> HttpResponse:
    lexicon, pack = request.lexicon, current_pack(request.lexicon)
    context: Json = {"is_marked": not analyzer_class(pack).has_morphs, "word": request.GET.get("word", "").strip()}
    if context["word"]:
        try:
            item = _asked(request, pack, context["word"], request.GET.get("root", ""))
            (answers,) = with_lessons(lexicon, analyzer_for(lexicon, pack), [item])
            context["answers"] = _shown(request, map(asdict, answers))
        except UserError as error:
            context["error"] = error
    if request.htmx:
        return render(request, "grammar/answers.html", context)
    context |= {
        "tables": [(spec, len(pack.tables[name])) for name, spec in pack.table_specs.items()],
        "settings": [(spec, _setting_title(spec, pack.settings[name])) for name, spec in pack.setting_specs.items()],
        "edits": lexicon.grammar_edits.select_related("action__user").order_by("-pk")[:LISTED],
        "titles": {name: _(spec.title) for name, spec in pack.table_specs.items()} | {SETTINGS: _("Settings")},
        "has_affixes_page": has_affixes_page(lexicon),
        "has_automaton": automaton_of(current_analyzer(lexicon)) is not None,
    }
    return render(request, "grammar/page.html", context)


def _spec(pack: Pack, name: str) -> TableSpec:
    if name not in pack.table_specs:
        raise Http404
    return pack.table_specs[name]


def _cells(spec: TableSpec, row: Row) -> list[str]:
    return [_choice_title(row[each.name]) if each.choices else row[each.name] for each in spec.columns]


def _choice_title(choice: str) -> str:
    """Tags such as N and V are the same in every language."""
    return _(choice) if choice.islower() else choice


def _setting_title(spec: Setting, value: object) -> str:
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    return _choice_title(str(value)) if spec.choices else str(value)


@lexicon_view(Role.VIEWER)
def table(request: Request, name: str) -> HttpResponse:
    pack = current_pack(request.lexicon)
    spec, search = _spec(pack, name), search_key(request.GET.get("search", ""))
    rows = [
        (number, _cells(spec, row), json.dumps(spec.identity(row), ensure_ascii=False))
        for number, row in enumerate(pack.tables[name], 1)
        if search in search_key(" ".join(row.values()))
    ]
    context: Json = {"spec": spec, "page": Paginator(rows, PAGE).get_page(request.GET.get("page"))}
    if any(column.name == "gloss" for column in spec.columns):
        context["old_glosses"] = old_glosses(request.lexicon)
    return render(request, "grammar/table.html", context)


class CellsForm(MergingForm, forms.Form):
    prefix = "cell"


def _row_form(spec: TableSpec, size: int, data: Any, initial: Json) -> forms.Form:
    form = CellsForm(data, initial=initial)
    for column in spec.columns:
        shared: Json = {
            "label": _(column.name.replace("_", " ")),
            "help_text": column.help and _(column.help),
            "required": column.required,
        }
        if column.choices:
            choices = [
                (choice, _choice_title(choice))
                for choice in dict.fromkeys(column.choices if column.required else ("", *column.choices))
            ]
            form.fields[column.name] = forms.ChoiceField(choices=choices, **shared)
        else:
            is_long = len(initial.get(column.name, "")) > 70
            widget = forms.Textarea({"rows": 4}) if is_long else forms.TextInput()
            widget.attrs |= {"dir": "auto", "class": "language", "spellcheck": "false"}
            form.fields[column.name] = forms.CharField(max_length=MAX_CELL_LENGTH, widget=widget, **shared)
    if spec.ordered:
        form.fields["row number"] = forms.IntegerField(label=_("Place in the order"), min_value=1, max_value=size + 1)
    return form


@lexicon_view(Role.CURATOR)
def row(request: Request, name: str) -> HttpResponse:
    """Add a row, or change or remove the one named by `key`. Other parameters fill in a new row."""
    pack = current_pack(request.lexicon)
    spec, rows = _spec(pack, name), pack.tables[name]
    keys = [json.dumps(spec.identity(each), ensure_ascii=False) for each in rows]
    if "key" in request.GET and request.GET["key"] not in keys:
        raise UserError(_("That row has been changed or removed meanwhile."))
    place = keys.index(request.GET["key"]) if "key" in request.GET else len(rows)
    before: Row | None = rows[place] if place < len(rows) else None
    initial = {**(before or request.GET.dict()), "row number": place + 1}
    form = _row_form(spec, len(rows), request.POST or None, initial)
    edits = []
    if before and request.POST.get("remove"):
        edits = [Edit(name, before)]
    elif form.is_valid():
        after = {column.name: form.cleaned_data[column.name] for column in spec.columns}
        position = form.cleaned_data.get("row number", place + 1) - 1
        edits = [Edit(name, before, after, None if position == place else position)]
        if any(each is not before and spec.identity(each) == spec.identity(after) for each in rows) and before:
            form.add_error(None, _("The row repeats an earlier one."))
            edits = []
    return _edit_page(request, pack, form, edits, {"title": _(spec.title), "spec": spec, "can_remove": bool(before)})


@lexicon_view(Role.CURATOR)
def settings(request: Request) -> HttpResponse:
    pack = current_pack(request.lexicon)
    form = CellsForm(request.POST or None, initial=dict(pack.settings))
    for name, spec in pack.setting_specs.items():
        shared: Json = {"label": _(name.replace("_", " ")), "help_text": _(spec.help), "required": False}
        if isinstance(spec.default, bool):
            form.fields[name] = forms.BooleanField(**shared)
        elif spec.choices:
            form.fields[name] = forms.ChoiceField(
                choices=[(choice, _choice_title(choice)) for choice in spec.choices], **shared
            )
        else:
            form.fields[name] = forms.CharField(max_length=MAX_CELL_LENGTH, **shared)
    edits = [
        Edit(SETTINGS, *({"name": name, "value": str(values[name])} for values in (pack.settings, form.cleaned_data)))  # type: ignore[arg-type]
        for name, value in (form.cleaned_data.items() if form.is_valid() else ())
        if str(value) != str(pack.settings[name])
    ]
    return _edit_page(request, pack, form, edits, {"title": _("Settings of the method")})


def _edit_page(request: Request, pack: Pack, form: forms.Form, edits: Sequence[Edit], context: Json) -> HttpResponse:
    """Save the edits, or show what they would do."""
    lexicon, word = request.lexicon, request.POST.get("word", "").strip()
    context |= {"form": form, "word": word, "is_marked": not analyzer_class(pack).has_morphs}
    try:
        if edits and "save" in request.POST:
            offer_undo(
                request,
                _("The grammar is changed, and the model is retraining."),
                training.edit_grammar(lexicon, request.user, edits),
            )
            return (
                redirect("grammar-table", lexicon.pk, context["spec"].name)
                if "spec" in context
                else redirect("grammar", lexicon.pk)
            )
        if edits or (word and form.is_valid()):
            check_pack(pack.edited(edits))
            asked = _asked(request, pack, word, request.POST.get("root", "")) if word else None
            if previews.is_quick(lexicon):
                context |= _effect(request, previews.preview(lexicon, edits, asked))
            else:
                job = previews.request_preview(lexicon, request.user, edits, asked)
                context |= {"job": job} | _effect(request, job.result)
    except UserError as error:
        context["error"] = error
    return render(request, "grammar/edit.html", context)


def _effect(request: Request, result: Json) -> Json:
    answers = result.get("answers")
    return {"effect": result, "answers": answers and _shown(request, answers)}


@lexicon_view(Role.CURATOR)
def preview(request: Request, job_id: int) -> HttpResponse:
    """The part of an edit's page that a slow preview fills in."""
    job = get_object_or_404(request.lexicon.jobs, pk=job_id, kind=Job.Kind.PREVIEW)
    return render(request, "grammar/effect.html", {"job": job} | _effect(request, job.result))


@lexicon_view(Role.CURATOR)
def suggestions(request: Request) -> HttpResponse:
    lexicon, pack = request.lexicon, current_pack(request.lexicon)
    if "look" in request.POST:
        grammar_suggestions.request_suggestions(lexicon, request.user)
        return redirect("grammar-suggestions", lexicon.pk)
    if request.method == "POST":
        try:
            chosen = [json.loads(each) for each in request.POST.getlist("approve")]
            edits = [
                Edit(str(name), after={str(key): str(cell) for key, cell in cells.items()}) for name, cells in chosen
            ]
        except (ValueError, TypeError, AttributeError):
            edits = []
        if not edits:
            raise UserError(_("Tick the suggestions that you approve."))
        offer_undo(
            request,
            _("The grammar is changed, and the model is retraining."),
            training.edit_grammar(lexicon, request.user, edits),
        )
        return redirect("grammar-suggestions", lexicon.pk)
    runs = lexicon.jobs.filter(kind=Job.Kind.SUGGEST).order_by("-pk")
    done = runs.filter(state=Job.State.DONE).first()
    groups = [
        (spec, [(each, json.dumps([each.table, each.row])) for each in found[:PAGE]])
        for spec, found in (grammar_suggestions.still_open(done, pack) if done else ())
    ]
    return render(
        request, "grammar/suggestions.html", {"groups": groups, "done": done, "jobs": runs.defer("result")[:1]}
    )


@lexicon_view(Role.VIEWER)
def pack_file(request: Request) -> HttpResponseBase:
    archive = zipped({name: text.encode() for name, text in pack_files(current_pack(request.lexicon)).items()})
    return download(f"{request.lexicon}-pack", "zip", "application/zip", lambda file: file.write(archive))


urlpatterns = [
    path("grammar/", grammar, name="grammar"),
    path("grammar/settings/", settings, name="grammar-settings"),
    path("grammar/suggestions/", suggestions, name="grammar-suggestions"),
    path("grammar/previews/<int:job_id>/", preview, name="grammar-preview"),
    path("grammar/pack/", pack_file, name="grammar-pack"),
    path("grammar/tables/<str:name>/", table, name="grammar-table"),
    path("grammar/tables/<str:name>/row/", row, name="grammar-row"),
]
