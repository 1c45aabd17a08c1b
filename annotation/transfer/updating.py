"""What a file's rows change in an entry's own fields. An edit made here outlives a file that has not changed."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from django.utils.translation import gettext as _

from annotation.models import Action, Status
from annotation.models.decisions import EntryEdit
from lexicon.formats.originals import from_stored, stored
from lexicon.formats.records import EDITABLE, About, Original, Record
from lexicon.formats.writing import IS_WRITTEN_AS
from lexicon.models import Entry, Lexicon
from lexicon.spelling import normal

_BLANK = {**dict.fromkeys(EDITABLE, ""), "frequency": None, "original": "", "from_gold": True}


@dataclass
class Past:
    """What an entry's fields held before they were changed, and which of them a person changed last."""

    values: dict[str, list[Any]] = field(default_factory=dict)
    by_hand: set[str] = field(default_factory=set)

    def had(self, name: str, value: object) -> bool:
        return any(_same(earlier, value) for earlier in self.values.get(name, ()))


def pasts_of(entry_ids: Iterable[int]) -> dict[int, Past]:
    found: dict[int, Past] = defaultdict(Past)
    edits = EntryEdit.objects.filter(entry__in=entry_ids, action__undone=False).order_by("pk")
    for entry_id, before, kind in edits.values_list("entry", "before", "action__kind"):
        past = found[entry_id]
        for name in before.keys() & EDITABLE:
            past.values.setdefault(name, []).append(before[name])
            if kind == Action.Kind.LOAD:
                past.by_hand.discard(name)
            else:
                past.by_hand.add(name)
    return found


def former_spellings(lexicon: Lexicon) -> dict[str, set[int]]:
    """The entries that had each spelling until a person respelt them here."""
    found = defaultdict(set)
    edits = EntryEdit.objects.filter(action__lexicon=lexicon, action__kind=Action.Kind.EDIT, action__undone=False)
    for entry_id, before in edits.values_list("entry", "before"):
        if "text" in before:
            found[normal(before["text"])].add(entry_id)
    return found


def is_exported_gold(row: Record, entry: Entry) -> bool:
    """Whether it looks as an export of this lexicon writes the entry's gold."""
    return row.id == entry.uid and row.status.casefold() == Status.GOLD and not row.original


