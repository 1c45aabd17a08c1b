"""Propose a gloss for each morph, from earlier decisions, the dictionary and the pack."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from annotation.engines.base import Gold, Item
from annotation.engines.grammar import Pack
from lexicon.glosses import aligned_glosses
from lexicon.notation import Analysis, Kind, Morph, Segment
from lexicon.spelling import fold

UNKNOWN = "?"
_FIRST_SENSE = re.compile(r"[^;,；，、。|/(（\[]+")
_NOT_IN_A_GLOSS = re.compile(r"[-~=<>\\\s]+")
_MAX_GLOSS_LENGTH = 24


@dataclass(frozen=True)
class Glosser:
    """Every known morph, with its likeliest gloss, which may be empty."""

    glosses: dict[str, str]

    @classmethod
    def train(cls, pack: Pack, dictionary: Sequence[Item], gold: Sequence[Gold]) -> Self:
        glosses: dict[str, str] = {}

        def offer(morph: Morph, gloss: str) -> None:
            if not glosses.get(key := _key(morph)):
                glosses[key] = gloss

        for row in pack.tables["affixes"]:
            if row["type"] == "circumfix":
                parts = [part.strip("-") for part in re.split(r"[ …]+|\.\.\.", row["form"])]
                for part, kind in ((parts[0], Kind.PREFIX), (parts[-1], Kind.SUFFIX)):
                    glosses.setdefault(_key(Morph(part, kind)), "")
            else:
                offer(Morph(row["form"], Kind(row["type"])), _short(row["gloss"]))
        for item in dictionary:
            if item.gloss or item.pos:
                offer(Morph(item.text, Kind.ROOT), _short(item.gloss))
            if item.root:
                offer(Morph(item.root, Kind.ROOT), "")
        votes: dict[str, Counter[str]] = defaultdict(Counter)
        for each in gold:
            analysis = Analysis.parse(each.analysis)
            morphs = analysis.morphs(each.root)
            decided = aligned_glosses(analysis, each.morph_gloss) or [UNKNOWN] * len(morphs)
            for index, (morph, gloss) in enumerate(zip(morphs, decided, strict=True)):
                offer(morph, "")
                if gloss != UNKNOWN:
                    for key in _keys(morphs, index):
                        votes[key][gloss] += 1
        return cls(glosses | {key: counts.most_common(1)[0][0] for key, counts in votes.items()})

    def knows(self, morph: Morph) -> bool:
        return morph.kind == Kind.REDUPLICANT or _key(morph) in self.glosses

    def line(self, analysis: Analysis, root: str = "") -> str:
        """The gloss line, with `?` for a morph of unknown meaning; empty if no morph has a gloss."""
        as_written, analysis = analysis, parted(analysis, root)
        morphs = analysis.morphs(root)
        found = [self._gloss(morphs, index) for index in range(len(morphs))]
        if set(found) == {UNKNOWN}:
            return ""
        remaining, centre, line = iter(found), analysis.root_index(root), ""
        for index, segment in enumerate(analysis.segments):
            host = next(remaining) if segment.form else ""
            infixes = "".join(f"<{next(remaining)}>" for _ in segment.infixes)
            sign = "" if index == centre and analysis is not as_written else segment.sign
            line += sign + (infixes + host if index == centre else host + infixes)
        return line

    def _gloss(self, morphs: Sequence[Morph], index: int) -> str:
        found = next(filter(None, map(self.glosses.get, [*_keys(morphs, index), _key(morphs[index])])), "")
        return found or ("RED" if morphs[index].kind == Kind.REDUPLICANT else self._as_echo(morphs, index))

    def _as_echo(self, morphs: Sequence[Morph], index: int) -> str:
        """A prefix may be a known one with the next morph's vowel (so-osa), or a copy written with `-` (kr-kere)."""
        if morphs[index].kind != Kind.PREFIX or morphs[index].form.isspace():
            return UNKNOWN
        form = fold(morphs[index].form)
        base = next((fold(each.form) for each in morphs[index + 1 :] if each.kind != Kind.INFIX), "")
        if base.startswith(form[-1]) and (gloss := self.glosses.get(_key(Morph(form[:-1], Kind.PREFIX)))):
            return gloss
        copied = len(form) <= 2 and form[0] in base[:2] and form[-1] in base[:4]
        return "RED" if copied and not self.knows(morphs[index]) else UNKNOWN


def parted(analysis: Analysis, root: str) -> Analysis:
    """No hyphen follows an infix, so with the root adis, p<n>adis is the prefix p, an infix and the root."""
    centre = analysis.root_index(root)
    host = analysis.segments[centre]
    offset = host.infixes[-1].offset if host.infixes else 0
    if not offset or not root or fold(host.form[offset:]) != fold(root).strip("-"):
        return analysis
    pair = Segment(host.form[:offset], host.sign, host.infixes), Segment(host.form[offset:], "-")
    return Analysis((*analysis.segments[:centre], *pair, *analysis.segments[centre + 1 :]))


def _key(morph: Morph) -> str:
    return f"{morph.kind} {fold(morph.form).strip('-')}"


def _keys(morphs: Sequence[Morph], index: int) -> list[str]:
    """An affix is first looked up beside its neighbour: Seediq p- is future after m-, and else causative."""
    alone = _key(morphs[index])
    following = morphs[index + 1].form if index + 1 < len(morphs) else ""
    if morphs[index].kind == Kind.PREFIX and fold(following).startswith(fold(morphs[index].form)):
        # It may be a copy, so the t- of t-talang says nothing of the t- of t-hido.
        return [f"{alone} as a copy"]
    if morphs[index].kind == Kind.ROOT or not index or morphs[index - 1].kind == Kind.ROOT:
        return [alone]
    return [f"{alone} after {fold(morphs[index - 1].form)}", alone]


def _short(meaning: str) -> str:
    sense = _FIRST_SENSE.search(meaning)
    return _NOT_IN_A_GLOSS.sub(".", sense[0])[:_MAX_GLOSS_LENGTH].strip(".") if sense else ""
