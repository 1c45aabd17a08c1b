"""Why an analysis in a text is held back, and does not become gold."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from lexicon.analysis import BOUNDARIES
from lexicon.analysis.belonging import DOUBTFUL, is_plainly_other, likeness, spells_one_of
from lexicon.analysis.placeholders import is_placeholder
from lexicon.formats.doubts import has_slipped
from lexicon.formats.interlinear.records import SentenceRecord, TokenRecord
from lexicon.messages import gettext as _
from lexicon.spelling import fold

_NEAR = 3  # words


class Doubts:
    """An analysis that is unlike its word, but comes again in another sentence, is no slip: it is suppletion."""

    def __init__(self, sentences: Iterable[SentenceRecord]) -> None:
        self._sentences_with: dict[tuple[str, str], set[str]] = defaultdict(set)
        for sentence in sentences:
            words = [token for token in sentence.tokens if token.is_word]
            for index, word in enumerate(words):
                if _is_unlike(word) and not _is_shifted(words, index):
                    self._sentences_with[_stems(word)].add(sentence.text)

    def reason(self, words: Sequence[TokenRecord], index: int) -> str:
        """Nothing, if that word of the sentence may be gold."""
        word = words[index]
        if not word.analysis or _likeness(word) == 1:
            return ""
        # The morph *na*, glossed "and", is not the note N/A.
        if is_placeholder(word.analysis, word.text) and not _is_glossed_morph(word):
            return _("This is a placeholder.")
        if _is_shifted(words, index):
            return _("The analysis is that of another word of its line.")
        if _is_unlike(word) and len(self._sentences_with[_stems(word)]) < 2:
            return _("The analysis does not look like this word.")
        return ""


def _is_glossed_morph(word: TokenRecord) -> bool:
    return word.analysis.isalpha() and bool(word.morph_gloss) and not is_placeholder(word.morph_gloss, "")


def _is_shifted(words: Sequence[TokenRecord], index: int) -> bool:
    word, near = words[index], words[max(0, index - _NEAR) : index + _NEAR + 1]
    if word.surface:
        return False
    if _likeness(word) < DOUBTFUL and spells_one_of((each.text for each in near), word.analysis):
        return True
    before, after = words[max(0, index - 1) : index], words[index + 1 : index + 2]
    # *nake* got only the ke of `na ke`, and its neighbour the rest.
    wholes = [each.analysis + word.analysis for each in before if _is_doubtful(each)]
    wholes += [word.analysis + each.analysis for each in after if _is_doubtful(each)]
    is_part = any(likeness(word.text, whole) == 1 for whole in wholes)
    return is_part or any(has_slipped(word, each) and _is_doubtful(each) for each in (*before, *after))


def _is_doubtful(word: TokenRecord) -> bool:
    return bool(word.analysis) and _likeness(word) < DOUBTFUL


def _stems(word: TokenRecord) -> tuple[str, str]:
    """Tsez *debex*, mi-x, speaks for *debeł*, mi-ł."""
    return fold(word.text)[:2], max(re.split(f"[{BOUNDARIES}]", fold(word.analysis)), key=len)


def _likeness(word: TokenRecord) -> float:
    return likeness(word.text, word.surface or word.analysis)


def _is_unlike(word: TokenRecord) -> bool:
    return bool(word.analysis) and is_plainly_other(word.text, word.surface or word.analysis)
