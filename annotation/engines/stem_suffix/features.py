"""What the ranker is told of each parse. The rules' features need no gold, and also choose which parses it sees."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from annotation.engines.stem_suffix.memory import GoldCut, endings, log_chance, restored
from annotation.engines.stem_suffix.segmenter import IRREGULAR, Segmenter, SuffixParse
from annotation.engines.stem_suffix.stems import ANY_CLASS
from annotation.engines.stem_suffix.suffixes import WORD_END

Weighted = dict[str, float]
MAX_CANDIDATES = 10
# A parse this far below the best, by the pack's weights, is not worth the ranker's time.
_HOPELESS = 12.0
# What is counted from the gold grows with it, so that a few dozen words cannot overturn the rules.
_ENOUGH_GOLD = 300
# A parse has a dozen particular features that move together, so each counts for less than one.
_PARTICULAR = 0.5
_LOG_CHANCE_RANGE = 8


class Rated(NamedTuple):
    score: float
    parse: SuffixParse
    status: str  # of the stem: listed, gold, derived or unknown
    features: Weighted


def likeliest(segmenter: Segmenter, word: str, weights: Mapping[str, float], root: str = "") -> list[Rated]:
    """The best parses by the rules alone, and any that leave the word whole or have the given root."""
    best: dict[tuple[str, ...], Rated] = {}
    for parse in segmenter.parses(word):
        status, features = _rule_features(segmenter, word, parse)
        score = sum([weights.get(name, 0.0) * value for name, value in features.items()])
        if (key := parse.morphs()) not in best or score > best[key].score:
            best[key] = Rated(score, parse, status, features)
    ranked = sorted(best.values(), key=lambda each: -each.score)
    return [
        each
        for rank, each in enumerate(ranked)
        if (rank < MAX_CANDIDATES and each.score > ranked[0].score - _HOPELESS) or each.parse.stem in (word, root)
    ]


def ranker_features(segmenter: Segmenter, word: str, rated: Rated) -> Weighted:
    features = dict(rated.features)
    if known := len(segmenter.memory.cuts):
        trust = math.sqrt(known / (known + _ENOUGH_GOLD))
        counts = _gold_counts(segmenter, word, rated.parse, rated.status)
        features |= {f"learned: {name}": trust * value for name, value in counts.items() if value}
        readable = segmenter.grammar.alphabet.readable
        features |= {
            name.translate(readable): _PARTICULAR for name in _particulars(segmenter, rated.parse, rated.status)
        }
        features |= _precedents(rated.parse, segmenter.memory.neighbours(word))
    return features


def _rule_features(segmenter: Segmenter, word: str, parse: SuffixParse) -> tuple[str, Weighted]:
    """The stem's status, and the features that a linguist could weigh."""
    chain, stem = parse.chain, parse.stem
    status, features = _stem_features(segmenter, word, parse)
    rest, in_gold = "".join(chain.surfaces), math.log1p(segmenter.memory.chains[chain.forms]) / 2
    cut_shares = segmenter.memory.cut_shares
    counts = {
        "suffixes": len(chain.forms),
        "rare suffixes": sum(suffix.rare for suffix in chain.suffixes),
        "forming suffixes": chain.forming,
        "forming suffixes, cut in the gold": sum(cut_shares.get(each.slot.name, 0) for each in chain.suffixes),
        "suffixes out of order": chain.unordered if chain.forms not in segmenter.grammar.compounds else 0,
        "suffix cannot begin": not segmenter.can_begin(chain),
        "suffix odd vowels": chain.odd_vowels,
        "vowel harmony broken": parse.clashes,
        "consonant harmony broken": parse.misfit,
        "compound approved": chain.forms in segmenter.grammar.compounds,
        "gold chain": in_gold,
        "gold chain, unforeseen": in_gold if chain.forms in segmenter.unforeseen else 0,
        "prefix": bool(parse.prefix),
        "stem irregular": parse.change is IRREGULAR,
        "rare weakening": bool(parse.change and parse.change.rare),
        "stem resists weakening": not parse.change and segmenter.grammar.sounds.resists(stem, rest, starts_word=True),
    }
    features.update({name: float(count) for name, count in counts.items() if count})
    if chain.suffixes:
        features[f"{status} before {chain.suffixes[0].slot.name}"] = 1
    return status, features


