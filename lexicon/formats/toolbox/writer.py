"""Write a Toolbox dictionary: each entry as it came, or newly made, with its analyses after the headword."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import BinaryIO

from lexicon.formats.entries import entries, senses_of
from lexicon.formats.originals import column_of, edits, replacements, senses_to_put, values_of
from lexicon.formats.records import About, Original, Record
from lexicon.formats.toolbox.reader import (
    ANALYSIS_MARKERS,
    COLUMN,
    EDITED,
    KIND,
    MARKERS,
    PROPOSAL,
    ToolboxSurround,
    slots_of,
    unpacked,
)
from lexicon.formats.toolbox.senses import Senses
from lexicon.formats.toolbox.sfm import Field, base_of, new_field, set_value, verbatim
from lexicon.spelling import normal

_REWRITTEN = {*ANALYSIS_MARKERS, PROPOSAL, EDITED}
_SENSE = ("pos", "gloss", "example", "translation")  # in MDF's order


def write_toolbox(records: Iterable[Record], about: About, file: BinaryIO) -> None:
    """A subentry may come long after its parent, so nothing is written before the last record is in."""
    frame = ToolboxSurround.parse(about.frame)
    families: dict[str | int, list[tuple[int, str, str]]] = defaultdict(list)
    for group in entries(records):
        record = group[0]
        if record.original:
            family, position, fields = _given_back(record, record.original)
        else:
            family, position, fields = "", 0, _made(record, frame)
        _insert(fields, _after_headword(fields), _analyses(group))
        text = _headed(fields, position, frame)
        families[family or len(families)].append((position, text, values_of(record).get("root", "")))
    for original in frame.kept:
        family, position, fields = unpacked(original)
        # A refused subentry goes with its parent, which may have been deleted or loaded anew.
        if not position or family in families:
            families[family or len(families)].append((position, _headed(fields, position, frame), ""))
    file.write(frame.header.replace("\n", frame.line_end).encode())
    for members in families.values():
        members.sort(key=lambda member: member[0])
        for position, text, root in members:
            whole = _promoted(text, root, frame) if position and members[0][0] else text
            file.write(whole.replace("\n", frame.line_end).encode())


def is_written_as(record: Record, found: Original, about: About) -> bool:
    """Whether an export of the record would be the one that was found in a file, apart from its analyses."""
    expected = _given_back(record, record.original)[2] if record.original else _made(record, _surround(about.frame))
    return _content(expected) == _content(unpacked(found.text)[2])


@lru_cache(maxsize=1)
def _surround(frame: str) -> ToolboxSurround:
    return ToolboxSurround.parse(frame)


def _content(fields: Sequence[Field]) -> list[tuple[str, str]]:
    """The record's own marker is left out, since an export has the first file's."""
    kept = [each for each in fields if each.marker not in _REWRITTEN]
    return [(each.marker if place else "", normal(each.value)) for place, each in enumerate(kept)]


def _given_back(record: Record, original: Original) -> tuple[str, int, list[Field]]:
    family, position, fields = unpacked(original.text)
    fields = [each for each in fields if each.marker not in _REWRITTEN]
    _apply_edits(fields, record, original)
    return family, position, fields


def _headed(fields: Sequence[Field], position: int, frame: ToolboxSurround) -> str:
    """Under another file's record marker, a record would become part of the one before it."""
    text = verbatim(fields)
    return text if position else f"\\{frame.head}{text[len(fields[0].marker) + 1 :]}"


def _promoted(subentry: str, root: str, frame: ToolboxSurround) -> str:
    """A subentry whose parent was deleted must not fall under the entry before it."""
    _family, _position, (head, *rest) = unpacked(subentry)
    marker = _marker("root", frame.mapping)
    link = [new_field(marker, root)] if root and all(each.marker != marker for each in rest) else []
    return verbatim([new_field(frame.head, head.value), *link, *rest]).rstrip() + "\n\n"


def _apply_edits(fields: list[Field], record: Record, original: Original) -> None:
    mapping = original.mapping
    present = Senses(fields, mapping)
    senses, in_senses = senses_to_put(record, original, present.records)
    if senses:
        for merged in record.merged:
            present.adopt(Senses(unpacked(merged.text)[2], merged.mapping))
        present.put(senses)
    changed = {name: value for name, value in edits(record, original).items() if name not in in_senses}
    slots = slots_of(fields, original.reading["head"], mapping) if changed else {}
    for name, value in changed.items():
        found = slots[column_of(name, mapping)]
        if name == "text" and found and found[0].value.startswith(tuple(original.values[name] + end for end in ",;")):
            further_forms = found[0].value.removeprefix(original.values[name])
            set_value(found[0], value + further_forms)
        elif changes := replacements([each.value for each in found], value):
            for each in found:
                if each.value in changes:
                    set_value(each, changes[each.value])
        elif value and not found and name in MARKERS:
            _add(fields, name, value, mapping)
        else:
            _insert(fields, _after_headword(fields), [new_field(EDITED, f"{name}: {value}")])


def _add(fields: list[Field], name: str, value: str, mapping: Mapping[str, str]) -> None:
    marker, markers = _marker(name, mapping), [each.marker for each in fields]
    if marker in markers and not fields[markers.index(marker)].value:
        set_value(fields[markers.index(marker)], value)
        return
    if name == "homograph":
        index = 1
    elif name not in _SENSE:
        index = _after_headword(fields)
    elif name == "translation" and (example := _marker("example", mapping)) in markers:
        index = markers.index(example) + 1
    else:
        following = {"dt", *(_marker(each, mapping) for each in _SENSE[_SENSE.index(name) + 1 :])}
        index = next((at for at, each in enumerate(markers) if at and each in following), len(fields))
    _insert(fields, index, [new_field(marker, value)])


def _after_headword(fields: Sequence[Field]) -> int:
    return 2 if len(fields) > 1 and fields[1].marker == "hm" else 1


def _insert(fields: list[Field], index: int, added: Sequence[Field]) -> None:
    """The blank line that ends a record stays at its end."""
    while added and index == len(fields) and len(fields[-1].lines) > 1 and not fields[-1].lines[-1].strip():
        added[-1].lines.append(fields[-1].lines.pop())
    fields[index:index] = added


def _made(record: Record, frame: ToolboxSurround) -> list[Field]:
    fields = [new_field(frame.head, record.text)]
    if (word_marker := frame.mapping.get("word", frame.head)) != frame.head and base_of(word_marker) != "lc":
        fields.append(new_field(word_marker, record.text))
    values = values_of(record) | {"id": record.id}

    def marked(*names: str) -> list[Field]:
        return [new_field(_marker(name, frame.mapping), values[name]) for name in names if values.get(name)]

    fields += marked("homograph", "variant")
    if record.gloss:
        Senses(fields, frame.mapping).put(senses_of(record))
    fields += marked(*([] if record.gloss else ["pos"]), "example", "translation", "root", "frequency", "id")
    if record.is_sentence:
        fields.append(new_field(KIND, "sentence"))
    fields += [new_field(COLUMN, f"{column}: {value}") for column, value in record.extra.items()]
    fields[-1].lines.append("")
    return fields


def _analyses(group: Sequence[Record]) -> list[Field]:
    fields = []
    for record in group:
        markers = ANALYSIS_MARKERS if record.is_gold else {PROPOSAL: "analysis"}
        fields += [new_field(marker, value) for marker, name in markers.items() if (value := getattr(record, name))]
    return fields


def _marker(name: str, mapping: Mapping[str, str]) -> str:
    return mapping.get(name) or MARKERS[name][0]
