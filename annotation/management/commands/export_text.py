from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand

from annotation.management.output import add_output_option, binary_output
from annotation.transfer.lexicons import named_lexicon
from annotation.transfer.text_exports import export_texts, named_text, texts_of, writer_for
from lexicon.formats.text_writing import TEXT_WRITERS


class Command(BaseCommand):
    help = "Write a lexicon's texts, with the analyses and glosses that are gold."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--lexicon", required=True, metavar="NAME")
        parser.add_argument("--text", metavar="TITLE", help="only this text")
        formats = f"{', '.join(TEXT_WRITERS)}; by default what the output's name says, or else flextext"
        parser.add_argument("--format", metavar="F", help=formats)
        add_output_option(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        lexicon, output = named_lexicon(options["lexicon"]), options["output"]
        texts = [named_text(lexicon, options["text"])] if options["text"] else list(texts_of(lexicon))
        ending = output.suffix[1:].lower() if output else ""
        by_ending = (name for name, writer in TEXT_WRITERS.items() if writer.extension.lstrip(".") == ending)
        name = options["format"] or next(by_ending, "flextext")
        if writer_for(name, texts).extension != TEXT_WRITERS[name].extension:
            self.stderr.write(f"This is a zip file of {len(texts)} texts. For one text, give --text.", str)
        with binary_output(output) as file:
            notes = export_texts(lexicon, texts, name, file)
        for note in notes:
            self.stderr.write(note, str)
