from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from lexicon.analysis import Affix
from lexicon.formats.records import FormatError

LIFT = """<?xml version="1.0" encoding="UTF-8"?>
<lift version="0.13">
<header><fields><field tag="note"/></fields></header>
<entry id="desan" guid="g1" order="2">
 <lexical-unit><form lang="trv"><text>de<span>san</span></text></form>
 <form lang="ipa"><text>dé</text></form></lexical-unit>
 <variant><form lang="trv"><text>dsan</text></form></variant>
 <relation type="_component-lexeme" ref="an"/><relation type="_component-lexeme" ref="adis"/>
 <sense><grammatical-info value="V"/><gloss lang="en"><text>be brought</text></gloss></sense>
 <sense><definition><form lang="en"><text>be taken</text></form></definition></sense>
</entry>
<entry id="gone" dateDeleted="2020-01-01"/>
<entry id="an"><lexical-unit><form lang="trv"><text>-an</text></form></lexical-unit>
 <trait name="morph-type" value="suffix"/></entry>
<entry id="adis"><lexical-unit><form lang="trv"><text>adis</text></form></lexical-unit>
 <citation><form lang="trv"><text>madis</text></form></citation>
 <sense><gloss lang="en"><text>bring</text></gloss></sense></entry>
<entry id="blank"/>
</lift>"""
TOOLBOX = """\\_sh v3.0  400  MDF 4.0

\\lx adis
\\hm 1
\\ge bring
\\ge take
  along

\\se desan
\\ge be brought
\\se paadis
\\dt 01/Feb/1990

\\lx
\\ge no headword

\\lx madis
\\mn adis_1
\\ge bring

"""
EDITS = st.lists(
    st.fixed_dictionaries(
        {
            "text": st.sampled_from(["madis", "mdis"]),
            "homograph": st.sampled_from(["", "2", "b"]),
            "frequency": st.sampled_from([None, 7]),
            **dict.fromkeys(
                ("root", "gloss", "pos", "variant", "example", "translation"), st.sampled_from(["", "adis", "ŋ <&"])
            ),
        }
    ),
    min_size=1,
    max_size=3,
)


def give_back(export, loaded, records=None):
    records = loaded.records if records is None else records
    return export(loaded.source.format, records, frame=loaded.source.frame).decode()


def test_lift_gives_forms_senses_roots_and_affixes(load):
    loaded = load(LIFT)
    assert loaded.values("id", "text", "root", "gloss", "pos", "homograph", "variant", "affix") == [
        ("g1", "desan", "adis", "be brought; be taken", "V", "2", "dsan", None),
        ("an", "-an", "", "", "", "", "", Affix("suffix", ("an",))),
        ("adis", "madis", "adis", "bring", "", "", "", None),
    ]
    source = loaded.source
    assert (source.record_count, source.passed_over, len(loaded.refusals), source.warnings) == (5, 1, 1, [])


def test_a_writing_system_and_the_lexeme_form_can_be_chosen(load):
    assert load(LIFT, part="ipa").values("text")[0] == "dé"
    assert load(LIFT, mapping={"word": "lexeme"}).values("text")[2] == "adis"
    with pytest.raises(FormatError, match="It has: trv, ipa"):
        load(LIFT, part="fr")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_lift_is_read_whatever_an_editor_did_to_its_encoding(load, encoding):
    assert load(LIFT.encode(encoding), part="ipa").values("text")[0] == "dé"


def test_lift_that_fails_the_schema_gets_a_warning(load):
    loaded = load(LIFT.replace("<variant>", "<odd/><variant>"))
    assert len(loaded.records) == 3
    assert "Line 4: <entry> may not hold this <odd>" in loaded.source.warnings[0]


def test_toolbox_gives_roots_from_subentries_and_main_entries(load):
    loaded = load(TOOLBOX)
    assert loaded.values("text", "root", "gloss", "homograph", "line") == [
        ("adis", "", "bring; take along", "1", 3),
        ("desan", "adis", "be brought", "", 9),
        ("paadis", "adis", "", "", 11),
        ("madis", "adis", "bring", "", 17),
    ]
    assert (loaded.source.record_count, [refusal.line for refusal in loaded.refusals]) == (3, [14])


def test_toolbox_markers_can_be_changed(load):
    loaded = load("\\w a\n\\ph cd\n\\mr c-d\n", mapping={"word": "\\ph", "analysis": "mr"})
    assert loaded.values("text", "analysis", "extra") == [("cd", "c-d", {"w": "a"})]


