import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand

from annotation.exporting import export, writer_named
from annotation.lexicons import named_lexicon
from lexicon.formats.writing import WRITERS
from lexicon.messages import UserError


class Command(BaseCommand):
    help = "Write a lexicon's gold, one row for each analysis."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--lexicon", required=True, metavar="NAME")
        formats = f"{', '.join(WRITERS)}; for marked text also marked, spoken, syllables"
        parser.add_argument("--format", metavar="F", help=formats)
        parser.add_argument("--all", action="store_true", help="also every other entry, with its first proposal")
        parser.add_argument("--output", type=Path, metavar="FILE")

    def handle(self, *args: Any, **options: Any) -> None:
        lexicon, output, name = named_lexicon(options["lexicon"]), options["output"], options["format"] or "tsv"
        writer_named(lexicon, name)
        if not output:
            export(lexicon, sys.stdout.buffer, name, everything=options["all"])
            return
        if not options["format"] and (ending := output.suffix[1:].lower()) != name and ending in WRITERS:
            self.stderr.write(f"{output.name} is written as TSV. For what its name says, add --format {ending}.")
        # Written aside and moved, so that a failure leaves an earlier export whole.
        draft = output.with_name(f"{output.name}.part") if output.is_file() else output
        try:
            with draft.open("wb") as file:
                export(lexicon, file, name, everything=options["all"])
            draft.replace(output)
        except (OSError, UserError):
            if draft.is_file():
                draft.unlink()
            raise
