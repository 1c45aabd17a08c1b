"""Two formats call one line by two names: the tier `Translation` comes back from FLEx as `es`."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

from lexicon.formats.interlinear.further_lines import kind_of, label_of
from lexicon.formats.interlinear.languages import language_of
from lexicon.formats.interlinear.records import SentenceRecord, TextRecord, TokenRecord

# A translation is told from the further lines by this kind.
_TRANSLATION = "translation:"


def same_lines(old: TextRecord, new: TextRecord) -> dict[str, str]:
    """For each line of the new text, the old one of another name that has its values."""
    before, after, names = _values(old), _values(new), dict[str, str]()
    for name in (each for each in after if each not in before):
        free = (each for each in before if each not in (*after, *names.values()) and kind_of(each) == kind_of(name))
        shared = {each: len(before[each] & after[name]) for each in free}
        if any(shared.values()):
            names[name] = max(shared, key=shared.__getitem__)
    return names


def renamed(text: TextRecord, names: Mapping[str, str]) -> TextRecord:
    if not names:
        return text

    def lines(values: Mapping[str, str], kind: str = "") -> dict[str, str]:
        return {names.get(kind + name, kind + name).removeprefix(kind): value for name, value in values.items()}

    def token(old: TokenRecord) -> TokenRecord:
        morphs = tuple(replace(morph, lines=lines(morph.lines)) for morph in old.morphs)
        return replace(old, lines=lines(old.lines), morphs=morphs)

    def sentence(old: SentenceRecord) -> SentenceRecord:
        translations = lines(old.translations, _TRANSLATION)
        return replace(old, tokens=tuple(map(token, old.tokens)), translations=translations, lines=lines(old.lines))

    languages = {label_of(new): tag for old, new in names.items() if (tag := language_of(text, label_of(old)))}
    return replace(text, sentences=[*map(sentence, text.sentences)], languages={**text.languages, **languages})


def _values(text: TextRecord) -> dict[str, set[str]]:
    found = defaultdict(set)
    for name, value in (pair for sentence in text.sentences for pair in _lines(sentence)):
        found[name].add(" ".join(value.split()))
    return found


def _lines(sentence: SentenceRecord) -> Iterator[tuple[str, str]]:
    yield from ((_TRANSLATION + label, value) for label, value in sentence.translations.items())
    yield from sentence.lines.items()
    for token in sentence.tokens:
        yield from token.lines.items()
        yield from (pair for morph in token.morphs for pair in morph.lines.items())
