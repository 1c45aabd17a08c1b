"""The chance of each chain of affixes on one side of a root."""

import heapq
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import pairwise
from math import prod

from annotation.engines.learner.alignment import Piece
from annotation.engines.learner.dictionary.stacking import Chain, Insertion, between_signs, plain, usual_chains
from annotation.engines.learner.dictionary.subtraction import SPELLED_SIGNS
from annotation.engines.statistics.counts import WittenBell
from annotation.engines.statistics.limits import MAX_CACHED

# Each source of evidence has half of its full mixture weight once it has this many affixed words.
_HALF_WEIGHT_AT, _GOLD_HALF_WEIGHT_AT = 20, 40
# Taken off each count, since what is met once may be a slip. A bare word must not vouch for itself.
_DISCOUNT, _BARE_DISCOUNT, _GOLD_DISCOUNT = 0.7, 1.0, 0.4
_NEW_AFFIX = 0.03
_MAX_NEW_LENGTH = 9
# The usual cut of some letters is as good as this many gold words, and leaves this share to other cuts.
_USUAL_VOTES, _OTHER_CUTS = 0.7, 0.1
_INFIXED = 0.1
_COMMON = 0.03
_MAX_CHAINS = 4
_EDGE = ""


@dataclass
class SideEvidence:
    """What stands on one side of the roots. Each count is of letters, which may be several affixes."""

    before_root: bool
    entries: Counter[str] = field(default_factory=Counter)  # in derived headwords
    bare: dict[str, float] = field(default_factory=dict)
    listed: dict[str, float] = field(default_factory=dict)  # single affixes, each as good as this many entries
    split: dict[str, Chain] = field(default_factory=dict)  # by a ruling
    confirmed: set[str] = field(default_factory=set)
    rejected: set[str] = field(default_factory=set)


def letters_of(chain: Chain) -> str:
    return "".join([piece.letters for piece in chain])


