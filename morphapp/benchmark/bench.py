"""The sizes and files of one run of the benchmark, and the sites that its parts share."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from morphapp.benchmark import inside
from morphapp.benchmark.inside import Seconds
from morphapp.benchmark.sites import Site
from morphapp.benchmark.words import write_dictionary

LANGUAGE = "seediq"
GOLD = 400
WARM_UP = 3


@dataclass
class Bench:
    folder: Path
    small: int
    large: int
    samples: int
    seconds: int
    glossed: int
    learner_sizes: Sequence[int]
    dictionary: Path | None = None
    gold: Path | None = None
    learner_gold: Path | None = None
    corpus: Path | None = None
    postgresql: str = ""
    _loaded: dict[int, tuple[Site, dict[str, Seconds], int]] = field(default_factory=dict)

    def generated(self, size: int, gold: int = GOLD) -> Path:
        return write_dictionary(self.folder / f"words-{size}-{gold}.tsv", size, gold)

    def loaded(self, size: int) -> tuple[Site, dict[str, Seconds], int]:
        """A site of this size, the times of loading it, and the memory that it took. Parts share it."""
        if size not in self._loaded:
            site = Site(self.folder / f"site-{size}")
            times = site.call(inside.load_and_propose, LANGUAGE, self.generated(size, min(GOLD, size // 10)))
            self._loaded[size] = site, times, site.peak_bytes
        return self._loaded[size]
