"""The queue that wakes workers. It carries only ids: the `Job` table is the truth."""

from functools import cache
from typing import Any

from django.conf import settings
from django.utils.module_loading import import_string
from huey import SqliteHuey


@cache
def huey() -> Any:
    return SqliteHuey("morphapp", filename=str(settings.DATA_FOLDER / "queue.sqlite3"), results=False, immediate=False)


@cache
def job_task() -> Any:
    return huey().task(name="run_job")(_run)


def _run(job_id: int) -> None:
    import_string("annotation.jobs.run_in_worker")(job_id)
