"""The analysis of a word, in Leipzig signs: `p<n>s-lutuc-an`, `s<um>u~sulat`, `alma-lar-ning`."""

import re
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache
from typing import Self

from rapidfuzz.distance import Indel

from lexicon.analysis.signs import (
    AFFIX_SIGN,
    BOUNDARIES,
    CLITIC_SIGN,
    COPY_SIGN,
    SIGNS,
    escape,
    has_signs,
    is_zero,
    root_key,
    without_signs,
)
from lexicon.messages import UserError
from lexicon.messages import gettext as _
from lexicon.spelling import fold, normal

_TOKEN = re.compile(rf"\\[{re.escape(SIGNS)}]|.", re.DOTALL)


class NotationError(UserError):
    pass


class Kind(StrEnum):
    PREFIX = "prefix"
    ROOT = "root"
    SUFFIX = "suffix"
    INFIX = "infix"
    REDUPLICANT = "reduplicant"
    PROCLITIC = "proclitic"
    ENCLITIC = "enclitic"
    CIRCUMFIX = "circumfix"  # a morpheme, whose two morphs are a prefix and a suffix
    CLITIC = "clitic"  # on either side. Only `Analysis` says this, as it always has to engines

    def cite(self, form: str) -> str:
        """A form as a dictionary cites it: `p-`, `<n>`, `-an`, `=ku`, `ka-…-an`."""
        if self == Kind.CIRCUMFIX:
            return form.replace("…", "-…-")
        return _CITATIONS[self].format(form)


_CITATIONS = {
    Kind.ROOT: "{}", Kind.PREFIX: "{}-", Kind.SUFFIX: "-{}", Kind.INFIX: "<{}>", Kind.REDUPLICANT: "{}~",
    Kind.PROCLITIC: "{}=", Kind.ENCLITIC: "={}", Kind.CLITIC: "={}",
}  # fmt: skip


@dataclass(frozen=True, slots=True)
class Infix:
    offset: int
    form: str


@dataclass(frozen=True, slots=True)
class Segment:
    """What stands between two boundaries: a morph, the infixes inside it, and the sign before it."""

    form: str
    sign: str = ""
    infixes: tuple[Infix, ...] = ()

    def __str__(self) -> str:
        parts, start = [self.sign], 0
        for infix in self.infixes:
            parts += [escape(self.form[start : infix.offset]), f"<{escape(infix.form)}>"]
            start = infix.offset
        return "".join(parts) + escape(self.form[start:])

    def stretches(self) -> list[str]:
        """Its own letters and its infixes by turns: `p<n>s` has *p*, *n* and *s*."""
        found, start = [], 0
        for infix in self.infixes:
            found += [self.form[start : infix.offset], infix.form]
            start = infix.offset
        return [*found, self.form[start:]]

    def joined(self) -> str:
        text = self.form
        for infix in reversed(self.infixes):
            text = text[: infix.offset] + infix.form + text[infix.offset :]
        return text


@dataclass(frozen=True, slots=True)
class Morph:
    """The root of Seediq *pnsltudan* is `Morph("lutuc", Kind.ROOT, gloss="join", letters="ltud")`."""

    form: str
    kind: Kind
    gloss: str = ""  # empty if it is not known
    letters: str = ""  # what stands for it in the word, in lower case; empty if it is silent, or no word was given


