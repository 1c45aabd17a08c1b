"""The languages of a text's translations and further glosses: what its file says, or its user, or else unknown."""

import re
from collections import defaultdict
from collections.abc import Iterable

from lexicon.formats.interlinear.further_lines import GLOSS, kind_of, label_of
from lexicon.formats.interlinear.records import TextRecord
from lexicon.writing_systems import is_tag

UNDETERMINED = "und"
# The formats that name a line by its language. The others name a marker, a column or a tier.
_TAGGED = ("flextext", "conllu", "cldf")
# As FLEx and SayMore name tiers (`phrase-gls-es`), and as FLEx names markers (`ft_es`).
_IN_A_NAME = re.compile(r"(?:.*-(?:gls|lit)-|(?:ft?|gl?|gls|lit)[-_@])(.+)")
_BY_NAME = {
    "english": "en", "spanish": "es", "español": "es", "french": "fr", "français": "fr", "portuguese": "pt",
    "português": "pt", "german": "de", "deutsch": "de", "russian": "ru", "indonesian": "id", "chinese": "zh",
}  # fmt: skip


def language_of(text: TextRecord, label: str) -> str:
    """The tag of the translation, or of the further gloss, that has this label; nothing if it is unknown."""
    named = _IN_A_NAME.fullmatch(label)
    words = (_BY_NAME[word] for word in re.findall(r"[^\W_]+", label.lower()) if word in _BY_NAME)
    guess = next(words, "") or (named[1] if named and "@" not in label else label if text.format in _TAGGED else "")
    tag = text.languages.get(label, guess)
    return tag if is_tag(tag) and not is_unknown(tag) else ""


def is_unknown(tag: str) -> bool:
    return tag.partition("-")[0] == UNDETERMINED


def translation_tags(text: TextRecord) -> dict[str, str]:
    """For the formats that need a tag. Two speakers' tiers are one line, unless they name two languages."""
    speakers = defaultdict(set)
    for sentence in text.sentences:
        for label in sentence.translations:
            speakers[label].add(sentence.speaker)
    tags: dict[str, str] = {}
    for label, own in speakers.items():
        tags[label] = _free(language_of(text, label), [tag for other, tag in tags.items() if own & speakers[other]])
    # One that was typed under a sentence that had none is of the text's main line.
    main = next((label for label in tags if label), "")
    if "" in tags and not any({"", main} <= sentence.translations.keys() for sentence in text.sentences):
        tags[""] = tags[main] = language_of(text, main) or UNDETERMINED
    return tags


def gloss_tags(text: TextRecord, main: str) -> dict[str, str]:
    """By the line's name, for the glosses that are not in the `main` language."""
    tags = {GLOSS: main}
    for line in further_glosses(text):
        tags[line] = _free(language_of(text, label_of(line)), tags.values())
    return tags


def further_glosses(text: TextRecord) -> list[str]:
    tokens = (token for sentence in text.sentences for token in sentence.tokens)
    lines = (
        line for token in tokens for each in (token.lines, *(morph.lines for morph in token.morphs)) for line in each
    )
    return [line for line in dict.fromkeys(lines) if kind_of(line) == GLOSS != line]


def _free(language: str, taken: Iterable[str]) -> str:
    """A second line of one language, or of none, is told apart by a private part: `und-x-2`."""
    tag, used, number = language or UNDETERMINED, set(taken), 1
    while tag in used:
        number += 1
        tag = f"{language or UNDETERMINED}{'' if '-x-' in language else '-x'}-{number}"
    return tag
