import django.db.models.deletion
import lexicon.models
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('lexicon', '0006_recordings'),
    ]

    operations = [
        migrations.AddField(
            model_name='entry',
            name='is_headword',
            field=models.BooleanField(default=True, editable=False),
        ),
        migrations.CreateModel(
            name='Morpheme',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('form', models.TextField(verbose_name='form')),
                ('kind', models.CharField(choices=[('root', 'root'), ('prefix', 'prefix'), ('suffix', 'suffix'), ('infix', 'infix'), ('circumfix', 'circumfix'), ('reduplicant', 'reduplicant'), ('proclitic', 'proclitic'), ('enclitic', 'enclitic')], max_length=12, verbose_name='kind')),
                ('in_dictionary', models.BooleanField(default=False)),
                ('is_complex', models.BooleanField(default=False)),
                ('forms_digest', models.BigIntegerField(default=0)),
                ('senses_digest', models.BigIntegerField(default=0)),
                ('entry', models.OneToOneField(blank=True, null=True, on_delete=django.db.models.deletion.CASCADE, related_name='morpheme', to='lexicon.entry')),
                ('lexicon', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='morphemes', to='lexicon.lexicon')),
            ],
        ),
        migrations.CreateModel(
            name='Allomorph',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('form', models.TextField(verbose_name='form')),
                ('key', models.CharField(max_length=200)),
                ('is_listed', models.BooleanField(default=True)),
                ('lexicon', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name='allomorphs', to='lexicon.lexicon')),
                ('morpheme', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='allomorphs', to='lexicon.morpheme')),
            ],
            options={
                'indexes': [models.Index(fields=['lexicon', 'key'], name='allomorphs_by_key')],
            },
        ),
        migrations.CreateModel(
            name='Sense',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('uid', models.CharField(default=lexicon.models.new_id, editable=False, max_length=255)),
                ('position', models.PositiveIntegerField(default=0)),
                ('gloss', models.TextField(verbose_name='gloss')),
                ('meaning', models.TextField(blank=True)),
                ('meaning_in_source', models.TextField(blank=True)),
                ('definition', models.TextField(blank=True, verbose_name='definition')),
                ('pos', models.TextField(blank=True, verbose_name='part of speech')),
                ('in_dictionary', models.BooleanField(default=False)),
                ('in_grammar', models.BooleanField(default=False)),
                ('is_provisional', models.BooleanField(default=False)),
                ('merged_into', models.ForeignKey(blank=True, db_index=False, null=True, on_delete=django.db.models.deletion.CASCADE, related_name='+', to='lexicon.sense')),
                ('morpheme', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='senses', to='lexicon.morpheme')),
                ('named_by', models.ForeignKey(blank=True, db_index=False, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to='lexicon.sense')),
            ],
            options={
                'indexes': [models.Index(condition=models.Q(('named_by__isnull', False)), fields=['named_by'], name='named_senses'), models.Index(condition=models.Q(('merged_into__isnull', False)), fields=['merged_into'], name='merged_senses')],
            },
        ),
    ]
