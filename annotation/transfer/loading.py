"""Load a file into a lexicon: read and match all of it first, then write it in one transaction."""

import tempfile
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from datetime import timedelta
from pathlib import Path
from typing import Any

from django.contrib.auth.models import User
from django.utils import timezone
from django.utils.translation import gettext as _

from annotation import jobs
from annotation.access import require
from annotation.engines.analyzers import item_of
from annotation.engines.base import Json, Progress, no_progress
from annotation.grammar.editing import analyzer_class_of, current_pack
from annotation.models import Action, Job, Upload
from annotation.models.bulk import update_statistics
from annotation.models.locks import locked
from annotation.transfer import storing, writing_choice
from annotation.transfer.affix_entries import report_affixes
from annotation.transfer.capitals import as_listed
from annotation.transfer.intake import Intake, take_in
from annotation.transfer.matching import Target, match
from annotation.transfer.report import Report
from annotation.transfer.writing_choice import Typed
from lexicon.formats.fields import guess_mapping
from lexicon.formats.reading import MAX_FILE_BYTES, open_source
from lexicon.formats.records import FIELDS, ReadOptions, Record, Refusal, Source
from lexicon.kept_columns import MADE_BY_READERS
from lexicon.messages import UserError
from lexicon.models import Frame, Lexicon, Role

MANY_ROWS = 2000
REMEMBERED_MAPPINGS = 5
# The name of an upload that was pasted. No file can have it.
PASTED = "<pasted>.txt"


@dataclass
class OpenFile:
    """A file's source, and the choices that it was opened with."""

    source: Source
    options: ReadOptions
    typed_writing: Typed


def keep_upload(lexicon: Lexicon, user: User, name: str, chunks: Iterable[bytes]) -> Upload:
    require(lexicon, user, Role.CURATOR)
    content = bytearray()
    for chunk in chunks:
        content += chunk
        if len(content) > MAX_FILE_BYTES:
            raise UserError(_("The file is larger than %(most)d MB.") % {"most": MAX_FILE_BYTES >> 20})
    Upload.objects.filter(created__lt=timezone.now() - timedelta(days=2)).delete()
    return Upload.objects.create(lexicon=lexicon, name=name[-255:], content=content)


def shown_name(name: str) -> str:
    return _("pasted text") if name == PASTED else name


def start_load(
    upload: Upload, user: User, options: ReadOptions, typed_writing: Typed | None = None, *, dry_run: bool = False
) -> Job:
    require(upload.lexicon, user, Role.CURATOR)
    choices = {"options": asdict(options), "writing": dict(typed_writing or {}), "dry_run": dry_run}
    return jobs.submit(upload.lexicon, user, Job.Kind.LOAD, upload=upload.pk, name=shown_name(upload.name), **choices)


def load_after(dry_run: Job, user: User) -> Job:
    """Load the file as a dry run has tried it."""
    require(dry_run.lexicon, user, Role.CURATOR)
    return jobs.submit(dry_run.lexicon, user, Job.Kind.LOAD, **dry_run.arguments | {"dry_run": False})


def open_for(
    lexicon: Lexicon, path: Path, options: ReadOptions, name: str = "", typed_writing: Typed | None = None
) -> OpenFile:
    """Open a file by the lexicon's writing system, and by what it remembers of these columns unless that is given."""
    typed = typed_writing or (writing_choice.as_typed(options.writing_system) if options.writing_system else {})
    own = None if writing_choice.is_blank(lexicon) else lexicon.writing_system
    options = replace(options, sentences=analyzer_class_of(lexicon).takes_sentences, writing_system=own)
    source, options = _open_as_remembered(lexicon, path, options, name)
    writing = writing_choice.writing_with(lexicon, source.guessed_writing_system, typed)
    if writing != (own or source.guessed_writing_system):
        options = replace(options, writing_system=writing)
        source = open_source(path, options, name)
    return OpenFile(source, options, typed)


def _open_as_remembered(lexicon: Lexicon, path: Path, options: ReadOptions, name: str) -> tuple[Source, ReadOptions]:
    for remembered in [] if options.mapping else lexicon.mapping.get("files", []):
        as_before = replace(
            options,
            mapping=dict.fromkeys(FIELDS, "") | remembered["fields"],
            part=options.part or remembered["part"],
            gold_statuses=options.gold_statuses or tuple(remembered.get("gold_statuses", ())),
        )
        try:
            source = open_source(path, as_before, name)
            if list(source.columns) == remembered["columns"]:
                return source, as_before
        except UserError:
            pass  # A file of another shape.
    return open_source(path, options, name), options


@contextmanager
def on_disk(upload: Upload) -> Iterator[Path]:
    # Windows cannot remove a file that a half-read source still holds open.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder, "upload")
        path.write_bytes(upload.content)
        yield path


@contextmanager
def opened(upload: Upload, options: ReadOptions, typed_writing: Typed | None = None) -> Iterator[OpenFile]:
    with on_disk(upload) as path:
        yield open_for(upload.lexicon, path, options, upload.name, typed_writing)


