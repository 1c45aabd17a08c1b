"""Small queries that every save or page of the queue makes, written as SQL.

Django takes several times longer to build such a query than the database takes to answer it. Use a queryset anywhere
else, and here only SQL that SQLite and PostgreSQL read alike.
"""

from collections.abc import Collection
from datetime import datetime
from typing import Any, TypeVar

from django.db import connections
from django.db.models import Model

M = TypeVar("M", bound=Model)
Parameter = int | str | datetime | Collection[int] | Collection[str]


def select(statement: str, *parameters: Parameter) -> list[tuple[Any, ...]]:
    """`select("SELECT text FROM lexicon_entry WHERE id IN %s", [7, 8])`. JSON comes as its text."""
    with connections["default"].cursor() as cursor:
        cursor.execute(*_with_lists(statement, parameters))
        return list(cursor.fetchall())


def update(statement: str, *parameters: Parameter) -> int:
    """Returns how many rows it has changed."""
    with connections["default"].cursor() as cursor:
        cursor.execute(*_with_lists(statement, parameters))
        return int(cursor.rowcount)


def objects_where(model: type[M], condition: str, *parameters: Parameter) -> list[M]:
    statement = f"SELECT * FROM {model._meta.db_table} WHERE {condition}"
    return list(model._base_manager.raw(*_with_lists(statement, parameters)))


def stored_time(time: datetime) -> object:
    return connections["default"].ops.adapt_datetimefield_value(time)


def _with_lists(statement: str, parameters: Collection[Parameter]) -> tuple[str, list[Any]]:
    """A collection takes a placeholder for each of its values."""
    placeholders, values = [], list[Any]()
    for each in parameters:
        if isinstance(each, int | str | datetime):
            placeholders.append("%s")
            values.append(stored_time(each) if isinstance(each, datetime) else each)
        else:
            placeholders.append(f"({', '.join(['%s'] * len(each)) or 'NULL'})")
            values += each
    return statement % tuple(placeholders), values
