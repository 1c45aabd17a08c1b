import io
import zipfile

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from annotation.grammar.editing import current_pack
from annotation.models import Decision, Job
from annotation.morphemes import applying
from annotation.morphemes.applying import start_change, start_renaming
from annotation.review import deciding, pattern_edits
from annotation.transfer import exporting, releases
from annotation.transfer.lexicons import create_lexicon
from lexicon.messages import UserError
from lexicon.models import Lexicon, Policy
from tests.cast import client_of, fresh, load, person, standing_of
from tests.morpheme_cast import assert_all_agree, gold_of, inventory, sense_of, token_gold
from tests.text_cast import gloss, load_text, shown, standing_at

DICTIONARY = "word\tgloss\troot\nkan\teat\t\nkan\tbasket\t\nan\tthis\t\n-an\tLOC\t\n-ku\t1SG\t\nkanku\tI eat\tkan\n"
TEXT = """\\t Kanan an kan makan
\\m kan-an an kan ma-kan
\\g eat-LOC this basket CAUS-eat
\\l Feed them here.
"""


@pytest.fixture
def glossed(owner):
    lexicon = create_lexicon("Plain", "generic", owner)
    load(lexicon, DICTIONARY)
    load_text(lexicon, TEXT)
    return fresh(lexicon)


def morpheme_id(lexicon, cited, gloss):
    return sense_of(lexicon, cited, gloss).morpheme_id


def everything(lexicon):
    file = io.BytesIO()
    for name in ("tsv", "morphemes"):
        exporting.export(fresh(lexicon), file, name)
    entries = list(lexicon.entries.order_by("pk").values_list("text", "root", "gloss", "variant", "deleted"))
    return file.getvalue(), token_gold(lexicon), entries, current_pack(lexicon).tables


@pytest.fixture
def change(glossed, owner):
    """Each change is nobody's decision, and one undo takes it back exactly."""
    before, decisions, actions = everything(glossed), Decision._base_manager.count(), []

    def make(**given):
        actions.append(start_change(fresh(glossed), owner, given))
        assert_all_agree(glossed)
        return actions[-1]

    yield make
    assert Decision._base_manager.count() == decisions
    for action in reversed(actions):
        deciding.undo(fresh(glossed), owner, [action])
        assert_all_agree(glossed)
    assert everything(glossed) == before


@pytest.mark.slow
def test_a_gloss_changes_in_tokens_entries_dictionary_and_grammar(glossed, change):
    action = change(sense=sense_of(glossed, "-an", "LOC").pk, gloss="LV")
    assert token_gold(glossed)[0] == gold_of(glossed, "kanan")[0] == ("kan-an", "eat-LV")
    assert glossed.entries.get(text="-an").gloss == "LV"
    assert [row["gloss"] for row in current_pack(glossed).tables["affixes"]] == ["LV", "1SG"]
    assert action.data["counts"] == {"tokens": 1, "entries": 1, "grammar": 0}


@pytest.mark.slow
def test_a_form_changes_and_its_homographs_do_not(glossed, change):
    change(morpheme=morpheme_id(glossed, "kan", "eat"), form="kaan")
    change(morpheme=morpheme_id(glossed, "-an", "LOC"), form="-en")
    assert [analysis for analysis, _ in token_gold(glossed)] == ["kaan-en", "an", "kan", "ma-kaan"]
    assert standing_of(glossed, "makan").gold[0]["root"] == "kaan"
    assert list(glossed.entries.order_by("pk").values_list("text", flat=True))[:4] == ["kaan", "kan", "an", "-en"]


@pytest.mark.slow
def test_a_respelt_root_keeps_the_gold_that_its_tokens_gave_it(glossed, change):
    change(morpheme=morpheme_id(glossed, "an", "this"), form="aan")
    assert gold_of(glossed, "aan") == [("aan", "this")]


@pytest.mark.slow
def test_a_gloss_may_say_who_acts_on_whom(glossed, change):
    change(sense=sense_of(glossed, "-an", "LOC").pk, gloss="2DU>3SG")
    change(old="2DU", new="2PL")
    assert (gold_of(glossed, "kanan"), glossed.entries.get(text="-an").gloss) == (
        [("kan-an", r"eat-2PL\>3SG")],
        "2PL>3SG",
    )


