from annotation.models import Job
from tests.route_ranks import CURATOR, VIEWER

RANKS = [
    (VIEWER, "grammar grammar-table grammar-pack grammar-automaton"),
    (CURATOR, "grammar-row grammar-settings grammar-suggestions grammar-preview affixes affixes-save"),
]


def furnish(lexicon, owner):
    return {"grammar-preview job_id": lexicon.jobs.create(kind=Job.Kind.PREVIEW, state=Job.State.DONE).pk}
