"""Choose a file, preview how it will be read, and load it."""

from collections.abc import Sequence
from itertools import islice

from django.http import HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _

from annotation.engines.base import Json
from annotation.grammar.editing import analyzer_class_of
from annotation.models import Job, Upload
from annotation.texts.recordings import is_sound, keep_recording
from annotation.transfer import loading
from annotation.transfer.intake import MAX_STATUSES
from annotation.transfer.writing_choice import Typed
from annotation.views.common import Request, lexicon_view
from annotation.views.transfer import role_menus, writing
from annotation.views.transfer.role_menus import FIELD_TITLES
from lexicon.formats import reading
from lexicon.formats.plain_text.reader import listed_words
from lexicon.formats.records import FIELDS, ReadOptions, Record, Refusal
from lexicon.formats.text_reading import holds_text, may_be_text
from lexicon.messages import UserError
from lexicon.models import Role
from lexicon.writing_systems import WritingSystem

PREVIEW_ROWS = 8
SURVEYED_ROWS = 2000
# What a longer file would do is worked out by a job.
TRIED_ROWS = 20_000


@lexicon_view(Role.CURATOR)
def choose(request: Request) -> HttpResponse:
    lexicon = request.lexicon
    if request.method == "POST":
        return _take(request)
    loads = lexicon.jobs.filter(kind__in=(Job.Kind.LOAD, Job.Kind.TEXT)).defer("result").order_by("-pk")[:10]
    context = {"loads": loads, "most": reading.MAX_FILE_BYTES, "takes_texts": analyzer_class_of(lexicon).has_morphs}
    return render(request, "loading/choose.html", context)


def _take(request: Request) -> HttpResponse:
    """Keep what was sent, and go to the preview of what it is."""
    lexicon = request.lexicon
    sounds = [each for each in request.FILES.getlist("file") if is_sound(each.name or "", each.content_type or "")]
    files = [each for each in request.FILES.getlist("file") if each not in sounds]
    if len(files) > 1 or len(sounds) > 1:
        raise UserError(_("Choose one file, or one file and its recording."))
    if files:
        upload = loading.keep_upload(lexicon, request.user, files[0].name or "", files[0].chunks())
    elif text := request.POST.get("text", "").strip():
        upload = loading.keep_upload(lexicon, request.user, loading.PASTED, [text.encode()])
    elif sounds:
        raise UserError(_("Choose the recording together with its ELAN file, or open its text and drop it there."))
    else:
        raise UserError(_("Choose a file, or paste a text."))
    with loading.on_disk(upload) as file:
        is_text = analyzer_class_of(lexicon).has_morphs and holds_text(file, upload.name, "from-texts" in request.POST)
    if sounds and not is_text:
        raise UserError(_("%(name)s is not a text, so it takes no recording.") % {"name": upload.name})
    query = {"recording": keep_recording(lexicon, request.user, sounds[0]).pk} if sounds else None
    return redirect(reverse("text-preview" if is_text else "preview", args=[lexicon.pk, upload.pk], query=query))


@lexicon_view(Role.CURATOR)
def preview(request: Request, upload_id: int) -> HttpResponse:
    upload = get_object_or_404(request.lexicon.uploads, pk=upload_id)
    given = request.POST or request.GET
    options, typed = _options(given), writing.changed_in(given)
    if request.method == "POST" and not request.htmx:
        job = loading.start_load(upload, request.user, options, typed, dry_run="dry-run" in given)
        return redirect("job", request.lexicon.pk, job.pk)
    context = {
        "upload": upload,
        "name": loading.shown_name(upload.name),
        "options": options,
        "formats": {name: _(title) for name, title in reading.FORMATS.items()},
        "word_filters": {name: _(title) for name, title in reading.WORD_FILTERS.items()},
        "cuts_sentences": analyzer_class_of(request.lexicon).takes_sentences,
        **_reading(upload, options, typed),
    }
    context["encodings"] = dict.fromkeys(filter(None, [context["encoding"], *reading.ENCODINGS]))
    context["writing"] = writing.shown(request.lexicon, context.get("guess", WritingSystem()), typed)
    return render(request, "loading/preview.html#reading" if request.htmx else "loading/preview.html", context)


