"""The site's settings, on a throw-away data folder."""

import atexit
import os
import shutil
import tempfile

os.environ["MORPHAPP_DATA"] = tempfile.mkdtemp(prefix="morphapp-test-")
os.environ.pop("MORPHAPP_RECORDINGS", None)
atexit.register(shutil.rmtree, os.environ["MORPHAPP_DATA"], ignore_errors=True)

from morphapp.settings import *  # noqa: F403
from morphapp.settings import DATA_FOLDER, DATABASES

RUN_JOBS_INLINE = True
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, so that the threads of the live server each have a connection, as they do in use.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_FOLDER / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
