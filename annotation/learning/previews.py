"""See what an edit of the grammar would change, before it is saved."""

from collections.abc import Sequence
from dataclasses import asdict

from django.contrib.auth.models import User

from annotation import jobs
from annotation.access import hidden_texts, require
from annotation.engines.base import Item, Json, Progress, no_progress
from annotation.engines.evaluation import trials
from annotation.engines.grammar import Edit
from annotation.grammar.editing import current_pack
from annotation.learning.versions import material_of
from annotation.models import Job
from lexicon.models import Lexicon, Role

LISTED = 100
# Up to so many entries and so much gold, a preview takes a second or two.
QUICK_ENTRIES, QUICK_GOLD = 1000, 100


def is_quick(lexicon: Lexicon) -> bool:
    return lexicon.tally.entries <= QUICK_ENTRIES and lexicon.tally.gold <= QUICK_GOLD


def preview(lexicon: Lexicon, edits: Sequence[Edit], asked: Item | None, progress: Progress = no_progress) -> Json:
    """The gold that would be fixed and broken, the proposals that would change, and the answers for `asked`."""
    effect = trials.effect(current_pack(lexicon), edits, *material_of(lexicon), progress)
    hidden = hidden_texts(lexicon, (change.text for change in effect.proposed_anew))
    return {
        "undecided_tried": effect.undecided_tried,
        "changed_count": len(effect.proposed_anew),
        "changed": [asdict(change) for change in effect.proposed_anew if change.text not in hidden][:LISTED],
        "tried": effect.tried,
        "fixed_count": len(effect.fixed),
        "broken_count": len(effect.broken),
        "fixed": [asdict(change) for change in effect.fixed[:LISTED]],
        "broken": [asdict(change) for change in effect.broken[:LISTED]],
        "answers": [asdict(answer) for answer in effect.after.propose(asked)] if asked else None,
    }


def request_preview(lexicon: Lexicon, user: User, edits: Sequence[Edit], asked: Item | None) -> Job:
    require(lexicon, user, Role.CURATOR)
    return jobs.submit(
        lexicon, user, Job.Kind.PREVIEW, edits=[asdict(edit) for edit in edits], asked=asked and asdict(asked)
    )


def run(run: jobs.Run) -> Json:
    edits, asked = [Edit(**edit) for edit in run.job.arguments["edits"]], run.job.arguments["asked"]
    return preview(run.lexicon, edits, asked and Item(**asked), run.progress)
