"""The options and input files that `analyze` and `evaluate` share."""

import sys
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from annotation.engines.analyzers import analyzer_class, gold_of_record, item_of
from annotation.engines.base import Gold, Item
from annotation.engines.grammar import SETTINGS, Edit, Pack
from annotation.engines.packs import built_in_pack
from lexicon.analysis import NotationError
from lexicon.formats.column_roles import column_roles
from lexicon.formats.interlinear.roles import UNREAD
from lexicon.formats.reading import open_source
from lexicon.formats.records import FIELDS, ReadOptions, Record, Refusal, Source
from lexicon.messages import UserError

Options = Mapping[str, Any]


def positive(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise ArgumentTypeError(f"“{text}” is not a whole number of 1 or more")
    return int(text)


def assignment(text: str) -> tuple[str, str]:
    name, sign, value = text.partition("=")
    if not sign:
        raise ArgumentTypeError(f"“{text}” has no “=”")
    return name.strip(), value.strip()


def add_file_options(parser: ArgumentParser) -> None:
    fields = ", ".join(FIELDS)
    parser.add_argument("--map", action="append", default=[], type=assignment, metavar="FIELD=COLUMN", help=fields)
    parser.add_argument("--encoding", default="", help="the file's encoding, where it cannot be told")
    parser.add_argument("--part", default="", help="a workbook's sheet, a LIFT writing system, or CLDF's examples")


def add_training_options(parser: ArgumentParser) -> None:
    parser.add_argument("--dictionary", action="append", default=[], type=Path, metavar="FILE")
    parser.add_argument("--gold", action="append", default=[], type=Path, metavar="FILE")
    parser.add_argument("--engine", choices=("paper", "best"), default="best")
    parser.add_argument("--set", action="append", default=[], type=assignment, metavar="SETTING=VALUE")
    add_file_options(parser)


def with_settings(pack: Pack, options: Options) -> Pack:
    return pack.edited(Edit(SETTINGS, after={"name": name, "value": value}) for name, value in options["set"])


def chosen_pack(options: Options) -> Pack:
    return with_settings(built_in_pack(options["language"]), options)


def read_options(options: Options, pack: Pack) -> ReadOptions:
    mapping, sentences = dict(options["map"]), analyzer_class(pack).takes_sentences
    return ReadOptions(encoding=options["encoding"], mapping=mapping, part=options["part"], sentences=sentences)


def warn(path: Path, message: str) -> None:
    print(f"{path}: {message}", file=sys.stderr)


def warn_of_guess(path: Path, encoding: str, is_guess: bool) -> None:
    if is_guess:
        warn(path, f"read as {encoding}, which is a guess. If the letters are wrong, give --encoding.")


def show_roles(path: Path, source: Source) -> None:
    if columns := column_roles(source):
        warn(path, "read as below. To change a role, give --map ROLE=NAME.")
        width = max(len(column.name) for column in columns)
        for name, role, sample in columns:
            print(
                f"  {name:{min(width, 30)}}  {'-' if role == UNREAD else role:17}  {sample}".rstrip(), file=sys.stderr
            )


def read_records(path: Path, how: ReadOptions) -> list[Record]:
    source, records = open_source(path, how), []
    for record in source.records():
        if isinstance(record, Refusal):
            warn(path, f"line {record.line} is left out: {record.reason}")
        else:
            records.append(record)
    warn_of_guess(path, source.encoding, source.encoding_is_guess)
    for warning in source.warnings:
        warn(path, warning)
    return records


def read_gold(path: Path, how: ReadOptions, pack: Pack) -> list[Gold]:
    gold = []
    records = read_records(path, how)
    for record in records:
        if record.is_gold:
            try:
                gold.append(gold_of_record(record, pack))
            except NotationError as error:
                warn(path, f"line {record.line} is left out: {error}")
    if records and not gold:
        raise UserError(f"{path} holds no gold analyses. They belong in a column named “analysis”.")
    return gold


def read_training(options: Options, pack: Pack) -> tuple[list[Item], list[Gold]]:
    """`--map` and `--part` describe the main file only; `--encoding` holds for every file."""
    how = ReadOptions(encoding=options["encoding"], sentences=analyzer_class(pack).takes_sentences)
    dictionary = [item_of(record) for path in options["dictionary"] for record in read_records(path, how)]
    return dictionary, [each for path in options["gold"] for each in read_gold(path, how, pack)]
