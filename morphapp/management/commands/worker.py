import ctypes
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
from annotation.jobs.job_queue import huey, job_task
from annotation.texts.recordings import erase_unused
from morphapp.database import set_up_lock

logger = logging.getLogger(__name__)

_SYNCHRONIZE, _FOR_EVER = 0x00100000, -1  # Windows' names for the right to wait, and for no time limit


class Command(BaseCommand):
    help = "Do the site's loading and training. `serve` starts one by itself; any number may run."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--parent", type=int, help=SUPPRESS)

    def handle(self, *args: Any, **options: Any) -> None:
        if sys.platform != "win32":
            os.nice(5)  # Pages come first.
        with set_up_lock():
            job_task()
        erase_unused()
        threading.Thread(target=_keep_sweeping, daemon=True).start()
        if options["parent"]:
            threading.Thread(target=_end_with_parent, args=[options["parent"]], daemon=True).start()
        huey().create_consumer(workers=2, periodic=False, initial_delay=0.05, max_delay=0.3).run()


def _keep_sweeping() -> None:
    while True:
        try:
            close_old_connections()
            jobs.sweep()
        except Exception:
            logger.exception("The jobs could not be swept")
        time.sleep(2)


def _end_with_parent(parent_id: int) -> None:
    """Not by reading a pipe from `serve`: on Windows, that hangs each Python that we start (python/cpython#78961)."""
    if sys.platform == "win32":
        # There a process keeps its parent's id when the parent has gone.
        kernel = ctypes.WinDLL("kernel32")
        kernel.OpenProcess.restype = ctypes.c_void_p
        if parent := kernel.OpenProcess(_SYNCHRONIZE, False, parent_id):
            kernel.WaitForSingleObject(ctypes.c_void_p(parent), _FOR_EVER)
    else:
        while os.getppid() == parent_id:
            time.sleep(0.1)
    os._exit(0)
