"""Change a text's sentences and tokens in a way that can be undone, and follow an undo into the texts."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

from django.db.models import Exists, Max, OuterRef
from django.utils.translation import gettext as _

from annotation.models import Decision, Tally
from annotation.models.bulk import batches, update_rows
from annotation.models.tokens import TextEdit, TextTally, TextWord
from annotation.review.follow_up import FollowUp
from annotation.review.token_standings import personal_token_decisions, refresh_tokens
from lexicon.messages import UserError
from lexicon.models import Entry, Lexicon
from lexicon.text_models import Sentence, Text, Token

Values = Mapping[str, Any]
SENTENCE_FIELDS = (
    "number", "translations", "speaker", "start", "end", "starts_paragraph",
    "id_in_file", "place", "wording_in_file", "translations_in_file", "lines", "lines_in_file",
)  # fmt: skip


def listed(tokens: Iterable[Token]) -> list[list[Any]]:
    """A sentence's tokens as a `TextEdit` holds them."""
    return [[token.pk, token.space_after] for token in tokens]


def tokens_by_sentence(sentence_ids: Iterable[int]) -> dict[int, list[Token]]:
    found = defaultdict(list)
    for batch in batches(sentence_ids):
        for token in Token.objects.filter(sentence__in=batch).exclude(position=None).order_by("position"):
            found[token.sentence_id].append(token)
    return found


def make_edits(lexicon: Lexicon, tally: Tally, edits: Sequence[TextEdit]) -> set[int]:
    """Record and carry out new edits. Call it inside `locked`, and refresh the entries that it returns."""
    TextEdit.objects.bulk_create(edits, batch_size=500)
    moved = _carry_out([(edit, edit.before, edit.after) for edit in edits])
    return refresh_tokens(lexicon, tally, moved) | _settle_words(moved)


def follow_texts(
    lexicon: Lexicon, tally: Tally, action_ids: Sequence[int], follow_up: FollowUp, undone: bool
) -> set[int]:
    """Once these actions are marked as undone, or as restored. Refresh the entries that it returns."""
    if not tally.has_texts:
        return set()
    edits: list[TextEdit] = []
    decided: set[int] = set()
    for batch in batches(sorted(action_ids)):
        edits += TextEdit.objects.filter(action__in=batch).order_by("pk")
        decided.update(Decision.on_tokens.filter(action__in=batch).values_list("token", flat=True))
    if undone:
        # Reverting a load takes its text away, but not once people have worked on it.
        kept = [edit for edit in edits if edit.before.get("deleted") and _has_personal_decisions(edit.text)]
        moved = _carry_out([(edit, edit.after, edit.before) for edit in reversed(edits) if edit not in kept])
        _refuse_to_hide_decisions(moved)
    else:
        moved = _carry_out([(edit, edit.before, edit.after) for edit in edits])
    trained = lexicon.versions.filter(number=tally.model_number or 0, last_action__gte=min(action_ids))
    # Only a training takes back what a training has learned.
    follow_up.must_train |= bool(decided or any("deleted" in edit.after for edit in edits)) and trained.exists()
    return refresh_tokens(lexicon, tally, sorted(decided | moved.keys())) | _settle_words(moved)


def _has_personal_decisions(text: Text) -> bool:
    return personal_token_decisions().filter(token__sentence__text=text).exists()


def _refuse_to_hide_decisions(moved: Mapping[int, Token]) -> None:
    for batch in batches(pk for pk, token in moved.items() if token.deleted):
        if decision := personal_token_decisions().filter(token__in=batch).first():
            message = _(
                "That would take “%(word)s” out of its sentence, and it has been glossed since. Undo that first."
            )
            raise UserError(message % {"word": decision.token})


