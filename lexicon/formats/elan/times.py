"""Give times to the annotations that an edit makes, and leave those that somebody measured where they are."""

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import count, pairwise
from typing import NamedTuple

from lxml import etree

from lexicon.formats.elan.document import TIME_SUBDIVISION, Annotation
from lexicon.formats.interlinear.changes import gaps
from lexicon.formats.xml_files import Element

_START, _END = "TIME_SLOT_REF1", "TIME_SLOT_REF2"


class _Edge(NamedTuple):
    slot: str
    time: int


class Times:
    def __init__(self, order: Element) -> None:
        self.order = order
        self._slots = {each.get("TIME_SLOT_ID", ""): each for each in order.findall("TIME_SLOT")}
        self._numbers = count(highest(self._slots) + 1)
        self._let_go: set[str] = set()

    def set(self, annotation: Annotation, start: int, end: int) -> None:
        self._move(annotation, self._aligned(start), self._aligned(end))

    def divide(
        self,
        parent: Annotation,
        before: Sequence[Annotation],
        after: Sequence[Annotation],
        anew: Collection[Annotation],
    ) -> None:
        """The parent's parts were `before`. New ones share the time of those whose place they take."""
        kept = {at: before.index(each) for at, each in enumerate(after) if each in before and each not in anew}
        if sorted(kept.values()) != list(kept.values()):
            kept = {}
        for gone, new in gaps(kept, len(before), len(after)):
            parts = [after[at] for at in new]
            left, right = after[new.start - 1] if new.start else None, next(iter(after[new.stop :]), None)
            start = _start(before[gone[0]]) if gone else _end(left) if left else _start(parent.timed())
            end = _end(before[gone[-1]]) if gone else _start(right) if right else _end(parent.timed())
            if parts and end.time - start.time >= len(parts):
                self._spread(parts, start, end)
            elif parts and left:
                self._spread([left, *parts], _start(left), end)
            elif parts:
                self._spread([*parts, right] if right else parts, start, _end(right) if right else end)
            elif left and left.tier.constraint == TIME_SUBDIVISION:  # which allows no gap
                self._stretch(left, _start(left), end)
            elif right and right.tier.constraint == TIME_SUBDIVISION:
                self._stretch(right, start, _end(right))

    def drop_unused(self, root: Element, removed: Iterable[Annotation]) -> None:
        """Of the slots that the edits let go of."""
        loose = self._let_go | {each.element.get(name, "") for each in removed for name in (_START, _END)}
        used = {each.get(name) for each in root.iter("ALIGNABLE_ANNOTATION") for name in (_START, _END)}
        for slot in (loose - used) & self._slots.keys():
            self.order.remove(self._slots.pop(slot))

    def _spread(self, parts: Sequence[Annotation], start: _Edge, end: _Edge) -> None:
        """Nobody has measured the cuts between them. Only a time subdivision can leave those unaligned."""
        times = [start.time + (end.time - start.time) * number // len(parts) for number in range(len(parts) + 1)]
        is_chained, edge = parts[0].tier.constraint == TIME_SUBDIVISION, start
        for part, (first, last) in zip(parts, pairwise(times), strict=True):
            if is_chained:
                edges = edge, (edge := end if part is parts[-1] else self._unaligned(edge, last))
            else:
                edges = self._aligned(first), self._aligned(last)
            self._move(part, *edges)
            for tier, children in part.children.items():
                if tier.is_timed and children:
                    self._spread(children, *edges)

    def _stretch(self, annotation: Annotation, start: _Edge, end: _Edge) -> None:
        self._move(annotation, start, end)
        for tier, children in annotation.children.items():
            if tier.constraint == TIME_SUBDIVISION and children:
                self._stretch(children[0], start, _end(children[0]))
                self._stretch(children[-1], _start(children[-1]), end)

    def _move(self, annotation: Annotation, start: _Edge, end: _Edge) -> None:
        self._let_go.update(annotation.element.get(name, "") for name in (_START, _END))
        annotation.element.set(_START, start.slot)
        annotation.element.set(_END, end.slot)
        annotation.start, annotation.end = start.time, end.time

    def _unaligned(self, previous: _Edge, time: int) -> _Edge:
        """ELAN orders annotations by the places of their slots in the list."""
        if previous.slot not in self._slots:
            return self._aligned(time)
        slot, edge = self._new_slot(time)
        self._slots[previous.slot].addnext(slot)
        return edge

    def _aligned(self, time: int) -> _Edge:
        slot, edge = self._new_slot(time)
        slot.set("TIME_VALUE", str(time))
        values = ((each, each.get("TIME_VALUE", "")) for each in self.order.iterchildren("TIME_SLOT", reversed=True))
        earlier = next((each for each, value in values if value.isdecimal() and int(value[:15]) <= time), None)
        if earlier is None:
            self.order.insert(0, slot)
        else:
            earlier.addnext(slot)
        return edge

    def _new_slot(self, time: int) -> tuple[Element, _Edge]:
        name = f"ts{next(self._numbers)}"
        self._slots[name] = etree.Element("TIME_SLOT", TIME_SLOT_ID=name)
        return self._slots[name], _Edge(name, time)


def highest(ids: Iterable[str]) -> int:
    return max((int(number[0]) for each in ids if (number := re.search(r"\d{1,15}$", each))), default=0)


def _start(annotation: Annotation) -> _Edge:
    return _Edge(annotation.element.get(_START, ""), annotation.start or 0)


def _end(annotation: Annotation) -> _Edge:
    return _Edge(annotation.element.get(_END, ""), annotation.end or 0)
