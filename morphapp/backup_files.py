"""The recordings in a backup. They follow the tables, one after another, and none is ever whole in memory."""

import io
import logging
import shutil
from collections.abc import Mapping
from contextlib import ExitStack

from django.core.files import File
from django.core.files.storage import default_storage
from django.core.handlers.wsgi import LimitedStream
from django.utils.translation import gettext as _

from lexicon.text_models import Recording

logger = logging.getLogger(__name__)


def listed() -> dict[str, int]:
    """Each file's size, by its name in the storage. One that is missing must not cost the rest its backup."""
    sizes = {}
    for recording in Recording.objects.exclude(file="").order_by("pk"):
        if recording.is_stored:
            sizes[recording.file.name] = recording.file.size
        else:
            message = _("The recording %(name)s is not in the backup, since its file %(file)s is missing.")
            logger.warning(message, {"name": recording.name, "file": recording.file.path})
    return sizes


def write(sizes: Mapping[str, int], backup: io.BufferedIOBase) -> None:
    for name in sizes:
        with default_storage.open(name) as file:
            shutil.copyfileobj(file, backup)


def read(sizes: Mapping[str, int], backup: io.BufferedIOBase, on_failure: ExitStack) -> None:
    """A file is named by its checksum, so one that is there whole is the same."""
    for name, size in sizes.items():
        if default_storage.exists(name) and default_storage.size(name) == size:
            backup.seek(size, io.SEEK_CUR)
            continue
        default_storage.delete(name)
        on_failure.callback(default_storage.delete, name)
        default_storage.save(name, File(LimitedStream(backup, size)))  # type: ignore[arg-type]
        if default_storage.size(name) != size:
            raise EOFError
