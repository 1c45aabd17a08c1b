from django.apps import AppConfig
from django.utils.translation import gettext

from lexicon.messages import use_translator


class AnnotationConfig(AppConfig):
    name = "annotation"

    def ready(self) -> None:
        use_translator(gettext)
