"""The parts of the benchmark. Each yields figures, most with the target that they are held to."""

import sys
import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from functools import partial
from http.client import HTTPException
from importlib.util import find_spec
from pathlib import Path

from lexicon.messages import UserError
from morphapp.benchmark import inside, rivals
from morphapp.benchmark.bench import LANGUAGE, WARM_UP, Bench
from morphapp.benchmark.figures import Figure, memory, memory_growth, p95, p95_ratio, ratio, seconds_of
from morphapp.benchmark.reviewers import LEXICON, Refused, Reviewer
from morphapp.benchmark.sites import Site, temporary_database
from morphapp.benchmark.text_parts import corpus, search, texts
from morphapp.benchmark.words import words

CORRECTIONS = 40
MAX_LOAD_SECONDS = 600
MAX_TOGETHER = 25  # as the review screen's outbox sends
SAVE_AND_NEXT = "save and next page"


def scale(bench: Bench) -> Iterator[Figure]:
    tenth = bench.large // 10
    before, (_, after, peak) = bench.loaded(tenth)[1], bench.loaded(bench.large)
    for step in after:
        yield ratio(f"{step}: {bench.large} / {tenth} entries", after[step], before[step], 12)
    clock, cpu = after["propose"]
    yield Figure("cores at work in training and proposing", cpu / clock)
    yield from memory(f"{bench.large} entries", peak, 1)
    sites = [bench.loaded(size)[0] for size in (bench.large, tenth)]
    for name in ("tsv", "lift"):
        yield from memory_growth(f"an export as {name}: {bench.large} entries", sites, inside.export_as, name)


def pages(bench: Bench) -> Iterator[Figure]:
    sizes = (bench.small, bench.large)
    with ExitStack() as stack:
        people = []
        for site in [bench.loaded(size)[0] for size in sizes]:
            [session] = site.call(inside.log_in, 1, 0)
            people.append(stack.enter_context(closing(Reviewer(stack.enter_context(site.serving())[1], session))))
        small, large = _time_pages(people, bench.samples)
        for size, times in zip(sizes, (small, large), strict=True):
            for name in ("save", SAVE_AND_NEXT):
                most = 4 if name == SAVE_AND_NEXT else None
                yield p95_ratio(f"{name} / home page, {size} entries", times[name], times["home page"], most)
        for name in [name for name in small if name not in ("home page", "save")]:
            most_growth = 1.5 if name == SAVE_AND_NEXT else 2
            yield p95_ratio(f"{name}: {sizes[1]} / {sizes[0]} entries", large[name], small[name], most_growth)
        for size, person, quiet in zip(sizes, people, (small, large), strict=True):
            busy = _time_while_retraining(person, bench.seconds)
            yield p95_ratio(f"{SAVE_AND_NEXT}: in a retrain / not, {size} entries", busy, quiet[SAVE_AND_NEXT], 2)


def _time_pages(people: Sequence[Reviewer], samples: int) -> list[dict[str, list[float]]]:
    """The sites take turns, so that whatever else the machine does weighs on them alike."""
    times: list[dict[str, list[float]]] = [defaultdict(list) for _ in people]
    for word in words(samples + WARM_UP):
        for person, found in zip(people, times, strict=True):
            found["save"].append(seconds_of(person.decide))
            found[SAVE_AND_NEXT].append(found["save"][-1] + seconds_of(person.fetch_page))
            steps = {
                "home page": partial(person.get, "/"),
                "queue by family": partial(person.post, "review/next/?order=family", {}),
                "queue, least sure first": partial(person.post, "review/next/?order=unsure", {}),
                "browse": partial(person.get, f"{LEXICON}entries/?page=2"),
                "search": partial(person.get, f"{LEXICON}entries/?search={word.word}"),
            }
            for name, step in steps.items():
                found[name].append(seconds_of(step))
    return [{name: each[WARM_UP:] for name, each in found.items()} for found in times]


def _time_while_retraining(person: Reviewer, seconds: int) -> list[float]:
    times: list[float] = []
    end = time.monotonic() + seconds
    while time.monotonic() < end or len(times) < 2:
        if not person.is_site_busy():
            person.retrain()
        times.append(seconds_of(person.decide) + seconds_of(person.fetch_page))
        time.sleep(0.2)
    return times


def retrain(bench: Bench) -> Iterator[Figure]:
    dictionary = bench.dictionary or bench.generated(bench.small)
    site = Site(bench.folder / "retrain")
    site.call(inside.load_and_propose, LANGUAGE, *filter(None, (dictionary, bench.gold)))
    rival, count = site.call(rivals.morfessor_time, dictionary, None, True)
    whole = site.call(inside.retrain)
    yield ratio(f"retrain and propose / Morfessor, {count} words", whole, rival, 0.3)
    part, proposed, undecided = site.call(inside.retrain_after_decisions, 25)
    yield ratio("retrain after 25 decisions / whole retrain", part, whole, 0.3)
    yield Figure("share proposed again after 25 decisions", proposed / undecided, None, f"{proposed} / {undecided}")


