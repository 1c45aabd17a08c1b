"""JSON and JSON Lines. A nested value's column is its path, as in `examples.sentence`."""

import json
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

from lexicon.analysis import unbound
from lexicon.formats.entries import joined
from lexicon.formats.fields import RecordMaker, choose_mapping, guess_mapping, require_text
from lexicon.formats.files import DecodedFile
from lexicon.formats.limits import MAX_COLUMNS, MAX_LINE_LETTERS
from lexicon.formats.records import FormatError, ReadOptions, Record, Refusal
from lexicon.formats.tables.reader import KeyedRow, KeyedSource
from lexicon.messages import gettext as _

# Numbers stay as they were written.
_DECODER = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=str, strict=False)
_SPACE = re.compile(r"\s*")
_NOT_TEXT = re.compile("[\x00\ud800-\udfff]")
_SAMPLE = 500
_MAX_DEPTH = 20
_Join = Callable[[list[str]], str]  # makes one cell of a list


def json_format(start: str, ending: str) -> str:
    """Which of the two formats a file that starts so is in, if either."""
    start = start.lstrip()
    if re.match(r'\[\s*[{"\[\]]', start):
        return "json"
    if not re.match(r'\{\s*["}]', start):
        return {".json": "json", ".jsonl": "jsonl", ".ndjson": "jsonl"}.get(ending, "")
    first, _end, rest = start.partition("\n")
    try:
        value = _DECODER.decode(first)
    except (ValueError, RecursionError):
        return "jsonl" if ending in (".jsonl", ".ndjson") or rest.startswith('{"') else "json"
    is_entry = any(isinstance(value[key], str) for field, key in guess_mapping(list(value)).items() if field != "id")
    has_list = any(isinstance(each, list) for each in value.values())
    return "jsonl" if rest.strip() or ending == ".jsonl" or (is_entry and not has_list) else "json"


class JsonSource(KeyedSource):
    def __init__(self, format: str, text: DecodedFile, options: ReadOptions) -> None:
        super().__init__(format, text, options)
        self.text = text
        rows = [row for _line, row in islice(self._rows(joined), _SAMPLE) if isinstance(row, dict)]
        self.note_samples(rows)
        self.progress = 0
        self.columns = tuple(dict.fromkeys(key for row in rows for key in row))[:MAX_COLUMNS]
        self.mapping = choose_mapping(self.name, self.columns, _guess(self.columns, rows), options.mapping)

    def read(self) -> Iterator[Record | Refusal]:
        make = RecordMaker(self.mapping, self.warn)
        for line, row in self._filled_rows(joined):
            self.record_count += 1
            if isinstance(row, str):
                yield Refusal(line, row)
            else:
                require_text(self.name, self.columns, self.mapping)
                yield make(line, row)

    def keyed_rows(self) -> Iterator[KeyedRow]:
        """In a table of sentences, a list holds the words of a line, where a dictionary's holds senses."""
        return self._filled_rows("\t".join)

    def _filled_rows(self, join: _Join) -> Iterator[KeyedRow]:
        for line, row in self._rows(join):
            yield line, row if isinstance(row, str) else {key: value for key, value in row.items() if value}

    def _rows(self, join: _Join) -> Iterator[KeyedRow]:
        if self.format == "json":
            try:
                yield from ((line, _row(value, join)) for line, value in self._values())
            except RecursionError as error:
                raise self._fault(1, _("it is nested too deeply")) from error
            return
        for number, line in self.text.lines(self.advance):
            if line.strip():
                try:
                    yield number, _row(_DECODER.decode(line.strip()), join)
                except (ValueError, RecursionError) as error:
                    yield number, _("The line is not valid JSON (%(cause)s).") % {"cause": getattr(error, "msg", error)}

    def _values(self) -> Iterator[tuple[int, Any]]:
        if self.text.start().lstrip().startswith("["):
            yield from self._items()
            return
        try:
            document = _DECODER.decode("".join(self.text.blocks(self.advance)))
        except json.JSONDecodeError as error:
            raise self._fault(error.lineno, error.msg) from error
        # With no lines to name, an entry goes by its number.
        yield from enumerate(_entries_in(document), 1)

    def _items(self) -> Iterator[tuple[int, Any]]:
        """Stream the items of an array, reading on whenever one is not yet whole."""
        blocks = self.text.blocks(self.advance)
        text, at, line, expected = "", 0, 1, "["
        while True:
            start = at + len(_SPACE.match(text, at)[0])  # type: ignore[index]
            line, at, sign = line + text.count("\n", at, start), start, text[start : start + 1]
            fault = _("it ends too soon"), line
            if sign and sign in expected.removesuffix("v"):
                at, expected = at + 1, {"[": "]v", ",": "]v", "]": ""}[sign]
                continue
            if sign and not expected.endswith("v"):
                raise self._fault(line, _("“%(sign)s” is out of place") % {"sign": sign})
            if sign:
                try:
                    value, end = _DECODER.raw_decode(text, at)
                except json.JSONDecodeError as error:
                    fault = error.msg, line + text.count("\n", at, error.pos)
                else:
                    yield line, value
                    line, at, expected = line + text.count("\n", at, end), end, ",]"
                    continue
            block = next(blocks, "") if len(text) - at < 2 * MAX_LINE_LETTERS else ""
            if not block:
                if expected:
                    raise self._fault(fault[1], fault[0])
                return
            text, at = text[at:] + block, 0

    def _fault(self, line: int, cause: str) -> FormatError:
        message = _("%(name)s, line %(line)d: this is not valid JSON (%(cause)s).")
        return FormatError(message % {"name": self.name, "line": line, "cause": cause})


