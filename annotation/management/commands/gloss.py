from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand

from annotation.engines.analyzers import analyzer_class
from annotation.management import analysis_options as shared
from annotation.management.output import add_output_option, text_output
from annotation.management.text_options import read_asked, read_project
from lexicon.formats.toolbox.sigmorphon_writer import sigmorphon_record
from lexicon.messages import UserError


class Command(BaseCommand):
    help = r"Train in memory, and print each sentence of FILE with its morphs and glosses, as \t, \m, \g and \l lines."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--language", required=True, metavar="PACK")
        parser.add_argument("--dictionary", action="append", default=[], type=Path, metavar="FILE")
        parser.add_argument("--gold", action="append", default=[], type=Path, metavar="FILE", help="a glossed text")
        parser.add_argument("--set", action="append", default=[], type=shared.assignment, metavar="SETTING=VALUE")
        shared.add_file_options(parser)
        add_output_option(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        pack = shared.chosen_pack(options)
        if not analyzer_class(pack).has_morphs:
            raise UserError(f"The pack “{pack.name}” marks whole sentences, and has no words to gloss. Use analyze.")
        project = read_project(options, pack, read_asked(options))
        with text_output(options["output"]) as output:
            output.writelines(sigmorphon_record(each, pack.writing) for each in project.glossed())
