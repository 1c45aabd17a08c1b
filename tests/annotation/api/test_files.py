"""The choices of the preview and the export page, through the API."""

import io
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.annotation.api.test_api import Api
from tests.cast import decide, fresh
from tests.lexicon.formats.tables.test_workbooks import xlsx


@pytest.mark.slow
def test_a_load_takes_all_sheets_and_statuses_and_can_be_only_tried(empty, owner):
    api, header = Api(owner, empty), ["word", "analysis", "status"]
    book = xlsx({"A": [header, ["madis", "m-adis", "checked"]], "B": [header, ["desan", "adis-an", "draft"]]})

    def loaded(**fields):
        job = api.client.post(api.base + "loads/", {"file": SimpleUploadedFile("a.xlsx", book), **fields}).json()
        report = api.get(f"jobs/{job['id']}/").json()["result"]
        return report["added"], report["gold"], report["other_statuses"], fresh(empty).tally.entries

    assert loaded(dry_run=True) == (1, 0, {"checked": 1}, 0)
    assert loaded(dry_run=True, all_sheets=True, gold_statuses=["checked"]) == (2, 1, {"draft": 1}, 0)
    assert loaded(all_sheets=True, gold_statuses=["checked", "draft"]) == (2, 2, {}, 2)


def test_a_release_has_silver_on_request(lexicon, owner):
    api = Api(owner, lexicon)
    decide(lexicon, owner, "desan", "adis-an")
    for name, with_silver in (("1", False), ("2", True)):
        release = api.send("releases/", {"name": name, "with_silver": with_silver}).json()
        archive = zipfile.ZipFile(io.BytesIO(api.get(f"releases/{release['id']}/archive/").getvalue()))
        assert ("silver.tsv" in archive.namelist(), "silver" in release["card"]) == (with_silver, with_silver)
