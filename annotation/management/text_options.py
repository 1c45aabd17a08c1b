"""Read the texts and dictionaries that `gloss` and `evaluate` are given."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from annotation.engines.analyzers import item_of
from annotation.engines.glossing.sentences.batch import Project
from annotation.engines.grammar import Pack
from annotation.management import analysis_options as shared
from lexicon.formats.interlinear.records import SentenceRecord
from lexicon.formats.records import ReadOptions
from lexicon.formats.text_reading import open_texts
from lexicon.messages import UserError


def read_asked(options: shared.Options) -> list[SentenceRecord]:
    """`--map` and `--part` describe the main file only; `--encoding` holds for every file."""
    how = ReadOptions(encoding=options["encoding"])
    return _sentences(options["file"], replace(how, mapping=dict(options["map"]), part=options["part"]))


def read_project(options: shared.Options, pack: Pack, asked: Sequence[SentenceRecord]) -> Project:
    how = ReadOptions(encoding=options["encoding"])
    records = [record for path in options["dictionary"] for record in shared.read_records(path, how)]
    examples = [pair for each in records for pair in each.examples or [(each.example, each.translation)] if pair[0]]
    gold = [sentence for path in options["gold"] for sentence in _gold(path, how)]
    return Project(pack, list(map(item_of, records)), gold, asked, examples)


def _sentences(path: Path, how: ReadOptions) -> list[SentenceRecord]:
    file = open_texts(path, how)
    sentences = [sentence for text in file.texts(as_written=True) for sentence in text.sentences]
    shared.warn_of_guess(path, file.encoding, file.encoding_is_guess)
    for warning in file.warnings:
        shared.warn(path, warning)
    return sentences


def _gold(path: Path, how: ReadOptions) -> list[SentenceRecord]:
    sentences = _sentences(path, how)
    if not any(token.analysis for sentence in sentences for token in sentence.tokens):
        raise UserError(f"{path} holds no word that is cut into morphs, so there is nothing to learn from it.")
    return sentences
