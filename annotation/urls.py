from django.urls import include, path

from annotation.views import (
    activity,
    agreement,
    automaton,
    entries,
    exporting,
    gold,
    grammar,
    home,
    loading,
    model,
    overview,
    review,
    team,
)

_IN_A_LEXICON = (
    grammar,
    automaton,
    gold,
    overview,
    review,
    entries,
    loading,
    model,
    exporting,
    team,
    agreement,
    activity,
)

urlpatterns = [
    *home.urlpatterns,
    path("lexicons/<int:lexicon_id>/", include([pattern for views in _IN_A_LEXICON for pattern in views.urlpatterns])),
]
