"""Store a model's proposals for the entries that are still undecided."""

from collections.abc import Sequence

from django.db.models import Q

from annotation.bulk import batches, update_rows
from annotation.engines.analyzers import marks_sentences
from annotation.engines.base import Analyzer, Answer, Gold, Json, Progress, no_progress
from annotation.engines.teaching import Teacher
from annotation.jobs import Run
from annotation.models import Decision, Proposal, Standing, Status
from annotation.standings import family_key, index, labels, locked
from annotation.versions import analyzer_of, current_version, gold_of, item_of
from lexicon.models import Entry, Lexicon

ALTERNATIVES = 5
SURE = 0.9
# Small, so that a reviewer's save never waits long for the lock.
WRITE_BATCH = 200
# A proposal that no correction seems to touch is still made again once it is this many versions old.
STALE_AFTER = 5


def propose_again(run: Run) -> Json:
    version = current_version(run.lexicon)
    if version is None:
        return {"proposed": 0}
    waiting = undecided(run.lexicon)
    return {
        "proposed": propose(
            run.lexicon, version.number, analyzer_of(version), gold_of(run.lexicon), waiting, run.progress
        )
    }


def undecided(lexicon: Lexicon, among: Q | None = None) -> list[int]:
    """The entries next in the queue come first."""
    standings = lexicon.standings.filter(among or Q(), is_open=True)
    return list(standings.order_by("-priority", "pk").values_list("pk", flat=True))


def touched_since(lexicon: Lexicon, last_action: int, number: int, has_morphs: bool) -> Q:
    """What recent decisions can have changed: unsure proposals, their families, and the morphs they corrected away."""
    recent = Decision.objects.filter(action__lexicon=lexicon, action__gt=last_action).select_related("entry")
    families: set[str] = set()
    rejected: set[str] = set()
    for decision in recent:
        families |= {family_key(root) for root in (decision.entry.root, *(each["root"] for each in decision.choices))}
        if has_morphs:
            rejected |= corrected_away(decision)
    if not has_morphs or len(families) + len(rejected) > 300:
        return Q()
    touched = Q(confidence__lt=SURE) | Q(family__in=families)
    for morph in sorted(rejected):
        touched |= Q(morphs__contains=f" {morph} ")
    return touched | Q(entry__proposal__model_number__lte=number - STALE_AFTER)


def corrected_away(decision: Decision) -> set[str]:
    chosen = {each for choice in decision.choices for each in labels(choice["analysis"], choice["root"])}
    return set(labels(decision.shown, decision.entry.root or decision.choices[0]["root"])) - chosen


def propose(
    lexicon: Lexicon,
    number: int,
    analyzer: Analyzer,
    gold: Sequence[Gold],
    entry_ids: Sequence[int],
    progress: Progress = no_progress,
) -> int:
    """Propose with model `number`, for as long as it is the current one. Returns how many entries got a proposal."""
    teacher, done = Teacher(gold), 0
    for count, batch in enumerate(batches(entry_ids, WRITE_BATCH)):
        progress(count * WRITE_BATCH / len(entry_ids))
        found = {}
        for entry in Entry.objects.filter(pk__in=batch).defer("original", "extra", "example", "translation"):
            item = item_of(entry)
            answers = analyzer.propose(item, ALTERNATIVES)
            found[entry] = [_stored(answer) for answer in answers], teacher.priority(item, answers)
        with locked(lexicon) as tally:
            if tally.model_number != number:
                break
            done += _store(found, number, not marks_sentences(analyzer.pack))
    return done


def _stored(answer: Answer) -> Json:
    return {name: getattr(answer, name) for name in Answer.__slots__} | {"confidence": round(answer.confidence, 3)}


def _store(found: dict[Entry, tuple[list[Json], float]], number: int, has_morphs: bool) -> int:
    entries = {entry.pk: entry for entry in found}
    standings = list(Standing.objects.filter(pk__in=entries, is_open=True))
    proposals = []
    for standing in standings:
        standing.entry = entries[standing.pk]
        answers, standing.priority = found[standing.entry]
        first = answers[0] if answers and answers[0]["analysis"] else {}
        standing.confidence = first.get("confidence", 0)
        index(standing, first, has_morphs)
        proposals.append(Proposal(entry_id=standing.pk, model_number=number, answers=answers))
    update_rows(standings, ("status", "family", "morphs", "confidence", "priority"))
    Proposal.objects.bulk_create(
        proposals, update_conflicts=True, unique_fields=["entry"], update_fields=["model_number", "answers"]
    )
    return sum(standing.status != Status.NONE for standing in standings)
