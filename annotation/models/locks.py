"""One writer at a time for each lexicon."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from django.db import connection, transaction

from annotation.models.bulk import update_rows
from annotation.models.plain_sql import objects_where
from annotation.models.standings import Tally
from lexicon.models import Lexicon


@contextmanager
def locked(lexicon: Lexicon) -> Iterator[Tally]:
    """A transaction in which nobody else changes this lexicon. Keep it short."""
    for_update = "FOR UPDATE" if connection.features.has_select_for_update else ""  # SQLite locks it all at BEGIN.
    with transaction.atomic():
        found = objects_where(Tally, f"lexicon_id = %s {for_update}", lexicon.pk)
        if not found:
            raise Tally.DoesNotExist
        [tally] = found
        before = dict(vars(tally))
        yield tally
        if changed := [name for name, value in before.items() if getattr(tally, name) != value]:
            update_rows([tally], changed)
    lexicon.tally = tally


@contextmanager
def locked_lightly(lexicon: Lexicon) -> Iterator[Tally]:
    """For what a power cut may take back, such as proposals. SQLite then holds its lock with no wait for the disk."""
    with ExitStack() as stack:
        if connection.vendor == "sqlite" and not connection.in_atomic_block:
            cursor = stack.enter_context(connection.cursor())
            (usual,) = cursor.execute("PRAGMA synchronous").fetchone()
            stack.callback(cursor.execute, f"PRAGMA synchronous={usual}")
            cursor.execute("PRAGMA synchronous=NORMAL")
        yield stack.enter_context(locked(lexicon))
