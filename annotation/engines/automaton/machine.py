"""Finite automata with ε arcs: running, reversal and the subset construction."""

from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

from annotation.engines.grammar import GrammarError
from lexicon.messages import gettext as _

EPSILON = "ε"
MAX_STATES = 2000


class Arc(NamedTuple):
    source: str
    label: str
    target: str


@dataclass(frozen=True)
class Automaton:
    arcs: tuple[Arc, ...]
    starts: frozenset[str]
    finals: frozenset[str]

    @cached_property
    def leaving(self) -> dict[str, dict[str, list[str]]]:
        """State → label → targets, for every state."""
        ends = [state for arc in self.arcs for state in (arc.source, arc.target)]
        found: dict[str, dict[str, list[str]]] = {
            each: {} for each in (*sorted(self.starts), *ends, *sorted(self.finals))
        }
        for arc in self.arcs:
            found[arc.source].setdefault(arc.label, []).append(arc.target)
        return found

    def closure(self, states: Iterable[str]) -> frozenset[str]:
        reached = set(states)
        waiting = list(reached)
        while waiting:
            new = set(self.leaving[waiting.pop()].get(EPSILON, ())) - reached
            reached |= new
            waiting += new
        return frozenset(reached)

    def step(self, states: Iterable[str], label: str) -> frozenset[str]:
        return self.closure(target for state in states for target in self.leaving[state].get(label, ()))

    def after(self, labels: Iterable[str]) -> frozenset[str]:
        states = self.closure(self.starts)
        for label in labels:
            states = self.step(states, label)
        return states

    def accepts(self, labels: Iterable[str]) -> bool:
        return bool(self.after(labels) & self.finals)

    def labels_from(self, states: Iterable[str]) -> list[str]:
        labels = {label for state in states for label in self.leaving[state]} - {EPSILON}
        return sorted(labels, key=lambda label: (len(label), label))

    def reversed(self) -> Self:
        return type(self)(tuple(Arc(arc.target, arc.label, arc.source) for arc in self.arcs), self.finals, self.starts)

    def deterministic(self) -> Self:
        """The subset construction. Its states are numbered in the order found, and 0 is the start."""
        subsets = [self.closure(self.starts)]
        names, arcs = {subsets[0]: "0"}, []
        for subset in subsets:
            for label in self.labels_from(subset):
                target = self.step(subset, label)
                if target not in names:
                    names[target] = str(len(names))
                    subsets.append(target)
                arcs.append(Arc(names[subset], label, names[target]))
            if len(subsets) > MAX_STATES:
                message = _("The arcs are too tangled: read from the right, they need more than %(most)d states.")
                raise GrammarError(message % {"most": MAX_STATES})
        finals = frozenset(name for subset, name in names.items() if subset & self.finals)
        return type(self)(tuple(arcs), frozenset({"0"}), finals)

    def path(self, labels: Sequence[str]) -> list[Arc]:
        """The shortest path that accepts the labels; if none does, one that reads as many as it can."""
        paths: dict[tuple[str, int], list[Arc]] = {(state, 0): [] for state in sorted(self.starts)}
        waiting = deque(paths)
        while waiting:
            state, read = place = waiting.popleft()
            if read == len(labels) and state in self.finals:
                return paths[place]
            for label in (*labels[read : read + 1], EPSILON):
                for target in self.leaving[state].get(label, ()):
                    if (reached := (target, read + (label != EPSILON))) not in paths:
                        paths[reached] = [*paths[place], Arc(state, label, target)]
                        waiting.append(reached)
        return paths[max(paths, key=lambda place: place[1])]
