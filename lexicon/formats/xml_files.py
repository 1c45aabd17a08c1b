"""Stream XML without entities, and write it without the characters that XML forbids."""

import re
from collections.abc import Callable, Iterator
from typing import Any, cast

from lxml import etree

from lexicon.formats.files import DecodedFile, Progress
from lexicon.formats.records import FormatError
from lexicon.messages import gettext as _

Element = etree._Element
DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding=["'](?!(?i:utf))([\w.-]+)""")
_PROLOG = re.compile(r"(?:\s+|<\?.*?\?>|<!--.*?-->)*+<(?:!DOCTYPE\s+)?([\w:.-]+)", re.DOTALL | re.IGNORECASE)
_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def root_name(start: str) -> str:
    found = _PROLOG.match(start)
    return found[1].lower() if found else ""


def as_declared(text: DecodedFile) -> DecodedFile:
    """The declaration counts only in place of a guess, since an editor that saves as UTF-8 leaves it as it was."""
    declared = _DECLARED.match(text.file.head()) if text.is_guess else None
    return DecodedFile.of(text.file, declared[1].decode()) if declared else text


def elements(
    text: DecodedFile,
    root: str,
    tags: tuple[str, ...],
    progress: Progress | None = None,
    is_wanted: Callable[[Element], bool] = lambda element: True,
) -> Iterator[Element]:
    """The root as soon as it starts, then each whole element with one of the tags, which is freed afterwards."""
    name = text.file.name
    parser = etree.XMLPullParser(
        ("start", "end"), tag=(root, *tags), resolve_entities=False, no_network=True, encoding="utf-8"
    )
    has_root = False
    try:
        for number, block in enumerate(text.blocks(progress)):
            if not has_root and "<!ENTITY" in block:
                raise has_entities(name)
            parser.feed((block if number else block.lstrip()).encode())
            for event, element in cast("Iterator[tuple[str, Any]]", parser.read_events()):
                if event == "start" and not has_root:
                    if element.tag != root or element.getparent() is not None:
                        break
                    has_root = True
                    dtd = element.getroottree().docinfo.internalDTD
                    if dtd is not None and dtd.entities():
                        raise has_entities(name)
                    yield element
                elif event == "end" and element.tag != root and is_wanted(element):
                    if next(element.iter(etree.Entity), None) is not None:
                        raise has_entities(name)
                    yield element
                    element.clear()
                    while element.getprevious() is not None:
                        del element.getparent()[0]
        parser.close()
    except etree.XMLSyntaxError as error:
        message = _("%(name)s, line %(line)d: the XML is damaged or cut off (%(cause)s).")
        raise FormatError(message % {"name": name, "line": error.lineno or 1, "cause": error.msg}) from error
    if not has_root:
        raise FormatError(_("%(name)s does not start with a <%(tag)s> element.") % {"name": name, "tag": root})


def parse(xml: str | bytes) -> Element:
    return etree.fromstring(xml, etree.XMLParser(resolve_entities=False, no_network=True))


def serialized(element: Element) -> str:
    return etree.tostring(element, encoding="unicode", with_tail=False)


def line_of(element: Element) -> int:
    return cast("int | None", element.sourceline) or 0


def text_of(element: Element | None) -> str:
    if element is None:
        return ""
    return ("".join(map(str, element.itertext())) if len(element) else element.text or "").strip()


def allowed(text: str) -> str:
    return _FORBIDDEN.sub(" ", text)


def add(parent: Element, tag: str, text: str | None = None, /, **attributes: str) -> Element:
    child = etree.SubElement(parent, tag, {name: allowed(value) for name, value in attributes.items()})
    child.text = None if text is None else allowed(text)
    return child


def find_or_add(parent: Element, tag: str) -> Element:
    found = parent.find(tag)
    return add(parent, tag) if found is None else found


def has_entities(name: str) -> FormatError:
    message = _("%(name)s uses XML entities, which are not read because they can be unsafe. Export it again.")
    return FormatError(message % {"name": name})
