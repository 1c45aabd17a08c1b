"""A reviewer's changes of state: decide, undo, skip, flag and note."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from annotation import entries, jobs
from annotation.access import is_blind, require
from annotation.engines.analyzers import analyzer_class, marks_sentences
from annotation.engines.grammar import Pack
from annotation.engines.packs import check_pack
from annotation.grammars import base_pack, current_pack
from annotation.models import Action, Decision, Job, Note, Skip, Standing, Status
from annotation.standings import first_answer, locked, refresh
from annotation.training import train_if_due
from annotation.verdicts import Choice, answer_of
from lexicon.messages import UserError
from lexicon.models import Entry, Lexicon, Policy, Role
from lexicon.notation import Analysis
from lexicon.spelling import fold, normal

MAX_CHOICES = 20
MAX_TEXT_LENGTH = 10_000


@dataclass(frozen=True)
class Ruling:
    """What a person holds of one entry, and what they were looking at."""

    entry_id: int
    version: int
    choices: Sequence[Mapping[str, str]]
    shown: str | None = None  # None: the stored first proposal
    model_number: int | None = None


@dataclass(frozen=True)
class Outcome:
    action: Action
    conflicts: list[int]  # entries that someone else had decided otherwise; both decisions are kept


def read_choice(pack: Pack, entry: Entry, given: Mapping[str, str]) -> Choice:
    """The printed form of what was typed. A root that is not given is found in the analysis."""
    analysis, root, gloss = (normal(given.get(name, "")) for name in ("analysis", "root", "morph_gloss"))
    _check_text(analysis + root + gloss)
    analysis = analyzer_class(pack).read(analysis, entry.normal, root or normal(entry.root))
    if not root and not marks_sentences(pack):
        root = Analysis.parse(analysis).root(entry.root)
    return {"analysis": analysis, "root": root, "morph_gloss": gloss}


def decide(
    lexicon: Lexicon, user: User, rulings: Sequence[Ruling], *, request_id: str = "", kind: Decision.Kind | None = None
) -> Outcome:
    """Record decisions as one action. With no `kind`, each is accepted or corrected, by what was shown."""
    binding = kind in (Decision.Kind.SETTLED, Decision.Kind.PATTERN)
    role = require(lexicon, user, Role.CURATOR if binding else Role.ANNOTATOR)
    pack = base_pack(lexicon)
    with locked(lexicon) as tally:
        if request_id and (earlier := lexicon.actions.filter(user=user, request_id=request_id).first()):
            return Outcome(earlier, list(earlier.decisions.filter(rival=True).values_list("entry", flat=True)))
        standings = lexicon.standings.select_related("entry__proposal").in_bulk([each.entry_id for each in rulings])
        if not rulings or len(standings) < len(rulings):
            raise UserError(_("Each decision must name a different entry of this lexicon."))
        action = Action.objects.create(
            lexicon=lexicon,
            user=user,
            kind=Action.Kind.PATTERN if kind == Decision.Kind.PATTERN else Action.Kind.DECIDE,
            request_id=request_id,
            summary=", ".join(standings[each.entry_id].entry.text[:80] for each in rulings[:5])
            + " …" * (len(rulings) > 5),
        )
        decisions = [_decision(lexicon, pack, standings[each.entry_id], each, kind, role) for each in rulings]
        for decision in decisions:
            decision.action = action
        Decision.objects.bulk_create(decisions)
        refresh(lexicon, tally, standings)
    train_if_due(lexicon)
    return Outcome(action, [decision.entry_id for decision in decisions if decision.rival])


def _decision(
    lexicon: Lexicon, pack: Pack, standing: Standing, ruling: Ruling, kind: Decision.Kind | None, role: int
) -> Decision:
    entry = standing.entry
    if not 0 < len(ruling.choices) <= MAX_CHOICES:
        raise UserError(_("A decision holds from 1 to %(most)d analyses.") % {"most": MAX_CHOICES})
    read = [read_choice(pack, entry, given) for given in ruling.choices]
    choices = list({tuple(choice.values()): choice for choice in read}.values())
    shown = first_answer(entry).get("analysis", "") if ruling.shown is None else ruling.shown
    shown = shown and analyzer_class(pack).read(shown, entry.normal)
    as_shown = answer_of(choices) == {fold(shown)}
    binding = kind in (Decision.Kind.SETTLED, Decision.Kind.PATTERN)
    blind = is_blind(lexicon, standing) and not binding
    # Where several opinions are wanted, one that came meanwhile is no conflict.
    could_override = binding or lexicon.policy == Policy.ONE or standing.status == Status.GOLD
    differs = standing.status == Status.DISPUTED or (standing.gold and answer_of(standing.gold) != answer_of(choices))
    return Decision(
        entry=entry,
        kind=kind or (Decision.Kind.ACCEPTED if as_shown else Decision.Kind.CORRECTED),
        choices=choices,
        shown=shown,
        model_number=ruling.model_number,
        by_curator=role >= Role.CURATOR,
        # A blind dispute is for a curator to settle, so a further opinion on it does not bind either.
        blind=blind or (standing.blind and role < Role.CURATOR),
        rival=bool(ruling.version != standing.version and could_override and differs),
    )


def undoable(lexicon: Lexicon) -> QuerySet[Action]:
    return lexicon.actions.filter(undone=False).exclude(kind=Action.Kind.UNDO)


def undo(lexicon: Lexicon, user: User, actions: Iterable[Action]) -> list[int]:
    """Take actions back, and return the entries touched. Only a curator may take back another person's."""
    touched: dict[int, None] = {}
    changes_grammar = False
    with locked(lexicon) as tally:
        for action in sorted(actions, key=lambda action: action.pk, reverse=True):
            own = action.user_id == user.pk and action.kind == Action.Kind.DECIDE
            require(lexicon, user, Role.ANNOTATOR if own else Role.CURATOR)
            if undoable(lexicon).filter(pk=action.pk).update(undone=True):
                Action.objects.create(
                    lexicon=lexicon, user=user, kind=Action.Kind.UNDO, undoes=action, summary=action.summary
                )
                touched |= dict.fromkeys(
                    [*action.decisions.values_list("entry", flat=True), *entries.take_back(action)]
                )
                changes_grammar |= action.grammar_edits.exists()
        refresh(lexicon, tally, touched)
        if changes_grammar:
            check_pack(current_pack(lexicon))
    if changes_grammar or lexicon.standings.filter(pk__in=list(touched)[:500], entry__proposal=None).exists():
        jobs.submit(lexicon, user, Job.Kind.TRAIN)
    return list(touched)


def skip(entry: Entry, user: User, skipped: bool = True) -> None:
    require(entry.lexicon, user, Role.ANNOTATOR)
    if skipped:
        Skip.objects.get_or_create(entry=entry, user=user)
        Standing.objects.filter(entry=entry, held_by=user).update(held_until=None)
    else:
        entry.skips.filter(user=user).delete()


def flag(entry: Entry, user: User, flagged: bool = True) -> None:
    require(entry.lexicon, user, Role.ANNOTATOR)
    Standing.objects.filter(entry=entry).update(flagged=flagged)


def add_note(entry: Entry, user: User, text: str, request_id: str = "") -> None:
    require(entry.lexicon, user, Role.ANNOTATOR)
    _check_text(text)
    if text.strip() and not (request_id and entry.notes.filter(request_id=request_id).exists()):
        Note.objects.create(entry=entry, user=user, text=text.strip(), request_id=request_id)


def _check_text(text: str) -> None:
    if len(text) > MAX_TEXT_LENGTH:
        raise UserError(_("The text is longer than %(most)d characters.") % {"most": MAX_TEXT_LENGTH})
    if any(letter == "\0" or "\ud800" <= letter <= "\udfff" for letter in text):
        raise UserError(_("The text holds a character that cannot be stored."))
