"""List every way in which a word can be a root in a frame."""

from collections.abc import Container, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from annotation.engines.grammar import Pack
from annotation.engines.infixer.declarations import Place
from annotation.engines.infixer.frames import SYLLABLE, AffixFrame, Front, read_front, suffixes_of, syllables
from annotation.engines.infixer.sounds import HYPHEN, JOIN, Changes, SoundChange, Sounds, unhyphenated
from annotation.engines.statistics.limits import MAX_WORD_LENGTH
from lexicon.analysis import AFFIX_SIGN, CLITIC_SIGN, COPY_SIGN, Analysis, Infix, Segment, affix_letters
from lexicon.spelling import fold

MISSING_HYPHEN_COST = 1.5


class FrameParse(NamedTuple):
    root: str
    frame: AffixFrame
    cost: float = 0
    changes: Changes = ()
    copies: tuple[int, ...] = ()  # of a syllable, the consonants copied; of a longer stretch, the letters
    infix_at: int = 0
    end: int = 0  # where the root ends in the word
    clitic: str = ""
    host: str = ""  # the word without its clitic
    is_proclitic: bool = False


class _Stem(NamedTuple):
    """What is left once the front is gone: the root as it is spelled, and its suffixes."""

    text: str
    copies: tuple[int, ...] = ()
    infix_at: int = 0


class _Opening(NamedTuple):
    """A front as it is spelled, with the change (if any) at its join with the root."""

    front: Front
    afters: frozenset[str]
    change: SoundChange | None = None
    shown: str = ""
    meant: str = ""


