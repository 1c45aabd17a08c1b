from annotation.views.texts import concordance, interlinear, lines, listing, loading, recordings

urlpatterns = [
    *listing.urlpatterns,
    *lines.urlpatterns,
    *loading.urlpatterns,
    *interlinear.urlpatterns,
    *concordance.urlpatterns,
    *recordings.urlpatterns,
]
