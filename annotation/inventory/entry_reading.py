"""What a headword says of its morpheme."""

import re
import zlib
from collections.abc import Sequence
from dataclasses import replace

from annotation.inventory.lookup import bare
from lexicon.analysis import Kind, affix_of, marked_type
from lexicon.formats.originals import from_stored
from lexicon.formats.records import SenseRecord
from lexicon.formats.senses import Details, details_of
from lexicon.models import Entry
from lexicon.morpheme_models import Morpheme, Sense
from lexicon.spelling import fold, normal

# A semicolon that is not inside brackets.
_BETWEEN_SENSES = re.compile(r"[;；](?![^(（]*[)）])")
_BETWEEN_FORMS = re.compile("[;,]")


def kind_of_affix(affix_type: str) -> Kind:
    """Of an `Affix`, or of a row of the grammar."""
    return Kind.ENCLITIC if affix_type == Kind.CLITIC else Kind(affix_type)


def forms_digest(entry: Entry) -> int:
    return _digest(entry.text, entry.root, entry.variant, entry.pos)


def senses_digest(entry: Entry) -> int:
    return _digest(entry.gloss, entry.pos, entry.original)


def _digest(*values: str) -> int:
    return zlib.crc32("\n".join(values).encode())


class Reading:
    """`forms` has the morpheme's own form first. `present` is the morpheme that the entry has so far."""

    def __init__(self, entry: Entry, present: Morpheme | None, *, root_is_stem: bool, is_root: bool) -> None:
        self.entry, self.digests = entry, (forms_digest(entry), senses_digest(entry))
        self._details, self._source_values = Details(), {}
        for source_format, original in from_stored(entry.original).items():
            self._details, self._source_values = details_of(source_format, original), dict(original.values)
        text, root = entry.normal, normal(entry.root)
        affix_type = self._stated_type(present) or (Kind.ROOT if is_root else "")
        halves = self._details.circumfix if affix_type == Kind.CIRCUMFIX and self._is_as_in_source("text") else ""
        affix = affix_type != Kind.ROOT and affix_of(
            halves or text,
            variant=f"{text};{entry.variant}" if halves else entry.variant,
            pos=entry.pos,
            gloss=entry.gloss,
            stated=affix_type,
        )
        if affix:
            self.kind, self.forms = kind_of_affix(affix.type), list(affix.forms) or [bare(text)]
        else:
            is_stem = root and (root_is_stem or bare(root) == bare(normal(self._details.lexeme)))
            forms = [root if is_stem else text, *map(normal, _BETWEEN_FORMS.split(entry.variant))]
            self.kind, self.forms = Kind.ROOT, list(dict.fromkeys(bare(form) for form in forms if form))
        if present and present.kind == Kind.REDUPLICANT and text == str(present):
            self.kind = Kind.REDUPLICANT
        is_derived = bool(root) and fold(bare(root)) != fold(self.forms[0])
        self.is_complex = self.kind == Kind.ROOT and (is_derived or " " in self.forms[0])

    def _stated_type(self, present: Morpheme | None) -> str:
        """A hyphen alone leaves it open whether a form is an affix or a bound root, so what was settled stays."""
        if self._details.affix_type and self._is_as_in_source("text"):
            return self._details.affix_type
        marked = marked_type(self.entry.normal)
        return marked if present and marked and kind_of_affix(marked) == present.kind else ""

    def _is_as_in_source(self, name: str) -> bool:
        return normal(getattr(self.entry, name)) == normal(self._source_values.get(name, ""))

    def senses(self, stored: Sequence[Sense]) -> list[SenseRecord]:
        """The source's; or, for a table or after an edit, the meaning's parts, with what `stored` knows of them."""
        records = list(self._details.senses) if self._is_as_in_source("gloss") else []
        if records and self._is_as_in_source("pos"):
            return records
        if not records:
            known = {normal(each.meaning): each for each in stored}
            for meaning in _parts(normal(self.entry.gloss), list(known)):
                # Two senses may have one meaning, which the entry then names once.
                listed = [each for each in stored if each.in_dictionary and normal(each.meaning) == meaning]
                senses = listed or ([known[meaning]] if meaning in known else [])
                described = [SenseRecord(meaning, self._definition(each), each.pos) for each in senses]
                records += described or [SenseRecord(meaning)]
        classes = [each.strip() for each in self.entry.pos.split(";")]
        if len(classes) != len(records):
            classes = [each.pos if each.pos in classes else classes[0] for each in records]
        return [replace(record, pos=pos) for record, pos in zip(records, classes, strict=True)]

    def _definition(self, sense: Sense) -> str:
        """The source's may have changed since the entry's meaning was edited here."""
        in_source = [each for each in self._details.senses if each.meaning == sense.meaning_in_source]
        return (len(in_source) == 1 and in_source[0].definition) or sense.definition


def _parts(meaning: str, known: Sequence[str]) -> list[str]:
    """A semicolon parts senses, but for one inside a sense that is `known`."""
    parts = []
    while meaning:
        whole = next((each for each in known if ";" in each and f"{meaning};".startswith(f"{each};")), "")
        part = whole or _BETWEEN_SENSES.split(meaning, maxsplit=1)[0]
        parts.append(part.strip())
        meaning = meaning[len(part) + 1 :].strip()
    return list(dict.fromkeys(filter(None, parts)))