def _stem_features(segmenter: Segmenter, word: str, parse: SuffixParse) -> tuple[str, Weighted]:
    stem, chain, stems = parse.stem, parse.chain, segmenter.stems
    structure = segmenter.structure(stem)
    features: Weighted = {}
    own_entry = stem == word and stems.classes.get(stem) == {ANY_CLASS} and stem not in segmenter.memory.stems
    if segmenter.knows(stem) and not (own_entry and stem in stems.bare):
        status = "listed" if stem in stems.classes else "gold"
        fits = segmenter.takes(stem, chain) or _derivation(segmenter, parse) is not None
        features["stem class clash"] = not fits and chain.forms not in segmenter.grammar.compounds
        features["stem listed weakened"] = stem in stems.weakened
        features["stem undescribed"] = stem in stems.bare
        features["stem inferred"] = stem not in stems.labels and stem in stems.listed_as
        features["stem restored"] = parse.change is not None
        features["stem has a fuller form"] = segmenter.has_fuller_form(parse)
        features["stem is only its own entry"] = own_entry
    elif derived := _derivation(segmenter, parse):
        status = "derived"
        features["derivation cost"] = derived.chain.cost - derived.chain.forming + 4 * derived.clashes
        features["derived from a weakened stem"] = derived.stem in stems.weakened
        features[f"derived by {derived.chain.suffixes[-1].slot.name}"] = 1
        features["derived from a short stem"] = len(derived.stem) < 3
    else:
        status = "unknown"
        features["unknown letters"] = len(stem)
        features["stem is a bare entry"] = own_entry
        features["stem too short"] = bool(chain.forms) and (
            len(stem) < 3 or not segmenter.grammar.alphabet.count_syllables(stem)
        )
        if parse.change:
            features["unknown restored"] = 1
            before = stem[: stem.rfind(parse.change.letter)]
            features["unknown restored against harmony"] = not segmenter.grammar.sounds.agrees(
                before, parse.change.letter
            )
    features[f"stem {status}"] = 1
    if structure.inflected:
        features["stem inflected"] = 1
        features[f"stem ends in {structure.inflected.chain.suffixes[-1].slot.name}"] = 1
    features["stem is a word"] = stem != word and stem in stems.words and not structure.inflected
    if status in ("derived", "unknown"):
        features["restored stem is a word"] = parse.change is not None and stem in stems.words
        features["stem family"] = math.log1p(_relatives(segmenter, word, parse))
    return status, {name: float(value) for name, value in features.items() if value}


def _derivation(segmenter: Segmenter, parse: SuffixParse) -> SuffixParse | None:
    """How the stem is formed from a known one, into a class that takes the first suffix."""
    for derived in segmenter.structure(parse.stem).derived:
        if not parse.chain.suffixes or parse.chain.suffixes[0].may_follow(derived.chain.suffixes[-1].slot.makes):
            return derived
    return None


def _relatives(segmenter: Segmenter, word: str, parse: SuffixParse) -> int:
    stems, surface = segmenter.stems, parse.surface
    counts_itself = word in stems.words and 1 < len(surface) < len(word) and stems.inflects(word, len(surface))
    return max(0, stems.families[surface] - 1) if counts_itself else stems.families[surface]


def _gold_counts(segmenter: Segmenter, word: str, parse: SuffixParse, status: str) -> Weighted:
    memory, stem, forms = segmenter.memory, parse.stem, parse.chain.forms
    first, change = forms[0] if forms else WORD_END, restored(parse.surface, stem)
    novel = stem not in memory.stems
    chances = {
        "gold stem boundary": log_chance(
            memory.stem_by_ending, endings(word), (change, len(word) - len(parse.surface))
        ),
        "gold first suffix": log_chance(memory.first_suffix, endings(stem, 4), first),
        f"gold spelling of {status} stem": novel and memory.spelling_chance(stem),
    }
    return {name: chance / _LOG_CHANCE_RANGE for name, chance in chances.items()} | {
        "gold stem": not novel,
        "gold stem with this suffix": not novel and first in memory.first_suffixes[stem],
        "gold cuts this stem": stem in memory.cut_words,
        f"{status} stem length": len(stem) / 4,
    }


def _particulars(segmenter: Segmenter, parse: SuffixParse, status: str) -> Iterator[str]:
    """Features so specific that only the gold can weigh them."""
    stem, forms = parse.stem, parse.chain.forms
    first = forms[0] if forms else WORD_END
    yield f"{status} {stem not in segmenter.memory.stems} before {first}"
    slot = parse.chain.suffixes[0].slot.name if forms else ""
    yield from (f"pos {label} before {slot}" for label in segmenter.stems.labels.get(stem, ()))
    if inflected := segmenter.structure(stem).inflected:
        yield f"{status} stem ends in suffix {inflected.chain.forms[-1]}"


def _precedents(parse: SuffixParse, neighbours: list[tuple[int, GoldCut]]) -> Weighted:
    """How gold words that run alike past this stem's end, or past their own stem's, were cut."""
    features: Weighted = {}
    end = len(parse.surface)
    for shared, cut in neighbours:
        theirs = len(cut.surface)
        if cut.stem == parse.stem:
            if shared > end and cut.forms and parse.chain.forms:
                precedent = "same suffix" if cut.forms[0] == parse.chain.forms[0] else "other suffix"
            else:
                precedent = "same stem"
        elif shared >= max(end, theirs):
            precedent = "shorter stem" if theirs < end else "longer stem" if theirs > end else "other vowel"
        elif shared > min(end, theirs):
            precedent = "shorter stem nearby" if theirs < end else "longer stem nearby"
        else:
            continue
        name = f"neighbour has {precedent}"
        features[name] = features.get(name, 0) + 0.5
    return features
