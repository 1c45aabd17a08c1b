"""Bring every catalogue up to date with the source, and compile it: `python -m morphapp.locale.update`."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from annotation.engines.grammar import Column, Setting
from annotation.engines.packs import built_in_pack, pack_names

LOCALE = Path(__file__).resolve().parent
CHECKOUT = LOCALE.parents[1]
SOURCES = ("morphapp", "annotation", "lexicon", "templates", "static/js")
DOMAINS = ("django", "djangojs")


def pack_texts() -> Iterator[str]:
    """What pages show of the packs: titles, and the names of columns, settings and sandhi rules."""
    for pack in map(built_in_pack, pack_names()):
        yield pack.title
        yield from (row["name"] for row in pack.tables.get("rules", ()))
        columns = [column for table in pack.table_specs.values() for column in table.columns]
        specs: list[Column | Setting] = [*columns, *pack.setting_specs.values()]
        for spec in specs:
            yield from (spec.name.replace("_", " "), *filter(str.islower, spec.choices))


def extract(scratch: Path) -> dict[str, Path]:
    """A template of the marked strings for each domain. Django writes beside what it reads, so it gets a copy."""
    for source in SOURCES:
        shutil.copytree(CHECKOUT / source, scratch / source, ignore=shutil.ignore_patterns("locale", "__pycache__"))
    marked = "".join(f"gettext_noop({text!r})\n" for text in pack_texts())
    (scratch / "packs.py").write_text(marked, encoding="utf-8")
    (scratch / "locale").mkdir()
    environment = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
    command = [sys.executable, "-m", "django", "makemessages", "--all", "--keep-pot", "--no-location", "-v0"]
    for domain in DOMAINS:
        subprocess.run([*command, "--domain", domain], cwd=scratch, env=environment, check=True)
    templates = {domain: scratch / "locale" / f"{domain}.pot" for domain in DOMAINS}
    for template in templates.values():
        lines = template.read_text(encoding="utf-8").splitlines(keepends=True)
        undated = (line for line in lines if not line.startswith('"POT-Creation-Date:'))
        template.write_text("".join(undated), encoding="utf-8")
    return templates


def update(folder: Path, template: Path) -> None:
    catalogue = folder / f"{template.stem}.po"
    if not catalogue.exists():
        shutil.copy(template, catalogue)
    merge = ["msgmerge", "--quiet", "--no-fuzzy-matching", str(catalogue), str(template)]
    merged = subprocess.run(merge, stdout=subprocess.PIPE, check=True).stdout
    tidy = ["msgattrib", "--no-obsolete", "--no-wrap", "--output-file", str(catalogue)]
    subprocess.run(tidy, input=merged, check=True)
    compiled = str(catalogue.with_suffix(".mo"))
    subprocess.run(["msgfmt", "--check-format", "--statistics", "-v", "-o", compiled, str(catalogue)], check=True)


def main() -> None:
    if not shutil.which("xgettext"):
        sys.exit("This needs the tools of GNU gettext on the PATH.")
    with TemporaryDirectory() as scratch:
        for template in extract(Path(scratch)).values():
            for folder in sorted(LOCALE.glob("*/LC_MESSAGES")):
                update(folder, template)


if __name__ == "__main__":
    main()
