"""Which entries a search finds."""

import re
import unicodedata
from collections import defaultdict
from functools import cache

from django.db.models import Q

from annotation.models.lookups import starts_with
from lexicon.models import Lexicon, entry_key
from lexicon.spelling import normal, search_key

# Past this many entries a search uses the index, and so matches only the beginnings of words.
LARGE_LEXICON = 20_000
_INSIDE = "*"
_LATIN_GREEK_CYRILLIC = range(0x2000)
_ACCENTS = "[\u0300-\u036f\u00b7]*"


def matching(lexicon: Lexicon, search: str) -> Q:
    """A condition on standings. Accents are never told apart, and case is if the writing system says so."""
    writing = lexicon.writing_system
    is_inside = search.startswith(_INSIDE) and _INSIDE not in writing.letters
    search = normal(search.lstrip(_INSIDE) if is_inside else search)
    if not search:
        return Q()
    if is_inside or lexicon.tally.entries <= LARGE_LEXICON:
        found = Q(entry__search_text__contains=search_key(search))
    else:
        found = Q(entry__lexicon=lexicon) & starts_with("entry__key", entry_key(search))
    return found & _in_this_case(search) if writing.case_matters else found


def _in_this_case(search: str) -> Q:
    """Meanings are in another language, where case is no contrast."""
    letters = [each for each in unicodedata.normalize("NFD", search) if not re.fullmatch(_ACCENTS, each)]
    if all(each.lower() == each.upper() for each in letters):
        return Q()
    # A sign, such as an apostrophe, has been matched in any of its shapes already.
    pattern = _ACCENTS.join(f"[{_with_accents().get(each, each)}]" if each.isalpha() else "." for each in letters)
    spellings = [(f"entry__{name}__regex", pattern) for name in ("text", "root", "variant")]
    return Q(*spellings, entry__gloss__icontains=search, _connector=Q.OR)


@cache
def _with_accents() -> dict[str, str]:
    """`S` gives `SŚŜŞŠ…`."""
    found: dict[str, str] = defaultdict(str)
    for letter in map(chr, _LATIN_GREEK_CYRILLIC):
        found[unicodedata.normalize("NFD", letter)[0]] += letter
    return found
