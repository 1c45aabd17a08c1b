"""Count what the findings and the rulings say of each side of the root, once for all folds."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from annotation.engines.grammar import Pack
from annotation.engines.learner.declarations import CONFIRMED, REJECTED, RULINGS, kind_of, parts_of
from annotation.engines.learner.dictionary.findings import Findings
from annotation.engines.learner.dictionary.sides import SideEvidence
from annotation.engines.learner.dictionary.stacking import Insertion, between_signs
from annotation.engines.learner.dictionary.subtraction import Sighting
from lexicon.analysis import Kind, affix_letters

# A listed affix is as good as this many entries, and so is a bound root that may be one.
_LISTED, _DOUBTFUL = 4.0, 2.0
_MIN_BARE_COUNT, _MAX_BARE_WORTH = 3, 5
# A cut of a bare word is taken as a fact above this chance.
LIKELY = 0.6
# A context, such as a part of speech; and an affix or stack of them, empty for none.
Link = tuple[tuple[str, str], str]


class Tallies:
    def __init__(self, findings: Findings, pack: Pack) -> None:
        self.sides = {Kind.PREFIX: SideEvidence(before_root=True), Kind.SUFFIX: SideEvidence(before_root=False)}
        before, after = self.sides.values()
        self.infixes = Counter([(each.infix, each.offset) for each in findings.pairs if each.infix])
        self.infixed = Counter([each.infix for each in findings.pairs])
        self.rejected_infixes: set[str] = set()
        self.copies = Counter([each.copy for each in findings.pairs if each.copy])
        self.echoes = Counter([each.echo for each in findings.pairs if each.echo])
        self.size = len(findings.pairs)
        self._count_bare(findings.bare)
        # Whether there is a prefix, and a suffix. Derived headwords all have some affix, so only bare words tell.
        self.outlines = dict.fromkeys(((False, False), (False, True), (True, False), (True, True)), 0.0)
        for each in findings.pairs:
            before.entries.update([each.before] if each.before else [])
            after.entries.update([each.after] if each.after else [])
        for each in findings.bare:
            self.outlines[bool(each.before), bool(each.after)] += each.weight
            for side, letters in ((before, each.before), (after, each.after)):
                if letters:
                    side.bare[letters] = side.bare.get(letters, 0) + each.weight
        sure = [*findings.pairs, *(each for each in findings.bare if each.weight > LIKELY)]
        self.links = Counter([link for each in sure for link in links(each, findings)])
        self.links.update({(("prefix", first), last): int(_LISTED) for first, last in findings.circumfixes})
        self._list(findings.doubtful, _DOUBTFUL)
        self._list(findings.affixes, _LISTED)
        self._rule(pack)

    def _count_bare(self, sightings: Sequence[Sighting]) -> None:
        """Infixes that several bare words show count as much as the dictionary's own."""
        likely = [each for each in sightings if each.weight > LIKELY]
        worth = min(_MAX_BARE_WORTH, 1 + self.size // (len(likely) + 1))
        self.size += len(likely)
        infixes = Counter([(each.infix, each.offset) for each in likely if each.infix])
        self.infixes.update({infix: worth * count for infix, count in infixes.items() if count >= _MIN_BARE_COUNT})

    def _list(self, affixes: Iterable[str], weight: float) -> None:
        for affix in affixes:
            kind, letters = kind_of(affix), affix_letters(affix)
            if kind in self.sides and between_signs(letters) == [letters]:
                self.sides[kind].listed[letters] = weight
            elif kind == Kind.INFIX:
                places: list[Insertion] = [each for each in self.infixes if each[0] == letters] or [(letters, 1)]
                self.infixes.update(dict.fromkeys(places, int(weight)))

    def _rule(self, pack: Pack) -> None:
        for row in pack.tables[RULINGS.name]:
            affix = pack.writing.fold(row["affix"])
            kind, letters = kind_of(affix), affix_letters(affix)
            if row["ruling"] == CONFIRMED:
                self._list([affix], 2 * _LISTED)
            if kind not in self.sides:
                if row["ruling"] != CONFIRMED:
                    self.rejected_infixes.add(letters)
            elif row["ruling"] == CONFIRMED:
                self.sides[kind].confirmed.add(letters)
            elif row["ruling"] == REJECTED:
                self.sides[kind].rejected.add(letters)
            else:
                parts = parts_of(pack.writing.fold(row["parts"]))
                self.sides[kind].split[letters] = parts
                for part in parts:
                    self.sides[kind].listed.setdefault(part.spelling, _LISTED)


def links(sighting: Sighting, findings: Findings) -> Iterator[Link]:
    """What may bear on the choice of affixes: the other side (as in a circumfix), the root's edge, and its class."""
    before, after, spelling = sighting.before, sighting.after, sighting.spelling
    yield ("prefix", before), after
    yield ("first letter", spelling[:1]), before
    yield ("last letter", spelling[-1:]), after
    if word_class := findings.classes.get(sighting.root):
        yield ("class before", word_class), before
        yield ("class after", word_class), after
