"""Lay an automaton out for a page to draw."""

from collections import Counter
from collections.abc import Sequence

from annotation.engines.automaton.machine import Arc, Automaton
from annotation.engines.automaton.network import MONOSYLLABLE, POLYSYLLABLE, ROOT
from annotation.engines.base import Json


def drawing(automaton: Automaton, path: Sequence[Arc]) -> Json:
    """States on a grid, `x` in columns from the start and `y` in rows, and one arc for each pair of states."""
    columns = _columns(automaton)
    heights, placed = Counter(columns.values()), Counter[int]()
    height = max(heights.values())
    lit = {state for arc in path for state in (arc.source, arc.target)}
    states = []
    for name, x in columns.items():
        y = placed[x] + (height - heights[x]) / 2
        placed[x] += 1
        flags = {"start": name in automaton.starts, "final": name in automaton.finals, "on_path": name in lit}
        states.append({"name": name, "x": x, "y": y, **flags})
    pairs: dict[tuple[str, str], list[str]] = {}
    for arc in automaton.arcs:
        pairs.setdefault((arc.source, arc.target), []).append(arc.label)
    arcs = []
    for (source, target), labels in pairs.items():
        if MONOSYLLABLE in labels and POLYSYLLABLE in labels:
            labels = [ROOT, *(label for label in labels if label not in (MONOSYLLABLE, POLYSYLLABLE))]
        taken = [
            arc.label if arc.label in labels else ROOT for arc in path if (arc.source, arc.target) == (source, target)
        ]
        arcs.append({"from": source, "to": target, "labels": labels, "on_path": bool(taken), "taken": taken})
    return {"columns": max(heights) + 1, "rows": height, "states": states, "arcs": arcs}


def _columns(automaton: Automaton) -> dict[str, int]:
    """Each state stands right of all that lead to it, so only an arc that closes a loop points back."""
    following = {
        state: [target for targets in arcs.values() for target in targets] for state, arcs in automaton.leaving.items()
    }
    finished: list[str] = []
    seen: set[str] = set()
    for first in following:
        stack = [] if first in seen else [first]
        seen.add(first)
        while stack:
            if (target := next((each for each in following[stack[-1]] if each not in seen), None)) is None:
                finished.append(stack.pop())
            else:
                seen.add(target)
                stack.append(target)
    order = {state: index for index, state in enumerate(reversed(finished))}
    columns = dict.fromkeys(following, 0)
    for state in order:
        for target in following[state]:
            if order[target] > order[state]:
                columns[target] = max(columns[target], columns[state] + 1)
    return columns
