"""The Leipzig label that a definition describes: "Past tense marker" is `PST`, and "our (1pl gen)" is `1PL.GEN`."""

import re

from annotation.engines.glossing.english import CUES, FILLERS, GRAMMATICAL_WORDS, LABELS, MARKERS, MORPHEMES
from lexicon.analysis import UNKNOWN

_WORD = re.compile(r"\w+")
_ASIDE = re.compile(r"\([^()]*(?:\)|$)")
_PERSON = re.compile(r"([123])\.(?=SG|DU|PAUC|PL)")
_ABBREVIATION = re.compile(f"[123]?(?:{'|'.join(LABELS.values())})")
_MAX_WORDS_BEFORE_MARKER, _MAX_WORDS_IN_A_NAME = 6, 2


def label_of(definition: str, *, is_affix: bool = False) -> str:
    """Empty for a meaning. A free word needs a sign that it is grammatical, since "past" and "second" are words too."""
    words = _WORD.findall(_ASIDE.sub(" ", definition).lower())
    marker = next((at for at, word in enumerate(words[: _MAX_WORDS_BEFORE_MARKER + 1]) if word in MARKERS), None)
    if marker is not None:
        return _joined(words[:marker]) or _joined(_WORD.findall(definition.lower())[: 2 * _MAX_WORDS_BEFORE_MARKER])
    terms = [word for word in words if word not in FILLERS]
    if all(word in LABELS for word in terms) and (is_affix or "person" in words):
        return _joined(terms)
    return ""


def makeshift_label(definition: str) -> str:
    """For a description of grammar that has no standard label: "Obligative suffix" is `OBLIGATIVE`.

    It is `?` if no few words name the function, and empty if this is no such description.
    """
    words = _WORD.findall(_ASIDE.sub(" ", definition).lower())
    marker = next((at for at, word in enumerate(words[:_MAX_WORDS_BEFORE_MARKER]) if word in MORPHEMES), None)
    if marker is None or len(words) == 1:
        return ""
    name = words[:marker] or (words[2:3] if words[1] == "of" else [])
    return ".".join(name).upper() if 0 < len(name) <= _MAX_WORDS_IN_A_NAME else UNKNOWN


def pronoun_label(gloss: str, definition: str) -> str:
    """For "I" or "not". The abbreviations in the definition's first brackets are added, or tell the number of "you"."""
    if gloss in GRAMMATICAL_WORDS:
        return GRAMMATICAL_WORDS[gloss]
    label = next((label for label, cues in CUES.items() if label[0].isdigit() and gloss.lower() in cues), "")
    aside = _ASIDE.search(definition)
    if not label or not aside:
        return label
    stated = [each for word in _WORD.findall(aside[0].partition(",")[0]) if (each := _abbreviation(word))]
    if label[0] == "2" and "PL" in stated:
        label = "2PL"
    person = next((each for each in stated if each[0] == label[0] and len(each) > 1), label)
    return ".".join([person, *(each for each in stated if each not in person)])


def _abbreviation(word: str) -> str:
    return word.upper() if _ABBREVIATION.fullmatch(word.upper()) else ""


def _joined(words: list[str]) -> str:
    return _PERSON.sub(r"\1", ".".join(dict.fromkeys(LABELS[word] for word in words if word in LABELS)))
