"""A language's own letters, and how a line written in them is cut into words."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Self

import regex

from lexicon.messages import UserError
from lexicon.messages import gettext as _
from lexicon.spelling import fold, graphemes, normal

MAX_SYMBOLS = 200  # of each: signs that are letters, and digraphs
# Apostrophes are letters in many languages, as + is in Wixarika and the middle dot in Taiwanese o·.
USUAL_LETTERS = r"\p{L}\p{M}\p{N}'’‘+·\u200c\u200d\u00ad"
_USUAL = regex.compile(f"[{USUAL_LETTERS}]")
_TAG = re.compile(r"[a-zA-Z]{2,3}(-[a-zA-Z0-9]{1,8}){0,12}")
_PUNCTUATION = r"""[[\p{Terminal_Punctuation}\p{Quotation_Mark}¿¡()\[\]（）【】《》…—–/]--['’‘‹›]]"""
_BEFORE, _AFTER = regex.compile(f"^{_PUNCTUATION}+", regex.V1), regex.compile(f"(?r){_PUNCTUATION}+$", regex.V1)
_TEX_QUOTES = re.compile(r"^``|(?<=[.,;!?])['’]+$|''$")
_DOTLESS_LANGUAGES = ("tr", "tur", "az", "aze", "azj", "crh", "gag")
_DOTLESS_CAPITALS = str.maketrans("Iİ", "ıi")


@dataclass(frozen=True)
class WritingSystem:
    """What a lexicon's spelling has besides the letters that Unicode knows as such.

    With a click, a length mark, and a capital S that is another sound than s:

        WritingSystem("naq", letters="!:", case_matters=True, digraphs=("kh",))

    `words("!khas ka:, kaS.")` gives *!khas*, *ka:* and *kaS*, and `fold` keeps *kaS* apart from *kas*.
    A sign in a digraph, such as the colon of `a:`, is a letter only there.
    """

    tag: str = ""  # BCP 47, as FLEx names a writing system: seh, qaa-x-kal, seh-fonipa
    letters: str = ""  # the signs that are letters
    case_matters: bool = False
    digraphs: tuple[str, ...] = ()
    gloss_tag: str = ""  # the language of the glosses

    @classmethod
    def typed(
        cls, tag: str = "", letters: str = "", case_matters: bool = False, digraphs: str = "", gloss_tag: str = ""
    ) -> Self:
        """From a form or the command line. Spaces may part the letters, and must part the digraphs."""
        for each in (tag.strip(), gloss_tag.strip()):
            if each and not is_tag(each):
                message = _("“%(tag)s” is not a language tag. Give one such as seh, pt or qaa-x-kal.")
                raise UserError(message % {"tag": each[:60]})
        symbols, groups = (
            "".join(filter(is_symbol, dict.fromkeys(letters))),
            tuple(dict.fromkeys(normal(digraphs).split())),
        )
        if max(len(symbols), len(groups), *map(len, groups)) > MAX_SYMBOLS:
            raise UserError(_("At most %(limit)d signs and %(limit)d digraphs can be given.") % {"limit": MAX_SYMBOLS})
        return cls(tag.strip(), symbols, case_matters, groups, gloss_tag.strip())

    @classmethod
    def from_json(cls, stored: Mapping[str, Any] | None) -> Self:
        """The reverse of `dataclasses.asdict`. Nothing stored gives the default."""
        values = dict(stored or {})
        values["digraphs"] = tuple(values.get("digraphs", ()))
        return cls(**values)

    def widened(self, other: "WritingSystem") -> Self:
        """With what `other` adds to it. Its own tags stay."""
        return replace(
            self,
            tag=self.tag or other.tag,
            letters="".join(dict.fromkeys(self.letters + other.letters))[:MAX_SYMBOLS],
            case_matters=self.case_matters or other.case_matters,
            digraphs=tuple(dict.fromkeys(self.digraphs + other.digraphs))[:MAX_SYMBOLS],
            gloss_tag=self.gloss_tag or other.gloss_tag,
        )

    def fold(self, text: str) -> str:
        """The form by which two spellings are the same word."""
        if self.case_matters:
            return normal(text)
        if self.tag and self.tag.partition("-")[0].lower() in _DOTLESS_LANGUAGES:
            text = normal(text).translate(_DOTLESS_CAPITALS)
        return fold(text)

    def graphemes(self, text: str) -> list[str]:
        return graphemes(text, self.digraphs)

    def words(self, line: str) -> list[str]:
        """Numbers are among them."""
        return _word_pattern(self.letters, self.digraphs).findall(line)

    def word_spans(self, line: str) -> list[tuple[int, int]]:
        return [word.span() for word in _word_pattern(self.letters, self.digraphs).finditer(line)]

    def bare(self, token: str) -> str:
        """A word that spaces have already cut out, without the punctuation around it."""
        token = _TEX_QUOTES.sub("", token)
        if not self.letters and not self.digraphs:
            return token if token.isalpha() else _AFTER.sub("", _BEFORE.sub("", token))
        spans = self.word_spans(token) or [(len(token), len(token))]
        start, end = spans[0][0], spans[-1][1]
        return (_BEFORE.sub("", token[:start]) + token[start:end] + _AFTER.sub("", token[end:])).strip()


def is_tag(text: str) -> bool:
    return bool(_TAG.fullmatch(text))


def is_symbol(character: str) -> bool:
    """Whether it cuts a word unless it is declared a letter. The narrow space joins Mongolian suffixes."""
    return not _USUAL.match(character) and (character == "\u202f" or not character.isspace())


@lru_cache(maxsize=32)
def _word_pattern(letters: str, digraphs: tuple[str, ...]) -> regex.Pattern[str]:
    with_symbols = sorted((each for each in digraphs if any(map(is_symbol, each))), key=len, reverse=True)
    letter = f"[{USUAL_LETTERS}{regex.escape(letters)}]"
    if with_symbols:
        letter = f"(?:(?i:{'|'.join(map(regex.escape, with_symbols))})|{letter})"
    return regex.compile(rf"{letter}+(?:(?:--?|[‐‑=]){letter}+)*")
