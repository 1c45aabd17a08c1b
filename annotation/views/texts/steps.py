"""Take the steps that the interlinear screen sends through its outbox."""

from collections.abc import Mapping
from itertools import zip_longest

from django.db.models import Q
from django.shortcuts import get_object_or_404

from annotation.engines.base import Json
from annotation.models import Action, Decision
from annotation.models.tokens import TextEdit
from annotation.review.follow_up import FollowUp
from annotation.texts import editing
from annotation.texts.annotating import Said, annotate, mark_as_word
from annotation.texts.deciding import TokenRuling, decide_tokens
from annotation.views.common import Request
from annotation.views.review.bodies import choice_in, ids, senses_in, value
from annotation.views.review.steps import Taker, kind_of_decision, request_id_of, rulings_of, take_back
from lexicon.text_models import Sentence


def _gloss(request: Request, step: Json, later: FollowUp) -> Json:
    rulings = [_ruling(each) for each in rulings_of(step)]
    kind, request_id = kind_of_decision(step), request_id_of(step)
    outcome = decide_tokens(request.lexicon, request.user, rulings, request_id=request_id, kind=kind, later=later)
    return {"conflicts": outcome.conflicts}


def _ruling(given: Json) -> TokenRuling:
    token, version = value(given, "token", int), value(given, "version", int)
    shown = choice_in(value(given, "shown", dict, {}))
    choice = choice_in(next(iter(value(given, "choices", list)), None))
    return TokenRuling(token, version, choice, shown["analysis"], shown["morph_gloss"], senses_in(given))


def _retype(request: Request, step: Json, later: FollowUp) -> Json:
    editing.retype(
        _sentence(request, step),
        request.user,
        ids(step, "tokens"),
        value(step, "text", str),
        as_one_word=value(step, "joins", bool, False),
        request_id=request_id_of(step),
        later=later,
    )
    return {}


def _translate(request: Request, step: Json, later: FollowUp) -> Json:
    text, seen = value(step, "text", str), value(step, "seen", str) if "seen" in step else None
    editing.translate(_sentence(request, step), request.user, text, seen=seen, request_id=request_id_of(step))
    return {}


def _annotate(request: Request, step: Json, later: FollowUp) -> Json:
    seen = _said(value(step, "seen", dict, {}))
    annotate(_sentence(request, step), request.user, _said(step), seen=seen, request_id=request_id_of(step))
    return {}


def _said(given: Json) -> Said:
    morphs = [_lines({"morphs": each}, "morphs") for each in value(given, "morphs", list, [])]
    token_id = value(given, "token", int, 0) or None
    return Said(_lines(given, "lines"), _lines(given, "translations"), token_id, _lines(given, "word"), morphs)


def _lines(step: Json, name: str) -> dict[str, str]:
    given = value(step, name, dict, {})
    return {line: value(given, line, str) for line in given}


def _word(request: Request, step: Json, later: FollowUp) -> Json:
    sentence, token, as_word = _sentence(request, step), value(step, "token", int), value(step, "as_word", bool)
    mark_as_word(sentence, request.user, token, as_word=as_word, request_id=request_id_of(step), later=later)
    return {}


def _undo(request: Request, step: Json, later: FollowUp) -> Json:
    """Its result names the `token` and the sentence's `number` at which the step was made."""
    in_this_text = Q(kind__in=(Action.Kind.GLOSS, Action.Kind.TEXT), data__text=value(step, "in_text", int, 0))
    action, result = take_back(request, step, later, in_this_text & ~Q(request_id=""))
    if not action:
        return result
    decisions = Decision.on_tokens.filter(action=action)
    if first := decisions.order_by("pk").values_list("token", "token__sentence__number").first():
        later_ones = Decision.on_tokens.filter(token__in=decisions.values("token"), action__gt=action.pk)
        is_decided_since = later_ones.filter(action__undone=False).exists()
        return result | {"token": first[0], "number": first[1], "is_decided_since": is_decided_since}
    if edit := action.text_edits.select_related("sentence").exclude(sentence=None).first():
        return result | {"token": _first_retyped(edit), "number": edit.sentence and edit.sentence.number}
    return result


def _first_retyped(edit: TextEdit) -> int | None:
    before, after = edit.before.get("tokens", []), edit.after.get("tokens", [])
    gone = {pk for pk, _space in before} - {pk for pk, _space in after}
    changed = [old[0] for old, new in zip_longest(before, after) if old and old != new]
    return next(
        (pk for pk in changed if pk in gone), next(iter([*changed, *map(int, edit.after.get("words", ()))]), None)
    )


def _sentence(request: Request, step: Json) -> Sentence:
    sentences = Sentence.objects.filter(text__lexicon=request.lexicon).select_related("text")
    sentence = get_object_or_404(sentences, pk=value(step, "sentence", int))
    sentence.text.lexicon = request.lexicon
    return sentence


TOKEN_STEPS: Mapping[str, Taker] = {
    "gloss": _gloss,
    "retype": _retype,
    "translate": _translate,
    "annotate": _annotate,
    "word": _word,
    "undo": _undo,
}