def _carry_out(steps: Sequence[tuple[TextEdit, Values, Values]]) -> dict[int, Token]:
    """Each step is an edit, the values that it expects and those that it sets. Returns the tokens that came or went."""
    texts = Text.objects.in_bulk({edit.text_id for edit, _old, _new in steps})
    sentences = Sentence.objects.in_bulk({edit.sentence_id for edit, _old, _new in steps if edit.sentence_id})
    present = tokens_by_sentence({edit.sentence_id or 0 for edit, _old, new in steps if "tokens" in new})
    lists = {pk: listed(tokens) for pk, tokens in present.items()}
    unsettled: set[int] = set()
    for edit, old, new in steps:
        row = sentences[edit.sentence_id] if edit.sentence_id else texts[edit.text_id]
        for name, value in new.items():
            if name == "forms":
                update_rows([Token(pk=int(pk), form=form) for pk, form in value.items()], ["form"])
                continue
            if name == "words":
                _change_words(old[name], value, texts[edit.text_id])
                continue
            if (lists.get(row.pk, []) if name == "tokens" else getattr(row, name)) not in (old[name], value):
                raise _changed_since(texts[edit.text_id])
            if name == "tokens":
                lists[row.pk] = value
            else:
                setattr(row, name, value)
        if "deleted" in new:
            unsettled.update(Sentence.objects.filter(text=edit.text_id).values_list("pk", flat=True))
        elif "tokens" in new or ("number" in new and None in (old["number"], new["number"])):
            unsettled.add(row.pk)
    update_rows(list(sentences.values()), SENTENCE_FIELDS)
    for text in texts.values():
        text.save()
        last = text.sentences.aggregate(last=Max("number"))["last"]
        TextTally.objects.filter(text=text).update(sentences=last or 0)
    return _place_tokens(unsettled, lists)


def _change_words(old: Mapping[str, Values], new: Mapping[str, Values], text: Text) -> None:
    """By the id of a token, its further lines."""
    for token in Token.objects.filter(pk__in=new):
        for name, value in new[str(token.pk)].items():
            if getattr(token, name) not in (old[str(token.pk)][name], value):
                raise _changed_since(text)
        Token.objects.filter(pk=token.pk).update(**new[str(token.pk)])


def _changed_since(text: Text) -> UserError:
    return UserError(_("“%(title)s” has been changed again since. Undo the later change first.") % {"title": text})


def _place_tokens(sentence_ids: Collection[int], lists: Mapping[int, list[list[Any]]]) -> dict[int, Token]:
    places = {pk: (position, space) for tokens in lists.values() for position, (pk, space) in enumerate(tokens)}
    moved = {}
    for batch in batches(sorted(sentence_ids)):
        shown = Sentence.objects.filter(pk__in=batch, text__deleted=False).exclude(number=None)
        shown_ids = set(shown.values_list("pk", flat=True))
        tokens = list(Token.objects.filter(sentence__in=batch))
        for token in tokens:
            if token.sentence_id in lists:
                token.position, token.space_after = places.get(token.pk, (None, token.space_after))
            deleted = token.position is None or token.sentence_id not in shown_ids
            if deleted != token.deleted:
                token.deleted, moved[token.pk] = deleted, token
        update_rows(tokens, ("position", "space_after", "deleted"))
    return moved


def _settle_words(moved: Mapping[int, Token]) -> set[int]:
    """A slip that was mended must not stay behind in the lexicon as a word to review."""
    changed = set()
    in_use = Exists(Token.objects.filter(entry=OuterRef("pk"), deleted=False))
    decided = Exists(Decision.objects.filter(entry=OuterRef("pk"), action__undone=False))
    for batch in batches({token.entry_id for token in moved.values() if token.entry_id}):
        words = TextWord.objects.filter(pk__in=batch)
        bare = words.filter(~in_use, ~decided, entry__deleted=False, entry__from_gold=True, entry__gloss="")
        for found, is_gone in ((bare, True), (words.filter(in_use, is_gone=True), False)):
            entry_ids = list(found.values_list("pk", flat=True))
            TextWord.objects.filter(pk__in=entry_ids).update(is_gone=is_gone)
            Entry.objects.filter(pk__in=entry_ids).update(deleted=is_gone)
            changed.update(entry_ids)
    return changed
