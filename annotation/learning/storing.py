"""Write proposals. In plain SQL and from ready values, since reviewers wait while this runs: call it under the lock."""

from collections.abc import Collection, Sequence

from django.db import connection

from annotation.learning.answers import Answered
from annotation.models import Proposal, Revision, Standing, Status
from lexicon.models import Lexicon


def store(batch: Sequence[Answered], number: int) -> list[Answered]:
    """Returns what was stored. An entry that was decided meanwhile keeps the proposal that it was decided on."""
    standings = Standing.objects.filter(pk__in=[each.entry_id for each in batch], is_open=True)
    present = {pk: tuple(rest) for pk, *rest in standings.values_list("pk", "status", "family", "shape")}
    stored = [each for each in batch if each.entry_id in present]
    moves = []
    for each in stored:
        status, family, _ = before = present[each.entry_id]
        if status != Status.PENDING:
            status = (Status.PROPOSED if each.is_proposed else Status.NONE).value
        # SQLite rewrites the index of a column that is set, changed or not. A sentence's answers name no family.
        if (after := (status, each.family or family, each.shape)) != before:
            moves.append((*after, each.entry_id))
    with connection.cursor() as cursor:
        update = f"UPDATE {Standing._meta.db_table} SET"
        if moves:
            cursor.executemany(f"{update} status = %s, family = %s, shape = %s WHERE entry_id = %s", moves)
        cursor.executemany(
            f"{update} morphs = %s, confidence = %s, priority = %s WHERE entry_id = %s",
            [(each.morphs, each.confidence, each.priority, each.entry_id) for each in stored],
        )
        cursor.executemany(
            f"INSERT INTO {Proposal._meta.db_table} (entry_id, model_number, answers) VALUES (%s, %s, %s) ON CONFLICT"
            " (entry_id) DO UPDATE SET model_number = excluded.model_number, answers = excluded.answers",
            [(each.entry_id, number, each.answers) for each in stored],
        )
    return stored


def keep_for_undo(lexicon: Lexicon, entry_ids: Collection[int], last_lesson: int) -> None:
    """Remember these entries' proposals as they stand, before lessons change them."""
    with connection.cursor() as cursor:
        cursor.executemany(
            f'INSERT INTO {Revision._meta.db_table} (proposal_id, lexicon_id, last_lesson, "before")'
            f" SELECT entry_id, %s, %s, answers FROM {Proposal._meta.db_table} WHERE entry_id = %s",
            [(lexicon.pk, last_lesson, entry_id) for entry_id in entry_ids],
        )
