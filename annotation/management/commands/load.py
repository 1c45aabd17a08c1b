from argparse import ArgumentParser, BooleanOptionalAction
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from django.contrib.auth.models import User
from django.core.management.base import BaseCommand

from annotation import jobs
from annotation.grammar.editing import base_pack
from annotation.management import analysis_options as shared
from annotation.management.lexicon_options import add_lexicon_options, loaded_into
from annotation.models import Job
from annotation.transfer import loading
from annotation.transfer.report import TOPICS, Report
from annotation.transfer.writing_choice import as_typed
from lexicon.formats.files import DecodedFile, File
from lexicon.formats.plain_text.reader import listed_words
from lexicon.formats.reading import FORMATS, WORD_FILTERS
from lexicon.messages import UserError
from lexicon.models import Lexicon
from lexicon.writing_systems import WritingSystem


class _OnlyTried(Exception):
    """Ends a dry run as a failed load ends, so that it leaves no new lexicon and no new owner."""


class Command(BaseCommand):
    help = "Load FILE into a lexicon, creating it if need be, and propose analyses."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        add_lexicon_options(parser)
        parser.add_argument("--dry-run", action="store_true", help="print what the load would do, and change nothing")
        parser.add_argument("--format", default="", metavar="F", help=f"where it is told wrongly: {', '.join(FORMATS)}")
        shared.add_file_options(parser)
        parser.add_argument("--all-sheets", action="store_true", help="also the other sheets with the same columns")
        parser.add_argument(
            "--gold-status", action="append", default=[], metavar="VALUE", help="a status of your own that means gold"
        )
        parser.add_argument(
            "--word-filter",
            action="append",
            default=[],
            choices=WORD_FILTERS,
            help="a kind of word to leave out of a text or a word list",
        )
        parser.add_argument("--stop-words", type=Path, metavar="FILE", help="more words to leave out, such as names")
        writing = parser.add_argument_group("the lexicon's writing system, where it should not be guessed")
        writing.add_argument("--letters", metavar="SIGNS", help="the signs that are letters, such as ':!'")
        writing.add_argument("--digraphs", metavar="LIST", help="such as 'ng kh a:'")
        writing.add_argument("--case-matters", action=BooleanOptionalAction, help="whether kaS is not the word kas")
        writing.add_argument("--language-tag", dest="tag", metavar="TAG", help="such as seh or qaa-x-kal")
        writing.add_argument("--gloss-tag", metavar="TAG", help="the language of the glosses")

    def handle(self, *args: Any, **options: Any) -> None:
        with suppress(_OnlyTried):
            with loaded_into(options) as (lexicon, owner):
                if options["dry_run"]:
                    self._try(lexicon, options)
                    raise _OnlyTried
                report = self._load(lexicon, owner, options)
            try:
                self._show(options["file"], report, with_examples=bool(report.updated or report.unchanged))
            finally:  # the entries need proposals even if the report's reader has stopped, as `head` does
                result = jobs.run_here(lexicon, owner, Job.Kind.TRAIN).result
            self.stderr.write(f"Model {result['model']} proposed analyses for {result['proposed']} entries.", str)

    def _try(self, lexicon: Lexicon, options: shared.Options) -> None:
        file = self._open(lexicon, options)
        report = loading.dry_run(lexicon, file, file.source.records())
        shared.show_roles(options["file"], file.source)
        self._show(options["file"], report)
        self.stderr.write("This was a dry run: nothing was changed.", str)

    def _load(self, lexicon: Lexicon, owner: User | None, options: shared.Options) -> Report:
        name, file = options["file"].name, self._open(lexicon, options)
        job = jobs.run_here(lexicon, owner, Job.Kind.LOAD, lambda run: loading.load(run, file, name))
        shared.show_roles(options["file"], file.source)
        return Report(**job.result)

    def _open(self, lexicon: Lexicon, options: shared.Options) -> loading.OpenFile:
        path = options["file"]
        how = replace(
            shared.read_options(options, base_pack(lexicon)),
            format=options["format"],
            word_filters=tuple(options["word_filter"]),
            gold_statuses=tuple(options["gold_status"]),
            all_sheets=options["all_sheets"],
        )
        if stop_words := options["stop_words"]:
            text = DecodedFile.of(File.on_disk(stop_words), how.encoding)
            shared.warn_of_guess(stop_words, text.encoding, text.is_guess)
            how = replace(how, stop_words=listed_words("".join(text.blocks())))
        typed = {name: options[name] for name in as_typed(WritingSystem()) if options[name] is not None}
        file = loading.open_for(lexicon, path, how, typed_writing=typed)
        source = file.source
        if (how.word_filters or stop_words) and (how.sentences or source.format not in ("text", "words")):
            kind = "sentences" if how.sentences else FORMATS[source.format]
            raise UserError(
                f"--word-filter and --stop-words are for the words of a text or a word list. {path} is read as {kind}."
            )
        shared.warn_of_guess(path, source.encoding, source.encoding_is_guess)
        return file

    def _show(self, path: Path, report: Report, with_examples: bool = True) -> None:
        for warning in report.warnings:
            shared.warn(path, warning)
        self.stdout.write(
            f"{report.records} records read: {report.added} added, {report.updated} updated, "
            f"{report.unchanged} unchanged, {report.refused} refused, {report.passed_over} passed over as deleted; "
            f"{report.joined} more rows for the same entries; "
            f"{report.gold} new gold analyses, {report.affixes} new affixes."
        )
        for line, _word, reason in report.refusals:
            self.stdout.write(f"line {line} refused: {reason}")
        if warning := report.status_warning():
            self.stdout.write(f"{warning} For a status that means gold, load again with --gold-status VALUE.")
        if report.proposals:
            self.stdout.write(f"{report.proposals} rows hold a proposal, which is not gold.")
        for remark in report.remarks:
            self.stdout.write(remark)
        for section in report.sections():
            if section.name != "refused" and (with_examples or not TOPICS[section.name].is_routine):
                self.stdout.write(f"{section.title}: {section.total}. {section.hint}".strip())
                for line, word, what in section.lines:
                    self.stdout.write(" ".join([f"  line {line}, {word[:80]}{':' if what else ''}", *what.split()]))
                if section.total > len(section.lines):
                    self.stdout.write(f"  and {section.total - len(section.lines)} more")
