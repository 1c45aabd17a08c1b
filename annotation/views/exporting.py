"""Download the gold."""

from functools import partial

from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.urls import path

from annotation import exporting
from annotation.views.common import Request, download, lexicon_view
from lexicon.models import Lexicon, Role


@lexicon_view(Role.VIEWER)
def page(request: Request) -> HttpResponse:
    return render(request, "export.html", {"writers": exporting.writers(request.lexicon)})


@lexicon_view(Role.VIEWER)
def file(request: Request) -> HttpResponseBase:
    return export_response(request.lexicon, request.GET.get("format", "tsv"), everything="all" in request.GET)


def export_response(lexicon: Lexicon, format_name: str, *, everything: bool) -> HttpResponseBase:
    writer = exporting.writer_named(lexicon, format_name)
    write = partial(exporting.export, lexicon, format_name=format_name, everything=everything)
    return download(f"{lexicon}-{'all' if everything else 'gold'}", writer.extension, writer.media_type, write)


urlpatterns = [
    path("export/", page, name="export"),
    path("export/file/", file, name="export-file"),
]
