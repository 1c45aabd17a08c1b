"""What a file's analyses do to an entry: become its gold, replace earlier files' gold, or wait for a person."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from django.utils.translation import gettext as _

from annotation.grammar.editing import analyzer_class_of, base_pack
from annotation.inventory.links import strings_of
from annotation.inventory.outdated import as_loaded_before
from annotation.models import Decision, Status
from annotation.review.deciding import read_choice
from annotation.review.gold import Choice, entry_verdict, fits
from annotation.review.standings import first_answer
from annotation.transfer.proposal_codes import TYPED
from annotation.transfer.updating import is_exported_gold
from lexicon.analysis import GlossedWord, root_key
from lexicon.analysis.belonging import is_plainly_other
from lexicon.formats.doubts import other_cut
from lexicon.formats.records import Record
from lexicon.models import Entry, Lexicon
from lexicon.spelling import normal

_UNDECIDED = (Status.PROPOSED, Status.NONE, Status.PENDING, Status.DISPUTED)


@dataclass
class Background:
    """What is stored that bears on an entry's rows."""

    decisions: Sequence[Decision] = ()  # those not undone, oldest first
    reverted: Sequence[Choice] = ()
    from_texts: Sequence[Choice] = ()  # gold that it has through its tokens
    by_id: Mapping[str, tuple[str, Sequence[Choice]]] = field(default_factory=dict)  # other entries' words and gold
    displaced: Mapping[str, str] = field(default_factory=dict)  # analyses that the file takes away, with their words


