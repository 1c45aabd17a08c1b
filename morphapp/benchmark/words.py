"""A made-up language that is built like Seediq, for lexicons of any size."""

import csv
import random
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

_CONSONANTS, _VOWELS = "bcdghklmnpqrstx", "aeiu"
_PREFIXES = ("", "m", "p", "s", "t", "k", "mp", "pk", "sp")
_SUFFIXES = ("", "", "an", "un", "i", "ani")
_MEANINGS = ("carry", "water", "old", "to weave", "millet", "hunt", "mountain", "ask", "firewood", "sing")
FAMILY = 5


class Word(NamedTuple):
    word: str
    root: str
    gloss: str
    analysis: str


def words(count: int) -> list[Word]:
    """A longer list begins with the shorter ones."""
    return list(islice(_endless(), count))


def write_dictionary(path: Path, count: int, gold: int = 0) -> Path:
    """About `gold` of the words, spread through the file, come with their analyses."""
    every = max(1, count // gold) | 1 if gold else 0
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, delimiter="\t", lineterminator="\n")
        writer.writerow(Word._fields)
        for number, word in enumerate(islice(_endless(), count)):
            is_gold = every and number % every == number // every % min(every, FAMILY)
            writer.writerow(word if is_gold else word._replace(analysis=""))
    return path


def _endless() -> Iterator[Word]:
    chance = random.Random(0)
    seen: set[str] = set()
    while True:
        shape = (_CONSONANTS, _VOWELS) * chance.choice((2, 3, 3)) + (_CONSONANTS,)
        root, meaning = "".join(map(chance.choice, shape)), chance.choice(_MEANINGS)
        if root in seen:
            continue
        affixes = [("", ""), *((chance.choice(_PREFIXES), chance.choice(_SUFFIXES)) for _ in range(FAMILY - 1))]
        for prefix, suffix in affixes:
            word = prefix + (_reduced(root + suffix) if suffix else root)
            if word not in seen:
                seen.add(word)
                yield Word(word, root, meaning, "-".join(filter(None, (prefix, root, suffix))))


def _reduced(stem: str) -> str:
    """Every vowel before the last two drops."""
    dropped = [place for place, letter in enumerate(stem) if letter in _VOWELS][:-2]
    return "".join(letter for place, letter in enumerate(stem) if place not in dropped)
