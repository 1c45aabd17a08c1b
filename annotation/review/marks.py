"""Skips, flags and notes. Each is an action, so that undo takes it back like a decision, and in its turn.

Flagging entry 7 has the data `{"entry": 7, "before": False, "after": True}`. For a note, `after` is its text.
"""

from collections.abc import Sequence

from annotation.models import Action, Note, Skip, Standing
from annotation.models.bulk import batches

MARKS = (Action.Kind.SKIP, Action.Kind.FLAG, Action.Kind.NOTE)


def set_mark(action: Action, undone: bool = False) -> None:
    entry_id, value = action.data["entry"], action.data["before" if undone else "after"]
    own = {"entry_id": entry_id, "user_id": action.user_id}
    if action.kind == Action.Kind.FLAG:
        Standing.objects.filter(entry=entry_id).update(flagged=value)
    elif action.kind == Action.Kind.NOTE and value:
        Note.objects.create(**own, text=value, request_id=action.request_id, created=action.created)
    elif action.kind == Action.Kind.NOTE:
        # A merge may have taken it to another entry.
        Note.objects.filter(user=action.user_id, text=action.data["after"], created=action.created).delete()
    elif value:
        Skip.objects.get_or_create(**own)
        Standing.objects.filter(entry=entry_id, held_by=action.user_id).update(held_until=None)
    else:
        Skip.objects.filter(**own).delete()


def follow_marks(action_ids: Sequence[int], undone: bool) -> None:
    """Take back, or make again, the marks among these actions."""
    marks = [mark for batch in batches(action_ids) for mark in Action.objects.filter(pk__in=batch, kind__in=MARKS)]
    for mark in sorted(marks, key=lambda action: action.pk, reverse=undone):
        set_mark(mark, undone)
