"""Write texts as FLExText. One that came from FLEx goes back with all that it came with."""

import shutil
import tempfile
import uuid
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from typing import IO, BinaryIO

from lxml import etree

from lexicon.analysis import BOUNDARIES
from lexicon.formats.files import DecodedFile
from lexicon.formats.flextext.lines import OF_PHRASES, cell_of, line_items
from lexicon.formats.flextext.reader import morphs_in, phrase_elements, spelling_of, word_token, wording_of, words_in
from lexicon.formats.flextext.words import Items, WordWriter, set_text
from lexicon.formats.interlinear.changes import is_renamed, mended, same_words
from lexicon.formats.interlinear.corrections import is_cut_anew
from lexicon.formats.interlinear.export_notes import ExportNotes
from lexicon.formats.interlinear.further_lines import (
    GLOSS,
    LITERAL,
    NOTE,
    cut_away,
    kind_of,
    listed_values,
    morphs_of,
    word_lines,
)
from lexicon.formats.interlinear.habits import ANY_SIGN, Habits
from lexicon.formats.interlinear.languages import gloss_tags, is_unknown, language_of, translation_tags
from lexicon.formats.interlinear.parts import FORM
from lexicon.formats.interlinear.records import SentenceRecord, TextRecord, TokenRecord
from lexicon.formats.interlinear.tokens import is_word, places_of, spelled_words
from lexicon.formats.records import About
from lexicon.formats.xml_files import (
    DECLARATION,
    Element,
    add,
    allowed,
    elements,
    find_or_add,
    parse,
    serialized,
    text_of,
)
from lexicon.messages import gettext as _

_PARAGRAPH_DEPTH = 3


def originals(text: DecodedFile) -> Iterator[str]:
    """Each text of the file, as a document of its own."""
    found = elements(text, "document", ("interlinear-text",))
    root = next(found)
    for element in found:
        document = etree.Element(root.tag, nsmap={prefix: uri for prefix, uri in root.nsmap.items() if prefix})
        document.attrib.update(root.items())
        document.append(copy(element))
        yield serialized(document)


def write_flextext(texts: Iterable[TextRecord], about: About, file: BinaryIO, notes: ExportNotes) -> None:
    """One text is in memory at a time, and of a new one only a paragraph. The first gives the document its root."""
    document = None
    for text in texts:
        is_returning = text.format == "flextext" and bool(text.original)
        own = parse(text.original) if is_returning else etree.Element("document", version="2")
        element = own[0] if is_returning else add(own, "interlinear-text")
        with tempfile.TemporaryFile() as paragraphs:
            _Writer(element, text, about, notes, paragraphs).write()
            is_first, document = document is None, own if document is None else document
            document[:] = [element]
            _indent(document)
            start_tag, _line_end, rest = serialized(document).partition("\n")
            before, tag, after = rest.rpartition("\n")[0].partition("<paragraphs>")
            if is_first:
                file.write(f"{DECLARATION}{start_tag}".encode())
            file.write(f"\n{before}{tag}".encode())
            paragraphs.seek(0)
            shutil.copyfileobj(paragraphs, file)
            file.write(after.encode())
    file.write(f'{DECLARATION}<document version="2"/>\n'.encode() if document is None else b"\n</document>\n")


