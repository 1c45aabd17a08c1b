"""A throw-away site, run as real processes."""

import importlib
import json
import os
import re
import subprocess
import sys
import threading
import time
import uuid
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings

from lexicon.messages import UserError

_OF_THE_REAL_SITE = ("DATABASE_URL", "REDIS_URL", "MORPHAPP_", "DJANGO_SETTINGS_MODULE")


class Site:
    def __init__(self, folder: Path, variables: Mapping[str, str] | None = None) -> None:
        self.folder = folder
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(_OF_THE_REAL_SITE)}
        self.environment = {**inherited, "MORPHAPP_DATA": str(folder), **(variables or {})}
        self.peak_bytes = 0  # of the last call, with its helper processes; known only on Linux

    def start(self, *arguments: object, **options: Any) -> "subprocess.Popen[str]":
        command = [sys.executable, "-m", "morphapp", *map(str, arguments)]
        return subprocess.Popen(command, env=self.environment, cwd=settings.PACKAGE.parent, encoding="utf-8", **options)

    def call(self, function: Callable[..., object], *arguments: object) -> Any:
        """Run a function in a process of this site. Its arguments and its result travel as JSON."""
        sent = json.dumps(arguments, default=str)
        code = (
            f"import json, {function.__module__} as module\n"
            f"print(json.dumps(module.{function.__name__}(*json.loads({sent!r}))))"
        )
        with self.start("shell", "-v0", "-c", code, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
            self.peak_bytes = 0
            threading.Thread(target=self._watch_memory, args=[process], daemon=True).start()
            output, errors = process.communicate()
        if process.returncode:
            raise UserError(f"{function.__name__} failed: {errors.strip()}")
        return json.loads(output)

    @contextmanager
    def serving(self) -> Iterator[tuple["subprocess.Popen[str]", int]]:
        """The server, with its worker, and the free port of the loopback address that it took."""
        with self.start("serve", "--port", 0, "--no-browser", stdout=subprocess.PIPE) as server:
            try:
                address = server.stdout and re.search(r"http://127\.0\.0\.1:(\d+)", server.stdout.readline())
                if not address:
                    raise UserError("The server did not start.")
                yield server, int(address[1])
            finally:
                server.kill()

    def _watch_memory(self, process: "subprocess.Popen[str]") -> None:
        while process.returncode is None:
            self.peak_bytes = max(self.peak_bytes, _resident_bytes(process.pid))
            time.sleep(0.1)


def _resident_bytes(pid: int) -> int:
    total = 0
    with suppress(OSError):
        for size in re.findall(r"VmRSS:\s*(\d+)", Path(f"/proc/{pid}/status").read_text(encoding="utf-8")):
            total += 1024 * int(size)
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            total += sum(map(_resident_bytes, map(int, children.read_text(encoding="ascii").split())))
    return total


@contextmanager
def temporary_database(server_url: str) -> Iterator[str]:
    """The URL of a new database on a PostgreSQL server. The one that `server_url` names is left as it is."""
    try:
        psycopg = importlib.import_module("psycopg")
    except ImportError as error:
        raise UserError("PostgreSQL needs the package psycopg: install morphapp with its extra “server”.") from error
    name = f"morphapp_temporary_{uuid.uuid4().hex}"
    with psycopg.connect(server_url, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
    try:
        yield urlsplit(server_url)._replace(path=f"/{name}").geturl()
    finally:
        with psycopg.connect(server_url, autocommit=True) as server:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")
