"""The concordance: its page, its table and its examples, and the first lines of it beside an entry."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property, partial
from typing import cast

from django import forms
from django.db.models import Count
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import path
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from annotation.access import is_blind
from annotation.engines.base import Json
from annotation.models.bulk import batches
from annotation.models.tokens import Attestation
from annotation.morphemes.sketch.evidence import Figure
from annotation.morphemes.sketch.whole import sketch_of
from annotation.texts.concordance import Occurrence, occurrences, tokens_that_may_be
from annotation.texts.notes import notes_in
from annotation.texts.patterns import terms_in
from annotation.texts.search import Search, as_table, tokens_in_order
from annotation.transfer.text_exports import texts_of
from annotation.views.common import Request, download, lexicon_view, page_number
from annotation.views.display import shown_choice
from annotation.views.texts import ticked
from annotation.views.texts.display import as_examples, occurrence_row
from annotation.views.texts.listing import id_in
from lexicon.formats.tables.writers import write_csv_rows
from lexicon.messages import UserError
from lexicon.models import Entry, Role
from lexicon.spelling import normal
from lexicon.text_models import Sentence, Token

PAGE = 50
LISTED_ANALYSES = 12
BESIDE_AN_ENTRY = 3
_COUNTED_TOGETHER = 10_000


class ConcordanceForm(forms.Form):
    kind = forms.ChoiceField(
        label=_("Find"),
        required=False,
        choices=(
            ("word", _("a word")),
            ("morph", _("a morph")),
            ("gloss", _("a gloss")),
            ("pattern", _("a pattern")),
            ("translation", _("a translation")),
            ("note", _("a note")),
        ),
    )
    q = forms.CharField(
        label=_("Search"),
        required=False,
        max_length=200,
        widget=forms.SearchInput({"dir": "auto", "class": "language"}),
    )
    figure = forms.CharField(required=False, widget=forms.HiddenInput)  # of the sketch, in place of those two
    text = forms.TypedChoiceField(label=_("Text"), required=False, coerce=int, empty_value=None)
    speaker = forms.CharField(label=_("Speaker"), required=False, max_length=200)
    pos = forms.CharField(label=_("Part of speech"), required=False, max_length=200)
    order = forms.ChoiceField(
        label=_("Sort by"),
        required=False,
        choices=(
            ("", _("place")),
            ("before", _("the word before")),
            ("hit", _("the word found")),
            ("after", _("the word after")),
        ),
    )

    def __init__(self, request: Request) -> None:
        super().__init__(request.GET)
        self.lexicon = request.lexicon
        for name in ("kind", "q") if request.GET.get("figure") else ("figure",):
            del self.fields[name]
        titles = texts_of(request.lexicon).values_list("pk", "title")
        cast(forms.ChoiceField, self.fields["text"]).choices = [("", _("all")), *titles]

    def clean(self) -> None:
        if self.cleaned_data.get("kind") == "pattern" and self.cleaned_data.get("q"):
            try:
                terms_in(self.cleaned_data["q"])
            except UserError as error:
                self.add_error("q", str(error))

    @cached_property
    def sketched(self) -> Figure | None:
        if not (self.is_valid() and self.cleaned_data.get("figure")):
            return None
        if figure := sketch_of(self.lexicon).figures.get(self.cleaned_data["figure"]):
            return figure
        raise UserError(gettext("The gold has changed since that sketch was shown. Open the sketch again."))

    @cached_property
    def search(self) -> Search | None:
        if not self.is_valid():
            return None
        given = self.cleaned_data
        filters = given["text"], given["speaker"], given["pos"]
        if figure := self.sketched:
            return Search("figure", figure.key, *filters, [pk for word in figure.words for pk in word.attestation_ids])
        return Search(given["kind"] or "word", given["q"], *filters) if given.get("q") else None

    def found(self) -> tuple[Search, list[int]]:
        """The search, and its hits in the order that was asked for."""
        if not self.search:
            raise UserError(gettext("Say what to search for."))
        return self.search, self.search.hits(self.lexicon, self.cleaned_data["order"])


def _on_page(request: Request, hits: Sequence[int]) -> list[Token]:
    start = (page_number(request) - 1) * PAGE
    return tokens_in_order(hits[start : start + PAGE])


@lexicon_view(Role.VIEWER)
def concordance(request: Request) -> HttpResponse:
    form, page = ConcordanceForm(request), page_number(request)
    context: Json = {"form": form}
    if form.search:
        search, hits = form.found()
        is_one_word = search.length == 1 and search.kind not in ("translation", "note")
        context |= {
            "kind": search.kind,
            "query": search.q,
            "count": len(hits),
            "analyses": _analyses(hits) if is_one_word else [],
            "rows": [_row(each) for each in occurrences(_on_page(request, hits), search.length)],
            "page": page,
            "has_next": len(hits) > page * PAGE,
        }
        context |= ticked.ticking(request, context["rows"]) if is_one_word else {}
    if figure := form.sketched:
        outside = [word for word in figure.words if not word.tokens]
        start = (page - 1) * PAGE
        context |= {"figure": figure, "entries": outside[start : start + PAGE]}
        context["has_next"] |= len(outside) > start + PAGE
    return render(request, "texts/concordance.html", context)


def _row(found: Occurrence) -> Json:
    return occurrence_row(found) | {"notes": [*notes_in(found.hit[0].lines), *notes_in(found.sentence.lines)]}


def _analyses(hits: Sequence[int]) -> list[Json]:
    """The commonest, each with its `count` of tokens."""
    counts: Counter[tuple[str, str]] = Counter()
    roots = {}
    for batch in batches(hits, _COUNTED_TOGETHER):
        found = Attestation.objects.filter(token_standings__in=batch).values_list("analysis", "morph_gloss", "root")
        for analysis, morph_gloss, root, count in found.annotate(count=Count("token_standings")):
            counts[analysis, morph_gloss] += count
            roots[analysis, morph_gloss] = root
    commonest = sorted(counts, key=lambda each: (-counts[each], each))[:LISTED_ANALYSES]
    return [
        shown_choice({"analysis": each[0], "morph_gloss": each[1], "root": roots[each]}, has_morphs=True)
        | {"count": counts[each]}
        for each in commonest
    ]


@lexicon_view(Role.VIEWER)
def table(request: Request) -> HttpResponseBase:
    """Every hit, for a spreadsheet."""
    search, hits = ConcordanceForm(request).found()
    write = partial(write_csv_rows, as_table(hits, search.length))
    return download(f"{request.lexicon}-{search.q}", "csv", "text/csv; charset=utf-8", write)


@lexicon_view(Role.VIEWER)
def examples(request: Request) -> HttpResponse:
    """The sentences of one page of hits."""
    sentence_ids = [token.sentence_id for token in _on_page(request, ConcordanceForm(request).found()[1])]
    sentences = Sentence.objects.in_bulk(sentence_ids)
    return render(request, "texts/examples.html", as_examples([sentences[pk] for pk in dict.fromkeys(sentence_ids)]))


@lexicon_view(Role.VIEWER)
def of_entry(request: Request) -> HttpResponse:
    """The first few, as a part of the review screen and of the entry's page."""
    entry = get_object_or_404(request.lexicon.entries, pk=id_in(request, "entry"))
    tokens = tokens_that_may_be(entry)
    found = occurrences(list(tokens[: BESIDE_AN_ENTRY + 1]))
    rows = [occurrence_row(each) for each in found if not _repeats_example(each, entry)][:BESIDE_AN_ENTRY]
    context = {"entry": entry, "rows": rows, "count": tokens.count()}
    return render(request, "texts/of_entry.html", context | {"is_blind": is_blind(request.lexicon, entry.standing)})


def _repeats_example(found: Occurrence, entry: Entry) -> bool:
    """The entry's own example stands just above, and the same sentence adds nothing until it is glossed."""
    sentence = found.before + found.form + found.after
    return not found.hit[0].analysis and normal(sentence) == normal(entry.example)


urlpatterns = [
    path("texts/concordance/", concordance, name="concordance"),
    path("texts/concordance/table/", table, name="concordance-table"),
    path("texts/concordance/examples/", examples, name="concordance-examples"),
    path("texts/concordance/change/", ticked.change, name="concordance-change"),
    path("texts/occurrences/", of_entry, name="occurrences"),
]
