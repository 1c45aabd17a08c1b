"""Backward matching: every way in which the end of a word splits into single suffixes."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from annotation.engines.grammar import Pack
from annotation.engines.statistics.limits import MAX_CACHED
from annotation.engines.stem_suffix import declarations
from annotation.engines.stem_suffix.alphabet import Alphabet
from annotation.engines.stem_suffix.sounds import HarmonyClass, Sounds
from lexicon.analysis import AFFIX_SIGN, unbound

WORD_END = ""
_SPLITS_KEPT = 14


class Slot(NamedTuple):
    name: str = ""
    follows: frozenset[str] = frozenset()
    makes: str = ""
    needs_more: bool = False


class Suffix(NamedTuple):
    form: str
    gloss: str = ""
    slot: Slot = Slot()
    needs: tuple[HarmonyClass, ...] = ()
    rare: bool = False
    from_gold: bool = False

    def harmony_type(self) -> int:
        """The paper's four types: one form; chosen by the last letter; by the last vowel; by both."""
        by_letter = any(not need.of_vowels for need in self.needs)
        if any(need.of_vowels for need in self.needs):
            return 4 if by_letter else 3
        return 2 if by_letter else 1

    def may_follow(self, name: str) -> bool:
        """Whether the order of suffixes lets it follow this slot or stem class."""
        return not self.from_gold and (not self.slot.name or not name or name in self.slot.follows)


class Chain(NamedTuple):
    """A compound suffix, as its single suffixes and as the word spells each of them."""

    suffixes: tuple[Suffix, ...] = ()
    forms: tuple[str, ...] = ()
    surfaces: tuple[str, ...] = ()
    cost: float = 0
    unordered: int = 0  # joints that only the gold or an approved compound allows
    odd_vowels: int = 0  # vowels that weaken by a rare rule, or that should have weakened
    forming: int = 0  # suffixes that would usually stay inside the stem


class AffixTables:
    """A pack's tables, read into letters."""

    def __init__(self, pack: Pack) -> None:
        self.alphabet = Alphabet(pack)
        self.sounds = Sounds(pack, self.alphabet)
        read = self.alphabet.read
        slots = {
            row["slot"]: Slot(
                row["slot"], frozenset(row["follows"].split()), row["makes"], row["needs_more"] == declarations.YES
            )
            for row in pack.tables[declarations.SLOTS.name]
        }
        self.suffixes: dict[str, list[Suffix]] = {}
        self.prefixes: dict[str, str] = {}
        for row in pack.tables[declarations.SUFFIXES.name]:
            form = read(unbound(row["form"]))
            if form and row["type"] in ("prefix", "proclitic"):
                self.prefixes.setdefault(form, row["gloss"])
            elif form and row["type"] in ("suffix", "clitic"):
                needs = tuple(self.sounds.classes[name] for name in row["after"].split())
                suffix = Suffix(
                    form, row["gloss"], slots.get(row["slot"], Slot()), needs, row["rare"] == declarations.YES
                )
                self.suffixes.setdefault(form, []).append(suffix)
        self.compounds = {
            tuple(read(form) for form in compound_parts(row["suffixes"]))
            for row in pack.tables[declarations.COMPOUNDS.name]
        }


def compound_parts(cell: str) -> list[str]:
    return cell.replace(AFFIX_SIGN, " ").replace("+", " ").split()


class Matcher:
    """Splits endings by the grammar, and by the runs of suffixes that are approved or are in the gold."""

    def __init__(
        self, grammar: AffixTables, attested: Iterable[tuple[str, ...]] = (), *, any_order: bool = False
    ) -> None:
        self._sounds = grammar.sounds
        self._any_order = any_order
        self._suffixes = dict(grammar.suffixes)
        self._joints: set[tuple[str, str]] = set()
        for forms in (*grammar.compounds, *attested):
            self._joints.update(pairwise((*forms, WORD_END)))
            for form in forms:
                self._suffixes.setdefault(form, [Suffix(form, from_gold=True)])
        self._longest = max(map(len, self._suffixes), default=0)
        self._chains = lru_cache(MAX_CACHED)(
            lambda ending: sorted(self._splits(ending), key=lambda chain: chain.cost)[:_SPLITS_KEPT]
        )

    def chains(self, ending: str) -> list[Chain]:
        """The splits of an ending, the simplest first."""
        return self._chains(ending) if ending else [Chain()]

    def foresees(self, forms: tuple[str, ...]) -> bool:
        """Whether these suffixes are cut off a stem in this order, in some sense of each."""
        return any(chain.forms == forms and not chain.forming for chain in self.chains("".join(forms)))

    def _splits(self, ending: str) -> Iterator[Chain]:
        for cut in range(min(len(ending), self._longest), 0, -1):
            surface, rest = ending[:cut], ending[cut:]
            if not (tails := self.chains(rest)):
                continue
            for form, change in self._sounds.recover(surface, rest, starts_word=False):
                for suffix in self._suffixes.get(form, ()):
                    odd = change.rare if change else self._sounds.resists(surface, rest, starts_word=False)
                    yield from self._joined(suffix, surface, odd, tails)

    def _joined(self, suffix: Suffix, surface: str, odd: bool, tails: list[Chain]) -> Iterator[Chain]:
        seen = set()
        forming = bool(suffix.slot.makes)
        oddities = [suffix.rare, odd, forming].count(True)
        for tail in tails:
            unordered = not self._in_order(suffix, tail)
            if unordered and (suffix.form, tail.forms[0] if tail.forms else WORD_END) not in self._joints:
                continue
            if (tail.forms, unordered) not in seen:
                seen.add((tail.forms, unordered))
                yield Chain(
                    (suffix, *tail.suffixes),
                    (suffix.form, *tail.forms),
                    (surface, *tail.surfaces),
                    tail.cost + 1 + oddities + (1.5 if unordered else 0),
                    tail.unordered + unordered,
                    tail.odd_vowels + odd,
                    tail.forming + forming,
                )

    def _in_order(self, suffix: Suffix, tail: Chain) -> bool:
        if not tail.suffixes:
            return not suffix.slot.needs_more and not suffix.from_gold
        following = tail.suffixes[0]
        if suffix.from_gold or not self._sounds.letter_fits(suffix.form, following.needs):
            return False
        return self._any_order or following.may_follow(suffix.slot.makes or suffix.slot.name)
