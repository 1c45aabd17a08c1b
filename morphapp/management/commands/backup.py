from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand

from morphapp.backup import back_up, summary


class Command(BaseCommand):
    help = "Write everything that the site holds to FILE. The site may go on running."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--overwrite", action="store_true", help="replace FILE if it exists")

    def handle(self, *args: Any, **options: Any) -> None:
        counts = back_up(options["file"], overwrite=options["overwrite"])
        self.stdout.write(f"Backed up to {options['file']}. {summary(counts)}")
