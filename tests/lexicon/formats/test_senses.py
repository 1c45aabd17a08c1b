"""Senses go back into their source's record one by one."""

import io
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from lexicon.formats.entries import joined
from lexicon.formats.reading import open_source
from lexicon.formats.records import About, Record, SenseRecord
from lexicon.formats.senses import details_of
from lexicon.formats.writing import WRITERS

LIFT = """<lift version="0.13"><entry id="w"><lexical-unit><form lang="x"><text>wa</text></form></lexical-unit>
<sense id="s1" order="0"><grammatical-info value="n"/><gloss lang="en"><text>meat</text></gloss>
<gloss lang="pt"><text>carne</text></gloss><example><form lang="x"><text>Wa ne.</text></form></example></sense>
<sense id="s2" order="1"><grammatical-info value="n"/>
<definition><form lang="en"><text>animal</text></form></definition>
<subsense id="s3"><grammatical-info value="v"/><gloss lang="en"><text>hunt</text></gloss></subsense></sense>
</entry></lift>"""
NUMBERED = (
    "\\lx wa\n\\ps n\n\\sn 1\n\\ge meat\n\\xv Wa ne.\n\\sn 2\n\\ge animal\n\\de any beast\n\\et *wak\n\\nt rare\n"
    "\\ps v\n\\sn 3\n\\ge hunt\n\\dt 01/Jan/2000\n\n"
)
UNNUMBERED = "\\lx wa\n\\ps n\n\\ge meat\n\\ge animal\n\\xv Wa ne.\n\\ps v\n\\ge hunt\n\n"
SOURCES = {"lift": ("lift", LIFT), "numbered": ("toolbox", NUMBERED), "unnumbered": ("toolbox", UNNUMBERED)}


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("senses") / "file"

    def record_in(format_name, content):
        path.write_bytes(content.encode())
        (record,) = open_source(path).records()
        return replace(record, senses=tuple(details_of(format_name, record.original).senses))

    return record_in


def written(format_name, record, senses):
    meaning, pos = joined(each.meaning for each in senses), joined(each.pos for each in senses)
    file = io.BytesIO()
    WRITERS[format_name].write([replace(record, senses=tuple(senses), gloss=meaning, pos=pos)], About("A"), file)
    text = file.getvalue().decode()
    return text if format_name == "lift" else text[text.index("\\lx") :]


@pytest.mark.parametrize("content", [NUMBERED, UNNUMBERED])
def test_untouched_senses_go_back_as_they_came(read, content):
    record = read("toolbox", content)
    assert written("toolbox", record, record.senses) == content


def test_a_toolbox_sense_takes_its_fields_along_and_leaves_the_entrys(read):
    record = read("toolbox", NUMBERED)
    meat, _animal, hunt = record.senses
    assert written(
        "toolbox", record, [hunt, replace(meat, meaning="flesh"), SenseRecord("game", "wild meat", "n")]
    ) == (
        "\\lx wa\n\\ps v\n\\sn 1\n\\ge hunt\n\\ps n\n\\sn 2\n\\ge flesh\n\\xv Wa ne.\n\\sn 3\n\\ge game\n"
        "\\de wild meat\n\\et *wak\n\\dt 01/Jan/2000\n\n"
    )


def test_a_gloss_that_shares_its_example_goes_without_it(read):
    record = read("toolbox", UNNUMBERED)
    assert written("toolbox", record, record.senses[::2]) == UNNUMBERED.replace("\\ge animal\n", "")


def test_a_sense_starts_at_its_part_of_speech(read):
    record = read("toolbox", "\\lx wa\n\\ps n\n\\ge meat\n\\ps v\n\\pd 2\n\\ge hunt\n")
    assert written("toolbox", record, record.senses[1:]) == "\\lx wa\n\\ps v\n\\pd 2\n\\ge hunt\n"


def test_a_file_of_definitions_gets_a_gloss_beside_the_definition(read):
    record = read("toolbox", "\\lx wa\n\\de meat of any beast\n")
    assert written("toolbox", record, [replace(record.senses[0], meaning="meat")]) == (
        "\\lx wa\n\\ge meat\n\\de meat of any beast\n"
    )


def test_a_lift_sense_keeps_its_id_and_all_that_it_holds(read):
    record = read("lift", LIFT)
    meat, _animal, hunt = record.senses
    senses = [hunt, replace(meat, meaning="flesh"), SenseRecord("game", "wild meat", "n", "s4")]
    entry = etree.fromstring(written("lift", record, senses).encode()).find("entry")
    assert [(each.get("id"), each.get("order"), each.xpath(".//text/text()")) for each in entry.iter("sense")] == [
        ("s3", "0", ["hunt"]),
        ("s1", "1", ["flesh", "carne", "Wa ne."]),
        ("s4", "2", ["game", "wild meat"]),
    ]


@pytest.mark.parametrize("source", [*SOURCES, "new lift", "new toolbox"])
@given(data=st.data())
def test_any_senses_are_read_back_as_they_were_written(read, source, data):
    if source in SOURCES:
        format_name, record = SOURCES[source][0], read(*SOURCES[source])
    else:
        format_name, record = source.removeprefix("new "), Record("wa", id="w")
    choices = [*record.senses, SenseRecord("game", id="n1"), SenseRecord("prey", id="n2")]
    senses = [
        replace(
            each, meaning=each.meaning + data.draw(st.sampled_from(["", "s"])), pos=data.draw(st.sampled_from("nv"))
        )
        for each in data.draw(st.lists(st.sampled_from(choices), min_size=1, unique=True))
    ]
    wanted = [(each.meaning, each.pos) for each in senses]
    found = [(each.meaning, each.pos) for each in read(format_name, written(format_name, record, senses)).senses]
    # A subsense stays in its sense, and glosses that share their fields stay together.
    order = sorted if source in ("lift", "unnumbered") else list
    assert order(found) == order(wanted)
