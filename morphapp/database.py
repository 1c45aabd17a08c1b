"""Bring the database up to date. Its version is the list of migrations that it has had."""

import sqlite3
import sys
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from importlib import import_module
from pathlib import Path

from django.conf import settings
from django.core.management import call_command
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone
from django.utils.translation import gettext as _

from lexicon.messages import UserError
from morphapp.data_folder import file_lock
from morphapp.planner import tune_sqlite

_SET_UP_LOCK = 0x6D6F7270

Migration = tuple[str, str]


@contextmanager
def set_up_lock() -> Iterator[None]:
    """Processes that start together take turns to make or change tables."""
    if connection.vendor == "sqlite":
        with file_lock(settings.DATA_FOLDER / "set-up.lock"):
            yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [_SET_UP_LOCK])
    try:
        yield
    finally:
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [_SET_UP_LOCK])


def migrate() -> None:
    _migrate_tables()
    # Named and not imported, since this module is read before Django has its models.
    upgrading = import_module("annotation.review.upgrading")
    if upgrading.has_unlinked_lexicons():
        print(_("Linking the gold to its morphemes. If this is stopped, it goes on next time."), file=sys.stderr)
        with set_up_lock():
            upgrading.link_lexicons()


def _migrate_tables() -> None:
    with set_up_lock():
        executor = MigrationExecutor(connection)
        applied = executor.loader.applied_migrations
        if unknown := unknown_migrations(executor.loader, applied):
            message = _("The database was made by a later version of morphapp (it has %(name)s). Upgrade morphapp.")
            raise UserError(message % {"name": unknown[0]})
        if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
            return
        if applied and (copy := copy_sqlite("before-upgrade")):
            print(_("Upgrading the database. A copy of it as it was is in %(path)s") % {"path": copy}, file=sys.stderr)
        else:
            print(_("Setting up the database."), file=sys.stderr)
        if connection.vendor != "sqlite":
            apply_migrations()
            return
        # All or nothing, or after a crash the next copy would be of a database that no version can open.
        with connection.constraint_checks_disabled(), transaction.atomic():
            apply_migrations()


def apply_migrations() -> None:
    call_command("migrate", verbosity=0, interactive=False)
    tune_sqlite()


def unknown_migrations(loader: MigrationLoader, migrations: Iterable[Migration]) -> list[str]:
    known = {*loader.disk_migrations, *(old for new in loader.disk_migrations.values() for old in new.replaces)}
    return sorted(f"{app}.{name}" for app, name in migrations if (app, name) not in known)


def copy_sqlite(reason: str) -> Path | None:
    """Copy the database into the data folder, if it is SQLite."""
    if connection.vendor != "sqlite":
        return None
    path: Path = settings.DATA_FOLDER / "backups" / f"{reason}-{timezone.now():%Y%m%d-%H%M%S-%f}.sqlite3"
    path.parent.mkdir(exist_ok=True)
    draft = path.with_suffix(".part")
    connection.ensure_connection()
    try:
        with closing(sqlite3.connect(draft)) as copy:
            connection.connection.backup(copy)
        return draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
