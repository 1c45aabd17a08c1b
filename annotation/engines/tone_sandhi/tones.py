"""From a base tone and a mark to the tone that is spoken: the paper's Table 1."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from annotation.engines.grammar import GrammarError, Pack
from annotation.engines.tone_sandhi.syllables import Syllable
from lexicon.messages import gettext as _
from lexicon.messages import gettext_noop

NORMAL, BASE, FOLLOWING, NEUTRAL, UNDECIDED = "", "#", "@", "%", "*"
MARK_NAMES = {
    NORMAL: gettext_noop("normal sandhi"),
    BASE: gettext_noop("base tone"),
    FOLLOWING: gettext_noop("following sandhi"),
    NEUTRAL: gettext_noop("neutral sandhi"),
    "$": gettext_noop("double sandhi"),
    "&": gettext_noop("sandhi before á"),
    "~": gettext_noop("triplicate sandhi"),
    "^": gettext_noop("rising sandhi"),
    UNDECIDED: gettext_noop("undecided"),
}
MARKS = tuple(mark for mark in MARK_NAMES if mark != UNDECIDED)
TONE_CLASSES = ("1", "2", "3", "4", "4h", "5", "6", "7", "8", "8h", "9")
_COLUMNS = dict(zip(MARKS, "normal tone following neutral double before_a triplicate rising".split(), strict=True))  # noqa: SIM905


class Spoken(NamedTuple):
    tone: int
    contour: str


# Base tone class → mark → what is spoken. For `@`, the class is that of the syllable before.
ToneTable = dict[str, dict[str, Spoken]]


def tone_table(pack: Pack) -> ToneTable:
    rows = {row["tone"]: row for row in pack.tables["tones"]}
    if set(rows) != set(TONE_CLASSES):
        message = _("The table of tones needs one row for each of these, and no other: %(tones)s.")
        raise GrammarError(message % {"tones": ", ".join(TONE_CLASSES)})
    for name, row in rows.items():
        if not re.fullmatch("[1-5]{1,3}", row["contour"]):
            raise GrammarError(_("Tone %(tone)s: a contour is one to three digits from 1 to 5.") % {"tone": name})
    accent = -1 if pack.text("accent") == "northern" else 0

    def spoken(name: str, mark: str) -> Spoken:
        cell = rows[name][_COLUMNS[mark]] or rows[name]["normal"]
        if not re.fullmatch("[1-9](/[1-9])?|[48]h", cell):
            message = _("Tone %(tone)s: “%(cell)s” is not a tone from 1 to 9, or two with a slash between them.")
            raise GrammarError(message % {"tone": name, "cell": cell})
        tone = cell.split("/")[accent]
        return Spoken(int(tone[0]), rows[tone]["contour"])

    return {name: {mark: spoken(name, mark) for mark in MARKS} for name in TONE_CLASSES}


def speak(table: ToneTable, syllable: Syllable, mark: str, before: Syllable | None) -> Spoken | None:
    """None where the mark is undecided. With no syllable before it to follow, `@` is neutral."""
    if mark != FOLLOWING:
        return table[syllable.tone_class].get(mark)
    return table[before.tone_class][mark] if before else table[syllable.tone_class][NEUTRAL]


def ends_group(marks: Sequence[str], index: int) -> bool:
    """A tone group runs to a base tone, and takes in the unstressed syllables after it."""
    unstressed = (NEUTRAL, FOLLOWING)
    return marks[index] in (BASE, *unstressed) and (index + 1 == len(marks) or marks[index + 1] not in unstressed)
