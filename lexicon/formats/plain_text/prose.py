"""Running text, with its sentences and paragraphs kept."""

import textwrap
from collections.abc import Iterator

from lexicon.formats.interlinear.records import SentenceRecord
from lexicon.formats.interlinear.sources import InterlinearSource, TextPart
from lexicon.formats.limits import MAX_SENTENCE_LETTERS
from lexicon.formats.plain_text.reader import RunningTextSource, paragraphs, sentences_of


class ProseSource(InterlinearSource):
    def __init__(self, words: RunningTextSource) -> None:
        super().__init__("text", words.text, words.options)
        self.text, self.warnings = words.text, words.warnings
        self.guess(words.guessed_writing_system)

    def sentences(self) -> Iterator[TextPart]:
        """Lines that hold one sentence each are one paragraph, up to an empty line."""
        follows_sentence = False
        for line, paragraph in paragraphs(self.text, self.advance):
            # Speech may be written down with no full stop at all.
            sentences = [
                part
                for sentence in sentences_of(paragraph) or [paragraph]
                for part in textwrap.wrap(sentence, MAX_SENTENCE_LETTERS, break_on_hyphens=False)
            ]
            for number, sentence in enumerate(sentences):
                is_first = not number and not (follows_sentence and len(sentences) == 1)
                yield self.with_tokens(SentenceRecord((), starts_paragraph=is_first, line=line), sentence)
            follows_sentence = len(sentences) == 1
