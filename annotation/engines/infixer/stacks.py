"""Near misses: frames that the pack does not list, made by stacking its affixes as the word shows them."""

from collections.abc import Iterator
from itertools import islice

from annotation.engines.grammar import Pack
from annotation.engines.infixer.declarations import Place
from annotation.engines.infixer.frames import SYLLABLE, WHOLE, AffixFrame
from annotation.engines.infixer.sounds import JOIN, Sounds, unhyphenated
from lexicon.analysis import AFFIX_SIGN, COPY_SIGN, Infix, Segment, escape
from lexicon.spelling import fold

MAX_PREFIXES = 4
MAX_STACKS = 40


class Stacker:
    def __init__(self, pack: Pack, sounds: Sounds) -> None:
        self.infixes = [f"<{escape(fold(form))}>" for form in pack.affixes("infix")]
        self.suffixes = [fold(form) for form in pack.affixes("suffix")]
        # The end of a prefix may be lost in the root, so the word need only show the rest of it.
        self.changing = {change.underlying.split(JOIN)[0] for change in sounds.at[Place.AFTER_PREFIX]}
        self.pieces: list[tuple[str, str]] = []  # as spelled, and as written in a frame
        for form in map(fold, pack.affixes("prefix")):
            onset = sounds.onset(form)
            variants = [(Segment(form),), (Segment(form[: onset + 1]), Segment(form, COPY_SIGN))]
            variants += [
                (Segment(first.form, "", (Infix(onset, fold(infix)),)), *rest)
                for first, *rest in variants
                for infix in pack.affixes("infix")
                if onset
            ]
            self.pieces += [
                ("".join(map(Segment.joined, each)), "".join(map(str, each)) + AFFIX_SIGN) for each in variants
            ]

    def frames(self, word: str) -> list[AffixFrame]:
        word = unhyphenated(word)
        afters = ["", *(AFFIX_SIGN + suffix for suffix in self.suffixes if word.endswith(suffix))]
        return [
            (stack + infix + copy, after)
            for stack in islice(self._stacks(word, "", MAX_PREFIXES), MAX_STACKS)
            for infix in ["", *(each for each in self.infixes if "<" not in stack and each[1:-1] in word)]
            for copy in ("", SYLLABLE + COPY_SIGN, WHOLE + COPY_SIGN)
            for after in afters
        ]

    def _stacks(self, rest: str, stack: str, room: int) -> Iterator[str]:
        yield stack
        for spelled, written in self.pieces if room else ():
            if spelled[0] != rest[:1] or any(sign in stack and sign in written for sign in "<~"):
                continue
            if rest.startswith(spelled):
                yield from self._stacks(rest.removeprefix(spelled), stack + written, room - 1)
            elif any(
                rest.startswith(spelled.removesuffix(end)) for end in self.changing if len(end) < len(spelled) - 1
            ):
                yield stack + written
