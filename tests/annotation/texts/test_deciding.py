import pytest

from annotation.models import Decision
from annotation.review import deciding
from annotation.teams.team import set_policy
from annotation.texts.blind import visible_token_decisions
from annotation.texts.concordance import tokens_that_may_be, undecided_like
from annotation.texts.deciding import TokenRuling, decide_tokens
from annotation.transfer.lexicons import create_lexicon
from lexicon.messages import UserError
from tests.cast import decide, fresh, load, retrain, standing_of
from tests.text_cast import gloss, load_text, pairs, shown, standing_at, text_of, token_of


def test_a_word_has_one_analysis_in_each_sentence_and_its_entry_has_them_all(story, ann):
    gloss(story, ann, 1, "Madis", "m-adis", "AV-bring")
    gloss(story, ann, 2, "madis", "ma-dis", "STAT-far")
    assert pairs(standing_at(story, 1, "Madis").gold) == [("m-adis", "AV-bring")]
    assert pairs(standing_at(story, 2, "madis").gold) == [("ma-dis", "STAT-far")]
    assert pairs(standing_of(story, "madis").gold) == [("m-adis", "AV-bring"), ("ma-dis", "STAT-far")]
    assert (text_of(story).tally.gold, fresh(story).tally.gold) == (2, 1)


def test_undo_takes_the_analysis_from_the_entry_with_its_last_token(story, ann):
    first, second = (gloss(story, ann, number, "laqi", "laqi", "child").action for number in (1, 3))
    deciding.undo(fresh(story), ann, [first])
    assert pairs(standing_of(story, "laqi").gold) == [("laqi", "child")]
    deciding.undo(fresh(story), ann, [second])
    assert standing_of(story, "laqi").gold == []
    assert (text_of(story).tally.gold, fresh(story).tally.gold) == (0, 0)


def test_an_entrys_gold_is_proposed_for_its_tokens_and_does_not_decide_them(story, ann):
    standing = standing_of(story, "desan")
    ruling = deciding.Ruling(standing.pk, standing.version, [{"analysis": "adis-an", "morph_gloss": "bring-LV"}])
    deciding.decide(fresh(story), ann, [ruling])
    token = shown(story, ann, 3, "Desan")
    assert (token["status"], token["gold"], pairs(token["proposals"])[0]) == ("none", None, ("adis-an", "bring-LV"))


def test_deciding_the_entry_overrules_earlier_tokens_there_and_not_in_their_sentences(story, ann):
    gloss(story, ann, 1, "Madis", "mad-is")
    decide(story, ann, "madis", "m-adis")
    assert pairs(standing_of(story, "madis").gold) == [("m-adis", "")]
    assert pairs(standing_at(story, 1, "Madis").gold) == [("mad-is", "")]
    gloss(story, ann, 2, "madis", "ma-dis")
    assert pairs(standing_of(story, "madis").gold) == [("m-adis", ""), ("ma-dis", "")]


@pytest.mark.parametrize("mended", [("m-adis", "AV-bring"), ("mad-is", "go-PL")])
def test_what_a_person_took_out_of_the_entry_is_no_longer_the_first_proposal(story, ann, mended):
    gloss(story, ann, 1, "Madis", "mad-is", "far-PL")
    assert pairs(shown(story, ann, 2, "madis")["proposals"])[0] == ("mad-is", "far-PL")
    standing, choice = standing_of(story, "madis"), dict(zip(("analysis", "morph_gloss"), mended, strict=True))
    deciding.decide(fresh(story), ann, [deciding.Ruling(standing.pk, standing.version, [choice])])
    assert pairs(shown(story, ann, 2, "madis")["proposals"])[0] == mended


def test_an_unknown_gloss_stays_out_of_the_entrys_gold(story, ann):
    gloss(story, ann, 1, "Madis", "m-adis", "AV-?")
    assert pairs(standing_of(story, "madis").gold) == [("m-adis", "")]
    gloss(story, ann, 2, "madis", "m-adis", "AV-bring")
    assert pairs(standing_of(story, "madis").gold) == [("m-adis", "AV-bring")]


def test_a_gloss_is_learned_at_once_and_forgotten_with_its_undo(empty, owner):
    load_text(empty, "Mquri ka.\nPquri ka.\n")
    model = fresh(empty).tally.model_number
    decide(empty, owner, "pquri", "p-quri")
    action = gloss(empty, owner, 1, "Mquri", "m-quri", "AV-face").action
    assert shown(empty, owner, 2, "Pquri")["proposals"][0]["morph_gloss"].endswith("-face")
    assert fresh(empty).tally.model_number == model
    deciding.undo(fresh(empty), owner, [action])
    assert "face" not in shown(empty, owner, 2, "Pquri")["proposals"][0]["morph_gloss"]


def test_what_a_training_has_learned_is_unlearned_by_an_undo(empty, owner):
    load_text(empty, "Quri ka.\nQuri na.\n")
    action = gloss(empty, owner, 1, "Quri", "quri", "face").action
    retrain(empty)
    deciding.undo(fresh(empty), owner, [action])
    assert "face" not in [each["morph_gloss"] for each in shown(empty, owner, 2, "Quri")["proposals"]]


