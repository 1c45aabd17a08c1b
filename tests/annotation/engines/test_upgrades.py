import json
import zlib

from annotation.engines.base import Item
from annotation.engines.packs import MANIFEST, built_in_pack, pack_files, read_pack
from annotation.engines.storage import dump_model, load_model
from tests.samples.make import SAMPLES


def sample(release):
    return json.loads(zlib.decompress((SAMPLES / release / "generic.model").read_bytes()))


def loaded(model):
    return load_model(zlib.compress(json.dumps(model).encode()))


def test_a_renamed_feature_keeps_its_weight_in_a_model():
    model = sample("0.2.0")
    assert loaded(model).ranker.weights["learner:cooccurrence"] == model["state"]["weights"]["learner:company"]


def test_a_renamed_feature_keeps_its_weight_in_a_pack():
    files = pack_files(built_in_pack("generic"))
    files[MANIFEST] = files[MANIFEST].replace("learner:cooccurrence", "learner:company")
    assert "learner:company" in files[MANIFEST]
    assert read_pack("generic", files).weights == built_in_pack("generic").weights


def test_a_first_release_model_with_no_gold_studies_its_words_again():
    stems = ["walk", "jump", "talk", "play", "lift", "kick", "pull", "mend"]
    model = sample("0.1.0")
    model["state"]["decided"] = {}
    words = [stem + ending for stem in stems for ending in ("", "ed", "ing")]
    model["state"]["engines"][0] |= {"guessing": True, "stems": stems, "words": words}
    upgraded = loaded(model)
    assert upgraded.propose(Item("mending"))[0].analysis == "mend-ing"
    assert load_model(dump_model(upgraded)).propose(Item("mending")) == upgraded.propose(Item("mending"))
