"""An analysis whole: its morphs, each with its kind, its gloss and its letters in the word."""

import re
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple

from lexicon.analysis.alignment import morph_letters
from lexicon.analysis.labels import UNKNOWN, is_lexical
from lexicon.analysis.notation import Analysis, Infix, Kind, Morph, NotationError, Segment
from lexicon.analysis.signs import AFFIX_SIGN, CLITIC_SIGN, COPY_SIGN, escape, is_zero
from lexicon.spelling import fold

_SIGN_FACING_ROOT = {
    Kind.PREFIX: AFFIX_SIGN, Kind.SUFFIX: AFFIX_SIGN, Kind.REDUPLICANT: COPY_SIGN,
    Kind.PROCLITIC: CLITIC_SIGN, Kind.ENCLITIC: CLITIC_SIGN,
}  # fmt: skip

_SIGNS_OF_A_LINE = re.compile(r"\\[-~=<>\\]|<(?:\\.|[^>\\])*>|(?P<stray>[>\\])")


class Column(NamedTuple):
    """A segment as it is written, with the gloss that stands under it in an interlinear text."""

    segment: Segment
    kind: Kind  # either clitic is `CLITIC`
    gloss: str  # as it is printed, with the glosses of its infixes
    has_prefix: bool = False  # as p<n>adis has before its root


@dataclass(frozen=True, slots=True)
class GlossedWord:
    """`GlossedWord.read("p<n>s-lutuc-an", "lutuc", "CAUS<PFV>-join-LV", word="pnsltudan")` has the morphs

        Morph("ps", PREFIX, "CAUS", "ps"), Morph("n", INFIX, "PFV", "n"),
        Morph("lutuc", ROOT, "join", "ltud"), Morph("an", SUFFIX, "LV", "an")

    `analysis`, `root` and `morph_gloss` are the strings that files and people have. They stay as they were given.
    A gloss line of another shape than the analysis (`dog-s`, `dog.PL`) is kept so too, and glosses no morph.
    """

    analysis: str
    root: str
    morph_gloss: str
    morphs: tuple[Morph, ...]  # from left to right, each infix after the morph that holds it
    word: str = ""
    glosses_match: bool = True
    # The analysis with a segment for each morph but infixes, and the gloss line in the same segments if it matches.
    cut: Analysis = field(default=Analysis(()), compare=False, repr=False)
    line: Sequence[Segment] = field(default=(), compare=False, repr=False)

    @classmethod
    @lru_cache(maxsize=100)  # A proposal is read for its morphs, and then again to print their glosses.
    def read(cls, analysis: str, root: str = "", morph_gloss: str = "", word: str = "") -> "GlossedWord":
        """With no root, it is the morph with a lexical gloss, or else the longest. With no word, no letters."""
        written = Analysis.parse(analysis)
        likely_root = root or find_root(written, morph_gloss)
        cut = written.parted(root)
        line = _matching_line(written, cut, likely_root, morph_gloss)
        places = list(_places(cut, _root_index(cut, likely_root, line)))
        glosses = _glosses(cut, line) if line else [""] * len(places)
        letters = morph_letters(word, cut, likely_root) if word else [""] * len(places)
        morphs = tuple(
            Morph(form, kind, "" if gloss == UNKNOWN else gloss, spelled)
            for (form, kind), gloss, spelled in zip(places, glosses, letters, strict=True)
        )
        return cls(analysis, root, morph_gloss, morphs, word, bool(line) or not morph_gloss, cut, line)

    @property
    def root_place(self) -> int | None:
        """Among `morphs`. An analysis that is only an infix has none."""
        return next((place for place, morph in enumerate(self.morphs) if morph.kind == Kind.ROOT), None)

    @property
    def is_parted(self) -> bool:
        """Whether a prefix and the root are written as one segment, as in p<n>adis."""
        return "<" in self.analysis and len(Analysis.parse(self.analysis).segments) < len(self.cut.segments)

    def columns(self) -> list[Column]:
        written = Analysis.parse(self.analysis)
        glosses = [str(replace(each, sign="")) for each in self.line] or [""] * len(self.cut.segments)
        centre = _centre(_hosts(self.cut, self.morphs)) or 0
        if is_parted := self.is_parted:
            centre -= 1
            sign = self.line[centre + 1].sign if self.line else ""
            glosses[centre : centre + 2] = [glosses[centre] + sign + glosses[centre + 1]]
        return [
            Column(segment, written.kind(index, centre), gloss, is_parted and index == centre)
            for index, (segment, gloss) in enumerate(zip(written.segments, glosses, strict=True))
        ]

    def with_glosses(self, glosses: Iterable[str]) -> "GlossedWord":
        """There is one for each morph, empty or `?` if it is not known."""
        pairs = zip(self.morphs, glosses, strict=True)
        return self.with_morphs([replace(morph, gloss="" if gloss == UNKNOWN else gloss) for morph, gloss in pairs])

    def with_morphs(self, morphs: Sequence[Morph]) -> "GlossedWord":
        """The same morphs with other forms, kinds or glosses. What did not change is printed as it was.

        A kind changes the sign that faces the root, and the first morph of the kind `ROOT` is the root.
        """
        if tuple(morphs) == self.morphs:
            return self
        before, hosts = _hosts(self.cut, self.morphs), _hosts(self.cut, morphs)
        centre = _centre(hosts)
        segments = _respelt(self.cut, before, hosts, centre)
        # The root of p<n>adis has no sign before it.
        joined = centre if self.is_parted and centre and _ends_in_infix(segments[centre - 1]) else None
        root = self.root
        if centre is not None and (
            centre != _centre(before) or segments[centre].form != self.cut.segments[centre].form
        ):
            root = segments[centre].form
        morph_gloss = self.morph_gloss
        if any(morph.gloss for morph in (*morphs, *self.morphs)):
            morph_gloss = _printed_line(segments, hosts, self.line, joined) if any(m.gloss for m in morphs) else ""
        return GlossedWord.read(_printed(segments, joined), root, morph_gloss, self.word)


