from django.apps import apps as registry
from django.contrib.admin import apps

from morphapp.admin_names import translate_names


class OwnersAdminConfig(apps.AdminConfig):
    default = False
    default_site = "morphapp.admin_site.OwnersAdminSite"

    def ready(self) -> None:
        for model in registry.get_models():
            if model._meta.app_label in ("lexicon", "annotation"):
                translate_names(model)
        super().ready()
