"""Take a root away from its word, and keep what is left."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lexicon.analysis import AFFIX_SIGN, CLITIC_SIGN

# The hyphens of a spelling, which are boundaries where they stand beside a morph.
SPELLED_SIGNS = AFFIX_SIGN + CLITIC_SIGN
WHOLE_COPY, LONG_COPY = "all", "3"
_MAX_INFIX_LENGTH, _FURTHEST_INFIX = 4, 3
_MIN_INFIXED, _MIN_INFIX_SHARE = 3, 0.003
# A way of copying must be seen with this many different letters: ta-tali and ta-tabu may both have the prefix ta-.
_MIN_COPIED = 3


class Sighting(NamedTuple):
    """A root seen in a word. *niqaqanibi*, with the root *qanib*, is

    `Sighting("niqaqanibi", "qanib", "qanib", before="ni", after="i", copy="2")`.
    """

    word: str
    root: str
    spelling: str  # of the root in this word, less its infix
    before: str = ""
    after: str = ""
    infix: str = ""
    offset: int = 0  # of the infix in the root
    copy: str = ""  # the kind of copy that stands just before the root, and is no part of `before`
    echo: str = ""  # the same after the root
    weight: float = 1.0  # the chance that this is so


def copy_kind(letters: str, root: str) -> str:
    """How letters before a root repeat it, if they do: all of it, some letters, or its first with another vowel."""
    if len(letters) > 1 and letters == root:
        return WHOLE_COPY
    if root.startswith(letters):
        return LONG_COPY if len(letters) > 2 else str(len(letters))
    return "C" + letters[1] if len(letters) == 2 and letters[0] == root[0] else ""


def echo_kind(letters: str, root: str) -> str:
    """The same for letters after a root. A whole copy is taken to stand before it."""
    if len(letters) < 2 or not root.endswith(letters):
        return ""
    return LONG_COPY if len(letters) > 2 else str(len(letters))


def sighting_at(word: str, start: int, end: int, infix: str = "", offset: int = 0) -> Sighting:
    """Only a long copy is taken for one here: a short one may be an affix, as in pa-paRtik."""
    before, after = word[:start].rstrip(SPELLED_SIGNS), word[end:].lstrip(SPELLED_SIGNS)
    root = word[start : start + offset] + word[start + offset + len(infix) : end]
    sizes = range(len(root), min(len(root), 3) - 1, -1) if len(root) > 1 else ()
    copied = next((root[:size] for size in sizes if before.endswith(root[:size])), "")
    echoed = next((root[-size:] for size in sizes if after.startswith(root[-size:])), "")
    before, after = before.removesuffix(copied).rstrip(SPELLED_SIGNS), after.removeprefix(echoed).lstrip(SPELLED_SIGNS)
    copy = copied and copy_kind(copied, root)
    return Sighting(word, root, root, before, after, infix, offset, copy, echo_kind(echoed, root))


def subtract(pairs: Sequence[tuple[str, str]]) -> list[Sighting]:
    """For each word in which its root stands unchanged: whole, or around an infix that other words have too."""
    found, choices = [], []
    for word, root in pairs:
        if (start := word.rfind(root)) >= 0:
            found.append(sighting_at(word, start, start + len(root)))
        else:
            choices.append(list(_around_an_infix(word, root)))
    uses = Counter((each.infix, each.offset) for sightings in choices for each in sightings)
    # semekil, from sekil, may be s<em>ekil or se<me>kil.
    best = [max(sightings, key=lambda each: uses[each.infix, each.offset]) for sightings in choices if sightings]
    uses = Counter((each.infix, each.offset) for each in best)
    least = max(_MIN_INFIXED, _MIN_INFIX_SHARE * len(pairs))
    return _with_short_copies(found + [each for each in best if uses[each.infix, each.offset] >= least])


def _around_an_infix(word: str, root: str) -> Iterator[Sighting]:
    for offset in range(1, min(_FURTHEST_INFIX + 1, len(root))):
        rest = word.rfind(root[offset:])
        for size in range(1, _MAX_INFIX_LENGTH + 1):
            start = rest - size - offset
            if start >= 0 and word.startswith(root[:offset], start) and (infix := word[rest - size : rest]).isalpha():
                yield sighting_at(word, start, start + len(root) + size, infix, offset)


def _with_short_copies(sightings: Sequence[Sighting]) -> list[Sighting]:
    """Letters are a copy if they are mostly met before roots that start like them."""
    endings = [
        (index, each.before[-size:], copy_kind(each.before[-size:], each.root))
        for index, each in enumerate(sightings)
        for size in (1, 2)
        if len(each.before) >= size and not each.copy
    ]
    uses = Counter(letters for _, letters, _ in endings)
    alike = Counter(letters for _, letters, kind in endings if kind)
    copies = [(index, letters, kind) for index, letters, kind in endings if kind and 2 * alike[letters] > uses[letters]]
    variety = Counter(kind for _, kind in {each[1:] for each in copies})
    found = list(sightings)
    for index, letters, kind in copies:
        if variety[kind] >= _MIN_COPIED:
            before = sightings[index].before.removesuffix(letters).rstrip(SPELLED_SIGNS)
            found[index] = sightings[index]._replace(before=before, copy=kind)
    return found
