from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('annotation', '0011_word_forms'),
    ]

    operations = [
        migrations.AlterField(
            model_name='job',
            name='kind',
            field=models.CharField(choices=[('load', 'Loading'), ('train', 'Training'), ('propose', 'Proposing'), ('measure', 'Measuring'), ('check', 'Checking the gold'), ('suggest', 'Looking for suggestions'), ('preview', 'Trying a change of the grammar'), ('pattern', 'Editing by pattern'), ('text', 'Loading a text'), ('rename', 'Changing morphemes'), ('teach', 'Carrying a correction over')], max_length=10),
        ),
    ]
