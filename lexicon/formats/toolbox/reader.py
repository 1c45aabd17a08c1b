"""Read a Toolbox dictionary, with MDF's markers or its own."""

import hashlib
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

from lexicon.analysis import unbound
from lexicon.analysis.placeholders import is_placeholder_root
from lexicon.formats.entries import joined, with_analyses
from lexicon.formats.fields import RecordMaker, choose_mapping, require_text
from lexicon.formats.files import DecodedFile, some
from lexicon.formats.limits import refused_if_long
from lexicon.formats.originals import Surround, values_of
from lexicon.formats.records import FormatError, Original, ReadOptions, Record, Refusal
from lexicon.formats.sources import FileSource
from lexicon.formats.toolbox.references import Headwords, first_value
from lexicon.formats.toolbox.sfm import Field, base_of, fields_of, marker_counts, records_of, usual_markers, verbatim
from lexicon.kept_columns import ROOT_MEANING
from lexicon.messages import gettext as _

# MDF leaves markers that start with z to its users.
ANALYSIS_MARKERS = {"zanalysis": "analysis", "zroot": "root", "zgloss": "morph_gloss"}
PROPOSAL, EDITED, KIND, COLUMN = "zproposal", "zedited", "zkind", "zcolumn"
SUBENTRY = "se"
# Heads the `original` of an entry with subentries, and of each of those, so that they find each other again.
FAMILY = "_family"
MARKERS = {
    "root": ("mn", "rt", "root"),
    "gloss": ("ge", "de", "gn", "dn", "g", "gl", "gr", "dr", "d", "eng", "def", "gloss", "meaning"),
    "pos": ("ps", "p", "pos"), "homograph": ("hm",), "variant": ("va", "a"), "example": ("xv", "ex"),
    "translation": ("xe", "xn", "xr", "x"), "frequency": ("zfrequency",), "id": ("zid", "guid"),
}  # fmt: skip
_NOT_COLUMNS = {*ANALYSIS_MARKERS, PROPOSAL, EDITED, KIND, COLUMN, SUBENTRY}
_CITATION = "lc"
_MAX_LINES_IN_A_RECORD = 1000  # lines, on average


@dataclass(kw_only=True)
class ToolboxSurround(Surround):
    head: str = "lx"
    mapping: dict[str, str] = field(default_factory=dict)  # for the entries that came from elsewhere
    header: str = "\\_sh v3.0  400  MDF 4.0\n\n"
    line_end: str = "\n"

    def add(self, later: Self) -> None:
        """A file has one record marker and one database type, and those stay the first file's."""
        if later.head == self.head:
            self.mapping |= later.mapping
        self.line_end = later.line_end
        lines = self.header.rstrip().splitlines()
        known = set(map(str.strip, lines))
        for line in later.header.rstrip().splitlines():
            if not line.startswith("\\_sh "):
                lines += [line] if line.strip() not in known else []
            elif later.head == self.head and "\\_sh " not in self.header:
                lines.insert(0, line)
        if lines != self.header.rstrip().splitlines():
            self.header = "\n".join(lines) + "\n\n"
        replaced = {_content(original) for original in later.kept}
        self.kept = [original for original in self.kept if _content(original) not in replaced] + later.kept


def unpacked(original: str) -> tuple[str, int, list[Field]]:
    """The family of a record, its place in it, and its fields."""
    fields = list(fields_of(enumerate(original.removesuffix("\n").split("\n"))))
    if fields[0].marker != FAMILY:
        return "", 0, fields
    family, position = fields[0].value.split()
    return family, int(position), fields[1:]


def _content(original: str) -> str:
    return verbatim(unpacked(original)[2]).strip()


