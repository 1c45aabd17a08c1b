"""Say more about a word or a sentence: notes, flags, further lines, and that a token is no word. Each can be undone."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from annotation.access import require
from annotation.engines.base import Json
from annotation.inventory.changing import write_entry
from annotation.inventory.edits import edit
from annotation.models import Action
from annotation.models.locks import locked
from annotation.models.morphs import Use
from annotation.models.text_records import morph_records, stored_morphs, stored_tokens
from annotation.models.tokens import TextEdit
from annotation.review.deciding import check_text, sent_before
from annotation.review.follow_up import FollowUp
from annotation.review.text_edits import listed, tokens_by_sentence
from annotation.texts.editing import (
    change_text,
    copy_lines,
    make_edit,
    new_tokens,
    present_sentence,
    refuse_to_drop_others_work,
    refuse_to_overwrite,
)
from lexicon.formats.interlinear.further_lines import (
    FLAG,
    GLOSS,
    LITERAL,
    NOTE,
    POS,
    cut_away,
    kind_of,
    morphs_of,
    title_of,
)
from lexicon.formats.interlinear.records import TokenRecord
from lexicon.formats.interlinear.tokens import is_word
from lexicon.messages import UserError
from lexicon.models import Role
from lexicon.spelling import normal
from lexicon.text_models import Sentence, Text, Token
from lexicon.writing_systems import is_tag

Lines = Mapping[str, str]
MAX_LINES = 40  # of one word or sentence, and languages of one text
_LINE = re.compile(r"[a-z]+(:.{1,100})?")


@dataclass(frozen=True)
class Said:
    """Only the lines that change. An empty value empties its line."""

    sentence: Lines = field(default_factory=dict)
    translations: Lines = field(default_factory=dict)
    token_id: int | None = None
    word: Lines = field(default_factory=dict)
    morphs: Sequence[Lines] = ()  # for each morph of the word's gold, if any changes


def annotate(sentence: Sentence, user: User, said: Said, *, seen: Said | None = None, request_id: str = "") -> Action:
    """`seen` has the values that the person was shown in place of the new ones."""
    lexicon = sentence.text.lexicon
    role = require(lexicon, user, Role.ANNOTATOR)
    with locked(lexicon) as tally:
        if earlier := sent_before(lexicon, user, request_id):
            return earlier
        present, before, after = present_sentence(sentence), dict[str, object](), dict[str, object]()
        if said.sentence:
            before["lines"], after["lines"] = present.lines, _with(present.lines, said.sentence, NOTE, LITERAL, FLAG)
        if said.translations:
            before["translations"], after["translations"] = present.translations, _translations(present, said)
        token = _token(sentence, said.token_id) if said.token_id else None
        if seen:
            _refuse_to_overwrite(present.lines, seen.sentence, said.sentence)
            _refuse_to_overwrite(dict(present.translations), seen.translations, said.translations, _("Translation"))
            _refuse_to_overwrite((token and token.lines) or {}, seen.word, said.word)
        if token:
            values = _word_values(token, said)
            before["words"] = {str(token.pk): {name: getattr(token, name) for name in values}}
            after["words"] = {str(token.pk): values}
        typed = (
            each for lines in (said.sentence, said.translations, said.word, *said.morphs) for each in lines.items()
        )
        summary = " · ".join("⚑" if line == FLAG else normal(value) or "∅" for line, value in typed)
        change = TextEdit(sentence=sentence, before=before, after=after)
        named = f"{token.form}: {summary}" if token else summary
        action = make_edit(sentence.text, user, tally, change, named, FollowUp(), request_id)
        if token:
            _teach_senses(action, token, said.morphs, role)
        return action


def _refuse_to_overwrite(present: Lines, seen: Lines, new: Lines, title: str = "") -> None:
    for line, value in new.items():
        refuse_to_overwrite(title or title_of(line), present.get(line, ""), seen.get(line), value)


def _with(lines: Lines | None, changed: Lines, *kinds: str) -> dict[str, str]:
    check_text("".join([*changed, *changed.values()]))
    merged = {**(lines or {}), **{line: normal(value) for line, value in changed.items()}}
    for line in changed:
        if not _LINE.fullmatch(line) or kind_of(line) not in kinds or len(merged) > len(lines or ()) + MAX_LINES:
            raise UserError(_("“%(line)s” is not a line that can be edited here.") % {"line": line[:100]})
    return {line: value for line, value in merged.items() if value or line != FLAG}


def _translations(sentence: Sentence, said: Said) -> list[list[str]]:
    """A second translation does not become the main one, even if that is missing."""
    check_text("".join([*said.translations, *said.translations.values()]))
    if len(said.translations) > MAX_LINES:
        raise UserError(_("A text can have up to %(most)d languages.") % {"most": MAX_LINES})
    translations = dict(sentence.translations) or {"": ""}
    return [
        [label, each] for label, each in (translations | {k: normal(v) for k, v in said.translations.items()}).items()
    ]


def _token(sentence: Sentence, token_id: int) -> Token:
    if token := sentence.tokens.filter(pk=token_id, deleted=False).first():
        return token
    raise UserError(_("These words do not stand side by side in the sentence. Somebody may have changed it meanwhile."))


def _word_values(token: Token, said: Said) -> Json:
    values: Json = {"in_file": token.in_file or {"lines": token.lines, "morphs": token.morphs}}
    if said.word:
        values["lines"] = _with(token.lines, said.word, NOTE, FLAG, GLOSS, POS) or None
    if any(said.morphs):
        [record] = [
            each.record for each in stored_tokens([token.sentence_id])[token.sentence_id] if each.pk == token.pk
        ]
        morphs = morphs_of(record)
        if len(morphs) != len(said.morphs) or any(GLOSS in lines for lines in said.morphs):
            raise UserError(_("“%(word)s” was changed or taken out of its sentence meanwhile.") % {"word": token})
        pairs = zip(morphs, said.morphs, strict=True)
        edited = [replace(morph, lines=_with(morph.lines, lines, GLOSS, POS)) for morph, lines in pairs]
        # Those of an earlier cut stay, for the day that it is taken back.
        values["morphs"] = stored_morphs([*edited, *cut_away(record, record)])
    return values


def _teach_senses(action: Action, token: Token, morphs: Sequence[Lines], role: int) -> None:
    """A part of speech is the sense's, unless this place had one of its own. Only a curator changes the dictionary."""
    in_file = token.in_file["morphs"] if token.in_file else token.morphs
    had_its_own = any(morph.lines.get(POS) for morph in morph_records(in_file))
    typed = {position: lines[POS] for position, lines in enumerate(morphs) if POS in lines}
    uses = Use.objects.filter(attestation__token_standings__token=token, position__in=typed)
    for use in uses.select_related("sense", "morpheme"):
        sense = use.sense
        if not sense or (sense.pos and had_its_own) or (sense.in_dictionary and role < Role.CURATOR):
            continue
        edit(action, sense, pos=normal(typed[use.position]))
        if sense.in_dictionary:
            write_entry(action, use.morpheme)


