"""The list of a lexicon's morphemes, and the page of one."""

from django import forms
from django.core.paginator import Paginator
from django.db.models import Count, Exists, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Coalesce
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path
from django.utils.translation import gettext_lazy as _

from annotation.engines.base import Json
from annotation.inventory import listing, rows
from annotation.inventory.lookup import form_key
from annotation.models import Use
from annotation.views.common import Request, lexicon_view
from annotation.views.display import shown_choice
from lexicon.models import Entry, Lexicon, Role
from lexicon.morpheme_models import KINDS, Allomorph, Morpheme

PAGE = 100
EXAMPLES_IN_A_ROW, EXAMPLES_OF_A_SENSE = 3, 6


class InventoryForm(forms.Form):
    kind = forms.ChoiceField(label=_("Kind"), required=False, choices=(("", _("all")), *KINDS.items()))
    listed = forms.ChoiceField(
        label=_("In the dictionary"), required=False, choices=(("", _("all")), ("yes", _("yes")), ("no", _("no")))
    )
    search = forms.CharField(
        label=_("Search"), required=False, max_length=200, widget=forms.SearchInput({"dir": "auto"})
    )

    def narrow(self, lexicon: Lexicon) -> QuerySet[Morpheme]:
        self.is_valid()
        found, given = listing.morphemes(lexicon), self.cleaned_data
        if given.get("kind"):
            found = found.filter(kind=given["kind"])
        if given.get("listed"):
            found = found.filter(in_dictionary=given["listed"] == "yes")
        if search := given.get("search"):
            forms = Allomorph.objects.filter(morpheme=OuterRef("pk"), key__contains=form_key(search))
            means = Q(gloss__icontains=search) | Q(definition__icontains=search)
            found = found.filter(Exists(forms) | Exists(listing.senses().filter(means, morpheme=OuterRef("pk"))))
        return found


@lexicon_view(Role.VIEWER)
def inventory(request: Request) -> HttpResponse:
    """The morphemes of the most words come first."""
    form = InventoryForm(request.GET)
    words = Use.objects.filter(morpheme=OuterRef("pk")).values("morpheme").annotate(words=Count("entry", distinct=True))
    found = form.narrow(request.lexicon).alias(words=Coalesce(Subquery(words.values("words")), 0))
    page = Paginator(listing.with_details(found.order_by("-words", "form", "pk")), PAGE).get_page(
        request.GET.get("page")
    )
    shown = [(each, list(each.counts.entry_ids)[:EXAMPLES_IN_A_ROW]) for each in rows.listed(page)]
    texts = dict(Entry.objects.filter(pk__in=[pk for _row, pks in shown for pk in pks]).values_list("pk", "text"))
    listed = [(each, [texts[pk] for pk in pks]) for each, pks in shown]
    return render(request, "morphemes/list.html", {"form": form, "page": page, "rows": listed})


@lexicon_view(Role.VIEWER)
def morpheme_page(request: Request, morpheme_id: int) -> HttpResponse:
    morpheme = get_object_or_404(listing.with_details(listing.visible(request.lexicon)), pk=morpheme_id)
    (listed,) = rows.listed([morpheme])
    context = {
        "morpheme": morpheme,
        "listed": listed,
        "senses": [(sense, counts, _examples(sense.uses.all())) for sense, counts in listed.senses],
        "unglossed": _examples(morpheme.uses.filter(sense=None)),
        "homographs": listing.homographs(morpheme),
        "kinds": KINDS,
    }
    return render(request, "morphemes/detail.html", context)


def _examples(uses: QuerySet[Use]) -> list[Json]:
    return [shown_word(word, strings) for word, strings in listing.examples(uses, EXAMPLES_OF_A_SENSE)]


def shown_word(word: str, strings: tuple[str, str, str]) -> Json:
    choice = dict(zip(("analysis", "root", "morph_gloss"), strings, strict=True))
    return shown_choice(choice, has_morphs=True) | {"word": word}


urlpatterns = [
    path("morphs/", inventory, name="morphs"),
    path("morphs/<int:morpheme_id>/", morpheme_page, name="morpheme"),
]
