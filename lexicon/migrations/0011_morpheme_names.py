from django.db import migrations


class Migration(migrations.Migration):

    dependencies = [
        ('lexicon', '0010_morphemes_by_kind'),
    ]

    operations = [
        migrations.AlterModelOptions(
            name='morpheme',
            options={'verbose_name': 'morpheme', 'verbose_name_plural': 'morphemes'},
        ),
        migrations.AlterModelOptions(
            name='sense',
            options={'verbose_name': 'sense', 'verbose_name_plural': 'senses'},
        ),
    ]
