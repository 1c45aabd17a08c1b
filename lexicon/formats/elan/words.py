"""Write the words of one sentence into an ELAN file: their spellings, their lines and their morphs."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from lexicon.analysis import BOUNDARIES
from lexicon.formats.elan.document import Annotation
from lexicon.formats.elan.lines import LineTiers, is_read_only
from lexicon.formats.elan.rows import Column, Row
from lexicon.formats.elan.tiers import Tiers
from lexicon.formats.elan.utterances import AnnotatedWord, Utterance, word_in
from lexicon.formats.interlinear.cells import UNDECIDED
from lexicon.formats.interlinear.changes import mended, same_words
from lexicon.formats.interlinear.corrections import changed_lines, corrected, is_changed
from lexicon.formats.interlinear.further_lines import word_lines
from lexicon.formats.interlinear.habits import WHOLE_WORDS, Habits
from lexicon.formats.interlinear.parts import FORM, Cell
from lexicon.formats.interlinear.records import SentenceRecord, TokenRecord
from lexicon.formats.interlinear.tokens import is_word
from lexicon.spelling import fold, normal
from lexicon.writing_systems import WritingSystem


@dataclass
class _Word:
    token: TokenRecord
    earlier: AnnotatedWord
    is_new: bool = False
    is_regrouped: bool = False  # it came of a split or a join
    annotations: list[Annotation] = field(default_factory=list)  # on the tier of words, once that is written

    @property
    def is_respelled(self) -> bool:
        return normal(self.token.text) != normal(self.earlier.record.text)

    @property
    def is_decided(self) -> bool:
        return is_changed(self.token, self.earlier.record)

    @property
    def lines(self) -> dict[str, str]:
        return changed_lines(self.token, word_lines(self.earlier.record))

    def as_in_file(self) -> "_Word":
        return replace(self, token=replace(self.token, text=self.earlier.record.text), is_regrouped=False)


class WordWriter:
    def __init__(
        self, sentence: Annotation, lines: LineTiers, tiers: Tiers, writing: WritingSystem, habits: Habits
    ) -> None:
        self.sentence, self.lines, self.tiers, self.writing, self.habits = sentence, lines, tiers, writing, habits
        self.voice, self.editor = lines.voice, tiers.editor
        self.dropped: list[tuple[str, str]] = []  # a word, and the values that went with the change to it
        self._removed = len(self.editor.removed)

    def write(self, sentence: SentenceRecord, earlier: Utterance) -> bool:
        """Whether anything was changed. A token that was marked as no word stays in the file as it is."""
        known = {word.record.text for word in earlier.words}
        tokens = [each for each in sentence.tokens if each.is_word or (is_word(each.text) and each.text in known)]
        kept, regrouped = same_words([word.record.text for word in earlier.words], [each.text for each in tokens])
        words = [
            _Word(token, earlier.words[kept[at]], is_regrouped=at in regrouped)
            if at in kept
            else _Word(token, AnnotatedWord(TokenRecord(token.text)), True, at in regrouped)
            for at, token in enumerate(tokens)
        ]
        gone = [word for at, word in enumerate(earlier.words) if at not in kept.values()]
        if sentence.keeps_wording:
            words, gone = [word.as_in_file() for word in words if not word.is_new or word.is_decided or word.lines], []
        is_reworded = bool(gone) or any(word.is_new or word.is_respelled for word in words)
        if not is_reworded and not any(word.is_decided or word.lines for word in words):
            return earlier.text != sentence.text and not sentence.keeps_wording
        roles = self.voice.roles
        has_row = "analysis" in roles and not self.voice.has_morphs_in_words
        if (not has_row and any(word.is_decided for word in words)) or any(word.lines for word in words):
            self.tiers.with_role(self.voice, "word", self.voice.anchor)
        if "word" in roles and roles["word"] is not roles.get("analysis"):
            self._write_words(words, gone, is_beside_row=has_row)
        if has_row:
            self._write_row(words, gone)
        else:
            for word in words:
                self._write_morphs_under(word)
        return True

    def _write_words(self, words: Sequence[_Word], gone: Sequence[AnnotatedWord], *, is_beside_row: bool) -> None:
        """Annotations that are no word's, such as pauses and punctuation, stay in their places."""
        tier = self.voice.roles["word"]
        head = tier if tier.head is self.voice.anchor else tier.head
        present = self.sentence.on(head)
        going = {each.on(head)[0] for word in gone for each in word.annotations}
        parts: list[Annotation | str] = list(present)
        is_begun = not present and any((word.is_decided and not is_beside_row) or word.lines for word in words)
        new_places, position = {}, 0
        for at, word in enumerate(words):
            word.annotations = word.earlier.annotations
            if word.annotations:
                position = parts.index(word.annotations[-1].on(head)[0]) + 1
            elif is_begun or word.lines or (word.is_decided and not is_beside_row) or (word.is_new and present):
                position = self._place_for_new(parts, position, going)
                parts.insert(position, "")
                new_places[at], position = position, position + 1
        anew = [each.on(head)[0] for word in words if word.is_regrouped for each in word.annotations]
        staying = [at for at, part in enumerate(parts) if part not in going]
        host = self.editor.host(self.sentence, head)
        heads = self.editor.divide(host, head, [parts[at] for at in staying], anew) if host else []
        self._note_dropped(" ".join(word.record.text for word in gone))
        for at, word in enumerate(words):
            if at in new_places and heads:
                made = self.editor.put(heads[staying.index(new_places[at])], tier, word.token.text)
                word.annotations = [made] if made else []
            elif word.is_respelled and len(word.annotations) == 1:
                spelling = mended(word.annotations[0].value, word.earlier.record.text, word.token.text)
                self.editor.set_value(word.annotations[0], spelling)
            self._write_lines(word)

    def _place_for_new(self, parts: Sequence[Annotation | str], position: int, going: set[Annotation]) -> int:
        """That of a word which goes, if only punctuation or a pause stands before it."""
        for at, part in enumerate(parts[position:], position):
            if part in going:
                return at
            if isinstance(part, str) or self.writing.words(part.value.replace("<p:>", "")):
                break
        return position

    def _write_lines(self, word: _Word) -> None:
        for line, value in word.lines.items() if word.annotations else ():
            tier = self.tiers.of_words(self.lines, line)
            for at, each in enumerate(word.annotations if not is_read_only(line, tier) else ()):
                self.editor.put(each, tier, "" if at else value)

    def _write_morphs_under(self, word: _Word) -> None:
        is_stale = word.is_regrouped and not word.token.analysis and bool(word.earlier.cells)
        if not word.annotations or not (word.is_decided or is_stale):
            return
        self.tiers.with_role(self.voice, "analysis", self.voice.roles["word"])
        row = Row(word.annotations[0], self.lines, self.tiers)
        old = [row.held[morph][at] for morph, at in word.earlier.morphs] or row.columns[:]
        row.replace(old, [] if is_stale else self._corrected(word, old, row), 0)
        self._save(row, word.token.text)

    def _write_row(self, words: Sequence[_Word], gone: Sequence[AnnotatedWord]) -> None:
        """The morphs stand under the sentence, or on the tier of words. Only their signs tell which make a word."""
        row = Row(self.sentence, self.lines, self.tiers)
        is_spelling = self.voice.speech is row.tier or row.tier is self.voice.roles.get("word")
        for lost in gone:
            row.replace([row.held[morph][at] for morph, at in lost.morphs], [], 0)
        if not row.columns and not row.can_divide and any(word.is_decided for word in words):
            row.columns = [Column(Cell({FORM: UNDECIDED})) for _word in words]
        position, changed, held = 0, [word.record.text for word in gone], []
        for word in words:
            old = [row.held[morph][at] for morph, at in word.earlier.morphs]
            old = old or [each for each in row.columns[position : position + 1] if not each.cell[FORM].strip("*")]
            if (cells := self._cells_in_row(word, old, row, is_spelling)) is not None:
                old = row.replace(old, cells, position)
                changed.append(word.token.text)
            position = row.columns.index(old[-1]) + 1 if old else position
            held.append(old)
        self._save(row, " ".join(changed))
        for word, columns in zip(words, held, strict=True) if row.tier is self.voice.roles.get("word") else ():
            word.annotations = list(dict.fromkeys(each.annotation for each in columns if each.annotation))
            self._write_lines(word)

    def _cells_in_row(self, word: _Word, old: Sequence[Column], row: Row, is_spelling: bool) -> list[Cell] | None:
        """None if the word's cells stay as they are."""
        if word.is_decided:
            cells = self._corrected(word, old, row)
            return _in_old_places(cells, len(old)) if row.tier is self.voice.roles.get("word") else cells
        if is_spelling and (word.is_new or (word.lines and not old)):
            return [Cell({FORM: word.token.text})]
        if word.is_regrouped and not word.token.analysis and not word.is_new:
            return [Cell({FORM: word.token.text}, 0 if old else None)] if is_spelling else []
        forms = "\t".join(each.cell[FORM] for each in old)
        is_spelled = fold(word.earlier.record.text) == fold(_without_signs(forms))
        shows_spelling = is_spelling and (is_spelled or self.voice.speech is row.tier)
        if word.is_respelled and not word.token.analysis and shows_spelling:
            new = mended(forms, word.earlier.record.text, word.token.text).split("\t")
            return [replace(each.cell.with_form(new[at]), place=at) for at, each in enumerate(old) if new[at]]
        return None

    def _corrected(self, word: _Word, old: Sequence[Column], row: Row) -> list[Cell]:
        habits = self.habits if row.can_divide or self.habits.together else WHOLE_WORDS
        spelling = word.annotations[0].value if word.annotations and self.voice.has_morphs_in_words else ""
        reader = partial(word_in, word.token.text, spelling, writing=self.writing)
        # What stands beside a clitic's own annotation stays with that, and is in no cell.
        beside = {line for line, tier in self.lines.of_words.items() if is_read_only(line, tier)}
        morphs = [replace(m, lines={k: v for k, v in m.lines.items() if k not in beside}) for m in word.token.morphs]
        token = replace(word.token, morphs=tuple(morphs))
        return corrected([each.cell for each in old], word.earlier.record, token, habits, reader)

    def _save(self, row: Row, word: str) -> None:
        row.save()
        self._note_dropped(word, row.overwritten)

    def _note_dropped(self, word: str, overwritten: Sequence[str] = ()) -> None:
        """But for the morphs and glosses themselves, which the change was about."""
        own = [self.voice.roles.get(name) for name in ("word", "analysis", "morph_gloss")]
        removed, self._removed = self.editor.removed[self._removed :], len(self.editor.removed)
        values = [f"{each.tier.name} “{each.value}”" for each in removed if each.value and each.tier not in own]
        if values or overwritten:
            self.dropped.append((word, ", ".join([*values, *(f"“{each}”" for each in overwritten)])))


def _without_signs(forms: str) -> str:
    return "".join(letter for letter in forms if letter not in f"{BOUNDARIES}\t")


def _in_old_places(cells: Sequence[Cell], count: int) -> list[Cell]:
    """An annotation on the tier of words is the word's, however that is cut, and so is what other tiers say of it."""
    places = [cell.place for cell in cells]
    for at, place in enumerate(places):
        if place is None:
            first = max((each for each in places[:at] if each is not None), default=-1) + 1
            last = min((each for each in places[at:] if each is not None), default=count)
            places[at] = first if first < last else None
    return [replace(cell, place=place) for cell, place in zip(cells, places, strict=True)]
