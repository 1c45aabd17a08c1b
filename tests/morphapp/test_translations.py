import ast
import gettext
import re
import shutil

import pytest
from django.contrib import admin
from django.contrib.admin.utils import label_for_field
from django.urls import reverse
from django.utils import translation
from lxml import html

from annotation.engines.packs import built_in_pack, pack_names
from morphapp.locale.update import DOMAINS, LOCALE, extract
from tests.cast import client_of
from tests.conftest import skip_unless_ci

CATALOGUES = [folder / f"{domain}.po" for folder in sorted(LOCALE.glob("*/LC_MESSAGES")) for domain in DOMAINS]
UPDATE = "Run `python -m morphapp.locale.update`: see docs/translating.md."
PLACEHOLDER = re.compile(r"%\(\w+\)[.\d]*[a-z]|%[%sd]")
CHINESE = {"accept-language": "zh-TW,zh;q=0.9,en;q=0.8"}
NOTICE = "本介面由語言模型翻譯"
each_catalogue = pytest.mark.parametrize("path", CATALOGUES, ids=lambda path: f"{path.parents[1].name}/{path.name}")


def messages(path):
    """Each text's translation, keyed as a compiled catalogue keys it. A fuzzy one counts as none."""
    found = {}
    for block in path.read_text(encoding="utf-8").strip().split("\n\n"):
        parts = {
            name: "".join(map(ast.literal_eval, lines.splitlines()))
            for name, lines in re.findall(r'^(msg\S+) ((?:".*"\n?)+)', block, re.MULTILINE)
        }
        key = f"{parts['msgctxt']}\x04{parts['msgid']}" if "msgctxt" in parts else parts["msgid"]
        for name, text in parts.items():
            if key and name.startswith("msgstr"):
                found[key if name == "msgstr" else (key, int(name[7:-1]))] = "" if "#, fuzzy" in block else text
    return found


def english(key):
    return key if isinstance(key, str) else key[0]


@pytest.fixture(autouse=True)
def english_afterwards():
    """A request leaves its language active in the thread."""
    yield
    translation.deactivate()


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    if not shutil.which("xgettext"):
        skip_unless_ci("needs xgettext on the PATH")
    templates = extract(tmp_path_factory.mktemp("source"))
    return {domain: set(map(english, messages(template))) for domain, template in templates.items()}


def test_each_language_on_offer_has_a_catalogue(settings):
    offered = {code for code, _ in settings.LANGUAGES} - {"en"}
    assert {path.parents[1].name.lower().replace("_", "-") for path in CATALOGUES} == offered


@each_catalogue
def test_a_translation_keeps_the_placeholders(path):
    def placeholders(text):
        return sorted(PLACEHOLDER.findall(text))

    translated = {key: text for key, text in messages(path).items() if text}
    assert translated
    assert [key for key, text in translated.items() if placeholders(english(key)) != placeholders(text)] == []


@each_catalogue
def test_the_compiled_catalogue_is_up_to_date(path):
    with path.with_suffix(".mo").open("rb") as file:
        compiled = gettext.GNUTranslations(file)._catalog
    del compiled[""]
    assert compiled == {key: text for key, text in messages(path).items() if text}, UPDATE


@each_catalogue
def test_every_marked_string_is_translated(path, marked):
    translated = {english(key) for key, text in messages(path).items() if text}
    assert sorted(marked[path.stem] - translated) == [], UPDATE


def test_extraction_reaches_code_templates_scripts_and_packs(marked):
    titles = {built_in_pack(name).title for name in pack_names()}
    assert {"The analysis is empty.", "Deep roots", "Skip to the content", "Noun before verb", *titles} <= marked[
        "django"
    ]
    assert "spells the word" in marked["djangojs"]


@pytest.mark.parametrize("domain", DOMAINS)
def test_the_chinese_says_that_a_model_translated_it(domain):
    header = (LOCALE / "zh_Hant" / "LC_MESSAGES" / f"{domain}.po").read_text(encoding="utf-8").partition("\n\n")[0]
    assert "Model-translated" in header


def test_a_browser_in_taiwan_gets_chinese_and_is_told_who_translated_it(owner):
    client = client_of(owner)
    page = client.get(reverse("new-lexicon"), headers=CHINESE).text
    assert all(text in page for text in ('lang="zh-hant"', "新增詞庫", "賽德克語", NOTICE))
    page = client.get(reverse("new-lexicon")).text
    assert "New lexicon" in page
    assert "language model" not in page


def test_the_review_screen_and_its_scripts_come_out_in_chinese(lexicon, owner):
    client = client_of(owner)
    client.post(reverse("set-language"), {"language": "zh-hant"})
    page = client.get(reverse("review", args=[lexicon.pk])).text
    assert all(text in page for text in ("審閱", "依詞族", NOTICE))
    assert "可拼出原詞".encode("unicode_escape") in client.get(reverse("translations")).content


def test_our_terms_come_before_those_of_the_admin(lexicon, owner):
    assert "<h2>歷程</h2>" in client_of(owner).get(reverse("grammar", args=[lexicon.pk]), headers=CHINESE).text


def test_the_admin_names_every_table_and_column_in_chinese():
    titles = []
    with translation.override("zh-hant"):
        for model, shown in admin.site._registry.items():
            names = [
                name
                for name in (*shown.list_display, *shown.list_filter, *(shown.fields or ()))
                if isinstance(name, str)
            ]
            titles += [model._meta.app_config.verbose_name, model._meta.verbose_name, model._meta.verbose_name_plural]
            titles += [label_for_field(name, model, shown) for name in names]
        assert [str(title) for title in titles if str(title).isascii()] == [], "See morphapp/admin_names.py."


def test_the_grammars_forms_come_out_in_chinese(lexicon, owner):
    for address in (
        reverse("grammar-row", args=[lexicon.pk, "affixes"]),
        reverse("grammar-settings", args=[lexicon.pk]),
    ):
        page = html.fromstring(client_of(owner).get(address, headers=CHINESE).text)
        names = [each.text_content().strip() for each in page.xpath("//main//label | //main//option")]
        assert names and [name for name in names if name and name.isascii()] == []
