import os
import subprocess
import sys

from django.conf import settings
from django.core.management.base import BaseCommand

from lexicon.messages import UserError


class Command(BaseCommand):
    help = "Run the test suite, on every core. Further arguments go to pytest."

    def run_from_argv(self, argv: list[str]) -> None:
        if not (settings.ASSETS / "tests").is_dir():
            raise UserError("The tests are not installed. Run them in a checkout: python3 manage.py test")
        environment = os.environ | {"DJANGO_SETTINGS_MODULE": "tests.settings"}
        # A file's tests stay in one process, since they share models that are slow to train.
        command = [sys.executable, "-m", "pytest", "--numprocesses", "auto", "--dist", "loadfile", *argv[2:]]
        sys.exit(subprocess.call(command, cwd=settings.ASSETS, env=environment))
