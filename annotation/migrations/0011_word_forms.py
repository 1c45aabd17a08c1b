from typing import Any

from django.db import migrations


def mark(apps: Any, schema_editor: Any) -> None:
    """The linking itself needs today's code, so review/upgrading.py does it after the migrations."""
    apps.get_model("lexicon", "Entry").objects.filter(from_gold=True, text_word__isnull=False).update(is_headword=False)
    apps.get_model("annotation", "Tally").objects.update(linked_up_to=0)


class Migration(migrations.Migration):
    dependencies = [("annotation", "0010_morphemes")]

    operations = [migrations.RunPython(mark, migrations.RunPython.noop)]
