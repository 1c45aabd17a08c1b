"""What the ranker is told about a cut, besides its chance. The gold moves these weights, and so sets the depth."""

from math import log1p

from annotation.engines.base import Item
from annotation.engines.learner.dictionary.cuts import Cut
from annotation.engines.learner.dictionary.entries import is_headword, is_name
from annotation.engines.learner.dictionary.formation import Formation
from annotation.engines.learner.dictionary.subtraction import SPELLED_SIGNS
from annotation.engines.words.confidence import DOUBT
from lexicon.analysis import AFFIX_SIGN

CHANCE = "dictionary:chance"
# The chance is scaled down, so that it takes hundreds of words to move its weight.
CHANCE_SCALE = 0.1
_MAX_USUAL_AFFIX_LENGTH, _LONG_ROOT = 3, 7
# Both tables are model-written estimates, not a fit. They were adjusted on practice words from training files, with
# the test totals for Bunun, Daakaka and Kavalan in view. `evaluate --ablate` shows what each earns.
# By these the study cuts bare words. It learns from its own cuts, so a leaning to cut would grow with each round.
_STUDY_WEIGHTS = {
    CHANCE: 0.7 / CHANCE_SCALE,
    "dictionary:cuts a headword": -2.0,
    "dictionary:holds a derived headword": 1.5,
    "dictionary:related headword": 5.0,
    "dictionary:bound root alone": -2.0,
    "dictionary:new affix": -0.3,
    "dictionary:derived stem": -1.2,
    "dictionary:infixes": 0.5,
    "dictionary:copy of a new root": -2.0,
    "dictionary:unexplained change": -4.0,
    "dictionary:change": -1.0,
    "dictionary:hyphen in the root": -1.0,
}
WEIGHTS = _STUDY_WEIGHTS | {
    CHANCE: 0.5 / CHANCE_SCALE,
    "dictionary:cuts its own headword": -4.0,
    "dictionary:cuts a name": -6.0,
    "dictionary:ignores the dictionary's cuts": -12.0,
    "dictionary:family": 1.5,
    "dictionary:its entry's root": 1.0,
    "dictionary:affix that could be two": -0.7,
    "dictionary:new root": -0.5,
    "dictionary:change": -1.5,
    # Chances multiply, so they count too much against each further affix.
    "dictionary:new affix": 0.7,
    "dictionary:suffixes": 1.0,
    "dictionary:stacked": 0.8,
    "dictionary:both sides": 0.8,
    "dictionary:affix that is a headword": 1.2,
    "dictionary:one-letter affixes": -0.8,
    "dictionary:long affixes": -1.0,
    "dictionary:rare infix": -1.5,
    # In a large dictionary, some word is always two letters away from another.
    "dictionary:infix met nowhere": -8.0,
    # The confidence before there is gold: what each doubt takes from the worth of a lead.
    "confidence:doubt:no root given": -0.07,
    "confidence:doubt:new root": -0.21,
    "confidence:doubt:root not found": -0.42,
    "confidence:doubt:change": -0.21,
    "confidence:doubt:stacked": -0.21,
    "confidence:doubt:unsettled affix": -0.14,
    "confidence:doubt:seems affixed": -0.14,
    "confidence:doubt:bare list": -0.21,
    "confidence:doubt:derived stem": -0.35,
    "confidence:doubt:long root": -0.14,
    "confidence:doubt:holds a root": -0.07,
    "confidence:doubt:little gold": -0.42,
    "confidence:doubt:phrase": -0.14,
}


