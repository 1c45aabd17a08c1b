"""What the readers of typed and of LaTeX examples share."""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field

import regex

from lexicon.formats.files import DecodedFile
from lexicon.formats.interlinear.further_lines import NOTE
from lexicon.formats.interlinear.glossed_lines import glossed_morphs, glossed_words, guess_from_lines, spelled_by
from lexicon.formats.interlinear.records import SentenceRecord
from lexicon.formats.interlinear.sources import InterlinearSource, TextPart
from lexicon.formats.records import ReadOptions
from lexicon.messages import gettext as _

# What follows the closing mark is mostly the example's source, in brackets.
QUOTED = regex.compile(
    r"""(?:[‘“"'„«‚「]|``?)\s*(?P<inside>.+?)\s*(?:''|[’”"'“»‘」])\.?\s*(?P<after>[(\[].*[)\]]\.?)?"""
)


@dataclass
class Example:
    """`Example(3, "1a", "", ["temi-ko"], ["swim-PST"], "‘He swam.’")` has only its morphs for a spelling."""

    line: int
    id: str = ""
    text: str = ""
    morphs: list[str] = field(default_factory=list)
    glosses: list[str] = field(default_factory=list)
    translation: str = ""
    is_starred: bool = False
    speaker: str = ""


class ExampleSource(InterlinearSource):
    def __init__(self, format: str, text: DecodedFile, options: ReadOptions) -> None:
        super().__init__(format, text, options)
        self.examples = list(self.examples_in(text))
        morphs = [" ".join(example.morphs) for example in self.examples]
        spelled = [example.text or line for example, line in zip(self.examples, morphs, strict=True)]
        self.guess(guess_from_lines(spelled, morphs))

    @abstractmethod
    def examples_in(self, text: DecodedFile) -> Iterator[Example]: ...

    def sentences(self) -> Iterator[TextPart]:
        for number, example in enumerate(self.examples):
            self.record_count += 1
            self.advance(number / len(self.examples))
            if example.is_starred:
                self.warn_at(example.line, _("An example is starred as ungrammatical, and is left out."))
                continue
            quoted = QUOTED.fullmatch(example.translation)
            translation = quoted["inside"] if quoted else example.translation
            sentence = SentenceRecord(
                (),
                {"": translation} if translation else {},
                id=example.id,
                speaker=example.speaker,
                line=example.line,
                lines={NOTE: quoted["after"]} if quoted and quoted["after"] else {},
            )
            glossed = glossed_morphs(example.morphs, example.glosses, example.line, self)
            tokens = example.text.split() or spelled_by(glossed)
            yield self.with_tokens(sentence, " ".join(tokens), glossed_words(tokens, glossed, example.line, self))
