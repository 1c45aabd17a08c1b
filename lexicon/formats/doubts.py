"""Why an analysis in a table or a dictionary is held back, and does not become gold."""

import re

import regex

from lexicon.analysis import AFFIX_SIGN, BOUNDARIES, EDGE_SIGNS, printed_forms, root_key, unescape
from lexicon.analysis.belonging import DOUBTFUL, has_letters_of, is_plainly_other, likeness
from lexicon.analysis.typed import OTHER_BOUNDARIES, SEVERAL, with_plain_signs
from lexicon.formats.interlinear.records import TokenRecord
from lexicon.formats.records import Record
from lexicon.messages import gettext as _
from lexicon.spelling import fold

_SPACED_SIGN = re.compile(rf" *([{EDGE_SIGNS}{OTHER_BOUNDARIES}]) *")
_BOUNDARY = re.compile(f"[{BOUNDARIES}{OTHER_BOUNDARIES}]")
_ANY_SIGN = re.compile(f"[{EDGE_SIGNS}{OTHER_BOUNDARIES} ]")
_SPACED_LIKENESS = 0.7
# Other traditions cut words with these. A full stop is refused with advice of its own.
_OTHER_CUT = regex.compile(r"[\p{Ps}\p{Pe}_/#:·•‧∙⋅*&^]")


def doubt_about(record: Record, previous: Record | None, following: Record | None) -> str:
    """Nothing, if it may be gold."""
    if record.analysis.replace(AFFIX_SIGN, "") == record.text:
        return ""
    spelled = record.text + record.root
    analysis = with_plain_signs(record.analysis, spelled)
    is_starred = analysis.startswith("*") and "*" not in spelled and not analysis.startswith("*0")
    if is_starred or (analysis.endswith(("?", "(?)")) and "?" not in spelled):
        return _("The analysis is marked as doubtful.")
    if SEVERAL.search(analysis) and likeness(record.text, SEVERAL.split(analysis)[0]) >= DOUBTFUL:
        return ""  # It is refused when it is read, with advice.
    neighbours = [each for each in (previous, following) if each]
    if is_plainly_other(record.text, analysis, [each.text for each in neighbours]) and not _is_vouched_for(record):
        return _("The analysis does not look like this word.")
    if " " not in spelled and _has_note(record.text, analysis):
        return _("The analysis seems to have a note in it.")
    if record.id and _is_vouched_for(record):
        return ""  # An export's gold may be odd. What was typed into one is judged beside the entry's gold.
    if reason := other_cut(analysis, spelled):
        return reason
    if slipped_from := next((each for each in neighbours if has_slipped(record, each)), None):
        return _("The analysis spells “%(word)s”, in the row beside it.") % {"word": slipped_from.text}
    return ""


def _is_vouched_for(record: Record) -> bool:
    """An export may hold a person's suppletive analysis, as go-ed for *went*. It says “gold”, and has its root."""
    if record.status.casefold() != "gold" and record.dictionary_root is None:
        return False
    return not record.root or root_key(record.root) in map(root_key, map(unescape, printed_forms(record.analysis)))


def _has_note(word: str, analysis: str) -> bool:
    """A space is a boundary in `adis an`, but not in `adis-an check` or `ask speaker`."""
    if " " not in analysis or " " not in (tight := _SPACED_SIGN.sub(r"\1", analysis)):
        return False
    own = likeness(word, analysis)
    return (
        own < _SPACED_LIKENESS or (own < 1 and bool(_BOUNDARY.search(tight))) or own < likeness(word, tight.split()[0])
    )


def other_cut(analysis: str, spelled: str) -> str:
    """Why `m_adis` or `s(m)alu` is not read. Beside a boundary, as in `-(y)a`, such a sign means something else."""
    signs = [sign for sign in _OTHER_CUT.findall(analysis[:-1]) if sign not in spelled]
    if signs and not _ANY_SIGN.search(analysis):
        message = _("“%(sign)s” is not a sign of the notation. Write a boundary as “-”, and an infix as “<um>”.")
        return message % {"sign": signs[0]}
    return ""


def has_slipped(record: Record | TokenRecord, neighbour: Record | TokenRecord) -> bool:
    """In a paradigm, analyses that have slipped by one place still look much like their words."""
    if not neighbour.analysis or not has_letters_of(neighbour.text, record.analysis):
        return False
    is_same_analysis = fold(neighbour.analysis) == fold(record.analysis)
    return not is_same_analysis and all(likeness(each.text, each.analysis) < 1 for each in (record, neighbour))
