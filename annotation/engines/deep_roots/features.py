"""What the ranker is told of a candidate's affixes and root, and the steps that explain them."""

import math
from collections.abc import Container, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from annotation.engines.base import Features, Item, Step
from annotation.engines.deep_roots.cuts import COPY, Cut, is_infix
from annotation.engines.deep_roots.matching import Match
from annotation.engines.deep_roots.prefixes import UNKNOWN, Division, PrefixModel
from annotation.engines.deep_roots.sounds import Sounds, plain
from annotation.engines.words.confidence import DOUBT
from lexicon.analysis import AFFIX_SIGN, Analysis, unbound
from lexicon.messages import gettext_noop

# Votes cast before the gold's, so that a prefix that the pack lists stays whole where the gold is evenly divided.
_VOTES_PARTED, _VOTES_WHOLE = 2, 6
# A doubt counts this much. Gold from one source says little of words from another, so it lifts a doubt very slowly.
_LASTING = 0.2
_PREFIXES = gettext_noop("prefixes")
_WITH_UNKNOWN = gettext_noop("prefixes, one of which the grammar lacks")
_WITH_COPY = gettext_noop("prefixes, with reduplication")
_ADDED_VOWEL = gettext_noop("the prefix takes a vowel")


def firm(features: Features) -> dict[str, float]:
    """Halved, so that gold moves their weights a quarter as fast.

    For facts of the language, which a few odd words must not overturn, as against an annotator's conventions.
    """
    return {name: value / 2 for name, value in features.items()}


class Structure(NamedTuple):
    """A division of a prefix string, as the prefix model judges it."""

    text: str
    log_probability: float
    features: Features
    steps: tuple[Step, ...]
    boundaries: tuple[int, ...]  # the places of its inner hyphens in the prefix string
    morph_gloss: str = ""  # where a piece is a copy: `?-RED-`, since the s of s-seediq is not the prefix s-

    @property
    def ends_in_infix(self) -> bool:
        """No hyphen follows it, as in p<n>adis."""
        return bool(self.text) and not self.text.endswith(AFFIX_SIGN)


def structures(model: PrefixModel, prefixes: Container[str], divisions: Sequence[Division]) -> list[Structure]:
    """The likeliest first. Two divisions that print alike count once."""
    scored = [(model.log_probability(each.tokens), each) for each in divisions]
    scored.sort(key=lambda pair: (UNKNOWN in pair[1].tokens, -pair[0]))
    # The grammar may list every prefix of the gold. That must not teach that a word which needs another has none.
    unknown = "unknown prefix, needed" if all(each.unknown for each in divisions) else "unknown prefix"
    distinct: dict[str, Structure] = {}
    for score, division in scored:
        if division.text not in distinct:
            features = _features(model, prefixes, division, score, scored[0][0])
            if division.unknown:
                features |= {unknown: 1.0, f"{unknown}: letters": float(len(division.unknown))}
            distinct[division.text] = _structure(division, score, features)
    return list(distinct.values())


def _features(
    model: PrefixModel, prefixes: Container[str], division: Division, score: float, best: float
) -> dict[str, float]:
    text, tokens, vowel, _ = division
    if not tokens:
        return {}
    # The second earns nothing with hundreds of gold words, but lets the first few corrections count.
    features = {"prefix model": score, "prefix model, below its best": min(0.0, score - best)}
    # A prefix gets no weight of its own, or correcting mp- to m-p- would also split mt- and mg-.
    features |= {f"prefix {token}": 1.0 for token in tokens if not token.isalpha() or token == COPY}
    # The prefix model and the vote below count these pairs already, so a pair's own weight moves slowly.
    features |= firm({f"prefixes {first} {second}": 1.0 for first, second in pairwise(tokens)})
    # The model's back-off would part sk- merely because s- and k- are common, so the gold votes on each pair.
    if model.pairs and (parted := [pair for pair in pairwise(tokens) if "".join(pair) in prefixes]):
        odds = [(model.pairs[pair] + _VOTES_PARTED) / (model.counts["".join(pair)] + _VOTES_WHOLE) for pair in parted]
        features["parts a prefix: log odds in the gold"] = sum(map(math.log, odds))
    if vowel:
        features["prefix takes a vowel"] = 1.0
    if not text.endswith(AFFIX_SIGN):
        features["no hyphen before the root"] = 1.0
    if is_infix(tokens[0]):
        features["infix opens the word"] = 1.0
    return features


def _structure(division: Division, score: float, features: Features) -> Structure:
    text, tokens, vowel, unknown = division
    if not tokens:
        return Structure("", 0.0, {}, (), ())
    steps = [Step(_WITH_UNKNOWN if unknown else _WITH_COPY if COPY in tokens else _PREFIXES, text)]
    if vowel:
        steps.append(Step(_ADDED_VOWEL, vowel))
    pieces = [segment.joined() for segment in Analysis.parse(unbound(text)).segments] if AFFIX_SIGN in text[:-1] else []
    is_glossed = COPY in tokens and not any(map(is_infix, tokens))
    gloss = "".join((COPY if token == COPY else UNKNOWN) + AFFIX_SIGN for token in tokens) if is_glossed else ""
    return Structure(text, score, features, tuple(steps), tuple(accumulate(map(len, pieces[:-1]))), gloss)


def affix_features(sounds: Sounds, root: str, cut: Cut) -> dict[str, float]:
    facts: dict[str, bool] = {}
    if cut.infixes:
        facts |= {
            "infix " + " ".join(cut.infixes): True,
            "infix after a prefix": bool(cut.prefix),
            "infix after the root's vowel": bool(sounds.opening_vowel(root)),
            "infix repeats its consonant": cut.stem.startswith(cut.infixes[0]),
        }
    if cut.suffixes:
        is_one_letter = len(cut.suffixes[0]) == 1
        facts |= {"suffix " + " ".join(cut.suffixes): True, "suffix is one letter": is_one_letter}
    return {name: 1.0 for name, holds in facts.items() if holds}


def doubts(item: Item, match: Match, *, is_guess: bool, is_known: bool) -> dict[str, float]:
    """Why even a clear winner may be wrong. The gravest reason alone counts."""
    root, cut, link = match
    if is_guess and item.root:
        reason = "against the given root"
    elif not is_known:
        reason = "new root"
    elif not link.regular:
        reason = "irregular"
    elif item.root:
        return {}
    elif len(cut.prefix) > 1 or (cut.prefix and cut.infixes):
        # An annotator may stop at a word inside this one: m-kkesa for m-k-kesa.
        reason = "several prefixes"
    elif cut.stem != root:
        # Several roots may lie behind the stem, and some annotators write it as it stands: biq-an for bege-an.
        reason = "hidden root"
    else:
        reason = "guessed root" if is_guess else "root of a headword spelled alike"
    return {DOUBT + reason: _LASTING}


def doubts_of_whole(item: Item, *, is_known: bool) -> Features:
    if item.root:
        return {} if plain(item.root) == plain(item.text) else {DOUBT + "against the given root": _LASTING}
    if not is_known:
        return {DOUBT + "new root": _LASTING}
    is_entry = item.gloss or item.pos or unbound(item.text) != item.text
    return {} if is_entry else {DOUBT + "whole, as a headword spelled alike": 1.0}
