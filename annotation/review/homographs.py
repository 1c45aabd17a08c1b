"""The entries that a word of a text may belong to."""

from collections import defaultdict
from collections.abc import Iterable

from annotation.models.bulk import batches
from lexicon.models import Entry, Lexicon, entry_key
from lexicon.spelling import normal


def homographs(lexicon: Lexicon, forms: Iterable[str]) -> dict[str, list[Entry]]:
    """The entries that each form may be a token of. One that is spelt just so, capitals and all, comes first."""
    forms, fold = set(forms), lexicon.writing_system.fold
    by_spelling = defaultdict(list)
    for batch in batches({entry_key(form) for form in forms}):
        entries = lexicon.entries.filter(key__in=batch, deleted=False).select_related("standing", "proposal")
        for entry in entries.defer("original", "extra", "search_text", "example", "translation"):
            by_spelling[fold(entry.text)].append(entry)
    return {
        form: sorted(by_spelling[fold(form)], key=lambda entry: (entry.normal != normal(form), entry.pk))
        for form in forms
    }
