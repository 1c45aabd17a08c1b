"""Write a long new document in little memory. ELAN lists tier after tier, but they grow sentence by sentence."""

import io
import re
from collections.abc import Iterable
from typing import IO

from lxml import etree

from lexicon.formats.elan.document import Tier
from lexicon.formats.elan.editing import INDENT
from lexicon.formats.xml_files import serialized

_MARK = re.compile(rb"<\?spooled (\d+) (\d+)\?>")


def spool(tiers: Iterable[Tier], file: IO[bytes]) -> None:
    """Move what stands under the finished sentences to the file, and leave on each tier a mark of where it is."""
    for tier in tiers:
        if not tier.parent:
            for sentence in tier.annotations:
                sentence.children.clear()
        elif wrappers := tier.element.findall("ANNOTATION"):
            for each in wrappers:
                tier.element.remove(each)
                etree.indent(each, INDENT, level=2)
            start = file.seek(0, io.SEEK_END)
            size = file.write(f"\n{2 * INDENT}".join(map(serialized, wrappers)).encode())
            tier.element.append(etree.ProcessingInstruction("spooled", f"{start} {size}"))
            del tier.annotations[:-1]  # With none, it would pass for a template's empty tier.


def write_with_spooled(document: bytes, spooled: IO[bytes], file: IO[bytes]) -> None:
    reached = 0
    for mark in _MARK.finditer(document):
        spooled.seek(int(mark[1]))
        file.write(document[reached : mark.start()] + spooled.read(int(mark[2])))
        reached = mark.end()
    file.write(document[reached:])
