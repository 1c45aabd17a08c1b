"""Whatever is done to the dictionary, it agrees with the gold and with its export."""

import random
from contextlib import suppress

import pytest

from annotation import jobs
from annotation.dictionary import lacking, senses
from annotation.dictionary.adding import Addition, add_to_dictionary
from annotation.dictionary.merging import merge_entries
from annotation.models import Job
from annotation.review import deciding
from lexicon.messages import UserError
from tests.annotation.dictionary.test_adding import add_all, missing
from tests.annotation.dictionary.test_editing import SOURCES, sense_ids
from tests.annotation.transfer.test_exporting import exported
from tests.annotation.transfer.test_giving_back import found
from tests.annotation.transfer.test_loading import counts
from tests.cast import fresh, load
from tests.morpheme_cast import assert_all_agree, token_gold
from tests.text_cast import load_text

TEXT = "\\t wako wa waa temiko temi\n\\m wa-ko wa waa temi-ko temi\n\\g meat-PL canoe prey swim-PST dive\n"


def take_a_step(lexicon, user, chance):
    headwords = list(lexicon.entries.filter(is_headword=True, deleted=False).order_by("pk"))
    entry, gloss = chance.choice(headwords), chance.choice(["meat", "prey", "big fish", "PL"])
    sense_id = chance.choice(sense_ids(entry) or [0])
    keys = lacking.lacking(lexicon)
    steps = [
        lambda: (
            keys
            and add_to_dictionary(lexicon, user, [Addition(*chance.choice(keys), is_new_entry=chance.random() < 0.3)])
        ),
        lambda: senses.add_sense(entry, user, gloss, "n"),
        lambda: senses.edit_sense(entry, user, sense_id, gloss, "v", "what it is"),
        lambda: senses.move_sense(entry, user, sense_id, 0),
        lambda: senses.remove_sense(entry, user, sense_id),
        lambda: merge_entries(chance.choice(headwords), entry, user),
    ]
    with suppress(UserError):
        return chance.choice(steps)()
    return None


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_any_changes_keep_all_in_step_and_are_undone_exactly(blank, owner, monkeypatch, seed):
    load(blank, SOURCES["lift"], "source")
    load_text(blank, TEXT)
    monkeypatch.setattr(jobs, "submit", lambda *arguments, **options: Job(pk=0))
    before, chance, actions = (exported(blank, "lift"), token_gold(blank), missing(blank)), random.Random(seed), []
    for _ in range(12):
        actions.append(take_a_step(fresh(blank), owner, chance))
        assert_all_agree(fresh(blank))
        meanings = blank.entries.filter(is_headword=True, deleted=False).order_by("pk").values_list("gloss", flat=True)
        written = found(exported(blank, "lift"), "entry")
        assert ["; ".join(dict.fromkeys(each.xpath("sense/gloss/text/text()"))) for each in written] == list(meanings)
    for action in filter(None, reversed(actions)):
        deciding.revert(fresh(blank), owner, [action])
    assert (exported(blank, "lift"), token_gold(blank), missing(blank)) == before


def test_a_real_text_gives_a_dictionary_that_comes_back_unchanged(blank, owner, shared):
    load_text(blank, (shared / "files/interlinear/apalai.flextext").read_bytes(), "apalai.flextext")
    gold, wanted = token_gold(blank), sum(bool(gloss) for _form, gloss in missing(blank))
    add_all(blank, owner)
    written = exported(blank, "lift")
    assert (len(set(found(written, "//sense/@id"))), missing(blank), token_gold(blank)) == (wanted, [], gold)
    assert (counts(load(blank, written, "back.lift"))[:2], exported(blank, "lift")) == ((0, 0), written)
