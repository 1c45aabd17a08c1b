"""The affixes of a language, and the ways to take them off a word, before any root is considered."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

from annotation.engines.deep_roots.sounds import Sounds, plain
from annotation.engines.grammar import Pack
from lexicon.analysis import EDGE_SIGNS, SIGNS, Analysis, affix_letters, escape

Chain = tuple[str, ...]
MAX_PREFIX_STRING = 10
# In the gold, an infix that only one word has is more often a slip than a discovery.
_WORDS_FOR_NEW_INFIX = 2
COPY = "RED"


def infix_token(infix: str) -> str:
    return f"<{escape(infix)}>"


def is_infix(piece: str) -> bool:
    return piece.startswith("<")


class Cut(NamedTuple):
    """A word in its written parts: pnsltudan is pns + ltud + an."""

    prefix: str
    infixes: Chain
    stem: str
    suffixes: Chain


@dataclass(frozen=True, slots=True)
class GoldWord:
    """An analysis in the terms of the method: p<n>s-lutuc-an is the pieces p, <n> and s, lutuc, and the suffix an."""

    word: str
    root: str
    pieces: Chain  # the prefixes and the infixes among them, as written
    tokens: Chain  # the same as the prefix model counts them
    infixes: Chain
    suffixes: Chain

    @classmethod
    def of(cls, sounds: Sounds, word: str, analysis: Analysis, root: str) -> Self:
        centre = analysis.root_index(root)
        host, root = analysis.segments[centre], plain(root)
        pieces: list[str] = []
        for segment in analysis.segments[:centre]:
            start = 0
            for infix in segment.infixes:
                pieces += [plain(segment.form[start : infix.offset]), infix_token(plain(infix.form))]
                start = infix.offset
            pieces.append(plain(segment.form[start:]))
        form, infixes = plain(host.form), tuple(plain(infix.form) for infix in host.infixes)
        # No hyphen follows an infix, so p<n>adis holds a prefix too if its root is adis.
        if infixes and (not (offset := host.infixes[-1].offset) or form[offset:] == root):
            pieces += [form[:offset], *map(infix_token, infixes)]
            form, infixes = form[offset:], ()
        written = tuple(filter(None, pieces))
        suffixes = tuple(plain(segment.joined()) for segment in analysis.segments[centre + 1 :])
        return cls(plain(word), form, written, _tokens(sounds, written, form), infixes, suffixes)

    @property
    def prefix(self) -> str:
        return "".join(self.bare_pieces)

    @property
    def bare_pieces(self) -> Chain:
        return tuple(affix_letters(piece) for piece in self.pieces)

    def cut(self, sounds: Sounds) -> Cut | None:
        """The word's written parts, if its affixes stand in it unchanged."""
        return next(
            (
                cut
                for cut in Affixes((), (self.infixes,), (self.suffixes,)).cuts(sounds, self.word)
                if (cut.prefix, cut.infixes, cut.suffixes) == (self.prefix, self.infixes, self.suffixes)
            ),
            None,
        )


def _tokens(sounds: Sounds, pieces: Chain, root: str) -> Chain:
    """Each prefix without the vowel that it took from the root, and each copy as RED: p-pa-adis gives RED and p."""
    tokens: list[str] = []
    added_vowels = {sounds.harmonic_vowel(root), *sounds.linking_vowels}
    for index, piece in enumerate(pieces):
        following = [each for each in pieces[index + 1 :] if not is_infix(each)]
        if piece in added_vowels and tokens and is_infix(tokens[-1]):
            continue
        copies = (following[0][:1],) if following else sounds.copies(root)
        if piece in copies:
            tokens.append(COPY)
        elif not following and len(piece) > 1 and piece[-1] in added_vowels:
            tokens.append(piece[:-1])
        else:
            tokens.append(piece)
    return tuple(tokens)