@pytest.mark.slow
def test_a_kind_changes_the_signs(glossed, change):
    change(morpheme=morpheme_id(glossed, "ma-", "CAUS"), kind="proclitic")
    change(morpheme=morpheme_id(glossed, "-an", "LOC"), kind="enclitic")
    assert token_gold(glossed)[::3] == [("kan=an", "eat=LOC"), ("ma=kan", "CAUS=eat")]
    assert glossed.entries.get(gloss="LOC").text == "=an"


def test_a_root_that_was_mistaken_gives_way(owner):
    lexicon = create_lexicon("Plain", "generic", owner)
    load(lexicon, "word\tanalysis\troot\tmorph_gloss\ntqvo\ttq-vo\ttq\tRL-go\n")
    before = inventory(lexicon)
    action = start_change(fresh(lexicon), owner, {"morpheme": morpheme_id(lexicon, "tq", "RL"), "kind": "prefix"})
    assert (standing_of(lexicon, "tqvo").gold[0]["root"], inventory(lexicon)) == ("vo", [("tq-", "RL"), ("vo", "go")])
    deciding.undo(fresh(lexicon), owner, [action])
    assert inventory(lexicon) == before


def test_senses_that_the_dictionary_tells_apart_may_share_a_gloss(owner):
    lexicon = create_lexicon("Plain", "generic", owner)
    load(lexicon, "\\lx zi-\n\\ge 10\n\\de on nouns\n\\ge 10\n\\de on verbs\n", "d.db")
    start_renaming(fresh(lexicon), owner, "10", "CL10")
    assert inventory(lexicon) == [("zi-", "CL10", "CL10")]


@pytest.mark.parametrize("kind", ["prefix", "infix"])
def test_a_kind_that_would_move_the_morph_is_refused(glossed, owner, kind):
    with pytest.raises(UserError, match="kanan"):
        start_change(glossed, owner, {"morpheme": morpheme_id(glossed, "-an", "LOC"), "kind": kind})


@pytest.mark.slow
def test_two_morphemes_become_one_entry(glossed, change):
    change(morpheme=morpheme_id(glossed, "kan", "basket"), into=morpheme_id(glossed, "kan", "eat"))
    change(morpheme=morpheme_id(glossed, "-ku", "1SG"), into=morpheme_id(glossed, "-an", "LOC"))
    assert {("kan", "eat", "basket"), ("-an", "LOC", "1SG")} <= set(inventory(glossed))
    live = glossed.entries.filter(deleted=False, text__in=("kan", "-an", "-ku")).order_by("pk")
    assert list(live.values_list("gloss", "variant")) == [("eat; basket", ""), ("LOC; 1SG", "-ku")]
    change(sense=sense_of(glossed, "kan", "basket").pk, gloss="eat")
    assert ("kan", "eat") in inventory(glossed) and token_gold(glossed)[2] == ("kan", "eat")


def test_a_sense_is_parted_from_its_morpheme_and_then_changes_alone(owner):
    lexicon = create_lexicon("Plain", "generic", owner)
    load(lexicon, "word\tanalysis\tmorph_gloss\ndogs\tdog-s\tdog-PL\nruns\trun-s\trun-3SG\n")
    start_change(fresh(lexicon), owner, {"sense": sense_of(lexicon, "-s", "PL").pk})
    start_change(fresh(lexicon), owner, {"morpheme": morpheme_id(lexicon, "-s", "PL"), "form": "z"})
    assert gold_of(lexicon, "dogs") + gold_of(lexicon, "runs") == [("dog-z", "dog-PL"), ("run-s", "run-3SG")]
    assert_all_agree(lexicon)


