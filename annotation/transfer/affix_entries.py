"""Report which of a file's affixes the grammar will have, with a row for each allomorph."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from annotation.engines.grammar import AFFIXES, Edit, GrammarError, Row
from annotation.engines.packs import check_pack
from annotation.grammar.editing import analyzer_class_of, current_pack, edited_away
from annotation.transfer.report import Report
from lexicon.analysis import BOUNDARIES, is_bound_root
from lexicon.formats.records import Record
from lexicon.models import Lexicon


def report_affixes(lexicon: Lexicon, records: Sequence[Record], report: Report) -> None:
    """Call it before the records are stored."""
    if not analyzer_class_of(lexicon).has_morphs:
        return
    pack = current_pack(lexicon)
    known = {(row["form"], row["type"]) for row in (*pack.tables[AFFIXES.name], *edited_away(lexicon))}
    for line, row in _rows(records):
        if (row["form"], row["type"]) in known:
            continue
        known.add((row["form"], row["type"]))
        try:
            check_pack(pack.edited([Edit(AFFIXES.name, after=row)]))
            report.affixes += 1
        except GrammarError as error:
            message = _("Line %(line)d: the affix did not join the grammar. %(reason)s")
            report.warnings.append(message % {"line": line, "reason": error})


def _rows(records: Sequence[Record]) -> Iterator[tuple[int, Row]]:
    roots = {record.root for record in records if record.root != record.text}
    for record in records:
        is_named = not roots.isdisjoint((record.text, record.text.strip(BOUNDARIES)))
        if (affix := record.affix) and not (is_named and is_bound_root(record.text, record.pos, record.gloss)):
            yield from ((record.line, {"form": form, "type": affix.type}) for form in affix.forms)
