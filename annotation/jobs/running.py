"""Long work: submit, claim, report progress, cancel, and recover from a worker that died."""

import gc
import json
import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.db import DatabaseError, IntegrityError, OperationalError, close_old_connections, connection, transaction
from django.db.models import F, QuerySet
from django.utils import timezone, translation
from django.utils.module_loading import import_string
from django.utils.translation import gettext as _

from annotation.access import require
from annotation.engines.base import Json, Progress
from annotation.jobs.job_queue import job_task
from annotation.models import Job
from lexicon.messages import UserError
from lexicon.models import Lexicon, Role

logger = logging.getLogger(__name__)

# Named and not imported, since this work in turn submits jobs.
HANDLERS = {
    Job.Kind.LOAD: "annotation.transfer.loading.load_upload",
    Job.Kind.TRAIN: "annotation.learning.training.train",
    Job.Kind.PROPOSE: "annotation.learning.proposing.propose_again",
    Job.Kind.MEASURE: "annotation.learning.training.measure",
    Job.Kind.CHECK: "annotation.learning.checks.check_gold",
    Job.Kind.SUGGEST: "annotation.learning.grammar_suggestions.suggest",
    Job.Kind.PREVIEW: "annotation.learning.previews.run",
    Job.Kind.PATTERN: "annotation.review.pattern_edits.run",
    Job.Kind.TEXT: "annotation.texts.loading.load_upload",
    Job.Kind.RENAME: "annotation.morphemes.applying.run",
    Job.Kind.TEACH: "annotation.learning.lessons.teach_widely",
}
# These work from the lexicon as it was when they began, so one that is running cannot stand in for a new one.
_REPEATABLE = (
    Job.Kind.TRAIN, Job.Kind.PROPOSE, Job.Kind.MEASURE, Job.Kind.CHECK, Job.Kind.SUGGEST, Job.Kind.PREVIEW,
    Job.Kind.TEACH,
)  # fmt: skip
HEARTBEAT = timedelta(seconds=5)
HEARTBEAT_TIMEOUT = timedelta(seconds=30)
MAX_ATTEMPTS = 3


class Stopped(Exception):
    """The job was cancelled, or given to another worker."""


class Run:
    """One attempt at a job, as its handler sees it."""

    def __init__(self, job: Job, *, by_command: bool = False) -> None:
        self.job, self.lexicon = job, job.lexicon
        self.by_command = by_command
        self.training: Job | None = None
        self._reported = 0.0

    def progress(self, share: float) -> None:
        if time.monotonic() - self._reported > 0.4:
            self._reported = time.monotonic()
            self.confirm(progress=share)

    def stage(self, start: float, end: float) -> Progress:
        return lambda share: self.progress(start + (end - start) * share)

    def confirm(self, **changes: Any) -> None:
        """Raise `Stopped` unless this attempt still owns the job. In a transaction, it refuses a late result."""
        if not self.owned().update(heartbeat=timezone.now(), **changes):
            raise Stopped

    def finish(self, result: Json, *, then_train: bool = False) -> Json:
        """Call it last in the transaction that changes the lexicon, so that no crash has the change made twice.

        With `then_train`, the result names the training that follows. A command does its own.
        """
        if then_train and not self.by_command:
            self.training = _waiting(self.lexicon, self.job.user, Job.Kind.TRAIN, {})
            result = result | {"training": self.training.pk}
        self.confirm(state=Job.State.DONE, result=result, progress=1)
        return result

    def supersede_earlier(self) -> None:
        """Drop the results of this lexicon's earlier jobs of the kind, where only the newest is ever shown."""
        self.confirm()
        self.lexicon.jobs.filter(kind=self.job.kind, state=Job.State.DONE).update(result={})

    def owned(self) -> QuerySet[Job]:
        return Job.objects.filter(pk=self.job.pk, state=Job.State.RUNNING, attempt=self.job.attempt)


Handler = Callable[[Run], Json]


def submit(lexicon: Lexicon, user: User | None, kind: Job.Kind, **arguments: Any) -> Job:
    """Queue a job, unless the very same one is already on its way."""
    job = _waiting(lexicon, user, kind, arguments)
    _wake_worker(job)
    return job


def _waiting(lexicon: Lexicon, user: User | None, kind: Job.Kind, arguments: Json) -> Job:
    states = [Job.State.QUEUED] if kind in _REPEATABLE else Job.UNFINISHED
    for waiting in lexicon.jobs.filter(kind=kind, state__in=states):
        # Through JSON, as the stored ones have been: it turns a tuple into a list.
        if waiting.arguments == json.loads(json.dumps(arguments)):
            return waiting
    language = translation.get_language() or settings.LANGUAGE_CODE
    return Job.objects.create(lexicon=lexicon, user=user, kind=kind, arguments=arguments, language=language)


