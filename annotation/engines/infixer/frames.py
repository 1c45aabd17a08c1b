"""Frames: what stands before a root (`i-p<in>a-CV~`) together with what follows it (`-an`)."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from annotation.engines.grammar import GrammarError, Pack
from annotation.engines.infixer.declarations import cost_of
from lexicon.analysis import (
    AFFIX_SIGN,
    CLITIC_SIGN,
    COPY_SIGN,
    SIGNS,
    Analysis,
    Kind,
    Morph,
    Segment,
    circumfix_parts,
    escape,
    unbound,
)
from lexicon.messages import gettext as _
from lexicon.spelling import fold

NOTHING = "0"
SYLLABLE = "CV"
WHOLE = "COPY"
UNNAMED_AFFIX_COST = 4.0
MOVED_COPY_COST = 2.0
MAX_FRAMES = 20000
_LETTERS = f"[^{re.escape(SIGNS)}]+"
_FRONT = re.compile(f"(?P<prefixes>.*-)?(?:<(?P<infix>{_LETTERS})>)?(?P<copies>(?:CV~)?(?:COPY~)?)")
_AFTER = re.compile(f"(-{_LETTERS})*")

AffixFrame = tuple[str, str]
BARE: AffixFrame = ("", "")


@dataclass(frozen=True, slots=True)
class Front:
    text: str
    prefixes: tuple[Segment, ...]
    infix: str  # one that goes in the root or its copy; an infix inside a prefix is part of `prefixes`
    copies: tuple[str, ...]

    @property
    def surface(self) -> str:
        return "".join(segment.joined() for segment in self.prefixes)


@lru_cache(maxsize=4096)
def read_front(text: str) -> Front:
    match = _FRONT.fullmatch(text)
    if not match:
        message = _("“%(text)s” cannot stand before a root. Write prefixes, then an infix, then a copy: i-<in>CV~")
        raise GrammarError(message % {"text": text})
    prefixes = Analysis.parse(fold(match["prefixes"][:-1])).segments if match["prefixes"] else ()
    return Front(text, prefixes, match["infix"] or "", tuple(match["copies"].split(COPY_SIGN)[:-1]))


def suffixes_of(after: str) -> list[str]:
    return after.split(AFFIX_SIGN)[1:]


def pack_frames(pack: Pack) -> dict[AffixFrame, float]:
    """Every frame with its cost: those of the table, and plain ones for each affix that the table does not name."""
    listed = {Morph(fold(form), kind) for kind in (Kind.PREFIX, Kind.INFIX, Kind.SUFFIX) for form in pack.affixes(kind)}
    circumfixes = [_circumfix(form) for form in pack.affixes("circumfix")]
    listed.update(morph for frame in circumfixes for morph in _morphs(frame))
    frames = {BARE: 2.0}
    for row in pack.tables["frames"]:
        for before in _choices(row["before"]):
            for after in _choices(row["after"]):
                frames[before, fold(after)] = cost_of(row)
            if len(frames) > MAX_FRAMES:
                raise GrammarError(_("The frames make more than %(most)d combinations.") % {"most": MAX_FRAMES})
    # The copy of a syllable is free to move, so it may be on the root after any prefixes.
    if any(SYLLABLE in before for before, _after in frames):
        for (before, after), cost in list(frames.items()):
            if before.endswith(AFFIX_SIGN) and COPY_SIGN not in before:
                frames.setdefault((f"{before}{SYLLABLE}~", after), cost + MOVED_COPY_COST)
    named = {morph for frame in frames for morph in _morphs(frame)}
    if missing := sorted(named - listed, key=str):
        message = _("A frame has the %(type)s “%(form)s”, which is not among the affixes.")
        raise GrammarError(message % {"type": _(missing[0].kind.value), "form": missing[0].form})
    for frame in circumfixes:
        frames.setdefault(frame, UNNAMED_AFFIX_COST)
    for morph in sorted(listed - named, key=str):
        for frame, cost in _plain_frames(morph, listed):
            frames.setdefault(frame, cost)
    return frames


def frame_of(analysis: Analysis, centre: int, vowels: str) -> AffixFrame | None:
    """The frame of an analysis whose root is the segment at `centre`, if a frame can express it."""
    segments = analysis.segments
    start = centre
    while start and segments[start].sign == COPY_SIGN:
        start -= 1
    copies = [SYLLABLE if syllables(fold(each.form), vowels) < 2 else WHOLE for each in segments[start:centre]]
    host = max((at for at in range(start + 1) if segments[at].sign == CLITIC_SIGN), default=0)
    prefixes = "".join(map(str, segments[host:start])).removeprefix(CLITIC_SIGN)
    before = fold(prefixes) + AFFIX_SIGN if prefixes else ""
    before += "".join(f"<{fold(infix.form)}>" for each in segments[start:] for infix in each.infixes)
    before += "".join(copy + COPY_SIGN for copy in copies)
    after = "".join(AFFIX_SIGN + fold(each.form) for each in segments[centre + 1 :] if each.sign != CLITIC_SIGN)
    return (before, after) if _FRONT.fullmatch(before) and _AFTER.fullmatch(after) else None


def syllables(text: str, vowels: str) -> int:
    return sum(map(text.count, vowels))


def _choices(cell: str) -> list[str]:
    return ["" if choice == NOTHING else choice for choice in cell.split()]


def _circumfix(form: str) -> AffixFrame:
    parts = circumfix_parts(fold(form))
    if len(parts) != 2 or not all(parts):
        raise GrammarError(_("Write the circumfix “%(form)s” as two parts: ka…an.") % {"form": form})
    return parts[0] + AFFIX_SIGN, AFFIX_SIGN + parts[1]


def _morphs(frame: AffixFrame) -> Iterator[Morph]:
    before, after = frame
    front = read_front(before)
    for index, segment in enumerate(front.prefixes):
        if [each.sign for each in front.prefixes[index + 1 : index + 2]] != [COPY_SIGN]:
            yield Morph(segment.form, Kind.PREFIX)
        yield from (Morph(infix.form, Kind.INFIX) for infix in segment.infixes)
    if front.infix:
        yield Morph(front.infix, Kind.INFIX)
    if not _AFTER.fullmatch(after):
        raise GrammarError(
            _("“%(text)s” cannot follow a root. Write each suffix with its hyphen: -an") % {"text": after}
        )
    yield from (Morph(suffix, Kind.SUFFIX) for suffix in suffixes_of(after))


def _plain_frames(morph: Morph, listed: set[Morph]) -> Iterator[tuple[AffixFrame, float]]:
    def written(kind: Kind, template: str) -> list[str]:
        forms = [morph.form] if morph.kind == kind else sorted(each.form for each in listed if each.kind == kind)
        return [template % escape(unbound(form)) for form in forms if unbound(form)]

    afters = written(Kind.SUFFIX, "-%s")
    if morph.kind == Kind.SUFFIX:
        befores = ["", *written(Kind.PREFIX, "%s-"), *written(Kind.INFIX, "<%s>")]
    else:
        befores, afters = written(morph.kind, "%s-" if morph.kind == Kind.PREFIX else "<%s>"), ["", *afters]
    for before in befores:
        for after in afters:
            cost = UNNAMED_AFFIX_COST + (2 if before and after else 0)
            yield (before, after), cost
            yield (f"{before}{SYLLABLE}~", after), cost + 1