@pytest.mark.slow
def test_proposals_follow_before_the_model_is_trained_again(glossed, owner, settings):
    load_text(glossed, "Anku.", "other.txt")
    settings.RUN_JOBS_INLINE = False
    start_change(fresh(glossed), owner, {"sense": sense_of(glossed, "-ku", "1SG").pk, "gloss": "1SG.NOM"})
    assert standing_of(glossed, "kanku").entry.proposal.answers[0]["morph_gloss"].endswith("-1SG.NOM")
    assert shown(glossed, owner, 1, "Anku")["proposals"][0]["morph_gloss"].endswith("-1SG.NOM")


@pytest.mark.slow
def test_the_annotator_can_still_undo_and_the_load_can_still_be_reverted(glossed, owner):
    annotator, loaded = person("annotator", glossed), glossed.actions.latest("pk")
    decided = gloss(glossed, annotator, 1, "makan", "ma-kan", "CAUS-basket").action
    version = standing_at(glossed, 1, "makan").version
    start_renaming(glossed, owner, "CAUS", "CS")
    assert (token_gold(glossed)[3][1], standing_at(glossed, 1, "makan").version) == ("CS-basket", version)
    deciding.undo(fresh(glossed), annotator, [decided])
    assert token_gold(glossed)[3][1] == "CS-eat"
    deciding.undo(fresh(glossed), owner, [loaded])
    assert token_gold(glossed) == [] and not glossed.texts.filter(deleted=False)


@pytest.mark.slow
def test_a_corrected_file_is_taken_and_its_old_glosses_do_not_come_back(glossed, owner):
    table = "id\tword\tanalysis\tmorph_gloss\nx1\tmaan\tma-an\tCAUS-this\n"
    load(glossed, table)
    start_renaming(glossed, owner, "CAUS", "CS")
    load_text(glossed, TEXT.replace("this", "that"))
    load(glossed, table)
    assert [line for _, line in token_gold(glossed)] == ["eat-LOC", "that", "basket", "CS-eat"]
    assert gold_of(glossed, "maan") == [("ma-an", "CS-this")]


def test_a_label_is_renamed_inside_glosses_and_in_lines_that_match_no_morphs(owner):
    lexicon = create_lexicon("Plain", "generic", owner)
    rows = ["goa\tgo-a\tgo-3.SG.M", "gob\tgo-b\tgo-3.SG/3.PL", "goc\tgo-c\tgo.3.SG", "god\tgo-d\tgo-13.SG"]
    load(lexicon, "\n".join(["word\tanalysis\tmorph_gloss", *rows]))

    def lines():
        return [each[0]["morph_gloss"] for each in lexicon.standings.order_by("pk").values_list("gold", flat=True)]

    before, job = lines(), start_renaming(fresh(lexicon), owner, "3.SG", "3SG")
    assert lines() == ["go-3SG.M", "go-3SG/3.PL", "go.3SG", "go-13.SG"]
    deciding.undo(fresh(lexicon), owner, [lexicon.actions.get(pk=job.result["action"])])
    assert lines() == before


@pytest.mark.slow
def test_an_opinion_from_before_a_change_agrees_with_one_from_after(glossed, owner):
    load_text(glossed, "Kanku.", "other.txt")
    Lexicon.objects.update(policy=Policy.TWO)
    gloss(glossed, person("first", glossed), 1, "Kanku", "kan-ku", "eat-1SG")
    start_renaming(glossed, owner, "1SG", "1S")
    gloss(glossed, person("second", glossed), 1, "Kanku", "kan-ku", "eat-1S")
    assert token_gold(glossed)[-1] == ("kan-ku", "eat-1S")


@pytest.mark.slow
def test_only_a_curator_changes_a_morpheme_and_a_large_change_is_a_job(glossed, owner, monkeypatch):
    given = {"sense": sense_of(glossed, "kan", "eat").pk, "gloss": "dine"}
    with pytest.raises(PermissionDenied):
        start_change(glossed, person("annotator", glossed), given)
    monkeypatch.setattr(applying, "MAX_AT_ONCE", 1)
    job = start_change(glossed, owner, given)
    assert isinstance(job, Job) and job.result["tokens"] == 2
    assert start_change(glossed, owner, given) is None


