"""Tell SQLite's query planner what a large lexicon looks like, and give it an index that PostgreSQL cannot have.

Left to guess, it takes `lexicon_id = 1` to match ten rows, and reads half a million for one page. Measured statistics
would be stale after each load, so these are fixed, as https://www.sqlite.org/lang_analyze.html#statanal suggests.
"""

from django.db import connection

_TABLES = ("lexicon_entry", "annotation_standing", "lexicon_morpheme", "lexicon_allomorph")
_ROWS = 500_000
# The rows that share a value of the column. Any other column is taken to be nearly unique.
_ROWS_FOR_A_VALUE = {"lexicon_id": _ROWS, "status": 1000, "assignee_id": 100, "family": 5}
_ROWS_IN_PARTIAL_INDEX = {"flagged_standings": 100, "word_forms": 50_000}
# A search for any run of letters must read every translation or note. In this index it reads nothing else.
# It is in no migration, since PostgreSQL would then refuse a long translation.
_PROSE_INDEX = "CREATE INDEX IF NOT EXISTS sentence_prose ON lexicon_sentence (text_id, number, translations, lines)"


def tune_sqlite() -> None:
    if connection.vendor != "sqlite":
        return
    with connection.cursor() as cursor:
        cursor.execute(_PROSE_INDEX)
        cursor.execute("ANALYZE sqlite_master")  # This makes the table, and later has it read.
        for table in _TABLES:
            cursor.execute("DELETE FROM sqlite_stat1 WHERE tbl = %s", [table])
            for (index,) in cursor.execute("SELECT name FROM pragma_index_list(%s)", [table]).fetchall():
                counts = [_ROWS_IN_PARTIAL_INDEX.get(index, _ROWS)]
                for (column,) in cursor.execute("SELECT name FROM pragma_index_info(%s)", [index]).fetchall():
                    counts.append(min(counts[-1], _ROWS_FOR_A_VALUE.get(column, 1)))
                cursor.execute(
                    "INSERT INTO sqlite_stat1 VALUES (%s, %s, %s)", [table, index, " ".join(map(str, counts))]
                )
        cursor.execute("ANALYZE sqlite_master")
