"""A reviewer's changes of state: decide, undo, skip, flag and note."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Protocol

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from annotation.access import at_least, hides_proposal, is_blind, require, role_in
from annotation.engines.analyzers import analyzer_class
from annotation.engines.base import Analyzer
from annotation.engines.grammar import Pack
from annotation.engines.packs import check_pack
from annotation.grammar.editing import analyzer_class_of, current_pack
from annotation.inventory import edits as morpheme_edits
from annotation.inventory.grammar_affixes import follow_grammar
from annotation.inventory.headwords import follow_headwords
from annotation.inventory.links import link_picked
from annotation.models import Action, Decision, GrammarEdit, Standing, Status, Tally
from annotation.models.bulk import batches, insert_rows
from annotation.models.locks import locked
from annotation.models.plain_sql import objects_where, select
from annotation.review import entries
from annotation.review.follow_up import FollowUp
from annotation.review.following import follow_morphemes
from annotation.review.gold import MAX_CHOICES, AgreementKey, Choice, answer_of, fits
from annotation.review.marks import MARKS, follow_marks, set_mark
from annotation.review.merges import follow_merges
from annotation.review.standings import derive, first_answer, refresh, with_entries
from annotation.review.text_edits import follow_texts
from annotation.review.unloading import follow_loads
from lexicon.analysis import Analysis, find_root
from lexicon.messages import UserError
from lexicon.models import Entry, Lexicon, Policy, Role
from lexicon.spelling import normal

MAX_TEXT_LENGTH = 10_000
NAMED_WORDS = 5
_BINDING = (Decision.Kind.SETTLED, Decision.Kind.PATTERN)
UNDONE_BY_AUTHOR = (Action.Kind.DECIDE, Action.Kind.GLOSS, Action.Kind.TEXT, *MARKS)


@dataclass(frozen=True)
class Ruling:
    """What a person holds of one entry, and what they were looking at."""

    entry_id: int
    version: int
    choices: Sequence[Mapping[str, Any]]
    shown: str | None = None  # None: the stored first proposal
    model_number: int | None = None
    spelling: str = ""  # the entry's text as they saw it, if that is known
    senses: Collection[int] = ()  # those that they picked in the editor


class Subject(Protocol):
    """Where an entry, or a token of a text, stands before a decision."""

    @property
    def status(self) -> str: ...
    @property
    def gold(self) -> Sequence[Choice]: ...
    @property
    def version(self) -> int: ...
    @property
    def blind(self) -> bool: ...


@dataclass(frozen=True)
class Outcome:
    action: Action
    conflicts: list[int]  # entries that someone else had decided otherwise; both decisions are kept


def read_choice(pack: Pack, entry: Entry, given: Mapping[str, str]) -> Choice:
    """The printed form of what was typed. A root that is not given is found in the analysis."""
    return _read_choice(analyzer_class(pack), entry.normal, entry.root, given)


def _read_choice(reader: type[Analyzer], text: str, dictionary_root: str, given: Mapping[str, str]) -> Choice:
    analysis, root, gloss = (normal(given.get(name, "")) for name in ("analysis", "root", "morph_gloss"))
    check_text(analysis + root + gloss)
    analysis = reader.read(analysis, text, root or normal(dictionary_root))
    if not root and reader.has_morphs:
        parsed = Analysis.parse(analysis)
        hint = dictionary_root or find_root(parsed, gloss)
        root = parsed.parted(hint).root(hint)
    return {"analysis": analysis, "root": root, "morph_gloss": gloss}


def decide(
    lexicon: Lexicon,
    user: User,
    rulings: Sequence[Ruling],
    *,
    request_id: str = "",
    kind: Decision.Kind | None = None,
    summary: str = "",
    later: FollowUp | None = None,
    role: int = 0,
) -> Outcome:
    """Record decisions as one action. With no `kind`, each is accepted or corrected, by what was shown.

    The model learns from them at once, or when the caller runs `later`. `role` is the user's, if it is known.
    """
    role = at_least(role or role_in(lexicon, user), Role.CURATOR if kind in _BINDING else Role.ANNOTATOR)
    follow_up, conflicts = later or FollowUp(), []
    with locked_with_policy(lexicon) as tally:
        if earlier := sent_before(lexicon, user, request_id):
            return Outcome(earlier, list(earlier.decisions.filter(rival=True).values_list("entry", flat=True)))
        if not 0 < len(rulings) == len({each.entry_id for each in rulings}):
            raise _not_entries()
        action_kind = Action.Kind.PATTERN if kind == Decision.Kind.PATTERN else Action.Kind.DECIDE
        action = Action(lexicon=lexicon, user=user, kind=action_kind, request_id=request_id)
        for batch in batches(rulings):
            standings = {found.pk: found for found in with_entries(each.entry_id for each in batch)}
            if sum(standing.lexicon_id == lexicon.pk for standing in standings.values()) < len(batch):
                raise _not_entries()
            for each in batch:
                if is_for_curator(standings[each.entry_id], each.version, role):
                    refuse_second_try(Decision.objects.filter(entry=each.entry_id), user)
            decisions = [_decide_entry(lexicon, standings[each.entry_id], each, kind, role) for each in batch]
            if not action.pk:
                action.summary = summary or first_few([decision.spelling[:80] for decision in decisions])
                action.save()
            for decision in decisions:
                decision.action = action
            insert_rows(decisions)
            for ruling in batch:
                if ruling.senses and analyzer_class_of(lexicon).has_morphs:
                    link_picked(lexicon, action.decisions.filter(entry=ruling.entry_id), ruling.senses)
            follow_up.gold_changed += derive(lexicon, tally, list(standings.values()))
            follow_up.decided = standings
            conflicts += [decision.entry_id for decision in decisions if decision.rival]
    if not later:
        follow_up.run(lexicon, user)
    return Outcome(action, conflicts)


@contextmanager
def locked_with_policy(lexicon: Lexicon) -> Iterator[Tally]:
    """The policy may have changed while this request waited for the lock."""
    with locked(lexicon) as tally:
        [policy] = select(
            "SELECT policy, blind_percent, blind_hides_proposal FROM lexicon_lexicon WHERE id = %s", lexicon.pk
        )
        lexicon.policy, lexicon.blind_percent, lexicon.blind_hides_proposal = policy
        yield tally


def sent_before(lexicon: Lexicon, user: User, request_id: str) -> Action | None:
    """The action that this very request has made already."""
    check_text(request_id)
    if not request_id:
        return None
    same = objects_where(Action, "lexicon_id = %s AND request_id = %s ORDER BY id", lexicon.pk, request_id)
    return next((action for action in same if action.user_id == user.pk), None)


def _not_entries() -> UserError:
    return UserError(_("Each decision must name a different entry of this lexicon."))


def first_few(names: Sequence[str]) -> str:
    return ", ".join(names[:NAMED_WORDS]) + (" …" if len(names) > NAMED_WORDS else "")


def _decide_entry(
    lexicon: Lexicon, standing: Standing, ruling: Ruling, kind: Decision.Kind | None, role: int
) -> Decision:
    entry, reader = standing.entry, analyzer_class_of(lexicon)
    if not 0 < len(ruling.choices) <= MAX_CHOICES:
        raise UserError(_("A decision holds from 1 to %(most)d analyses.") % {"most": MAX_CHOICES})
    check_text(ruling.spelling)
    # The entry may have been respelt since the person saw it, and their decision is about what they saw.
    is_stale = ruling.version != standing.version
    spelling = (is_stale and normal(ruling.spelling)) or entry.normal
    read = [_read_choice(reader, spelling, entry.root, given) for given in ruling.choices]
    choices = list({tuple(choice.values()): choice for choice in read}.values())
    if is_stale and not ruling.spelling:
        former = entries.former_spelling(entry)
        spelling = spelling if fits(choices, former, spelling, lexicon) else former
    shown, blind = _shown(lexicon, reader, standing, ruling), is_blind(lexicon, standing)
    decision = new_decision(lexicon, standing, ruling, choices, shown=shown, blind=blind, kind=kind, role=role)
    decision.entry, decision.spelling = entry, spelling
    return decision


def is_for_curator(subject: Subject, version_seen: int, role: int) -> bool:
    return (
        subject.blind and subject.status == Status.DISPUTED and version_seen == subject.version and role < Role.CURATOR
    )


def refuse_second_try(decisions: QuerySet[Decision], user: User) -> None:
    """By taking the colleague's answer, one of the two would settle a blind dispute alone."""
    if decisions.filter(action__user=user, action__undone=False).exists():
        raise UserError(_("Your decision is kept. It differs from a colleague's, and a curator settles that."))


