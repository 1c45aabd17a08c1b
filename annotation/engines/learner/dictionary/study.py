"""Study a dictionary: subtract the roots, then cut the other words by what was left, and count again."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import accumulate
from math import exp
from typing import Self

from annotation.engines.base import Item, Json
from annotation.engines.grammar import Pack
from annotation.engines.learner.dictionary.cuts import Cut
from annotation.engines.learner.dictionary.entries import SortedEntries, is_headword
from annotation.engines.learner.dictionary.findings import Findings
from annotation.engines.learner.dictionary.formation import Formation
from annotation.engines.learner.dictionary.guessing import guessed_roots
from annotation.engines.learner.dictionary.listing import CutSearch
from annotation.engines.learner.dictionary.relatives import common_affixes, hyphened_roots, related_roots
from annotation.engines.learner.dictionary.subtraction import Sighting, subtract
from annotation.engines.learner.dictionary.tallies import Tallies
from annotation.engines.learner.dictionary.weighing import prior_score
from lexicon.spelling import graphemes

_ROUNDS = 3
_FEW_HEADWORDS = 200
_STRAY, _STRAY_SHARE = 50, 0.02
_MAX_CHANGED = 2000
_MIN_WEIGHT = 0.05


class Study:
    """A dictionary, which is studied when it is first needed: with much gold and no headwords, it never is."""

    def __init__(self, pack: Pack, dictionary: Sequence[Item] = ()) -> None:
        self._pack, self._dictionary = pack, dictionary
        # A stray few do not make a dictionary of a word list.
        self.has_headwords = sum(map(is_headword, dictionary)) > min(_STRAY, _STRAY_SHARE * len(dictionary))

    def state(self) -> Json:
        return {"findings": self.findings.state(), "has_headwords": self.has_headwords}

    @classmethod
    def restore(cls, pack: Pack, state: Json) -> Self:
        study = cls(pack)
        study.findings, study.has_headwords = Findings.restore(state["findings"]), state["has_headwords"]
        return study

    @cached_property
    def findings(self) -> Findings:
        return _findings(self._pack, self._dictionary)

    @cached_property
    def tallies(self) -> Tallies:
        return Tallies(self.findings, self._pack)

    @cached_property
    def formation(self) -> Formation:
        """With no gold."""
        return Formation(self.findings, self.tallies)


def _findings(pack: Pack, dictionary: Sequence[Item]) -> Findings:
    entries = SortedEntries.sort(pack, dictionary)
    given = [(word, root) for word, roots in entries.roots.items() for root in roots]
    listed = entries.affixes.keys() | entries.doubtful | common_affixes(given)
    rootless = {word: meaning for word, meaning in entries.meanings.items() if word not in entries.roots}
    related, hyphened = related_roots(rootless, listed, entries.variants), hyphened_roots(rootless, listed)
    inferred = {word: root for word, (root, _) in related.items()} | hyphened
    findings = Findings(
        entries.classes,
        entries.roots,
        inferred,
        {word: shared for word, (_, shared) in related.items() if word not in hyphened},
        sorted(entries.bound),
        entries.affixes,
        sorted(entries.doubtful),
        entries.circumfixes,
        subtract(sorted([*given, *inferred.items()])),
    )
    if changed := sorted(set(given) - {(each.word, each.root) for each in findings.pairs}):
        sample = changed[:: 1 + len(changed) // _MAX_CHANGED]
        unchanged = findings.pairs
        for _ in range(2):
            findings = replace(findings, pairs=unchanged + _changed_roots(findings, pack, sample))
    if entries.bare and len(findings.classes) < min(_FEW_HEADWORDS, len(entries.bare) / 10):
        findings = findings.with_bare(guessed_roots(entries.bare))
    for _ in range(_ROUNDS if entries.bare else 0):
        if len(findings.classes) > _FEW_HEADWORDS:
            # Else two words that were cut too little would vouch for each other's stem, round after round.
            findings.unlisted_stems = {}
        findings = findings.with_bare(_bare_words(findings, pack, entries.bare))
    return findings


def gaps_of(word: str, pack: Pack) -> Sequence[int]:
    """The places where a word may be cut: not inside a digraph, or before an accent."""
    digraphs = pack.digraphs + pack.writing.digraphs
    if word.isalpha() and not digraphs:
        return range(len(word) + 1)
    return [0, *accumulate(map(len, graphemes(word, digraphs)))]


def _changed_roots(findings: Findings, pack: Pack, pairs: Iterable[tuple[str, str]]) -> list[Sighting]:
    formation, found = Formation(findings, Tallies(findings, pack)), []
    for word, root in pairs:
        cuts: list[Cut] = [
            cut for cut in CutSearch(formation, word, gaps_of(word, pack), root).cuts() if cut.root == root
        ]
        if cuts:
            found.append(cuts[0].sighting(word))
    return found


def _bare_words(findings: Findings, pack: Pack, words: Iterable[str]) -> list[Sighting]:
    formation, found = Formation(findings, Tallies(findings, pack)), []
    for word in words:
        scores = {
            cut: prior_score(formation, cut, word) for cut in CutSearch(formation, word, gaps_of(word, pack)).cuts()
        }
        best = max(scores.values())
        odds: dict[Sighting, float] = {}
        for cut, score in scores.items():
            key = cut.sighting(word)
            odds[key] = odds.get(key, 0) + exp(score - best)
        total = sum(odds.values())
        found += [key._replace(weight=round(own / total, 2)) for key, own in odds.items() if own / total >= _MIN_WEIGHT]
    return found
