"""Give back a file that release 0.2.0 read.

A writer reads the file again, and takes what differs from the text for a correction. Today's readers may read it
otherwise, so the writer is given the tiers that were read then, and only what has been changed here since.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from annotation.models import Decision
from annotation.models.bulk import batches
from annotation.models.text_records import stored_tokens
from lexicon.formats.elan.tracing import traced_roles
from lexicon.formats.interlinear.changes import kept_places
from lexicon.formats.interlinear.records import SentenceRecord, TextRecord, TokenRecord
from lexicon.formats.interlinear.tokens import tokens_of
from lexicon.spelling import normal
from lexicon.text_models import Text, TextSource
from lexicon.writing_systems import WritingSystem

_UNDECIDED = {"analysis": "", "root": "", "morph_gloss": ""}


class _Loaded(NamedTuple):
    """A sentence as its file gave it. The tokens are those that it has now, with the file's analyses."""

    wording: str
    translations: dict[str, str]
    tokens: tuple[TokenRecord, ...]


def with_earlier_reading(record: TextRecord, text: Text, source: TextSource) -> TextRecord:
    loaded, sentences = list(_as_loaded(text)), record.sentences
    if not _had_other_formats(text, source):
        writing = text.lexicon.writing_system
        sentences = [_changes(sentence, was, writing) for sentence, was in zip(sentences, loaded, strict=True)]
    if source.format == "elan":
        as_read = (replace(sentence, tokens=was.tokens) for sentence, was in zip(sentences, loaded, strict=True))
        record = replace(record, mapping=traced_roles(source.original, source.mapping, as_read))
    return replace(record, sentences=sentences)


def _as_loaded(text: Text) -> Iterator[_Loaded]:
    sentences = text.sentences.exclude(number=None).order_by("number")
    for batch in batches(sentences.values_list("pk", "wording_in_file", "translations_in_file")):
        ids = [pk for pk, *_given in batch]
        imported = Decision.on_tokens.filter(token__sentence__in=ids, kind=Decision.Kind.IMPORTED, action__undone=False)
        choices = dict(imported.order_by("pk").values_list("token", "choices"))
        tokens = stored_tokens(ids)
        for pk, wording, translations in batch:
            loaded = (replace(each.record, **choices.get(each.pk, [_UNDECIDED])[0]) for each in tokens[pk])
            yield _Loaded(wording, dict(translations), tuple(loaded))


def _had_other_formats(text: Text, source: TextSource) -> bool:
    """What a file of another format gave is news to this one."""
    edits = text.edits.filter(sentence=None, action__undone=False).values_list("before", flat=True)
    sources = [text.source_id, *(before["source_id"] for before in edits if "source_id" in before)]
    return TextSource.objects.filter(pk__in=sources).exclude(format=source.format).exists()


def _changes(sentence: SentenceRecord, loaded: _Loaded, writing: WritingSystem) -> SentenceRecord:
    """A word that is as it was loaded becomes an undecided one, which every writer leaves as the file has it."""
    if not sentence.place:
        return sentence
    keeps_wording = normal(sentence.text) == loaded.wording
    spelled = [normal(token.text) for token in sentence.tokens]
    in_file = spelled if keeps_wording else [each.text for each in tokens_of(loaded.wording, writing)]
    kept = kept_places(in_file, spelled)
    tokens = tuple(
        TokenRecord(token.text, token.is_word, token.space_after)
        if at in kept and token == loaded.tokens[at] and not (token.lines or token.morphs)
        else token
        for at, token in enumerate(sentence.tokens)
    )
    has_news = bool(sentence.lines) or any(token.analysis or token.lines for token in tokens)
    is_untouched = keeps_wording and not has_news and sentence.translations == loaded.translations
    return replace(sentence, tokens=tokens, keeps_wording=keeps_wording, is_untouched=is_untouched)
