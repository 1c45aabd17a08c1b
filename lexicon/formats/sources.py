"""What all readers share: the limits, and the checks by which nothing wrong or missing passes in silence."""

import re
from abc import abstractmethod
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import chain, islice, pairwise

from lexicon.analysis import EDGE_SIGNS, affix_of
from lexicon.analysis.belonging import likeness
from lexicon.analysis.placeholders import is_placeholder, is_placeholder_root
from lexicon.analysis.typed import with_plain_signs
from lexicon.formats.doubts import doubt_about
from lexicon.formats.fields import is_sum
from lexicon.formats.files import DecodedFile, File, some
from lexicon.formats.limits import within_limits
from lexicon.formats.records import STATUSES, FormatError, HeldBack, ReadOptions, Record, Refusal, Source
from lexicon.messages import gettext as _
from lexicon.spelling import fold
from lexicon.writing_guesses import guess_from_forms
from lexicon.writing_systems import WritingSystem, is_tag

_MAX_WARNINGS = 50
_MAX_HELD_BACK = 1000
_MAX_SAMPLES = 6
_MAX_LINES = 200  # in one warning
_FIRST_RECORDS = 2000  # enough for a preview's guess
_MAX_HEADWORDS = 50_000
_FULL_FILE_BYTES = 20_000
_MANY_REFUSALS = 20
_EDGE_SIGN = re.compile(f"[{EDGE_SIGNS}]")


