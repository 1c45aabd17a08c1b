from django.apps import AppConfig
from django.utils.translation import gettext_lazy


class LexiconConfig(AppConfig):
    name = "lexicon"
    verbose_name = gettext_lazy("Dictionaries and texts")
