"""The formats that a lexicon can be exported in."""

from functools import partial

from lexicon.formats.cldf.writer import write_cldf
from lexicon.formats.conllu.writer import write_conllu
from lexicon.formats.flextext.writer import write_flextext
from lexicon.formats.lift import writer as lift
from lexicon.formats.records import Writer
from lexicon.formats.tables.segmentations import write_morfessor, write_sigmorphon
from lexicon.formats.tables.workbooks import write_xlsx
from lexicon.formats.tables.writers import write_csv, write_jsonl, write_tsv
from lexicon.formats.toolbox import writer as toolbox
from lexicon.messages import gettext_noop

_TEXT = "text/plain; charset=utf-8"
_TSV = "text/tab-separated-values; charset=utf-8"
_ZIP = "application/zip"
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_dictionary = partial(Writer, is_dictionary=True)
_lift = partial(_dictionary, gives_back="lift")

WRITERS: dict[str, Writer] = {
    "tsv": Writer(gettext_noop("TSV, for programs"), "tsv", _TSV, write_tsv),
    "jsonl": Writer(gettext_noop("JSON Lines, for programs"), "jsonl", "application/x-ndjson", write_jsonl),
    "csv": Writer(gettext_noop("CSV, for spreadsheets"), "csv", "text/csv; charset=utf-8", write_csv),
    "xlsx": Writer(gettext_noop("Excel workbook"), "xlsx", _XLSX, write_xlsx),
    "lift": _lift(gettext_noop("LIFT, for FLEx and WeSay"), "lift", "application/xml", lift.write_lift),
    "lift-folder": _lift(gettext_noop("LIFT, as a zipped FLEx folder"), "zip", _ZIP, lift.write_lift_folder),
    "lift-changes": _lift(
        gettext_noop("LIFT, only the entries that are new or changed"),
        "lift",
        "application/xml",
        partial(lift.write_lift, changed_only=True),
    ),
    "toolbox": _dictionary(gettext_noop("Toolbox dictionary"), "db", _TEXT, toolbox.write_toolbox, "toolbox"),
    "flextext": Writer(gettext_noop("FLExText"), "flextext", "application/xml", write_flextext),
    "cldf": _dictionary(gettext_noop("CLDF Dictionary"), "zip", _ZIP, write_cldf),
    "conllu": Writer(gettext_noop("CoNLL-U"), "conllu", _TEXT, write_conllu),
    "sigmorphon": Writer(gettext_noop("SIGMORPHON segmentations"), "sigmorphon.tsv", _TSV, write_sigmorphon),
    "morfessor": Writer(gettext_noop("Morfessor annotations"), "txt", _TEXT, write_morfessor),
}

# For each format that is given back whole.
IS_WRITTEN_AS = {"lift": lift.is_written_as, "toolbox": toolbox.is_written_as}