class Update:
    """Changes the entry, but does not save it. `before` has the old values, and `stale` the file's outdated ones.

    `present` is the entry as an export would be given it, if the file is a LIFT or Toolbox file.
    """

    def __init__(
        self, entry: Entry, rows: Sequence[Record], source_format: str, past: Past, about: About, present: Record | None
    ) -> None:
        self.entry, self.past = entry, past
        self.before: dict[str, Any] = {}
        self.stale: dict[str, Any] = {}
        self.has_new_record = False
        self.is_untouched_export = False  # which differs from its source, but brings no news
        row = next((row for row in rows if row.is_entry), rows[0])
        if entry.unloaded:
            self._empty()
        # Gold only fills the gaps in a dictionary's entry.
        self.may_replace = entry.from_gold or row.is_entry or row.id == entry.uid
        originals = from_stored(entry.original) if row.original else {}
        earlier = originals.get(source_format)
        if row.original and not _same_original(earlier, row.original):
            self._set("original", stored(originals | {source_format: row.original}))
            is_written_as = partial(IS_WRITTEN_AS[source_format], found=row.original, about=about)
            if present and _is_read_alike(entry, row, earlier) and is_written_as(present):
                self._take_untouched_export(row, earlier)
                return
            self.has_new_record = not is_written_as(replace(row, original=earlier)) if earlier else row.id != entry.uid
        self._take_values(row, rows, earlier)

    def _take_untouched_export(self, row: Record, earlier: Original | None) -> None:
        self.is_untouched_export = True
        self._take_columns(row)
        if earlier and (row.example, row.translation) != _first_example(earlier):  # Its senses have moved.
            self._set("example", row.example)
            self._set("translation", row.translation)
            self._set("examples", [list(pair) for pair in row.examples])

    def _take_values(self, row: Record, rows: Sequence[Record], earlier: Original | None) -> None:
        """`row` is the one of `rows` that speaks for the entry."""
        entry = self.entry
        exported = [each for each in rows if is_exported_gold(each, entry)] if entry.pk and len(rows) > 1 else []
        for name in EDITABLE:
            self._take(name, self._mended(name, exported) or _value(row, name), earlier)
        self._take_columns(row)
        # An export in another format than the source's holds only the first example.
        is_echo = (row.original or row.id == entry.uid) and not (
            self.has_new_record or self.before.keys() & {"example", "translation"}
        )
        if row.is_entry and (row.examples or row.original) and not (is_echo and entry.examples):
            self._set("examples", [list(pair) for pair in row.examples])
        # An export of this lexicon has its word forms too, and makes no headwords of them.
        if entry.unloaded or (row.is_entry and not row.status and row.id != entry.uid):
            self._set("is_headword", True)
        if self.before:
            self._set("from_gold", entry.from_gold and not row.is_entry)
            entry.set_keys()

    def _set(self, name: str, value: object) -> None:
        if value != (old := getattr(self.entry, name)):
            self.before.setdefault(name, old)
            setattr(self.entry, name, value)

    def _take_columns(self, row: Record) -> None:
        extra = self.entry.extra
        if self.may_replace and any(not _same(extra.get(name), value) for name, value in row.extra.items()):
            self._set("extra", {**extra, **row.extra})

    def _empty(self) -> None:
        """Its load was reverted, perhaps because the columns were wrong. Nothing of that load comes back."""
        for name, value in _BLANK.items():
            self._set(name, value)
        self._set("extra", {})
        self._set("examples", [])

    def _mended(self, name: str, rows: Sequence[Record]) -> Any:
        """An export has a row for each analysis, and the user may have mended a cell in only one of them."""
        present = getattr(self.entry, name)
        values = [_value(row, name) for row in rows]
        news = (each for each in values if each and not _same(present, each) and not self.past.had(name, each))
        return next(news, present if present in values else None)

    def _take(self, name: str, new: Any, earlier: Original | None) -> None:
        old = getattr(self.entry, name)
        if _same(old, new) or not _is_news(name, old, new, earlier):
            return
        if not earlier and name in self.past.by_hand and self.past.had(name, new):
            self.stale[name] = new
        elif self.may_replace or old in ("", None):
            self._set(name, new)

    def changes(self) -> list[str]:
        """In words, apart from a new spelling."""
        entry, found = self.entry, []
        for name, old in () if self.is_untouched_export else self.before.items():
            if name == "extra":
                changed = (column for column, value in entry.extra.items() if old.get(column) != value)
                found += [_change(column, old.get(column), entry.extra[column]) for column in changed]
            elif name == "original" and self.has_new_record:
                found.append(_("the source's record"))
            elif name == "examples" and old:
                found.append(_("its examples"))
            elif name in EDITABLE and name != "text":
                over_edit = f" ({_('in place of an edit made here')})" if name in self.past.by_hand else ""
                found.append(_change(name, old, getattr(entry, name)) + over_edit)
        return found

    def kept_edits(self) -> list[str]:
        message = _("“%(old)s” was edited here to “%(new)s”.")
        return [
            message % {"old": value, "new": _printed(getattr(self.entry, name))} for name, value in self.stale.items()
        ]


def _is_read_alike(entry: Entry, row: Record, earlier: Original | None) -> bool:
    """Whether only the record differs from the last load, and not the way that it was read."""
    if earlier and row.original:
        return earlier.text != row.original.text and earlier.mapping == row.original.mapping
    return row.id == entry.uid


def _first_example(original: Original) -> tuple[str, str]:
    return original.values.get("example", ""), original.values.get("translation", "")


def _value(row: Record, name: str) -> Any:
    """The root of a gold row belongs to its analysis."""
    if name != "root":
        return getattr(row, name)
    if row.is_gold or (row.id and row.status == Status.GOLD):
        return row.original.values.get("root", "") if row.original else row.dictionary_root or ""
    return row.root


def _printed(value: object) -> str:
    return "" if value is None else str(value)


def _change(name: str, old: object, new: object) -> str:
    return f"{name}: {old} → {_printed(new)}" if _printed(old) else f"{name}: {new}"


def _is_news(name: str, old: object, new: object, earlier: Original | None) -> bool:
    """An empty cell erases nothing. Where the source's earlier record is known, only what has changed there counts,
    so that an edit made here outlives a load, and a value that was removed there does not go back as an edit."""
    is_empty = new in ("", None)
    if earlier is None:
        return not is_empty
    before = earlier.values.get(name, "")
    return _same(before, str(old)) if is_empty else not _same(before, str(new))


def _same_original(earlier: Original | None, later: Original) -> bool:
    if earlier is None or not _same(earlier.text, later.text):
        return False
    same_values = all(_same(earlier.values.get(name), later.values.get(name)) for name in EDITABLE)
    return same_values and earlier.reading == later.reading


def _same(old: Any, new: Any) -> bool:
    return bool(old == new or (old and isinstance(new, str) and normal(old) == normal(new)))
