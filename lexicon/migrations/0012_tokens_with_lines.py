from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('lexicon', '0011_morpheme_names'),
    ]

    operations = [
        migrations.AddIndex(
            model_name='token',
            index=models.Index(condition=models.Q(('lines__isnull', False)), fields=['sentence'], name='tokens_with_lines'),
        ),
    ]
