"""What the readers of whole texts give, and what their writers take."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Self


@dataclass(frozen=True, slots=True)
class MorphRecord:
    """A morph with its further lines: `MorphRecord("temi", "swim", {"pos": "v", "gloss:gn": "nadar"})`.

    Its form and its gloss are how it is found again once its word has been cut anew. See `further_lines.py`.
    """

    form: str
    gloss: str = ""
    lines: Mapping[str, str] = field(default_factory=dict, hash=False)


@dataclass(frozen=True, slots=True)
class Media:
    """A link to a recording."""

    url: str
    media_type: str = ""
    relative_url: str = ""
    time_origin: int = 0  # the milliseconds of the recording that come before the text's time 0

    @classmethod
    def of(cls, url: str, media_type: str, relative_url: str, time_origin: str) -> Self:
        is_time = time_origin.strip().isdecimal() and len(time_origin) < 16
        return cls(url, media_type, relative_url, int(time_origin) if is_time else 0)


@dataclass(frozen=True, slots=True)
class TokenRecord:
    """A word or a run of punctuation, in its place.

    *Madis,* is `TokenRecord("Madis", space_after=False, analysis="m-adis", morph_gloss="AV-bring")`,
    and then `TokenRecord(",", is_word=False)`.
    """

    text: str
    is_word: bool = True
    space_after: bool = True
    analysis: str = ""  # empty while the token is undecided
    morph_gloss: str = ""
    root: str = ""
    gloss: str = ""  # of the word as a whole
    pos: str = ""
    lines: Mapping[str, str] = field(default_factory=dict, hash=False)  # `note`, `flag`, `gloss:es`
    morphs: tuple[MorphRecord, ...] = ()  # only if some have further lines
    # The morphs as they stand in the word, where a file lists those beside the underlying ones. Only readers use it.
    surface: str = field(default="", compare=False, kw_only=True)


@dataclass(frozen=True, slots=True)
class SentenceRecord:
    tokens: tuple[TokenRecord, ...]
    translations: Mapping[str, str] = field(default_factory=dict)  # by language or tier; the main one is first
    id: str = ""  # the file's own name for it, which may be missing or repeated
    place: str = ""  # where it stands in the text's `original`; empty for a sentence that was added later
    speaker: str = ""
    start: int | None = None  # milliseconds into the recording
    end: int | None = None
    starts_paragraph: bool = False
    line: int = 0
    lines: Mapping[str, str] = field(default_factory=dict)  # `note`, `literal`, `flag`, `other:dt`
    # For writers: nobody has reworded it, so the file's words stand, even if they are read otherwise now.
    keeps_wording: bool = field(default=False, kw_only=True)
    is_untouched: bool = field(default=False, kw_only=True)  # nor has anything else in it been changed

    @property
    def text(self) -> str:
        return "".join(f"{token.text} " if token.space_after else token.text for token in self.tokens).strip()

    @property
    def translation(self) -> str:
        return next(iter(self.translations.values()), "")


@dataclass(frozen=True)
class TextRecord:
    title: str
    sentences: Sequence[SentenceRecord]
    id: str = ""  # the file's own, such as FLEx's guid
    format: str = ""
    original: str = ""  # what an ELAN, FLEx or Toolbox text came as, into which it is written back
    mapping: Mapping[str, str] = field(default_factory=dict)  # the roles of the tiers, by which it was read
    media: tuple[Media, ...] = ()
    # By the label of a translation or a further gloss, the language that the file or the user gave it.
    languages: Mapping[str, str] = field(default_factory=dict)
    encoding: str = ""  # that the original came in
