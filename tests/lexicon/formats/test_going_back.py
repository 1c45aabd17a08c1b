"""Other projects' files go back as they came, but for the correction."""

import random
import re
from collections import Counter
from dataclasses import replace
from difflib import SequenceMatcher
from functools import cache

import pytest
from lxml import etree

from lexicon.analysis import GlossedWord, Kind, NotationError
from lexicon.formats.interlinear.export_notes import ExportNotes
from tests.text_files import read, written

FILES = {
    **{f"elan/{name}.eaf": "elan" for name in ("totoli", "yaminawa", "komnzo", "kalamang", "mc_nafsan_taapes")},
    "interlinear/apalai.flextext": "flextext",
    "interlinear/tuwari-old-flex.xml": "flextext",
    "interlinear/rotokas-my-first-sago.txt": "toolbox",
    "interlinear/pemon-toolbox.txt": "toolbox",
    "interlinear/pemon-shoebox-legacy.db": "toolbox",
    "interlinear/daakaka-examples.sfm": "toolbox",
}


class Archive:
    def __init__(self, path, format):
        self.format = format
        file, self.texts = read(path.read_bytes(), path.name)
        self.writing = file.writing_system
        self.content = path.read_bytes().decode(file.encoding).removeprefix("\ufeff")
        self.words = {
            (t, s, w): word
            for t, text in enumerate(self.texts)
            for s, sentence in enumerate(text.sentences)
            for w, token in enumerate(sentence.tokens)
            if (word := glossed(token))
        }

    def written(self, changes):
        """The export with these words in place of the file's, and what it tells the user."""
        texts, notes = [replace(each, sentences=list(each.sentences)) for each in self.texts], ExportNotes()
        for (t, s, w), word in changes.items():
            tokens = list(texts[t].sentences[s].tokens)
            tokens[w] = replace(tokens[w], analysis=word.analysis, morph_gloss=word.morph_gloss)
            texts[t].sentences[s] = replace(texts[t].sentences[s], tokens=tuple(tokens))
        output = written(self.format, *texts, notes=notes, writing_system=self.writing).decode()
        back = read(output, writing_system=self.writing)[1] if changes else texts
        assert glosses(back) == glosses(texts)
        return output, notes.messages()


def glossed(token):
    try:
        word = GlossedWord.read(token.analysis, token.root, token.morph_gloss)
    except NotationError:
        return None
    return word if any(morph.gloss for morph in word.morphs) else None


def glosses(texts):
    tokens = (token for text in texts for sentence in text.sentences for token in sentence.tokens)
    return [
        (each.text, [(m.form, m.gloss) for m in word.morphs] if (word := glossed(each)) else None) for each in tokens
    ]


@pytest.fixture(params=FILES)
def archive(request, shared):
    return opened(shared / "files" / request.param, FILES[request.param])


opened = cache(Archive)


def values(content, format):
    """All that a file says, in order: its tags, attributes and texts, or its markers and tokens."""
    if format == "toolbox":
        return re.findall(r"\S+|\r?\n", content.rstrip())
    found = etree.fromstring(content.encode()).iter(etree.Element)
    return [value for each in found for value in ((each.tag, *sorted(each.items())), (each.text or "").strip())]


def test_an_untouched_text_goes_back_as_it_came(archive):
    output, _notes = archive.written({})
    if archive.format == "toolbox":
        assert output.splitlines() == archive.content.splitlines()
    assert values(output, archive.format) == values(archive.content, archive.format)


