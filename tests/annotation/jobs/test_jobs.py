import json
from datetime import timedelta
from unittest import mock

import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.utils import timezone
from django.utils.module_loading import import_string

from annotation import jobs
from annotation.jobs.job_queue import huey, job_task
from annotation.jobs.running import HANDLERS, MAX_ATTEMPTS
from annotation.learning import proposing
from annotation.learning.versions import current_analyzer
from annotation.models import Job, Proposal, Status
from annotation.models.locks import locked_lightly
from annotation.morphemes.applying import start_renaming
from annotation.review import pattern_edits
from annotation.review.queue import Filters
from annotation.texts import loading as text_loading
from annotation.transfer import loading
from lexicon.formats.records import ReadOptions
from lexicon.messages import UserError
from tests.cast import decide, fresh, standing_of
from tests.text_cast import GLOSSED, load_text

FIRST_OPTIONS = {
    "format": "", "encoding": "", "mapping": {}, "part": "", "sentences": False, "word_filters": [], "stop_words": [],
}  # fmt: skip


def abandoned(lexicon, attempt):
    long_ago = timezone.now() - timedelta(hours=1)
    return lexicon.jobs.create(kind=Job.Kind.TRAIN, state=Job.State.RUNNING, attempt=attempt, heartbeat=long_ago)


def test_a_dead_workers_job_is_done_again_and_its_late_result_refused(lexicon):
    job = abandoned(lexicon, 1)
    late = jobs.Run(Job.objects.get(pk=job.pk))
    jobs.recover_abandoned()
    jobs.run(job.pk)
    job.refresh_from_db()
    assert (job.state, job.attempt) == (Job.State.DONE, 2)
    with pytest.raises(jobs.Stopped):
        late.confirm()


def test_a_job_that_keeps_killing_its_worker_fails_with_a_reason(empty):
    job = abandoned(empty, MAX_ATTEMPTS)
    jobs.recover_abandoned()
    job.refresh_from_db()
    assert job.state == Job.State.FAILED
    assert "interrupted" in job.error


def test_a_second_training_waits_for_the_first(empty):
    empty.jobs.create(kind=Job.Kind.TRAIN, state=Job.State.RUNNING, attempt=1)
    second = empty.jobs.create(kind=Job.Kind.TRAIN)
    jobs.recover_abandoned()
    jobs.run(second.pk)
    assert sorted(empty.jobs.values_list("state", flat=True)) == ["queued", "running"]


def test_the_same_job_is_not_queued_twice(empty, settings):
    settings.RUN_JOBS_INLINE = False
    assert jobs.submit(empty, None, Job.Kind.TRAIN) == jobs.submit(empty, None, Job.Kind.TRAIN)


def test_a_cancelled_job_stops_at_its_next_report(empty, owner, outsider):
    def work(run):
        with pytest.raises(PermissionDenied):
            jobs.cancel(run.job, outsider)
        jobs.cancel(run.job, owner)
        run.progress(0.5)
        raise AssertionError("went on")

    with pytest.raises(UserError, match="cancelled"):
        jobs.run_here(empty, owner, Job.Kind.TRAIN, work)


def test_the_queue_carries_json_and_takes_no_pickle(db):
    sent = huey().serialize_task(job_task().s(7))
    assert json.loads(sent)["job"] == 7
    assert huey().deserialize_task(sent).args == (7,)
    with pytest.raises(ValueError, match="decode"):
        huey().deserialize_task(b"\x80\x05K\x07.")  # the pickle of 7


def test_a_message_that_the_first_release_left_in_the_queue_is_taken(db):
    task = huey().deserialize_task(b'{"id": "1", "task": "annotation.job_queue.run_job", "job": 7}')
    assert isinstance(task, job_task().task_class) and task.args == (7,)


@pytest.mark.parametrize(
    ("kind", "arguments"),
    [("train", {}), ("train", {"automatic": True}), ("propose", {}), ("propose", {"model": 1, "entries": [1]}),
     ("measure", {}), ("check", {}), ("suggest", {}), ("load", {"name": "words.tsv", "options": FIRST_OPTIONS})],
)  # fmt: skip
def test_a_job_as_the_first_release_queued_it_runs(lexicon, owner, kind, arguments):
    decide(lexicon, owner, "madis", "m-adis")
    upload = {"upload": lexicon.uploads.create(name="words.tsv", content=b"word\nsulu\n").pk} if kind == "load" else {}
    job = lexicon.jobs.create(kind=kind, user=owner, arguments=arguments | upload)
    jobs.run(job.pk)
    job.refresh_from_db()
    assert (job.state, job.error) == (Job.State.DONE, "")
    assert lexicon.entries.filter(text="sulu").exists() == bool(upload)