def find_root(
    analysis: Analysis, morph_gloss: str = "", stems: Container[str] = (), affixes: Container[str] = ()
) -> str:
    """The first morph with a lexical gloss; else the longest of the `stems`; else what the `affixes` leave.

    Those two have folded forms. It is empty if nothing shows the root.
    """
    segments = analysis.segments
    if len(segments) == 1:
        return segments[0].form
    line = _parsed_line(morph_gloss)
    glosses = [each.form for each in line] if len(line) == len(segments) else [""] * len(segments)
    signs_after = [*(segment.sign for segment in segments[1:]), ""]
    candidates = [
        (segment.form, gloss)
        for segment, gloss, sign_after in zip(segments, glosses, signs_after, strict=True)
        if segment.form and not is_zero(segment.form) and sign_after != COPY_SIGN
    ]
    left = [(form, gloss) for form, gloss in candidates if fold(form) not in affixes]
    if lexical := [form for form, gloss in left or candidates if is_lexical(gloss)]:
        return lexical[0]
    if listed := [form for form, _gloss in left or candidates if fold(form) in stems]:
        return max(listed, key=len)
    return left[0][0] if len(left) == 1 < len(candidates) else ""


def aligned_glosses(analysis: Analysis, morph_gloss: str) -> list[str] | None:
    """One gloss for each of `analysis.morphs()`, `?` included, or None if the gloss line has another shape."""
    line = _parsed_line(morph_gloss)
    return _glosses(analysis, line) if _has_shape(line, analysis) else None


def gloss_line(analysis: str, root: str, glosses: Iterable[str], *, keep_unknown: bool = False) -> str:
    """With a gloss for each of `GlossedWord.morphs`. If none is known it is empty, or with `keep_unknown` `?-?`."""
    word = GlossedWord.read(analysis, root)
    morphs = [
        Morph(each.form, each.kind, "" if new == UNKNOWN else new)
        for each, new in zip(word.morphs, glosses, strict=True)
    ]
    hosts = _hosts(word.cut, morphs)
    joined = _centre(hosts) if word.is_parted else None
    is_wanted = keep_unknown or any(each.gloss for each in morphs)
    return _printed_line(word.cut.segments, hosts, (), joined) if is_wanted else ""


# A segment's own morph, if it has letters of its own, and its infixes.
_Host = tuple[Morph | None, Sequence[Morph]]


def _root_index(cut: Analysis, root: str, line: Sequence[Segment]) -> int:
    """An affix may be spelt as the root is: in `tq-tq`, `RL-do`, it is the second."""
    first = cut.root_index(root)
    if not line or is_lexical(line[first].form):
        return first
    alike = (index for index, each in enumerate(cut.segments) if each.form == cut.segments[first].form)
    return next(
        (index for index in alike if is_lexical(line[index].form) and cut.kind(index, first) != Kind.REDUPLICANT), first
    )


def _places(cut: Analysis, centre: int) -> Iterator[tuple[str, Kind]]:
    for index, segment in enumerate(cut.segments):
        if segment.form:
            kind = cut.kind(index, centre)
            clitic = Kind.PROCLITIC if index < centre else Kind.ENCLITIC
            yield segment.form, clitic if kind == Kind.CLITIC else kind
        yield from ((infix.form, Kind.INFIX) for infix in segment.infixes)


