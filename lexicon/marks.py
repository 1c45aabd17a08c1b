"""Marked text: a sentence, unchanged, with a sign after each syllable that takes one."""

import re
from collections.abc import Mapping

from lexicon.analysis import NotationError
from lexicon.messages import gettext as _
from lexicon.spelling import normal

MARKS = "#@%$&~^*"
EXCERPT_LENGTH = 20
_SPECIAL = re.compile(rf"[{MARKS}\\]")
_LETTER_OR_RUN = re.compile(rf"[{MARKS}\\]+|.", re.DOTALL)
_ESCAPE_OR_MARK = re.compile(rf"\\(.)|[{MARKS}]", re.DOTALL)


def print_marks(text: str, marks: Mapping[int, str]) -> str:
    r"""Put each mark at its offset. The text's own signs take a backslash: `Heh#\~heh`."""
    parts: list[str] = []
    start = 0
    for offset in sorted(marks):
        parts += (_escaped(text[start:offset]), marks[offset])
        start = offset
    return "".join(parts) + _escaped(text[start:])


def remove_marks(marked: str) -> str:
    """The text of a printed analysis."""
    return _ESCAPE_OR_MARK.sub(lambda found: found[1] or "", marked)


def parse_marks(marked: str, text: str) -> dict[int, str]:
    """The marks by their offset in `normal(text)`. Backslashes may be left out, since the text settles every sign."""
    marked, text = normal(marked), normal(text)
    marks = {}
    offset = 0
    for found in _LETTER_OR_RUN.finditer(marked):
        given = found[0]
        if not _SPECIAL.match(given):
            if not text.startswith(given, offset):
                raise _differs(marked, found.start(), text, offset)
            offset += 1
            continue
        own = _LETTER_OR_RUN.match(text, offset) if _SPECIAL.match(text, offset) else None
        spelled = own[0] if own else ""
        if not _spells(given, spelled):
            if given[0] not in MARKS or not _spells(given[1:], spelled):
                raise _differs(marked, found.start(), text, offset)
            marks[offset] = given[0]
        offset += len(spelled)
    if offset < len(text):
        raise _differs(marked, len(marked), text, offset)
    return marks


def excerpt(text: str, offset: int) -> str:
    """Enough of a text to find a place in it."""
    return text[max(0, offset - EXCERPT_LENGTH) : offset + EXCERPT_LENGTH].strip()


def _escaped(text: str) -> str:
    return _SPECIAL.sub(r"\\\g<0>", text)


def _spells(given: str, marks: str) -> bool:
    return given in (marks, _escaped(marks))


def _differs(marked: str, place: int, text: str, offset: int) -> NotationError:
    message = _(
        "The marked text has “%(given)s” where the entry has “%(expected)s”. "
        "It must be the entry's own text, with at most one mark after each syllable."
    )
    return NotationError(message % {"given": excerpt(marked, place), "expected": excerpt(text, offset)})
