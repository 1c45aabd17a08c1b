"""A word as a root with what stands around it."""

from collections.abc import Sequence
from typing import NamedTuple, Self

from annotation.engines.learner.alignment import AFTER_INFIX, Piece
from annotation.engines.learner.dictionary.sides import letters_of
from annotation.engines.learner.dictionary.stacking import Chain
from annotation.engines.learner.dictionary.subtraction import SPELLED_SIGNS, Sighting, copy_kind, echo_kind
from lexicon.analysis import AFFIX_SIGN, COPY_SIGN, unescape


class Cut(NamedTuple):
    """`ni-qa~qanib-i` is `Cut((ni,), (qa,), qanib, (), (i,))`, where each morph is a `Piece`."""

    before: Chain
    copy: Chain  # one piece, or none
    stem: Piece
    echo: Chain  # a copy after the stem
    after: Chain

    @classmethod
    def readings(cls, pieces: Sequence[Piece], centre: int) -> list[Self]:
        """With no copy; and with one, where a piece beside the root repeats it."""
        pieces = [_without_signs(piece) for piece in pieces]
        before, stem, after = tuple(pieces[:centre]), pieces[centre], tuple(pieces[centre + 1 :])
        found = [cls(before, (), stem, (), after)]
        if stem.spelling and before and before[-1].spelling and copy_kind(before[-1].spelling, stem.spelling):
            found.append(cls(before[:-1], before[-1:], stem, (), after))
        elif after and echo_kind(after[0].spelling, stem.spelling):
            found.append(cls(before, (), stem, after[:1], after[1:]))
        return found

    @property
    def pieces(self) -> tuple[Piece, ...]:
        return (*self.before, *self.copy, self.stem, *self.echo, *self.after)

    @property
    def centre(self) -> int:
        return len(self.before) + len(self.copy)

    @property
    def root(self) -> str:
        return unescape(self.stem.form)

    @property
    def copy_kind(self) -> str:
        return copy_kind(self.copy[0].spelling, self.stem.spelling) if self.copy else ""

    @property
    def echo_kind(self) -> str:
        return echo_kind(self.echo[0].spelling, self.stem.spelling) if self.echo else ""

    @property
    def affix_names(self) -> list[str]:
        """For each piece but the stem: `ni-` for a prefix, `-i` for a suffix, `~` for any copy, and `>` for `m<n>`."""
        copies = [COPY_SIGN] * len(self.copy + self.echo)
        prefixes = [AFTER_INFIX if piece.ends_in_infix else piece.form + AFFIX_SIGN for piece in self.before]
        return [*prefixes, *copies, *(AFFIX_SIGN + piece.form for piece in self.after)]

    @property
    def is_whole(self) -> bool:
        return not (self.before or self.copy or self.echo or self.after or self.stem.infix)

    def in_word(self, word: str) -> tuple[Piece, ...]:
        """The pieces with the word's own hyphens, so that their letters run together are the word."""
        pieces, start = [], 0
        for piece in self.pieces:
            end = start + len(piece.letters)
            start = max(end, len(word) - len(word[end:].lstrip(SPELLED_SIGNS))) if piece.spelling else end
            pieces.append(piece._replace(spelling=piece.spelling + word[end:start]) if start > end else piece)
        return tuple(pieces)

    def sighting(self, word: str, weight: float = 1.0) -> Sighting:
        stem, sides = self.stem, (letters_of(self.before), letters_of(self.after))
        return Sighting(
            word, self.root, stem.spelling, *sides, stem.infix, stem.offset, self.copy_kind, self.echo_kind, weight
        )


def _without_signs(piece: Piece) -> Piece:
    letters = piece.spelling.rstrip(SPELLED_SIGNS) if piece.infix else piece.spelling.strip(SPELLED_SIGNS)
    return piece if letters == piece.spelling or not letters else piece._replace(spelling=letters)
