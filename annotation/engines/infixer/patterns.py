"""The thesis's ordered patterns, which move an infix or a copy to the front of a word: sumulat → <um>-sulat."""

import math
import re
import time
from collections.abc import Collection, Sequence
from typing import NamedTuple

import regex

from annotation.engines.grammar import GrammarError, Pack, Row
from annotation.engines.infixer.sounds import unhyphenated
from lexicon.analysis import AFFIX_SIGN, COPY_SIGN, Analysis, Infix, Segment, unbound
from lexicon.messages import gettext as _
from lexicon.spelling import fold

COPY_TAG = "redup"
TIMEOUT = 0.25
# A pattern may be just under the timeout on every word, so the total is limited too.
ALLOWANCE, ALLOWANCE_PER_WORD = 2.0, 0.001
MAX_REPEATS = 10000
_TAG = re.compile(r"<([^<>]*)>-?")
_PROBES = tuple(unit * (48 // len(unit)) + end for unit in ("a", "ba", "aab", "pinag") for end in ("", "!"))


class Rewritten(NamedTuple):
    """A word as Morfessor sees it: the base, and the tags that were moved out of it."""

    base: str
    infix: str = ""
    is_copied: bool = False

    def __str__(self) -> str:
        tags = [COPY_TAG if self.is_copied else "", self.infix]
        return "".join(f"<{tag}>-" for tag in tags if tag) + self.base


class Pattern:
    def __init__(self, row: Row) -> None:
        self.row = row
        # The regex module unrolls counted repeats as it compiles, where no timeout applies.
        counts = re.findall(r"\{\s*(\d[\d\s]*)[,}]", row["pattern"])
        if math.prod(max(1, int("".join(count.split())[:9])) for count in counts) > MAX_REPEATS:
            raise self._fault(_("its counts in braces are too large."))
        try:
            self.compiled = regex.compile(row["pattern"])
        except (regex.error, RecursionError, OverflowError, ValueError, KeyError) as error:
            raise self._fault(str(error)) from error
        self.allowance = ALLOWANCE

    def check(self) -> None:
        groups = {*self.compiled.groupindex, *map(str, range(self.compiled.groups + 1))}
        for named, numbered in re.findall(r"\\g<([^>]*)>|\\(\d+)", self.row["rewrite"]):
            if (named or numbered) not in groups:
                raise self._fault(_("its rewrite uses a group “%(name)s” that it lacks.") % {"name": named or numbered})
        for probe in _PROBES:
            self.rewrite(probe)
        if self.row["example"] and not self.rewrite(fold(self.row["example"])):
            raise self._fault(_("it does not match its example, “%(example)s”.") % self.row)

    def rewrite(self, word: str) -> Rewritten | None:
        started = time.thread_time()
        try:
            match = self.compiled.fullmatch(word, timeout=TIMEOUT)
            text = match.expand(self.row["rewrite"]) if match else ""
        except (TimeoutError, MemoryError) as error:
            raise self._runaway(word) from error
        except (regex.error, IndexError) as error:
            raise self._fault(str(error)) from error
        self.allowance = min(ALLOWANCE, self.allowance + ALLOWANCE_PER_WORD) - (time.thread_time() - started)
        if self.allowance < 0:
            raise self._runaway(word)
        base, tags = _TAG.sub("", text), _TAG.findall(text)
        infix = next((tag for tag in tags if tag != COPY_TAG), "")
        return Rewritten(base, infix, COPY_TAG in tags) if unbound(base) else None

    def _runaway(self, word: str) -> GrammarError:
        reason = _("it takes too long on “%(word)s”. Look for a repeat inside a repeat, such as (a+)+.")
        return self._fault(reason % {"word": word})

    def _fault(self, reason: str) -> GrammarError:
        message = _("The pattern “%(pattern)s” cannot be used: %(reason)s")
        return GrammarError(message % {"pattern": self.row["pattern"], "reason": reason})


def pack_patterns(pack: Pack, sets: Collection[str] | None = None) -> list[Pattern]:
    return [Pattern(row) for row in pack.tables["patterns"] if sets is None or row["set"] in sets]


def first_rewrite(patterns: Sequence[Pattern], word: str) -> Rewritten | None:
    return next(filter(None, (pattern.rewrite(word) for pattern in patterns)), None)


def in_notation(word: str, rewritten: Rewritten, morphs: Sequence[str]) -> Analysis:
    """Put the infix and the copy back where the word has them. `morphs` are the pieces of the base."""
    base, infix, word = "".join(morphs), rewritten.infix, unhyphenated(word)
    for at in range(len(word) if infix else 1):
        plain = word[:at] + word[at + len(infix) :]
        copy = plain.removesuffix(base)
        if word.startswith(infix, at) and plain.endswith(base) and bool(copy) == rewritten.is_copied:
            break
    else:
        # The rewrite changed other letters too, so the places are lost: use the usual ones.
        at, copy = min(1, len(base) - 1), base[:2] if rewritten.is_copied else ""
    segments: list[Segment] = []
    for index, form in enumerate([copy, *morphs] if copy else morphs):
        sign = COPY_SIGN if copy and index == 1 else AFFIX_SIGN
        holds = infix and (0 < at <= len(form) or at == index == 0)
        segments.append(Segment(form, sign if index else "", (Infix(at, infix),) if holds else ()))
        at -= len(form)
    return Analysis(tuple(segments))
