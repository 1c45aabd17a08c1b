from dataclasses import replace
from random import Random

import pytest

from lexicon.analysis import Analysis, GlossedWord, Kind, Morph, align, cuts, find_root, gloss_line


def strings(word):
    return word.analysis, word.root, word.morph_gloss


def changed(word, place, **values):
    return word.with_morphs([replace(each, **values) if at == place else each for at, each in enumerate(word.morphs)])


def test_each_morph_has_its_kind_gloss_and_letters():
    word = GlossedWord.read("ma=p<n>s-lutuc-an=ku", "lutuc", "and=CAUS<PFV>-join-?=1SG", word="Mapnsltudanku")
    assert word.morphs == (
        Morph("ma", Kind.PROCLITIC, "and", "ma"),
        Morph("ps", Kind.PREFIX, "CAUS", "ps"),
        Morph("n", Kind.INFIX, "PFV", "n"),
        Morph("lutuc", Kind.ROOT, "join", "ltud"),
        Morph("an", Kind.SUFFIX, "", "an"),
        Morph("ku", Kind.ENCLITIC, "1SG", "ku"),
    )


@pytest.mark.parametrize(
    ("line", "glosses", "renamed"),
    [
        ("CAUS<PFV>bring-LV", ["CAUS", "PFV", "bring", "LV"], "CAUS<PFV>carry-LV"),
        ("CAUS<PFV>-bring-LV", ["CAUS", "PFV", "bring", "LV"], "CAUS<PFV>-carry-LV"),
        ("<PFV>bring-LV", ["", "PFV", "bring", "LV"], "<PFV>carry-LV"),
    ],
)
def test_a_prefix_before_an_infix_is_a_morph_of_its_own(line, glosses, renamed):
    word = GlossedWord.read("p<n>adis-an", "adis", line)
    assert [(each.form, each.gloss) for each in word.morphs] == list(
        zip(["p", "n", "adis", "an"], glosses, strict=True)
    )
    assert strings(changed(word, 2, gloss="carry")) == ("p<n>adis-an", "adis", renamed)
    assert strings(changed(word, 2, form="ades")) == ("p<n>ades-an", "ades", line)


@pytest.mark.parametrize(("analysis", "line"), [("dog-s", "dog.PL"), ("ipar-s", "brother-in-law-PL"), ("a-b", "x<")])
def test_a_line_of_another_shape_is_kept_and_glosses_no_morph(analysis, line):
    word = GlossedWord.read(analysis, "", line)
    assert not word.glosses_match and [each.gloss for each in word.morphs] == ["", ""]
    assert changed(word, 1, form="z").morph_gloss == line


@pytest.mark.parametrize("gloss", ["2DU>3SG", r"father\PL"])
def test_a_gloss_may_have_the_leipzig_signs_for_agent_and_stem_change_with_no_backslash(gloss):
    word = GlossedWord.read("a-b<um>a", "ba", f"{gloss}-<AV>see")
    assert ([each.gloss for each in word.morphs], word.morph_gloss) == ([gloss, "see", "AV"], f"{gloss}-<AV>see")


def test_an_infix_is_glossed_before_a_root_and_after_a_prefix():
    assert gloss_line("s<um>ulat", "sulat", ["write", "AV"]) == "<AV>write"
    assert gloss_line("p<n>s-lutuc", "lutuc", ["CAUS", "PFV", ""]) == "CAUS<PFV>-?"
    assert gloss_line("p<n>adis", "adis", ["CAUS", "PFV", "1>3"]) == r"CAUS<PFV>1\>3"
    assert gloss_line("dog-s", "dog", ["?", ""]) == ""


def test_a_changed_gloss_leaves_the_others_where_they_were():
    assert changed(GlossedWord.read("s<um>ulat", "", "write<AV>"), 1, gloss="AF").morph_gloss == "write<AF>"


def test_a_kind_changes_the_sign_that_faces_the_root():
    word = GlossedWord.read("ma-kan-ku", "kan", "CAUS-eat-1SG")
    assert strings(changed(word, 0, kind=Kind.PROCLITIC)) == ("ma=kan-ku", "kan", "CAUS=eat-1SG")
    assert strings(changed(word, 2, kind=Kind.ENCLITIC)) == ("ma-kan=ku", "kan", "CAUS-eat=1SG")


@pytest.mark.parametrize(
    ("analysis", "line", "root"),
    [
        ("tqq-vo-ngr", "RL-go-APPL", "vo"),
        ("na-la", "1sg-去", "la"),
        ("su~sulat", "write~write", "sulat"),
        ("meka-tu", "", "tu"),
        ("meka-lo", "?-PL", ""),
        ("meka-lo", "", ""),
    ],
)
def test_the_root_has_the_lexical_gloss_or_is_the_dictionarys(analysis, line, root):
    assert find_root(Analysis.parse(analysis), line, {"tu"}) == root


def test_an_infix_has_a_cut_on_each_side():
    assert cuts("sumulat", Analysis.parse("s<um>ulat")) == {1, 3}
    assert cuts("desan", Analysis.parse("adis-an")) == {3}


def test_any_analysis_comes_back_from_its_morphs_and_shares_out_its_word():
    random = Random(1)
    for _ in range(300):
        forms = ["".join(random.choices("aiptn", k=random.randint(1, 4))) for _ in range(random.randint(1, 4))]
        written = [f"{form[0]}<um>{form[1:]}" if random.random() < 0.2 else form for form in forms]
        analysis = "".join(random.choice("-=~") + each for each in written)[1:]
        spelling = "".join(random.choices("aiptn", k=random.randint(0, 9)))
        assert "".join(align(spelling, forms)) == spelling
        word = GlossedWord.read(analysis, random.choice(forms))
        glosses = [random.choice(["go", "PL", "a-b", "1>3", "x\\y"]) for _ in word.morphs]
        glossed = word.with_glosses(glosses)
        assert glossed.analysis == analysis and [each.gloss for each in glossed.morphs] == glosses
