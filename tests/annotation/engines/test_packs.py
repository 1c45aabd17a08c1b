from dataclasses import replace

import pytest

from annotation.engines.analyzers import analyzer_class, example_records, gold_of_record, item_of
from annotation.engines.base import Item
from annotation.engines.grammar import SETTINGS, Edit, GrammarError
from annotation.engines.packs import built_in_pack, pack_files, pack_names, read_pack
from annotation.engines.storage import dump_model, load_model

MANIFEST = 'format = 1\nengines = ["learner"]\n'


@pytest.mark.parametrize("name", pack_names())
def test_a_pack_is_written_and_read_back_whole(name):
    pack = replace(built_in_pack(name), title='A "quoted" \\ title 𐐷')
    assert read_pack(name, pack_files(pack)) == pack


@pytest.mark.slow
@pytest.mark.parametrize("name", pack_names())
def test_a_model_is_repeatable_and_answers_the_same_once_stored(name):
    pack = built_in_pack(name)
    records = example_records(pack)
    items, gold = (
        [item_of(each) for each in records],
        [gold_of_record(each, pack) for each in records[::2] if each.is_gold],
    )
    model = analyzer_class(pack).train(pack, items, gold)
    stored = dump_model(model)
    assert stored == dump_model(analyzer_class(pack).train(pack, items, gold))
    restored = load_model(stored)
    assert [restored.propose(item) for item in items] == [model.propose(item) for item in items]


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"language.toml": MANIFEST + "colour = 1"}, "no key “colour”"),
        ({"language.toml": MANIFEST + "[settings]\ncolour = 1"}, "no setting “colour”"),
        ({"language.toml": 'format = 2\nengines = ["learner"]'}, "format = 1"),
        ({"language.toml": 'format = 1\nengines = ["os"]'}, "no engine “os”"),
        ({"language.toml": MANIFEST, "verbs.tsv": ""}, "verbs.tsv"),
        ({"language.toml": MANIFEST, "affixes.tsv": "form\ttype\nan\tsuffix\nun\tending\n"}, "affixes.tsv, line 3"),
        ({}, "no such file"),
    ],
)
def test_a_faulty_pack_is_refused_with_the_place(files, message):
    with pytest.raises(GrammarError, match=message):
        read_pack("own", files)


def test_edits_add_move_and_remove_rows():
    an, un, i = ({"form": form, "type": "suffix", "gloss": ""} for form in ("an", "un", "i"))
    edits = [Edit("affixes", after=row) for row in (an, un, i)] + [Edit("affixes", i, i, 0), Edit("affixes", an)]
    assert read_pack("own", {"language.toml": MANIFEST}).edited(edits).affixes("suffix") == ["i", "un"]


@pytest.mark.parametrize("value", ["nan", "-1", "three"])
def test_a_number_setting_takes_only_numbers_in_range(value):
    pack = built_in_pack("seediq")
    name = next(name for name, default in pack.settings.items() if isinstance(default, float))
    with pytest.raises(GrammarError, match=name):
        pack.edited([Edit(SETTINGS, after={"name": name, "value": value})])


@pytest.mark.parametrize("name", pack_names())
def test_the_published_method_does_not_depend_on_the_ranker(name):
    pack = built_in_pack(name)
    records, kind = example_records(pack), analyzer_class(pack)
    items, gold = (
        [item_of(each) for each in records],
        [gold_of_record(each, pack) for each in records[::2] if each.is_gold],
    )
    whole, quick = kind.train(pack, items, gold), kind.train_for_paper(pack, items, gold)
    refitted = kind.train(pack, items, gold[:1]).refit_for_paper(items, gold)
    for model in (quick, refitted):
        assert [model.paper(item) for item in items] == [whole.paper(item) for item in items]


@pytest.mark.parametrize(
    ("name", "word", "analysis"), [("uyghur", "بالىلار", "بالا-لار"), ("manipuri", "চাদবা", "চা-দ-বা")]
)
def test_an_affix_of_the_pack_is_not_new_in_another_script(name, word, analysis):
    pack = built_in_pack(name)
    model = analyzer_class(pack).train(pack, [item_of(each) for each in example_records(pack)], [])
    check = model.check(Item(word, analysis.split("-")[0]), analysis)
    assert (check.spells, check.new_morphs) == (True, ())