def slots_of(fields: Sequence[Field], head: str, mapping: Mapping[str, str]) -> dict[str, list[Field]]:
    """For each marker, the fields that its value is made of. A subentry's first field counts as the head."""
    slots: dict[str, list[Field]] = defaultdict(list)
    slots[head].append(fields[0])
    for each in fields[1:]:
        if each.value:
            slots[each.marker].append(each)
    word = mapping.get("word", "")
    if word == head or base_of(word) == _CITATION:
        # Few entries have a citation form, and FLEx may leave `\lx` empty beside `\lx_Qaa`.
        forms = [*slots[word], fields[0], *(each for each in fields if base_of(each.marker) in ("lx", _CITATION))]
        lexeme_is_listed = any(fields[0].value in map(str.strip, each.value.split(",")) for each in slots[word])
        slots[word] = [next((each for each in forms if each.value and not lexeme_is_listed), fields[0])]
    example, translation = mapping.get("example", ""), mapping.get("translation", "")
    if len(slots[example]) > 1 and translation != example:
        slots[translation] = [each for each in slots[translation] if each.line < slots[example][1].line]
    for name in ("word", "sentence", "root", "example", "translation", "homograph", "frequency", "id", "analysis"):
        del slots[mapping.get(name, "")][1:]
    return slots


