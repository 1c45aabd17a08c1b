"""The structure of a prefix string: its possible divisions, and the paper's unigram and bigram models."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple, Self

from annotation.engines.deep_roots.cuts import COPY, Affixes, Chain, infix_token, is_infix
from annotation.engines.deep_roots.sounds import Sounds
from annotation.engines.grammar import Pack
from annotation.engines.statistics.limits import MAX_CACHED
from lexicon.analysis import AFFIX_SIGN, escape

START = "$"
UNKNOWN = "?"
_MAX_UNKNOWN = 3
_MAX_COPY_LENGTH = 4  # two digraphs
IMPOSSIBLE = -30.0  # stands for log 0, which λ = 0 or α = 0 can give


class Smoothing(NamedTuple):
    bigram: bool
    lidstone: float
    back_off: float

    @classmethod
    def of(cls, pack: Pack) -> Self:
        return cls(pack.text("prefix_model") == "bigram", pack.number("lidstone"), pack.number("back_off"))


@dataclass(frozen=True)
class PrefixModel:
    smoothing: Smoothing
    types: int
    counts: Counter[str]
    pairs: Counter[tuple[str, str]]
    followed: Counter[str]

    @classmethod
    def train(cls, smoothing: Smoothing, affixes: Affixes, strings: Iterable[Chain]) -> Self:
        pairs = Counter(pair for tokens in strings for pair in pairwise((START, *tokens)))
        counts: Counter[str] = Counter()
        followed: Counter[str] = Counter()
        for (first, second), count in pairs.items():
            followed[first] += count
            counts[second] += count
        return cls(smoothing, len(token_types(affixes)), counts, pairs, followed)

    def without(self, tokens: Chain) -> Self:
        """The model as it would be had one word with these tokens not been counted."""
        pairs = list(pairwise((START, *tokens)))
        followed = self.followed - Counter(first for first, _ in pairs)
        return replace(self, counts=self.counts - Counter(tokens), pairs=self.pairs - Counter(pairs), followed=followed)

    def unigram(self, token: str) -> float:
        """Lidstone: (count + λ) / (N + Bλ)."""
        added = self.smoothing.lidstone
        return (self.counts[token] + added) / (self.counts.total() + self.types * added or 1)

    def probability(self, previous: str, token: str) -> float:
        if not self.smoothing.bigram:
            return self.unigram(token)
        if count := self.pairs[previous, token]:
            return count / self.followed[previous]
        return self.smoothing.back_off * self.unigram(token)

    def log_probability(self, tokens: Chain) -> float:
        chances = [self.probability(*pair) for pair in pairwise((START, *tokens))]
        return sum(math.log(chance) if chance else IMPOSSIBLE for chance in chances)


def token_types(affixes: Affixes) -> list[str]:
    infixes = (infix_token(infix) for chain in affixes.infixes for infix in chain)
    return list(dict.fromkeys([*affixes.prefixes, *infixes, COPY]))


class Division(NamedTuple):
    """One structure of a prefix string. `text` is printed straight before the root: `p<n>s-`, `p<n>`."""

    text: str
    tokens: Chain
    vowel: str = ""  # added to the last prefix, by harmony or as a link
    unknown: str = ""  # a piece that is no known prefix


NO_PREFIX = Division("", ())


def printed(pieces: Sequence[str]) -> str:
    """A hyphen follows each prefix, but stands on neither side of an infix: p<n>s-, m<n>e-, p<n>."""
    text = ""
    for piece in pieces:
        text = text.removesuffix(AFFIX_SIGN) + piece if is_infix(piece) else text + escape(piece) + AFFIX_SIGN
    return text


class Divider:
    """Lists the divisions of prefix strings into known prefixes, infixes and reduplicants."""

    def __init__(self, sounds: Sounds, affixes: Affixes) -> None:
        self._sounds = sounds
        self._prefixes = frozenset(affixes.prefixes)
        self._longest = max([_MAX_COPY_LENGTH, *map(len, affixes.prefixes)])
        self._infixes = [("".join(chain), tuple(map(infix_token, chain))) for chain in affixes.infixes]
        self._sequences = lru_cache(MAX_CACHED)(self._list_sequences)
        self._known = lru_cache(MAX_CACHED)(lambda *key: tuple(self._divide(*key)))

    def divisions(self, string: str, root: str) -> tuple[Division, ...]:
        if not string:
            return (NO_PREFIX,)
        # The root matters only through what it lends to the string's end, so most roots share one answer.
        copies = tuple([copy for copy in self._sounds.copies(root) if copy in string[-len(copy) - 2 :]])
        return self._known(string, self._sounds.opening_vowel(root), copies)

    def with_unknown(self, string: str, root: str) -> tuple[Division, ...]:
        """The whole string as one new prefix; and, if known prefixes cannot spell it, a new one among them."""
        if not string:
            return ()
        found = [Division(printed([string]), (UNKNOWN,), unknown=string)]
        if self.divisions(string, root):
            return tuple(found) if len(string) <= _MAX_UNKNOWN else ()
        for at in range(1, len(string)):
            head, tail = string[:at], string[at:]
            for text, tokens, vowel, _ in self.divisions(tail, root):
                if not is_infix(tokens[0]):
                    found.append(Division(printed([head]) + text, (UNKNOWN, *tokens), vowel, head))
            for pieces, tokens in self._sequences(head, ()):
                found.append(Division(printed([*pieces, tail]), (*tokens, UNKNOWN), unknown=tail))
        return tuple(found)

    def _divide(self, string: str, opening: str, copies: Chain) -> Iterator[Division]:
        # A vowel is a reduplicant only on its own: o-oda, but so-osa.
        copies = tuple(copy for copy in copies if copy != opening or copy == string)
        for pieces, tokens in self._sequences(string, copies):
            yield Division(printed(pieces), tokens)
        if string[1:] and string[-1] in (self._sounds.harmonic_vowel(opening), *self._sounds.linking_vowels):
            for pieces, tokens in self._sequences(string[:-1], copies):
                yield Division(printed(pieces).removesuffix(AFFIX_SIGN) + string[-1] + AFFIX_SIGN, tokens, string[-1])
        if opening:
            # With no consonant to follow, an infix opens the word: <n>apa.
            yield from (Division("".join(tokens), tokens) for infix, tokens in self._infixes if infix == string)

    def _list_sequences(self, string: str, copies: Chain) -> list[tuple[Chain, Chain]]:
        """Pairs of the pieces as written and their tokens."""
        if not string:
            return [((), ())]
        found = []
        for length in range(1, min(len(string), self._longest) + 1):
            piece, rest = string[:length], string[length:]
            endings: list[tuple[Chain, str]] = [((), rest)]
            if len(self._sounds.letters(piece)) == 1 and piece not in self._sounds.vowels:
                endings += [(tokens, rest[len(infix) :]) for infix, tokens in self._infixes if rest.startswith(infix)]
            for infixes, after in endings:
                # A reduplicant copies the root, or the prefix after it: p-p-osa.
                copied = (piece == after[0]) if after else (piece in copies)
                if copied or piece in self._prefixes:
                    name = COPY if copied else piece
                    tails = self._sequences(after, copies)
                    found += [((piece, *infixes, *pieces), (name, *infixes, *tokens)) for pieces, tokens in tails]
        return found
