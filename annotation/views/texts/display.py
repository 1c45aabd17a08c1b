"""Sentences as plain data for the screen and the API, with nothing in it that this person may not see."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

from django.contrib.auth.models import User
from django.urls import reverse
from django.utils.translation import gettext as _

from annotation.engines.base import Answer, Json
from annotation.models import Decision, Status
from annotation.models.bulk import batches
from annotation.models.text_records import (
    StoredToken,
    parts_of_speech,
    sentence_records,
    stored_tokens,
    with_parts_of_speech,
)
from annotation.models.tokens import TokenStanding
from annotation.review.token_standings import live_token_decisions, token_verdict
from annotation.texts.blind import hides_token_proposal, is_blind_token
from annotation.texts.concordance import Occurrence
from annotation.texts.proposing import entries_in, propose
from annotation.views.display import shown_choice
from lexicon.analysis import without_style_codes
from lexicon.formats.interlinear.examples import EXAMPLE_STYLES, numbered_example
from lexicon.formats.interlinear.further_lines import cut_away, listed_values, morphs_of, word_lines
from lexicon.formats.interlinear.records import TokenRecord
from lexicon.formats.interlinear.tokens import is_word
from lexicon.models import Entry, Lexicon
from lexicon.text_models import Sentence, Token

MAX_MEANINGS = 6
_UNSETTLED = (Status.PENDING, Status.DISPUTED)


def sentence_rows(lexicon: Lexicon, user: User, sentences: Sequence[Sentence]) -> list[Json]:
    tokens = stored_tokens(sentence.pk for sentence in sentences)
    standings = _standings([token.pk for found in tokens.values() for token in found if token.entry_id])
    decisions = live_token_decisions([pk for pk, each in standings.items() if each.status in _UNSETTLED])
    entries = entries_in(lexicon, tokens)
    proposals = propose(lexicon, sentences, tokens, entries)

    of_senses = parts_of_speech(Token.objects.filter(sentence__in=[sentence.pk for sentence in sentences]))

    def row(token: StoredToken) -> Json:
        record = token.record
        shown = {"id": token.pk, "form": record.text, "space_after": record.space_after, "lines": word_lines(record)}
        if standing := standings.get(token.pk):
            shown["meanings"] = _meanings(token.record, entries[token.record.text])
            shown |= _word(lexicon, user, standing, decisions[token.pk], proposals[token.pk])
            return shown | _of_morphs(record, shown, of_senses[token.pk])
        return shown | {"entry": None, "no_word": is_word(record.text)}

    return [
        {
            name: getattr(sentence, name)
            for name in ("id", "number", "speaker", "start", "end", "starts_paragraph", "lines")
        }
        | {
            "translations": [{"language": language, "text": text} for language, text in sentence.translations],
            "tokens": [row(token) for token in tokens[sentence.pk]],
        }
        for sentence in sentences
    ]


def _of_morphs(token: TokenRecord, shown: Json, of_senses: dict[int, str]) -> Json:
    """The further lines of the gold's morphs, and what another cut would drop of them."""
    if not shown["gold"]:
        return {"at_stake": listed_values([word_lines(token)])}
    morphs = [{"form": each.form, "lines": each.lines} for each in morphs_of(with_parts_of_speech(token, of_senses))]
    return {
        "gold": shown["gold"] | {"morphs": morphs},
        "proposals": [each | {"drops": dropped_by(token, each)} for each in shown["proposals"]],
        "at_stake": listed_values([word_lines(token), *(morph.lines for morph in morphs_of(token))]),
    }


def dropped_by(token: TokenRecord, choice: Mapping[str, str]) -> str:
    """What is said of the morphs of the token's gold that this analysis does not have."""
    if not token.morphs or not token.analysis:
        return ""
    present = replace(token, morphs=tuple(morphs_of(token)))
    other = replace(present, analysis=choice["analysis"], root=choice["root"], morph_gloss=choice["morph_gloss"])
    return listed_values(morph.lines for morph in cut_away(present, other))


