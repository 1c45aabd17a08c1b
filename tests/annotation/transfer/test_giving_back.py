"""A lexicon that came from LIFT or Toolbox goes back with everything that it came with."""

import io
import re
import zipfile

import pytest
from lxml import etree

from annotation.review import entries
from annotation.transfer.lexicons import create_lexicon
from lexicon.formats.lift import surround
from tests.annotation.transfer.test_exporting import exported
from tests.annotation.transfer.test_loading import counts
from tests.annotation.transfer.test_matching import decide_entry, no_training  # noqa: F401
from tests.cast import decide, load, standing_of
from tests.lexicon.formats.test_bad_input import zipped
from tests.text_cast import load_text


def entry(word, gloss="", guid="", language="trv"):
    sense = f'<sense><gloss lang="en"><text>{gloss}</text></gloss></sense>' if gloss else ""
    form = f'<lexical-unit><form lang="{language}"><text>{word}</text></form></lexical-unit>'
    return f'<entry guid="{guid or word:0>36}">{form}{sense}</entry>'


def lift(*parts, header=""):
    return f'<lift version="0.13"><header>{header}</header>{"".join(parts)}</lift>'


def ranges(*ids):
    elements = "".join(f'<range-element id="{each}"/>' for each in ids)
    return f'<range id="status">{elements}</range>'


def folder(name, word, *range_ids, **others):
    header = f'<ranges><range id="status" href="file://C:/{name}/{name}.lift-ranges"/></ranges>'
    files = {
        f"{name}.lift": lift(entry(word), header=header),
        f"{name}.lift-ranges": f"<lift-ranges>{ranges(*range_ids)}</lift-ranges>",
        f"WritingSystems/{name}.ldml": "<ldml/>",
    }
    return zipped({f"{name}/{path}": content for path, content in (files | others).items()})


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def found(content, path):
    return etree.fromstring(content).xpath(path)


def edit(lexicon, user, word, **values):
    entries.edit_entry(standing_of(lexicon, word).entry, user, values)


@pytest.mark.slow
def test_two_lift_files_both_go_back_and_loading_one_again_changes_nothing(empty):
    deleted = '<entry id="gone" dateDeleted="2020-01-01"/>'
    first = lift(entry("adis"), deleted, header='<fields><field tag="tone"/><field tag="cv"/></fields>')
    tone = '<field tag="tone"><form lang="en"><text>Tone</text></form></field>'
    second = lift(
        entry("osa", language="ipa"), deleted, header=f"<ranges>{ranges('ok')}</ranges><fields>{tone}</fields>"
    )
    load(empty, first, "a.lift")
    load(empty, second, "b.lift")
    both = exported(empty, "lift")
    assert [each.tag for each in found(both, "header/*")] == ["ranges", "fields"]
    assert found(both, "header//@id | header//field[position() < 3]/@tag") == ["status", "ok", "tone", "cv"]
    assert found(both, "header//field[@tag='tone']//text/text()") == ["Tone"]
    assert (found(both, "entry/lexical-unit/form/@lang"), found(both, "entry/@id")) == (["trv", "ipa"], ["gone"])
    for again in (first, second):
        assert counts(load(empty, again, "again.lift")) == (0, 0, 1, 0)
        assert exported(empty, "lift") == both


def test_an_entry_that_is_live_again_goes_back_once(empty):
    load(empty, lift(entry("adis"), entry("osa").replace("<entry", '<entry dateDeleted="2020-01-01"')), "a.lift")
    load(empty, lift(entry("osa")), "b.lift")
    written = exported(empty, "lift")
    assert (len(found(written, "entry")), found(written, "entry/@dateDeleted")) == (2, [])


def test_lift_entries_with_different_guids_stay_apart(empty):
    load(empty, "word\nadis\n")
    assert counts(load(empty, lift(entry("adis", "bring", "1")), "a.lift")) == (0, 1, 0, 0)
    assert counts(load(empty, lift(entry("adis", "bring", "2")), "b.lift")) == (1, 0, 0, 0)
    assert counts(load(empty, lift(entry("ades", "carry", "1")), "a.lift")) == (0, 1, 0, 0)
    assert found(exported(empty, "lift"), "entry/lexical-unit//text/text()") == ["ades", "adis"]


def test_two_toolbox_files_go_back_as_one_under_the_first_record_marker(empty, owner):
    first = "\\_sh v3.0  400  MDF 4.0\n\n\\lx qqq\n\\ge bring\n\n\\lx\n\\ge lost\n\n"
    second = "\\_sh v3.0  400  Own\n\\_DateStampHasFourDigitYear\n\n\\w xxx\n\\g go\n\n\\w\n\\g mislaid\n\n"
    load(empty, first, "a.db")
    load(empty, second, "b.db")
    edit(empty, owner, "qqq", gloss="carry")
    edit(empty, owner, "xxx", gloss="walk")
    both = exported(empty, "toolbox")
    assert "".join(line for line in both.decode().splitlines(True) if not line.startswith("\\z")) == (
        "\\_sh v3.0  400  MDF 4.0\n\\_DateStampHasFourDigitYear\n\n"
        "\\lx qqq\n\\ge carry\n\n\\lx xxx\n\\g walk\n\n\\lx\n\\ge lost\n\n\\lx\n\\g mislaid\n\n"
    )
    for again in (first, second):
        assert counts(load(empty, again, "again.db")) == (0, 0, 1, 1)
        assert exported(empty, "toolbox") == both


