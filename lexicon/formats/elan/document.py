"""The tiers of an ELAN file, with each annotation linked to the one that it stands under."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from lexicon.formats.interlinear.lines import spells
from lexicon.formats.limits import MAX_COLUMNS
from lexicon.formats.records import FormatError
from lexicon.formats.xml_files import Element, line_of, text_of
from lexicon.messages import gettext as _

ROOT = "ANNOTATION_DOCUMENT"
ASSOCIATION, SUBDIVISION, TIME_SUBDIVISION = "Symbolic_Association", "Symbolic_Subdivision", "Time_Subdivision"
_FLEX_SPEAKER = re.compile(r"(.+?)_(?=(?:paragraph|phrase|word|morph)(?:-|$))")
_SLACK = 250  # milliseconds by which boundaries that were set by hand may differ
_MAX_DEPTH = 50


@dataclass(eq=False, slots=True)
class Annotation:
    element: Element
    tier: "Tier"
    value: str
    start: int | None = None
    end: int | None = None
    parent: "Annotation | None" = None
    children: dict["Tier", list["Annotation"]] = field(default_factory=dict)

    @property
    def id(self) -> str:
        return self.element.get("ANNOTATION_ID", "")

    def on(self, tier: "Tier | None") -> list["Annotation"]:
        """The annotations of that tier that belong with this one, in order: below it, beside it or above it."""
        if tier is None:
            return []
        if self.tier not in tier.lineage:
            return self.parent.on(tier) if self.parent else tier.during(self)
        found = [self]
        for lower in tier.lineage[tier.lineage.index(self.tier) + 1 :]:
            found = [child for each in found for child in each.children.get(lower, ())]
        return found

    def text_on(self, tier: "Tier | None") -> str:
        return " ".join(word for each in self.on(tier) for word in each.value.split())

    def timed(self) -> "Annotation":
        """Itself, or the nearest one above it that has times."""
        return self.parent.timed() if self.start is None and self.parent else self


@dataclass(eq=False)
class Tier:
    """`mb@Ana`, of the type `morphemes`, has the name `mb` and the speaker Ana."""

    element: Element
    constraint: str  # empty for a tier that stands under no other in the file
    parent: "Tier | None" = None
    annotations: list[Annotation] = field(default_factory=list)

    @property
    def id(self) -> str:
        return self.element.get("TIER_ID", "")

    @property
    def type_name(self) -> str:
        return self.element.get("LINGUISTIC_TYPE_REF", "")

    @property
    def is_timed(self) -> bool:
        return self.constraint not in (ASSOCIATION, SUBDIVISION)

    @cached_property
    def speaker(self) -> str:
        named = self.element.get("PARTICIPANT", "").strip() or self.id.partition("@")[2].strip()
        return "" if named.lower() in ("unknown", "***") else named

    @cached_property
    def name(self) -> str:
        if "@" in self.id[1:]:
            return self.id.rpartition("@")[0]
        if prefix := _FLEX_SPEAKER.match(self.id):
            return self.id[prefix.end() :]
        speaker = re.escape(self.speaker)
        return re.sub(rf"^{speaker}[-_ .:]+(?=.)|(?<=.)[-_ .:]+\(?{speaker}\)?$", "", self.id) if speaker else self.id

    @cached_property
    def lineage(self) -> list["Tier"]:
        """From the top down to itself."""
        return [*self.parent.lineage, self] if self.parent else [self]

    @cached_property
    def divides(self) -> bool:
        """Whether it cuts its parent's annotations up. Its type does not tell: Toolbox's glosses are "subdivisions"."""
        if not self.annotations:
            return self.constraint not in ("", ASSOCIATION)
        parents = {each.parent for each in self.annotations}
        return self.parent is not None and len(self.annotations) > 1.03 * len(parents)

    @cached_property
    def head(self) -> "Tier":
        """The topmost of the tiers that run alongside this one, annotation for annotation."""
        return self.parent.head if self.parent and not self.divides else self

    def in_order(self) -> list[Annotation]:
        return [each for top in self.lineage[0].annotations for each in top.on(self)]

    def takes_turns_with(self, other: "Tier") -> bool:
        """Whether it mostly fills the other's silences, as a second speaker does and a translation does not."""
        hosts = _Hosts(other)
        return sum(not hosts.around(each) for each in self.annotations) > len(self.annotations) / 2

    def during(self, other: Annotation) -> list[Annotation]:
        start, end = other.start or 0, other.end or 0
        return [each for each in self.annotations if start <= _middle(each.timed()) < end]


