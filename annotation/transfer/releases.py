"""Freeze the gold as an archive, with its split, checksums and data card."""

import hashlib
import io
import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from django.contrib.auth.models import User
from django.db import IntegrityError, transaction
from django.db.models import Count
from django.utils import timezone
from django.utils.translation import gettext as _

from annotation.access import require
from annotation.engines.analyzers import analyzer_class
from annotation.engines.base import Json
from annotation.engines.evaluation.splits import split
from annotation.grammar.editing import analyzer_class_of, base_pack
from annotation.models import Action, Decision, Release, Status
from annotation.models.locks import locked
from annotation.review import attested
from annotation.transfer import exporting, morpheme_table, silver, text_exports
from annotation.transfer.archives import zipped
from lexicon.formats.records import Record
from lexicon.formats.writing import WRITERS
from lexicon.messages import UserError
from lexicon.models import Lexicon, Role
from lexicon.spelling import normal

FORMAT_VERSION = 1
SPLITS = ("word", "root")
MAX_NAME_LENGTH = 100
_ORIGINS = {
    "imported": "imported from a file",
    "accepted": "the machine's first proposal, accepted",
    "bulk": "the machine's first proposal, accepted in bulk",
    "corrected": "corrected",
    "settled": "settled by a curator",
    "pattern": "edited by pattern",
    attested.ORIGIN: "glossed in a text",
}


def create_release(
    lexicon: Lexicon, user: User | None, name: str, *, seed: int = 1, split_by: str = "word", with_silver: bool = False
) -> Release:
    require(lexicon, user, Role.CURATOR)
    name, pack = normal(name), base_pack(lexicon)
    if not 0 < len(name) <= MAX_NAME_LENGTH:
        raise UserError(_("A release's name has from 1 to %(most)d characters.") % {"most": MAX_NAME_LENGTH})
    if split_by not in SPLITS or (split_by == "root" and not analyzer_class(pack).has_morphs):
        raise UserError(_("This gold cannot be split by “%(unit)s”.") % {"unit": split_by})
    with locked(lexicon) as tally:
        records, provenance = list(exporting.records(lexicon)), _provenance(lexicon)
        proposals = silver.silver_records(lexicon) if with_silver else []
        texts, about_texts = text_exports.released_files(lexicon), text_exports.released_card(lexicon)
    if not records:
        raise UserError(_("There is no gold to release yet."))
    if with_silver and not proposals:
        raise UserError(_("No undecided entry has a proposal, so there is no silver to add."))
    parts = split(records, seed, by_root=split_by == "root")
    created = timezone.now()
    card = {
        "format": FORMAT_VERSION,
        "name": name,
        "lexicon": lexicon.name,
        "language": pack.title,
        "created": created.isoformat(timespec="seconds"),
        "source": lexicon.source,
        "licence": lexicon.licence,
        "policy": lexicon.policy,
        "entries": len({record.id for record in records}),
        "analyses": len(records),
        "split": {"by": split_by, "seed": seed, "analyses": {part: len(rows) for part, rows in parts.items()}},
        **provenance,
        **about_texts,
    }
    files = {f"{part}.tsv": _table(lexicon, rows) for part, rows in {"gold": records, **parts}.items()} | texts
    if analyzer_class_of(lexicon).has_morphs:
        morpheme_table.write(lexicon, inventory := io.BytesIO())
        files["morphemes.tsv"] = inventory.getvalue()
    if proposals:
        card["silver"] = silver.silver_card(lexicon, len(proposals), tally.model_number)
        files["silver.tsv"] = _table(lexicon, proposals, silver.CONFIDENCE)
    files |= {"README.md": _readme(card).encode(), "card.json": json.dumps(card, ensure_ascii=False, indent=2).encode()}
    files["SHA256SUMS"] = "".join(
        f"{hashlib.sha256(data).hexdigest()}  {file}\n" for file, data in files.items()
    ).encode()
    archive = zipped(files)
    release = Release(lexicon=lexicon, user=user, name=name, created=created, card=card, archive=archive)
    release.checksum = hashlib.sha256(archive).hexdigest()
    try:
        with transaction.atomic():
            release.save()
            lexicon.actions.create(user=user, kind=Action.Kind.RELEASE, summary=name)
    except IntegrityError as error:
        raise UserError(
            _("There is a release named “%(name)s” already, and it cannot change.") % {"name": name}
        ) from error
    return release


def _provenance(lexicon: Lexicon) -> Json:
    origins = Counter(dict.fromkeys(_ORIGINS, 0))
    for origin, gold in lexicon.standings.filter(status=Status.GOLD).values_list("origin", "gold").iterator():
        origins[origin] += len(gold)
    decisions = Decision.objects.filter(
        action__lexicon=lexicon, action__undone=False, entry__standing__status=Status.GOLD
    )
    people = decisions.exclude(kind=Decision.Kind.IMPORTED).values_list("action__user__username")
    return {
        "origins": dict(origins),
        "contributors": dict(
            people.annotate(count=Count("entry", distinct=True)).order_by("-count", "action__user__username")
        ),
    }


def _table(lexicon: Lexicon, records: Sequence[Record], *more_columns: str) -> bytes:
    file, about = io.BytesIO(), exporting.about(lexicon)
    WRITERS["tsv"].write(records, replace(about, extra_columns=(*about.extra_columns, *more_columns)), file)
    return file.getvalue()


def _readme(card: Json) -> str:
    """In English whatever the interface's language, since it travels."""
    how = card["split"]
    people = [f"- {person}: {count} entries" for person, count in card["contributors"].items()]
    people += [f"- {person}: {count} words in texts" for person, count in card.get("text_contributors", {}).items()]
    lines = [
        f"# {card['lexicon']}: {card['name']}",
        "",
        f"Gold analyses, released with morphapp on {card['created'][:10]}.",
        "",
        f"- Language pack: {card['language']}",
        f"- Source: {' '.join(card['source'].split()) or 'not stated'}",
        f"- Licence: {card['licence'] or 'not stated'}",
        f"- Entries: {card['entries']}; analyses: {card['analyses']}",
        "",
        "## Split",
        "",
        f"By {how['by']}, with seed {how['seed']}. No {how['by']} is in two parts, and gold.tsv holds them all.",
        "",
        *(f"- {part}.tsv: {count} analyses" for part, count in how["analyses"].items()),
        "",
        "## How the analyses became gold",
        "",
        *(f"- {_ORIGINS[origin]}: {count}" for origin, count in card["origins"].items()),
        "",
        "## Contributors",
        "",
        *(people or ["All was imported."]),
        *silver.readme_lines(card),
        *text_exports.readme_lines(card),
    ]
    return "\n".join(lines) + "\n"
