"""Read FLExText, the interlinear texts of FLEx and ELAN."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

import regex

from lexicon.analysis import (
    AFFIX_SIGN,
    BOUNDARIES,
    CLITIC_SIGN,
    COPY_SIGN,
    Kind,
    circumfix_parts,
    is_copy_pattern,
    is_zero,
)
from lexicon.formats.files import DecodedFile, Progress
from lexicon.formats.flextext.lines import (
    AFTER_GLOSS,
    BEFORE_GLOSS,
    NO_VALUE,
    OF_PHRASES,
    OF_WORDS,
    OWN,
    cell_of,
    is_guess,
    lines_of,
)
from lexicon.formats.interlinear.further_lines import GLOSS, POS
from lexicon.formats.interlinear.parts import with_morph_lines
from lexicon.formats.interlinear.records import Media, SentenceRecord, TextRecord, TokenRecord
from lexicon.formats.interlinear.sources import InterlinearSource, TextPart, token_of
from lexicon.formats.morph_types import PROCESS_TYPES, ROOT_TYPES, morph_type, unstarred
from lexicon.formats.morphs import ListedMorph, join, root_of
from lexicon.formats.records import ReadOptions, Record
from lexicon.formats.xml_files import Element, elements, line_of, text_of
from lexicon.messages import gettext as _
from lexicon.writing_guesses import guess_from_forms, guess_from_text
from lexicon.writing_systems import WritingSystem

_GAP = re.compile(r"\.\.\.|[-…_ ]")  # between the halves of a circumfix
_OPENING = regex.compile(r"[\p{Ps}\p{Pi}¿¡]+")
_TEXT = "interlinear-text"
_SAMPLE = 500


class FlexTextSource(InterlinearSource):
    def __init__(self, text: DecodedFile, options: ReadOptions) -> None:
        super().__init__("flextext", text, options)
        self.text = text
        languages: dict[str, Counter[str]] = {"txt": Counter(), "gls": Counter()}
        words, lines = [], []
        for phrase in islice((each for each in self._elements() if each.tag != _TEXT), _SAMPLE):
            for holder in phrase.iter("phrase", "word", "morph"):
                firsts = {item.get("type", ""): item for item in reversed(holder.findall("item")) if text_of(item)}
                for name in languages.keys() & firsts:
                    languages[name][firsts[name].get("lang", "")] += 1
            spoken = [spelling_of(word) for word in phrase.findall("words/word")]
            words += spoken
            lines += [] if spoken else [_items(phrase).get("txt", "")]
        tag, gloss_tag = (max(counts, key=counts.__getitem__, default="") for counts in languages.values())
        self.guess(WritingSystem(tag, gloss_tag=gloss_tag))
        self.guess(guess_from_forms(words).widened(guess_from_text(lines)))

    def sentences(self) -> Iterator[TextPart]:
        count, paragraph, media = 0, None, iter(self._media())
        for element in self._elements(self.advance):
            if not count:
                whole = next(element.iterancestors(_TEXT), element)
                yield TextRecord(_items(whole).get("title", ""), (), whole.get("guid", ""), media=next(media, ()))
            if element.tag == _TEXT:
                count = 0
                continue
            previous, paragraph = paragraph, next(element.iterancestors("paragraph"), None)
            self.record_count += 1
            yield self._sentence(element, str(count), starts_paragraph=paragraph is not previous)
            count += 1

    def _media(self) -> list[tuple[Media, ...]]:
        """For each text. They stand at its end."""
        if not any("<media " in block for block in self.text.blocks()):
            return []
        texts = islice(elements(self.text, "document", (_TEXT,)), 1, None)
        urls = ([each.get("location", "") for each in text.iterfind("media-files/media")] for text in texts)
        return [tuple(Media(url) for url in found if url) for found in urls]

    def why_nothing(self) -> str:
        return super().why_nothing() or _("It has no phrases.")

    def _elements(self, progress: Progress | None = None) -> Iterator[Element]:
        """The phrases, and after those of a text, the text."""
        return islice(elements(self.text, "document", ("phrase", "word", _TEXT), progress, _is_whole), 1, None)

    def _sentence(self, phrase: Element, place: str, starts_paragraph: bool) -> TextPart:
        items, listed = _items(phrase), words_in(phrase)
        text, line = wording_of(phrase), line_of(phrase)
        if f"{OWN}kind" in items and text:
            return _with_own_items(Record(text, True, line, translation=items.get("gls", "")), items)
        words = [self._word(word, _items(word)) for word in listed]
        if len(words) == 1 and words[0].id:
            return words[0]
        glosses = (item for item in phrase.findall("item") if item.get("type") == "gls" and text_of(item))
        start, end = (phrase.get(f"{edge}-time-offset", "") for edge in ("begin", "end"))
        sentence = SentenceRecord(
            (),
            {item.get("lang", ""): text_of(item) for item in glosses},
            id=phrase.get("guid") or items.get("segnum", ""),
            place=place,
            speaker=phrase.get("speaker", ""),
            start=int(start) if start.isdecimal() and len(start) < 10 else None,
            end=int(end) if end.isdecimal() and len(end) < 10 else None,
            starts_paragraph=starts_paragraph,
            line=line,
            lines=lines_of(phrase, OF_PHRASES),
        )
        return self.with_tokens(sentence, text, [_token(*pair) for pair in zip(listed, words, strict=True)])

    def _word(self, word: Element, items: dict[str, str]) -> Record:
        record, morphs = _record(word, items), morphs_in(word)
        if not record.analysis and _has_guess(word):
            self.warn_at(record.line, _("An analysis is only FLEx's guess, which nobody approved, so it is not gold."))
        if record.analysis or not morphs:
            return record
        if any(_type(morph) in PROCESS_TYPES for morph in morphs):
            listed = " ".join(_items(morph).get("txt", "") for morph in morphs)
            reason = _("It has a simulfix or a suprafix, which has no place in a row of morphs.")
            return self.hold_back(replace(record, analysis=listed), reason)
        if _is_uncut(morphs):
            self.warn_at(record.line, _("A word is glossed but not cut into morphs, so it is not gold."))
        else:
            self.warn_at(record.line, _("A morph has no form, so its word is not gold."))
        return record


def phrase_elements(interlinear_text: Element) -> list[Element]:
    """A text's phrases, in the order that `SentenceRecord.place` counts."""
    return [each for each in interlinear_text.iter("phrase", "word") if _is_whole(each)]


