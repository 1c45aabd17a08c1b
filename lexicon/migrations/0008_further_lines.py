import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('lexicon', '0007_morphemes'),
    ]

    operations = [
        migrations.AddField(
            model_name='sentence',
            name='lines',
            field=models.JSONField(blank=True, default=dict),
        ),
        migrations.AddField(
            model_name='sentence',
            name='lines_in_file',
            field=models.JSONField(blank=True, default=dict),
        ),
        migrations.AddField(
            model_name='text',
            name='languages',
            field=models.JSONField(blank=True, default=dict, editable=False),
        ),
        migrations.AddField(
            model_name='text',
            name='media',
            field=models.JSONField(blank=True, default=list, editable=False),
        ),
        migrations.AddField(
            model_name='textsource',
            name='earlier',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to='lexicon.textsource'),
        ),
        migrations.AddField(
            model_name='textsource',
            name='encoding',
            field=models.CharField(blank=True, max_length=40),
        ),
        migrations.AddField(
            model_name='textsource',
            name='line_names',
            field=models.JSONField(blank=True, default=dict),
        ),
        migrations.AddField(
            model_name='textsource',
            name='places',
            field=models.JSONField(blank=True, default=dict),
        ),
        migrations.AddField(
            model_name='token',
            name='in_file',
            field=models.JSONField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name='token',
            name='lines',
            field=models.JSONField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name='token',
            name='morphs',
            field=models.JSONField(blank=True, null=True),
        ),
    ]
