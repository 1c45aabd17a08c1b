"""Say why a word is cut as it is, in a linguist's terms.

For each morph, the reasons are tried from the strongest to the weakest, and the first that holds is shown.
"""

from dataclasses import dataclass

from annotation.engines.base import Step
from annotation.engines.learner.alignment import Piece
from annotation.engines.learner.dictionary.changes import edits
from annotation.engines.learner.dictionary.cuts import Cut
from annotation.engines.learner.dictionary.formation import Formation
from lexicon.analysis import Kind, unescape
from lexicon.messages import gettext_noop

_IN_ENTRIES = {
    Kind.PREFIX: gettext_noop("{0} stands before the root in {1} entries"),
    Kind.SUFFIX: gettext_noop("{0} stands after the root in {1} entries"),
}
_IN_BARE_WORDS = {
    Kind.PREFIX: gettext_noop("{0} seems to stand before a root in {1} words"),
    Kind.SUFFIX: gettext_noop("{0} seems to stand after a root in {1} words"),
}
_NEW_AFFIX = gettext_noop("{0} is what is left, and would be a new affix")


@dataclass(frozen=True)
class Explainer:
    formation: Formation

    def derivation(self, cut: Cut, word: str, given_root: str) -> tuple[Step, ...]:
        """The root first, then its affixes, and last any changes in those."""
        return (
            self._by_the_entry(cut, word, given_root) or self._by_other_words(cut, word),
            *self._sound_changes(cut.stem),
            *(self._affix(piece.form, Kind.PREFIX) for piece in cut.before),
            *(self._infix(piece) for piece in cut.pieces if piece.infix),
            *(self._copy(piece, self.formation.tallies.copies[cut.copy_kind]) for piece in cut.copy),
            *(self._copy(piece, self.formation.tallies.echoes[cut.echo_kind]) for piece in cut.echo),
            *(self._affix(piece.form, Kind.SUFFIX) for piece in cut.after),
            *self._sound_changes(*cut.before, *cut.after),
        )

    def news(self, cut: Cut) -> list[Step]:
        """What a gold word has that the model has not met."""
        formation, new_affix = self.formation, gettext_noop("a new affix")
        prefixes = [Kind.PREFIX.cite(each.form) for each in cut.before if not formation.before.knows((each,))]
        suffixes = [Kind.SUFFIX.cite(each.form) for each in cut.after if not formation.after.knows((each,))]
        found = [Step(new_affix, affix) for affix in prefixes + suffixes]
        for piece in cut.pieces:
            if formation.has_new_infix(piece):
                found.append(Step(new_affix, Kind.INFIX.cite(piece.infix)))
            if formation.is_unexplained(piece):
                found.append(Step(gettext_noop("a new change"), f"{piece.form} → {piece.spelling}"))
        return found

    def _by_the_entry(self, cut: Cut, word: str, given_root: str) -> Step | None:
        """What the word's own entry says of the cut's root, if anything."""
        findings, root = self.formation.findings, cut.root
        if root == given_root:
            return _step(gettext_noop("the entry gives the root {0}"), root)
        if " " in root:
            return Step(gettext_noop("a phrase is left whole"))
        # The word hides its entry's root, so the cut has the letters that stand in its place.
        if given_root and given_root not in word and root not in findings.stems:
            rule = gettext_noop("the entry's root is {0}, but no rule is known that would make it {1}")
            return _step(rule, given_root, root)
        if cut.is_whole and root in findings.classes:
            return _step(gettext_noop("{0} is a headword with no other root, so it is left whole"), root)
        return None

    def _by_other_words(self, cut: Cut, word: str) -> Step:
        """Where else the cut's root has been seen."""
        findings, stems, root = self.formation.findings, self.formation.stems, cut.root
        if findings.inferred.get(word) == root:
            return _step(gettext_noop("{0} is a related headword, or a part that other headwords have too"), root)
        if findings.families[root] > 1:
            return _step(gettext_noop("{0} is the root of {1} entries"), root, findings.families[root])
        if root in findings.stems:
            return _step(gettext_noop("{0} is in the dictionary"), root)
        if root in stems.in_gold:
            return _step(gettext_noop("{0} is a root in the gold"), root)
        if stems.knows(root, word):
            return _step(gettext_noop("{0} is not in the dictionary, but other words have it too"), root)
        if cut.is_whole:
            return _step(gettext_noop("no known root was found in {0}, so it is left whole"), root)
        return _step(gettext_noop("{0} would be a new root"), root)

    def _affix(self, form: str, kind: Kind) -> Step:
        findings, affix = self.formation.findings, kind.cite(form)
        side = self.formation.before if kind == Kind.PREFIX else self.formation.after
        in_entries, in_bare_words = side.uses.get(form, (0, 0))
        if form in side.evidence.confirmed:
            return _step(gettext_noop("{0} was confirmed as an affix"), affix)
        if in_entries > 1:
            return _step(_IN_ENTRIES[kind], affix, in_entries)
        if affix in findings.affixes or affix in findings.doubtful:
            return _step(gettext_noop("{0} is listed in the dictionary"), affix)
        if form in side.in_gold:
            return _step(gettext_noop("{0} is an affix in the gold"), affix)
        if in_bare_words > 1:
            return _step(_IN_BARE_WORDS[kind], affix, in_bare_words)
        return _step(_NEW_AFFIX, affix)

    def _infix(self, host: Piece) -> Step:
        infix, in_entries = Kind.INFIX.cite(host.infix), self.formation.tallies.infixed[host.infix]
        if in_entries > 1:
            return _step(gettext_noop("{0} stands inside the root in {1} entries"), infix, in_entries)
        if self.formation.has_new_infix(host):
            return _step(_NEW_AFFIX, infix)
        return _step(gettext_noop("{0} is a known infix"), infix)

    def _copy(self, copy: Piece, in_entries: int) -> Step:
        if in_entries > 1:
            return _step(gettext_noop("{0} repeats the root, as in {1} entries"), copy.form, in_entries)
        return _step(gettext_noop("{0} repeats the root"), copy.form)

    def _sound_changes(self, *pieces: Piece) -> list[Step]:
        return [self._sound_change(piece) for piece in pieces if unescape(piece.form) != piece.spelling]

    def _sound_change(self, piece: Piece) -> Step:
        form, spelling, changes = unescape(piece.form), piece.spelling, self.formation.findings.changes
        if changes.chance(form, spelling):
            # A change of several letters is only as well attested as the rarest of them.
            roots = min(changes.counts[edit] for edit in edits(form, spelling))
            return _step(gettext_noop("{0} becomes {1}, by a change that {2} roots show"), form, spelling, roots)
        if not spelling:
            return _step(gettext_noop("{0} has no letters of its own here"), form)
        if self.formation.is_unexplained(piece):
            return _step(gettext_noop("{0} would become {1}, which no other word shows"), form, spelling)
        return _step(gettext_noop("{0} becomes {1}, as in the gold"), form, spelling)


def _step(rule: str, *values: object) -> Step:
    return Step(rule, "\t".join(map(str, values)))
