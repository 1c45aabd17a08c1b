"""Load texts into a lexicon: from a file, from what was pasted, or from the dictionary's examples."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, replace
from pathlib import Path

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from annotation import jobs
from annotation.access import require
from annotation.engines.base import Json, Progress, no_progress
from annotation.grammar.editing import analyzer_class_of
from annotation.models import Action, Job, Tally, TextEdit, Upload
from annotation.models.bulk import update_statistics
from annotation.models.locks import locked
from annotation.review.deciding import check_text
from annotation.review.text_edits import make_edits
from annotation.texts import remembered_roles
from annotation.texts.matching import earlier_versions
from annotation.texts.storing import TextReport, TextStore
from annotation.transfer.loading import PASTED, on_disk, shown_name, upload_of
from annotation.transfer.writing_choice import described, settings_for, writing_with
from lexicon.analysis import Analysis, NotationError, without_style_codes
from lexicon.formats.interlinear.records import SentenceRecord, TextRecord, TokenRecord
from lexicon.formats.interlinear.tokens import tokens_of
from lexicon.formats.limits import MAX_WORD_LETTERS
from lexicon.formats.records import ReadOptions
from lexicon.formats.text_reading import TextFile, open_texts
from lexicon.messages import UserError
from lexicon.models import Lexicon, Role
from lexicon.spelling import normal
from lexicon.text_models import Recording, Text

EXAMPLES_ID = "the dictionary's examples"
TITLE_WORDS = 5
MANY_WORDS = 2000
# In one file. A load holds the database while it writes, and each text adds to that however short it is.
MAX_TEXTS = 500
# For `into`: whatever the file is like, it becomes a text of its own.
NEW_TEXT = 0


def check_takes_texts(lexicon: Lexicon) -> None:
    if not analyzer_class_of(lexicon).has_morphs:
        raise UserError(_("This lexicon marks whole sentences, and has no words to gloss. Use Load for its texts."))


def start_load(
    upload: Upload,
    user: User,
    options: ReadOptions,
    title: str = "",
    into: int | None = None,
    recording: Recording | None = None,
) -> Job:
    """`into` is the text that the file is a new version of. With None, that is guessed."""
    require(upload.lexicon, user, Role.CURATOR)
    check_takes_texts(upload.lexicon)
    check_text(title + "".join([options.format, options.encoding, *options.mapping, *options.mapping.values()]))
    arguments = {"upload": upload.pk, "options": asdict(options), "title": title, "into": into}
    arguments["recording"] = recording and recording.pk
    return jobs.submit(upload.lexicon, user, Job.Kind.TEXT, name=shown_name(upload.name), **arguments)


def start_examples(lexicon: Lexicon, user: User) -> Job:
    require(lexicon, user, Role.CURATOR)
    check_takes_texts(lexicon)
    return jobs.submit(lexicon, user, Job.Kind.TEXT, name=_("The dictionary's examples"))


def titled(record: TextRecord, name: str) -> TextRecord:
    """A text with no title of its own is called after its file, or if it was pasted, by its first words."""
    if name == PASTED and record.sentences and record.title in ("", Path(name).stem):
        words = [token.text for token in record.sentences[0].tokens if token.is_word]
        return replace(record, title=" ".join(words[:TITLE_WORDS]) or shown_name(name))
    return replace(record, title=record.title or Path(name).stem)


def open_for(lexicon: Lexicon, path: Path, options: ReadOptions, name: str = "", into: int | None = None) -> TextFile:
    """With the roles of its earlier version or its layout, and the letters that the lexicon will have after it."""
    file = open_texts(path, options, name)
    if remembered := remembered_roles.layout_roles(lexicon, file):
        file = _with_roles(file, path, name, options, remembered)
    if earlier := _earlier_roles(lexicon, file, name or path.name, into):
        file = _with_roles(file, path, name, options, earlier)
    writing = writing_with(lexicon, file.guessed_writing_system, {})
    if writing == file.writing_system:
        return file
    return open_texts(path, replace(file.options, writing_system=writing), name)


def _with_roles(file: TextFile, path: Path, name: str, options: ReadOptions, roles: Mapping[str, str]) -> TextFile:
    mapping = remembered_roles.overruled(remembered_roles.present(roles, file), options.mapping)
    return open_texts(path, replace(options, mapping=mapping), name)


def _earlier_roles(lexicon: Lexicon, file: TextFile, name: str, into: int | None) -> Mapping[str, str]:
    """Those of the text that the file is a new version of, if they are not the ones that it has now."""
    stored = lexicon.texts.filter(deleted=False, source__format=file.format).values_list("pk", "source__mapping")
    other: dict[int, Mapping[str, str]] = {
        pk: mapping for pk, mapping in stored if not remembered_roles.is_read_by(file, mapping)
    }
    if not other or into is not None:
        return other.get(into or NEW_TEXT, {})
    try:
        earlier = destinations(lexicon, read_texts(file, name), None)
    except UserError:
        return {}  # Whoever reads the file is told.
    return next((other[text.pk] for text in earlier if text and text.pk in other), {})


@contextmanager
def opened(upload: Upload, options: ReadOptions, into: int | None = None) -> Iterator[TextFile]:
    with on_disk(upload) as path:
        yield open_for(upload.lexicon, path, options, upload.name, into)


def load_upload(run: jobs.Run) -> Json:
    arguments = run.job.arguments
    if "upload" not in arguments:
        return load_examples(run)
    upload = upload_of(run)
    recording = run.lexicon.recordings.filter(pk=arguments.get("recording")).first()
    with opened(upload, ReadOptions.from_json(arguments["options"]), arguments["into"]) as file:
        return load_file(run, file, upload.name, arguments["title"], arguments["into"], recording)


def read_texts(file: TextFile, name: str, progress: Progress = no_progress) -> list[TextRecord]:
    records: list[TextRecord] = []
    for record in file.texts():
        if len(records) == MAX_TEXTS:
            message = _("%(name)s holds more than the limit of %(limit)s texts. Split it into smaller files.")
            raise UserError(message % {"name": shown_name(name), "limit": f"{MAX_TEXTS:,}"})
        progress(file.progress)
        records.append(titled(record, name))
    return records


def load_file(
    run: jobs.Run,
    file: TextFile,
    name: str,
    title: str = "",
    into: int | None = None,
    recording: Recording | None = None,
) -> Json:
    records = read_texts(file, name, run.stage(0, 0.4))
    if len(records) > 1 and (title or into):
        raise UserError(_("The file holds %(count)d texts, so it cannot be given one title.") % {"count": len(records)})
    if len(records) > 1 and recording:
        raise UserError(_("The file holds several texts. Load it alone, and then add each text's recording."))
    report = TextReport(warnings=list(file.warnings))
    return load(run, records, shown_name(name), report, title, into, file, recording)


def load_examples(run: jobs.Run) -> Json:
    """An example that stands under several entries is taken once. Doing this again brings the text up to date."""
    lexicon, examples = run.lexicon, dict[str, str]()
    entries = lexicon.entries.filter(deleted=False).exclude(example="").order_by("pk")
    for example, translation, several in entries.values_list("example", "translation", "examples").iterator():
        for pair in several or [(example, translation)]:
            sentence, meaning = (normal(without_style_codes(each)) for each in pair)
            examples[sentence] = examples.get(sentence) or meaning
    sentences = [
        SentenceRecord(tokens_of(sentence, lexicon.writing_system), {"": meaning} if meaning else {}, line=number)
        for number, (sentence, meaning) in enumerate(examples.items(), 1)
        if sentence
    ]
    if not sentences:
        raise UserError(_("No entry of this lexicon has an example."))
    title = _("The dictionary's examples")
    earlier = lexicon.texts.filter(deleted=False, id_in_file=EXAMPLES_ID).values_list("pk", flat=True).first()
    return load(run, [TextRecord(title, sentences, EXAMPLES_ID)], title, TextReport(), into=earlier)


def load(
    run: jobs.Run,
    records: Sequence[TextRecord],
    name: str,
    report: TextReport,
    title: str = "",
    into: int | None = None,
    file: TextFile | None = None,
    recording: Recording | None = None,
) -> Json:
    """All or nothing, as one action."""
    lexicon = run.lexicon
    check_takes_texts(lexicon)
    records = [replace(record, sentences=list(_checked(record.sentences, report))) for record in records]
    records = [record for record in records if record.sentences]
    if not records:
        raise UserError(" ".join([_("%(name)s holds no sentence.") % {"name": name}, *report.warnings[:1]]))
    run.progress(0.5)
    with locked(lexicon) as tally:
        tally.has_texts = True
        action = Action.objects.create(lexicon=lexicon, user=run.job.user, kind=Action.Kind.LOAD, summary=name)
        if file:
            _remember(action, file, report)
        store = TextStore(action, tally, report)
        for record, earlier in zip(records, destinations(lexicon, records, into), strict=True):
            if earlier:
                report.remarks.append(_("It is taken as a new version of “%s”.") % earlier)
            store.write(record, earlier, normal(title))
        store.finish()
        if recording:
            _set_recording(action, tally, recording, report)
        lexicon.uploads.filter(pk=run.job.arguments.get("upload")).delete()
        result = run.finish(asdict(report) | {"action": action.pk}, then_train=True)
    if report.words >= MANY_WORDS:
        update_statistics()
    return result


def _set_recording(action: Action, tally: Tally, recording: Recording, report: TextReport) -> None:
    text = Text.objects.get(pk=report.texts[0])
    if text.recording != recording:
        values = {"before": {"recording_id": text.recording_id}, "after": {"recording_id": recording.pk}}
        make_edits(action.lexicon, tally, [TextEdit(action=action, text=text, **values)])
    report.remarks.append(_("%(name)s is now the recording of this text.") % {"name": recording})
    if not text.sentences.exclude(number=None).exclude(start=None).exists():
        report.warnings.append(_("No sentence has a time, so the recording can only be played as a whole."))


def _remember(action: Action, file: TextFile, report: TextReport) -> None:
    """Keep the letters and the chosen roles. The action notes the old values, as `review/unloading.py` reads them."""
    lexicon, writing = action.lexicon, file.writing_system
    if writing != lexicon.writing_system:
        report.remarks.append(_("Writing system: %s.") % described(writing))
    settings = settings_for(lexicon, writing, {})
    lexicon.refresh_from_db(fields=["mapping"])
    if (mapping := remembered_roles.with_layout(lexicon.mapping, file)) != lexicon.mapping:
        settings["mapping"] = mapping
    action.data = {"lexicon": {name: [getattr(lexicon, name), value] for name, value in settings.items()}}
    action.save(update_fields=["data"])
    for name, value in settings.items():
        setattr(lexicon, name, value)
    lexicon.save(update_fields=list(settings))


def destinations(lexicon: Lexicon, records: Sequence[TextRecord], into: int | None) -> list[Text | None]:
    """The text that each record is a new version of."""
    if into is None:
        return earlier_versions(lexicon, records)
    text = lexicon.texts.filter(pk=into, deleted=False).first()
    if into != NEW_TEXT and text is None:
        raise UserError(_("The text that this file was to replace is no longer here."))
    return [text] * len(records)


def _checked(sentences: Iterable[SentenceRecord], report: TextReport) -> Iterator[SentenceRecord]:
    for sentence in sentences:
        if sentence.tokens:
            yield replace(
                sentence, tokens=tuple(_checked_token(each, sentence.line, report) for each in sentence.tokens)
            )


def _checked_token(token: TokenRecord, line: int, report: TextReport) -> TokenRecord:
    """What cannot be a word, or has a faulty analysis, still stays in its sentence."""
    if not token.is_word:
        return token
    if not 0 < len(word := normal(token.text)) <= MAX_WORD_LETTERS:
        report.note(line, word[:40], _("An entry has from 1 to %(most)d letters.") % {"most": MAX_WORD_LETTERS})
        return replace(token, is_word=False)
    if not token.analysis:
        return token
    try:
        analysis = str(Analysis.parse(token.analysis, word, token.root))
    except NotationError as error:
        report.note(line, word, str(error))
        return replace(token, analysis="", morph_gloss="", root="")
    return replace(token, analysis=analysis, root=normal(token.root), morph_gloss=normal(token.morph_gloss))
