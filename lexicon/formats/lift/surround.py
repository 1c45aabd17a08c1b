"""What a LIFT file and its folder hold besides the entries, and how two such are put together."""

import re
from base64 import b64decode, b64encode
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Self

from lxml import etree

from lexicon.formats.files import File
from lexicon.formats.originals import Surround
from lexicon.formats.xml_files import DECLARATION, Element, parse, serialized

MAX_COMPANION_BYTES = 20 * 2**20
_COMPANION = re.compile(r"(WritingSystems/[^/:.][^/:]*|[^/:]+\.(lift-ranges|WeSayConfig))", re.IGNORECASE)
_CONTAINERS = ("ranges", "range", "fields")
_HEADER_ORDER = ("description", "ranges", "fields")


@dataclass(kw_only=True)
class LiftSurround(Surround):
    writing_system: str = ""
    meaning_language: str = "en"
    header: str = ""
    name: str = ""  # of the LIFT file in its folder, with no ending
    companions: dict[str, str] = field(default_factory=dict)  # path in the folder → content in Base64

    def keep_companions(self, folder: Mapping[str, File]) -> list[str]:
        """Keep the files that describe the dictionary, and name the others, which are mostly pictures and sounds."""
        left_out, room = [], MAX_COMPANION_BYTES
        for path, file in sorted(folder.items()):
            if _COMPANION.fullmatch(path) and file.size <= room:
                room -= file.size
                self.companions[path] = b64encode(file.head(file.size)).decode()
            else:
                left_out.append(path)
        return left_out

    def add(self, later: Self) -> None:
        self.writing_system, self.meaning_language = later.writing_system, later.meaning_language
        self.name = self.name or later.name
        header = parse(later.header or "<header/>")
        own_ranges = next(filter(_is_ranges, self.companions), "")
        for path, content in later.companions.items():
            # FLEx looks for a range in one file only, so all must be in the same.
            if own_ranges and _is_ranges(path) and (both := _merged_ranges(self.companions[own_ranges], content)):
                self.companions[own_ranges] = both
                for each in header.iter("range"):
                    if re.split(r"[/\\]", each.get("href", ""))[-1] == path != own_ranges:
                        each.set("href", own_ranges)
            else:
                self.companions[path] = content
        merged = parse(self.header or "<header/>")
        _merge(merged, header)
        for tag in _HEADER_ORDER:
            merged.extend(merged.findall(tag))
        self.header = serialized(merged)
        replaced = {identity(parse(entry)) or entry for entry in later.kept}
        self.kept = [entry for entry in self.kept if (identity(parse(entry)) or entry) not in replaced] + later.kept


def identity(entry: Element) -> str:
    return entry.get("guid") or entry.get("id", "")


def ids_in(entry: Element) -> set[str]:
    """By any of these a relation may point at the entry, or at one of its senses."""
    return {
        value
        for each in entry.iter("entry", "sense", "subsense")
        for name in ("id", "guid")
        if (value := each.get(name))
    }


def _is_ranges(path: str) -> bool:
    return path.lower().endswith(".lift-ranges")


def _merged_ranges(earlier: str, later: str) -> str:
    """Nothing, if one of them is not plain XML."""
    if earlier == later:
        return earlier
    try:
        merged, added = parse(b64decode(earlier)), parse(b64decode(later))
    except etree.XMLSyntaxError:
        return ""
    if any(each.getroottree().docinfo.internalDTD is not None for each in (merged, added)):
        return ""
    _merge(merged, added)
    return b64encode(f"{DECLARATION}{serialized(merged)}\n".encode()).decode()


def _merge(earlier: Element, later: Element) -> None:
    def key(element: Element) -> tuple[str, str | None, str | None]:
        # FLEx repeats an id under different parents, as with the values of inflection features.
        return element.tag, element.get("id", element.get("tag", element.get("lang"))), element.get("parent")

    known: dict[object, list[Element]] = {}
    for child in earlier.iterchildren("*"):
        known.setdefault(key(child), []).append(child)
    for name, value in later.items():
        earlier.set(name, value)
    for child in list(later.iterchildren("*")):
        if not known.get(key(child)):
            earlier.append(child)
        elif child.tag in (*_CONTAINERS, "description"):
            _merge(known[key(child)].pop(0), child)
        else:
            earlier.replace(known[key(child)].pop(0), child)
