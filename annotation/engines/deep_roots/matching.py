"""Find a given root in a word: by the rules or, where they fail, by breaking one of them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from annotation.engines.base import Features, Step
from annotation.engines.deep_roots.cuts import Affixes, Cut, infix_token
from annotation.engines.deep_roots.prefixes import Divider
from annotation.engines.deep_roots.sounds import Sounds
from annotation.engines.deep_roots.stems import FAR_MISS, Link, Stems
from annotation.engines.statistics.limits import MAX_WORD_LENGTH
from lexicon.messages import gettext_noop

MAX_UNKNOWN_SUFFIX = 4
_UNKNOWN_SUFFIX = gettext_noop("a suffix that the grammar lacks")
_UNKNOWN_INFIX = gettext_noop("an infix that the grammar lacks")


class Match(NamedTuple):
    """For *pdesan*: the root adis, the cut p + des + an, and the link that says how adis comes to be des."""

    root: str
    cut: Cut
    link: Link

    def noting(self, features: Features, *steps: Step) -> "Match":
        """The same, with more features and further steps."""
        link = self.link._replace(features={**self.link.features, **features}, steps=(*self.link.steps, *steps))
        return self._replace(link=link)


class Matcher:
    """Each method is given all the cuts of one word, or the word itself, and picks the cuts that hold the root."""

    def __init__(self, sounds: Sounds, affixes: Affixes, stems: Stems) -> None:
        self._sounds, self._affixes, self._stems = sounds, affixes, stems
        self.divider = Divider(sounds, affixes)

    def by_rule(self, roots: Sequence[str], cuts: Sequence[Cut]) -> list[Match]:
        """The cuts whose stem the sound rules, or an exception in the gold, make of one of the roots."""
        return [Match(root, cut, link) for root in roots for cut in cuts if (link := self._stems.link(root, cut))]

    def irregular(self, word: str, root: str, cuts: Sequence[Cut]) -> list[Match]:
        """So that a word which no rule spells still gets its root. Either its stem or one affix is irregular."""
        return [*self.near_misses(root, cuts), *self._unknown_suffixes(word, root), *self._unknown_infixes(word, root)]

    def has_known_prefixes(self, root: str, cut: Cut) -> bool:
        """Whether the letters before the stem, if there are any, divide into known prefixes and copies of the root."""
        return bool(self.divider.divisions(cut.prefix, root))

    def copy_base(self, root: str, cut: Cut) -> str:
        """What a reduplicant copies: the root, or its stem if the first consonant is gone, as in h-paha-an, *hhaan*."""
        starts_at_second_consonant = self._sounds.consonants(root)[1:2] == (cut.stem[0],)
        return cut.stem if starts_at_second_consonant else root

    def near_misses(self, root: str, cuts: Sequence[Cut]) -> list[Match]:
        """The cuts whose stem is the fewest edits from one that the rules give, and those with one edit more."""
        misses = []
        for cut in cuts:
            shares_a_letter = not set(root).isdisjoint(cut.stem)
            if (
                shares_a_letter
                and self.has_known_prefixes(self.copy_base(root, cut), cut)
                and not self._gives_the_onset_to_an_affix(root, cut)
            ):
                edits, link = self._stems.near_miss(root, cut)
                misses.append((edits, Match(root, cut, link)))
        fewest = min((edits for edits, _ in misses), default=0)
        return [match for edits, match in misses if edits <= fewest + 1]

    def cuts_with_unknown_suffix(self, word: str, root: str) -> list[Cut]:
        """Cuts that would be regular if the word's last letters were a suffix, the shortest suffix first."""
        sounds = self._sounds
        known = {glide + "".join(chain) for chain in self._affixes.suffixes for glide in ("", *sounds.glides)}
        endings = [word[-length:] for length in range(1, MAX_UNKNOWN_SUFFIX + 1)]
        suffixes = tuple((ending,) for ending in endings if sounds.syllables(ending) and ending not in known)
        cuts = replace(self._affixes, suffixes=suffixes).cuts(sounds, word[:MAX_WORD_LENGTH])
        return [
            cut
            for cut in cuts
            if cut.suffixes and (cut.stem == root or self._stems.link(root, cut)) and self.has_known_prefixes(root, cut)
        ]

    def _unknown_suffixes(self, word: str, root: str) -> Iterator[Match]:
        for cut in self.cuts_with_unknown_suffix(word, root):
            (suffix,) = cut.suffixes
            features = {"unknown suffix": 1.0, "unknown suffix: vowels": self._sounds.syllables(suffix) - 1}
            if cut.stem != root:
                features[FAR_MISS] = 1.0
            yield Match(root, cut, Link(features, (Step(_UNKNOWN_SUFFIX, suffix),)))

    def _unknown_infixes(self, word: str, root: str) -> Iterator[Match]:
        """Each consonant of the word but its first is tried as an infix."""
        consonants = dict.fromkeys(self._sounds.consonants(word)[1:])
        infixes = tuple((letter,) for letter in consonants if (letter,) not in self._affixes.infixes)
        cuts = [cut for cut in replace(self._affixes, infixes=infixes).cuts(self._sounds, word) if cut.infixes]
        for match in self.by_rule([root], cuts):
            if self.has_known_prefixes(root, match.cut):
                yield match.noting({"unknown infix": 1.0}, Step(_UNKNOWN_INFIX, infix_token(match.cut.infixes[0])))

    def _gives_the_onset_to_an_affix(self, root: str, cut: Cut) -> bool:
        """The root's first letter is its own: *macu* is not m-maanu, nor *klmei* k-m<m>alu-i."""
        if cut.infixes:
            return self._sounds.consonants(cut.stem)[:1] != self._sounds.consonants(root)[:1]
        return cut.prefix.endswith(root[0]) and not cut.stem.startswith(root[0])
