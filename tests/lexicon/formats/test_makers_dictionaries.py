"""LIFT and Toolbox dictionaries as FLEx and Toolbox mean them."""

import io
import zipfile
from dataclasses import replace

import pytest
from lxml import etree

from lexicon.analysis import Affix
from lexicon.formats.records import Record
from lexicon.writing_systems import WritingSystem


def form(text, language="xyz"):
    return f'<form lang="{language}"><text>{text}</text></form>'


def entry(text, morph_type, inside=""):
    trait = f'<trait name="morph-type" value="{morph_type}"/>'
    return f"<entry><lexical-unit>{form(text)}</lexical-unit>{trait}{inside}</entry>"


def allomorph(text, morph_type):
    return f'<variant>{form(text)}<trait name="morph-type" value="{morph_type}"/></variant>'


def lift(*parts):
    return f'<lift version="0.13">{"".join(parts)}</lift>'


def test_lift_gives_affixes_with_their_side_and_allomorphs(load):
    content = lift(
        entry("ge_t", "circumfix", allomorph("ge-", "prefix") + allomorph("-t", "suffix")),
        entry("ne=", "proclitic", allomorph("n=", "proclitic")),
        entry("-o-", "infixing interfix"),
        entry("*com", "bound stem"),
        entry("*habl", "raíz ligada"),
        entry("mi", "prefijo"),
    )
    assert load(content).values("text", "affix") == [
        ("ge_t", Affix("circumfix", ("ge…t",))),
        ("ne=", Affix("proclitic", ("ne", "n"))),
        ("-o-", Affix("infix", ("o",))),
        ("com", None),
        ("habl", None),
        ("mi", Affix("prefix", ("mi",))),
    ]


def test_every_example_comes_with_its_translation(load):
    sense = f"<sense><example>{form('A b.')}</example><example>{form('C.')}<translation>{form('D.', 'en')}</translation></example></sense>"  # noqa: E501
    for content in (lift(entry("toli", "stem", sense)), "\\lx toli\n\\xv A b.\n\\xv C.\n\\xe D.\n"):
        assert load(content).values("examples") == [(("A b.", ""), ("C.", "D."))]


def test_a_windows_path_is_no_fault(load):
    header = '<header><ranges><range id="a" href="file://C:/My Projects/a.lift-ranges"/></ranges></header>'
    assert load(lift(header, entry("toli", "stem"))).source.warnings == []


@pytest.mark.parametrize(
    "described",
    [
        r"<characters><exemplarCharacters>[a-z \- \: \u0021 {ng} {a\u0301} \u0F0B]</exemplarCharacters>"
        r'<exemplarCharacters type="punctuation">[?]</exemplarCharacters></characters>',
        '<special xmlns:fw="urn://fieldworks.sil.org/ldmlExtensions/v1"><fw:validChars '
        'value="&lt;WordForming&gt;a\ufffc:\ufffc!\ufffcng&lt;/WordForming&gt;&lt;Other&gt;?&lt;/Other&gt;"/></special>',
    ],
    ids=["FLEx 9", "FLEx 8"],
)
def test_a_flex_folder_says_which_signs_are_letters(load, described):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as folder:
        folder.writestr(
            "a/a.lift", lift(entry("toli", "stem", '<sense><gloss lang="pt"><text>x</text></gloss></sense>'))
        )
        folder.writestr("a/WritingSystems/xyz.ldml", f"<ldml>{described}</ldml>")
    assert load(file.getvalue()).source.guessed_writing_system == WritingSystem("xyz", ":!", False, ("ng",), "pt")


def test_lift_is_written_with_the_lexicons_tags_and_morph_types(export):
    content = export("lift", [Record("=mi", gloss="1SG")], writing_system=WritingSystem("seh", gloss_tag="pt"))
    assert etree.fromstring(content).xpath("entry//@lang | entry/trait/@value") == ["seh", "enclitic", "pt"]


