"""Put a value into a LIFT entry, where LIFT has a place for it, or else in a field of our own."""

import re

from lexicon.formats.lift.forms import add_form, replace_value
from lexicon.formats.lift.reader import OWN, Languages, slots_of, value_of
from lexicon.formats.lift.senses import adopt_senses, put_senses, senses_in
from lexicon.formats.originals import column_of, edits, replacements, senses_to_put
from lexicon.formats.records import Original, Record
from lexicon.formats.xml_files import Element, add, allowed, find_or_add

_IN_A_SENSE = ("pos", "gloss", "example", "translation")


def apply_edits(entry: Element, record: Record, original: Original) -> None:
    languages = Languages(**original.reading)
    present = senses_in(entry, original) if record.senses else []
    senses, in_senses = senses_to_put(record, original, [each.record for each in present])
    if senses:
        present += [each for merged in record.merged for each in adopt_senses(entry, merged)]
        put_senses(entry, senses, present, original)
    changed = {name: value for name, value in edits(record, original).items() if name not in in_senses}
    slots = slots_of(entry, languages) if changed else {}
    for name, value in changed.items():
        column = column_of(name, original.mapping)
        found = slots[column]
        # These two are read from several places, so `put` decides which one is written.
        if not found or column in ("root", "homograph"):
            put(entry, name, value, languages)
        elif changes := replacements([value_of(slot) for slot in found], value):
            for slot in found:
                if value_of(slot) in changes:
                    replace_value(slot, changes[value_of(slot)])
        else:
            add_field(entry, f"edited-{name}", languages.meaning, value)


def put(entry: Element, name: str, value: str, languages: Languages) -> None:
    if name in ("root", "homograph", "frequency"):
        _put_own(entry, name, value, languages)
    elif name == "variant":
        add_form(add(entry, "variant"), languages.vernacular, value)
    elif name in _IN_A_SENSE and (len(entry.findall("sense")) < 2 or name in ("example", "translation")):
        _put_in_sense(entry, name, value, languages)
    else:
        add_field(entry, f"edited-{name}", languages.meaning, value)


def add_field(entry: Element, name: str, language: str, value: str) -> None:
    if value:
        field = add(entry, "field", type=OWN + name)
        field.tail = "\n"
        add_form(field, language, value)


def _put_own(entry: Element, name: str, value: str, languages: Languages) -> None:
    for field in entry.findall(f"field[@type='{OWN}{name}']"):
        entry.remove(field)
    if name == "homograph":
        entry.attrib.pop("order", "")
    if name == "homograph" and re.fullmatch("[1-9][0-9]{0,8}", value):
        entry.set("order", value)
    elif name == "root" and not value:
        # An empty field says that there is no root, whatever the entry's components are.
        add(entry, "field", type=OWN + name)
    else:
        add_field(entry, name, languages.vernacular if name == "root" else languages.meaning, value)


def _put_in_sense(entry: Element, name: str, value: str, languages: Languages) -> None:
    sense = find_or_add(entry, "sense")
    if name == "pos":
        find_or_add(sense, "grammatical-info").set("value", allowed(value))
    elif name == "gloss":
        add(add(sense, "gloss", lang=languages.meaning), "text", value)
    else:
        example = next((each for each in sense.iter("example") if each.find(".//text") is not None), None)
        holder = find_or_add(sense, "example") if example is None else example
        holder = holder if name == "example" else find_or_add(holder, "translation")
        language = languages.vernacular if name == "example" else languages.meaning
        add_form(holder, language, value)
