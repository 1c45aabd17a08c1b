"""FLExText, the interlinear texts of FLEx and ELAN."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import BinaryIO

from lxml import etree

from lexicon.formats.files import Text
from lexicon.formats.interlinear import InterlinearSource
from lexicon.formats.morphs import Piece, join, pieces_of, root_of
from lexicon.formats.records import About, Record
from lexicon.formats.xml_files import DECLARATION, Element, add, elements, line_of, serialized, text_of
from lexicon.notation import Kind

_OWN = "morphapp-"  # starts the type of an item that says what FLEx's own items cannot
_ROOT_TYPES = ("root", "stem", "bound root", "bound stem")


class FlexTextSource(InterlinearSource):
    def __init__(self, text: Text) -> None:
        super().__init__("flextext", text)

    def phrases(self) -> Iterator[list[Record]]:
        for phrase in elements(self.text, "document", ("phrase",), self.advance):
            if phrase.tag != "phrase":
                continue
            self.record_count += 1
            items, words = _items(phrase), phrase.findall("words/word")
            spoken = [_items(word) for word in words]
            text = items.get("txt") or "".join(
                f" {word['txt']}" if "txt" in word else word.get("punct", "") for word in spoken
            )
            text, translation = text.strip(), items.get("gls", "")
            if f"{_OWN}kind" in items and text:
                sentence = Record(text, True, line_of(phrase), translation=translation)
                yield [_with_own_items(sentence, items)]
                continue
            tokens = [_token(word, said) for word, said in zip(words, spoken, strict=True) if "txt" in said]
            if len(tokens) > 1:
                tokens = [replace(token, example=text, translation=translation) for token in tokens]
            yield tokens


def _items(element: Element) -> dict[str, str]:
    """The first of each type. FLEx also exports its own guesses, and those are not gold."""
    items = [(item.get("type", ""), text_of(item)) for item in element.findall("item") if not _is_guess(item)]
    # An empty item of our own says that there is no such value, whatever the morphs suggest.
    return {name: text for name, text in reversed(items) if text or name.startswith(_OWN)}


def _is_guess(element: Element) -> bool:
    return element.get("analysisStatus", "").startswith("guess")


def _token(word: Element, items: dict[str, str]) -> Record:
    morphemes = word.find("morphemes")
    pieces = [] if morphemes is None or _is_guess(morphemes) else list(map(_piece, morphemes.findall("morph")))
    analysis, morph_gloss = join(items["txt"], pieces) if all(piece.form for piece in pieces) else ("", "")
    record = Record(
        items["txt"],
        line=line_of(word),
        root=root_of(pieces),
        analysis=analysis,
        morph_gloss=morph_gloss,
        gloss=items.get("gls", ""),
        pos=items.get("pos", ""),
    )
    return _with_own_items(record, items)


def _with_own_items(record: Record, items: dict[str, str]) -> Record:
    return replace(
        record,
        id=items.get(f"{_OWN}id", ""),
        root=items.get(f"{_OWN}root", record.root),
        analysis=items.get(f"{_OWN}analysis", record.analysis),
        morph_gloss=items.get(f"{_OWN}morph-gloss", record.morph_gloss),
    )


def _piece(morph: Element) -> Piece:
    """The lexeme's form is the underlying one, but a circumfix's names both halves: `t-...-se`."""
    items, morph_type = _items(morph), morph.get("type", "")
    kind = Kind.ROOT if morph_type in _ROOT_TYPES else Kind.INFIX if morph_type.startswith("infix") else None
    surface = Piece.listed(items.get("txt") or items.get("cf", ""), items.get("gls", ""), kind)
    lexeme = Piece.listed(items.get("cf", "")).form
    form = surface.form if not lexeme or any(gap in lexeme for gap in ("...", "…", "- ")) else lexeme
    return replace(
        surface,
        form=form.lstrip("*") if morph_type.startswith("bound") else form,
        before="=" if morph_type == "enclitic" else surface.before,
        after="=" if morph_type == "proclitic" else surface.after,
    )


def write_flextext(records: Iterable[Record], about: About, file: BinaryIO) -> None:
    """One text, with a paragraph for each analysis."""
    vernacular = about.language_code or "und"
    outside = etree.Element("interlinear-text")
    title = add(outside, "item", about.name, type="title", lang="en")
    file.write(f'{DECLARATION}<document version="2">\n<interlinear-text>\n{serialized(title)}\n<paragraphs>\n'.encode())
    for record in records:
        paragraph = etree.Element("paragraph")
        phrase = add(add(paragraph, "phrases"), "phrase")
        _add_items(phrase, vernacular, {"txt": record.text})
        words = add(phrase, "words")
        if record.is_sentence:
            for token in record.text.split():
                _add_items(add(words, "word"), vernacular, {"txt": token})
            _add_items(phrase, "en", {"gls": record.translation, f"{_OWN}kind": "sentence", f"{_OWN}id": record.id})
            _add_items(phrase, vernacular, {f"{_OWN}analysis": record.analysis if record.is_gold else ""})
        else:
            _add_word(words, record, vernacular)
        etree.indent(paragraph)
        file.write(f"{serialized(paragraph)}\n".encode())
    languages = add(outside, "languages")
    add(languages, "language", lang=vernacular, vernacular="true")
    if vernacular != "en":
        add(languages, "language", lang="en")
    file.write(f"</paragraphs>\n{serialized(languages)}\n</interlinear-text>\n</document>\n".encode())


def _add_word(words: Element, record: Record, vernacular: str) -> None:
    word = add(words, "word")
    _add_items(word, vernacular, {"txt": record.text})
    if record.is_gold:
        morphemes = add(word, "morphemes")
        for piece in pieces_of(record):
            morph = add(morphemes, "morph", type=_morph_type(piece))
            _add_items(morph, vernacular, {"txt": str(piece), "cf": str(piece)})
            _add_items(morph, "en", {"gls": piece.gloss})
        read_back = _token(word, {"txt": record.text})
        for name in ("analysis", "root", "morph_gloss"):
            if getattr(read_back, name) != getattr(record, name):
                add(word, "item", getattr(record, name), type=_OWN + name.replace("_", "-"), lang=vernacular)
    _add_items(word, "en", {"gls": record.gloss, "pos": record.pos, f"{_OWN}id": record.id})


def _morph_type(piece: Piece) -> str:
    if piece.kind == Kind.CLITIC:
        return "enclitic" if piece.before else "proclitic"
    if piece.kind == Kind.REDUPLICANT:
        return "suffix" if piece.before else "prefix"
    return str(piece.kind)


def _add_items(parent: Element, language: str, items: dict[str, str]) -> None:
    for item_type, value in items.items():
        if value:
            add(parent, "item", value, type=item_type, lang=language)
