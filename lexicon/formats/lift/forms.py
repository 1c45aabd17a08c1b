"""Set the text of LIFT's forms, which each hold a value in one language."""

from lexicon.formats.xml_files import Element, add, allowed, find_or_add

_WORTHLESS_EMPTY = ("variant", "definition", "translation", "example", "field")


def add_form(parent: Element, language: str, text: str) -> None:
    """FLEx exports empty forms, and LIFT allows one for each language."""
    for form in parent.findall("form"):
        if form.get("lang") == language:
            parent.remove(form)
    add(add(parent, "form", lang=language), "text", text)


def replace_value(slot: Element, value: str) -> None:
    if not value:
        _remove(slot)
    elif slot.tag in ("form", "gloss"):
        text = find_or_add(slot, "text")
        text.clear()
        text.text = allowed(value)
    else:
        slot.set("value", allowed(value))


def _remove(element: Element) -> None:
    if (parent := element.getparent()) is not None:
        parent.remove(element)
        if parent.tag in _WORTHLESS_EMPTY and not len(parent):
            _remove(parent)