@dataclass(frozen=True, slots=True)
class Analysis:
    """A word cut into its underlying morphs, which need not spell it.

    Seediq *pnsltudan* is `p<n>s-lutuc-an`, three segments:

        Segment("ps", "", (Infix(1, "n"),)), Segment("lutuc", "-"), Segment("an", "-")

    It does not say which is the root. Given *lutuc*, `morphs` lists the prefix *ps*, the infix *n*, the root and the
    suffix *an*. `joined` is *pnslutucan*, and `str` gives the notation back.
    """

    segments: tuple[Segment, ...]

    @classmethod
    def parse(cls, text: str, word: str = "", root: str = "") -> Self:
        """Read an analysis. Given its word, a sign that is part of the spelling needs no backslash."""
        text = normal(text)
        if not text:
            raise NotationError(_("The analysis is empty."))
        if not has_signs(word):
            return cls(_remembered_segments(text))
        tokens = _escape_spelled_signs(_TOKEN.findall(text), normal(word), normal(root))
        return cls(tuple(_segments(tokens, text)))

    def __str__(self) -> str:
        return "".join(map(str, self.segments))

    def joined(self) -> str:
        """The morphs run together, with no sound rule applied."""
        return "".join(segment.joined() for segment in self.segments)

    def spells(self, word: str) -> bool:
        """Whether the morphs, run together, are the word. A hyphen in the spelling may be a boundary."""
        spoken = (each.joined() for each in self.segments if not is_zero(each.form) or each.form in word)
        return without_signs(fold("".join(spoken))) == without_signs(fold(word))

    def root_index(self, root: str = "") -> int:
        """The segment most like `root`; with no root given, the longest one that is not a clitic or a copy."""
        if len(self.segments) == 1:
            return 0
        forms = [fold(segment.form) for segment in self.segments]
        target = root_key(root)
        if target and forms.count(target) == 1:
            return forms.index(target)

        def likeness(index: int) -> tuple[float, bool, bool, int]:
            after = self.segments[index + 1].sign if index + 1 < len(forms) else ""
            similarity = Indel.normalized_similarity(forms[index], target) if target else 0
            return similarity, after != COPY_SIGN, self.segments[index].sign != CLITIC_SIGN, len(forms[index])

        return max(range(len(forms)), key=likeness)

    def root(self, hint: str = "") -> str:
        return self.segments[self.root_index(hint)].form

    def morphs(self, root: str = "") -> list[Morph]:
        """Every morph with its kind, from left to right, each infix after the morph that holds it."""
        centre = self.root_index(root)
        morphs = []
        for index, segment in enumerate(self.segments):
            if segment.form:
                morphs.append(Morph(segment.form, self.kind(index, centre)))
            morphs += [Morph(infix.form, Kind.INFIX) for infix in segment.infixes]
        return morphs

    def kind(self, index: int, root_index: int) -> Kind:
        if index == root_index:
            return Kind.ROOT
        sign_facing_root = self.segments[index + 1 if index < root_index else index].sign
        affix = Kind.PREFIX if index < root_index else Kind.SUFFIX
        return {COPY_SIGN: Kind.REDUPLICANT, CLITIC_SIGN: Kind.CLITIC}.get(sign_facing_root, affix)

    def parted(self, root: str) -> "Analysis":
        """No hyphen follows an infix, so with the root adis, p<n>adis is p<n>-adis. Any other is returned itself."""
        centre = self.root_index(root)
        host = self.segments[centre]
        offset = host.infixes[-1].offset if host.infixes else 0
        if not offset or not root_key(root) or fold(host.form[offset:]) != root_key(root):
            return self
        pair = Segment(host.form[:offset], host.sign, host.infixes), Segment(host.form[offset:], AFFIX_SIGN)
        return Analysis((*self.segments[:centre], *pair, *self.segments[centre + 1 :]))


def _escape_spelled_signs(tokens: list[str], word: str, root: str) -> list[str]:
    """A spelled hyphen or `=` counts as a boundary, unless it is in the root or leaves a morph empty."""
    letters = [token[-1].lower() for token in tokens]
    blocks = Indel.opcodes(letters, [letter.lower() for letter in word]).as_matching_blocks()
    spelled = {block.a + step for block in blocks for step in range(block.size)}
    whole_root = [letter.lower() for letter in root]
    in_root = {
        start + step
        for start in range(len(letters))
        if letters[start : start + len(whole_root)] == whole_root
        for step in range(len(whole_root))
    }
    escaped: list[str] = []
    for index, token in enumerate(tokens):
        if token in SIGNS and index in spelled:
            leaves_gap = not escaped or escaped[-1] in BOUNDARIES or index == len(tokens) - 1
            if token not in BOUNDARIES or leaves_gap or index in in_root:
                token = "\\" + token
        escaped.append(token)
    return escaped


@lru_cache(64)
def _remembered_segments(text: str) -> tuple[Segment, ...]:
    """A proposal is read several times in a row: for its gloss, its morphs and its shape."""
    return tuple(_segments(_TOKEN.findall(text), text))


def _segments(tokens: list[str], text: str) -> list[Segment]:
    def fault(reason: str, index: int) -> NotationError:
        where = _("“%(analysis)s”, at character %(number)d: %(reason)s")
        return NotationError(where % {"analysis": text, "number": min(index + 1, len(text)), "reason": reason})

    segments: list[Segment] = []
    infixes: list[Infix] = []
    form = sign = ""
    infix: str | None = None
    for index, token in enumerate([*tokens, AFFIX_SIGN]):
        if token not in SIGNS:
            if infix is None:
                form += token[-1]
            else:
                infix += token[-1]
        elif token == "\\":
            raise fault(_("a backslash must be followed by a sign."), index)
        elif token == ">":
            if not infix:
                raise fault(_("“>” must close an infix that has letters."), index)
            infixes.append(Infix(len(form), infix))
            infix = None
        elif infix is not None:
            raise fault(_("an infix is not closed with “>”."), index)
        elif token == "<":
            infix = ""
        elif form.strip() or infixes:
            segments.append(Segment(form, sign, tuple(infixes)))
            form, sign, infixes = "", token, []
        else:
            raise fault(_("a boundary needs a morph on each side."), index)
    return segments
