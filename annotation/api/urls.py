from django.contrib.auth.decorators import login_not_required
from django.urls import include, path, re_path
from django.views.generic import RedirectView, TemplateView
from drf_spectacular.views import SpectacularAPIView

from annotation.api import entries, errors, learning, lexicons, morphemes, texts

_IN_A_LEXICON = [
    path("", lexicons.Lexicon.as_view(), name="api-lexicon"),
    path("entries/", entries.Entries.as_view(), name="api-entries"),
    path("entries/<int:entry_id>/", entries.Entry.as_view(), name="api-entry"),
    path("entries/<int:entry_id>/proposals/", entries.Proposals.as_view(), name="api-proposals"),
    path("entries/<int:entry_id>/decisions/", entries.History.as_view(), name="api-history"),
    path("decisions/", entries.Decisions.as_view(), name="api-decisions"),
    path("actions/<int:action_id>/undo/", entries.Undo.as_view(), name="api-undo"),
    path("morphemes/", morphemes.Morphemes.as_view(), name="api-morphemes"),
    path("morphemes/<int:morpheme_id>/", morphemes.OneMorpheme.as_view(), name="api-morpheme"),
    path("morphemes/<int:morpheme_id>/merge/", morphemes.Merging.as_view(), name="api-morpheme-merge"),
    path("senses/<int:sense_id>/", morphemes.OneSense.as_view(), name="api-sense"),
    path("loads/", lexicons.Loads.as_view(), name="api-loads"),
    path("export/", lexicons.Export.as_view(), name="api-export"),
    path("releases/", lexicons.Releases.as_view(), name="api-releases"),
    path("releases/<int:release_id>/archive/", lexicons.Archive.as_view(), name="api-archive"),
    path("jobs/", learning.Jobs.as_view(), name="api-jobs"),
    path("jobs/<int:job_id>/", learning.Job.as_view(), name="api-job"),
    path("jobs/<int:job_id>/cancel/", learning.Cancel.as_view(), name="api-cancel"),
    path("training/", learning.Training.as_view(), name="api-training"),
    path("models/", learning.Models.as_view(), name="api-models"),
    path("models/<int:number>/use/", learning.UseModel.as_view(), name="api-use-model"),
    path("grammar/", learning.Grammar.as_view(), name="api-grammar"),
    path("analyze/", learning.Analyze.as_view(), name="api-analyze"),
    path("texts/", texts.Texts.as_view(), name="api-texts"),
    path("texts/export/", texts.Export.as_view(), name="api-text-export"),
    path("texts/export/notes/", texts.ExportNotes.as_view(), name="api-text-export-notes"),
    path("texts/<int:text_id>/", texts.Text.as_view(), name="api-text"),
    path("texts/<int:text_id>/recording/", texts.Recording.as_view(), name="api-recording"),
    path("texts/<int:text_id>/sentences/", texts.Sentences.as_view(), name="api-sentences"),
    path("sentences/<int:sentence_id>/", texts.Sentence.as_view(), name="api-sentence"),
    path("sentences/<int:sentence_id>/retype/", texts.Retype.as_view(), name="api-retype"),
    path("tokens/decisions/", texts.TokenDecisions.as_view(), name="api-token-decisions"),
    path("tokens/<int:token_id>/decisions/", texts.TokenHistory.as_view(), name="api-token-history"),
    path("concordance/", texts.Concordance.as_view(), name="api-concordance"),
    path("glosses/rename/", texts.RenameGloss.as_view(), name="api-rename-gloss"),
]

urlpatterns = [
    path("", login_not_required(RedirectView.as_view(pattern_name="api-docs")), name="api"),
    path("schema/", SpectacularAPIView.as_view(authentication_classes=[]), name="api-schema"),
    path("docs/", login_not_required(TemplateView.as_view(template_name="api/docs.html")), name="api-docs"),
    path("lexicons/", lexicons.Lexicons.as_view(), name="api-lexicons"),
    path("lexicons/<int:lexicon_id>/", include(_IN_A_LEXICON)),
    re_path("", errors.no_such_route, name="api-unknown"),
]
