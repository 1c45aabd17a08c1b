"""Read `english.toml`, and find the plain forms of a translation's words."""

import tomllib
from functools import lru_cache
from importlib.resources import files

_DATA = tomllib.loads(files("annotation.engines.glossing").joinpath("english.toml").read_text(encoding="utf-8"))

FUNCTION_WORDS = frozenset(_DATA["function_words"].split())
MORPHEMES = frozenset(_DATA["morphemes"].split())
MARKERS = MORPHEMES.union(_DATA["markers"].split())
FILLERS = frozenset(_DATA["fillers"].split())
LABELS: dict[str, str] = _DATA["labels"]
WORD_CLASSES: dict[str, str] = _DATA["word_classes"]
GRAMMATICAL_WORDS: dict[str, str] = _DATA["grammatical_words"]
CUES: dict[str, list[str]] = {label: words.split() for label, words in _DATA["cues"].items()}
_IRREGULAR = {form: plain for plain, *forms in map(str.split, _DATA["irregular"].split(",")) for form in forms}
_NOT_PAST = frozenset(_DATA["not_past"].split())
_MIN_STEM = 3
PAST, PLURAL = "-ed", "-s"
ARTICLES = frozenset(_DATA["articles"].split())
_PLURALS = frozenset(_DATA["plurals"].split())


@lru_cache(maxsize=50_000)
def lemmas(word: str) -> tuple[str, ...]:
    """The word, and then what it may be a form of: "hopping" gives *hopp*, *hop* and *hoppe*."""
    if word in _IRREGULAR:
        return word, _IRREGULAR[word]
    found = [word]
    for ending, plain in _DATA["endings"] if word not in FUNCTION_WORDS else ():
        if word.endswith(ending) and len(stem := word.removesuffix(ending) + plain) >= _MIN_STEM:
            found += [stem, stem[:-1]] if stem[-1] == stem[-2] else [stem]
    return tuple(dict.fromkeys(found))


def terms_in(word: str) -> tuple[str, ...]:
    """What a word of a translation speaks for: its lemmas, and its tense."""
    is_past = word not in _NOT_PAST if word in _IRREGULAR else word.endswith("ed") and len(lemmas(word)) > 1
    return (*lemmas(word), PAST) if is_past else lemmas(word)


def inflection(word: str, lemma: str) -> str:
    """How the word differs from its lemma: as a past form, a plural, in some other ending, or not at all."""
    if word == lemma:
        return ""
    if PAST in terms_in(word):
        return PAST
    return PLURAL if word in _PLURALS or word.endswith("s") else word[-3:]
