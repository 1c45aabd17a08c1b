"""What the readers of glossed texts share: a text repeats its words, and a lexicon lists each once."""

from abc import abstractmethod
from collections.abc import Iterator

from lexicon.formats.files import FileSource, Text
from lexicon.formats.limits import check_count
from lexicon.formats.records import Record, Refusal
from lexicon.spelling import fold, normal


class InterlinearSource(FileSource):
    def __init__(self, format: str, text: Text) -> None:
        super().__init__(format, text)
        self.text = text

    @abstractmethod
    def phrases(self) -> Iterator[list[Record] | Refusal]: ...

    def read(self) -> Iterator[Record | Refusal]:
        """Each analysis of a word once, and at the end the words that the text never analyses."""
        seen: set[tuple[str, ...]] = set()
        analysed: set[str] = set()
        bare: dict[str, Record] = {}
        for phrase in self.phrases():
            if isinstance(phrase, Refusal):
                yield phrase
                continue
            for token in phrase:
                # In a phrase, a capital may only mark the start. A word that stands alone is a headword.
                word = fold(token.text) if len(phrase) > 1 else normal(token.text)
                key = (word, token.id, normal(token.analysis), token.morph_gloss)
                if not token.analysis and not token.id and not token.is_sentence:
                    bare.setdefault(word, token)
                elif key not in seen:
                    seen.add(key)
                    analysed.add(word)
                    yield token
            check_count(self.name, len(seen) + len(bare))
        yield from (token for word, token in bare.items() if word not in analysed)
