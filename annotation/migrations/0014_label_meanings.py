from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('annotation', '0013_morpheme_names'),
    ]

    operations = [
        migrations.AlterField(
            model_name='action',
            name='kind',
            field=models.CharField(choices=[('decide', 'decided'), ('load', 'loaded a file'), ('pattern', 'edited by pattern'), ('grammar', 'edited the grammar'), ('add', 'added an entry'), ('edit', 'edited an entry'), ('delete', 'deleted an entry'), ('undo', 'undid'), ('gloss', 'glossed a text'), ('text', 'edited a text'), ('morpheme', 'changed a morpheme'), ('skip', 'skipped'), ('flag', 'changed a flag'), ('note', 'wrote a note'), ('label', 'explained an abbreviation'), ('roll_back', 'rolled back to model'), ('role', 'set the role of'), ('policy', 'changed the policy'), ('assign', 'assigned entries'), ('settings', 'changed the settings'), ('release', 'made a release')], max_length=10),
        ),
    ]
