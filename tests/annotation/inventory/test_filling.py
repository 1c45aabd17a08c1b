import pytest

from annotation.inventory import listing
from annotation.inventory.rows import listed
from annotation.models import Decision
from annotation.review import deciding, entries
from annotation.transfer.lexicons import create_lexicon
from lexicon.models import Lexicon, Policy
from tests.cast import fresh, load, person, standing_of
from tests.morpheme_cast import assert_all_agree, gold_of, inventory, sense_of, token_gold
from tests.text_cast import gloss, load_text

DICTIONARY = """word\tgloss\tpos\tvariant\troot
kan\teat; bite\tv\t\t
ma\t3SG\tpro\t\t
ma=\tCAUS\t\t\t
-i\tPlural suffix (with a-declension nouns)\t\t-yi\t
kani\tmeals\tn\t\tkan
"""
TEXT = "\\t Makan ma kani\n\\m ma=kan ma kan-i\n\\g CAUS=eat 3SG bite-PL\n\\l He feeds them.\n"
LIFT = """<lift version="0.13"><entry id="e1"><lexical-unit><form lang="xx"><text>famba</text></form></lexical-unit>
<citation><form lang="xx"><text>kufamba</text></form></citation>
<sense id="s1"><grammatical-info value="Verb"/><gloss lang="en"><text>walk</text></gloss>
<definition><form lang="en"><text>to go on foot</text></form></definition></sense>
<sense id="s2"><grammatical-info value="Noun"/><definition><form lang="en"><text>trip; long journey</text></form>
</definition></sense></entry></lift>"""
TOOLBOX = "\\lx famba\n\\ps Verb\n\\ge walk\n\\de to go on foot\n\\ps Noun\n\\ge trip\n"


@pytest.fixture
def plain(owner):
    return create_lexicon("Plain", "generic", owner)


def undo_last(lexicon, user):
    deciding.undo(fresh(lexicon), user, [deciding.undoable(lexicon).latest("pk")])


def test_the_dictionary_gives_its_roots_and_affixes_and_no_derived_word(plain):
    load(plain, DICTIONARY)
    assert [each[0] for each in inventory(plain)] == ["-i", "kan", "ma=", "ma"]
    assert ("kan", "eat", "bite") in inventory(plain)
    suffix = listing.with_details(listing.morphemes(plain)).get(form="i")
    assert listing.other_forms(suffix) == ["yi"] and suffix.in_dictionary


def test_a_pack_gives_its_affixes(empty):
    assert ("p-", "CAUS", "FUT") in inventory(empty)


@pytest.mark.parametrize(("name", "content"), [("d.lift", LIFT), ("d.db", TOOLBOX)])
def test_each_sense_comes_with_its_definition_and_part_of_speech(plain, name, content):
    load(plain, content, name)
    assert inventory(plain) == [("famba", "walk", "trip")]
    first, second = listing.senses()
    assert (first.definition, first.pos, second.pos) == ("to go on foot", "Verb", "Noun")
    assert (first.uid == "s1") == (name == "d.lift")


@pytest.mark.parametrize("dictionary_first", [True, False])
def test_gold_and_dictionary_meet_in_either_order(plain, dictionary_first):
    steps = [lambda: load(plain, DICTIONARY), lambda: load_text(plain, TEXT)]
    for step in steps if dictionary_first else reversed(steps):
        step()
    assert sorted(inventory(plain)) == [("-i", "PL"), ("kan", "eat", "bite"), ("ma", "3SG"), ("ma=", "CAUS")]
    assert not listing.morphemes(plain).filter(in_dictionary=False)
    assert list(plain.entries.filter(is_headword=False).values_list("text", flat=True)) == ["makan"]
    kan = sense_of(plain, "kan", "eat").morpheme
    of_morphemes, of_senses = listing.count_uses([kan.pk])
    assert (of_morphemes[kan.pk].words, of_morphemes[kan.pk].tokens) == (2, 2)
    assert [counts.tokens for counts in of_senses.values()] == [1, 1]
    assert_all_agree(plain)


@pytest.mark.slow
def test_one_decision_gives_a_definition_its_short_gloss_and_an_undo_takes_it_back(plain, owner):
    load(plain, DICTIONARY.replace("Plural suffix", "Ending of the many"))
    load_text(plain, "Kani kani.")
    before, sense = inventory(plain), listing.senses().get(morpheme__form="i")
    gloss(plain, owner, 1, "Kani", "kan-i", "eat-PLL")
    gloss(plain, owner, 1, "Kani", "kan-i", "eat-PL")
    assert sense_of(plain, "-i", "PL") == sense
    gloss(plain, owner, 1, "kani", "kan-i", "eat-GEN")
    assert ("-i", "PL", "GEN") in inventory(plain)
    assert_all_agree(plain)
    for _ in range(3):
        undo_last(plain, owner)
    assert inventory(plain) == before


