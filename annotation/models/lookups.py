"""Conditions that Django lacks."""

import re
from typing import Any

from django.db import connection
from django.db.models import Lookup, Q


class Glob(Lookup):
    """`Glob(F("morph_gloss"), "RL-*")`: the whole value matches, `*` is anything, and case counts.

    SQLite's LIKE is blind to the case of ASCII letters, and its REGEXP calls Python for every row.
    """

    prepare_rhs = False

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, tuple[Any, ...]]:
        column, parameters = self.process_lhs(compiler, connection)
        return f"{column} LIKE %s", (*parameters, connection.ops.prep_for_like_query(self.rhs).replace("*", "%"))

    def as_sqlite(self, compiler: Any, connection: Any) -> tuple[str, tuple[Any, ...]]:
        column, parameters = self.process_lhs(compiler, connection)
        return f"{column} GLOB %s", (*parameters, re.sub(r"[?[]", r"[\g<0>]", self.rhs))


def starts_with(field: str, start: str) -> Q:
    """So that an index serves: SQLite's LIKE uses none, and in PostgreSQL a range would depend on the collation."""
    if connection.vendor == "sqlite":
        return Q((f"{field}__gte", start), (f"{field}__lt", start + "\U0010ffff"))
    return Q((f"{field}__startswith", start))