def _wake_worker(job: Job) -> None:
    if settings.RUN_JOBS_INLINE:
        run(job.pk)
        job.refresh_from_db()
    else:
        # Robust: if the queue is down, the sweep finds the job later.
        transaction.on_commit(lambda: job_task()(job.pk), robust=True)


def run_here(lexicon: Lexicon, user: User | None, kind: Job.Kind, handler: Handler | None = None) -> Job:
    """Do a job in this process, as commands do, after any like it that is running. A failure raises `UserError`."""
    while True:
        try:
            with transaction.atomic():
                # No worker could take it over, so it is on its last attempt from the start.
                begun = {"state": Job.State.RUNNING, "attempt": MAX_ATTEMPTS, "started": timezone.now()}
                job = Job.objects.create(lexicon=lexicon, user=user, kind=kind, **begun)
            break
        except IntegrityError:
            time.sleep(1)
            recover_abandoned()
    _perform(Run(job, by_command=True), handler)
    job.refresh_from_db()
    if job.state != Job.State.DONE:
        raise UserError(job.error or _("The job was cancelled."))
    return job


def cancel(job: Job, user: User) -> None:
    require(job.lexicon, user, Role.ANNOTATOR if job.user == user else Role.CURATOR)
    Job.objects.filter(pk=job.pk, state__in=Job.UNFINISHED).update(state=Job.State.CANCELLED, heartbeat=timezone.now())


def run(job_id: int) -> None:
    now = timezone.now()
    try:
        with transaction.atomic():
            waiting = Job.objects.filter(pk=job_id, state=Job.State.QUEUED)
            claimed = waiting.update(state=Job.State.RUNNING, attempt=F("attempt") + 1, started=now, heartbeat=now)
    except IntegrityError:
        return  # One like it is running. The sweep will offer this one again.
    if claimed:
        _perform(Run(Job.objects.select_related("lexicon").get(pk=job_id)))


def run_in_worker(job_id: int) -> None:
    close_old_connections()
    run(job_id)
    gc.collect()  # A model that a job has replaced refers to itself, and would stay until the next long job.


def sweep() -> None:
    """Offer again the jobs that nobody has taken: the queue loses an id when its worker dies."""
    recover_abandoned()
    waiting = Job.objects.filter(state=Job.State.QUEUED, heartbeat__lt=timezone.now() - HEARTBEAT)
    for job_id in list(waiting.order_by("pk").values_list("pk", flat=True)):
        if waiting.filter(pk=job_id).update(heartbeat=timezone.now()):
            job_task()(job_id)


def recover_abandoned() -> None:
    silent = Job.objects.filter(state=Job.State.RUNNING, heartbeat__lt=timezone.now() - HEARTBEAT_TIMEOUT)
    if not silent.exists():
        return
    asked = time.monotonic()
    with transaction.atomic():
        # On SQLite a long load keeps every heart from beating. The living get their turn first.
        if time.monotonic() - asked < 1:
            reason = _("The work was interrupted. Nothing was left half-done; please start it again.")
            silent.filter(attempt__gte=MAX_ATTEMPTS).update(state=Job.State.FAILED, error=reason)
            silent.update(state=Job.State.QUEUED, progress=0)


def _perform(attempt: Run, handler: Handler | None = None) -> None:
    job = attempt.job
    outcome: dict[str, Any] = {"state": Job.State.FAILED}
    with translation.override(job.language), _beating(attempt):
        try:
            result = (handler or import_string(HANDLERS[Job.Kind(job.kind)]))(attempt)
            outcome = {"state": Job.State.DONE, "result": result, "progress": 1}
        except Stopped:
            return
        except KeyboardInterrupt:
            attempt.owned().update(state=Job.State.CANCELLED)
            raise
        except UserError as error:
            outcome["error"] = str(error)
        except (OSError, OperationalError) as error:
            outcome["error"] = _("The disk or the database failed: %(reason)s") % {"reason": error}
        except Exception as error:
            logger.exception("Job %s failed", job.pk)
            outcome["error"] = _("This is a fault in morphapp, not in your data: %(reason)r") % {"reason": error}
    attempt.owned().update(heartbeat=timezone.now(), **outcome)
    if attempt.training and outcome["state"] == Job.State.DONE:
        _wake_worker(attempt.training)


@contextmanager
def _beating(attempt: Run) -> Iterator[None]:
    over = threading.Event()

    def beat() -> None:
        while not over.wait(HEARTBEAT.total_seconds()):
            with suppress(DatabaseError):
                attempt.owned().update(heartbeat=timezone.now())
        connection.close()

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        over.set()
