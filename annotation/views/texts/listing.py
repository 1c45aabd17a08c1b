"""The list of a lexicon's texts, and what is done to a text as a whole: rename, delete, export."""

from collections.abc import Sequence
from typing import BinaryIO

from django import forms
from django.http import HttpResponse, JsonResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from annotation.models import Job
from annotation.texts import editing
from annotation.texts.loading import check_takes_texts
from annotation.transfer.text_exports import export_notes, export_texts, texts_of, writer_for
from annotation.views.common import Request, back, cleaned, download, lexicon_view, page_number, whole_number
from annotation.views.merging import MergingForm
from annotation.views.review.bodies import malformed
from annotation.views.review.entries import offer_undo
from lexicon.formats.reading import MAX_FILE_BYTES
from lexicon.formats.text_writing import TEXT_WRITERS
from lexicon.models import Lexicon, Role
from lexicon.text_models import Text

PAGE = 100


class TitleForm(MergingForm, forms.Form):
    title = forms.CharField(label=gettext_lazy("Title"), required=False)


def text_in(request: Request, text_id: int) -> Text:
    return get_object_or_404(texts_of(request.lexicon), pk=text_id)


def number_in(request: Request, name: str) -> int:
    """0 if the address has none."""
    return whole_number(request.GET.get(name, "")) or 0


def id_in(request: Request, name: str) -> int:
    if number := number_in(request, name):
        return number
    raise malformed(name)


def writers() -> dict[str, str]:
    return {name: _(writer.title) for name, writer in TEXT_WRITERS.items()}


@lexicon_view(Role.VIEWER)
def listing(request: Request) -> HttpResponse:
    lexicon, page = request.lexicon, page_number(request)
    check_takes_texts(lexicon)
    texts = list(texts_of(lexicon)[(page - 1) * PAGE : page * PAGE + 1])
    context = {
        "texts": texts[:PAGE],
        "page": page,
        "has_next": len(texts) > PAGE,
        "jobs": lexicon.jobs.filter(kind=Job.Kind.TEXT, state__in=Job.UNFINISHED).defer("result"),
        "has_examples": lexicon.entries.filter(deleted=False).exclude(example="").exists(),
        "writers": writers(),
        "most": MAX_FILE_BYTES,
    }
    return render(request, "texts/list.html", context)


@require_POST
@lexicon_view(Role.CURATOR)
def rename(request: Request, text_id: int) -> HttpResponse:
    text = text_in(request, text_id)
    form = TitleForm(request.POST, initial={"title": text.title})
    if (title := cleaned(form)["title"]) != text.title:
        editing.rename_text(text, request.user, title)
    return back(request)


@require_POST
@lexicon_view(Role.CURATOR)
def delete(request: Request, text_id: int) -> HttpResponse:
    text = text_in(request, text_id)
    offer_undo(request, _("“%(title)s” is deleted.") % {"title": text}, editing.delete_text(text, request.user))
    return redirect("texts", request.lexicon.pk)


@lexicon_view(Role.VIEWER)
def file(request: Request) -> HttpResponseBase:
    return texts_response(request.lexicon, _chosen(request), request.GET.get("format", "flextext"))


@lexicon_view(Role.VIEWER)
def file_notes(request: Request) -> HttpResponse:
    notes = export_notes(request.lexicon, _chosen(request), request.GET.get("format", "flextext"))
    return JsonResponse({"notes": notes})


def _chosen(request: Request) -> list[Text]:
    """One `text`, or else all."""
    return [text_in(request, number_in(request, "text"))] if "text" in request.GET else list(texts_of(request.lexicon))


def texts_response(lexicon: Lexicon, texts: Sequence[Text], format_name: str) -> HttpResponseBase:
    writer = writer_for(format_name, texts)
    name = texts[0].title if len(texts) == 1 else f"{lexicon}-texts"
    notes: list[str] = []

    def write(file: BinaryIO) -> None:
        notes.extend(export_texts(lexicon, texts, format_name, file))

    response = download(name, writer.extension, writer.media_type, write)
    response["Export-Notes"] = len(notes)
    return response


urlpatterns = [
    path("texts/", listing, name="texts"),
    path("texts/file/", file, name="text-file"),
    path("texts/file/notes/", file_notes, name="text-file-notes"),
    path("texts/<int:text_id>/rename/", rename, name="text-rename"),
    path("texts/<int:text_id>/delete/", delete, name="text-delete"),
]
