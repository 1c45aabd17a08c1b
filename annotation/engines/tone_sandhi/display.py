"""What the review screen and the exports show of a marked text."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from annotation.engines.base import Json
from annotation.engines.grammar import Pack
from annotation.engines.tone_sandhi.han_words import Romanised
from annotation.engines.tone_sandhi.rules import readings
from annotation.engines.tone_sandhi.sentences import Sentence, Stretch, read_sentence, writes_digits
from annotation.engines.tone_sandhi.syllables import Syllable, in_tone, read_syllable
from annotation.engines.tone_sandhi.tones import (
    MARK_NAMES,
    MARKS,
    NORMAL,
    UNDECIDED,
    Spoken,
    ends_group,
    speak,
    tone_table,
)
from lexicon.marks import parse_marks, remove_marks
from lexicon.messages import gettext as _
from lexicon.messages import gettext_noop
from lexicon.spelling import normal

# A piece of the detail is a list. One value is spacing or punctuation; four are a stretch that passes through.
PIECE_FIELDS = (
    "text", "word", "pos", "mark", "tone", "spoken", "contour", "rule", "confidence", "ends_group", "reading",
)  # fmt: skip
BY_MODEL, BY_PERSON = "model", "person"
_DECIDERS = {BY_MODEL: gettext_noop("learned from gold"), BY_PERSON: gettext_noop("chosen by a person")}


class ProposedMark(NamedTuple):
    """The mark proposed for one syllable."""

    mark: str
    rule: str
    confidence: float


class Voiced(NamedTuple):
    piece: Stretch
    syllable: Syllable  # as it is read
    before: Syllable | None
    reading: str  # its spelling, where a rule reads it otherwise than it is written
    mark: str
    spoken: Spoken | None
    ends_group: bool


class SyllableRow(NamedTuple):
    position: int
    word_position: int
    word: str
    syllable: str
    base_tone: int | None  # None for what is not a romanised syllable
    mark: str
    spoken_tone: int | None
    spoken: str
    contour: str
    ends_group: bool


class Voice:
    """Reads marked sentences aloud, by a pack's table of tones."""

    def __init__(self, pack: Pack) -> None:
        self.table = tone_table(pack)
        self.readings = readings(pack)

    def read(self, sentence: Sentence, marks: Mapping[int, str]) -> list[Voiced]:
        """Every syllable, slash variants too. `marks` are by offset."""
        respelled = self._respelled(sentence)
        pieces = [piece for piece in sentence.pieces if piece.word is not None]
        given = [marks.get(piece.end, NORMAL) for piece in pieces]
        voiced = []
        before = None
        for index, (piece, mark) in enumerate(zip(pieces, given, strict=True)):
            reading = respelled.get(piece.end, "")
            syllable = read_syllable(reading) if reading else piece.syllable
            if syllable:
                spoken = speak(self.table, syllable, mark, before)
                voiced.append(Voiced(piece, syllable, before, reading, mark, spoken, ends_group(given, index)))
            before = syllable
        return voiced

    def alike(self, sentence: Sentence, marks: Mapping[int, str]) -> list[frozenset[str]]:
        """For each slot, the marks that give the same tone as its own. Empty where that is undecided."""
        own = {piece.end for piece in sentence.syllables}
        return [
            frozenset(mark for mark in MARKS if speak(self.table, each.syllable, mark, each.before) == each.spoken)
            for each in self.read(sentence, marks)
            if each.piece.end in own
        ]

    def _respelled(self, sentence: Sentence) -> dict[int, str]:
        found = {}
        for word in sentence.words:
            reading = self.readings.get(word.key, ())
            if len(reading) == len(word.pieces):
                pairs = zip(word.pieces, reading, strict=True)
                found.update({piece.end: text for piece, text in pairs if read_syllable(text) != piece.syllable})
        return found


def detail(
    voice: Voice, sentence: Sentence, classes: Sequence[str], choices: Sequence[ProposedMark], marks: Mapping[int, str]
) -> Json:
    voiced = {each.piece.end: each for each in voice.read(sentence, marks)}
    pieces: list[list[Any]] = []
    for piece in sentence.pieces:
        if piece.word is None:
            pieces.append([piece.text])
        elif piece.slot is None:
            pieces.append([piece.text, piece.word, "", marks.get(piece.end, NORMAL)])
        else:
            each, choice = voiced[piece.end], choices[piece.slot]
            rule, confidence = (
                (choice.rule, round(choice.confidence, 2)) if choice.mark == each.mark else (BY_PERSON, 1)
            )
            tones = [each.syllable.tone_class, *(each.spoken or (None, ""))]
            last = [int(each.ends_group), each.reading]
            pieces.append([piece.text, piece.word, classes[piece.word], each.mark, *tones, rule, confidence, *last])
    return {"pieces": pieces}


