from lexicon.morpheme_models import Sense
from tests.route_ranks import CURATOR, VIEWER

RANKS = [
    (VIEWER, "entry lacking"),
    (CURATOR, "add-lacking add-sense change-sense merge-entry"),
]


def furnish(lexicon, owner):
    return {
        "change-sense sense_id": Sense.objects.filter(morpheme__lexicon=lexicon, morpheme__entry__text="madis")[0].pk
    }
