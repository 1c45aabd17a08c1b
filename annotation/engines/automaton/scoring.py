"""Turn a parse into candidates: its core as one root or as a compound, with features, glosses and a derivation."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from annotation.engines.automaton.network import WORD, Network
from annotation.engines.automaton.recognition import Parse, Span, fault
from annotation.engines.automaton.roots import Roots, RootStatus
from annotation.engines.automaton.word_list import ROOT_LENGTHS, Decomposition, WordList
from annotation.engines.base import Candidate, Features, Step
from annotation.engines.statistics.limits import MAX_WORD_LENGTH
from lexicon.analysis import AFFIX_SIGN, UNKNOWN, escape
from lexicon.messages import gettext_noop

_ROOT_STEPS = {
    RootStatus.LISTED: gettext_noop("a root in the lexicon"),
    RootStatus.SOUNDS_LISTED: gettext_noop("a root in the lexicon, in another spelling"),
    RootStatus.BARE_ENTRY: gettext_noop("an entry of the lexicon, taken as a root"),
    RootStatus.UNLISTED: gettext_noop("not in the lexicon"),
}
# A long word's likelihood can dwarf all else, and must not alone make it sure.
_MAX_LIKELIHOOD = 10.0


class RootedParse(NamedTuple):
    """A parse whose core is one root, or the two of a compound."""

    parse: Parse
    roots: tuple[Span, ...]

    @classmethod
    def plain(cls, parse: Parse) -> "RootedParse":
        return cls(parse, (parse.core,))

    @property
    def spans(self) -> list[Span]:
        return [*self.parse.spans[: self.parse.centre], *self.roots, *self.parse.spans[self.parse.centre + 1 :]]


@dataclass(frozen=True)
class FeatureExtractor:
    network: Network
    roots: Roots
    word_list: WordList
    gold_roots: Mapping[str, int]

    def cuts(self, parse: Parse) -> Iterator[RootedParse]:
        """The core as one root; then cut in two, if either half is a root of the lexicon."""
        yield RootedParse.plain(parse)
        scripts, core = self.network.scripts, parse.core
        if len(parse.word) > MAX_WORD_LENGTH or len(parse.spans) == 1 or core.label == WORD or not self.roots.glosses:
            return
        for place, is_clean in scripts.cuts(parse.word).items():
            halves = parse.word[core.start : place], parse.word[place : core.end]
            is_possible = is_clean and core.start < place < core.end and all(map(scripts.syllables, halves))
            if is_possible and any(self.roots.is_listed(scripts.trimmed(half)) for half in halves):
                yield RootedParse(parse, (core._replace(end=place), core._replace(start=place)))

    def decomposition(self, cut: RootedParse) -> Decomposition:
        scripts, word, centre = self.network.scripts, cut.parse.word, cut.parse.centre
        labels = cut.parse.labels
        if labels[centre] != WORD:
            labels[centre] = ROOT_LENGTHS[min(max(scripts.syllables(cut.parse.text(centre)), 1), len(ROOT_LENGTHS)) - 1]
        return Decomposition(tuple(scripts.sound(word[each.start : each.end]) for each in cut.roots), tuple(labels))

    def is_listed(self, sound: str) -> bool:
        return self.roots.is_listed(sound) or sound in self.network.whole_words

    def features(self, cuts: Sequence[RootedParse]) -> list[dict[str, float]]:
        """For all the cuts of one word. The likelihood is measured from that of the word as a new root."""
        word = cuts[0].parse.word
        sound = self.network.scripts.sound(word)
        decompositions = [self.decomposition(cut) for cut in cuts]
        likelihoods = [
            self.word_list.log_likelihood(sound, decomposition, self.is_listed) for decomposition in decompositions
        ]
        least = max(self.word_list.log_likelihood_as_new_root(sound), max(likelihoods) - _MAX_LIKELIHOOD)
        return [
            self.grammar_features(cut)
            | {
                "automaton:likelihood": likelihood - least,
                "automaton:other words": math.log1p(self.word_list.other_words_with(decomposition.roots[0], sound)),
            }
            for cut, decomposition, likelihood in zip(cuts, decompositions, likelihoods, strict=True)
        ]

    def grammar_features(self, cut: RootedParse) -> dict[str, float]:
        """Those that need no other word."""
        return {f"automaton:{name}": float(value) for name, value in self._facts(cut).items() if value}

    def candidate(self, text: str, cut: RootedParse, features: Features) -> Candidate:
        """`text` is the word with its capitals. The root of a compound is its first."""
        parse, spans = cut.parse, cut.spans
        morphs = self._morphs(cut, text if len(text) == len(parse.word) else parse.word)
        glosses, steps = zip(*map(self._explained, spans, morphs), strict=True)
        derivation = list(reversed(steps))
        scripts = self.network.scripts
        root_sound = scripts.sound(morphs[parse.centre].lower())
        if others := self.word_list.other_words_with(root_sound, scripts.sound(parse.word)):
            rule = gettext_noop("{0} is the root of other words in the list: {1}")
            derivation.append(Step(rule, f"{morphs[parse.centre]}\t{others}"))
        if len(cut.roots) > 1:
            derivation.append(Step(gettext_noop("a compound"), " + ".join(morphs[parse.centre :][:2])))
        derivation.append(self._outcome(parse))
        signs = [self.network.sign_before(span.label) for span in spans[1:]]
        return Candidate(
            joined(signs, map(escape, morphs)),
            morphs[parse.centre],
            tuple(derivation),
            features,
            "" if set(glosses) == {UNKNOWN} else joined(signs, glosses),
        )

    def _morphs(self, cut: RootedParse, spelled: str) -> list[str]:
        if len(cut.parse.spans) == 1:
            return [spelled]
        return [self.network.scripts.trimmed(spelled[span.start : span.end]) for span in cut.spans]

    def _outcome(self, parse: Parse) -> Step:
        if len(parse.spans) == 1 and parse.core.label != WORD:
            return Step(gettext_noop("left whole"))
        path = self.network.backward.path(parse.labels[::-1])
        states = " → ".join(["0", *(arc.target for arc in path)])
        return fault(self.network, parse) or Step(gettext_noop("accepted, reading from the right"), states)

    def _explained(self, span: Span, morph: str) -> tuple[str, Step]:
        if affix := span.allomorph:
            rule = gettext_noop("prefix") if affix.is_prefix else gettext_noop("suffix")
            name = " ".join(dict.fromkeys(filter(None, (affix.label, affix.gloss))))
            return _one_word(affix.gloss), Step(
                gettext_noop("clitic") if affix.is_clitic else rule, f"{morph} ({name})"
            )
        if span.label == WORD:
            meanings = map(self.network.whole_words.get, self.network.scripts.readings(morph.lower()))
            return _one_word(next(filter(None, meanings), "")), Step(gettext_noop("an affixless word"), morph)
        return self.roots.gloss(morph.lower()), Step(_ROOT_STEPS[self.roots.status(morph.lower())], morph)

    def _facts(self, cut: RootedParse) -> dict[str, float]:
        scripts, parse, spans = self.network.scripts, cut.parse, cut.spans
        if len(spans) == 1:
            return {"affixless word": 1} if parse.core.label == WORD else {"whole": 1}
        morphs = self._morphs(cut, parse.word)
        root, places = morphs[parse.centre], scripts.cuts(parse.word)
        status = RootStatus.LISTED if parse.core.label == WORD else self.roots.status(root)
        read, is_accepted = self.network.read_from_right(parse.labels)
        last = spans[-1].allomorph
        misfits = [
            span.allomorph
            for before, span in zip(morphs, spans[1:], strict=False)
            if span.allomorph and not span.allomorph.is_prefix and not self.network.fits(span.allomorph, before)
        ]
        facts: dict[str, float] = {
            "accepted" if is_accepted else "rejected": 1,
            "open end": not read,
            f"root {status}": 1,
            "known letters": len(root) if status == RootStatus.LISTED else 0,
            "unknown syllables": scripts.syllables(root) if status == RootStatus.UNLISTED else 0,
            "gold root": math.log1p(self.gold_roots.get(root, 0)),
            "hyphen in a morph": sum(AFFIX_SIGN in morph for morph in morphs),
            "affixes": len(parse.spans) - 1,
            "cut inside a syllable": sum(not places[span.start] for span in spans[1:]),
            "unwritten last vowel": scripts.lacks_last_vowel(parse.word, last.form) if last else 0,
            "wrong allomorph": len(misfits),
            "allomorph out of place": sum(bool(each.after) for each in misfits),
        }
        if len(cut.roots) > 1:
            second = morphs[parse.centre + 1]
            facts |= {"compound": 1, f"second {second}": 1}
            if self.roots.status(second) == RootStatus.UNLISTED:
                facts["unknown syllables"] += scripts.syllables(second)
        labels = ["#", *parse.labels, "#"]
        return facts | {f"order {first} {second}": 1 for first, second in pairwise(labels)}


def joined(signs: Sequence[str], parts: Iterable[str]) -> str:
    return "".join(sign + part for sign, part in zip(["", *signs], parts, strict=True))


def _one_word(gloss: str) -> str:
    return escape(".".join(gloss.split())) or UNKNOWN
