"""Change a <word> so that FLEx's importer (BIRDInterlinearImporter.cs) takes the change, and leave the rest of it.

FLEx links a word to its old analysis again if the word has its guid, or if any analysis with another number of morphs
has its word gloss (`FindMatchingAnalysis`). It drops the morphs of a word that has no approved gloss.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from lxml import etree

from lexicon.analysis import AFFIX_SIGN, CLITIC_SIGN, COPY_SIGN, UNKNOWN, unescape
from lexicon.formats.flextext.lines import (
    AFTER_GLOSS,
    BEFORE_GLOSS,
    OF_MORPHS,
    OF_WORDS,
    OWN,
    cell_of,
    is_guess,
    line_items,
)
from lexicon.formats.flextext.reader import morphs_in, word_token
from lexicon.formats.interlinear.changes import mended
from lexicon.formats.interlinear.corrections import changed_lines, corrected, is_changed, is_cut_anew, says_the_same
from lexicon.formats.interlinear.export_notes import ExportNotes
from lexicon.formats.interlinear.further_lines import GLOSS, NOTE, POS, kind_of, label_of, word_lines
from lexicon.formats.interlinear.habits import Habits
from lexicon.formats.interlinear.parts import FORM, Cell, Value
from lexicon.formats.interlinear.records import TokenRecord
from lexicon.formats.morph_types import morph_type
from lexicon.formats.xml_files import Element, add, allowed, text_of
from lexicon.messages import gettext as _
from lexicon.writing_systems import is_tag

# FLEx finds an entry by its form with its type's markers, and it has no type for a reduplicant.
_TYPES = {
    ("", AFFIX_SIGN): "prefix", (AFFIX_SIGN, ""): "suffix", (AFFIX_SIGN, AFFIX_SIGN): "infix",
    ("", CLITIC_SIGN): "proclitic", (CLITIC_SIGN, ""): "enclitic",
}  # fmt: skip


@dataclass
class Items:
    """Sets items, and notes their languages: FLEx refuses one that the text does not declare."""

    vernacular: str
    tags: Mapping[str, str]  # by the line's name
    used: dict[str, None] = field(default_factory=dict)

    def add(self, holder: Element, item_type: str, value: str, language: str = "") -> Element:
        language = language or self.tags[GLOSS]
        self.used[language] = None
        alike, item = (
            holder.findall(f"item[@type='{item_type}']"),
            add(holder, "item", value, type=item_type, lang=language),
        )
        if alike:
            alike[-1].addnext(item)
        return item

    def language_of(self, line: str) -> str:
        is_tagged = kind_of(line) != NOTE and is_tag(label_of(line))
        return self.tags.get(line) or (label_of(line) if is_tagged else self.tags.get(kind_of(line), self.tags[GLOSS]))

    def put(self, holder: Element, types: dict[str, str], line: str, value: str) -> None:
        if not (item_type := types.get(kind_of(line))):
            return
        language, item = self.language_of(line), line_items(holder, types).get(line)
        if item is None:
            alike = (each for each in holder.iterchildren("item") if each.get("type") == item_type)
            free = (each for each in alike if line != kind_of(line) == GLOSS or not text_of(each).strip("*"))
            item = next((each for each in free if each.get("lang") == language and not is_guess(each)), None)
        if item is not None:
            set_text(item, value)
        elif value:
            self.add(holder, item_type, value, language)


def set_text(item: Element, value: str) -> None:
    if text_of(item).split() != value.split():
        del item[:]
        item.text = allowed(value)


class WordWriter:
    def __init__(self, items: Items, habits: Habits, notes: ExportNotes) -> None:
        self.items, self.habits, self.notes = items, habits, notes

    def new(self, token: TokenRecord) -> Element:
        word = etree.Element("word")
        self.items.add(word, "txt" if token.is_word else "punct", token.text, self.items.vernacular)
        if token.is_word:
            self.write(word, token, token.text)
        return word

    def write(self, word: Element, token: TokenRecord, spelled: str, *, is_regrouped: bool = False) -> None:
        """`spelled` is the word as the sentence had it."""
        if token.text != spelled and (item := word.find("item[@type='txt']")) is not None:
            set_text(item, mended(text_of(item), spelled, token.text))
            word.attrib.pop("guid", "")
        if is_regrouped and not token.analysis:
            _remove(word, word.findall("morphemes"))
        read = word_token(word)
        if any(map(is_guess, word)):
            # An earlier release stored a guessed gloss as the word's own.
            token = replace(token, gloss="", pos="")
            if is_cut_anew(token, read) or token.lines.keys() & {GLOSS, POS}:
                _drop_guesses(word)
        lines = changed_lines(token, word_lines(word_token(word)))
        for line, value in lines.items():
            self.items.put(word, OF_WORDS, line, value)
            if kind_of(line) in (GLOSS, POS):
                word.attrib.pop("guid", "")
        if GLOSS in lines:
            _remove(word, word.findall(f"item[@type='{OWN}gloss']"))
        if is_changed(token, read):
            self._write_morphs(word, token, read, has_new_gloss=bool(lines.get(GLOSS)))

    def _write_morphs(self, word: Element, token: TokenRecord, read: TokenRecord, has_new_gloss: bool) -> None:
        old, is_anew = morphs_in(word), is_cut_anew(token, read)
        before = [cell_of(morph) for morph in old]
        # Our own items, below, say whatever FLEx's would have misread.
        cells = corrected(before, read, token, self.habits, lambda _cells: token)
        if len(cells) != len(before) and not is_anew:
            cells = [Cell(cell.values, at) for at, cell in enumerate(before)]
        morphs = [self._morph(cell, old, before) for cell in cells]
        if is_anew or morphs != old:
            _remove(word, word.findall("morphemes"))
            morphemes = etree.Element("morphemes", analysisStatus="humanApproved")
            morphemes.extend(morphs)
            word.insert(len(word.findall("item[@type='txt']")), morphemes)
        if is_anew:
            word.attrib.pop("guid", "")
            if not has_new_gloss:
                self._tell_apart(word, token)
        elif not says_the_same(token, read) and word.get("guid"):
            self.notes.remark(
                _(
                    "Words in which only a morph's gloss was changed: %(count)d. FLEx takes those glosses from its "
                    "lexicon, so change them there too."
                )
            )
        self._say_the_rest(word, token, is_anew)

    def _morph(self, cell: Cell, old: Sequence[Element], before: Sequence[Cell]) -> Element:
        form = Value.of(cell[FORM])
        form = form._replace(**{side: AFFIX_SIGN for side in ("before", "after") if getattr(form, side) == COPY_SIGN})
        name, was = _TYPES.get((form.before, form.after), "root"), Cell({})
        if cell.place is not None and _is_same(old[cell.place], Value.of(before[cell.place][FORM]), form, name):
            morph, was = old[cell.place], before[cell.place]
        else:
            morph = etree.Element("morph", type=name)
            for item_type in ("txt", "cf"):
                self.items.add(morph, item_type, str(form), self.items.vernacular)
        for line, value in cell.values.items():
            if line != FORM and value not in (was[line], UNKNOWN):
                self.items.put(morph, OF_MORPHS, line, _without_additions(morph, value) if line == GLOSS else value)
        return morph

    def _tell_apart(self, word: Element, token: TokenRecord) -> None:
        """The word's real gloss moves to an item of ours, and its gloss line takes that place."""
        real, item = word_token(word).gloss, line_items(word, OF_WORDS).get(GLOSS)
        gloss = unescape(token.morph_gloss) or UNKNOWN
        if gloss == text_of(item):
            gloss = f"{gloss} ({unescape(token.analysis)})"
        self.items.put(word, OF_WORDS, GLOSS, gloss)
        _remove(word, word.findall(f"item[@type='{OWN}gloss']"))
        self.items.add(word, f"{OWN}gloss", real)

    def _say_the_rest(self, word: Element, token: TokenRecord, is_anew: bool) -> None:
        names = ("analysis", "morph_gloss", "root") if is_anew else ("analysis", "morph_gloss")
        types = {name: OWN + name.replace("_", "-") for name in names}
        _remove(word, [item for item in word.findall("item") if item.get("type") in types.values()])
        back = word_token(word)
        for name, item_type in types.items() if is_anew or not says_the_same(token, back) else ():
            value = getattr(token, name)
            if value != getattr(back, name) and (value or name != "morph_gloss"):
                self.items.add(word, item_type, value, self.items.vernacular)


def _is_same(morph: Element, was: Value, form: Value, name: str) -> bool:
    """Whether it is still the same entry of FLEx's lexicon. A file may leave a clitic's sign to its type."""
    return was == form or (was.text == form.text and morph_type(morph.get("type", ""), morph.get("guid", "")) == name)


def _without_additions(morph: Element, gloss: str) -> str:
    for name, strip in ((BEFORE_GLOSS, str.removeprefix), (AFTER_GLOSS, str.removesuffix)):
        if (item := morph.find(f"item[@type='{name}']")) is not None:
            if (rest := strip(gloss, text_of(item))) == gloss and text_of(item):
                morph.remove(item)
            gloss = rest
    return gloss


def _drop_guesses(word: Element) -> None:
    """If the morphs were guessed, so were the word's gloss and its category."""
    is_guessed = any(map(is_guess, word.iterchildren("morphemes")))
    _remove(word, [each for each in word if is_guess(each) or (is_guessed and each.get("type") in ("gls", "pos"))])


def _remove(parent: Element, children: Sequence[Element]) -> None:
    for child in children:
        parent.remove(child)
