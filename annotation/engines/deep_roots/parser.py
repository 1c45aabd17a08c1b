"""List the analyses of a word: by the paper's method alone, or with guessed roots and near misses too."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from annotation.engines.base import Answer, Candidate, Item, Step
from annotation.engines.deep_roots.cuts import Affixes, Cut, infix_token
from annotation.engines.deep_roots.features import Structure, affix_features, firm, structures
from annotation.engines.deep_roots.guessing import MAX_WORD_LENGTH, MIN_NEW_ROOT, Guesser
from annotation.engines.deep_roots.prefixes import Divider, Division, PrefixModel
from annotation.engines.deep_roots.sounds import Sounds, plain
from annotation.engines.deep_roots.stems import DOUBTS, UNCHANGED, Link, Stems
from annotation.engines.deep_roots.vocabulary import Vocabulary
from annotation.engines.memo import Memo
from lexicon.messages import gettext_noop
from lexicon.notation import escape

MAX_DIVISIONS = 6
MAX_GUESSED_DIVISIONS = 3
MAX_UNKNOWN_SUFFIX = 4
_REDIVIDED = "suffixes divided another way"
_AS_SISTER = "stem: as in a sister word"
_OWN_ROOT = gettext_noop("the word is its own root")
_DICTIONARY_ROOT = gettext_noop("root, from the dictionary")
_KNOWN_ROOT = gettext_noop("root, guessed among the known ones")
_NEW_ROOT = gettext_noop("root, guessed: it is in neither the dictionary nor the gold")
_UNKNOWN_SUFFIX = gettext_noop("a suffix that the grammar lacks")
_WRITTEN = gettext_noop("written")


class Match(NamedTuple):
    root: str
    cut: Cut
    link: Link


class Parser:
    def __init__(
        self,
        sounds: Sounds,
        affixes: Affixes,
        vocabulary: Vocabulary,
        stems: Stems,
        model: PrefixModel,
        guesser: Guesser,
    ) -> None:
        self.sounds, self.affixes, self.vocabulary, self.stems, self.model = sounds, affixes, vocabulary, stems, model
        self.divider, self._guesser = Divider(sounds, affixes), guesser
        self._endings = stems.induction.endings_behind()
        self._structures: Memo[tuple[Division, ...], list[Structure]] = Memo(
            partial(structures, model, affixes.prefixes)
        )

    def paper(self, item: Item) -> list[Answer]:
        """The first deep root that spells the end of the word, with each division of the letters before it."""
        match = self.paper_match(item)
        if match is None:
            return []
        listed = self._structures_of(match, unknown=False) or self._structures_of(match, unknown=True)[:1]
        odds = [math.exp(each.log_probability - listed[0].log_probability) for each in listed]
        return [
            Answer(self._printed(match, each), match.root, odd / sum(odds), _derivation(item, match, each, ()))
            for each, odd in zip(listed, odds, strict=True)
        ]

    def paper_match(self, item: Item) -> Match | None:
        word = plain(item.text)
        roots = [plain(item.root)] if plain(item.root) else self.vocabulary.roots_of.get(word) or [word]
        matches = self._matches(roots, self._cuts(word))
        return min(
            (match for match in matches if match.link.order is not None),
            key=lambda match: (not self._divisible(match), match.link.order, len(match.cut.prefix)),
            default=None,
        )

    def candidates(self, item: Item) -> list[Candidate]:
        word, given = plain(item.text), plain(item.root)
        if word == given or not word or len(word) > MAX_WORD_LENGTH:
            return [self._whole(item)]
        if " " in word and " " not in given:
            return self._in_phrase(item)
        cuts = self._cuts(word)
        roots = [given] if given else self.vocabulary.roots_of.get(word, ())
        matches = self._matches(roots, cuts)
        settled = any(map(self._divisible, matches))
        if not settled:
            for root in roots:
                matches += self._near_misses(root, cuts) + self._unknown_suffix_matches(word, root)
        found: list[Candidate] = []
        for match in matches:
            source = () if given else (Step(_DICTIONARY_ROOT, match.root),)
            found += self._described(item, match, source, thorough=True)
        if not (given and settled):
            if item.gloss and word in self.vocabulary.families and not roots:
                # The entry is all but sure to be a root, and the search behind suffixes takes most of the time.
                cuts = [cut for cut in cuts if not cut.suffixes or (cut.stem, True) in self.stems.exceptions]
            for match in self._guesses(word, cuts, roots):
                step = Step(_KNOWN_ROOT if self.vocabulary.knows(match.root) else _NEW_ROOT, match.root)
                found += self._described(item, match, (step,), thorough=False)
            found.append(self._whole(item))
        return found

    def with_unknown_suffix(self, word: str, root: str) -> list[Cut]:
        """Cuts that would be regular if the word's last letters were a suffix, the shortest suffix first."""
        endings = [(word[-length:],) for length in range(1, MAX_UNKNOWN_SUFFIX + 1)]
        unknown = tuple(
            each for each in endings if self.sounds.syllables(each[0]) and each not in self.affixes.suffixes
        )
        return [
            cut
            for cut in replace(self.affixes, suffixes=unknown).cuts(self.sounds, word[:MAX_WORD_LENGTH])
            if cut.suffixes and (cut.stem == root or self.stems.link(root, cut))
            if self.divider.divisions(cut.prefix, root)
        ]

    def _cuts(self, word: str) -> list[Cut]:
        return self.affixes.cuts(self.sounds, word) if len(word) <= MAX_WORD_LENGTH else []

    def _matches(self, roots: Sequence[str], cuts: Sequence[Cut]) -> list[Match]:
        return [Match(root, cut, link) for root in roots for cut in cuts if (link := self.stems.link(root, cut))]

    def _near_misses(self, root: str, cuts: Sequence[Cut]) -> list[Match]:
        """The cuts whose stems are nearest to the root's, so that an irregular word still gets its given root."""
        misses = [
            (*self.stems.near_miss(root, cut), cut)
            for cut in cuts
            if self.divider.divisions(cut.prefix, root) and not set(root).isdisjoint(cut.stem)
        ]
        limit = min((distance for distance, _, _ in misses), default=0) + 1
        return [Match(root, cut, link) for distance, link, cut in misses if distance <= limit]

    def _guesses(self, word: str, cuts: Sequence[Cut], tried: Sequence[str]) -> Iterator[Match]:
        new = []
        for cut in cuts:
            if not (cut.prefix or cut.infixes or cut.suffixes):
                continue
            for root in self.vocabulary.by_body.get(cut.stem, ()) if cut.suffixes else ():
                if root not in tried and self.divider.divisions(cut.prefix, root) and not self._matches([root], cuts):
                    yield from self._like_sister(root, cut, cuts)
            irregular = self.stems.exceptions.get((cut.stem, bool(cut.suffixes)), ())
            for root in dict.fromkeys([*self.vocabulary.roots_like(cut), *irregular]):
                if root not in tried and (link := self.stems.link(root, cut)):
                    yield Match(root, cut, link)
            for root, link in self.stems.loosely(cut) if cut.suffixes and len(cut.stem) >= MIN_NEW_ROOT else ():
                if root not in tried and self.vocabulary.names(root) and not self.stems.link(root, cut):
                    yield Match(root, cut, link)
            long_enough = len(cut.stem) >= MIN_NEW_ROOT and self.sounds.syllables(cut.stem)
            if long_enough and word not in self.vocabulary.families and self.divider.divisions(cut.prefix, cut.stem):
                new.append(cut)
        for root, cut, _, features in self._guesser.new_roots(word, new, self._endings):
            if root not in tried and not self.vocabulary.knows(root):
                link = UNCHANGED if root == cut.stem else self.stems.link(root, cut)
                if link:
                    doubts = {name: value for name, value in link.features.items() if name in DOUBTS}
                    yield Match(root, cut, link._replace(features={**doubts, **features}))

    def _like_sister(self, root: str, shared: Cut, cuts: Sequence[Cut]) -> Iterator[Match]:
        """The dictionary puts hadan under haduc, so hadi may belong there too, though no rule gives had."""
        for _, cut, link in self._near_misses(root, cuts):
            if cut.suffixes == shared.suffixes:
                yield Match(root, cut, link._replace(features={**link.features, _AS_SISTER: 1.0}))

    def _unknown_suffix_matches(self, word: str, root: str) -> list[Match]:
        return [
            Match(root, cut, Link({"unknown suffix": 1.0}, (Step(_UNKNOWN_SUFFIX, cut.suffixes[0]),)))
            for cut in self.with_unknown_suffix(word, root)
        ]

    def _described(self, item: Item, match: Match, source: tuple[Step, ...], *, thorough: bool) -> Iterator[Candidate]:
        """`source` says where the root came from, unless it was given. A guessed root gets fewer variants."""
        root, cut, link = match
        if not (cut.prefix or cut.infixes or cut.suffixes):
            return
        listed = self._structures_of(match, unknown=thorough and link.regular)
        if not listed:
            return
        knows = self.vocabulary.knows
        shared = {**link.features, **affix_features(self.sounds, root, cut)}
        if source:
            shared |= self.vocabulary.features(root, plain(item.text), suffixed=bool(cut.suffixes))
            shared |= self._guesser.frame_features(root, cut)
            # Before a vowel, a prefix mostly repeats it, so setuq is seldom s-etuq.
            if not cut.suffixes and self.sounds.harmonic_vowel(root) not in ("", cut.prefix[-1:]):
                shared["root: its vowel is not repeated"] = 1.0
            if knows(root):
                shared |= self.vocabulary.family_features(root, plain(item.text), cut)
                shared |= self._guesser.known_features(root, named=root in self.vocabulary.families)
            elif self.sounds.parts_a_digraph(cut.prefix, cut.stem):
                shared["root: new, and parts a digraph"] = 1.0
        shared = firm(shared)
        for rank, structure in enumerate(listed[: MAX_DIVISIONS if thorough else MAX_GUESSED_DIVISIONS]):
            features = {**shared, **structure.features}
            if structure.text.endswith(">"):
                # A root that comes with no meaning was most likely copied out of an analysis, where padis is one morph.
                if not source and not item.gloss:
                    features["no hyphen before the given root"] = 1.0
                if knows(cut.prefix[:-1] + root):
                    features["a word without its infix"] = 1.0
            for at in structure.boundaries:
                name = "inner word: known" if knows(cut.prefix[at:] + root) else "inner word: unknown"
                features[name] = features.get(name, 0) + 0.5
            if structure.text.endswith("-") and cut.prefix[1:] and cut.prefix[-1] in self.sounds.linking_vowels:
                features["prefix ends in a linking vowel"] = float(cut.prefix[-1] != root[0])
            steps = _derivation(item, match, structure, source)
            yield Candidate(self._printed(match, structure), root, steps, features, _copies_glossed(cut, structure))
            if thorough and not rank:
                for suffixes in self.affixes.other_divisions(cut.suffixes):
                    other = Match(root, cut._replace(suffixes=suffixes), link)
                    yield Candidate(self._printed(other, structure), root, steps, {**features, _REDIVIDED: 1.0})

    def _whole(self, item: Item) -> Candidate:
        form, word = item.text.strip("- ") or item.text, plain(item.text)
        features = {"uncut": 1.0, **firm(self.vocabulary.features(word, word))}
        if self.vocabulary.knows(word):
            features |= firm(self._guesser.known_features(word, named=word in self.vocabulary.families))
        else:
            features |= firm(self._guesser.root_features(word, word))
        if form != form.lower():
            features["uncut: has a capital"] = 1.0
        if word in self.vocabulary.families or form != item.text:
            features["uncut: a root of other words"] = 1.0
        # Where other entries name their roots, one that names none is most often a root itself.
        if item.gloss and not item.root and self.vocabulary.families and not self.vocabulary.roots_of.get(word):
            features["uncut: the entry names no root"] = 1.0
        return Candidate(escape(form), form, (Step(_OWN_ROOT, form),), features)

    def _in_phrase(self, item: Item) -> list[Candidate]:
        """Of a headword of several words, the one that holds the given root is analysed and the rest are kept."""
        words, root = item.text.split(), plain(item.root)
        for index, word in enumerate(words):
            if root and root != plain(word) and self._matches([root], self._cuts(plain(word))):
                before, after = map(escape, words[:index]), map(escape, words[index + 1 :])
                frame = (" ".join([*before, ""]), " ".join(["", *after]))
                return [
                    Candidate(each.analysis.join(frame), each.root, each.derivation, each.features)
                    for each in self.candidates(Item(word, item.root))
                ]
        whole = self._whole(item)
        return [replace(whole, root=item.root) if root in map(plain, words) else whole]

    def _divisible(self, match: Match) -> bool:
        return bool(self.divider.divisions(match.cut.prefix, match.root))

    def _structures_of(self, match: Match, *, unknown: bool) -> list[Structure]:
        divisions = self.divider.divisions(match.cut.prefix, match.root)
        if unknown:
            divisions += self.divider.with_unknown(match.cut.prefix, match.root)
        return self._structures[divisions]

    def _printed(self, match: Match, structure: Structure) -> str:
        root, cut, _ = match
        offset = self.sounds.infix_offset(root) if cut.infixes else 0
        stem = escape(root[:offset]) + "".join(map(infix_token, cut.infixes)) + escape(root[offset:])
        return "-".join([structure.text + stem, *map(escape, cut.suffixes)])


def _copies_glossed(cut: Cut, structure: Structure) -> str:
    return structure.morph_gloss and structure.morph_gloss + "<?>" * len(cut.infixes) + "?" + "-?" * len(cut.suffixes)


def _derivation(item: Item, match: Match, structure: Structure, source: tuple[Step, ...]) -> tuple[Step, ...]:
    return (*source, *match.link.steps, *structure.steps, Step(_WRITTEN, item.text))
