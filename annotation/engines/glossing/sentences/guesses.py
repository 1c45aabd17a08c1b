"""Glosses for a stem that nobody has glossed: a word of the translation, the gloss of a stem like it, or its name."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

from rapidfuzz import process
from rapidfuzz.distance import Indel

from annotation.engines.glossing.english import lemmas
from annotation.engines.glossing.glossed import LEXICAL, Glossed, Line, tag_of
from annotation.engines.glossing.parsing.readings import Option
from annotation.engines.glossing.sentences.memory import TextMemory
from annotation.engines.glossing.sentences.translations import TranslationHints
from lexicon.analysis import UNKNOWN, Kind
from lexicon.spelling import search_key

Guess = tuple[str, dict[str, float]]
MAX_GUESSES = (5, 3, 2, 2)  # of each kind, for the likeliest option with a gap and for the next ones
_ALIKE, _TOGETHER = 0.6, 0.2
# Roughly, and with letters that sound nearly alike made one.
_SOUNDS = str.maketrans(
    dict(zip("абвгдезийклмнопрстуфхыэcqwy", "abvgdeziiklmnoprstufhiekkvi", strict=True))
    | {"ж": "j", "ц": "ts", "ч": "kh", "ш": "sh", "щ": "sh", "ю": "iu", "я": "ia", "ь": "", "ъ": "", "ӏ": ""}
)


class GlossGuesser:
    def __init__(
        self, memory: TextMemory, translation: TranslationHints, line: Line, index: int, taken: Sequence[Glossed]
    ) -> None:
        self.memory, self.translation = memory, translation
        self.unexplained = translation.unexplained([*taken[:index], *taken[index + 1 :]])
        # One word left over, for one word that is not known, is a safe guess.
        unknown = sum(UNKNOWN in each.glosses for at, each in enumerate(taken) if at != index)
        self.rivals = max(1, sum(self.unexplained.values())) * (unknown + 1)
        self.place = index / max(1, len(taken) - 1)
        self.has_capital = line.spellings[index][0].isupper()
        self.is_name = line.is_name(index)
        self._guesses: dict[tuple[str, int], dict[str, dict[str, float]]] = {}

    def filled(self, options: Sequence[Option]) -> Iterator[Option]:
        """Each of the likeliest options that have a gap, once for each guess."""
        allowances = iter(MAX_GUESSES)
        for option in options:
            if option.gap is None:
                yield option
                continue
            stem = option.senses[option.gap]
            most = next(allowances, 0) if stem.kind == Kind.ROOT else 0
            for gloss, features in self._for_stem(stem.form, most).items():
                senses = [each._replace(gloss=gloss) if each is stem else each for each in option.senses]
                yield replace(option, senses=senses, guessed=option.gap, features=option.features | features)

    def _for_stem(self, form: str, most: int) -> dict[str, dict[str, float]]:
        if not most:
            return {UNKNOWN: {"guess: none": 1}}
        if (form, most) not in self._guesses:
            kind = "number" if form.isdigit() else "name" if self.is_name else f"itself {self.has_capital}"
            itself = (form.capitalize() if self.has_capital else form, {f"guess: {kind}": 1.0})
            found = self._guesses[form, most] = {UNKNOWN: {"guess: none": 1}}
            for gloss, features in (*self._from_translation(form, most), *self._from_like_stems(form, most), itself):
                found[gloss] = features | found.get(gloss, {})
            if self.has_capital and itself[0] in found and (label := self.memory.label_of_names()):
                found[label] = found.pop(itself[0])
        return self._guesses[form, most]

    def _from_translation(self, form: str, most: int) -> Iterator[Guess]:
        """A loan or a name sounds like its translation."""
        sounds = {word: Indel.normalized_similarity(_sound(word), _sound(form)) ** 2 for word in self.unexplained}
        sentences = max(1, len(self.translation.corpus.holders.get(form, ())))
        together = self.translation.corpus.cooccurring(form)
        cooccurs = {word: max(together.get(lemma, 0) for lemma in lemmas(word)) for word in self.unexplained}
        promise = {word: left + 2 * sounds[word] + 2 * cooccurs[word] for word, left in self.unexplained.items()}
        ranked = sorted(enumerate(self.unexplained), key=lambda each: -promise[each[1]])
        for at, word in ranked[:most]:
            features = {
                "guess: translation": 1,
                "guess: unexplained": self.unexplained[word],
                "guess: left over": self.unexplained[word] / self.rivals,
                "guess: sounds alike": sounds[word],
                "guess: cooccurs": cooccurs[word],
                "guess: not elsewhere": math.log(sentences) if cooccurs[word] < _TOGETHER else 0,
                "guess: far": abs(at / max(1, len(self.unexplained) - 1) - self.place),
                "guess: short": 1 / len(word),
            }
            for way, gloss in self.translation.as_glosses(word).items():
                shape = {f"guess: {way}": 1, f"guess: capitals {gloss[0].isupper()} {self.is_name}": 1}
                yield gloss, features | shape | {f"guess: ending {gloss[-2:]}": 0.5}

    def _from_like_stems(self, form: str, most: int) -> Iterator[Guess]:
        forms = self.memory.roots.contexts()
        found = process.extract(form, forms, scorer=Indel.normalized_similarity, limit=None, score_cutoff=_ALIKE)
        for like, likeness, _at in sorted(found, key=lambda each: (-each[1], each[0]))[:most]:
            glosses = self.memory.roots.seen(like)
            gloss = max(glosses, key=lambda each: (glosses[each], each))
            if tag_of(gloss) == LEXICAL or len(form) < 4:
                yield (
                    gloss,
                    {
                        "guess: like a stem": 1,
                        "guess: likeness": 4 * (likeness - 0.8),
                        "guess: same start": float(like[:3] == form[:3]),
                    },
                )


@lru_cache(maxsize=20_000)
def _sound(word: str) -> str:
    return search_key(word).translate(_SOUNDS)
