from django.urls import include, path

from annotation.views import home, overview

_LEXICON = "lexicons/<int:lexicon_id>/"
_FOLDERS = ("grammar", "learning", "review", "transfer", "teams", "texts", "morphemes", "dictionary")

urlpatterns = [
    *home.urlpatterns,
    path(_LEXICON, include(overview.urlpatterns)),
    *(path(_LEXICON, include(f"annotation.views.{folder}.urls")) for folder in _FOLDERS),
]
