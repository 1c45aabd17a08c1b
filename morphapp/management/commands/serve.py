import ipaddress
import os
import socket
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
from waitress.adjustments import Adjustments
from waitress.server import create_server

from lexicon.messages import UserError
from morphapp import uploads
from morphapp.accounts import first_account_path, site_has_owner

if sys.platform != "win32":
    import resource

# A browser keeps up to six open. On Windows, Python can watch 512 sockets.
MAX_CONNECTIONS = 500
IDLE_SECONDS = 15
EVERY_ADDRESS = ("0.0.0.0", "::")
# Every IPv4 address ends in one of these, and no name does. Only a name lets a hostile page pose as this site.
ANY_IPV4_HOST = [f".{number}" for number in range(256)]
OPEN_NETWORK = """\
Other computers can reach this site, over plain HTTP: passwords and data travel unencrypted.
That will do on a network that you trust. Anywhere else, a safe deployment needs:
  - an HTTPS proxy in front, with morphapp on 127.0.0.1 behind it
  - MORPHAPP_HTTPS=1, so that cookies travel over HTTPS alone
  - MORPHAPP_HOSTS=the.public.name
  - regular backups, with the backup command"""
OPEN_BEHIND_PROXY = """\
Other computers can reach this port, and with MORPHAPP_HTTPS set morphapp believes their X-Forwarded headers.
A safe deployment needs a firewall that lets only the HTTPS proxy in, and its public name in MORPHAPP_HOSTS."""


class Command(BaseCommand):
    help = "Run the site and its worker."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", metavar="H")
        parser.add_argument("--port", type=int, default=8000, metavar="N")
        parser.add_argument("--no-browser", action="store_true")

    def handle(self, *args: Any, **options: Any) -> None:
        host, port = options["host"], options["port"]
        _allow_open_files(2 * MAX_CONNECTIONS)
        dispatchers: dict[int, Any] = {}
        try:
            server: Any = create_server(
                get_wsgi_application(),
                map=dispatchers,
                sockets=own_sockets(host, port),
                threads=8,
                connection_limit=MAX_CONNECTIONS,
                channel_timeout=IDLE_SECONDS,
                cleanup_interval=2,
                max_request_body_size=uploads.MAX_BODY_BYTES,
                clear_untrusted_proxy_headers=not settings.BEHIND_HTTPS,
            )
        except (OSError, ValueError, OverflowError) as error:
            raise UserError(
                f"Cannot listen on {host}:{port} ({error}). Is morphapp running already? Try --port."
            ) from error
        for each in dispatchers.values():  # There is one for each address of the host.
            each.channel_class = uploads.Channel
        threading.Thread(target=_supervise_worker, daemon=True).start()
        port = getattr(server, "effective_port", port)
        name, *others = host_names(host)
        settings.ALLOWED_HOSTS += [name, *others, *(() if is_loopback(host) else ANY_IPV4_HOST)]
        address = f"http://{name}:{port}"
        place = "the database of DATABASE_URL" if os.environ.get("DATABASE_URL") else settings.DATA_FOLDER
        self.stdout.write(f"morphapp is at {address}/ and keeps its data in {place}. Ctrl+C stops it.")
        if others:
            self.stdout.write(f"From another computer, open {' or '.join(f'http://{each}:{port}/' for each in others)}")
        if not is_loopback(host):
            self.stdout.write(OPEN_BEHIND_PROXY if settings.BEHIND_HTTPS else OPEN_NETWORK)
        if not site_has_owner():
            address += first_account_path()
            self.stdout.write(f"Create the first account at this link, which works once:\n\n    {address}\n\n")
        self.stdout.flush()
        if not options["no_browser"]:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        server.run()


def _allow_open_files(count: int) -> None:
    """Each connection is one, and macOS allows 256 unless it is asked for more."""
    if sys.platform != "win32":
        allowed, most = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= allowed < count:
            resource.setrlimit(resource.RLIMIT_NOFILE, (count if most < 0 else min(count, most), most))


def own_sockets(host: str, port: int) -> list[socket.socket]:
    """Waitress would bind with SO_REUSEADDR, which on Windows lets a second server share a port that is in use."""
    exclusive = getattr(socket, "SO_EXCLUSIVEADDRUSE", None)
    addresses: Any = Adjustments(host=host, port=port).listen
    sockets = []
    for family, kind, protocol, address in addresses:
        bound = socket.socket(family, kind, protocol)
        bound.setsockopt(socket.SOL_SOCKET, exclusive or socket.SO_REUSEADDR, 1)
        if family == socket.AF_INET6:
            bound.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_V6ONLY, 1)
        bound.bind(address)
        sockets.append(bound)
    return sockets


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host.partition("%")[0]).is_loopback
    except ValueError:
        return host == "localhost"


def host_names(host: str) -> list[str]:
    """As a browser writes them: first the name to use on this computer, then those for other computers."""
    names = [host]
    if host in EVERY_ADDRESS:
        family, own_name = socket.AF_INET6 if ":" in host else socket.AF_INET, socket.gethostname().lower()
        try:
            addresses = [str(found[4][0]) for found in socket.getaddrinfo(own_name, None, family)]
        except (OSError, UnicodeError):
            addresses = []
        names = [
            "::1" if ":" in host else "127.0.0.1",
            *(each for each in addresses if not is_loopback(each)),
            own_name,
        ]
    return [f"[{name}]" if ":" in name else name for name in dict.fromkeys(names)]


def _supervise_worker() -> None:
    """A process of its own, since training in a thread would make every page wait for the interpreter."""
    # Stopping in the middle of a job is safe, but Python would warn of the semaphores that it then tidies away.
    quiet = "-Wignore:::multiprocessing.resource_tracker"
    command = [sys.executable, quiet, "-m", "morphapp", "worker", "--parent", str(os.getpid())]
    while True:
        with subprocess.Popen(command, stdin=subprocess.DEVNULL, cwd=settings.PACKAGE.parent) as worker:
            worker.wait()
        time.sleep(2)
        print("The worker stopped, and is started again.", file=sys.stderr)
