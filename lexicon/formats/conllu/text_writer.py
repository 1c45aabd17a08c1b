"""Write texts as CoNLL-U."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import BinaryIO

from lexicon.analysis import unescape
from lexicon.formats.conllu.lines import comments_for, misc_for
from lexicon.formats.conllu.reader import ENTRY
from lexicon.formats.conllu.writer import comment_lines, escaped, flat_head, token_line
from lexicon.formats.interlinear.cells import gloss_in_notation, seconds, unspaced
from lexicon.formats.interlinear.export_notes import ExportNotes
from lexicon.formats.interlinear.languages import UNDETERMINED, gloss_tags, translation_tags
from lexicon.formats.interlinear.records import SentenceRecord, TextRecord, TokenRecord
from lexicon.formats.interlinear.tokens import is_word
from lexicon.formats.records import About

_UNIVERSAL_TAGS = (
    "ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM", "PART", "PRON", "PROPN", "SCONJ", "SYM", "VERB",
    "X",
)  # fmt: skip


def write_conllu(texts: Iterable[TextRecord], about: About, file: BinaryIO, notes: ExportNotes) -> None:
    """The trees are flat: they say nothing."""
    used: set[str] = set()
    for text in texts:
        tags, glosses = translation_tags(text), gloss_tags(text, about.gloss_tag)
        for number, sentence in enumerate(text.sentences, 1):
            lines = _new_document(text) if number == 1 else []
            lines += ["# newpar"] if sentence.starts_paragraph else []
            # The validator keeps the slash for parallel treebanks.
            name = _unique(unspaced(sentence.id).replace("/", "_") or str(len(used) + 1), used)
            lines += [*comment_lines({"sent_id": name}), *_conllu_sentence(sentence, tags, glosses)]
            file.write("\n".join([*lines, "", ""]).encode())


def _new_document(text: TextRecord) -> list[str]:
    lines = comment_lines({"newdoc id": unspaced(text.title) or "text", "title": text.title})
    for media in text.media[:1]:
        lines += comment_lines({"sound_url": media.url, "time_origin": str(media.time_origin or "")})
    return lines


def _conllu_sentence(sentence: SentenceRecord, tags: Mapping[str, str], glosses: Mapping[str, str]) -> Iterator[str]:
    tokens = [*sentence.tokens[:-1], replace(sentence.tokens[-1], space_after=True)]
    found = [_misc(token, glosses) for token in tokens]
    must_escape = any("|" in value for misc in found for value in misc.values())
    keys = {label: "translation" if tag == UNDETERMINED else f"text_{tag}" for label, tag in tags.items()}
    yield from comment_lines(
        {"text": sentence.text}
        | {keys[label]: translation for label, translation in sentence.translations.items()}
        | comments_for(sentence)
        | {"speaker": sentence.speaker, "start": seconds(sentence.start), "end": seconds(sentence.end)}
        | {ENTRY: "text" if must_escape else ""}
    )
    for number, (token, values) in enumerate(zip(tokens, found, strict=True), 1):
        misc = "|".join(f"{key}={escaped(value) if must_escape else value}" for key, value in values.items())
        tag = token.pos if token.pos in _UNIVERSAL_TAGS else "X" if token.is_word or is_word(token.text) else "PUNCT"
        yield token_line(
            (str(number), token.text, token.root, tag, unspaced(token.pos), "", *flat_head(number), "", misc)
        )


def _misc(token: TokenRecord, glosses: Mapping[str, str]) -> dict[str, str]:
    plain = unescape(token.morph_gloss)
    morph_gloss = plain if gloss_in_notation(token.analysis, plain) == token.morph_gloss else token.morph_gloss
    values = {"Gloss": token.gloss, "MGloss": morph_gloss, "MSeg": token.analysis, "Root": token.root}
    values |= misc_for(token, glosses) | {"SpaceAfter": "" if token.space_after else "No"}
    return {key: value.strip() for key, value in sorted(values.items()) if value.strip()}


def _unique(wanted: str, used: set[str]) -> str:
    while wanted in used:
        wanted += f"-{len(used)}"
    used.add(wanted)
    return wanted