def wording_of(phrase: Element) -> str:
    return _items(phrase).get("txt") or _run_together([_items(word) for word in phrase.findall("words/word")])


def words_in(phrase: Element) -> list[Element]:
    """Without its punctuation."""
    return [word for word in phrase.findall("words/word") if "txt" in _items(word)]


def spelling_of(word: Element) -> str:
    return _items(word).get("txt", "")


def word_token(word: Element) -> TokenRecord:
    return _token(word, _record(word, {"txt": ""} | _items(word)))


def _token(word: Element, record: Record) -> TokenRecord:
    lines = {line: value for line, value in lines_of(word, OF_WORDS).items() if line not in (GLOSS, POS)}
    token = replace(token_of(record), lines={} if _has_guess(word) else lines)
    return with_morph_lines(token, [cell_of(morph) for morph in morphs_in(word)], one_each=True)


def word_record(word: Element) -> Record | None:
    """What a <word> says; nothing for punctuation."""
    items = _items(word)
    return _record(word, items) if "txt" in items else None


def _run_together(words: Sequence[dict[str, str]]) -> str:
    """An opening quotation mark or bracket goes with the next word, and other punctuation with the last."""
    text, is_open = "", False
    for word in words:
        token = word.get("txt") or word.get("punct", "")
        opens = "txt" not in word and bool(_OPENING.fullmatch(token))
        text += f" {token}" if ("txt" in word or opens) and not is_open else token
        is_open = opens
    return text.strip()


def _is_whole(element: Element) -> bool:
    """Some versions of FLEx write <word> for <phrase>. The words inside a phrase are only its parts."""
    parent = element.getparent()
    return element.tag != "word" or (parent is not None and parent.tag == "phrases")


def _items(element: Element) -> dict[str, str]:
    """The first of each type. FLEx also exports its own guesses, and those are not gold."""
    items = [(item.get("type", ""), text_of(item)) for item in element.findall("item") if not is_guess(item)]
    # An empty item of our own says that there is no such value, whatever the morphs suggest.
    return {name: text for name, text in reversed(items) if text not in ("", NO_VALUE) or name.startswith(OWN)}


def _has_guess(word: Element) -> bool:
    """If the morphs were guessed, so were the word's gloss and its category."""
    return any(map(is_guess, word.iterchildren("morphemes")))


def morphs_in(word: Element) -> list[Element]:
    morphemes = word.find("morphemes")
    return [] if morphemes is None or is_guess(morphemes) else morphemes.findall("morph")


