"""A page's forms, filled in and sent as a browser would."""

from dataclasses import dataclass
from urllib.parse import urljoin

from django.core.files.uploadedfile import SimpleUploadedFile
from lxml import html


@dataclass
class Form:
    path: str
    values: dict
    files: list

    def send(self, client, **changes):
        files = {name: SimpleUploadedFile("more.tsv", b"word\nosa\n") for name in self.files}
        return client.post(self.path, self.values | files | changes)


def forms_on(client, path, typed=None):
    """One for each button of each form that posts. `typed` has values for empty fields, by name."""
    return forms_in(client.get(path), path, typed)


def forms_in(page, path, typed=None):
    if page.streaming or "text/html" not in page.get("Content-Type", "") or not page.content.strip():
        return []
    found = []
    for form in html.fromstring(page.text).xpath("//form[@method='post']"):
        values = dict.fromkeys(form.xpath(".//input[@type='hidden' or @type='text']/@name"), "")
        values |= {name: value.removeprefix("\n") for name, value in form.form_values()}
        named = form.xpath(".//*[self::input or self::textarea or self::select][@name][not(@type='file')]/@name")
        values |= {name: value for name, value in (typed or {}).items() if name in named and not values.get(name)}
        files = form.xpath(".//input[@type='file' and @data-submit]/@name")
        for button in form.xpath(".//button[not(@type='button')] | .//input[@type='submit']") or [{}]:
            pressed = {button.get("name"): button.get("value", "")} if button.get("name") else {}
            found.append(Form(urljoin(path, form.get("action") or path), values | pressed, files))
    return found


def form_with(client, path, field):
    return next(form for form in forms_on(client, path) if field in form.values)
