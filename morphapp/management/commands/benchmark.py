import os
import tempfile
from argparse import ArgumentParser
from dataclasses import fields
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand

from lexicon.messages import UserError
from morphapp.benchmark.bench import Bench
from morphapp.benchmark.parts import PARTS

_LEAST = {"small": 500, "large": 500, "glossed": 500, "samples": 2, "seconds": 1}


class Command(BaseCommand):
    help = "Measure speed, on temporary sites with made-up lexicons. Your own data is not touched."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("parts", nargs="*", metavar="PART", help=f"{', '.join(PARTS)}; all of them if none is named")
        add("--small", type=int, default=5_000, metavar="N", help="entries of the small lexicon (5000)")
        add("--large", type=int, default=500_000, metavar="N", help="entries of the large lexicon (500000)")
        add("--samples", type=int, default=200, metavar="N", help="requests of each kind (200)")
        add("--seconds", type=int, default=30, metavar="N", help="length of a crowd's work, or of a retrain's (30)")
        add("--glossed", type=int, default=30_000, metavar="N", help="glossed tokens of `corpus` (30000)")
        add("--learner-sizes", type=int, nargs=2, default=(2_000, 30_000), metavar="N", help="gold words (2000 30000)")
        add("--dictionary", type=_file, metavar="FILE", help="a Seediq dictionary for `retrain`")
        add("--gold", type=_file, metavar="FILE", help="Seediq gold for `retrain`")
        add("--learner-gold", type=_file, metavar="FILE", help="gold of any language for `learner`")
        add("--corpus", type=_file, metavar="FILE", help="glossed texts of any language for `corpus`")
        add("--postgresql", default="", metavar="URL", help="a server on which `crowd` may make a temporary database")

    def handle(self, *args: Any, **options: Any) -> None:
        if unknown := set(options["parts"]) - set(PARTS):
            raise UserError(f"There is no part “{min(unknown)}”. The parts are: {', '.join(PARTS)}.")
        for name, least in _LEAST.items():
            if options[name] < least:
                raise UserError(f"--{name} must be at least {least}.")
        if min(options["learner_sizes"]) < 1:
            raise UserError("--learner-sizes must be at least 1.")
        self.stdout.write("figure\tvalue\tat most\tmet\tbasis")
        with tempfile.TemporaryDirectory(prefix="morphapp-benchmark-", ignore_cleanup_errors=True) as folder:
            bench = Bench(
                Path(folder), **{each.name: options[each.name] for each in fields(Bench) if each.name in options}
            )
            for part in options["parts"] or PARTS:
                load = f", load average {os.getloadavg()[0]:.1f}" if hasattr(os, "getloadavg") else ""
                self.stderr.write(f"Measuring {part} ({os.cpu_count()} cores{load}).", str)
                for name, value, most, basis in PARTS[part](bench):
                    verdict = "\t" if most is None else f"{most}\t{'yes' if value <= most else 'no'}"
                    self.stdout.write(f"{name}\t{round(value, 2)}\t{verdict}\t{basis}")
                    self.stdout.flush()


def _file(name: str) -> Path:
    return Path(name).resolve(strict=True)
