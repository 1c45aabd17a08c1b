"""The site's proposals for tokens, beside those of the command `gloss`."""

import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import pytest
from django.core.management import call_command

from annotation.learning import running_glossers
from annotation.learning.running_glossers import current_glosser
from annotation.learning.training import request_training
from annotation.morphemes.applying import start_change
from annotation.views.texts.display import sentence_rows
from lexicon.morpheme_models import Sense
from tests.cast import fresh, load
from tests.text_cast import gloss, load_text, shown, text_of

NOUNS = {"toli": "canoe", "belo": "fish", "sewa": "rice", "pika": "bird", "munu": "house", "kadu": "dog"}
VERBS = {"wamb": "walk", "dors": "sleep", "lemp": "carry"}
DICTIONARY = "word\tgloss\tpos\n" + "".join(
    [
        *(f"{form}\tthing; {meaning}\tn\n" for form, meaning in NOUNS.items()),
        *(f"{form}\tto {meaning}\tv\n" for form, meaning in VERBS.items()),
        "-an\tInfinitive suffix (with verbs)\t\n-an\tDative suffix (with nouns)\t\nma\t1S\tpron\nko\t2S\tpron\n",
    ]
)
# The linguist writes 1SG for the dictionary's 1S, and a noun loses its vowel before -an.
SENTENCES = [
    {
        "t": f"{pronoun} {verb}an {noun[:-1]}an",
        "m": f"{pronoun} {verb}-an {noun}-an",
        "g": f"{label} {VERBS[verb]}-INF {NOUNS[noun]}-ALL",
        "l": f"{english} {VERBS[verb]} to the {NOUNS[noun]}.",
    }
    for (pronoun, label, english), noun, verb in product([("ma", "1SG", "I"), ("ko", "2SG", "You")], NOUNS, VERBS)
][::2]
DONE = 3


def written(sentences, markers):
    return "\n".join("".join(f"\\{marker} {each[marker]}\n" for marker in markers) for each in sentences)


@pytest.mark.slow
def test_the_site_with_its_learning_at_once_is_as_good_as_the_command(empty, owner, tmp_path):
    load(empty, DICTIONARY)
    load_text(empty, written(SENTENCES, "tl"))
    version = fresh(empty).tally.model_number
    for number, each in enumerate(SENTENCES[:DONE], 1):
        for word in zip(*(each[marker].split() for marker in "tmg"), strict=True):
            gloss(empty, owner, number, *word)
    assert fresh(empty).tally.model_number == version
    rows = sentence_rows(fresh(empty), owner, list(text_of(empty).sentences.order_by("number"))[DONE:])
    of_site = [" ".join(token["proposals"][0]["morph_gloss"] for token in row["tokens"]) for row in rows]

    files = {"d.tsv": DICTIONARY, "gold": written(SENTENCES[:DONE], "tmgl"), "asked": written(SENTENCES[DONE:], "tl")}
    for name, content in files.items():
        (tmp_path / name).write_text(content, encoding="utf-8")
    options = ("--dictionary", tmp_path / "d.tsv", "--gold", tmp_path / "gold", "--output", tmp_path / "out")
    call_command("gloss", tmp_path / "asked", "--language", "generic", *options)
    lines = (tmp_path / "out").read_text(encoding="utf-8").splitlines()
    of_command = [line.removeprefix("\\g ") for line in lines if line.startswith("\\g")]
    assert of_site == of_command == [each["g"] for each in SENTENCES[DONE:]]


@pytest.mark.slow
def test_a_short_gloss_that_a_person_gave_a_definition_is_proposed(empty, owner):
    load(empty, DICTIONARY)
    load_text(empty, written(SENTENCES[:1], "tl"))
    start_change(fresh(empty), owner, {"sense": Sense.objects.get(gloss="INF").pk, "gloss": "NMLZ"})
    request_training(fresh(empty), owner)
    assert shown(empty, owner, 1, "wamban")["proposals"][0]["morph_gloss"] == "walk-NMLZ"


@pytest.mark.slow
def test_a_large_glosser_serves_until_the_next_one_is_open(empty, owner, monkeypatch):
    load_text(empty, written(SENTENCES[:1], "tmgl"))
    with current_glosser(fresh(empty)) as before:
        pass
    opener, may_open = ThreadPoolExecutor(1), threading.Event()
    opener.submit(may_open.wait)
    monkeypatch.setattr(running_glossers, "_opener", opener)
    monkeypatch.setattr(running_glossers, "MAX_AWAITED_TOKENS", 0)
    try:
        request_training(fresh(empty), owner)
        with current_glosser(fresh(empty)) as meanwhile:
            assert meanwhile is before
    finally:
        may_open.set()
        opener.shutdown()
    with current_glosser(fresh(empty)) as after:
        assert after is not before


@pytest.mark.slow
def test_evaluate_replays_the_first_sentences_of_a_text(tmp_path):
    (tmp_path / "text").write_text(written(SENTENCES, "tmgl"), encoding="utf-8")
    options = ("--language", "generic", "--simulate", "--sentences", "2", "--output", tmp_path / "out")
    call_command("evaluate", tmp_path / "text", *options)
    title, _columns, row, *_note = (tmp_path / "out").read_text(encoding="utf-8").splitlines()
    assert (title, row.split("\t")[:2]) == ("# Keystrokes in a text", ["1–2", "6"])
