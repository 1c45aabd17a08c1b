import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
SITE = {"django", "rest_framework", "huey", "lexicon.models", "annotation.models"}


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


@pytest.mark.parametrize(("package", "above"), [("lexicon", {"annotation", "morphapp"}), ("annotation", {"morphapp"})])
def test_imports_point_one_way(package, above):
    assert offenders(list((ROOT / package).rglob("*.py")), above) == []


def test_formats_and_notation_need_no_django():
    paths = [
        path for path in (ROOT / "lexicon").rglob("*.py") if path.name != "models.py" and "migrations" not in path.parts
    ]
    assert offenders(paths, SITE) == []


def test_engines_need_nothing_of_the_site():
    beside = {f"annotation.{path.stem}" for path in (ROOT / "annotation").iterdir()} - {"annotation.engines"}
    assert offenders(list((ROOT / "annotation/engines").rglob("*.py")), SITE | beside) == []


def test_nothing_is_pickled():
    paths = [path for package in ("lexicon", "annotation", "morphapp") for path in (ROOT / package).rglob("*.py")]
    assert offenders(paths, {"pickle", "shelve"}) == []


def test_packs_hold_data_only():
    assert {path.suffix for path in (ROOT / "annotation/languages").glob("*/*")} == {".toml", ".tsv"}
