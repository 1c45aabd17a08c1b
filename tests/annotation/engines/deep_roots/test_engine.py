"""What goes past the paper: irregular words, guessed roots, learning, and an expert's edits."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from annotation.engines.base import Gold, Item
from annotation.engines.deep_roots import ENGINE
from annotation.engines.grammar import Edit, GrammarError
from annotation.engines.packs import built_in_pack, check_pack
from annotation.engines.words.analyzer import WordAnalyzer
from lexicon.analysis import Analysis


def first(model, word, root=""):
    return model.propose(Item(word, root))[0].analysis


def gold(word, root, analysis):
    return Gold(Item(word, root), analysis, root)


def setting(name, value):
    return Edit("settings", after={"name": name, "value": value})


def affix(form, kind):
    return Edit("affixes", after={"form": form, "type": kind})


def test_every_example_of_the_pack_comes_first_with_no_gold(examples):
    pack = built_in_pack("seediq")
    model = WordAnalyzer.train(pack, examples, [])
    assert [model.propose(item)[0].analysis for item in examples] == [row["analysis"] for row in pack.examples]


@pytest.mark.parametrize(
    ("word", "root", "analysis"),
    [
        ("kesun", "kesa", "kesa-un"),
        ("puqun", "uqi", "p-uqi-un"),
        ("matis", "patis", "m-patis"),
        ("liingun", "leing", "leing-un"),
    ],
)
def test_irregular_word_gets_an_answer_that_the_paper_lacks(blank, word, root, analysis):
    assert blank.paper(Item(word, root)) == []
    assert first(blank, word, root) == analysis


@pytest.mark.parametrize(
    ("word", "root", "analysis"),
    [("bnelux", "elux", "bn-elux"), ("qtaay", "qita", "qita-ay"), ("mungataq", "ngataq", "mu-ngataq")],
)
def test_affix_that_the_grammar_lacks_is_still_cut_off(blank, word, root, analysis):
    assert first(blank, word, root) == analysis


@pytest.mark.parametrize(
    ("word", "root", "analysis"),
    [
        ("pdili", "didil", "p-didil-i"),
        ("pnuhi", "nunuh", "p-nunuh-i"),
        ("pdregi", "gduru", "p-gduru-i"),
        ("nhaan", "paha", "n-paha-an"),
        ("hhaan", "paha", "h-paha-an"),
        ("mssbarux", "kbarux", "ms-s-kbarux"),
        ("tghuwe", "thuwe", "t<g>huwe"),
        ("sbbuli", "sbuli", "s<b>buli"),
    ],
)
def test_first_analysis_leaves_no_letter_unexplained(cold, word, root, analysis):
    assert first(cold, word, root) == analysis


@pytest.mark.parametrize(("word", "root", "nonsense"), [("macu", "maanu", "m-maanu"), ("klmei", "malu", "k-m<m>alu-i")])
def test_roots_own_first_letter_is_not_also_an_affix(cold, word, root, nonsense):
    assert nonsense not in [answer.analysis for answer in cold.propose(Item(word, root), 20)]


@pytest.mark.parametrize(
    ("decided", "news"),
    [
        (gold("emadis", "adis", "em-adis"), [("a new prefix", "em-")]),
        (gold("desay", "adis", "adis-ay"), [("a new suffix", "-ay")]),
        (gold("lebun", "eluk", "eluk-un"), [("a new root", "eluk"), ("a new deep root", "eluk → eleb")]),
        (gold("mdos", "adis", "m-adis"), [("an exception", "adis → dos")]),
        (gold("desun", "adis", "adis-un"), []),
    ],
)
def test_model_says_what_a_correction_taught(pack, decided, news):
    model = WordAnalyzer.train(pack, [Item("desan", "adis")], [])
    assert model.news(decided) == news
    assert model.refit([decided]).news(decided) == []


def test_derivation_counts_the_entries_behind_a_root_and_its_affixes(pack):
    entries = [Item("padis", "adis"), Item("madis", "adis"), Item("pdehuk", "dehuk"), Item("mdehuk", "dehuk")]
    entries += [Item("pbeyax", "beyax"), Item("sbeyax", "beyax"), Item("kbeyax", "beyax")]
    derivation = WordAnalyzer.train(pack, entries, []).propose(Item("mbeyax"))[0].derivation
    assert {"beyax is the root of 3 entries", "m- stands before the root in 2 entries"} <= {
        step.worded(str)[0] for step in derivation
    }


def test_other_annotators_divisions_are_alternatives(blank):
    def listed(word, root):
        return {answer.analysis for answer in blank.propose(Item(word, root))}

    assert listed("napa", "apa") >= {"n-apa", "<n>apa"}
    assert listed("mpbaruy", "baruy") >= {"mp-baruy", "m-p-baruy"}
    assert listed("htrani", "hetur") >= {"hetur-ani", "hetur-an-i"}


@pytest.mark.parametrize("given_root", ["", "seediq"])
def test_root_is_guessed_where_it_is_missing_or_wrong(cold, given_root):
    answer = cold.propose(Item("pdheki", given_root))[0]
    assert (answer.analysis, answer.root) == ("p-dehuk-i", "dehuk")


def test_irregular_stem_of_a_sister_word_leads_to_the_root(pack):
    assert first(WordAnalyzer.train(pack, [Item("hadan", "haduc")], []), "phadi") == "p-haduc-i"


@pytest.mark.parametrize(
    ("word", "root", "analysis"),
    [
        ("adis", "adis", "adis"),
        ("adis", "", "adis"),
        ("Pawan", "", "Pawan"),
        ("-cuqir-", "", "cuqir"),
        ("mtbasi", "-basi-", "mt-basi"),
        ("sama bale", "", "sama bale"),
        ("pusu hako", "pusu", "pusu hako"),
        ("ini madis", "adis", "ini m-adis"),
    ],
)
def test_roots_names_bound_roots_and_phrases(cold, word, root, analysis):
    assert first(cold, word, root) == analysis


@pytest.mark.parametrize(
    ("word", "root", "analysis", "line"),
    [
        ("pndsanan", "adis", "p<n>adis-an-an", "CAUS<PFV>bring-LV-LV"),
        ("paadis", "adis", "pa-adis", "CAUS-bring"),
        ("mkrkere", "kere", "m-kr-kere", "AV-RED-strong"),
    ],
)
def test_fused_harmonic_and_copied_prefixes_are_glossed(cold, word, root, analysis, line):
    assert cold.check(Item(word, root), analysis).morph_gloss == line


@pytest.mark.parametrize(
    ("word", "root", "analysis", "spells"),
    [
        ("pndsanan", "adis", "p<n>adis-an-an", True),
        ("pndsanan", "adis", "p-n-adis-an-an", True),
        ("qnyutan", "qiyuc", "q<n>iyuc-an", True),
        ("matis", "patis", "m-patis", True),
        ("pdesan", "adis", "adis-an", False),
        ("desan", "adis", "adis-un", False),
        ("qnyutan", "qiyuc", "qiyuc-an", False),
        ("kesun", "kesa", "kesa-un", False),
    ],
)
def test_check_says_whether_the_rules_spell_the_word(cold, word, root, analysis, spells):
    assert cold.check(Item(word, root), analysis).spells is spells


def test_corrected_forms_teach_an_undecided_sister(pack):
    """The dictionary names no root for these words, and nothing in biq suggests bege."""
    words = [Item("bege", gloss="give"), *(Item(word, gloss="be given") for word in ("biqan", "biqun", "biqi"))]
    corrections = [gold("biqan", "bege", "bege-an"), gold("biqun", "bege", "bege-un")]
    assert WordAnalyzer.train(pack, words, []).propose(words[3])[0].analysis != "bege-i"
    model = WordAnalyzer.train(pack, words, corrections)
    assert model.propose(words[3])[0].analysis == "bege-i"
    assert next(table.rows for table in model.tables() if table.name == "exceptions") == [
        ("bege", "biq-", ("biqan", "biqun"))
    ]


def test_corrections_teach_how_to_divide_a_prefix_string(pack, blank):
    corrections = [gold(f"mp{root}", root, f"m-p-{root}") for root in ("adis", "lingis", "quyux", "dehuk")]
    assert first(blank, "mpbaruy", "baruy") == "mp-baruy"
    assert first(WordAnalyzer.train(pack, [], corrections), "mpbaruy", "baruy") == "m-p-baruy"


def test_gold_rebuilds_deep_roots_and_the_mapping_table(pack):
    engine = ENGINE.study(pack, []).fit([gold("dupi", "aduk", "aduk-i"), gold("dupan", "aduk", "aduk-an")])
    assert [step.result for step in engine.root_note("aduk")] == ["adup", "2"]
    assert engine.paper(Item("yupi", "iyuk"))[0].analysis == "iyuk-i"
    assert engine.fit([]).root_note("aduk") == ()


def test_experts_deep_root_outlasts_retraining(pack, examples, example_gold):
    edited = pack.edited([Edit("deep_roots", after={"root": "adis", "deep_root": "adox"})])
    engine = ENGINE.study(edited, examples).fit(example_gold)
    assert engine.root_note("adis")[0] == ("deep root, set by an expert", "adox")
    assert engine.paper(Item("doxun", "adis"))[0].analysis == "adis-un"


def test_added_affix_is_used(pack, blank):
    assert blank.paper(Item("qtaay", "qita")) == []
    assert ENGINE.study(pack.edited([affix("ay", "suffix")]), []).paper(Item("qtaay", "qita"))[0].analysis == "qita-ay"


def test_unigram_setting_ignores_the_order_of_prefixes(pack):
    seen = [gold(f"mp{root}", root, f"m-p-{root}") for root in ("adis", "lingis")]

    def best(model):
        engine = ENGINE.study(pack.edited([setting("prefix_model", model)]), []).fit(seen)
        return engine.paper(Item("mpbaruy", "baruy"))[0].analysis

    assert (best("bigram"), best("unigram")) == ("m-p-baruy", "mp-baruy")


@pytest.mark.parametrize(
    ("name", "value"),
    [("vowels", ""), ("vowels", "aeiou"), ("glides", "y"), ("linking_vowels", "x"), ("copy_patterns", "CVC")],
)
def test_faulty_setting_is_named(pack, name, value):
    with pytest.raises(GrammarError, match=name):
        check_pack(pack.edited([setting(name, value)]))


def test_restored_model_gives_the_same_answers_and_tables(pack, examples, example_gold):
    model = WordAnalyzer.train(pack, examples, example_gold[::2])
    restored = WordAnalyzer.restore(pack, json.loads(json.dumps(model.state())))
    for item in (*examples, Item("pdheki"), Item("kesi")):
        assert restored.propose(item) == model.propose(item)
    assert restored.tables() == model.tables()


SPELLINGS = st.text("aeiumnpsdg -<>\\~=Aé", max_size=14)


@given(SPELLINGS.filter(str.strip), SPELLINGS)
def test_any_word_gets_only_well_formed_analyses(cold, word, root):
    item = Item(" ".join(word.split()), " ".join(root.split()))
    answers = cold.propose(item, 50)
    assert answers
    for answer in (*answers, *cold.paper(item)):
        assert str(Analysis.parse(answer.analysis)) == answer.analysis


def test_overlong_word_is_left_whole(cold):
    assert first(cold, "mp" * 5000, "adis") == "mp" * 5000


def test_real_words_with_a_root_get_a_proposal_with_that_root(trained, dictionary):
    words = [item for item in dictionary if item.root and " " not in item.text][::3]
    kept = sum(trained.propose(item, 1)[0].root.lower() == item.root.lower().strip("-") for item in words)
    assert kept >= 0.98 * len(words)


def test_real_roots_stay_whole_although_the_gold_has_only_affixed_words(trained, dictionary):
    named = {item.root for item in dictionary}
    roots = [item for item in dictionary if item.text in named and not item.root]
    whole = sum(trained.propose(item, 1)[0].analysis == item.text.strip("-") for item in roots)
    assert whole >= 0.98 * len(roots)


def test_truku_needs_only_edits_to_the_grammar(pack, truku):
    suggested = {(each.row["form"], each.row["type"]) for each in ENGINE.study(pack, truku).suggestions(truku, [])}
    wanted = {("em", "prefix"), ("maa", "prefix"), ("ay", "suffix"), ("aw", "suffix")}
    assert wanted <= suggested
    edits = [
        *(affix(*each) for each in sorted(wanted)),
        setting("linking_vowels", "e"),
        setting("vowels", "a e i o u ow ey"),
    ]
    engine = ENGINE.study(pack.edited(edits), [])
    for word, root, analysis in [
        ("emptbaaw", "baaw", "em-p-t-baaw"),
        ("meuyas", "uyas", "me-uyas"),
        ("driqay", "dowriq", "dowriq-ay"),
    ]:
        assert engine.paper(Item(word, root))[0].analysis == analysis


def test_phrase_keeps_the_root_that_is_one_of_its_words(cold):
    assert cold.propose(Item("pusu hako", "pusu"))[0].root == "pusu"


@pytest.mark.parametrize(
    ("word", "root", "line"),
    [("sseediq", "seediq", "RED-person"), ("pposa", "osa", "RED-CAUS-go"), ("ssetuqi", "setuq", "RED-break-IMP")],
)
def test_copy_that_looks_like_a_prefix_is_glossed_as_a_copy(pack, examples, word, root, line):
    model = WordAnalyzer.train(pack, examples, [])
    assert model.propose(Item(word, root))[0].morph_gloss == line


def test_learner_does_not_put_the_bare_root_in_place_of_an_irregular_word(dictionary, train):
    model = WordAnalyzer.train(built_in_pack("seediq"), dictionary, train[::3])
    for word, root in [("dmahur", "huur"), ("dunuq", "duhung"), ("yayung", "yayu")]:
        assert root not in [answer.analysis for answer in model.propose(Item(word, root))]


def test_correction_that_no_rule_foresees_is_learned_although_regular_words_skip_the_learner(examples, example_gold):
    """Nothing in the pack or the engine lets a prefix be written with other letters."""
    roots = ("beyax", "dehuk", "lingis", "quyux", "rengo", "haduc")
    corrections = [gold(f"wu{root}", root, f"ma-{root}") for root in roots]
    model = WordAnalyzer.train(built_in_pack("seediq"), examples, [*example_gold, *corrections])
    assert model.trusted_above[1] is not None
    assert first(model, "wulutuc", "lutuc") == "ma-lutuc"
