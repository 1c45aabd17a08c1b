"""Find gold that is no analysis of its entry: another word's, or a homograph's."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

from rapidfuzz import process
from rapidfuzz.distance import Indel

from annotation.engines.base import Analyzer, Gold, Item
from lexicon.analysis import Analysis, GlossedWord, Kind, comparable, root_key, unescape
from lexicon.analysis.belonging import is_plainly_other, likeness, spells_one_of
from lexicon.analysis.placeholders import is_placeholder
from lexicon.marks import remove_marks
from lexicon.spelling import fold, search_key

# Each search compares an analysis with every word.
MAX_SEARCHED = 2000
NEAREST, NEIGHBOURS = 8, 2
_WORDS = re.compile(r"[\u3400-\u9fff]|[^\W\d_\u3400-\u9fff]{3,}")


def on_another_word(
    analyzer: Analyzer,
    dictionary: Sequence[Item],
    gold: Sequence[Gold],
    decided_for: Mapping[Gold, str],
    tick: Callable[[], None],
) -> Iterator[tuple[Gold, str]]:
    """Gold that does not fit its word, with the word that it does fit. `analyzer` knows the grammar and no gold.

    `decided_for` is the surest sign, where it is known: the other spelling that an entry had when it was decided.
    """
    search = _OwnerSearch(analyzer, dictionary, gold)
    for each in gold:
        tick()
        if analyzer.check(replace(each.item, root=each.root), each.analysis).spells:
            continue
        if not analyzer.has_morphs:
            yield each, remove_marks(each.analysis)
        elif each in decided_for:
            yield each, decided_for[each]
        elif not is_placeholder(unescape(each.analysis), each.item.text) and (owner := search.owner(each)) is not None:
            yield each, owner


class _OwnerSearch:
    def __init__(self, analyzer: Analyzer, dictionary: Sequence[Item], gold: Sequence[Gold]) -> None:
        self._analyzer, self._dictionary, self._searched = analyzer, dictionary, 0
        self._places = {root_key(item.text): place for place, item in enumerate(dictionary)}
        self._held = {(each.item.text, comparable(each.analysis)) for each in gold}

    def owner(self, gold: Gold) -> str | None:
        """The word that an analysis belongs to; empty if it is plainly not its entry's, and yet fits no other."""
        word, analysis = gold.item.text, gold.analysis
        others, root = self._candidates(gold), gold.root or Analysis.parse(analysis).root()
        if not self._is_proposed(gold.item, gold):
            # A word that has the same analysis is a variant of this one, and has lost nothing to it.
            for other in (item for item in others if (item.text, comparable(analysis)) not in self._held):
                is_nearer = likeness(other.text, analysis) >= likeness(word, analysis)
                asked = replace(other, root=other.root or root)
                if self._is_proposed(asked, gold) and (is_nearer or self._analyzer.check(asked, analysis).spells):
                    return other.text
        if is_plainly_other(word, analysis, [other.text for other in others]):
            return next((other.text for other in others if spells_one_of([other.text], analysis)), "")
        return None

    def _candidates(self, gold: Gold) -> list[Item]:
        """The words most like the morphs run together, and the neighbours from which a renumbering moves gold."""
        joined, own = root_key(Analysis.parse(gold.analysis).joined()), self._places.get(root_key(gold.item.text))
        keys, self._searched = [joined], self._searched + 1
        if self._searched <= MAX_SEARCHED:
            found = process.extract(joined, self._places.keys(), scorer=Indel.normalized_similarity, limit=NEAREST)
            keys += [key for key, _, _ in found]
        places = [self._places[key] for key in keys if key in self._places]
        if own is not None:
            places += range(max(0, own - NEIGHBOURS), min(len(self._dictionary), own + NEIGHBOURS + 1))
        return [self._dictionary[place] for place in dict.fromkeys(places)]

    def _is_proposed(self, item: Item, gold: Gold) -> bool:
        return any(comparable(each.analysis) == comparable(gold.analysis) for each in self._analyzer.propose(item, 1))


def on_a_homograph(dictionary: Sequence[Item], gold: Sequence[Gold]) -> Iterator[tuple[Gold, str]]:
    """Gold whose root or gloss is that of another entry with the same spelling, with that entry's meaning."""
    entries = defaultdict(list)
    for item in dictionary:
        entries[root_key(item.text)].append(item)
    for each in gold:
        homographs = entries.get(root_key(each.item.text), ())
        if len(homographs) > 1:
            best = max(homographs, key=lambda item: _affinity(each, item, entries))
            if _affinity(each, best, entries) > _affinity(each, each.item, entries) == 0:
                yield each, " ".join(filter(None, (best.text, best.root and f"({best.root})", best.gloss)))


def _affinity(gold: Gold, item: Item, entries: Mapping[str, Sequence[Item]]) -> int:
    analysis = Analysis.parse(gold.analysis)
    root = root_key(gold.root or analysis.root())
    cues = [
        each.gloss for each in GlossedWord.read(gold.analysis, root, gold.morph_gloss).morphs if each.kind == Kind.ROOT
    ]
    if root != fold(item.text):
        cues += [root, *(each.gloss for each in entries.get(root, ()))]
    meaning = _WORDS.findall(search_key(item.gloss))
    shared = sum(word.startswith(cue) for cue in set(_WORDS.findall(search_key(" ".join(cues)))) for word in meaning)
    return shared + (root == root_key(item.root))
