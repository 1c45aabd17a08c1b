"""Work on many rows in small batches.

Django's bulk methods build SQL for every cell, so these send one statement with many rows. `bulk_update` takes over
a hundred times as long as `update_rows`, and `bulk_create` makes a load a quarter slower, all of it under the lock.
It would also reset the `auto_now_add` times of a backup that is restored. Use it for a few rows, or for their ids.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from operator import attrgetter
from typing import Any, TypeVar

from django.db import connections
from django.db.models import Model

T = TypeVar("T")
BATCH = 500
_PLAIN = (str, int, float, bool)


def batches(items: Iterable[T], size: int = BATCH) -> Iterator[list[T]]:
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch


def update_rows(rows: Sequence[Model], names: Sequence[str]) -> None:
    if rows:
        meta = rows[0]._meta
        fields = [*_fields(type(rows[0]), names), meta.pk]
        *assignments, key = (f"{column} = %s" for column in _columns(fields))
        statement = f"UPDATE {_quoted(meta.db_table)} SET {', '.join(assignments)} WHERE {key}"
        _execute(statement, fields, map(attrgetter(*(field.attname for field in fields)), rows))


def insert_rows(rows: Sequence[Model]) -> None:
    """Unlike `bulk_create`, this does not tell the rows the ids that the database gave them."""
    if rows:
        meta = rows[0]._meta
        names = [field.attname for field in meta.concrete_fields if field is not meta.auto_field]
        insert_values(type(rows[0]), names, map(attrgetter(*names), rows))


def insert_values(model: type[Model], names: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """A field that is not named gets its default, the same in every row."""
    meta, fields = model._meta, _fields(model, names)
    others = [field for field in meta.local_concrete_fields if field not in fields and field is not meta.auto_field]
    defaults = [field.get_db_prep_save(field.get_default(), connections["default"]) for field in others]
    columns = _columns([*fields, *others])
    statement = (
        f"INSERT INTO {_quoted(meta.db_table)} ({', '.join(columns)}) VALUES ({', '.join(['%s'] * len(columns))})"
    )
    _execute(statement, fields, rows, defaults)


def update_statistics() -> None:
    """PostgreSQL would do this itself a minute later, and until then plan as if the tables were small."""
    if connections["default"].vendor == "postgresql":
        with connections["default"].cursor() as cursor:
            cursor.execute("ANALYZE lexicon_entry, annotation_standing, annotation_decision")


def _fields(model: type[Model], names: Sequence[str]) -> list[Any]:
    return [model._meta.get_field(name) for name in names]


def _columns(fields: Sequence[Any]) -> list[str]:
    return [_quoted(field.column) for field in fields]


def _quoted(name: str) -> str:
    return connections["default"].ops.quote_name(name)


def _execute(
    statement: str, fields: Sequence[Any], rows: Iterable[Sequence[object]], ending: Sequence[object] = ()
) -> None:
    connection = connections["default"]
    # The drivers take plain values as they are, unless they stand for JSON.
    plain = [() if field.get_internal_type() == "JSONField" else _PLAIN for field in fields]
    values: list[list[Any]] = [
        [
            value if type(value) in kinds else field.get_db_prep_save(value, connection)
            for field, kinds, value in zip(fields, plain, row, strict=True)
        ]
        + list(ending)
        for row in rows
    ]
    with connection.cursor() as cursor:
        cursor.executemany(statement, values)
