"""A lexicon's grammar: its pack, with its experts' edits and its dictionary's affixes on top."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from annotation.engines.analyzers import analyzer_class
from annotation.engines.base import Analyzer
from annotation.engines.grammar import AFFIXES, Edit, GrammarError, Pack, Row
from annotation.engines.packs import built_in_pack, check_pack, read_pack
from annotation.grammar.entry_affixes import dictionary_rows
from annotation.models import Action, GrammarEdit
from lexicon.models import Lexicon

_Cells = tuple[tuple[str, str], ...]


def base_pack(lexicon: Lexicon) -> Pack:
    if lexicon.own_pack:
        return _own_pack(lexicon.language, tuple(lexicon.own_pack.items()))
    return built_in_pack(lexicon.language)


def analyzer_class_of(lexicon: Lexicon) -> type[Analyzer]:
    return analyzer_class(base_pack(lexicon))


@lru_cache(maxsize=16)
def _own_pack(name: str, files: tuple[tuple[str, str], ...]) -> Pack:
    return read_pack(name, dict(files))


def current_pack(lexicon: Lexicon) -> Pack:
    """With its experts' edits, and then the dictionary's affixes."""
    edits = _stored_edits(lexicon)
    pack = base_pack(lexicon).edited(edits)
    if analyzer_class(pack).has_morphs:
        rows = tuple(tuple(row.items()) for row in dictionary_rows(lexicon, _edited_away(lexicon, edits)))
        own = pack.tables[AFFIXES.name]
        known = set(map(AFFIXES.identity, own))
        sound = _sound_rows(lexicon.language, tuple(lexicon.own_pack.items()), rows)
        added = (row for row in sound if AFFIXES.identity(row) not in known)
        pack = replace(pack, tables={**pack.tables, AFFIXES.name: (*own, *added)})
    return replace(pack, writing=lexicon.writing_system) if lexicon.writing else pack


def edited_pack(lexicon: Lexicon) -> Pack:
    """With its experts' edits alone."""
    return base_pack(lexicon).edited(_stored_edits(lexicon))


def edited_away(lexicon: Lexicon) -> list[Row]:
    """The dictionary's affixes that an expert has changed or removed in the grammar."""
    return _edited_away(lexicon, _stored_edits(lexicon))


def _stored_edits(lexicon: Lexicon) -> list[Edit]:
    # Loads and edits of entries once copied the dictionary's affixes here.
    copying = (Action.Kind.LOAD, Action.Kind.EDIT)
    stored = lexicon.grammar_edits.filter(action__undone=False).exclude(action__kind__in=copying).order_by("pk")
    return [Edit(*edit) for edit in stored.values_list("table", "before", "after", "position")]


def _edited_away(lexicon: Lexicon, edits: Sequence[Edit]) -> list[Row]:
    edits = [edit for edit in edits if edit.table == AFFIXES.name]
    own = [*base_pack(lexicon).tables.get(AFFIXES.name, ()), *(edit.after for edit in edits if edit.after)]
    known = set(map(AFFIXES.identity, own))
    return [edit.before for edit in edits if edit.before and AFFIXES.identity(edit.before) not in known]


@lru_cache(maxsize=16)
def _sound_rows(language: str, files: tuple[tuple[str, str], ...], rows: tuple[_Cells, ...]) -> tuple[Row, ...]:
    """Those that the pack's engines can take, with all its columns. An Uyghur suffix needs its slot, say."""
    pack = base_pack(Lexicon(language=language, own_pack=dict(files)))
    found = []
    for cells in dict.fromkeys(rows):
        with suppress(GrammarError):
            row = pack.table_specs[AFFIXES.name].read(dict(cells))
            check_pack(pack.edited([Edit(AFFIXES.name, after=row)]))
            found.append(row)
    return tuple(found)


def record_edits(action: Action, edits: Sequence[Edit]) -> None:
    """Store edits, if the grammar is sound with them."""
    check_pack(current_pack(action.lexicon).edited(edits))
    GrammarEdit.objects.bulk_create(
        GrammarEdit(
            lexicon=action.lexicon,
            action=action,
            table=edit.table,
            before=edit.before,
            after=edit.after,
            position=edit.position,
        )
        for edit in edits
    )
