"""Change the lines that are ticked in the concordance."""

from collections.abc import Sequence

from django.contrib import messages
from django.http import HttpResponse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from annotation.engines.base import Json
from annotation.models import Status
from annotation.models.tokens import TokenStanding
from annotation.review.deciding import first_few
from annotation.texts.deciding import TokenRuling
from annotation.texts.regloss import regloss
from annotation.views.common import Request, back, lexicon_view, whole_number
from annotation.views.review.bodies import choice_in, malformed
from annotation.views.review.entries import offer_undo
from annotation.views.review.steps import MAX_RULINGS, script_setup
from lexicon.messages import UserError
from lexicon.models import Role


def ticking(request: Request, rows: Sequence[Json]) -> Json:
    """What the concordance's page needs, for these rows to be ticked. Each of them gets its `version`."""
    if request.role < Role.ANNOTATOR or not rows:
        return {}
    versions = dict(TokenStanding.objects.filter(pk__in=[row["token"] for row in rows]).values_list("pk", "version"))
    for row in rows:
        row["version"] = versions.get(row["token"], 0)
    lines = {row["token"]: {"form": row["form"], "gold": row["gold"]} for row in rows}
    return {"ticking": script_setup(request, check="text-check") | {"lines": lines}}


def _number(given: str, name: str) -> int:
    if (number := whole_number(given)) is None:
        raise malformed(name)
    return number


@require_POST
@lexicon_view(Role.ANNOTATOR)
def change(request: Request) -> HttpResponse:
    """Each `ticked` is a token and its version, as in `12:3`. The analysis is that of the token that was `edited`."""
    pairs = (each.partition(":") for each in request.POST.getlist("ticked")[:MAX_RULINGS])
    versions = {_number(token, "ticked"): _number(version, "ticked") for token, _colon, version in pairs}
    edited = whole_number(request.POST.get("edited", "")) or 0
    if edited not in versions:
        raise UserError(_("Tick the lines that you want to change."))
    senses = tuple(_number(each, "senses") for each in request.POST.get("senses", "").split()[:MAX_RULINGS])
    ruling = TokenRuling(edited, versions.pop(edited), choice_in(request.POST.dict()), senses=senses)
    done = regloss(request.lexicon, request.user, ruling, versions)
    offer_undo(request, _("Lines that you have decided: %(count)d.") % {"count": len(done.decided)}, done.action)
    if waiting := TokenStanding.objects.filter(pk__in=done.decided).exclude(status=Status.GOLD).count():
        text = _("Of those, pending or disputed until somebody else decides: %(count)d.")
        messages.warning(request, text % {"count": waiting})
    if done.passed_over:
        text = _(
            "Left as they were, since their gold lacks that morph or they wait for blind work: %(count)d (%(words)s)."
        )
        words = first_few(list(dict.fromkeys(done.passed_over)))
        messages.warning(request, text % {"count": len(done.passed_over), "words": words})
    return back(request)