def _entries_in(document: Any) -> list[Any]:
    """An object may wrap the list of entries, be keyed by word, or be one entry itself."""
    if not isinstance(document, dict) or isinstance(document.get("word", document.get("sentence")), str):
        return [document]
    lists = [value for value in document.values() if isinstance(value, list)]
    if lists and (len(lists) < len(document) or len(lists) == 1) and len(document) < 20:
        return max(lists, key=len)
    return [{"word": key} | (value if isinstance(value, dict) else {"gloss": value}) for key, value in document.items()]


def _row(value: Any, join: _Join) -> dict[str, str] | str:
    if isinstance(value, str):
        value = {"word": value}
    elif isinstance(value, list):
        value = {str(number): item for number, item in enumerate(value, 1)}
    elif not isinstance(value, dict):
        return _("The entry is not a JSON object.")
    found: dict[str, list[str]] = defaultdict(list)
    _flatten(value, "", found, 0)
    row = {key: values[0] if len(values) == 1 else join(values) for key, values in found.items()}
    if _NOT_TEXT.search("".join(row) + "".join(row.values())):
        return _("The entry holds a \\u code that is no letter.")
    return row


def _flatten(value: Any, path: str, found: dict[str, list[str]], depth: int) -> None:
    if isinstance(value, str):
        found[path].append(value.strip())
    elif isinstance(value, dict) and depth < _MAX_DEPTH:
        for key, inner in value.items():
            _flatten(inner, f"{path}.{key}" if path else key, found, depth + 1)
    elif isinstance(value, list) and depth < _MAX_DEPTH:
        for inner in value:
            _flatten(inner, path, found, depth + 1)
    else:
        found[path].append("" if value is None else json.dumps(value, ensure_ascii=False))


def _guess(columns: Sequence[str], rows: Sequence[Mapping[str, str]]) -> dict[str, str]:
    mapping = guess_mapping([column for column in columns if "." not in column])
    leaves = {column.rpartition(".")[2]: column for column in reversed(columns) if "." in column}
    for field, leaf in guess_mapping(list(leaves)).items():
        if field == "sentence" and "word" in mapping:
            field = "example"
        if field in ("gloss", "pos", "example", "translation") or not mapping.keys() & {"word", "sentence"}:
            mapping.setdefault(field, leaves[leaf])
    if "example" in mapping and "zh_Hant" in leaves:
        mapping.setdefault("translation", leaves["zh_Hant"])
    # `source` is a root only if it names other entries: it may as well be a book or a speaker.
    sources = {row["source"] for row in rows if row.get("source")}
    words = {unbound(row.get(mapping.get("word", ""), "")) for row in rows}
    if len(sources & words) * 5 > len(sources):
        mapping.setdefault("root", "source")
    return mapping
