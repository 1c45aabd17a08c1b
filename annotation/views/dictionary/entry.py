"""An entry's page, which reads as a dictionary's entry."""

from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path

from annotation.access import hides_proposal, is_blind
from annotation.dictionary.lacking import parts_of_speech
from annotation.dictionary.senses import listed_senses
from annotation.engines.base import Json
from annotation.grammar.editing import analyzer_class_of
from annotation.inventory import listing
from annotation.learning.deep_roots import deep_root_of, has_deep_roots
from annotation.learning.versions import current_analyzer
from annotation.models import Action, Standing, Status
from annotation.texts.concordance import occurrences, tokens_that_may_be
from annotation.views import display
from annotation.views.common import Request, lexicon_view
from annotation.views.dictionary.senses import SenseForm
from annotation.views.texts.display import occurrence_row
from lexicon.analysis import Kind, without_style_codes
from lexicon.models import Entry, Lexicon, Role, entry_key
from lexicon.morpheme_models import Morpheme

MAX_RELATIVES = 40
MAX_OCCURRENCES = 8
LIKELY = 0.1  # A proposal after the first is folded away below this confidence.


@lexicon_view(Role.VIEWER)
def detail(request: Request, entry_id: int) -> HttpResponse:
    lexicon = request.lexicon
    standing = get_object_or_404(lexicon.standings.select_related("entry__proposal"), pk=entry_id)
    entry = standing.entry
    context: Json = {"entry": entry, "decisions": display.visible_decisions(standing, request.user)}
    if request.GET.get("part") == "history":
        return render(request, "entries/detail.html#history", context)
    row, has_morphs = display.rows(lexicon, request.user, [standing])[0], analyzer_class_of(lexicon).has_morphs
    proposals = [] if row["gold"] else [each for each in row["proposals"] if each["analysis"]]
    likely = proposals[:1] + [each for each in proposals[1:] if each["confidence"] >= LIKELY]
    examples = entry.examples if [entry.example, entry.translation] in entry.examples else []
    changes = lexicon.actions.filter(
        kind__in=(Action.Kind.EDIT, Action.Kind.DELETE, Action.Kind.MORPHEME), entry_edits__entry=entry
    )
    morpheme = listing.with_details(Morpheme.objects.filter(entry=entry, in_dictionary=True)).first()
    context |= {
        "row": row,
        "likely": likely,
        "unlikely": [each for each in proposals if each not in likely],
        "examples": [
            [without_style_codes(each) for each in pair]
            for pair in examples or [(entry.example, entry.translation), *entry.examples[1:]]
            if any(pair)
        ],
        "other_fields": [(name, value) for name, value in entry.extra.items() if value],
        "changes": changes.distinct().order_by("-pk"),
        "has_morphs": has_morphs,
        "may_edit": request.role >= Role.CURATOR and not entry.deleted,
    }
    if morpheme:
        context |= _of_morpheme(lexicon, morpheme)
    if has_morphs and not entry.deleted:
        context |= _of_word(lexicon, standing, morpheme)
    return render(request, "entries/detail.html", context)


def _of_morpheme(lexicon: Lexicon, morpheme: Morpheme) -> Json:
    counts = listing.count_uses([morpheme.pk])[1]
    senses = [
        {
            "sense": each,
            "meaning": without_style_codes(each.meaning),
            "definition": "" if each.definition == each.meaning else without_style_codes(each.definition),
            "counts": counts[each.pk],
            "form": SenseForm(sense=each),
        }
        for each in listed_senses(morpheme.pk)
    ]
    return {
        "morpheme": morpheme,
        "is_in_inventory": listing.morphemes(lexicon).filter(pk=morpheme.pk).exists(),
        "allomorphs": [Kind(morpheme.kind).cite(form) for form in listing.other_forms(morpheme)],
        "senses": senses,
        "lacking": [
            (each, counts[each.pk])
            for each in morpheme.senses.all()
            if not each.in_dictionary and counts[each.pk].words
        ],
        "new_sense": SenseForm(),
        "classes": parts_of_speech(lexicon),
    }


def _of_word(lexicon: Lexicon, standing: Standing, morpheme: Morpheme | None) -> Json:
    entry = standing.entry
    is_root = morpheme is None or morpheme.kind == Kind.ROOT
    # What the model makes of a word is a good part of a hidden proposal.
    is_hidden = hides_proposal(lexicon, standing) or (lexicon.blind_hides_proposal and not standing.gold)
    family = standing.family if is_root and (entry.root or not is_hidden) else ""
    others = Morpheme.objects.filter(uses__entry=entry).exclude(entry=entry, in_dictionary=True)
    found: Json = {
        "family": family,
        "most_relatives": MAX_RELATIVES,
        "relatives": _relatives(lexicon, entry, family, morpheme),
        "parts": list(dict.fromkeys(others.order_by("uses__choice", "uses__position"))),
    }
    if family and not is_hidden and has_deep_roots(lexicon):
        found["deep_root"] = deep_root_of(current_analyzer(lexicon), family)
    if lexicon.tally.has_texts and not is_blind(lexicon, standing):
        own = tokens_that_may_be(entry)
        inside = listing.tokens_using(morpheme.uses.exclude(entry=entry)) if morpheme else own.none()
        counts = own.count(), inside.count()
        shown = list(own[: max(MAX_OCCURRENCES // 2, MAX_OCCURRENCES - counts[1])])
        shown += inside[: MAX_OCCURRENCES - len(shown)]
        found |= {"rows": [occurrence_row(each) for each in occurrences(shown)], "token_counts": counts}
    return found


def _relatives(lexicon: Lexicon, entry: Entry, family: str, morpheme: Morpheme | None) -> list[Standing]:
    """The words whose gold has the morpheme, and those that the dictionary or gold puts under the same root."""
    standings = lexicon.standings.exclude(status=Status.DELETED).exclude(pk=entry.pk).select_related("entry")
    found = list(standings.filter(pk__in=morpheme.uses.values("entry"))[:MAX_RELATIVES]) if morpheme else []
    if family:
        is_root = entry.key == entry_key(family)
        # A root's gold relatives are found above, where its homographs' are not.
        is_known = (
            ~Q(entry__root="") & ~Q(status=Status.GOLD)
            if is_root and found
            else ~Q(entry__root="") | Q(status=Status.GOLD)
        )
        members = standings.filter(is_known, family=family).exclude(entry__key=entry_key(family))
        found += members.order_by("pk")[:MAX_RELATIVES]
    return sorted(dict.fromkeys(found), key=lambda each: each.entry.key)[:MAX_RELATIVES]


urlpatterns = [path("entries/<int:entry_id>/", detail, name="entry")]
