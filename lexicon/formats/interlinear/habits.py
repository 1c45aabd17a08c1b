"""How a file writes its morphs: where it parts them, and on which lines it has their signs."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice, pairwise
from typing import Self

from lexicon.formats.interlinear.further_lines import morphs_of
from lexicon.formats.interlinear.parts import Cell, has_infixes_apart, parts_of, places_among, units_of
from lexicon.formats.interlinear.records import TokenRecord

ANY_SIGN = ""
MAX_WORDS = 1000


@dataclass(frozen=True)
class Habits:
    """A file that has `uninsinei` `=ngga-ra` keeps morphs together at `-`, and parts them at `=`.

    With nothing to go by, each morph has a cell, and its sign is on every line: `temi` `-ko` over `swim` `-PST`.
    """

    together: Mapping[str, bool] = field(default_factory=dict)  # by sign
    signed: Mapping[tuple[str, str], bool] = field(default_factory=dict)  # by line and sign
    usual: bool = True  # whether a line that was not seen has the signs
    infixes_apart: bool = False
    one_each: bool = False  # a cell holds one morph, whatever signs it has inside

    @classmethod
    def of(cls, words: Iterable[tuple[Sequence[Cell], TokenRecord]]) -> Self:
        """From each word's cells, and the analysis that was read from them."""
        together, signed = defaultdict[str, list[bool]](list), defaultdict[tuple[str, str], list[bool]](list)
        apart = []
        for cells, read in islice(((cells, read) for cells, read in words if len(morphs_of(read)) > 1), MAX_WORDS):
            if (is_apart := has_infixes_apart(cells, read)) is not None:
                apart.append(is_apart)
            parts, units = parts_of(cells), units_of(read, infixes_apart=bool(is_apart))
            found = [(parts[place], units[at]) for at, place in sorted(places_among(parts, units).items())]
            for (left, _unit), (right, unit) in pairwise(each for each in found if not each[1].is_infix):
                for sign in (unit.segment.sign, ANY_SIGN):
                    together[sign].append(left.place == right.place)
                    for line in left.values if left.place != right.place else ():
                        if left[line].text and right[line].text:
                            signed[line, sign].append(bool((left[line].after + right[line].before).strip()))
        return cls(
            {sign: _mostly(seen) for sign, seen in together.items()},
            {key: _mostly(seen) for key, seen in signed.items()},
            infixes_apart=_mostly(apart),
        )

    def keeps_together(self, sign: str) -> bool:
        return self.together.get(sign, self.together.get(ANY_SIGN, False))

    def shows(self, line: str, sign: str) -> bool:
        """Whether the line has the sign at the edge of a cell."""
        return self.signed.get((line, sign), self.signed.get((line, ANY_SIGN), self.usual))


WHOLE_WORDS = Habits({ANY_SIGN: True})


def _mostly(seen: Sequence[bool]) -> bool:
    return 2 * sum(seen) > len(seen)
