"""A file's cells, taken apart into morphs in a way that can be put together again letter for letter."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

from lexicon.analysis import AFFIX_SIGN, BOUNDARIES, UNKNOWN, Segment, escape, find_root, unescape
from lexicon.formats.interlinear.changes import gaps, same_morphs
from lexicon.formats.interlinear.further_lines import GLOSS, glossed_word, morphs_of
from lexicon.formats.interlinear.records import MorphRecord, TokenRecord

FORM = "form"
_EDGES = re.compile(rf"([{BOUNDARIES}\s]*)(.*?)((?<!\\)[{BOUNDARIES}\s]*)", re.DOTALL)
_BOUNDARY = re.compile(rf"(?<!\\)(?=[{BOUNDARIES}])")
_INFIX = re.compile(r"(?<!\\)<(.+?)(?<!\\)>")


@dataclass(frozen=True, slots=True)
class Cell:
    """One column of a file's line of morphs, with its value on each line. It may hold several morphs.

    Cell({"form": "=ngga-ra", "gloss": "=LAT-NFIN"})
    """

    values: Mapping[str, str]
    place: int | None = None  # in a corrected word: which of the file's cells it is, or None if it is new

    def __getitem__(self, line: str) -> str:
        return self.values.get(line, "")

    def with_form(self, form: str) -> "Cell":
        return Cell({**self.values, FORM: form}, self.place)


class Value(NamedTuple):
    """`=LAT` is `Value("=", "LAT", "")`."""

    before: str = ""
    text: str = ""
    after: str = ""

    @classmethod
    def of(cls, written: str) -> Self:
        found = _EDGES.fullmatch(written)
        return cls(*found.groups()) if found and found[2] else cls(text=written)

    def __str__(self) -> str:
        return "".join(self)


@dataclass(slots=True)
class Part:
    """What a cell has of one morph. An infix that is written inside its host, `s<um>ulat`, is in the host's part."""

    values: dict[str, Value]
    place: int | None = None  # of its cell
    uncut: set[str] = field(default_factory=set)  # lines on which the cell's first part has the whole value

    def __getitem__(self, line: str) -> Value:
        return self.values.get(line, Value())


@dataclass(frozen=True, slots=True)
class Unit:
    """What an analysis says of one part: on each line, the morph's value and then those of the infixes inside it."""

    values: Mapping[str, Sequence[str]]
    segment: Segment
    faces_left: bool = False  # the sign before it is its own, as a suffix's is
    is_infix: bool = False  # that stands apart from its host

    def printed(self, line: str) -> str:
        """In the notation."""
        host, *infixes = self.values.get(line) or [""]
        if line == FORM:
            return str(replace(self.segment, sign=""))
        if not infixes or not any((host, *infixes)):
            return escape(host)
        inside = "".join(f"<{escape(each or UNKNOWN)}>" for each in infixes)
        return inside + escape(host or (UNKNOWN if self.segment.form else ""))


def parts_of(cells: Sequence[Cell], *, one_each: bool = False) -> list[Part]:
    found = []
    for place, cell in enumerate(cells):
        count = 1 if one_each else len(split(cell[FORM]))
        parts = [Part({}, place) for _part in range(count)]
        for line, written in cell.values.items():
            values = split(written) if count > 1 else [Value.of(written)]
            if len(values) != count:
                values = [Value.of(written)]
                for part in parts if written else ():
                    part.uncut.add(line)
            for part, value in zip(parts, values, strict=False):
                part.values[line] = value
        found += parts
    return found


def split(written: str) -> list[Value]:
    """`=ngga-ra` gives `=ngga` and `-ra`."""
    whole = Value.of(written)
    values = [Value.of(each) for each in _BOUNDARY.split(whole.text)]
    if not all(value.text.strip(BOUNDARIES) for value in values):
        return [whole]
    values[0] = values[0]._replace(before=whole.before)
    values[-1] = values[-1]._replace(after=values[-1].after + whole.after)
    return values


