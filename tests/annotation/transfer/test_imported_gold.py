"""An export goes to a spreadsheet, is edited there, and comes back."""

import io

import openpyxl
import pytest

from annotation.models import Action, Decision, Status
from annotation.review import deciding, entries
from annotation.review.gold import entry_verdict
from annotation.review.standings import live_decisions
from tests.annotation.transfer.test_exporting import exported, table
from tests.annotation.transfer.test_loading import counts, gold
from tests.cast import decide, fresh, load, retrain, standing_of

MISTAKES = (
    "word,root,analysis,gloss,morph_gloss\nmadis,adis,ma-dis,bring AV,\ndesan,adis,adis-an,bring LV,bring-PV\n"
    "desun,adis,,bring PV,\ndesi,adis,,bring IMP,\ndupi,aduk,aduk-i,repel,\n"
)


class Sheet:
    def __init__(self, lexicon=None, content=b""):
        self.book = openpyxl.load_workbook(io.BytesIO(content or exported(lexicon, "xlsx", everything=True)))
        self.cells = self.book.active

    def column(self, name):
        return [cell.value for cell in self.cells[1]].index(name) + 1

    def row(self, word):
        column = self.column("word")
        return next(self.cells.iter_cols(column, column, values_only=True)).index(word) + 1

    def type(self, at, **values):
        row = self.row(at)
        for name, value in values.items():
            self.cells.cell(row, self.column(name)).value = value
        return self

    def without(self, name):
        self.cells.delete_cols(self.column(name))
        return self

    def load(self, lexicon):
        file = io.BytesIO()
        self.book.save(file)
        job = load(lexicon, file.getvalue(), "back.xlsx")
        assert job.state == "done", job.error
        return job.result


@pytest.fixture
def loaded(empty):
    load(empty, MISTAKES, "mistakes.csv")
    return empty


def analyses(lexicon, word):
    return [choice["analysis"] for choice in standing_of(lexicon, word).gold]


def offers(lexicon, word):
    standing = standing_of(lexicon, word)
    found = entry_verdict(live_decisions([standing.pk])[standing.pk], fresh(lexicon), word).offers
    assert standing.second_look == bool(found)
    return [choice["analysis"] for offer in found for choice in offer.choices]


def figures(report, *names):
    return [report[name] for name in names]


def revert(lexicon, user, index):
    loads = list(lexicon.actions.filter(kind=Action.Kind.LOAD).order_by("pk"))
    return deciding.revert(fresh(lexicon), user, [loads[index]])[0]


def test_a_mended_row_replaces_its_imported_gold(loaded):
    report = Sheet(loaded).type("madis", analysis="m-adis").type("desan", morph_gloss="bring-LV").load(loaded)
    assert figures(report, "added", "updated", "unchanged", "replaced", "gold", "proposals") == [0, 2, 3, 2, 2, 2]
    assert report["lines"]["replaced"][0] == [2, "madis", "ma-dis → m-adis"]
    rows = [(row["word"], row["analysis"], row["morph_gloss"]) for row in table(exported(loaded))]
    assert rows == [("madis", "m-adis", ""), ("desan", "adis-an", "bring-LV"), ("dupi", "aduk-i", "")]
    assert fresh(loaded).extra_columns == []


def test_the_file_with_the_mistake_does_not_bring_it_back(loaded):
    Sheet(loaded).type("madis", analysis="m-adis").load(loaded)
    job = load(loaded, MISTAKES, "mistakes.csv")
    assert (counts(job), job.result["left_alone"], analyses(loaded, "madis")) == ((0, 0, 5, 0), 1, ["m-adis"])


def test_a_row_with_no_id_adds_an_analysis_and_the_report_says_so(loaded):
    report = load(loaded, "word,analysis\nmadis,m-adis\n", "more.csv").result
    assert (analyses(loaded, "madis"), figures(report, "replaced", "remarked")) == (["ma-dis", "m-adis"], [0, 1])


@pytest.mark.slow
def test_deleting_one_of_two_rows_removes_its_analysis_and_a_slip_in_it_does_not(loaded):
    load(loaded, "word,analysis\nmadis,m-adis\n", "more.csv")
    assert figures(Sheet(loaded).type("madis", analysis="m<adis").load(loaded), "refused", "replaced") == [1, 0]
    sheet = Sheet(loaded)
    sheet.cells.delete_rows(sheet.row("madis"))
    assert (sheet.load(loaded)["replaced"], analyses(loaded, "madis")) == (1, ["m-adis"])


