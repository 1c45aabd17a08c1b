"""Write a Toolbox dictionary: each entry as it came, or newly made, with its analyses after the headword."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import BinaryIO

from lexicon.formats.entries import edits, entries, joined
from lexicon.formats.records import About, Record
from lexicon.formats.sfm import Field, fields_of, verbatim
from lexicon.formats.toolbox import (
    ANALYSIS_MARKERS,
    COLUMN,
    EDITED,
    FAMILY,
    KIND,
    MARKERS,
    PROPOSAL,
    Frame,
    slots_of,
)

_REWRITTEN = {*ANALYSIS_MARKERS, PROPOSAL, EDITED}


def write_toolbox(records: Iterable[Record], about: About, file: BinaryIO) -> None:
    """A subentry may come long after its parent, so nothing is written before the last record is in."""
    came_from_toolbox = about.source_format == "toolbox"
    frame = Frame.parse(about.frame if came_from_toolbox else "")
    families: dict[str | int, list[tuple[int, str, str]]] = defaultdict(list)
    for group in entries(records):
        record = group[0]
        if came_from_toolbox and record.original:
            family, position, fields = _unpacked(record.original)
            fields = _edited([each for each in fields if each.marker not in _REWRITTEN], record, frame)
        else:
            family, position, fields = "", 0, _made(record, frame)
        after = 2 if len(fields) > 1 and fields[1].marker == "hm" else 1
        added = _analyses(group)
        # The blank line that ends a record stays at its end.
        while added and len(fields) == after and len(fields[-1].lines) > 1 and not fields[-1].lines[-1].strip():
            added[-1].lines.append(fields[-1].lines.pop())
        fields[after:after] = added
        families[family or len(families)].append((position, verbatim(fields), record.root))
    for original in frame.kept:
        family, position, fields = _unpacked(original)
        families[family or len(families)].append((position, verbatim(fields), ""))
    file.write(frame.header.encode())
    for members in families.values():
        members.sort(key=lambda member: member[0])
        for position, text, root in members:
            file.write((_promoted(text, root, frame) if position and members[0][0] else text).encode())


def _unpacked(original: str) -> tuple[str, int, list[Field]]:
    fields = list(fields_of(enumerate(original.removesuffix("\n").split("\n"))))
    if fields[0].marker != FAMILY:
        return "", 0, fields
    family, position = fields[0].value.split()
    return family, int(position), fields[1:]


def _promoted(subentry: str, root: str, frame: Frame) -> str:
    """A subentry whose parent was deleted must not fall under the entry before it."""
    _family, _position, (head, *rest) = _unpacked(subentry)
    link = [_field(_marker("root", frame), root)] if root else []
    return verbatim([_field(frame.head, head.value), *link, *rest]).rstrip() + "\n\n"


def _edited(fields: list[Field], record: Record, frame: Frame) -> list[Field]:
    slots = slots_of(fields, frame.head, frame.mapping)
    mapped = {"word" if name == "sentence" else name: slots[marker] for name, marker in frame.mapping.items()}
    as_loaded = {name: joined(each.value for each in found) for name, found in mapped.items()}
    texts = [joined(each.value for each in found) for found in slots.values()]
    for name, value in edits(record, as_loaded, texts).items():
        found = mapped.get(name, [])
        if len(found) == 1:
            blank = [line for line in found[0].lines[1:] if not line.strip()]
            found[0].lines = _field(found[0].marker, value).lines + blank
        else:
            # With several senses, which one was meant cannot be told, so they stay as they are.
            added = _field(EDITED, f"{name}: {value}") if found else _field(_marker(name, frame), value)
            fields.insert(1 + (len(fields) > 1 and fields[1].marker == "hm"), added)
    return fields


def _made(record: Record, frame: Frame) -> list[Field]:
    fields = [_field(frame.head, record.text)]
    if (word_marker := frame.mapping.get("word", frame.head)) != frame.head:
        fields.append(_field(word_marker, record.text))
    for name in ("homograph", "variant", "pos", "gloss", "example", "translation", "root", "frequency", "id"):
        value = getattr(record, name)
        if value not in ("", None) and not (name == "root" and record.is_gold):
            fields.append(_field(_marker(name, frame), str(value)))
    if record.is_sentence:
        fields.append(_field(KIND, "sentence"))
    fields += [_field(COLUMN, f"{column}: {value}") for column, value in record.extra.items()]
    fields[-1].lines.append("")
    return fields


def _analyses(group: Sequence[Record]) -> list[Field]:
    fields = []
    for record in group:
        markers = ANALYSIS_MARKERS if record.is_gold else {PROPOSAL: "analysis"}
        fields += [_field(marker, value) for marker, name in markers.items() if (value := getattr(record, name))]
    return fields


def _marker(name: str, frame: Frame) -> str:
    return frame.mapping.get(name) or MARKERS.get(name, (frame.head,))[0]


def _field(marker: str, value: str) -> Field:
    # On a line of its own, a backslash would start another field.
    return Field(marker, 0, [f"\\{marker} {' '.join(value.splitlines())}"])
