"""A person at the review screen, as the server sees one."""

import json
import time
import uuid
from http.client import HTTPConnection
from typing import Any

from django.conf import settings

from annotation.engines.base import Json
from morphapp.management.commands.serve import IDLE_SECONDS

LEXICON = "/lexicons/1/"
_CSRF_TOKEN = "b" * 32


class Refused(Exception):
    def __init__(self, status: int, body: str) -> None:
        super().__init__(f"{status}: {body[:200]}")
        self.status, self.body = status, body


class Reviewer:
    def __init__(self, port: int, session: str) -> None:
        self._connection = HTTPConnection("127.0.0.1", port, timeout=60)
        self._last_sent = time.monotonic()
        cookies = f"{settings.SESSION_COOKIE_NAME}={session}; {settings.CSRF_COOKIE_NAME}={_CSRF_TOKEN}"
        self._headers = {"Cookie": cookies, "X-CSRFToken": _CSRF_TOKEN}
        self.rows: list[Json] = []
        self.acknowledged: list[str] = []
        self._unsent: list[int] = []

    def get(self, path: str) -> str:
        return self._send("GET", path, None, {"Accept": "text/html"})

    def post(self, path: str, body: Json) -> Any:
        return json.loads(self._send("POST", LEXICON + path, json.dumps(body), {"Content-Type": "application/json"}))

    def fetch_page(self, query: str = "") -> None:
        groups = self.post(f"review/next/?{query}", {"on_screen": self._unsent})["groups"]
        self.rows = [row for group in groups for row in group["rows"] if row["status"] in ("proposed", "none")]

    def decide(self, count: int = 1) -> None:
        """Accept the first proposals of the next entries, and send these steps together, as the outbox does."""
        steps = [self._next_step() for _ in range(count)]
        results = self.post("review/save/", {"steps": steps, "on_screen": [row["id"] for row in self.rows]})["results"]
        for step, result in zip(steps, results, strict=True):
            if "error" in result:
                raise Refused(400, result["error"])
            self.acknowledged.append(step["id"])
        self._unsent.clear()

    def _next_step(self) -> Json:
        if not self.rows:
            self.fetch_page()
        row = self.rows.pop(0)
        self._unsent.append(row["id"])
        shown = row["proposals"][0]["analysis"] if row["proposals"] else ""
        choices = [{"analysis": shown or row["text"]}]
        ruling = {"entry": row["id"], "version": row["version"], "choices": choices, "shown": shown}
        return {"step": "decide", "id": uuid.uuid4().hex, "rulings": [ruling]}

    def is_site_busy(self) -> bool:
        return bool(json.loads(self.get(f"{LEXICON}review/progress/"))["progress"]["busy"])

    def retrain(self) -> None:
        self.post("review/save/", {"step": "retrain", "id": uuid.uuid4().hex})

    def close(self) -> None:
        self._connection.close()

    def _send(self, method: str, path: str, body: str | None, headers: dict[str, str]) -> str:
        if time.monotonic() - self._last_sent > IDLE_SECONDS / 2:
            self.close()  # The server ends an idle connection, and a browser would then open another.
        self._last_sent = time.monotonic()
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
