"""Find the letters of a word that each underlying morph stands for: in *desan*, `adis-an` has des and an."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

from rapidfuzz.distance import Levenshtein

from lexicon.analysis.notation import Analysis, Segment
from lexicon.analysis.signs import unbound
from lexicon.spelling import fold

# How much longer than its underlying form a morph may be spelled.
MAX_STRETCH = 5
# In edits. A letter in doubt goes to an affix, where it will be met again, and a morph is seldom silent.
_ROOT_LETTER_COST, _SILENCE_COST = 0.1, 0.6


def align(word: str, forms: Sequence[str], root: int | None = None) -> list[str]:
    """Cut the word into a stretch for each form, with the fewest edits. `root` says which form is the root."""
    if "".join(forms) == word:
        return list(forms)
    # For each place in the word, the cheapest way to spell the forms so far up to it: its cost and its cuts.
    best: dict[int, tuple[float, list[int]]] = {0: (0, [0])}
    for index, form in enumerate(forms):
        letter_cost = _ROOT_LETTER_COST if index == root else 0
        reached: dict[int, tuple[float, list[int]]] = {}
        for start, (cost, cuts) in best.items():
            furthest = min(len(word), start + len(form) + MAX_STRETCH)
            for end in [len(word)] if index == len(forms) - 1 else range(start, furthest + 1):
                total = cost + Levenshtein.distance(word[start:end], form)
                total += letter_cost * (end - start) if end > start else _SILENCE_COST
                if end not in reached or total < reached[end][0] - 1e-9:
                    reached[end] = (total, [*cuts, end])
        best = reached
    return [word[start:end] for start, end in pairwise(best[len(word)][1])]


def segment_letters(word: str, analysis: Analysis, root: str = "") -> list[str]:
    """The stretch of the word, in lower case, for each segment with its infixes."""
    return align(fold(word), [segment.joined().lower() for segment in analysis.segments], analysis.root_index(root))


def morph_letters(word: str, analysis: Analysis, root: str = "") -> list[str]:
    """The letters for each of `analysis.morphs()`."""
    found = []
    for segment, letters in zip(analysis.segments, segment_letters(word, analysis, root), strict=True):
        stretches = _stretches(letters, segment)
        if segment.form:
            found.append("".join(stretches[::2]))
        found += stretches[1::2]
    return [unbound(letters) for letters in found]


def cuts(word: str, analysis: Analysis, root: str = "") -> set[int]:
    """The places inside the folded word at which a morph ends. An infix has one on each side."""
    pairs = zip(analysis.segments, segment_letters(word, analysis, root), strict=True)
    lengths = [len(stretch) for segment, letters in pairs for stretch in _stretches(letters, segment)]
    return set(accumulate(lengths)) - {0, sum(lengths)}


def _stretches(letters: str, segment: Segment) -> list[str]:
    return align(letters, [each.lower() for each in segment.stretches()]) if segment.infixes else [letters]
