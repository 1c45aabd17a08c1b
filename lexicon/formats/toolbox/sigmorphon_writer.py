"""Write texts as lines of words, morphs and glosses, as the SIGMORPHON 2023 task has them."""

from collections.abc import Iterable, Sequence
from typing import BinaryIO

from lexicon.analysis import AFFIX_SIGN
from lexicon.formats.interlinear.cells import UNDECIDED, columns_of, space_parted, unspaced, word_cell
from lexicon.formats.interlinear.export_notes import ExportNotes
from lexicon.formats.interlinear.records import SentenceRecord, TextRecord
from lexicon.formats.records import About
from lexicon.writing_systems import WritingSystem


def write_sigmorphon(texts: Iterable[TextRecord], about: About, file: BinaryIO, notes: ExportNotes) -> None:
    for text in texts:
        for sentence in text.sentences:
            rows = [
                (spelled, *(word_cell(word, about.writing_system) if word else (spelled, spelled)))
                for spelled, word in columns_of(sentence, about.writing_system)
            ]
            file.write(_sigmorphon_record(rows, sentence.translation).encode())


def sigmorphon_record(sentence: SentenceRecord, writing: WritingSystem) -> str:
    """With the sentence's spaces just as they are. Words that no space parts share a token."""
    rows = []
    for run in space_parted(sentence):
        spelled = "".join(token.text for token in run)
        cells = [word_cell(token, writing) for token in run if token.is_word] or [(run[0].analysis or spelled, spelled)]
        rows.append((unspaced(spelled), *map(AFFIX_SIGN.join, zip(*cells, strict=True))))
    return _sigmorphon_record(rows, sentence.translation)


def _sigmorphon_record(rows: Sequence[Sequence[str]], translation: str) -> str:
    lines = [_field(marker, " ".join(row[at] or UNDECIDED for row in rows)) for at, marker in enumerate("tmg")]
    return "".join(lines) + _field("l", translation) + "\n"


def _field(marker: str, value: str) -> str:
    return f"\\{marker} {' '.join(value.split())}\n" if value.strip() else ""
