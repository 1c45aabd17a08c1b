"""Mend a text: retype, split and join its tokens, translate a sentence, rename or delete it. Each can be undone."""

from collections.abc import Sequence
from dataclasses import replace

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from annotation.access import require
from annotation.engines.base import Json
from annotation.models import Action, Standing, Status, Tally
from annotation.models.locks import locked
from annotation.models.tokens import TextEdit
from annotation.review.deciding import check_text, sent_before
from annotation.review.follow_up import FollowUp
from annotation.review.standings import refresh
from annotation.review.text_edits import listed, make_edits, tokens_by_sentence
from annotation.review.token_standings import live_token_decisions
from annotation.texts.recordings import erase_unused
from annotation.texts.words import add_tokens, entries_for, new_token
from lexicon.formats.interlinear.changes import kept_places, same_words
from lexicon.formats.interlinear.records import TokenRecord
from lexicon.formats.interlinear.tokens import is_word, tokens_of
from lexicon.formats.limits import MAX_WORD_LETTERS
from lexicon.messages import UserError
from lexicon.models import Lexicon, Role
from lexicon.spelling import normal
from lexicon.text_models import MAX_TITLE_LENGTH, Recording, Sentence, Text, Token

# Typed where a token ends and the text has no space, as before a clitic or in Thai.
SPLIT_SIGN = "|"


def retype(
    sentence: Sentence,
    user: User,
    token_ids: Sequence[int],
    wording: str,
    *,
    as_one_word: bool = False,
    request_id: str = "",
    later: FollowUp | None = None,
) -> Action:
    """Put `wording` in the place of neighbouring tokens. Those that it still holds keep their decisions."""
    lexicon = sentence.text.lexicon
    role = require(lexicon, user, Role.ANNOTATOR)
    records, follow_up = _records(lexicon, wording, as_one_word), later or FollowUp()
    with locked(lexicon) as tally:
        if earlier := sent_before(lexicon, user, request_id):
            return earlier
        present = tokens_by_sentence([sentence.pk])[sentence.pk]
        start = _place_of(token_ids, present)
        old = present[start : start + len(token_ids)]
        if not records and len(old) == len(present):
            raise UserError(_("A sentence cannot be left empty."))
        if records:
            records[-1] = replace(records[-1], space_after=old[-1].space_after)
        places = kept_places([normal(each.form) for each in old], [each.text for each in records])
        kept = {new: old[at] for new, at in places.items() if records[new].is_word == bool(old[at].entry_id)}
        if role < Role.CURATOR:
            refuse_to_drop_others_work([each for each in old if each not in kept.values()], user)
        added = new_tokens(sentence, tally, {at: each for at, each in enumerate(records) if at not in kept}, start > 0)
        _hand_on([each for each in old if each not in kept.values()], list(added.values()))
        middle = [[(kept | added)[at].pk, record.space_after] for at, record in enumerate(records)]
        tokens = [*listed(present[:start]), *middle, *listed(present[start + len(old) :])]
        if not records and start:
            tokens[start - 1][1] |= old[-1].space_after
        summary = f"{' '.join(each.form for each in old)} → {' '.join(each.text for each in records)}"
        edit = TextEdit(sentence=sentence, before={"tokens": listed(present)}, after={"tokens": tokens})
        action = make_edit(sentence.text, user, tally, edit, summary, follow_up, request_id)
        words = Standing.objects.filter(pk__in=[each.entry_id for each in added.values()], status=Status.NONE)
        follow_up.edited += words.values_list("pk", flat=True)
    if not later:
        follow_up.run(lexicon, user)
    return action


def _records(lexicon: Lexicon, wording: str, as_one_word: bool) -> list[TokenRecord]:
    check_text(wording)
    records = []
    if as_one_word and normal(wording):
        records.append(TokenRecord("".join(normal(wording).split())))
    else:
        for part in wording.split(SPLIT_SIGN):
            if found := tokens_of(normal(part), lexicon.writing_system):
                records += [*found[:-1], replace(found[-1], space_after=part[-1].isspace())]
    if any(each.is_word and len(each.text) > MAX_WORD_LETTERS for each in records):
        raise UserError(_("An entry has from 1 to %(most)d letters.") % {"most": MAX_WORD_LETTERS})
    return records


def _place_of(token_ids: Sequence[int], present: Sequence[Token]) -> int:
    ids = [token.pk for token in present if not token.deleted]
    if token_ids and token_ids[0] in ids:
        start = ids.index(token_ids[0])
        if ids[start : start + len(token_ids)] == list(token_ids):
            return start
    raise UserError(_("These words do not stand side by side in the sentence. Somebody may have changed it meanwhile."))


