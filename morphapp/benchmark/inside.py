"""What the benchmark does within a throw-away site: see `Site.call`."""

import os
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from django.contrib.auth.models import User
from django.test import Client

from annotation import jobs, loading, review
from annotation.exporting import export
from annotation.lexicons import create_lexicon
from annotation.models import Decision, Job, Status
from lexicon.formats.records import ReadOptions
from lexicon.models import Lexicon, Membership, Role

Seconds = tuple[float, float]  # by the clock, and of CPU in this process and its helpers


def timed(work: Callable[[], object]) -> Seconds:
    clock, cpu = time.perf_counter(), sum(os.times()[:4])
    work()
    return time.perf_counter() - clock, sum(os.times()[:4]) - cpu


def load_and_propose(language: str, *paths: str) -> dict[str, Seconds]:
    """The steps of the `load` command, timed apart, and an export of everything."""
    lexicon = create_lexicon("Benchmark", language, None)

    def load(run: jobs.Run) -> dict[str, object]:
        for path in map(Path, paths):
            loading.load(run, loading.open_for(lexicon, path, ReadOptions()), path.name)
        return {}

    with tempfile.TemporaryFile() as file:
        return {
            "load": timed(lambda: jobs.run_here(lexicon, None, Job.Kind.LOAD, load)),
            "propose": timed(lambda: jobs.run_here(lexicon, None, Job.Kind.TRAIN)),
            "export": timed(lambda: export(lexicon, file, everything=True)),
        }


def retrain() -> Seconds:
    return timed(lambda: jobs.run_here(Lexicon.objects.get(), None, Job.Kind.TRAIN))


def retrain_after_decisions(count: int) -> tuple[Seconds, int, int]:
    """The automatic retraining: its time, how many entries it proposed for, and how many were undecided."""
    lexicon, user = Lexicon.objects.get(), User.objects.create_user("retrainer", is_superuser=True)
    lexicon.retrain_every = 0
    waiting = lexicon.standings.filter(status=Status.PROPOSED).select_related("entry__proposal")
    for standing in waiting.order_by("-priority")[:count]:
        # The last of the proposals, so that most of these are corrections.
        choice = {"analysis": standing.entry.proposal.answers[-1]["analysis"]}
        review.decide(lexicon, user, [review.Ruling(standing.pk, standing.version, [choice])])
    job = Job.objects.create(lexicon=lexicon, kind=Job.Kind.TRAIN, arguments={"automatic": True})
    seconds = timed(lambda: jobs.run(job.pk))
    job.refresh_from_db()
    return seconds, job.result["proposed"], waiting.count()


def log_in(count: int, retrain_every: int) -> list[str]:
    """The sessions of this many new annotators."""
    Lexicon.objects.update(retrain_every=retrain_every)
    sessions = []
    for _ in range(count):
        user, client = User.objects.create_user(f"reviewer-{User.objects.count()}"), Client()
        Membership.objects.create(lexicon=Lexicon.objects.get(), user=user, role=Role.ANNOTATOR)
        client.force_login(user, "django.contrib.auth.backends.ModelBackend")
        sessions.append(str(client.session.session_key))
    return sessions


def stored_saves() -> list[str]:
    return list(Decision.objects.exclude(action__request_id="").values_list("action__request_id", flat=True))


def failed_jobs() -> list[str]:
    return list(Job.objects.filter(state=Job.State.FAILED).values_list("error", flat=True))
