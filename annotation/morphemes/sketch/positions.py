"""The order of affixes on each class of stem, as position classes."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations, pairwise

from annotation.inventory.finding import AFTER_ROOT, BEFORE_ROOT
from annotation.morphemes.sketch.evidence import AffixKey, Figure, Figures, GoldWord, affix_key, grouped

# One word is as likely a slip as a rule, so an affix gets a place only if this many words of the class have it.
MIN_WORDS = 2


@dataclass(frozen=True)
class Slot:
    """The affixes that stand from `inner` to `outer` places from the root: 1 is beside it, and -1 just before it.

    An affix that was never seen with those of the slots around it could be in any of them, and so spans several.
    """

    inner: int
    outer: int
    affixes: dict[AffixKey, Figure]


@dataclass(frozen=True)
class Chart:
    stem_class: str
    figure: Figure
    slots: list[Slot]
    exceptions: Figure  # the words whose affixes stand in another order


def charts_of(words: Sequence[GoldWord], figures: Figures) -> list[Chart]:
    charts = []
    for stem_class, members in grouped(words, lambda gold: gold.stem_class).items():
        slots, exceptions = [], []
        for direction in (-1, 1):
            chains = {gold: _outwards(gold, direction) for gold in members}
            counts = Counter(key for chain in chains.values() for key in dict.fromkeys(chain))
            chains = {gold: [key for key in chain if counts[key] >= MIN_WORDS] for gold, chain in chains.items()}
            spans = _spans(list(chains.values()))
            words_with = grouped(((key, gold) for gold, chain in chains.items() for key in chain), lambda use: use[0])
            for (inner, outer), keys in grouped(words_with, spans.__getitem__).items():
                affixes = {
                    key: figures.count((gold for _, gold in words_with[key]), "slot", stem_class, key) for key in keys
                }
                slots.append(Slot(direction * inner, direction * outer, affixes))
            exceptions += [gold for gold, chain in chains.items() if not _fits(chain, spans)]
        if slots:
            whole = figures.count(members, "class", stem_class)
            charts.append(Chart(stem_class, whole, slots, figures.count(exceptions, "exceptions", stem_class)))
    return charts


def _outwards(gold: GoldWord, direction: int) -> list[AffixKey]:
    """The affixes and clitics on one side of the root, the nearest first."""
    kinds = AFTER_ROOT if direction > 0 else BEFORE_ROOT
    return [affix_key(morph) for morph in gold.word.morphs[::direction] if morph.kind in kinds]


def _spans(chains: Sequence[Sequence[AffixKey]]) -> dict[AffixKey, tuple[int, int]]:
    """The innermost and the outermost slot that each affix can have, among as few slots as the order needs."""
    outside = _precedence(chains)
    inside: dict[AffixKey, set[AffixKey]] = defaultdict(set)
    for key, later in outside.items():
        for other in later:
            inside[other].add(key)

    @cache
    def depth(key: AffixKey, outwards: bool) -> int:
        beyond = (outside if outwards else inside).get(key, ())
        return 1 + max((depth(other, outwards) for other in beyond), default=0)

    keys = {key for chain in chains for key in chain}
    count = max((depth(key, False) for key in keys), default=0)
    return {key: (depth(key, False), count + 1 - depth(key, True)) for key in keys}


def _precedence(chains: Sequence[Sequence[AffixKey]]) -> dict[AffixKey, set[AffixKey]]:
    """For each affix, those that stand further out. Where orders conflict, the one that more words show wins."""
    pairs = Counter(pair for chain in chains for pair in dict.fromkeys(combinations(chain, 2)))
    outside: dict[AffixKey, set[AffixKey]] = defaultdict(set)
    for inner, outer in sorted(pairs, key=lambda pair: (-pairs[pair], pair)):
        if pairs[inner, outer] >= MIN_WORDS and not _reaches(outside, outer, inner):
            outside[inner].add(outer)
    return outside


def _reaches(outside: Mapping[AffixKey, set[AffixKey]], start: AffixKey, goal: AffixKey) -> bool:
    seen, waiting = {start}, [start]
    while waiting:
        new = outside.get(waiting.pop(), set()) - seen
        seen |= new
        waiting += new
    return goal in seen


def _fits(chain: Sequence[AffixKey], spans: Mapping[AffixKey, tuple[int, int]]) -> bool:
    """Whether each affix can have a slot further out than the one before it."""
    slot = 0
    for key in chain:
        slot = max(slot + 1, spans[key][0])
        if slot > spans[key][1]:
            return False
    return all(inner != outer for inner, outer in pairwise(chain))