class FileSource(Source):
    """A reader says in `read` what its file holds. Whoever asks for `records` gets that after the checks."""

    def __init__(self, format: str, file: File | DecodedFile, options: ReadOptions) -> None:
        super().__init__(format=format)
        self.file = file
        if isinstance(file, DecodedFile):
            self.encoding, self.encoding_is_guess, file = file.encoding, file.is_guess, file.file
        self.name, self.size, self.options = file.name, file.size, options
        self.writing_system = options.writing_system or WritingSystem()
        self._lines_with: dict[str, dict[int, None]] = defaultdict(dict)
        self.warned_lines = 0

    @abstractmethod
    def read(self) -> Iterator[Record | Refusal]: ...

    def records(self) -> Iterator[Record | Refusal]:
        self.start_counting()
        found: Iterable[Record | Refusal] = within_limits(self.name, self.read())
        read_count, reasons, first_lines = 0, Counter[str](), dict[str, int]()
        for record in self._screened(found) if self.lists_entries else found:
            if isinstance(record, Record):
                read_count += 1
                if self.lists_entries and read_count <= _FIRST_RECORDS:
                    self.note_samples([_by_column(record, self.mapping)])
            elif len(reasons) < _MAX_WARNINGS or record.reason in reasons:
                reasons[record.reason] += 1
                first_lines.setdefault(record.reason, record.line)
            yield record
        if not read_count and not reasons:
            self._found_nothing()
        elif reasons.total() >= max(_MANY_REFUSALS, 9 * read_count):
            reason = reasons.most_common(1)[0][0]
            message = _("Almost nothing of %(name)s could be read: %(count)d records. Line %(line)d: %(reason)s")
            place = {"name": self.name, "count": read_count, "line": first_lines[reason], "reason": reason}
            raise FormatError(message % place)
        self.end_warnings()
        self.progress = 1

    def start_counting(self) -> None:
        self.record_count = self.passed_over = self.held_back_count = 0
        self.held_back.clear()
        self.other_statuses.clear()

    def note_samples(self, rows: Iterable[Mapping[str, str]]) -> None:
        """The first few values of each column."""
        for row in rows:
            for column, value in row.items():
                if value and len(found := self.samples.setdefault(column, [])) < _MAX_SAMPLES and value not in found:
                    found.append(value)

    def advance(self, share: float) -> None:
        self.progress = share

    def warn(self, message: str) -> None:
        if len(self.warnings) >= _MAX_WARNINGS:
            message = _("There are more warnings than can be listed.")
        if message not in self.warnings:
            self.warnings.append(message)

    def warn_at(self, line: int, message: str) -> None:
        """The lines that share a message are listed in one warning, at the end."""
        self._lines_with[message][line] = None
        self.warned_lines += 1

    def end_warnings(self) -> None:
        for message, lines in self._lines_with.items():
            listed = some([str(line) for line in islice(lines, _MAX_LINES + 1)], _MAX_LINES)
            place = (
                _("Line %(lines)s: %(message)s") if len(lines) == 1 else _("%(message)s Lines (%(count)d): %(lines)s")
            )
            self.warn(place % {"message": message, "count": len(lines), "lines": listed})
        self._warn_of_other_letters()

    def point_out_sum(self, line: int, cells: Iterable[str]) -> None:
        message = _("Line %(line)d: “%(row)s” looks like a row of sums. If it is no entry, delete it.")
        self.warn(message % {"line": line, "row": " ".join(cells)[:60]})

    def hold_back(self, record: Record, reason: str) -> Record:
        """List the record's analysis, and give the record without it."""
        self.held_back_count += 1
        if len(self.held_back) < _MAX_HELD_BACK:
            self.held_back.append(HeldBack(record.line, record.text, record.analysis, reason))
        root = record.root if record.dictionary_root is None else record.dictionary_root
        return replace(record, analysis="", morph_gloss="", root=root if self.lists_entries else "")

    def guess(self, system: WritingSystem) -> None:
        """Add to what the file shows of its writing system."""
        tag, gloss_tag = (each if is_tag(each) and each != "und" else "" for each in (system.tag, system.gloss_tag))
        known = replace(system, tag=tag, gloss_tag=gloss_tag)
        self.guessed_writing_system = self.guessed_writing_system.widened(known)
        self.writing_system = self.options.writing_system or self.guessed_writing_system

    def why_nothing(self) -> str:
        """Why a file gave no record, as a sentence; nothing if it is just an empty list."""
        if self.record_count == self.passed_over and (self.passed_over or self.size < _FULL_FILE_BYTES):
            return ""
        return _("It has no entry where this format has them. If it is of another format, choose that one.")

    def _found_nothing(self) -> None:
        if reason := self.why_nothing():
            raise FormatError(_("Nothing was read from %(name)s. %(reason)s") % {"name": self.name, "reason": reason})
        self.warn(_("%(name)s holds no entries.") % {"name": self.name})

    def _warn_of_other_letters(self) -> None:
        if self.lists_entries or self.options.sentences:
            return
        guessed, used = self.guessed_writing_system, self.writing_system
        if signs := [sign for sign in guessed.letters if sign not in used.letters + "".join(used.digraphs)]:
            message = _(
                "These signs seem to be letters in the file, but the lexicon's writing system cuts words at them: "
                "%(signs)s"
            )
            self.warn(message % {"signs": " ".join(signs)})
        if guessed.case_matters and not used.case_matters:
            self.warn(_("Capitals seem to be other sounds in the file, but the lexicon's writing system ignores case."))

    def _screened(self, found: Iterable[Record | Refusal]) -> Iterator[Record | Refusal]:
        headwords: list[str] = []
        analyses_in: Counter[str] = Counter()
        previous = None
        for as_read, following in pairwise(chain(found, [Refusal(0, "")])):
            if isinstance(record := as_read, Record):
                if not record.is_sentence:
                    next_row = following if isinstance(following, Record) else None
                    record, previous = self._checked(record, previous, next_row), record
                    if len(headwords) < _FIRST_RECORDS:
                        analyses_in.update(_columns_with_analysis(record))
                    if len(headwords) < _MAX_HEADWORDS and not is_sum(record.text, is_last=False):
                        headwords.append(record.text)
                        if len(headwords) == _FIRST_RECORDS:
                            self.guess(guess_from_forms(headwords))
                record = self._with_status(record)
            yield record
        self.guess(guess_from_forms(headwords))
        for column, count in analyses_in.most_common(1):
            if "analysis" not in self.mapping and count * 10 >= min(len(headwords), _FIRST_RECORDS):
                message = _("“%(column)s” seems to hold analyses. They are not gold unless it is chosen as “analysis”.")
                self.warn(message % {"column": column})

    def _checked(self, record: Record, previous: Record | None, following: Record | None) -> Record:
        if record.root and is_placeholder_root(record.root, record.text):
            record = replace(record, root="")
        if record.morph_gloss and not record.morph_gloss.isascii():
            record = replace(record, morph_gloss=with_plain_signs(record.morph_gloss, _spelled_in_glosses(record)))
        if record.analysis and (reason := self._doubt(record, previous, following)):
            is_also_root = record.root == record.analysis and is_placeholder(record.root, record.text)
            record = self.hold_back(replace(record, root="") if is_also_root else record, reason)
        if record.affix:
            return record
        affix = affix_of(record.text, variant=record.variant, pos=record.pos, gloss=record.gloss)
        return replace(record, affix=affix) if affix else record

    def _doubt(self, record: Record, previous: Record | None, following: Record | None) -> str:
        if is_placeholder(record.analysis, record.text):
            return _("This is a placeholder.")
        # The marks of a text are checked against it letter by letter, when they are read.
        is_cut = self._may_be_gold(record) and not self.options.sentences
        return doubt_about(record, previous, following) if is_cut else ""

    def _may_be_gold(self, record: Record) -> bool:
        return record.is_gold or fold(record.status) in map(fold, self.options.gold_statuses)

    def _with_status(self, record: Record) -> Record:
        if not record.analysis or record.is_gold:
            return record
        if self._may_be_gold(record):
            return replace(record, status="gold")
        if record.status.casefold() not in STATUSES:
            self.other_statuses[record.status] += 1
        return record


def _by_column(record: Record, mapping: Mapping[str, str]) -> dict[str, str]:
    values = {column: getattr(record, field, record.text) for field, column in mapping.items()}
    return {**record.extra, **{column: str(value) for column, value in values.items() if value is not None}}


def _spelled_in_glosses(record: Record) -> str:
    """A dash is a boundary in a gloss line only if the analysis has it too: `3–4` may be a gloss."""
    return "".join(each for each in record.morph_gloss if each not in record.analysis or each in record.text)


def _columns_with_analysis(record: Record) -> Iterator[str]:
    for column, value in record.extra.items():
        cuts = len(_EDGE_SIGN.findall(value)) if len(value) <= 3 * len(record.text) else 0
        if cuts > len(_EDGE_SIGN.findall(record.text)) and likeness(record.text, value) == 1:
            yield column
