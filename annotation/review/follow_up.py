"""What follows changes of gold once the lexicon's lock is released: the model learns from them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from django.contrib.auth.models import User

from annotation import jobs
from annotation.learning.lessons import learn
from annotation.learning.proposing import propose
from annotation.learning.training import train_if_due
from annotation.learning.versions import analyzer_of, current_version
from annotation.models import Job, Standing
from lexicon.models import Lexicon

MAX_PROPOSED_AT_ONCE = 20


@dataclass
class FollowUp:
    """Several steps may share one, so that the model hears of them together."""

    gold_changed: list[int] = field(default_factory=list)
    edited: list[int] = field(default_factory=list)  # entries whose own values changed
    must_train: bool = False
    decided: Mapping[int, Standing] = field(default_factory=dict)  # the last batch, as its decisions left it

    def run(self, lexicon: Lexicon, user: User, on_screen: Collection[int] = ()) -> list[int]:
        """Returns the other entries whose proposal has changed."""
        version = current_version(lexicon) if 0 < len(self.edited) <= MAX_PROPOSED_AT_ONCE else None
        if version:
            propose(lexicon, version.number, analyzer_of(version), [], self.edited)
        changed = learn(lexicon, list(dict.fromkeys(self.gold_changed)), on_screen)
        if self.must_train or (self.edited and not version):
            jobs.submit(lexicon, user, Job.Kind.TRAIN)
        else:
            train_if_due(lexicon)
        return changed
