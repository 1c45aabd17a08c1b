"""Tell a file's format by its content, and name what is not read. Its ending only settles doubts."""

import re
from collections.abc import Iterable
from itertools import islice

from lexicon.formats.conllu.reader import looks_like_conllu
from lexicon.formats.files import DecodedFile, File
from lexicon.formats.latex.reader import looks_like_latex
from lexicon.formats.limits import MAX_SENTENCE_LETTERS
from lexicon.formats.plain_text.reader import looks_like_word_list
from lexicon.formats.plain_text.typed_lines import looks_like_typed_lines
from lexicon.formats.records import FormatError, ReadOptions
from lexicon.formats.tables.json_files import json_format
from lexicon.formats.tables.reader import has_usual_header, table_format, wants_no_header
from lexicon.formats.tables.segmentations import (
    looks_like_morfessor,
    looks_like_morfessor_output,
    looks_like_sigmorphon,
)
from lexicon.formats.timed.elan_export import looks_like_elan_export
from lexicon.formats.timed.subtitles import looks_like_subtitles
from lexicon.formats.timed.textgrid import looks_like_textgrid
from lexicon.formats.toolbox.sfm import looks_like_sfm
from lexicon.formats.toolbox.text_markers import is_interlinear
from lexicon.formats.xml_files import root_name
from lexicon.messages import gettext as _
from lexicon.messages import gettext_noop

_XML_ROOTS = {"lift": "lift", "document": "flextext", "annotation_document": "elan"}
# Each of these ends the sentence "It cannot be read: it is …".
_FLEX_PROJECT = gettext_noop(
    "a FLEx project. In FLEx, export the dictionary with File > Export > Full Lexicon (LIFT), and the texts with "
    "File > Export Interlinear > FLEXTEXT, and load those files"
)
_OTHER_KINDS = {
    rb"%PDF-": gettext_noop("a PDF. Copy its text into a text file or a spreadsheet"),
    rb"\{\\rtf": gettext_noop("a rich-text document. Save it as plain text"),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF.{4}(WAVE|WEBP|AVI )|ID3[\x02-\x04]|OggS\0": gettext_noop(
        "a picture or a recording"
    ),
    rb"\x1f\x8b|7z\xbc\xaf|Rar!\x1a|BZh\d1AY|\xfd7zXZ": gettext_noop(
        "a packed file that is not a zip. Unpack it first"
    ),
    rb"SQLite format 3\0": gettext_noop("a database. Export its entries as CSV"),
    rb"ooBinaryFile": gettext_noop("a binary Praat file. In Praat, save the TextGrid as a text file"),
}
_WEB_PAGE = gettext_noop("a web page. Copy its text into a text file or a spreadsheet")
_OTHER_XML = {
    "languageproject": _FLEX_PROJECT,
    "html": _WEB_PAGE,
    "tei": gettext_noop("TEI. Export its text as plain text or as a table"),
    "trans": gettext_noop("a Transcriber file. Import it into ELAN, and load the .eaf file"),
    "basic-transcription": gettext_noop("an EXMARaLDA file. Export it for ELAN, and load the .eaf file"),
}
_OTHER_MARKUP = {
    r"\A\s*@(UTF8|Begin)\s*$|^\*[A-Z]{3}:\t.*\n(\*[A-Z]{3}|%[a-z]{3}):\t": gettext_noop(
        "a CHAT transcript. Import it into ELAN, and load the .eaf file"
    ),
    r'\A\s*(File type = "ooTextFile|"Praat chronological)': gettext_noop(
        "a Praat file, but not an ordinary TextGrid. In Praat, save the TextGrid as a text file"
    ),
    r"(?s)^\\c +\d+\s.*^\\v +\d+\s": gettext_noop("Scripture in USFM, as Paratext keeps it. Export it as plain text"),
    r"^\s*Lex\. (Gloss|Entries)\s": gettext_noop(
        "an interlinear text that was copied from FLEx. Export it with File > Export Interlinear > FLEXTEXT"
    ),
    r"(?i)^@(article|book|incollection|misc)\{": gettext_noop("a BibTeX bibliography"),
    r"\A\s*(\{\d+\}\{\d+\}|\d+:\d\d:\d\d\.\d+,\d+:\d\d:\d\d\.\d+$)": gettext_noop(
        "a kind of subtitles that is not read. Save it as SRT or WebVTT"
    ),
}
# These count only where many lines have them, and the file would else be read as prose.
_MARKED_LINES = {
    r"\W*(TC\W+)?\d\d?:\d\d[:.]\d\d": gettext_noop(
        "a transcript with time codes. Load the ELAN or subtitle file that it came from, or a table with the "
        "columns start, end and sentence"
    ),
    r"(?i).*</?(p|br|div|span|td|li)\b[^<>]*>": _WEB_PAGE,
    r"\|.*\|\s*$": gettext_noop("a Markdown table. Save it as CSV"),
}
_OTHER_ENDINGS = (".yaml", ".yml", ".toml", ".typ", ".ctm", ".stm", ".rttm")


