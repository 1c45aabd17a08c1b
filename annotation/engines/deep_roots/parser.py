"""List the analyses of a word: by the paper's method alone, or with guessed roots and near misses too."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial

from annotation.engines.base import Answer, Candidate, Item, Step
from annotation.engines.deep_roots.cuts import Affixes, Cut, infix_token
from annotation.engines.deep_roots.explaining import affix_steps, root_steps
from annotation.engines.deep_roots.features import Structure, affix_features, doubts, doubts_of_whole, firm, structures
from annotation.engines.deep_roots.guessing import Guesser
from annotation.engines.deep_roots.matching import Match, Matcher
from annotation.engines.deep_roots.prefixes import PrefixModel
from annotation.engines.deep_roots.root_search import RootSearch
from annotation.engines.deep_roots.sounds import Sounds, plain
from annotation.engines.deep_roots.stems import FAR_MISS, Stems
from annotation.engines.deep_roots.vocabulary import Vocabulary
from annotation.engines.statistics.limits import MAX_CACHED, MAX_WORD_LENGTH
from annotation.engines.words.pooling import IS_LISTED_ROOT
from lexicon.analysis import AFFIX_SIGN, UNKNOWN, escape, unbound
from lexicon.messages import gettext_noop

MAX_DIVISIONS = 6
MAX_GUESSED_DIVISIONS = 3
_REDIVIDED = "suffixes divided another way"
_OWN_ROOT = gettext_noop("the word is its own root")
_DICTIONARY_ROOT = gettext_noop("root, from the dictionary")
_WRITTEN = gettext_noop("written")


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
        self.matcher, self._guesser = Matcher(sounds, affixes, stems), guesser
        self._search = RootSearch(sounds, vocabulary, stems, self.matcher, guesser)
        self.divider = self.matcher.divider
        self._structures = lru_cache(MAX_CACHED)(partial(structures, model, affixes.prefixes))

    def paper(self, item: Item) -> list[Answer]:
        """The first deep root that spells the end of the word, with each division of the letters before it."""
        match = self.paper_match(item)
        if match is None:
            return []
        listed = self._structures_of(match, unknown=False) or self._structures_of(match, unknown=True)[:1]
        odds = [math.exp(each.log_probability - listed[0].log_probability) for each in listed]
        written = Step(_WRITTEN, item.text)
        return [
            Answer(self._printed(match, each), match.root, odd / sum(odds), (*match.link.steps, *each.steps, written))
            for each, odd in zip(listed, odds, strict=True)
        ]

    def paper_match(self, item: Item) -> Match | None:
        word = plain(item.text)
        roots = [plain(item.root)] if plain(item.root) else self.vocabulary.roots_of.get(word) or [word]
        matches = self.matcher.by_rule(roots, self._cuts(word))
        has_known_prefixes = self.matcher.has_known_prefixes
        return min(
            (match for match in matches if match.link.order is not None),
            key=lambda match: (not has_known_prefixes(match.root, match.cut), match.link.order, len(match.cut.prefix)),
            default=None,
        )

    def candidates(self, item: Item) -> list[Candidate]:
        word, given = plain(item.text), plain(item.root)
        is_bound_root = not given and unbound(item.text) != item.text
        if word == given or is_bound_root or not word or len(word) > MAX_WORD_LENGTH:
            return [self._whole(item)]
        if " " in word and " " not in given:
            return self._in_phrase(item)
        cuts = self._cuts(word)
        roots = [given] if given else self.vocabulary.roots_of.get(word, ())
        matches = self.matcher.by_rule(roots, cuts)
        is_regular = any(self.matcher.has_known_prefixes(match.root, match.cut) for match in matches)
        if not is_regular:
            for root in roots:
                matches += self.matcher.irregular(word, root, cuts)
        found: list[Candidate] = []
        for match in matches:
            found += self._described(item, word, match, is_guess=False)
        if not (given and is_regular):
            for match in self._guesses(item, word, cuts, roots):
                if match.root not in roots:
                    found += self._described(item, word, match, is_guess=True)
            found.append(self._whole(item))
        return found

    def _cuts(self, word: str) -> list[Cut]:
        return self.affixes.cuts(self.sounds, word) if len(word) <= MAX_WORD_LENGTH else []

    def _guesses(self, item: Item, word: str, cuts: Sequence[Cut], tried: Sequence[str]) -> Iterator[Match]:
        cuts = [cut for cut in cuts if cut.prefix or cut.infixes or cut.suffixes]
        is_named_root = word in self.vocabulary.families
        if is_named_root and item.gloss and not tried:
            # The entry is all but sure to be a root, and the search behind suffixes takes most of the time.
            cuts = [cut for cut in cuts if not cut.suffixes or (cut.stem, True) in self.stems.exceptions]
        yield from self._search.known_roots(cuts)
        if not is_named_root:
            # Where a dictionary names its roots, one that it has overlooked needs good evidence.
            needs_a_sister = bool(item.gloss) and self.vocabulary.thoroughness == 1
            yield from self._search.new_roots(word, cuts, needs_a_sister=needs_a_sister)

    def _described(self, item: Item, word: str, match: Match, *, is_guess: bool) -> Iterator[Candidate]:
        """A candidate for each division of the prefixes. A guessed root gets fewer."""
        root, cut, link = match
        if not (cut.prefix or cut.infixes or cut.suffixes):
            return
        # A root that the dictionary names is worth a prefix that the grammar lacks, if it stands plainly in the word.
        is_plain = cut.stem == root and self.sounds.syllables(root) > 1 and self.vocabulary.names(root)
        listed = self._structures_of(match, unknown=link.regular and not is_guess)
        if not listed and is_plain:
            listed = self._structures_of(match, unknown=True)[:1]
        if not listed:
            return
        shared, source = self._root_evidence(item, word, match, is_guess=is_guess)
        usual = affix_steps(self._guesser.habits, cut)
        is_bare_root = bool(item.root) and not is_guess and not item.gloss
        for rank, structure in enumerate(listed[: MAX_GUESSED_DIVISIONS if is_guess else MAX_DIVISIONS]):
            features = {**shared, **structure.features, **self._joint_features(match, structure, is_bare_root)}
            steps = (*source, *link.steps, *structure.steps, *usual, Step(_WRITTEN, item.text))
            yield Candidate(self._printed(match, structure), root, steps, features, _copies_glossed(cut, structure))
            if not is_guess and not rank:
                for suffixes in self.affixes.other_divisions(cut.suffixes):
                    other = Match(root, cut._replace(suffixes=suffixes), link)
                    yield Candidate(self._printed(other, structure), root, steps, {**features, _REDIVIDED: 1.0})

    def _root_evidence(
        self, item: Item, word: str, match: Match, *, is_guess: bool
    ) -> tuple[dict[str, float], tuple[Step, ...]]:
        """The features that all divisions share, and the steps that say where the root came from."""
        root, cut, link = match
        vocabulary = self.vocabulary
        features = {**link.features, **affix_features(self.sounds, root, cut)}
        if FAR_MISS in features and vocabulary.differs_in_meaning(item, root):
            features[f"{FAR_MISS}, and another meaning"] = 1.0
        if item.root and not is_guess:
            return firm(features) | doubts(item, match, is_guess=False, is_known=True), ()
        features |= vocabulary.features(root, word, suffixed=bool(cut.suffixes))
        features |= self._guesser.frame_features(root, cut)
        # Before a vowel, a prefix mostly repeats it, so setuq is seldom s-etuq.
        if not cut.suffixes and self.sounds.harmonic_vowel(root) not in ("", cut.prefix[-1:]):
            features["root: its vowel is not repeated"] = 1.0
        sisters, alike = [], ""
        if vocabulary.knows(root):
            features |= vocabulary.family_features(root, word, cut)
            features |= self._guesser.known_features(root, named=root in vocabulary.families)
            if alike := vocabulary.like_in_meaning(item, root):
                features["root: like in meaning" if alike == root else "root: a sister is like in meaning"] = 1.0
        else:
            sisters = self._guesser.sisters(root, word)
            if self.sounds.parts_a_digraph(cut.prefix, cut.stem):
                features["root: new, and parts a digraph"] = 1.0
        steps = root_steps(vocabulary, root, sisters, alike) if is_guess else (Step(_DICTIONARY_ROOT, root),)
        return firm(features) | doubts(item, match, is_guess=is_guess, is_known=vocabulary.knows(root)), steps

    def _joint_features(self, match: Match, structure: Structure, is_bare_root: bool) -> dict[str, float]:
        """How a division meets the root."""
        root, cut, _ = match
        knows, features = self.vocabulary.knows, {}
        if structure.ends_in_infix:
            # A root that comes with no meaning was most likely copied out of an analysis, where padis is one morph.
            if is_bare_root:
                features["no hyphen before the given root"] = 1.0
        elif cut.prefix[1:] and cut.prefix[-1] in self.sounds.linking_vowels:
            features["prefix ends in a linking vowel"] = float(cut.prefix[-1] != root[0])
        for at in structure.boundaries:
            name = "inner word: known" if knows(cut.prefix[at:] + root) else "inner word: unknown"
            features[name] = features.get(name, 0) + 0.5
        return features

    def _whole(self, item: Item) -> Candidate:
        form, word = unbound(item.text).strip() or item.text, plain(item.text)
        features = {"uncut": 1.0, **firm(self.vocabulary.features(word, word))}
        if self.vocabulary.knows(word):
            features |= firm(self._guesser.known_features(word, named=word in self.vocabulary.families))
        else:
            features |= firm(self._guesser.root_features(word, word))
        features |= doubts_of_whole(item, is_known=self.vocabulary.knows(word))
        if form != form.lower():
            features["uncut: has a capital"] = 1.0
        if word in self.vocabulary.families or form != item.text:
            features["uncut: a root of other words"] = 1.0
        # Where other entries name their roots, one that names none is most often a root itself.
        if item.gloss and not item.root and not self.vocabulary.roots_of.get(word):
            features["uncut: the entry names no root"] = self.vocabulary.thoroughness
        is_bound_or_own_root = plain(item.root) == word if item.root else form != item.text
        if is_bound_or_own_root or features.get("uncut: the entry names no root") == 1:
            features[IS_LISTED_ROOT] = 1.0
        return Candidate(escape(form), form, (Step(_OWN_ROOT, form),), features)

    def _in_phrase(self, item: Item) -> list[Candidate]:
        """Of a headword of several words, the one that holds the given root is analysed and the rest are kept."""
        words, root = item.text.split(), plain(item.root)
        for index, word in enumerate(words):
            if root and root != plain(word) and self.matcher.by_rule([root], self._cuts(plain(word))):
                before, after = map(escape, words[:index]), map(escape, words[index + 1 :])
                frame = (" ".join([*before, ""]), " ".join(["", *after]))
                return [
                    Candidate(each.analysis.join(frame), each.root, each.derivation, each.features)
                    for each in self.candidates(Item(word, item.root))
                ]
        whole = self._whole(item)
        return [replace(whole, root=item.root) if root in map(plain, words) else whole]

    def _structures_of(self, match: Match, *, unknown: bool) -> list[Structure]:
        base = match.root if match.link.regular else self.matcher.copy_base(match.root, match.cut)
        divisions = self.divider.divisions(match.cut.prefix, base)
        if unknown:
            divisions += self.divider.with_unknown(match.cut.prefix, match.root)
        return self._structures(divisions)

    def _printed(self, match: Match, structure: Structure) -> str:
        root, cut, _ = match
        offset = self.sounds.infix_offset(root) if cut.infixes else 0
        stem = escape(root[:offset]) + "".join(map(infix_token, cut.infixes)) + escape(root[offset:])
        return AFFIX_SIGN.join([structure.text + stem, *map(escape, cut.suffixes)])


def _copies_glossed(cut: Cut, structure: Structure) -> str:
    if not structure.morph_gloss:
        return ""
    stem = infix_token(UNKNOWN) * len(cut.infixes) + UNKNOWN
    return AFFIX_SIGN.join([structure.morph_gloss + stem, *(UNKNOWN for _ in cut.suffixes)])
