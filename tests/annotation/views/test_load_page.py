import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.urls import reverse

from tests.cast import client_of
from tests.elan_files import GLOSSED_LAYOUTS, eaf
from tests.forms import forms_in
from tests.text_cast import GLOSSED, sentence_of

TEXT, DICTIONARY = "This is a text, and its sentences are kept.", "This is a dictionary"


def preview(lexicon, user, content, name="a.txt", **more):
    file = SimpleUploadedFile(name, content.encode())
    return client_of(user).post(reverse("load", args=[lexicon.pk]), {"file": file, **more}, follow=True)


def with_role(page, user, column, role):
    """The preview after a menu was changed."""
    path = page.request["PATH_INFO"]
    [form] = [each for each in forms_in(page, path) if "mapped-format" in each.values]
    place = [each.name for each in page.context["columns"]].index(column)
    return client_of(user).post(path, form.values | {f"role-{place}": role}, headers={"HX-Request": "true"})


def roles(page):
    return {column.name: column.role for column in page.context["columns"]}


@pytest.mark.parametrize("tab", [{}, {"from-texts": "1"}], ids=["Load", "Texts"])
@pytest.mark.parametrize(
    ("content", "found"),
    [
        (GLOSSED, TEXT),
        ("Madis sapah ka laqi.\nWada madis.\n", TEXT),
        ("sentence,translation\nMadis sapah.,He brings it home.\n", TEXT),
        ("word,gloss\nadis,bring\n", DICTIONARY),
        ("\\lx adis\n\\ge bring\n", DICTIONARY),
    ],
)
def test_the_page_says_which_it_found_on_either_tab(empty, owner, tab, content, found):
    assert found in preview(empty, owner, content, **tab).text


@pytest.mark.parametrize(
    ("content", "is_offered"),
    [
        ("word,gloss\nadis,bring\n", False),
        ("adis\nsapah\n", False),
        ("wada\nmadis sapah\n", True),
        ("a\tb\nWada\tgo\n", True),
    ],
)
def test_only_what_may_have_sentences_is_offered_as_a_text(empty, owner, content, is_offered):
    assert ("load it as a text" in preview(empty, owner, content).text) == is_offered


def test_a_pasted_text_keeps_its_translations(empty, owner):
    client, pasted = client_of(owner), {"text": 'Madis sapah.\n"He brings it home."\n\nWada madis.\n"He brought it."'}
    page = client.post(reverse("load", args=[empty.pk]), pasted, follow=True)
    client.post(page.request["PATH_INFO"])
    assert sentence_of(empty, 2).translation == "He brought it."


def test_each_change_of_a_tiers_role_holds_and_the_others_are_guessed_to_fit(empty, owner):
    page = with_role(preview(empty, owner, eaf(GLOSSED_LAYOUTS["toolbox"])), owner, "gn", "morph_gloss")
    shown = roles(with_role(page, owner, "fn", "unread"))
    assert [shown[tier] for tier in ("gn", "ge", "fn", "ft")] == ["morph_gloss", "other_gloss", "unread", "translation"]


def test_a_dictionarys_role_moves_to_the_column_that_is_given_it(empty, owner):
    page = with_role(preview(empty, owner, "word,gloss,glosa,root\nadis,bring,traer,x\n"), owner, "glosa", "gloss")
    page = with_role(page, owner, "root", "unread")
    assert roles(page) == {"word": "word", "gloss": "unread", "glosa": "gloss", "root": "unread"}
    assert page.context["rows"] == [(2, ["adis", "traer"])]


@pytest.mark.parametrize("command", ["load", "load_text"])
def test_the_command_line_prints_the_roles_too(empty, tmp_path, capsys, command):
    (path := tmp_path / "story.txt").write_text(GLOSSED, encoding="utf-8")
    call_command(command, path, lexicon=empty.name)
    lines = [line.split()[:3] for line in capsys.readouterr().err.splitlines()]
    assert lines[1:3] == [["t", "word", "Madis"], ["m", "analysis", "m-adis"]]
