"""Repeatable cross-validation folds."""

import re
import zlib
from collections.abc import Container, Iterator, Sequence

from annotation.engines.base import Gold, Item
from lexicon.spelling import fold

_STOPS = re.compile(r'[-=.,;!"“”。，！？「」 ]')


def by_item(gold: Sequence[Gold]) -> dict[Item, list[Gold]]:
    groups: dict[Item, list[Gold]] = {}
    for each in gold:
        groups.setdefault(each.item, []).append(each)
    return groups


def folds(gold: Sequence[Gold], count: int = 5) -> Iterator[tuple[list[Gold], list[Gold]]]:
    """Pairs of (training, held out), whatever the gold's order.

    All analyses of one text fall on the same side, with its homographs, and so does all gold of one `family`.
    """
    groups = _groups(gold)
    shuffled = sorted(set(groups), key=lambda group: (zlib.crc32(group.encode()), group))
    number = {group: index % count for index, group in enumerate(shuffled)}
    for held in range(min(count, len(shuffled))):
        training = [each for each, group in zip(gold, groups, strict=True) if number[group] != held]
        yield training, [each for each, group in zip(gold, groups, strict=True) if number[group] == held]


def apart_from(gold: Sequence[Gold], held_out: Container[Item]) -> list[Gold]:
    """What may be learned for a test on these items: the gold that `folds` would not hold out with them."""
    groups = _groups(gold)
    tested = {group for each, group in zip(gold, groups, strict=True) if each.item in held_out}
    return [each for each, group in zip(gold, groups, strict=True) if group not in tested]


def _groups(gold: Sequence[Gold]) -> list[str]:
    texts = [_letters(each.item.text) for each in gold]
    families = dict(sorted((text, each.family) for text, each in zip(texts, gold, strict=True) if each.family))
    return [families.get(text, text) for text in texts]


def _letters(text: str) -> str:
    """A bound root is its free form, and a sentence is the same sentence with other stops."""
    return _STOPS.sub("", fold(text))
