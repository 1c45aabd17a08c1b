from django.db import migrations


class Migration(migrations.Migration):

    dependencies = [
        ('annotation', '0012_morphemes_by_kind'),
    ]

    operations = [
        migrations.RemoveField(
            model_name='attestation',
            name='glosses',
        ),
    ]
