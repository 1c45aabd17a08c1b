"""The stem list, and what the rest of the dictionary says about a stem that it lacks."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from annotation.engines.base import Item
from annotation.engines.grammar import Pack
from annotation.engines.stem_suffix import specs
from annotation.engines.stem_suffix.suffixes import Grammar, Matcher

ANY_CLASS = ""
MAX_LETTERS = 60
# With fewer described entries than this share, the stem list must be among the bare ones.
_FEW_DESCRIBED = 0.05


def stems_and_words(dictionary: Sequence[Item]) -> tuple[dict[str, list[str]], list[str]]:
    """Stems with their parts of speech, and the other words. An entry that names another root is no stem."""
    stems: dict[str, list[str]] = {}
    words: dict[str, None] = {}
    for item in dictionary:
        root = item.root.strip("-")
        if root:
            stems.setdefault(root, [])
        if (item.pos or item.gloss) and root.lower() in ("", item.text.lower()):
            labels = stems.setdefault(item.text.strip("-"), [])
            if item.pos and item.pos not in labels:
                labels.append(item.pos)
        elif not item.is_sentence:
            words[item.text] = None
    return stems, list(words)


class StemList:
    def __init__(self, pack: Pack, grammar: Grammar, stems: Mapping[str, Sequence[str]], words: Iterable[str]) -> None:
        read = grammar.alphabet.read
        self._grammar = grammar
        self.matcher = Matcher(grammar)
        rows = pack.tables[specs.STEM_CLASSES.name]
        self.class_names = [row["class"] for row in rows]
        self._beginnings = [(label.lower(), row["class"]) for row in rows for label in row["pos"].split()]
        self._class_of: dict[str, str] = {}
        self.labels: dict[str, list[str]] = {}
        self.variants: dict[str, list[str]] = {}
        for text, labels in stems.items():
            self.labels.setdefault(read(text), []).extend(labels)
        for row in pack.tables[specs.STEMS.name]:
            self.labels.setdefault(read(row["stem"]), []).extend(row["pos"].split())
            for variant in row["variants"].split():
                self.variants.setdefault(read(variant), []).append(read(row["stem"]))
        self.labels.pop("", None)
        self.words = {letters for letters in map(read, words) if len(letters) <= MAX_LETTERS}
        self.is_bare = len(stems) <= _FEW_DESCRIBED * len(self.words)
        self.classes = {stem: set(map(self._class, labels or [""])) for stem, labels in self.labels.items()}
        self.weakened: set[str] = set()
        self._add_full_forms({row["class"] for row in rows if row["listed_weakened"] == specs.YES})
        if self.is_bare:
            self.classes |= {word: {ANY_CLASS} for word in self.words - self.classes.keys() if not self._reduces(word)}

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

    def _class(self, pos: str) -> str:
        if pos not in self._class_of:
            matches = [(len(start), name) for start, name in self._beginnings if pos.lower().startswith(start)]
            self._class_of[pos] = max(matches, default=(0, ANY_CLASS))[1]
        return self._class_of[pos]

    def _add_full_forms(self, listed_weakened: set[str]) -> None:
        sounds = self._grammar.sounds
        for stem, classes in list(self.classes.items()):
            if shared := classes & listed_weakened:
                for full in sounds.full_forms(stem):
                    if sounds.agrees(full[:-1], full[-1]):
                        self.weakened.add(stem)
                        self.classes[full] = self.classes.get(full, set()) | shared

    def _reduces(self, word: str) -> bool:
        """Whether a bare entry is another entry with inflections."""
        recover = self._grammar.sounds.recover
        return any(
            stem in self.words or stem in self.labels
            for cut in range(2, len(word))
            if self.inflects(word, cut)
            for stem, _ in recover(word[:cut], word[cut:], starts_word=True)
        )
