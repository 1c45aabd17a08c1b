"""A gold word as the learner sees it: each morph with the letters that it stands for."""

from collections.abc import Container
from typing import NamedTuple

from annotation.engines.statistics.limits import MAX_WORD_LENGTH
from lexicon.analysis import Analysis, Segment, align, escape

# Among signs, the boundary that an infix closes. No hyphen is printed there: m<n>osa is m-, <n> and osa.
AFTER_INFIX = ">"


class Piece(NamedTuple):
    """A stretch of a word and the morph behind it. `spelling` and `form` both leave out the infix."""

    spelling: str  # empty for a silent morph
    form: str  # as it is printed
    infix: str = ""
    offset: int = 0

    @property
    def letters(self) -> str:
        return self.spelling[: self.offset] + self.infix + self.spelling[self.offset :]

    @property
    def ends_in_infix(self) -> bool:
        return bool(self.infix) and self.offset == len(self.form)

    @property
    def printed(self) -> str:
        return f"{self.form[: self.offset]}<{self.infix}>{self.form[self.offset :]}" if self.infix else self.form


class Example(NamedTuple):
    word: str
    pieces: tuple[Piece, ...]
    signs: str  # one for each boundary between pieces
    root: int | None  # which piece, if the gold says so


def example_of(word: str, analysis: str, root: str = "") -> Example | None:
    """All three are folded. None for a word too long to learn from."""
    parsed = Analysis.parse(analysis)
    segments = parsed.segments
    if not word or max(len(word), len(parsed.joined())) > MAX_WORD_LENGTH:
        return None
    stretches = align(word, [segment.joined() for segment in segments], parsed.root_index(root))
    pieces = tuple(map(_piece, stretches, segments))
    signs = "".join(segment.sign for segment in segments)
    return Example(word, pieces, signs, parsed.root_index(root) if root else None)


def parted_at_infix(example: Example, stems: Container[str]) -> Example:
    """Where what follows an infix is a stem and the whole host is none, the host is a prefix and that stem."""
    for index, piece in enumerate(example.pieces):
        prefix, stem = piece.form[: piece.offset], piece.form[piece.offset :]
        if prefix and len(stem) > 1 and piece.form == piece.spelling and stem in stems and piece.form not in stems:
            parts = Piece(prefix, prefix, piece.infix, piece.offset), Piece(stem, stem)
            pieces = (*example.pieces[:index], *parts, *example.pieces[index + 1 :])
            signs = example.signs[:index] + AFTER_INFIX + example.signs[index:]
            return Example(
                example.word, pieces, signs, None if example.root is None else example.root + (example.root >= index)
            )
    return example


def _piece(letters: str, segment: Segment) -> Piece:
    if len(segment.infixes) == 1 and segment.form.isalpha():
        infix, offset = segment.infixes[0].form, segment.infixes[0].offset
        if letters.startswith(infix, offset) and letters != infix and escape(infix) == infix:
            return Piece(letters[:offset] + letters[offset + len(infix) :], segment.form, infix, offset)
    if segment.form.isalpha() and not segment.infixes:
        return Piece(letters, segment.form)
    return Piece(letters, str(segment).removeprefix(segment.sign))
