"""Stored texts as the records that the writers and the glosser take. Only gold is given as an analysis."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import IO, Any, NamedTuple

from django.db.models import QuerySet

from annotation.models.bulk import BATCH, batches
from annotation.models.spooling import Spooled
from lexicon.formats.interlinear.further_lines import GLOSS, POS, morphs_of
from lexicon.formats.interlinear.records import Media, MorphRecord, SentenceRecord, TextRecord, TokenRecord
from lexicon.formats.interlinear.renaming import renamed
from lexicon.text_models import Sentence, Text, TextSource, Token


class StoredToken(NamedTuple):
    pk: int
    entry_id: int | None
    newest: int  # the action that made its gold, or 0
    record: TokenRecord


def stored_tokens(sentence_ids: Iterable[int]) -> dict[int, list[StoredToken]]:
    """Each sentence's tokens, in order."""
    gold = [f"standing__attestation__{name}" for name in ("analysis", "morph_gloss", "root")]
    columns = (
        "sentence",
        "pk",
        "entry",
        "standing__newest",
        "form",
        "space_after",
        "gloss",
        "pos",
        "lines",
        "morphs",
        *gold,
    )
    found = defaultdict(list)
    for batch in batches(sentence_ids):
        rows = Token.objects.filter(sentence__in=batch).exclude(position=None).order_by("position")
        for sentence, pk, entry, newest, form, space_after, gloss, pos, lines, morphs, *choice in rows.values_list(
            *columns
        ):
            analysis, morph_gloss, root = (value or "" for value in choice)
            if lines:
                gloss, pos = lines.get(GLOSS, gloss), lines.get(POS, pos)
            said = (analysis, morph_gloss, root, gloss, pos, lines or {}, morph_records(morphs))
            record = TokenRecord(form, entry is not None, space_after, *said)
            found[sentence].append(StoredToken(pk, entry, newest or 0, record))
    return found


def morph_records(stored: Iterable[Sequence[Any]] | None) -> tuple[MorphRecord, ...]:
    return tuple(MorphRecord(*each) for each in stored) if stored else ()


def stored_morphs(morphs: Sequence[MorphRecord]) -> list[list[Any]] | None:
    return [[each.form, each.gloss, dict(each.lines)] for each in morphs] if any(m.lines for m in morphs) else None


def parts_of_speech(tokens: QuerySet[Token]) -> dict[int, dict[int, str]]:
    """By token, and by the place of a morph in its gold: the part of speech of that morph's sense."""
    uses = "standing__attestation__uses"
    rows = tokens.filter(**{f"{uses}__sense__pos__gt": ""}).values_list(
        "pk", f"{uses}__position", f"{uses}__sense__pos"
    )
    found: dict[int, dict[int, str]] = defaultdict(dict)
    for pk, position, pos in rows:
        found[pk][position] = pos
    return found


def with_parts_of_speech(token: TokenRecord, of_senses: Mapping[int, str]) -> TokenRecord:
    """For the morphs that have none of their own in this place."""
    if not of_senses:
        return token
    morphs = [
        replace(morph, lines={POS: of_senses[at], **morph.lines}) if at in of_senses else morph
        for at, morph in enumerate(morphs_of(token))
    ]
    return replace(token, morphs=tuple(morphs))


def sentence_record(sentence: Sentence, tokens: Iterable[StoredToken]) -> SentenceRecord:
    return SentenceRecord(
        tuple(token.record for token in tokens),
        dict(sentence.translations),
        id=sentence.id_in_file,
        place=sentence.place,
        speaker=sentence.speaker,
        start=sentence.start,
        end=sentence.end,
        starts_paragraph=sentence.starts_paragraph,
        lines=sentence.lines,
    )


def sentence_records(sentences: Iterable[Sentence]) -> Iterator[SentenceRecord]:
    for batch in batches(sentences):
        tokens = stored_tokens(sentence.pk for sentence in batch)
        yield from (sentence_record(sentence, tokens[sentence.pk]) for sentence in batch)


def text_record(
    text: Text, for_format: str = "", *, with_senses: bool = False, spool: IO[bytes] | None = None
) -> TextRecord:
    """If a file of that format was ever loaded for it, that is its original, with the file's names for its lines.

    `with_senses` adds the senses' parts of speech, but never to a file that goes back. Given a temporary file as
    `spool`, the sentences are kept there.
    """
    source = source_in(text, for_format)
    places = source.places if source and source.pk != text.source_id else None
    records = _in_order(text, places, with_senses=with_senses and not source)
    sentences = Spooled(records, spool, _restored) if spool else list(records)
    names, source = source.line_names if source else {}, source or text.source
    media = tuple(Media(**each) for each in text.media)
    about = (source.format, source.original, source.mapping, media, text.languages, source.encoding)
    return renamed(TextRecord(text.title, sentences, text.id_in_file, *about), names)


def _restored(sentence: dict[str, Any]) -> SentenceRecord:
    tokens = (
        TokenRecord(**token | {"morphs": tuple(MorphRecord(**morph) for morph in token["morphs"])})
        for token in sentence["tokens"]
    )
    return replace(SentenceRecord(**sentence), tokens=tuple(tokens))


def _in_order(text: Text, places: Mapping[str, str] | None, *, with_senses: bool) -> Iterator[SentenceRecord]:
    """`places` are those in an earlier file than the text's last."""
    for batch in batches(text.sentences.exclude(number=None).order_by("number").iterator(BATCH)):
        tokens = stored_tokens(each.pk for each in batch)
        if with_senses:
            found = parts_of_speech(Token.objects.filter(sentence__in=list(tokens)))
            for run in tokens.values():
                run[:] = [each._replace(record=with_parts_of_speech(each.record, found[each.pk])) for each in run]
        for sentence in batch:
            record = sentence_record(sentence, tokens[sentence.pk])
            yield record if places is None else replace(record, place=places.get(str(sentence.pk), ""))


def source_in(text: Text, format_name: str) -> TextSource | None:
    source: TextSource | None = text.source
    while source and not (source.format == format_name and source.original):
        source = source.earlier
    return source
