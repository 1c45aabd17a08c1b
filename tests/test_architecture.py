import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
SITE = {
    "django",
    "rest_framework",
    "huey",
    "lexicon.models",
    "lexicon.text_models",
    "lexicon.morpheme_models",
    "annotation.models",
}
# Each may import those before it.
FOLDERS = [
    "engines", "models", "access", "jobs", "grammar", "inventory", "learning", "review", "teams", "transfer", "texts",
    "morphemes", "dictionary", "views", "api", "admin", "management",
]  # fmt: skip
MAX_MODULES = 20


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def offenders(paths, banned):
    assert paths
    return [
        f"{path.relative_to(ROOT)}: {name}"
        for path in paths
        for name in imports(path)
        if any(f"{name}.".startswith(f"{module}.") for module in banned)
    ]


@pytest.mark.slow
@pytest.mark.parametrize(("package", "above"), [("lexicon", {"annotation", "morphapp"}), ("annotation", {"morphapp"})])
def test_imports_point_one_way(package, above):
    assert offenders(list((ROOT / package).rglob("*.py")), above) == []


def source_folders():
    packages = (ROOT / package for package in ("lexicon", "annotation", "morphapp"))
    return [path.parent for package in packages for path in package.rglob("__init__.py")]


@pytest.mark.slow
def test_folders_keep_their_order():
    found = []
    for place, folder in enumerate(FOLDERS):
        paths = [*(ROOT / "annotation").glob(f"{folder}/**/*.py"), *(ROOT / "annotation").glob(f"{folder}.py")]
        if paths:
            found += offenders(paths, {f"annotation.{later}" for later in FOLDERS[place + 1 :]})
    assert found == []


def test_every_folder_has_its_place_in_the_order():
    present = {path.stem for path in (ROOT / "annotation").iterdir()}
    assert present - set(FOLDERS) <= {
        "__init__",
        "__pycache__",
        "apps",
        "languages",
        "migrations",
        "templatetags",
        "urls",
    }


def test_no_folder_is_a_heap():
    assert [folder for folder in source_folders() if len(list(folder.glob("[!_]*.py"))) > MAX_MODULES] == []


def test_each_folder_says_what_it_is_for():
    ours = [
        folder
        for folder in source_folders()
        if folder.name not in ("migrations", "management", "commands", "templatetags")
    ]
    texts = {folder: (folder / "__init__.py").read_text(encoding="utf-8") for folder in ours}
    assert [folder for folder, text in texts.items() if not ast.get_docstring(ast.parse(text))] == []


@pytest.mark.slow
def test_formats_and_notation_need_no_django():
    paths = [
        path
        for path in (ROOT / "lexicon").rglob("*.py")
        if not path.name.endswith(("models.py", "apps.py")) and "migrations" not in path.parts
    ]
    assert offenders(paths, SITE) == []


@pytest.mark.slow
def test_engines_need_nothing_of_the_site():
    beside = {f"annotation.{path.stem}" for path in (ROOT / "annotation").iterdir()} - {"annotation.engines"}
    assert offenders(list((ROOT / "annotation/engines").rglob("*.py")), SITE | beside) == []


@pytest.mark.slow
def test_nothing_is_pickled():
    paths = [path for package in ("lexicon", "annotation", "morphapp") for path in (ROOT / package).rglob("*.py")]
    assert offenders(paths, {"pickle", "shelve"}) == []


def test_packs_hold_data_only():
    assert {path.suffix for path in (ROOT / "annotation/languages").glob("*/*")} == {".toml", ".tsv"}
