"""Work out what a file's rows do to their entries, and store it. A dry run takes the first step alone."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from annotation.inventory.headword_records import HeadwordRecords
from annotation.learning.indexing import family_key
from annotation.models import Action, Decision, Standing, Tally
from annotation.models.bulk import batches, insert_rows, insert_values, update_rows
from annotation.models.decisions import EntryEdit
from annotation.review.following import follow_dictionary
from annotation.review.gold import Choice, entry_verdict
from annotation.review.standings import first_answer, live_decisions, refresh
from annotation.review.unloading import as_ranges
from annotation.transfer.exporting import about, record_of
from annotation.transfer.imported_gold import Background, ImportedGold
from annotation.transfer.intake import Intake
from annotation.transfer.matching import Target
from annotation.transfer.report import Report
from annotation.transfer.updating import Past, Update, pasts_of
from lexicon.formats.records import Record
from lexicon.models import Entry, Lexicon, new_id

# An entry of which one of these is said counts as updated.
_UPDATING = ("respelt", "changed", "given_gold", "replaced", "offered")


@dataclass
class Planned:
    """An entry as it will be, which is not saved yet."""

    entry: Entry
    before: dict[str, object] = field(default_factory=dict)
    decisions: list[Decision] = field(default_factory=list)
    is_touched: bool = False  # its standing must be derived again


def plan(lexicon: Lexicon, intake: Intake, targets: Sequence[Target], report: Report) -> Iterator[list[Planned]]:
    """In batches. The report is complete after the last."""
    has_entries, displaced = lexicon.entries.exists(), _displaced(targets)
    described, headwords = about(lexicon, intake.source_format), HeadwordRecords(lexicon, intake.source_format)
    for batch in batches(targets):
        pks = [target.pk for target in batch if target.pk]
        entries = Entry.objects.select_related("standing", "proposal").in_bulk(pks)
        pasts, decisions, reverted = pasts_of(pks), live_decisions(pks), _reverted(pks)
        by_id = _gold_by_id(lexicon, batch) if has_entries else {}
        returning = (entries[each.pk] for each in batch if each.pk and each.rows[0].original)
        present = headwords.completed(
            {each.pk: record_of(each.standing, intake.source_format) for each in returning if not each.deleted}
        )
        planned = []
        for target in batch:
            if target.pk:
                entry = entries[target.pk]
                entry.uid = target.uid  # Another one only if its load was reverted.
                own = entry_verdict(decisions[entry.pk], lexicon, entry.text).gold
                from_texts = [choice for choice in entry.standing.gold if choice not in own]
                past = pasts[entry.pk]
                background = Background(decisions[entry.pk], reverted[entry.pk], from_texts, by_id, displaced)
            else:
                entry = Entry(lexicon_id=lexicon.pk, uid=target.uid, from_gold=True)
                entry.is_sentence = target.rows[0].is_sentence
                past, background = Past(), Background(by_id=by_id)
            report.joined += len(target.rows) - 1
            if entry.deleted and not entry.unloaded:
                planned.append(_plan_deleted(entry, target.rows[0], report))
            else:
                update = Update(entry, target.rows, intake.source_format, past, described, present.get(entry.pk))
                planned.append(_plan_entry(lexicon, intake, target, update, background, report))
        yield planned


def _reverted(pks: Sequence[int]) -> dict[int, list[Choice]]:
    found: dict[int, list[Choice]] = defaultdict(list)
    undone = Decision.objects.filter(entry__in=pks, action__undone=True).exclude(kind=Decision.Kind.OFFERED)
    for entry_id, choices in undone.values_list("entry", "choices"):
        found[entry_id] += choices
    return found


def _displaced(targets: Sequence[Target]) -> dict[str, str]:
    """The analyses that entries have, as gold or as their proposal, and their rows have not; each with its word."""
    found: dict[str, str] = {}
    analysed = (each for each in targets if each.pk and any(row.analysis and row.id for row in each.rows))
    for batch in batches(analysed):
        given = {target.pk: {row.analysis for row in target.rows} for target in batch if target.pk}
        for entry in Entry.objects.filter(pk__in=list(given)).select_related("standing", "proposal"):
            had = {choice.get("analysis", "") for choice in entry.standing.gold or [first_answer(entry)]}
            found |= dict.fromkeys(had - given[entry.pk], entry.text)
    return found


def _gold_by_id(lexicon: Lexicon, targets: Sequence[Target]) -> dict[str, tuple[str, Sequence[Choice]]]:
    """Of the entries whose id stands in another entry's gold row."""
    ids = {row.id for target in targets for row in target.rows if row.is_gold and row.id not in ("", target.uid)}
    return {
        uid: (text, gold)
        for batch in batches(ids)
        for uid, text, gold in lexicon.entries.filter(uid__in=batch).values_list("uid", "text", "standing__gold")
    }


def _plan_deleted(entry: Entry, row: Record, report: Report) -> Planned:
    report.unchanged += 1
    report.note("left_alone", row.line, row.text, _("The entry was deleted here, and does not come back."))
    return Planned(entry)


