"""The sentences with their translations, and what a translation says of a gloss before anything is decided."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache

from annotation.engines.glossing.english import CUES, FUNCTION_WORDS, lemmas, terms_in
from annotation.engines.glossing.glossed import LEXICAL, tag_of, words_in
from annotation.engines.glossing.listed import Listed

# Set by hand: how often a translation has a word for a morph that its sentence has, and by chance at the least.
_TRANSLATED, _BY_CHANCE = 0.7, 0.02
_PERSON = re.compile(r"([123])\.?[MFN]?\.?([SDPT])")
_SHARED_START = 4  # letters, by which two words of any language may be forms of one
_MAX_LOOKED_UP = 60  # sentences

# A sentence's folded words, and its translation's words in small letters.
Parallel = tuple[Sequence[str], Sequence[str]]


class Corpus:
    """The lexicon's sentences and the dictionary's examples, glossed or not."""

    def __init__(self, sentences: Sequence[Parallel]) -> None:
        self.sentences = sentences
        self.holders = defaultdict[str, list[int]](list)  # a word → the sentences that have it
        self._counts = Counter[str]()
        self._translated = sum(bool(said) for _words, said in sentences)
        for number, (words, said) in enumerate(sentences):
            for word in dict.fromkeys(words):
                self.holders[word].append(number)
            self._counts.update({lemma for word in said for lemma in terms_in(word)})
        self.cooccurring = lru_cache(maxsize=5000)(self._cooccurring)

    def share(self, lemma: str) -> float:
        """Of the translations, those that have it."""
        return self._counts[lemma] / (self._translated + 20)

    def _cooccurring(self, stem: str) -> dict[str, float]:
        """Dice's coefficient for each lemma that translates several sentences with these letters in a word."""
        words = [word for word in self.holders if stem in word] if len(stem) > 2 else [stem]
        numbers = sorted({number for word in words for number in self.holders.get(word, ())})
        sample = numbers[:_MAX_LOOKED_UP]
        counts = Counter(
            lemma for at in sample for lemma in {each for word in self.sentences[at][1] for each in lemmas(word)}
        )
        return {
            lemma: 2 * (count - 1) * len(numbers) / len(sample) / (len(numbers) + self._counts[lemma])
            for lemma, count in counts.items()
            if count > 1
        }


class Translation:
    """Whether it has the words of a gloss, in any of their forms."""

    def __init__(self, words: Iterable[str], corpus: Corpus, listed: Listed) -> None:
        self._corpus, self._synonyms = corpus, listed.synonyms
        self.lemmas = {lemma for word in words for lemma in terms_in(word.lower())}
        self._starts = {lemma[:_SHARED_START] for lemma in self.lemmas if len(lemma) >= _SHARED_START}
        self._log_odds: dict[str, float] = {}

    def log_odds(self, gloss: str) -> float:
        """How much likelier the translation is if the sentence has this gloss. 0 where it could not tell."""
        found = self._log_odds.get(gloss)
        if found is None:
            synonyms = (self._odds(each) / 2 for each in self._synonyms.get(gloss, ()))
            found = self._log_odds[gloss] = math.log(max([self._odds(gloss), *synonyms])) if self.lemmas else 0
        return found

    def _odds(self, gloss: str) -> float:
        terms = _terms(gloss)
        if not terms:
            return 1
        odds = []
        for cues in terms:
            by_chance = min(0.5, max(_BY_CHANCE, *map(self._corpus.share, cues)))
            if not self.lemmas.isdisjoint(cues):
                odds.append(_TRANSLATED / by_chance)
            elif cues[0][:_SHARED_START] in self._starts:
                odds.append(math.sqrt(_TRANSLATED / by_chance))
            else:
                odds.append((1 - _TRANSLATED) / (1 - by_chance))
        return float(math.prod(odds) ** (1 / len(odds)))


@lru_cache(maxsize=50_000)
def _terms(gloss: str) -> tuple[tuple[str, ...], ...]:
    """For each part of a gloss that a translation may show, the words that would show it."""
    parts = [part for part in words_in(gloss) if tag_of(part) == LEXICAL or part == "I" == gloss]
    meanings = [part.lower() for part in parts if part.lower() not in FUNCTION_WORDS] or [
        part.lower() for part in parts
    ]
    if meanings:
        return tuple(lemmas(part) for part in meanings)
    if person := _PERSON.match(gloss.upper()):
        return (tuple(CUES[person[1] + ("SG" if person[2] == "S" else "PL")]),)
    return tuple(tuple(CUES[part]) for part in words_in(gloss) if part in CUES)
