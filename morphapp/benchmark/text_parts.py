"""The parts of the benchmark that are about texts."""

import statistics
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack, closing
from functools import partial

from morphapp.benchmark import corpora, inside, rivals
from morphapp.benchmark.bench import LANGUAGE, WARM_UP, Bench
from morphapp.benchmark.figures import Figure, memory, memory_growth, p95_ratio, ratio, seconds_of
from morphapp.benchmark.sites import Site

EXPORTED_AS = ("flextext", "elan", "toolbox", "conllu")
USUAL_PAGES = 10


def texts(bench: Bench) -> Iterator[Figure]:
    """The sizes count tokens here."""
    sizes = (bench.small, bench.large)
    with ExitStack() as stack:
        people = []
        for size in sizes:
            site = Site(bench.folder / f"texts-{size}")
            for step, (clock, cpu) in site.call(corpora.load_and_train, LANGUAGE, size).items():
                yield Figure(f"seconds to {step}: a text of {size} tokens", clock, basis=f"CPU {cpu:.2f} s")
            [session] = site.call(inside.log_in, 1, 0)
            port = stack.enter_context(site.serving())[1]
            people.append(stack.enter_context(closing(corpora.TextReviewer(port, session))))
        small, large = times = [defaultdict[str, list[float]](list) for _ in people]
        # The small text has only so many sentences left to accept.
        for _ in range(min(WARM_UP + bench.samples, bench.small // corpora.SENTENCE_WORDS // 2)):
            for person, found in zip(people, times, strict=True):
                found["a text's page"].append(seconds_of(person.open_page))
                found["its next sentences"].append(seconds_of(person.fetch_sentences))
                found["saving a sentence"].append(seconds_of(person.accept_sentence))
        for name in small:
            yield p95_ratio(
                f"{name}: {sizes[1]} / {sizes[0]} tokens", large[name][WARM_UP:], small[name][WARM_UP:], 1.5
            )


def corpus(bench: Bench) -> Iterator[Figure]:
    """What a large glossed corpus costs: its training, the page that follows that, and its exports."""
    site, tenth = (Site(bench.folder / name) for name in ("corpus", "tenth-of-corpus"))
    language, size = "generic" if bench.corpus else LANGUAGE, f"{bench.glossed} glossed tokens"
    site.call(corpora.load_glossed, language, bench.glossed, bench.corpus)
    rival, types = site.call(rivals.morfessor_time_on_entries)
    yield ratio(f"training on {size} / Morfessor, {types} word types", site.call(inside.retrain), rival, 2)
    yield from memory(f"training on {size}", site.peak_bytes, 0.5)
    yield _first_page(site, size)
    tenth.call(corpora.load_glossed, language, bench.glossed // 10, bench.corpus)
    for name in EXPORTED_AS:
        yield from memory_growth(f"an export as {name}: {size}", (site, tenth), corpora.export_as, name)


def _first_page(site: Site, size: str) -> Figure:
    [session] = site.call(inside.log_in, 1, 0)
    with site.serving() as (_, port), closing(corpora.TextReviewer(port, session)) as person:
        usual = statistics.median([seconds_of(person.open_page) for _ in range(WARM_UP + USUAL_PAGES)][WARM_UP:])
        person.retrain()
        while person.is_site_busy():
            time.sleep(1)
        first = seconds_of(person.open_page)
    basis = f"{first * 1000:.0f} / {usual * 1000:.0f} ms"
    return Figure(f"first page after a training / a usual one, {size}", first / usual, 3, basis)


def search(bench: Bench) -> Iterator[Figure]:
    """The concordance's page, with as many hits in a corpus as in a tenth of it."""
    sizes = (bench.large, bench.large // 10)
    with ExitStack() as stack:
        people = []
        for size in sizes:
            site = Site(bench.folder / f"search-{size}")
            site.call(corpora.load_with_hits, LANGUAGE, size)
            [session] = site.call(inside.log_in, 1, 0)
            people.append(
                stack.enter_context(closing(corpora.TextReviewer(stack.enter_context(site.serving())[1], session)))
            )
        for kind in corpora.SEARCHES:
            rounds = [
                [seconds_of(partial(each.search, kind)) for each in people] for _ in range(WARM_UP + bench.samples)
            ]
            large, small = zip(*rounds[WARM_UP:], strict=True)
            yield p95_ratio(
                f"search for a {kind}, {corpora.HITS} hits: {sizes[0]} / {sizes[1]} tokens", large, small, 2
            )
