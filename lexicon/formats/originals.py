"""What is kept of a LIFT or Toolbox file, so that it can be given back whole with the edits made since."""

import hashlib
import json
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

from lexicon.formats.entries import SENSE_SEPARATOR, joined
from lexicon.formats.records import EDITABLE, Original, Record, SenseRecord
from lexicon.spelling import normal


@dataclass(kw_only=True)
class Surround(ABC):
    """What the files of one format hold besides their entries. It is stored as the text of a lexicon's frame."""

    kept: list[str] = field(default_factory=list)  # the deleted and refused records
    merged: list[str] = field(default_factory=list)  # a digest of each file's own frame

    @classmethod
    def parse(cls, text: str) -> Self:
        return cls(**json.loads(text)) if text else cls()

    def __str__(self) -> str:
        return json.dumps(vars(self), ensure_ascii=False)

    @classmethod
    def merge(cls, earlier: str, later: str) -> str:
        """Both together. A file that was merged before changes nothing."""
        frame, digest = cls.parse(earlier or later), hashlib.sha256(later.encode()).hexdigest()[:16]
        if digest not in frame.merged:
            frame.merged.append(digest)
            if earlier:
                frame.add(cls.parse(later))
        return str(frame)

    @abstractmethod
    def add(self, later: Self) -> None:
        """Where the two disagree, the later one holds."""


def values_of(record: Record) -> dict[str, str]:
    """What the record says of its entry, as against its analysis."""
    values = {name: getattr(record, name) for name in EDITABLE}
    if record.dictionary_root is not None:
        values["root"] = record.dictionary_root
    return {name: str(value) for name, value in values.items() if value not in ("", None)}


def edits(record: Record, original: Original) -> dict[str, str]:
    """The fields that differ from the source's. An emptied one has an empty value."""
    now = values_of(record)
    return {
        name: now.get(name, "")
        for name in EDITABLE
        if normal(now.get(name, "")) != normal(original.values.get(name, ""))
    }


def column_of(name: str, mapping: Mapping[str, str]) -> str:
    return mapping.get("word") or mapping.get("sentence", "") if name == "text" else mapping.get(name, "")


def replacements(parts: Sequence[str], value: str) -> dict[str, str] | None:
    """How an edit of a joined value falls on its parts, such as senses; None if that cannot be told."""
    distinct = list(dict.fromkeys(filter(None, parts)))
    if not value:
        return dict.fromkeys(distinct, "")
    if len(distinct) == 1:
        return {distinct[0]: value}
    value = normal(value)
    for index, part in enumerate(distinct):
        before = "".join(normal(each) + SENSE_SEPARATOR for each in distinct[:index])
        after = "".join(SENSE_SEPARATOR + normal(each) for each in distinct[index + 1 :])
        middle = value[len(before) : max(0, len(value) - len(after))]
        # A new separator may mean a new sense.
        if middle and before + middle + after == value and middle.count(";") <= part.count(";"):
            return {part: middle}
    return None


def senses_to_put(
    record: Record, original: Original, in_source: Sequence[SenseRecord]
) -> tuple[list[SenseRecord], set[str]]:
    """The senses that go back one by one, and the entry's fields that they stand for.

    There are none if the entry's meaning was not read from the source's senses.
    """
    if not record.senses or normal(joined(each.meaning for each in in_source)) != normal(
        original.values.get("gloss", "")
    ):
        return [], set()
    if normal(joined(each.pos for each in record.senses)) == normal(record.pos):
        return list(record.senses), {"gloss", "pos"}
    # The entry's part of speech says more than its senses do, and is edited as a whole.
    pairs = zip(record.senses, paired(record.senses, in_source), strict=True)
    return [each if place is None else replace(each, pos=in_source[place].pos) for each, place in pairs], {"gloss"}


def paired(senses: Sequence[SenseRecord], in_source: Sequence[SenseRecord]) -> list[int | None]:
    """For each sense, its place among the source's, or None if it is new."""
    tests: tuple[Callable[[SenseRecord, SenseRecord], bool], ...] = (
        lambda sense, source: bool(source.id) and sense.id == source.id,
        lambda sense, source: normal(sense.meaning_in_source) == normal(source.meaning),
        lambda sense, source: normal(source.meaning) in (normal(sense.meaning), normal(sense.definition)),
        # Its last source was a file of another format.
        lambda sense, source: bool(sense.meaning_in_source),
    )
    places: list[int | None] = [None] * len(senses)
    for is_partner in tests:
        for number in [number for number, place in enumerate(places) if place is None]:
            free = (place for place in range(len(in_source)) if place not in places)
            places[number] = next((place for place in free if is_partner(senses[number], in_source[place])), None)
    return places


def is_same(sense: SenseRecord, source: SenseRecord) -> bool:
    """A long meaning serves as its own definition, though the source gives none."""
    is_defined_alike = sense.definition in (source.definition, sense.meaning)
    return is_defined_alike and (normal(sense.meaning), normal(sense.pos)) == (
        normal(source.meaning),
        normal(source.pos),
    )


def stored(originals: Mapping[str, Original]) -> str:
    return json.dumps({name: vars(each) for name, each in originals.items()}, ensure_ascii=False)


def from_stored(text: str) -> dict[str, Original]:
    """An entry's original in each format that it was loaded from."""
    found: dict[str, Any] = json.loads(text) if text else {}
    return {name: Original(**each) for name, each in found.items()}
