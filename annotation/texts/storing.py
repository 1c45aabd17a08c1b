"""Write the texts of one load: each as a new text, or as edits to its earlier version."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field

from django.utils.translation import gettext as _

from annotation.engines.base import Json
from annotation.models import Action, Decision, Tally
from annotation.models.bulk import batches, insert_rows
from annotation.models.text_records import text_record
from annotation.models.tokens import TextEdit, TextTally
from annotation.review.attested import is_among
from annotation.review.gold import Choice
from annotation.review.standings import refresh
from annotation.review.text_edits import listed, make_edits, tokens_by_sentence
from annotation.review.token_standings import live_token_decisions, refresh_tokens
from annotation.texts.matching import pair_sentences, pair_tokens, wording_of
from annotation.texts.merging import Merge
from annotation.texts.words import add_tokens, entries_for, new_token
from annotation.transfer.report import LISTED_LINES
from lexicon.formats.interlinear.records import SentenceRecord, TextRecord, TokenRecord
from lexicon.formats.interlinear.renaming import renamed, same_lines
from lexicon.models import Entry
from lexicon.spelling import normal
from lexicon.text_models import MAX_TITLE_LENGTH, Sentence, Text, TextSource, Token

_TIMED = ("speaker", "start", "end")
# A sentence counts as updated if one of these has changed.
_COUNTED = {"tokens", "forms", "translations", "lines", "words", *_TIMED}


@dataclass
class TextReport:
    """Added, updated, unchanged and removed count sentences."""

    texts: list[int] = field(default_factory=list)
    added: int = 0
    updated: int = 0
    unchanged: int = 0
    removed: int = 0
    words: int = 0  # new tokens that are words
    entries: int = 0  # words that were new to the lexicon
    gold: int = 0  # tokens that the file gave a new analysis
    noted: int = 0
    notes: list[tuple[int, str, str]] = field(default_factory=list)  # line, word, what became of it
    warnings: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

    def note(self, line: int, word: str, what: str) -> None:
        self.noted += 1
        if len(self.notes) < LISTED_LINES:
            self.notes.append((line, word, what))


class TextStore:
    """Use it inside `locked`."""

    def __init__(self, action: Action, tally: Tally, report: TextReport) -> None:
        self.action, self.lexicon, self.tally, self.report = action, action.lexicon, tally, report
        self._touched_entries: set[int] = set()
        self._decided_tokens: list[tuple[int, int]] = []  # each after its entry

    def write(self, record: TextRecord, earlier: Text | None, title: str = "") -> None:
        text = self._update(earlier, record, title) if earlier else self._create(record, title)
        self.report.texts.append(text.pk)

    def finish(self) -> None:
        # Word by word, so that a batch links each analysis once for all its tokens.
        token_ids = [token_id for _entry_id, token_id in sorted(self._decided_tokens)]
        self._touched_entries |= refresh_tokens(self.lexicon, self.tally, token_ids)
        refresh(self.lexicon, self.tally, sorted(self._touched_entries))

    def _create(self, record: TextRecord, title: str) -> Text:
        text = self.lexicon.texts.create(
            title=(title or normal(record.title))[:MAX_TITLE_LENGTH],
            id_in_file=record.id,
            title_in_file=record.title,
            source=self._source(record),
            media=[asdict(each) for each in record.media],
            languages=dict(record.languages),
        )
        TextEdit.objects.create(action=self.action, text=text, before={"deleted": True}, after={"deleted": False})
        words = sum(token.is_word for sentence in record.sentences for token in sentence.tokens)
        TextTally.objects.create(text=text, sentences=len(record.sentences), words=words)
        entries = self._entries(sentence.tokens for sentence in record.sentences)
        for batch in batches(enumerate(record.sentences, 1)):
            insert_rows([Sentence(text=text, **_values(each, number)) for number, each in batch])
            ids = dict(text.sentences.filter(number__gte=batch[0][0]).values_list("number", "pk"))
            pairs = [
                (new_token(ids[number], token, entries, position), token, sentence.line)
                for number, sentence in batch
                for position, token in enumerate(sentence.tokens)
            ]
            add_tokens(text, [token for token, _record, _line in pairs])
            self._import_gold(pairs, are_new=True)
        self.report.added += len(record.sentences)
        self.report.words += words
        return text

    def _update(self, text: Text, record: TextRecord, title: str) -> Text:
        stored = list(text.sentences.exclude(number=None).order_by("number"))
        is_same_format = record.format == text.source.format
        names = {} if is_same_format and not text.source.earlier_id else same_lines(text_record(text), record)
        record = renamed(record, names)
        places = {str(each.pk): each.place for each in stored}
        partners, tokens = pair_sentences(stored, record.sentences), tokens_by_sentence(each.pk for each in stored)
        reworded = [
            each.tokens
            for place, each in enumerate(record.sentences)
            if place not in partners or partners[place].wording_in_file != wording_of(each)
        ]
        entries, edits, pairs = self._entries(reworded), [], []
        for place, given in enumerate(record.sentences):
            sentence = partners.get(place) or Sentence.objects.create(text=text)
            values, present = _values(given, place + 1), tokens[sentence.pk]
            if values["translations"] in ([], sentence.translations_in_file):
                del values["translations"]
            if not is_same_format:
                values = {name: each for name, each in values.items() if name not in _TIMED or each not in ("", None)}
            kept = pair_tokens(present, given.tokens, self.lexicon.writing_system)
            before = {name: getattr(sentence, name) for name in values} | {"tokens": listed(present)}
            self._merge_lines(sentence, given, kept, before, values, Merge(is_same_format=is_same_format))
            if values["wording_in_file"] != sentence.wording_in_file:
                before["forms"], values["forms"] = _other_capitals(kept, given.tokens)
                values["tokens"] = self._reword(text, sentence, given, kept, entries)
            pairs += [(token, given.tokens[new], given.line) for new, token in kept.items()]
            edits += _edit(self.action, text, sentence, before, values)
            self._count(place in partners, before, values)
            self._note_dropped(set(present) - set(kept.values()) if "tokens" in values else (), given.line)
        for sentence in sorted(set(stored) - set(partners.values()), key=lambda each: each.pk):
            edits += _edit(self.action, text, sentence, {"number": sentence.number}, {"number": None})
            self._note_dropped(tokens[sentence.pk], 0)
            self.report.removed += 1
        # Even a file that changes no sentence may hold other tiers that have changed.
        if edits or (text.source.original, text.source.mapping) != (record.original, record.mapping) or title:
            source = self._source(record, _earlier_source(text, places, is_same_format), names)
            after = {
                "source_id": source.pk,
                "title": (title or text.title)[:MAX_TITLE_LENGTH],
                "media": _media(text, record, is_same_format),
                "languages": {**record.languages, **text.languages},
            }
            edits += _edit(self.action, text, None, {name: getattr(text, name) for name in after}, after)
        self._touched_entries |= make_edits(self.lexicon, self.tally, edits)
        for batch in batches(pairs):
            self._import_gold(batch, are_new=False)
        return text

    def _merge_lines(
        self, sentence: Sentence, given: SentenceRecord, kept: dict[int, Token], before: Json, after: Json, merge: Merge
    ) -> None:
        after |= merge.sentence(sentence, given)
        changes = {token: values for at, token in kept.items() if (values := merge.token(token, given.tokens[at]))}
        after["words"] = {str(token.pk): values for token, values in changes.items()}
        before["words"] = {
            str(token.pk): {name: getattr(token, name) for name in values} for token, values in changes.items()
        }
        for value in merge.overruled:
            what = _("It was typed here, and the file has changed that line too. Undoing the load brings it back.")
            self.report.note(given.line, value[:80], what)

    def _reword(
        self, text: Text, sentence: Sentence, given: SentenceRecord, kept: dict[int, Token], entries: dict[str, Entry]
    ) -> list[list[object]]:
        """Adds to `kept` a new token for each one that the sentence did not have."""
        new = {at: new_token(sentence.pk, each, entries) for at, each in enumerate(given.tokens) if at not in kept}
        add_tokens(text, list(new.values()))
        self.report.words += sum(token.entry_id is not None for token in new.values())
        kept |= new
        return [[kept[at].pk, each.space_after] for at, each in enumerate(given.tokens)]

    def _count(self, was_there: bool, before: Json, after: Json) -> None:
        if not was_there:
            self.report.added += 1
        elif any(before[name] != after[name] for name in after.keys() & _COUNTED):
            self.report.updated += 1
        else:
            self.report.unchanged += 1

    def _note_dropped(self, tokens: Iterable[Token], line: int) -> None:
        by_id = {token.pk: token for token in tokens}
        for pk, decisions in live_token_decisions(sorted(by_id)).items():
            if any(each.is_personal for each in decisions):
                what = _("It was glossed here, and the file no longer has it. Undoing the load brings it back.")
                self.report.note(line, by_id[pk].form, what)

    def _import_gold(self, pairs: Sequence[tuple[Token, TokenRecord, int]], *, are_new: bool) -> None:
        given = [(token, record, line) for token, record, line in pairs if record.analysis and token.entry_id]
        earlier = live_token_decisions([] if are_new else [token.pk for token, _record, _line in given])
        entries = Entry.objects.filter(pk__in={token.entry_id or 0 for token, _record, _line in given})
        spellings, fold = dict(entries.values_list("pk", "text")), self.lexicon.writing_system.fold
        decisions = []
        for token, record, line in given:
            choice: Choice = {"analysis": record.analysis, "root": record.root, "morph_gloss": record.morph_gloss}
            personal = [each for each in earlier[token.pk] if each.is_personal]
            known = earlier[token.pk] if personal else earlier[token.pk][-1:]
            if is_among(choice, [choice for each in known for choice in (*each.choices, *each.written_choices)]):
                continue
            if personal:
                self.report.note(line, token.form, _("analysis kept in the history only: a person has decided"))
            else:
                self.report.gold += 1
            spelling = spellings[token.entry_id or 0]  # The entry may have been respelt since.
            decisions.append(
                Decision(
                    entry_id=token.entry_id or 0,
                    token_id=token.pk,
                    action=self.action,
                    kind=Decision.Kind.IMPORTED.value,
                    choices=[choice],
                    spelling=normal(spelling if fold(spelling) == fold(token.form) else token.form),
                )
            )
        insert_rows(decisions)
        self._decided_tokens += [(each.entry_id, each.token_id or 0) for each in decisions]

    def _entries(self, runs: Iterable[Sequence[TokenRecord]]) -> dict[str, Entry]:
        entries, added = entries_for(self.lexicon, self.tally, runs)
        self.report.entries += added
        return entries

    def _source(self, record: TextRecord, earlier: TextSource | None = None, names: Json | None = None) -> TextSource:
        return self.lexicon.text_sources.create(
            format=record.format,
            mapping=dict(record.mapping),
            original=record.original,
            encoding=record.encoding,
            line_names={ours: theirs for theirs, ours in (names or {}).items()},
            earlier=earlier,
        )


def _earlier_source(text: Text, places: Json, is_same_format: bool) -> TextSource | None:
    """The latest file of another format than the one that is being loaded."""
    if is_same_format:
        return text.source.earlier
    TextSource.objects.filter(pk=text.source_id).update(places=places)
    return text.source


def _media(text: Text, record: TextRecord, is_same_format: bool) -> list[Json]:
    """Another format may have less of the same links. One that has no time origin has it in its times."""
    is_same = [each.url for each in record.media] == [each["url"] for each in text.media][: len(record.media)]
    has_moved = any(new.time_origin != old["time_origin"] for new, old in zip(record.media, text.media, strict=False))
    return list(text.media) if is_same and not (is_same_format or has_moved) else [*map(asdict, record.media)]


def _values(record: SentenceRecord, number: int) -> Json:
    translations = [[language, translation] for language, translation in record.translations.items()]
    return {name: getattr(record, name) for name in ("speaker", "start", "end", "starts_paragraph", "place")} | {
        "number": number,
        "translations": translations,
        "id_in_file": record.id,
        "wording_in_file": wording_of(record),
        "translations_in_file": translations,
        "lines": dict(record.lines),
        "lines_in_file": dict(record.lines),
    }


def _other_capitals(kept: dict[int, Token], given: Sequence[TokenRecord]) -> tuple[Json, Json]:
    """The old and the new forms, by token, of words that have moved to the start of the sentence or away from it."""
    changed = [(token, given[at].text) for at, token in kept.items() if normal(token.form) != normal(given[at].text)]
    return {str(token.pk): token.form for token, _form in changed}, {str(token.pk): form for token, form in changed}


def _edit(action: Action, text: Text, sentence: Sentence | None, before: Json, after: Json) -> list[TextEdit]:
    """One edit of the values that differ, or none."""
    after = {name: value for name, value in after.items() if value != before[name]}
    before = {name: before[name] for name in after}
    return [TextEdit(action=action, text=text, sentence=sentence, before=before, after=after)] if after else []
