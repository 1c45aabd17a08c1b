from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.files import File
from django.core.management.base import BaseCommand

from annotation import jobs
from annotation.engines.base import Json
from annotation.management import analysis_options as shared
from annotation.management.lexicon_options import add_lexicon_options, loaded_into
from annotation.models import Job
from annotation.texts import loading
from annotation.texts.recordings import keep_recording
from annotation.transfer.text_exports import named_text
from lexicon.formats.records import ReadOptions
from lexicon.formats.text_reading import TEXT_FORMATS
from lexicon.messages import UserError
from lexicon.models import Lexicon


class Command(BaseCommand):
    help = "Load FILE into a lexicon as a text to gloss, with its sentences kept. The lexicon is created if need be."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("file", type=Path, nargs="?", metavar="FILE")
        add("--examples", action="store_true", help="in place of a file, the examples of the lexicon's entries")
        add_lexicon_options(parser)
        add("--recording", type=Path, metavar="FILE", help="the text's sound, such as a WAV or an MP3")
        add("--title", default="", help="by default the file's own, or its name")
        which = parser.add_mutually_exclusive_group()
        which.add_argument("--into", metavar="TITLE", help="the text that FILE is a new version of; else guessed")
        which.add_argument("--new", action="store_true", help="a text of its own, even if one like it is there")
        add("--format", default="", choices=TEXT_FORMATS, help="where it cannot be told")
        add("--encoding", default="", help="the file's encoding, where it cannot be told")
        add("--map", action="append", default=[], type=shared.assignment, metavar="ROLE=NAME", help="a tier or column")

    def handle(self, *args: Any, **options: Any) -> None:
        path = options["file"]
        if options["examples"] == bool(path):
            raise UserError("Give either a FILE or --examples.")
        if options["examples"] and options["recording"]:
            raise UserError("The dictionary's examples have no times, so they take no --recording.")
        with loaded_into(options) as (lexicon, owner):
            loading.check_takes_texts(lexicon)
            report = jobs.run_here(lexicon, owner, Job.Kind.TEXT, lambda run: self._load(run, options)).result
        try:
            self._show(path, lexicon, report)
        finally:  # even if the report's reader has stopped, as `head` does
            result = jobs.run_here(lexicon, owner, Job.Kind.TRAIN).result
        self.stderr.write(f"Model {result['model']} is trained.", str)

    def _show(self, path: Path, lexicon: Lexicon, report: Json) -> None:
        for warning in report["warnings"]:
            shared.warn(path, warning)
        count = len(report["texts"])
        texts = f"“{lexicon.texts.get(pk=report['texts'][0])}”" if count == 1 else f"{count} texts"
        self.stdout.write(
            "{texts}: {added} sentences added, {updated} updated, {unchanged} unchanged, {removed} taken out; "
            "{words} words added, {gold} new gold analyses, {entries} new entries.".format(**report | {"texts": texts})
        )
        for remark in report["remarks"]:
            self.stdout.write(remark)
        for line, word, what in report["notes"]:
            self.stdout.write(f"line {line}: {word}: {what}" if line else f"{word}: {what}")
        if unlisted := report["noted"] - len(report["notes"]):
            self.stdout.write(f"… and {unlisted} more.")

    def _load(self, run: jobs.Run, options: shared.Options) -> Json:
        if options["examples"]:
            return loading.load_examples(run)
        path, into = options["file"], loading.NEW_TEXT if options["new"] else None
        if options["into"]:
            into = named_text(run.lexicon, options["into"]).pk
        file = loading.open_for(
            run.lexicon, path, ReadOptions(options["format"], options["encoding"], dict(options["map"])), into=into
        )
        shared.warn_of_guess(path, file.encoding, file.encoding_is_guess)
        shared.show_roles(path, file.source)
        recording = None
        if sound := options["recording"]:
            with sound.open("rb") as content:
                recording = keep_recording(run.lexicon, None, File(content, sound.name))
        return loading.load_file(run, file, path.name, options["title"], into, recording)
