"""Write a zipped CLDF Dictionary, with a table of its own for the analyses."""

import csv
import json
import re
import tempfile
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from typing import Any, BinaryIO

from lexicon.formats.cldf.data_set import TERMS
from lexicon.formats.cldf.reader import ANALYSES, SOURCE_ID
from lexicon.formats.entries import entries, senses_of
from lexicon.formats.originals import values_of
from lexicon.formats.records import FIELDS, About, Record
from lexicon.formats.zips import undated_member

Schema = dict[str, Any]
Row = tuple[str, list[object]]  # with the name of its table
_ID = re.compile(r"[a-zA-Z0-9_\-]+")
LANGUAGE = "language"
LANGUAGE_TABLE = ("LanguageTable", "ID:id! Name:name ISO639P3code:iso639P3code")
# For each file: its component, and its columns, with CLDF's term after a colon and ! on a required one.
_TABLES = {
    "languages.csv": LANGUAGE_TABLE,
    "entries.csv": (
        "EntryTable",
        "ID:id! Language_ID:languageReference! Headword:headword! Part_Of_Speech:partOfSpeech "
        f"{SOURCE_ID} Root Homograph Frequency Variant Example Translation",
    ),
    "senses.csv": ("SenseTable", "ID:id! Description:description! Entry_ID:entryReference! Definition"),
    "examples.csv": (
        "ExampleTable",
        f"ID:id! Language_ID:languageReference! Primary_Text:primaryText! Translated_Text:translatedText {SOURCE_ID}",
    ),
    ANALYSES: ("", "ID:id! Entry_ID:entryReference Example_ID:exampleReference Analysis! Root Morph_Gloss Status!"),
}
_TARGETS = {
    "Language_ID": "languages.csv",
    "Meta_Language_ID": "languages.csv",
    "Entry_ID": "entries.csv",
    "Example_ID": "examples.csv",
}


def write_cldf(records: Iterable[Record], about: About, file: BinaryIO) -> None:
    schemas = [
        table_schema(url, *table, about.extra_columns if url == "entries.csv" else ()) for url, table in _TABLES.items()
    ]
    write_data_set("Dictionary", about.name, schemas, _rows(records, about), file)


def kept_column_names(extra_columns: Sequence[str]) -> list[str]:
    """What the table of entries calls them."""
    columns = table_schema("entries.csv", *_TABLES["entries.csv"], extra_columns)["tableSchema"]["columns"]
    return [column["name"] for column in columns[len(columns) - len(extra_columns) :]]


def write_data_set(module: str, title: str, tables: Sequence[Schema], rows: Iterable[Row], file: BinaryIO) -> None:
    schemas = {schema["url"]: schema for schema in tables}
    with ExitStack() as stack:
        # A zip is written one file at a time, and the records come only once.
        spools = {
            url: stack.enter_context(tempfile.TemporaryFile("w+", encoding="utf-8", newline="")) for url in schemas
        }
        writers = {url: csv.writer(spool) for url, spool in spools.items()}
        for url, schema in schemas.items():
            writers[url].writerow(column["name"] for column in schema["tableSchema"]["columns"])
        for url, row in rows:
            writers[url].writerow(row)
        archive = stack.enter_context(zipfile.ZipFile(file, "w"))
        metadata = {
            "@context": ["http://www.w3.org/ns/csvw", {"@language": "en"}],
            "dc:conformsTo": TERMS + module,
            "dc:title": title,
            "dialect": {"commentPrefix": None},
            "tables": list(schemas.values()),
        }
        archive.writestr(undated_member("cldf-metadata.json"), json.dumps(metadata, ensure_ascii=False, indent=2))
        for url, spool in spools.items():
            spool.seek(0)
            with archive.open(undated_member(url), "w") as member:
                member.writelines(line.encode() for line in spool)


def language_row(about: About) -> Row:
    codes = (about.language_tag.partition("-")[0], about.language_code)
    code = next((each for each in codes if re.fullmatch("(?!und|qaa)[a-z]{3}", each)), "")
    return "languages.csv", [LANGUAGE, about.name, code]


def _rows(records: Iterable[Record], about: About) -> Iterator[Row]:
    yield language_row(about)
    used: set[str] = set()
    sense_ids: set[str] = set()
    for group in entries(records):
        record = group[0]
        key = record.id if _ID.fullmatch(record.id) else f"entry-{len(used) + 1}"
        while key in used:
            key += f"-{len(used)}"
        used.add(key)
        source_id = "" if key == record.id else record.id
        if record.is_sentence:
            yield "examples.csv", [key, LANGUAGE, record.text, record.translation, source_id]
        else:
            root = values_of(record).get("root", "")
            known = [root, record.homograph, record.frequency, record.variant, record.example, record.translation]
            extras = [record.extra.get(column, "") for column in about.extra_columns]
            yield "entries.csv", [key, LANGUAGE, record.text, record.pos, source_id, *known, *extras]
            for number, sense in enumerate(senses_of(record) if record.gloss else (), 1):
                is_usable = _ID.fullmatch(sense.id) and sense.id not in sense_ids
                sense_ids.add(sense_id := sense.id if is_usable else f"{key}_{number}")
                definition = "" if sense.definition == sense.meaning else sense.definition
                yield "senses.csv", [sense_id, sense.meaning, key, definition]
        owner = ["", key] if record.is_sentence else [key, ""]
        for number, each in enumerate((each for each in group if each.analysis), 1):
            yield (
                ANALYSES,
                [f"{key}_{number}", *owner, each.analysis, each.root, each.morph_gloss, each.status or "gold"],
            )


def table_schema(url: str, component: str, specification: str, extra_columns: Sequence[str] = ()) -> Schema:
    columns: list[dict[str, Any]] = []
    for each in specification.split():
        name, _colon, term = each.rstrip("!").partition(":")
        column = {"name": name, "datatype": "string", "required": each.endswith("!")}
        column |= {"separator": "\t"} if term in ("analyzedWord", "gloss") else {}
        columns.append(column | ({"propertyUrl": TERMS + term} if term else {}))
    keys = [
        {"columnReference": [name], "reference": {"resource": _TARGETS[name], "columnReference": ["ID"]}}
        for column in columns
        if (name := column["name"]) in _TARGETS
    ]
    taken = {*FIELDS, "sense", *(column["name"].casefold() for column in columns)}
    for extra in extra_columns:
        # CSVW allows no spaces in a name, and no _ at its start.
        name = re.sub(r"\W+", "_", extra).strip("_") or "Column"
        while name.casefold() in taken:
            name += "_source"
        taken.add(name.casefold())
        columns.append({"name": name, "datatype": "string"})
    schema = {"url": url, "tableSchema": {"columns": columns, "primaryKey": ["ID"], "foreignKeys": keys}}
    return schema | ({"dc:conformsTo": TERMS + component} if component else {})
