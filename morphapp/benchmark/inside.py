"""What the benchmark does within a throw-away site: see `Site.call`."""

import os
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from django.contrib.auth.models import User
from django.test import Client

from annotation import jobs
from annotation.models import Decision, Job, Status
from annotation.review import deciding
from annotation.transfer import loading
from annotation.transfer.exporting import export
from annotation.transfer.lexicons import create_lexicon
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

    def load(path: Path, run: jobs.Run) -> dict[str, object]:
        return loading.load(run, loading.open_for(lexicon, path, ReadOptions()), path.name)

    def load_all() -> None:
        for path in paths:
            jobs.run_here(lexicon, None, Job.Kind.LOAD, partial(load, Path(path)))

    with tempfile.TemporaryFile() as file:
        return {
            "load": timed(load_all),
            "propose": timed(lambda: jobs.run_here(lexicon, None, Job.Kind.TRAIN)),
            "export": timed(lambda: export(lexicon, file, everything=True)),
        }


def export_as(format_name: str) -> None:
    with tempfile.TemporaryFile() as file:
        export(Lexicon.objects.get(), file, format_name, everything=True)


def retrain() -> Seconds:
    return timed(lambda: jobs.run_here(Lexicon.objects.get(), None, Job.Kind.TRAIN))


def retrain_after_decisions(count: int) -> tuple[Seconds, int, int]:
    """The automatic retraining: its time, how many entries it proposed for, and how many were undecided."""
    lexicon, user = Lexicon.objects.get(), User.objects.create_user("retrainer", is_superuser=True)
    lexicon.retrain_every = 0
    retrain()  # A worker lives on from one training to the next, and keeps what it can use again.
    waiting = lexicon.standings.filter(status=Status.PROPOSED).select_related("entry__proposal")
    for standing in waiting.order_by("-priority")[:count]:
        # The last of the proposals, so that most of these are corrections.
        choice = {"analysis": standing.entry.proposal.answers[-1]["analysis"]}
        deciding.decide(lexicon, user, [deciding.Ruling(standing.pk, standing.version, [choice])])
    job = Job.objects.create(lexicon=lexicon, kind=Job.Kind.TRAIN, arguments={"automatic": True})
    seconds = timed(lambda: jobs.run(job.pk))
    job.refresh_from_db()
    return seconds, job.result["proposed"], waiting.count()


def correct_forms(count: int) -> tuple[list[Seconds], int]:
    """The seconds from each correction of a root until its sisters' new proposals are stored; and how many changed."""
    lexicon, user = Lexicon.objects.get(), User.objects.create_user("corrector", is_superuser=True)
    lexicon.retrain_every, times, changed = 0, [], 0
    waiting = lexicon.standings.filter(status=Status.PROPOSED).exclude(entry__root="").select_related("entry__proposal")
    for standing in list(waiting.order_by("pk")[: count * 7])[::7]:
        first = standing.entry.proposal.answers[0]
        root = first["root"] + "h"
        choice = {"analysis": first["analysis"].replace(first["root"], root), "root": root}
        ruling = deciding.Ruling(standing.pk, standing.version, [choice])
        times.append(timed(partial(deciding.decide, lexicon, user, [ruling])))
        changed += sum(lexicon.lessons.values_list("changed", flat=True))
        deciding.undo(lexicon, user, [lexicon.actions.latest("pk")])
    lexicon.jobs.filter(state=Job.State.QUEUED).delete()
    return times, changed


def create_empty(language: str) -> None:
    create_lexicon("Benchmark", language, None)


def start_loading(path: str) -> float:
    """As the browser does, for a worker to take. Returns the time of day."""
    began = time.time()
    upload = Lexicon.objects.get().uploads.create(name=Path(path).name, content=Path(path).read_bytes())
    loading.start_load(upload, User.objects.create_user("loader", is_superuser=True), ReadOptions())
    return began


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
