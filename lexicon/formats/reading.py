"""Open a file of any format that is read."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePosixPath

from lexicon.formats.cldf.data_set import DataSet
from lexicon.formats.cldf.reader import cldf_source
from lexicon.formats.conllu.reader import ConlluSource
from lexicon.formats.detection import check_members, check_signature, format_of
from lexicon.formats.elan.reader import ElanSource
from lexicon.formats.encoding import ENCODINGS
from lexicon.formats.files import DecodedFile, File
from lexicon.formats.flextext.reader import FlexTextSource
from lexicon.formats.interlinear.roles import UNREAD, role_of
from lexicon.formats.latex.reader import LatexSource
from lexicon.formats.lift.reader import LiftSource
from lexicon.formats.limits import MAX_FILE_BYTES, MAX_RECORDS, check_count
from lexicon.formats.plain_text.reader import WORD_FILTERS, RunningTextSource, WordListSource
from lexicon.formats.plain_text.typed_lines import TypedLinesSource
from lexicon.formats.records import FIELDS, FormatError, ReadOptions, Source
from lexicon.formats.tables.books import ExcelBook, OldExcelBook, OpenDocumentBook
from lexicon.formats.tables.json_files import JsonSource
from lexicon.formats.tables.reader import KeyedSource, TableSource
from lexicon.formats.tables.segmentations import (
    MorfessorSource,
    SigmorphonSource,
)
from lexicon.formats.tables.sentences import SENTENCE_ROLES, SentenceTable, lacks_header
from lexicon.formats.tables.workbooks import WorkbookSource
from lexicon.formats.timed.elan_export import ElanExportSource
from lexicon.formats.timed.subtitles import SubtitlesSource
from lexicon.formats.timed.textgrid import TextGridSource
from lexicon.formats.toolbox.reader import ToolboxSource
from lexicon.formats.toolbox.text_reader import ToolboxTextSource
from lexicon.formats.xml_files import as_declared
from lexicon.messages import gettext as _
from lexicon.messages import gettext_noop

__all__ = ["ENCODINGS", "FORMATS", "MAX_FILE_BYTES", "WORD_FILTERS", "open_source"]

# The titles are translated when they are shown.
FORMATS = {
    "tsv": gettext_noop("TSV"),
    "csv": gettext_noop("CSV"),
    "headerless": gettext_noop("Table with no header row"),
    "xlsx": gettext_noop("Excel workbook"),
    "ods": gettext_noop("OpenDocument spreadsheet"),
    "xls": gettext_noop("Excel 97–2003 workbook"),
    "json": gettext_noop("JSON"),
    "jsonl": gettext_noop("JSON Lines"),
    "lift": gettext_noop("LIFT (FLEx, WeSay)"),
    "toolbox": gettext_noop("Toolbox dictionary"),
    "cldf": gettext_noop("CLDF Dictionary"),
    "words": gettext_noop("Word list"),
    "text": gettext_noop("Running text"),
    "flextext": gettext_noop("FLExText"),
    "elan": gettext_noop("ELAN"),
    "toolbox-text": gettext_noop("Toolbox interlinear text"),
    "conllu": gettext_noop("CoNLL-U"),
    "typed": gettext_noop("Typed interlinear lines"),
    "latex": gettext_noop("LaTeX examples (gb4e, ExPex)"),
    "textgrid": gettext_noop("Praat TextGrid"),
    "subtitles": gettext_noop("Subtitles"),
    "elan-tab": gettext_noop("ELAN's tab-delimited export"),
    "sigmorphon": gettext_noop("SIGMORPHON segmentations"),
    "morfessor": gettext_noop("Morfessor annotations"),
}

_Beside = Callable[[str], File]  # finds a table that a CLDF data set names
_GUESS_ALL = ReadOptions()
_READERS: dict[str, Callable[[DecodedFile, ReadOptions], Source]] = {
    "tsv": TableSource,
    "csv": TableSource,
    "headerless": partial(TableSource, has_header=False),
    "json": partial(JsonSource, "json"),
    "jsonl": partial(JsonSource, "jsonl"),
    "toolbox": ToolboxSource,
    "toolbox-text": ToolboxTextSource,
    "text": RunningTextSource,
    "words": WordListSource,
    "flextext": FlexTextSource,
    "elan": ElanSource,
    "conllu": ConlluSource,
    "typed": TypedLinesSource,
    "latex": LatexSource,
    "textgrid": TextGridSource,
    "subtitles": SubtitlesSource,
    "elan-tab": ElanExportSource,
    "sigmorphon": SigmorphonSource,
    "morfessor": MorfessorSource,
}
_ONE_ENTRY_A_LINE = ("tsv", "csv", "headerless", "jsonl", "words", "sigmorphon", "morfessor")
_LINES_ABOVE_ENTRIES = 20


def open_source(path: Path, options: ReadOptions = _GUESS_ALL, name: str = "") -> Source:
    """`name` is the user's name for the file, where `path` is a temporary copy."""
    fields = replace(options, mapping={key: column for key, column in options.mapping.items() if key in FIELDS})
    source = _open_path(path, fields, name)
    if table := _glossed_sentences(source, options):
        if isinstance(source, TableSource) and not options.format and lacks_header(source):
            return open_source(path, replace(options, format="headerless"), name)
        return table
    # Only the readers of texts know the other roles, and the rest refuse them.
    return source if fields == options else _open_path(path, options, name)