def _plan_entry(
    lexicon: Lexicon, intake: Intake, target: Target, update: Update, background: Background, report: Report
) -> Planned:
    entry, rows, first = update.entry, target.rows, target.rows[0]
    is_new = not entry.pk or entry.unloaded
    planned, gold = Planned(entry, update.before), None
    if any(row.analysis or row.status for row in rows):
        gold = ImportedGold(lexicon, entry, rows, background, entry.normal not in intake.incomplete_words)
        planned.decisions = gold.decisions
        report.gold += gold.new_analyses
        report.proposals += gold.proposals
    notes = [("remarked", target.doubt)] if target.doubt else []
    if not is_new:
        notes += _notes_on_fields(lexicon, update, background, bool(gold and gold.new_analyses))
    notes += gold.notes if gold else []
    updates = [what for topic, what in notes if topic in _UPDATING]
    planned.is_touched = bool(updates) or entry.unloaded
    if is_new:
        report.note("added", first.line, first.text, entry.gloss)
    elif updates:
        report.note_update(first.line, first.text, "; ".join(updates))
    else:
        report.unchanged += 1
    for topic in dict.fromkeys(topic for topic, _what in notes):
        report.note(topic, first.line, first.text, " ".join(what for each, what in notes if each == topic))
    return planned


def _notes_on_fields(
    lexicon: Lexicon, update: Update, background: Background, has_new_gold: bool
) -> list[tuple[str, str]]:
    notes = [("left_alone", kept) for kept in update.kept_edits()]
    if old := update.before.get("text"):
        was, now = (entry_verdict(background.decisions, lexicon, text) for text in (old, update.entry.text))
        remark = ""
        if was.gold and has_new_gold:
            remark = _("The file gives its new gold.")
        elif was.gold:
            remark = _("Its gold still fits.") if now.gold else _("Its gold is put up for a second look.")
        notes.append(("respelt", f"{old} → {update.entry.text}. {remark}".strip()))
    if changes := update.changes():
        notes.append(("changed", "; ".join(changes)))
    return notes


def store(action: Action, tally: Tally, intake: Intake, targets: Sequence[Target], report: Report) -> None:
    """Call it inside `locked`. The action's data gets what `review/unloading.py` needs."""
    lexicon, added, listed, touched, repeated = action.lexicon, [], [], [], []
    for batch in plan(lexicon, intake, targets, report):
        _store_edits(action, [each for each in batch if each.entry.pk and each.before])
        _bring_back(lexicon, [each.entry for each in batch if each.entry.unloaded])
        new = [each.entry for each in batch if not each.entry.pk]
        add_entries(lexicon, new)
        tally.entries += len(new)
        decisions = []
        for each in batch:
            # An offer that came before an import would count as answered by it.
            for decision in sorted(each.decisions, key=lambda decision: decision.kind == Decision.Kind.OFFERED):
                decision.entry_id, decision.action_id = each.entry.pk, action.pk
                decisions.append(decision)
        insert_rows(decisions)
        touched += [each.entry.pk for each in batch if each.is_touched]
        repeated += [each.entry.pk for each in batch if each.decisions and not each.is_touched]
        added += [entry.pk for entry in new]
        listed += [each.entry.pk for each in batch]
    # The whole dictionary first, so that the gold finds its morphemes there.
    follow_dictionary(lexicon, tally, listed)
    refresh(lexicon, tally, touched)
    refresh(lexicon, tally, repeated, is_news=False)
    action.data |= {"added": as_ranges(added), "listed": as_ranges(listed)}
    action.save(update_fields=["data"])


def _store_edits(action: Action, changed: Sequence[Planned]) -> None:
    names = {name for each in changed for name in each.before}
    update_rows([each.entry for each in changed], sorted({*names, "key", "search_text"}))
    edits = (
        (each.entry.pk, action.pk, each.before, {name: getattr(each.entry, name) for name in each.before})
        for each in changed
    )
    insert_values(EntryEdit, ("entry_id", "action_id", "before", "after"), edits)


def _bring_back(lexicon: Lexicon, entries: Sequence[Entry]) -> None:
    _free_ids(lexicon, [entry.uid for entry in entries])
    for entry in entries:
        entry.deleted = entry.unloaded = False
    update_rows(entries, ("uid", "deleted", "unloaded"))


def _free_ids(lexicon: Lexicon, uids: Sequence[str]) -> None:
    """A reverted load leaves its ids to the next file."""
    holders = lexicon.entries.filter(uid__in=uids, unloaded=True).values_list("pk", flat=True)
    update_rows([Entry(pk=pk, uid=new_id()) for pk in holders], ["uid"])


def add_entries(lexicon: Lexicon, entries: Sequence[Entry]) -> None:
    """Store a batch of new entries with their standings, and give them their `pk`. The caller keeps the tally."""
    uids = [entry.uid for entry in entries]
    _free_ids(lexicon, uids)
    insert_rows(entries)
    pks = dict(lexicon.entries.filter(uid__in=uids).values_list("uid", "pk"))
    for entry in entries:
        entry.pk = pks[entry.uid]
    standings = ((entry.pk, lexicon.pk, family_key(entry.root or entry.text)) for entry in entries)
    insert_values(Standing, ("entry_id", "lexicon_id", "family"), standings)
