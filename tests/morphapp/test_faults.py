import errno
import json
import socket
import sys
import threading
from contextlib import closing, suppress
from http.client import HTTPException
from subprocess import PIPE

import pytest

from morphapp.benchmark import inside
from morphapp.benchmark.reviewers import Refused, Reviewer
from morphapp.benchmark.sites import Site
from morphapp.benchmark.words import write_dictionary
from morphapp.faults import explain
from tests.morphapp import processes
from tests.morphapp.processes import killed_at_the_end, query, run, site_on, wait_until


def ready_for_review(site, folder, people):
    site.call(inside.load_and_propose, "seediq", write_dictionary(folder / "words.tsv", 300))
    return site.call(inside.log_in, people, 0)


def refusal(request, *arguments):
    with pytest.raises(Refused) as caught:
        request(*arguments)
    assert caught.value.status == 503
    return caught.value.body


def test_every_acknowledged_decision_outlives_a_server_killed_in_a_burst(site, tmp_path):
    sessions = ready_for_review(site, tmp_path, 4)

    def burst(person):
        with suppress(OSError, HTTPException):
            for _ in range(50):
                person.decide()

    with site.serving() as (server, port):
        people = [Reviewer(port, session) for session in sessions]
        threads = [threading.Thread(target=burst, args=[person]) for person in people]
        for thread in threads:
            thread.start()
        wait_until(lambda: sum(len(person.acknowledged) for person in people) >= 20)
        server.kill()
        for thread in threads:
            thread.join()

    acknowledged, stored = {each for one in people for each in one.acknowledged}, site.call(inside.stored_saves)
    assert acknowledged <= set(stored)
    assert len(acknowledged) < 200
    gold = "SELECT gold, (SELECT count(*) FROM annotation_standing WHERE status = 'gold') FROM annotation_tally"
    assert query(site, gold) == [(len(stored), len(stored))]


def test_a_load_and_a_training_are_finished_after_their_workers_are_killed(site, tmp_path):
    size = 1500
    site.call(processes.queue_load, write_dictionary(tmp_path / "words.tsv", size, gold=60))

    def state(kind):
        return query(site, f"SELECT state, attempt FROM annotation_job WHERE kind = '{kind}' ORDER BY id")[:1]

    def work_until(condition):
        with killed_at_the_end(site.start("worker")):
            wait_until(condition)
        # In place of waiting half a minute for the silence to be noticed.
        query(site, "UPDATE annotation_job SET heartbeat = '2000-01-01 00:00:00'")

    work_until(lambda: state("load") != [("queued", 0)])
    assert query(site, "SELECT count(*) FROM lexicon_entry") in ([(0,)], [(size,)])
    work_until(lambda: state("train") == [("running", 1)])
    assert state("train") == [("running", 1)]
    [(current,)] = query(site, "SELECT model_number FROM annotation_tally")
    assert current is None or site.call(processes.has_usable_model)
    work_until(lambda: state("train") == [("done", 2)])

    assert state("load")[0][0] == "done"
    assert query(site, "SELECT entries, (SELECT count(*) FROM lexicon_entry) FROM annotation_tally") == [(size, size)]
    assert query(site, "SELECT count(*) FROM annotation_standing WHERE status = 'none'") == [(0,)]
    assert site.call(processes.has_usable_model)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can limit the files of a running process")
def test_a_save_that_the_disk_refuses_is_explained_and_succeeds_later(tmp_path):
    resource, site = pytest.importorskip("resource"), Site(tmp_path / "data")
    [session] = ready_for_review(site, tmp_path, 1)
    with site.serving() as (server, port), closing(Reviewer(port, session)) as person:
        person.decide()
        limits = resource.prlimit(server.pid, resource.RLIMIT_FSIZE)
        resource.prlimit(server.pid, resource.RLIMIT_FSIZE, (4096, limits[1]))
        assert "Free some space" in json.loads(refusal(person.decide))["detail"]
        resource.prlimit(server.pid, resource.RLIMIT_FSIZE, limits)
        person.decide()
    assert site.call(inside.stored_saves) == person.acknowledged


def test_pages_say_that_the_database_is_away_and_work_when_it_is_back(postgresql, tmp_path):
    with site_on(postgresql, tmp_path / "data") as site:
        [session] = ready_for_review(site, tmp_path, 1)
        name, server = query(site, "SELECT current_database()")[0][0], Site(tmp_path, {"DATABASE_URL": postgresql})
        with site.serving() as (_, port), closing(Reviewer(port, session)) as person:
            person.decide()
            query(server, f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")
            query(server, f"SELECT pg_terminate_backend(pid, 9000) FROM pg_stat_activity WHERE datname = '{name}'")
            assert "database cannot be reached" in json.loads(refusal(person.decide))["error"]
            for path in ("/", "/healthz"):
                page = refusal(person.get, path)
                assert "database cannot be reached" in page
                assert name not in page
            query(server, f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")
            person.decide()
            assert person.get("/healthz") == "ok\n"


def test_a_command_says_that_the_database_is_out_of_reach(postgresql, tmp_path):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        site = Site(tmp_path / "data", {"DATABASE_URL": f"postgres://me:secret@127.0.0.1:{deaf.getsockname()[1]}/x"})
        status, _, errors = run(site, "train", "--lexicon", "Words")
    assert status == 1
    assert errors.startswith("Error: The database cannot be reached")
    assert errors.count("\n") == 1
    assert "secret" not in errors


@pytest.mark.slow
def test_a_command_says_that_the_database_file_is_damaged(tmp_path):
    (tmp_path / "morphapp.sqlite3").write_bytes(b"not a database" * 100)
    status, _, errors = run(Site(tmp_path), "backup", tmp_path / "copy")
    assert status == 1
    assert errors.startswith("Error: The database file is damaged")


def test_processes_that_start_together_set_up_once_and_share_one_key(site):
    show = "from django.core.signing import Signer; print(Signer().sign('x'))"
    started = [site.start("shell", "-v0", "-c", show, stdout=PIPE, stderr=PIPE) for _ in range(3)]
    outputs, errors = zip(*(process.communicate(timeout=300) for process in started), strict=True)
    assert [process.returncode for process in started] == [0, 0, 0], errors
    assert len(set(outputs)) == 1
    assert "".join(errors).count("Setting up the database") == 1


def test_only_faults_of_the_machine_are_explained():
    assert "disk is full" in explain(OSError(errno.ENOSPC, "No space left on device"))
    assert not explain(FileNotFoundError(errno.ENOENT, "No such file"))
    assert not explain(KeyError("word"))