def test_an_entry_that_came_in_both_formats_goes_back_in_both(empty):
    load(empty, lift(entry("adis").replace("</entry>", '<trait name="a" value="b"/></entry>')), "a.lift")
    assert counts(load(empty, "\\lx adis\n\\so Pecoraro\n", "a.db")) == (0, 1, 0, 0)
    assert found(exported(empty, "lift"), "entry/trait/@value") == ["b"]
    assert b"\\so Pecoraro\n" in exported(empty, "toolbox")


@pytest.mark.parametrize(
    ("format", "content", "root", "homograph"),
    [
        ("lift", lift(entry("desan", "brought")), b'"morphapp-root"><form lang="trv"><text>ades<', b'order="2"'),
        ("toolbox", "\\lx desan\n\\mn adis\n\\ge brought\n", b"\\mn ades\n", b"\\hm 2\n"),
    ],
    ids=["lift", "toolbox"],
)
def test_edits_go_back_beside_the_gold_and_outlive_a_load(empty, owner, format, content, root, homograph):
    load(empty, content, "a.txt")
    edit(empty, owner, "desan", text="dsan", root="ades", homograph="2", gloss="")
    decide(empty, owner, "dsan", "adis-an")
    assert counts(load(empty, content, "a.txt")) == (0, 0, 1, 0)
    written = exported(empty, format)
    assert [part in written for part in (root, homograph, b"dsan", b"adis-an", b"brought")] == [True] * 4 + [False]
    assert counts(load(empty, written, "back.txt"))[0] == 0
    assert list(empty.entries.values_list("text", "root", "homograph", "gloss")) == [("dsan", "ades", "2", "")]


SOURCES = {
    "a.lift": lift(entry("desan", "brought"), entry("madis", "bring"), entry("osa", "go")),
    "a.db": "\\lx desan\n\\ge brought\n\\se madis\n\\ge bring\n\n\\lx osa\n\\ge go\n\\nt a\n",
    "a.tsv": "word\troot\tgloss\tspeaker\ndesan\tadis\tbrought\tTemi\nmadis\tadis\tbring\t\nosa\t\tgo\t\n",
}


@pytest.mark.slow
@pytest.mark.parametrize("format_name", ["lift", "toolbox"])
@pytest.mark.parametrize("source", SOURCES)
def test_ones_own_untouched_export_changes_nothing(empty, owner, source, format_name):
    load(empty, SOURCES[source], source)
    load_text(empty, "\\t madis\n\\m m-adis\n\\g AV-bring\n")
    decide(empty, owner, "desan", "adis-an")
    edit(empty, owner, "osa", gloss="walk", pos="v")
    gold = list(empty.standings.values_list("gold"))
    report = load(empty, exported(empty, format_name, everything=True), "back.txt").result
    assert (report["unchanged"], report["gold"], report["lines"]) == (3, 0, {})
    assert list(empty.standings.values_list("gold")) == gold


@pytest.mark.slow
@pytest.mark.parametrize("name", ["lift/apalai-flex.lift", "lift/thai-food-wesay.lift", "sfm/mdf-sample.db"])
def test_a_real_dictionary_comes_back_unchanged_from_its_exports(shared, owner, no_training, name):  # noqa: F811
    lexicon = create_lexicon("Real", "generic", owner)
    added = counts(load(lexicon, (shared / "files" / name).read_bytes(), name))[0]
    for each in lexicon.entries.order_by("pk")[:20:3]:
        entries.edit_entry(each, owner, {"gloss": f"new {each.gloss}"})
        decide_entry(lexicon, owner, each, each.text)
    for format_name in ("lift", "toolbox", "lift"):
        report = load(lexicon, exported(lexicon, format_name), "back.txt").result
        assert (report["updates"], report["unchanged"]) == ([], added)


def test_a_change_in_a_field_that_is_not_read_is_reported(empty):
    load(empty, lift(entry("adis", "bring")), "a.lift")
    changed = exported(empty, "lift").replace(b"</sense>", b'<trait name="a" value="b"/></sense>')
    assert load(empty, changed, "a.lift").result["updates"][0][1:] == ["adis", "the source's record"]


@pytest.mark.slow
def test_an_export_of_changes_has_only_what_is_new_edited_or_decided(empty, owner):
    load(empty, SOURCES["a.lift"], "a.lift")
    assert found(exported(empty, "lift-changes"), "entry") == []
    decide(empty, owner, "desan", "adis-an")
    edit(empty, owner, "osa", gloss="walk")
    entries.add_entry(empty, owner, {"text": "sapah"})
    assert found(exported(empty, "lift-changes"), "entry/lexical-unit//text/text()") == ["desan", "osa", "sapah"]
    load(empty, exported(empty, "lift"), "a.lift")
    assert found(exported(empty, "lift-changes"), "entry") == []


