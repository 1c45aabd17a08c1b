from argparse import ArgumentParser
from dataclasses import replace
from pathlib import Path
from typing import Any

from django.contrib.auth.models import User
from django.core.management.base import BaseCommand

from annotation import jobs, loading
from annotation.engines.packs import pack_names
from annotation.grammars import base_pack
from annotation.lexicons import create_lexicon, find_lexicon
from annotation.management import analysis_options as shared
from annotation.models import Job
from lexicon.formats.files import File, Text
from lexicon.formats.reading import FORMATS, WORD_FILTERS
from lexicon.formats.records import Source
from lexicon.formats.running_text import listed_words
from lexicon.messages import UserError
from lexicon.models import Lexicon, Membership, Role


class Command(BaseCommand):
    help = "Load FILE into a lexicon, creating it if need be, and propose analyses."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--lexicon", required=True, metavar="NAME")
        parser.add_argument("--language", metavar="PACK", help=f"for a new lexicon: {', '.join(pack_names())}")
        parser.add_argument("--owner", metavar="USER")
        shared.add_file_options(parser)
        parser.add_argument(
            "--word-filter",
            action="append",
            default=[],
            choices=WORD_FILTERS,
            help="a kind of word to leave out of a text or a word list",
        )
        parser.add_argument("--stop-words", type=Path, metavar="FILE", help="more words to leave out, such as names")

    def handle(self, *args: Any, **options: Any) -> None:
        owner = User.objects.filter(username=options["owner"]).first()
        if options["owner"] and not owner:
            raise UserError(f"There is no user named “{options['owner']}”.")
        existing = find_lexicon(options["lexicon"])
        if existing and options["language"] not in (None, existing.language):
            raise UserError(f"The lexicon “{existing}” uses the pack {existing.language}, not {options['language']}.")
        if not existing and not options["language"]:
            raise UserError(f"A new lexicon needs --language. The packs are: {', '.join(pack_names())}.")
        lexicon = existing or create_lexicon(options["lexicon"], options["language"], owner)
        try:
            report = self._load(lexicon, owner, options)
        except BaseException:
            if not existing:
                lexicon.delete()
            raise
        if owner:
            Membership.objects.update_or_create(lexicon=lexicon, user=owner, defaults={"role": Role.OWNER})
        self._show(options["file"], report)
        result = jobs.run_here(lexicon, owner, Job.Kind.TRAIN).result
        self.stderr.write(f"Model {result['model']} proposed analyses for {result['proposed']} entries.", str)

    def _load(self, lexicon: Lexicon, owner: User | None, options: shared.Options) -> loading.Report:
        path, source = options["file"], self._open(lexicon, options)
        job = jobs.run_here(lexicon, owner, Job.Kind.LOAD, lambda run: loading.load(run, source, path.name))
        shared.warn_of_guess(path, source.encoding, source.encoding_is_guess)
        return loading.Report(**job.result)

    def _open(self, lexicon: Lexicon, options: shared.Options) -> Source:
        path, how = options["file"], shared.read_options(options, base_pack(lexicon))
        how = replace(how, word_filters=tuple(options["word_filter"]))
        if stop_words := options["stop_words"]:
            text = Text.of(File.on_disk(stop_words), how.encoding)
            shared.warn_of_guess(stop_words, text.encoding, text.is_guess)
            how = replace(how, stop_words=listed_words("".join(text.blocks())))
        source = loading.open_for(lexicon, path, how)
        if (how.word_filters or stop_words) and (how.sentences or source.format not in ("text", "words")):
            kind = "sentences" if how.sentences else FORMATS[source.format]
            raise UserError(
                f"--word-filter and --stop-words are for the words of a text or a word list. {path} is read as {kind}."
            )
        return source

    def _show(self, path: Path, report: loading.Report) -> None:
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