def _options(given: QueryDict) -> ReadOptions:
    chosen = {name: given.get(name, "") for name in ("format", "encoding", "part")}
    return ReadOptions(
        chosen["format"],
        chosen["encoding"],
        role_menus.mapping_in(given, chosen),
        chosen["part"],
        word_filters=tuple(given.getlist("word_filters")),
        stop_words=listed_words(given.get("stop_words", "")),
        gold_statuses=tuple(given.getlist("gold_statuses")),
        all_sheets="all_sheets" in given,
    )


def preview_query(options: ReadOptions, typed: Typed) -> dict[str, object]:
    """The address's query under which the preview shows these choices."""
    query: dict[str, object] = {"word_filters": options.word_filters, "gold_statuses": options.gold_statuses}
    for name in ("format", "encoding", "part"):
        query[name] = query[f"mapped-{name}"] = getattr(options, name)
    query |= {f"map-{name}": column for name, column in options.mapping.items()}
    query |= {"stop_words": " ".join(options.stop_words), **writing.as_query(typed)}
    return query | {"all_sheets": "on"} if options.all_sheets else query


def _reading(upload: Upload, options: ReadOptions, typed: Typed) -> Json:
    """As much as can be shown: a file that fails keeps its menus, so that the choice can be mended."""
    shown: Json = {"format": options.format, "encoding": options.encoding, "part": options.part}
    shown["chosen"] = options.mapping
    shown["statuses"] = dict.fromkeys(options.gold_statuses, True)
    try:
        with loading.opened(upload, options, typed) as file:
            source = file.source
            shown |= {"source": source, "format": source.format, "encoding": source.encoding, "part": source.part}
            try:
                first = list(islice(source.records(), TRIED_ROWS + 1))
            finally:  # the samples come with the records
                shown |= role_menus.shown(source, file.options.mapping) | {"may_be_text": may_be_text(source)}
            if len(first) <= TRIED_ROWS:
                shown["report"] = loading.dry_run(upload.lexicon, file, first).shown()
    except UserError as error:
        return shown | {"error": error}
    statuses = dict.fromkeys(file.options.gold_statuses, True)
    statuses |= {status: False for status, _count in source.other_statuses.most_common(MAX_STATUSES)}
    return shown | {
        "guess": source.guessed_writing_system,
        "statuses": dict(sorted(statuses.items())),
        **_sample(first),
    }


def _sample(first: Sequence[Record | Refusal]) -> Json:
    records = _telling([each for each in first[:SURVEYED_ROWS] if isinstance(each, Record)])
    names = [name for name in FIELDS[2:] if any(_has(record, name) for record in records)]
    text_title = FIELD_TITLES["sentence" if records and records[0].is_sentence else "word"]
    return {
        "header": [text_title, *(FIELD_TITLES[name] for name in names)],
        "rows": [(each.line, [each.text, *(getattr(each, name) for name in names)]) for each in records],
        "refusals": [each for each in first if isinstance(each, Refusal)][:PREVIEW_ROWS],
    }


def _has(record: Record, name: str) -> bool:
    return getattr(record, name) not in ("", None)


def _telling(records: Sequence[Record]) -> list[Record]:
    """The first rows; and if they are bare, the first that fill each field, and some by which to judge the encoding."""
    cells = [" ".join(str(getattr(record, name)) for name in ("text", *FIELDS[2:])) for record in records]
    numbers = range(len(records))
    fillers = [next((at for at in numbers if _has(records[at], name)), 0) for name in FIELDS[2:]]
    beyond_ascii = [at for at in numbers if not cells[at].isascii()][:3]
    chosen = list(dict.fromkeys([*numbers[:2], *beyond_ascii, *fillers, *numbers]))[: min(PREVIEW_ROWS, len(records))]
    return [records[at] for at in sorted(chosen)]


urlpatterns = [
    path("load/", choose, name="load"),
    path("load/<int:upload_id>/", preview, name="preview"),
]