def new_decision(
    lexicon: Lexicon,
    subject: Subject,
    ruling: Ruling,
    choices: list[Choice],
    *,
    shown: str,
    blind: bool,
    kind: Decision.Kind | None,
    role: int,
    answer: AgreementKey = answer_of,
) -> Decision:
    """The caller says what it is on, with its spelling, and in which action."""
    fold = lexicon.writing_system.fold
    as_shown = {fold(choice["analysis"]) for choice in choices} == {fold(shown)}
    binding = kind in _BINDING
    # Where several opinions are wanted, one that came meanwhile is no conflict.
    could_override = binding or lexicon.policy == Policy.ONE or subject.status == Status.GOLD
    differs = subject.status == Status.DISPUTED or (subject.gold and answer(subject.gold) != answer(choices))
    return Decision(
        kind=kind or (Decision.Kind.ACCEPTED if as_shown else Decision.Kind.CORRECTED),
        choices=choices,
        shown=shown,
        model_number=ruling.model_number,
        policy=lexicon.policy,
        by_curator=role >= Role.CURATOR,
        # A blind dispute is for a curator to settle, so a further opinion on it does not bind either.
        blind=(blind and not binding) or (subject.blind and role < Role.CURATOR),
        rival=bool(ruling.version != subject.version and could_override and differs),
    )


