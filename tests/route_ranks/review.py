from annotation.review import queue, spot_checks
from tests.route_ranks import ANNOTATOR, CURATOR, VIEWER

RANKS = [
    (VIEWER, "entries paradigm spot-check-result"),
    ((VIEWER, ANNOTATOR), "spot-checks"),
    (ANNOTATOR, "review review-next review-save review-proposals review-check review-alike"),
    (ANNOTATOR, "review-leave review-progress activity"),
    (CURATOR, "undo"),  # somebody else's action
    (CURATOR, "add-entry edit-entry delete-entry revert restore"),
]


def furnish(lexicon, owner):
    return {"spot_check_id": spot_checks.draw(lexicon, owner, "proposals", queue.Filters(), size=3, seed=1).pk}
