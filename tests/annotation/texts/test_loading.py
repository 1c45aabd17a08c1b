import pytest

from annotation.models.text_records import text_record
from annotation.review import deciding, entries
from annotation.texts import concordance, editing, loading
from annotation.transfer.lexicons import create_lexicon
from annotation.transfer.text_exports import texts_of
from lexicon.formats.records import ReadOptions
from lexicon.messages import UserError
from tests.cast import client_of, fresh, load, standing_of
from tests.text_cast import GLOSSED, STORY, gloss, load_text, pairs, sentence_of, standing_at, text_of, token_of


def wordings(lexicon):
    return [sentence.text for sentence in text_record(text_of(lexicon)).sentences]


def counts(job):
    return [job.result[name] for name in ("added", "updated", "unchanged", "removed")]


def undo_load(lexicon, owner, job):
    return deciding.revert(fresh(lexicon), owner, [lexicon.actions.get(pk=job.result["action"])])[0]


def test_a_text_keeps_its_order_and_punctuation_and_its_words_become_entries(story):
    assert wordings(story) == STORY.splitlines()
    counted = dict(story.entries.values_list("text", "frequency"))
    assert counted == {"madis": 2, "sapah": 1, "ka": 3, "laqi": 2, "wada": 1, "bubu": 1, "desan": 1}
    assert (text_of(story).title, text_of(story).tally.words, story.tally.entries) == ("story", 11, 7)


def test_a_token_points_to_the_dictionarys_entry(empty):
    load(empty, "word\troot\tgloss\nmadis\tadis\tbring\n")
    load_text(empty)
    assert token_of(empty, 1, "Madis").entry.gloss == "bring"
    assert empty.entries.filter(key="madis").count() == 1


def test_a_files_glosses_become_gold_and_loading_it_again_changes_nothing(empty):
    assert load_text(empty, GLOSSED).result["gold"] == 4
    assert pairs(standing_of(empty, "madis").gold) == [("m-adis", "AV-bring")]
    assert sentence_of(empty, 2).translation == "It is brought."
    again = load_text(empty, GLOSSED)
    assert (counts(again), again.result["gold"], texts_of(empty).count()) == ([0, 0, 2, 0], 0, 1)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["story.txt", "story (2).txt"])
def test_loading_an_edited_text_keeps_the_decisions(story, ann, name):
    for number in (1, 2, 3):
        gloss(story, ann, number, "ka", "ka", f"KA{number}")
    edited = "Ini ku.\nMadis sapah ka laqi.\nWada madis, ka tama.\nDesan ka laqi.\n"
    job = load_text(story, edited, name)
    assert (counts(job), texts_of(story).count(), wordings(story)) == ([1, 1, 2, 0], 1, edited.splitlines())
    assert [standing_at(story, number, "ka").gold[0]["morph_gloss"] for number in (2, 3, 4)] == ["KA1", "KA2", "KA3"]


@pytest.mark.slow
@pytest.mark.parametrize("moved", ["Madis ka laqi sapah.", "Sapah madis ka laqi.", "Madis laqi ka sapah."])
def test_a_word_that_only_moved_in_its_sentence_keeps_its_decision(story, ann, owner, moved):
    words = ["Madis", "sapah", "ka", "laqi"]
    for word in words:
        gloss(story, ann, 1, word, word.lower(), word.upper())
    job = load_text(story, STORY.replace("Madis sapah ka laqi.", moved))
    assert (counts(job), job.result["notes"], wordings(story)[0]) == ([0, 1, 2, 0], [], moved)
    for word in moved.strip(".").split():
        assert pairs(standing_at(story, 1, word).gold) == [(word.lower(), word.upper())]
    undo_load(story, owner, job)
    assert (wordings(story), text_of(story).tally.gold) == (STORY.splitlines(), 4)


def test_a_texts_glosses_stay_with_its_spelling_when_the_entry_was_respelt(empty, owner):
    load_text(empty, "kalana\n")
    entries.edit_entry(standing_of(empty, "kalana").entry, owner, {"text": "mirotti"})
    load_text(empty, "\\t kalana\n\\m kala-na\n\\g fish-PL\n")
    assert (standing_of(empty, "mirotti").gold, standing_at(empty, 1, "kalana").status) == ([], "gold")
    assert [token.form for token in concordance.tokens_with(empty, "word", "Kalana")] == ["kalana"]
    assert [each.standing.attestation.analysis for each in concordance.tokens_with(empty, "word", "kalana")] == [
        "kala-na"
    ]


def test_a_glossed_word_that_the_file_drops_is_reported_and_undo_brings_it_back(story, ann, owner):
    gloss(story, ann, 2, "bubu", "bubu", "mother")
    job = load_text(story, "Madis sapah ka laqi.\nDesan ka laqi.\n")
    assert (counts(job), [note[1] for note in job.result["notes"]]) == ([0, 0, 2, 1], ["bubu"])
    undo_load(story, owner, job)
    assert (wordings(story), standing_at(story, 2, "bubu").status) == (STORY.splitlines(), "gold")


def test_what_was_mended_here_outlives_loading_the_old_file(story, ann):
    editing.retype(sentence_of(story, 1), ann, [token_of(story, 1, "sapah").pk], "sapoh")
    editing.translate(sentence_of(story, 1), ann, "Home.")
    assert counts(load_text(story)) == [0, 0, 3, 0]
    assert (wordings(story)[0], sentence_of(story, 1).translation) == ("Madis sapoh ka laqi.", "Home.")


