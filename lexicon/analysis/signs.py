"""The Leipzig signs, and what can be done with them without parsing a whole analysis."""

import re

from lexicon.spelling import fold

AFFIX_SIGN, COPY_SIGN, CLITIC_SIGN = "-", "~", "="
BOUNDARIES = AFFIX_SIGN + COPY_SIGN + CLITIC_SIGN
# What may stand at a morph's edge. With the backslash, these are all the signs.
EDGE_SIGNS = BOUNDARIES + "<>"
SIGNS = EDGE_SIGNS + "\\"
ZERO = "∅"
_SIGN = re.compile(f"[{re.escape(SIGNS)}]")
_SIGNS_AND_SPACES = re.compile(rf"[{re.escape(SIGNS)}\s]+")
_EDGE_SIGN = re.compile(f"([{EDGE_SIGNS}])")
_BOUNDARY = re.compile(rf"(?<!\\)[{BOUNDARIES}]")
_INFIX = re.compile(r"(?<!\\)<[^>]*>")
_ESCAPED = re.compile(rf"\\({_SIGN.pattern})")
_CIRCUMFIX_GAP = re.compile(r"[ …]+|\.\.\.")


def has_signs(text: str) -> bool:
    return bool(_SIGN.search(text))


def without_signs(text: str) -> str:
    return _SIGN.sub("", text)


def escape(form: str) -> str:
    """A morph as it is printed inside an analysis."""
    return form if form.isalpha() else _SIGN.sub(r"\\\g<0>", form)


def unescape(printed: str) -> str:
    return _ESCAPED.sub(r"\1", printed) if "\\" in printed else printed


def unbound(form: str) -> str:
    """A bound form's letters, without the hyphens that a dictionary writes: `-adis` gives *adis*."""
    return form.strip(AFFIX_SIGN)


def root_key(root: str) -> str:
    """A root as it is compared with morphs and other roots: `-Adis` gives *adis*."""
    return unbound(fold(root))


def affix_letters(affix: str) -> str:
    """An affix or clitic without the signs that show its side: `<n>` gives *n*, and `=ku` gives *ku*."""
    return affix.strip(EDGE_SIGNS)


def is_zero(form: str) -> bool:
    """Whether it is one of the ways to write a morph with no sound. A small ø is a vowel."""
    return form in (ZERO, "Ø", "0", "^0", "*0", "&0")


def circumfix_parts(form: str) -> list[str]:
    """`ka- -an`, `ka-…-an` and `ka...an` give *ka* and *an*."""
    return [unbound(part) for part in _CIRCUMFIX_GAP.split(form)]


def printed_forms(analysis: str) -> list[str]:
    """The segments of a printed analysis, still escaped and without infixes. It is quick, and checks nothing."""
    return _BOUNDARY.split(_INFIX.sub("", analysis) if "<" in analysis else analysis)


def split_at_signs(line: str) -> list[str]:
    """`go-<PST>` gives `go`, `-`, ``, `<`, `PST`, `>`, ``: the signs are at the odd places."""
    return _EDGE_SIGN.split(line)


def as_one_gloss(meaning: str) -> str:
    """A meaning as the gloss of one morph: "brother-in-law" gives `brother.in.law`."""
    return _SIGNS_AND_SPACES.sub(".", meaning)


def comparable(analysis: str) -> str:
    """Two analyses are the same answer if they differ only in case or in the choice among `-`, `~` and `=`."""
    return fold(analysis).replace(COPY_SIGN, AFFIX_SIGN).replace(CLITIC_SIGN, AFFIX_SIGN)
