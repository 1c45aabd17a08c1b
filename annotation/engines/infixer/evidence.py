"""Judge a root by the whole word list: how many other words it explains, and how much it looks like a root.

The odds of a parse are (share of its frame) × (other words of its root + chance of a new root like it), less its
costs. Each word's parses are weighed against those of all the others, round after round, with no gold.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Self

from annotation.engines.base import Json
from annotation.engines.infixer.frames import BARE, AffixFrame, syllables
from annotation.engines.infixer.letters import LetterModel
from annotation.engines.infixer.parser import FrameParse, Parser
from lexicon.analysis import AFFIX_SIGN

ROUNDS = 4
# Most words of a list are names, loans and particles, so standing alone says little of taking affixes.
BARE_FORM_WORTH = 0.2
# How readily a root that no other word has is believed, for each word of the list: alone, and under affixes.
NEW_WORDS = 2.0
NEW_ROOTS = 1 / 15
# With fewer roots than this, the letters of underived words are learned along with theirs.
ENOUGH_ROOTS = 300
# The pack's costs count as this many words when the frames' shares are estimated.
PRIOR_WORDS = 3000.0
UNLISTED_FRAME_SHARE = 6e-5
MIN_SHARE = 0.02
# Natural logarithms of odds. They are model-written estimates, made with Tagalog words in view, and no gold moves them.
TRAITS = {
    "root is a word": 1.0,
    "root is listed": 2.0,
    "root is derived": -4.0,
    "one syllable": -3.0,
    "syllables past two": -0.7,
    "root ends in a cluster": -1.5,
    "commoner than its root": -0.5,
    "clitic": -4.0,
    "host is a word": 5.0,
}


@dataclass
class WordListEvidence:
    vowels: str
    digraphs: tuple[str, ...]
    frequencies: dict[str, int]
    listed: set[str]  # what the dictionary names as roots
    frame_shares: dict[AffixFrame, float]
    word_letters: LetterModel
    root_letters: LetterModel
    stems: set[str] = field(default_factory=set)  # would-be roots that are themselves derived: pansulat, bigyan
    shares: dict[str, dict[str, float]] = field(default_factory=dict)  # word → root → what it adds to that root
    sizes: dict[str, float] = field(default_factory=lambda: defaultdict(float))

    @classmethod
    def gather(
        cls,
        parser: Parser,
        costs: Mapping[AffixFrame, float],
        frequencies: dict[str, int],
        roots: Mapping[str, set[str]],
    ) -> Self:
        """`roots` holds the roots that the dictionary gives for some of the words."""
        letters = LetterModel.train(frequencies)
        prior = {frame: math.exp(-cost) for frame, cost in costs.items()}
        sounds, listed = parser.sounds, set[str]().union(*roots.values())
        evidence = cls(sounds.vowels, sounds.digraphs, frequencies, listed, dict(prior), letters, letters)
        parsed = {word: _agreeing(parser.parses(word), roots.get(word, ())) for word in sorted(frequencies)}
        for word in parsed:
            evidence._set_shares(word, {word: BARE_FORM_WORTH})
        fixed: dict[str, list[float]] = {}
        novel: dict[str, list[float]] = {}
        for number in range(ROUNDS):
            if number % 2 == 0:
                fixed = {word: [evidence._fixed_odds(word, each) for each in parses] for word, parses in parsed.items()}
                novel = {word: [evidence._novelty(each) for each in parses] for word, parses in parsed.items()}
            uses = evidence._weigh(parsed, fixed, novel)
            total = sum(uses.values()) + PRIOR_WORDS
            evidence.frame_shares = {frame: (uses[frame] + PRIOR_WORDS * prior[frame]) / total for frame in prior}
            if number == 1:
                evidence._find_stems(parser)
                evidence._learn_letters()
        return evidence

    def state(self) -> Json:
        return {
            "frequencies": self.frequencies,
            "listed": sorted(self.listed),
            "stems": sorted(self.stems),
            "frames": [[*frame, share] for frame, share in self.frame_shares.items()],
            "letters": [self.word_letters.trigrams, self.root_letters.trigrams],
            "shares": self.shares,
        }

    @classmethod
    def restore(cls, vowels: str, digraphs: tuple[str, ...], state: Json) -> Self:
        frames = {(before, after): share for before, after, share in state["frames"]}
        words, roots = map(LetterModel, state["letters"])
        evidence = cls(vowels, digraphs, state["frequencies"], set(state["listed"]), frames, words, roots)
        evidence.stems = set(state["stems"])
        for word, shares in state["shares"].items():
            evidence._set_shares(word, shares)
        return evidence

    def others(self, word: str, root: str) -> float:
        """How many words besides this one have the root."""
        return max(0.0, round(self.sizes.get(root, 0.0) - self.shares.get(word, {}).get(root, 0.0), 3))

    def log_odds(self, word: str, parse: FrameParse, share_in_gold: float) -> float:
        """A frame that the pack lacks has no share in the word list, and takes that which it has in the gold."""
        unlisted = share_in_gold or UNLISTED_FRAME_SHARE / 2 ** "".join(parse.frame).count(AFFIX_SIGN)
        share = self.frame_shares.get(parse.frame) or unlisted
        support = self.others(word, parse.root) + self._novelty(parse)
        return math.log(max(share * support * self._fixed_odds(word, parse), 1e-300))

    def traits(self, word: str, parse: FrameParse) -> dict[str, float]:
        root, traits = parse.root, {}
        if root in self.listed:
            traits["root is listed"] = 1.0
        frequency = self.frequencies.get(word, 0)
        if parse.clitic:
            traits["clitic"] = 1.0
            if 4 * self.frequencies.get(parse.host, -1) >= frequency:
                traits["host is a word"] = 1.0
        if root in self.stems and (parse.frame != BARE or self.others(word, root) > 1):
            traits["root is derived"] = 1.0
        if parse.frame == BARE:
            return traits
        if (own := self.frequencies.get(root)) is not None:
            traits["root is a word"] = 1.0
            if frequency > own > 0:
                traits["commoner than its root"] = min(3.0, math.log(frequency / own))
        if (count := syllables(root, self.vowels)) < 2:
            traits["one syllable"] = 1.0
        elif count > 2:
            traits["syllables past two"] = count - 2
        if not syllables(root[-2:], self.vowels) and root[-2:] not in self.digraphs:
            traits["root ends in a cluster"] = 1.0
        return traits

    def families(self) -> dict[str, list[str]]:
        """Each root with the derived words that are more likely its own than not, the commonest first."""
        found = defaultdict(list)
        for word in sorted(self.shares, key=lambda word: (-self.frequencies[word], word)):
            for root, share in self.shares[word].items():
                if share > 0.5:
                    found[root].append(word)
        return dict(found)

    def _fixed_odds(self, word: str, parse: FrameParse) -> float:
        return math.exp(sum([TRAITS[name] * value for name, value in self.traits(word, parse).items()]) - parse.cost)

    def _novelty(self, parse: FrameParse) -> float:
        words = len(self.frequencies) + 100
        if parse.frame == BARE:
            return words * NEW_WORDS * self.word_letters.probability(parse.root)
        return words * NEW_ROOTS * self.root_letters.probability(parse.root)

    def _weigh(
        self,
        parsed: Mapping[str, Sequence[FrameParse]],
        fixed: Mapping[str, Sequence[float]],
        novel: Mapping[str, Sequence[float]],
    ) -> dict[AffixFrame, float]:
        """One round. Returns how often each frame is used on a root that other words share."""
        uses: dict[AffixFrame, float] = defaultdict(float)
        for word, parses in parsed.items():
            self._set_shares(word, {})
            sizes = [max(0.0, self.sizes.get(parse.root, 0.0)) for parse in parses]
            odds = [
                self.frame_shares[parse.frame] * (size + new) * factor
                for parse, size, new, factor in zip(parses, sizes, novel[word], fixed[word], strict=True)
            ]
            total = sum(odds) or 1.0
            shares: dict[str, float] = {}
            for parse, size, each in zip(parses, sizes, odds, strict=True):
                # A word with a clitic only repeats its host.
                if (chance := each / total) >= MIN_SHARE and not parse.clitic:
                    worth = BARE_FORM_WORTH if parse.frame == BARE else 1
                    shares[parse.root] = round(shares.get(parse.root, 0.0) + chance * worth, 3)
                    uses[parse.frame] += chance * min(1.0, size)
            self._set_shares(word, shares)
        return uses

    def _set_shares(self, word: str, shares: dict[str, float]) -> None:
        for root, share in self.shares.get(word, {}).items():
            self.sizes[root] -= share
        for root, share in shares.items():
            self.sizes[root] += share
        self.shares[word] = shares

    def _find_stems(self, parser: Parser) -> None:
        """A derived stem gathers a family of its own, and would keep its words from their real root."""
        for stem, size in self.sizes.items():
            if size > MIN_SHARE and stem not in self.listed:
                for each in parser.parses(stem):
                    # A plain derivation is believed even from a smaller family; one that needs a rare change is not.
                    least = max(2, size / 3 if each.cost < 1 else size)
                    is_derived = each.frame != BARE and not each.clitic and syllables(each.root, self.vowels) > 1
                    if is_derived and self.sizes.get(each.root, 0) > least:
                        self.stems.add(stem)

    def _learn_letters(self) -> None:
        whole = [word for word, shares in self.shares.items() if shares.get(word, 0) > BARE_FORM_WORTH / 2]
        self.word_letters = LetterModel.train(whole)
        roots = {root for root, size in self.sizes.items() if size > 1} - self.stems
        self.root_letters = LetterModel.train(sorted(roots if len(roots) >= ENOUGH_ROOTS else roots.union(whole)))


def _agreeing(parses: list[FrameParse], roots: Collection[str]) -> list[FrameParse]:
    return [parse for parse in parses if parse.root in roots] or parses
