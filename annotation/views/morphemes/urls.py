from annotation.views.morphemes import changes, inventory, sketch

urlpatterns = [*inventory.urlpatterns, *changes.urlpatterns, *sketch.urlpatterns]
