"""Keep the recordings of texts in Django's storage. `editing.set_recording` gives one to a text."""

import hashlib
from datetime import timedelta
from pathlib import PurePosixPath
from typing import Any

from django.contrib.auth.models import User
from django.core.files import File
from django.db.models import Exists, OuterRef
from django.utils import timezone
from django.utils.translation import gettext as _

from annotation.access import require
from lexicon.messages import UserError
from lexicon.models import Lexicon, Role
from lexicon.text_models import Recording, Text

# An hour of stereo WAV at 96 kHz and 24 bits is just under this.
MAX_RECORDING_BYTES = 2 * 2**30
# So long can the removal of a recording be undone.
KEPT_UNUSED_FOR = timedelta(days=30)
# What browsers play. `mimetypes` would ask the Windows registry, which any program may have changed.
MEDIA_TYPES = {
    ".wav": "audio/wav", ".mp3": "audio/mpeg", ".m4a": "audio/mp4", ".flac": "audio/flac", ".ogg": "audio/ogg",
    ".opus": "audio/ogg", ".mp4": "video/mp4", ".webm": "video/webm",
}  # fmt: skip


def suffix_of(name: str) -> str:
    return PurePosixPath(name).suffix.lower()


def is_sound(name: str, media_type: str) -> bool:
    """Of files that came together. The sender's `media_type` tells a recording that browsers do not play."""
    return suffix_of(name) in MEDIA_TYPES or media_type.startswith(("audio/", "video/"))


def keep_recording(lexicon: Lexicon, user: User | None, file: "File[Any]") -> Recording:
    """It is copied a piece at a time. A file that the lexicon has already is not stored again."""
    require(lexicon, user, Role.CURATOR)
    name = (file.name or "")[-255:]
    _check(name, file.size)
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    recording, _is_new = lexicon.recordings.get_or_create(checksum=digest.hexdigest(), name=name, size=file.size)
    recording.unused_since = None
    if not recording.is_stored:
        recording.file.save(f"{lexicon.pk}-{recording.checksum[:32]}{suffix_of(name)}", file, save=False)
    recording.save()
    return recording


def _check(name: str, size: int) -> None:
    facts = {"name": name, "kinds": ", ".join(MEDIA_TYPES), "most": MAX_RECORDING_BYTES >> 30}
    if suffix_of(name) not in MEDIA_TYPES:
        message = _("%(name)s is not a recording that browsers play. Save it as one of these: %(kinds)s.")
    elif size > MAX_RECORDING_BYTES:
        message = _("The recording is larger than %(most)d GB. Save it as FLAC or MP3, which are smaller.")
    elif not size:
        message = _("%(name)s is empty.")
    else:
        return
    raise UserError(message % facts)


def erase_unused() -> None:
    """The row stays, since the history of a text names it."""
    stored, in_use = Recording.objects.exclude(file=""), Exists(Text.objects.filter(recording=OuterRef("pk")))
    stored.filter(in_use).exclude(unused_since=None).update(unused_since=None)
    stored.filter(~in_use, unused_since=None).update(unused_since=timezone.now())
    for recording in stored.filter(unused_since__lt=timezone.now() - KEPT_UNUSED_FOR):
        recording.file.delete()
