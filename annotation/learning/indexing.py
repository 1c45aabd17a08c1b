"""The family and the morphs under which an entry is found. Helper processes import this, and no Django."""

from collections.abc import Mapping, Sequence
from typing import Any

from lexicon.analysis import Analysis, Kind, Morph, root_key
from lexicon.spelling import fold

FAMILY_LENGTH = 200
_LABELS = {Kind.PREFIX: "{}-", Kind.SUFFIX: "-{}", Kind.INFIX: "<{}>", Kind.CLITIC: "={}", Kind.REDUPLICANT: "{}~"}


def label(morph: Morph) -> str:
    """A morph as a dictionary cites it: `p-`, `<n>`, `-an`."""
    return _LABELS.get(morph.kind, "{}").format(fold(morph.form).replace(" ", "_"))


def labels(analysis: str, root: str) -> list[str]:
    return [label(morph) for morph in Analysis.parse(analysis).morphs(root)] if analysis else []


def family_key(root: str) -> str:
    return root_key(root)[:FAMILY_LENGTH]


def family_and_morphs(
    text: str, root: str, gold: Sequence[Mapping[str, Any]], proposed: Mapping[str, Any]
) -> tuple[str, str]:
    """From an entry's gold, or else from its first proposal."""
    shown = gold or ([proposed] if proposed else [])
    decided_root = gold[0]["root"] if gold else ""
    found = dict.fromkeys(each for choice in shown for each in labels(choice["analysis"], choice["root"]))
    return family_key(decided_root or root or proposed.get("root") or text), f" {' '.join(found)} "
