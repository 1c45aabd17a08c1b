"""Look in the words and the gold for rows that the grammar lacks."""

from collections import defaultdict

from django.contrib.auth.models import User

from annotation import jobs
from annotation.access import require
from annotation.engines.base import Json, Suggestion
from annotation.engines.grammar import Pack, TableSpec
from annotation.grammar.editing import current_pack
from annotation.learning.versions import analyzer_for, dictionary_of, gold_of
from annotation.models import Job
from lexicon.models import Lexicon, Role

MAX_FOR_A_TABLE = 300
EXAMPLES = 6


def request_suggestions(lexicon: Lexicon, user: User) -> Job:
    require(lexicon, user, Role.CURATOR)
    return jobs.submit(lexicon, user, Job.Kind.SUGGEST)


def suggest(run: jobs.Run) -> Json:
    """For each table, a list of [cells, count, examples]. Cells are pairs, since PostgreSQL reorders keys."""
    lexicon, found = run.lexicon, defaultdict(list)
    for each in analyzer_for(lexicon, current_pack(lexicon)).suggestions(dictionary_of(lexicon), gold_of(lexicon)):
        found[each.table].append([list(each.row.items()), each.count, each.examples[:EXAMPLES]])
    run.supersede_earlier()
    return {table: listed[:MAX_FOR_A_TABLE] for table, listed in found.items()}


def still_open(job: Job, pack: Pack) -> list[tuple[TableSpec, list[Suggestion]]]:
    """A finished job's suggestions, less those that the grammar has taken up since."""
    groups = []
    for name, spec in pack.table_specs.items():
        made = [Suggestion(name, dict(cells), *evidence) for cells, *evidence in job.result.get(name, ())]
        if left := [each for each in made if not any(each.row.items() <= row.items() for row in pack.tables[name])]:
            groups.append((spec, left))
    return groups