def _glossed_sentences(source: Source, options: ReadOptions) -> SentenceTable | None:
    """A table of glossed sentences gives its words, as any glossed text does."""
    if not isinstance(source, KeyedSource) or options.sentences or "status" in source.mapping:
        return None
    # With no header, the first column is called the word only for want of a better guess.
    if "word" in source.mapping and (source.format != "headerless" or "word" in options.mapping):
        return None
    if any(column and role_of(key) not in (*SENTENCE_ROLES, UNREAD) for key, column in options.mapping.items()):
        return None
    table = SentenceTable(source, options)
    return table if table.is_glossed else None


def _open_path(path: Path, options: ReadOptions, name: str) -> Source:
    if path.is_dir():
        found = _files_in(path, ("*", "*/*"))
        main = path / _main_file(name or path.resolve().name, found, lambda each: File.on_disk(found[each]))
        others = _files_in(main.parent, ("*", "*/*")) if main.suffix.lower() == ".lift" else {}
        folder = {key: File.of_any_size(each, key) for key, each in others.items()}
        return _open(File.on_disk(main), options, _next_to(main), _others(folder, main.name))
    # A temporary copy's neighbours are other people's uploads.
    beside = _only_in(name, {}, "") if name and name != path.name else _next_to(path)
    return _open(File.on_disk(path, name), options, beside, {})


def _files_in(folder: Path, patterns: Iterable[str]) -> dict[str, Path]:
    found = sorted(each for pattern in patterns for each in folder.glob(pattern) if each.is_file())
    return {each.relative_to(folder).as_posix(): each for each in found}


def _next_to(path: Path) -> _Beside:
    return lambda url: File.on_disk(path.parent / url)


def _others(files: Mapping[str, File], main: str) -> dict[str, File]:
    """The other visible files in the main file's folder, by their path from there."""
    folder = main[: main.rfind("/") + 1]
    inside = {path.removeprefix(folder): files[path] for path in files if path.startswith(folder) and path != main}
    return {path: file for path, file in inside.items() if "/." not in f"/{path}"}


def _open(
    file: File, options: ReadOptions, beside: _Beside, folder: Mapping[str, File], in_zip: bool = False
) -> Source:
    check_signature(file)
    head = file.head()
    if head.startswith(b"\xd0\xcf\x11\xe0"):
        return WorkbookSource(OldExcelBook(file), options)
    if not head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _open_decoded(as_declared(DecodedFile.of(file, options.encoding)), options, beside, folder)
    if in_zip:
        raise FormatError(_("%(name)s is packed inside a zip. Unpack it first.") % {"name": file.name})
    members = file.members()
    if "xl/workbook.xml" in members:
        return WorkbookSource(ExcelBook(file, members), options)
    if members.keys() >= {"mimetype", "content.xml"} and b".spreadsheet" in members["mimetype"].head():
        return WorkbookSource(OpenDocumentBook(file, members), options)
    if members.keys() & {"word/document.xml", "content.xml", "[Content_Types].xml"}:
        message = _("%(name)s is an office document of a kind that is not read. Save it as .xlsx, CSV or plain text.")
        raise FormatError(message % {"name": file.name})
    main = _main_file(file.name, members, members.__getitem__)
    return _open(members[main], options, _only_in(file.name, members, main), _others(members, main), in_zip=True)


def _main_file(name: str, files: Iterable[str], file_at: Callable[[str], File]) -> str:
    """The one dictionary in a zip or a folder. FLEx and WeSay keep backups in folders below it."""
    visible = [path for path in files if not PurePosixPath(path).name.startswith(".")]
    found = (
        [path for path in visible if path.lower().endswith(".lift")]
        or [path for path in visible if path.endswith("metadata.json") and b"cldf" in file_at(path).head(1 << 16)]
        or visible
    )
    check_members(name, found)
    depth = min((path.count("/") for path in found), default=0)
    top = [path for path in found if path.count("/") == depth]
    if len(top) != 1:
        message = _("%(name)s should hold one LIFT file, one CLDF data set or a single file. It holds: %(files)s.")
        raise FormatError(message % {"name": name, "files": ", ".join(found[:10]) or _("nothing")})
    return top[0]


def _only_in(name: str, members: Mapping[str, File], main: str) -> _Beside:
    def beside(url: str) -> File:
        if file := members.get(str(PurePosixPath(main).parent / url)):
            return file
        message = _("%(name)s needs the table %(url)s. Zip the whole CLDF folder, and load the zip.")
        raise FormatError(message % {"name": name, "url": url})

    return beside


def _open_decoded(text: DecodedFile, options: ReadOptions, beside: _Beside, folder: Mapping[str, File]) -> Source:
    if options.format and options.format not in FORMATS:
        message = _("“%(format)s” is not a format. The formats are: %(formats)s.")
        raise FormatError(message % {"format": options.format, "formats": ", ".join(FORMATS)})
    if not any(map(str.strip, text.blocks())):
        raise FormatError(_("%(name)s is empty.") % {"name": text.file.name})
    format = options.format or format_of(text, options)
    if format == "cldf":
        return cldf_source(DataSet(text.file, beside, options.encoding), options)
    if format == "lift":
        return LiftSource(text, options, folder)
    if format in ("xlsx", "ods", "xls"):
        raise FormatError(_("%(name)s is not a workbook.") % {"name": text.file.name})
    if format in _ONE_ENTRY_A_LINE and text.file.size > 2 * MAX_RECORDS:
        # Counting lines takes a second, where reading up to the limit would take a minute.
        lines = sum(len(list(filter(None, block.split("\n")))) for block in text.blocks())
        check_count(text.file.name, lines - _LINES_ABOVE_ENTRIES)
    return _READERS[format](text, options)
