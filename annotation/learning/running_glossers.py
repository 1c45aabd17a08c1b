"""Keep each lexicon's glosser open in this process, and up with the decisions that were made since its training."""

import threading
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from datetime import datetime
from functools import lru_cache

from annotation.engines.base import Gold
from annotation.engines.glossing.parsing.unglossed import Study
from annotation.engines.glossing.sentences.texts import TextGlosser
from annotation.engines.words.analyzer import collector_paused
from annotation.grammar.editing import current_pack
from annotation.learning.glossers import glossed_entries, state_in, stored_glosser
from annotation.learning.versions import current_version
from annotation.models import Action, Decision
from annotation.models.bulk import batches
from annotation.models.text_records import sentence_record, stored_tokens
from annotation.models.tokens import TextEdit
from lexicon.formats.interlinear.records import SentenceRecord
from lexicon.models import Lexicon
from lexicon.text_models import Sentence

# More than this at once comes from a load or a change to a morpheme, and those are followed by a training.
MAX_CAUGHT_UP, MAX_ENTRIES = 2000, 200
# A glosser of more tokens takes seconds to open. Meanwhile the one before it serves, which knows the same decisions.
MAX_AWAITED_TOKENS = 3000
_opening = threading.Lock()
_opener = ThreadPoolExecutor(1)


@contextmanager
def current_glosser(lexicon: Lexicon) -> Iterator[TextGlosser]:
    """It knows every decision so far. It changes as it learns, so one thread has it at a time."""
    with _opening:
        slot = _slot(lexicon.pk, lexicon.created)
    running = slot.running(lexicon)
    with running.lock:
        running.catch_up(lexicon)
        yield running.glosser
    slot.open_next()  # Not before, since the two would share one core.


class _Running:
    """A stored glosser in this process, with what it has been taught on top."""

    def __init__(self, glosser: TextGlosser, trained_up_to: int) -> None:
        self.glosser, self.lock = glosser, threading.Lock()
        self._trained_up_to = self._last_action = trained_up_to
        self._taught: dict[int, tuple[SentenceRecord, list[int]]] = {}
        self._taught_entries: dict[int, list[Gold]] = {}

    def catch_up(self, lexicon: Lexicon) -> None:
        recent = list(lexicon.actions.filter(pk__gt=self._last_action).order_by("-pk")[:MAX_CAUGHT_UP])
        if not recent:
            return
        action_ids = [action.pk for action in recent]
        action_ids += [pk for action in recent if action.kind == Action.Kind.UNDO for pk in action.data["actions"]]
        for batch in batches(action_ids):
            entry_ids = set(Decision.objects.filter(action__in=batch).values_list("entry", flat=True)[:MAX_ENTRIES])
            gold = glossed_entries(lexicon, entry_ids) if entry_ids else {}
            for pk in sorted(entry_ids):
                self.glosser.learn_entries(self._taught_entries.pop(pk, ()), -1)
                self._taught_entries[pk] = gold.get(pk, [])
                self.glosser.learn_entries(self._taught_entries[pk])
        sentence_ids: set[int] = set()
        for batch in batches(action_ids):
            decided = Decision.on_tokens.filter(action__in=batch).values_list("token__sentence", flat=True)
            edited = TextEdit.objects.filter(action__in=batch).exclude(sentence=None).values_list("sentence", flat=True)
            sentence_ids.update(decided[:MAX_CAUGHT_UP], edited[:MAX_CAUGHT_UP])
        tokens = stored_tokens(sentence_ids)
        for pk, sentence in sorted(Sentence.objects.in_bulk(sentence_ids).items()):
            if pk in self._taught:
                self.glosser.forget(*self._taught.pop(pk))
            if places := [at for at, token in enumerate(tokens[pk]) if token.newest > self._trained_up_to]:
                self._taught[pk] = sentence_record(sentence, tokens[pk]), places
                self.glosser.learn(*self._taught[pk])
        self._last_action = recent[0].pk


class _Slot:
    """The glosser that serves a lexicon, and the one that is to follow it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._version: tuple[int, datetime] | None = None
        self._serving: _Running | None = None
        self._unopened: tuple[bytes, int] | None = None
        self._next: Future[_Running] | None = None

    def running(self, lexicon: Lexicon) -> _Running:
        with self._lock:
            version = current_version(lexicon)
            key = (version.pk, version.created) if version else None
            if not self._serving or key != self._version:
                stored, self._unopened, self._next = stored_glosser(version), None, None
                if version and stored and self._serving and self._serving.glosser.token_count > MAX_AWAITED_TOKENS:
                    self._unopened = stored, version.last_action
                else:
                    self._serving = _opened(stored, version.last_action) if version and stored else _untrained(lexicon)
                self._version = key
            if self._next and self._next.done():
                self._serving, self._next = self._next.result(), None
            return self._serving

    def open_next(self) -> None:
        with self._lock:
            if self._unopened:
                self._next, self._unopened = _opener.submit(_opened, *self._unopened), None


@lru_cache(maxsize=4)
def _slot(lexicon_id: int, created: datetime) -> _Slot:
    """The time is in the key because a database that was restored uses the same ids again."""
    return _Slot()


@collector_paused()
def _opened(stored: bytes, trained_up_to: int) -> _Running:
    glosser = TextGlosser.restore(state_in(stored))
    glosser.count_gold()
    return _Running(glosser, trained_up_to)


def _untrained(lexicon: Lexicon) -> _Running:
    pack = current_pack(lexicon)
    return _Running(TextGlosser.train(pack, Study.of(pack.writing), []), 0)