def test_a_subentry_goes_back_inside_its_parent_in_any_order(load, export):
    loaded = load(TOOLBOX)
    adis, desan, paadis, madis = loaded.records
    text = give_back(export, loaded, [paadis, madis, replace(desan, analysis="adis-an"), adis])
    family = TOOLBOX[: TOOLBOX.index("\\lx\n")].replace("desan\n", "desan\n\\zanalysis adis-an\n\\zroot adis\n")
    assert text == family + "\\lx madis\n\\mn adis_1\n\\ge bring\n\n\\lx\n\\ge no headword\n\n"


def test_a_subentry_whose_parent_was_deleted_becomes_an_entry(load, export):
    loaded = load(TOOLBOX)
    again = load(give_back(export, loaded, [loaded.records[3], loaded.records[1]]))
    assert again.values("text", "root") == [("madis", "adis"), ("desan", "adis")]
    assert again.source.record_count == 3


@pytest.mark.parametrize("content", [LIFT, TOOLBOX], ids=["lift", "toolbox"])
def test_a_second_export_replaces_the_analyses_of_the_first(load, export, content):
    loaded = load(content)
    once = load(give_back(export, loaded, [replace(record, analysis="a-b") for record in loaded.records]))
    records = [replace(once.records[0], analysis="c-d", root="c"), replace(once.records[1], status="proposed")]
    assert load(give_back(export, once, records)).values("analysis") == ["c-d", ""]


@pytest.mark.parametrize("content", [LIFT, TOOLBOX], ids=["lift", "toolbox"])
def test_edits_go_back_and_never_merge_senses(load, export, content):
    loaded = load(content)
    first, last = loaded.records[0], loaded.records[-1]
    text = give_back(export, loaded, [replace(first, gloss="carry"), replace(last, text="mdis", gloss="fetch")])
    assert load(text).values("text", "gloss") == [(first.text, first.gloss), ("mdis", "fetch")]
    assert "carry" in text


@pytest.mark.parametrize("content", [LIFT, TOOLBOX], ids=["lift", "toolbox"])
def test_an_edit_of_one_sense_goes_to_that_sense_and_a_new_order_to_none(load, export, content):
    loaded = load(content)
    one, two = loaded.records[0].gloss.split("; ")
    for edit, expected in [(f"{one}; haul", f"{one}; haul"), (f"{two}; {one}", f"{one}; {two}")]:
        text = give_back(export, loaded, [replace(loaded.records[0], gloss=edit)])
        assert load(text).values("gloss") == [expected]
        assert (edit in text) == (edit != expected)


@pytest.mark.parametrize("content", [LIFT, TOOLBOX], ids=["lift", "toolbox"])
@given(values=EDITS, analysis=st.sampled_from(["", "a-b"]))
@settings(max_examples=30)
def test_every_field_goes_back_when_it_is_filled_changed_and_emptied(load, export, content, values, analysis):
    loaded = load(content)
    for wanted in values:
        edited = replace(loaded.records[-1], **wanted, dictionary_root=wanted["root"], analysis=analysis)
        loaded = load(give_back(export, loaded, [edited]))
        assert loaded.records[0].original.values == {name: str(value) for name, value in wanted.items() if value}


def test_lift_with_edits_keeps_its_relations_and_passes_the_schema(load, export, shared):
    loaded = load(LIFT)
    desan, affix, madis = loaded.records
    filled = {"gloss": "LV", "pos": "suf", "example": "Desan.", "translation": "Bring.", "frequency": 3, "root": "n"}
    records = [replace(desan, root="", homograph="3", variant=""), replace(affix, **filled), madis]
    root = etree.fromstring(give_back(export, loaded, records).encode())
    etree.RelaxNG(file=str(shared / "files/lift/lift-0.13.rng")).assertValid(root)
    entry = root.find("entry")
    assert (entry.get("order"), len(entry.findall("relation")), entry.find("variant")) == ("3", 2, None)


def test_toolbox_puts_new_fields_in_mdf_order(load, export):
    loaded = load("\\lx a\n\\ge b\n\\dt 01/Feb/1990\n\n\\lx z\n")
    edited = replace(loaded.records[0], homograph="2", root="r", pos="n", example="A.", translation="B.")
    assert give_back(export, loaded, [edited]) == (
        "\\lx a\n\\hm 2\n\\mn r\n\\ps n\n\\ge b\n\\xv A.\n\\xe B.\n\\dt 01/Feb/1990\n\n"
    )


def test_a_repeated_toolbox_record_keeps_its_own_subentries(load, export):
    content = "\\lx a\n\\se b\n\n" * 2
    assert give_back(export, load(content)) == content
