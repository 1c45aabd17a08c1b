from importlib import import_module
from pkgutil import iter_modules

import pytest
from django.apps import apps

from annotation import migrations
from annotation.models import EntryEdit
from annotation.review import deciding
from tests.cast import standing_of


def data_step(name):
    modules = (import_module(f"{migrations.__name__}.{each.name}") for each in iter_modules(migrations.__path__))
    return next(getattr(module, name) for module in modules if hasattr(module, name))


@pytest.mark.slow
def test_edits_that_release_0_1_0_stored_can_be_undone_and_restored(lexicon, owner):
    entry = standing_of(lexicon, "madis").entry

    def stored(kind, **fields):
        return lexicon.actions.create(user=owner, kind=kind, **fields)

    def values():
        return lexicon.entries.values_list("gloss", "pos").get(pk=entry.pk)

    first = stored("edit", data={"entry": entry.pk, "before": {"gloss": "one"}})
    second = stored("edit", data={"entry": entry.pk, "before": {"gloss": "two", "pos": ""}})
    third = stored("edit", data={"entry": entry.pk, "before": {"gloss": "three"}}, undone=True)
    undo = stored("undo", data={"actions": [third.pk], "values": [{"entry": entry.pk, "before": {"gloss": "four"}}]})
    lexicon.entries.filter(pk=entry.pk).update(gloss="three", pos="verb")
    data_step("move_edits")(apps, None)
    assert [edit.after["gloss"] for edit in EntryEdit.objects.order_by("action")] == ["two", "three", "four"]
    deciding.restore(lexicon, owner, undo)
    assert values() == ("four", "verb")
    deciding.undo(lexicon, owner, [first, second, third])
    assert values() == ("one", "")
