"""Bring what earlier releases stored up to the present format, so that no engine need know another."""

import math
from collections.abc import Mapping

from annotation.engines.base import Item, Json
from annotation.engines.glossing.inventory import IN_GRAMMAR, ListedMorpheme, ListedSense, morphemes_to_json
from annotation.engines.grammar import Pack
from annotation.engines.learner.engine import Learner
from annotation.engines.words.confidence import Confidence
from annotation.engines.words.pooling import GIVEN_ROOT
from lexicon.analysis import Kind

_RENAMED_FEATURES = {"learner:company": "learner:cooccurrence"}
# What formats 1 and 2 may lack: in the state of each engine.
_ENGINE_DEFAULTS: dict[str, Json] = {
    "automaton": {"word_list": {}, "derived": []},
    "deep_roots": {"words": [], "meanings": {}},
    "learner": {"stems": [], "words": [], "has_headwords": True},
    "stem_suffix": {"examples": []},
    "tone_sandhi": {"han_words": {}},
}


def upgraded_weights(weights: Mapping[str, float]) -> dict[str, float]:
    """A pack's or a model's, under the features' present names."""
    return {_RENAMED_FEATURES.get(name, name): weight for name, weight in weights.items()}


def upgraded_state(pack: Pack, state: Json, version: int) -> Json:
    return _from_formats_1_and_2(pack, state) if version < 3 else state


def _from_formats_1_and_2(pack: Pack, state: Json) -> Json:
    if "engines" not in state:
        return _ENGINE_DEFAULTS.get(pack.engines[0], {}) | state
    weights = upgraded_weights(state["weights"])
    engines = [_ENGINE_DEFAULTS.get(name, {}) | own for name, own in zip(pack.engines, state["engines"], strict=True)]
    if pack.engines[0] == "learner" and engines[0].get("guessing"):
        engines[0], weights = _studied_again(pack, engines[0]), {**Learner.weights, **weights}
    if pack.engines[0] == "stem_suffix":
        weights = _with_rules_apart(pack, weights, len(engines[0]["gold"]))
    # Format 1 kept one confidence for words with and without a root, among the ranker's weights.
    confidences = state.get("confidences") or [dict(Confidence.among(weights).weights)] * 2
    return state | _word_glosser(state) | {"engines": engines, "weights": weights, "confidences": confidences}


def _word_glosser(state: Json) -> Json:
    """They had the likeliest gloss of each "kind form", and all the senses of those that have several."""
    morphemes, cut = [], []
    for key, likeliest in state["glosses"].items():
        kind, _space, form = key.partition(" ")
        others = [gloss for gloss, *_counts in state.get("senses", {}).get(key, ())]
        senses = tuple(ListedSense(gloss) for gloss in dict.fromkeys([likeliest, *others]) if gloss)
        for each in (Kind.PROCLITIC, Kind.ENCLITIC) if kind == Kind.CLITIC else (kind,):
            cut.append((each, form))
            morphemes += [ListedMorpheme(form, each, senses, weight=IN_GRAMMAR)] if senses else []
    are_stems = state.get("roots_are_stems", False)
    return {"morphemes": morphemes_to_json(morphemes), "taught": [], "cut": cut, "roots_are_stems": are_stems}


def _studied_again(pack: Pack, learner: Json) -> Json:
    """With no gold, format 1 stored Morfessor's guesses as if they were gold. Its stems and words are a dictionary."""
    headwords = [Item(stem, root=stem) for stem in learner["stems"]]
    return Learner.study(pack, [*headwords, *map(Item, learner["words"])]).state()


def _with_rules_apart(pack: Pack, weights: Mapping[str, float], gold_size: int) -> dict[str, float]:
    """The stem engine gave the ranker a twentieth of its rules' weighted sum, and each rule again as "learned: …"."""
    scale, trust = weights.get("rules", 0) / 20, math.sqrt(gold_size / (gold_size + 300))
    rules = [name for name in pack.weights if ":" not in name and name != GIVEN_ROOT]
    upgraded = {**weights, **{name: scale * pack.weights[name] for name in rules}}
    for name, weight in weights.items():
        if (rule := name.removeprefix("learned: ")) != name:
            upgraded[rule] = upgraded.get(rule, 0) + trust * weight
    return upgraded
