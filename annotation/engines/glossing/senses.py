"""Cut a dictionary's meaning into senses, and shorten each to a gloss."""

import re
from functools import lru_cache

from annotation.engines.glossing.labels import label_of
from lexicon.analysis import as_one_gloss, without_style_codes

_ASIDE = re.compile(r"[(（\[【〔‹][^(（\[【〔‹)）\]】〕›]*[)）\]】〕›]")
_BRACKET = re.compile(r"[(（\[【〔‹)）\]】〕›]")
_SENSE_END = re.compile(r"[;,:?!；，：、。？！|/]|(?<=\w{4})\.\s|\s\d[.)]\s")
_BETWEEN_SENSES = re.compile(r"[;；]|\s\d[.)]\s")
_NUMBERING = re.compile(r"^\d[.)](?:\s+|(?=[\u3400-\u9fff]))")
_OPENING = re.compile(r"^(?:to|an?|the) (?=\w)(?!the |an? )")
_DANGLING = re.compile(r"(?:\.(?:an?|the|of|to|in|on|at|for|with|by|from|and|or|that|which|who|is|as))+$")
_CLAUSE = re.compile(r"\.(?:so\.as|so\.that|as\.to|in\.order|because|when|where|which|that|while)\..*")
_DOTS = re.compile(r"\.{2,}")
_QUOTES = re.compile('[‘“”"「」*]|’(?!\\w)')
# A longer gloss is cut back to the shorter length, between words.
_LONGEST, _CUT_TO = 32, 24
_MAX_SENSES = 4


@lru_cache(maxsize=1 << 14)
def short_glosses(meaning: str) -> tuple[str, ...]:
    """A gloss for each of a meaning's first senses: "(of fruit) to pluck; pick up" gives `pluck` and `pick.up`."""
    meaning = plain = _QUOTES.sub("", without_style_codes(meaning))
    while (shorter := _ASIDE.sub(_gap, plain)) != plain:
        plain = shorter
    for text in (plain, meaning):
        parts = (part for each in _BRACKET.split(text) for part in _SENSE_END.split(each))
        if glosses := tuple(dict.fromkeys(filter(None, map(_shortened, parts)))):
            return glosses[:_MAX_SENSES]
    return ()


def short_gloss(meaning: str) -> str:
    return next(iter(short_glosses(meaning)), "")


def _gap(aside: re.Match[str]) -> str:
    """Han characters close up where an aside is taken out."""
    return " " if aside.string[: aside.start()][-1:].isascii() else ""


def _shortened(sense: str) -> str:
    sense = _OPENING.sub("", _NUMBERING.sub("", sense.strip()))
    gloss = _DOTS.sub(".", as_one_gloss(sense)).strip(".")
    if ".person." in gloss:
        gloss = label_of(sense) or gloss
    if len(gloss) > _LONGEST:
        gloss = _CLAUSE.sub("", gloss)
    if len(gloss) <= _LONGEST:
        return gloss
    return _DANGLING.sub("", gloss[: _CUT_TO + 1].rpartition(".")[0] or gloss[:_CUT_TO])


def split_senses(meaning: str) -> list[str]:
    """At semicolons and numbers, but not inside brackets."""
    masked = _ASIDE.sub(lambda aside: "x" * len(aside[0]), meaning)
    edges = [0, *(at for found in _BETWEEN_SENSES.finditer(masked) for at in found.span()), len(meaning)]
    senses = (meaning[start:end].strip() for start, end in zip(edges[::2], edges[1::2], strict=True))
    return list(filter(None, senses))