def test_a_meaning_that_is_mended_in_one_of_two_rows_is_taken_once(loaded):
    load(loaded, "word,analysis\nmadis,m-adis\n", "more.csv")
    sheet = Sheet(loaded)
    sheet.cells.cell(sheet.row("madis") + 1, sheet.column("gloss")).value = "carry"
    assert [figures(sheet.load(loaded), "added", "updated") for _ in range(2)] == [[0, 1], [0, 0]]
    assert gold(loaded)[0] == ("madis", "carry", ["ma-dis", "m-adis"])


def test_an_unchanged_numbered_table_leaves_what_another_file_added(empty):
    numbered = "id,word,analysis\n1,bleqi,bleq-i\n"
    for content in (numbered, "word,analysis\nbleqi,bleyaq-i\n", numbered):
        load(empty, content, "a.csv")
    assert analyses(empty, "bleqi") == ["bleq-i", "bleyaq-i"]


@pytest.mark.parametrize("has_codes", [True, False])
def test_an_analysis_typed_over_a_proposal_is_offered(loaded, has_codes):
    sheet = Sheet(loaded).type("desun", analysis="ades-un")
    report = (sheet if has_codes else sheet.without("proposal_code")).load(loaded)
    assert figures(report, "offered", "unchanged", "gold", "proposals") == [1, 4, 0, 1]
    assert ("older model" in report["lines"]["offered"][0][-1]) is not has_codes
    assert (offers(loaded, "desun"), standing_of(loaded, "desun").status) == (["ades-un"], Status.PROPOSED)
    assert figures(sheet.load(loaded), "offered", "left_alone") == [0, 1]
    assert offers(loaded, "desun") == ["ades-un"]


def test_the_proposal_of_an_older_model_is_not_taken_for_a_persons(loaded):
    sheet = Sheet(loaded)
    proposal = standing_of(loaded, "desun").entry.proposal
    proposal.answers[0]["analysis"] = "des-un"
    proposal.save()
    assert figures(sheet.load(loaded), "offered", "unchanged") == [0, 5]


def test_calling_a_row_gold_makes_it_so_but_deleting_the_status_column_does_not(loaded):
    assert Sheet(loaded).without("status").load(loaded)["gold"] == 0
    assert Sheet(loaded).type("desun", status="gold").load(loaded)["gold"] == 1


def test_a_gloss_that_was_left_beside_a_mended_analysis_is_dropped_or_pointed_out(loaded):
    report = (
        Sheet(loaded).type("desun", analysis="d-es-un", status="gold").type("desan", analysis="adis-a-n").load(loaded)
    )
    assert standing_of(loaded, "desun").gold[0]["morph_gloss"] == ""
    assert [word for _line, word, _reason in report["lines"]["remarked"]] == ["desan"]


def test_an_analysis_typed_over_a_persons_gold_is_offered_until_somebody_answers(loaded, owner):
    decide(loaded, owner, "desun", "adis-un")
    sheet = Sheet(loaded).type("desun", analysis="ades-un")
    assert figures(sheet.load(loaded), "offered", "unchanged", "gold") == [1, 4, 0]
    assert (analyses(loaded, "desun"), offers(loaded, "desun")) == (["adis-un"], ["ades-un"])
    decide(loaded, owner, "desun", "adis-un")
    assert (sheet.load(loaded)["offered"], offers(loaded, "desun")) == (0, [])


@pytest.mark.slow
def test_the_gold_of_a_respelt_row_is_not_gold_of_the_new_spelling(loaded):
    sheet = Sheet(loaded).type("dupi", word="dupun")
    assert [figures(sheet.load(loaded), "respelt", "gold") for _ in range(2)] == [[1, 0], [0, 0]]
    assert (offers(loaded, "dupun"), b"aduk-i" in exported(loaded)) == (["aduk-i"], False)
    assert sheet.type("dupun", analysis="aduk-un").load(loaded)["gold"] == 1
    assert (analyses(loaded, "dupun"), offers(loaded, "dupun")) == (["aduk-un"], [])


def test_a_respelling_that_comes_with_its_analysis_needs_no_second_look(loaded):
    report = Sheet(loaded).type("dupi", word="dupun", analysis="aduk-un").load(loaded)
    assert report["lines"]["respelt"][0][2] == "dupi → dupun. The file gives its new gold."
    assert (analyses(loaded, "dupun"), offers(loaded, "dupun")) == (["aduk-un"], [])


