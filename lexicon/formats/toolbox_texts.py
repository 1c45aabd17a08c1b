"""Read Toolbox's interlinear texts, whose lines may or may not be padded into columns."""

import re
import unicodedata
from collections.abc import Callable, Iterator

from lexicon.formats.fields import choose_mapping
from lexicon.formats.files import Text
from lexicon.formats.glossed_lines import glossed_words, grouped, is_word
from lexicon.formats.interlinear import InterlinearSource
from lexicon.formats.records import FormatError, ReadOptions, Record, Refusal
from lexicon.formats.sfm import Field, marker_counts, records_of
from lexicon.messages import gettext as _

_MARKERS = {
    "word": ("tx", "t", "txt", "wd"),
    "analysis": ("mb", "m", "mo", "mrph"),
    "morph_gloss": ("ge", "gl", "g", "gls", "gn"),
    "translation": ("ft", "fe", "f", "fte", "fn", "tr"),
}
# Toolbox pads by UTF-8 bytes, Shoebox by characters; and the file may have been normalised since.
_WIDTHS: tuple[Callable[[str], int], ...] = (
    lambda text: len(text.encode()),
    len,
    lambda text: len(unicodedata.normalize("NFC", text).encode()),
    lambda text: len(unicodedata.normalize("NFC", text)),
    lambda text: len(unicodedata.normalize("NFD", text).encode()),
)


def is_interlinear(text: Text) -> bool:
    markers = set(marker_counts(text))
    return (
        "lx" not in markers and bool(markers & {*_MARKERS["word"]}) and bool(markers & {"ref", *_MARKERS["analysis"]})
    )


class ToolboxTextSource(InterlinearSource):
    def __init__(self, text: Text, options: ReadOptions) -> None:
        super().__init__("toolbox-text", text)
        self.columns = tuple(marker_counts(text))
        guessed = {
            name: marker for name, usual in _MARKERS.items() for marker in reversed(usual) if marker in self.columns
        }
        chosen = {name: marker.lstrip("\\") for name, marker in options.mapping.items()}
        self.mapping = choose_mapping(self.name, self.columns, guessed, chosen)

    def phrases(self) -> Iterator[list[Record] | Refusal]:
        text_marker = self.mapping.get("word") or self.mapping.get("sentence")
        if not text_marker:
            raise FormatError(_("Choose the marker of the text line in %(name)s.") % {"name": self.name})
        head = "ref" if "ref" in self.columns else text_marker
        for fields in records_of(self.text, head, self.advance):
            self.record_count += bool(fields) and fields[0].marker == head
            bundles: list[dict[str, Field]] = []
            for field in fields:
                if field.marker == text_marker:
                    bundles.append({})
                if bundles:
                    bundles[-1].setdefault(field.marker, field)
            example = " ".join(word for bundle in bundles for word in bundle[text_marker].value.split())
            translation = " ".join(field.value for field in fields if field.marker == self.mapping.get("translation"))
            line = fields[0].line if fields else 0
            if "word" not in self.mapping:
                yield [Record(example, True, line, translation=translation)] if example else []
                continue
            yield [token for bundle in bundles for token in self._tokens(bundle, example, translation)]

    def _tokens(self, bundle: dict[str, Field], example: str, translation: str) -> Iterator[Record]:
        text_line, morph_line, gloss_line = (
            " ".join([field.first_line, *field.lines[1:]]) if (field := bundle.get(self.mapping.get(name, ""))) else ""
            for name in ("word", "analysis", "morph_gloss")
        )
        line, words, morphs = bundle[self.mapping["word"]].line, text_line.split(), morph_line.split()
        glosses = gloss_line.split()
        if len(glosses) != len(morphs):
            glosses = [" ".join(cell) for cell in _under(morph_line, gloss_line, loosely=True)] or [""] * len(morphs)
        groups = grouped(morphs)
        if len(groups) != len(words):
            groups = _under(text_line, morph_line)
        if not groups:
            words = list(filter(is_word, words))
            groups = grouped(morphs)
        template = Record("", line=line, example=example, translation=translation)
        return glossed_words(words, groups, glosses, template, self.warn)


def _under(upper: str, lower: str, loosely: bool = False) -> list[list[str]]:
    """For each token of the upper line, the tokens in its column; nothing if the lines are not in columns."""
    for width in _WIDTHS:
        above, below = _starts(upper, width), _starts(lower, width)
        reached = [start for start in above if start <= max(below, default=-1)]
        if above and min(below, default=-1) >= min(above) and all(start in below for start in reached):
            if not loosely and len(reached) < len(above):
                continue
            cells: list[list[str]] = []
            for start, token in below.items():
                cells += [[]] if start in above else []
                cells[-1].append(token)
            return cells + [[] for _start in range(len(above) - len(cells))]
    return []


def _starts(line: str, width: Callable[[str], int]) -> dict[int, str]:
    starts, column = {}, 0
    for space, token in re.findall(r"(\s*)(\S+)", line):
        starts[column + len(space)] = token
        column += len(space) + width(token)
    return starts
