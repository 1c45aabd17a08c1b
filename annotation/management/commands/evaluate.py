import csv
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand

from annotation.engines.analyzers import whole_dictionary
from annotation.engines.base import Gold, Item, Table
from annotation.engines.evaluation import evaluate
from annotation.engines.grammar import Pack
from annotation.engines.simulation import simulate
from annotation.grammars import current_pack
from annotation.lexicons import named_lexicon
from annotation.management import analysis_options as shared
from annotation.tables import cell_text
from annotation.versions import dictionary_of, gold_of
from lexicon.messages import UserError


class Command(BaseCommand):
    help = (
        "Print accuracy and the measures of the papers. With gold to learn from (--gold or --lexicon), "
        "FILE is the test set; with FILE or --lexicon alone, its gold is cross-validated."
    )
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, nargs="?", metavar="FILE")
        parser.add_argument("--language", metavar="PACK")
        parser.add_argument("--lexicon", metavar="NAME")
        parser.add_argument("--top", type=shared.positive, help="ignored: the first and the first three are scored")
        parser.add_argument("--simulate", action="store_true", help="replay the gold as an expert, and count keys")
        parser.add_argument("--seeds", type=shared.positive, default=3, metavar="N", help="for --simulate")
        shared.add_training_options(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        pack, dictionary, gold = self._material(options)
        test = shared.read_gold(options["file"], shared.read_options(options, pack), pack) if options["file"] else []
        if not gold and not test:
            raise UserError("There is no gold to evaluate on. Give a gold FILE, or a lexicon that has gold.")
        dictionary = whole_dictionary(dictionary, [*gold, *test], ())
        if options["simulate"]:
            tables = simulate(pack, dictionary, gold if test else [], test or gold, options["seeds"])
        else:
            learned, tested = (gold, test) if gold else (test, [])
            tables = evaluate(pack, dictionary, learned, tested, paper=options["engine"] == "paper")
        for table in tables:
            self._show(table)

    def _material(self, options: shared.Options) -> tuple[Pack, list[Item], list[Gold]]:
        if bool(options["lexicon"]) == bool(options["language"]):
            raise UserError("Give either --language or --lexicon.")
        if options["language"]:
            pack = shared.chosen_pack(options)
            return pack, *shared.read_training(options, pack)
        lexicon = named_lexicon(options["lexicon"])
        pack = shared.with_settings(current_pack(lexicon), options)
        dictionary, gold = shared.read_training(options, pack)
        return pack, dictionary_of(lexicon) + dictionary, gold_of(lexicon) + gold

    def _show(self, table: Table) -> None:
        self.stdout.write(f"# {table.title}")
        writer = csv.writer(self.stdout, delimiter="\t", lineterminator="\n")
        writer.writerow(table.columns)
        writer.writerows([cell_text(cell, most=3) for cell in row] for row in table.rows)
        self.stdout.write(f"# {table.note}\n\n" if table.note else "\n")
