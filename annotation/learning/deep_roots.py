"""The form that a Seediq root has before a suffix, as the current model has it: *ades* for *adis*."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache

from annotation.engines.base import Analyzer
from annotation.engines.statistics.limits import MAX_CACHED
from annotation.grammar.editing import base_pack
from annotation.learning.helper_processes import models_frozen
from annotation.learning.versions import current_analyzer
from lexicon.analysis import root_key
from lexicon.formats.records import Record, Source
from lexicon.models import Lexicon


def has_deep_roots(lexicon: Lexicon) -> bool:
    return "deep_roots" in base_pack(lexicon).tables


def deep_root_of(analyzer: Analyzer | None, root: str) -> str:
    note = analyzer.root_note(root_key(root)) if analyzer else ()
    return note[0].result if note else ""


def column_name(lexicon: Lexicon) -> str:
    """Of the last column of a TSV export, in a language that has deep roots. It is the model's, and never loaded."""
    if not has_deep_roots(lexicon):
        return ""
    return "deep_root (model)" if "deep_root" in lexicon.extra_columns else "deep_root"


def with_column(lexicon: Lexicon, records: Iterable[Record]) -> Iterator[Record]:
    analyzer, column = current_analyzer(lexicon), column_name(lexicon)
    deep_root = lru_cache(MAX_CACHED)(lambda root: deep_root_of(analyzer, root))
    with models_frozen():
        for record in records:
            # What the model makes of a root is a good part of a hidden proposal.
            is_hidden = lexicon.blind_hides_proposal and not record.is_gold
            value = "" if is_hidden else deep_root(record.root or record.text)
            yield replace(record, extra={**record.extra, column: value})


def column_in(lexicon: Lexicon, source: Source) -> str:
    """Its name, if the file is an export that has it."""
    name = column_name(lexicon)
    return name if {"id", "status"} <= source.mapping.keys() and name in source.columns else ""
