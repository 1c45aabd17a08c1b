"""How much a parse looks like the gold's analyses, letter by letter, whether or not its morphs are known."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from annotation.engines.learner.alignment import Example, Piece
from annotation.engines.statistics.limits import MAX_CACHED
from annotation.engines.statistics.ngrams import NgramModel


class Phonotactics:
    """A *skeleton* is a string with only its vowels, consonants and boundaries told apart: ti-pano-s is CV CVCV C."""

    def __init__(self, examples: Sequence[Example], roots: Iterable[str], vowels: str) -> None:
        self._vowels = vowels
        self._skeleton = lru_cache(MAX_CACHED)(self._find_skeleton)
        self._letters = NgramModel([_forms(example.pieces) for example in examples], 5)
        skeletons = NgramModel([self._word_skeleton(example.pieces) for example in examples], 6)
        self._of_skeleton = lru_cache(MAX_CACHED)(skeletons.log_chance)
        root_skeletons = list(map(self._skeleton, roots))
        whole, in_pairs = NgramModel(root_skeletons, 7), NgramModel(root_skeletons, 2)
        self._of_root = lru_cache(MAX_CACHED)(
            lambda skeleton: whole.log_chance(skeleton) - in_pairs.log_chance(skeleton)
        )

    def of_letters(self, pieces: Sequence[Piece]) -> float:
        return self._letters.log_chance(_forms(pieces))

    def of_skeleton(self, pieces: Sequence[Piece]) -> float:
        return self._of_skeleton(self._word_skeleton(pieces))

    def of_root(self, form: str) -> float:
        """What a root's whole skeleton adds to its pairs of sounds: that roots have two syllables, say."""
        return self._of_root(self._skeleton(form))

    def _word_skeleton(self, pieces: Sequence[Piece]) -> str:
        return " ".join([self._skeleton(piece.spelling) for piece in pieces])

    def _find_skeleton(self, letters: str) -> str:
        return "".join([" " if letter == " " else "V" if letter in self._vowels else "C" for letter in letters])


def _forms(pieces: Sequence[Piece]) -> str:
    return " ".join([piece.form for piece in pieces])
