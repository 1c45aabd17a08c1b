"""Preview how a text will be read, load it, and report."""

from itertools import islice

from django.http import HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from annotation.engines.base import Json
from annotation.models import Job, Upload
from annotation.texts import loading
from annotation.transfer.loading import PASTED, shown_name
from annotation.transfer.text_exports import texts_of
from annotation.views.common import Request, lexicon_view, whole_number
from annotation.views.transfer import role_menus
from lexicon.formats.interlinear.cells import columns_of
from lexicon.formats.interlinear.records import TextRecord
from lexicon.formats.reading import ENCODINGS
from lexicon.formats.records import ReadOptions
from lexicon.formats.text_reading import TEXT_FORMATS
from lexicon.messages import UserError
from lexicon.models import Role
from lexicon.writing_systems import WritingSystem

PREVIEWED_SENTENCES = 5
PREVIEWED_WORDS = 60
LISTED_TEXTS = 200


@require_POST
@lexicon_view(Role.CURATOR)
def examples(request: Request) -> HttpResponse:
    return redirect("text-job", request.lexicon.pk, loading.start_examples(request.lexicon, request.user).pk)


@lexicon_view(Role.CURATOR)
def preview(request: Request, upload_id: int) -> HttpResponse:
    upload, given = get_object_or_404(request.lexicon.uploads, pk=upload_id), request.POST or request.GET
    options, title, chosen = _options(given), given.get("title", ""), given.get("into", "")
    into = whole_number(chosen)
    recording = request.lexicon.recordings.filter(pk=whole_number(given.get("recording", "")) or 0).first()
    if request.method == "POST" and not request.htmx:
        job = loading.start_load(upload, request.user, options, title, into, recording)
        return redirect("text-job", request.lexicon.pk, job.pk)
    context = {
        "upload": upload,
        "name": shown_name(upload.name),
        "is_pasted": upload.name == PASTED,
        "title": title,
        "into": into,
        "recording": recording,
        "texts": texts_of(request.lexicon).reverse()[:LISTED_TEXTS],
        "formats": {name: _(title) for name, title in TEXT_FORMATS.items()},
        **_reading(upload, options, into),
    }
    context["encodings"] = dict.fromkeys(filter(None, [context["encoding"], *ENCODINGS]))
    return render(request, "texts/preview.html#reading" if request.htmx else "texts/preview.html", context)


def _options(given: QueryDict) -> ReadOptions:
    chosen = {name: given.get(name, "") for name in ("format", "encoding")}
    return ReadOptions(chosen["format"], chosen["encoding"], role_menus.mapping_in(given, chosen))


def _reading(upload: Upload, options: ReadOptions, into: int | None) -> Json:
    """As much as can be shown: a file that fails keeps its menus, so that the choice can be mended."""
    shown: Json = {"format": options.format, "encoding": options.encoding, "chosen": options.mapping}
    try:
        with loading.opened(upload, options, into) as file:
            shown |= {"file": file, "format": file.format, "encoding": file.encoding}
            shown |= role_menus.shown(file.source, file.options.mapping)
            records = loading.read_texts(file, upload.name)
        if not records or not records[0].sentences:
            raise UserError(_("%(name)s holds no sentence.") % {"name": shown_name(upload.name)})
    except UserError as error:
        return shown | {"error": error}
    record, earlier = records[0], loading.destinations(upload.lexicon, records, None)
    return shown | {
        "record": record,
        "has_more": len(records) > 1,
        "sentences": _telling(record, file.writing_system),
        "earlier": earlier[0],
        "replaced": list(filter(None, earlier)),
    }


def _telling(record: TextRecord, writing: WritingSystem) -> list[Json]:
    """The first sentences; and if they are bare, the first that has glosses and the first that has a translation."""
    sentences = record.sentences
    places = range(len(sentences))
    glossed = next((at for at in places if any(token.analysis for token in sentences[at].tokens)), 0)
    translated = next((at for at in places if sentences[at].translation), 0)
    chosen = sorted(list(dict.fromkeys([glossed, translated, *places[:PREVIEWED_SENTENCES]]))[:PREVIEWED_SENTENCES])
    return [
        {
            "number": at + 1,
            "record": sentences[at],
            "columns": list(islice(columns_of(sentences[at], writing), PREVIEWED_WORDS)),
        }
        for at in chosen
    ]


@lexicon_view(Role.CURATOR)
def job(request: Request, job_id: int) -> HttpResponse:
    """The report of a load, or of a renaming."""
    lexicon = request.lexicon
    found = get_object_or_404(lexicon.jobs.filter(kind__in=(Job.Kind.TEXT, Job.Kind.RENAME)), pk=job_id)
    context = {
        "job": found,
        "report": found.result,
        "training": lexicon.jobs.filter(pk=found.result.get("training", 0)).first(),
        "action": lexicon.actions.filter(pk=found.result.get("action", 0)).first(),
        "texts": texts_of(lexicon).filter(pk__in=found.result.get("texts", [])[:LISTED_TEXTS]),
    }
    return render(request, "texts/job.html", context)


urlpatterns = [
    path("texts/add/examples/", examples, name="text-examples"),
    path("texts/add/<int:upload_id>/", preview, name="text-preview"),
    path("texts/jobs/<int:job_id>/", job, name="text-job"),
]
