import io

import pytest
from django.urls import reverse

from annotation.models.text_records import text_record
from annotation.review.deciding import undo
from annotation.texts import editing
from annotation.texts.annotating import Said, annotate, mark_as_word, set_languages
from annotation.texts.notes import noted
from annotation.transfer.text_exports import export_texts, texts_of
from lexicon.formats.interlinear.further_lines import morphs_of
from lexicon.messages import UserError
from tests.cast import fresh
from tests.text_cast import GLOSSED, gloss, load_text, sentence_of, shown, text_of, token_of
from tests.text_files import read_text

TOOLBOX = """\\ref 1
\\tx temiko sarawi
\\mb temi  -ko  sara -wi
\\ge swim  -PST pond -LOC
\\gn nadar -PAS lago -LOC
\\ft He swam in the pond.
\\nt said twice
"""


def say(lexicon, user, number, form="", **said):
    token_id = token_of(lexicon, number, form).pk if form else None
    return annotate(sentence_of(lexicon, number), user, Said(token_id=token_id, **said))


def exported(lexicon, format):
    file = io.BytesIO()
    notes = export_texts(fresh(lexicon), [text_of(lexicon)], format, file)
    return file.getvalue().decode(), notes


def all_lines(text):
    tokens = [token for sentence in text.sentences for token in sentence.tokens]
    return [each.lines for each in (*text.sentences, *tokens, *(morph for t in tokens for morph in morphs_of(t)))]


@pytest.fixture
def story(empty):
    load_text(empty, GLOSSED)
    return empty


def test_notes_and_flags_are_listed_in_order_and_can_be_undone(story, owner, client):
    say(story, owner, 2, "madis", word={"flag": "1"})
    action = say(story, owner, 1, "sapah", word={"note": "<b>very</b> soft"}, sentence={"note": "laughing"})
    assert [(each.number, each.notes, each.is_flagged) for each in noted(texts_of(story))] == [
        (1, ["laughing"], False),
        (1, ["<b>very</b> soft"], False),
        (2, [], True),
    ]
    client.force_login(owner)
    page = client.get(reverse("text-notes", args=[story.pk])).text
    assert "&lt;b&gt;very" in page
    assert "<mark>sapah</mark>" in page
    assert "laughing" not in client.get(reverse("text-notes", args=[story.pk]), {"flagged": 1}).text
    undo(fresh(story), owner, [action])
    say(story, owner, 2, "madis", word={"flag": ""})
    assert not list(noted(texts_of(story)))


@pytest.mark.parametrize("format", ["flextext", "elan", "toolbox", "conllu"])
def test_every_line_that_is_typed_here_is_exported(story, owner, format):
    set_languages(text_of(story), owner, {"es": "es"})
    morphs = [{"pos": "pfx", "gloss:es": "VA"}, {"pos": "vt", "gloss:es": "traer"}]
    lines = {"note": "laughing", "literal": "Brings house."}
    word = {"gloss": "brings", "pos": "verb", "note": "soft", "flag": "1"}
    say(story, owner, 1, "Madis", word=word, morphs=morphs, sentence=lines, translations={"es": "Lo trae."})
    content, notes = exported(story, format)
    for value in ("pfx", "VA", "vt", "traer", "laughing", "Brings house.", "brings", "verb", "soft", "Lo trae."):
        assert value in content
    assert notes[0] == "This format has no place for: flags (1)."
    first = read_text(content).sentences[0]
    assert (first.tokens[0].morph_gloss, first.translation) == ("AV-bring", "He brings it home.")
    assert (first.tokens[0].gloss, first.lines["literal"], first.lines["note"]) == (
        "brings",
        "Brings house.",
        "laughing",
    )
    assert [sorted(morph.lines.values()) for morph in first.tokens[0].morphs] == [["VA", "pfx"], ["traer", "vt"]]


def test_a_part_of_speech_is_the_senses_and_shows_wherever_that_is_used(story, owner):
    action = say(story, owner, 1, "Madis", morphs=[{}, {"pos": "vt"}])
    assert [each["lines"] for each in shown(story, owner, 2, "Desan")["gold"]["morphs"]] == [{"pos": "vt"}, {}]
    assert "MPos=vt-?" in exported(story, "conllu")[0]
    undo(fresh(story), owner, [action])
    assert "MPos" not in exported(story, "conllu")[0]


