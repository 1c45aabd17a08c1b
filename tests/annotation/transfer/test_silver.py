import io
import json
import zipfile

import pytest

from annotation.models import Status
from annotation.review import queue, spot_checks
from annotation.transfer.lexicons import create_lexicon
from annotation.transfer.releases import create_release
from tests.annotation.transfer.test_exporting import table
from tests.annotation.transfer.test_matching import decide_entry
from tests.cast import client_of, decide, fresh, load


def files_of(release):
    archive = zipfile.ZipFile(io.BytesIO(release.archive))
    return {name: archive.read(name) for name in archive.namelist()}


@pytest.mark.slow
def test_silver_comes_with_the_spot_checks_accuracy_and_is_never_gold(lexicon, owner):
    sample = spot_checks.draw(lexicon, owner, "proposals", queue.Filters(), size=4, seed=1)
    for number, draw in enumerate(sample.draws.order_by("pk")):
        decide_entry(lexicon, owner, draw.entry, draw.frozen[0]["analysis"] + ("" if number else "-x"))
    form = {"name": "1.0", "split_by": "word", "seed": 1, "with_silver": "on"}
    client_of(owner).post(f"/lexicons/{lexicon.pk}/export/releases/", form)
    files = files_of(lexicon.releases.get())
    silver, card = table(files["silver.tsv"]), json.loads(files["card.json"])["silver"]
    assert len(silver) == card["entries"] == lexicon.standings.filter(status=Status.PROPOSED).count()
    assert not {row["id"] for row in silver} & {row["id"] for row in table(files["gold.tsv"])}
    assert all(row["status"] == "proposed" and 0 <= float(row["proposal_confidence"]) <= 1 for row in silver)
    assert (card["spot_check"]["accuracy"], card["spot_check"]["interval_95"]) == (0.75, [0.3006, 0.9544])
    assert b"75.0% (95% interval 30.1% to 95.4%)" in files["README.md"]
    assert b"silver.tsv" in files["SHA256SUMS"]
    assert load(create_lexicon("Copy", "seediq", owner), files["silver.tsv"]).result["gold"] == 0


def test_silver_is_added_only_on_request_and_claims_no_accuracy_that_was_not_measured(lexicon, owner):
    decide(lexicon, owner, "madis", "m-adis")
    assert "silver.tsv" not in files_of(create_release(fresh(lexicon), owner, "1.0"))
    assert (
        b"Accuracy: not measured" in files_of(create_release(fresh(lexicon), owner, "2", with_silver=True))["README.md"]
    )
