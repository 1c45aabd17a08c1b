"""The sound rules that turn a root and a suffix into their written form."""

from functools import lru_cache
from typing import NamedTuple

from annotation.engines.deep_roots.declarations import words_of
from annotation.engines.grammar import Pack
from annotation.engines.statistics.limits import MAX_CACHED
from lexicon.analysis import affix_letters, root_key
from lexicon.spelling import fold, graphemes

Letters = tuple[str, ...]


@lru_cache(MAX_CACHED)
def plain(form: str) -> str:
    """A word or morph as the engine compares it. Dictionaries write a bound root as `-cuqir-`."""
    return root_key(form).strip()


class LastSyllable(NamedTuple):
    """A form cut before its last vowel: h·al·u·y has the head hal, the vowel u and the coda y."""

    head: str
    vowel: str
    coda: str

    @property
    def ending(self) -> str:
        return self.vowel + self.coda


class Sounds:
    def __init__(self, pack: Pack) -> None:
        self.vowels = frozenset(words_of(pack, "vowels"))
        self.natural_glides = frozenset(words_of(pack, "glides"))
        self.glides = sorted({graphemes(pair)[-1] for pair in self.natural_glides})
        self.linking_vowels = tuple(words_of(pack, "linking_vowels"))
        self.fusions = [(plain(row["prefix"]), plain(row["consonant"])) for row in pack.tables["fusions"]]
        self.prefixes = frozenset(map(plain, pack.affixes("prefix")))
        self._infixes = tuple(affix_letters(fold(form)) for form in pack.affixes("infix"))
        self.digraphs = (*map(fold, pack.digraphs), *sorted(vowel for vowel in self.vowels if len(vowel) > 1))
        self._vowel_letters = "".join(self.vowels)
        self._harmony = bool(pack.settings["vowel_harmony"])
        self._copy_patterns = words_of(pack, "copy_patterns")
        self._kept = int(pack.number("kept_vowels"))
        self.letters, self.consonants = lru_cache(MAX_CACHED)(self._letters), lru_cache(MAX_CACHED)(self._consonants)
        self.last_syllable, self.copies = (
            lru_cache(MAX_CACHED)(self._last_syllable),
            lru_cache(MAX_CACHED)(self._copies),
        )
        self.reduce_vowels = lru_cache(MAX_CACHED)(self._reduce_vowels)

    def _letters(self, form: str) -> Letters:
        return tuple(graphemes(form, self.digraphs))

    def _consonants(self, form: str) -> Letters:
        return tuple([letter for letter in self.letters(form) if letter not in self.vowels])

    def syllables(self, form: str) -> int:
        return len(self.letters(form)) - len(self.consonants(form))

    def skeleton(self, form: str) -> str:
        """The consonants before the last vowel, which no suffix changes."""
        return "".join(self.consonants(self.last_syllable(form).head))

    def onset(self, form: str) -> str:
        """The first letter that is no vowel and no part of one."""
        return form.lstrip(self._vowel_letters)[:1]

    def touches_the_root(self, prefix: str, string: str) -> bool:
        """Whether the prefix ends a prefix string, but for an infix in it: m does in mn, and not in mt."""
        return string.endswith((prefix, *(prefix + infix for infix in self._infixes)))

    def parts_a_digraph(self, before: str, after: str) -> bool:
        return before[-1:] + after[:1] in self.digraphs

    def opening_vowel(self, form: str) -> str:
        first = self.letters(form)[0] if form else ""
        return first if first in self.vowels else ""

    def harmonic_vowel(self, root: str) -> str:
        """The vowel that a prefix may take from the root: s-osa → soosa."""
        return self.opening_vowel(root) if self._harmony else ""

    def _last_syllable(self, form: str) -> LastSyllable:
        letters = self.letters(form)
        last = next((at for at in reversed(range(len(letters))) if letters[at] in self.vowels), None)
        return (
            LastSyllable(form, "", "")
            if last is None
            else LastSyllable("".join(letters[:last]), letters[last], "".join(letters[last + 1 :]))
        )

    def keeps_last_vowel(self, suffix: str) -> bool:
        return self.syllables(suffix) < self._kept

    def _reduce_vowels(self, stem: str, suffix: str) -> str:
        """The stem with every vowel before the word's last two dropped, unless it doubles its neighbour.

        hetur-ani → htr(ani), but osa-an-un → sa(anun).
        """
        own = self.letters(stem)
        letters = own + self.letters(suffix)
        places = [at for at, letter in enumerate(letters) if letter in self.vowels]
        dropped = places[: -self._kept]
        if dropped and letters[dropped[-1]] == letters[dropped[-1] + 1]:
            dropped.pop()
        return "".join([letter for at, letter in enumerate(own) if at not in dropped])

    def glides_between(self, stem: str, suffix: str) -> list[str]:
        """A glide may part two different vowels: cebu-an → cbuwan."""
        _, vowel, coda = self.last_syllable(stem)
        return self.glides if vowel and not coda and self.opening_vowel(suffix) not in ("", vowel) else []

    def _copies(self, base: str) -> Letters:
        """The reduplicants that may stand before a base: s-seediq, le-eluw (and o-oda), kr-kere."""
        consonants, vowel = self.consonants(base), self.opening_vowel(base)
        first = "".join(consonants[:1])
        patterns = {"c": [first], "cv": [first + vowel, vowel] if vowel else [], "cc": ["".join(consonants[:2])]}
        found = [copy for name in self._copy_patterns for copy in patterns[name] if copy]
        # Before a vowel, what looks like a copy is more likely the prefix: m-imah, so-osa.
        prefix_like = {first, first + self.harmonic_vowel(base)} if vowel and first in self.prefixes else set()
        return tuple(dict.fromkeys(copy for copy in found if copy not in prefix_like))

    def infix_offset(self, root: str) -> int:
        """An infix follows the first consonant, even where a vowel before it was dropped: ad<n>is-an-an."""
        consonants = self.consonants(root)
        return root.index(consonants[0]) + len(consonants[0]) if consonants else 0
