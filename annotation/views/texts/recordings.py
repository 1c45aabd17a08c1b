"""Give a text its recording, take it away, and send it to the browser's player."""

import re
from typing import IO

from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.urls import path
from django.utils.cache import get_conditional_response
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from annotation.texts import editing, recordings
from annotation.views.common import Request, back, lexicon_view
from annotation.views.review.entries import offer_undo
from annotation.views.texts.listing import text_in
from lexicon.messages import UserError
from lexicon.models import Role
from lexicon.text_models import Text

_ONE_RANGE = re.compile(r"bytes=([0-9]{0,18})-([0-9]{0,18})")


@require_safe
@lexicon_view(Role.VIEWER)
def sound(request: Request, text_id: int) -> HttpResponseBase:
    return recording_response(request, text_in(request, text_id))


def recording_response(request: HttpRequest, text: Text) -> HttpResponseBase:
    recording = text.recording
    if recording is None or not recording.is_stored:
        raise Http404
    size, tag = recording.size, f'"{recording.checksum}"'
    headers = {"Accept-Ranges": "bytes", "ETag": tag, "Cache-Control": "private, no-cache"}
    if unchanged := get_conditional_response(request, tag):
        return HttpResponse(status=unchanged.status_code, headers=headers)
    wanted = _asked_range(request, size) if request.headers.get("If-Range", tag) == tag else None
    if wanted is not None and not wanted:
        return HttpResponse(status=416, headers=headers | {"Content-Range": f"bytes */{size}"})
    part = wanted or range(size)
    file = _Part(recording.file.storage.open(recording.file.name), part)
    media_type = recordings.MEDIA_TYPES[recordings.suffix_of(recording.name)]
    response = FileResponse(file, filename=recording.name, content_type=media_type, headers=headers)
    response["Content-Length"] = len(part)
    if wanted:
        response.status_code, response["Content-Range"] = 206, f"bytes {part.start}-{part.stop - 1}/{size}"
    return response


def _asked_range(request: HttpRequest, size: int) -> range | None:
    """None for the whole file, which RFC 9110 allows as the answer to several ranges, or to a malformed one."""
    asked = _ONE_RANGE.fullmatch(request.headers.get("Range", ""))
    if not asked or not any(asked.groups()):
        return None
    first, last = asked.groups()
    if not first:
        return range(max(0, size - int(last)), size)
    if not last:
        return range(int(first), size)
    return range(int(first), min(size, int(last) + 1)) if int(first) <= int(last) else None


class _Part:
    """A file that ends early. waitress sends a file by itself, so a paused player holds none of its threads."""

    def __init__(self, file: IO[bytes], part: range) -> None:
        self._file, self._end = file, part.stop
        self.seek, self.tell, self.close = file.seek, file.tell, file.close
        file.seek(part.start)

    def read(self, size: int = -1) -> bytes:
        left = max(0, self._end - self.tell())
        return self._file.read(left if size < 0 else min(size, left))


@require_POST
@lexicon_view(Role.CURATOR)
def attach(request: Request, text_id: int) -> HttpResponse:
    text, files = text_in(request, text_id), request.FILES.getlist("file")
    if len(files) != 1:
        raise UserError(_("Choose one recording."))
    recording = recordings.keep_recording(request.lexicon, request.user, files[0])
    if action := editing.set_recording(text, request.user, recording):
        offer_undo(request, _("%(name)s is now the recording of this text.") % {"name": recording}, action)
    return back(request)


@require_POST
@lexicon_view(Role.CURATOR)
def remove(request: Request, text_id: int) -> HttpResponse:
    if action := editing.set_recording(text_in(request, text_id), request.user, None):
        message = _("The recording is removed. Its file is erased after %(days)d days.")
        offer_undo(request, message % {"days": recordings.KEPT_UNUSED_FOR.days}, action)
    return back(request)


urlpatterns = [
    path("texts/<int:text_id>/recording/", sound, name="text-recording"),
    path("texts/<int:text_id>/recording/attach/", attach, name="text-recording-attach"),
    path("texts/<int:text_id>/recording/remove/", remove, name="text-recording-remove"),
]
