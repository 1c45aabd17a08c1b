"""Give timed lines the form of an ELAN file, whose reader finds the roles of tiers."""

from collections.abc import Iterable
from typing import NamedTuple

from lxml import etree

from lexicon.formats.elan.document import ROOT
from lexicon.formats.xml_files import Element, add

_MAX_LINE = 65_534  # that lxml can note


class Interval(NamedTuple):
    tier: str
    speaker: str
    start: int  # in milliseconds
    end: int
    text: str
    line: int


def as_elan(intervals: Iterable[Interval]) -> Element:
    root = etree.Element(ROOT)
    order = add(root, "TIME_ORDER")
    tiers: dict[tuple[str, str], Element] = {}
    for number, each in enumerate(intervals):
        if (key := (each.tier, each.speaker)) not in tiers:
            tiers[key] = add(root, "TIER", TIER_ID=each.tier, PARTICIPANT=each.speaker)
        first, last = f"s{number}", f"e{number}"
        add(order, "TIME_SLOT", TIME_SLOT_ID=first, TIME_VALUE=str(each.start))
        add(order, "TIME_SLOT", TIME_SLOT_ID=last, TIME_VALUE=str(each.end))
        annotation = add(add(tiers[key], "ANNOTATION"), "ALIGNABLE_ANNOTATION", ANNOTATION_ID=f"a{number}")
        annotation.attrib.update({"TIME_SLOT_REF1": first, "TIME_SLOT_REF2": last})
        annotation.sourceline = min(each.line, _MAX_LINE)  # type: ignore[assignment]
        add(annotation, "ANNOTATION_VALUE", each.text)
    return root


class LineFinder:
    """The libraries give no line numbers, so each text is looked for after the one before."""

    def __init__(self, content: str) -> None:
        self.content, self.reached, self.line = content, 0, 1

    def line_of(self, text: str) -> int:
        start = text.partition("\n")[0].partition('"')[0][:40]
        if (place := self.content.find(start, self.reached, self.reached + 100_000)) >= 0:
            self.line += self.content.count("\n", self.reached, place)
            self.reached = place + len(start)
        return self.line
