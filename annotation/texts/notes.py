"""List the notes and flags of a lexicon's texts."""

import heapq
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from django.db.models import QuerySet

from lexicon.formats.interlinear.further_lines import FLAG, NOTE, kind_of
from lexicon.text_models import Sentence, Text, Token


@dataclass(frozen=True, order=True)
class Noted:
    """A sentence, or one of its words."""

    text_id: int
    number: int
    position: int  # -1 for the sentence
    sentence_id: int
    token_id: int | None
    notes: list[str]
    is_flagged: bool


def noted(texts: QuerySet[Text]) -> Iterator[Noted]:
    """In the order of the texts."""
    sentences = (
        Sentence.objects.filter(text__in=texts).exclude(number=None).exclude(lines={}).order_by("text", "number")
    )
    tokens = Token.objects.filter(sentence__text__in=texts, deleted=False, lines__isnull=False)
    rows = tokens.order_by("sentence__text", "sentence__number", "position").values_list(
        "sentence__text", "sentence__number", "position", "sentence", "pk", "lines"
    )
    of_tokens = (
        Noted(text, number or 0, position or 0, sentence, pk, *_said(lines or {}))
        for text, number, position, sentence, pk, lines in rows.iterator()
    )
    of_sentences = (
        Noted(text, number or 0, -1, pk, None, *_said(lines))
        for text, number, pk, lines in sentences.values_list("text", "number", "pk", "lines").iterator()
    )
    return (each for each in heapq.merge(of_sentences, of_tokens) if each.notes or each.is_flagged)


def notes_in(lines: Mapping[str, str]) -> list[str]:
    return [value for line, value in lines.items() if value and kind_of(line) == NOTE]


def _said(lines: Mapping[str, str]) -> tuple[list[str], bool]:
    return notes_in(lines), FLAG in lines
