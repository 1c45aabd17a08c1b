"""A trained model as inert bytes: compressed JSON that holds its own grammar."""

import json
import zlib

from annotation.engines.analyzers import analyzer_class
from annotation.engines.base import Analyzer
from annotation.engines.packs import pack_files, read_pack
from annotation.engines.upgrades import upgraded_state
from lexicon.messages import UserError
from lexicon.messages import gettext as _

FORMAT_VERSION = 3


def dump_model(analyzer: Analyzer) -> bytes:
    pack = analyzer.pack
    model = {"format": FORMAT_VERSION, "language": pack.name, "pack": pack_files(pack), "state": analyzer.state()}
    return zlib.compress(json.dumps(model, ensure_ascii=False, separators=(",", ":")).encode(), 3)


def load_model(stored: bytes) -> Analyzer:
    model = json.loads(zlib.decompress(stored))
    if model["format"] > FORMAT_VERSION:
        raise UserError(_("This model was made by a later version of morphapp. Retrain, or upgrade."))
    pack = read_pack(model["language"], model["pack"])
    return analyzer_class(pack).restore(pack, upgraded_state(pack, model["state"], model["format"]))
