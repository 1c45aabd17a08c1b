"""Arcs and affixes that would make the automaton accept the gold that it rejects."""

from collections.abc import Iterator, Sequence
from itertools import islice, product

from annotation.engines.automaton.machine import Arc, Automaton
from annotation.engines.automaton.network import CORES, POLYSYLLABLE, Network
from annotation.engines.automaton.roots import Roots, RootStatus
from annotation.engines.base import Gold, Suggestion
from lexicon.analysis import Analysis
from lexicon.spelling import fold

MAX_EXAMPLES = 5
MAX_READINGS = 32


def suggestions(network: Network, roots: Roots, gold: Sequence[Gold]) -> list[Suggestion]:
    new_affixes: dict[tuple[str, str], set[str]] = {}
    mended: dict[Arc, set[str]] = {}
    backward = network.forward.reversed()
    for each in gold:
        analysis = Analysis.parse(each.analysis)
        choices, unknown = _label_choices(network, roots, analysis, analysis.root_index(each.root))
        for affix in unknown:
            new_affixes.setdefault(affix, set()).add(each.item.text)
        sequences = list(islice(product(*choices), MAX_READINGS))
        if not any(map(network.accepts, sequences)):
            for labels in sequences:
                for arc in _mending_arcs(network.forward, backward, labels):
                    mended.setdefault(arc, set()).add(each.item.text)
    found = [
        _suggestion("affixes", {"form": form, "type": kind, "gloss": "", "label": "", "after": ""}, words)
        for (form, kind), words in new_affixes.items()
    ]
    # Of the arcs that mend the most words, the one with the fewest ways on is the least likely to let in others.
    onward = {state: len(network.forward.labels_from(network.forward.closure([state]))) for state in backward.leaving}
    inward = {state: len(backward.labels_from(backward.closure([state]))) for state in backward.leaving}
    while mended:
        arc = min(mended, key=lambda arc: (-len(mended[arc]), onward[arc.target] + inward[arc.source], arc))
        words = mended[arc]
        found.append(
            _suggestion("arcs", {"from": arc.source, "labels": arc.label, "to": arc.target, "note": ""}, words)
        )
        mended = {other: left for other, its in mended.items() if (left := its - words)}
    return sorted(found, key=lambda suggestion: -suggestion.count)


def _label_choices(
    network: Network, roots: Roots, analysis: Analysis, centre: int
) -> tuple[list[list[str]], list[tuple[str, str]]]:
    """The labels that each morph may have, and the affixes that have none. A compound's roots are one core."""
    choices: list[list[str]] = []
    unknown = []
    for index, segment in enumerate(analysis.segments):
        form = fold(segment.form)
        labels = [each.label for each in network.affixes(form, is_prefix=index < centre)]
        if index == centre:
            choices.append([network.root_label(form)])
        elif labels:
            choices.append(labels)
        elif abs(index - centre) != 1 or roots.status(form) == RootStatus.UNLISTED:
            choices.append([])
            unknown.append((form, "prefix" if index < centre else "suffix"))
    if len(choices) < len(analysis.segments):
        choices = [[POLYSYLLABLE] if labels and labels[0] in CORES else labels for labels in choices]
    return choices, [affix for affix in unknown if affix[0]]


def _mending_arcs(forward: Automaton, backward: Automaton, labels: Sequence[str]) -> Iterator[Arc]:
    for index, label in enumerate(labels):
        if label not in CORES:
            for source, target in product(forward.after(labels[:index]), backward.after(reversed(labels[index + 1 :]))):
                yield Arc(source, label, target)


def _suggestion(table: str, row: dict[str, str], words: set[str]) -> Suggestion:
    return Suggestion(table, row, len(words), tuple(sorted(words)[:MAX_EXAMPLES]))
