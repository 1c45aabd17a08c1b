"""Gold stays on its word and its meaning, whatever is done to the rows of the table."""

import pytest
from django.db import transaction
from hypothesis import given, settings
from hypothesis import strategies as st

from annotation import jobs
from annotation.models import Job, Status
from annotation.review import deciding, entries
from annotation.transfer.lexicons import create_lexicon
from lexicon.writing_systems import WritingSystem
from tests.annotation.transfer.test_loading import counts, gold
from tests.cast import decide, fresh, load, standing_of

NUMBERED = "id,word,gloss\n1,madis,bring\n2,desan,bring\n3,desun,bring\n4,dupi,repel\n"
DECIDED = {"madis": "m-adis", "desan": "adis-an", "desun": "adis-un", "dupi": "aduk-i"}
HOMOGRAPHS = "\\lx unionized\n\\hm 1\n\\ge {}\n\n\\lx unionized\n\\hm 2\n\\ge {}\n\n"
GUID = "0f8fad5b-d9cb-469f-a165-70867728950e"


@pytest.fixture
def no_training(monkeypatch):
    submit = jobs.submit

    def only_loads(lexicon, user, kind, **arguments):
        return submit(lexicon, user, kind, **arguments) if kind == Job.Kind.LOAD else Job(pk=0)

    monkeypatch.setattr(jobs, "submit", only_loads)


def decide_entry(lexicon, user, entry, analysis):
    deciding.decide(fresh(lexicon), user, [deciding.Ruling(entry.pk, entry.standing.version, [{"analysis": analysis}])])


@pytest.mark.parametrize(
    ("rows", "added"),
    [
        ("1,adis,bring\n2,madis,bring\n3,desan,bring\n4,desun,bring\n5,dupi,repel\n", 1),
        ("1,desan,bring\n2,desun,bring\n3,dupi,repel\n4,madis,bring\n", 0),
        ("1,madis,bring\n2,desi,bring\n3,desan,bring\n", 1),
    ],
    ids=["inserted", "sorted", "inserted and cut short"],
)
def test_each_analysis_stays_with_its_word_when_rows_are_renumbered(empty, owner, rows, added):
    load(empty, NUMBERED, "a.csv")
    for word, analysis in DECIDED.items():
        decide(empty, owner, word, analysis)
    job = load(empty, f"id,word,gloss\n{rows}", "b.csv")
    assert (counts(job)[:2], job.result["respelt"]) == ((added, 0), 0)
    assert {word: analyses[0] for word, _gloss, analyses in gold(empty)} == DECIDED


def test_a_long_id_may_be_a_row_number_too(empty, owner):
    def toolbox(*words):
        return "".join(f"\\lx {word}\n\\guid seediq-dictionary-{at:04}\n\\ge bring\n" for at, word in enumerate(words))

    load(empty, toolbox("madis", "desan"), "a.db")
    decide(empty, owner, "madis", "m-adis")
    assert load(empty, toolbox("adis", "madis", "desan"), "a.db").result["respelt"] == 0
    assert gold(empty) == [("madis", "bring", ["m-adis"])]


def test_another_table_of_like_words_takes_no_entry_by_its_row_numbers(empty):
    load(empty, "id,word,gloss,analysis\n1,madis,bring,m-adis\n2,desan,bring,adis-an\n", "a.csv")
    job = load(empty, "id,word,gloss,analysis\n1,padis,bring,p-adis\n2,desun,bring,adis-un\n", "b.csv")
    assert (counts(job), len(gold(empty))) == ((2, 0, 0, 0), 4)


def test_renumbered_homographs_follow_their_meaning(owner):
    lexicon = create_lexicon("English", "generic", owner)
    load(lexicon, HOMOGRAPHS.format("in a union", "not ionized"), "a.db")
    for entry, analysis in zip(lexicon.entries.order_by("pk"), ("union-ize-d", "un-ion-ize-d"), strict=True):
        decide_entry(lexicon, owner, entry, analysis)
    assert counts(load(lexicon, HOMOGRAPHS.format("not ionized", "in a union"), "b.db")) == (0, 2, 0, 0)
    assert gold(lexicon) == [
        ("unionized", "in a union", ["union-ize-d"]),
        ("unionized", "not ionized", ["un-ion-ize-d"]),
    ]
    assert list(lexicon.entries.order_by("pk").values_list("homograph", flat=True)) == ["2", "1"]


@pytest.mark.parametrize("meaning", ["issue of a journal", "numeral; more numb"])
def test_a_homograph_with_a_new_meaning_or_with_both_gets_nobodys_gold(owner, meaning):
    lexicon = create_lexicon("English", "generic", owner)
    load(lexicon, "\\lx number\n\\hm 1\n\\ge numeral\n\n\\lx number\n\\hm 2\n\\ge more numb\n", "a.db")
    decide_entry(lexicon, owner, lexicon.entries.get(homograph="2"), "numb-er")
    job = load(lexicon, f"\\lx number\n\\ge {meaning}\n", "b.db")
    assert (counts(job)[0], job.result["remarked"]) == (1, 1)
    assert gold(lexicon) == [("number", "more numb", ["numb-er"])]


