"""Whatever is done to a text that goes back, its file then reads as the text does, or the export says otherwise."""

import random
from dataclasses import replace

import pytest

from lexicon.formats.interlinear.export_notes import ExportNotes
from lexicon.formats.interlinear.further_lines import morphs_of
from lexicon.formats.interlinear.records import TokenRecord
from tests.elan_files import GLOSSED_LAYOUTS, eaf
from tests.text_files import read_text, written

FILES = {name: ("elan", eaf(layout)) for name, layout in GLOSSED_LAYOUTS.items() if name != "hyphens in the sentence"}


def cut(chance, word):
    """At random places, and with the file's own morphs where those come out."""
    letters, known = word.text.lower(), {morph.form: morph.gloss for morph in morphs_of(word)}
    places = sorted(chance.sample(range(1, len(letters)), min(len(letters) - 1, chance.randrange(3))))
    forms = [letters[start:end] for start, end in zip([0, *places], [*places, None], strict=True)]
    signs = ["", *chance.choices("--=~", k=len(places))]
    glosses = [known.get(form) or chance.choice(["go", "PL", "3SG.M"]) for form in forms]
    analysis, morph_gloss = ("".join(map("".join, zip(signs, each, strict=True))) for each in (forms, glosses))
    return replace(word, analysis=analysis, morph_gloss=morph_gloss, root="")


def edited(chance, sentence):
    tokens = list(sentence.tokens)
    for _step in range(chance.randrange(3)):
        at = chance.choice([at for at, each in enumerate(tokens) if each.is_word])
        word, following = tokens[at], next(iter(tokens[at + 1 :]), None)
        match chance.choice(["cut", "cut", "mend", "split", "join", "add", "note"]):
            case "mend":
                tokens[at] = cut(chance, replace(word, text=word.text + "x"))
            case "split" if len(word.text) > 3:
                parts = TokenRecord(word.text[:2]), TokenRecord(word.text[2:], space_after=word.space_after)
                tokens[at : at + 1] = [cut(chance, each) for each in parts]
            case "join" if following and following.is_word:
                tokens[at : at + 2] = [cut(chance, replace(following, text=word.text + following.text, morphs=()))]
            case "add":
                tokens.insert(at, cut(chance, TokenRecord("zuzo")))
            case "note":
                tokens[at] = replace(word, lines={"gloss": "thing"})
            case _:
                tokens[at] = cut(chance, word)
    return replace(sentence, tokens=tuple(tokens))


def said(text):
    return [
        (each.text, each.analysis, each.morph_gloss) for one in text.sentences for each in one.tokens if each.is_word
    ]


@pytest.mark.slow
@pytest.mark.parametrize("name", [*FILES, "flextext", "toolbox", "unpadded"])
def test_the_file_reads_as_the_edited_text_does(name):
    format, content = FILES.get(name) or (name.replace("unpadded", "toolbox"), None)
    if not content:
        content = written(format, read_text(FILES["corpafroas"][1])).decode()
        if name == "unpadded":
            content = "\n".join(" ".join(line.split()) for line in content.splitlines())
    original = read_text(content)
    for seed in range(12):
        chance, notes = random.Random(seed), ExportNotes()
        text = replace(original, sentences=[edited(chance, each) for each in original.sentences])
        back = read_text(written(format, text, notes=notes), mapping=original.mapping)
        assert said(back) == said(text), (seed, notes.messages())
        assert not [note for note in notes.messages() if "can only" in note], seed
