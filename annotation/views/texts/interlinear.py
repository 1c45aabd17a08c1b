"""The interlinear screen, and the JSON that its script exchanges with the server."""

from django.db.models import QuerySet
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path, reverse

from annotation.access import hidden_texts
from annotation.engines.base import Json
from annotation.models import Job
from annotation.models.morphs import Use
from annotation.models.text_records import stored_tokens
from annotation.models.tokens import TokenStanding
from annotation.review.follow_up import FollowUp
from annotation.review.gold import Choice
from annotation.texts.blind import hides_token_proposal, visible_token_decisions
from annotation.texts.concordance import occurrences, undecided_like
from annotation.texts.deciding import word_of
from annotation.texts.places import next_disputed, next_waiting
from annotation.texts.proposing import glosses_for
from annotation.views.common import Request, lexicon_view, whole_number
from annotation.views.display import shown_choice
from annotation.views.review.bodies import body_of, ids, script_view, value
from annotation.views.review.editor import Typed, check_typed, complete_morph
from annotation.views.review.steps import MAX_RULINGS, script_setup, take_steps
from annotation.views.texts.display import as_examples, dropped_by, occurrence_row, sentence_rows
from annotation.views.texts.lines import added_languages, languages_of
from annotation.views.texts.listing import id_in, number_in, text_in, writers
from annotation.views.texts.steps import TOKEN_STEPS
from lexicon.models import Role
from lexicon.text_models import Sentence, Text

PAGE = 15
MAX_SENTENCES = 50


@lexicon_view(Role.VIEWER)
def screen(request: Request, text_id: int) -> HttpResponse:
    """It opens at the `sentence` with this number, or the first `disputed` from there on; or else where work waits."""
    text, asked, token_id = text_in(request, text_id), number_in(request, "sentence"), number_in(request, "token")
    if "disputed" in request.GET and (token := next_disputed(text, asked)):
        asked, token_id = token.sentence.number or 1, token.pk
    number = min(asked or next_waiting(text, request.user) or 1, text.tally.sentences)
    routes = {name: f"text-{name}" for name in ("save", "check", "others", "history", "example")}
    setup = script_setup(request, "morphapp-texts", concordance="concordance", entries="entries", **routes)
    setup["urls"]["sentences"] = reverse("text-sentences", args=[text.lexicon_id, text.pk])
    setup |= {
        "text": text.pk,
        "annotator": request.role >= Role.ANNOTATOR,
        "curator": request.role >= Role.CURATOR,
        "start": {"number": number, "token": token_id},
        "page": PAGE,
        "added_languages": added_languages(text),
        "first": _answer(request, text, _page(text, max(1, number - 1))),
    }
    return render(
        request,
        "texts/screen.html",
        {"text": text, "setup": setup, "writers": writers(), "languages": languages_of(text)},
    )


@lexicon_view(Role.VIEWER)
def sentences(request: Request, text_id: int) -> HttpResponse:
    """A page `from` a number, or from the next that is `waiting` after it; or else those with the `id`s given."""
    text, first = text_in(request, text_id), number_in(request, "from")
    if first and "waiting" in request.GET:
        first = next_waiting(text, request.user, first) or 0
    if first:
        return JsonResponse(_answer(request, text, _page(text, first)))
    wanted = list(filter(None, map(whole_number, request.GET.getlist("id")[:MAX_SENTENCES])))
    return JsonResponse(_answer(request, text, text.sentences.filter(pk__in=wanted).exclude(number=None)))


def _page(text: Text, first: int) -> QuerySet[Sentence]:
    return text.sentences.filter(number__gte=first, number__lt=first + PAGE).order_by("number")


def _answer(request: Request, text: Text, shown: QuerySet[Sentence]) -> Json:
    lexicon = request.lexicon
    progress = {name: getattr(text.tally, name) for name in ("sentences", "words", "gold", "disputed")}
    progress |= {"model": lexicon.tally.model_number, "busy": lexicon.jobs.filter(state__in=Job.UNFINISHED).exists()}
    return {"sentences": sentence_rows(lexicon, request.user, list(shown)), "progress": progress}


@script_view
def save(request: Request) -> HttpResponse:
    body, later = body_of(request), FollowUp()
    on_screen = ids(body, "on_screen")  # entries
    results = take_steps(request, body, TOKEN_STEPS, later)
    later.run(request.lexicon, request.user, on_screen)
    return JsonResponse({"results": results})


@script_view
def check(request: Request) -> HttpResponse:
    """As for an entry, but glosses that were not typed are those that fit the sentence."""
    lexicon, body = request.lexicon, body_of(request)
    standing = _standing(request, value(body, "token", int))
    if "complete" in body:
        return JsonResponse(complete_morph(lexicon, standing.token.form, body["complete"]))
    is_hidden = hides_token_proposal(lexicon, standing)
    typed = Typed.read(body, may_find=not is_hidden and not hidden_texts(lexicon, [standing.token.form]))

    def propose(choice: Choice) -> str:
        return "" if is_hidden else glosses_for(lexicon, standing.token, choice)

    held = Use.objects.filter(attestation__token_standings=standing)
    answer, sentence_id = check_typed(lexicon, word_of(standing), typed, held, propose), standing.token.sentence_id
    records = [each.record for each in stored_tokens([sentence_id])[sentence_id] if each.pk == standing.pk]
    return JsonResponse(answer | {"drops": "".join(dropped_by(each, answer["choice"]) for each in records)})


@lexicon_view(Role.ANNOTATOR)
def others(request: Request) -> HttpResponse:
    """The word's other undecided tokens, to preview a choice on."""
    standings = undecided_like(request.lexicon, _standing(request, id_in(request, "token")).token, MAX_RULINGS)
    versions = {each.pk: each.version for each in standings[: MAX_RULINGS - 1]}
    found = occurrences([each.token for each in standings if each.pk in versions])
    rows = [occurrence_row(each) | {"version": versions[each.token_id]} for each in found]
    return JsonResponse({"others": rows, "has_more": len(standings) == MAX_RULINGS})


@lexicon_view(Role.VIEWER)
def history(request: Request) -> HttpResponse:
    decisions = visible_token_decisions(request.lexicon, _standing(request, id_in(request, "token")), request.user)
    rows = [(each, shown_choice(each.choices[0], has_morphs=True)) for each in decisions]
    return render(request, "texts/history.html", {"decisions": rows})


@lexicon_view(Role.VIEWER)
def example(request: Request) -> HttpResponse:
    present = Sentence.objects.filter(text__lexicon=request.lexicon, text__deleted=False).exclude(number=None)
    return JsonResponse(as_examples([get_object_or_404(present, pk=id_in(request, "sentence"))]))


def _standing(request: Request, token_id: int) -> TokenStanding:
    standings = TokenStanding.objects.filter(text__lexicon=request.lexicon, text__deleted=False)
    return get_object_or_404(standings.select_related("token__entry", "token__sentence"), pk=token_id)


urlpatterns = [
    path("texts/<int:text_id>/", screen, name="text"),
    path("texts/<int:text_id>/sentences/", sentences, name="text-sentences"),
    path("texts/save/", save, name="text-save"),
    path("texts/check/", check, name="text-check"),
    path("texts/others/", others, name="text-others"),
    path("texts/history/", history, name="text-history"),
    path("texts/example/", example, name="text-example"),
]