@pytest.mark.parametrize("row_id", ["7", GUID])
@pytest.mark.parametrize("copy_is_first", [True, False])
def test_of_two_rows_with_one_id_the_one_with_the_spelling_keeps_the_entry(empty, row_id, copy_is_first):
    header, row = "id,word,analysis,gloss,status\n", f"{row_id},madis,m-adis,bring,gold\n"
    load(empty, header + row, "a.csv")
    copy = row.replace("madis", "padis")
    job = load(empty, header + (copy + row if copy_is_first else row + copy), "b.csv")
    assert (counts(job), job.result["held_back"]) == ((1, 0, 1, 0), 1)
    assert gold(empty) == [("madis", "bring", ["m-adis"])]
    assert standing_of(empty, "madis").entry.uid == row_id != standing_of(empty, "padis").entry.uid


def test_a_row_that_is_typed_over_with_another_word_is_a_new_entry(empty, owner):
    load(empty, f"id,word,gloss\n{GUID},madis,bring\n", "a.csv")
    decide(empty, owner, "madis", "m-adis")
    job = load(empty, f"id,word,gloss\n{GUID},huling,dog\n", "b.csv")
    assert (counts(job), "keeps its entry" in job.result["lines"]["remarked"][0][2]) == ((1, 0, 0, 0), True)
    assert gold(empty) == [("madis", "bring", ["m-adis"])]


@pytest.mark.parametrize(("spelling", "still_fits"), [("desan", True), ("dessun", False)])
def test_a_respelt_entry_keeps_its_gold_only_while_that_fits(empty, owner, spelling, still_fits):
    load(empty, "id,word,gloss\n1,madis,bring\n2,dessan,bring\n", "a.csv")
    decide(empty, owner, "dessan", "adis-an")
    job = load(empty, f"id,word,gloss\n1,madis,bring\n2,{spelling},bring\n", "b.csv")
    assert (counts(job), job.result["respelt"]) == ((0, 1, 1, 0), 1)
    assert ("second look" in job.result["lines"]["respelt"][0][2]) != still_fits
    standing = standing_of(empty, spelling)
    assert (standing.status == Status.GOLD, standing.second_look) == (still_fits, not still_fits)


@pytest.mark.slow
def test_a_table_finds_an_entry_that_was_respelt_here_and_leaves_the_edits(empty, owner):
    table = "word,gloss,pos\ndessan,bring,v\nosa,go,v\n"
    load(empty, table, "a.csv")
    entries.edit_entry(standing_of(empty, "dessan").entry, owner, {"text": "desan", "gloss": "bring to", "pos": ""})
    job = load(empty, table, "a.csv")
    assert (counts(job), job.result["left_alone"]) == ((0, 0, 2, 0), 1)
    assert empty.entries.values_list("gloss", "pos").get(text="desan") == ("bring to", "")
    job = load(empty, table.replace("bring", "carry"), "a.csv")
    assert job.result["lines"]["changed"] == [[2, "dessan", "gloss: bring to → carry (in place of an edit made here)"]]


def test_roots_that_differ_in_case_tell_homographs_apart_where_case_matters(owner):
    lexicon = create_lexicon("Case", "generic", owner)
    load(lexicon, "word\troot\nkasa\tkaS\nkasa\tkas\n", writing_system=WritingSystem(case_matters=True))
    assert counts(load(lexicon, "word\troot\tanalysis\nkasa\tkas\tkas-a\n")) == (0, 1, 0, 0)
    assert lexicon.entries.get(standing__status=Status.GOLD).root == "kas"


# Few letters and meanings, so that homographs and look-alikes are common.
WORDS = st.tuples(
    st.sampled_from(["desan", "desun", "dessan", "madis", "adis"]), st.sampled_from(["go", "to go", "put"])
)


@pytest.mark.slow
@settings(max_examples=30)
@given(st.lists(WORDS, min_size=1, max_size=7, unique=True), st.sampled_from(["number", "guid", "none"]), st.data())
def test_gold_stays_on_its_word_and_meaning_after_any_sorting_insertion_renumbering_or_copying(
    owner, no_training, words, ids, data
):
    def id_of(number):
        return {"number": str(number + 1), "guid": f"{GUID[:-2]}{number:02}", "none": ""}[ids]

    def table(rows):
        homographs = [[row[1] for row in rows[: at + 1]].count(row[1]) for at, row in enumerate(rows)]
        lines = (",".join([*row, str(number)]) for row, number in zip(rows, homographs, strict=True))
        return "\n".join(["id,word,gloss,homograph", *lines, ""])

    with transaction.atomic():
        lexicon = create_lexicon("Table", "generic", owner)
        rows = [(id_of(number), *word) for number, word in enumerate(words)]
        load(lexicon, table(rows), "a.csv")
        for number, entry in enumerate(lexicon.entries.select_related("standing").order_by("pk")):
            decide_entry(lexicon, owner, entry, f"{entry.text}-{'x' * (number + 1)}")
        before = gold(lexicon)
        assert len(before) == len(words)
        for step in data.draw(st.lists(st.sampled_from(["sort", "insert", "renumber", "copy", "load"]), max_size=6)):
            place = data.draw(st.integers(0, len(rows)))
            if step == "sort":
                rows = data.draw(st.permutations(rows))
            elif step == "insert":
                rows.insert(place, ("", *data.draw(WORDS)))
            elif step == "copy":
                rows.insert(place, (data.draw(st.sampled_from(rows))[0], *data.draw(WORDS)))
            elif step == "renumber":
                rows = [(id_of(number), *row[1:]) for number, row in enumerate(rows)]
            else:
                counts(load(lexicon, table(rows), "b.csv"))
        counts(load(lexicon, table(rows), "b.csv"))
        assert gold(lexicon) == before
        assert counts(load(lexicon, table(rows), "b.csv"))[:2] == (0, 0)
        transaction.set_rollback(True)