class Side:
    """A mixture of two models of a chain, such as ni-pa-.

    1. *Attested*: the chance of its letters, nipa, as they were met whole, times that of dividing them so.
    2. *Built*: a bigram model of single affixes, ni- and then pa-. It gets the share that the first leaves over.
    """

    def __init__(
        self,
        evidence: SideEvidence,
        gold: Sequence[Chain],
        infixes: Mapping[Insertion, float],
        new_chance: Callable[[str], float],
    ) -> None:
        self.evidence, self._infixes, self._new_chance = evidence, infixes, new_chance
        self._votes: dict[str, Counter[Chain]] = {}
        for chain in gold:
            self._votes.setdefault(letters_of(chain), Counter())[chain] += 1
        self.in_gold = Counter([piece.form for chain in gold for piece in chain])
        single = {*evidence.listed, *self.in_gold} - evidence.rejected - evidence.split.keys()
        usual = usual_chains(evidence.entries, evidence.bare, single, infixes, before_root=evidence.before_root)
        self.usual = {letters: self._as_ruled(chain) for letters, chain in usual.items()}
        self._attested = self._chances_of_letters(len(gold))
        self._unattested_share = max(0.05, 1 - sum(self._attested.values()))
        self._count_single_affixes()
        cached = lru_cache(MAX_CACHED)
        self.chance, self.chains = cached(self._chance), cached(self._chains)
        self.may_read = cached(self._may_read)
        self._affix_chance, self._built_chance = cached(self._of_one_affix), cached(self._of_affixes_in_turn)
        self._single_readings, self._divisions = cached(self._list_single_readings), cached(self._list_divisions)

    @cached_property
    def uses(self) -> dict[str, tuple[int, int]]:
        """For each single affix, the numbers of entries and of bare words that have it."""
        entries, bare = (
            _added(*({piece.form: count for piece in self.likeliest_cut(letters)} for letters, count in counts.items()))
            for counts in (self.evidence.entries, self.evidence.bare)
        )
        return {form: (round(entries.get(form, 0)), round(bare.get(form, 0))) for form in (*entries, *bare)}

    def knows(self, chain: Chain) -> bool:
        return all(piece.form in self._affix_shares for piece in chain)

    def is_given(self, form: str) -> bool:
        """Whether the dictionary lists it, or its derived headwords show it."""
        return form in self.evidence.listed or self.evidence.entries[form] > 1

    def could_be_two(self, form: str) -> bool:
        return any(form[:gap] in self._affix_shares and form[gap:] in self._affix_shares for gap in range(1, len(form)))

    def is_settled(self, chain: Chain) -> bool:
        """Whether a person has vouched for each affix, or it is too common to doubt."""
        listed = self.evidence.listed
        return all(each.form in listed or each.form in self.in_gold or self.is_common(each.form) for each in chain)

    def is_common(self, form: str) -> bool:
        return self._affix_shares.get(form, 0) > _COMMON

    def allows(self, chain: Chain) -> bool:
        """Whether it keeps to the rulings."""
        ruled = self.evidence
        return not any(piece.form in ruled.rejected or piece.form in ruled.split for piece in chain)

    def likeliest_cut(self, letters: str) -> Chain:
        votes = self._votes.get(letters)
        return votes.most_common(1)[0][0] if votes else self.usual.get(letters) or self._as_ruled((plain(letters),))

    def _as_ruled(self, chain: Chain) -> Chain:
        split = self.evidence.split
        return tuple(part for piece in chain for part in split.get(piece.letters, (piece,)))

    def _chances_of_letters(self, gold_size: int) -> dict[str, float]:
        """The entries, the bare words and the gold each give their discounted shares, weighted by their size."""
        evidence = self.evidence
        sources = [(_added(evidence.entries, evidence.listed), _DISCOUNT), (evidence.bare, _BARE_DISCOUNT)]
        totals = [sum(counts.values()) for counts, _ in sources]
        all_weights = max(1, sum(total / (total + _HALF_WEIGHT_AT) for total in totals))
        not_gold = _GOLD_HALF_WEIGHT_AT / (gold_size + _GOLD_HALF_WEIGHT_AT)
        shares = [
            {
                key: not_gold * (count - discount) / (total + _HALF_WEIGHT_AT) / all_weights
                for key, count in counts.items()
                if count > discount
            }
            for (counts, discount), total in zip(sources, totals, strict=True)
        ]
        gold = {
            key: (votes.total() - _GOLD_DISCOUNT) / (gold_size + _GOLD_HALF_WEIGHT_AT)
            for key, votes in self._votes.items()
        }
        return _added(*shares, gold)

    def _count_single_affixes(self) -> None:
        """The built model: each affix's share, what follows it, and the chance that a chain goes on."""
        self._affix_shares: dict[str, float] = {}
        self._forms_spelled: dict[str, set[str]] = {}
        chains = {letters: chain for letters in self._attested if self.allows(chain := self.likeliest_cut(letters))}
        for letters, chain in chains.items():
            for piece in chain:
                self._affix_shares[piece.form] = self._affix_shares.get(piece.form, 0) + self._attested[letters]
                self._forms_spelled.setdefault(piece.spelling, set()).add(piece.form)
        total, words = sum(self._affix_shares.values()), sum(self._attested[letters] for letters in chains)
        self._affix_shares = {form: share / (total + 0.05) for form, share in self._affix_shares.items()}
        self._chance_of_another = min(0.6, max(0.2, 1 - words / (total + 0.05)))
        self._infixed: dict[str, list[Piece]] = {}
        for form in filter(str.isalpha, self._affix_shares):
            for infix, offset in self._infixes:
                if offset <= len(form):
                    host = Piece(form, form, infix, offset)
                    self._infixed.setdefault(host.letters, []).append(host)
        self._next_affix = WittenBell([pair for chain in chains.values() for pair in pairwise(_padded(chain))], 2, 2)

    def _of_one_affix(self, piece: Piece) -> float:
        chance = self._affix_shares.get(piece.form) or _NEW_AFFIX * self._new_chance(piece.form)
        if piece.infix:
            chance *= (
                _INFIXED * (self._infixes.get((piece.infix, piece.offset), 0) + 0.1) / (sum(self._infixes.values()) + 1)
            )
        return chance

    def _of_affixes_in_turn(self, chain: Chain) -> float:
        forms = _padded(chain)
        alone = [
            *[self._chance_of_another * self._affix_chance(each) for each in chain[1:]],
            1 - self._chance_of_another,
        ]
        return self._affix_chance(chain[0]) * prod(map(self._next_affix.chance, forms[1:], forms[2:], alone))

    def _chance(self, chain: Chain) -> float:
        """Given that the side is not empty."""
        letters, built = letters_of(chain), self._built_chance(chain)
        attested = self._attested.get(letters)
        if not attested:
            return self._unattested_share * built
        rivals = sum(self._built_chance(way) for _, way in self._divisions(letters) if way and way != chain)
        share = built / (built + rivals) if built else 0
        if usual := self.usual.get(letters):
            share = _OTHER_CUTS * share + (1 - _OTHER_CUTS if chain == usual else 0)
        votes = self._votes.get(letters, Counter())
        strength = _USUAL_VOTES * (10 if letters in self.evidence.confirmed or letters in self.evidence.split else 1)
        return (
            attested * (votes[chain] + strength * share) / (votes.total() + strength) + self._unattested_share * built
        )

    def _chains(self, letters: str) -> list[tuple[float, Chain]]:
        """The likeliest ways to read some letters as affixes, best first."""
        parts = between_signs(letters)
        if len(parts) > 1:
            found = {tuple(piece for part in parts for _, best in self.chains(part)[:1] for piece in best)}
            found = {chain for chain in found if letters_of(chain) == "".join(parts)}
        else:
            letters = "".join(parts)
            found = {
                self.likeliest_cut(letters),
                *(way for _, way in self._divisions(letters)),
                *self._votes.get(letters, ()),
            }
        return heapq.nlargest(_MAX_CHAINS, [(self.chance(chain), chain) for chain in found if self.allows(chain)])

    def _may_read(self, letters: str) -> bool:
        """Whether known affixes spell these letters. It is far quicker than listing the chains."""
        if not letters or letters in self._attested:
            return True
        if letters[0] in SPELLED_SIGNS:
            return self.may_read(letters[1:])
        starts = (letters[:end] for end in range(1, len(letters) + 1))
        return any(
            self.may_read(letters[len(each) :])
            for each in starts
            if each in self._forms_spelled or each in self._infixed
        )

    def _list_divisions(self, letters: str) -> list[tuple[float, Chain]]:
        """The likeliest few into single affixes, known or new, each affix taken by itself."""
        if not letters:
            return [(1.0, ())]
        ways = []
        for end in range(1, min(len(letters), _MAX_NEW_LENGTH) + 1):
            for own, piece, is_known in self._single_readings(letters[:end]):
                for chance, rest in self._divisions(letters[end:]):
                    # Two new affixes side by side are one.
                    if is_known or not rest or rest[0].form in self._affix_shares:
                        ways.append((chance * own, (piece, *rest)))
        ways.sort(reverse=True)
        return ways[:_MAX_CHAINS]

    def _list_single_readings(self, letters: str) -> list[tuple[float, Piece, bool]]:
        """Each single affix that the letters may be, with its chance and whether it is known."""
        return [
            (self._chance_of_another * self._affix_chance(each), each, each.form in self._affix_shares)
            for each in self._pieces(letters)
        ]

    def _pieces(self, letters: str) -> Iterator[Piece]:
        forms = {plain(letters).form, *self._forms_spelled.get(letters, ())} - self.evidence.rejected
        yield from (Piece(letters, form) for form in forms if form not in self.evidence.split)
        yield from self._infixed.get(letters, ())


def _padded(chain: Chain) -> list[str]:
    return [_EDGE, *(piece.form for piece in chain), _EDGE]


def _added(*counts: Mapping[str, float]) -> dict[str, float]:
    total: dict[str, float] = {}
    for each in counts:
        for key, count in each.items():
            total[key] = total.get(key, 0) + count
    return total
