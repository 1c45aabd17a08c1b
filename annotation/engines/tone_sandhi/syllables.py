"""One romanised syllable, in POJ or Tâi-lô, with a tone mark or a digit."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

# The dot of o͘, and what people type for it.
DOTS = "\u0358\u00b7\u2022\u2027\u30fb\u02d9"
TONE_DIGITS = "123456789¹²³⁴⁵⁶⁷⁸⁹"
_TONE_OF_ACCENT = {
    "\u0301": 2, "\u0300": 3, "\u0302": 5, "\u030c": 6, "\u0303": 6, "\u0304": 7, "\u030d": 8, "\u0306": 9, "\u030b": 9,
}  # fmt: skip
_ACCENT_OF_TONE = {2: "\u0301", 3: "\u0300", 5: "\u0302", 6: "\u030c", 7: "\u0304", 8: "\u030d", 9: "\u030b"}
_ACCENT = re.compile(f"[{''.join(_TONE_OF_ACCENT)}]")
# A capital N is ⁿ only after a small letter: khoaN, but KHOAN.
_CAPITAL_NASAL = re.compile(f"(?<=[a-z{DOTS}])N(?=h?$)")
_TO_TAILO = tuple(
    (re.compile(spelling), tailo)
    for spelling, tailo in (
        ("[ⁿᴺ]", "nn"),
        (f"o[{DOTS}]|ou", "oo"),
        ("u\u0324", "ir"),
        ("o\u0324", "er"),
        ("^ch", "ts"),
        ("o(?=[ae])", "u"),
        ("ie(?=[nt]$)", "ia"),
        ("e(?=ng$|k$)", "i"),
        ("hnn$", "nnh"),
        ("oo(?=nn|ng|[mpk])", "o"),
        ("^(m|n|ng)o(?=h?$)", r"\1oo"),
    )
)
_SHAPE = re.compile(
    """(?:tsh|ts|ph|th|kh|ng|[pbmtnlkghsj])?
    (?: (?:a|ai|au|e|ee|i|ia|iau|io|ioo|iu|o|oo|u|ua|uai|ue|ui|ir|er|ere)(?:nn)?h?
      | (?:a|i|ia|o|ir)(?:m|p|ng|k) | (?:a|i|ia|u|ua|ir)[nt] | io(?:ng|k) | uang | (?:m|ng)h? )""",
    re.VERBOSE,
)
# Where a tone mark goes, best place first. POJ marks the o of a final oa or oe.
_TONE_PLACES = tuple(
    re.compile(place, re.IGNORECASE)
    for place in ("o(?=[ae](?:ⁿ|nn)?$)", "a", "e", "o", "[iu](?![iu])", "n(?=gh?$)", "m")
)


class Syllable(NamedTuple):
    letters: str  # in Tâi-lô, so that every spelling of a syllable is equal
    tone: int

    @property
    def key(self) -> str:
        return f"{self.letters}{self.tone}"

    @property
    def tone_class(self) -> str:
        """Tones 4 and 8 change in one way before -p, -t and -k, and in another before -h."""
        return f"{self.tone}h" if self.tone in (4, 8) and self.letters.endswith("h") else str(self.tone)


@lru_cache(maxsize=20_000)
def read_syllable(text: str) -> Syllable | None:
    """None for what is no syllable of the language, such as a foreign word."""
    bare, tones = _without_tone(text)
    letters = _CAPITAL_NASAL.sub("nn", bare).lower()
    for spelling, tailo in _TO_TAILO:
        letters = spelling.sub(tailo, letters)
    if len(tones) > 1 or not _SHAPE.fullmatch(letters):
        return None
    checked = letters[-1] in "ptkh"
    tone = tones.pop() if tones else 4 if checked else 1
    return None if tone in (4, 8) and not checked else Syllable(letters, tone)


def in_tone(text: str, tone: int, *, digits: bool) -> str:
    """A syllable as it was spelled, in another tone. A final -h drops in a long tone: beh → be."""
    bare = _without_tone(text)[0]
    if tone not in (4, 8):
        bare = re.sub("(?<=.)[hH](?=(?:ⁿ|ᴺ|nn|N)?$)", "", bare)
    if digits:
        return unicodedata.normalize("NFC", f"{bare}{tone}")
    written = _ACCENT.search(unicodedata.normalize("NFD", text))
    places = (found.end() for place in _TONE_PLACES if (found := place.search(bare)))
    place = written.start() if written else next(places, 0)
    return unicodedata.normalize("NFC", bare[:place] + _ACCENT_OF_TONE.get(tone, "") + bare[place:])


def _without_tone(text: str) -> tuple[str, set[int]]:
    text = unicodedata.normalize("NFD", text).replace("ı", "i")
    tones = {_TONE_OF_ACCENT[accent] for accent in _ACCENT.findall(text)}
    if text and text[-1] in TONE_DIGITS:
        tones.add(unicodedata.digit(text[-1]))
        text = text[:-1]
    return _ACCENT.sub("", text), tones
