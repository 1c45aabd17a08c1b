"""The stem list, and what the rest of the dictionary says about a stem that it lacks."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property

from annotation.engines.base import Item
from annotation.engines.grammar import Pack
from annotation.engines.statistics.limits import MAX_WORD_LENGTH
from annotation.engines.stem_suffix import declarations
from annotation.engines.stem_suffix.suffixes import AffixTables, Matcher
from lexicon.analysis import unbound

ANY_CLASS = ""
_FEW_WITH_POS = 0.05


def is_stem(item: Item) -> bool:
    """A described entry is a stem, unless it names another root."""
    return item.root.lower() == item.text.lower() if item.root else bool(item.pos or item.gloss)


def _undescribed_stems(dictionary: Sequence[Item]) -> list[Item]:
    """Where entries seldom have a part of speech, the stem list must be among those with no description."""
    plain = [item for item in dictionary if not item.root and not is_stem(item)]
    if sum(bool(item.pos) for item in dictionary) > _FEW_WITH_POS * len(plain):
        return []
    # Words with counts come from a text, and are the stem list only when there is nothing else.
    uncounted = [item for item in plain if not item.frequency]
    return uncounted if len(uncounted) > _FEW_WITH_POS * len(plain) or len(plain) < len(dictionary) else plain


class StemList:
    def __init__(self, pack: Pack, grammar: AffixTables, dictionary: Sequence[Item]) -> None:
        read = grammar.alphabet.read
        self._grammar = grammar
        self.matcher = Matcher(grammar)
        rows = pack.tables[declarations.STEM_CLASSES.name]
        self.class_names = [row["class"] for row in rows]
        self._beginnings = [(label.lower(), row["class"]) for row in rows for label in row["pos"].split()]
        self._classes_of_labels: dict[str, str] = {}
        self.labels: dict[str, list[str]] = {}
        self.variants: dict[str, list[str]] = {}
        self.words: set[str] = set()
        for item in dictionary:
            letters = read(unbound(item.text))
            if is_stem(item):
                self.labels.setdefault(letters, []).extend(filter(None, [item.pos]))
            elif len(letters) <= MAX_WORD_LENGTH:
                self.words.add(letters)
            if item.root:
                self.labels.setdefault(read(unbound(item.root)), [])
        for row in pack.tables[declarations.STEMS.name]:
            self.labels.setdefault(read(row["stem"]), []).extend(row["pos"].split())
            for variant in row["variants"].split():
                self.variants.setdefault(read(variant), []).append(read(row["stem"]))
        self.labels.pop("", None)
        self.classes = {stem: set(map(self.class_of, labels or [""])) for stem, labels in self.labels.items()}
        self.listed_as: dict[str, str] = {}
        self._add_full_forms({row["class"] for row in rows if row["listed_weakened"] == declarations.YES})
        self.weakened = set(self.listed_as.values())
        bare = {read(item.text) for item in _undescribed_stems(dictionary)} & self.words
        self.bare = {word for word in bare - self.classes.keys() if word and not self._reduces(word)}
        self.classes |= {word: {ANY_CLASS} for word in self.bare}
        # The words of example sentences vouch for stems, but are never taken for stems themselves.
        used = map(read, pack.writing.words(" ".join(item.example for item in dictionary)))
        self.words.update(word for word in used if len(word) <= MAX_WORD_LENGTH and word not in self.labels)

    @cached_property
    def families(self) -> Counter[str]:
        """For each beginning of a word, how many words continue it with inflections and nothing else."""
        counts: Counter[str] = Counter()
        for word in self.words:
            counts.update(word[:cut] for cut in range(2, len(word)) if self.inflects(word, cut))
        return counts

    def inflects(self, word: str, cut: int) -> bool:
        fits = self._grammar.sounds.letter_fits
        chains = self.matcher.chains(word[cut:])
        return any(not chain.forming and fits(word[:cut], chain.suffixes[0].needs) for chain in chains)

    def class_of(self, pos: str) -> str:
        if pos not in self._classes_of_labels:
            matches = [(len(start), name) for start, name in self._beginnings if pos.lower().startswith(start)]
            self._classes_of_labels[pos] = max(matches, default=(0, ANY_CLASS))[1]
        return self._classes_of_labels[pos]

    def _add_full_forms(self, listed_weakened: set[str]) -> None:
        sounds = self._grammar.sounds
        for stem, classes in list(self.classes.items()):
            if shared := classes & listed_weakened:
                for full in sounds.full_forms(stem):
                    if sounds.agrees(full[:-1], full[-1]):
                        self.listed_as[full] = stem
                        self.classes[full] = self.classes.get(full, set()) | shared

    def _reduces(self, word: str) -> bool:
        """Whether a bare entry is another entry with inflections. One consonant proves nothing: alma, almas."""
        recover, alphabet = self._grammar.sounds.recover, self._grammar.alphabet
        consonants = alphabet.spellings.keys() - alphabet.vowels
        return any(
            stem in self.words or stem in self.labels
            for cut in range(2, len(word))
            if word[cut:] not in consonants and self.inflects(word, cut)
            for stem, _ in recover(word[:cut], word[cut:], starts_word=True)
        )
