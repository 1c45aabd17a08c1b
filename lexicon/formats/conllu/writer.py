"""Write a word list as CoNLL-U."""

import re
import unicodedata
from collections.abc import Iterable
from typing import BinaryIO

from lexicon.formats.conllu.reader import ENTRY
from lexicon.formats.records import About, Record


def write_conllu(records: Iterable[Record], about: About, file: BinaryIO) -> None:
    """A sentence for each analysis. The trees are flat: they say nothing."""
    for number, record in enumerate(records, 1):
        analysis = record.analysis if record.is_gold else ""
        comments = {"sent_id": str(number), "text": record.text, "morphapp_id": record.id}
        if record.is_sentence:
            comments |= {ENTRY: "sentence", "morphapp_analysis": analysis, "translation": record.translation}
            rows = [
                [str(index), token, "_", "X", "_", "_", *flat_head(index), "_", "_"]
                for index, token in enumerate(record.text.split(), 1)
            ]
        else:
            comments[ENTRY] = "word"
            values = {"Gloss": record.gloss, "MGloss": analysis and record.morph_gloss, "MSeg": analysis}
            misc = "|".join(
                f"{key}={escaped(value.strip())}"
                for key, value in (values | {"Root": record.root}).items()
                if value.strip()
            )
            rows = [["1", record.text, record.root, "X", "_".join(record.pos.split()), "_", *flat_head(1), "_", misc]]
        lines = [*comment_lines(comments), *map(token_line, rows)]
        file.write(("\n".join(lines) + "\n\n").encode())


def flat_head(number: int) -> tuple[str, str]:
    """Every token hangs from the first."""
    return ("1", "dep") if number > 1 else ("0", "root")


def comment_lines(values: dict[str, str]) -> list[str]:
    return [f"# {key} = {_one_line(value)}" for key, value in values.items() if value.strip()]


def token_line(cells: Iterable[str]) -> str:
    return "\t".join(_one_line(cell) or "_" for cell in cells)


def _one_line(text: str) -> str:
    """The validator's first level wants NFC, and no space that is doubled or at a cell's edge."""
    return unicodedata.normalize("NFC", " ".join(text.split()))


def escaped(value: str) -> str:
    """As Universal Dependencies escapes `SpacesAfter`, but a backslash only where it must be."""
    return re.sub(r"\\(?=[\\p|])", r"\\\\", value).replace("|", "\\p")
