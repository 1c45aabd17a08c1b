"""The pages that reviewers wait for make a fixed number of queries, and none reads a whole lexicon."""

import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from morphapp.planner import tune_sqlite
from tests.cast import client_of, decide, load, standing_of

# The session, the user, the lexicon with the role, and the tally are four of each.
MAX_QUERIES = {
    "save": 22,
    "correct": 42,
    "review/next/?order=family": 17,
    "review/next/?order=teaching": 13,
    "review/next/?order=unsure": 13,
    "review/next/?order=text": 14,
    "review/next/?root=adis": 17,
    "review/next/?status=gold": 9,
    "review/progress/": 7,
    "entries/": 8,
    "entries/?search=mad": 8,
    "entries/?status=gold": 8,
}
# A step that is bound by nothing but the lexicon, followed by a sort, reads every entry before it gives one.
WHOLE_LEXICON = re.compile(
    r"SCAN (annotation_standing|lexicon_entry|standing)|\((lexicon|assignee)_id=\?\).*TEMP B-TREE FOR ORDER BY"
)


def queries(lexicon, user, page, word="madis"):
    analysis = "m-adis" if page == "save" else word
    client, base, standing = client_of(user), f"/lexicons/{lexicon.pk}/", standing_of(lexicon, word)
    ruling = {"entry": standing.pk, "version": standing.version, "choices": [{"analysis": analysis}]}
    with CaptureQueriesContext(connection) as captured:
        if page in ("save", "correct"):
            step = {"step": "decide", "id": page, "rulings": [ruling]}
            response = client.post(f"{base}review/save/", step, "application/json")
        elif page.startswith("review/next/"):
            response = client.post(base + page, {}, "application/json")
        else:
            response = client.get(base + page)
    assert response.status_code == 200
    return [query["sql"].strip() for query in captured if "SAVEPOINT" not in query["sql"]]


@pytest.mark.slow
def test_pages_keep_to_their_number_of_queries(lexicon, colleague):
    for word in ("adis", "paadis", "saadis"):
        decide(lexicon, colleague, word, word)
    counts = {page: len(queries(lexicon, colleague, page)) for page in MAX_QUERIES}
    assert {page: count for page, count in counts.items() if count > MAX_QUERIES[page]} == {}


def test_a_longer_file_is_loaded_in_no_more_queries(empty):
    def count(words):
        with CaptureQueriesContext(connection) as captured:
            load(empty, "word\n" + "\n".join(words))
        return sum("annotation_job" not in query["sql"] for query in captured)

    count(["adis"])
    assert count(f"a{letter}" for letter in "bc") >= count(f"{one}u{two}" for one in "bcdgh" for two in "klmnpqrst")


@pytest.mark.parametrize("page", MAX_QUERIES)
def test_sqlite_plans_no_page_by_reading_a_whole_lexicon(lexicon, colleague, page, monkeypatch):
    for module in ("queue", "searching"):
        monkeypatch.setattr(f"annotation.review.{module}.LARGE_LEXICON", 0)
    tune_sqlite()
    selects = [sql for sql in queries(lexicon, colleague, page) if sql.startswith("SELECT")]
    assert selects
    # PostgreSQL plans by the rows that it finds, and rightly reads all of so small a table.
    for sql in selects if connection.vendor == "sqlite" else ():
        with connection.cursor() as cursor:
            plan = " ".join(step[-1] for step in cursor.execute(f"EXPLAIN QUERY PLAN {sql}").fetchall())
        assert not (WHOLE_LEXICON.search(plan) and re.search('FROM "?(annotation_standing|lexicon_entry)', sql)), (
            plan,
            sql,
        )
