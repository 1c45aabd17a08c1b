"""Get at a lexicon's trained models, and at what they are trained on."""

import threading
import zlib
from collections.abc import Collection, Iterator
from datetime import datetime
from functools import lru_cache

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from annotation.engines.analyzers import ITEM_FIELDS, item_from
from annotation.engines.base import Analyzer, Gold, Item
from annotation.engines.evaluation.held_out import like_the_undecided
from annotation.engines.evaluation.trials import untrained
from annotation.engines.grammar import Pack
from annotation.engines.storage import load_model
from annotation.grammar.editing import analyzer_class_of
from annotation.models import ModelVersion, Standing, Status
from lexicon.marks import parse_marks
from lexicon.messages import UserError
from lexicon.models import Entry, Lexicon
from lexicon.spelling import normal

# A model takes about 3 kB of memory for each entry that it has studied, in every process that uses it.
MAX_STUDIED = 80_000
_restoring = threading.Lock()
ENTRY_FIELDS = tuple(f"entry__{name}" for name in ITEM_FIELDS)


def versions(lexicon: Lexicon) -> QuerySet[ModelVersion]:
    return lexicon.versions.defer("stored", "measures", "glosser")


def current_version(lexicon: Lexicon) -> ModelVersion | None:
    return versions(lexicon).filter(number=lexicon.tally.model_number or 0).first()


def current_analyzer(lexicon: Lexicon) -> Analyzer | None:
    version = current_version(lexicon)
    return analyzer_of(version) if version else None


def analyzer_for(lexicon: Lexicon, pack: Pack) -> Analyzer:
    """The current model; or, while it has not caught up with an edit, the grammar alone."""
    trained = current_analyzer(lexicon)
    if trained and all(
        getattr(trained.pack, part) == getattr(pack, part) for part in ("tables", "settings", "writing")
    ):
        return trained
    return untrained(pack, dictionary_of(lexicon))


def analyzer_of(version: ModelVersion) -> Analyzer:
    with _restoring:  # or every request that waits for a new version would restore it too
        return _restored(version.pk, version.created)


@lru_cache(maxsize=4)
def _restored(version_id: int, created: datetime) -> Analyzer:
    """`created` is in the key because a database that was restored uses the same ids again."""
    stored = ModelVersion.objects.values_list("stored", flat=True).get(pk=version_id)
    if stored is None:
        raise UserError(_("Only the figures of this old version are kept."))
    return load_model(bytes(stored))


def item_of(entry: Entry) -> Item:
    return item_from([getattr(entry, name) for name in ITEM_FIELDS])


def dictionary_of(lexicon: Lexicon) -> list[Item]:
    """The entries that a model studies: all, or of a huge lexicon the families with gold and a share of the others."""
    entries = lexicon.entries.filter(deleted=False).order_by("pk")
    items = (item_from(row) for row in entries.values_list(*ITEM_FIELDS).iterator())
    share = MAX_STUDIED / max(1, entries.count())
    if share >= 1:
        return list(items)
    decided = {root for each in gold_of(lexicon) for root in (each.item.root or each.item.text, each.root)}
    return [
        item
        for item in items
        if (family := item.root or item.text) in decided or zlib.crc32(family.encode()) < share * 2**32
    ]


def gold_of(lexicon: Lexicon, among: Collection[int] | None = None) -> list[Gold]:
    """Only what the policy counts as gold. Each item is as the dictionary has it, with nothing that was decided."""
    gold = [each for _, each in gold_by_entry(lexicon, among)]
    return gold if analyzer_class_of(lexicon).has_morphs else list(filter(_marks_its_text, gold))


def _marks_its_text(gold: Gold) -> bool:
    """Release 0.1.0 could leave a sentence with another's marks. Checks finds that, and nothing can learn from it."""
    try:
        parse_marks(gold.analysis, gold.item.text)
    except UserError:
        return False
    return True


def gold_by_entry(lexicon: Lexicon, among: Collection[int] | None = None) -> Iterator[tuple[int, Gold]]:
    standings = lexicon.standings if among is None else Standing.objects.filter(pk__in=among)
    rows = standings.filter(status=Status.GOLD).order_by("pk")
    for pk, choices, *fields in rows.values_list("pk", "gold", *ENTRY_FIELDS).iterator():
        item = item_from(fields)
        for choice in choices:
            yield pk, Gold(item, choice["analysis"], choice["root"], choice["morph_gloss"])


def material_of(lexicon: Lexicon) -> tuple[list[Item], list[Gold]]:
    """The dictionary and the gold, for anything that tests on a part of that gold."""
    dictionary, gold = dictionary_of(lexicon), gold_of(lexicon)
    if not gold or not analyzer_class_of(lexicon).has_morphs:
        return dictionary, gold
    unlisted = lexicon.entries.filter(from_gold=True, root="").values_list("text", flat=True)
    return dictionary, like_the_undecided(gold, dictionary, set(map(normal, unlisted)))