@pytest.mark.slow
def test_the_pages_list_preview_and_change(glossed, owner):
    client, sense = client_of(owner), sense_of(glossed, "kan", "eat")
    listed = client.get(reverse("morphs", args=[glossed.pk]), {"search": "KAN", "kind": "root"}).context["rows"]
    assert [(row.counts.words, examples) for row, examples in listed] == [(2, ["kanan", "makan"]), (1, ["kan"])]
    assert "makan" in client.get(reverse("morpheme", args=[glossed.pk, sense.morpheme_id])).text
    address = reverse("morpheme-change", args=[glossed.pk])
    preview = client.get(f"{address}?sense={sense.pk}&gloss=dine").context["preview"]
    assert (preview.words, preview.tokens, preview.examples[0][2][2]) == (2, 2, "dine-LOC")
    assert "Words: 2" in client.post(f"{address}?sense={sense.pk}&gloss=dine", follow=True).text
    merging = client.get(f"{address}?morpheme={sense.morpheme_id}&like=kan", follow=True).context["change"]
    assert merging.morpheme.entry.gloss == "basket"
    assert client.get(address).status_code == client.get(f"{address}?sense={sense.pk}&gloss=a-b").status_code == 400


@pytest.mark.slow
def test_the_export_has_a_row_for_each_sense(glossed):
    exporting.export(glossed, file := io.BytesIO(), "morphemes")
    assert [line.split("\t") for line in file.getvalue().decode().splitlines()][::3] == [
        ["form", "kind", "gloss", "pos", "allomorphs", "words", "tokens", "in_dictionary"],
        ["an", "root", "this", "", "", "1", "1", "true"],
        ["ma", "prefix", "CAUS", "", "", "1", "1", "false"],
    ]


@pytest.mark.slow
def test_the_api_lists_and_changes(glossed, owner):
    client, base = client_of(owner), f"/api/v1/lexicons/{glossed.pk}/"
    (found,) = client.get(f"{base}morphemes/?kind=suffix&form=-an").json()["results"]
    assert (found["form"], found["in_dictionary"], found["senses"][0]["gloss"]) == ("an", True, "LOC")
    sense = client.patch(f"{base}senses/{found['senses'][0]['id']}/", {"gloss": "LV"}, "application/json").json()
    morpheme = client.patch(f"{base}morphemes/{found['id']}/", {"form": "en"}, "application/json").json()
    assert (sense["gloss"], morpheme["form"], token_gold(glossed)[0]) == ("LV", "en", ("kan-en", "eat-LV"))
    assert client.post(f"{base}actions/{morpheme['action']}/undo/").status_code == 200
    assert token_gold(glossed)[0] == ("kan-an", "eat-LV")


@pytest.mark.slow
def test_the_admin_changes_a_sense_and_a_form_everywhere(glossed):
    client, sense = client_of(person("root", is_superuser=True, is_staff=True)), sense_of(glossed, "-an", "LOC")
    client.post(reverse("admin:lexicon_sense_change", args=[sense.pk]), {"gloss": "LV"})
    client.post(reverse("admin:lexicon_morpheme_change", args=[sense.morpheme_id]), {"form": "en", "kind": "suffix"})
    assert token_gold(glossed)[0] == ("kan-en", "eat-LV")


@pytest.mark.slow
def test_an_edit_by_pattern_reaches_the_tokens_and_is_undone_with_them(glossed, owner):
    before, pattern = token_gold(glossed), pattern_edits.Pattern("ma-", "m-a-")
    action = pattern_edits.apply(
        glossed, owner, pattern, pattern_edits.plan(glossed, pattern, glossed.standings).changes
    )
    assert token_gold(glossed)[3] == ("m-a-kan", "?-?-eat") and gold_of(glossed, "makan") == token_gold(glossed)[3:]
    assert_all_agree(glossed)
    deciding.undo(fresh(glossed), owner, [action])
    assert token_gold(glossed) == before


@pytest.mark.slow
def test_a_release_holds_the_inventory(glossed, owner):
    with zipfile.ZipFile(io.BytesIO(releases.create_release(glossed, owner, "1.0").archive)) as archive:
        assert "ma\tprefix\tCAUS" in archive.read("morphemes.tsv").decode()