@pytest.mark.slow
def test_the_root_follows_a_mended_analysis_unless_it_was_typed_too(empty):
    load(empty, "word\troot\tanalysis\nbiqan\tbiq\tbiq-an\nbiqi\tbiq\tbiq-i\nbiqun\tbiq\t\npsaan\tosa\tpsa-an\n")
    sheet = Sheet(empty).type("biqan", analysis="bege-an").type("biqi", analysis="bege-i", root="begay")
    sheet.type("biqun", analysis="bege-un", status="gold").type("psaan", analysis="p-sa-an")
    assert [sheet.load(empty)["gold"] for _ in range(2)] == [4, 0]
    assert [row["root"] for row in table(exported(empty))] == ["bege", "begay", "bege", "osa"]


@pytest.mark.slow
def test_an_old_row_gives_no_gold_to_an_entry_that_a_person_has_respelt(loaded, owner):
    sheet = Sheet(loaded).type("desun", analysis="adis-un", status="gold")
    entries.edit_entry(standing_of(loaded, "desun").entry, owner, {"text": "dsanun"})
    assert figures(sheet.load(loaded), "added", "gold", "offered") == [0, 0, 1]


def test_a_column_that_has_slipped_replaces_no_gold(loaded):
    report = Sheet(loaded).type("madis", analysis="huling", root="huling").load(loaded)
    assert (report["offered"] + report["held_back"], analyses(loaded, "madis")) == (1, ["ma-dis"])


@pytest.mark.parametrize("column", ["analysis", "word"])
def test_a_column_that_is_sorted_by_itself_moves_no_gold(empty, column):
    load(
        empty, "word,analysis,gloss\nmadis,m-adis,bring\ndesan,adis-an,bring\ndesun,adis-un,bring\ndupi,aduk-i,repel\n"
    )
    before, sheet = gold(empty), Sheet(empty)
    (cells,) = sheet.cells.iter_cols(sheet.column(column), sheet.column(column), min_row=2)
    for cell, value in zip(cells, sorted(cell.value for cell in cells), strict=True):
        cell.value = value
    assert figures(sheet.load(empty), "gold", "respelt") == [0, 0]
    assert gold(empty) == before


def test_gold_that_was_on_the_wrong_words_can_be_swapped_back(empty):
    load(empty, "word,analysis\ndesan,adis-un\ndesun,adis-an\n")
    assert Sheet(empty).type("desan", analysis="adis-an").type("desun", analysis="adis-un").load(empty)["replaced"] == 2


def test_a_cut_in_other_signs_replaces_no_gold(loaded):
    report = Sheet(loaded).type("madis", analysis="m_adis", root=None).load(loaded)
    assert (report["held_back"], analyses(loaded, "madis")) == (1, ["ma-dis"])


def test_an_emptied_cell_removes_no_gold_and_the_report_says_so(loaded):
    assert Sheet(loaded).type("dupi", analysis=None).load(loaded)["left_alone"] == 1
    assert (analyses(loaded, "dupi"), standing_of(loaded, "dupi").entry.root) == (["aduk-i"], "")


def test_reverted_gold_does_not_come_back_through_an_old_export(loaded, owner):
    action = decide(loaded, owner, "desun", "des-un").action
    sheet = Sheet(loaded)
    deciding.undo(fresh(loaded), owner, [action])
    assert "reverted" in sheet.load(loaded)["lines"]["offered"][0][2]
    assert (analyses(loaded, "desun"), offers(loaded, "desun")) == ([], ["des-un"])


def test_a_reverted_file_can_be_loaded_again_and_that_is_remarked(loaded, owner):
    revert(loaded, owner, 0)
    assert fresh(loaded).tally.entries == 0
    report = load(loaded, MISTAKES, "mistakes.csv").result
    assert figures(report, "added", "gold", "remarked") == [5, 3, 3]
    assert (fresh(loaded).tally.entries, fresh(loaded).tally.gold) == (5, 3)


