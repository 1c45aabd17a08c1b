"""Read and write the files of a language pack: `language.toml`, a TSV file for each table, and `examples.tsv`."""

import csv
import io
import json
import math
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import asdict, replace
from functools import cache
from pathlib import Path
from typing import Any

from annotation.engines.grammar import AFFIXES, SETTINGS, Column, Edit, GrammarError, Pack, Row, TableSpec
from annotation.engines.registry import engine_class
from annotation.engines.upgrades import upgraded_weights
from lexicon.messages import gettext as _
from lexicon.writing_systems import WritingSystem

FORMAT_VERSION = 1
LANGUAGES = Path(__file__).resolve().parent.parent / "languages"
MANIFEST = "language.toml"
EXAMPLES = TableSpec(
    "examples",
    "",
    tuple(Column(name, "") for name in ("word", "sentence", "root", "analysis", "gloss", "pos", "frequency")),
    key=("word", "sentence", "root", "analysis", "gloss"),
)
_MANIFEST_KEYS = {
    "format": int, "title": str, "code": str, "engines": list, "digraphs": list, "settings": dict, "weights": dict,
    "writing": dict,
}  # fmt: skip
_WRITING_KEYS = {"tag": str, "letters": str, "case_matters": bool, "digraphs": list, "gloss_tag": str}


def pack_names() -> list[str]:
    return sorted(path.parent.name for path in LANGUAGES.glob(f"*/{MANIFEST}"))


@cache
def built_in_pack(name: str) -> Pack:
    if name not in pack_names():
        message = _("There is no language pack “%(name)s”. The packs are: %(names)s.")
        raise GrammarError(message % {"name": name, "names": ", ".join(pack_names())})
    paths = [LANGUAGES / name / MANIFEST, *(LANGUAGES / name).glob("*.tsv")]
    return read_pack(name, {path.name: path.read_text(encoding="utf-8") for path in paths})


def read_pack(name: str, files: Mapping[str, str]) -> Pack:
    """Build a pack from its files' texts. An unknown file, key or column is an error."""
    manifest = _read_manifest(files)
    methods = [engine_class(engine) for engine in manifest["engines"]]
    specs = {AFFIXES.name: AFFIXES}
    for spec in (spec for method in methods for spec in method.grammar_tables):
        earlier = specs.get(spec.name, spec)
        columns = {column.name: column for column in (*earlier.columns, *spec.columns)}
        specs[spec.name] = replace(earlier, columns=tuple(columns.values()))
    if unknown := set(files) - {MANIFEST, *(f"{table}.tsv" for table in (*specs, EXAMPLES.name))}:
        raise GrammarError(_("No engine of this pack reads the file %(name)s.") % {"name": min(unknown)})
    settings = {setting.name: setting for method in methods for setting in method.settings}
    pack = Pack(
        name=name,
        title=manifest.get("title", name),
        engines=tuple(manifest["engines"]),
        code=manifest.get("code", "und"),
        digraphs=tuple(manifest.get("digraphs", ())),
        settings={name: setting.default for name, setting in settings.items()},
        tables={name: tuple(_read_table(spec, files)) for name, spec in specs.items()},
        weights=upgraded_weights(manifest.get("weights", {})),
        examples=tuple(_read_table(EXAMPLES, files)),
        setting_specs=settings,
        table_specs=specs,
        writing=WritingSystem.from_json(manifest.get("writing")),
    )
    chosen = manifest.get("settings", {})
    pack = pack.edited(Edit(SETTINGS, after={"name": name, "value": str(value)}) for name, value in chosen.items())
    check_pack(pack)
    return pack


def pack_files(pack: Pack) -> dict[str, str]:
    """The texts from which `read_pack` gives this pack again."""

    def lines(values: Mapping[str, object]) -> str:
        # A JSON string, number, boolean or list is also a TOML one, but for a bare DEL.
        literal = json.JSONEncoder(ensure_ascii=False).encode
        names = {key: key if key.isascii() and key.isidentifier() else literal(key) for key in values}
        return "".join(f"{names[key]} = {literal(value)}\n" for key, value in values.items()).replace("\x7f", "\\u007f")

    head = {"title": pack.title, "code": pack.code, "engines": pack.engines, "digraphs": pack.digraphs}
    manifest = f"{lines({'format': FORMAT_VERSION, **head})}\n[settings]\n{lines(pack.settings)}"
    files = {MANIFEST: f"{manifest}\n[weights]\n{lines(pack.weights)}"}
    if pack.writing != WritingSystem():
        files[MANIFEST] += f"\n[writing]\n{lines(asdict(pack.writing))}"
    tables = [(spec, pack.tables[name]) for name, spec in pack.table_specs.items()]
    for spec, rows in (*tables, (EXAMPLES, pack.examples)):
        text = io.StringIO()
        writer = csv.DictWriter(text, [column.name for column in spec.columns], delimiter="\t", lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
        files[f"{spec.name}.tsv"] = text.getvalue()
    return files


def check_pack(pack: Pack) -> None:
    for name in pack.engines:
        engine_class(name).check_grammar(pack)


def _read_manifest(files: Mapping[str, str]) -> dict[str, Any]:
    def fault(reason: str) -> GrammarError:
        return GrammarError(f"{MANIFEST}: {reason}")

    if MANIFEST not in files:
        raise fault(_("the pack has no such file."))
    try:
        manifest = tomllib.loads(files[MANIFEST])
    except tomllib.TOMLDecodeError as error:
        raise fault(str(error)) from error
    if manifest.get("format") != FORMAT_VERSION:
        raise fault(_("this version of morphapp reads packs with format = %(version)d.") % {"version": FORMAT_VERSION})
    for table, types in ((manifest, _MANIFEST_KEYS), (manifest.get("writing", {}), _WRITING_KEYS)):
        for key, value in table.items():
            if key not in types:
                raise fault(_("there is no key “%(key)s”.") % {"key": key})
            if not isinstance(value, types[key]) or (
                isinstance(value, list) and not all(isinstance(each, str) and each for each in value)
            ):
                raise fault(_("the value of “%(key)s” is of the wrong type.") % {"key": key})
    for key, weight in manifest.get("weights", {}).items():
        if not isinstance(weight, int | float) or not math.isfinite(weight):
            raise fault(_("the weight “%(key)s” is not a number.") % {"key": key})
    if not manifest.get("engines"):
        raise fault(_("“engines” must name at least one engine."))
    return manifest


def _read_table(spec: TableSpec, files: Mapping[str, str]) -> Iterator[Row]:
    name = f"{spec.name}.tsv"
    reader = csv.reader(io.StringIO(files.get(name, ""), newline=""), delimiter="\t")
    seen = set()
    try:
        header = [cell.strip() for cell in next(reader, [])]
        for cells in reader:
            if not "".join(cells).strip():
                continue
            if "".join(cells[len(header) :]).strip():
                raise GrammarError(_("The row has more cells than the header."))
            row = spec.read(dict(zip(header, cells, strict=False)))
            if spec.identity(row) in seen:
                raise GrammarError(_("The row repeats an earlier one."))
            seen.add(spec.identity(row))
            yield row
    except (GrammarError, csv.Error) as error:
        place = _("%(file)s, line %(line)d: %(reason)s")
        raise GrammarError(place % {"file": name, "line": reader.line_num, "reason": error}) from error
