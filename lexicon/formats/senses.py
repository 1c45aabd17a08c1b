"""What a LIFT or Toolbox record says beyond an entry's fields: its senses one by one, its stem and its type."""

from collections.abc import Sequence
from dataclasses import dataclass

from lexicon.formats.entries import joined
from lexicon.formats.lift.reader import Languages, circumfix_in, slots_of, value_of
from lexicon.formats.lift.senses import senses_in
from lexicon.formats.morph_types import AFFIX_TYPES, morph_type, unstarred
from lexicon.formats.records import Original, SenseRecord
from lexicon.formats.toolbox.reader import unpacked
from lexicon.formats.toolbox.senses import Senses
from lexicon.formats.xml_files import parse


@dataclass(frozen=True, slots=True)
class Details:
    senses: Sequence[SenseRecord] = ()
    lexeme: str = ""  # the stem, where the headword is a citation form
    affix_type: str = ""  # as `Affix.type`, or "root"; empty if the record does not say
    circumfix: str = ""  # its two halves, where the record lists those


def details_of(source_format: str, original: Original) -> Details:
    return _of_lift(original) if source_format == "lift" else _of_toolbox(original)


def _of_lift(original: Original) -> Details:
    entry = parse(original.text)
    slots = slots_of(entry, Languages(**original.reading))
    stated = morph_type(next((each.get("value", "") for each in entry.findall("trait[@name='morph-type']")), ""))
    lexeme = unstarred(joined(map(value_of, slots["lexeme"])))
    senses = [each.record for each in senses_in(entry, original, slots)]
    return Details(senses, lexeme, stated and AFFIX_TYPES.get(stated, "root"), circumfix_in(entry))


def _of_toolbox(original: Original) -> Details:
    fields = unpacked(original.text)[2]
    return Details(Senses(fields, original.mapping).records, fields[0].value)
