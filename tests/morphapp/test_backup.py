import gzip
import json
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest
from django.contrib.auth.models import User
from django.db import connection, connections

from annotation.models import Note
from lexicon.messages import UserError
from morphapp import backup
from morphapp.benchmark.sites import Site
from tests.morphapp.processes import fingerprints, query, run, site_on
from tests.samples.contents import facts, fill_site
from tests.samples.make import ROOT


@pytest.fixture
def file(transactional_db, tmp_path):
    """A backup of the test database, which holds a little of everything."""
    fill_site()
    backup.back_up(tmp_path / "site.backup")
    return tmp_path / "site.backup"


def rewritten(path, change):
    text, riff, sound = gzip.decompress(path.read_bytes()).partition(b"\nRIFF")
    lines = [json.loads(line) for line in text.splitlines()]
    change(lines)
    return gzip.compress("\n".join(map(json.dumps, lines)).encode() + (riff or b"\n") + sound)


def succeeds(site, *arguments):
    status, _, errors = run(site, *arguments)
    assert status == 0, errors
    return errors


def test_every_value_survives_the_way_to_postgresql_and_back(file, postgresql, tmp_path):
    expected, laptop = fingerprints(), Site(tmp_path / "laptop")
    with site_on(postgresql, tmp_path / "server") as server:
        succeeds(server, "restore", file)
        assert server.call(fingerprints) == expected
        succeeds(server, "backup", tmp_path / "second")
    succeeds(laptop, "restore", tmp_path / "second")
    assert laptop.call(fingerprints) == expected
    assert {"annotation.Decision", "annotation.GrammarEdit", "annotation.Release", "auth.User"} < set(expected)


@pytest.mark.slow
def test_restore_replaces_a_site_only_when_told_to(file):
    expected, known = fingerprints(), facts()
    newcomer = User.objects.create_user("newcomer")
    with pytest.raises(UserError, match="--overwrite"):
        backup.restore(file)
    newcomer.refresh_from_db()
    _, copy = backup.restore(file, overwrite=True)
    assert (fingerprints(), facts()) == (expected, known)
    assert User.objects.create_user("another").pk
    if connection.vendor == "sqlite":
        with closing(sqlite3.connect(copy)) as kept:
            assert kept.execute("SELECT 1 FROM auth_user WHERE username = 'newcomer'").fetchall()


@pytest.mark.slow
def test_a_bad_file_is_refused_and_changes_nothing(file):
    def without_entries(lines):
        place = next(
            number for number, line in enumerate(lines) if "table" in line and line["table"] == "lexicon.entry"
        )
        lines[-1]["counts"]["lexicon.entry"] -= len(lines.pop(place + 1))

    expected, whole = fingerprints(), file.read_bytes()
    bad_files = [
        ("not a backup", b""),
        ("not a backup", b"word\troot\n"),
        ("not a backup", gzip.compress(b"[1]\n")),
        ("later version", rewritten(file, lambda lines: lines[0].update(version=3))),
        ("later version", rewritten(file, lambda lines: lines[0]["migrations"].append(["lexicon", "9999_later"]))),
        ("damaged or cut short", whole[:-4]),
        ("damaged or cut short", rewritten(file, without_entries)),
    ]
    for reason, content in bad_files:
        file.write_bytes(content)
        with pytest.raises(UserError, match=reason):
            backup.restore(file, overwrite=True)
        assert fingerprints() == expected


@pytest.mark.slow
def test_backup_keeps_an_existing_file_unless_told_and_when_it_fails(file, monkeypatch):
    before = file.read_bytes()
    with pytest.raises(UserError, match="exists already"):
        backup.back_up(file)
    monkeypatch.setattr(backup, "_as_text", lambda value: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        backup.back_up(file, overwrite=True)
    assert file.read_bytes() == before
    assert list(file.parent.iterdir()) == [file]


@pytest.mark.slow
def test_a_backup_is_of_one_moment_and_holds_up_no_writer(file, monkeypatch):
    lines = backup._lines

    def with_a_write_meanwhile(counts):
        for number, line in enumerate(lines(counts)):
            yield line
            if number == 0:
                with closing(connections.create_connection("default")) as other, other.cursor() as cursor:
                    cursor.execute("DELETE FROM annotation_note")

    monkeypatch.setattr(backup, "_lines", with_a_write_meanwhile)
    assert backup.back_up(file, overwrite=True)["annotation.note"] == 1
    assert not Note.objects.exists()


def test_an_earlier_database_is_copied_before_its_upgrade_and_its_backup_is_upgraded(site, tmp_path):
    old = Site(tmp_path / "old")
    succeeds(old, "migrate", "auth", "0001")
    query(
        old,
        "INSERT INTO auth_user (username, password, first_name, last_name, email, is_superuser, is_staff, is_active,"
        " last_login, date_joined) VALUES ('elder', '', '', '', '', 0, 0, 1, '2020-01-01', '2020-01-01')",
    )
    # As that version would have done it: today's command upgrades first.
    code = f"from morphapp import backup; backup.back_up(backup.Path({str(tmp_path / 'old.backup')!r}))"
    command = [sys.executable, "-c", f"from morphapp.cli import set_up; set_up(); {code}"]
    subprocess.run(command, env=old.environment, cwd=ROOT, check=True)
    assert "A copy of it as it was" in succeeds(old, "backup", tmp_path / "new.backup")
    [copy] = (old.folder / "backups").iterdir()
    with closing(sqlite3.connect(copy)) as kept:
        assert kept.execute("SELECT username FROM auth_user").fetchall() == [("elder",)]
        assert not kept.execute("SELECT 1 FROM sqlite_master WHERE name = 'lexicon_entry'").fetchall()

    succeeds(site, "restore", tmp_path / "old.backup")
    assert query(site, "SELECT username, (SELECT count(*) FROM lexicon_entry) FROM auth_user") == [("elder", 0)]


def test_the_database_of_a_later_version_is_left_alone(site):
    succeeds(site, "migrate")
    query(site, "INSERT INTO django_migrations (app, name, applied) VALUES ('lexicon', '9999_later', '2099-01-01')")
    status, _, errors = run(site, "train", "--lexicon", "Words")
    assert status == 1
    assert "later version of morphapp" in errors


@pytest.mark.slow
def test_an_upgrade_that_is_killed_leaves_a_sqlite_database_as_it_was(tmp_path):
    old = Site(tmp_path / "old")
    succeeds(old, "migrate", "auth", "0001")
    before = query(old, "SELECT app, name FROM django_migrations")
    die = "from morphapp import database; database.tune_sqlite = lambda: os._exit(9); database.migrate()"
    command = [sys.executable, "-c", f"import os; from morphapp.cli import set_up; set_up(); {die}"]
    assert subprocess.run(command, env=old.environment, cwd=ROOT, check=False).returncode == 9
    assert query(old, "SELECT app, name FROM django_migrations") == before
