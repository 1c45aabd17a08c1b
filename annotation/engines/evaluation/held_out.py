"""Make the gold as hard to propose for as the undecided words are, so that its accuracy is theirs."""

import heapq
import zlib
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from statistics import fmean

from annotation.engines.base import Analyzer, Figures, Gold, Item, Json
from lexicon.analysis import Analysis, root_key
from lexicon.spelling import fold

# With fewer undecided words than this, little can be said of what they are like.
MIN_UNDECIDED = 10
MAX_COMPARED = 2000
# A shorter root stands in many words by chance.
MIN_ROOT_LENGTH, MAX_ROOT_LENGTH = 3, 12
# Shares of words with a decided sister that differ by less are taken to be the same.
CHANCE = 0.1
# The model's confidence is averaged over so many undecided words, the same from one version to the next.
SAMPLED = 200
# With so many gold words tested, that confidence is trusted by half: before, it is mostly the pack's guess.
HALF_TRUSTED = 25
_HINTS = ("root", "gloss", "pos")


def like_the_undecided(gold: Sequence[Gold], dictionary: Sequence[Item], unlisted: Collection[str] = ()) -> list[Gold]:
    """For gold that cuts words into morphs, and a dictionary that holds its words too.

    `unlisted` are the words that came only as gold, and so have no row of the dictionary to give them a root.
    """
    undecided = _undecided(gold, dictionary)
    if not gold or len(undecided) < MIN_UNDECIDED:
        return list(gold)
    # A field that only decided entries have was filled in along with the answer.
    asked = without(gold, [name for name in _HINTS if not any(getattr(item, name) for item in undecided)])
    rooted = fmean(bool(item.root) for item in undecided)
    asked = [
        _with_its_root(each) if each.item.text in unlisted and _hashed_share(each.item.text) < rooted else each
        for each in asked
    ]
    return _with_families(asked, undecided[:: 1 + len(undecided) // MAX_COMPARED])


def figures_for_the_undecided(model: Analyzer, gold: Sequence[Gold], dictionary: Sequence[Item]) -> Figures:
    """The gold is no random sample: people decide the hardest words first, or accept the surest in bulk.

    The held-out gold has shown how often each confidence is right, so the undecided words' mean confidence
    estimates their accuracy.
    """
    figures, undecided = model.figures, _undecided(gold, dictionary)
    if not model.has_morphs or figures.accuracy is None or len(undecided) < MIN_UNDECIDED:
        return figures
    sample = heapq.nsmallest(SAMPLED, undecided, key=lambda item: _hashed_share(item.text))
    expected = fmean(sum(answer.confidence for answer in model.propose(item, 1)) for item in sample)
    trust = figures.tested / (figures.tested + HALF_TRUSTED)
    accuracy = trust * expected + (1 - trust) * figures.accuracy
    # The second and third proposals save the same share of the misses.
    saved = ((figures.top_three or 0) - figures.accuracy) / (1 - figures.accuracy) if figures.accuracy < 1 else 0
    return replace(figures, accuracy=accuracy, top_three=accuracy + saved * (1 - accuracy))


def without(gold: Sequence[Gold], fields: Collection[str]) -> list[Gold]:
    """The same answers, to items that lack these fields."""
    blanks: Json = dict.fromkeys(fields, "")
    return [
        replace(each, item=replace(each.item, **blanks), root=each.root or each.item.root)
        if any(getattr(each.item, name) for name in fields)
        else each
        for each in gold
    ]


def _undecided(gold: Sequence[Gold], dictionary: Sequence[Item]) -> list[Item]:
    decided = {each.item.text for each in gold}
    return [item for item in dictionary if item.text not in decided]


def _with_its_root(gold: Gold) -> Gold:
    """A dictionary gives no root to a word that is one."""
    is_derived = root_key(gold.root) != root_key(gold.item.text)
    return replace(gold, item=replace(gold.item, root=gold.item.root or gold.root)) if is_derived else gold


def _hashed_share(text: str) -> float:
    return zlib.crc32(text.encode()) / 2**32


def _with_families(gold: Sequence[Gold], undecided: Sequence[Item]) -> list[Gold]:
    """People review a family at a time, so a gold word has decided sisters more often than an undecided one has.

    Whole families are held out together, and just so many of them that the two shares are the same.
    """
    families = [root_key(each.item.root or each.root or Analysis.parse(each.analysis).root()) for each in gold]
    words = dict(zip((each.item for each in gold), families, strict=True))
    sizes = Counter(words.values())
    compared = [(_relatives(item, sizes), own) for item, own in list(words.items())[:: 1 + len(words) // MAX_COMPARED]]
    alone = fmean(any(family != own or sizes[own] > 1 for family in found) for found, own in compared)
    together = fmean(bool(found - {own}) for found, own in compared)
    wanted = fmean(bool(_relatives(item, sizes)) for item in undecided)
    if alone - max(wanted, together) < CHANCE:
        return list(gold)
    share = (alone - wanted) / (alone - together)
    return [
        replace(each, family=family) if _hashed_share(family) < share else each
        for each, family in zip(gold, families, strict=True)
    ]


def _relatives(item: Item, families: Collection[str]) -> set[str]:
    """The gold's families that the word may be of, as far as can be told with no analysis."""
    if item.root:
        return {root_key(item.root)} if root_key(item.root) in families else set()
    word = fold(item.text)
    runs = (
        word[start:end]
        for start in range(len(word))
        for end in range(start + MIN_ROOT_LENGTH, min(len(word), start + MAX_ROOT_LENGTH) + 1)
    )
    return {run for run in runs if run in families}