def han_readings(voice: Voice, sentence: Sentence, whole: Romanised, marks: Sequence[str]) -> Json:
    """By a piece's index: each character with its reading, base tone and spoken tone, or alone if it is unknown.

    `marks` are by the slots of the romanised sentence.
    """
    by_end = {piece.end: marks[piece.slot] for piece in whole.sentence.pieces if piece.slot is not None}
    voiced = {each.piece.end: each for each in voice.read(whole.sentence, by_end)}
    found = {}
    for index, piece in enumerate(sentence.pieces):
        letters: list[list[Any]] = []
        for end, letter in enumerate(piece.text, piece.start + 1):
            if end in whole.han:
                each = voiced[whole.han[end].end]
                reading = in_tone(each.syllable.letters, each.syllable.tone, digits=False)
                letters.append([letter, reading, each.syllable.tone, each.spoken.tone if each.spoken else None])
            else:
                letters.append([letter])
        if any(len(each) > 1 for each in letters):
            found[str(index)] = letters
    return found


def without_opinion(detail: Json) -> Json:
    """Rule and confidence would tell a blind annotator what the machine proposes."""
    for piece in detail["pieces"]:
        if len(piece) == len(PIECE_FIELDS):
            piece[PIECE_FIELDS.index("rule")], piece[PIECE_FIELDS.index("confidence")] = "", 1
    return detail


def legend(pack: Pack) -> Json:
    """All that a browser needs to show a detail and to change its marks, in the user's language."""
    return {
        "fields": list(PIECE_FIELDS),
        "tones": {tone: {mark: list(each) for mark, each in row.items()} for tone, row in tone_table(pack).items()},
        "marks": {mark: _(name) for mark, name in MARK_NAMES.items()},
        "rules": {row["rule"]: _(row["name"]) for row in pack.tables["rules"]}
        | {k: _(v) for k, v in _DECIDERS.items()},
    }


def spoken_text(pack: Pack, marked: str) -> str:
    """A printed analysis in the tones that are spoken, spelled as the text is. An undecided syllable keeps its `*`."""
    sentence, voiced = _read_aloud(pack, marked)
    digits = writes_digits(sentence)
    spoken = {each.piece.end: _spelled(each, digits) or each.piece.text + each.mark for each in voiced}
    return "".join(spoken.get(piece.end, piece.text) for piece in sentence.pieces)


def syllable_rows(pack: Pack, marked: str) -> list[SyllableRow]:
    """A row for each syllable of a printed analysis, and an undecided one for each stretch that cannot be read."""
    sentence, voiced = _read_aloud(pack, marked)
    marks = parse_marks(marked, sentence.text)
    digits = writes_digits(sentence)
    by_end = {each.piece.end: each for each in voiced}
    rows = []
    for position, piece in enumerate((piece for piece in sentence.pieces if piece.word is not None), 1):
        index = piece.word or 0
        word = sentence.words[index]
        first, last = word.pieces[0], (word.variants or [word.pieces])[-1][-1]
        place = (position, index + 1, sentence.text[first.start : last.end], piece.text)
        if each := by_end.get(piece.end):
            tone, contour = each.spoken or (None, "")
            spoken = (tone, _spelled(each, digits), contour, each.ends_group)
            rows.append(SyllableRow(*place, each.syllable.tone, each.mark, *spoken))
        else:
            rows.append(SyllableRow(*place, None, marks.get(piece.end, UNDECIDED), None, "", "", False))
    return rows


def _read_aloud(pack: Pack, marked: str) -> tuple[Sentence, list[Voiced]]:
    sentence = read_sentence(normal(remove_marks(marked)))
    return sentence, Voice(pack).read(sentence, parse_marks(marked, sentence.text))


def _spelled(each: Voiced, digits: bool) -> str:
    if not each.spoken:
        return ""
    text = each.reading.capitalize() if each.piece.text[0].isupper() else each.reading
    return in_tone(text or each.piece.text, each.spoken.tone, digits=digits)
