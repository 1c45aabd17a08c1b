import json
import random

import pytest

from lexicon.formats.cldf.data_set import TERMS
from lexicon.formats.records import FormatError
from tests.lexicon.formats.test_bad_input import damaged, zipped

COLUMNS = {"L": "languageReference", "T": "primaryText", "W": "analyzedWord", "G": "gloss", "F": "translatedText"}
ROWS = (
    "tgl,Sumulat ako .,s<um>ulat\tako\t.,<AV>write\t1SG\t.,I wrote.\n"
    "tgl,basahan mo,basa\t-han\tmo,read\t2SG,\n"
    "trv,mosa ku,m-osa=ku,AV-go=1SG,\n"
)


def corpus(rows=ROWS, columns=COLUMNS):
    schema = [{"name": name, "propertyUrl": TERMS + term, "separator": "\t"} for name, term in columns.items()]
    table = {"url": "examples.csv", "dc:conformsTo": f"{TERMS}ExampleTable", "tableSchema": {"columns": schema}}
    metadata = json.dumps({"@context": "http://www.w3.org/ns/csvw", "tables": [table]})
    return zipped({"cldf-metadata.json": metadata, "examples.csv": f"{','.join(columns)}\n{rows}"})


def test_examples_give_gold_only_where_their_lines_line_up(load):
    loaded = load(corpus())
    assert loaded.values("text", "analysis", "morph_gloss") == [
        ("Sumulat", "s<um>ulat", "<AV>write"),
        ("ako", "ako", "1SG"),
        ("basahan", "basa-han", ""),
        ("mo", "mo", ""),
        ("mosa", "", ""),
        ("ku", "", ""),
    ]
    assert loaded.values("example", "translation")[0] == ("Sumulat ako .", "I wrote.")
    languages, unglossed, unaligned = loaded.source.warnings
    assert unglossed.startswith("Line 3: The glosses do not line up")
    assert (unaligned[:7], "2 languages" in languages, loaded.source.record_count) == ("Line 4:", True, 3)


def test_examples_are_sentences_in_a_lexicon_of_sentences(load):
    assert load(corpus(), sentences=True).values("text", "is_sentence", "is_gold")[1] == ("basahan mo", True, False)


def test_a_missing_part_is_named(load):
    with pytest.raises(FormatError, match="It has: examples"):
        load(corpus(), part="entries")
    with pytest.raises(FormatError, match="no table of entries or of glossed examples"):
        load(corpus("a\n", {"T": "primaryText"}))


def test_mangled_examples_end_in_a_result_or_a_clear_error(load):
    chance = random.Random(1)
    for _ in range(80):
        try:
            assert all(load(damaged(corpus(), chance), "mangled").values("text"))
        except FormatError as error:
            assert any(name in str(error) for name in ("mangled", ".csv", ".json"))
