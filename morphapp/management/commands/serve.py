import subprocess
import sys
import threading
import time
import webbrowser
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand
from django.core.wsgi import get_wsgi_application
from waitress import create_server

from lexicon.formats.reading import MAX_FILE_BYTES
from lexicon.messages import UserError
from morphapp.accounts import first_account_path, site_has_owner

LOOPBACK = ("127.0.0.1", "localhost", "::1")


class Command(BaseCommand):
    help = "Run the site and its worker."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", metavar="H")
        parser.add_argument("--port", type=int, default=8000, metavar="N")
        parser.add_argument("--no-browser", action="store_true")

    def handle(self, *args: Any, **options: Any) -> None:
        host, port = options["host"], options["port"]
        try:
            server: Any = create_server(
                get_wsgi_application(), host=host, port=port, threads=8, max_request_body_size=MAX_FILE_BYTES + 2**20
            )
        except (OSError, ValueError, OverflowError) as error:
            raise UserError(
                f"Cannot listen on {host}:{port} ({error}). Is morphapp running already? Try --port."
            ) from error
        threading.Thread(target=_supervise_worker, daemon=True).start()
        name = "127.0.0.1" if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
        settings.ALLOWED_HOSTS.append(name)
        address = f"http://{name}:{getattr(server, 'effective_port', port)}"
        self.stdout.write(f"morphapp is at {address}/ and keeps its data in {settings.DATA_FOLDER}. Ctrl+C stops it.")
        if not site_has_owner():
            address += first_account_path()
            self.stdout.write(f"Create the first account at this link, which works once:\n\n    {address}\n\n")
        self.stdout.flush()
        if not options["no_browser"]:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        server.run()


def _supervise_worker() -> None:
    """A process of its own, since training in a thread would make every page wait for the interpreter."""
    command = [sys.executable, "-m", "morphapp", "worker", "--child"]
    while True:
        with subprocess.Popen(command, stdin=subprocess.PIPE, cwd=settings.PACKAGE.parent) as worker:
            worker.wait()
        time.sleep(2)
        print("The worker stopped, and is started again.", file=sys.stderr)