class _Writer:
    def __init__(
        self, element: Element, text: TextRecord, about: About, notes: ExportNotes, finished: IO[bytes]
    ) -> None:
        """A new text's paragraphs leave `element` for the file `finished`, all but the last."""
        self.finished = finished
        self.element, self.text, self.writing, self.notes = element, text, about.writing_system, notes
        self.is_new, self.translation_tags = not len(element), translation_tags(text)
        tags = gloss_tags(text, _language_of(element, "morph/item[@type='gls']") or about.gloss_tag)
        tags[LITERAL] = tags[NOTE] = next(iter(self.translation_tags.values()), tags[GLOSS])
        vernacular = _language_of(element, "word/item[@type='txt']", "item[@type='txt']") or about.language_tag
        self.items = Items(vernacular, tags)
        self.words = WordWriter(self.items, _habits(element), notes)
        # A recording's time origin has no place of its own, so the times count from the start of the recording.
        self.origin = text.media[0].time_origin if text.media and self.is_new else 0
        self.media: dict[str, str] = {}
        self.has_paragraphs = any(each.starts_paragraph for each in text.sentences[1:200])

    def write(self) -> None:
        titles = self.element.findall("item[@type='title']")
        if self.is_new:
            self.items.add(self.element, "title", self.text.title)
            self.media = _media(self.text)
        elif titles and all(is_renamed(text_of(each), self.text.title) for each in titles) and text_of(titles[0]):
            set_text(titles[0], self.text.title)
        phrases = {str(place): phrase for place, phrase in enumerate(phrase_elements(self.element))}
        previous = None
        for number, sentence in enumerate(self.text.sentences, 1):
            phrase = phrases.pop(sentence.place, None)
            previous = self._new_phrase(sentence, previous) if phrase is None else phrase
            self._write_words(previous, sentence, number)
            self._write_lines(previous, sentence)
        self._declare_languages()
        if self.media:
            files = add(self.element, "media-files", **{"offset-type": ""})
            for guid, location in self.media.items():
                add(files, "media", guid=guid, location=location)

    def _new_phrase(self, sentence: SentenceRecord, previous: Element | None) -> Element:
        """With no paragraphs to go by, FLEx is quickest with one for each sentence."""
        if previous is None or sentence.starts_paragraph or not self.has_paragraphs:
            paragraphs = find_or_add(self.element, "paragraphs")
            for paragraph in list(paragraphs) if self.is_new else ():
                _indent(paragraph, _PARAGRAPH_DEPTH + 1)
                self.finished.write(f"\n{'  ' * _PARAGRAPH_DEPTH}{serialized(paragraph)}".encode())
                paragraphs.remove(paragraph)
            phrase = add(add(add(paragraphs, "paragraph"), "phrases"), "phrase")
        else:
            previous.addnext(phrase := etree.Element("phrase"))
        start, end = (None if time is None else time + self.origin for time in (sentence.start, sentence.end))
        given = {"begin-time-offset": start, "end-time-offset": end, "speaker": sentence.speaker}
        for name, value in given.items():
            if value not in (None, ""):
                phrase.set(name, allowed(str(value)))
        if self.media and len(phrase.attrib):
            phrase.set("media-file", next(iter(self.media)))
        self.items.add(phrase, "txt", sentence.text, self.items.vernacular)
        if sentence.id:
            self.items.add(phrase, "segnum", sentence.id)
        add(phrase, "words").extend(map(self.words.new, sentence.tokens))
        return phrase

    def _write_words(self, phrase: Element, sentence: SentenceRecord, number: int) -> None:
        if phrase.sourceline is None:
            return
        wording, listed = self._earlier(phrase)
        known = {spelled for spelled, _word in listed}
        places = [at for at, each in enumerate(sentence.tokens) if each.is_word or each.text in known]
        kept, regrouped = same_words([each for each, _word in listed], [sentence.tokens[at].text for at in places])
        staying: dict[int, Element] = {}
        if sentence.keeps_wording:
            wording, regrouped = sentence.text, set()
        for new, old in kept.items():
            token, (spelled, word) = sentence.tokens[places[new]], listed[old]
            if word is not None:
                read, staying[places[new]] = word_token(word), word
                spelled = token.text if sentence.keeps_wording else spelled
                if is_cut_anew(token, read) or (new in regrouped and not token.analysis):
                    self.notes.dropped(
                        self.text, number, spelled, listed_values(m.lines for m in cut_away(read, token))
                    )
                self.words.write(word, token, spelled, is_regrouped=new in regrouped)
        gone = [word for _spelled, word in listed if word is not None and word not in staying.values()]
        unlisted = (sentence.tokens[at] for at in places if at not in staying)
        needs_words = any(each.analysis or word_lines(each) for each in unlisted)
        if sentence.keeps_wording and not needs_words:
            return
        for read in map(word_token, gone):
            values = listed_values([word_lines(read), *(morph.lines for morph in morphs_of(read))])
            self.notes.dropped(self.text, number, read.text, values)
        if (line := phrase.find("item[@type='txt']")) is not None and text_of(line) and wording != sentence.text:
            set_text(line, mended(text_of(line), wording, sentence.text))
        is_reworded = wording != sentence.text or len(kept) < len(places)
        if gone or needs_words or (is_reworded and (staying or not text_of(line))):
            self._list_anew(find_or_add(phrase, "words"), sentence.tokens, staying, gone)

    def _earlier(self, phrase: Element) -> tuple[str, list[tuple[str, Element | None]]]:
        """The sentence as it was read, and each of its words with the element that it was found in."""
        wording = " ".join(wording_of(phrase).split())
        words = [word for word in words_in(phrase) if is_word(spelling_of(word))]
        places = places_of(wording, [spelling_of(word) for word in words], self.writing)
        found: list[tuple[str, Element | None]] = []
        reached = 0
        for word, place in zip(words, places, strict=True):
            if place:
                found += [(each, None) for each in spelled_words(wording[reached : place[0]], self.writing)]
                found.append((wording[place[0] : place[1]], word))
                reached = place[1]
        return wording, found + [(each, None) for each in spelled_words(wording[reached:], self.writing)]

    def _list_anew(
        self, words: Element, tokens: Sequence[TokenRecord], staying: dict[int, Element], gone: Sequence[Element]
    ) -> None:
        """Only the stretches between two words that stay, and only if they differ."""
        for each in gone:
            words.remove(each)
        present, first, previous = words.findall("word"), 0, None
        for at, word in [*sorted(staying.items()), (len(tokens), None)]:
            end = len(present) if word is None else present.index(word)
            between, wanted = present[0 if previous is None else present.index(previous) + 1 : end], tokens[first:at]
            marks = [each for each in between if not is_word(text_of(each.find("item[@type='txt']")))]
            spelled = "".join(text_of(each.find("item")) for each in marks)
            if "".join(spelled.split()) != "".join(each.text for each in wanted):
                for each in marks:
                    words.remove(each)
                place = 0 if previous is None else words.index(previous) + 1
                words[place:place] = [self.words.new(token) for token in wanted]
            first, previous = at + 1, word

    def _write_lines(self, phrase: Element, sentence: SentenceRecord) -> None:
        items = {item.get("lang", ""): item for item in phrase.findall("item[@type='gls']")}
        items |= {item.get("lang", ""): item for item in phrase.findall("item[@type='gls']") if text_of(item)}
        for label, translation in sentence.translations.items():
            own = label or next(iter(items), "")
            language = own if own in items and not self.is_new else self.translation_tags[label]
            if language not in items:
                if translation:
                    self.items.add(phrase, "gls", translation, language)
                continue
            set_text(items[language], translation)
            if label in self.text.languages and (tag := language_of(self.text, label)) and tag not in items:
                items[language].set("lang", tag)
                self.items.used[tag] = None
        earlier = line_items(phrase, OF_PHRASES)
        for line, value in sentence.lines.items():
            if line in earlier:
                set_text(earlier[line], value)
            elif value and kind_of(line) in OF_PHRASES:
                self.items.add(phrase, OF_PHRASES[kind_of(line)], value, self.items.language_of(line))
        for token in sentence.tokens:
            if token.lines.get(NOTE):
                message = _("Notes on words: %(count)d. They are in the file, but FLEx has no place for them.")
                self.notes.remark(message)

    def _declare_languages(self) -> None:
        if self.is_new and any(map(is_unknown, self.translation_tags.values())):
            self.notes.remark(_("A translation's language is not known, and FLEx needs it. Set it under Lines."))
        declared = {each.get("lang") for each in self.element.findall("languages/language")}
        for tag in sorted(self.items.used.keys() - declared, key=lambda tag: (tag != self.items.vernacular, tag)):
            attributes = {"vernacular": "true"} if tag == self.items.vernacular else {}
            add(find_or_add(self.element, "languages"), "language", lang=tag, **attributes)


