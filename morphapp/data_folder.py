"""The folder that holds a SQLite database, its job queue and the secret key."""

import os
import secrets
import sqlite3
import sys
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import BinaryIO, cast

from django.db import connection
from django.utils.functional import SimpleLazyObject
from platformdirs import user_data_path

_MAX_WAIT_SECONDS = 24 * 3600
_SECRET_LOCK = 0x6D6F7271


def uses_postgresql() -> bool:
    return os.environ.get("DATABASE_URL", "").startswith(("postgres", "pgsql"))


def data_folder() -> Path:
    """On PostgreSQL it is made only when a recording is stored."""
    folder = Path(os.environ.get("MORPHAPP_DATA") or user_data_path("morphapp", appauthor=False)).expanduser().resolve()
    if not folder.is_dir() and not uses_postgresql():
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        print(f"Made the data folder {folder}", file=sys.stderr)
    return folder


@contextmanager
def file_lock(path: Path) -> Iterator[None]:
    """SQLite's lock works on every system, and ends with the process that holds it."""
    with closing(sqlite3.connect(path, timeout=_MAX_WAIT_SECONDS, isolation_level=None)) as lock:
        lock.execute("PRAGMA journal_mode=OFF")
        lock.execute("BEGIN EXCLUSIVE")
        yield


@contextmanager
def written_whole(path: Path) -> Iterator[BinaryIO]:
    """A file that only its owner can read, and that takes its name once all of it is on the disk."""
    try:
        handle, name = tempfile.mkstemp(prefix=f"{path.name}.", suffix=".part", dir=path.parent)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    try:
        with os.fdopen(handle, "wb") as file:
            yield file
            file.flush()
            os.fsync(handle)
        Path(name).replace(path)
    finally:
        Path(name).unlink(missing_ok=True)


def secret_key(folder: Path) -> str:
    if uses_postgresql():
        # Lazy, since the database cannot be asked until the settings are complete.
        return cast(str, SimpleLazyObject(_key_in_database))
    path = folder / "secret-key"
    if not path.exists():
        with file_lock(folder / "secret-key.lock"):
            if not path.exists():
                with written_whole(path) as file:
                    file.write(secrets.token_urlsafe(50).encode("ascii"))
    return path.read_text(encoding="ascii")


def _key_in_database() -> str:
    """On a connection of its own, so that no request's rollback can take the key back."""
    with connection.wrap_database_errors, connection.get_new_connection(connection.get_connection_params()) as own:
        own.execute("SELECT pg_advisory_xact_lock(%s)", [_SECRET_LOCK])
        own.execute("CREATE TABLE IF NOT EXISTS morphapp_secret (key text NOT NULL)")
        own.execute(
            "INSERT INTO morphapp_secret SELECT %s WHERE NOT EXISTS (SELECT FROM morphapp_secret)",
            [secrets.token_urlsafe(50)],
        )
        return str(own.execute("SELECT key FROM morphapp_secret").fetchone()[0])