@pytest.mark.parametrize(
    "reference",
    [
        "pelo2",
        "pelo 2",
        "pelo²",
        "pelo₂",
        "pelo_2",
        "pelo2 1",
        "pelo_2.a",
        "pelo (2)",
        "pelo(2)",
        "pelo#2",
        "pelo 1, ta 2",
    ],
)
@pytest.mark.parametrize("main", ["pelo", "sewa"])
def test_a_homonym_number_is_no_part_of_a_root(load, reference, main):
    assert load(f"\\lx peloka\n\\mn {reference}\n\\lx {main}\n").values("root") == ["pelo", ""]


def root_meanings(loaded):
    return [extra.get("root meaning") for extra in loaded.values("extra")]


@pytest.mark.parametrize(
    ("reference", "meaning"),
    [("pelo 2", "sing"), ("pelo₁", "stone"), ("pelo II", "sing"), ("pelo2 1", "sing"), ("pelo, ta 2", None)],
)
def test_a_homonym_number_tells_the_roots_meaning(load, reference, meaning):
    homographs = "\\lx pelo\n\\hm 1\n\\ge stone\n\\lx pelo\n\\hm 2\n\\ge sing\n\\se pelomi\n\\ge singer\n"
    assert root_meanings(load(f"\\lx peloka\n\\mn {reference}\n{homographs}")) == [meaning, None, None, "sing"]


def test_a_lift_component_tells_the_roots_meaning(load):
    homographs = [
        entry("pelo", "stem", f'<sense><gloss lang="en"><text>{gloss}</text></gloss></sense>').replace(
            "<entry>", f'<entry id="{gloss}" order="{number}">'
        )
        for number, gloss in enumerate(("stone", "sing"), 1)
    ]
    derived = entry("peloka", "stem", '<relation type="_component-lexeme" ref="sing"/>')
    assert root_meanings(load(lift(derived, *homographs))) == ["sing", None, None]


def test_a_roman_or_leading_number_goes_if_a_headword_is_left(load):
    content = "\\lx a\n\\mn pelo II\n\\lx b\n\\mn 2pelo\n\\lx c\n\\mn 7ama\n\\lx pelo\n"
    assert load(content).values("root") == ["pelo", "pelo", "7ama", ""]


@pytest.mark.parametrize("marker", ["ge_en", "ge-en", "ge.en", "geEng", "gloss"])
def test_a_gloss_marker_may_name_its_language(load, marker):
    assert load(f"\\lx pelo\n\\{marker} stone\n").values("gloss") == ["stone"]


def test_a_tone_number_is(load):
    loaded = load("\\lx ma2\n\\lx ma\n\\lx ma2ka1\n\\mn ma2\n\\lx pe3ka1\n\\mn pe3\n\\lx ma2tu1\n\\mn ma2 1\n")
    assert loaded.values("root") == ["", "", "ma2", "pe3", "ma2"]


def test_flexs_own_markers_are_read(load):
    loaded = load("\\lx_Qaa toli\n\\ps_Eng n\n\\g_Eng canoe\n\\g_Fra pirogue\n\\se_Qaa tolimak\n\\g_Eng fleet\n")
    assert loaded.values("text", "root", "gloss") == [("toli", "", "canoe"), ("tolimak", "toli", "fleet")]


@pytest.mark.parametrize("end", ["\r\n", "\n", "\r"])
def test_an_edit_goes_back_to_the_citation_form_with_the_files_line_ends(load, export, end):
    content = "\\_sh v3.0  400  MDF 4.0\n\n\\lx -ao\n\\lc bekeao, bekao\n\n\\lx toli\n\n".replace("\n", end)
    loaded = load(content)
    assert export("toolbox", loaded.records, frame=loaded.source.frame).decode() == content
    edited = [replace(record, text=f"{record.text}n") for record in loaded.records]
    expected = content.replace("bekeao", "bekeaon").replace("toli", "tolin")
    assert export("toolbox", edited, frame=loaded.source.frame).decode() == expected


def test_the_lexeme_can_be_chosen_over_the_citation_form(load):
    assert load("\\lx -ao\n\\lc bekeao\n", mapping={"word": "lx"}).values("text", "root") == [("-ao", "")]
