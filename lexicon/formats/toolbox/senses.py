r"""A Toolbox record's senses, one by one: read them, and make them what they are now.

`\sn` starts a sense. In a record with none, each gloss does, and glosses that stand together share what follows them.
`\ps` starts one too, and holds for the senses after it.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise, takewhile

from lexicon.formats.entries import joined
from lexicon.formats.originals import is_same, paired
from lexicon.formats.records import SenseRecord
from lexicon.formats.toolbox.sfm import Field, base_of, new_field, set_value

_NUMBER, _GLOSS, _DEFINITION, _POS = "sn", "ge", "de", "ps"
_DEFINITIONS = ("de", "dn", "dr", "d", "def")
# These speak of the whole entry wherever they stand, and so do the markers that start with z.
_OF_THE_ENTRY = ("lc", "hm", "ph", "va", "mn", "rt", "et", "eg", "es", "ec", "bw", "st", "dt", "guid")


@dataclass(eq=False)
class _Sense:
    glosses: list[Field]  # the fields that its meaning is read from
    block: list[Field] = field(default_factory=list)  # the fields that move with it, which other senses may share
    pos: str = ""

    @property
    def definition(self) -> Field | None:
        own = self.glosses if base_of(self.glosses[0].marker) in _DEFINITIONS else self.block
        return next((each for each in own if base_of(each.marker) in _DEFINITIONS and each.value), None)

    @property
    def record(self) -> SenseRecord:
        meaning = joined(each.value for each in self.glosses)
        return SenseRecord(meaning, self.definition.value if self.definition else "", self.pos, "", meaning)


class Senses:
    """Of a record's fields, which `put` changes in place."""

    def __init__(self, fields: list[Field], mapping: Mapping[str, str]) -> None:
        self.fields = fields
        self.gloss_marker, self.pos_marker = mapping.get("gloss") or _GLOSS, mapping.get("pos") or _POS
        self.is_numbered = any(base_of(each.marker) == _NUMBER for each in fields)
        self.end = len(fields)
        while self.end > 1 and _is_of_the_entry(fields[self.end - 1]):
            self.end -= 1
        starts = self._starts()
        self.start = min(starts, default=self.end)
        self.blocks = [fields[start:end] for start, end in pairwise([*starts, self.end])]
        self.senses: list[_Sense] = []
        pos = next((each.value for each in fields if each.marker == self.pos_marker), "")
        for block in self.blocks:
            for each in block:
                pos = each.value if each.marker == self.pos_marker else pos
                if self._is_gloss(each) and self.is_numbered and self.senses and self.senses[-1].block is block:
                    self.senses[-1].glosses.append(each)
                elif self._is_gloss(each):
                    self.senses.append(_Sense([each], block, pos))
        self.own = len(self.senses)  # any further ones were adopted

    def _is_gloss(self, each: Field) -> bool:
        return each.marker == self.gloss_marker and bool(each.value)

    def _starts(self) -> list[int]:
        fields, starts = self.fields, list[int]()
        order = [each.marker for each in fields if each.marker == self.pos_marker or self._is_gloss(each)]
        leads = order[:1] == [self.pos_marker]  # Some write the part of speech after its gloss.
        has_gloss, pos_place = False, 0
        for place in range(1, self.end):
            is_gloss, is_number = self._is_gloss(fields[place]), base_of(fields[place].marker) == _NUMBER
            if fields[place].marker == self.pos_marker and has_gloss and leads:
                pos_place = place
            is_next = pos_place or not (self.is_numbered or self._is_gloss(fields[place - 1]))
            if is_number or (is_gloss and (not starts or (has_gloss and is_next))):
                start = pos_place or place
                while start > 1 and leads and fields[start - 1].marker in (self.pos_marker, "pn"):
                    start -= 1
                starts.append(start)
            if is_gloss or is_number:
                has_gloss, pos_place = is_gloss, 0
        return starts

    @property
    def records(self) -> list[SenseRecord]:
        return [each.record for each in self.senses]

    def adopt(self, other: "Senses") -> None:
        """Those of an entry that was merged into this one, for `put` to choose from."""
        for each in other.fields:
            _cut_blank_lines(each)
        self.senses += other.senses
        self.is_numbered |= other.is_numbered

    def put(self, wanted: Sequence[SenseRecord]) -> None:
        """A sense keeps its examples and all else that it holds, and takes them along if it moves or goes."""
        places = paired(wanted, self.records)
        is_in_order = places == list(range(self.own))
        if is_in_order and all(map(is_same, wanted, self.records)):
            return
        blank_lines = _cut_blank_lines(self.fields[-1])
        senses = [self._new() if place is None else self.senses[place] for place in places]
        for sense, record in zip(senses, wanted, strict=True):
            self._write(sense, record)
        self.fields[self.start : self.end] = self._arranged(senses, is_in_order)
        self._put_parts_of_speech(senses, wanted)
        self.fields[-1].lines += blank_lines

    def _new(self) -> _Sense:
        gloss = new_field(self.gloss_marker, "")
        return _Sense([gloss], [gloss])

    def _write(self, sense: _Sense, record: SenseRecord) -> None:
        old, definition, first = sense.record, sense.definition, sense.glosses[0]
        has_definition = record.definition not in ("", record.meaning)
        is_defined = base_of(first.marker) in _DEFINITIONS  # The file has definitions where others have glosses.
        if is_defined and has_definition and (record.meaning, record.definition) != (old.meaning, old.definition):
            _put(sense.block, _GLOSS, record.meaning, sense.block.index(first))
            set_value(first, record.definition)
        elif record.meaning != old.meaning:
            set_value(first, record.meaning)
            sense.block[:] = [each for each in sense.block if each not in sense.glosses[1:]]
            del sense.glosses[1:]
        if is_defined or record.definition == old.definition:
            return
        if has_definition:
            last = max(place for place, each in enumerate(sense.block) if each.marker == first.marker)
            _put(sense.block, definition.marker if definition else _DEFINITION, record.definition, last + 1)
        elif definition and not record.definition:
            sense.block.remove(definition)

    def _arranged(self, senses: Sequence[_Sense], is_in_order: bool) -> list[Field]:
        if is_in_order:
            return [each for block in self.blocks for each in block]
        blocks = list({id(sense.block): sense.block for sense in senses}.values())
        for block in blocks if not self.is_numbered else ():
            place = next(place for place, each in enumerate(block) if self._is_gloss(each))
            block[:] = [each for each in block if not self._is_gloss(each)]
            block[place:place] = [sense.glosses[0] for sense in senses if sense.block is block]
        gone = {id(sense.block) for sense in self.senses} - set(map(id, blocks))
        others = [block for block in self.blocks if all(sense.block is not block for sense in self.senses)]
        # Numbers would make one sense of glosses that stand together.
        is_added = any(sense not in self.senses[: self.own] for sense in senses)
        if self.is_numbered or (is_added and len(blocks) == len(senses) > 1):
            self._number([*blocks, *others])
        left = [each for block in self.blocks if id(block) in gone for each in block if _is_of_the_entry(each)]
        return [*(each for block in (*blocks, *others) for each in block), *left]

    def _number(self, blocks: Sequence[list[Field]]) -> None:
        marker = next((each.marker for each in self.fields if base_of(each.marker) == _NUMBER), _NUMBER)
        for number, block in enumerate(blocks, 1):
            after_pos = sum(1 for _each in takewhile(lambda each: each.marker in (self.pos_marker, "pn"), block))
            _put(block, marker, str(number), after_pos)

    def _put_parts_of_speech(self, senses: Sequence[_Sense], wanted: Sequence[SenseRecord]) -> None:
        fields, since = self.fields, 0
        classes = {sense.glosses[0]: record.pos for sense, record in zip(senses, wanted, strict=True)}
        stated = [each for each in fields if each.marker == self.pos_marker]
        holding = None
        for gloss in [each for each in fields if each in classes]:
            place = fields.index(gloss)
            own = stated[:1] if len(senses) == 1 else [each for each in fields[since:place] if each in stated]
            if own:
                holding = own[-1]
                if holding.value != classes[gloss]:
                    set_value(holding, classes[gloss])
            elif classes[gloss] != holding.value if holding else classes[gloss] or stated:
                holding = new_field(self.pos_marker, classes[gloss])
                while place - 1 > since and base_of(fields[place - 1].marker) in (_NUMBER, _GLOSS):
                    place -= 1
                fields.insert(place, holding)
            since = fields.index(gloss)


def _is_of_the_entry(each: Field) -> bool:
    return base_of(each.marker) in _OF_THE_ENTRY or each.marker.startswith("z")


def _cut_blank_lines(last: Field) -> list[str]:
    """Those that end a record."""
    blank_lines: list[str] = []
    while not last.lines[-1].strip():
        blank_lines.insert(0, last.lines.pop())
    return blank_lines


def _put(block: list[Field], marker: str, value: str, place: int) -> None:
    """Into the block's field with this marker, or else into a new one at the place."""
    if present := next((each for each in block if each.marker == marker), None):
        set_value(present, value)
    else:
        block.insert(place, new_field(marker, value))