def test_an_entry_decided_while_it_is_being_proposed_for_stays_gold(lexicon, owner):
    waiting, analyzer = proposing.undecided(lexicon), current_analyzer(lexicon)
    done = proposing.propose(lexicon, 1, analyzer, [], waiting, lambda share: decide(lexicon, owner, "madis", "mad-is"))
    standing = standing_of(lexicon, "madis")
    assert (standing.status, done) == (Status.GOLD, len(waiting) - 1)
    assert "adis" not in standing.morphs


def test_a_model_that_is_no_longer_current_proposes_nothing(lexicon):
    assert proposing.propose(lexicon, 2, current_analyzer(lexicon), [], proposing.undecided(lexicon)) == 0
    assert not Proposal.objects.filter(model_number=2).exists()


def test_a_light_write_leaves_later_decisions_as_durable_as_before(transactional_db, lexicon):
    def durability():
        with connection.cursor() as cursor:
            cursor.execute("PRAGMA synchronous" if connection.vendor == "sqlite" else "SHOW synchronous_commit")
            return cursor.fetchone()

    before = durability()
    with pytest.raises(jobs.Stopped), locked_lightly(lexicon):
        raise jobs.Stopped
    assert durability() == before


class Killed(BaseException):
    pass


def run_and_die(job, monkeypatch):
    """The worker is killed as soon as the work is done, and another finds the job later."""
    with monkeypatch.context() as patch, pytest.raises(Killed):
        handler = import_string(HANDLERS[job.kind])
        patch.setattr(HANDLERS[job.kind], lambda run: (handler(run), mock.Mock(side_effect=Killed)()))
        jobs.run(job.pk)
    Job.objects.update(heartbeat=timezone.now() - timedelta(hours=1))
    jobs.recover_abandoned()
    jobs.run(job.pk)
    job.refresh_from_db()
    assert (job.state, job.error) == (Job.State.DONE, "")


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["load", "text", "rename", "pattern"])
def test_a_job_killed_after_its_commit_is_done_and_not_done_again(lexicon, owner, settings, monkeypatch, kind):
    load_text(lexicon, GLOSSED)
    settings.RUN_JOBS_INLINE = False
    lexicon, pattern = fresh(lexicon), pattern_edits.Pattern("-an", "-an-an")
    upload = lexicon.uploads.create(name="more.txt", content=b"Sulu wada.")
    approved = {"fingerprint": pattern_edits.plan(lexicon, pattern, lexicon.standings).fingerprint, "left_out": []}
    job = {
        "load": lambda: loading.start_load(upload, owner, ReadOptions()),
        "text": lambda: text_loading.start_load(upload, owner, ReadOptions(), into=text_loading.NEW_TEXT),
        "rename": lambda: start_renaming(lexicon, owner, "AV", "AV.REM"),
        "pattern": lambda: pattern_edits.request_job(lexicon, owner, pattern, Filters(), approved),
    }[kind]()
    before = lexicon.actions.count()
    run_and_die(job, monkeypatch)
    assert lexicon.actions.count() == before + 1
    assert kind == "pattern" or lexicon.jobs.get(pk=job.result["training"]).kind == Job.Kind.TRAIN


def test_a_training_killed_after_it_stored_its_model_makes_no_second(lexicon, monkeypatch):
    job = lexicon.jobs.create(kind=Job.Kind.TRAIN)
    run_and_die(job, monkeypatch)
    assert (lexicon.versions.count(), job.result["model"]) == (2, 2)


def test_a_load_that_is_running_is_not_queued_again(empty, owner, settings):
    settings.RUN_JOBS_INLINE = False
    upload = empty.uploads.create(name="words.tsv", content=b"word\nsulu\n")
    first = loading.start_load(upload, owner, ReadOptions())
    empty.jobs.update(state=Job.State.RUNNING)
    assert loading.start_load(upload, owner, ReadOptions()) == first
