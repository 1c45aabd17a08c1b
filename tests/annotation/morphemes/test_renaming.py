import pytest

from annotation.grammar.editing import current_pack
from annotation.morphemes.applying import start_renaming
from annotation.review import deciding
from annotation.texts.concordance import occurrences, tokens_with
from lexicon.messages import UserError
from tests.cast import fresh, load, standing_of
from tests.text_cast import GLOSSED, load_text, pairs, standing_at


@pytest.fixture
def glossed(empty):
    load(empty, "word\tanalysis\tmorph_gloss\nmita\tm-ita\tAV-see\nmekan\tm-ekan\tAV.PRS-eat\nmusa\tm-usa\tAVR-go\n")
    load_text(empty, GLOSSED)
    return fresh(empty)


def everywhere(lexicon):
    entries = [standing_of(lexicon, word).gold[0]["morph_gloss"] for word in ("madis", "mita", "mekan", "musa")]
    affix = next(row["gloss"] for row in current_pack(lexicon).tables["affixes"] if row["form"] == "m")
    return standing_at(lexicon, 2, "madis").gold[0]["morph_gloss"], entries, affix


@pytest.mark.slow
def test_a_gloss_is_renamed_in_texts_entries_and_grammar_as_one_step(glossed, owner):
    before = everywhere(glossed)
    job = start_renaming(glossed, owner, "AV", "AF")
    assert everywhere(glossed) == ("AF-bring", ["AF-bring", "AF-see", "AF.PRS-eat", "AVR-go"], "AF")
    assert pairs(standing_of(glossed, "madis").gold) == [("m-adis", "AF-bring")]
    assert (job.result["tokens"], job.result["entries"]) == (2, 3)
    deciding.undo(fresh(glossed), owner, [glossed.actions.get(pk=job.result["action"])])
    assert everywhere(glossed) == before


def test_a_new_gloss_that_would_break_the_line_is_refused(glossed, owner):
    for new in ("go out", "A-V", ""):
        with pytest.raises(UserError, match="one word"):
            start_renaming(glossed, owner, "AV", new)


@pytest.mark.slow
def test_a_gloss_that_nothing_has_leaves_no_trace(glossed, owner):
    actions = glossed.actions.count()
    assert "Nothing is glossed" in start_renaming(glossed, owner, "av", "AF").error
    assert glossed.actions.count() == actions


@pytest.mark.parametrize(
    ("kind", "query", "found"),
    [
        ("word", "MADIS", ["[Madis] sapah.", "Desan [madis]"]),
        ("morph", "-an", ["[Desan] madis"]),
        ("morph", "adis", ["[Madis] sapah.", "[Desan] madis", "Desan [madis]"]),
        ("morph", "adi", []),
        ("gloss", "house", ["Madis [sapah]."]),
        ("gloss", "lv", []),
        ("gloss", "%", []),
    ],
)
def test_the_concordance_finds_whole_words_morphs_and_glosses(glossed, kind, query, found):
    lines = occurrences(list(tokens_with(glossed, kind, query)))
    assert [f"{each.before}[{each.form}]{each.after}" for each in lines] == found


@pytest.mark.parametrize(("query", "count"), [("3.SG", 2), ("PFV", 1), ("SG.M", 1), ("3.S", 0), ("-", 0)])
def test_the_concordance_finds_a_label_inside_a_gloss(empty, query, count):
    load_text(empty, "\\t ab ac\n\\m a-b a-c\n\\g go-3.SG.M go-PFV/3.SG\n\\l He went.\n")
    assert tokens_with(fresh(empty), "gloss", query).count() == count
