"""Find a root for a headword that has none given, among the headwords with a related meaning."""

from collections import Counter
from collections.abc import Container, Iterator, Mapping, Sequence

from annotation.engines.learner.dictionary.subtraction import Sighting, sighting_at, subtract
from annotation.engines.statistics.meanings import telling_parts
from lexicon.analysis import AFFIX_SIGN

_MIN_ROOT, _MAX_AFFIX_LENGTH = 3, 6
_MIN_PAIRS, _COMMON = 3, 0.01
# Of the pairs of headwords that differ by an affix, this share must be related. A few always are, by chance.
_MIN_RELATED = 0.25


def common_affixes(pairs: Sequence[tuple[str, str]]) -> set[str]:
    """What is often left when the roots that the dictionary gives are taken from their words."""
    uses = Counter(affix for sighting in subtract(pairs) for affix in _affixes(sighting))
    return {affix for affix, count in uses.items() if count >= max(_MIN_PAIRS, _COMMON * len(pairs))}


def related_roots(
    meanings: Mapping[str, str], affixes: Container[str], variants: Container[tuple[str, str]]
) -> dict[str, tuple[str, list[str]]]:
    """*kipuvira* "by painting" gets the root *kipu* "paint", if -vira is an affix, or is left in other such pairs.

    With each root go the parts of the meaning that it shares.
    """
    telling = {word: parts for word, parts in telling_parts(meanings).items() if parts}
    pairs = {
        (word, word[start:end]): _affixes(sighting_at(word, start, end))
        for word in telling
        for start, end in _spans(word)
        if word[start:end] in telling and (word, word[start:end]) not in variants
    }
    related = {pair: shared for pair in pairs if (shared := telling[pair[0]] & telling[pair[1]])}
    uses = Counter(affix for each in pairs.values() for affix in each)
    related_uses = Counter(affix for pair in related for affix in pairs[pair])

    def is_regular(affix: str) -> bool:
        return affix in affixes or related_uses[affix] >= max(_MIN_PAIRS, _MIN_RELATED * uses[affix])

    return {
        word: (root, sorted(related[word, root]))
        for word, root in sorted(related, key=lambda pair: len(pair[1]))
        if all(map(is_regular, pairs[word, root]))
    }


def hyphened_roots(words: Mapping[str, str], affixes: Container[str]) -> dict[str, str]:
    """Some dictionaries cut their headwords: Hdi *sà-gá-ghà-sà*. The parts of such a word are met elsewhere too."""
    hyphened = {word: word.split(AFFIX_SIGN) for word in words if AFFIX_SIGN in word}
    uses = Counter(part for parts in hyphened.values() for part in set(parts))

    def is_affix(part: str) -> bool:
        return uses[part] >= _MIN_PAIRS or part + AFFIX_SIGN in affixes or AFFIX_SIGN + part in affixes

    roots = {
        word: min(parts, key=lambda part: (is_affix(part), part not in words, uses[part], -len(part)))
        for word, parts in hyphened.items()
        if all(parts)
    }
    plain = {
        word: root
        for word, root in roots.items()
        if all(part == root or part in words or is_affix(part) for part in hyphened[word])
    }
    # Where most hyphens set off an affix, all are cuts.
    return roots if 2 * sum(any(map(is_affix, hyphened[word])) for word in roots) > len(roots) else plain


def _spans(word: str) -> Iterator[tuple[int, int]]:
    for start in range(min(_MAX_AFFIX_LENGTH, len(word)) + 1):
        for end in range(max(start + _MIN_ROOT, len(word) - _MAX_AFFIX_LENGTH), len(word) + 1):
            if end - start < len(word):
                yield start, end


def _affixes(sighting: Sighting) -> list[str]:
    before, after = sighting.before, sighting.after
    return [affix for affix in (before + AFFIX_SIGN, AFFIX_SIGN + after) if affix != AFFIX_SIGN]