def _shown(lexicon: Lexicon, reader: type[Analyzer], standing: Standing, ruling: Ruling) -> str:
    shown = ruling.shown
    if shown is None:
        # The history shows this value, so a hidden proposal must not get into it.
        shown = "" if hides_proposal(lexicon, standing) else first_answer(standing.entry).get("analysis", "")
    try:
        check_text(shown)
        return shown and reader.read(shown, standing.entry.normal)
    except UserError:
        return ""  # A proposal for a text that has since been edited is no reason to lose the decision.


def undoable(lexicon: Lexicon) -> QuerySet[Action]:
    return lexicon.actions.filter(undone=False).exclude(kind__in=(Action.Kind.UNDO, *Action.ONLY_LISTED))


def undo(lexicon: Lexicon, user: User, actions: Iterable[Action], later: FollowUp | None = None) -> list[int]:
    """Take actions back, and return the entries touched. Only a curator may take back another person's."""
    return revert(lexicon, user, actions, later)[1]


def revert(
    lexicon: Lexicon, user: User, actions: Iterable[Action], later: FollowUp | None = None, request_id: str = ""
) -> tuple[Action | None, list[int]]:
    """As `undo`, but also returns the record of it, which `restore` takes. There is none if all were undone before.

    The record's data holds the `actions`, and how many values of entries `stayed` because they were edited since.
    """
    chosen = sorted(set(actions), key=lambda action: action.pk, reverse=True)
    own = all(action.user_id == user.pk and action.kind in UNDONE_BY_AUTHOR for action in chosen)
    require(lexicon, user, Role.ANNOTATOR if own else Role.CURATOR)
    if any(action.kind in Action.ONLY_LISTED for action in chosen):
        raise UserError(_("This cannot be undone here. Change it again where it was set."))
    follow_up = later or FollowUp()
    with locked_with_policy(lexicon) as tally:
        if earlier := sent_before(lexicon, user, request_id):
            return earlier, []
        live = _ids_among(undoable(lexicon), [action.pk for action in chosen])
        chosen = [action for action in chosen if action.pk in live]
        if not chosen:
            return None, []
        touched, stayed = _set_undone(lexicon, tally, sorted(live), follow_up, undone=True)
        record = Action.objects.create(
            lexicon=lexicon,
            user=user,
            kind=Action.Kind.UNDO,
            request_id=request_id,
            undoes=chosen[0] if len(chosen) == 1 else None,
            summary=first_few([action.summary for action in chosen]),
            data={"actions": sorted(live), "stayed": stayed},
        )
    if not later:
        follow_up.run(lexicon, user)
    return record, touched