def refuse_to_drop_others_work(tokens: Sequence[Token], user: User) -> None:
    decisions = live_token_decisions([token.pk for token in tokens])
    for token in tokens:
        if any(each.action.user_id != user.pk or not each.is_personal for each in decisions[token.pk]):
            message = _("Somebody else has glossed “%(word)s”, so only a curator may retype it.")
            raise UserError(message % {"word": token})


def new_tokens(sentence: Sentence, tally: Tally, records: dict[int, TokenRecord], is_inside: bool) -> dict[int, Token]:
    entries = entries_for(sentence.text.lexicon, tally, [list(records.values())], start_sentences=not is_inside)[0]
    tokens = {at: new_token(sentence.pk, record, entries) for at, record in records.items()}
    add_tokens(sentence.text, list(tokens.values()))
    return tokens


def _hand_on(gone: Sequence[Token], added: Sequence[Token]) -> None:
    """A word that is respelt keeps its further lines. Of one that is split, the part that is most like it does."""
    old, new = ([each for each in tokens if is_word(each.form)] for tokens in (gone, added))
    for at, was in same_words([each.form for each in old], [each.form for each in new])[0].items():
        copy_lines(old[was], new[at])


def copy_lines(old: Token, new: Token) -> None:
    lines = {name: getattr(old, name) for name in ("gloss", "pos", "lines", "morphs", "in_file")}
    Token.objects.filter(pk=new.pk).update(**lines)


def translate(
    sentence: Sentence, user: User, translation: str, *, seen: str | None = None, request_id: str = ""
) -> Action:
    """Set the main translation, in place of the one that was `seen`. Those in other languages stay."""
    lexicon = sentence.text.lexicon
    require(lexicon, user, Role.ANNOTATOR)
    check_text(translation)
    with locked(lexicon) as tally:
        if earlier := sent_before(lexicon, user, request_id):
            return earlier
        before = present_sentence(sentence).translations
        refuse_to_overwrite(_("Translation"), before[0][1] if before else "", seen, translation)
        after = [[before[0][0] if before else "", normal(translation)], *before[1:]]
        edit = TextEdit(sentence=sentence, before={"translations": before}, after={"translations": after})
        return make_edit(sentence.text, user, tally, edit, normal(translation), FollowUp(), request_id)


def refuse_to_overwrite(title: str, present: str, seen: str | None, new: str) -> None:
    """What a colleague has typed since the page was shown."""
    if seen is not None and present and normal(present) not in (normal(seen), normal(new)):
        raise UserError(
            _("Somebody changed “%(field)s” to “%(value)s” meanwhile.") % {"field": title, "value": present}
        )


def present_sentence(sentence: Sentence) -> Sentence:
    """As it is now. Call it inside `locked`."""
    if present := Sentence.objects.filter(pk=sentence.pk, text__deleted=False).exclude(number=None).first():
        return present
    raise UserError(_("This sentence, or its text, has been deleted meanwhile."))


def rename_text(text: Text, user: User, title: str) -> Action:
    check_text(title)
    if not 0 < len(normal(title)) <= MAX_TITLE_LENGTH:
        raise UserError(_("A title has from 1 to %(most)d characters.") % {"most": MAX_TITLE_LENGTH})
    return change_text(text, user, {"title": normal(title)}, f"{text} → {normal(title)}")


def set_recording(text: Text, user: User, recording: Recording | None) -> Action | None:
    """None takes it away. There is no action if the text has that one already."""
    if text.recording == recording:
        return None
    action = change_text(text, user, {"recording_id": recording and recording.pk}, f"{text} ♪ {recording or '∅'}")
    erase_unused()
    return action


def delete_text(text: Text, user: User) -> Action:
    """It stays in the database with its decisions, out of sight, and no longer adds to any entry's gold."""
    return change_text(text, user, {"deleted": True}, f"{text} → ∅")


def change_text(text: Text, user: User, values: Json, summary: str) -> Action:
    require(text.lexicon, user, Role.CURATOR)
    follow_up = FollowUp(must_train="deleted" in values)
    with locked(text.lexicon) as tally:
        if Text.objects.get(pk=text.pk).deleted:
            message = _("“%(word)s” has been deleted, so it cannot be changed. Activity can bring it back.")
            raise UserError(message % {"word": text})
        edit = TextEdit(before=Text.objects.values(*values).get(pk=text.pk), after=values)
        action = make_edit(text, user, tally, edit, summary, follow_up)
    follow_up.run(text.lexicon, user)
    return action


def make_edit(
    text: Text, user: User, tally: Tally, edit: TextEdit, summary: str, follow_up: FollowUp, request_id: str = ""
) -> Action:
    lexicon = text.lexicon
    action = lexicon.actions.create(
        user=user, kind=Action.Kind.TEXT, summary=summary[:200], request_id=request_id, data={"text": text.pk}
    )
    edit.action, edit.text = action, text
    follow_up.gold_changed += refresh(lexicon, tally, sorted(make_edits(lexicon, tally, [edit])))
    return action