def test_a_file_never_overrules_a_person(empty, owner):
    load_text(empty, GLOSSED)
    gloss(empty, owner, 1, "sapah", "sapah", "home")
    job = load_text(empty, GLOSSED.replace("house", "hut").replace("bring-LV", "carry-LV"))
    assert pairs(standing_at(empty, 1, "sapah").gold) == [("sapah", "home")]
    assert pairs(standing_at(empty, 2, "Desan").gold) == [("adis-an", "carry-LV")]
    assert [note[1] for note in job.result["notes"]] == ["sapah"]


@pytest.mark.parametrize("content", ["Ini ku kela.\nMalu bay.\n", "Desan ka laqi.\n"])
def test_another_story_or_an_excerpt_with_the_same_name_is_another_text(story, content):
    load_text(story, content)
    assert [text.tally.sentences for text in texts_of(story)] == [3, len(content.splitlines())]


@pytest.mark.parametrize(
    ("first", "second", "texts"),
    [
        ("Wada ka laqi.", "Wada madis ka bubu.\nDesan ka laqi.", 2),
        ("Wada ka laqi.", "Desan ka laqi.", 2),
        ("Kesa.\nWada ka laqi, ka bubu.", "Kesa.\nMalu laqi, wada bubu.\nIni ka tama.", 2),
        ("Madis sapah.", "Madis sapoh.", 1),
        ("Wada ka laqi.", "Wada ka laqi.\nMalu bay.\nIni ku kela.", 1),
    ],
)
def test_a_short_text_is_replaced_only_by_a_version_of_itself(empty, first, second, texts):
    load_text(empty, first)
    remarks = load_text(empty, second).result["remarks"]
    assert (texts_of(empty).count(), any("“story”" in each for each in remarks)) == (texts, texts == 1)


def collection(*words):
    return "".join(f"# newdoc id = {word}-tale\n# sent_id = 1\n1\t{word}" + "\t_" * 8 + "\n\n" for word in words)


def preview_of(lexicon, user, content):
    upload = lexicon.uploads.create(name="tales.conllu", content=content.encode())
    return client_of(user).get(f"/lexicons/{lexicon.pk}/texts/add/{upload.pk}/")


def test_the_preview_names_each_text_that_a_collection_replaces(empty, owner):
    load_text(empty, collection("madis", "sapah", "laqi"), "tales.conllu")
    page = preview_of(empty, owner, collection("bubu", "sapah", "laqi")).text
    assert [f"<bdi>{word}-tale</bdi>" in page for word in ("madis", "sapah", "laqi")] == [False, True, True]
    load_text(empty, collection("bubu", "sapah", "laqi"), "tales.conllu")
    assert texts_of(empty).count() == 4


def test_a_file_of_too_many_texts_is_refused_before_anything_is_written(empty, owner):
    content = collection(*(f"w{number}" for number in range(loading.MAX_TEXTS + 1)))
    assert "limit of 500 texts" in preview_of(empty, owner, content).text
    job = loading.start_load(empty.uploads.get(), owner, ReadOptions())
    assert ("limit of 500 texts" in job.error, texts_of(empty).count()) == (True, 0)


def test_a_pasted_text_is_called_by_its_first_words(empty):
    load_text(empty, STORY, loading.PASTED)
    assert text_of(empty).title == "Madis sapah ka laqi"


def test_reverting_a_load_takes_the_text_away_and_restoring_brings_it_back(empty, owner):
    record = undo_load(empty, owner, load_text(empty, GLOSSED))
    assert (text_of(empty), fresh(empty).tally.entries, fresh(empty).tally.gold) == (None, 0, 0)
    deciding.restore(fresh(empty), owner, record)
    assert (text_of(empty).tally.gold, fresh(empty).tally.entries, fresh(empty).tally.gold) == (4, 3, 3)


def test_reverting_a_load_leaves_a_text_that_a_person_has_worked_on(empty, owner):
    job = load_text(empty, GLOSSED)
    gloss(empty, owner, 1, "sapah", "sapah", "home")
    undo_load(empty, owner, job)
    assert (text_of(empty).tally.gold, standing_at(empty, 1, "sapah").status) == (1, "gold")


@pytest.mark.slow
def test_the_dictionarys_examples_become_a_text_that_can_be_brought_up_to_date(empty, owner):
    header, rows = "word\texample\ttranslation\n", "madis\tMadis sapah.\tHe brings.\nsapah\tMadis sapah.\tHe brings.\n"
    load(empty, header + rows)
    assert counts(loading.start_examples(fresh(empty), owner)) == [1, 0, 0, 0]
    assert sentence_of(empty, 1).translation == "He brings."
    gloss(empty, owner, 1, "sapah", "sapah", "house")
    load(empty, header + rows + "laqi\tMalu laqi.\tA good child.\n")
    assert counts(loading.start_examples(fresh(empty), owner)) == [1, 0, 1, 0]
    assert (texts_of(empty).count(), standing_at(empty, 1, "sapah").status) == (1, "gold")


def test_a_lexicon_of_marked_sentences_takes_no_texts(owner):
    with pytest.raises(UserError, match="no words to gloss"):
        load_text(create_lexicon("Sandhi", "taiwanese", owner))


def test_toolbox_style_codes_in_an_example_are_not_words(empty, owner):
    load(empty, "word\texample\ttranslation\nmadis\tMadis |fv{sapah}.\tHe brings |fl{it}.\n")
    loading.start_examples(fresh(empty), owner)
    assert (sentence_of(empty, 1).wording_in_file, sentence_of(empty, 1).translation) == (
        "Madis sapah.",
        "He brings it.",
    )
    assert set(empty.entries.values_list("text", flat=True)) == {"madis", "sapah"}


def test_a_new_word_keeps_its_capital_only_if_no_place_owes_it(empty):
    load_text(empty, "Kesa ka Temi: “Madis sapah, Bakan!”\n")
    assert sorted(empty.entries.values_list("text", flat=True)) == ["Bakan", "Temi", "ka", "kesa", "madis", "sapah"]
