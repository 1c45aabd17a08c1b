"""Preview a change to morphemes, and make it: in the gold, the dictionary, the grammar and the proposals.

It is one action, which can be undone, and nobody's decision on the words.
"""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from typing import Any

from django.contrib.auth.models import User
from django.db.models import Q, QuerySet, Sum
from django.utils.translation import gettext as _

from annotation import jobs
from annotation.access import require
from annotation.engines.base import Json
from annotation.engines.grammar import AFFIXES, Edit, Row
from annotation.engines.learner.declarations import RULINGS, kind_of
from annotation.grammar.editing import edited_pack, record_edits
from annotation.grammar.entry_affixes import AFFIX_TYPES
from annotation.inventory import listing
from annotation.inventory.entry_reading import kind_of_affix
from annotation.inventory.grammar_affixes import follow_grammar
from annotation.inventory.links import Strings, as_choice, strings_of
from annotation.inventory.lookup import bare
from annotation.inventory.outdated import Rule
from annotation.learning.indexing import label
from annotation.models import Action, Attestation, Job, Proposal, Standing, Tally
from annotation.models.bulk import batches, update_rows
from annotation.morphemes.changes import Change, NewLabel, change_from
from annotation.review.deciding import locked_with_policy
from annotation.review.following import follow_dictionary, follow_morphemes
from annotation.review.merges import follow_merges
from annotation.review.standings import first_answer, index, refresh, with_entries
from lexicon.analysis import Kind, Morph, renamed
from lexicon.messages import UserError
from lexicon.models import Lexicon, Role

# With more words, tokens and proposals than this, a change is a job.
MAX_AT_ONCE = 2000
MAX_EXAMPLES = 8


@dataclass(frozen=True)
class Preview:
    summary: str
    words: int
    tokens: int
    grammar: int  # rows
    examples: list[tuple[str, Strings, Strings]]  # a word, with its gold before and after


def preview(lexicon: Lexicon, change: Change) -> Preview:
    found = listing.examples(change.uses, MAX_EXAMPLES)
    examples = [(word, old, change.rule.applied(old) if change.rule else old) for word, old in found]
    rows = len(list(_grammar_edits(lexicon, change.rule)))
    return Preview(change.summary, *_counts(change), rows, examples)


def start_change(lexicon: Lexicon, user: User, given: Mapping[str, Any]) -> Job | Action | None:
    """`given` is as `change_from` takes it. Returns the action, or the job that will make it, or None if all is so."""
    require(lexicon, user, Role.CURATOR)
    with locked_with_policy(lexicon) as tally:
        change = change_from(lexicon, given)
        if change.is_empty:
            return None
        is_quick = sum(_counts(change)) + _proposed(lexicon, change.rule)[: MAX_AT_ONCE + 1].count() <= MAX_AT_ONCE
        action = _make(lexicon, user, tally, change) if is_quick else None
    if action is None:
        return jobs.submit(lexicon, user, Job.Kind.RENAME, **given, name=change.summary)
    jobs.submit(lexicon, user, Job.Kind.TRAIN)
    return action


def start_renaming(lexicon: Lexicon, user: User, old: str, new: str) -> Job:
    """Of a label, and always as a job."""
    require(lexicon, user, Role.CURATOR)
    change = NewLabel(lexicon, old, new)
    return jobs.submit(lexicon, user, Job.Kind.RENAME, old=change.old, new=change.new, name=change.summary)


def run(run: jobs.Run) -> Json:
    with locked_with_policy(run.lexicon) as tally:
        action = _make(run.lexicon, run.job.user, tally, change_from(run.lexicon, run.job.arguments))
        return run.finish(action.data["counts"] | {"action": action.pk}, then_train=True)


def _counts(change: Change) -> tuple[int, int]:
    attested = Attestation.objects.filter(pk__in=change.uses.values("attestation"))
    return change.uses.values("entry").distinct().count(), attested.aggregate(all=Sum("tokens"))["all"] or 0


