"""Lay a root's family out as a paradigm: prefixes down, suffixes across."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

from annotation.engines.shapes import shape_of
from lexicon.analysis import Analysis

T = TypeVar("T")
_ROOT = "ROOT"


@dataclass(frozen=True)
class Paradigm(Generic[T]):
    """*madis* (`m-adis`) and *pdesan* (`p-adis-an`) give:

    Paradigm(suffixes=["", "-an"], lines=[("m-", [[madis], []]), ("p-", [[], [pdesan]])])
    """

    suffixes: list[str]
    lines: list[tuple[str, list[list[T]]]]


def paradigm_of(forms: Iterable[tuple[str, str, T]]) -> Paradigm[T]:
    """From each form's analysis, its root, and what is to stand in its cell. An infix goes with the prefixes."""
    cells = defaultdict(list)
    for analysis, root, form in forms:
        before, _root, after = shape_of(analysis, root).partition(_ROOT)
        cells[before, after].append(form)
    prefixes = sorted({before for before, _after in cells}, key=_fewest_morphs_first)
    suffixes = sorted({after for _before, after in cells}, key=_fewest_morphs_first)
    return Paradigm(suffixes, [(before, [cells[before, after] for after in suffixes]) for before in prefixes])


def _fewest_morphs_first(affixes: str) -> tuple[int, str]:
    return len(Analysis.parse(f"x{affixes}x").morphs()), affixes