def upload_of(run: jobs.Run) -> Upload:
    upload = run.lexicon.uploads.filter(pk=run.job.arguments["upload"]).first()
    if upload is None:
        raise UserError(_("The file is no longer here. Please choose it again."))
    return upload


def load_upload(run: jobs.Run) -> Json:
    arguments, upload = run.job.arguments, upload_of(run)
    with opened(upload, ReadOptions.from_json(arguments["options"]), arguments.get("writing")) as file:
        if arguments.get("dry_run"):
            return asdict(dry_run(run.lexicon, file, file.source.records(), run.progress))
        return load(run, file, shown_name(upload.name))


def dry_run(
    lexicon: Lexicon, file: OpenFile, records: Iterable[Record | Refusal], progress: Progress = no_progress
) -> Report:
    """The report that loading these records of the file would give. Nothing is written, and nobody has to wait."""
    report = Report()
    intake, targets, settings = _prepare(lexicon, file, records, report, progress)
    lexicon = Lexicon.objects.get(pk=lexicon.pk)
    lexicon.writing = settings["writing"]
    deque(storing.plan(lexicon, intake, targets, report), maxlen=0)
    report_affixes(lexicon, intake.rows, report)
    return report


def load(run: jobs.Run, file: OpenFile, name: str) -> Json:
    lexicon, report = run.lexicon, Report()
    intake, targets, settings = _prepare(lexicon, file, file.source.records(), report, run.stage(0, 0.5))
    run.progress(0.6)
    with locked(lexicon) as tally:
        lexicon.refresh_from_db(fields=["policy", "blind_percent", "extra_columns", "mapping"])
        action = Action.objects.create(lexicon=lexicon, user=run.job.user, kind=Action.Kind.LOAD, summary=name)
        _remember(action, file, intake, settings)
        report_affixes(lexicon, intake.rows, report)
        storing.store(action, tally, intake, targets, report)
        if not report.other_statuses:  # or the user may yet say which of them mean gold
            lexicon.uploads.filter(pk=run.job.arguments.get("upload")).delete()
        result = run.finish(asdict(report), then_train=True)
    if report.added >= MANY_ROWS:
        update_statistics()
    return result


def _prepare(
    lexicon: Lexicon, file: OpenFile, records: Iterable[Record | Refusal], report: Report, progress: Progress
) -> tuple[Intake, list[Target], dict[str, Any]]:
    """The rows, their entries, and the lexicon's writing system from now on."""
    intake = take_in(lexicon, file.source, records, report, progress)
    writing = writing_choice.writing_with(lexicon, file.source.guessed_writing_system, file.typed_writing)
    if writing != lexicon.writing_system:
        report.remarks.append(_("Writing system: %s.") % writing_choice.described(writing))
    if not (reader := analyzer_class_of(lexicon)).has_morphs:
        report.warnings += reader.load_notes(current_pack(lexicon), [item_of(row) for row in intake.rows])
    if not file.source.lists_entries:
        intake.rows = as_listed(lexicon, intake.rows, writing)
    targets = match(lexicon, intake, writing)
    return intake, targets, writing_choice.settings_for(lexicon, writing, file.typed_writing)


def _remember(action: Action, file: OpenFile, intake: Intake, settings: dict[str, Any]) -> None:
    """Keep what the file says of the whole lexicon. The action notes the old values, for a revert."""
    lexicon, source = action.lexicon, file.source
    named = list(dict.fromkeys(name for row in intake.rows for name in row.extra))
    if any(row.original for row in intake.rows):
        # Programs may count on where a LIFT or Toolbox file's own columns stand in an export, so these come last.
        named.sort(key=lambda name: name in MADE_BY_READERS)
    columns = dict.fromkeys([*lexicon.extra_columns, *named])
    settings = settings | {"extra_columns": list(columns), "mapping": _mapping_with(lexicon.mapping, file)}
    changes = {name: [getattr(lexicon, name), new] for name, new in settings.items() if getattr(lexicon, name) != new}
    for name in changes:
        setattr(lexicon, name, settings[name])
    lexicon.save(update_fields=list(changes))
    action.data = {"lexicon": changes, "frames": {}}
    if source.frame:
        frame, _is_new = Frame.objects.get_or_create(lexicon=lexicon, format=source.format)
        if (text := source.frame_after(frame.text)) != frame.text:
            action.data["frames"][source.format] = [frame.text, text]
            frame.text = text
            frame.save()


def _mapping_with(remembered: Json, file: OpenFile) -> Json:
    source, statuses = file.source, list(file.options.gold_statuses)
    files = remembered.get("files", [])
    others = [each for each in files if each["columns"] != list(source.columns)]
    # A workbook's sheets are loaded one by one, but a dictionary keeps its writing system.
    part = source.part if source.format == "lift" else ""
    if not (part or statuses or source.mapping != guess_mapping(source.columns) or others != files):
        return remembered
    latest = {"columns": list(source.columns), "fields": dict(source.mapping), "part": part, "gold_statuses": statuses}
    return remembered | {"files": [latest, *others][:REMEMBERED_MAPPINGS]}
