"""Choose an entry to merge into this one."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.translation import gettext as _

from annotation.dictionary.merging import merge_entries
from annotation.review import queue
from annotation.review.deciding import check_text
from annotation.views import display
from annotation.views.common import Request, lexicon_view, whole_number
from annotation.views.review.entries import offer_undo
from lexicon.models import Role

MAX_CANDIDATES = 30


@lexicon_view(Role.CURATOR)
def merge(request: Request, entry_id: int) -> HttpResponse:
    lexicon = request.lexicon
    entry = get_object_or_404(lexicon.entries, pk=entry_id, deleted=False)
    if request.method == "POST":
        other = get_object_or_404(lexicon.entries, pk=whole_number(request.POST.get("other", "")) or 0)
        if action := merge_entries(other, entry, request.user):
            offer_undo(request, _("“%(word)s” is merged into this entry.") % {"word": other}, action)
        return redirect("entry", lexicon.pk, entry.pk)
    check_text(search := request.GET.get("search", ""))
    found = queue.filtered(lexicon, request.user, queue.Filters(search=search)).exclude(pk=entry.pk)
    found = found if search else found.filter(entry__lexicon=lexicon, entry__key=entry.key)
    candidates = list(found.select_related("entry__proposal").order_by("entry__key", "pk")[:MAX_CANDIDATES])
    context = {"entry": entry, "search": search, "rows": display.rows(lexicon, request.user, candidates)}
    return render(request, "entries/merge.html", context)


urlpatterns = [path("entries/<int:entry_id>/merge/", merge, name="merge-entry")]
