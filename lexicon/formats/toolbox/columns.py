"""Lines that are padded so that their tokens stand in columns."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Callable, Sequence
from typing import NamedTuple

Width = Callable[[str], int]


def in_bytes(text: str) -> int:
    return len(text.encode())


# Toolbox pads by UTF-8 bytes, Shoebox by characters, a person by eye; and the file may have been normalised since.
_WIDTHS: tuple[Width, ...] = (
    in_bytes,
    len,
    lambda text: len(unicodedata.normalize("NFC", text).encode()),
    lambda text: len(unicodedata.normalize("NFC", text)),
    lambda text: len(unicodedata.normalize("NFD", text).encode()),
    lambda text: sum(not unicodedata.combining(letter) for letter in text),
)
_TOKEN = re.compile(r"(\s*)(\S+)")


class _Token(NamedTuple):
    start: int
    end: int
    text: str
    is_padded: bool  # more than a space stands before it


def is_padded(line: str) -> bool:
    return "  " in line or "\t" in line


def under(upper: str, lower: str) -> list[list[str]]:
    """For each token of the upper line, the tokens in its column; nothing if the lines are not in columns."""
    if "\t" in upper.strip() and upper.rstrip().count("\t") >= lower.rstrip().count("\t") > 0:
        return _under_tabs(upper, lower)
    for width in _WIDTHS[:1] if upper.isascii() and lower.isascii() else _WIDTHS:
        if cells := _cells(_tokens(upper, width), _tokens(lower, width)):
            return cells
    return []


def width_of(pairs: Sequence[tuple[str, str]]) -> Width | None:
    """The measure by which each lower line stands in the columns of its upper one, if there is one."""
    if any("\t" in upper or "\t" in lower for upper, lower in pairs):
        return None
    fitting = (each for each in _WIDTHS if all(_cells(_tokens(up, each), _tokens(low, each)) for up, low in pairs))
    return next(fitting, None)


def starts_in(line: str, width: Width) -> list[int]:
    return [token.start for token in _tokens(line, width)]


def _under_tabs(upper: str, lower: str) -> list[list[str]]:
    above, below = (re.split(r"\t+" if "\t\t" in upper else r"\t", line.strip(" ")) for line in (upper, lower))
    pairs = [(cell.split(), "".join(below[index : index + 1]).split()) for index, cell in enumerate(above)]
    if any(len(tokens) > 1 or (found and not tokens) for tokens, found in pairs):
        return []
    return [found for tokens, found in pairs if tokens]


def _cells(above: list[_Token], below: list[_Token]) -> list[list[str]]:
    """A column may be empty, but its first token starts with it, and none runs into the next."""
    starts = [token.start for token in above]
    cells: list[list[str]] = [[] for _token in above]
    for token in below:
        column = bisect_right(starts, token.start) - 1
        if column < 0 or (not cells[column] and token.start != starts[column]):
            return []
        if column + 1 < len(starts) and token.end >= starts[column + 1]:
            return []
        cells[column].append(token.text)
    # Short lines may line up by chance, so an empty column counts only where something was padded.
    return cells if all(cells) or any(token.is_padded for token in (*above, *below)) else []


def _tokens(line: str, width: Width) -> list[_Token]:
    tokens, column = [], 0
    for space, text in _TOKEN.findall(line):
        start = column + len(space)
        column = start + width(text)
        tokens.append(_Token(start, column, text, len(space) > 1))
    return tokens
