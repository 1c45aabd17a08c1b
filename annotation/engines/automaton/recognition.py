"""Take a word apart from the right, and say whether the automaton accepts the parts, or why not."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from annotation.engines.automaton.network import MONOSYLLABLE, POLYSYLLABLE, WORD, Allomorph, Network
from annotation.engines.base import Step
from annotation.engines.statistics.limits import MAX_WORD_LENGTH
from lexicon.messages import gettext_noop

MAX_AFFIX_LENGTH = 8
MAX_PREFIXES, MAX_SUFFIXES = 2, 7
MAX_ENDINGS = 200


class Span(NamedTuple):
    start: int
    end: int
    label: str
    allomorph: Allomorph | None = None  # the core has none


class Parse(NamedTuple):
    word: str
    spans: tuple[Span, ...]
    centre: int

    @property
    def labels(self) -> list[str]:
        return [span.label for span in self.spans]

    @property
    def core(self) -> Span:
        return self.spans[self.centre]

    def text(self, index: int) -> str:
        return self.word[self.spans[index].start : self.spans[index].end]


def parses(network: Network, word: str, *, in_order: bool = False) -> Iterator[Parse]:
    """Every way to strip known affixes from a core that has a vowel; `in_order`, only those that are accepted.

    The word left whole is always among them.
    """
    if len(word) > MAX_WORD_LENGTH:
        yield Parse(word, (Span(0, len(word), POLYSYLLABLE),), 0)
        return
    cuts = sorted(network.scripts.cuts(word))
    beginnings = list(islice(_prefixes(network, word, cuts, ()), MAX_ENDINGS))
    for suffixes in islice(_suffixes(network, word, cuts, in_order), MAX_ENDINGS):
        for prefixes in beginnings:
            start, end = prefixes[-1].end if prefixes else 0, suffixes[0].start if suffixes else len(word)
            core, is_whole = word[start:end], not (prefixes or suffixes)
            if not is_whole and not (core and network.scripts.syllables(core)):
                continue
            as_root = network.root_label(core)
            for label in (WORD, as_root) if network.is_whole_word(core) else (as_root,):
                parse = Parse(word, (*prefixes, Span(start, end, label), *suffixes), len(prefixes))
                if is_whole or (not in_order and label != WORD) or network.accepts(parse.labels):
                    yield parse


def fault(network: Network, parse: Parse) -> Step | None:
    """Why the automaton rejects the parse, if it does."""
    labels = parse.labels
    read, accepted = network.read_from_right(labels)
    if accepted:
        return None
    if read == len(labels):
        return Step(gettext_noop("rejected: a word cannot begin with this"), parse.text(0))
    index = len(labels) - 1 - read
    shown = [network.scripts.trimmed(parse.text(each)) for each in range(len(labels))]
    if not read:
        return Step(gettext_noop("rejected: a word cannot end with this"), shown[index])
    if network.accepts([MONOSYLLABLE if label == POLYSYLLABLE else label for label in labels]):
        rule = gettext_noop("rejected: these affixes take only a root of one syllable")
        return Step(rule, "-".join(shown))
    if index < parse.centre:
        rule = gettext_noop("rejected: this prefix cannot go with these suffixes")
        return Step(rule, f"{shown[index]}-…-{'-'.join(shown[parse.centre + 1 :])}")
    return Step(
        gettext_noop("rejected: the first cannot stand before the rest"),
        f"{shown[index]} + {'-'.join(shown[index + 1 :])}",
    )


def _suffixes(network: Network, word: str, cuts: list[int], in_order: bool) -> Iterator[tuple[Span, ...]]:
    """The shortest runs first, so that a limit drops only the longest."""
    level: list[tuple[Span, ...]] = [()]
    for _ in range(MAX_SUFFIXES + 1):
        yield from level
        longer = []
        for found in level:
            end = found[0].start if found else len(word)
            for start in cuts:
                if max(0, end - MAX_AFFIX_LENGTH - 1) < start < end:
                    affixes = network.affixes(word[start:end], is_prefix=False)
                    longer += [(Span(start, end, each.label, each), *found) for each in affixes]
        level = [run for run in longer if not in_order or _can_end_a_word(network, run)]


def _can_end_a_word(network: Network, suffixes: tuple[Span, ...]) -> bool:
    return network.read_from_right([span.label for span in suffixes])[0] == len(suffixes)


def _prefixes(network: Network, word: str, cuts: list[int], found: tuple[Span, ...]) -> Iterator[tuple[Span, ...]]:
    yield found
    start = found[-1].end if found else 0
    for end in cuts if len(found) < MAX_PREFIXES else ():
        if start < end <= start + MAX_AFFIX_LENGTH:
            for each in network.affixes(word[start:end], is_prefix=True):
                yield from _prefixes(network, word, cuts, (*found, Span(start, end, each.label, each)))
