import logging
import os
import sys
import threading
import time
from argparse import SUPPRESS, ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand
from django.db import close_old_connections

from annotation import jobs
from annotation.job_queue import huey, job_task
from morphapp.database import set_up_lock

logger = logging.getLogger(__name__)


class Command(BaseCommand):
    help = "Do the site's loading and training. `serve` starts one by itself; any number may run."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--child", action="store_true", help=SUPPRESS)

    def handle(self, *args: Any, **options: Any) -> None:
        if sys.platform != "win32":
            os.nice(5)  # Pages come first.
        with set_up_lock():
            job_task()
        threading.Thread(target=_keep_sweeping, daemon=True).start()
        if options["child"]:
            threading.Thread(target=_end_with_parent, daemon=True).start()
        huey().create_consumer(workers=2, periodic=False, initial_delay=0.05, max_delay=0.3).run()


def _keep_sweeping() -> None:
    while True:
        try:
            close_old_connections()
            jobs.sweep()
        except Exception:
            logger.exception("The jobs could not be swept")
        time.sleep(2)


def _end_with_parent() -> None:
    """`serve` holds the other end of standard input, which closes however it ends."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)