class Document:
    def __init__(self, root: Element, name: str = "") -> None:
        self.root, self.name = root, name
        constraints = {
            each.get("LINGUISTIC_TYPE_ID"): each.get("CONSTRAINTS", "") for each in root.findall("LINGUISTIC_TYPE")
        }
        self.tiers = [Tier(each, constraints.get(each.get("LINGUISTIC_TYPE_REF"), "")) for each in root.findall("TIER")]
        if len(self.tiers) > MAX_COLUMNS:
            message = _("%(name)s has more than the limit of %(limit)d tiers.")
            raise FormatError(message % {"name": name, "limit": MAX_COLUMNS})
        self.strays: list[Annotation] = []  # those whose parent is missing
        self._link_tiers()
        self._read_annotations()
        self._link_by_time()

    def below(self, top: Tier) -> list[Tier]:
        """Itself among them."""
        return [tier for tier in self.tiers if top in tier.lineage]

    def property(self, name: str) -> str:
        return text_of(self.root.find(f"HEADER/PROPERTY[@NAME='{name}']"))

    def _link_tiers(self) -> None:
        by_id = {tier.id: tier for tier in self.tiers}
        for tier in self.tiers:
            tier.parent = by_id.get(tier.element.get("PARENT_REF", "\0"))
        for tier in self.tiers:
            if _depth(tier) > _MAX_DEPTH:
                message = _("%(name)s, line %(line)d: the tier “%(tier)s” stands under itself, or under too many.")
                raise FormatError(message % {"name": self.name, "line": line_of(tier.element), "tier": tier.id})

    def _read_annotations(self) -> None:
        times = _slot_times(self.root)
        for tier in self.tiers:
            for element in tier.element.iterfind("ANNOTATION/*"):
                start, end = (times.get(element.get(name)) for name in ("TIME_SLOT_REF1", "TIME_SLOT_REF2"))
                tier.annotations.append(
                    Annotation(element, tier, text_of(element.find("ANNOTATION_VALUE")), start, end)
                )
            tier.annotations.sort(key=lambda each: each.start or 0)
        for tier in sorted(self.tiers, key=_depth):
            if tier.parent:
                by_id = {each.id: each for each in tier.parent.annotations}
                hosts = _Hosts(tier.parent)
                for each in _chained(tier.annotations):
                    reference = each.element.get("ANNOTATION_REF")
                    self._link(each, by_id.get(reference) if reference else hosts.around(each))

    def _link(self, annotation: Annotation, parent: Annotation | None) -> None:
        annotation.parent = parent
        if parent:
            parent.children.setdefault(annotation.tier, []).append(annotation)
        elif annotation.value:
            self.strays.append(annotation)

    def _link_by_time(self) -> None:
        """Some projects tie no tier to another, and only the times show that a translation belongs to a sentence."""
        siblings = defaultdict(list)
        for tier in self.tiers:
            if tier.is_timed and tier.annotations and tier.annotations[0].start is not None:
                siblings[tier.parent].append(tier)
        for tiers in siblings.values():
            # The coarser tier is the host; of two with the same times, the fuller or the earlier one.
            tiers.sort(key=lambda tier: (-round(_duration(tier) / len(tier.annotations), -1), -len(tier.annotations)))
            hosts = {tier: _Hosts(tier) for tier in tiers}
            for place, tier in enumerate(tiers):
                fitting = [host for host in tiers[:place] if _fits_in(tier, host, hosts[host])]
                if fitting:
                    tier.parent = fitting[-1]
                    for each in tier.annotations:
                        self._link(each, hosts[tier.parent].around(each))


