"""The words of one ELAN sentence, each with the annotations that it was read from."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

from lexicon.analysis import BOUNDARIES, is_zero
from lexicon.formats.elan.document import Annotation
from lexicon.formats.elan.lines import LineTiers, cells_in, values_on
from lexicon.formats.elan.profiles import is_pause
from lexicon.formats.interlinear.cells import gloss_in_notation
from lexicon.formats.interlinear.changes import same_words
from lexicon.formats.interlinear.further_lines import GLOSS, OTHER, POS, kind_of
from lexicon.formats.interlinear.glossed_lines import Glossed, analysed, grouped
from lexicon.formats.interlinear.parts import FORM, Cell, with_morph_lines
from lexicon.formats.interlinear.records import TokenRecord
from lexicon.formats.interlinear.tokens import is_word, places_of, spelled_words
from lexicon.writing_systems import WritingSystem

_SIGN = re.compile(f"([{BOUNDARIES}])")
# GRAID writes an argument that is understood, and not spoken, as a word.
_UNSPOKEN = re.compile(r"ZERO|[0∅][_.].*")
_FALSE_START = re.compile(r"(?<=\w)--$")
# DoReCo wraps a false start, a filled pause or a foreign word: `<<fp>uhm>`.
_WRAPPED = re.compile(r"<<\w+>([^<>]*)>")


Place = tuple[Annotation, int]  # of a cell: its annotation, and its number among those that spaces part there


@dataclass
class AnnotatedWord:
    record: TokenRecord
    annotations: list[Annotation] = field(default_factory=list)  # on the tier of words; a clitic may have its own
    cells: list[Cell] = field(default_factory=list)
    morphs: list[Place] = field(default_factory=list)  # of those cells


@dataclass
class Utterance:
    text: str
    words: list[AnnotatedWord]
    unplaced: list[TokenRecord]  # analysed words that the sentence does not have


@dataclass
class _Listed:
    spelling: str
    cells: dict[Place, Cell]
    annotations: list[Annotation]


def utterance_of(sentence: Annotation, lines: LineTiers, writing: WritingSystem) -> Utterance:
    """The sentence's own tier has the spelling. Where there is none, or it is empty, the words have."""
    listed = list(_listed(sentence, lines))
    text = _spoken(sentence.text_on(lines.voice.roles.get("sentence"))) or _joined(listed)
    listed = [each for each in listed if is_word(each.spelling) and not _is_unspoken(each.spelling, text)]
    places = places_of(text, [writing.bare(each.spelling) for each in listed], writing)
    found, unplaced, reached = [], [], 0
    for each, place in zip(listed, places, strict=True):
        if place is None:
            unplaced.append(_word(each.spelling, each, lines, writing).record)
            continue
        found += _unlisted(text[reached : place[0]], writing)
        found.append(_word(text[place[0] : place[1]], each, lines, writing))
        reached = place[1]
    found += _unlisted(text[reached:], writing)
    _find_on_tier_of_words(found, sentence, lines, writing)
    return Utterance(text, found, [record for record in unplaced if record.analysis])


def word_in(text: str, spelling: str, cells: Sequence[Cell], writing: WritingSystem) -> TokenRecord:
    """`spelling` is what the tier of words has, if the morphs stand under it."""
    morphs = [(form, _spoken(cell[GLOSS])) for cell in cells if (form := _form(cell))]
    analysis, morph_gloss, root = analysed(text, tuple(_signed(morphs, spelling) if spelling else morphs), writing)
    if len(morphs) > 1 and _SIGN.search(spelling):
        root = ""  # signs that were taken from the word do not say which side is the root's
    return TokenRecord(text, analysis=analysis, morph_gloss=gloss_in_notation(analysis, morph_gloss), root=root)


def _listed(sentence: Annotation, lines: LineTiers) -> Iterator[_Listed]:
    words, morphs = lines.voice.roles.get("word"), lines.voice.roles.get("analysis")
    if lines.voice.has_morphs_in_words:
        for word in sentence.on(words):
            if spelling := _spoken(word.value):
                yield _Listed(spelling, _cells(word, lines), [word])
    elif morphs:
        cells = {place: cell for place, cell in _cells(sentence, lines).items() if not _UNSPOKEN.fullmatch(_form(cell))}
        remaining = iter(cells)
        for group in grouped((_form(cell), "") for cell in cells.values()):
            own = {place: cells[place] for place in islice(remaining, len(group))}
            annotations = list(dict.fromkeys(holder for holder, _number in own))
            forms = [form for morph, _gloss in group for form in _SIGN.split(morph)[::2] if not is_zero(form)]
            yield _Listed("".join(forms) or group[0][0], own, annotations if morphs is words else [])
    else:
        yield from (_Listed(text, {}, [word]) for word in sentence.on(words) if (text := _spoken(word.value)))


