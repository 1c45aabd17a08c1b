from typing import Any

from django.db import migrations
from lxml import etree


def read_links(apps: Any, schema_editor: Any) -> None:
    """An ELAN text that was loaded earlier has its time origin only in the copy of its file."""
    texts = apps.get_model("lexicon", "Text").objects.filter(source__format="elan").exclude(source__original="")
    parser = etree.XMLParser(resolve_entities=False, huge_tree=True, recover=True, encoding="utf-8")
    for text in [each for each in texts if not each.media]:
        original = apps.get_model("lexicon", "TextSource").objects.get(pk=text.source_id).original
        for link in etree.fromstring(original.encode(), parser).findall("HEADER/MEDIA_DESCRIPTOR"):
            origin = link.get("TIME_ORIGIN", "").strip()
            text.media.append(
                {
                    "url": link.get("MEDIA_URL", ""),
                    "media_type": link.get("MIME_TYPE", ""),
                    "relative_url": link.get("RELATIVE_MEDIA_URL", ""),
                    "time_origin": int(origin) if origin.isdecimal() else 0,
                }
            )
        text.save(update_fields=["media"])


class Migration(migrations.Migration):
    dependencies = [("lexicon", "0008_further_lines")]

    operations = [migrations.RunPython(read_links, migrations.RunPython.noop)]
