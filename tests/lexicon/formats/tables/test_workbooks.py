import datetime
import io

import odfdo
import openpyxl
import pytest

from lexicon.formats.records import FormatError
from tests.workbooks import ods, saved, xls, xlsx


@pytest.fixture(params=[xlsx, xls, ods])
def workbook(request):
    return request.param


def test_cells_are_read_as_they_are_shown(load, workbook):
    rows = [["word", "gloss", "count"], ["tâi  lô", 7, 1200], ["a\nb", 1.5, None], [datetime.date(2024, 3, 1), "x", 1]]
    loaded = load(workbook({"Words": rows}))
    assert loaded.values("text", "gloss", "frequency") == [("tâi  lô", "7", 1200), ("a\nb", "1.5", None)]
    assert (loaded.source.format, [each.line for each in loaded.refusals]) == (workbook.__name__, [4])


def test_a_merged_cell_holds_for_its_rows_and_a_heading_is_no_entry(load, workbook):
    rows = [["My words", None], ["word", "root"], ["Nouns", None], ["tolimak", "toli"], ["tolisa", None], ["pe", None]]
    loaded = load(workbook({"Words": rows}, [(0, 0, 0, 1), (2, 2, 0, 1), (3, 4, 1, 1)]))
    assert loaded.values("text", "root") == [("tolimak", "toli"), ("tolisa", "toli"), ("pe", "")]
    assert loaded.source.warnings == ["Line 3: “Nouns” is merged across the row, and is left out as a heading."]


def test_other_sheets_are_named_and_like_ones_read_on_request(load, workbook):
    content = workbook(
        {
            "Nouns": [["word", "gloss"], ["toli", "canoe"]],
            "Notes": [["Speaker", "Age"], ["Temi", 70]],
            "Verbs": [["All verbs", None], ["Gloss", "Word"], ["sink", "sewa"], ["grow", None]],
        }
    )
    same, other = load(content).source.warnings
    assert ("Verbs" in same, "Notes" in other, load(content).source.same_parts) == (True, True, ("Verbs",))
    loaded = load(content, all_sheets=True)
    assert loaded.values("text", "gloss") == [("toli", "canoe"), ("sewa", "sink")]
    assert (loaded.source.warnings, loaded.refusals[0].reason) == ([other], "Sheet “Verbs”: “word” is empty.")


def test_a_blank_form_is_not_the_sheet_to_read(load, workbook):
    content = workbook({"Form": [["word", "gloss"]], "Verbs": [["word", "gloss"], ["sewa", "sink"]]})
    assert load(content).values("text") == ["sewa"]


def test_nor_is_a_hidden_sheet(load):
    book = openpyxl.load_workbook(io.BytesIO(xlsx({"Draft": [["word"], ["toly"]], "Words": [["word"], ["toli"]]})))
    book.active, book["Draft"].sheet_state = 1, "hidden"
    assert load(saved(book)).values("text") == ["toli"]


def test_a_damaged_workbook_is_refused(load, workbook):
    content = workbook({"Words": [["word"], ["toli"]]})
    with pytest.raises(FormatError, match="cannot be read"):
        load(content[: len(content) // 3])


def test_a_link_in_an_opendocument_cell_gives_its_text(load):
    document = odfdo.Document(io.BytesIO(ods({"Words": [["word"], ["ka"]]})))
    document.body.paragraphs[-1].append(odfdo.Link("x", text="ri"))
    assert load(saved(document)).values("text") == ["kari"]
