from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('lexicon', '0012_tokens_with_lines'),
    ]

    operations = [
        migrations.AddIndex(
            model_name='entry',
            index=models.Index(condition=models.Q(('is_headword', False)), fields=['lexicon'], name='word_forms'),
        ),
    ]
