"""Store where gold uses each morpheme and sense."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from annotation.inventory.links import Link, Strings
from annotation.inventory.naming import name_senses
from annotation.models.bulk import batches, insert_values
from annotation.models.morphs import Use
from lexicon.analysis import GlossedWord


class UseRow(NamedTuple):
    entry_id: int
    attestation_id: int | None
    choice: int
    position: int
    letters: str
    link: Link


_COLUMNS = ("entry_id", "attestation_id", "choice", "position", "letters", "morpheme_id", "sense_id")


def rows_for(
    word: str,
    strings: Strings,
    links: Sequence[Link],
    entry_id: int,
    attestation_id: int | None = None,
    choice: int = 0,
) -> Iterator[UseRow]:
    morphs = GlossedWord.read(*strings, word).morphs if links else ()
    for position, (morph, link) in enumerate(zip(morphs, links, strict=False)):
        yield UseRow(entry_id, attestation_id, choice, position, morph.letters, link)


def set_uses_of_entries(wanted: Mapping[int, Sequence[UseRow]], had_gold: Collection[int]) -> None:
    """For one batch of entries, the uses in what was decided for each as a whole."""
    found = Use.objects.filter(entry__in=had_gold).values_list("pk", *_COLUMNS) if had_gold else ()
    stored = {
        UseRow(entry_id, None, choice, position, letters, Link(morpheme_id, sense_id)): pk
        for pk, entry_id, attestation_id, choice, position, letters, morpheme_id, sense_id in found
        if attestation_id is None
    }
    rows = [row for each in wanted.values() for row in each]
    kept = set(rows)
    gone = {pk: row.link.morpheme_id for row, pk in stored.items() if row not in kept}
    change_uses([row for row in rows if row not in stored], gone)


def links_of_attestations(entry_ids: Iterable[int]) -> dict[int, tuple[Link, ...]]:
    """An attestation has uses only while it has tokens."""
    found = defaultdict(list)
    rows = Use.objects.filter(entry__in=entry_ids).values_list("position", "attestation", "morpheme", "sense")
    for _position, attestation_id, morpheme_id, sense_id in sorted(rows, key=lambda row: row[0]):
        if attestation_id:
            found[attestation_id].append(Link(morpheme_id, sense_id))
    return {pk: tuple(links) for pk, links in found.items()}


def uses_of_attestations(attestation_ids: Iterable[int]) -> dict[int, int]:
    """Each with its morpheme."""
    rows = (Use.objects.filter(attestation__in=batch) for batch in batches(attestation_ids))
    return {pk: morpheme_id for found in rows for pk, morpheme_id in found.values_list("pk", "morpheme")}


def change_uses(new: Sequence[UseRow], gone: Mapping[int, int]) -> None:
    """`gone` has each use to remove, with its morpheme."""
    for batch in batches(gone):
        Use.objects.filter(pk__in=batch).delete()
    if new:
        insert_values(Use, _COLUMNS, ((*row[:-1], row.link.morpheme_id, row.link.sense_id) for row in new))
    name_senses({*gone.values(), *(row.link.morpheme_id for row in new if row.link.may_name)})
