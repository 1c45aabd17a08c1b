"""The inventory with its counts, as pages and exports list it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from annotation.inventory import listing
from annotation.inventory.listing import Counts
from annotation.models.bulk import batches
from lexicon.analysis import ZERO
from lexicon.morpheme_models import Morpheme, Sense
from lexicon.spelling import fold


@dataclass(frozen=True)
class Listed:
    morpheme: Morpheme
    counts: Counts
    senses: list[tuple[Sense, Counts]]

    @property
    def allomorphs(self) -> list[str]:
        """The dictionary's other forms, and then the other shapes that it takes in words, the commonest first."""
        spoken = (letters or ZERO for letters, _count in self.counts.letters.most_common())
        own = fold(self.morpheme.form).split("…")
        return list(dict.fromkeys([*listing.other_forms(self.morpheme), *(each for each in spoken if each not in own)]))


def listed(morphemes: Iterable[Morpheme]) -> Iterator[Listed]:
    """Of morphemes that were read `with_details`."""
    for batch in batches(morphemes):
        of_morphemes, of_senses = listing.count_uses(each.pk for each in batch)
        for morpheme in batch:
            senses = [(sense, of_senses[sense.pk]) for sense in morpheme.senses.all()]
            yield Listed(morpheme, of_morphemes[morpheme.pk], senses)
