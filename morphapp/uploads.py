"""Refuse a large upload from somebody who is not logged in, as soon as its headers have come.

waitress writes a whole request to the disk before Django sees it, and a recording may have 2 GB.
"""

from contextlib import closing
from copy import copy

from django.conf import settings
from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.backends.db import SessionStore
from django.db import DatabaseError, connection
from django.http import parse_cookie
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser

from annotation.teams.api_keys import find_key
from annotation.texts.recordings import MAX_RECORDING_BYTES
from lexicon.formats.limits import MAX_FILE_BYTES

MAX_BODY_BYTES = MAX_FILE_BYTES + MAX_RECORDING_BYTES + 2**20
MAX_ANONYMOUS_BODY_BYTES = 20 * 2**20


class RequestParser(HTTPRequestParser):
    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        may_be_large = self.chunked or self.content_length >= MAX_ANONYMOUS_BODY_BYTES
        if may_be_large and not self._is_logged_in():
            self.adj = copy(self.adj)
            self.adj.max_request_body_size = MAX_ANONYMOUS_BODY_BYTES

    def _is_logged_in(self) -> bool:
        """It only reads, since every connection waits meanwhile."""
        session = SessionStore(parse_cookie(self.headers.get("COOKIE", "")).get(settings.SESSION_COOKIE_NAME))
        token = self.headers.get("AUTHORIZATION", "").rpartition(" ")[2]
        try:
            with closing(connection):
                return SESSION_KEY in session or bool(token and find_key(token))
        except DatabaseError:
            return False


class Channel(HTTPChannel):
    parser_class = RequestParser