def test_a_deleted_entry_leaves_no_relation_behind(empty, owner):
    adis = entry("adis", "bring").replace("<entry", '<entry id="adis_1"').replace("<sense", '<sense id="s1"')
    links = '<relation type="Synonyms" ref="s1"/><relation type="Compare" ref="elsewhere"/></sense>'
    links += '<relation type="_component-lexeme" ref="adis_1"/>'
    load(empty, lift(adis, entry("desan", "brought").replace("</sense>", links)), "a.lift")
    entries.delete_entry(standing_of(empty, "adis").entry, owner)
    written = exported(empty, "lift")
    assert found(written, "//@ref") == ["elsewhere"]
    assert (counts(load(empty, written, "a.lift")), standing_of(empty, "desan").entry.root) == ((0, 0, 1, 0), "adis")


def test_changes_made_in_toolbox_are_not_undone_by_the_next_export(empty, owner):
    load(empty, "\\lx desan\n\\ps v\n\\ge brought\n", "a.db")
    decide(empty, owner, "desan", "adis-an")
    changed = exported(empty, "toolbox").replace(b"brought", b"carried").replace(b"\\ps v\n", b"")
    assert counts(load(empty, changed, "a.db")) == (0, 1, 0, 0)
    assert exported(empty, "toolbox") == changed


def test_changes_on_both_sides_meet_in_one_entry(empty, owner):
    load(empty, "\\lx desan\n\\hm 1\n\\ge brought\n", "a.db")
    edit(empty, owner, "desan", homograph="2")
    load(empty, "\\lx desan\n\\hm 1\n\\ge carried\n", "a.db")
    assert list(empty.entries.values_list("homograph", "gloss")) == [("2", "carried")]


def test_toolbox_homographs_with_gold_stay_apart(empty):
    content = (
        "\\lx psaan\n\\zanalysis p-osa-an\n\\zanalysis psa-an\n\\nt a\n\n\\lx psaan\n\\zanalysis paha-an\n\\nt b\n\n"
    )
    assert [counts(load(empty, content, "a.db")) for _ in range(2)] == [(2, 0, 0, 0), (0, 0, 2, 0)]
    # Gold that came with no root has been given one.
    rooted = re.sub(r"\\zanalysis (?:p-)?(\w+)-an\n", r"\g<0>\\zroot \1\n", content)
    assert exported(empty, "toolbox").decode() == rooted


def test_an_entry_whose_analysis_is_refused_still_goes_back(empty):
    assert counts(load(empty, "\\lx cmebu\n\\zanalysis c<m-ebu\n\\nt a\n", "a.db")) == (1, 0, 0, 1)
    assert b"\\nt a\n" in exported(empty, "toolbox")


def test_a_refused_subentry_goes_back_once_after_its_export_is_loaded(empty):
    load(empty, "\\lx madis\n\\se\n\\ge lost\n\n", "a.db")
    written = exported(empty, "toolbox")
    load(empty, written, "a.db")
    assert (exported(empty, "toolbox"), written.count(b"lost")) == (written, 1)


def test_a_flex_folder_goes_back_zipped_and_the_report_names_what_does_not(empty):
    content = folder("Kari", "adis", "ok", **{"audio/a.wav": "RIFF", "../x.lift-ranges": "x", ".hg/store": "x"})
    assert load(empty, content, "upload.zip").result["warnings"][-1].endswith("1 (audio/a.wav).")
    files, came = unzipped(exported(empty, "lift-folder")), unzipped(content)
    assert files.pop("Kari/Kari.lift") == exported(empty, "lift")
    assert files == {name: came[name] for name in ("Kari/Kari.lift-ranges", "Kari/WritingSystems/Kari.ldml")}


def test_a_second_folder_adds_its_ranges_and_writing_systems(empty):
    load(empty, folder("A", "adis", "ok", "old"), "a.zip")
    load(empty, folder("B", "osa", "ok", "new"), "b.zip")
    files = unzipped(exported(empty, "lift-folder"))
    assert list(files) == ["A/A.lift", "A/A.lift-ranges", "A/WritingSystems/A.ldml", "A/WritingSystems/B.ldml"]
    assert found(files["A/A.lift-ranges"], "range/*/@id") == ["ok", "old", "new"]
    assert found(files["A/A.lift"], "header//@href") == ["A.lift-ranges"]


def test_ranges_that_cannot_be_merged_or_are_too_large_stop_no_load(empty, monkeypatch):
    monkeypatch.setattr(surround, "MAX_COMPANION_BYTES", 500)
    load(empty, folder("A", "adis", "ok"), "a.zip")
    load(empty, folder("B", "osa", **{"B.lift-ranges": "<cut"}), "b.zip")
    assert "C.lift-ranges" in load(empty, folder("C", "ita", "x" * 500), "c.zip").result["warnings"][-1]
    assert unzipped(exported(empty, "lift-folder"))["A/B.lift-ranges"] == b"<cut"
