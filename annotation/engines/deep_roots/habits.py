"""What a dictionary's words and roots are like, learned with no gold: the evidence for an unlisted root."""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import lru_cache

from annotation.engines.deep_roots.cuts import Affixes, Cut
from annotation.engines.deep_roots.sounds import Sounds
from annotation.engines.statistics.counts import WittenBell
from annotation.engines.statistics.limits import MAX_CACHED

# With fewer roots than this, a dictionary says little of what is usual.
MIN_ROOTS = 50
_ALPHABET = 25
_END = ""

Event = tuple[Sequence[Hashable], str]  # contexts, the widest first, and the symbol that comes next


def _model(events: Iterable[Event]) -> Callable[[Event], float]:
    """The log chance of any event, by these."""
    chances = WittenBell([(context, symbol) for contexts, symbol in events for context in contexts], smoothing=2)

    @lru_cache(MAX_CACHED)
    def log_chance(event: Event) -> float:
        contexts, symbol = event
        return math.log(chances.narrowed(contexts, symbol, 1 / _ALPHABET))

    return log_chance


class Habits:
    """A model of a root's letters, and one of the frame of affixes round it."""

    def __init__(self, sounds: Sounds, affixes: Affixes, pairs: Sequence[tuple[str, str]]) -> None:
        self._sounds = sounds
        roots = sorted({root for _, root in pairs if " " not in root})
        self.known = len(roots) >= MIN_ROOTS
        letter_logs = _model(event for root in roots for event in self._letter_events(root))
        cuts = [(root, cut) for word, root in pairs if (cut := self._cut(affixes, word, root))]
        self.prefix_counts = Counter(cut.prefix for _, cut in cuts if cut.prefix)
        self.infix_counts = Counter(cut.infixes for _, cut in cuts if cut.infixes)
        self.suffix_counts = Counter(cut.suffixes for _, cut in cuts if cut.suffixes)
        frames = Counter(self._frame(root, cut) for root, cut in cuts)
        part_logs = _model(event for frame in frames.elements() for event in _frame_events(*frame))
        self._root_logs = lru_cache(MAX_CACHED)(
            lambda root: sum([letter_logs(each) for each in self._letter_events(root)])
        )
        self._frame_logs = lru_cache(MAX_CACHED)(lambda frame: sum([part_logs(each) for each in _frame_events(*frame)]))

    def of_root(self, root: str) -> float:
        """The log probability of these letters as a root."""
        return self._root_logs(root)

    def of_frame(self, root: str, cut: Cut) -> float:
        """The log probability of these affixes, however they are divided."""
        return self._frame_logs(self._frame(root, cut))

    def _letter_events(self, root: str) -> Iterator[Event]:
        """From the end, where the stress is, so that each letter knows its syllable."""
        vowels = run = 0
        after = vowel = _END
        for letter in (*reversed(self._sounds.letters(root)), _END):
            yield ((run > 0,), (vowels, run), (vowels, run, vowel if vowels == 1 and run else after)), letter
            if letter in self._sounds.vowels:
                vowels, run, vowel = min(vowels + 1, 3), 0, letter
            else:
                run = min(run + 1, 3)
            after = letter

    def _frame(self, root: str, cut: Cut) -> tuple[str, str]:
        """The prefix string and infixes, in which `~` is a copy and `+` the root's own vowel; and the suffix."""
        prefix = cut.prefix
        if prefix:
            copy = max(filter(prefix.endswith, self._sounds.copies(root)), key=len, default="")
            if copy:
                prefix = prefix.removesuffix(copy) + "~" * len(copy)
            elif prefix[-1] == root[0]:
                prefix = prefix[:-1] + "+"
        return prefix + "".join(cut.infixes).upper(), "".join(cut.suffixes)

    def _cut(self, affixes: Affixes, word: str, root: str) -> Cut | None:
        """Where the root stands in a word. A rough answer serves, and parsing them all would take seconds."""
        if word == root or " " in word:
            return None
        last_syllable = self._sounds.last_syllable
        for body, suffixes in sorted(affixes.bodies(word), key=lambda pair: len(pair[1]) > 0):
            core = root
            if suffixes:
                if self._sounds.syllables("".join(suffixes)) > 1:
                    core = "".join(self._sounds.consonants(root))
                    body, core = (body, core) if body.endswith(core) else (body[:-1], core[:-1])
                else:
                    body, core = last_syllable(body).head, "".join(self._sounds.consonants(last_syllable(root).head))
            offset = self._sounds.infix_offset(core)
            for infixes in ((), *affixes.infixes):
                if core and body.endswith(written := core[:offset] + "".join(infixes) + core[offset:]):
                    return Cut(body.removesuffix(written), infixes, core, suffixes)
        return None


def _frame_events(before: str, suffix: str) -> Iterator[Event]:
    yield ("suffix",), suffix
    for at, symbol in enumerate((*before, _END)):
        yield ((at > 0,), (before[at - 1 : at],), (before[:at], bool(suffix))), symbol
