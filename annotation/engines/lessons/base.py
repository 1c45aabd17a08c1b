"""A correction, and what is asked of anything that learns from corrections."""

from collections.abc import Sequence
from dataclasses import dataclass

from annotation.engines.base import Answer, Gold, Item, Step
from lexicon.messages import gettext_noop
from lexicon.spelling import fold

# No lesson makes a proposal sure, or it could be accepted in bulk before anyone has looked at it.
MAX_CONFIDENCE = 0.85


@dataclass(frozen=True)
class Correction:
    """Gold that is not what was proposed: `Answer("mp-adis", "adis")` was shown, and `m-p-adis` was decided."""

    shown: Answer
    gold: Gold


def is_corrected(shown: Answer, decided: Sequence[tuple[str, str]]) -> bool:
    """Given each right analysis with its glosses. Leaving the glosses out says nothing against those shown."""
    return not any(
        fold(analysis) == fold(shown.analysis) and morph_gloss in ("", shown.morph_gloss)
        for analysis, morph_gloss in decided
    )


def as_corrected(text: str) -> Step:
    return Step(gettext_noop("learned from the correction of"), text)


class Analogies:
    """Carries corrections over to like cases, unless the other gold speaks against it. This one sees no likeness."""

    def revise(self, item: Item, answers: Sequence[Answer]) -> list[Answer]:
        """The answers, with a new first one if it repeats a mistake that was corrected."""
        return list(answers)

    def clues(self, correction: Correction) -> set[str]:
        """Regular expressions. An item that the correction bears on has one in its search key, or is of its family."""
        return set()

    def describe(self, correction: Correction, briefly: bool) -> list[Step]:
        """What it teaches, for a person to read. `briefly` leaves out the root."""
        return []
