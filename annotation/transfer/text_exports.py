"""Write a lexicon's texts in any format, and put them in a release."""

import io
import re
import tempfile
import zipfile
from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import replace
from typing import IO, BinaryIO, cast

from django.db.models import Count, QuerySet
from django.utils.translation import gettext as _

from annotation.engines.base import Json
from annotation.models import Status
from annotation.models.earlier_readings import with_earlier_reading
from annotation.models.text_records import source_in, text_record
from annotation.review.token_standings import personal_token_decisions
from annotation.transfer.exporting import about
from lexicon.formats.interlinear.export_notes import ExportNotes
from lexicon.formats.interlinear.records import TextRecord
from lexicon.formats.records import About
from lexicon.formats.text_writing import TEXT_WRITERS, TextWriter
from lexicon.formats.zips import undated_member
from lexicon.messages import UserError
from lexicon.models import Lexicon
from lexicon.spelling import normal
from lexicon.text_models import Text

_RELEASED_AS = {"texts.flextext": "flextext", "texts.txt": "sigmorphon"}


def texts_of(lexicon: Lexicon) -> QuerySet[Text]:
    return lexicon.texts.filter(deleted=False).select_related("tally", "recording").order_by("pk")


def named_text(lexicon: Lexicon, title: str) -> Text:
    """For the command line. Where several texts share a title, `#` and a number picks one."""
    texts = list(texts_of(lexicon))
    found = [text for text in texts if normal(title) in (text.title, f"#{text.pk}")]
    if len(found) == 1:
        return found[0]
    listed = ", ".join(f"{text} (#{text.pk})" for text in (found or texts)[:20]) or "none"
    if found:
        raise UserError(f"Several texts have this title: {listed}. Give the number, with its #.")
    raise UserError(f"There is no text “{title}”. The texts are: {listed}.")


def writer_for(format_name: str, texts: Sequence[Text]) -> TextWriter:
    """Several texts in a format that holds only one come as a zip file of them."""
    if format_name not in TEXT_WRITERS:
        message = _("Texts have no format “%(name)s”. Their formats are: %(names)s.")
        raise UserError(message % {"name": format_name, "names": ", ".join(TEXT_WRITERS)})
    if not texts:
        raise UserError(_("This lexicon has no texts."))
    writer = TEXT_WRITERS[format_name]
    if writer.holds_one_text and len(texts) > 1:
        return replace(writer, extension="zip", media_type="application/zip")
    return writer


def export_texts(lexicon: Lexicon, texts: Sequence[Text], format_name: str, file: BinaryIO) -> list[str]:
    """Every token is written, and those that have gold with it. A proposal is never written.

    Returns what the user must be told: what the format had no place for, and what an edit has dropped.
    """
    writer, notes, described = writer_for(format_name, texts), ExportNotes(), about(lexicon)
    with tempfile.TemporaryFile() as spool:
        # A text keeps its source once that is fetched, so a copy is used, which lets the original file go again.
        records = (_record(copy(text), writer, notes, spool) for text in texts)
        if writer.holds_one_text and len(texts) > 1:
            _write_zip(records, TEXT_WRITERS[format_name], described, file, notes)
        else:
            writer.write(records, described, file, notes)
    return notes.messages()


def export_notes(lexicon: Lexicon, texts: Sequence[Text], format_name: str) -> list[str]:
    """What `export_texts` tells, for a download, which cannot say so itself."""
    with tempfile.TemporaryFile() as file:
        return export_texts(lexicon, texts, format_name, file)


def _write_zip(
    records: Iterable[TextRecord], writer: TextWriter, described: About, file: BinaryIO, notes: ExportNotes
) -> None:
    with zipfile.ZipFile(file, "w") as archive:
        for number, record in enumerate(records, 1):
            stem = re.sub(r"\W+", "-", record.title).strip("-")[:80]
            with archive.open(undated_member(f"{number}-{stem}.{writer.extension}"), "w") as member:
                writer.write([record], described, cast(BinaryIO, member), notes)


def _record(text: Text, writer: TextWriter, notes: ExportNotes, spool: IO[bytes]) -> TextRecord:
    record = text_record(text, writer.gives_back, with_senses=True, spool=spool)
    source = source_in(text, writer.gives_back)
    if source and (gone := len({*source.places.values()} - {each.place for each in record.sentences})):
        message = _(
            "“%(title)s” goes back into an earlier file, which keeps the sentences taken out since: %(number)d."
        )
        notes.remark(message % {"title": text.title, "number": gone})
    return with_earlier_reading(record, text, source) if source and source.is_from_earlier_release else record


def released_files(lexicon: Lexicon) -> dict[str, bytes]:
    texts = _released(lexicon)
    if not texts:
        return {}
    return {file: _written(lexicon, texts, name) for file, name in _RELEASED_AS.items()}


def released_card(lexicon: Lexicon) -> Json:
    """What joins a release's card: nothing, if no text has gold."""
    texts = _released(lexicon)
    if not texts:
        return {}
    decisions = personal_token_decisions().filter(action__lexicon=lexicon, token__standing__status=Status.GOLD)
    people = decisions.values_list("action__user__username").annotate(count=Count("token", distinct=True))
    counts = [
        {"title": text.title, "sentences": text.tally.sentences, "words": text.tally.words, "gold": text.tally.gold}
        for text in texts
    ]
    return {"texts": counts, "text_contributors": dict(people.order_by("-count", "action__user__username"))}


def readme_lines(card: Json) -> list[str]:
    if "texts" not in card:
        return []
    return [
        "",
        "## Texts",
        "",
        "texts.flextext and texts.txt (SIGMORPHON 2023) hold the same sentences. Only gold words have glosses there.",
        "The texts are not split, and their words are in all three parts above.",
        "",
        *("- {title}: {sentences} sentences, {gold} of {words} words gold".format(**text) for text in card["texts"]),
    ]


def _released(lexicon: Lexicon) -> list[Text]:
    return list(texts_of(lexicon).filter(tally__gold__gt=0))


def _written(lexicon: Lexicon, texts: Sequence[Text], format_name: str) -> bytes:
    file = io.BytesIO()
    export_texts(lexicon, texts, format_name, file)
    return file.getvalue()
