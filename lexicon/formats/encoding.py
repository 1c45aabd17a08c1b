"""Tell a text file's encoding from its bytes."""

import codecs
import re
from io import BytesIO
from itertools import islice

import chardet

from lexicon.formats.records import FormatError
from lexicon.messages import gettext as _

ENCODINGS = (
    "utf-8", "utf-16", "windows-1252", "big5", "gb18030", "windows-1250", "windows-1251", "windows-1253",
    "windows-1254", "windows-1255", "windows-1256", "windows-1258", "cp874", "shift_jis", "euc-kr", "macintosh",
)  # fmt: skip

# Those that the bytes prove. Any other is a guess.
UNICODE = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
# With every encoding to choose from, a short list in a rare language is often misnamed.
_GUESSED = ("cp1252", "big5", "gb18030")
# These need a few words to go by: a lone é is a letter of theirs too.
_OTHER_ALPHABETS = ("cp1251", "cp1253", "cp1255", "cp1256", "cp874")
_FEW_BYTES = 10
# What Windows saves under these names has more characters than the standard.
_WINDOWS_SUPERSETS = {"big5": "cp950", "shift_jis": "cp932", "euc_kr": "cp949", "gb2312": "gb18030"}
_BEYOND_ASCII = re.compile(rb"(?:.{0,10}[\x80-\xff])+.{0,10}")
# So few that a damaged byte further down a UTF-8 file does not change the guess, and is refused with its line.
_SAMPLE_BYTES = 2000


def codec_for(encoding: str) -> str:
    try:
        name = codecs.lookup(encoding).name
        is_text = "a,\n".encode(name).decode(name) == "a,\n" and not re.search("escape|idna|punycode|utf-7", name)
    except (LookupError, ValueError):
        is_text = False
    if not is_text:
        message = _("“%(encoding)s” is not a known encoding. Usual ones are %(names)s.")
        raise FormatError(message % {"encoding": encoding, "names": ", ".join(ENCODINGS[:5])})
    return _WINDOWS_SUPERSETS.get(name, name)


def detect(content: bytes) -> str:
    sample = _sample(content)[: _SAMPLE_BYTES + 1]
    guessed = _GUESSED + _OTHER_ALPHABETS if sum(byte > 127 for byte in sample) > _FEW_BYTES else _GUESSED
    found = chardet.detect(sample, max_bytes=_SAMPLE_BYTES, include_encodings=("ascii", *UNICODE, *guessed))
    # No encoding fits a damaged file, and reading it as UTF-8 names the line.
    return (found["encoding"] or "ascii").lower().replace("ascii", "utf-8")


def _sample(content: bytes) -> bytes:
    """The stretches that tell encodings apart. Given the English around them, chardet takes Big5 for Windows-1252."""
    if b"\0" in content:
        return content  # UTF-16 cannot be cut at any byte.
    stretches = (each for line in BytesIO(content) if not line.isascii() for each in _BEYOND_ASCII.findall(line))
    return b"".join(each + b"\n" for each in islice(stretches, _SAMPLE_BYTES))
