"""Change morphemes, allomorphs and senses in a way that can be undone."""

from collections.abc import Sequence
from typing import Any

from annotation.models import Action
from annotation.models.bulk import batches
from annotation.models.morphs import MorphemeEdit
from lexicon.morpheme_models import Allomorph, Morpheme, Sense

Row = Morpheme | Allomorph | Sense
_TABLES: dict[str, type[Row]] = {"morpheme": Morpheme, "allomorph": Allomorph, "sense": Sense}


def edit(action: Action, row: Row, **values: Any) -> set[int]:
    """Set and record these fields, a foreign key by its id. Returns the morphemes that the row is or was of."""
    before = {name: getattr(row, name) for name, value in values.items() if getattr(row, name) != value}
    if not before:
        return set()
    after = {name: values[name] for name in before}
    MorphemeEdit.objects.create(action=action, table=row._meta.model_name or "", row=row.pk, before=before, after=after)
    return _set(row, after)


def follow_edits(action_ids: Sequence[int], undone: bool) -> tuple[set[int], int]:
    """Take back, or make again, what these actions did. A value that was changed since stays.

    Returns the morphemes whose uses must be derived again, and how many values stayed.
    """
    edits = [each for batch in batches(action_ids) for each in MorphemeEdit.objects.filter(action__in=batch)]
    changed, stayed = set(), 0
    for batch in batches(action_ids):
        renamings = Action.objects.filter(pk__in=batch, kind=Action.Kind.MORPHEME)
        changed |= {pk for found in renamings.values_list("data__morphemes", flat=True) for pk in found or ()}
    for each in sorted(edits, key=lambda each: each.pk, reverse=undone):
        row = _TABLES[each.table].objects.get(pk=each.row)
        old, new = (each.after, each.before) if undone else (each.before, each.after)
        values = {name: value for name, value in new.items() if getattr(row, name) in (old[name], value)}
        if isinstance(row, Sense) and _leads_to(values.get("merged_into_id"), row.pk):
            values = {}
        stayed += len(new) - len(values)
        changed |= _set(row, values)
    return changed, stayed


def _leads_to(sense_id: int | None, goal: int) -> bool:
    """Two senses may have been merged the other way round since."""
    while sense_id and sense_id != goal:
        sense_id = Sense.objects.values_list("merged_into", flat=True).get(pk=sense_id)
    return sense_id == goal


def _set(row: Row, values: dict[str, Any]) -> set[int]:
    before = _morphemes_of(row)
    for name, value in values.items():
        setattr(row, name, value)
    row.save(update_fields=list(values))
    return before | _morphemes_of(row)


def _morphemes_of(row: Row) -> set[int]:
    if isinstance(row, Sense) and row.merged_into_id:
        return {row.morpheme_id} | _morphemes_of(Sense.objects.get(pk=row.merged_into_id))
    return {row.pk if isinstance(row, Morpheme) else row.morpheme_id}
