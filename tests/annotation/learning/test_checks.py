import pytest
from django.urls import reverse

from annotation.engines.analyzers import example_records
from annotation.engines.packs import built_in_pack
from annotation.review import deciding
from annotation.transfer.lexicons import create_lexicon
from tests.cast import client_of, decide, load, retrain, standing_of

DOUBTFUL = (
    "mpbaruy\tbaruy\tm-p-baruy\t\nmplingis\tlingis\tm-p-lingis\t\nmpquyux\tquyux\tmp-quyux\t\n"
    "mosa\tosa\tm-osa\t\nmeyah\teyah\tm-eyah\tcome\nbaruy\tbaruy\tba-ruy\t\nmlawa\tlawa\tm-lawa-n\t\n"
)


def found(client, lexicon, **query):
    sections = client.get(reverse("checks", args=[lexicon.pk]), query).context["sections"]
    return {check.id: [finding["text"] for finding in findings] for check, findings in sections}


@pytest.mark.slow
def test_each_check_finds_its_fault_until_it_is_mended_or_waived(empty, owner):
    sound = "".join(
        f"{each.text}\t{each.root}\t{each.analysis}\t\n" for each in example_records(built_in_pack("seediq"))
    )
    load(empty, "word\troot\tanalysis\tmorph_gloss\n" + sound + DOUBTFUL)
    decide(empty, owner, "mosa", "m-adis")
    client = client_of(owner)
    client.post(reverse("checks", args=[empty.pk]))
    findings = found(client, empty)
    assert findings["wrong-word"] == ["mosa"]
    assert "mlawa" in findings["spelling"] and "desan" not in findings["spelling"]
    assert (findings["two-cuts"], findings["gloss-count"]) == (["mpquyux"], ["meyah"])
    assert "baruy" in findings["model-rejects"] and "desan" not in findings["model-rejects"]
    decide(empty, owner, "mosa", "m-osa")
    waiver = reverse("checks-waive", args=[empty.pk, "two-cuts", standing_of(empty, "mpquyux").pk])
    client.post(waiver, {"analysis": "mp-quyux"})
    assert "mosa" not in found(client, empty)["wrong-word"]
    assert (found(client, empty)["two-cuts"], found(client, empty, waived="")["two-cuts"]) == ([], ["mpquyux"])


def respelt_as_by_the_first_release(lexicon, changes):
    """Its loads changed an entry's word, root and meaning, and left the gold where it was."""
    entries = {word: standing_of(lexicon, word).entry for word in changes}
    for word, values in changes.items():
        lexicon.entries.filter(pk=entries[word].pk).update(**values)
        entries[word].decisions.update(spelling=values.get("text", word))


def test_gold_that_went_to_another_word_is_found_and_left_as_it_is(empty, owner):
    load(empty, "word\tanalysis\nadis\tadis\nmadis\tm-adis\ndesan\tadis-an\nmosa\t\nmosi\t\ncebu\tcebu\n")
    decide(empty, owner, "mosa", "m-osa")
    moves = {"madis": "desan", "desan": "adis", "adis": "madis", "mosa": "mosu"}
    respelt_as_by_the_first_release(empty, {old: {"text": new} for old, new in moves.items()})
    gold, client = list(empty.standings.order_by("pk").values_list("gold")), client_of(owner)
    client.post(reverse("checks", args=[empty.pk]))
    sections = {check.id: each for check, each in client.get(reverse("checks", args=[empty.pk])).context["sections"]}
    assert {each["evidence"]: each["text"] for each in sections["wrong-word"]} == moves
    assert sections["spelling"] == []
    assert list(empty.standings.order_by("pk").values_list("gold")) == gold


def test_gold_that_went_to_a_homograph_is_found(owner):
    lexicon, client = create_lexicon("Own", "generic", owner), client_of(owner)
    load(lexicon, "word\tgloss\nunionized\tnot turned into ions\nunionized\tin a trade union\nion\t\nunion\t\n")
    first, second = lexicon.standings.filter(entry__text="unionized").order_by("pk")
    swapped = {first: ("union-ize-d", "union"), second: ("un-ion-ize-d", "ion")}
    for standing, (analysis, root) in swapped.items():
        deciding.decide(lexicon, owner, [deciding.Ruling(standing.pk, 0, [{"analysis": analysis, "root": root}])])
    client.post(reverse("checks", args=[lexicon.pk]))
    assert found(client, lexicon)["wrong-homograph"] == ["unionized", "unionized"]


def test_a_placeholder_that_became_gold_is_found_but_not_the_word_na(empty, owner):
    load(empty, "word\tanalysis\nna\tna\nmadis\tm-adis\n")
    empty.standings.filter(entry__text="madis").update(gold=[{"analysis": "TODO", "root": "", "morph_gloss": ""}])
    client = client_of(owner)
    client.post(reverse("checks", args=[empty.pk]))
    assert {check: words for check, words in found(client, empty).items() if words} == {"placeholder": ["madis"]}


def test_marks_that_went_to_another_sentence_are_found(owner):
    lexicon, client = create_lexicon("Own", "taiwanese", owner), client_of(owner)
    load(lexicon, "sentence\tanalysis\ni1 beh4 lai5.\ti1 beh4 lai5#.\ngua2 khi3.\tgua2 khi3#.\n")
    respelt_as_by_the_first_release(lexicon, {"gua2 khi3.": {"text": "li2 ho2."}})
    client.post(reverse("checks", args=[lexicon.pk]))
    assert found(client, lexicon)["wrong-word"] == ["li2 ho2."]
    assert retrain(lexicon).result["model"] == 2
