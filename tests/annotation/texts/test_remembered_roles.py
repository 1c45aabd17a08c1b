import pytest

from annotation.review import deciding
from annotation.texts.loading import NEW_TEXT
from tests.cast import fresh
from tests.elan_files import GLOSSED_LAYOUTS, eaf
from tests.text_cast import load_text, pairs, standing_at

STORY = eaf(GLOSSED_LAYOUTS["toolbox"])
ANOTHER = STORY.replace("oli", "ura").replace("ika", "eno").replace("ewa", "ibu").replace("story.", "tale.")
INDONESIAN = {"morph_gloss": "gn"}


def gloss_of(lexicon, word):
    return pairs(standing_at(lexicon, 2, word).gold)[0][1]


@pytest.mark.slow
def test_a_text_that_is_loaded_again_keeps_its_tiers_whatever_was_chosen_since(empty):
    load_text(empty, ANOTHER, "tale.eaf", mapping={"morph_gloss": "ge"})
    load_text(empty, STORY, "story.eaf", mapping=INDONESIAN)
    load_text(empty, ANOTHER, "tale.eaf", mapping={"morph_gloss": "ge"})
    job = load_text(empty, STORY, "story-2.eaf")
    assert (job.result["unchanged"], job.result["gold"], gloss_of(empty, "Tolimak")) == (4, 0, "perahu-PL")


def test_a_new_choice_outranks_the_earlier_one_and_leaves_the_others(empty):
    load_text(empty, STORY, "story.eaf", mapping=INDONESIAN | {"translation": "fn"})
    load_text(empty, STORY, "story.eaf", mapping={"morph_gloss": "ge"})
    mapping = empty.texts.get().source.mapping
    assert (mapping["morph_gloss"], mapping["translation"], gloss_of(empty, "Tolimak")) == ("ge", "fn", "canoe-PL")


@pytest.mark.slow
def test_a_lexicon_remembers_roles_for_files_of_the_same_layout(empty):
    load_text(empty, STORY, "story.eaf", mapping=INDONESIAN)
    load_text(empty, ANOTHER.replace('TIER_ID="nt"', 'TIER_ID="nq"'), "tale.eaf", into=NEW_TEXT)
    assert gloss_of(empty, "Turamak") == "perahu-PL"
    load_text(empty, eaf(GLOSSED_LAYOUTS["a second cut of each word"]).replace('"gr"', '"gn"'), "b.eaf", into=NEW_TEXT)
    assert gloss_of(empty, "Tolimak") == "canoe-PL"


def test_reverting_the_load_forgets_its_roles(empty, owner):
    job = load_text(empty, STORY, "story.eaf", mapping=INDONESIAN)
    deciding.revert(fresh(empty), owner, [empty.actions.get(pk=job.result["action"])])
    assert fresh(empty).mapping == {}