class ToolboxSource(FileSource):
    def __init__(self, text: DecodedFile, options: ReadOptions) -> None:
        super().__init__("toolbox", text, options)
        self.text = text
        counts = marker_counts(text)
        if not counts:
            raise FormatError(_("%(name)s holds no Toolbox records.") % {"name": self.name})
        most = max(counts.values())
        repeated = [marker for marker in counts if counts[marker] * 10 >= most]
        self.head = next(iter(usual_markers(["lx"], counts) or repeated))
        guessed = {"word": next((each for each in usual_markers([_CITATION], counts) if counts[each]), self.head)}
        for name, usual in MARKERS.items():
            # The first choice stands, unless a later one is much more used.
            found = [marker for marker in usual_markers(usual, counts) if counts[marker] and marker != self.head]
            if found:
                guessed[name] = next(each for each in found if counts[each] * 3 >= max(map(counts.__getitem__, found)))
        self.columns = tuple(marker for marker in counts if marker not in _NOT_COLUMNS)
        chosen = {name: marker.lstrip("\\") for name, marker in options.mapping.items()}
        self.mapping = choose_mapping(self.name, self.columns, guessed, chosen)
        word = self.mapping.get("word", "")
        if base_of(self.head) != "lx" and counts[word] > 2 * counts[self.head]:
            self.head = word  # The file's first marker was a heading.

    def read(self) -> Iterator[Record | Refusal]:
        require_text(self.name, self.columns, self.mapping)
        records = records_of(self.text, self.head, self.advance)
        frame = ToolboxSurround(head=self.head, mapping=dict(self.mapping), header=verbatim(next(records)))
        frame.line_end = self.text.line_end()
        other_glosses: Counter[str] = Counter()
        last_line = 0
        families: Counter[str] = Counter()
        make = RecordMaker(self.mapping, self.warn)
        for fields in records:
            self.record_count += 1
            last_line = fields[-1].line
            starts = [index for index, each in enumerate(fields) if not index or base_of(each.marker) == SUBENTRY]
            family = hashlib.sha256(verbatim(fields).strip().encode()).hexdigest()[:16] if len(starts) > 1 else ""
            if family:
                families[family] += 1
                family += f"-{families[family]}"
            for position, (start, end) in enumerate(zip(starts, [*starts[1:], len(fields)], strict=True)):
                part = fields[start:end]
                text = (f"\\{FAMILY} {family} {position}\n" if family else "") + verbatim(part)
                record = self._record(part, fields[: starts[1]] if position else (), make)
                if isinstance(record, Record):
                    other_glosses.update([] if record.gloss else usual_markers(MARKERS["gloss"], record.extra)[:1])
                    original = Original(text, record.id, values_of(record), self.mapping, {"head": self.head})
                    yield from with_analyses(replace(record, original=original), _analyses(part))
                else:
                    frame.kept.append(text)
                    yield record
        self.frame = str(frame)
        if last_line > _MAX_LINES_IN_A_RECORD * self.record_count:
            message = _(
                "Almost nothing of %(name)s could be read: its %(lines)d lines make %(count)d records, "
                "since each was taken to start with \\%(marker)s. Choose the marker of the headword as “word”."
            )
            place = {"name": self.name, "lines": last_line, "count": self.record_count, "marker": self.head}
            raise FormatError(message % place)
        self._warn_of_glosses(other_glosses)

    def _warn_of_glosses(self, other_glosses: Counter[str]) -> None:
        unused = [f"\\{marker}" for marker in self.columns if marker not in (*self.mapping.values(), self.head)]
        if "gloss" not in self.mapping and unused:
            message = _("No marker was taken for the gloss. Choose one of these as “gloss”: %(markers)s.")
            self.warn(message % {"markers": some(unused, 12)})
            return
        for marker, count in other_glosses.most_common(3):
            message = _("Entries that have no gloss, since they have \\%(other)s and no \\%(marker)s: %(count)d.")
            self.warn(message % {"other": marker, "marker": self.mapping["gloss"], "count": count})

    @cached_property
    def _headwords(self) -> Headwords:
        """A reference may point forward, so this takes a pass of its own."""
        records = records_of(self.text, self.head, lambda share: None)
        return Headwords(records, self.head, self.mapping)

    def frame_after(self, earlier: str) -> str:
        return ToolboxSurround.merge(earlier, self.frame)

    def _record(self, fields: Sequence[Field], parent: Sequence[Field], make: RecordMaker) -> Record | Refusal:
        """`parent` has the fields of a subentry's main entry."""
        slots = slots_of(fields, self.head, self.mapping)
        row = {
            marker: joined(each.value for each in found)
            for marker, found in slots.items()
            if marker not in _NOT_COLUMNS
        }
        for each in slots[COLUMN]:
            column, _colon, value = each.value.partition(": ")
            row.setdefault(column, value)
        word, lexeme = self.mapping.get("word", ""), ""
        self.note_samples([{self.head: fields[0].value}])
        if base_of(word) == _CITATION:
            # A citation form is an inflected word, and the lexeme is then its stem.
            row[word], lexeme = re.split("[,;]", row[word])[0].strip(), row.pop(self.head)
            lexeme = unbound(lexeme) if slots[word][0].marker == word and lexeme != row[word] else ""
        record = make(fields[0].line, {marker: value for marker, value in row.items() if value})
        if isinstance(record, Refusal):
            empty = _("\\%(marker)s is empty.") % {"marker": fields[0].marker}
            return record if fields[0].value else replace(record, reason=empty)
        root = self._headwords.without_number(record.root) if record.root else ""
        if root and self._headwords.is_variant(record.text, root):
            root = ""
        meaning = self._headwords.meaning_of(record.root) if root else ""
        root = root or lexeme
        if parent and not root:
            root = parent[0].value
            if self._headwords.has_homographs(root):
                meaning = first_value(parent, self.mapping.get("gloss", ""))
        return refused_if_long(
            replace(
                record,
                root="" if is_placeholder_root(root, record.text) else root,
                extra={**record.extra, ROOT_MEANING: meaning} if meaning else record.extra,
                is_sentence=record.is_sentence or any(each.value == "sentence" for each in slots[KIND]),
                examples=_examples(fields, self.mapping),
            )
        )


def _examples(fields: Sequence[Field], mapping: Mapping[str, str]) -> tuple[tuple[str, str], ...]:
    examples: list[tuple[str, str]] = []
    for each in fields:
        if each.marker == mapping.get("example") and each.value:
            examples.append((each.value, ""))
        elif each.marker == mapping.get("translation") and examples and not examples[-1][1]:
            examples[-1] = (examples[-1][0], each.value)
    return tuple(examples)


def _analyses(fields: Sequence[Field]) -> list[dict[str, str]]:
    analyses: list[dict[str, str]] = []
    for each in fields:
        if (name := ANALYSIS_MARKERS.get(each.marker)) == "analysis":
            analyses.append({})
        if name and analyses:
            analyses[-1][name] = each.value
    return analyses
