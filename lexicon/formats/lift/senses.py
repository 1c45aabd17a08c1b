"""A LIFT entry's senses, one by one: read them, and make them what they are now."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from lexicon.formats.entries import joined
from lexicon.formats.lift.forms import add_form, replace_value
from lexicon.formats.lift.reader import Languages, slots_of, value_of
from lexicon.formats.originals import is_same, paired
from lexicon.formats.records import Original, SenseRecord
from lexicon.formats.xml_files import Element, add, allowed, find_or_add, parse

_TAGS = ("sense", "subsense")
_LANGUAGE_OF_COLUMN = re.compile(r"\((.+)\)$")


class SourceSense(NamedTuple):
    record: SenseRecord
    element: Element
    slots: Sequence[Element] = ()  # the glosses, or the definition, that its meaning is read from


def senses_in(
    entry: Element, original: Original, slots: Mapping[str, list[Element]] | None = None
) -> list[SourceSense]:
    """Those that have a meaning."""
    meanings = (slots or slots_of(entry, Languages(**original.reading))).get(original.mapping.get("gloss", ""), [])
    found = []
    for sense in entry.iter(*_TAGS):
        own = [slot for slot in meanings if next(slot.iterancestors(*_TAGS), None) is sense]
        if meaning := joined(map(value_of, own)):
            definition = joined(map(value_of, _definitions(sense, own[0].get("lang", ""))[:1]))
            pos = joined(map(value_of, sense.findall("grammatical-info")))
            found.append(SourceSense(SenseRecord(meaning, definition, pos, sense.get("id", ""), meaning), sense, own))
    return found


def adopt_senses(entry: Element, merged: Original) -> list[SourceSense]:
    """Move in those of an entry that was merged into this one."""
    other = parse(merged.text)
    found = senses_in(other, merged)
    entry.extend([each.element for each in found if each.element.tag == "sense"])
    return found


def add_senses(entry: Element, senses: Sequence[SenseRecord], language: str) -> None:
    for sense in senses:
        _write(SourceSense(SenseRecord(""), add(entry, "sense")), sense, language)


def put_senses(
    entry: Element, senses: Sequence[SenseRecord], present: Sequence[SourceSense], original: Original
) -> None:
    """A sense keeps its examples and all else that it holds, and takes them along if it moves or goes."""
    places = paired(senses, [each.record for each in present])
    if places == list(range(len(present))) and all(map(is_same, senses, (each.record for each in present))):
        return
    named = _LANGUAGE_OF_COLUMN.search(original.mapping.get("gloss", ""))
    language = named[1] if named else Languages(**original.reading).meaning
    # FLEx gives every entry a sense, which may be waiting for its meaning.
    blank = [
        each for each in entry.findall("sense") if each.find(".//gloss") is None and each.find("definition") is None
    ]
    in_order = []
    for sense, place in zip(senses, places, strict=True):
        source = (
            SourceSense(SenseRecord(""), blank.pop(0) if blank else add(entry, "sense"))
            if place is None
            else present[place]
        )
        _write(source, sense, source.slots[0].get("lang", "") if source.slots else language)
        in_order.append(source.element)
    for each in present:
        if each.element not in in_order:
            _remove(each.element)
    for parent in {each.getparent() for each in in_order}:
        _arrange([each for each in in_order if each.getparent() is parent])


def _write(source: SourceSense, sense: SenseRecord, language: str) -> None:
    element, old = source.element, source.record
    if sense.id and not element.get("id"):
        element.set("id", allowed(sense.id))
    if sense.pos != old.pos:
        replace_value(find_or_add(element, "grammatical-info"), sense.pos)
    has_definition = sense.definition not in ("", sense.meaning)
    is_defined = any(slot.tag == "form" for slot in source.slots)  # It has no gloss, and so its definition was read.
    if sense.meaning != old.meaning:
        slots = [] if is_defined and has_definition else source.slots
        slots = slots or [each for each in element.findall("gloss") if each.get("lang") == language]
        for number, slot in enumerate(slots or [add(element, "gloss", lang=language)]):
            replace_value(slot, "" if number else sense.meaning)
    if sense.definition != old.definition and (has_definition or not (sense.definition or is_defined)):
        if forms := _definitions(element, language):
            replace_value(forms[0], sense.definition)
        else:
            add_form(find_or_add(element, "definition"), language, sense.definition)


def _definitions(sense: Element, language: str) -> list[Element]:
    return sorted(filter(value_of, sense.findall("definition/form")), key=lambda form: form.get("lang") != language)


def _remove(sense: Element) -> None:
    """Its subsenses take its place."""
    for subsense in sense.findall("subsense"):
        subsense.tag = sense.tag
        sense.addprevious(subsense)
    if (parent := sense.getparent()) is not None:
        parent.remove(sense)


def _arrange(siblings: Sequence[Element]) -> None:
    parent = siblings[0].getparent()
    if parent is None or siblings == sorted(siblings, key=parent.index):
        return
    for earlier, later in pairwise(siblings):
        earlier.addnext(later)
    if any(each.get("order") for each in siblings):
        for number, each in enumerate(parent.iterchildren(siblings[0].tag)):
            each.set("order", str(number))
