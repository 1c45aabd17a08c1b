import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('annotation', '0009_listed_actions'),
        ('lexicon', '0007_morphemes'),
    ]

    operations = [
        migrations.CreateModel(
            name='Links',
            fields=[
                ('decision', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, primary_key=True, related_name='links', serialize=False, to='annotation.decision')),
                ('choices', models.JSONField()),
            ],
        ),
        migrations.AddField(
            model_name='tally',
            name='linked_up_to',
            field=models.PositiveBigIntegerField(blank=True, null=True),
        ),
        migrations.AlterField(
            model_name='action',
            name='kind',
            field=models.CharField(choices=[('decide', 'decided'), ('load', 'loaded a file'), ('pattern', 'edited by pattern'), ('grammar', 'edited the grammar'), ('add', 'added an entry'), ('edit', 'edited an entry'), ('delete', 'deleted an entry'), ('undo', 'undid'), ('gloss', 'glossed a text'), ('text', 'edited a text'), ('morpheme', 'changed a morpheme'), ('skip', 'skipped'), ('flag', 'changed a flag'), ('note', 'wrote a note'), ('roll_back', 'rolled back to model'), ('role', 'set the role of'), ('policy', 'changed the policy'), ('assign', 'assigned entries'), ('settings', 'changed the settings'), ('release', 'made a release')], max_length=10),
        ),
        migrations.CreateModel(
            name='MorphemeEdit',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('table', models.CharField(max_length=10)),
                ('row', models.PositiveBigIntegerField()),
                ('before', models.JSONField()),
                ('after', models.JSONField()),
                ('action', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='morpheme_edits', to='annotation.action')),
            ],
        ),
        migrations.CreateModel(
            name='Use',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('choice', models.PositiveSmallIntegerField(default=0)),
                ('position', models.PositiveSmallIntegerField()),
                ('letters', models.TextField(blank=True)),
                ('attestation', models.ForeignKey(blank=True, db_index=False, null=True, on_delete=django.db.models.deletion.CASCADE, related_name='uses', to='annotation.attestation')),
                ('entry', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='uses', to='lexicon.entry')),
                ('morpheme', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='uses', to='lexicon.morpheme')),
                ('sense', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.CASCADE, related_name='uses', to='lexicon.sense')),
            ],
            options={
                'indexes': [models.Index(condition=models.Q(('attestation__isnull', False)), fields=['attestation'], name='uses_by_attestation')],
            },
        ),
    ]