class Parser:
    def __init__(self, pack: Pack, sounds: Sounds, frames: Iterable[AffixFrame], known: Container[str]) -> None:
        self.sounds = sounds
        self.optional = dict.fromkeys(map(ord, pack.text("optional_marks")))
        self.known = known
        self.hyphenates = bool(pack.settings["hyphen_before_vowel"])
        afters: dict[str, set[str]] = {}
        for before, after in frames:
            afters.setdefault(before, set()).add(after)
        self.endings = [(after, "".join(suffixes_of(after))) for after in sorted(set().union(*afters.values()))]
        self.openings: dict[str, list[_Opening]] = {}
        for before, allowed in afters.items():
            self._index(read_front(before), frozenset(allowed))
        self.longest = max(map(len, self.openings), default=0)
        self.clitics = [fold(form) for form in pack.affixes("clitic")]
        self.proclitics = [affix_letters(fold(form)) for form in pack.affixes("proclitic")]

    def parses(self, word: str) -> list[FrameParse]:
        """`word` is in lower case, without accents. The word as its own root comes first."""
        if len(word) > MAX_WORD_LENGTH:
            return [FrameParse(word, ("", ""), end=len(word))]
        found = self._host_parses(word)
        for clitic, host, changes in self._hosts(word):
            cost = sum(change.cost for change in changes)
            found += [
                each._replace(clitic=clitic, host=host, cost=each.cost + cost, changes=each.changes + changes)
                for each in self._host_parses(host)
            ]
        for clitic in self.proclitics:
            if word.startswith(clitic) and len(host := word.removeprefix(clitic).lstrip(HYPHEN)) > 1:
                found += [
                    each._replace(clitic=clitic, host=host, is_proclitic=True, end=each.end + len(clitic))
                    for each in self._host_parses(host)
                ]
        return found

    def analysis(self, parse: FrameParse, root: str = "") -> Analysis:
        """The parse in Leipzig signs. `root` is its root with the word's own accents and capitals."""
        front = read_front(parse.frame[0])
        vowel = parse.root[self.sounds.onset(parse.root) :][:1]
        forms = [
            parse.root[:size] + (vowel if kind == SYLLABLE else "")
            for kind, size in zip(front.copies, parse.copies, strict=True)
        ]
        first, *others = [*forms, root or parse.root]
        infixes = (Infix(parse.infix_at, front.infix),) if front.infix else ()
        segments = [*front.prefixes, Segment(first, AFFIX_SIGN if front.prefixes else "", infixes)]
        segments += [Segment(form, COPY_SIGN) for form in others]
        segments += [Segment(suffix, AFFIX_SIGN) for suffix in suffixes_of(parse.frame[1])]
        if parse.is_proclitic:
            return Analysis((Segment(parse.clitic), replace(segments[0], sign=CLITIC_SIGN), *segments[1:]))
        return Analysis((*segments, Segment(parse.clitic, CLITIC_SIGN)) if parse.clitic else tuple(segments))

    def _index(self, front: Front, afters: frozenset[str]) -> None:
        self.openings.setdefault(front.surface, []).append(_Opening(front, afters))
        if not front.prefixes or front.infix:
            return
        for change in self.sounds.at[Place.AFTER_PREFIX]:
            (prefix_end, meant), (spelled_end, shown) = change.underlying.split(JOIN), change.surface.split(JOIN)
            if front.surface.endswith(prefix_end) and front.prefixes[-1].form in (
                change.prefixes or (front.prefixes[-1].form,)
            ):
                surface = front.surface.removesuffix(prefix_end) + spelled_end
                self.openings.setdefault(surface, []).append(_Opening(front, afters, change, shown, meant))

    def _hosts(self, word: str) -> Iterator[tuple[str, str, Changes]]:
        for clitic in self.clitics:
            if word.endswith(clitic) and len(host := word.removesuffix(clitic).rstrip(HYPHEN)) > 1:
                yield clitic, host, ()
            for change in self.sounds.at[Place.BEFORE_CLITIC]:
                host_end, start = change.underlying.split(JOIN)
                spelled = change.surface.replace(JOIN, "") + clitic.removeprefix(start)
                if clitic.startswith(start) and word.endswith(spelled) and len(word) > len(spelled) + 1:
                    yield clitic, word.removesuffix(spelled) + host_end, (change,)

    def _host_parses(self, spelled: str) -> list[FrameParse]:
        plain = spelled.translate(self.optional)
        word = unhyphenated(plain)
        hyphens = [index - plain.count(HYPHEN, 0, index) for index, letter in enumerate(plain) if letter == HYPHEN]
        endings = [(after, len(word) - len(suffix)) for after, suffix in self.endings if word.endswith(suffix)]
        vowels = self.sounds.vowels
        found = [FrameParse(spelled, ("", ""), end=len(spelled))]
        for cut in range(min(self.longest, len(word) - 2) + 1):
            rest = word[cut:]
            for opening in self.openings.get(word[:cut], ()):
                if not rest.startswith(opening.shown):
                    continue
                lacks_hyphen = cut and rest[0] in vowels and word[cut - 1] not in vowels and cut not in hyphens
                cost = MISSING_HYPHEN_COST if self.hyphenates and lacks_hyphen else 0
                for stem in self._stems(rest, opening.front):
                    start = len(word) - len(stem.text)
                    for after, end in endings:
                        is_derived = after or opening.front.text
                        if is_derived and after in opening.afters and not any(start < at < end for at in hyphens):
                            # An infix in the root counts as gone, so `start` is only right for a root without one.
                            after_vowel = bool(start) and word[start - 1] in vowels
                            found += self._rooted(opening, stem, after, end - start, after_vowel, cost, end)
        return found

    def _stems(self, rest: str, front: Front) -> list[_Stem]:
        stems = [_Stem(rest)]
        if front.infix:
            stems = []
            for at in range(self.sounds.onset(rest) + 1):
                if rest.startswith(front.infix, at):
                    text = rest[:at] + rest[at + len(front.infix) :]
                    if at in self.sounds.onset_cuts(text):
                        stems.append(_Stem(text, (), at))
        for kind in front.copies:
            uncopy = self._without_syllable if kind == SYLLABLE else self._without_stretch
            stems = [
                _Stem(text, (*stem.copies, size), stem.infix_at) for stem in stems for text, size in uncopy(stem.text)
            ]
        return stems

    def _without_syllable(self, text: str) -> Iterator[tuple[str, int]]:
        size = self.sounds.onset(text)
        rest = text[size + 1 :]
        if rest and text[:size].translate(self.sounds.levelling) == rest[:size].translate(self.sounds.levelling):
            cuts = self.sounds.onset_cuts(rest)
            if size in cuts and rest[cuts[-1] : cuts[-1] + 1] == text[size]:
                yield rest, size

    def _without_stretch(self, text: str) -> Iterator[tuple[str, int]]:
        level = text.translate(self.sounds.levelling)
        size = level.find(level[:3], 3)
        while size > 0:
            if level.startswith(level[:size], size) and syllables(text[:size], self.sounds.vowels) > 1:
                yield text[size:], size
            size = level.find(level[:3], size + 1)

    def _rooted(
        self, opening: _Opening, stem: _Stem, after: str, length: int, after_vowel: bool, cost: float, end: int
    ) -> Iterator[FrameParse]:
        if length < 2:
            return
        spelled = stem.text[:length]
        starts: list[tuple[str, Changes]] = [(spelled, ())]
        copies = stem.copies
        if opening.change:
            starts = [(opening.meant + spelled.removeprefix(opening.shown), (opening.change,))]
            # A change at the join needs a vowel next: pang + kain → pangain, but pangbasa has no root kbasa.
            merges = opening.meant != opening.shown and self.sounds.onset(opening.meant) == len(opening.meant)
            if merges and self.sounds.onset(spelled.removeprefix(opening.shown)):
                return
            copies = tuple(size + len(opening.meant) - len(opening.shown) for size in copies)
        elif after_vowel or copies:
            starts += [
                (change.underlying + spelled.removeprefix(change.surface), (change,))
                for change in self.sounds.at[Place.ROOT_START]
                if spelled.startswith(change.surface)
            ]
        frame = opening.front.text, after
        for started, first in starts:
            for root, later in self.sounds.before_suffix(started, self.known) if after else ((started, ()),):
                if len(root) > 1 and self.sounds.onset(root) < len(root):
                    changes = first + later
                    total = cost + sum([change.cost for change in changes])
                    yield FrameParse(root, frame, total, changes, copies, stem.infix_at, end)
