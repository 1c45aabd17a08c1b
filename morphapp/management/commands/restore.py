from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand

from morphapp.backup import restore, summary


class Command(BaseCommand):
    help = "Fill an empty site from a FILE that `backup` wrote, on either database."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--overwrite", action="store_true", help="replace the site's lexicons and accounts")

    def handle(self, *args: Any, **options: Any) -> None:
        counts, copy = restore(options["file"], overwrite=options["overwrite"])
        if copy:
            self.stderr.write(f"A copy of the database as it was is in {copy}", str)
        self.stdout.write(f"Restored from {options['file']}. {summary(counts)}")
