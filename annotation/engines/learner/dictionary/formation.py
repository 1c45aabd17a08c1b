"""How likely each cut of a word is, by the dictionary, the expert's rulings and the gold together."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from math import inf, log, sqrt
from typing import TypeVar

from annotation.engines.learner.alignment import Example, Piece
from annotation.engines.learner.allomorphs import plain_form
from annotation.engines.learner.dictionary.changes import Changes, chance_unexplained, is_nearly
from annotation.engines.learner.dictionary.cuts import Cut
from annotation.engines.learner.dictionary.findings import Findings
from annotation.engines.learner.dictionary.sides import Side
from annotation.engines.learner.dictionary.stems import Stems
from annotation.engines.learner.dictionary.subtraction import LONG_COPY, WHOLE_COPY, Sighting
from annotation.engines.learner.dictionary.tallies import Link, Tallies, links
from annotation.engines.statistics.counts import WittenBell
from annotation.engines.statistics.limits import MAX_CACHED
from lexicon.analysis import AFFIX_SIGN, COPY_SIGN, Kind, unescape

# A gold word counts as this many entries, where both are counted together.
_GOLD_WORTH = 5
_NEVER = 1e-200
_NEW_INFIX, _RARE_INFIX = 0.002, 0.01
_LINK_WEIGHT = 0.6
_OUTLINE_PRIOR = {(False, False): 8.0, (False, True): 4.0, (True, False): 4.0, (True, True): 2.0}
_BARE_OUTLINES = 60
_MAX_COMMON_LENGTH, _MIN_ROOT = 4, 4
_Key = TypeVar("_Key")


class Formation:
    """A word is made by choosing whether it has prefixes and suffixes, which, a stem, an infix and a copy."""

    def __init__(self, findings: Findings, tallies: Tallies, gold: Sequence[Example] = ()) -> None:
        self.findings, self.tallies = findings, tallies
        cuts = [self.gold_cut(example) for example in gold]
        self.in_gold = sightings = [cut.sighting(each.word) for cut, each in zip(cuts, gold, strict=True)]
        self.stems = Stems(findings, [cut.root for cut in cuts])
        self._size = tallies.size + _GOLD_WORTH * len(cuts) + 100
        infixes = _with_gold(
            tallies.infixes, [(each.infix, each.offset) for cut in cuts for each in cut.pieces if each.infix]
        )
        self.infixes = {each: count for each, count in infixes.items() if each[0] not in tallies.rejected_infixes}
        self.copies = _with_gold(tallies.copies, [each.copy for each in sightings if each.copy])
        self.echoes = _with_gold(tallies.echoes, [each.echo for each in sightings if each.echo])
        self.before = Side(
            tallies.sides[Kind.PREFIX],
            [cut.before for cut in cuts if cut.before],
            self.infixes,
            self.stems.chance_as_affix,
        )
        self.after = Side(
            tallies.sides[Kind.SUFFIX], [cut.after for cut in cuts if cut.after], {}, self.stems.chance_as_affix
        )
        self.outlines = self._outlines(sightings)
        self.gold_changes = Changes(
            {
                (unescape(each.form), each.spelling)
                for cut in cuts
                for each in cut.pieces
                if each.spelling.isalpha() or not each.spelling
            },
            1,
        )
        self._in_context, self._in_any_context = _link_models(findings, tallies, sightings)
        self._link_gains = lru_cache(MAX_CACHED)(self._link_gain)
        self._signs = _usual_signs(cuts, gold)
        self._bound = frozenset(findings.bound)

    def gold_cut(self, example: Example) -> Cut:
        """A piece that repeats the root is a copy, unless it is short and the dictionary has it as an affix."""
        plainly, *copying = Cut.readings(example.pieces, example.root or 0)
        for cut in copying:
            side, (piece,) = self.tallies.sides[Kind.PREFIX if cut.copy else Kind.SUFFIX], cut.copy or cut.echo
            is_affix = side.entries[piece.spelling] > 2 or piece.spelling in side.listed or len(piece.spelling) == 1
            if COPY_SIGN in example.signs or len(piece.spelling) > 2 or not is_affix:
                return cut
        return plainly

    def _outlines(self, gold: Sequence[Sighting]) -> dict[tuple[bool, bool], float]:
        """The chance of each pair (has a prefix, has a suffix)."""
        bare, seen = self.tallies.outlines, Counter([(bool(each.before), bool(each.after)) for each in gold])
        share = min(1, _BARE_OUTLINES / (sum(bare.values()) + 1))
        counts = {outline: prior + share * bare[outline] + seen[outline] for outline, prior in _OUTLINE_PRIOR.items()}
        return {outline: count / sum(counts.values()) for outline, count in counts.items()}

    def likeliest_root(self, pieces: Sequence[Piece]) -> int:
        """Which of a gold word's morphs is the root, where the gold does not say."""

        def chance(centre: int) -> float:
            cut = Cut.readings(pieces, centre)[-1]
            return (
                self.log_chance(cut._replace(stem=cut.stem._replace(spelling=cut.root)), "")
                if cut.stem.spelling
                else -inf
            )

        return max(range(len(pieces)), key=chance)

    def allows(self, cut: Cut) -> bool:
        """Whether it keeps to the rulings."""
        infixes = {piece.infix for piece in cut.pieces}
        return (
            self.before.allows(cut.before)
            and self.after.allows(cut.after)
            and infixes.isdisjoint(self.tallies.rejected_infixes)
        )

    def log_chance(self, cut: Cut, word: str, root: str = "") -> float:
        """`root` is the one that the entry gives."""
        chance = self.outlines[bool(cut.before), bool(cut.after)] * self.stem_chance(cut.stem, word, root)
        if cut.before:
            chance *= self.before.chance(cut.before)
        if cut.after:
            chance *= self.after.chance(cut.after)
        if cut.copy:
            chance *= self.copy_chance(cut.copy_kind) * self.infix_chance(cut.copy[0])
        if cut.echo:
            chance *= self.echo_chance(cut.echo_kind)
        gain = sum([self._link_gains(link) for link in links(cut.sighting(word), self.findings)])
        return log(chance + _NEVER) + _LINK_WEIGHT * gain

    def stem_chance(self, stem: Piece, word: str, root: str) -> float:
        form = unescape(stem.form)
        chance = self.infix_chance(stem) * (1 if form == root else self.stems.chance(form, word))
        if form != root and is_nearly(form, root, word):
            # The root as the word spells it.
            chance = self.infix_chance(stem) * chance_unexplained(root, form)
        if form != stem.spelling:
            chance *= self.change_chance(form, stem.spelling) or chance_unexplained(form, stem.spelling)
        return chance

    def change_chance(self, form: str, spelling: str) -> float:
        """0 where neither the dictionary nor the gold gives a reason for the change."""
        by_rule = self.findings.changes.chance(form, spelling)
        if by_rule and (form, spelling) in self.findings.spelled:
            return sqrt(by_rule)
        return max(by_rule, self.gold_changes.chance(form, spelling))

    def is_unexplained(self, piece: Piece) -> bool:
        return piece.form != plain_form(piece.spelling) and not self.change_chance(unescape(piece.form), piece.spelling)

    def infix_chance(self, host: Piece) -> float:
        if not host.infix:
            return 1
        return self.infixes.get((host.infix, host.offset), 0) / self._size + _NEW_INFIX * 0.05 ** len(host.infix)

    def has_rare_infix(self, host: Piece) -> bool:
        return bool(host.infix) and self.infixes.get((host.infix, host.offset), 0) < _RARE_INFIX * self._size

    def has_new_infix(self, host: Piece) -> bool:
        return bool(host.infix) and (host.infix, host.offset) not in self.infixes

    def copy_chance(self, kind: str) -> float:
        return self.copies.get(kind, 0) / self._size + (0.002 if kind in (WHOLE_COPY, LONG_COPY) else 0)

    def echo_chance(self, kind: str) -> float:
        return self.echoes.get(kind, 0) / self._size

    def signs(self, cut: Cut) -> list[str]:
        """The sign at each boundary: as the gold writes it, or else as the dictionary does."""
        return [
            self._signs.get(name) or self.findings.affixes.get(name) or (name if len(name) == 1 else AFFIX_SIGN)
            for name in cut.affix_names
        ]

    def may_have_affixes(self, stem: str) -> bool:
        """Whether it starts or ends like a common affix, with enough left over to be a root."""
        sizes = range(1, min(_MAX_COMMON_LENGTH, len(stem) - _MIN_ROOT) + 1)
        return any(self.before.is_common(stem[:size]) or self.after.is_common(stem[-size:]) for size in sizes)

    def holds_a_root(self, stem: str) -> bool:
        """Whether it starts or ends with another that the dictionary lists."""
        sizes = range(_MIN_ROOT, len(stem))
        return any(stem[:size] in self.findings.classes or stem[-size:] in self.findings.classes for size in sizes)

    def is_bound(self, root: str) -> bool:
        return root in self._bound

    def _link_gain(self, link: Link) -> float:
        """How much likelier, as a log, these affixes are in this context than elsewhere."""
        context, letters = link
        broadly = self._in_any_context.chance(context[0], letters, 1e-4)
        return max(-2, min(2, log(self._in_context.chance(context, letters, broadly) / broadly)))


def _link_models(findings: Findings, tallies: Tallies, gold: Sequence[Sighting]) -> tuple[WittenBell, WittenBell]:
    """The chance of a side's affixes in one context, such as before a noun; and in any context of that kind."""
    in_context = _with_gold(tallies.links, [link for each in gold for link in links(each, findings)], worth=2)
    in_any: Counter[tuple[str, str]] = Counter()
    for ((kind, _), letters), count in in_context.items():
        in_any[kind, letters] += count
    return WittenBell(in_context, smoothing=2, least=5), WittenBell(in_any)


def _usual_signs(cuts: Sequence[Cut], gold: Sequence[Example]) -> dict[str, str]:
    """The sign that the gold most often writes beside each affix."""
    votes: Counter[tuple[str, str]] = Counter()
    for cut, example in zip(cuts, gold, strict=True):
        votes.update(zip(cut.affix_names, example.signs, strict=True))
    return dict(pair for pair, _ in reversed(votes.most_common()))


def _with_gold(counts: Counter[_Key], gold: Sequence[_Key], worth: int = _GOLD_WORTH) -> Counter[_Key]:
    both = counts.copy()
    both.update([*gold] * worth)
    return both
