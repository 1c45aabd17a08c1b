import pytest

from annotation.engines.grammar import Edit
from annotation.grammar.editing import current_pack
from annotation.learning.training import edit_grammar
from annotation.review import deciding, entries
from annotation.transfer.lexicons import create_lexicon
from tests.cast import fresh, load, retrain, standing_of


def test_affixes_join_the_grammar_once_with_their_allomorphs_and_sides(owner):
    lexicon = create_lexicon("Affixes", "generic", owner)
    rows = "word\tvariant\tgloss\n-o\t-oy\t1SG\nne=\t\tDEF\nhablar\t\tspeak\n"
    assert [load(lexicon, rows).result["affixes"] for _ in range(2)] == [3, 0]
    assert [
        tuple(row[name] for name in ("form", "type", "gloss")) for row in current_pack(lexicon).tables["affixes"]
    ] == [
        ("o", "suffix", "1SG"),
        ("oy", "suffix", "1SG"),
        ("ne", "proclitic", "DEF"),
    ]


def affix_table(word="-o", variant="-oy", gloss="1SG"):
    return f"id\tword\tvariant\tgloss\troot\naffix-entry\t{word}\t{variant}\t{gloss}\t\n\thablo\t\tI speak\thabl\n"


@pytest.fixture
def with_affix(owner):
    lexicon = create_lexicon("Affixes", "generic", owner)
    load(lexicon, affix_table())
    return lexicon


def affix_rows(lexicon):
    return [f"{row['form']} {row['gloss']}" for row in current_pack(lexicon).tables["affixes"]]


def suffix_gloss(lexicon):
    retrain(lexicon)
    return standing_of(lexicon, "hablo").entry.proposal.answers[0]["morph_gloss"].split("-")[-1]


def test_a_gloss_corrected_in_the_file_replaces_the_old_one_and_may_change_back(with_affix):
    for gloss in ("2SG", "1SG"):
        load(with_affix, affix_table(gloss=gloss))
        assert affix_rows(with_affix) == [f"o {gloss}", f"oy {gloss}"]
        assert suffix_gloss(with_affix) == gloss


@pytest.mark.parametrize(
    ("values", "rows"),
    [
        ({"gloss": "2SG"}, ["o 2SG", "oy 2SG"]),
        ({"variant": "-ou"}, ["o 1SG", "ou 1SG"]),
        ({"text": "-ikana", "gloss": "each other"}, ["ikana each.other", "oy each.other"]),
        ({"text": "o", "variant": ""}, []),
        ({"example": "hablo"}, ["o 1SG", "oy 1SG"]),
    ],
)
def test_the_grammar_follows_an_edit_of_the_entry_and_its_undo(with_affix, owner, values, rows):
    action = entries.edit_entry(standing_of(with_affix, "-o").entry, owner, values)
    assert affix_rows(with_affix) == rows
    deciding.undo(with_affix, owner, [action])
    assert affix_rows(with_affix) == ["o 1SG", "oy 1SG"]


@pytest.mark.slow
def test_the_unchanged_file_brings_back_neither_an_edited_nor_a_deleted_affix(with_affix, owner):
    entry = standing_of(with_affix, "-o").entry
    entries.edit_entry(entry, owner, {"gloss": "2SG"})
    load(with_affix, affix_table())
    assert (affix_rows(with_affix), suffix_gloss(with_affix)) == (["o 2SG", "oy 2SG"], "2SG")
    entries.delete_entry(entry, owner)
    load(with_affix, affix_table())
    assert affix_rows(with_affix) == []


def test_rows_that_an_expert_changed_in_the_grammar_do_not_follow_the_entry(with_affix, owner):
    plain, glide = current_pack(with_affix).tables["affixes"]
    edit_grammar(with_affix, owner, [Edit("affixes", glide, glide | {"gloss": "1SG.PRS"})])
    entries.edit_entry(standing_of(with_affix, "-o").entry, owner, {"gloss": "2SG"})
    assert affix_rows(with_affix) == ["oy 1SG.PRS", "o 2SG"]
    assert plain not in current_pack(with_affix).tables["affixes"]


def test_a_word_that_is_spelled_like_an_affix_leaves_its_row_alone(owner):
    lexicon = create_lexicon("Affixes", "generic", owner)
    load(lexicon, "word\tpos\tgloss\nma-\t\t\nma\tn\t\n")
    entries.edit_entry(standing_of(lexicon, "ma").entry, owner, {"gloss": "mother"})
    assert affix_rows(lexicon) == ["ma "]


def lift_entry(lexeme, gloss, citation="", features="", more=""):
    def form(text):
        return f'<form lang="xyz"><text>{text}</text></form>'

    trait = f'<trait name="inflection-feature" value="{features}"/>' if features else ""
    sense = f'<grammatical-info value="Noun">{trait}</grammatical-info><gloss lang="en"><text>{gloss}</text></gloss>'
    cited = f"<citation>{form(citation)}</citation>" if citation else ""
    field = f'<field type="Plural">{form(more)}</field>' if more else ""
    return f"<entry><lexical-unit>{form(lexeme)}</lexical-unit>{cited}<sense>{sense}</sense>{field}</entry>"


def test_homographs_of_an_affix_are_told_apart_by_the_entrys_features_and_not_by_their_order(owner):
    entries = [
        *(lift_entry("mu-", gloss) for gloss in ("18", "1", "3")),
        lift_entry("ti", "tree", "muti", "{Infl}[agreement:[class:3/4]]"),
        lift_entry("nthu", "person", "munthu", "[class:1/2]"),
        lift_entry("dzi", "village", "mudzi", more="midzi"),
    ]
    lexicon = create_lexicon("Classes", "generic", owner)
    load(lexicon, f'<lift version="0.13">{"".join(entries)}</lift>', "classes.lift")
    proposed = [standing_of(lexicon, word).entry.proposal.answers[0] for word in ("muti", "munthu", "mudzi")]
    assert [each["morph_gloss"] for each in proposed] == ["3-tree", "1-person", "?-village"]
    assert standing_of(lexicon, "muti").entry.extra["inflection features"] == "class:3/4"
    assert fresh(lexicon).extra_columns[-2:] == ["Plural (xyz)", "inflection features"]


def test_a_tables_own_columns_keep_their_order_whatever_their_names(empty):
    load(empty, "word\tgloss\troot\tinflection features\tnote\nmuti\ttree\tti\t3/4\tx\n")
    assert fresh(empty).extra_columns == ["inflection features", "note"]


def test_a_short_bound_root_is_known_by_the_words_that_name_it(owner):
    lexicon = create_lexicon("Bound", "generic", owner)
    entries = "-uli-,,\n-ka-,,go\n-um-,,\nma-,,able to\n"
    load(lexicon, f"word,root,gloss\n{entries}olun,-uli-,follow\nmkai,ka,went\nmakan,ma-,can eat\n")
    assert affix_rows(lexicon) == ["um ", "ma able.to"]
