"""A person at the review screen, as the server sees one."""

import json
import uuid
from http.client import HTTPConnection
from typing import Any

from django.conf import settings

from annotation.engines.base import Json

LEXICON = "/lexicons/1/"
_CSRF_TOKEN = "b" * 32


class Refused(Exception):
    def __init__(self, status: int, body: str) -> None:
        super().__init__(f"{status}: {body[:200]}")
        self.status, self.body = status, body


class Reviewer:
    def __init__(self, port: int, session: str) -> None:
        self._connection = HTTPConnection("127.0.0.1", port, timeout=60)
        cookies = f"{settings.SESSION_COOKIE_NAME}={session}; {settings.CSRF_COOKIE_NAME}={_CSRF_TOKEN}"
        self._headers = {"Cookie": cookies, "X-CSRFToken": _CSRF_TOKEN}
        self.rows: list[Json] = []
        self.acknowledged: list[str] = []

    def get(self, path: str) -> str:
        return self._send("GET", path, None, {"Accept": "text/html"})

    def post(self, path: str, body: Json) -> Any:
        return json.loads(self._send("POST", LEXICON + path, json.dumps(body), {"Content-Type": "application/json"}))

    def fetch_page(self, query: str = "") -> None:
        groups = self.post(f"review/next/?{query}", {"on_screen": []})["groups"]
        self.rows = [row for group in groups for row in group["rows"] if row["status"] in ("proposed", "none")]

    def decide(self) -> None:
        """Accept the first proposal of the next entry."""
        if not self.rows:
            self.fetch_page()
        row, request_id = self.rows.pop(0), uuid.uuid4().hex
        shown = row["proposals"][0]["analysis"] if row["proposals"] else ""
        choices = [{"analysis": shown or row["text"]}]
        ruling = {"entry": row["id"], "version": row["version"], "choices": choices, "shown": shown}
        self.post("review/save/", {"step": "decide", "id": request_id, "rulings": [ruling]})
        self.acknowledged.append(request_id)

    def is_site_busy(self) -> bool:
        return bool(json.loads(self.get(f"{LEXICON}review/progress/"))["progress"]["busy"])

    def retrain(self) -> None:
        self.post("review/save/", {"step": "retrain", "id": uuid.uuid4().hex})

    def close(self) -> None:
        self._connection.close()

    def _send(self, method: str, path: str, body: str | None, headers: dict[str, str]) -> str:
        try:
            self._connection.request(method, path, body and body.encode(), self._headers | headers)
            response = self._connection.getresponse()
            text = response.read().decode()
        except BaseException:
            self.close()
            raise
        if response.status != 200:
            raise Refused(response.status, text)
        return text
