"""Keep each token's standing, its text's tally and its entry's attestations in step with the decisions on it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

from django.db.models import OuterRef, QuerySet, Subquery

from annotation.inventory.links import ChoiceLinks, Link, bring_up_to_date, link, strings_of
from annotation.inventory.uses import UseRow, change_uses, links_of_attestations, rows_for, uses_of_attestations
from annotation.models import Action, Decision, Standing, Status, Tally
from annotation.models.bulk import batches, update_rows
from annotation.models.tokens import Attestation, TextTally, TokenStanding
from annotation.review.attested import choice_of, is_among
from annotation.review.gold import Choice, Verdict, verdict
from annotation.review.homographs import homographs
from lexicon.analysis import Analysis
from lexicon.models import Lexicon
from lexicon.spelling import fold, search_key
from lexicon.text_models import Token

_COUNTED = (Status.GOLD, Status.PENDING, Status.DISPUTED)


def token_answer(choices: Iterable[Choice]) -> frozenset[str]:
    """In a sentence the gloss is part of the answer: `book-s` is `book-PL` in one place, and `book-3SG` in another."""
    return frozenset(f"{fold(choice['analysis'])}\n{choice['morph_gloss']}" for choice in choices)


def live_token_decisions(token_ids: Sequence[int]) -> dict[int, list[Decision]]:
    """Those that are not undone, oldest first, with their morphs as those are now."""
    found = _stored_decisions(token_ids)
    bring_up_to_date([decision for each in found.values() for decision in each])
    return found


def _stored_decisions(token_ids: Sequence[int]) -> dict[int, list[Decision]]:
    found: dict[int, list[Decision]] = defaultdict(list)
    if token_ids:
        decisions = Decision.on_tokens.filter(token__in=token_ids, action__undone=False).order_by("pk")
        for decision in decisions.select_related("links").prefetch_related("action__user"):
            found[decision.token_id or 0].append(decision)
    return found


def token_verdict(decisions: Sequence[Decision], lexicon: Lexicon) -> Verdict:
    """A token has one analysis, so a later file replaces an earlier one's, until a person has decided."""
    personal = [each for each in decisions if each.is_personal]
    imported = (decisions[: decisions.index(personal[0])] if personal else decisions)[-1:]
    if imported and personal and _only_adds_glosses(personal[0].choices[0], imported[0].choices[0]):
        imported = []
    return verdict([*imported, *personal], lexicon, token_answer)


def _only_adds_glosses(later: Choice, earlier: Choice) -> bool:
    """Glossing a file's bare morphs is no dispute with that file."""
    return bool(later["morph_gloss"]) and not earlier["morph_gloss"] and is_among(earlier, [later])


def personal_token_decisions() -> QuerySet[Decision]:
    return Decision.on_tokens.filter(action__undone=False).exclude(kind=Decision.Kind.IMPORTED)


def refresh_tokens(lexicon: Lexicon, tally: Tally, token_ids: Iterable[int], *, is_news: bool = True) -> set[int]:
    """As `refresh`, for tokens. Call it inside `locked`, and refresh the entries that it returns."""
    attestations = _Attestations(lexicon)
    changes: dict[int, Counter[str]] = defaultdict(Counter)
    for batch in batches(token_ids):
        decisions = _stored_decisions(batch)
        links = link(lexicon, [each for found in decisions.values() for each in found])
        by_id = TokenStanding.objects.select_related("token").in_bulk(batch)
        standings = [by_id[pk] for pk in dict.fromkeys(batch) if pk in by_id]  # New attestations come in this order.
        for standing in standings:
            for decision in decisions[standing.pk]:
                if decision.entry_id != standing.token.entry_id:
                    decision.entry_id = surviving_entry(decision.entry_id)  # only in memory
        attestations.read_for({each.entry_id for found in decisions.values() for each in found})
        had_gold = [standing for standing in standings if standing.attestation_id]
        for standing in standings:
            changes[standing.text_id][standing.status] -= 1
            _derive(standing, token_verdict(decisions[standing.pk], lexicon), attestations, links)
            standing.version += 1 if is_news else 0
            changes[standing.text_id][standing.status] += 1
        update_rows(standings, ("status", "blind", "version", "attestation", "origin", "newest"))
        _return_to_first_homograph(lexicon, [each.token for each in had_gold if not each.attestation_id])
    for text_tally in TextTally.objects.in_bulk(changes).values():
        change = changes[text_tally.pk]
        text_tally.words -= change[Status.DELETED]
        for status in _COUNTED:
            setattr(text_tally, status, getattr(text_tally, status) + change[status])
        text_tally.save()
    if attestations.changed:
        tally.untrained += 1
    return attestations.store()


def surviving_entry(entry_id: int) -> int:
    """The entry itself, or the one that it has gone into. See `merges.py`."""
    merges = Action.objects.filter(entry_edits__entry=entry_id, undone=False, data__entry=entry_id)
    into = merges.filter(data__has_key="moved").values_list("data__into", flat=True).first()
    return surviving_entry(into) if into else entry_id


