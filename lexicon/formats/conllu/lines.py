"""Further lines in CoNLL-U: a sentence's are comments, and a word's stand in the MISC column.

# note = said twice
2	temiko	…	MGloss=swim-PST|MGloss[es]=nadar-PAS|MPos=v-tam|MSeg=temi-ko|Note=very soft
"""

import re
from collections.abc import Mapping
from dataclasses import replace

from lexicon.formats.interlinear.further_lines import (
    GLOSS,
    LITERAL,
    NOTE,
    POS,
    glossed_word,
    kind_of,
    label_of,
    morphs_of,
)
from lexicon.formats.interlinear.records import MorphRecord, SentenceRecord, TokenRecord

_COMMENT = re.compile(rf"({NOTE}|{LITERAL})(?:\[(.+)\])?")
_SECOND_GLOSS = re.compile(r"(M?)Gloss\[(.+)\]")


def comments_for(sentence: SentenceRecord) -> dict[str, str]:
    keys = {line: re.sub(r":(.*)", r"[\1]", line.replace("=", "_")) for line in sentence.lines}
    return {keys[line]: value for line, value in sentence.lines.items() if kind_of(line) in (NOTE, LITERAL)}


def lines_in(comments: Mapping[str, str]) -> dict[str, str]:
    found = ((_COMMENT.fullmatch(key), value) for key, value in comments.items())
    return {":".join(filter(None, key.groups())): value for key, value in found if key and value}


def misc_for(token: TokenRecord, tags: Mapping[str, str]) -> dict[str, str]:
    """`tags` has the language of each further gloss."""
    values = {f"Gloss[{tags[line]}]": value for line, value in token.lines.items() if label_of(line) and line in tags}
    values["Note"] = " ".join(value for line, value in token.lines.items() if kind_of(line) == NOTE)
    if token.morphs and (word := glossed_word(token)):
        morphs = morphs_of(token)
        for line in dict.fromkeys(line for morph in morphs for line in morph.lines if line == POS or line in tags):
            printed = word.with_glosses(morph.lines.get(line, "") for morph in morphs).morph_gloss
            values["MPos" if line == POS else f"MGloss[{tags[line]}]"] = printed
    return values


def with_misc(token: TokenRecord, misc: Mapping[str, str]) -> TokenRecord:
    lines, of_morphs = {NOTE: misc["Note"]} if "Note" in misc else {}, {POS: misc["MPos"]} if "MPos" in misc else {}
    for key, value in misc.items():
        if found := _SECOND_GLOSS.fullmatch(key):
            (of_morphs if found[1] else lines)[f"{GLOSS}:{found[2]}"] = value
    values = {line: morphs_of(replace(token, morph_gloss=value)) for line, value in of_morphs.items()}
    morphs = [
        MorphRecord(morph.form, morph.gloss, {line: each[at].gloss for line, each in values.items() if each[at].gloss})
        for at, morph in enumerate(morphs_of(token) if values else ())
    ]
    return replace(token, lines=lines, morphs=tuple(morphs))
