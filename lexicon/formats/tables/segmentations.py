"""The word lists of the SIGMORPHON 2022 segmentation task, and Morfessor's annotation files."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import BinaryIO

from rapidfuzz.distance import Indel

from lexicon.analysis import AFFIX_SIGN, Kind
from lexicon.formats.entries import entries
from lexicon.formats.fields import known_headers
from lexicon.formats.files import DecodedFile
from lexicon.formats.morphs import ListedMorph, join, listed_morphs, with_reduplicant
from lexicon.formats.records import About, FormatError, ReadOptions, Record, Refusal
from lexicon.formats.sources import FileSource
from lexicon.messages import gettext as _
from lexicon.spelling import fold, normal

_MORFESSOR_HEAD = "# Morfessor annotations"
_INFIX = re.compile(r"<([^<>]+)>")
_REDUPLICANT = "<redup>"


def looks_like_sigmorphon(lines: Sequence[str]) -> bool:
    lines = [line for line in lines if not _is_comment(line)]
    rows = [_cells(line) for line in lines if "\t" in line.strip()]
    if len(rows) * 2 <= len(lines) or any(len(row) > 3 for row in rows):
        return False
    return any(" @@" in row[1] for row in rows) or all(row[0] == row[1] for row in rows)


def _is_comment(line: str) -> bool:
    return line.startswith("#") and "\t" not in line.strip()


def _cells(line: str) -> list[str]:
    """A spreadsheet may have quoted every cell and added empty ones. Other quotation marks belong to the word."""
    cells = [cell.strip() for cell in line.rstrip().split("\t")]
    if all(len(cell) > 1 and cell[0] == cell[-1] == '"' for cell in cells[:2]):
        return [cell.removeprefix('"').removesuffix('"').replace('""', '"') for cell in cells]
    return cells


def looks_like_morfessor(lines: Sequence[str]) -> bool:
    if lines[0].startswith(_MORFESSOR_HEAD):
        return True
    rows = [_INFIX.sub(r"\1", line.replace(_REDUPLICANT, "")).split(",")[0].split() for line in lines if line[0] != "#"]
    alike = [row for row in rows if row and Indel.normalized_similarity(fold(row[0]), fold("".join(row[1:]))) > 0.7]
    # A table that cuts with hyphens may have a space in a few of its analyses.
    hyphened = sum(len(row) == 2 and AFFIX_SIGN in row[1] and AFFIX_SIGN not in row[0] for row in alike)
    is_cut = sum(len(row) > 2 for row in alike) > hyphened
    return is_cut and len(alike) > 0.7 * len(rows) and all(line.strip().count("\t") < 2 for line in lines)


def looks_like_morfessor_output(lines: Sequence[str]) -> bool:
    """A count, if any, and morphs with a plus between them: `3 toli + mak`."""
    rows = [line.strip() for line in lines if not line.startswith("#")]
    is_cut = any(" + " in row for row in rows) and all(re.fullmatch(r"(\d+\s)?\S+( \+ \S+)*", row) for row in rows)
    return is_cut or lines[0].startswith("# Output from Morfessor")


class SigmorphonSource(FileSource):
    def __init__(self, text: DecodedFile, options: ReadOptions) -> None:
        super().__init__("sigmorphon", text, options)
        self.text = text

    def read(self) -> Iterator[Record | Refusal]:
        for number, line in self.text.lines(self.advance):
            word, morphs, category = [*_cells(line), "", ""][:3]
            is_header = not self.record_count and known_headers([word, morphs], {}) > 1
            if not line.strip() or _is_comment(line) or is_header:
                continue
            self.record_count += 1
            if word and morphs:
                extra = {"category": category} if category else {}
                yield Record(word, line=number, analysis=_analysis(word, normal(morphs).split(" @@")), extra=extra)
            else:
                yield Refusal(number, _("The line needs a word, a tab and the word's morphs."))


class MorfessorSource(FileSource):
    def __init__(self, text: DecodedFile, options: ReadOptions) -> None:
        super().__init__("morfessor", text, options)
        self.text = text

    def read(self) -> Iterator[Record | Refusal]:
        for number, line in self.text.lines(self.advance):
            if not line.strip() or line.startswith("#"):
                continue
            self.record_count += 1
            word, *rest = line.split(None, 1)
            analyses = [morphs for choice in "".join(rest).split(",") if (morphs := choice.split())]
            if not analyses:
                yield Refusal(number, _("The line needs a word and then its morphs, with spaces between them."))
            for morphs in analyses:
                yield Record(word, line=number, analysis=_analysis(word, morphs))


def write_sigmorphon(records: Iterable[Record], about: About, file: BinaryIO) -> None:
    _require_words(about)
    for record in records:
        if record.is_gold and not record.is_sentence:
            cells = [" ".join(record.text.split()), " @@".join(_morphs(record))]
            if _cells("\t".join(cells)) != cells:
                cells = ['"' + cell.replace('"', '""') + '"' for cell in cells]
            file.write(("\t".join(cells) + "\n").encode())


def write_morfessor(records: Iterable[Record], about: About, file: BinaryIO) -> None:
    _require_words(about)
    file.write(f"{_MORFESSOR_HEAD}\n".encode())
    for entry in entries(records):
        analyses = [_morphs(record) for record in entry if record.is_gold and not record.is_sentence]
        if not analyses:
            continue
        word = entry[0].text
        line = f"{word} {', '.join(dict.fromkeys(' '.join(morphs) for morphs in analyses))}"
        if re.search(r"^#|\s", word) or any(re.search(r"[\s,]", morph) for morphs in analyses for morph in morphs):
            line = f"# left out, for its space, comma or #: {normal(line)}"
        file.write(f"{line}\n".encode())


def _require_words(about: About) -> None:
    if about.has_sentences and not about.has_words:
        raise FormatError(_("This format holds only words, and %(name)s has only sentences.") % {"name": about.name})


def _morphs(record: Record) -> list[str]:
    return [f"<{piece.form}>" if piece.kind == Kind.INFIX else piece.form for piece in listed_morphs(record)]


def _analysis(word: str, morphs: Sequence[str]) -> str:
    pieces = [
        ListedMorph(morph[1:-1], kind=Kind.INFIX) if _INFIX.fullmatch(morph) else ListedMorph(morph)
        for morph in morphs
        if morph != _REDUPLICANT
    ]
    return join(word, with_reduplicant(word, pieces) if _REDUPLICANT in morphs else pieces)[0]
