from annotation.views.dictionary import entry, lacking, merging, senses

urlpatterns = [*entry.urlpatterns, *lacking.urlpatterns, *merging.urlpatterns, *senses.urlpatterns]
