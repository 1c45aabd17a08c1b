"""Write LIFT 0.13: each entry as it came, or newly made, with its analyses in fields of their own."""

import re
import zipfile
from base64 import b64decode
from collections.abc import Iterable, Sequence
from typing import IO

from lxml import etree

from lexicon.analysis import CLITIC_SIGN, affix_of
from lexicon.formats.entries import SENSE_SEPARATOR, entries, joined, senses_of
from lexicon.formats.lift.edits import add_field, apply_edits, put
from lexicon.formats.lift.forms import add_form
from lexicon.formats.lift.reader import COMPONENT_TYPES, OWN, Languages
from lexicon.formats.lift.senses import add_senses
from lexicon.formats.lift.surround import LiftSurround, identity
from lexicon.formats.originals import values_of
from lexicon.formats.records import About, Original, Record
from lexicon.formats.xml_files import DECLARATION, Element, add, allowed, find_or_add, parse, serialized
from lexicon.formats.zips import undated_member
from lexicon.spelling import normal

_UUID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}", re.IGNORECASE)
_REWRITTEN = re.compile(rf"{OWN}(analysis|morph-gloss|proposal|edited)")
_DECLARED = {
    "analysis": "The gold analysis, in Leipzig signs.",
    "analysis-root": "The root of the gold analysis.",
    "morph-gloss": "A gloss for each morph of the gold analysis.",
    "proposal": "An analysis that is not gold.",
    "root": "The dictionary's root.",
}


def write_lift(records: Iterable[Record], about: About, file: IO[bytes], *, changed_only: bool = False) -> None:
    """With `changed_only`, an entry that is as the last LIFT file had it is left out."""
    frame = LiftSurround.parse(about.frame)
    system = about.writing_system
    usual = Languages(
        system.tag or frame.writing_system or about.language_tag, system.gloss_tag or frame.meaning_language
    )
    file.write(f'{DECLARATION}<lift version="0.13" producer="morphapp">\n{_header(frame)}\n'.encode())
    written = set()
    for group in entries(records):
        record, original = group[0], group[0].original
        languages = Languages(**original.reading) if original else usual
        entry = _given_back(record, original, about) if original else _made(record, languages)
        _add_analyses(entry, group, languages)
        if changed_only and original and _content(entry) == _content(parse(original.text)):
            continue
        written.add(identity(entry))
        file.write(f"{serialized(entry)}\n".encode())
    written.discard("")
    for kept in [] if changed_only else frame.kept:
        # An entry may be deleted or refused in one file and live in another.
        if identity(parse(kept)) not in written:
            file.write(f"{kept}\n".encode())
    file.write(b"</lift>\n")


def write_lift_folder(records: Iterable[Record], about: About, file: IO[bytes]) -> None:
    frame = LiftSurround.parse(about.frame)
    name = re.sub(r'[\x00-\x1f/\\:*?"<>|]', "_", frame.name or about.name[:60]).strip(". ") or "lexicon"
    with zipfile.ZipFile(file, "w") as archive:
        with archive.open(undated_member(f"{name}/{name}.lift"), "w") as member:
            write_lift(records, about, member)
        for path, content in frame.companions.items():
            archive.writestr(undated_member(f"{name}/{path}"), b64decode(content))


def _header(frame: LiftSurround) -> str:
    header = parse(frame.header or "<header/>")
    fields = find_or_add(header, "fields")
    declared = {field.get("tag") for field in fields.iterchildren("field")}
    for name, description in _DECLARED.items():
        if OWN + name not in declared:
            add_form(add(fields, "field", tag=OWN + name), "en", description)
    return serialized(header)


def is_written_as(record: Record, found: Original, about: About) -> bool:
    """Whether an export of the record would be the one that was found in a file, apart from its analyses."""
    expected = (
        _given_back(record, record.original, about) if record.original else _made(record, Languages(**found.reading))
    )
    return _content(_without_analyses(expected)) == _content(_without_analyses(parse(found.text)))


def _without_analyses(entry: Element) -> Element:
    for field in entry.findall("field"):
        if _REWRITTEN.match(field.get("type", "")):
            entry.remove(field)
    return entry


def _content(element: Element) -> list[object]:
    """What it says, whatever its indentation, and the order of its kinds of element."""
    texts = (normal(text or "") for text in (element.text, element.tail))
    children = sorted(element.iterchildren("*"), key=lambda child: (child.tag, child.get("type", "")))
    return [element.tag, dict(element.items()), *texts, *map(_content, children)]


def _given_back(record: Record, original: Original, about: About) -> Element:
    entry = _without_analyses(parse(original.text))
    apply_edits(entry, record, original)
    for link in [each for each in entry.iter("relation", "variant") if each.get("ref") in about.deleted_ids]:
        _unlink(link)
        if link.get("type") in COMPONENT_TYPES and (root := values_of(record).get("root")):
            put(entry, "root", root, Languages(**original.reading))  # The relation may have been what gave it.
    return entry


def _unlink(link: Element) -> None:
    if link.tag == "variant" and link.find("form") is not None:
        del link.attrib["ref"]
    elif (parent := link.getparent()) is not None:
        parent.remove(link)


def _made(record: Record, languages: Languages) -> Element:
    entry = etree.Element("entry", {"id": allowed(record.id)} if record.id else {})
    if _UUID.fullmatch(record.id):
        entry.set("guid", record.id)
    add_form(add(entry, "lexical-unit"), languages.vernacular, record.text)
    if morph_type := _morph_type(record):
        add(entry, "trait", name="morph-type", value=morph_type)
    if record.is_sentence:
        add(entry, "trait", name=f"{OWN}kind", value="sentence")
    add_senses(entry, senses_of(record), languages.meaning)
    for name, value in values_of(record).items():
        if name == "variant":
            _add_variants(entry, record, languages)
        elif name not in ("text", "gloss", "pos"):
            put(entry, name, value, languages)
    for column, value in record.extra.items():
        add_field(entry, f"column-{column}", languages.meaning, value)
    etree.indent(entry)
    return entry


def _add_variants(entry: Element, record: Record, languages: Languages) -> None:
    """FLEx takes each for an allomorph."""
    forms = record.variant.split(SENSE_SEPARATOR)
    for form in forms if joined(forms) == record.variant else [record.variant]:
        put(entry, "variant", form, languages)


def _morph_type(record: Record) -> str:
    if record.is_sentence:
        return "phrase"
    affix = record.affix or affix_of(record.text, pos=record.pos, gloss=record.gloss)
    if affix and affix.type == "clitic" and record.text.startswith(CLITIC_SIGN):
        return "enclitic"
    return affix.type if affix else ""


def _add_analyses(entry: Element, group: Sequence[Record], languages: Languages) -> None:
    """LIFT allows one field of each type, so further analyses are numbered."""
    for number, record in enumerate((record for record in group if record.is_gold), 1):
        suffix = f"-{number}" if number > 1 else ""
        add_field(entry, f"analysis{suffix}", languages.vernacular, record.analysis)
        add_field(entry, f"analysis-root{suffix}", languages.vernacular, record.root)
        add_field(entry, f"morph-gloss{suffix}", languages.meaning, record.morph_gloss)
    proposals = joined(record.analysis for record in group if not record.is_gold)
    add_field(entry, "proposal", languages.vernacular, proposals)
