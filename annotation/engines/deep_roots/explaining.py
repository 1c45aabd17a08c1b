"""Say why, in a linguist's terms: where a root comes from, and how usual its affixes are."""

from annotation.engines.base import Step
from annotation.engines.deep_roots.cuts import Cut, infix_token
from annotation.engines.deep_roots.habits import Habits
from annotation.engines.deep_roots.vocabulary import Vocabulary
from lexicon.analysis import AFFIX_SIGN
from lexicon.messages import gettext_noop

_SHOWN_SISTERS = 3
_ROOT_OF_ENTRIES = gettext_noop("{0} is the root of {1} entries")
_BEFORE = gettext_noop("{0} stands before the root in {1} entries")
_INSIDE = gettext_noop("{0} stands inside the root in {1} entries")
_AFTER = gettext_noop("{0} stands after the root in {1} entries")


def root_steps(vocabulary: Vocabulary, root: str, sisters: list[str], like_in_meaning: str) -> tuple[Step, ...]:
    """For a root that was guessed."""
    if (size := len(vocabulary.families.get(root, ()))) > 1:
        steps = [Step(_ROOT_OF_ENTRIES, f"{root}\t{size}")]
    elif vocabulary.knows(root):
        steps = [Step(gettext_noop("root, guessed among the known ones"), root)]
    else:
        steps = [Step(gettext_noop("root, guessed: it is in neither the dictionary nor the gold"), root)]
    if sisters:
        steps.append(Step(gettext_noop("other words that hold it"), ", ".join(sisters[:_SHOWN_SISTERS])))
    if like_in_meaning:
        steps.append(Step(gettext_noop("related in meaning to"), like_in_meaning))
    return tuple(steps)


def affix_steps(habits: Habits, cut: Cut) -> tuple[Step, ...]:
    """A single entry with these affixes may be the word itself, and is no evidence."""
    counted = (
        (_BEFORE, cut.prefix + AFFIX_SIGN, habits.prefix_counts[cut.prefix]),
        (_INSIDE, "".join(map(infix_token, cut.infixes)), habits.infix_counts[cut.infixes]),
        (_AFTER, AFFIX_SIGN + AFFIX_SIGN.join(cut.suffixes), habits.suffix_counts[cut.suffixes]),
    )
    return tuple([Step(rule, f"{affix}\t{count}") for rule, affix, count in counted if count > 1])