def lessons(bench: Bench) -> Iterator[Figure]:
    """How soon a correction, and a load, show in the proposals."""
    sizes, times = (bench.small, bench.large), []
    for size in sizes:
        taken, changed = bench.loaded(size)[0].call(inside.correct_forms, min(bench.samples, CORRECTIONS))
        seconds, cpu = zip(*taken, strict=True)
        times.append(seconds)
        basis = f"p95 of {len(seconds)}; CPU {p95(cpu):.2f}; the first {seconds[0]:.2f}; {changed} proposals changed"
        yield Figure(f"correction to sisters' proposals in seconds, {size} entries", p95(seconds), 1, basis)
    yield p95_ratio(f"correction to sisters' proposals: {sizes[1]} / {sizes[0]} entries", times[1], times[0], 1.5)
    dictionary = bench.dictionary or bench.generated(bench.small, 0)
    yield Figure(
        "load to first screen of proposals in seconds", _time_first_screen(bench, dictionary), None, dictionary.name
    )


def _time_first_screen(bench: Bench, dictionary: Path) -> float:
    site = Site(bench.folder / "first-screen")
    site.call(inside.create_empty, LANGUAGE)
    [session] = site.call(inside.log_in, 1, 0)
    with site.serving() as (_, port), closing(Reviewer(port, session)) as person:
        began = float(site.call(inside.start_loading, dictionary))
        while not any(row["proposals"] for row in person.rows):
            if time.time() - began > MAX_LOAD_SECONDS:
                raise UserError("The load gave no proposals.")
            time.sleep(0.1)
            person.fetch_page()
        return time.time() - began


def learner(bench: Bench) -> Iterator[Figure]:
    few, many = bench.learner_sizes
    site, gold = Site(bench.folder / "learner"), bench.learner_gold or bench.generated(many, many)
    rival, count = site.call(rivals.morfessor_time, gold, few, False)
    yield ratio(f"learner / Morfessor, {count} gold words", site.call(rivals.learner_time, gold, few), rival, 1)
    if not find_spec("pycrfsuite"):
        print("The plain CRF is left out: it needs morphapp's extra “benchmark”, python-crfsuite.", file=sys.stderr)
        return
    rival, count = site.call(rivals.crf_time, gold, many)
    yield ratio(f"learner / plain CRF, {count} gold words", site.call(rivals.learner_time, gold, many), rival, 3)
    yield from memory(f"learner on {count} gold words", site.peak_bytes, 2)


def crowd(bench: Bench) -> Iterator[Figure]:
    yield from _crowd(bench, Site(bench.folder / "crowd"), 20, "SQLite")
    if bench.postgresql:
        with temporary_database(bench.postgresql) as url:
            yield from _crowd(bench, Site(bench.folder / "crowd", {"DATABASE_URL": url}), 50, "PostgreSQL")


def _crowd(bench: Bench, site: Site, count: int, database: str) -> Iterator[Figure]:
    """Each reviewer decides once a second, and sends together what has waited. The site retrains meanwhile."""
    site.call(inside.load_and_propose, LANGUAGE, bench.generated(max(bench.small, count * (bench.seconds + 40))))
    sessions = site.call(inside.log_in, count, 25)
    times: list[float] = []
    errors: list[str] = []

    def work(person: Reviewer, start: float) -> None:
        with closing(person):
            sent = 0
            while sent < bench.seconds:
                time.sleep(max(0, start + sent - time.monotonic()))
                made = min(bench.seconds, int(time.monotonic() - start) + 1)
                waiting = max(1, min(made - sent, MAX_TOGETHER))
                sent += waiting
                try:
                    times.append(seconds_of(partial(person.decide, waiting)))
                except (Refused, OSError, HTTPException, IndexError) as error:
                    errors.append(repr(error))

    with site.serving() as (_, port), ThreadPoolExecutor(count) as threads:
        people, start = [Reviewer(port, session) for session in sessions], time.monotonic()
        list(threads.map(work, people, [start + number / count for number in range(count)]))
        took = time.monotonic() - start
    errors += site.call(inside.failed_jobs)
    acknowledged = {each for person in people for each in person.acknowledged}
    name = f"{count} reviewers on {database}"
    yield Figure(f"{name}: errors", len(errors), 0, "".join(errors[:1]))
    lost = acknowledged - set(site.call(inside.stored_saves))
    yield Figure(f"{name}: decisions lost", len(lost), 0, f"of {len(acknowledged)}")
    basis = f"p95 {p95(times) * 1000:.0f} ms; {len(times)} requests"
    yield Figure(f"{name}: decisions a second", len(acknowledged) / took, None, basis)


PARTS = {part.__name__: part for part in (retrain, learner, crowd, scale, lessons, pages, texts, corpus, search)}
