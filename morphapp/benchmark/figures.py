"""A row of the benchmark, and the ways to make one from times and memory."""

import statistics
import time
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from morphapp.benchmark.inside import Seconds
from morphapp.benchmark.sites import Site


class Figure(NamedTuple):
    name: str
    value: float
    most: float | None = None
    basis: str = ""


def seconds_of(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def p95(times: Sequence[float]) -> float:
    return statistics.quantiles(times, n=20, method="inclusive")[-1] if len(times) > 1 else sum(times)


def p95_ratio(name: str, above: Sequence[float], below: Sequence[float], most: float | None) -> Figure:
    medians = f"{statistics.median(above) * 1000:.1f} / {statistics.median(below) * 1000:.1f} ms"
    basis = f"p95 {p95(above) * 1000:.1f} / {p95(below) * 1000:.1f} ms; median {medians}"
    return Figure(name, p95(above) / p95(below), most, basis)


def ratio(name: str, above: Seconds, below: Seconds, most: float | None = None) -> Figure:
    basis = f"{above[0]:.2f} / {below[0]:.2f} s; CPU {above[1]:.2f} / {below[1]:.2f} s"
    return Figure(name, above[0] / below[0], most, basis)


def memory(name: str, peak_bytes: int, most: float) -> Iterator[Figure]:
    if peak_bytes:
        yield Figure(f"peak memory in GB: {name}", peak_bytes / 1e9, most)


def memory_growth(name: str, sites: Sequence[Site], work: Callable[[str], None], argument: str) -> Iterator[Figure]:
    """The same work in a large site, and in one of a tenth of its size."""
    for site in sites:
        site.call(work, argument)
    large, small = (site.peak_bytes for site in sites)
    if large and small:
        yield Figure(
            f"peak memory of {name} / a tenth", large / small, 1.5, f"{large / 1e6:.0f} / {small / 1e6:.0f} MB"
        )