def check_signature(file: File) -> None:
    head = file.head()
    for signature, kind in _OTHER_KINDS.items():
        if re.match(signature, head, re.DOTALL):
            raise _refusal(file.name, kind)


def check_members(name: str, paths: Iterable[str]) -> None:
    """Of a zip or a folder that has no LIFT file."""
    if any(path.endswith(".fwdata") for path in paths):
        raise _refusal(name, _FLEX_PROJECT)


def _refusal(name: str, kind: str) -> FormatError:
    return FormatError(_("%(name)s cannot be read: it is %(kind)s.") % {"name": name, "kind": _(kind)})


def format_of(text: DecodedFile, options: ReadOptions) -> str:
    return _markup_format(text) or _format_of_lines(text, options)


def _markup_format(text: DecodedFile) -> str:
    start, ending = text.start(), text.file.ending
    if looks_like_textgrid(start):
        return "textgrid"
    if looks_like_subtitles(start):
        return "subtitles"
    for pattern, kind in _OTHER_MARKUP.items():
        if re.search(pattern, start[:5000], re.MULTILINE):
            raise _refusal(text.file.name, kind)
    format = _xml_format(text.file, start) or json_format(start, ending)
    return "cldf" if format.startswith("json") and "cldf.clld.org" in start and '"@context"' in start else format


def _format_of_lines(text: DecodedFile, options: ReadOptions) -> str:
    sample, ending = text.sample(60), text.file.ending
    lines = [line for _number, line in sample]
    has_header = has_usual_header(sample, options.mapping, ending)
    if not has_header and looks_like_latex(text.start(), ending):
        return "latex"
    if looks_like_sfm(lines):
        return "toolbox-text" if is_interlinear(text, options.mapping) else "toolbox"
    if looks_like_morfessor_output(lines):
        message = _(
            "%(name)s is Morfessor's output. Its cuts are a program's guesses and not gold, so it is not read. "
            "Load the word list that it was made from."
        )
        raise FormatError(message % {"name": text.file.name})
    if looks_like_conllu(lines):
        return "conllu"
    if text.file.name.endswith(".sigmorphon.tsv") or looks_like_sigmorphon(lines):
        return "sigmorphon"
    if not has_header and not wants_no_header(lines[0].split("\t"), options.mapping) and looks_like_elan_export(lines):
        return "elan-tab"
    if not has_header and looks_like_morfessor(lines):
        return "morfessor"
    is_plain = not has_header and not options.mapping and not options.sentences and ending not in (".csv", ".tsv")
    if is_plain and looks_like_typed_lines((at, line[:MAX_SENTENCE_LETTERS]) for at, line in islice(text.lines(), 400)):
        return "typed"
    if format := table_format(sample, options.mapping, ending):
        return format
    _check_is_plain(text.file, lines)
    return "words" if not options.sentences and looks_like_word_list(lines) else "text"


def _check_is_plain(file: File, lines: list[str]) -> None:
    if file.ending in _OTHER_ENDINGS:
        raise _refusal(file.name, gettext_noop("markup of a kind that is not read. Save its text as plain text or CSV"))
    for pattern, kind in _MARKED_LINES.items():
        if sum(bool(re.match(pattern, line[:500])) for line in lines) >= max(2, len(lines) / 4):
            raise _refusal(file.name, kind)


def _xml_format(file: File, start: str) -> str:
    root = root_name(start)
    if root in _XML_ROOTS:
        return _XML_ROOTS[root]
    if root in _OTHER_XML:
        raise _refusal(file.name, _OTHER_XML[root])
    # A table's first cell may hold <b>markup</b>.
    is_closed = bool(root) and f"</{root}>" in start.lower() and file.ending not in (".tsv", ".csv")
    is_markup = start.lstrip().startswith(("<?xml", "<!")) or root == "html" or is_closed
    if is_markup or file.ending in (".lift", ".flextext", ".eaf", ".xml"):
        message = _("%(name)s is neither LIFT nor FLExText nor ELAN, the kinds of XML that are read.")
        raise FormatError(message % {"name": file.name})
    return ""
