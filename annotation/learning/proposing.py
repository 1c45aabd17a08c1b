"""Store a model's proposals for the entries that are still undecided."""

import math
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing

from django.db import connection
from django.db.models import Exists, F, OuterRef, Q
from django.utils.translation import gettext as _

from annotation import jobs
from annotation.engines.analyzers import item_from
from annotation.engines.base import Analyzer, Gold, Item, Json, Progress, no_progress
from annotation.engines.lessons.teaching import Teacher
from annotation.learning.agreeing import AgreeingStore
from annotation.learning.answers import Answerer, Batch
from annotation.learning.helper_processes import answer_all, models_frozen
from annotation.learning.indexing import family_key, labels
from annotation.learning.versions import ENTRY_FIELDS, analyzer_of, current_version, gold_of, versions
from annotation.models import Decision, Job, Revision, Standing, Status
from annotation.models.bulk import batches
from lexicon.messages import UserError
from lexicon.models import Lexicon
from lexicon.spelling import normal

# Small, so that a reviewer's save never waits long for the lock.
WRITE_BATCH = 100
# On PostgreSQL, a longer run is cut into jobs of this many entries, which any worker may take.
CHUNK = 20_000
SURVEYED = 5000
# A proposal that no correction seems to touch is still made again once it is this many versions old.
STALE_AFTER = 5
# A first proposal hardly ever changes if its confidence is above this plus the share of the gold that is new.
SETTLED = 0.6


def propose_again(run: jobs.Run) -> Json:
    """For every undecided entry, or for one chunk of another job's run."""
    lexicon, chunk = run.lexicon, run.job.arguments
    version = current_version(lexicon)
    if version is None or chunk.get("model", version.number) != version.number:
        return {"proposed": 0}
    work, entry_ids = (_propose_here, chunk["entries"]) if "entries" in chunk else (propose, undecided(lexicon))
    return {"proposed": work(lexicon, version.number, analyzer_of(version), gold_of(lexicon), entry_ids, run.progress)}


def undecided(lexicon: Lexicon, among: Q | None = None) -> list[int]:
    """The entries next in the queue come first."""
    standings = lexicon.standings.filter(among or Q(), is_open=True)
    return list(standings.order_by("-priority", "pk").values_list("pk", flat=True))


def touched_since(lexicon: Lexicon, last_action: int, number: int, has_morphs: bool) -> Q:
    """What recent decisions can have changed: unsure proposals, their families, and the morphs they corrected away."""
    recent = Decision.objects.filter(action__lexicon=lexicon, action__gt=last_action).select_related("entry")
    unsettled = SETTLED + recent.count() / max(1, lexicon.tally.gold)
    if not has_morphs or unsettled >= 1:
        return Q()
    families: set[str] = set()
    rejected: Counter[str] = Counter()
    for decision in recent:
        families |= {family_key(root) for root in (decision.entry.root, *(each["root"] for each in decision.choices))}
        rejected.update(corrected_away(decision))
    if len(families) + len(rejected) > 300:
        return Q()
    revised = Exists(Revision.objects.filter(proposal=OuterRef("pk")))
    touched = Q(confidence__lt=unsettled) | Q(family__in=families) | Q(revised)
    in_gold = lexicon.standings.filter(status=Status.GOLD).values_list("morphs", flat=True)
    uses = Counter(morph for morphs in in_gold.iterator() for morph in morphs.split())
    for morph, times in sorted(rejected.items()):
        # One correction can overturn a morph that the gold hardly has, but not one that it has a hundred times.
        touched |= Q(morphs__contains=f" {morph} ", confidence__lt=unsettled + times / (times + uses[morph]))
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
    if len(entry_ids) <= CHUNK or connection.vendor == "sqlite":
        return _propose_here(lexicon, number, analyzer, gold, entry_ids, progress)
    first, *others = batches(entry_ids, CHUNK)
    waiting = [jobs.submit(lexicon, None, Job.Kind.PROPOSE, model=number, entries=chunk).pk for chunk in others]
    chunks = Job.objects.filter(pk__in=waiting)

    def report(share: float) -> None:
        progress((share + chunks.filter(state=Job.State.DONE).count()) / (1 + len(others)))

    try:
        done = _propose_here(lexicon, number, analyzer, gold, first, report)
        # What no other worker has taken is done here, so one worker, or none, is enough.
        while chunks.filter(state__in=Job.UNFINISHED).exists():
            report(1)
            if free := chunks.filter(state=Job.State.QUEUED).order_by("pk").values_list("pk", flat=True).first():
                jobs.run(free)
            else:
                time.sleep(0.2)
                jobs.recover_abandoned()
        if failed := chunks.exclude(state=Job.State.DONE).first():
            raise UserError(failed.error or _("The job was cancelled."))
        return done + sum(int(result["proposed"]) for result in chunks.values_list("result", flat=True))
    finally:
        chunks.delete()


def _propose_here(
    lexicon: Lexicon,
    number: int,
    analyzer: Analyzer,
    gold: Sequence[Gold],
    entry_ids: Sequence[int],
    progress: Progress = no_progress,
) -> int:
    def stored() -> bytes | None:
        model = lexicon.versions.filter(number=number).values_list("stored", flat=True).first()
        return bytes(model) if model else None

    version = versions(lexicon).filter(number=number).first()
    if not entry_ids or not version:
        return 0
    asked: dict[int, Item] = {}

    def ask() -> Iterator[Batch]:
        for batch in batches(entry_ids, WRITE_BATCH):
            rows = Standing.objects.filter(pk__in=batch).values_list("pk", *ENTRY_FIELDS)
            items = {pk: item_from(fields) for pk, *fields in rows}
            asked.update(items)
            yield items

    done, count = 0, math.ceil(len(entry_ids) / WRITE_BATCH)
    with ExitStack() as stack:
        if count > 1:
            stack.enter_context(models_frozen())
        answerer = Answerer(analyzer, Teacher(gold, _surveyed(lexicon) if len(entry_ids) > 1 else ()))
        writer = AgreeingStore(lexicon, version, analyzer)
        answered = stack.enter_context(closing(answer_all(answerer, ask(), count, stored)))
        for position, batch in enumerate(answered):
            progress(position / count)
            proposed = writer.store(batch, {each.entry_id: asked.pop(each.entry_id) for each in batch})
            if proposed is None:
                break
            done += proposed
    return done


def _surveyed(lexicon: Lexicon) -> list[Item]:
    """The lexicon's entries, or an even share of a large one's. Every chunk and every partial run sees the same."""
    entries = lexicon.entries.filter(deleted=False)
    if (every := lexicon.tally.entries // SURVEYED) > 1:
        entries = entries.alias(lot=F("pk") % every).filter(lot=0)
    rows = entries.order_by("pk").values_list("text", "root", "gloss", "is_sentence")
    return [Item(normal(text), normal(root), gloss, is_sentence=is_sentence) for text, root, gloss, is_sentence in rows]
