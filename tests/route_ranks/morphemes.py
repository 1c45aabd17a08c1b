from annotation.inventory import listing
from tests.route_ranks import CURATOR, VIEWER

RANKS = [
    (VIEWER, "morpheme api-morphemes"),
    (CURATOR, "morpheme-change api-morpheme-merge api-sense"),
    ((VIEWER, CURATOR), "api-morpheme"),
]


def furnish(lexicon, owner):
    sense = listing.senses().filter(morpheme__lexicon=lexicon).first()
    return {"morpheme_id": sense.morpheme_id, "sense_id": sense.pk}
