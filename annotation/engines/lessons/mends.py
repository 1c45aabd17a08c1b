"""The mistakes that a correction of a word can show, each as a way to mend other words."""

from collections.abc import Iterator
from dataclasses import dataclass

from annotation.engines.base import Step
from annotation.engines.lessons.layouts import AFTER, BEFORE, Layout, PlacedMorph, Side, letters_of, printed
from lexicon.analysis import escape
from lexicon.messages import gettext_noop


@dataclass(frozen=True)
class Recut:
    """The same letters beside the root are other affixes: mp- is m-p-."""

    side: int
    old: Side
    new: Side

    @property
    def clue(self) -> str:
        return letters_of(self.old, self.side)

    def step(self) -> Step:
        return Step(
            gettext_noop("affixes cut anew"), f"{printed(self.old, self.side)} → {printed(self.new, self.side)}"
        )

    def apply(self, layout: Layout) -> Layout | None:
        stretches, size = layout.sides[self.side], len(self.old)
        for start in range(len(stretches) - size + 1):
            if stretches[start : start + size] == self.old:
                return layout.with_side(self.side, stretches[:start] + self.new + stretches[start + size :])
        return None


@dataclass(frozen=True)
class Shift:
    """The root ends elsewhere: in nechiwa, ne- is a prefix; in bara, -ra is no suffix."""

    side: int
    old: Side
    new: Side

    @property
    def clue(self) -> str:
        return max(letters_of(self.old, self.side), letters_of(self.new, self.side), key=len)

    def step(self) -> Step:
        old, new = (self._at_root(stretches) for stretches in (self.old, self.new))
        return Step(gettext_noop("a boundary moved"), f"{old} → {new}")

    def _at_root(self, stretches: Side) -> str:
        affixes, own = printed(stretches, self.side), letters_of(stretches, self.side)
        if self.side == BEFORE:
            return f"{affixes}{self.clue.removeprefix(own)}…"
        return f"…{self.clue.removesuffix(own)}{affixes}"

    def apply(self, layout: Layout) -> Layout | None:
        stretches, size = layout.sides[self.side], len(self.old)
        if stretches[:size] != self.old:
            return None
        old, new = letters_of(self.old, self.side), letters_of(self.new, self.side)
        letters, form = (self._moved(text, old, new) for text in (layout.root.letters, layout.root.printed))
        if len(letters) < 2 or not form:
            return None
        return Layout(PlacedMorph(letters, form, ""), layout.sides).with_side(self.side, self.new + stretches[size:])

    def _moved(self, root: str, old: str, new: str) -> str:
        old, new = escape(old), escape(new)
        if self.side == BEFORE:
            return (old + root).removeprefix(new) if (old + root).startswith(new) else ""
        return (root + old).removesuffix(new) if (root + old).endswith(new) else ""


Mend = Recut | Shift


def mends_between(shown: Layout, decided: Layout) -> Iterator[Mend]:
    for side in (BEFORE, AFTER):
        old, new = shown.sides[side], decided.sides[side]
        outer = _shared(old[::-1], new[::-1])
        old, new = old[: len(old) - outer], new[: len(new) - outer]
        if letters_of(old, side) != letters_of(new, side):
            yield Shift(side, old, new)
        elif old != new:
            inner = _shared(old, new)
            if old[inner:]:
                yield Recut(side, old[inner:], new[inner:])


def _shared(one: Side, other: Side) -> int:
    pairs = enumerate(zip(one, other, strict=False))
    return next((place for place, (own, its) in pairs if own != its), min(len(one), len(other)))
