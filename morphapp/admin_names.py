"""What the admin calls tables and fields. Left alone, Django makes English of their names in the code.

They stand here and not on the models, where every change of wording would need a migration.
"""

from django.db.models import Model
from django.utils.translation import gettext_lazy as _

_TABLES = {
    "lexicon": (_("lexicon"), _("Lexicons")),
    "membership": (_("Member"), _("Members")),
    "entry": (_("entry"), _("Entries")),
    "text": (_("text"), _("Texts")),
    "decision": (_("decision"), _("Decisions")),
    "grammaredit": (_("edit of a grammar"), _("Edits of grammars")),
    "textedit": (_("edit of a text"), _("Edits of texts")),
    "tokenstanding": (_("word in a text"), _("Words in texts")),
    "modelversion": (_("Model"), _("Models")),
}
_FIELDS = {
    "accuracy": _("Accuracy"),
    "action": _("Action"),
    "after": _("After the change"),
    "attestation": _("Analysis"),
    "before": _("Before the change"),
    "blind": _("Blind work"),
    "choices": _("Analyses"),
    "created": _("When"),
    "deleted": _("deleted"),
    "entries": _("Entries"),
    "entry": _("Entry"),
    "gold": _("Gold"),
    "gold_count": _("Gold"),
    "in_dictionary": _("In the dictionary"),
    "is_headword": _("headwords"),
    "kind": _("Kind"),
    "lexicon": _("lexicon"),
    "model_number": _("Model"),
    "morph_gloss": _("Morph glosses"),
    "morpheme": _("Morpheme"),
    "number": _("Number"),
    "origin": _("Kind"),
    "sentence": _("Sentence"),
    "sentences": _("Sentences"),
    "shown": _("Proposal"),
    "spelling": _("Spelling"),
    "status": _("Status"),
    "table": _("Table"),
    "text": _("Text"),
    "token": _("Word"),
    "top_three": _("Right in the first three"),
    "undone": _("undone"),
    "user": _("Person"),
    "words": _("Words"),
}


def translate_names(model: type[Model]) -> None:
    options = model._meta
    if options.model_name in _TABLES:
        options.verbose_name, options.verbose_name_plural = _TABLES[options.model_name]
    for field in options.fields:
        if isinstance(field.verbose_name, str):
            field.verbose_name = _FIELDS.get(field.name, field.verbose_name)
        # The title of a column that reaches into another table.
        field.short_description = field.verbose_name  # type: ignore[attr-defined]
