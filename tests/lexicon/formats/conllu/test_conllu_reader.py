from tests.text_files import read, read_text, words


def conllu(*rows):
    return "".join(f"{row}\n" if row.startswith("#") else row.replace(" ", "\t") + "\n" for row in rows)


def test_a_contraction_has_its_parts_for_morphs():
    rows = ["1-2 dal _ _ _ _ _ _ _ _", "1 de _ ADP _ _ 0 root _ MSeg=de|MGloss=at"]
    text = read_text(conllu("# text = dal", *rows, "2 il _ DET _ _ 1 det _ MSeg=il|MGloss=DEF"))
    assert words(*text.sentences) == [("dal", "de=il", "at=DEF")]


def test_another_spelling_is_no_translation():
    comments = ["# text = nalu", "# text[orig] = na:lu", "# text[spa] = El niño."]
    assert read(conllu(*comments, "1 nalu _ X _ _ 0 root _ _"))[1][0].sentences[0].translations == {"spa": "El niño."}
