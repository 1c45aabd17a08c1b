"""What every reader gives and every writer takes."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, BinaryIO, ClassVar, Self

from lexicon.analysis import Affix
from lexicon.messages import UserError
from lexicon.writing_systems import WritingSystem

# The fields that a file's columns, markers or keys can be mapped to.
FIELDS = (
    "word", "sentence", "root", "analysis", "gloss", "morph_gloss", "pos", "frequency",
    "variant", "example", "translation", "homograph", "status", "id",
)  # fmt: skip
STATUSES = ("gold", "pending", "disputed", "proposed", "none")
# What a record and a stored entry both hold, and a person may edit.
EDITABLE = ("text", "homograph", "root", "gloss", "pos", "frequency", "variant", "example", "translation")


class FormatError(UserError):
    """The file as a whole cannot be read or written. The message names the cause and the place."""


@dataclass(frozen=True)
class Original:
    """A record as it came, for the formats that are given back whole, and how it was read."""

    text: str
    id: str
    values: Mapping[str, str]  # the entry's fields as they were read, by which a later edit is known
    mapping: Mapping[str, str]
    reading: Mapping[str, str]  # what else the format needs to find those values again


@dataclass(frozen=True, slots=True)
class SenseRecord:
    meaning: str  # its part of the entry's meaning: its gloss, or else its definition
    definition: str = ""
    pos: str = ""
    id: str = ""
    meaning_in_source: str = ""  # by which it is found there after an edit; empty if it was added here


@dataclass(frozen=True, slots=True)
class Record:
    """One entry, or one analysis of an entry. Values are trimmed, and otherwise as the file has them."""

    text: str
    is_sentence: bool = False
    line: int = 0
    id: str = ""  # the source's own id, or the one that an export gave
    homograph: str = ""
    root: str = ""
    analysis: str = ""
    gloss: str = ""
    morph_gloss: str = ""
    pos: str = ""
    frequency: int | None = None
    variant: str = ""
    example: str = ""
    translation: str = ""
    status: str = ""
    extra: Mapping[str, str] = field(default_factory=dict)  # the fields that nothing maps to
    dictionary_root: str | None = None  # the entry's own root, where `root` is that of the analysis
    original: Original | None = None
    affix: Affix | None = None  # where the entry is an affix or a clitic
    examples: tuple[tuple[str, str], ...] = ()  # every example with its translation, if the source has several
    surface: str = ""  # the morphs as they stand in the word, where the source lists those beside the underlying ones
    senses: tuple[SenseRecord, ...] = ()  # for a dictionary's writer, if their meanings make up `gloss`
    merged: tuple[Original, ...] = ()  # the records of entries that were merged into it, where some of those stand

    @property
    def is_gold(self) -> bool:
        return bool(self.analysis) and self.status.casefold() in ("", "gold")

    @property
    def is_entry(self) -> bool:
        """Whether it speaks for a dictionary's entry, and is not only an analysis of one."""
        return not self.is_gold or bool(self.original)


@dataclass(frozen=True, slots=True)
class Refusal:
    """A record that was left out, while the rest of the file was read."""

    line: int
    reason: str


@dataclass(frozen=True, slots=True)
class HeldBack:
    """An analysis that did not become gold, though its word was read."""

    line: int
    word: str
    analysis: str
    reason: str


@dataclass(frozen=True)
class ReadOptions:
    """The user's choices. What is left empty is guessed."""

    format: str = ""
    encoding: str = ""
    mapping: Mapping[str, str] = field(default_factory=dict)  # field → column; "" leaves a field unmapped
    part: str = ""  # a workbook's sheet, a LIFT file's writing system, or a CLDF data set's examples
    sentences: bool = False  # running text gives sentences, and not words with counts
    word_filters: tuple[str, ...] = ()  # which words of running text to leave out: see reading.WORD_FILTERS
    stop_words: tuple[str, ...] = ()  # more words to leave out of running text: names, foreign words
    writing_system: WritingSystem | None = None  # by which text is cut; None takes the file's guess
    gold_statuses: tuple[str, ...] = ()  # the user's own values in a status column that mean gold
    all_sheets: bool = False  # also read a workbook's other sheets that have the same columns

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Self:
        """The reverse of `dataclasses.asdict`."""
        values: dict[str, Any] = {
            name: tuple(value) if isinstance(value, list) else value for name, value in stored.items()
        }
        if values.get("writing_system") is not None:
            values["writing_system"] = WritingSystem.from_json(values["writing_system"])
        return cls(**values)


@dataclass(kw_only=True)
class Source(ABC):
    """An opened file: what was chosen or guessed about it, and its records."""

    lists_entries: ClassVar[bool] = True  # as a dictionary or a table does, where a text has them in its sentences

    format: str
    encoding: str = ""
    encoding_is_guess: bool = False  # the file does not prove it, so the user must be told
    columns: tuple[str, ...] = ()  # what a field can be mapped to; empty if the format fixes its fields
    mapping: Mapping[str, str] = field(default_factory=dict)
    roles: tuple[str, ...] = FIELDS  # what a column can be mapped to
    samples: dict[str, list[str]] = field(default_factory=dict)  # the first values of each column
    parts: tuple[str, ...] = ()
    part: str = ""
    same_parts: tuple[str, ...] = ()  # a workbook's other sheets that have the columns of this one
    guessed_writing_system: WritingSystem = field(default_factory=WritingSystem)  # from this file alone
    writing_system: WritingSystem = field(default_factory=WritingSystem)  # the chosen one, or else the guess
    # Complete once `records` has been read to its end:
    warnings: list[str] = field(default_factory=list)
    held_back: list[HeldBack] = field(default_factory=list)  # the first thousand
    held_back_count: int = 0
    other_statuses: Counter[str] = field(default_factory=Counter)  # a user's own status → analyses not taken as gold
    record_count: int = 0  # in the source's own unit: rows, `\lx`, `<entry>`, `\ref`, phrases
    passed_over: int = 0  # records that the source marks as deleted
    frame: str = ""  # what stands outside the records, for the formats that are given back whole
    progress: float = 0  # the share of the file read so far

    @abstractmethod
    def records(self) -> Iterator[Record | Refusal]:
        """Stream the file once."""

    def frame_after(self, earlier: str) -> str:
        """This file's frame together with that of the files of its format that were loaded before."""
        return earlier


@dataclass(frozen=True)
class About:
    """What a writer may say of the whole lexicon."""

    name: str
    language_code: str = "und"
    frame: str = ""  # in the writer's own format, as the records' `original` is
    extra_columns: tuple[str, ...] = ()
    has_words: bool = True
    has_sentences: bool = False
    writing_system: WritingSystem = field(default_factory=WritingSystem)
    deleted_ids: frozenset[str] = frozenset()  # of the LIFT entries and senses that were deleted here

    @property
    def language_tag(self) -> str:
        return self.writing_system.tag or self.language_code or "und"

    @property
    def gloss_tag(self) -> str:
        return self.writing_system.gloss_tag or "en"


@dataclass(frozen=True)
class Writer:
    title: str  # translated when it is shown
    extension: str  # with no dot
    media_type: str
    write: Callable[[Iterable[Record], About, BinaryIO], None]
    gives_back: str = ""  # the format whose files it gives back whole, with the edits made since
    is_dictionary: bool = False  # it holds the headwords, gold or not, and no word forms
