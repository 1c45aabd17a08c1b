"""What the readers of texts share. A file is read as sentences, and its word list is derived from those."""

import re
from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from lexicon.formats.interlinear.cells import gloss_in_notation
from lexicon.formats.interlinear.doubts import Doubts
from lexicon.formats.interlinear.records import SentenceRecord, TextRecord, TokenRecord
from lexicon.formats.interlinear.tokens import NOTE, is_word, places_of, tokens_around
from lexicon.formats.limits import MAX_SENTENCE_LETTERS, check_count
from lexicon.formats.records import FormatError, Record, Refusal
from lexicon.formats.sources import FileSource
from lexicon.messages import gettext as _
from lexicon.spelling import normal

# A `TextRecord` has no sentences yet, and starts a text. A `Record` is an entry of an exported word list.
TextPart = TextRecord | SentenceRecord | Record | Refusal
_MANY_EMPTY = 20


class InterlinearSource(FileSource):
    lists_entries = False
    as_written = False  # no analysis is held back, and lines that match token for token are taken as they stand

    @abstractmethod
    def sentences(self) -> Iterator[TextPart]:
        """With their analyses as the file has them, unchecked."""

    def with_tokens(
        self, sentence: SentenceRecord, text: str, words: Sequence[TokenRecord] = ()
    ) -> SentenceRecord | Refusal:
        """Cut `text` into the sentence's tokens. `words` are those that the file lists beneath it."""
        text = " ".join((text or " ".join(word.text for word in words)).split())
        if len(text) > MAX_SENTENCE_LETTERS:
            message = _("The sentence has %(length)d letters, and the limit is %(limit)d.")
            return Refusal(sentence.line, message % {"length": len(text), "limit": MAX_SENTENCE_LETTERS})
        words = [word for word in words if is_word(word.text)]
        placed = []
        for word, place in zip(words, places_of(text, [each.text for each in words], self.writing_system), strict=True):
            if place:
                gloss = gloss_in_notation(word.analysis, word.morph_gloss)
                placed.append((place, word if gloss == word.morph_gloss else replace(word, morph_gloss=gloss)))
            elif word.analysis:
                self.hold_back_token(word, sentence.line, _("The sentence does not have this word."))
        if any(
            not any(note.start() <= start < note.end() for (start, _end), _word in placed)
            for note in NOTE.finditer(text)
        ):
            self.warn_at(
                sentence.line, _("What stands in brackets, as [laughs] does, is kept as a note and not as words.")
            )
        return replace(sentence, tokens=tokens_around(text, placed, self.writing_system))

    def hold_back_token(self, token: TokenRecord, line: int, reason: str) -> TokenRecord:
        self.hold_back(Record(token.text, line=line, analysis=token.analysis), reason)
        return replace(token, analysis="", morph_gloss="", root="")

    def texts(self) -> list[TextRecord]:
        """Those with no sentence too, so that each keeps its place among the file's texts."""
        self.start_counting()
        texts: list[tuple[TextRecord, list[SentenceRecord]]] = []
        for part in self._screened_parts(self.sentences()):
            if isinstance(part, TextRecord):
                texts.append((part, []))
                continue
            sentence = self._as_sentence(part) if isinstance(part, Record) else part
            if isinstance(sentence, Refusal):
                self.warn(
                    _("Line %(line)d is left out: %(reason)s") % {"line": sentence.line, "reason": sentence.reason}
                )
            elif sentence.tokens:
                texts = texts or [(TextRecord("", ()), [])]
                texts[-1][1].append(sentence)
            elif sentence.translations:
                self.warn(lone_translation_warning(sentence))
        self.end_warnings()
        return [replace(text, sentences=sentences, format=self.format) for text, sentences in texts]

    def read(self) -> Iterator[Record | Refusal]:
        """Each analysis of a word once, and at the end the words that the text never analyses."""
        seen: set[tuple[str, str, str]] = set()
        bare: dict[str, Record] = {}
        for part in self._screened_parts(self.sentences() if self.options.sentences else self._noting_gaps()):
            if isinstance(part, Record | Refusal):
                yield part
            elif isinstance(part, TextRecord) or not part.tokens:
                continue
            elif self.options.sentences:
                yield Record(part.text, True, part.line, translation=part.translation)
            else:
                records = self._word_records(part)
                for record in records:
                    # In a sentence, a capital may only mark the start. A word that stands alone is a headword.
                    word = self.writing_system.fold(record.text) if len(records) > 1 else normal(record.text)
                    if not record.analysis:
                        bare.setdefault(word, record)
                    elif (key := (word, normal(record.analysis), record.morph_gloss)) not in seen:
                        seen.add(key)
                        yield record
        analysed = {word for word, _analysis, _gloss in seen}
        yield from (record for word, record in bare.items() if word not in analysed)

    def why_nothing(self) -> str:
        if self.record_count:
            return _("None of its %(count)d sentences has a word.") % {"count": self.record_count}
        return super().why_nothing()

    def _word_records(self, sentence: SentenceRecord) -> list[Record]:
        words = [token for token in sentence.tokens if token.is_word]
        example, translation = (sentence.text, sentence.translation) if len(words) > 1 else ("", "")
        return [
            Record(
                self._as_listed(word),
                line=sentence.line,
                root=word.root,
                analysis=word.analysis,
                gloss=word.gloss,
                morph_gloss=word.morph_gloss,
                pos=word.pos,
                example=example,
                translation=translation,
                surface=word.surface,
            )
            for word in words
        ]

    def _as_listed(self, word: TokenRecord) -> str:
        """Where capitals are other sounds, only the morphs show that one merely starts the sentence."""
        small = word.text[0].lower()
        is_small = self.writing_system.case_matters and word.analysis.startswith(small)
        return small + word.text[1:] if is_small else word.text

    def _as_sentence(self, entry: Record) -> SentenceRecord | Refusal:
        sentence = SentenceRecord((), {"": entry.translation} if entry.translation else {}, line=entry.line)
        return self.with_tokens(sentence, entry.text, [] if entry.is_sentence else [token_of(entry)])

    def _screened_parts(self, found: Iterable[TextPart]) -> list[TextPart]:
        """Without the analyses that are held back."""
        parts: list[TextPart] = []
        for part in found:
            parts.append(part)
            check_count(self.name, len(parts))
        if self.as_written:
            return parts
        doubts = Doubts(part for part in parts if isinstance(part, SentenceRecord))
        return [self._without_doubtful(part, doubts) if isinstance(part, SentenceRecord) else part for part in parts]

    def _without_doubtful(self, sentence: SentenceRecord, doubts: Doubts) -> SentenceRecord:
        tokens = list(sentence.tokens)
        places = [at for at, token in enumerate(tokens) if token.is_word]
        words = [tokens[at] for at in places]
        for index, at in enumerate(places):
            if reason := doubts.reason(words, index):
                tokens[at] = self.hold_back_token(tokens[at], sentence.line, reason)
        return replace(sentence, tokens=tuple(tokens))

    def _noting_gaps(self) -> Iterator[TextPart]:
        """Name the sentences that give a word list nothing, and in a glossed text those that give it no gold."""
        empty, unanalysed, filled, warned = [], [], 0, self.warned_lines
        for part in self.sentences():
            is_explained, warned = self.warned_lines > warned, self.warned_lines
            if isinstance(part, SentenceRecord) and any(token.is_word for token in part.tokens):
                filled += 1
                if not is_explained and not any(token.analysis for token in part.tokens):
                    unanalysed.append(part.line)
            elif isinstance(part, SentenceRecord) and not is_explained:
                empty.append(part.line)
            yield part
        if filled and len(empty) >= max(_MANY_EMPTY, 19 * filled):
            message = _("Almost nothing of %(name)s could be read: only %(count)d of its %(all)d sentences have words.")
            raise FormatError(message % {"name": self.name, "count": filled, "all": filled + len(empty)})
        for line in empty:
            self.warn_at(line, _("A sentence has no words."))
        if len(unanalysed) == filled > 0:
            self.warn(_("No word of the text is cut into morphs, so it gives words and no gold."))
            return
        for line in unanalysed:
            self.warn_at(line, _("No word of a sentence is cut into morphs, so it gives no gold."))


def token_of(word: Record) -> TokenRecord:
    return TokenRecord(
        word.text,
        analysis=word.analysis,
        morph_gloss=word.morph_gloss,
        root=word.root,
        gloss=word.gloss,
        pos=word.pos,
        surface=word.surface,
    )


def lone_translation_warning(sentence: SentenceRecord) -> str:
    message = _("Line %(line)d: a translation has no sentence, and is left out: %(translation)s")
    return message % {"line": sentence.line, "translation": sentence.translation[:60]}


def milliseconds(time: str) -> int | None:
    """From seconds, as `61.5`, or from `00:01:01.500`."""
    if not re.fullmatch(r"(\d{1,3}:){0,2}\d{1,7}([.,]\d+)?", time):
        return None
    parts = reversed(time.replace(",", ".").split(":"))
    return round(1000 * sum(float(part) * 60**place for place, part in enumerate(parts)))
