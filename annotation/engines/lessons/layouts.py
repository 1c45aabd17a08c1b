"""An analysis laid over the letters of its word."""

from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import Indel

from lexicon.analysis import Analysis, Segment, segment_letters
from lexicon.spelling import fold

BEFORE, AFTER = 0, 1


class PlacedMorph(NamedTuple):
    letters: str  # in the word
    printed: str  # in the analysis
    sign: str = "-"  # on the side that faces the root


Side = tuple[PlacedMorph, ...]


class Layout(NamedTuple):
    """`m-p-adis-an` for *mpdesan* has the root ("des", "adis"), with (p, m) before it and (an,) after it.

    Both sides are listed from the root outwards, so that one rule serves prefixes and suffixes.
    """

    root: PlacedMorph
    sides: tuple[Side, Side]

    def __str__(self) -> str:
        return printed(self.sides[BEFORE], BEFORE) + self.root.printed + printed(self.sides[AFTER], AFTER)

    def stems(self) -> list[str]:
        """The letters of the root: alone, and with the affix next to it on either side."""
        before, after = (letters_of(self.sides[side][:1], side) for side in (BEFORE, AFTER))
        return [self.root.letters, before + self.root.letters, self.root.letters + after]

    def with_side(self, side: int, stretches: Side) -> "Layout":
        return Layout(self.root, (stretches, self.sides[AFTER]) if side == BEFORE else (self.sides[BEFORE], stretches))


def printed(stretches: Side, side: int) -> str:
    if side == BEFORE:
        return "".join(stretch.printed + stretch.sign for stretch in reversed(stretches))
    return "".join(stretch.sign + stretch.printed for stretch in stretches)


def letters_of(stretches: Side, side: int) -> str:
    return "".join(stretch.letters for stretch in (reversed(stretches) if side == BEFORE else stretches))


@lru_cache(maxsize=20_000)
def layout_of(text: str, analysis: str, root: str) -> Layout:
    parsed = Analysis.parse(fold(analysis))
    segments, centre = parsed.segments, parsed.root_index(root)
    shares = segment_letters(text, parsed, root)

    def stretch(index: int, sign: str) -> PlacedMorph:
        return PlacedMorph(shares[index], str(Segment(segments[index].form, "", segments[index].infixes)), sign)

    before = tuple(stretch(index, segments[index + 1].sign) for index in reversed(range(centre)))
    after = tuple(stretch(index, segments[index].sign) for index in range(centre + 1, len(segments)))
    return Layout(stretch(centre, ""), (before, after))


def in_case_of(word: str, analysis: str) -> str:
    """Cuts are compared in lower case. A letter of the analysis that stands in the word is written as it is there."""
    letters = list(analysis)
    if word != word.lower():
        for block in Indel.opcodes(letters, [letter.lower() for letter in word]).as_matching_blocks():
            letters[block.a : block.a + block.size] = word[block.b : block.b + block.size]
    return "".join(letters)
