"""Look morphemes up by letters that are nearly their form."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from annotation.engines.glossing.glossed import bare
from annotation.engines.glossing.listed import Listed
from annotation.engines.glossing.parsing.sound_changes import MAX_CHANGED
from lexicon.analysis import Kind

Source = tuple[str, str, str]  # a morpheme's kind and form, and the form or allomorph that was found
_MIN_STEM = 2  # letters
_MIN_CITED, _CITED_SHARE = 10, 0.2  # entries of a word class, for an affix to be part of their citation form
_MIN_CHANGED_INSIDE = 4  # letters
_SIDES: dict[str, str] = {
    Kind.PROCLITIC: Kind.PREFIX,
    Kind.PREFIX: Kind.PREFIX,
    Kind.ROOT: Kind.ROOT,
    Kind.SUFFIX: Kind.SUFFIX,
    Kind.ENCLITIC: Kind.SUFFIX,
}


class NearForms:
    """Finds the morphemes from which some letters differ in their accents, and in one short stretch."""

    def __init__(self, listed: Listed) -> None:
        self._sources: dict[str, defaultdict[str, dict[Source, None]]] = {
            side: defaultdict(dict) for side in (Kind.PREFIX, Kind.ROOT, Kind.SUFFIX)
        }
        self._added: set[tuple[Source, str]] = set()
        for (kind, form), allomorphs in listed.allomorphs.items():
            for allomorph in allomorphs:
                self.add((kind, form, allomorph))
        for stem in _stems(listed):
            self.add(stem)

    def add(self, source: Source, letters: str = "") -> None:
        """With `letters`, it is found by just those."""
        if (source, letters) in self._added or source[0] not in _SIDES:
            return
        self._added.add((source, letters))
        for pattern in (bare(letters),) if letters else _patterns(bare(source[2]), source[0] == Kind.ROOT):
            self._sources[_SIDES[source[0]]][pattern][source] = None

    def find(self, letters: str, kind: str, *, exactly: bool = False) -> Iterable[Source]:
        """Those of this kind, or on the same side of the root."""
        sources = self._sources[_SIDES[kind]]
        patterns = [bare(letters)] if exactly else _patterns(bare(letters), kind == Kind.ROOT)
        return {source: None for pattern in patterns for source in sources.get(pattern, ())}


def _patterns(letters: str, is_root: bool) -> Iterator[str]:
    """Two spellings are near if they share one: *ziru* and *zira* have `zir…`."""
    yield letters
    size = len(letters)
    for cut in range(MAX_CHANGED + 1):
        if size - cut > is_root:
            yield letters[: size - cut] + "…"
        if size - cut > 2 * is_root and cut <= MAX_CHANGED - is_root:
            yield "…" + letters[cut:]
    for at in range(1, size) if size >= _MIN_CHANGED_INSIDE - 1 else ():
        yield f"{letters[:at]}…{letters[at:]}"
        if at < size - 1 and size >= _MIN_CHANGED_INSIDE:
            yield f"{letters[:at]}…{letters[at + 1 :]}"


def _stems(listed: Listed) -> Iterator[Source]:
    """What is left of citation forms: where many verbs end in the suffix -íi, *thíi* has the stem *th*."""
    roots = [sense for (kind, _form), senses in listed.senses.items() if kind == Kind.ROOT for sense in senses]
    sizes = Counter(sense.word_class for sense in roots)
    found = defaultdict[tuple[str, str, str], list[Source]](list)
    for sense in roots:
        form = sense.form
        for at in range(1, len(form)) if sense.word_class else ():
            if at >= _MIN_STEM and (Kind.SUFFIX, form[at:]) in listed.headwords:
                found[sense.word_class, "", form[at:]].append((Kind.ROOT, form, form[:at]))
            if len(form) - at >= _MIN_STEM and (Kind.PREFIX, form[:at]) in listed.headwords:
                found[sense.word_class, form[:at], ""].append((Kind.ROOT, form, form[at:]))
    for (word_class, _prefix, _suffix), stems in found.items():
        if len(stems) >= max(_MIN_CITED, _CITED_SHARE * sizes[word_class]):
            yield from stems
