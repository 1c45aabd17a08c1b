"""Forward matching of stems against backward matching of suffixes, and the paper's choice among the results."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from annotation.engines.statistics.limits import MAX_CACHED, MAX_WORD_LENGTH
from annotation.engines.stem_suffix.memory import Memory
from annotation.engines.stem_suffix.sounds import Weakening
from annotation.engines.stem_suffix.stems import ANY_CLASS, StemList
from annotation.engines.stem_suffix.suffixes import AffixTables, Chain, Matcher

IRREGULAR = Weakening("", "", rare=True)
_MIN_PREFIXED_LENGTH = 3
_MIN_UNLISTED_LENGTH = 3


class SuffixParse(NamedTuple):
    prefix: str
    stem: str
    surface: str  # the stem as the word spells it
    change: Weakening | None
    chain: Chain
    clashes: int = 0  # suffixes that break vowel harmony
    misfit: bool = False  # the first suffix does not suit the stem's last letter, though the gold has such a joint

    def morphs(self) -> tuple[str, ...]:
        return (*filter(None, [self.prefix]), self.stem, *self.chain.forms)


class StemAsWord(NamedTuple):
    """A stem read as a word: as a known stem with suffixes that form stems, and as one with inflections."""

    derived: tuple[SuffixParse, ...]
    inflected: SuffixParse | None


class Segmenter:
    def __init__(self, grammar: AffixTables, stems: StemList, memory: Memory) -> None:
        self.grammar, self.stems, self.memory = grammar, stems, memory
        # Only these stretch the grammar: a possessive -i in the gold must not let the nonpast -i end a word.
        self.unforeseen = {forms for forms in memory.chains if not stems.matcher.foresees(forms)}
        self.matcher = Matcher(grammar, sorted(self.unforeseen)) if self.unforeseen else stems.matcher
        self._prefixes = sorted({*grammar.prefixes, *memory.prefixes})
        self._structures = lru_cache(MAX_CACHED)(self._find_structure)

    def knows(self, stem: str) -> bool:
        return stem in self.stems.classes or stem in self.memory.stems

    def classes(self, stem: str) -> set[str]:
        """A gold stem is of the classes that its suffixes show."""
        found = set(self.stems.classes.get(stem, ()))
        for form in self.memory.first_suffixes.get(stem, ()):
            for suffix in self.grammar.suffixes.get(form, ())[:1]:
                found.update(name for name in self.stems.class_names if suffix.may_follow(name))
        return found or {ANY_CLASS}

    def takes(self, stem: str, chain: Chain) -> bool:
        return not chain.suffixes or any(map(chain.suffixes[0].may_follow, self.classes(stem)))

    def parses(self, word: str, matcher: Matcher | None = None, *, known_only: bool = False) -> Iterator[SuffixParse]:
        """Every stem and split of the rest, the longest stem first. A prefix is cut only from a known stem."""
        if len(word) > MAX_WORD_LENGTH:
            yield SuffixParse("", word, word, None, Chain())
            return
        matcher = matcher or self.matcher
        yield from self._parses("", word, matcher, known_only)
        for prefix in self._prefixes:
            if word.startswith(prefix):
                found = self._parses(prefix, word[len(prefix) :], matcher, True)
                yield from (parse for parse in found if len(parse.stem) >= _MIN_PREFIXED_LENGTH)

    def paper(self, word: str) -> list[SuffixParse]:
        """Known stems whose suffixes keep harmony, the longer first; failing that, the suffixes alone decide.

        The paper keeps derivational suffixes in the stem, so a cut before one comes last: ishtin is not ishit-in.
        """
        known = [parse for parse in self.forward(word) if self._is_compound(parse.chain) and self._suits_stem(parse)]
        inflected = [parse for parse in known if not parse.chain.forming or self._is_attested(parse.chain)]
        found = [*(inflected or self._backward(word)), *known]
        distinct: dict[tuple[str, ...], SuffixParse] = {}
        for parse in found:
            distinct.setdefault(parse.morphs(), parse)
        return list(distinct.values())

    def forward(self, word: str, matcher: Matcher | None = None) -> list[SuffixParse]:
        found = [
            parse
            for parse in self.parses(word, matcher, known_only=True)
            if not parse.clashes and not parse.misfit and self.can_begin(parse.chain)
        ]
        return sorted(found, key=lambda parse: (-len(parse.stem), *self._preference(parse)))

    def can_begin(self, chain: Chain) -> bool:
        """Whether the chain's first suffix ever stands next to a stem."""
        if not chain.suffixes or self._is_attested(chain):
            return True
        return any(map(chain.suffixes[0].may_follow, self.stems.class_names or [ANY_CLASS]))

    def has_fuller_form(self, parse: SuffixParse) -> bool:
        """Stem lists hold weakened shapes too: with shirket and shirkit both listed, shirkiti is from the first."""
        if parse.change or not parse.chain.forms:
            return False
        recovered = self.grammar.sounds.recover(parse.stem, "".join(parse.chain.surfaces), starts_word=True)
        return any(
            change and not change.rare and self.knows(stem) and self.takes(stem, parse.chain)
            for stem, change in recovered
        )

    def spells(self, word: str, morphs: Sequence[str], *, starts_word: bool = True) -> bool:
        """Whether weakening, or a stem's irregular shape, turns these morphs into the word."""
        if len(morphs) <= 1 or len(word) > MAX_WORD_LENGTH:
            return word == "".join(morphs)
        for cut in range(1, len(word)):
            surface, rest = word[:cut], word[cut:]
            if self.can_be_written(morphs[0], surface, rest, starts_word=starts_word) and self.spells(
                rest, morphs[1:], starts_word=starts_word and surface in self._prefixes
            ):
                return True
        return False

    def can_be_written(self, morph: str, surface: str, rest: str, *, starts_word: bool = True) -> bool:
        recovered = self.grammar.sounds.recover(surface, rest, starts_word=starts_word)
        return morph in (*dict(recovered), *self._irregular(surface, rest))

    def structure(self, stem: str) -> StemAsWord:
        return self._structures(stem)

    def _find_structure(self, stem: str) -> StemAsWord:
        found = [
            parse
            for parse in self.parses(stem, self.stems.matcher, known_only=True)
            if parse.chain.forms and len(parse.stem) > 1 and not parse.misfit and self._is_sound(parse)
        ]
        found.sort(key=self._oddity)
        derived = tuple(parse for parse in found if parse.chain.forming == len(parse.chain.forms))
        inflected = [parse for parse in found if not parse.chain.suffixes[-1].slot.makes]
        # A stem of three letters or fewer holds a shorter one by chance: yash is not ya-sh.
        return StemAsWord(derived, inflected[0] if inflected and len(stem) > 3 else None)

    def _oddity(self, parse: SuffixParse) -> float:
        return parse.chain.cost + 2 * parse.clashes + (1 if parse.stem in self.stems.weakened else 0)

    def _backward(self, word: str) -> list[SuffixParse]:
        """For an unknown stem, the longest ending first. With no stem to check it against, no vowel is recovered."""
        count_syllables = self.grammar.alphabet.count_syllables
        found = [
            parse
            for parse in self.parses(word)
            if not (parse.prefix or parse.change or parse.clashes or parse.misfit or parse.chain.forming)
            and (not parse.chain.forms or (len(parse.stem) >= _MIN_UNLISTED_LENGTH and count_syllables(parse.stem)))
            and self.can_begin(parse.chain)
            and self._is_compound(parse.chain)
        ]
        return sorted(found, key=lambda parse: (len(parse.stem), *self._preference(parse)))

    def _is_compound(self, chain: Chain) -> bool:
        """What stands for the paper's list of compound suffixes: runs that are in order, approved or gold."""
        return not chain.unordered or self._is_attested(chain)

    def _is_attested(self, chain: Chain) -> bool:
        return chain.forms in self.grammar.compounds or chain.forms in self.memory.chains

    def _suits_stem(self, parse: SuffixParse) -> bool:
        """A noun takes no verb endings, so ademtin is not adem-t-in."""
        return self.takes(parse.stem, parse.chain) or parse.chain.forms in self.grammar.compounds

    def _is_sound(self, parse: SuffixParse) -> bool:
        return self.takes(parse.stem, parse.chain) and not parse.chain.odd_vowels

    def _preference(self, parse: SuffixParse) -> tuple[bool, bool, int, bool, float]:
        """Among stems of one length, where the paper is silent."""
        chain = parse.chain
        return (
            not self.takes(parse.stem, chain),
            parse.stem in self.stems.weakened or self.has_fuller_form(parse),
            -self.memory.stems[parse.stem] - self.memory.chains[chain.forms],
            chain.forms not in self.grammar.compounds,
            chain.cost,
        )

    def _parses(self, prefix: str, word: str, matcher: Matcher, known_only: bool) -> Iterator[SuffixParse]:
        sounds = self.grammar.sounds
        for cut in range(len(word), 0, -1):
            surface, ending = word[:cut], word[cut:]
            if not (chains := matcher.chains(ending)):
                continue
            stems = sounds.recover(surface, ending, starts_word=True)
            stems += [(stem, IRREGULAR) for stem in self._irregular(surface, ending)]
            for stem, change in stems:
                if (known_only or (change and not change.becomes)) and not self.knows(stem):
                    continue
                heard = surface if change is IRREGULAR else stem
                for chain in chains:
                    misfit = bool(chain.suffixes) and not sounds.letter_fits(heard, chain.suffixes[0].needs)
                    # One slip in the gold must not license adem-tin.
                    if not misfit or self.memory.joints[stem[-1], chain.forms[0]] > 1:
                        yield SuffixParse(prefix, stem, surface, change, chain, self._clashes(heard, chain), misfit)

    def _irregular(self, surface: str, ending: str) -> list[str]:
        before_suffix = self.stems.variants.get(surface, []) if ending else []
        return before_suffix + self.memory.variants.get(surface, [])

    def _clashes(self, stem: str, chain: Chain) -> int:
        clashes = 0
        for suffix in chain.suffixes:
            if suffix.needs and not self.grammar.sounds.vowel_fits(stem, suffix.needs):
                clashes += 1
            stem += suffix.form
        return clashes
