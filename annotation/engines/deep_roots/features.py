"""What the ranker is told of a candidate's affixes and root, and the steps that explain them."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from annotation.engines.base import Features, Step
from annotation.engines.deep_roots.cuts import COPY, Cut
from annotation.engines.deep_roots.prefixes import UNKNOWN, Division, PrefixModel
from annotation.engines.deep_roots.sounds import Sounds
from lexicon.messages import gettext_noop

_PREFIXES = gettext_noop("prefixes")
_WITH_UNKNOWN = gettext_noop("prefixes, one of which the grammar lacks")
_WITH_COPY = gettext_noop("prefixes, with reduplication")
_ADDED_VOWEL = gettext_noop("the prefix takes a vowel")


class Structure(NamedTuple):
    """A division of a prefix string, as the prefix model judges it."""

    text: str
    log_probability: float
    features: Features
    steps: tuple[Step, ...]
    boundaries: tuple[int, ...]  # the places of its inner hyphens in the prefix string


def structures(model: PrefixModel, divisions: Sequence[Division]) -> list[Structure]:
    """The likeliest first. Two divisions that print alike count once."""
    scored = [(model.log_probability(each.tokens), each) for each in divisions]
    scored.sort(key=lambda pair: (UNKNOWN in pair[1].tokens, -pair[0]))
    distinct: dict[str, Structure] = {}
    for score, division in scored:
        if division.text not in distinct:
            distinct[division.text] = _structure(division, score, scored[0][0])
    return list(distinct.values())


def _structure(division: Division, score: float, best: float) -> Structure:
    text, tokens, vowel, unknown = division
    if not tokens:
        return Structure("", 0.0, {}, (), ())
    features = {"prefix model": score, "prefix model, below its best": min(0.0, score - best)}
    # One-letter prefixes get no weight of their own, or correcting mp- to m-p- would also split mt- and mg-.
    features |= {f"prefix {token}": 1.0 for token in tokens if len(token) > 1}
    features |= {f"prefixes {first} {second}": 1.0 for first, second in pairwise(tokens)}
    features["prefixes"] = float(len(tokens))
    steps = [Step(_WITH_UNKNOWN if unknown else _WITH_COPY if COPY in tokens else _PREFIXES, text)]
    if unknown:
        features |= {"unknown prefix": 1.0, "unknown prefix: letters": float(len(unknown))}
    if vowel:
        features["prefix takes a vowel"] = 1.0
        steps.append(Step(_ADDED_VOWEL, vowel))
    if text.endswith(">"):
        features["no hyphen before the root"] = 1.0
    if text.startswith("<"):
        features["infix opens the word"] = 1.0
    pieces = text.replace("<", "").replace(">", "").removesuffix("-").split("-")
    return Structure(text, score, features, tuple(steps), tuple(accumulate(map(len, pieces[:-1]))))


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
