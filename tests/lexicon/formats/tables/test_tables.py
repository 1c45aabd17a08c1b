import csv
import io
import unicodedata

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lexicon.formats.records import FormatError, Record

ROWS = [["word", "root", "gloss"], ["qnyutan", "qiyut", "mordu, é"], ["nan", "null", "NA"], ["'aña'", "", "b; c"]]
ENTRIES = [tuple(row) for row in ROWS[1:]]


def table(rows=ROWS, **dialect):
    text = io.StringIO()
    csv.writer(text, **{"lineterminator": "\n"} | dialect).writerows(rows)
    return text.getvalue()


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


SAVED = {
    "byte-order mark": table().encode("utf-8-sig"),
    "UTF-16": table(delimiter="\t").encode("utf-16"),
    "UTF-16 with no mark": table().encode("utf-16-be"),
    "Windows-1252": table().encode("cp1252"),
    "GB18030 with its mark": ("\ufeff" + table()).encode("gb18030"),
    "NFD": unicodedata.normalize("NFD", table()),
    "CRLF": table(lineterminator="\r\n"),
    "CR": table(lineterminator="\r"),
    "semicolons": table(delimiter=";"),
    "Excel's hint": "sep=;\n" + table(delimiter=";"),
    "every cell quoted": table(delimiter="\t", quoting=csv.QUOTE_ALL),
    "title": "My words, 2020\n\n" + table(),
    "padded title": table([["Word", "", ""], ["", "", ""], *ROWS]),
    "copied from a chat": f"```csv\n{table()}```\n",
    "empty rows": table().replace("\n", "\n\n,,\n"),
    "other headers": table([[" HEAD WORD ", "Stem", "Meaning\u00a0"], *ROWS[1:]]),
    "Chinese headers": table([["詞目", "詞根", "釋義"], *ROWS[1:]]),
    "no-break spaces": table([[f"\u00a0{cell}\u00a0" for cell in row] for row in ROWS]),
    "trailing delimiter": table(lineterminator=",\n"),
    "workbook": workbook(Notes=[["Made in 2020"]], Words=[["My words"], [], *ROWS]),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_table_gives_the_same_entries_however_it_was_saved(load, way):
    loaded = load(SAVED[way], "words.txt")
    found = [
        tuple(unicodedata.normalize("NFC", cell) for cell in row) for row in loaded.values("text", "root", "gloss")
    ]
    assert (found, loaded.refusals, loaded.source.record_count) == (ENTRIES, [], 3)


@pytest.mark.parametrize(
    ("encoding", "gloss"),
    [
        ("big5", "帶走"),
        ("big5", "百香果"),
        ("gb18030", "带走"),
        ("gb18030", "百香果"),
        ("gb18030", "帶走的東西"),
        ("gb18030", "ŋə ئا"),
        ("gb18030", "siyá café 带走"),
        ("big5", "goa的chheh"),
        ("windows-1252", "déjà vu, niño, Größe"),
        ("windows-1252", "déjà vu, el niño pequeño"),
        ("windows-1252", "“don’t”"),
        ("windows-1251", "это очень хорошее слово для нашего словаря"),
        ("windows-1255", "בית גדול ליד הים"),
    ],
)
def test_a_legacy_encoding_is_guessed_and_called_a_guess(load, encoding, gloss):
    loaded = load(f"word\tgloss\nadis\t{gloss}\n".encode(encoding))
    assert (loaded.values("gloss"), loaded.source.encoding, loaded.source.encoding_is_guess) == (
        [gloss],
        encoding,
        True,
    )


def test_a_chosen_encoding_is_no_guess(load):
    loaded = load("word\nčaj\n".encode("cp1250"), encoding="windows-1250")
    assert (loaded.values("text"), loaded.source.encoding_is_guess) == (["čaj"], False)


@pytest.mark.parametrize(("saved_as", "read_as"), [("iso-8859-2", "iso-8859-2"), ("utf-8", "utf-8")])
def test_the_encoding_that_xml_declares_counts_unless_the_file_was_saved_again_as_utf8(load, saved_as, read_as):
    entry = '<entry><lexical-unit><form lang="cs"><text>čaj</text></form></lexical-unit></entry>'
    loaded = load(f'<?xml version="1.0" encoding="iso-8859-2"?><lift>{entry}</lift>'.encode(saved_as), "words.lift")
    assert (loaded.values("text"), loaded.source.encoding, loaded.source.encoding_is_guess) == (["čaj"], read_as, False)


def test_a_legacy_letter_far_down_the_file_is_found(load):
    assert load(b"word\tgloss\n" + (b"a\t" + b"b" * 5000 + b"\n") * 60 + b"ni\xf1o\tc\n").values("text")[-1] == "niño"


@pytest.mark.parametrize(
    ("encoding", "glosses"),
    [
        ("big5", "帶走 房子 孩子 太陽 說話"),
        ("gb18030", "带走 房子 孩子 太阳 说话"),
        ("cp1251", "нести дом дитя солнце речь"),
    ],
)
def test_a_few_glosses_among_much_english_tell_the_encoding(load, encoding, glosses):
    rows = "".join("kari\tthe language that people speak\n" * 600 + f"adis\t{each}\n" for each in glosses.split())
    assert load(f"word\tgloss\n{rows}".encode(encoding)).values("gloss")[600::601] == glosses.split()


def test_a_bad_byte_down_a_utf8_file_is_named_by_line_and_garbles_nothing(load):
    with pytest.raises(FormatError, match=r"line 302: this is not utf-8.*--encoding"):
        load(("word\n" + "ñañá é\n" * 300).encode() + b"ni\xf1o\n")


def test_a_byte_that_the_encoding_lacks_is_named_by_line(load):
    with pytest.raises(FormatError, match=r"line 3: this is not utf-8.*--encoding"):
        load("word\nñañá ŋə\n".encode() + b"ni\xf1o\n", encoding="utf-8")


@pytest.mark.parametrize("delimiter", ["\t", ","])
@pytest.mark.parametrize("last", ["z", 'z"', '"z"!'])
def test_a_stray_quotation_mark_swallows_no_rows(load, delimiter, last):
    rows = [["word", "gloss"], ["a", '"open'], ["b", '"Ruqa" means'], ["c", '"again'], ["d", "y"], ["e", last]]
    assert load("\n".join(map(delimiter.join, rows))).values("text", "gloss") == [tuple(row) for row in rows[1:]]


def test_strays_in_different_columns_swallow_no_rows(load):
    assert load('word,gloss,pos\na,b,"n\nc,d,v\ne",f,n\n').values("text") == ["a", "c", 'e"']


def test_a_stray_leaves_the_quoting_of_other_cells(load):
    loaded = load('word,gloss,pos\n"a" ,"b, c","Ruqa" n\nd,5" long,"e\nf"\n')
    assert loaded.values("text", "gloss", "pos") == [("a", "b, c", '"Ruqa" n'), ("d", '5" long', "e\nf")]


def test_a_quotation_in_an_unquoted_tsv_keeps_its_marks(load):
    assert load('sentence\n"Lâi"\n"Khì," i kóng\n').values("text") == ['"Lâi"', '"Khì," i kóng']


def test_a_cell_may_hold_line_breaks(load):
    loaded = load('word,gloss\na,"1. one, two\n\n2. ""three"""\nb,c\n')
    assert loaded.values("text", "gloss", "line") == [("a", '1. one, two\n\n2. "three"', 2), ("b", "c", 5)]


@given(st.lists(st.lists(st.text('ab"\t,; ', max_size=6), min_size=2, max_size=2), min_size=1), st.sampled_from("\t,;"))
def test_what_pythons_csv_writes_is_read_back(load, rows, delimiter):
    loaded = load(table([["word", "gloss", "pos"], *(["w", *row] for row in rows)], delimiter=delimiter))
    assert loaded.values("gloss", "pos") == [tuple(cell.strip() for cell in row) for row in rows]


def test_bad_rows_are_refused_with_line_and_reason(load):
    loaded = load(f"word,gloss\n#NAME?,a\n2-Mar,b\n,c\nd,e,f\n{'a' * 201},g\nh,#NAME?\n")
    reasons = {refusal.line: refusal.reason for refusal in loaded.refusals}
    for line, cause in {2: "formula", 3: "date", 4: "empty", 5: "3 cells", 6: "201 letters"}.items():
        assert cause in reasons[line]
    assert (loaded.values("text"), loaded.source.record_count) == (["h"], 6)
    assert loaded.source.warnings[0].startswith("Line 7: Column “gloss” holds #NAME?")


def test_unmapped_columns_are_kept(load):
    (record,) = load('Wort,freq,note,note,\nHaus,"1,200",a,b,c\n', mapping={"word": "wort"}).records
    assert record == Record("Haus", line=2, frequency=1200, extra={"note": "a", "note (4)": "b", "5": "c"})


def test_a_frequency_is_read_as_spreadsheets_write_it(load):
    loaded = load("word\tfrequency\na\t1.200\nb\t1200.0\nc\t1.20E+03\nd\tmany\n")
    assert loaded.values("frequency", "extra") == [(1200, {}), (1200, {}), (1200, {}), (None, {"frequency": "many"})]
    assert loaded.source.warnings[0].startswith("Line 5")


def test_a_table_with_no_word_column_says_how_to_choose_one(load):
    with pytest.raises(FormatError, match=r"--map word=COLUMN.*Wort, Sinn"):
        load("Wort\tSinn\nHaus\thouse\n")
    with pytest.raises(FormatError, match="no column “Lemma”"):
        load("word\tgloss\nHaus\thouse\n", mapping={"root": "Lemma"})


def test_a_table_with_no_header_loses_no_row(load):
    assert load("Haus\thouse\nBaum\ttree\n", mapping={"word": "1"}).values("text") == ["Haus", "Baum"]
    assert load("sa\t12\nng\t7\n").values("text", "frequency") == [("sa", 12), ("ng", 7)]


def test_a_table_with_no_header_may_quote_every_cell(load):
    mapping = {"word": "1", "gloss": "2"}
    quoted = load('"Haus"\t"house"\n"Baum"\t"tree"\n', mapping=mapping)
    assert quoted.values("text", "gloss") == [("Haus", "house"), ("Baum", "tree")]
    assert load('"Ruqa"\ta name\nBaum\ttree\n', mapping=mapping).values("text") == ['"Ruqa"', "Baum"]


def test_a_title_over_a_table_with_no_header_is_pointed_out(load):
    rows = "Haus\thouse\nBaum\ttree\nam Rande\t\n"
    titled = load("My words\n\n" + rows, mapping={"word": "1"})
    assert titled.source.warnings == ["Line 1: “My words” may be a title, but was read as an entry."]
    assert not load(rows, mapping={"word": "1"}).source.warnings


def test_one_space_does_not_make_a_table_of_analyses_morfessors(load):
    table = "tolimak\ttoli mak\nmatoli\tma-toli\npekisa\tpeki-sa\n"
    with pytest.raises(FormatError, match="--map word=1"):
        load(table).values("text")
    assert load(table, mapping={"word": "1", "analysis": "2"}).values("analysis")[1:] == ["ma-toli", "peki-sa"]


def test_a_gloss_that_is_also_a_usual_header_stays_a_gloss(load):
    loaded = load("Wort\tSinn\nHaus\thouse\nName\tname\nWurzel\troot\n", mapping={"word": "Wort"})
    assert loaded.values("text") == ["Haus", "Name", "Wurzel"]


def test_only_a_status_of_gold_is_gold(load):
    loaded = load("word,analysis,status\nab,a-b,Gold\nab,a-b,\nab,a-b,proposed\nab,a-b,checked\n")
    assert loaded.values("is_gold") == [True, True, False, False]


def test_a_workbooks_sheet_can_be_chosen(load):
    content = workbook(One=[["word"], ["a"]], Two=[["word", "frequency"], ["=mi", 3.0], ["#NAME?", 1]])
    loaded = load(content, part="Two")
    assert (loaded.source.parts, loaded.values("text", "frequency")) == (("One", "Two"), [("=mi", 3)])
    assert [refusal.line for refusal in loaded.refusals] == [3]
    with pytest.raises(FormatError, match="no sheet “Three”"):
        load(content, part="Three")


def test_spreadsheet_exports_hold_no_formula(export):
    records = [Record("=mi", gloss="-an", pos="+1", example="@a", translation="#N/A")]
    row = next(openpyxl.load_workbook(io.BytesIO(export("xlsx", records))).active.iter_rows(min_row=2))
    assert [(cell.value, cell.data_type) for cell in row if cell.value] == [
        (text, "s") for text in ("=mi", "-an", "+1", "@a", "#N/A")
    ]
    content = export("csv", records)
    assert content.startswith(b"\xef\xbb\xbfid,word,root,analysis,gloss,morph_gloss,status,")
    assert b",'=mi,,,'-an,,,'+1,,,,'@a," in content


@pytest.mark.parametrize(
    "content",
    [
        '[{"lemma": "ab", "senses": [{"gloss": "x"}, {"gloss": "y"}]},\n {"lemma": "nan", "senses": []}]',
        '{"title": "T", "entries": [{"word": "ab", "gloss": ["x", "y"]}, {"word": "nan", "gloss": null}]}',
        '{"word": "ab", "gloss": "x; y"}\n\n{"word": "nan"}\n',
        '{"ab": "x; y", "nan": ""}',
    ],
)
def test_json_is_read_in_its_usual_shapes(load, content):
    assert load(content).values("text", "gloss") == [("ab", "x; y"), ("nan", "")]


def test_a_long_json_array_is_read_across_blocks(load):
    loaded = load("[\n" + ",\n".join(f'{{"word": "w{n}",\n"gloss": "{"g" * 900}"}}' for n in range(200)) + "]")
    assert loaded.values("text", "line") == [(f"w{n}", 2 + 2 * n) for n in range(200)]


def test_bad_json_names_its_line(load):
    loaded = load('{"word": "a"}\n{"word": \n{"word": "\\ud800"}\n')
    assert (loaded.values("text"), [refusal.line for refusal in loaded.refusals]) == (["a"], [2, 3])
    with pytest.raises(FormatError, match="line 2: this is not valid JSON"):
        load('[{"word": "a"},\n{"word": "b"')
