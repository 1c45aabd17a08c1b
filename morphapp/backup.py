"""Write every table and recording to one file, and put such a file back. The format is in docs/reference/server.md."""

import base64
import gzip
import json
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from datetime import date, time
from pathlib import Path
from typing import Any

from django.core.exceptions import FieldDoesNotExist, SuspiciousFileOperation, ValidationError
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.models import BinaryField, JSONField, Model
from django.utils import timezone
from django.utils.translation import gettext as _

from annotation.models.bulk import batches, insert_values
from annotation.review.upgrading import link_lexicons
from lexicon.messages import UserError
from morphapp import backup_files
from morphapp.data_folder import written_whole
from morphapp.database import Migration, apply_migrations, copy_sqlite, set_up_lock, unknown_migrations

FORMAT, FORMAT_VERSION = "morphapp backup", 2
# They rest on the secret key, which stays behind.
_LEFT_OUT = {"sessions.session", "morphapp.submission"}
_SIGNS_OF_USE = ("auth_user", "lexicon_lexicon")
_ROWS_IN_A_LINE = 500
_MAX_HEAD_LENGTH, _MAX_LINE_LENGTH = 2**20, 2**31 - 1
_DAMAGE = (
    EOFError, gzip.BadGzipFile, zlib.error, StopIteration, ValueError, TypeError, LookupError, RecursionError,
    FieldDoesNotExist, ValidationError, IntegrityError, SuspiciousFileOperation,
)  # fmt: skip

Counts = dict[str, int]


def back_up(path: Path, *, overwrite: bool = False) -> Counts:
    """Returns the number of rows of each table."""
    if path.exists() and not path.is_file():
        raise UserError(_("%(path)s is not a file. Give the name of a new file.") % {"path": path})
    if path.exists() and path.stat().st_size and not overwrite:
        raise UserError(_("%(path)s exists already. Choose another name, or add --overwrite.") % {"path": path})
    counts: Counts = {}
    encode = json.JSONEncoder(separators=(",", ":"), default=_as_text).encode
    with written_whole(path) as file:
        with gzip.GzipFile("", "wb", 3, file) as packed, _snapshot():
            for line in _lines(counts):
                packed.write(f"{encode(line)}\n".encode("ascii"))
            sizes = backup_files.listed() if counts.get("lexicon.recording") else {}
            packed.write(f"{encode({'counts': counts, 'files': sizes})}\n".encode("ascii"))
        # Sound hardly shrinks, and trying would take minutes.
        with gzip.GzipFile("", "wb", 0, file) as unpacked:
            backup_files.write(sizes, unpacked)
    return counts


def restore(path: Path, *, overwrite: bool = False) -> tuple[Counts, Path | None]:
    """Replace the whole database, or change nothing. Also returns where a copy of what it held was put."""
    with gzip.open(path) as file:
        migrations = _read_head(path, file)
        with set_up_lock():
            in_use = _is_in_use()
            if in_use and not overwrite:
                raise UserError(_("This site holds lexicons or accounts already. To replace them, add --overwrite."))
            copy = copy_sqlite("before-restore") if in_use else None
            lines = map(json.loads, iter(lambda: file.readline(_MAX_LINE_LENGTH), b""))
            try:
                # SQLite can put off its checks, as changing tables needs, only from outside a transaction.
                with ExitStack() as on_failure, connection.constraint_checks_disabled(), transaction.atomic():
                    _drop_tables()
                    models = _make_tables(migrations)
                    _set_constraints("DEFERRED")  # A migration that adds a foreign key leaves it checked at once.
                    counts, sizes = _fill(models, lines)
                    backup_files.read(sizes, file, on_failure)
                    if file.read(1):  # Reading to the end also checks the checksum.
                        raise ValueError
                    _set_constraints("IMMEDIATE")  # A migration cannot alter a table that has checks waiting.
                    apply_migrations()
                    on_failure.pop_all()
            except DataError as error:
                message = _("%(path)s holds a value that this database refuses (%(reason)s). Nothing was changed.")
                raise UserError(message % {"path": path, "reason": str(error).partition("\n")[0]}) from error
            except _DAMAGE as error:
                message = _("%(path)s is damaged or cut short. Nothing was changed.")
                raise UserError(message % {"path": path}) from error
            link_lexicons()
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE" if connection.vendor == "postgresql" else "PRAGMA wal_checkpoint(TRUNCATE)")
    return counts, copy


def summary(counts: Counts) -> str:
    message = _("Lexicons: %(lexicon)d; entries: %(entry)d; decisions: %(decision)d; accounts: %(user)d.")
    return message % Counter({label.partition(".")[2]: count for label, count in counts.items()})


