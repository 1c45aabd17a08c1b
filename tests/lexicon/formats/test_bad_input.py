import io
import random
import zipfile

import pytest

from lexicon.formats import limits
from lexicon.formats.reading import open_source
from lexicon.formats.records import FormatError, Record
from lexicon.formats.writing import WRITERS

RECORDS = [
    Record(
        "pnsltudan", id="1", root="lutuc", analysis="p<n>s-lutuc-an", morph_gloss="A<B>-c-D", gloss="接", frequency=2
    ),
    Record("ŋa=mi", id="2", analysis="ŋa=mi", gloss='a, "b"', example="Ŋa mi.", translation="Hm."),
    Record("Goa2 lai5", True, id="3", analysis="Goa2 lai5#"),
]
READ_ONLY = {
    "json": '[{"word": "ŋa", "senses": [{"gloss": "a"}]},\n {"word": "b", "frequency": 2}]',
    "toolbox-text": "\\ref 1\n\\tx söö sumulat\n\\mb sö -ö s<um>ulat\n\\ge a  -B <C>d\n\\ft x\n",
    "subentries": "\\lx a\n\\hm 1\n\\se b\n\\ge c\n\\xv d\n\\xv e\n\\lx f\n\\mn a\n",
    "redup": "sumusulat\t<redup> <um> sulat\nbasahan\tbasa han\n",
    "text": "Sumulat si Juan, at umalis. Nag-aral ako!\n",
}
DEBRIS = [b'"', b"\\", b"\t", b"\n", b"\r", b"\0", b"\xff", b"<", b">", b"-", b"=", b",", b" ", b"[", b"{", b"9" * 30]


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def mangled(content, chance):
    for _ in range(chance.randint(1, 3)):
        start = chance.randrange(len(content) + 1)
        end = chance.choice([start, start + 1, start + chance.randrange(30), start + 1, len(content)])
        content = (
            content[:start] + chance.choice([b"", chance.choice(DEBRIS), content[start // 2 : start]]) + content[end:]
        )
    return content


def damaged(content, chance):
    if not content.startswith(b"PK") or chance.random() < 0.3:
        return mangled(content, chance)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    name = chance.choice(list(files))
    return zipped(files | {name: mangled(files[name], chance)})


@pytest.mark.parametrize("format", [*WRITERS, *READ_ONLY])
def test_mangled_input_ends_in_a_result_or_a_clear_error(load, export, format):
    content = READ_ONLY[format].encode() if format in READ_ONLY else export(format, RECORDS, has_sentences=True)
    chance = random.Random(format)
    for _ in range(20 if format == "xlsx" else 80):
        try:
            loaded = load(damaged(content, chance), "mangled")
        except FormatError as error:
            assert any(name in str(error) for name in ("mangled", ".csv", ".json", ".lift"))
        else:
            assert all(record.text.strip() for record in loaded.records)
            assert all(refusal.reason for refusal in loaded.refusals)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"\xef\xbb\xbf \n", "is empty"),
        (b"%PDF-1.7\n", "a PDF"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "Save it as .xlsx"),
        (b"\x89PNG\r\n", "a picture"),
        (b"\x7fELF\x02\x01\x01\0\0\0\0\0", "not text"),
        (b"<!DOCTYPE html><html></html>", "web page"),
        (zipped({"word/document.xml": "x"}), "office document"),
        (zipped({"a.lift": "x", "b.lift": "x"}), "a.lift, b.lift"),
        (zipped({"a.zip": zipped({"a.lift": "x"})}), "inside a zip"),
        (zipped({"a.lift": "x"})[:-9], "cut off"),
        (b'<lift version="0.13">\n<entry>', "line 2: the XML is damaged"),
        (b'<!DOCTYPE lift [<!ENTITY a "b">]><lift><entry id="&a;"/></lift>', "XML entities"),
        (b'<!DOCTYPE document [<!ENTITY a "b">]><document>&a;</document>', "XML entities"),
        (b"[" * 100_000, "nested too deeply"),
        (b"word\n" + b"a" * 1_100_000, "line 2: the line is longer"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_of_the_wrong_kind_is_refused_with_the_cause(load, content, cause):
    with pytest.raises(FormatError, match=cause):
        load(content)


def test_input_past_a_limit_is_refused(load, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 1000)
    monkeypatch.setattr(limits, "MAX_RECORDS", 5)
    for content in ("a" * 1001, zipped({"bomb.lift": " " * 1001})):
        with pytest.raises(FormatError, match="MB"):
            load(content)
    with pytest.raises(FormatError, match="limit of 5 entries"):
        load("word\n" + "a\n" * 6)


def test_too_many_rows_are_refused_on_opening(tmp_path):
    (path := tmp_path / "words").write_text("word\n" + "ab\n" * 2_001_000, encoding="utf-8")
    with pytest.raises(FormatError, match="limit of 2,000,000 entries"):
        open_source(path)


def test_a_workbook_that_unpacks_out_of_all_proportion_is_refused(load):
    with pytest.raises(FormatError, match="unpacks to"):
        load(zipped({"xl/workbook.xml": " " * 15_000_000}))


def test_a_sentence_past_the_limit_is_refused_alone(load):
    loaded = load(f"sentence\n{'a' * 5000}\n{'a' * 5001}\n")
    assert (len(loaded.records), [refusal.line for refusal in loaded.refusals]) == (1, [3])


def test_cldf_metadata_reads_nothing_outside_its_folder(load, export, tmp_path):
    zipfile.ZipFile(io.BytesIO(export("cldf", RECORDS))).extractall(tmp_path / "cldf")
    metadata = tmp_path / "cldf" / "cldf-metadata.json"
    assert len(load(metadata).records) == len(load(tmp_path / "cldf").records) == 3
    with pytest.raises(FormatError, match="Zip the whole CLDF folder"):
        load(metadata.read_bytes(), "cldf-metadata.json")
    metadata.write_bytes(metadata.read_bytes().replace(b'"entries.csv"', b'"../entries.csv"'))
    with pytest.raises(FormatError, match="outside its own folder"):
        load(metadata)