def mark_as_word(
    sentence: Sentence, user: User, token_id: int, *, as_word: bool, request_id: str = "", later: FollowUp | None = None
) -> Action:
    """A laugh, a false start or a word of another language stays in its sentence, but has no entry and no gold."""
    lexicon = sentence.text.lexicon
    role, follow_up = require(lexicon, user, Role.ANNOTATOR), later or FollowUp()
    with locked(lexicon) as tally:
        if earlier := sent_before(lexicon, user, request_id):
            return earlier
        old = _token(sentence, token_id)
        if not is_word(old.form):
            raise UserError(_("“%(mark)s” is punctuation.") % {"mark": old.form})
        new = old
        if as_word != bool(old.entry_id):
            if role < Role.CURATOR:
                refuse_to_drop_others_work([old], user)
            record = TokenRecord(old.form, is_word=as_word)
            new = (as_word and _before_the_mark(old)) or new_tokens(sentence, tally, {0: record}, bool(old.position))[0]
            copy_lines(old, new)
            # Only a training takes back what a training has learned.
            follow_up.must_train |= Token.objects.filter(pk=old.pk, standing__attestation__isnull=False).exists()
        before = listed(tokens_by_sentence([sentence.pk])[sentence.pk])
        after = [[new.pk if pk == old.pk else pk, space_after] for pk, space_after in before]
        change = TextEdit(sentence=sentence, before={"tokens": before}, after={"tokens": after})
        summary = f"[{old.form}] → {old.form}" if as_word else f"{old.form} → [{old.form}]"
        action = make_edit(sentence.text, user, tally, change, summary, follow_up, request_id)
    if not later:
        follow_up.run(lexicon, user)
    return action


def _before_the_mark(token: Token) -> Token | None:
    """The word that it was, with its decisions."""
    for change in token.sentence.edits.filter(action__undone=False, before__has_key="tokens").order_by("-pk"):
        before, after = ([pk for pk, _space in each["tokens"]] for each in (change.before, change.after))
        if token.pk in after and token.pk not in before and len(before) == len(after):
            earlier = Token.objects.filter(pk=before[after.index(token.pk)], form=token.form, position=None)
            return earlier.exclude(entry=None).first()
    return None


def set_languages(text: Text, user: User, tags: Mapping[str, str]) -> Action:
    """By the label of a translation or a further gloss. A label that the text has no line for yet offers one."""
    for tag in tags.values():
        if tag and not is_tag(tag):
            raise UserError(_("“%(tag)s” is not a language tag, such as es, tpi or zh-Hant.") % {"tag": tag[:40]})
    languages = {**Text.objects.get(pk=text.pk).languages, **tags}
    if len(set(languages.values())) > MAX_LINES:
        raise UserError(_("A text can have up to %(most)d languages.") % {"most": MAX_LINES})
    summary = ", ".join(f"{label or text} → {tag or '?'}" for label, tag in tags.items())
    return change_text(text, user, {"languages": languages}, summary)
