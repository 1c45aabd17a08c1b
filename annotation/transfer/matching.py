"""Find the entry that each row of a file belongs to, without writing anything.

A decision is about one spelling. So rows are paired with the entries that have their spelling, the likeliest pair
first. An id respells an entry only where nothing speaks against it, and in doubt the row becomes a new entry.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from annotation.grammar.editing import analyzer_class_of
from annotation.models.bulk import batches
from annotation.transfer.intake import Intake
from annotation.transfer.likeness import Known, Rows, has_guid, known_entries, spelling_likeness
from annotation.transfer.pairing import Pairing
from annotation.transfer.updating import former_spellings
from lexicon.formats.originals import from_stored
from lexicon.formats.records import STATUSES, Record
from lexicon.models import ID_LENGTH, Lexicon, new_id
from lexicon.spelling import normal
from lexicon.writing_systems import WritingSystem


@dataclass(slots=True, eq=False)
class Target:
    """An entry that exists or is about to, with the rows of this file that belong to it."""

    pk: int | None
    uid: str
    rows: list[Record]
    doubt: str = ""  # why a new entry might have been an old one


def match(lexicon: Lexicon, intake: Intake, writing: WritingSystem) -> list[Target]:
    """The entries that the rows belong to, in the order of the file."""
    targets = _Matcher(lexicon, intake, writing).run(may_respell=analyzer_class_of(lexicon).has_morphs)
    order = {id(row): position for position, row in enumerate(intake.rows)}
    for target in targets:
        target.rows.sort(key=lambda row: order[id(row)])
    return sorted(targets, key=lambda target: order[id(target.rows[0])])


class _Matcher:
    def __init__(self, lexicon: Lexicon, intake: Intake, writing: WritingSystem) -> None:
        self.source_format = intake.source_format if any(row.original for row in intake.rows) else ""
        self.incomplete_words, self.fold = intake.incomplete_words, writing.fold
        self.rows: dict[str, list[Record]] = defaultdict(list)
        for row in intake.rows:
            self.rows[normal(row.text)].append(row)
        self.spellings: dict[int, str] = {}
        self.by_id: dict[str, int] = {}
        self.by_spelling: dict[str, list[int]] = defaultdict(list)
        self.by_former_spelling = former_spellings(lexicon)  # as files had it, before somebody respelt it here
        self.new_uids: set[str] = set()
        self.unloaded: set[int] = set()
        self._index(lexicon)
        self.numbers_hold = self._numbers_hold()
        self.found: dict[int, Target] = {}
        self.new: list[Target] = []

    def _index(self, lexicon: Lexicon) -> None:
        original = ["original"] if self.source_format else []
        entries = lexicon.entries.order_by("pk").values_list("pk", "uid", "text", "unloaded", *original)
        for pk, uid, text, unloaded, *stored in entries.iterator():
            self.spellings[pk] = text = normal(text)
            self.by_spelling[text].append(pk)
            if unloaded:
                self.unloaded.add(pk)
                continue  # Its load was reverted, so its id is free again.
            self.by_id[uid] = pk
            if stored and (earlier := from_stored(stored[0]).get(self.source_format)):
                if earlier.id:
                    self.by_id.setdefault(earlier.id, pk)
                self.by_former_spelling[normal(earlier.values["text"])].add(pk)

    def _spelt(self, text: str) -> list[int]:
        return sorted({*self.by_spelling.get(text, ()), *self.by_former_spelling.get(text, ())})

    def _numbers_hold(self) -> bool:
        """Whether the file numbers its rows as the lexicon does: no number has moved to another entry's word,
        and most are on their own word or on one like it. Another table of like words starts from 1 too, so unless
        the file is an export, some number must be on its very word."""
        kept, moved, alike, unlike = set[int](), set[int](), set[int](), set[int]()
        is_export = False
        for text, rows in self.rows.items() if self.by_id else ():
            spelt = set(self._spelt(text))
            for row in rows:
                if not (pk := self.by_id.get(row.id)):
                    continue
                is_export |= row.status.casefold() in STATUSES
                if spelt:
                    (kept if pk in spelt else moved).add(pk)
                else:
                    (alike if spelling_likeness(text, self.spellings[pk]) else unlike).add(pk)
        return moved <= kept and bool(kept or (is_export and alike)) and len(kept | alike) >= len(unlike - kept)

    def _is_trusted(self, rows: Rows) -> bool:
        return self.numbers_hold or rows.has_guid

    def _grouped(self, records: Iterable[Record]) -> list[Rows]:
        """A table that repeats a row means one entry. A text may well repeat a sentence, and a source that is given
        back whole keeps every record."""
        groups: dict[object, Rows] = {}
        for record in records:
            rows = Rows.of(record, self.fold)
            key: object = (rows.id, rows.homograph, rows.meaning, rows.root, rows.details if rows.is_entry else None)
            if record.original:
                key = id(record.original)
            elif record.is_sentence and record.is_entry:
                key = id(record)
            if key in groups:
                groups[key].join(rows)
            else:
                groups[key] = rows
        return list(groups.values())

    def run(self, may_respell: bool) -> list[Target]:
        if may_respell and self.by_id:
            self._respell_by_guid()
        left: list[Rows] = []
        # An entry's present spelling has the first claim on it.
        for texts in batches(sorted(self.rows, key=lambda text: text not in self.by_spelling)):
            spelt = {text: self._spelt(text) for text in texts}
            known = self._known([pk for pks in spelt.values() for pk in pks])
            for text, pks in spelt.items():
                rows = self.rows[text]
                if len(rows) == 1 and not pks and rows[0].id not in self.by_id:
                    self._new_target(rows[0].id, rows)  # Most rows of a first load, which need no comparing.
                else:
                    left += self._place(self._grouped(rows), [known[pk] for pk in pks if pk not in self.found])
        if may_respell:
            left = self._respell(left)
        self._add_with_others_ids(left)
        self._renumber([target for pk, target in self.found.items() if pk in self.unloaded])
        return [*self.found.values(), *self.new]

    def _renumber(self, targets: Sequence[Target]) -> None:
        """An entry that comes back after its load was reverted takes this file's id, as a new one would."""
        for target in sorted(targets, key=lambda target: not target.rows[0].id):
            target.uid = self._claim(target.rows[0].id or target.uid)

    def _known(self, pks: Sequence[int]) -> dict[int, Known]:
        return known_entries(pks, self.source_format, self.fold)

    def _respell_by_guid(self) -> None:
        """A GUID wins even over another entry that has the new spelling, if the file no longer has the old one."""
        for_others = [
            rows
            for text, records in self.rows.items()
            for rows in self._grouped(record for record in records if self._respells_by_guid(record, text))
        ]
        unchanged = {row.id for text, rows in self.rows.items() for row in rows if self._is_at_home(row, text)}
        waiting = [rows for rows in for_others if rows.id not in unchanged]
        for rows in set(waiting) - set(self._respell(waiting)):
            placed = set(map(id, rows.records))
            self.rows[rows.text] = [record for record in self.rows[rows.text] if id(record) not in placed]

    def _is_at_home(self, row: Record, text: str) -> bool:
        pk = self.by_id.get(row.id)
        return pk is not None and (self.spellings[pk] == text or pk in self.by_former_spelling.get(text, ()))

    def _respells_by_guid(self, row: Record, text: str) -> bool:
        if row.id not in self.by_id or self._is_at_home(row, text) or not has_guid(row):
            return False
        return bool(row.original) or self.spellings[self.by_id[row.id]] not in self.rows

    def _place(self, groups: list[Rows], entries: Sequence[Known]) -> list[Rows]:
        """Give each group of one spelling an entry. Returns those that have none, and carry another entry's id."""
        pairing = Pairing(groups, entries, self.numbers_hold)
        for known, placed in pairing.placed.items():
            self.found[known.pk] = Target(known.pk, known.uid, [row for rows in placed for row in rows.records])
        passed_over = next((known for known in entries if known.is_live and known not in pairing.placed), None)
        doubt = ""
        if passed_over:
            message = _("An entry with this spelling and the meaning “%(meaning)s” stays as it was.")
            doubt = message % {"meaning": passed_over.gloss}
        may_be_respelt = [rows for rows in pairing.left if self._names_another(rows)]
        self._add([rows for rows in pairing.left if not self._names_another(rows)], doubt)
        return may_be_respelt

    def _names_another(self, rows: Rows) -> bool:
        return rows.id in self.by_id and self.spellings[self.by_id[rows.id]] != rows.text

    def _respell(self, groups: Sequence[Rows]) -> list[Rows]:
        """Give entries that no row has claimed to the rows with their id. Returns the other rows."""
        claims: dict[int, list[Rows]] = defaultdict(list)
        for rows in groups:
            pk = self.by_id[rows.id]
            old = self.spellings[pk]
            is_in_doubt = old in self.incomplete_words or (not rows.records[0].original and self._has_strayed(old))
            if pk not in self.found and self._is_trusted(rows) and not is_in_doubt:
                claims[pk].append(rows)
        placed = set()
        for batch in batches(claims):
            for known in self._known(batch).values():
                likely = [rows for rows in claims[known.pk] if _may_respell(known, rows)]
                if likely and known.is_live:
                    best = max(likely, key=known.respelling_likeness)
                    same = [rows for rows in likely if rows.text == best.text and rows.may_share_with(best)]
                    taken = list(dict.fromkeys([best, *same]))
                    self.found[known.pk] = Target(known.pk, known.uid, [row for rows in taken for row in rows.records])
                    placed.update(taken)
        return [rows for rows in groups if rows not in placed]

    def _has_strayed(self, text: str) -> bool:
        """Whether the file has the word under another word's id, as when a column was sorted by itself."""
        return any(row.id in self.by_id and not self._is_at_home(row, text) for row in self.rows.get(text, ()))

    def _add_with_others_ids(self, groups: Iterable[Rows]) -> None:
        by_word = defaultdict(list)
        for rows in groups:
            by_word[rows.text, rows.id].append(rows)
        for (_text, row_id), same in by_word.items():
            pk, doubt = self.by_id[row_id], ""
            if self._is_trusted(same[0]) or pk not in self.found:
                message = _("Its id is that of “%(word)s”, which keeps its entry and its gold.")
                doubt = message % {"word": self.spellings[pk]}
            self._add(same, doubt)

    def _add(self, groups: Sequence[Rows], doubt: str) -> None:
        made: list[tuple[Rows, Target]] = []
        for rows in sorted(groups, key=lambda rows: not rows.is_entry):
            fitting = [] if rows.is_entry else [each for each in made if rows.may_share_with(each[0])]
            if fitting:
                max(fitting, key=lambda each: _agreement(rows, each[0]))[1].rows.extend(rows.records)
            else:
                made.append((rows, self._new_target(rows.id, rows.records, doubt)))

    def _new_target(self, row_id: str, rows: list[Record], doubt: str = "") -> Target:
        self.new.append(Target(None, self._claim(row_id), rows, doubt))
        return self.new[-1]

    def _claim(self, row_id: str) -> str:
        """The id if it is free, or else a new one."""
        if not 0 < len(row_id) <= ID_LENGTH or row_id in self.by_id or row_id in self.new_uids:
            return new_id()
        self.new_uids.add(row_id)
        return row_id


def _agreement(rows: Rows, other: Rows) -> list[bool]:
    pairs = zip((rows.id, rows.meaning, rows.root), (other.id, other.meaning, other.root), strict=True)
    return [bool(one) and one == two for one, two in pairs]


def _may_respell(known: Known, rows: Rows) -> bool:
    """A spreadsheet's row may have been typed over with another word. FLEx never does that to a record."""
    first, is_alike = rows.records[0], bool(spelling_likeness(known.text, rows.text))
    if rows.has_guid:
        return bool(first.original) or is_alike or known.has_meaning(rows)
    # A row with no meaning has only its number to speak for it, which is enough in an export.
    return is_alike and bool(known.meaning_likeness(rows)) and bool(rows.meaning or first.status)