def _derive(
    standing: TokenStanding, found: Verdict, attestations: "_Attestations", links: Mapping[int, ChoiceLinks]
) -> None:
    token = standing.token
    attestations.leave(standing)
    standing.status = Status.DELETED if token.deleted else found.status or Status.NONE
    standing.blind, standing.origin = found.blind, found.origin
    if standing.status == Status.GOLD:
        maker = next(each for each in reversed(found.opinions) if each.choices == found.gold)
        attestations.join(standing, maker, links[maker.pk], max(each.action_id for each in found.opinions))
        if token.entry_id != maker.entry_id:  # The decision chose another homograph.
            Token.objects.filter(pk=token.pk).update(entry=maker.entry_id)


def _return_to_first_homograph(lexicon: Lexicon, tokens: Sequence[Token]) -> None:
    """Only gold chooses among homographs, so a token that has lost its gold stands where a new one would."""
    entries = homographs(lexicon, {token.form for token in tokens if not token.deleted})
    for token in tokens:
        alike = [entry.pk for entry in entries.get(token.form, ())]
        if token.entry_id in alike[1:]:
            Token.objects.filter(pk=token.pk).update(entry=alike[0])


class _Attestations:
    """The attestations that tokens leave and join in one refresh."""

    def __init__(self, lexicon: Lexicon) -> None:
        self.lexicon = lexicon
        self.changed: Counter[int] = Counter()  # attestation → tokens gained
        self._entries: set[int] = set()
        self._ids: dict[tuple[object, ...], list[int]] = defaultdict(list)
        self._links: dict[int, tuple[Link, ...]] = {}  # of those that have tokens
        self._new_uses: list[UseRow] = []

    def read_for(self, entry_ids: set[int]) -> None:
        rows = Attestation.objects.filter(entry__in=entry_ids - self._entries).order_by("pk")
        for pk, *key in rows.values_list("pk", "entry", "spelling", "analysis", "root", "morph_gloss"):
            self._ids[tuple(key)].append(pk)
        self._links |= links_of_attestations(entry_ids - self._entries)
        self._entries |= entry_ids

    def leave(self, standing: TokenStanding) -> None:
        if standing.attestation_id:
            self.changed[standing.attestation_id] -= 1
        standing.attestation_id, standing.newest = None, 0

    def join(self, standing: TokenStanding, decision: Decision, links: ChoiceLinks, action_id: int) -> None:
        """Homographs may share a gloss, so two attestations may differ only in their morphemes."""
        choice, spelling = decision.choices[0], fold(decision.spelling)
        strings = strings_of(choice)
        alike = self._ids[decision.entry_id, spelling, *strings]
        pk = next((pk for pk in alike if self._links.get(pk) == links[strings]), None)
        if pk is None:
            pk = next((pk for pk in alike if pk not in self._links), None)
            if pk is None:
                alike.append(pk := self._add(decision.entry_id, spelling, choice))
            self._links[pk] = links[strings]
            self._new_uses += rows_for(spelling, strings, links[strings], decision.entry_id, pk)
        standing.attestation_id, standing.newest = pk, action_id
        self.changed[pk] += 1

    def _add(self, entry_id: int, spelling: str, choice: Choice) -> int:
        morphs = [search_key(morph.form) for morph in Analysis.parse(choice["analysis"]).morphs()]
        return Attestation.objects.create(
            lexicon=self.lexicon,
            entry_id=entry_id,
            spelling=spelling,
            morphs=f" {' '.join(morphs)} ",
            **choice,
        ).pk

    def store(self) -> set[int]:
        """Returns the entries whose gold may change. One more token for what is gold already changes nothing."""
        entry_ids, emptied = set(), []
        newest = TokenStanding.objects.filter(attestation=OuterRef("pk")).order_by("-newest").values("newest")[:1]
        for batch in batches(self.changed):
            rows = list(Attestation.objects.filter(pk__in=batch).annotate(latest=Subquery(newest)))
            gold = dict(Standing.objects.filter(pk__in={row.entry_id for row in rows}).values_list("pk", "gold"))
            for row in rows:
                if (row.latest or 0) < row.newest or not is_among(choice_of(row), gold[row.entry_id]):
                    entry_ids.add(row.entry_id)
                row.tokens, row.newest = row.tokens + self.changed[row.pk], row.latest or 0
            update_rows(rows, ("tokens", "newest"))
            emptied += [row.pk for row in rows if not row.tokens]
        change_uses(self._new_uses, uses_of_attestations(emptied))
        return entry_ids


def follow_policy(lexicon: Lexicon, tally: Tally) -> set[int]:
    """After a change of the policy. Call it inside `locked`, and refresh the entries that it returns."""
    if not tally.has_texts:
        return set()
    decided = personal_token_decisions().filter(action__lexicon=lexicon).values_list("token", flat=True)
    return refresh_tokens(lexicon, tally, sorted(set(decided)))