def test_corrected_glosses_change_nothing_else(archive):
    chance, changes, old = random.Random(1), {}, {}
    for number, place in enumerate(chance.sample(sorted(archive.words), min(150, len(archive.words) // 2))):
        word = archive.words[place]
        at = chance.choice([at for at, morph in enumerate(word.morphs) if morph.gloss])
        old[f"NEW{number}X"] = word.morphs[at].gloss
        changes[place] = word.with_glosses(f"NEW{number}X" if i == at else m.gloss for i, m in enumerate(word.morphs))
    output, notes = archive.written(changes)
    assert Counter(re.findall(r"NEW\d+X", output)) == Counter(list(old))
    restored = re.sub(r"NEW\d+X", lambda new: old[new[0]].replace("&", "&amp;").replace("<", "&lt;"), output)
    if archive.format == "toolbox":
        restored = re.sub(r"NEW\d+X", lambda new: old[new[0]], output)
    assert comparable(restored, archive.format) == comparable(archive.content, archive.format)
    assert not [note for note in notes if "sentence" in note]


def comparable(content, format):
    """A gloss is read with a full stop for each space."""
    if format == "toolbox":
        return [re.sub(r"[ .]+", "", line.strip()) for line in content.splitlines()]
    return [re.sub(r"[\s.]+", "", each) if isinstance(each, str) else each for each in values(content, format)]


@pytest.mark.parametrize("seed", range(3))
def test_a_word_that_is_cut_anew_changes_nothing_outside_it(archive, seed):
    def can_be_cut(word):
        last = word.morphs[-1]
        return last.form.isalpha() and len(last.form) > 2 and last.kind != Kind.INFIX and last.gloss

    place = random.Random(seed).choice([place for place, word in archive.words.items() if can_be_cut(word)])
    old = archive.words[place]
    new = GlossedWord.read(f"{old.analysis[:-1]}-{old.analysis[-1]}", "", f"{old.morph_gloss}-NEW")
    output, _notes = archive.written({place: new})
    sentence = archive.texts[place[0]].sentences[place[1]]
    CHECKS[archive.format](archive.content, output, sentence, sentence.tokens[place[2]])


def check_elan(content, output, sentence, token):
    def annotations(text):
        root = etree.fromstring(text.encode())
        found = {each.get("ANNOTATION_ID"): each for each in root.iterfind("TIER/ANNOTATION/*")}
        said = {name: (dict(each.items()), each.findtext("ANNOTATION_VALUE")) for name, each in found.items()}
        for each in [
            *root.iterfind("TIER/ANNOTATION"),
            *root.iterfind("HEADER/PROPERTY[@NAME='lastUsedAnnotationId']"),
        ]:
            each.getparent().remove(each)
        return said, values(etree.tostring(root, encoding="unicode"), "elan")

    (before, rest), (after, new_rest) = annotations(content), annotations(output)
    assert new_rest == rest
    assert before.keys() <= after.keys()
    both, changed = after | before, [name for name in after if before.get(name) != after[name]]

    def lineage(name):
        return [name, *lineage(both[name][0]["ANNOTATION_REF"])] if "ANNOTATION_REF" in both[name][0] else [name]

    [word] = [name for name in lineage(changed[0]) if all(name in lineage(each) for each in changed)][:1]
    assert sentence.place in lineage(word)[1:]
    assert set(re.sub(r"\W", "", both[word][1].lower())) & set(token.text.lower())
    assert len([name for name in changed if name in before]) <= 2


def check_flextext(content, output, sentence, token):
    before, after = (etree.fromstring(each.encode()) for each in (content, output))
    old, new = (each.findall(".//words/word") for each in (before, after))
    said = [[values(etree.tostring(word, encoding="unicode"), "flextext") for word in each] for each in (old, new)]
    [at] = [at for at, pair in enumerate(zip(*said, strict=True)) if pair[0] != pair[1]]
    assert new[at].findtext("item") == token.text
    staying = [
        [values(etree.tostring(m, encoding="unicode"), "") for m in each[at].iter("morph")] for each in (old, new)
    ]
    assert all(morph in staying[1] for morph in staying[0][:-1])
    for words in (old, new):
        words[at].clear()
    assert values(etree.tostring(after, encoding="unicode"), "") == values(
        etree.tostring(before, encoding="unicode"), ""
    )


def check_toolbox(content, output, sentence, token):
    pairs = [pair for pair in zip(content.splitlines(), output.splitlines(), strict=True) if pair[0] != pair[1]]
    assert 2 <= len(pairs) <= 4
    for old, new in ([line.split() for line in pair] for pair in pairs):
        changes = [each for each in SequenceMatcher(None, old, new, False).get_opcodes() if each[0] != "equal"]
        assert len(changes) <= 1
        assert all(end - start <= 1 and new_end - new_start <= 2 for _tag, start, end, new_start, new_end in changes)


CHECKS = {"elan": check_elan, "flextext": check_flextext, "toolbox": check_toolbox}
