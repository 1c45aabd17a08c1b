from django.apps import AppConfig
from django.utils.translation import gettext, gettext_lazy

from lexicon.messages import use_translator


class AnnotationConfig(AppConfig):
    name = "annotation"
    verbose_name = gettext_lazy("Decisions and models")

    def ready(self) -> None:
        use_translator(gettext)
