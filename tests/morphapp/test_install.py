"""An installed `morphapp`, in a clean environment and another folder, serves the site and does the main job."""

import os
import re
import subprocess
import sys
from http.cookiejar import CookieJar
from pathlib import Path
from urllib.parse import urlencode, urljoin
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import pytest

from tests.morphapp.processes import killed_at_the_end, wait_until
from tests.samples.make import ROOT

pytestmark = pytest.mark.skipif(not os.environ.get("CI"), reason="needs a network and some minutes: set CI=true")
SHIPPED = ("morphapp", "annotation", "lexicon", "templates", "static")


def output(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, encoding="utf-8", **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def from_wheel(folder):
    """With the oldest version of each dependency that requirements.txt allows."""
    output(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", folder, ROOT)
    lines = (ROOT / "requirements.txt").read_text(encoding="utf-8").split()
    return [*folder.glob("morphapp-*.whl"), *(line.partition(",")[0].replace(">=", "==") for line in lines)]


def from_git(folder):
    """With the newest."""
    return [f"git+{ROOT.as_uri()}"]


@pytest.mark.parametrize("source", [from_wheel, from_git])
def test_an_installed_command_does_the_main_job(source, tmp_path):
    output(sys.executable, "-m", "venv", tmp_path / "environment")
    programs = tmp_path / "environment" / ("Scripts" if os.name == "nt" else "bin")
    output(programs / "python", "-m", "pip", "install", *source(tmp_path))
    unset = ("PYTHONPATH", "DATABASE_URL", "REDIS_URL", "DJANGO_SETTINGS_MODULE")
    variables = {name: value for name, value in os.environ.items() if name not in unset}
    elsewhere = {"cwd": tmp_path, "env": variables | {"MORPHAPP_DATA": str(tmp_path / "data")}}
    morphapp = programs / "morphapp"

    package = Path(
        output(programs / "python", "-c", "import morphapp; print(morphapp.__path__[0])", **elsewhere).strip()
    )
    assert package.is_relative_to(tmp_path)
    for name in output("git", "ls-tree", "-r", "--name-only", "HEAD", *SHIPPED, cwd=ROOT).splitlines():
        assert (package / name).exists() or (package.parent / name).exists(), name

    (tmp_path / "words.tsv").write_text("word\troot\tanalysis\nmadis\tadis\tm-adis\ndesan\tadis\t\n", encoding="utf-8")
    output(morphapp, "load", "words.tsv", "--lexicon", "Words", "--language", "seediq", **elsewhere)
    exported = output(morphapp, "export", "--lexicon", "Words", "--all", **elsewhere)
    assert re.search(r"madis\t.*\tm-adis\t.*\tgold", exported)
    assert re.search(r"desan\t.*\tadis-an\t.*\tproposed", exported)
    output(morphapp, "backup", "site.backup", **elsewhere)

    command = [morphapp, "serve", "--port", "0", "--no-browser"]
    with killed_at_the_end(subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8", **elsewhere)) as server:
        use_the_site(next(line.strip() for line in server.stdout if "/start/" in line))


def use_the_site(link):
    browser = build_opener(ProxyHandler({}), HTTPCookieProcessor(CookieJar()))

    def read(path, form=None):
        with browser.open(urljoin(link, path), form and urlencode(form).encode(), timeout=120) as response:
            return response.read().decode(errors="replace")

    def send(page, path, **form):
        return read(path, {"csrfmiddlewaretoken": re.search(r'csrfmiddlewaretoken" value="(\w+)', page)[1], **form})

    password = "correct horse battery"
    home = send(read(link), link, username="owner", password1=password, password2=password)
    assert "Words" in home
    review = send(home, "/example/", language="seediq")
    files = re.findall(r'(?:href|src)="(/static/[^"]+)', review)
    fonts = [
        urljoin(file, url) for file in files if ".css" in file for url in re.findall(r'url\("?([^")]+)', read(file))
    ]
    fonts = [font for font in fonts if "/fonts/" in font]
    assert fonts
    assert all(map(read, [*files, *fonts, "/translations.js", "/healthz", "/admin/"]))
    wait_until(lambda: re.search(r'"model": 1,.*"busy": false', read("/lexicons/2/review/progress/")))

    assert "New lexicon" in home
    browser.addheaders = [("Accept-Language", "zh-Hant")]
    assert "New lexicon" not in read("/")
