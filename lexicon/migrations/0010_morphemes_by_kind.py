import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('lexicon', '0009_earlier_media_links'),
    ]

    operations = [
        migrations.AlterField(
            model_name='morpheme',
            name='lexicon',
            field=models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name='morphemes', to='lexicon.lexicon'),
        ),
        migrations.AddIndex(
            model_name='morpheme',
            index=models.Index(fields=['lexicon', 'id'], name='morphemes_in_order'),
        ),
        migrations.AddIndex(
            model_name='morpheme',
            index=models.Index(fields=['lexicon', 'kind'], name='morphemes_by_kind'),
        ),
    ]
