import io
import json
import zipfile

import pytest
from django.core.management import call_command
from django.db import transaction
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from annotation.models.text_records import stored_tokens, text_record
from annotation.texts import editing
from annotation.texts.deciding import TokenRuling, decide_tokens
from annotation.transfer.lexicons import create_lexicon, named_lexicon
from annotation.transfer.releases import create_release
from annotation.transfer.text_exports import export_texts, texts_of
from lexicon.formats.text_writing import TEXT_WRITERS
from lexicon.messages import UserError
from lexicon.models import Lexicon
from morphapp import backup
from tests.cast import fresh
from tests.text_cast import GLOSSED, STORY, gloss, load_text, sentence_of, shown, text_of, token_of

# Few letters, so that a word comes back in another sentence with another analysis.
MORPHS = st.tuples(
    st.text("abŋé", min_size=1, max_size=2), st.sampled_from(["go", "PL", "3SG.POSS", "go.out", "?", "дом", "a&b"])
)
WORDS = st.tuples(st.lists(MORPHS, min_size=1, max_size=3), st.sampled_from("-=~"), st.booleans())
SENTENCES = st.tuples(st.lists(WORDS, min_size=1, max_size=4), st.sampled_from([".", "?", "!"]))


def exported(lexicon, format_name):
    file = io.BytesIO()
    export_texts(fresh(lexicon), list(texts_of(lexicon)), format_name, file)
    return file.getvalue()


def analyses(lexicon):
    return [
        [(token.text, token.analysis, token.morph_gloss) for token in sentence.tokens if token.is_word]
        for sentence in text_record(text_of(lexicon)).sentences
    ]


def glossed_lexicon(owner, sentences):
    lexicon = create_lexicon("First", "generic", owner)
    spelled = [" ".join("".join(form for form, _ in word[0]) for word in words) + end for words, end in sentences]
    load_text(lexicon, "\n".join(spelled), format="text")
    stored = stored_tokens(text_of(lexicon).sentences.values_list("pk", flat=True))
    ids = [token.pk for pk in sorted(stored) for token in stored[pk] if token.entry_id]
    rulings = []
    for pk, (morphs, sign, is_decided) in zip(ids, (word for words, _ in sentences for word in words), strict=True):
        analysis, morph_gloss = (sign.join(line) for line in zip(*morphs, strict=True))
        if is_decided or not rulings:
            rulings.append(TokenRuling(pk, 0, {"analysis": analysis, "morph_gloss": morph_gloss}))
    decide_tokens(fresh(lexicon), owner, rulings)
    return lexicon


@pytest.fixture
def untrained(settings):
    settings.RUN_JOBS_INLINE = False


@pytest.mark.slow
@pytest.mark.parametrize("format_name", TEXT_WRITERS)
@settings(max_examples=12, phases=[Phase.generate])  # Shrinking takes minutes, with a database.
@given(sentences=st.lists(SENTENCES, min_size=1, max_size=3))
def test_every_tokens_analysis_survives_an_export_and_a_load(untrained, owner, format_name, sentences):
    with transaction.atomic():
        first, second = glossed_lexicon(owner, sentences), create_lexicon("Second", "generic", owner)
        load_text(second, exported(first, format_name), f"story.{TEXT_WRITERS[format_name].extension.lstrip('.')}")
        sent, arrived = analyses(first), analyses(second)
        transaction.set_rollback(True)
    assert arrived == sent


@pytest.mark.parametrize("format_name", TEXT_WRITERS)
def test_a_mended_text_that_comes_back_from_its_export_keeps_its_decisions(untrained, empty, owner, format_name):
    load_text(empty)
    editing.retype(sentence_of(empty, 1), owner, [token_of(empty, 1, "sapah").pk], "sa pah")
    gloss(empty, owner, 1, "pah", "pah", "house")
    before, name = analyses(empty), f"story.{TEXT_WRITERS[format_name].extension.lstrip('.')}"
    report = load_text(empty, exported(empty, format_name), name).result
    assert (texts_of(empty).count(), analyses(empty), report["notes"], report["words"]) == (1, before, [], 0)


def test_several_texts_go_to_elan_as_a_file_each(empty):
    load_text(empty, STORY, "a/b.txt", title="../one")
    load_text(empty, "Ini ku.", title="two")
    assert zipfile.ZipFile(io.BytesIO(exported(empty, "elan"))).namelist() == ["1-one.eaf", "2-two.eaf"]


def test_a_release_holds_the_texts_with_gold_and_says_who_glossed_them(empty, owner):
    load_text(empty, "Ini ku.", title="Bare")
    load_text(empty)
    gloss(empty, owner, 1, "Madis", "m-adis", "AV-bring")
    archive = zipfile.ZipFile(io.BytesIO(create_release(fresh(empty), owner, "1.0").archive))
    card, lines = json.loads(archive.read("card.json")), archive.read("texts.txt").decode()
    assert card["texts"] == [{"title": "story", "sentences": 3, "words": 11, "gold": 1}]
    assert (card["text_contributors"], card["origins"]["text"]) == ({"owner": 1}, 1)
    assert ("AV-bring" in lines, "Ini" in lines) == (True, False)
    assert b"texts.flextext" in archive.read("SHA256SUMS")
    assert b"m-adis" in archive.read("gold.tsv")


def test_a_backup_holds_texts_with_their_decisions_and_their_glosser(transactional_db, empty, owner, tmp_path):
    load_text(empty, GLOSSED + "\n\\t sapah laqi\n\\l the child's house\n")
    gloss(empty, owner, 3, "laqi", "laqi", "child")
    before = analyses(empty), shown(empty, owner, 3, "sapah")
    backup.back_up(tmp_path / "site.backup")
    Lexicon.objects.all().delete()
    backup.restore(tmp_path / "site.backup", overwrite=True)
    assert (analyses(empty), shown(empty, owner, 3, "sapah")) == before
    assert before[1]["proposals"][0]["morph_gloss"] == "house"


def test_the_commands_load_a_text_and_write_it_in_the_format_that_the_name_says(db, tmp_path, capsys):
    (tmp_path / "story.txt").write_text(GLOSSED, encoding="utf-8")
    call_command("load_text", tmp_path / "story.txt", "--lexicon=New", "--language=seediq", "--title=Home")
    assert "2 sentences added" in capsys.readouterr().out
    call_command("export_text", "--lexicon=New", "--text=Home", f"--output={tmp_path / 'out.eaf'}")
    call_command("load_text", tmp_path / "out.eaf", "--lexicon=Again", "--language=seediq")
    assert b"<ANNOTATION_DOCUMENT" in (tmp_path / "out.eaf").read_bytes()
    assert analyses(named_lexicon("Again")) == analyses(named_lexicon("New"))
    with pytest.raises(UserError, match=r"The texts are: Home \(#"):
        call_command("export_text", "--lexicon=New", "--text=Away")


def test_a_load_that_fails_leaves_no_new_lexicon(db, tmp_path):
    (tmp_path / "empty.txt").write_text("\n", encoding="utf-8")
    with pytest.raises(UserError):
        call_command("load_text", tmp_path / "empty.txt", "--lexicon=New", "--language=seediq")
    assert not Lexicon.objects.exists()
