"""Cut gold into train, dev and test, with no word in two parts."""

import hashlib
from collections import defaultdict
from collections.abc import Sequence

from lexicon.analysis import Analysis, root_key
from lexicon.formats.records import Record
from lexicon.spelling import fold

SHARES = {"test": 0.1, "dev": 0.1, "train": 0.8}


def split(records: Sequence[Record], seed: int, *, by_root: bool) -> dict[str, list[Record]]:
    """By root, no root is in two parts either: a word with two roots binds their families together."""
    leader: dict[str, str] = {}

    def find(name: str) -> str:
        while leader.setdefault(name, name) != name:
            leader[name] = leader[leader[name]]
            name = leader[name]
        return name

    if by_root:
        for record in records:
            root = root_key(record.root or Analysis.parse(record.analysis).root())
            first, second = sorted((find(f"word {fold(record.text)}"), find(f"root {root}")))
            leader[second] = first
    groups = defaultdict(list)
    for position, record in enumerate(records):
        groups[find(f"word {fold(record.text)}")].append(position)
    places: dict[str, list[int]] = {name: [] for name in SHARES}
    for name in sorted(groups, key=lambda name: hashlib.sha256(f"{seed} {name}".encode()).digest()):
        size = len(groups[name])
        part = next(
            (part for part, share in SHARES.items() if len(places[part]) + size / 2 <= share * len(records)), "train"
        )
        places[part] += groups[name]
    return {part: [records[position] for position in sorted(places[part])] for part in reversed(SHARES)}