def test_an_edited_line_changes_only_itself_in_the_file(empty, owner):
    load_text(empty, TOOLBOX)
    say(empty, owner, 1, "temiko", morphs=[{"gloss:gn": "flota"}, {}], sentence={"note": "said once"})
    assert exported(empty, "toolbox") == (TOOLBOX.replace("nadar", "flota").replace("twice", "once"), [])


def test_loading_again_keeps_what_was_typed_unless_the_file_changed_that_line(empty, owner):
    load_text(empty, TOOLBOX)
    say(
        empty, owner, 1, "temiko", word={"note": "soft"}, morphs=[{"gloss:gn": "bucear"}, {}], sentence={"note": "mine"}
    )
    before = all_lines(text_record(text_of(empty)))
    assert load_text(empty, TOOLBOX).result["unchanged"] == 1
    assert all_lines(text_record(text_of(empty))) == before
    job = load_text(empty, TOOLBOX.replace("twice", "thrice").replace("PAS", "PRET"))
    assert [note[1] for note in job.result["notes"]] == ["mine"]
    [sentence] = text_record(text_of(empty)).sentences
    assert (sentence.lines, sentence.tokens[0].lines) == ({"note": "said thrice"}, {"note": "soft"})
    assert [morph.lines["gloss:gn"] for morph in morphs_of(sentence.tokens[0])] == ["bucear", "PRET"]


def test_a_mended_word_keeps_its_lines(story, owner):
    say(story, owner, 1, "sapah", word={"note": "soft"})
    editing.retype(sentence_of(story, 1), owner, [token_of(story, 1, "sapah").pk], "sapax")
    assert shown(story, owner, 1, "sapax")["lines"] == {"note": "soft"}


def test_the_editor_says_what_a_new_cut_would_drop(empty, owner, client):
    load_text(empty, TOOLBOX)
    client.force_login(owner)

    def drops(analysis, glosses):
        body = {"token": token_of(empty, 1, "temiko").pk, "analysis": analysis, "morph_gloss": glosses}
        return client.post(reverse("text-check", args=[empty.pk]), body, "application/json").json()["drops"]

    assert (drops("temi-ko", "dive-PST"), drops("te-mi-ko", "go-water-PST")) == ("", "Gloss (gn) “nadar”")


def test_a_token_that_is_no_word_has_no_entry_and_stays_in_its_file(empty, owner):
    load_text(empty, TOOLBOX + "\n\\ref 2\n\\tx temiko hehe\n")
    for number, form in ((1, "sarawi"), (2, "hehe")):
        mark_as_word(sentence_of(empty, number), owner, token_of(empty, number, form).pk, as_word=False)
    assert [entry.text for entry in empty.entries.filter(deleted=False, standing__status="gold")] == ["temiko"]
    assert not empty.entries.filter(text="hehe", deleted=False).exists()
    assert (text_of(empty).tally.words, shown(empty, owner, 2, "hehe")["no_word"]) == (2, True)
    assert exported(empty, "toolbox")[0].startswith(TOOLBOX)
    mark_as_word(sentence_of(empty, 1), owner, token_of(empty, 1, "sarawi").pk, as_word=True)
    assert shown(empty, owner, 1, "sarawi")["gold"]["morph_gloss"] == "pond-LOC"


def test_the_user_sets_a_translations_language(story, owner, client):
    client.force_login(owner)
    form = {"label": "l", "initial": "", "tag": "tpi"}
    client.post(reverse("text-languages", args=[story.pk, text_of(story).pk]), form)
    assert "# text_tpi = It is brought." in exported(story, "conllu")[0]
    with pytest.raises(UserError, match="not a language tag"):
        set_languages(text_of(story), owner, {"l": "Tok Pisin"})


def test_lines_that_are_not_the_users_are_refused(story, owner):
    gloss(story, owner, 1, "sapah", "sapah", "house")
    for said in ({"word": {"other:graid": "x"}}, {"sentence": {"": "x"}}, {"morphs": [{"pos": "n"}, {"pos": "n"}]}):
        with pytest.raises(UserError):
            say(story, owner, 1, "sapah", **said)


def test_an_older_page_does_not_overwrite_a_colleagues_note_or_translation(story, owner):
    say(story, owner, 1, sentence={"note": "theirs"})
    with pytest.raises(UserError, match="“Note” to “theirs”"):
        annotate(sentence_of(story, 1), owner, Said({"note": "mine"}), seen=Said({"note": ""}))
    with pytest.raises(UserError, match="He brings it home"):
        editing.translate(sentence_of(story, 1), owner, "Mine.", seen="An older one.")
