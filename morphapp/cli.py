"""The entry point of every command: set up, migrate, and turn a user's mistake into one message."""

import io
import os
import sys
from collections.abc import Sequence

import django
from django.core.management import execute_from_command_line
from django.db import OperationalError

from lexicon.messages import UserError
from morphapp.database import migrate

WITHOUT_DATABASE = {
    "analyze", "test", "benchmark", "help", "version", "check", "makemigrations", "makemessages", "compilemessages",
    "migrate", "showmigrations",
}  # fmt: skip


def needs_database(arguments: Sequence[str]) -> bool:
    if not arguments or arguments[0].startswith("-") or {"--help", "-h"} & set(arguments):
        return False
    if arguments[0] == "evaluate":
        return any(argument.startswith("--lexicon") for argument in arguments)
    return arguments[0] not in WITHOUT_DATABASE


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "morphapp.settings"
    # The arrays are small, and idle BLAS threads would only take a core from the pages.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
    try:
        django.setup()
        if needs_database(sys.argv[1:]):
            migrate()
        execute_from_command_line(sys.argv)
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except UserError as error:
        sys.exit(f"Error: {error}")
    except OSError as error:
        sys.exit(f"Error: {error.filename}: {error.strerror}" if error.filename else f"Error: {error}")
    except OperationalError as error:
        sys.exit(f"Error: the database cannot be used: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
