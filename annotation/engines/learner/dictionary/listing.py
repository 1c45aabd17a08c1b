"""List the likeliest cuts of a word."""

import heapq
from collections.abc import Collection, Iterable, Iterator
from functools import cache
from itertools import accumulate

from annotation.engines.learner.alignment import Piece
from annotation.engines.learner.dictionary.changes import is_nearly
from annotation.engines.learner.dictionary.cuts import Cut
from annotation.engines.learner.dictionary.formation import Formation
from annotation.engines.learner.dictionary.sides import Side
from annotation.engines.learner.dictionary.stacking import Chain, hosts, plain
from annotation.engines.learner.dictionary.subtraction import SPELLED_SIGNS, copy_kind, echo_kind
from lexicon.analysis import AFFIX_SIGN, escape

_MAX_SPANS, _MAX_CUTS = 7, 8
# A cut that is this much less likely than the best is not listed.
_MIN_SHARE = 1e-5
_MAX_SIDE_LENGTH = 16
_MIN_NEW_STEM = 2
# What may stand between a root and one end of the word: its chance, its affixes and its copy.
_Flank = tuple[float, Chain, Chain]
# The letters that are left there for affixes, beside a copy or none; and the chance of that copy.
_Rest = tuple[str, Chain, float]


class CutSearch:
    """The cuts of one word. `gaps` are the places between its letters, and `root` is the one that its entry gives."""

    def __init__(self, formation: Formation, word: str, gaps: Collection[int], root: str = "") -> None:
        self._formation, self._word, self._gaps, self._root = formation, word, gaps, root
        self._before = {gap: self._list_before(gap) for gap in gaps}
        self._after = {gap: self._list_after(gap) for gap in gaps}

    def cuts(self) -> list[Cut]:
        """The whole word is always among them. A phrase is not cut, since its other words are no affixes."""
        whole = Cut((), (), plain(self._word), (), ())
        if " " in self._word:
            return [whole]
        formation, found = self._formation, []
        spans = []
        heads_at = cache(lambda start: _flanks(formation.before, self._before[start]))
        tails_at = cache(lambda end: _flanks(formation.after, self._after[end]))
        for start, end, stem in self._with_root() or self._stems():
            heads, tails = heads_at(start), tails_at(end)
            chance = formation.stem_chance(stem, self._word, self._root)
            if heads and tails:
                spans.append((chance * heads[0][0] * tails[0][0], chance, stem, heads, tails))
        for _, chance, stem, heads, tails in heapq.nlargest(_MAX_SPANS, spans):
            for head, before, copy in heads:
                for tail, after, echo in tails:
                    outline = formation.outlines[bool(before), bool(after)]
                    found.append((chance * head * tail * outline, Cut(before, copy, stem, echo, after)))
        found.sort(reverse=True)
        cuts = [cut for chance, cut in found if chance >= _MIN_SHARE * found[0][0] and self._is_sound(cut)][:_MAX_CUTS]
        if not self._root and formation.findings.is_cut_at_hyphens(self._word):
            cuts.append(_at_hyphens(self._word, formation.findings.inferred[self._word]))
        cuts += [
            cut._replace(stem=cut.stem._replace(form=escape(cut.stem.spelling)))
            for cut in cuts
            if formation.is_unexplained(cut.stem)
        ]
        return list(dict.fromkeys([*cuts, whole]))

    def _is_sound(self, cut: Cut) -> bool:
        if cut.stem.infix in self._formation.tallies.rejected_infixes:
            return False
        if (cut.copy and not cut.copy_kind) or (cut.echo and not cut.echo_kind):
            return False
        # With no affix, nothing could have changed the root.
        if cut.is_whole and cut.root != cut.stem.spelling:
            return False
        letters = [piece.letters for piece in cut.pieces]
        return "".join(letters) != self._word or all(end in self._gaps for end in accumulate(map(len, letters)))

    def _spans(self) -> Iterator[tuple[int, int, Piece]]:
        word, infixes, listed = self._word, self._formation.infixes, self._formation.findings.stems
        starts = [gap for gap in self._gaps if gap < len(word) and word[gap] not in SPELLED_SIGNS]
        ends = [gap for gap in self._gaps if gap and word[gap - 1] not in SPELLED_SIGNS]
        for start in starts:
            here = [each for each in infixes if word.startswith(each[0], start + each[1])]
            # A new infix is looked for after the first letter, and only in a root that is known.
            new = [each for size in (1, 2) if (each := (word[start + 1 : start + 1 + size], 1)) not in infixes]
            for end in ends:
                if end > start:
                    yield start, end, plain(word[start:end])
                    for infix, _ in new if end - start > 4 else ():
                        host = word[start] + word[start + 1 + len(infix) : end]
                        if (host == self._root or host in listed) and word[start:end].isalpha() and len(host) > 3:
                            yield start, end, Piece(host, host, infix, 1)
                    if here:
                        yield from ((start, end, host) for host in hosts(word[start:end], here))

    def _with_root(self) -> list[tuple[int, int, Piece]]:
        """Where the entry's root stands in the word; or else where something like it does, between known affixes."""
        root = self._root
        spans = list(self._spans()) if root else []
        if plainly := [span for span in spans if span[2].spelling == root]:
            return plainly
        return [
            (start, end, stem._replace(form=escape(root)))
            for start, end, stem in spans
            if is_nearly(stem.spelling, root, self._word)
            and _has_place_for_infix(root, stem)
            and self._opens(start)
            and self._closes(end)
        ]

    def _stems(self) -> Iterator[tuple[int, int, Piece]]:
        """A word may have one thing that is new: its stem, or what is on one side of it."""
        word, stems, respelled = self._word, self._formation.stems, self._formation.findings.respelled
        opens = {gap: self._opens(gap) for gap in self._gaps}
        closes = {gap: self._closes(gap) for gap in self._gaps}
        for start, end, stem in self._spans():
            if opens[start] and closes[end]:
                if len(stem.spelling) >= _MIN_NEW_STEM or stems.knows(stem.spelling, word):
                    yield start, end, stem
                for root in respelled.get(stem.spelling, ()):
                    if _has_place_for_infix(root, stem):
                        yield start, end, stem._replace(form=escape(root))
            elif (opens[start] or closes[end]) and len(stem.spelling) > 1 and stems.knows(stem.spelling, word):
                yield start, end, stem

    def _opens(self, start: int) -> bool:
        """Whether known affixes, and perhaps a copy, lead up to this place."""
        return any(self._formation.before.may_read(letters) for letters, _, _ in self._before[start])

    def _closes(self, end: int) -> bool:
        return any(self._formation.after.may_read(letters) for letters, _, _ in self._after[end])

    def _list_before(self, start: int) -> list[_Rest]:
        formation, letters, rest = self._formation, self._word[:start].rstrip(SPELLED_SIGNS), self._word[start:]
        found: list[_Rest] = [(letters, (), 1)]
        for size in range(1, len(letters) + 1):
            if letters[-size] == rest[:1]:
                for copy in (plain(letters[-size:]), *hosts(letters[-size:], formation.infixes)):
                    if chance := formation.copy_chance(copy_kind(copy.spelling, rest)):
                        found.append((letters[:-size], (copy,), chance * formation.infix_chance(copy)))
        return found

    def _list_after(self, end: int) -> list[_Rest]:
        formation, letters = self._formation, self._word[end:].lstrip(SPELLED_SIGNS)
        found: list[_Rest] = [(letters, (), 1)]
        for size in range(2, min(end, len(letters)) + 1) if formation.echoes else ():
            if chance := formation.echo_chance(echo_kind(letters[:size], self._word[:end])):
                found.append((letters[size:], (plain(letters[:size]),), chance))
        return found


def _has_place_for_infix(root: str, stem: Piece) -> bool:
    """Whether the stem's infix, if it has one, can be written in this root."""
    return not stem.infix or (escape(root) == root and root.startswith(stem.spelling[: stem.offset]))


def _at_hyphens(word: str, root: str) -> Cut:
    parts = word.split(AFFIX_SIGN)
    return Cut.readings(list(map(plain, parts)), parts.index(root))[0]


def _flanks(side: Side, rests: Iterable[_Rest]) -> list[_Flank]:
    """The likeliest first."""
    found: list[_Flank] = []
    for marked, copy, chance in rests:
        letters = marked.strip(SPELLED_SIGNS)
        if not letters:
            found.append((chance, (), copy))
        elif len(letters) > _MAX_SIDE_LENGTH:
            found.append((0, (plain(letters),), copy))
        else:
            found += [(chance * own, chain, copy) for own, chain in side.chains(letters)]
    return sorted(found, reverse=True)
