"""References from one Toolbox entry to another, such as `\\mn pelo 2`."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from lexicon.analysis import root_key
from lexicon.formats.toolbox.sfm import Field, base_of

# A homonym number, and perhaps a sense's after it. The first kind cannot be part of a spelling.
_SET_OFF = re.compile(r"(?<=\S)(?: ?[(\[]\d{1,3}[)\]]|(?:[_ ]| ?#)\d{1,3}|[₁-₉][₀-₉]?)(?:[. ]\w{1,2})?$")
_ATTACHED = re.compile(r"(?<=\S)(?:\d{1,2}|[¹²³⁴-⁹][⁰¹²³⁴-⁹]?)(?:[. ]\d{1,2})?$")
_ROMAN = re.compile(r" \(?(?:I{1,3}|IV|VI{0,3})\)?$")
_LEADING = re.compile(r"^(?:\d{1,2}|[¹²³⁴-⁹]) ?")

_NUMBER = re.compile(r"\d+|[IV]+")
_FROM_ROMAN = {"I": "1", "II": "2", "III": "3", "IV": "4", "V": "5", "VI": "6", "VII": "7", "VIII": "8"}


class Headwords:
    """A dictionary's headwords, by which a homonym number is told from a tone number."""

    def __init__(self, records: Iterable[Sequence[Field]], head: str, mapping: Mapping[str, str]) -> None:
        self.variants: dict[str, set[str]] = defaultdict(set)
        self._homographs: dict[str, list[tuple[str, str]]] = defaultdict(list)  # each one's number and meaning
        variant = mapping.get("variant")
        for fields in records:
            number, meaning = (first_value(fields, mapping.get(name, "")) for name in ("homograph", "gloss"))
            if fields:
                self._homographs[root_key(fields[0].value)].append((number, meaning))
            listed = {root_key(form) for each in fields if each.marker == variant for form in _forms(each)}
            for each in fields:
                if each.marker == head or base_of(each.marker) in ("lx", "lc", "se"):
                    self.variants[root_key(each.value)] |= listed
        self.has_tone_numbers = sum(bool(_ATTACHED.search(each)) for each in self.variants) * 5 > len(self.variants)

    def without_number(self, reference: str) -> str:
        """Of several references, the first."""
        if root_key(reference) not in self.variants:
            reference = re.split("[;,]", reference)[0].strip()
        if root_key(reference) in self.variants and not _SET_OFF.search(reference):
            return reference
        for pattern in (_SET_OFF, _ATTACHED, _ROMAN, _LEADING):
            if (form := pattern.sub("", reference).rstrip()) != reference and root_key(form) in self.variants:
                return form
        form = _SET_OFF.sub("", reference)
        return form if self.has_tone_numbers else _ATTACHED.sub("", form)

    def meaning_of(self, reference: str) -> str:
        """Of the homograph that the reference names by its number. `pelo²` gives "sing", and `pelo` nothing."""
        form = self.without_number(reference)
        found = _NUMBER.search(unicodedata.normalize("NFKC", re.split("[;,]", reference.replace(form, "", 1))[0]))
        number = found and _FROM_ROMAN.get(found[0], found[0])
        return next((meaning for own, meaning in self._homographs.get(root_key(form), ()) if own == number), "")

    def has_homographs(self, headword: str) -> bool:
        return len(self._homographs.get(root_key(headword), ())) > 1

    def is_variant(self, word: str, main: str) -> bool:
        """Whether the main entry lists the word as another form of itself, and so is not its root."""
        return root_key(word) in self.variants.get(root_key(main), ())


def first_value(fields: Sequence[Field], marker: str) -> str:
    return next((each.value for each in fields if each.marker == marker and each.value), "")


def _forms(field: Field) -> list[str]:
    return [_SET_OFF.sub("", form.strip()) for form in re.split("[;,]", field.value)]
