"""Derive an entry's gold from its decisions, by the lexicon's policy and the entry's present spelling."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import TypedDict

from annotation.engines.base import Analyzer, Item
from annotation.engines.evaluation.trials import untrained
from annotation.grammar.editing import analyzer_class_of, base_pack
from annotation.models import Decision, Status
from lexicon.models import Lexicon, Policy
from lexicon.spelling import fold, normal

MAX_CHOICES = 20  # in one decision


class Choice(TypedDict):
    """One analysis that a decision holds valid."""

    analysis: str
    root: str
    morph_gloss: str


# What two people must have in common to agree.
AgreementKey = Callable[[Iterable[Choice]], frozenset[str]]


@dataclass(frozen=True)
class Verdict:
    status: Status | None = None  # None while nobody has decided
    gold: list[Choice] = field(default_factory=list)
    origin: str = ""
    blind: bool = False
    opinions: Sequence[Decision] = ()  # the decisions that count now; in a dispute, the rivals
    offers: Sequence[Decision] = ()  # for a second look: what files offer, and the gold of an earlier spelling


def answer_of(choices: Iterable[Choice]) -> frozenset[str]:
    """Two people agree if they give the same analyses, whatever their glosses."""
    return frozenset(fold(choice["analysis"]) for choice in choices)


def entry_verdict(decisions: Sequence[Decision], lexicon: Lexicon, text: str) -> Verdict:
    """As `verdict`, for an entry that is now spelt `text`. Gold that no longer fits it is only offered."""
    if not decisions:
        return Verdict()
    made = [each for each in decisions if each.kind != Decision.Kind.OFFERED]
    last_misfit = max((each.pk for each in made if not fits(each.choices, each.spelling, text, lexicon)), default=0)
    # An analysis that a misfit had overruled does not come back just because it happens to fit.
    counted = [each for each in made if each.pk > last_misfit or _is_same_word(each.spelling, text)]
    found = verdict(counted, lexicon)
    offers = _open_offers(decisions, found)
    if last_misfit and not found.status and (earlier := verdict(made, lexicon)).gold:
        offers.append(Decision(kind=earlier.origin, choices=earlier.gold, spelling=earlier.opinions[-1].spelling))
    return replace(found, offers=offers) if offers else found


def fits(choices: Sequence[Choice], spelling: str, text: str, lexicon: Lexicon) -> bool:
    """Whether what was decided for `spelling` holds for `text`: `adis-an` does when *dessan* is mended to *desan*."""
    if _is_same_word(spelling, text):
        return True
    if not analyzer_class_of(lexicon).has_morphs:
        return False
    system = lexicon.writing_system
    if system.fold(spelling) == system.fold(text):
        return True
    # The sound rules are blind to case, and would let `kaS` spell *kas*.
    if system.case_matters and any(_capitals(choice["analysis"]) != _capitals(text) for choice in choices):
        return False
    rules = _sound_rules(lexicon.language, tuple(lexicon.own_pack.items()))
    return all(rules.check(Item(normal(text), choice["root"]), choice["analysis"]).spells for choice in choices)


def _capitals(text: str) -> set[str]:
    return set(filter(str.isupper, normal(text)))


def _is_same_word(spelling: str, text: str) -> bool:
    return not spelling or spelling == text or normal(spelling) == normal(text)


@lru_cache(maxsize=4)
def _sound_rules(language: str, own_pack: tuple[tuple[str, str], ...]) -> Analyzer:
    """The pack's own, so that what is gold does not change with the model."""
    return untrained(base_pack(Lexicon(language=language, own_pack=dict(own_pack))), [])


def _open_offers(decisions: Sequence[Decision], found: Verdict) -> list[Decision]:
    """Those that nobody has answered, each once."""
    answered = max((each.pk for each in decisions if each.is_personal or each.replaces), default=0)
    offers: list[Decision] = []
    for each in decisions:
        is_open = each.kind == Decision.Kind.OFFERED and each.pk > answered
        if is_open and each.choices not in [found.gold, *(offer.choices for offer in offers)]:
            offers.append(each)
    return offers


def verdict(decisions: Sequence[Decision], lexicon: Lexicon, answer: AgreementKey = answer_of) -> Verdict:
    """`decisions` are those not undone, oldest first. A file's gold never overrides a person's decision."""
    policy = lexicon.policy
    imported = [decision for decision in decisions if decision.kind == Decision.Kind.IMPORTED]
    personal = [decision for decision in decisions if decision.is_personal]
    if personal:
        imported = [decision for decision in imported if decision.pk < personal[0].pk]
    binding = _merged(imported)
    votes: dict[int | None, Decision] = {}
    for decision in personal:
        if _is_binding(decision, policy):
            binding, votes = decision, {}
        else:
            votes[decision.action.user_id] = decision
    opinions = [*([binding] if binding else []), *votes.values()]
    if not opinions:
        return Verdict()
    # With blind work ended, no second opinion is coming for one that waits.
    blind = any(decision.blind for decision in votes.values()) and (lexicon.blind_percent > 0 or len(opinions) > 1)
    if len({answer(decision.choices) for decision in opinions}) > 1:
        return Verdict(Status.DISPUTED, blind=blind, opinions=opinions)
    if binding or _are_enough(opinions, policy, blind):
        # The analyses agree. The roots and glosses are the newest that need no approval.
        trusted = [each for each in opinions if each is binding or each.by_curator or policy != Policy.CURATOR]
        newest = max(trusted, key=lambda decision: decision.pk or 0)
        return Verdict(Status.GOLD, newest.choices, newest.kind, blind, opinions)
    # Two blind opinions that agree may still wait for a curator, who must see them.
    return Verdict(Status.PENDING, blind=blind and len(votes) < 2, opinions=opinions)


def _merged(imported: Sequence[Decision]) -> Decision | None:
    if len(imported) < 2:
        return next(iter(imported), None)
    choices: list[Choice] = []
    for decision in imported:
        if decision.replaces:
            choices = []
        choices += [choice for choice in decision.choices if choice not in choices]
    last = imported[-1]
    return Decision(kind=last.kind, action=last.action, choices=choices, spelling=last.spelling)


def _is_binding(decision: Decision, policy: str) -> bool:
    """One that was made as a mere opinion stays one, so a looser policy settles no dispute unseen."""
    if decision.rival:
        return False
    if decision.kind in (Decision.Kind.SETTLED, Decision.Kind.PATTERN):
        return True
    return not decision.blind and all(
        each == Policy.ONE or (each == Policy.CURATOR and decision.by_curator)
        for each in (policy, decision.policy or policy)
    )


def _are_enough(votes: Sequence[Decision], policy: str, blind: bool) -> bool:
    approved = policy != Policy.CURATOR or any(vote.by_curator for vote in votes)
    return approved and len(votes) >= (2 if blind or policy == Policy.TWO else 1)