class ImportedGold:
    """`decisions` are to be stored. `notes` tell the user what they do, each with its topic in the report."""

    def __init__(
        self, lexicon: Lexicon, entry: Entry, rows: Sequence[Record], background: Background, is_complete: bool
    ) -> None:
        self.lexicon, self.entry, self.background = lexicon, entry, background
        self.decisions: list[Decision] = []
        self.notes: list[tuple[str, str]] = []
        self.new_analyses = self.proposals = 0
        self.verdict = entry_verdict(background.decisions, lexicon, entry.text)
        self.imports = [each for each in background.decisions if each.kind == Decision.Kind.IMPORTED]
        rows = [self._as_loaded_before(row) for row in rows] if self.imports else rows
        rows = [self._with_root_followed(row) if self._has_left_over_root(row) else row for row in rows]
        gold_rows = [row for row in rows if row.is_gold]
        self.is_export = bool(entry.pk) and any(is_exported_gold(row, entry) for row in rows)
        # Only an export writes analyses into a LIFT or Toolbox record.
        self.may_echo = self.is_export or any(row.original for row in gold_rows)
        self.has_id = any(row.id == entry.uid or (row.id and row.original) for row in gold_rows)
        sound = [row for row in gold_rows if self._is_sound(row)]
        self.is_complete = is_complete and len(sound) == len(gold_rows)
        if given := self._distinct(map(_choice, sound)):
            if any(each.is_personal for each in background.decisions) or self._is_all_from_texts():
                self._beside_a_person(given)
            else:
                self._import(given)
        elif self.is_export and self.verdict.gold and not gold_rows and is_complete:
            self.notes.append(("left_alone", _("An empty cell removes no gold. Change it in Review.")))
        self._offer_typed([row for row in rows if row.analysis and not row.is_gold])

    def _has_left_over_root(self, row: Record) -> bool:
        """Whether the root was left as it stood when the analysis beside it was mended: *biq* beside `bege-an`."""
        entry, root = self.entry, normal(row.root)
        is_own_row = entry.pk and not entry.unloaded and (row.id == entry.uid or row.original)
        if not (is_own_row and root and (row.is_gold or row.status == TYPED) and self._has_morphs()):
            return False
        known = [
            *(choice for each in self.background.decisions for choice in each.choices),
            *self.background.from_texts,
        ]
        earlier = {choice["analysis"] for choice in known if (choice["root"] or normal(entry.root)) == root}
        if row.analysis in earlier or _has_root(row.analysis, root):
            return False
        if earlier:
            return any(_has_root(analysis, root) for analysis in earlier)
        # An export has the dictionary's root beside a proposal.
        return bool(row.status) and root == normal(entry.root) and row.analysis != first_answer(entry).get("analysis")

    def _with_root_followed(self, row: Record) -> Record:
        word = Entry(text=self.entry.text, root=row.root)
        return replace(row, root=read_choice(base_pack(self.lexicon), word, {"analysis": row.analysis})["root"])

    def _as_loaded_before(self, row: Record) -> Record:
        analysis, root, morph_gloss = as_loaded_before(strings_of(_choice(row)), self.imports)
        return replace(row, analysis=analysis, root=root, morph_gloss=morph_gloss)

    def _is_all_from_texts(self) -> bool:
        return self.may_echo and bool(self.background.from_texts) and not self.verdict.gold

    def _is_sound(self, row: Record) -> bool:
        """Whether nothing speaks against this row's analysis being gold. If something does, that is dealt with."""
        choice, background = _choice(row), self.background
        if self._among(choice, [*self.verdict.gold, *background.from_texts]):
            return True
        if self._was_for_another_spelling(choice):
            self.notes.append(("left_alone", _("%s was decided for an earlier spelling.") % choice["analysis"]))
        elif normal(row.text) != self.entry.normal:
            self._offer([choice], _("The entry is now spelt “%s”.") % self.entry.text)
        elif word := self._copied_from(row):
            self._hold(choice, _("It is the gold of “%s”, whose id this row has.") % word)
        elif self.is_export and self._has_morphs() and (reason := other_cut(row.analysis, row.text + row.root)):
            self._hold(choice, reason)
        elif word := self._moved_from(choice):
            self._offer([choice], _("It stood beside “%s” before. Was its column sorted by itself?") % word)
        elif self.is_export and self._among(choice, background.reverted):
            self._offer([choice], _("It was gold once, and was reverted."))
        elif self.is_export and self._has_morphs() and is_plainly_other(self.entry.normal, row.analysis):
            self._offer([choice], _("It does not look like an analysis of this word."))
        else:
            return True
        return False

    def _has_morphs(self) -> bool:
        return not self.entry.is_sentence and analyzer_class_of(self.lexicon).has_morphs

    def _was_for_another_spelling(self, choice: Choice) -> bool:
        return any(
            not fits(each.choices, each.spelling, self.entry.text, self.lexicon)
            for each in self.background.decisions
            if each.kind != Decision.Kind.OFFERED and choice["analysis"] in _analyses(each.choices)
        )

    def _copied_from(self, row: Record) -> str:
        """A row that was copied, and got another word but not another analysis."""
        word, gold = self.background.by_id.get(row.id, ("", ()))
        is_copy = row.analysis in _analyses(gold) and not fits([_choice(row)], word, row.text, self.lexicon)
        return word if is_copy else ""

    def _moved_from(self, choice: Choice) -> str:
        word = self.background.displaced.get(choice["analysis"], "")
        return "" if fits([choice], word, self.entry.text, self.lexicon) else word

    def _beside_a_person(self, given: list[Choice]) -> None:
        """A file never overrules a person. What they have overruled is not put to them again."""
        gold = [*self.verdict.gold, *self.background.from_texts]
        differing = [choice for choice in given if not self._among(choice, gold)]
        lacks_one = self.is_export and self.is_complete and not _analyses(self.verdict.gold) <= _analyses(given)
        imported = [choice for each in self.imports for choice in each.choices]
        if differing and not self.is_export and all(self._among(choice, imported) for choice in differing):
            self.notes.append(("left_alone", _("%s: a person has decided since.") % _printed(differing)))
        elif differing or lacks_one:
            # Somebody's opinion that is not gold yet may be part of blind work, and is not shown.
            reason = _("It is not gold, since a person has decided: %s.") % _printed(gold) if gold else ""
            self._offer(given, reason or _("It is not gold, since a person has decided."))

    def _import(self, given: list[Choice]) -> None:
        gold = self.verdict.gold
        if self.may_echo:
            given = [each for each in given if self._among(each, gold) or not self._is_from_texts(each)]
        if not self.has_id:
            given = self._without_replaced(given)
        # A row that says less than the gold, by an empty cell, stands for that gold.
        choices = self._distinct(next((old for old in gold if self._says_no_more(each, old)), each) for each in given)
        if not choices:
            return
        new, dropped = [each for each in choices if each not in gold], [each for each in gold if each not in choices]
        replaces = self.has_id and self.is_complete and bool(self.imports)
        if not new and (self._is_repeat(choices) if dropped else self.verdict.offers):
            replaces = False
        # It is stored even if it brings nothing new, so that the gold stays when the other load is reverted.
        self._decide(Decision.Kind.IMPORTED, choices, replaces)
        self.new_analyses = len(new)
        if replaces and dropped:
            self.notes.append(("replaced", f"{_printed(gold)} → {_printed(choices)}"))
            if self._has_morphs() and (misglossed := [each for each in new if _is_misglossed(each)]):
                self.notes.append(("remarked", _("%s: the glosses do not match the morphs.") % _printed(misglossed)))
        elif new:
            self.notes.append(("given_gold", _printed(new)))
            self._remark(new, gold)

    def _is_from_texts(self, choice: Choice) -> bool:
        return self._among(choice, self.background.from_texts)

    def _without_replaced(self, given: list[Choice]) -> list[Choice]:
        """The file whose mistake was mended may well be loaded again."""
        gold = self.verdict.gold
        earlier = [choice for each in self.imports for choice in each.choices]
        replaced = [each for each in given if self._among(each, earlier) and not self._among(each, gold)]
        if replaced:
            message = _("%(old)s was replaced by %(new)s in a later file.")
            self.notes.append(("left_alone", message % {"old": _printed(replaced), "new": _printed(gold)}))
        return [each for each in given if each not in replaced]

    def _is_repeat(self, choices: list[Choice]) -> bool:
        """Whether a table says just what it said before. It then removes nothing that other files have added."""
        start = max((index for index, each in enumerate(self.imports) if each.replaces), default=0)
        return not self.is_export and any(each.choices == choices for each in self.imports[start:])

    def _remark(self, new: list[Choice], gold: list[Choice]) -> None:
        if reverted := [each for each in new if self._among(each, self.background.reverted)]:
            self.notes.append(("remarked", _("%s was reverted once, and is gold again.") % _printed(reverted)))
        elif gold:
            message = _("%(new)s is gold beside %(old)s. Only a row with the entry's id replaces gold.")
            self.notes.append(("remarked", message % {"new": _printed(new), "old": _printed(gold)}))

    def _offer_typed(self, rows: Sequence[Record]) -> None:
        typed = []
        for row in rows:
            if row.status == TYPED or self._differs_from_proposal(row):
                typed.append(_choice(row))
            elif row.status.casefold() in _UNDECIDED:
                self.proposals += 1
        if typed := [choice for choice in self._distinct(typed) if not self._among(choice, self.verdict.gold)]:
            if any(row.status == TYPED for row in rows):
                self._offer(typed, _("It was typed over a proposal."))
            else:
                self._offer(typed, _("It is not the present proposal: somebody typed it, or an older model made it."))

    def _differs_from_proposal(self, row: Record) -> bool:
        """For a table with no proposal codes. A proposal of an older model cannot be told from a person's."""
        if not self.entry.pk or row.id != self.entry.uid or row.status.casefold() not in _UNDECIDED:
            return False
        shown = [first_answer(self.entry).get("analysis"), *(each.shown for each in self.background.decisions)]
        return row.analysis not in shown

    def _offer(self, choices: list[Choice], reason: str) -> None:
        if any(each.kind == Decision.Kind.OFFERED and each.choices == choices for each in self.background.decisions):
            self.notes.append(("left_alone", _("%s was offered for review before.") % _printed(choices)))
        else:
            self._decide(Decision.Kind.OFFERED, choices)
            self.notes.append(("offered", f"{_printed(choices)}: {reason}"))

    def _hold(self, choice: Choice, reason: str) -> None:
        self.notes.append(("held_back", f"{choice['analysis']}: {reason}"))

    def _decide(self, kind: Decision.Kind, choices: list[Choice], replaces: bool = False) -> None:
        self.decisions.append(Decision(kind=kind, choices=choices, spelling=self.entry.normal, replaces=replaces))

    def _distinct(self, choices: Iterable[Choice]) -> list[Choice]:
        found: list[Choice] = []
        for choice in choices:
            if not self._among(choice, found):
                found.append(choice)
        return found

    def _among(self, choice: Choice, others: Iterable[Choice]) -> bool:
        return any(self._says_no_more(choice, other) for other in others)

    def _says_no_more(self, choice: Choice, other: Choice) -> bool:
        """An export gives the dictionary's root to an analysis that has none."""
        fold = self.lexicon.writing_system.fold
        return (
            (choice["analysis"] == other["analysis"] or fold(choice["analysis"]) == fold(other["analysis"]))
            and choice["root"] in ("", other["root"] or normal(self.entry.root))
            and choice["morph_gloss"] in ("", other["morph_gloss"])
        )


def _choice(row: Record) -> Choice:
    return {"analysis": row.analysis, "root": normal(row.root), "morph_gloss": normal(row.morph_gloss)}


def _has_root(analysis: str, root: str) -> bool:
    return any(root_key(morph.form) == root_key(root) for morph in GlossedWord.read(analysis, root).morphs)


def _is_misglossed(choice: Choice) -> bool:
    """Whoever mends an analysis may forget the cell beside it."""
    return not GlossedWord.read(**choice).glosses_match


def _analyses(choices: Iterable[Choice]) -> set[str]:
    return {choice["analysis"] for choice in choices}


def _printed(choices: Iterable[Choice]) -> str:
    return "; ".join(
        f"{choice['analysis']} ‘{choice['morph_gloss']}’" if choice["morph_gloss"] else choice["analysis"]
        for choice in choices
    )