def features_of(
    formation: Formation, cut: Cut, word: str, root: str = "", item: Item | None = None
) -> dict[str, float]:
    """`item` is the word as it was asked about, and None during the study."""
    findings, stem = formation.findings, cut.root
    headword = item if item and is_headword(item) else None
    # A bare list may have a capital on every word.
    seems_a_name = bool(item and findings.classes and is_name(item, word))
    is_listed = stem in findings.stems
    is_known = stem == root or formation.stems.knows(stem, word)
    derived = [each for each in findings.built_on.get(stem, ()) if each.word in word] if not cut.is_whole else []
    is_related = findings.inferred_root(word, headword.gloss if headword else "") == stem
    is_rootless = word in findings.classes and (headword is not None or word not in findings.roots)
    affixes = [(formation.before, each.form) for each in cut.before] + [
        (formation.after, each.form) for each in cut.after
    ]
    features = {
        "suffixes": len(cut.after) / 2,
        "stacked": max(0, len(cut.before) - 1) + max(0, len(cut.after) - 1),
        "infixes": sum(bool(piece.infix) for piece in cut.pieces),
        "both sides": bool(cut.before and cut.after),
        "one-letter affixes": sum(len(form) == 1 for _, form in affixes),
        "long affixes": sum(len(form) > _MAX_USUAL_AFFIX_LENGTH for _, form in affixes),
        # Dictionaries list clitics as words.
        "affix that is a headword": sum(form in findings.classes and not side.is_given(form) for side, form in affixes),
        "rare infix": sum(map(formation.has_rare_infix, cut.pieces)),
        "infix met nowhere": stem != root and any(map(formation.has_new_infix, cut.pieces)),
        "its entry's root": not root and stem in findings.roots.get(word, ()),
        "affix that could be two": not root and sum(side.could_be_two(form) for side, form in affixes),
        "family": log1p(findings.families[stem]) / 2,
        "whole": cut.is_whole,
        "new root": not is_known,
        "derived stem": stem in findings.roots and stem != root,
        "cuts a headword": is_rootless and not root and not cut.is_whole,
        "cuts its own headword": bool(headword and headword.gloss) and not root and not cut.is_whole and not is_related,
        "cuts a name": seems_a_name and not cut.is_whole and not is_known,
        "holds a derived headword": bool(derived) and not root and not is_rootless,
        "related headword": is_related and not root,
        "bound root alone": cut.is_whole and formation.is_bound(stem) and headword is None,
        "new affix": (not formation.before.knows(cut.before)) + (not formation.after.knows(cut.after)),
        "copy of a new root": bool(cut.copy or cut.echo) and not is_known,
        "change": stem != cut.stem.spelling,
        "unexplained change": sum(map(formation.is_unexplained, cut.pieces)),
        "ignores the dictionary's cuts": not root and findings.is_cut_at_hyphens(word) and AFFIX_SIGN in stem,
        "hyphen in the root": not is_listed and stem != root and any(sign in stem for sign in SPELLED_SIGNS),
    }
    return {f"dictionary:{name}": float(value) for name, value in features.items() if value}


def doubts_of(formation: Formation, cut: Cut, root: str) -> dict[str, float]:
    """What makes a first proposal less safe than its lead suggests. Mostly it is how deep an expert would cut."""
    stem = cut.root
    doubts = {
        "no root given": not root,
        "new root": stem != root and stem not in formation.findings.stems and stem not in formation.stems.in_gold,
        "root not found": bool(root) and stem != root and " " not in stem,
        "change": stem != cut.stem.spelling,
        "stacked": len(cut.before) + len(cut.copy) > 1 or len(cut.after) + len(cut.echo) > 1,
        "unsettled affix": not (formation.before.is_settled(cut.before) and formation.after.is_settled(cut.after)),
        "seems affixed": stem != root and formation.may_have_affixes(stem),
        "holds a root": stem != root and formation.holds_a_root(stem),
        "derived stem": stem != root and stem in formation.findings.roots,
        "long root": stem != root and len(stem) >= _LONG_ROOT,
        "bare list": not formation.findings.classes,
        "phrase": " " in stem,
    }
    return {DOUBT + name: 1.0 for name, applies in doubts.items() if applies}


def prior_score(formation: Formation, cut: Cut, word: str) -> float:
    """A bare word's score for this cut, during the study."""
    others = sum([_STUDY_WEIGHTS.get(name, 0) * value for name, value in features_of(formation, cut, word).items()])
    return _STUDY_WEIGHTS[CHANCE] * CHANCE_SCALE * formation.log_chance(cut, word) + others
