"""The cells of morphs under one word or one sentence of an ELAN file, and how changes to them are put back."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from lexicon.analysis import AFFIX_SIGN, UNKNOWN
from lexicon.formats.elan.document import ASSOCIATION, Annotation, Tier
from lexicon.formats.elan.lines import LineTiers, cells_in, is_line, is_read_only
from lexicon.formats.elan.tiers import Tiers
from lexicon.formats.interlinear.cells import UNDECIDED, unspaced
from lexicon.formats.interlinear.further_lines import GLOSS
from lexicon.formats.interlinear.parts import FORM, Cell, Value, split


@dataclass(eq=False)
class Column:
    cell: Cell
    annotation: Annotation | None = None  # that holds it; a new cell may need a new one
    old: "Column | None" = None  # whose place it takes


class Row:
    """Change `columns` through `replace`, and then `save`."""

    def __init__(self, parent: Annotation, lines: LineTiers, tiers: Tiers) -> None:
        self.parent, self.lines, self.tiers, self.editor = parent, lines, tiers, tiers.editor
        self.tier = tier = lines.voice.roles["analysis"]
        # A tier whose words all have one morph yet does not look as if it divided them.
        self.head = tier if tier.head is parent.tier.head else tier.head
        self.can_divide = self.head.constraint != ASSOCIATION and self.head is not lines.voice.anchor
        self.held = {each: [Column(cell, each) for cell in cells_in(each, lines)] for each in parent.on(tier)}
        self.before = [column for columns in self.held.values() for column in columns]
        self.columns = list(self.before)
        self.overwritten: list[str] = []  # lines that did not match the morphs, and had to give way

    def replace(self, old: Sequence[Column], cells: Sequence[Cell], at: int) -> list[Column]:
        """`at` is where the cells go if there are no old ones."""
        holder = next((each.annotation for each in old if each.annotation), None)
        shared = holder if holder and is_line(holder, self.lines.voice) else None
        new = []
        for cell in cells:
            was = None if cell.place is None else old[cell.place]
            new.append(Column(cell, was.annotation if was else shared, was and (was.old or was)))
        places = [self.columns.index(each) for each in old]
        if len(old) == len(new):
            for place, column in zip(places, new, strict=True):
                self.columns[place] = column
        else:
            at = min(places, default=at)
            self.columns[at:] = [*new, *(each for each in self.columns[at:] if each not in old)]
        return new

    def save(self) -> None:
        if self.columns == self.before:
            return
        if self.can_divide:
            groups = [list(group) for _key, group in groupby(self.columns, lambda each: each.annotation or each)]
            parts = [group[0].annotation.on(self.head)[0] if group[0].annotation else "" for group in groups]
            host = self.editor.host(self.parent, self.head)
            holders = self.editor.divide(host, self.head, parts) if host else []
        else:
            groups, holders = [self.columns], [self.parent]
        for holder, group in zip(holders, groups, strict=False):
            if morph := self._put(holder, self.tier, FORM, group):
                self._put_lines(morph, group)
                for column in group:
                    column.annotation = morph
        if self.lines.voice.has_glosses_apart:
            self._put_apart(self.lines.of_morphs[GLOSS])

    def _put_lines(self, morph: Annotation, group: Sequence[Column]) -> None:
        before = self.held.get(morph, [])
        for line in dict.fromkeys(line for each in (*before, *group) for line in each.cell.values if line != FORM):
            old, new = ([each.cell[line] for each in columns] for columns in (before, group))
            is_apart = line == GLOSS and self.lines.voice.has_glosses_apart
            if old == new or not any((*old, *new)) or is_apart:
                continue
            tier = self.tiers.of_morphs(self.lines, line)
            if is_read_only(line, tier) and len(before) == len(group) == 1:
                continue
            if not any(old) and morph.text_on(tier).strip("* "):
                self.overwritten.append(morph.text_on(tier))
            self._put(morph, tier, line, group)

    def _put(self, holder: Annotation, tier: Tier, line: str, group: Sequence[Column]) -> Annotation | None:
        found, values = holder.on(tier), [group[0].cell[line]] if len(group) == 1 else self._in_line(line, group)
        if len(found) > 1 and line != FORM and tier.parent is self.tier:
            self._put_parts(holder, tier, values if len(values) > 1 else [*map(str, split(values[0]))])
            return found[0]
        if len(found) == 1 and len(found[0].value.split()) == len(values) > 1:
            remaining = iter(values)  # The spaces may line it up with other lines.
            return self.editor.put(holder, tier, re.sub(r"\S+", lambda _old: next(remaining), found[0].value))
        return self.editor.put(holder, tier, " ".join(values))

    def _in_line(self, line: str, group: Sequence[Column]) -> list[str]:
        """A pause that had nothing under it gets nothing."""
        is_matched = any(line in each.cell.values for each in self.before)
        shown = [each for each in group if line in each.cell.values or each not in self.before or not is_matched]
        return [unspaced(each.cell[line]) or UNDECIDED for each in shown]

    def _put_parts(self, morph: Annotation, tier: Tier, values: Sequence[str]) -> None:
        """The glosses of a word with hyphens may each have an annotation."""
        found = morph.on(tier)
        if len(found) != len(values):
            is_signed = any(Value.of(each.value).text != each.value for each in found)
            self.editor.divide(morph, tier, [each if is_signed else Value.of(each).text for each in values])
            return
        for each, value in zip(found, values, strict=True):
            self.editor.set_value(each, str(Value.of(each.value)._replace(text=Value.of(value).text)))

    def _put_apart(self, tier: Tier) -> None:
        """Only their order ties these glosses to the morphs."""
        old, new = ([each.cell[GLOSS] for each in columns] for columns in (self.before, self.columns))
        if old == new:
            return
        found = self.parent.on(tier)
        if not any(old) and self.parent.text_on(tier).strip("* "):
            self.overwritten.append(self.parent.text_on(tier))
        if not tier.divides:
            self.editor.put(self.parent, tier, self._whole_gloss() if any(new) else "")
        elif host := self.editor.host(self.parent, tier):
            own = dict(zip(self.before, found, strict=True)) if len(found) == len(old) else {}
            parts = self.editor.divide(host, tier, [own.get(each.old or each, "") for each in self.columns])
            for part, value in zip(parts, new, strict=True):
                self.editor.set_value(part, value)

    def _whole_gloss(self) -> str:
        line, sign = "", None
        for column in self.columns:
            form, gloss = Value.of(column.cell[FORM]), Value.of(column.cell[GLOSS])
            if sign is not None:
                line += gloss.before or sign or form.before or AFFIX_SIGN
            line += gloss.text or UNKNOWN
            sign = gloss.after or form.after
        return line