def _habits(element: Element) -> Habits:
    """FLEx has a cell for each morph, with its sign on the form. Some projects repeat the sign on the gloss."""
    words = (word for phrase in phrase_elements(element) for word in words_in(phrase))
    seen = Habits.of(([cell_of(morph) for morph in morphs_in(word)], word_token(word)) for word in words)
    signed = {**seen.signed, **{(FORM, sign): True for sign in (*BOUNDARIES, ANY_SIGN)}}
    return Habits(signed=signed, usual=False, infixes_apart=True, one_each=True)


def _media(text: TextRecord) -> dict[str, str]:
    """By their guids. FLEx keeps a sentence's times and speaker only if it has a recording, so one may be blank."""
    urls = [media.url for media in text.media]
    if not urls and any(each.speaker or each.start is not None for each in text.sentences):
        urls = [""]
    return {str(uuid.uuid5(uuid.NAMESPACE_URL, f"{text.title}\n{url}")): url for url in urls}


def _language_of(element: Element, *paths: str) -> str:
    items = (item for path in paths for item in element.iterfind(f".//{path}") if text_of(item))
    return next((item.get("lang", "") for item in items), "")


def _indent(element: Element, depth: int = 1) -> None:
    """Not inside an item, where a space between two runs is text."""
    if len(element) and element.tag != "item":
        element.text = "\n" + "  " * depth
        for child in element:
            _indent(child, depth + 1)
            child.tail = element.text
        element[-1].tail = element.text[:-2]
