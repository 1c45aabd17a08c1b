"""Read a whole file into rows that are fit to be matched, and report what did not arrive."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from django.utils.translation import gettext as _

from annotation.engines.base import Analyzer, Progress
from annotation.grammar.editing import analyzer_class_of
from annotation.learning import deep_roots
from annotation.transfer import proposal_codes
from annotation.transfer.report import Report
from lexicon.analysis import NotationError
from lexicon.formats.cldf.writer import kept_column_names
from lexicon.formats.records import Record, Refusal, Source
from lexicon.formats.tables.writers import kept_column_name
from lexicon.messages import UserError
from lexicon.models import Lexicon
from lexicon.spelling import normal

MAX_STATUSES = 50


@dataclass
class Intake:
    """A file's rows, with their analyses in the printed form."""

    rows: list[Record]
    source_format: str = ""
    # A row or an analysis of these words was left out, so the file does not say all that it means to of them.
    incomplete_words: set[str] = field(default_factory=set)


def take_in(
    lexicon: Lexicon, source: Source, records: Iterable[Record | Refusal], report: Report, progress: Progress
) -> Intake:
    intake, reader = Intake([], source.format), analyzer_class_of(lexicon)
    has_codes = proposal_codes.COLUMN in source.columns
    kept = lexicon.extra_columns
    exported = dict(
        zip(kept_column_names(kept) if source.format == "cldf" else map(kept_column_name, kept), kept, strict=True)
    )
    renamed = {column: name for column, name in exported.items() if column != name and column in source.columns}
    derived = deep_roots.column_in(lexicon, source)
    for record in records:
        progress(source.progress)
        if isinstance(record, Refusal):
            report.note("refused", record.line, "", record.reason)
            continue
        row = _with_own_columns(record, renamed) if renamed else record
        if derived:
            row = replace(row, extra={name: value for name, value in row.extra.items() if name != derived})
        if has_codes:
            row = proposal_codes.decoded(row, "status" in source.mapping)
            if record.analysis and not row.analysis:
                report.proposals += 1
        _add(intake, row, reader, report)
    if not intake.rows and report.refusals:
        line, _word, reason = report.refusals[0]
        raise UserError(_("No row could be loaded. Line %(line)d: %(reason)s") % {"line": line, "reason": reason})
    for held in source.held_back:
        report.note("held_back", held.line, held.word, f"{held.analysis}: {held.reason}")
        intake.incomplete_words.add(normal(held.word))
    report.held_back += source.held_back_count - len(source.held_back)
    report.records, report.passed_over = source.record_count, source.passed_over
    report.other_statuses = dict(source.other_statuses.most_common(MAX_STATUSES))
    report.warnings += source.warnings
    return intake


def _with_own_columns(row: Record, renamed: Mapping[str, str]) -> Record:
    return replace(row, extra={renamed.get(name, name): value for name, value in row.extra.items()})


def _add(intake: Intake, row: Record, reader: type[Analyzer], report: Report) -> None:
    if not row.is_gold and row.status != proposal_codes.TYPED:
        intake.rows.append(row)
        return
    try:
        intake.rows.append(replace(row, analysis=reader.read(row.analysis, normal(row.text), normal(row.root))))
    except NotationError as error:
        report.note("refused", row.line, row.text, str(error))
        intake.incomplete_words.add(normal(row.text))
        if row.original:  # The entry must still go back with its dictionary.
            intake.rows.append(replace(row, analysis="", morph_gloss="", root=row.original.values.get("root", "")))