def _parsed_line(morph_gloss: str) -> Sequence[Segment]:
    r"""The Leipzig rules write `2DU>3SG` and `father\PL`, so a sign that can be nothing else is part of its gloss."""
    if ">" in morph_gloss or "\\" in morph_gloss:
        morph_gloss = _SIGNS_OF_A_LINE.sub(lambda found: escape(found["stray"] or "") or found[0], morph_gloss)
    try:
        return Analysis.parse(morph_gloss).segments if morph_gloss else ()
    except NotationError:
        return ()


def _has_shape(line: Sequence[Segment], analysis: Analysis) -> bool:
    return len(line) == len(analysis.segments) and all(
        len(segment.infixes) == len(glossed.infixes) and bool(segment.form) == bool(glossed.form)
        for segment, glossed in zip(analysis.segments, line, strict=True)
    )


def _matching_line(written: Analysis, cut: Analysis, root: str, morph_gloss: str) -> Sequence[Segment]:
    """A segment for each of the cut's, or none. p<n>adis may have `CAUS<PFV>bring` or `CAUS<PFV>-bring`."""
    line = _parsed_line(morph_gloss)
    if _has_shape(line, cut):
        return line
    if not _has_shape(line, written):
        return ()
    centre = written.root_index(root)
    both = line[centre]
    offset = both.infixes[-1].offset if both.infixes[-1].offset < len(both.form) else 0
    pair = Segment(both.form[:offset], both.sign, both.infixes), Segment(both.form[offset:])
    return (*line[:centre], *pair, *line[centre + 1 :])


def _glosses(cut: Analysis, line: Sequence[Segment]) -> list[str]:
    glosses = []
    for segment, glossed in zip(cut.segments, line, strict=True):
        if segment.form:
            glosses.append(glossed.form)
        glosses += [infix.form for infix in glossed.infixes]
    return glosses


def _hosts(cut: Analysis, morphs: Sequence[Morph]) -> list[_Host]:
    remaining = iter(morphs)
    return [(next(remaining) if each.form else None, [next(remaining) for _ in each.infixes]) for each in cut.segments]


def _centre(hosts: Sequence[_Host]) -> int | None:
    return next((index for index, (host, _) in enumerate(hosts) if host and host.kind == Kind.ROOT), None)


def _respelt(cut: Analysis, before: Sequence[_Host], hosts: Sequence[_Host], centre: int | None) -> list[Segment]:
    segments = []
    for segment, (host, infixes) in zip(cut.segments, hosts, strict=True):
        form = host.form if host else ""
        offsets = [
            len(form) if old.offset == len(segment.form) else min(old.offset, len(form)) for old in segment.infixes
        ]
        inside = tuple(Infix(offset, infix.form) for offset, infix in zip(offsets, infixes, strict=True))
        segments.append(Segment(form, segment.sign, inside))
    for index, ((old, _), (host, _)) in enumerate(zip(before, hosts, strict=True)):
        if old and host and old.kind != host.kind and centre not in (None, index) and host.kind in _SIGN_FACING_ROOT:
            facing = index + 1 if index < (centre or 0) else index
            segments[facing] = replace(segments[facing], sign=_SIGN_FACING_ROOT[host.kind])
    return segments


def _ends_in_infix(segment: Segment) -> bool:
    return bool(segment.infixes) and segment.infixes[-1].offset == len(segment.form)


def _printed(segments: Sequence[Segment], joined: int | None) -> str:
    """The segment at `joined` follows an infix, and so needs no hyphen."""
    return "".join(
        str(replace(segment, sign="") if index == joined and segment.sign == AFFIX_SIGN else segment)
        for index, segment in enumerate(segments)
    )


def _printed_line(
    segments: Sequence[Segment], hosts: Sequence[_Host], earlier: Sequence[Segment], joined: int | None
) -> str:
    """An infix's gloss stands before a root's and after an affix's, unless the earlier line had it otherwise."""
    line = []
    for index, (segment, (host, infixes)) in enumerate(zip(segments, hosts, strict=True)):
        was_left_out = bool(earlier) and not earlier[index].form
        gloss = (host.gloss or ("" if was_left_out else UNKNOWN)) if host else ""
        if earlier and not was_left_out:
            leads = [each.offset == 0 for each in earlier[index].infixes]
        else:
            leads = [bool(host and host.kind == Kind.ROOT)] * len(infixes)
        inside = (Infix(0 if lead else len(gloss), m.gloss or UNKNOWN) for lead, m in zip(leads, infixes, strict=True))
        line.append(Segment(gloss, segment.sign, tuple(inside)))
    had_hyphen = bool(earlier and joined and earlier[joined].sign)
    return _printed(line, None if had_hyphen else joined)