def test_a_decision_goes_to_the_homograph_whose_meaning_it_glosses(empty, owner):
    load(empty, "word\thomograph\tgloss\nrisaw\t1\tyouth\nrisaw\t2\tspring, well\n")
    load_text(empty, "Risaw ka.\n")
    gloss(empty, owner, 1, "Risaw", "risaw", "well")
    assert token_of(empty, 1, "Risaw").entry.homograph == "2"
    assert list(empty.standings.filter(status="gold").values_list("entry__homograph", flat=True)) == ["2"]


def test_an_undecided_token_may_be_any_of_its_homographs(empty, owner):
    load(empty, "word\thomograph\tgloss\tpos\nrisaw\t1\tyouth\tn\nrisaw\t2\twell\t\n")
    load_text(empty, "Risaw ka.\nWada risaw.\nIni risaw.\n")
    gloss(empty, owner, 1, "Risaw", "risaw", "well")
    gloss(empty, owner, 2, "risaw", "risaw", "youth")
    well, undecided = token_of(empty, 1, "Risaw"), token_of(empty, 3, "risaw")
    assert [each.token for each in undecided_like(empty, well, 10)] == [undecided]
    assert list(tokens_that_may_be(well.entry)) == [well, undecided]
    assert shown(empty, owner, 3, "risaw")["meanings"] == [{"pos": "n", "gloss": "youth"}, {"pos": "", "gloss": "well"}]


def test_a_save_that_is_sent_twice_counts_once(story, ann):
    first, second = (gloss(story, ann, 1, "ka", "ka", "NOM", version=0, request_id="once") for _ in range(2))
    assert (first.action, Decision.on_tokens.count()) == (second.action, 1)


def test_a_decision_made_meanwhile_is_a_conflict_that_a_curator_settles(story, ann, bob, owner):
    gloss(story, ann, 1, "ka", "ka", "NOM")
    outcome = gloss(story, bob, 1, "ka", "ka", "LNK", version=0)
    assert outcome.conflicts == [token_of(story, 1, "ka").pk]
    assert [each["by"] for each in shown(story, ann, 1, "ka")["opinions"]] == ["ann", "bob"]
    assert (text_of(story).tally.disputed, standing_of(story, "ka").gold) == (1, [])
    gloss(story, owner, 1, "ka", "ka", "LNK", kind=Decision.Kind.SETTLED)
    assert pairs(standing_of(story, "ka").gold) == [("ka", "LNK")]


def test_the_policy_holds_for_tokens_and_a_change_of_it_reaches_them(story, ann, bob, owner):
    set_policy(story, owner, "two")
    gloss(story, ann, 1, "ka", "ka", "NOM")
    gloss(story, ann, 1, "laqi", "laqi", "child")
    assert (standing_at(story, 1, "ka").status, standing_of(story, "ka").gold) == ("pending", [])
    gloss(story, bob, 1, "ka", "ka", "NOM")
    assert (standing_at(story, 1, "ka").status, standing_of(story, "ka").status) == ("gold", "gold")
    set_policy(fresh(story), owner, "one")
    assert (standing_at(story, 1, "laqi").status, standing_of(story, "laqi").status) == ("gold", "gold")


def test_glossing_a_files_bare_morphs_is_no_dispute(empty, owner):
    load_text(empty, "\\t madis\n\\m m-adis\n\\l He brings.\n")
    set_policy(fresh(empty), owner, "two")
    gloss(empty, owner, 1, "madis", "m-adis", "AV-bring")
    assert standing_at(empty, 1, "madis").status == "pending"


def test_blind_work_seals_a_first_opinion_and_hides_proposals(story, ann, bob, owner):
    set_policy(story, owner, "one", 100, True)
    gloss(story, ann, 1, "ka", "ka", "NOM")
    lexicon, seen = fresh(story), shown(story, bob, 1, "ka")
    assert (seen["blind"], seen["opinions"], seen["proposals"], seen["gold"]) == (True, [], [], None)
    assert visible_token_decisions(lexicon, standing_at(story, 1, "ka"), bob) == []
    assert undecided_like(lexicon, token_of(story, 1, "ka"), 10) == []
    assert [each["own"] for each in shown(story, ann, 1, "ka")["opinions"]] == [True]
    gloss(story, bob, 1, "ka", "ka", "NOM")
    assert standing_at(story, 1, "ka").status == "gold"


def test_a_token_of_another_lexicon_or_punctuation_is_refused(story, owner):
    other = create_lexicon("Other", "seediq", owner)
    for lexicon, token in ((other, token_of(story, 1, "ka")), (story, token_of(story, 1, "."))):
        with pytest.raises(UserError, match="different word"):
            decide_tokens(fresh(lexicon), owner, [TokenRuling(token.pk, 0, {"analysis": "ka"})])
    assert not Decision.on_tokens.exists()


def test_undo_takes_a_token_back_from_the_homograph_that_it_chose(empty, owner):
    load(empty, "word,gloss\nbisa,can\nbisa,venom\n")
    load_text(empty, "Bisa ka.")
    first = token_of(empty, 1, "Bisa").entry
    action = gloss(empty, owner, 1, "Bisa", "bisa", "venom").action
    assert token_of(empty, 1, "Bisa").entry.gloss == "venom"
    deciding.undo(empty, owner, [action])
    assert token_of(empty, 1, "Bisa").entry == first
