"""Between an analysis and the flat lists of morphs that other programs keep."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from rapidfuzz.distance import Indel

from lexicon.analysis import (
    BOUNDARIES,
    ZERO,
    Analysis,
    Infix,
    Kind,
    NotationError,
    Segment,
    aligned_glosses,
    gloss_line,
    is_lexical,
    is_zero,
)
from lexicon.analysis.belonging import likeness
from lexicon.formats.limits import MAX_WORD_LETTERS
from lexicon.formats.records import FormatError, Record
from lexicon.messages import gettext as _
from lexicon.spelling import fold, normal

_MAX_INFIXES = 4
_MAX_LETTERS_WITH_COPY = 60  # letters: every place and length of the copy is tried
_VOWELS = "aeiou"


@dataclass(frozen=True, slots=True)
class ListedMorph:
    """A morph, with the signs that it is listed with: `=mi` has `=` before it."""

    form: str
    gloss: str = ""
    before: str = ""
    after: str = ""
    kind: Kind | None = None

    @classmethod
    def listed(cls, token: str, gloss: str = "", kind: Kind | None = None) -> "ListedMorph":
        form = token.strip(BOUNDARIES)
        if not form:
            return cls(token, gloss, kind=kind)
        before, after = (edge if edge in BOUNDARIES else "" for edge in (token[0], token[-1]))
        return cls(form, gloss.strip(BOUNDARIES + " "), before, after, kind)

    def __str__(self) -> str:
        return self.before + self.form + self.after


def listed_morphs(record: Record) -> list[ListedMorph]:
    """The morphs in order, each infix just before the morph that holds it, as FLEx lists them."""
    try:
        analysis = Analysis.parse(record.analysis, record.text, record.root)
    except NotationError as error:
        message = _("“%(word)s” cannot be exported: %(reason)s")
        raise FormatError(message % {"word": record.text, "reason": error}) from error
    glosses = iter(aligned_glosses(analysis, record.morph_gloss) or ())
    segments, centre = analysis.segments, analysis.root_index(record.root)
    morphs = []
    for index, segment in enumerate(segments):
        gloss = next(glosses, "") if segment.form else ""
        morphs += [ListedMorph(infix.form, next(glosses, ""), "-", "-", Kind.INFIX) for infix in segment.infixes]
        before = segment.sign if index > centre else ""
        after = segments[index + 1].sign if index < centre else ""
        if segment.form:
            morphs.append(ListedMorph(segment.form, gloss, before, after, analysis.kind(index, centre)))
    return morphs


def join(word: str, morphs: Sequence[ListedMorph]) -> tuple[str, str]:
    """The analysis and its gloss line. A list does not say where an infix goes, so the word decides."""
    morphs = [replace(morph, form=form) for morph in morphs if (form := _plain(normal(morph.form)))]
    infixes = [morph for morph in morphs if morph.kind == Kind.INFIX]
    if len(infixes) == len(morphs) or len(infixes) > _MAX_INFIXES or _is_too_long(word, morphs):
        infixes = []
    hosts = [morph for morph in morphs if not infixes or morph.kind != Kind.INFIX]
    signs = ["", *(_sign(left, right) for left, right in pairwise(hosts))]
    segments = [Segment(host.form, sign) for host, sign in zip(hosts, signs, strict=False)]
    inner: list[list[tuple[int, str]]] = [[] for _host in hosts]
    for infix in infixes:
        following = sum(morph.kind != Kind.INFIX for morph in morphs[: morphs.index(infix)])
        index, offset = _infix_place(word, segments, infix.form, following)
        segments[index] = _with_infix(segments[index], offset, infix.form)
        inner[index].append((offset, _gloss(infix)))
    analysis = str(Analysis(tuple(segments)))
    if not any(morph.gloss for morph in morphs):
        return analysis, ""
    glosses = []
    for host, inside in zip(hosts, inner, strict=True):
        glosses += [_gloss(host), *(gloss for _offset, gloss in sorted(inside, key=lambda each: each[0]))]
    root = root_of(hosts) or next((host.form for host in hosts if is_lexical(host.gloss)), "")
    return analysis, gloss_line(analysis, root, glosses, keep_unknown=True)


def with_reduplicant(word: str, morphs: Sequence[ListedMorph]) -> list[ListedMorph]:
    """Spell out a copy that a file only names, as in `<redup> <um> sulat` for sumusulat."""
    if max(len(word), sum(len(morph.form) for morph in morphs)) > _MAX_LETTERS_WITH_COPY:
        return list(morphs)
    choices = ((likeness(word, join(word, choice)[0]) - cost, choice) for choice, cost in _copies(morphs))
    return max(choices, key=lambda each: each[0], default=(0, list(morphs)))[1]


def root_of(morphs: Sequence[ListedMorph]) -> str:
    roots = [morph.form for morph in morphs if morph.kind == Kind.ROOT]
    return roots[0] if len(roots) == 1 else ""


def _copies(morphs: Sequence[ListedMorph]) -> Iterator[tuple[list[ListedMorph], float]]:
    for index, morph in reversed(list(enumerate(morphs))):
        for start in range(len(morph.form) if morph.kind != Kind.INFIX else 0):
            head, rest = morph.form[:start], morph.form[start:]
            vowel = next((letter for letter in rest if letter in _VOWELS), "")
            for copy in dict.fromkeys((rest[0] + vowel, rest[:1], rest[:2], rest[:3], rest[:4], rest)):
                middle = [ListedMorph(head), ListedMorph(copy, after="~"), replace(morph, form=rest)]
                # Cutting a morph in two, as in i-ka~ka-galit, is the last resort.
                yield [*morphs[:index], *middle, *morphs[index + 1 :]], 0.01 if head else 0


def _plain(form: str) -> str:
    """FLEx's ways to write a zero morph, `^0`, `*0` and `&0`, mean nothing outside it."""
    return ZERO if len(form) > 1 and is_zero(form) else form


def _is_too_long(word: str, morphs: Sequence[ListedMorph]) -> bool:
    return max(len(word), sum(len(morph.form) for morph in morphs)) > 2 * MAX_WORD_LETTERS


def _sign(left: ListedMorph, right: ListedMorph) -> str:
    return next((sign for sign in "=~" if sign in (left.after, right.before)), "-")


def _gloss(morph: ListedMorph) -> str:
    return re.sub(r"\s+", ".", re.sub(r"\s*([/.,;])\s*", r"\1", morph.gloss.strip()))


def _with_infix(segment: Segment, offset: int, form: str) -> Segment:
    infixes = sorted((*segment.infixes, Infix(offset, form)), key=lambda infix: infix.offset)
    return replace(segment, infixes=tuple(infixes))


def _infix_place(word: str, segments: Sequence[Segment], form: str, following: int) -> tuple[int, int]:
    target, spelled = fold(word), [segment.joined() for segment in segments]

    def fit(place: tuple[int, int]) -> tuple[float, bool, bool, int]:
        index, offset = place
        text = "".join([*spelled[:index], _with_infix(segments[index], offset, form).joined(), *spelled[index + 1 :]])
        is_inside = offset < len(segments[index].form)
        return Indel.normalized_similarity(text.lower(), target), is_inside, index == following, -abs(offset - 1)

    return max(((index, at) for index, each in enumerate(segments) for at in range(len(each.form) + 1)), key=fit)
