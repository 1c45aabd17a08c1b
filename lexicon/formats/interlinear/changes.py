"""What has changed in a sentence since it was read, for loading it again and for giving it back whole."""

from collections.abc import Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from itertools import pairwise

from rapidfuzz.distance import Indel, Levenshtein, MatchingBlock

from lexicon.formats.interlinear.records import MorphRecord
from lexicon.spelling import fold, normal

_ALIKE = 0.5
_LONG_TITLE = 150


def shared_runs(old: Sequence[str], new: Sequence[str]) -> list[MatchingBlock]:
    """The stretches that the two have in common, in order."""
    numbers: dict[str, int] = {}
    one, other = ([numbers.setdefault(item, len(numbers)) for item in items] for items in (old, new))
    return Indel.opcodes(one, other).as_matching_blocks()


def kept_places(old: Sequence[str], new: Sequence[str]) -> dict[int, int]:
    """For each new item that is in the longest run which the two share, its old place."""
    return {block.b + step: block.a + step for block in shared_runs(old, new) for step in range(block.size)}


def gaps(kept: Mapping[int, int], old_count: int, new_count: int) -> Iterator[tuple[range, range]]:
    """The old and the new places that lie between two items that are kept."""
    for (new, old), (new_end, old_end) in pairwise([(-1, -1), *sorted(kept.items()), (new_count, old_count)]):
        if new_end > new + 1 or old_end > old + 1:
            yield range(old + 1, old_end), range(new + 1, new_end)


def same_words(old: Sequence[str], new: Sequence[str]) -> tuple[dict[int, int], set[int]]:
    """For each new word its old place, though it was respelt; and the new places where words were split or joined.

    What was said of a word that is split goes to the part that is most like it.
    """
    kept, regrouped = kept_places([*map(normal, old)], [*map(normal, new)]), set[int]()
    for before, after in list(gaps(kept, len(old), len(new))):
        if len(before) == len(after):
            kept.update(zip(after, before, strict=True))
        elif before and after:
            regrouped.update(after)
            kept |= _most_alike(old, new, before, after)
    return kept, regrouped


def _most_alike(old: Sequence[str], new: Sequence[str], before: range, after: range) -> dict[int, int]:
    pairs = ((Indel.normalized_similarity(fold(old[was]), fold(new[now])), was, now) for was in before for now in after)
    likeness, was, now = max(pairs, key=lambda pair: pair[0], default=(0, 0, 0))
    if likeness < _ALIKE:
        return {}
    earlier = _most_alike(old, new, range(before.start, was), range(after.start, now))
    return earlier | {now: was} | _most_alike(old, new, range(was + 1, before.stop), range(now + 1, after.stop))


def same_morphs(old: Sequence[MorphRecord], new: Sequence[MorphRecord]) -> dict[int, int]:
    """For each new morph, the place of the old one that has its form, or else its gloss."""
    if [morph.form for morph in old] == [morph.form for morph in new]:
        return {at: at for at in range(len(new))}
    forms = [[fold(morph.form) for morph in morphs] for morphs in (old, new)]
    glosses = [[normal(morph.gloss) for morph in morphs] for morphs in (old, new)]
    kept: dict[int, int] = {}
    for before, after in ([[*zip(*each, strict=True)] for each in zip(forms, glosses, strict=True)], forms, glosses):
        for now, key in enumerate(after):
            free = [was for was, other in enumerate(before) if key and key == other and was not in kept.values()]
            if free and now not in kept:
                kept[now] = free[0]
    return kept


def is_renamed(in_file: str, title: str) -> bool:
    """A very long title is stored cut short."""
    return normal(in_file) != normal(title) and not (len(title) > _LONG_TITLE and normal(in_file).startswith(title))


def mended(written: str, old: str, new: str) -> str:
    """The change from `old` to `new`, made in a value that spells `old` with other marks: `yirko=n`, `a <p:> b`."""
    if written == old:
        return new
    one, other = ("".join(letter.lower()[0] for letter in text) for text in (old, written))
    blocks = SequenceMatcher(None, one, other, autojunk=False).get_matching_blocks()
    places = {block.a + step: block.b + step for block in blocks for step in range(block.size)}
    letters = [*written, ""]
    for change in Levenshtein.opcodes(old, new):
        if change.tag != "equal":
            gone = [places[at] for at in range(change.src_start, change.src_end) if at in places]
            for place in gone:
                letters[place] = ""
            following = max((place + 1 for at, place in places.items() if at < change.src_start), default=0)
            place = gone[0] if gone else following or places.get(0, 0)
            letters[place] = new[change.dest_start : change.dest_end] + letters[place]
    return "".join(letters)
