"""Find roots for a word whose entry gives none, or gives one that the rules cannot find in it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from annotation.engines.deep_roots.cuts import Cut
from annotation.engines.deep_roots.guessing import MIN_NEW_ROOT, Guesser
from annotation.engines.deep_roots.matching import Match, Matcher
from annotation.engines.deep_roots.sounds import Sounds
from annotation.engines.deep_roots.stems import DOUBTS, UNCHANGED, Stems
from annotation.engines.deep_roots.vocabulary import Vocabulary


@dataclass(frozen=True)
class RootSearch:
    sounds: Sounds
    vocabulary: Vocabulary
    stems: Stems
    matcher: Matcher
    guesser: Guesser

    def known_roots(self, cuts: Sequence[Cut]) -> Iterator[Match]:
        """Roots of the dictionary or the gold. `cuts` are those of one word."""
        for cut in cuts:
            yield from self._as_in_a_sister_word(cut, cuts)
            yield from self._by_rule(cut)
            yield from self._against_vowel_reduction(cut)

    def new_roots(self, word: str, cuts: Sequence[Cut], *, needs_a_sister: bool) -> Iterator[Match]:
        """Roots that neither has. With `needs_a_sister`, only unsuffixed ones that other words hold too."""
        possible = [cut for cut in cuts if self._could_be_a_root(cut)]
        if needs_a_sister:
            possible = [cut for cut in possible if not cut.suffixes and self.guesser.sisters(cut.stem, word)]
        for root, cut, _, features in self.guesser.new_roots(word, possible):
            if self.vocabulary.knows(root):
                continue
            if link := UNCHANGED if root == cut.stem else self.stems.link(root, cut):
                # A root that was made up to fit its stem gets no credit for fitting it.
                doubts = {name: value for name, value in link.features.items() if name in DOUBTS}
                yield Match(root, cut, link._replace(features={**doubts, **features}))

    def _by_rule(self, cut: Cut) -> Iterator[Match]:
        exceptions = self.stems.exceptions.get((cut.stem, bool(cut.suffixes)), ())
        for root in dict.fromkeys([*self.vocabulary.roots_like(cut), *exceptions]):
            # The particle a is a headword, but ga is not built on it.
            if len(root) < 2:
                continue
            # A root that stands plainly in the word may follow a prefix that the grammar lacks.
            can_follow = cut.stem == root or self.matcher.has_known_prefixes(root, cut)
            if can_follow and (link := self.stems.link(root, cut)):
                yield Match(root, cut, link)

    def _as_in_a_sister_word(self, cut: Cut, cuts: Sequence[Cut]) -> Iterator[Match]:
        """The dictionary puts hadan under haduc, so hadi may belong there too, though no rule gives had."""
        if not cut.suffixes:
            return
        for root in self.vocabulary.by_body.get(cut.stem, ()):
            if self.matcher.has_known_prefixes(root, cut) and not self.matcher.by_rule([root], cuts):
                for match in self.matcher.near_misses(root, cuts):
                    if match.cut.suffixes == cut.suffixes:
                        yield match.noting({"stem: as in a sister word": 1.0})

    def _against_vowel_reduction(self, cut: Cut) -> Iterator[Match]:
        """A text may keep a root's vowels before a suffix, or drop its last: quti-un, kes(a)-un."""
        if cut.suffixes and len(cut.stem) >= MIN_NEW_ROOT:
            for root, link in self.stems.loosely(cut, self.vocabulary.names):
                if not self.stems.link(root, cut):
                    yield Match(root, cut, link)

    def _could_be_a_root(self, cut: Cut) -> bool:
        is_long_enough = len(cut.stem) >= MIN_NEW_ROOT and self.sounds.syllables(cut.stem) > 0
        return is_long_enough and self.matcher.has_known_prefixes(cut.stem, cut)
