"""The morphemes that one piece of work needs, read in a few queries, and those that it adds."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property

from annotation.models import Action
from annotation.models.bulk import BATCH, batches
from annotation.models.plain_sql import objects_where
from lexicon.analysis import affix_letters
from lexicon.models import Lexicon, entry_key
from lexicon.morpheme_models import Allomorph, Morpheme, Sense


def bare(form: str) -> str:
    """Without the signs at its edges, unless it is nothing else."""
    return affix_letters(form) or form


def form_key(form: str) -> str:
    return entry_key(bare(form))


def is_listed(sense: Sense) -> bool:
    return sense.in_dictionary or sense.in_grammar


class Inventory:
    """`read` first whatever is to be looked up. What is added has no id until `save`."""

    def __init__(self, lexicon: Lexicon) -> None:
        self.lexicon = lexicon
        self.allomorphs: dict[int, Allomorph] = {}
        self.senses: dict[int, Sense] = {}
        self._morphemes: dict[int, Morpheme] = {}
        self._keys: set[str] = set()
        self._by_key: dict[str, list[Allomorph]] = defaultdict(list)
        # By `id`, since a morpheme that is not saved yet cannot be hashed.
        self._senses_of: dict[int, list[Sense]] = defaultdict(list)
        self._added: list[Morpheme | Allomorph | Sense] = []
        self._fold = lexicon.writing_system.fold

    def read(self, forms: Iterable[str] = (), allomorph_ids: Iterable[int] = (), sense_ids: Iterable[int] = ()) -> None:
        known = set(self._morphemes)
        keys = set(map(form_key, forms)) - self._keys
        self._keys |= keys
        found = []
        for some_keys in batches(keys):
            found += objects_where(Allomorph, "lexicon_id = %s AND key IN %s", self.lexicon.pk, some_keys)
        for batch in batches(set(allomorph_ids).difference(self.allomorphs, (each.pk for each in found))):
            found += objects_where(Allomorph, "id IN %s", batch)
        self._keep(found)
        wanted = set(sense_ids)
        while True:
            for batch in batches(self._morphemes.keys() - known):
                for sense in objects_where(Sense, "morpheme_id IN %s ORDER BY position, id", batch):
                    sense.morpheme = self._morphemes[sense.morpheme_id]
                    self.senses[sense.pk] = sense
                    self._senses_of[id(sense.morpheme)].append(sense)
                    wanted.add(sense.merged_into_id or sense.pk)
            known = set(self._morphemes)
            # A sense may have gone to another morpheme, or been merged into another's.
            for batch in batches(wanted - self.senses.keys()):
                self._keep(list(Allomorph.objects.filter(morpheme__senses__in=batch)))
            if len(known) == len(self._morphemes):
                return

    def _keep(self, allomorphs: Sequence[Allomorph]) -> None:
        for batch in batches({each.morpheme_id for each in allomorphs} - self._morphemes.keys()):
            self._morphemes |= {each.pk: each for each in objects_where(Morpheme, "id IN %s", batch)}
        for each in sorted(allomorphs, key=lambda each: each.pk):
            if each.pk not in self.allomorphs:
                each.morpheme = self._morphemes[each.morpheme_id]
                self.allomorphs[each.pk] = each
                self._by_key[each.key].append(each)

    @cached_property
    def renamed_labels(self) -> list[tuple[int, str, str]]:
        """Each renaming's action, and the old and the new label. The oldest comes first."""
        changes = self.lexicon.actions.filter(kind=Action.Kind.MORPHEME, undone=False).order_by("pk")
        rules = changes.values_list("pk", "data__rule")
        return [(pk, rule["label"], rule["gloss"]) for pk, rule in rules if rule and rule["label"]]

    def is_same_form(self, one: str, other: str) -> bool:
        return one == other or self._fold(bare(one)) == self._fold(bare(other))

    def spelt(self, form: str, kind: str = "") -> list[Allomorph]:
        """The dictionary's morphemes come first, and of those the ones whose own form it is."""
        found = [
            each
            for each in self._by_key.get(form_key(form), ())
            if kind in ("", each.morpheme.kind) and self.is_same_form(each.form, form)
        ]
        return sorted(found, key=_rank) if len(found) > 1 else found

    def senses_of(self, morpheme: Morpheme) -> list[Sense]:
        return [sense for sense in self._senses_of[id(morpheme)] if not sense.merged_into_id]

    def sense_glossed(self, morpheme: Morpheme, gloss: str) -> Sense | None:
        found = [sense for sense in self.senses_of(morpheme) if sense.gloss == gloss]
        return max(found, key=is_listed, default=None)

    def survivor(self, sense: Sense) -> Sense:
        """The sense itself, or the one that it was merged into."""
        while sense.merged_into_id:
            sense = self.senses[sense.merged_into_id]
        return sense

    def add_morpheme(self, form: str, kind: str) -> Allomorph:
        morpheme = Morpheme(lexicon_id=self.lexicon.pk, form=form, kind=kind)
        self._added.append(morpheme)
        return self.add_allomorph(morpheme, form)

    def add_allomorph(self, morpheme: Morpheme, form: str) -> Allomorph:
        allomorph = Allomorph(lexicon_id=self.lexicon.pk, morpheme=morpheme, form=form, key=form_key(form))
        self._by_key[allomorph.key].append(allomorph)
        self._added.append(allomorph)
        return allomorph

    def add_sense(self, morpheme: Morpheme, gloss: str) -> Sense:
        senses = self._senses_of[id(morpheme)]
        sense = Sense(morpheme=morpheme, gloss=gloss, position=max((each.position + 1 for each in senses), default=0))
        senses.append(sense)
        self._added.append(sense)
        return sense

    def save(self) -> None:
        if not self._added:
            return
        added, self._added = self._added, []
        morphemes = Morpheme.objects.bulk_create([each for each in added if isinstance(each, Morpheme)], BATCH)
        allomorphs = Allomorph.objects.bulk_create([each for each in added if isinstance(each, Allomorph)], BATCH)
        senses = Sense.objects.bulk_create([each for each in added if isinstance(each, Sense)], BATCH)
        self._morphemes |= {each.pk: each for each in morphemes}
        self.allomorphs |= {each.pk: each for each in allomorphs}
        self.senses |= {each.pk: each for each in senses}


def _rank(allomorph: Allomorph) -> tuple[bool, ...]:
    morpheme = allomorph.morpheme
    return not allomorph.is_listed, not morpheme.in_dictionary, morpheme.is_complex, morpheme.form != allomorph.form