def units_of(token: TokenRecord, *, infixes_apart: bool) -> list[Unit]:
    """An infix that stands apart comes before its host, as FLEx and Toolbox list it."""
    word, listed, units = glossed_word(token), morphs_of(token), list[Unit]()
    if not word:
        return []
    is_unknown = word.glosses_match and token.morph_gloss and not any(morph.gloss for morph in listed)
    morphs = (replace(morph, gloss=UNKNOWN) if is_unknown else morph for morph in listed)
    analysis = word.cut
    root = analysis.root_index(token.root or find_root(analysis, token.morph_gloss))
    for index, segment in enumerate(analysis.segments):
        host = _values(next(morphs)) if segment.form else {}
        infixes = [_values(next(morphs)) for _infix in segment.infixes]
        if infixes_apart:
            units += [Unit(_together([each]), Segment(each[FORM], AFFIX_SIGN), is_infix=True) for each in infixes]
            segment, infixes = replace(segment, infixes=()), []
        if host or infixes:
            units.append(Unit(_together([host, *infixes]), segment, index > root))
    return units


def _values(morph: MorphRecord) -> dict[str, str]:
    return {FORM: morph.form, GLOSS: morph.gloss, **morph.lines}


def _together(morphs: Sequence[Mapping[str, str]]) -> dict[str, list[str]]:
    return {line: [each.get(line, "") for each in morphs] for morph in morphs for line in morph}


def has_infixes_apart(cells: Iterable[Cell], read: TokenRecord) -> bool | None:
    """None for a word that has no infix."""
    return not any(_INFIX.search(cell[FORM]) for cell in cells) if _INFIX.search(read.analysis) else None


def places_among(parts: Sequence[Part], units: Sequence[Unit]) -> dict[int, int]:
    """For each unit, the part that it was read from. The file may have an allomorph there, or another order."""
    if len(parts) == len(units) and not any(unit.is_infix for unit in units):
        return {at: at for at in range(len(units))}
    listed = [MorphRecord(unescape(part[FORM].text), part[GLOSS].text) for part in parts]
    found = same_morphs(listed, [as_morph(unit) for unit in units])
    for before, after in list(gaps(found, len(parts), len(units))):
        free = [at for at in before if at not in found.values()]
        found.update(zip(after, free, strict=False))
    return found


def as_morph(unit: Unit) -> MorphRecord:
    return MorphRecord(unit.values[FORM][0] or unit.printed(FORM), unit.values[GLOSS][0])


def with_infixes(written: str, values: Sequence[str]) -> str | None:
    """These values, the host's first, in the places that `written` has: `<AV>write` or `write<AV>`."""
    pieces = _INFIX.split(written)
    hosts = [at for at in range(0, len(pieces), 2) if pieces[at]]
    if len(pieces) != 2 * len(values) - 1 or len(hosts) != 1:
        return None
    pieces[hosts[0]], pieces[1::2] = values[0] or UNKNOWN, [f"<{each or UNKNOWN}>" for each in values[1:]]
    return "".join(pieces)


def values_in(part: Part, line: str, count: int) -> list[str]:
    """The part's value for its host, and for each of the `count - 1` infixes inside it."""
    text, infixes = part[line].text, _INFIX.findall(part[line].text)
    values = [_INFIX.sub("", text), *infixes] if count > 1 and len(infixes) == count - 1 else [text, *[""] * count]
    return ["" if each == UNKNOWN or not each.strip("*") else unescape(each) for each in values[:count]]


def with_morph_lines(word: TokenRecord, cells: Sequence[Cell], *, one_each: bool = False) -> TokenRecord:
    """For a reader: the word with the further lines of the cells that its analysis was read from."""
    lines = dict.fromkeys(line for cell in cells for line in cell.values if line not in (FORM, GLOSS) and cell[line])
    if not lines or not (morphs := morphs_of(word)):
        return word
    parts = parts_of(cells, one_each=one_each)
    units = units_of(word, infixes_apart=bool(has_infixes_apart(cells, word)))
    found = []
    for at, place in sorted(places_among(parts, units).items()):
        forms, glosses = units[at].values[FORM], units[at].values[GLOSS]
        values = {line: values_in(parts[place], line, len(forms)) for line in lines}
        found += [
            MorphRecord(form, glosses[index], {line: each[index] for line, each in values.items() if each[index]})
            for index, form in enumerate(forms)
        ]
    same = same_morphs(found, morphs)
    return replace(word, morphs=tuple(found[same[at]] if at in same else each for at, each in enumerate(morphs)))