@contextmanager
def _snapshot() -> Iterator[None]:
    """See the database as of one moment, while others go on writing."""
    with connection.cursor() as cursor:
        if connection.in_atomic_block:
            yield
        elif connection.vendor == "postgresql":
            with transaction.atomic():
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
                yield
        else:
            # `atomic` would take the write lock.
            cursor.execute("BEGIN DEFERRED")
            try:
                yield
            finally:
                connection.rollback()


def _models(loader: MigrationLoader, migrations: Iterable[Migration]) -> dict[str, type[Model]]:
    """The models as these migrations leave them, which is how a backup of an earlier version can be read."""
    state = loader.project_state([each for each in migrations if each in loader.graph.nodes])
    models = state.apps.get_models(include_auto_created=True)
    return {model._meta.label_lower: model for model in models if model._meta.managed and not model._meta.proxy}


def _lines(counts: Counts) -> Iterator[object]:
    loader = MigrationLoader(connection)
    migrations = sorted(loader.applied_migrations)
    yield {"format": FORMAT, "version": FORMAT_VERSION, "created": timezone.now(), "migrations": migrations}
    for label, model in sorted(_models(loader, migrations).items()):
        if label not in _LEFT_OUT:
            fields = model._meta.local_concrete_fields
            names = [field.attname for field in fields]
            size = 1 if any(isinstance(field, BinaryField) for field in fields) else _ROWS_IN_A_LINE
            yield {"table": label, "fields": names}
            counts[label] = 0
            rows = model._base_manager.order_by(model._meta.pk.attname).values_list(*names)
            for batch in batches(rows.iterator(size), size):
                counts[label] += len(batch)
                yield batch


def _as_text(value: object) -> str:
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode("ascii")
    return value.isoformat() if isinstance(value, date | time) else str(value)


def _read_head(path: Path, file: gzip.GzipFile) -> list[Migration]:
    try:
        head = json.loads(file.readline(_MAX_HEAD_LENGTH))
        if head["format"] != FORMAT:
            raise ValueError
        is_later = head["version"] > FORMAT_VERSION
        migrations = [] if is_later else [(str(app), str(name)) for app, name in head["migrations"]]
    except _DAMAGE as error:
        raise UserError(_("%(path)s is not a backup made by morphapp.") % {"path": path}) from error
    if is_later or unknown_migrations(MigrationLoader(None), migrations):
        raise UserError(_("%(path)s was made by a later version of morphapp. Upgrade morphapp.") % {"path": path})
    return migrations


def _is_in_use() -> bool:
    with connection.cursor() as cursor:
        for table in set(_SIGNS_OF_USE) & set(connection.introspection.table_names()):
            cursor.execute(f"SELECT 1 FROM {table} LIMIT 1")
            if cursor.fetchone():
                return True
    return False


def _drop_tables() -> None:
    loader = MigrationLoader(connection)
    ours = {model._meta.db_table for model in _models(loader, loader.applied_migrations).values()}
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        for table in sorted({*ours, "django_migrations"}):
            cursor.execute(f"DROP TABLE IF EXISTS {connection.ops.quote_name(table)}{cascade}")


def _make_tables(migrations: Sequence[Migration]) -> dict[str, type[Model]]:
    executor = MigrationExecutor(connection)
    graph = executor.loader.graph
    steps = dict.fromkeys(step for each in migrations if each in graph.nodes for step in graph.forwards_plan(each))
    executor.migrate(list(steps), [(graph.nodes[step], False) for step in steps])
    return _models(executor.loader, steps)


def _set_constraints(when: str) -> None:
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(f"SET CONSTRAINTS ALL {when}")


def _fill(models: dict[str, type[Model]], lines: Iterator[Any]) -> tuple[Counts, dict[str, int]]:
    """Also returns the sizes of the files that follow."""
    counts: Counts = {}
    line = next(lines)
    while "counts" not in line:
        label, model = line["table"], models[line["table"]]
        fields: list[Any] = [model._meta.get_field(name) for name in line["fields"]]
        counts[label] = 0
        while isinstance(line := next(lines), list):
            rows = [[_from_text(field, value) for field, value in zip(fields, row, strict=True)] for row in line]
            insert_values(model, [field.attname for field in fields], rows)
            counts[label] += len(rows)
    if counts != line["counts"]:
        raise ValueError
    connection.check_constraints()
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
            cursor.execute(statement)
    return counts, dict(line.get("files", {}))


def _from_text(field: Any, value: object) -> object:
    return field.to_python(value) if isinstance(value, str) and not isinstance(field, JSONField) else value