def _standings(token_ids: Sequence[int]) -> dict[int, TokenStanding]:
    standings = TokenStanding.objects.select_related("token", "attestation")
    return {each.pk: each for batch in batches(token_ids) for each in standings.filter(pk__in=batch)}


def _meanings(token: TokenRecord, entries: Sequence[Entry]) -> list[Json]:
    """What the file says of the word in this place, and then what the dictionary says of each homograph."""
    said = dict.fromkeys([(token.pos, token.gloss), *((entry.pos, entry.gloss) for entry in entries)])
    return [{"pos": pos, "gloss": without_style_codes(gloss)} for pos, gloss in said if pos or gloss][:MAX_MEANINGS]


def _word(
    lexicon: Lexicon, user: User, standing: TokenStanding, decisions: Sequence[Decision], answers: Sequence[Answer]
) -> Json:
    token, is_blind = standing.token, is_blind_token(lexicon, standing)
    opinions = token_verdict(decisions, lexicon).opinions if decisions else ()
    return {
        "entry": token.entry_id,
        "status": standing.status,
        "version": standing.version,
        "blind": is_blind,
        "blind_dispute": standing.blind and standing.status == Status.DISPUTED,
        "gold": next((_shown(**choice) for choice in standing.gold), None),
        "opinions": [
            {
                "by": str(each.action.user or "") if each.is_personal else "",
                "own": each.is_personal and each.action.user_id == user.pk,
                "choice": shown_choice(each.choices[0], has_morphs=True),
            }
            for each in opinions
            if each.action.user_id == user.pk or not is_blind
        ],
        "proposals": [] if hides_token_proposal(lexicon, standing) else [_proposal(answer) for answer in answers],
    }


def _proposal(answer: Answer) -> Json:
    return _shown(answer.analysis, answer.root, answer.morph_gloss) | {"confidence": round(float(answer.confidence), 3)}


@lru_cache(maxsize=5000)
def _shown(analysis: str, root: str, morph_gloss: str) -> Json:
    """A text has the same few words on every page. Never change what it returns."""
    return shown_choice({"analysis": analysis, "root": root, "morph_gloss": morph_gloss}, has_morphs=True)


def occurrence_row(found: Occurrence) -> Json:
    sentence, words = found.sentence, [each for each in found.hit if each.is_word]
    gold = [_shown(each.analysis, each.root, each.morph_gloss) if each.analysis else None for each in words]
    return {
        "token": found.token_id,
        "text": sentence.text_id,
        "title": sentence.text.title,
        "sentence": sentence.pk,
        "number": sentence.number,
        "before": found.before,
        "form": found.form,
        "after": found.after,
        "translation": sentence.translation,
        "gold": gold[0],
        "each_gold": gold,
        "sound": _sound(sentence),
    }


def _sound(sentence: Sentence) -> Json | None:
    """Where it is heard, in milliseconds of the recording's file."""
    text = sentence.text
    if not text.recording_id or sentence.start is None:
        return None
    return {
        "url": reverse("text-recording", args=[text.lexicon_id, text.pk]),
        "start": sentence.start + text.time_origin,
        "end": sentence.end and sentence.end + text.time_origin,
    }


def as_examples(sentences: Sequence[Sentence]) -> Json:
    """In each style for a paper. The table has plain text beside it, for programs that take no HTML."""
    records = list(sentence_records(sentences))
    styles = {
        name: {
            "title": _(title),
            "text": "\n".join(numbered_example(each, name, number) for number, each in enumerate(records, 1)),
        }
        for name, title in EXAMPLE_STYLES.items()
    }
    styles["word"] |= {"html": styles["word"]["text"], "text": styles.pop("plain")["text"]}
    lacking = sum(token.is_word and not token.analysis for each in records for token in each.tokens)
    return {"styles": list(styles.values()), "lacking": lacking}