def _cells(holder: Annotation, lines: LineTiers) -> dict[Place, Cell]:
    morphs = holder.on(lines.voice.roles["analysis"])
    return {(each, at): cell for each in morphs for at, cell in enumerate(cells_in(each, lines)) if _form(cell)}


def _form(cell: Cell) -> str:
    return _FALSE_START.sub("", _spoken(cell[FORM]))


def _find_on_tier_of_words(
    words: Sequence[AnnotatedWord], sentence: Annotation, lines: LineTiers, writing: WritingSystem
) -> None:
    """Where the morphs do not stand under the words, only the spelling ties the two together."""
    tier, morphs = lines.voice.roles.get("word"), lines.voice.roles.get("analysis")
    if not tier or morphs in (None, tier) or lines.voice.has_morphs_in_words:
        return
    listed = [each for each in sentence.on(tier) if is_word(_spoken(each.value))]
    kept, _regrouped = same_words([writing.bare(each.value) for each in listed], [each.record.text for each in words])
    for new, old in kept.items():
        words[new].annotations = [listed[old]]
        words[new].record = _with_lines(words[new].record, values_on([listed[old]], lines.of_words))


def _signed(morphs: list[Glossed], word: str) -> list[Glossed]:
    """The signs may stand only in the word, as in `bres=ane=ma`, or only in the glosses."""
    if len(morphs) < 2 or any(morph.strip(BOUNDARIES) != morph for morph, _gloss in morphs):
        return morphs
    if len(signs := _SIGN.findall(word)) == len(morphs) - 1:
        return [(sign + morph, gloss) for (morph, gloss), sign in zip(morphs, ["", *signs], strict=True)]
    return [(_edge(gloss[:1]) + morph + _edge(gloss[-1:]), gloss) for morph, gloss in morphs]


def _edge(character: str) -> str:
    return character if character in BOUNDARIES else ""


def _word(text: str, listed: _Listed, lines: LineTiers, writing: WritingSystem) -> AnnotatedWord:
    voice, cells, values = lines.voice, list(listed.cells.values()), values_on(listed.annotations, lines.of_words)
    word = word_in(text, listed.spelling if voice.has_morphs_in_words else "", cells, writing)
    if voice.speech is voice.roles.get("analysis") and not word.morph_gloss and not _SIGN.search(word.analysis):
        word = TokenRecord(text)  # it is only the transcription of a word that nobody has come to
    if len(listed.annotations) == len(cells) > 1:
        # What other tiers say of a clitic's own annotation goes with the clitic.
        others = {line: tier for line, tier in lines.of_words.items() if kind_of(line) == OTHER}
        values = {line: value for line, value in values.items() if line not in others}
        pairs = zip(cells, listed.annotations, strict=True)
        word = with_morph_lines(word, [Cell({**cell.values, **values_on([each], others)}) for cell, each in pairs])
    else:
        word = with_morph_lines(word, cells)
    return AnnotatedWord(_with_lines(word, values), listed.annotations, cells, list(listed.cells))


def _with_lines(word: TokenRecord, values: dict[str, str]) -> TokenRecord:
    return replace(word, gloss=values.pop(GLOSS, ""), pos=values.pop(POS, ""), lines=values) if values else word


def _unlisted(part: str, writing: WritingSystem) -> list[AnnotatedWord]:
    return [AnnotatedWord(TokenRecord(word)) for word in spelled_words(part, writing)]


def _spoken(value: str) -> str:
    return " ".join(word for word in _WRAPPED.sub(r"\1", value).split() if not is_pause(word))


def _is_unspoken(word: str, text: str) -> bool:
    return (is_zero(word) or bool(_UNSPOKEN.fullmatch(word))) and word not in text


def _joined(listed: Sequence[_Listed]) -> str:
    """FLEx makes a word of each run of punctuation."""
    return re.sub(r" (?=[.,;:!?…)\]»”]+(?: |$))|(?<=[(\[«“¿¡]) ", "", " ".join(each.spelling for each in listed))
