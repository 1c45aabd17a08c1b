import csv
from argparse import ArgumentParser
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TextIO

from django.core.management.base import BaseCommand

from annotation.engines.analyzers import analyzer_class, whole_dictionary
from annotation.engines.base import Gold, Item, Table
from annotation.engines.evaluation.ablation import ablate
from annotation.engines.evaluation.accuracy import evaluate
from annotation.engines.evaluation.held_out import without
from annotation.engines.evaluation.simulation import simulate
from annotation.engines.evaluation.text_replay import replay_text
from annotation.engines.glossing.sentences.batch import Project
from annotation.engines.grammar import Pack
from annotation.grammar.editing import current_pack
from annotation.learning.versions import material_of
from annotation.management import analysis_options as shared
from annotation.management.output import add_output_option, text_output
from annotation.management.text_options import read_asked, read_project
from annotation.transfer.lexicons import named_lexicon
from annotation.views.cells import cell_text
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
        parser.add_argument("--ablate", action="store_true", help="leave out each of the ranker's features in turn")
        parser.add_argument("--seeds", type=shared.positive, default=3, metavar="N", help="for --simulate")
        parser.add_argument(
            "--decisions", type=shared.positive, metavar="N", help="for --simulate: count corrections in the first N"
        )
        parser.add_argument(
            "--sentences", type=shared.positive, metavar="N", help="for --simulate: replay only a text's first N"
        )
        parser.add_argument("--no-roots", action="store_true", help="a gold word's root is part of its answer")
        shared.add_training_options(parser)
        add_output_option(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        with text_output(options["output"]) as output:
            for table in self._tables(options):
                _show(table, output)
                output.flush()

    def _tables(self, options: shared.Options) -> Iterator[Table]:
        """A glossed text is replayed in its sentences, and then as a list of words."""
        if options["simulate"] and not options["ablate"] and (project := _text_to_replay(options)):
            yield replay_text(project.trained, project.asked[: options["sentences"]])
        elif options["sentences"]:
            raise UserError("--sentences needs --simulate, --language, and glossed texts as FILE and as any --gold.")
        if not options["sentences"]:
            yield from self._of_words(options)

    def _of_words(self, options: shared.Options) -> list[Table]:
        pack, dictionary, gold = self._material(options)
        test = shared.read_gold(options["file"], shared.read_options(options, pack), pack) if options["file"] else []
        if not gold and not test:
            raise UserError("There is no gold to evaluate on. Give a gold FILE, or a lexicon that has gold.")
        if options["ablate"] and (options["simulate"] or options["engine"] == "paper" or (gold and test)):
            raise UserError("--ablate cross-validates the default method, and takes no test set and no --simulate.")
        if options["no_roots"]:
            gold, test = without(gold, ["root"]), without(test, ["root"])
        dictionary = whole_dictionary(dictionary, [*gold, *test], ())
        if options["simulate"]:
            known = gold if test else []
            tables = simulate(pack, dictionary, known, test or gold, options["seeds"], options["decisions"])
        elif options["ablate"]:
            tables = [ablate(pack, dictionary, gold or test)]
        else:
            learned, tested = (gold, test) if gold else (test, [])
            tables = evaluate(pack, dictionary, learned, tested, paper=options["engine"] == "paper")
        return tables

    def _material(self, options: shared.Options) -> tuple[Pack, list[Item], list[Gold]]:
        if bool(options["lexicon"]) == bool(options["language"]):
            raise UserError("Give either --language or --lexicon.")
        if options["language"]:
            pack = shared.chosen_pack(options)
            return pack, *shared.read_training(options, pack)
        lexicon = named_lexicon(options["lexicon"])
        pack = shared.with_settings(current_pack(lexicon), options)
        dictionary, gold = shared.read_training(options, pack)
        own_dictionary, own_gold = material_of(lexicon)
        return pack, own_dictionary + dictionary, own_gold + gold


def _text_to_replay(options: shared.Options) -> Project | None:
    if not options["file"] or not options["language"] or options["lexicon"]:
        return None
    pack = shared.chosen_pack(options)
    try:
        asked = read_asked(options)
        is_glossed = any(token.morph_gloss for sentence in asked for token in sentence.tokens)
        return read_project(options, pack, asked) if is_glossed and analyzer_class(pack).has_morphs else None
    except UserError:
        return None  # They may be lists of words. If they are not, reading them as such names the fault.


def _show(table: Table, output: TextIO) -> None:
    output.write(f"# {table.title}\n")
    writer = csv.writer(output, delimiter="\t", lineterminator="\n")
    writer.writerow(table.columns)
    writer.writerows([cell_text(cell, most=3) for cell in row] for row in table.rows)
    output.write(f"# {table.note}\n\n" if table.note else "\n")