def test_gold_with_no_root_gets_the_lexical_morph_or_the_dictionarys_stem(plain):
    load(plain, DICTIONARY)
    load(plain, "word\tanalysis\tmorph_gloss\ntqqvo\ttqq-vo\tRL-go\nnzazkan\tnzaz-kan\t\nabo\ta-bo\t\n")
    assert [standing_of(plain, word).gold[0]["root"] for word in ("tqqvo", "nzazkan", "abo")] == ["vo", "kan", ""]
    assert {("tqq-", "RL"), ("vo", "go")} <= set(inventory(plain))
    assert {each.choices[0]["root"] for each in Decision.objects.all()} == {""}


def test_a_compounds_second_root_and_a_circumfix_are_known_again(plain):
    load(plain, "word\tgloss\nka- -an\tNMLZ\numa\thouse\n")
    load(plain, "word\tanalysis\tmorph_gloss\nasuuma\tasu-uma\tdog-house\nkaumaan\tka-uma-an\tNMLZ-house-NMLZ\n")
    assert inventory(plain) == [("asu", "dog"), ("ka-…-an", "NMLZ"), ("uma", "house")]
    assert_all_agree(plain)


@pytest.mark.slow
def test_a_new_meaning_in_the_dictionary_reaches_the_texts_and_no_homograph(plain, owner):
    load(plain, DICTIONARY + "kan\tbasket\tn\t\t\n")
    load_text(plain, TEXT + "\n\\t kan\n\\m kan\n\\g basket\n\\l A basket.\n")
    before = token_gold(plain)
    entries.edit_entry(plain.entries.get(gloss="eat; bite"), owner, {"gloss": "dine; bite"})
    assert token_gold(plain) == [("ma=kan", "CAUS=dine"), *before[1:]]
    assert gold_of(plain, "makan") == [("ma=kan", "CAUS=dine")]
    assert_all_agree(plain)
    undo_last(plain, owner)
    assert token_gold(plain) == before


def test_a_reverted_load_takes_its_morphemes_along(plain, owner):
    load(plain, DICTIONARY)
    undo_last(plain, owner)
    assert inventory(plain) == []


def test_an_opinion_that_is_not_gold_yet_shows_nowhere(plain):
    load_text(plain, "Kani.")
    Lexicon.objects.update(policy=Policy.TWO)
    gloss(plain, person("first", plain), 1, "Kani", "kan-i", "eat-PL")
    assert inventory(plain) == []
    gloss(plain, person("second", plain), 1, "Kani", "kan-i", "eat-PL")
    assert inventory(plain) == [("-i", "PL"), ("kan", "eat")]


def test_a_morpheme_has_the_shapes_that_it_takes_in_its_words(plain):
    rows = "qnyutan\tq<n>iyuc-an\tqiyuc\t<PFV>bite-LV\npqiyuc\tp-qiyuc\tqiyuc\tCAUS-bite\n"
    load(plain, f"word\tanalysis\troot\tmorph_gloss\n{rows}")
    (root,) = listed(listing.with_details(listing.morphemes(plain).filter(kind="root")))
    assert (root.allomorphs, root.counts.words) == (["qyut"], 2)
    assert inventory(plain) == [("-an", "LV"), ("<n>", "PFV"), ("p-", "CAUS"), ("qiyuc", "bite")]


def test_a_known_affix_is_not_the_root_and_of_two_meanings_the_first_is(plain):
    load(plain, "word\tgloss\nmak-\tmake\nmw-\tREAL\n")
    rows = [
        "makan mak-an make-eat",
        "mwi mw-i REAL-COP",
        "tupwz tu-pwz stand-just",
        "nedeng ne-deng CLF-PL",
        "adeng a-deng man-PL",
    ]
    load(plain, "\n".join(["word analysis morph_gloss", *rows]).replace(" ", "\t"))
    assert [standing_of(plain, row.split()[0]).gold[0]["root"] for row in rows] == ["an", "i", "tu", "ne", "a"]


def test_a_pronoun_takes_its_label_as_its_gloss(plain):
    load(plain, "word\tgloss\nnye\tI\n")
    load_text(plain, "\\t nye\n\\m nye\n\\g 1SG\n\\l Me.\n")
    assert inventory(plain) == [("nye", "1SG")]
