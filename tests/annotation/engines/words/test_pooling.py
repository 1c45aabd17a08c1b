import math
from dataclasses import dataclass, replace

from annotation.engines.base import Candidate, Item
from annotation.engines.packs import built_in_pack
from annotation.engines.statistics.ranker import Ranker
from annotation.engines.words.pooling import DEFAULT_WEIGHTS, IS_LISTED_ROOT, Pool, trust_limits

PACK = replace(built_in_pack("generic"), weights={"cost": -1.0})
WORD = Item("abc")


@dataclass
class Listing:
    listed: dict
    uses_root = True

    def candidates(self, item):
        return [Candidate(analysis, "a", features=features) for analysis, features in self.listed.items()]

    def describe(self, item, candidates):
        return None


ENGINES = [Listing({"a-bc": {"cost": 30}}), Listing({"a=bc": {"seen": 1}, "a-b-c": {}})]


def test_one_analysis_from_two_engines_has_the_features_of_both():
    first = Pool(PACK, ENGINES).candidates(WORD)[0]
    assert (first.analysis, first.features) == ("a-bc", {"cost": 30, "seen": 1})


def test_a_later_engines_own_candidate_starts_behind_however_low_the_first_scores():
    features = [each.features for each in Pool(PACK, ENGINES).candidates(WORD)]
    assert Ranker({**DEFAULT_WEIGHTS, **PACK.weights}).scores(features) == [-30, -36]


def test_the_given_root_does_not_lift_a_later_engines_candidate_past_the_first():
    later = Listing({})
    later.candidates = lambda item: [Candidate("x-bc", "x")]
    pack = replace(PACK, weights={**PACK.weights, "given root": 10})
    features = [each.features for each in Pool(pack, [ENGINES[0], later]).candidates(replace(WORD, root="x"))]
    assert Ranker({**DEFAULT_WEIGHTS, **pack.weights}).scores(features) == [-30, -36]


def test_later_engines_list_nothing_where_the_first_is_trusted():
    pool = Pool(PACK, ENGINES, trusted_above=(-40, -20))
    assert len(pool.candidates(WORD)) == 1
    assert len(pool.candidates(replace(WORD, root="a"))) == 2


def test_later_engines_do_not_cut_what_the_dictionary_lists_as_a_root():
    engines = [Listing({"abc": {"cost": 30, IS_LISTED_ROOT: 1}}), ENGINES[1]]
    assert [each.analysis for each in Pool(PACK, engines, trusted_above=(0, 0)).candidates(WORD)] == ["abc"]


def test_the_limit_takes_in_the_scores_at_which_the_first_engine_misses():
    outcomes = [(WORD, score, score not in (3, 20, 190)) for score in range(200)]
    without_root, with_root = trust_limits([*outcomes, (WORD, -math.inf, False)])
    assert 20 <= without_root < 40
    assert with_root is None


def test_an_engine_that_misses_at_every_score_is_never_trusted():
    assert trust_limits([(WORD, score, score % 3 > 0) for score in range(100)]) == [None, None]


def test_a_headwords_question_mark_is_no_morph():
    listed = Pool(PACK, [Listing({"lini-?": {}, "lini?": {}})]).candidates(Item("lini?", "lini"))
    assert [each.analysis for each in listed] == ["lini?"]