def _make(lexicon: Lexicon, user: User | None, tally: Tally, change: Change) -> Action:
    (words, tokens), rows = _counts(change), list(_grammar_edits(lexicon, change.rule))
    if isinstance(change, NewLabel) and not (words or rows or change.sense_ids):
        raise UserError(_("Nothing is glossed “%(gloss)s”.") % {"gloss": change.old})
    counts = {"tokens": tokens, "entries": words, "grammar": len(rows)}
    data = {"rule": change.rule and asdict(change.rule), "counts": counts}
    action = lexicon.actions.create(user=user, kind=Action.Kind.MORPHEME, summary=change.summary[:200], data=data)
    morphemes = change.make(action)
    action.save(update_fields=["data"])
    record_edits(action, rows)
    follow_grammar(lexicon)
    edited = sorted(set(action.entry_edits.values_list("entry", flat=True)))
    follow_morphemes(lexicon, tally, morphemes)
    follow_dictionary(lexicon, tally, edited)
    refresh(lexicon, tally, sorted({*edited, *follow_merges(lexicon, tally, [action.pk])}))
    if change.rule:
        _mend_proposals(lexicon, change.rule)
    return action


def follow_rule(action: Action, rule: Rule) -> None:
    """For an action that has changed a morpheme by itself: the grammar, the proposals and older models follow."""
    action.kind, action.data["rule"] = Action.Kind.MORPHEME, asdict(rule)
    action.save(update_fields=["kind", "data"])
    record_edits(action, list(_grammar_edits(action.lexicon, rule)))
    follow_grammar(action.lexicon)
    _mend_proposals(action.lexicon, rule)


def _grammar_edits(lexicon: Lexicon, rule: Rule | None) -> Iterator[Edit]:
    """The dictionary's affixes are not among these: the grammar shows them as they are."""
    if rule is None:
        return
    for name, rows in edited_pack(lexicon).tables.items():
        for row in rows:
            if (after := _row_after(name, row, rule)) != row:
                yield Edit(name, row, after)


def _row_after(table: str, row: Row, rule: Rule) -> Row | None:
    if rule.label and "gloss" in row:
        return {**row, "gloss": renamed(row["gloss"], rule.label, rule.gloss)}
    if table == AFFIXES.name:
        old = Morph(bare(row["form"]), kind_of_affix(row["type"]), row["gloss"])
        if (new := rule.morph(old)) != old:
            affix_type = AFFIX_TYPES.get(new.kind)
            return {**row, "form": new.form, "type": affix_type, "gloss": new.gloss} if affix_type else None
    elif table == RULINGS.name and (kind := kind_of(row["affix"])):
        old = Morph(bare(row["affix"]), kind, row["gloss"])
        if (new := rule.morph(old)) != old and not row["parts"]:
            cited = new.kind.cite(new.form)
            return {**row, "affix": cited, "gloss": new.gloss} if kind_of(cited) else None
    return row


def _proposed(lexicon: Lexicon, rule: Rule | None) -> QuerySet[Standing]:
    """The undecided entries whose first proposal may have the morph."""
    undecided = lexicon.standings.filter(is_open=True)
    if rule is None:
        return undecided.none()
    if rule.label:
        return undecided.exclude(entry__proposal=None)
    has_morph = Q()
    for form in rule.of_forms:
        has_morph |= Q(morphs__contains=f" {label(Morph(form, Kind(rule.of_kind)))} ")
    return undecided.filter(has_morph)


def _mend_proposals(lexicon: Lexicon, rule: Rule) -> None:
    """Nobody should accept the old gloss while the training is under way."""
    for batch in batches(list(_proposed(lexicon, rule).values_list("pk", flat=True))):
        mended = []
        for standing in with_entries(batch):
            proposal: Proposal | None = getattr(standing.entry, "proposal", None)
            if proposal and (answers := [_mended(answer, rule) for answer in proposal.answers]) != proposal.answers:
                proposal.answers = answers
                index(standing, first_answer(standing.entry), has_morphs=True)
                mended.append(standing)
        update_rows([each.entry.proposal for each in mended], ["answers"])
        update_rows(mended, ["family", "morphs", "shape"])


def _mended(answer: Json, rule: Rule) -> Json:
    return answer | as_choice(rule.applied(strings_of(answer)))
