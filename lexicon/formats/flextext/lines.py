"""The items of a FLExText's phrases, words and morphs that are further lines."""

from lexicon.formats.interlinear.further_lines import GLOSS, LITERAL, NOTE, POS
from lexicon.formats.interlinear.parts import FORM, Cell
from lexicon.formats.xml_files import Element, text_of

OWN = "morphapp-"  # starts the type of an item that says what FLEx's own items cannot
NO_VALUE = "***"
# By the kind of line, the type of its items.
OF_PHRASES = {NOTE: "note", LITERAL: "lit"}
OF_WORDS = {GLOSS: "gls", POS: "pos", NOTE: f"{OWN}note"}
OF_MORPHS = {GLOSS: "gls", POS: "msa"}
# An irregular form has its category beside the lexeme's gloss: *went* is `go` and `.pst`.
BEFORE_GLOSS, AFTER_GLOSS = "glsPrepend", "glsAppend"


def is_guess(element: Element) -> bool:
    return element.get("analysisStatus", "").startswith("guess")


def line_items(holder: Element, types: dict[str, str]) -> dict[str, Element]:
    """The first item of a type is the line itself. Further notes go by their numbers, and others by their languages."""
    found = {}
    for kind, item_type in types.items():
        items = (item for item in holder.iterchildren("item") if item.get("type") == item_type and not is_guess(item))
        for number, item in enumerate((item for item in items if text_of(item) not in ("", NO_VALUE)), 1):
            found[f"{kind}:{number if kind == NOTE else item.get('lang', '')}" if number > 1 else kind] = item
    return found


def lines_of(holder: Element, types: dict[str, str]) -> dict[str, str]:
    return {line: text_of(item) for line, item in line_items(holder, types).items()}


def cell_of(morph: Element) -> Cell:
    before, after, spelled, lexeme = (
        text_of(morph.find(f"item[@type='{name}']")) for name in (BEFORE_GLOSS, AFTER_GLOSS, "txt", "cf")
    )
    values = lines_of(morph, OF_MORPHS)
    gloss = before + values[GLOSS] + after if GLOSS in values else ""
    return Cell({FORM: spelled or lexeme, **values, GLOSS: gloss})