@pytest.mark.slow
def test_reverting_a_load_restores_all_that_it_changed_and_restoring_it_does_the_reverse(loaded, owner):
    def state():
        retrain(loaded)
        lexicon = fresh(loaded)
        return exported(loaded, everything=True), lexicon.tally.entries, lexicon.mapping, lexicon.writing

    before = state()
    sheet = Sheet(loaded).type("madis", analysis="m-adis", gloss="carry").type("dupi", word="dupun")
    sheet.type("desun", analysis="ades-un").cells.append([None, "mosa", "osa", "m-osa"])
    sheet.cells.cell(1, 20, "speaker")
    sheet.cells.cell(2, 20, "Temi")
    assert figures(sheet.load(loaded), "added", "respelt", "changed", "replaced", "offered") == [1, 1, 1, 1, 1]
    after = state()
    record = revert(loaded, owner, 1)
    assert (state(), offers(loaded, "desun")) == (before, [])
    deciding.restore(fresh(loaded), owner, record)
    assert state() == after != before


def test_reverting_a_load_keeps_gold_that_another_load_still_gives_and_what_people_decided(loaded, owner):
    load(loaded, "word,analysis\ndupi,aduk-i\n", "more.csv")
    decide(loaded, owner, "desun", "adis-un")
    revert(loaded, owner, 0)
    assert [(word, found) for word, _gloss, found in gold(loaded)] == [("desun", ["adis-un"]), ("dupi", ["aduk-i"])]
    assert fresh(loaded).tally.entries == 2


def test_a_reverted_load_leaves_neither_its_ids_nor_its_cells_to_the_next_file(empty, owner):
    load(empty, "id,word,pos\n1,bring,adis\n2,osa,go\n", "wrong.csv")
    revert(empty, owner, 0)
    assert counts(load(empty, "id,word,gloss\n1,adis,bring\n2,osa,go\n", "right.csv")) == (2, 0, 0, 0)
    live = empty.entries.filter(deleted=False).order_by("uid")
    assert list(live.values_list("uid", "text", "gloss", "pos")) == [("1", "adis", "bring", ""), ("2", "osa", "go", "")]


def test_the_words_of_a_reverted_load_take_the_next_files_ids(empty, owner):
    load(empty, "id,word,gloss\n1,madis,bring\n2,dessan,bring\n3,dupi,repel\n", "first.csv")
    revert(empty, owner, 0)
    second = "id,word,gloss\n1,dessan,bring\n2,adis,bring\n3,madis,bring\n,dupi,repel\n"
    assert counts(load(empty, second, "second.csv")) == (4, 0, 0, 0)
    assert counts(load(empty, second.replace("dessan", "desan"), "third.csv")) == (0, 1, 3, 0)
    numbered = empty.entries.filter(uid__in="123", deleted=False).order_by("uid")
    assert list(numbered.values_list("text", flat=True)) == ["desan", "adis", "madis"]


def test_look_alike_signs_are_read_and_other_signs_are_read_or_refused(empty):
    rows = "madis,m+adis\ndesi,adis‑i\ndupi,aduk–i\ncmebu,c‹m›ebu\ndsani,adis-ani; adis-an-i\n"
    job = load(empty, f"word,analysis\n{rows}", "signs.csv")
    assert [found for _word, _gloss, found in gold(empty)] == [["m-adis"], ["adis-i"], ["aduk-i"], ["c<m>ebu"]]
    assert [line for line, _word, _reason in job.result["refusals"]] == [6]


def test_placeholders_are_counted_and_are_not_gold(empty):
    rows = "madis,adis,m-adis\ndesan,?,?\ndesun,n/a,n/a\ndesi,adis,TODO\ndupi,-,—\nbeyax,NA,NA\nna,,NA\n"
    report = load(empty, f"word,root,analysis\n{rows}", "placeholders.csv").result
    assert (figures(report, "added", "held_back"), [each[0] for each in gold(empty)]) == ([7, 5], ["madis", "na"])


def test_statuses_of_the_users_own_are_reported_and_can_mean_gold(empty):
    content = "word,analysis,status\nmadis,m-adis,checked\ndesan,adis-an,OK\ndesun,adis-un,unsure\n"
    assert load(empty, content, "a.csv").result["other_statuses"] == {"checked": 1, "OK": 1, "unsure": 1}
    assert not Decision.objects.exists()
    report = load(empty, content, "a.csv", gold_statuses=("Checked", "ok")).result
    assert figures(report, "gold", "other_statuses") == [2, {"unsure": 1}]
    assert load(empty, content + "desi,adis-i,OK\n", "a.csv").result["gold"] == 1
    assert Sheet(empty).load(empty)["updated"] == 0
