import html
import json
import re

from django.urls import reverse

from annotation.morphemes.applying import start_change
from annotation.morphemes.old_glosses import old_glosses
from annotation.transfer.lexicons import create_lexicon
from tests.cast import client_of, fresh, load
from tests.morpheme_cast import gold_of, inventory, sense_of

GOLD = "word\troot\tanalysis\tmorph_gloss\nosazz\tosa\tosa-zz\tgo-LV\n"


def test_a_gloss_edited_in_the_grammar_leads_to_the_change_of_the_gold(empty, owner):
    load(empty, GOLD)
    client, address = client_of(owner), reverse("grammar-row", args=[empty.pk, "affixes"])
    cells = {"cell-form": "zz", "cell-type": "suffix", "save": ""}
    client.post(address, cells | {"cell-gloss": "LV"})
    assert old_glosses(empty) == []
    for old, new in (("LV", "LCO"), ("LCO", "LOC")):
        key = {"key": json.dumps(["zz", "suffix", old])}
        page = client.post(address, cells | {"cell-gloss": new}, query_params=key, follow=True)
    assert "The grammar glosses -zz as LOC, but gold keeps LV." in page.text
    [link] = re.findall(r'href="([^"]*)">Change it in gold', page.text)
    assert "LV → LOC" in client.get(html.unescape(link)).text
    start_change(fresh(empty), owner, {"sense": sense_of(empty, "-zz", "LV").pk, "gloss": "LOC"})
    assert gold_of(empty, "osazz") == [("osa-zz", "go-LOC")]
    assert ("-zz", "LOC") in inventory(empty) and old_glosses(empty) == []


def test_so_does_a_gloss_given_under_affixes_found(owner):
    load(lexicon := create_lexicon("Own", "generic", owner), GOLD)
    client, address = client_of(owner), reverse("affixes", args=[lexicon.pk])
    client.post(address, {"affix": "-zz", "ruling": "confirmed", "gloss": "LOC"})
    for headers in ({}, {"HX-Request": "true"}):
        assert client.get(address, headers=headers).text.count("glosses -zz as LOC, but gold keeps LV.") == 1
    client.post(address, {"affix": "-zz", "ruling": "confirmed", "gloss": "LV"})
    assert old_glosses(lexicon) == []
