from typing import Any

from django.db import migrations, models

ANNOTATOR = 2


def free_orphaned_entries(apps: Any, schema_editor: Any) -> None:
    """The admin used to leave entries assigned to people who could no longer review them."""
    reviewers = apps.get_model("lexicon", "Membership").objects.filter(
        lexicon=models.OuterRef("lexicon"), user=models.OuterRef("assignee"), role__gte=ANNOTATOR, user__is_active=True
    )
    assigned = apps.get_model("annotation", "Standing").objects.exclude(assignee=None)
    assigned.exclude(models.Exists(reviewers)).update(assignee=None)


class Migration(migrations.Migration):

    dependencies = [
        ('annotation', '0008_marks_as_actions'),
    ]

    operations = [
        migrations.AlterField(
            model_name='action',
            name='kind',
            field=models.CharField(choices=[('decide', 'decided'), ('load', 'loaded a file'), ('pattern', 'edited by pattern'), ('grammar', 'edited the grammar'), ('add', 'added an entry'), ('edit', 'edited an entry'), ('delete', 'deleted an entry'), ('undo', 'undid'), ('gloss', 'glossed a text'), ('text', 'edited a text'), ('skip', 'skipped'), ('flag', 'changed a flag'), ('note', 'wrote a note'), ('roll_back', 'rolled back to model'), ('role', 'set the role of'), ('policy', 'changed the policy'), ('assign', 'assigned entries'), ('settings', 'changed the settings'), ('release', 'made a release')], max_length=10),
        ),
        migrations.RunPython(free_orphaned_entries, migrations.RunPython.noop),
    ]
