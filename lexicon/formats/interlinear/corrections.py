"""Put a token's analysis into the cells that a file has for its word, and touch only the values that differ.

The ELAN, FLExText and Toolbox writers all go through `corrected`. They only know where their cells are kept.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import regex

from lexicon.analysis import AFFIX_SIGN, UNKNOWN, unescape
from lexicon.formats.interlinear.changes import same_morphs
from lexicon.formats.interlinear.further_lines import FLAG, GLOSS, glossed_word, morphs_of, word_lines
from lexicon.formats.interlinear.habits import ANY_SIGN, Habits
from lexicon.formats.interlinear.parts import (
    FORM,
    Cell,
    Part,
    Unit,
    Value,
    as_morph,
    has_infixes_apart,
    parts_of,
    places_among,
    units_of,
    values_in,
    with_infixes,
)
from lexicon.formats.interlinear.records import MorphRecord, TokenRecord
from lexicon.spelling import normal

Reader = Callable[[Sequence[Cell]], TokenRecord]
_PUNCTUATION = regex.compile(r"([\p{P}--[\-']]*).*?([\p{P}--[\-']]*)", regex.V1 | regex.DOTALL)


def is_changed(token: TokenRecord, read: TokenRecord) -> bool:
    """An undecided token leaves the file's analysis as it is: that may have been held back, and is still somebody's."""
    if not token.analysis:
        return False
    if not says_the_same(token, read):
        # Gaps are no correction of a gloss line that does not match its morphs.
        has_gaps = _glosses_match(token) and not all(morph.gloss for morph in morphs_of(token))
        return is_cut_anew(token, read) or _glosses_match(read) or not has_gaps
    if not token.morphs or token.morphs == read.morphs:
        return False
    pairs = zip(morphs_of(token), morphs_of(read), strict=False)
    return any(value != was.lines.get(line, "") for now, was in pairs for line, value in now.lines.items())


def is_cut_anew(token: TokenRecord, read: TokenRecord) -> bool:
    """`p<n>adis` with the root *adis* is `p<n>-adis`."""
    if not token.analysis or unescape(normal(token.analysis)) == unescape(normal(read.analysis)):
        return False
    now, was = glossed_word(token), glossed_word(read)
    return not now or not was or now.cut != was.cut


def says_the_same(token: TokenRecord, read: TokenRecord) -> bool:
    """A token with no gloss line says nothing of the glosses. An infix's may stand on either side of its host's."""
    if is_cut_anew(token, read):
        return False
    if not token.morph_gloss or unescape(normal(token.morph_gloss)) == unescape(normal(read.morph_gloss)):
        return True
    now, was = ([morph.gloss for morph in morphs_of(each)] for each in (token, read))
    return _glosses_match(token) and now == was


def changed_lines(token: TokenRecord, in_file: Mapping[str, str]) -> dict[str, str]:
    """Of the word as a whole. The gloss and the part of speech that a file gave only fill gaps."""
    lines = {line: value for line, value in word_lines(token).items() if line in token.lines or not in_file.get(line)}
    return {line: value for line, value in lines.items() if line != FLAG and value != in_file.get(line, "")}


def corrected(
    cells: Sequence[Cell], read: TokenRecord, token: TokenRecord, habits: Habits, reader: Reader
) -> list[Cell]:
    """`read` is what `reader` makes of the cells. The habits give way only where the word would then be misread."""
    if not _glosses_match(token):
        return _with_whole_gloss(cells, read, token)
    with_signs = replace(habits, signed={key: shows for key, shows in habits.signed.items() if key[0] != FORM})
    attempts = []
    for manner, is_escaped in ((habits, False), (with_signs, False), (with_signs, True)):
        attempts.append(_Correction(cells, read, token, manner, is_escaped).cells())
        back = reader(attempts[-1])
        if says_the_same(token, back) and len(morphs_of(token)) == len(morphs_of(back)):
            return attempts[-1]
    return attempts[0]


def _with_whole_gloss(cells: Sequence[Cell], read: TokenRecord, token: TokenRecord) -> list[Cell]:
    """A gloss line that does not match its morphs has no place but under the whole word."""
    if len(cells) == 1 and not is_cut_anew(token, read):
        return [Cell({**cells[0].values, GLOSS: token.morph_gloss}, 0)]
    return [Cell({FORM: token.analysis, GLOSS: token.morph_gloss})]


def _glosses_match(token: TokenRecord) -> bool:
    word = glossed_word(token)
    return bool(word and word.glosses_match)


class _Correction:
    def __init__(
        self, cells: Sequence[Cell], read: TokenRecord, token: TokenRecord, habits: Habits, is_escaped: bool
    ) -> None:
        self.old_cells, self.habits, self.is_escaped, self.says_glosses = cells, habits, is_escaped, token.morph_gloss
        is_apart = has_infixes_apart(cells, read)
        is_apart = habits.infixes_apart if is_apart is None else is_apart
        self.parts = parts_of(cells, one_each=habits.one_each)
        self.new = units_of(token, infixes_apart=is_apart)
        old = units_of(read, infixes_apart=is_apart)
        places = places_among(self.parts, old)
        # By the place of its part, what was read there.
        self.read = {place: old[at] for at, place in places.items()}
        self.is_same_cut = [unit.segment for unit in old] == [unit.segment for unit in self.new]
        if old:
            same = same_morphs([*map(as_morph, old)], [*map(as_morph, self.new)])
            self.kept = {new: places[at] for new, at in same.items() if at in places}
        else:
            listed = [MorphRecord(part[FORM].text, part[GLOSS].text) for part in self.parts]
            self.kept = same_morphs(listed, [*map(as_morph, self.new)])
        self.marks = _marks_around(cells, read if old else token)

    def cells(self) -> list[Cell]:
        if self.is_same_cut:
            for at, place in self.kept.items():
                self._set_values(self.parts[place], self.new[at], self.read[place])
            groups = [[part for part in self.parts if part.place == at] for at in range(len(self.old_cells))]
            return [Cell(_joined(group), place) for place, group in enumerate(groups)]
        cells: list[Cell] = []
        for group in self._cut_anew():
            free = (part.place for part in group if part.place not in {None, *(cell.place for cell in cells)})
            cells.append(Cell(_joined(group), next(free, None)))
        opening, closing = self.marks
        cells[0] = cells[0].with_form(opening + cells[0][FORM].removeprefix(opening))
        cells[-1] = cells[-1].with_form(cells[-1][FORM].removesuffix(closing) + closing)
        return cells

    def _set_values(self, part: Part, unit: Unit, read: Unit | None) -> None:
        for line, values in unit.values.items():
            if line == FORM:
                is_same = read and read.printed(FORM) == unit.printed(FORM)
            elif line == GLOSS and read:
                is_same = read.values[GLOSS] == values or not self.says_glosses
            else:
                is_same = values_in(part, line, len(values)) == values or (line == GLOSS and not self.says_glosses)
            if not is_same:
                self._set(part, line, unit)

    def _set(self, part: Part, line: str, unit: Unit) -> None:
        if line in part.uncut:
            self._cut_up(part.place, line)
        old, text = part[line], unit.printed(line)
        text = text if self.is_escaped else unescape(text)
        if line != FORM and len(unit.values[line]) > 1 and not self.is_escaped:
            text = with_infixes(old.text, unit.values[line]) or text
        if not text:
            part.values[line] = Value()
        elif old.text.strip("*" + UNKNOWN) or line == FORM:
            part.values[line] = old._replace(text=text)
        else:
            before, after = (sign if self.habits.shows(line, sign) else "" for sign in part[FORM][::2])
            part.values[line] = Value(before, text, after)

    def _cut_up(self, place: int | None, line: str) -> None:
        """A value that stood for the whole cell gives way to one for each of its morphs."""
        for at, part in enumerate(self.parts):
            if part.place == place:
                part.uncut.discard(line)
                part.values[line] = Value()
                if line == GLOSS and at in self.read:
                    self._set(part, line, self.read[at])

    def _cut_anew(self) -> Iterator[list[Part]]:
        """The parts of each cell."""
        for part in self.parts:
            if GLOSS in part.uncut and self.says_glosses:
                self._cut_up(part.place, GLOSS)
        parts = []
        for at, unit in enumerate(self.new):
            place = self.kept.get(at)
            parts.append(part := Part({}) if place is None else self.parts[place])
            was = None if place is None else self.read.get(place)
            self._set_values(part, unit, was)
            if unit.is_infix and not (was and was.is_infix):
                self._set_sign(part, "before", AFFIX_SIGN, is_edge=True)
                self._set_sign(part, "after", AFFIX_SIGN, is_edge=True)
        hosts = [at for at, unit in enumerate(self.new) if not unit.is_infix]
        old_hosts = [at for at in range(len(self.parts)) if at not in self.read or not self.read[at].is_infix]
        for end, side in ((slice(1), "before"), (slice(-1, None), "after")):
            for at in hosts[end]:
                if [self.kept.get(at)] != old_hosts[end] or not self.read:
                    self._set_sign(parts[at], side, "")
        joined = set()
        for left, right in pairwise(hosts):
            unit, places = self.new[right], (self.kept.get(left), self.kept.get(right))
            was = self.read.get(-1 if places[1] is None else places[1])
            if was and was.segment.sign == unit.segment.sign and places in list(pairwise(old_hosts)):
                is_joined = parts[left].place == parts[right].place
            else:
                is_joined = self.habits.keeps_together(unit.segment.sign) and right == left + 1
                faces_left = is_joined or unit.faces_left
                self._set_sign(parts[left], "after", "" if faces_left else unit.segment.sign, is_edge=True)
                self._set_sign(parts[right], "before", unit.segment.sign if faces_left else "", is_edge=not is_joined)
            if is_joined and right == left + 1:
                joined.add(right)
        starts = [at for at in range(len(parts)) if at not in joined]
        return (parts[start:end] for start, end in pairwise([*starts, len(parts)]))

    def _set_sign(self, part: Part, side: str, sign: str, *, is_edge: bool = False) -> None:
        if sign and part.place is not None and getattr(part[FORM], side) == sign:
            return
        for line, value in part.values.items():
            shown = sign if value.text and (not is_edge or self.habits.shows(line, sign or ANY_SIGN)) else ""
            part.values[line] = value._replace(**{side: shown})


def _joined(parts: Sequence[Part]) -> Mapping[str, str]:
    """In a cell of several morphs, each needs a value on a line that any of them has."""
    values = {}
    for line in dict.fromkeys(line for part in parts for line in part.values):
        found = [part[line] for part in parts]
        if len(parts) > 1 and any(value.text for value in found) and not all(line in each.uncut for each in parts):
            for at, value in enumerate(found):
                before = value.before or (parts[at][FORM].before if at else "")
                found[at] = Value(before, value.text or UNKNOWN, value.after)
        values[line] = "".join(map(str, found))
    return values


def _marks_around(cells: Sequence[Cell], word: TokenRecord) -> tuple[str, str]:
    """The punctuation that a line of morphs may have at the edges of a word: `“wali,`."""
    found = _PUNCTUATION.fullmatch(" ".join(cell[FORM] for cell in cells).strip("*"))
    if not found or not found[0].strip(found[1] + found[2]):
        return "", ""
    return "" if word.analysis.startswith(found[1]) else found[1], "" if word.analysis.endswith(found[2]) else found[2]
