"""What a FLEx folder's writing-system file (LDML) says of the letters."""

import re

from lxml import etree

from lexicon.formats.xml_files import parse
from lexicon.spelling import graphemes, normal
from lexicon.writing_systems import WritingSystem, is_symbol

MAX_BYTES = 1 << 20
_CHARACTER = r"(?:\\u[0-9A-Fa-f]{4}|\\U[0-9A-Fa-f]{8}|\\.|[^\s{}])"
_MEMBER = re.compile(rf"\{{([^{{}}]*)\}}|({_CHARACTER})(?:-({_CHARACTER}))?")
_ESCAPE = re.compile(r"\\(?:u([0-9A-Fa-f]{4})|U(000[0-9A-Fa-f]{5})|(.))")
_WORD_FORMING = re.compile(r"<WordForming>([^<]*)<")
_MAX_RANGE_LENGTH = 200
# FLEx lists these for every new language. A hyphen is in a word anyway, and Tibetan's dots part syllables.
_LISTED_FOR_ALL = "-\u0f0b\u0f0c\ufffc"


def described_in(content: bytes) -> WritingSystem:
    """Its word-forming signs and its digraphs. A damaged file says nothing."""
    try:
        root = parse(content)
    except etree.XMLSyntaxError:
        return WritingSystem()
    members = []
    for element in root.iterfind("characters/exemplarCharacters"):
        if element.get("type") is None:
            members += _members(element.text or "")
    for element in root.iterfind(".//{*}validChars"):  # before FLEx 9
        for listed in _WORD_FORMING.findall(element.get("value", "")):
            members += listed.split("\ufffc")
    symbols = [each for each in members if len(each) == 1 and is_symbol(each) and each not in _LISTED_FOR_ALL]
    digraphs = [normal(each).lower() for each in members if len(graphemes(each)) > 1]
    return WritingSystem().widened(WritingSystem(letters="".join(symbols), digraphs=tuple(digraphs)))


def _members(unicode_set: str) -> list[str]:
    r"""`[a-c\: {ng}]` gives a, b, c, the colon and ng."""
    members: list[str] = []
    for group, first, last in _MEMBER.findall(unicode_set.strip().removeprefix("[").removesuffix("]")):
        if last:
            codes = range(ord(_unescaped(first)[-1]), ord(_unescaped(last)[-1]) + 1)
            members += map(chr, codes[:_MAX_RANGE_LENGTH])
        else:
            members.append(_unescaped(group or first))
    return [each for each in members if not re.search("[\0\ud800-\udfff]", each)]


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda found: found[3] or chr(int(found[1] or found[2], 16)), text)
