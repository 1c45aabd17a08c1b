from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand

from annotation import jobs
from annotation.learning.versions import versions
from annotation.models import Job
from annotation.transfer.lexicons import named_lexicon


class Command(BaseCommand):
    help = "Retrain a lexicon's model from its gold, and propose again for undecided entries."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--lexicon", required=True, metavar="NAME")

    def handle(self, *args: Any, **options: Any) -> None:
        lexicon = named_lexicon(options["lexicon"])
        result = jobs.run_here(lexicon, None, Job.Kind.TRAIN).result
        version = versions(lexicon).get(number=result["model"])
        accuracy = "" if version.true_accuracy is None else f", {version.true_accuracy:.1%} right when cross-validated"
        self.stdout.write(
            f"Model {version.number}: {version.gold_count} gold entries{accuracy}; {result['proposed']} proposals."
        )
