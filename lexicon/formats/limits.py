"""The largest input that is read. Each limit stands well above real use."""

from collections.abc import Iterable, Iterator

from lexicon.formats.records import FormatError, Record, Refusal
from lexicon.messages import gettext as _
from lexicon.spelling import normal

MAX_FILE_BYTES = 200 * 1024 * 1024
MAX_RECORDS = 2_000_000
MAX_WORD_LETTERS = 200
MAX_SENTENCE_LETTERS = 5_000
MAX_LINE_LETTERS = 1_000_000
MAX_COLUMNS = 1_000


def check_size(name: str, size: int) -> None:
    if size > MAX_FILE_BYTES:
        message = _("%(name)s holds more than the limit of %(limit)d MB. Split it into smaller files.")
        raise FormatError(message % {"name": name, "limit": MAX_FILE_BYTES >> 20})


def check_count(name: str, count: int) -> None:
    if count > MAX_RECORDS:
        message = _("%(name)s holds more than the limit of %(limit)s entries. Split it into smaller files.")
        raise FormatError(message % {"name": name, "limit": f"{MAX_RECORDS:,}"})


def within_limits(name: str, records: Iterable[Record | Refusal]) -> Iterator[Record | Refusal]:
    for count, record in enumerate(records, 1):
        check_count(name, count)
        if isinstance(record, Record) and len(record.text) > MAX_WORD_LETTERS:
            yield refused_if_long(record)
        else:
            yield record


def refused_if_long(record: Record) -> Record | Refusal:
    if record.is_sentence:
        limit, message = MAX_SENTENCE_LETTERS, _("The sentence has %(length)d letters, and the limit is %(limit)d.")
    else:
        limit, message = MAX_WORD_LETTERS, _("The word has %(length)d letters, and the limit is %(limit)d.")
    length = len(normal(record.text))
    return Refusal(record.line, message % {"length": length, "limit": limit}) if length > limit else record