def _type(morph: Element) -> str:
    return morph_type(morph.get("type", ""), morph.get("guid", ""))


def _is_uncut(morphs: Sequence[Element]) -> bool:
    """A word that was only glossed as a whole is given one morph, which is linked to nothing."""
    return len(morphs) == 1 and not morphs[0].get("type") and not _items(morphs[0]).keys() & {"cf", "gls"}


def _record(word: Element, items: dict[str, str]) -> Record:
    approved = {} if _has_guess(word) else items
    record = Record(items["txt"], line=line_of(word), gloss=approved.get("gls", ""), pos=approved.get("pos", ""))
    morphs = morphs_in(word)
    if morphs and not _is_uncut(morphs):
        pieces, surface = _pieces(morphs)
        if all(piece.form for piece in pieces) and not any(_type(morph) in PROCESS_TYPES for morph in morphs):
            analysis, morph_gloss = join(record.text, pieces)
            record = replace(record, root=root_of(pieces), analysis=analysis, morph_gloss=morph_gloss, surface=surface)
    return _with_own_items(record, items)


def _with_own_items(record: Record, items: dict[str, str]) -> Record:
    return replace(
        record,
        id=items.get(f"{OWN}id", ""),
        root=items.get(f"{OWN}root", record.root),
        analysis=items.get(f"{OWN}analysis", record.analysis),
        morph_gloss=items.get(f"{OWN}morph-gloss", record.morph_gloss),
        gloss=items.get(f"{OWN}gloss", record.gloss),
    )


def _pieces(morphs: Sequence[Element]) -> tuple[list[ListedMorph], str]:
    """The underlying morphs, and the allomorphs that stand in the word."""
    listed = [(_type(morph), _items(morph)) for morph in morphs]
    sides = {(name, items.get("cf", "")) for name, items in listed}
    root = next((index for index, (name, _said) in enumerate(listed) if name in ROOT_TYPES), 0)
    pieces: list[ListedMorph] = []
    second_halves: list[ListedMorph] = []
    for index, (name, items) in enumerate(listed):
        lexeme = items.get("cf", "")
        is_half = {("prefix", lexeme), ("suffix", lexeme)} <= sides
        piece = _piece(name, items, is_half)
        if name == "clitic":
            name = "proclitic" if index < root else "enclitic"
        if name == "enclitic":
            piece = replace(piece, before=CLITIC_SIGN)
        elif name == "proclitic":
            piece = replace(piece, after=CLITIC_SIGN)
        elif name == "circumfix" and len(halves := list(filter(None, circumfix_parts(piece.form)))) == 2:
            is_listed_twice = sum(other == (name, items) for other in listed) > 1
            piece = replace(piece, form=halves[1] if is_listed_twice and index > root else halves[0])
            if not is_listed_twice:
                second_halves.insert(0, replace(piece, form=halves[1]))
                pieces.insert(min(index, root), piece)
                continue
        pieces.append(piece)
    surface = AFFIX_SIGN.join(items.get("txt", "") for _name, items in listed if not _is_silent(items))
    return pieces + second_halves, surface if all("txt" in items for _name, items in listed) else ""


def _is_silent(items: dict[str, str]) -> bool:
    return is_zero(items.get("txt", "").strip(BOUNDARIES))


def _piece(name: str, items: dict[str, str], is_half: bool) -> ListedMorph:
    """The lexeme's form is the underlying one, but a circumfix's names both halves: `t-...-se`."""
    kind = Kind.ROOT if name in ROOT_TYPES else Kind.INFIX if name == "infix" else None
    gloss = "".join(items.get(part, "") for part in (BEFORE_GLOSS, "gls", AFTER_GLOSS)) if "gls" in items else ""
    surface = ListedMorph.listed(items.get("txt") or items.get("cf", ""), gloss, kind)
    lexeme = ListedMorph.listed(items.get("cf", "")).form
    has_gap = bool(_GAP.search(lexeme)) if kind is None else name == "discontiguous phrase" or "..." in lexeme
    if kind != Kind.ROOT and _is_silent(items):
        return surface
    if kind is None and is_copy_pattern(lexeme):
        before, after = (sign and COPY_SIGN for sign in (surface.before, surface.after))
        return replace(surface, form="" if is_copy_pattern(surface.form) else surface.form, before=before, after=after)
    form = surface.form if not lexeme or has_gap or is_half else lexeme
    return replace(surface, form=unstarred(form) if name.startswith("bound") else form)