def restore(lexicon: Lexicon, user: User, record: Action) -> None:
    """Bring back what an undo took away."""
    require(lexicon, user, Role.CURATOR)
    follow_up = FollowUp()
    with locked_with_policy(lexicon) as tally:
        if not lexicon.actions.filter(pk=record.pk, kind=Action.Kind.UNDO, undone=False).update(undone=True):
            return
        _set_undone(lexicon, tally, record.data["actions"], follow_up, undone=False)
    follow_up.run(lexicon, user)


def _ids_among(actions: QuerySet[Action], ids: Sequence[int]) -> set[int]:
    return {pk for batch in batches(ids) for pk in actions.filter(pk__in=batch).values_list("pk", flat=True)}


def _set_undone(
    lexicon: Lexicon, tally: Tally, action_ids: Sequence[int], follow_up: FollowUp, undone: bool
) -> tuple[list[int], int]:
    """Returns the entries touched, and how many of their values stayed."""
    edited, stayed = entries.follow_edits(action_ids, undone)
    follow_marks(action_ids, undone)
    touched = dict.fromkeys(edited)
    changes_grammar = False
    for batch in batches(action_ids):
        Action.objects.filter(pk__in=batch).update(undone=undone)
        touched |= dict.fromkeys(Decision.objects.filter(action__in=batch).values_list("entry", flat=True))
        changes_grammar |= GrammarEdit.objects.filter(action__in=batch).exists()
    touched |= dict.fromkeys(sorted(follow_texts(lexicon, tally, action_ids, follow_up, undone)))
    touched |= dict.fromkeys(follow_loads(lexicon, action_ids, undone))
    morphemes, values_stayed = morpheme_edits.follow_edits(action_ids, undone)
    stayed += values_stayed
    morphemes |= follow_headwords(lexicon, touched)
    touched |= dict.fromkeys(sorted(follow_merges(lexicon, tally, action_ids, undone)))
    follow_morphemes(lexicon, tally, morphemes)
    follow_up.gold_changed += refresh(lexicon, tally, touched)
    if changes_grammar or morphemes:
        check_pack(current_pack(lexicon))
        follow_grammar(lexicon)
    follow_up.must_train |= bool(morphemes)
    unproposed = Standing.objects.filter(is_open=True, entry__proposal=None)
    follow_up.edited += edited
    follow_up.must_train |= changes_grammar or any(unproposed.filter(pk__in=each).exists() for each in batches(touched))
    return list(touched), stayed


def skip(entry: Entry, user: User, skipped: bool = True, request_id: str = "") -> None:
    _mark(entry, user, Action.Kind.SKIP, entry.skips.filter(user=user).exists, skipped, request_id)


def flag(entry: Entry, user: User, flagged: bool = True, request_id: str = "") -> None:
    _mark(entry, user, Action.Kind.FLAG, Standing.objects.filter(entry=entry, flagged=True).exists, flagged, request_id)


def add_note(entry: Entry, user: User, text: str, request_id: str = "") -> None:
    check_text(text)
    # Release 0.2.0 kept the request's id on the note alone.
    if text.strip() and not (request_id and entry.notes.filter(request_id=request_id).exists()):
        _mark(entry, user, Action.Kind.NOTE, lambda: "", text.strip(), request_id)


def _mark(
    entry: Entry, user: User, kind: Action.Kind, present: Callable[[], object], value: bool | str, request_id: str
) -> None:
    lexicon = entry.lexicon
    require(lexicon, user, Role.ANNOTATOR)
    with locked(lexicon):
        if not sent_before(lexicon, user, request_id):
            data = {"entry": entry.pk, "before": present(), "after": value}
            summary = entry.text[:80]
            set_mark(lexicon.actions.create(user=user, kind=kind, request_id=request_id, summary=summary, data=data))


def check_text(text: str) -> None:
    if len(text) > MAX_TEXT_LENGTH:
        raise UserError(_("The text is longer than %(most)d characters.") % {"most": MAX_TEXT_LENGTH})
    if any(letter == "\0" or "\ud800" <= letter <= "\udfff" for letter in text):
        raise UserError(_("The text holds a character that cannot be stored."))
