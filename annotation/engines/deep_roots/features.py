"""What the ranker is told of a candidate's affixes and root, and the steps that explain them."""

import math
from collections.abc import Container, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from annotation.engines.base import Features, Step
from annotation.engines.deep_roots.cuts import COPY, Cut
from annotation.engines.deep_roots.prefixes import UNKNOWN, Division, PrefixModel
from annotation.engines.deep_roots.sounds import Sounds
from lexicon.messages import gettext_noop

# Votes cast before the gold's, so that a prefix that the pack lists stays whole where the gold is evenly divided.
_VOTES_PARTED, _VOTES_WHOLE = 2, 6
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


def structures(model: PrefixModel, prefixes: Container[str], divisions: Sequence[Division]) -> list[Structure]:
    """The likeliest first. Two divisions that print alike count once."""
    scored = [(model.log_probability(each.tokens), each) for each in divisions]
    scored.sort(key=lambda pair: (UNKNOWN in pair[1].tokens, -pair[0]))
    # The grammar may list every prefix of the gold. That must not teach that a word which needs another has none.
    unknown = "unknown prefix" + ", needed" * all(each.unknown for each in divisions)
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
    if text.endswith(">"):
        features["no hyphen before the root"] = 1.0
    if text.startswith("<"):
        features["infix opens the word"] = 1.0
    return features


def _structure(division: Division, score: float, features: Features) -> Structure:
    text, tokens, vowel, unknown = division
    if not tokens:
        return Structure("", 0.0, {}, (), ())
    steps = [Step(_WITH_UNKNOWN if unknown else _WITH_COPY if COPY in tokens else _PREFIXES, text)]
    if vowel:
        steps.append(Step(_ADDED_VOWEL, vowel))
    pieces = text.replace("<", "").replace(">", "").removesuffix("-").split("-")
    gloss = "".join(f"{COPY if token == COPY else UNKNOWN}-" for token in tokens) * (COPY in tokens and "<" not in text)
    return Structure(text, score, features, tuple(steps), tuple(accumulate(map(len, pieces[:-1]))), gloss)


def affix_features(sounds: Sounds, root: str, cut: Cut) -> dict[str, float]:
    names = []
    if cut.infixes:
        names.append("infix " + " ".join(cut.infixes))
        names += ["infix after a prefix"] * bool(cut.prefix)
        names += ["infix after the root's vowel"] * bool(sounds.opening_vowel(root))
        names += ["infix repeats its consonant"] * cut.stem.startswith(cut.infixes[0])
    if cut.suffixes:
        names += ["suffix", "suffix " + " ".join(cut.suffixes)]
        names += ["suffix is one letter"] * (len(cut.suffixes[0]) == 1)
    return dict.fromkeys(names, 1.0)
