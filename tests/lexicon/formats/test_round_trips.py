import io
import zipfile
from dataclasses import replace

import pycldf
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from lexicon.analysis import Analysis, Infix, Segment
from lexicon.formats.records import FormatError, Record
from lexicon.formats.writing import WRITERS

GOLD = ("text", "analysis", "root", "morph_gloss")
ENTRY = (*GOLD, "id", "gloss", "pos")
EVERYTHING = (*ENTRY, "homograph", "frequency", "variant", "example", "translation")
KEPT = dict.fromkeys(WRITERS, EVERYTHING) | {"flextext": ENTRY, "conllu": ENTRY, "sigmorphon": (), "morfessor": ()}
WITH_SENTENCES = [name for name in WRITERS if KEPT[name]]

forms = st.text("abŋé'ئ|&\"_", min_size=1, max_size=4).filter(lambda form: form.strip("_"))
notes = st.lists(st.text("ab漢=-+@'\",;|\\<&#", min_size=1, max_size=5), max_size=3).map(" ".join)


@st.composite
def analyses(draw):
    segments = []
    for form in draw(st.lists(forms, min_size=1, max_size=3)):
        infixes = [Infix(1, infix) for infix in draw(st.lists(st.sampled_from(["um", "n"]), max_size=1))]
        segments.append(Segment(form, draw(st.sampled_from("--~=")) if segments else "", tuple(infixes)))
    return Analysis.parse(str(Analysis(tuple(segments))))


@st.composite
def lexicons(draw):
    records = []
    for number in range(draw(st.integers(1, 3))):
        choices = draw(st.lists(analyses(), min_size=1, max_size=2, unique_by=str))
        entry = Record(
            choices[0].joined() + "k" * number,
            id=draw(st.sampled_from([f"{number} ŋ", f"00000000-0000-4000-8000-00000000000{number}"])),
            status="gold",
            dictionary_root="",
            pos=draw(st.sampled_from(["", "n", "V.tr"])),
            homograph=draw(st.sampled_from(["", "2", "b"])),
            frequency=draw(st.none() | st.integers(0, 10**9)),
            **{name: draw(notes) for name in ("gloss", "variant", "example", "translation")},
        )
        for analysis in choices:
            morph_gloss = draw(st.sampled_from(["", "-".join("X" for _ in analysis.segments), "go\\PST a|b"]))
            root = draw(st.sampled_from([analysis.root(), ""]))
            records.append(replace(entry, analysis=str(analysis), root=root, morph_gloss=morph_gloss))
    return records


def named(format):
    return f"export.{WRITERS[format].extension}"


def morphs(analysis):
    return sorted(morph.form for morph in Analysis.parse(analysis).morphs())


@pytest.mark.slow
@pytest.mark.parametrize("format", WRITERS)
@settings(max_examples=20)
@given(records=lexicons())
def test_export_and_load_give_back_the_same_gold(load, export, format, records):
    loaded = load(export(format, records), named(format))
    assert loaded.refusals == []
    if names := KEPT[format]:
        assert all(loaded.values("is_gold"))
        assert loaded.values(*names) == [tuple(getattr(record, name) for name in names) for record in records]
    else:
        # A bare list cannot vouch for an analysis that is unlike its word, so that one is listed.
        found = [*loaded.values("text", "analysis"), *((each.word, each.analysis) for each in loaded.source.held_back)]
        assert {(text, *morphs(analysis)) for text, analysis in found if analysis} == {
            (record.text, *morphs(record.analysis)) for record in records
        }


@pytest.mark.parametrize("format", ["sigmorphon", "morfessor"])
def test_a_list_of_morphs_gives_an_infix_back_in_its_place(load, export, format):
    gold = [("pnsltudan", "p<n>s-lutuc-an"), ("sumulat", "s<um>ulat"), ("umalis", "<um>alis"), ("a-b", "a\\-b")]
    gold.append(('"ab"', '"a-b"'))
    records = [Record(text, root=text, analysis=analysis) for text, analysis in gold]
    assert load(export(format, records)).values("text", "analysis") == gold


@pytest.mark.parametrize("format", WRITERS)
@pytest.mark.parametrize("status", ["proposed", "pending", "disputed"])
def test_an_exported_proposal_never_comes_back_as_gold(load, export, format, status):
    records = [
        Record("desan", id="1", analysis="adis-an", status="gold"),
        Record("paadis", id="2", analysis="pa-adis", morph_gloss="CAUS-bring", status=status),
        Record("Goa2 lai5", True, id="3", analysis="Goa2# lai5#", status=status),
    ]
    loaded = load(export(format, records, has_sentences=True), named(format))
    assert [record.text for record in loaded.records if record.is_gold] == ["desan"]


@pytest.mark.parametrize("format", WITH_SENTENCES)
def test_a_marked_sentence_comes_back_unchanged(load, export, format):
    record = Record('"Goa2, khoaN3--i ~ <a>', True, id="s", analysis='"Goa2, khoaN3#--i% ~ <a>', status="gold")
    loaded = load(export(format, [record], has_words=False, has_sentences=True), named(format))
    assert loaded.values("text", "is_sentence", "analysis", "id") == [(record.text, True, record.analysis, "s")]


@pytest.mark.parametrize("format", ["tsv", "csv", "jsonl", "xlsx", "lift", "toolbox", "cldf"])
def test_clitics_and_kept_columns_come_back_unchanged(load, export, format):
    words = ["=mi", "-an", "'-a", "''=a", "nan", "007"]
    records = [Record(word, id=str(number), extra={"hanji": "+漢"}) for number, word in enumerate(words)]
    loaded = load(export(format, records, extra_columns=("hanji",)), named(format))
    assert loaded.values("text", "extra") == [(word, {"hanji": "+漢"}) for word in words]


@pytest.mark.parametrize("format", ["tsv", "csv", "jsonl", "xlsx", "lift", "cldf"])
def test_tabs_and_line_breaks_come_back_unchanged(load, export, format):
    gloss = 'a\tb\n"c",\u2028d\n\ne'
    assert load(export(format, [Record("a", gloss=gloss)]), named(format)).values("gloss") == [gloss]


@pytest.mark.parametrize("format", WRITERS)
def test_a_control_character_breaks_no_export(load, export, format):
    records = [Record("ab", id="1", analysis="a-b", gloss="x\x0by\x01\r\\lx z", status="gold")]
    assert load(export(format, records), named(format)).values("text", "analysis") == [("ab", "a-b")]


def test_a_format_for_words_refuses_a_lexicon_of_sentences(export):
    with pytest.raises(FormatError, match="only words"):
        export("sigmorphon", [], has_words=False, has_sentences=True)


@settings(max_examples=4)
@given(records=lexicons())
def test_pycldf_validates_the_cldf(export, tmp_path_factory, records):
    records = [*records, Record("Goa2 lai5", True, id="s", analysis="Goa2 lai5#"), Record("a", extra={"_a b": "c"})]
    folder = tmp_path_factory.mktemp("cldf")
    content = export("cldf", records, language_code="trv", extra_columns=("_a b", "ID", "漢字"))
    zipfile.ZipFile(io.BytesIO(content)).extractall(folder)
    assert pycldf.Dataset.from_metadata(folder / "cldf-metadata.json").validate()


@settings(max_examples=15)
@given(records=lexicons())
def test_lift_made_from_a_table_passes_the_schema(export, shared, records):
    schema = etree.RelaxNG(file=str(shared / "files/lift/lift-0.13.rng"))
    records = [*records, Record("-an", extra={"note": "x"}), Record("A b", True, analysis="A# b")]
    schema.assertValid(etree.fromstring(export("lift", records)))
