"""Turn a parse into candidates: its core as one root or as a compound, with features, glosses and a derivation."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from annotation.engines.automaton.network import WORD, Network
from annotation.engines.automaton.recognition import MAX_WORD_LENGTH, Parse, Piece, fault
from annotation.engines.automaton.roots import Roots, Standing
from annotation.engines.base import Candidate, Step
from annotation.engines.glossing import UNKNOWN
from lexicon.messages import gettext_noop
from lexicon.notation import escape

_ROOT_STEPS = {
    Standing.LISTED: gettext_noop("a root in the lexicon"),
    Standing.SOUNDS_LISTED: gettext_noop("a root in the lexicon, in another spelling"),
    Standing.BARE_ENTRY: gettext_noop("an entry of the lexicon, taken as a root"),
    Standing.UNLISTED: gettext_noop("not in the lexicon"),
}


@dataclass(frozen=True)
class Describer:
    network: Network
    roots: Roots
    families: Mapping[str, Sequence[str]]  # core → the dictionary's words that are accepted with it
    gold_roots: Mapping[str, int]

    def candidates(self, text: str, parse: Parse) -> Iterator[Candidate]:
        """The core as one root; then cut in two, if either half is a root of the lexicon."""
        yield self.candidate(text, parse, (parse.core,))
        scripts, core = self.network.scripts, parse.core
        if len(parse.word) > MAX_WORD_LENGTH or len(parse.pieces) == 1:
            return
        for cut, is_clean in scripts.cuts(parse.word).items():
            halves = parse.word[core.start : cut], parse.word[cut : core.end]
            if is_clean and core.start < cut < core.end and all(map(scripts.syllables, halves)):
                standings = {self.roots.standing(scripts.trimmed(half)) for half in halves}
                if standings != {Standing.UNLISTED}:
                    yield self.candidate(text, parse, (core._replace(end=cut), core._replace(start=cut)))

    def candidate(self, text: str, parse: Parse, cores: Sequence[Piece]) -> Candidate:
        """`text` is the word with its capitals. The root of a compound is its first."""
        pieces = [*parse.pieces[: parse.centre], *cores, *parse.pieces[parse.centre + 1 :]]
        spelled = text if len(text) == len(parse.word) else parse.word
        trim = self.network.scripts.trimmed if len(pieces) > 1 else str
        morphs = [trim(spelled[piece.start : piece.end]) for piece in pieces]
        steps, glosses = [], []
        for piece, morph in zip(pieces, morphs, strict=True):
            gloss, step = self._explained(piece, morph)
            glosses.append(gloss)
            steps.append(step)
        rejection = fault(self.network, parse)
        path = self.network.backward.path(parse.labels[::-1])
        states = " → ".join(["0", *(arc.target for arc in path)])
        steps = [*reversed(steps), rejection or Step(gettext_noop("accepted, reading from the right"), states)]
        if len(cores) > 1:
            steps.insert(-1, Step(gettext_noop("a compound"), " + ".join(morphs[parse.centre :][:2])))
        features = self._features(parse, pieces, [morph.lower() for morph in morphs], is_accepted=not rejection)
        return Candidate(
            "-".join(map(escape, morphs)),
            morphs[parse.centre],
            tuple(steps),
            {f"automaton:{name}": float(value) for name, value in features.items() if value},
            "" if set(glosses) == {UNKNOWN} else "-".join(glosses),
        )

    def _explained(self, piece: Piece, morph: str) -> tuple[str, Step]:
        if affix := piece.allomorph:
            rule = gettext_noop("prefix") if affix.is_prefix else gettext_noop("suffix")
            return _one_word(affix.gloss), Step(rule, f"{morph} ({f'{affix.label} {affix.gloss}'.strip()})")
        if piece.label == WORD:
            meanings = map(self.network.whole_words.get, self.network.scripts.readings(morph.lower()))
            return _one_word(next(filter(None, meanings), "")), Step(gettext_noop("an affixless word"), morph)
        return self.roots.gloss(morph.lower()), Step(_ROOT_STEPS[self.roots.standing(morph.lower())], morph)

    def _features(
        self, parse: Parse, pieces: Sequence[Piece], morphs: Sequence[str], *, is_accepted: bool
    ) -> dict[str, float]:
        scripts, root = self.network.scripts, morphs[parse.centre]
        if len(pieces) == 1:
            return {"affixless word": 1} if is_accepted else {"whole": 1}
        standing, cuts = self.roots.standing(root), scripts.cuts(parse.word)
        features: dict[str, float] = {
            "accepted" if is_accepted else "rejected": 1,
            "open end": not self.network.read_from_right(parse.labels)[0],
            f"root {standing}": 1,
            "known letters": len(root) * (standing == Standing.LISTED),
            "unknown syllables": scripts.syllables(root) * (standing == Standing.UNLISTED),
            "other words": math.log1p(sum(word != parse.word for word in self.families.get(root, ()))),
            "gold root": math.log1p(self.gold_roots.get(root, 0)),
            "hyphen in a morph": sum("-" in morph for morph in morphs),
            "affixes": len(parse.pieces) - 1,
            "cut inside a syllable": sum(not cuts[piece.start] for piece in pieces[parse.centre + 1 :]),
            "wrong allomorph": sum(
                piece.allomorph not in self.network.fitting(piece.label, before)
                for before, piece in zip(morphs, pieces[1:], strict=False)
                if piece.allomorph and not piece.allomorph.is_prefix
            ),
        }
        if len(pieces) > len(parse.pieces):
            second = morphs[parse.centre + 1]
            features |= {"compound": 1, f"second {second}": 1}
            if self.roots.standing(second) == Standing.UNLISTED:
                features["unknown syllables"] += scripts.syllables(second)
        labels = ["#", *parse.labels, "#"]
        return features | {f"order {first} {second}": 1 for first, second in pairwise(labels)}


def _one_word(gloss: str) -> str:
    return escape(".".join(gloss.split())) or UNKNOWN