class _Hosts:
    def __init__(self, tier: Tier) -> None:
        self._timed = [each for each in tier.annotations if each.start is not None]
        self._starts = [each.start or 0 for each in self._timed]

    def around(self, annotation: Annotation) -> Annotation | None:
        place = bisect_right(self._starts, _middle(annotation)) - 1
        return self._timed[place] if place >= 0 and _middle(annotation) <= (self._timed[place].end or 0) else None


def _fits_in(tier: Tier, host: Tier, hosts: _Hosts) -> bool:
    if tier.speaker and host.speaker and tier.speaker != host.speaker:
        return False
    inside = defaultdict(list)
    for each in tier.annotations:
        if (around := hosts.around(each)) and _overhang(each, around) <= _SLACK:
            inside[around].append(each)
    # Another speaker's "mm" falls inside a sentence too, but does not fill it.
    filled = sum(sum(map(_length, found)) >= 0.7 * _length(around) for around, found in inside.items())
    if sum(map(len, inside.values())) < 0.9 * len(tier.annotations):
        return False
    # Words that were timed one by one have gaps between them, but spell their sentence.
    spelled = (spells(around.value, " ".join(each.value for each in found)) for around, found in inside.items())
    return filled >= 0.7 * len(inside) or sum(spelled) >= 0.7 * len(inside)


def _overhang(inner: Annotation, outer: Annotation) -> int:
    return max((outer.start or 0) - (inner.start or 0), (inner.end or 0) - (outer.end or 0))


def _length(annotation: Annotation) -> int:
    return (annotation.end or 0) - (annotation.start or 0)


def _duration(tier: Tier) -> int:
    return sum(map(_length, tier.annotations))


def _middle(annotation: Annotation) -> float:
    return ((annotation.start or 0) + (annotation.end or 0)) / 2


def _depth(tier: Tier) -> int:
    depth, above = 0, tier.parent
    while above and depth <= _MAX_DEPTH:
        depth, above = depth + 1, above.parent
    return depth


def _slot_times(root: Element) -> dict[str | None, int]:
    """A slot between two words may have no time. Such slots are spread evenly between those that have one."""
    slots = root.findall("TIME_ORDER/TIME_SLOT")
    values = {each.get("TIME_SLOT_ID"): each.get("TIME_VALUE", "").strip() for each in slots}
    times = {slot: int(value) for slot, value in values.items() if value.isdecimal() and len(value) < 16}
    # A tier's parent comes first where it stands first in the file; a second round serves where it does not.
    for tier in root.findall("TIER") * 2 if len(times) < len(values) else ():
        following = {
            each.get("TIME_SLOT_REF1"): each.get("TIME_SLOT_REF2") for each in tier.iter("ALIGNABLE_ANNOTATION")
        }
        for first in [slot for slot in following if slot in times]:
            run = list(_untimed_after(first, following, times))
            if run and (last := following.get(run[-1])) in times:
                step = (times[last] - times[first]) / (len(run) + 1)
                times |= {slot: round(times[first] + step * number) for number, slot in enumerate(run, 1)}
    latest = 0
    for slot in values:
        latest = times.setdefault(slot, latest)
    return times


def _untimed_after(
    slot: str | None, following: dict[str | None, str | None], times: dict[str | None, int]
) -> Iterator[str | None]:
    for _step in following:
        slot = following.get(slot)
        if slot is None or slot in times:
            return
        yield slot


def _chained(annotations: Sequence[Annotation]) -> list[Annotation]:
    """The parts of one annotation each name the part before them, and may stand in the file in any order."""
    ids = {each.id for each in annotations}
    after = {each.element.get("PREVIOUS_ANNOTATION"): each for each in annotations}
    ordered: dict[Annotation, None] = {}
    firsts = [each for each in annotations if each.element.get("PREVIOUS_ANNOTATION") not in ids]
    for first in (*firsts, *annotations):
        current: Annotation | None = first
        while current and current not in ordered:
            ordered[current] = None
            current = after.get(current.id)
    return list(ordered)