@dataclass(frozen=True)
class Affixes:
    prefixes: Chain
    infixes: tuple[Chain, ...]
    suffixes: tuple[Chain, ...]

    @classmethod
    def of(cls, pack: Pack) -> Self:
        def chains(affix_type: str) -> tuple[Chain, ...]:
            rows = [row["affixes"] for row in pack.tables["affix_chains"] if row["type"] == affix_type]
            cells = [*pack.affixes(affix_type), *rows]
            return _distinct(tuple(cell.translate(_SIGNS_AS_SPACES).lower().split()) for cell in cells)

        return cls(tuple(form for chain in chains("prefix") for form in chain), chains("infix"), chains("suffix"))

    def with_gold(self, gold_words: Sequence[GoldWord]) -> Self:
        prefixes = sorted({token for each in gold_words for token in each.tokens if not is_infix(token)} - {COPY})
        infixes = Counter(each.infixes for each in gold_words)
        return type(self)(
            tuple(dict.fromkeys([*self.prefixes, *prefixes])),
            _distinct([*self.infixes, *sorted(each for each in infixes if infixes[each] >= _WORDS_FOR_NEW_INFIX)]),
            _distinct([*self.suffixes, *sorted(each.suffixes for each in gold_words)]),
        )

    @cached_property
    def _spelled_suffixes(self) -> list[tuple[str, Chain]]:
        return [("".join(chain), chain) for chain in self.suffixes if chain]

    def bodies(self, word: str) -> list[tuple[str, Chain]]:
        """The word with no suffix taken off, then with each that it ends in."""
        found: list[tuple[str, Chain]] = [(word, ())]
        for suffix, chain in self._spelled_suffixes:
            if word.endswith(suffix) and suffix != word:
                found.append((word[: -len(suffix)], chain))
        return found

    def other_divisions(self, suffixes: Chain) -> list[Chain]:
        """Annotators differ: -ani may be written -an-i, and -an-an as -anan."""
        if len(suffixes) != 1:
            return [("".join(suffixes),)] if suffixes else []
        pairs = [(suffixes[0][:at], suffixes[0][at:]) for at in range(1, len(suffixes[0]))]
        return [pair for pair in pairs if pair[:1] in self.suffixes and pair[1:] in self.suffixes]

    def cuts(self, sounds: Sounds, word: str) -> list[Cut]:
        places = list(self._infix_places(sounds, word))
        # A sign of the notation that is part of the spelling belongs to the root.
        signs = () if word.isalpha() else (at for at, letter in enumerate(word) if letter in SIGNS or letter == " ")
        longest = min(signs, default=len(word))
        cuts = []
        for body, suffixes in self.bodies(word):
            cuts += [Cut(word[:at], (), body[at:], suffixes) for at in range(min(len(body), MAX_PREFIX_STRING + 1))]
            for start, after, chain in places:
                if rest := body[after + len("".join(chain)) :]:
                    cuts.append(Cut(word[:start], chain, word[start:after] + rest, suffixes))
        return [cut for cut in cuts if len(cut.prefix) <= longest] if longest < len(word) else cuts

    def _infix_places(self, sounds: Sounds, word: str) -> Iterator[tuple[int, int, Chain]]:
        """Where a consonant starts and ends, and the infixes that follow it: 0, 1 and (m, n) in *cmnebu*."""
        for chain in self.infixes:
            infix = "".join(chain)
            if not infix or infix not in word[1:]:
                continue
            for end in range(1, min(len(word), MAX_PREFIX_STRING)):
                if word.startswith(infix, end) and word[end - 1] not in sounds.vowels:
                    yield end - 1, end, chain
                    yield from (
                        (end - len(each), end, chain) for each in sounds.digraphs if word.endswith(each, 0, end)
                    )


_SIGNS_AS_SPACES = str.maketrans(dict.fromkeys(EDGE_SIGNS, " "))


def _distinct(chains: Iterable[Chain]) -> tuple[Chain, ...]:
    return tuple(dict.fromkeys(filter(None, chains)))
