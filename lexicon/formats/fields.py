"""Guess which column holds which field, and make a record of a row."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import lru_cache
from typing import Any

from lexicon.formats.records import FIELDS, STATUSES, FormatError, Record, Refusal
from lexicon.messages import gettext as _
from lexicon.spelling import search_key

# After a field's own name, its usual headers, the likeliest first.
_HEADERS = {
    "word": "headword lexeme lexemeform citationform wordform form lx lemma words entry token term "
    "音讀 台語羅馬字 羅馬字 pojunicode kipunicode pojinput kipinput poj tailo "
    "詞目 词目 詞條 词条 單詞 单词 詞彙 词汇 族語 palabra mot kata name",
    "sentence": "sentences utterance phrase primarytext 句子 語句",
    "root": "stem rootword base lemma 詞根 词根 詞幹 词干 字根 raiz racine",
    "analysis": "segmentation segmented morphemes morphs parse analyzedword 分析 切分",
    "gloss": "meaning glosses definition def sense english englishgloss ge de description "
    "華語對譯 hoabun 華語 中文 釋義 释义 詞義 词义 意思 engbun englishdescriptions 英文 glosa significado sens",
    "morph_gloss": "morphemegloss morphemeglosses morphglosses mgloss",
    "pos": "partofspeech ps wordclass category grammaticalinfo posh abbreviations 詞性 词性 詞類 词类",
    "frequency": "freq count occurrences 詞頻 词频 頻率 频率",
    "variant": "variants variantform va 台語羅馬字2 pojunicodeothers 又音",
    "example": "examples examplesentence xv lekupoj 例句",
    "translation": "exampletranslation englishtranslation freetranslation translatedtext xe lekuhoabun "
    "翻譯 翻译 例句翻譯",
    "homograph": "homonym homographnumber homonymnumber hm",
    "status": "",
    "id": "guid uuid entryid dictwordid",
}
_NAMES = {field: [field.replace("_", ""), *names.split()] for field, names in _HEADERS.items()}
_KNOWN = {name for names in _NAMES.values() for name in names} | {"text"}
_SPREADSHEET_ERRORS = frozenset(("#NAME?", "#VALUE!", "#REF!", "#DIV/0!", "#N/A", "#NUM!", "#NULL!", "#SPILL!",
                                 "#¿NOMBRE?", "#NOM?", "#NOME?", "#ИМЯ?", "Err:509"))  # fmt: skip
_MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
_DATE = re.compile(
    rf"\d\d?-{_MONTH}(?:-\d\d+)?|{_MONTH}-\d\d|\d\d?/\d\d?/\d{{4}}|\d{{4}}-\d\d-\d\d(?: [\d:]+)?|\d+月\d+日"
)
_DATE_EDGES = frozenset("0123456789")
_COUNT = re.compile(r"(\d{1,3}(?:[,. \u00a0\u202f]\d{3}){1,4}|\d{1,15})(?:\.0+)?")
_EXPONENT = re.compile(r"\d(?:[.,]\d{1,15})?[eE]\+?(?:0?\d|1[0-4])")  # how a spreadsheet saves a large number
_LABELLED_COUNT = re.compile(r"\D{1,20}\((\d{1,15})\)")  # 詞頻：★(12)
_SUM = re.compile(
    r"(?:(?P<surely>(?:grand|sub)[ -]?total|小計|小计)|totals?|totaal|totale|sum|summe"
    r"|gesamt|jumlah|итого|всего|[合總总][計计])"
    r"(?: [a-zé]+)?(?P<colon> ?[:：])?[\s\d,.]*",
    re.IGNORECASE,
)
_ESSENTIAL = ("word", "sentence", "root", "analysis")


@lru_cache(maxsize=4096)
def header_key(name: str) -> str:
    return re.sub(r"[\W_]+", "", search_key(name))


def known_headers(cells: Sequence[str], chosen: Mapping[str, str]) -> int:
    keys = {header_key(cell) for cell in cells if len(cell) < 100} - {""}
    return len(keys & (_KNOWN | {header_key(column) for column in chosen.values()}))


def column_names(cells: Sequence[str]) -> tuple[str, ...]:
    """A name of its own for each column: an unnamed one goes by its number."""
    names: dict[str, None] = {}
    for number, cell in enumerate(cells, 1):
        name = " ".join(cell.replace("\ufeff", "").split()) or str(number)
        while name in names:
            name = f"{name} ({number})"
        names[name] = None
    return tuple(names)


def guess_mapping(columns: Sequence[str]) -> dict[str, str]:
    free = {header_key(column): column for column in reversed(columns)}
    mapping = {field: free.pop(names[0]) for field, names in _NAMES.items() if names[0] in free}
    # Beside a sentence, other names for a word are something else; and the other way round.
    for field, names in _NAMES.items():
        if field in mapping or (field in ("word", "sentence") and mapping.keys() & {"word", "sentence"}):
            continue
        if name := next((name for name in names if name in free), None):
            mapping[field] = free.pop(name)
    if not mapping.keys() & {"word", "sentence"}:
        if "text" in free:
            mapping["sentence"] = free["text"]
        elif header_key(mapping.get("root", "")) == "stem":
            mapping["word"] = mapping.pop("root")
    return mapping


def with_own_spelling(name: str, mapping: Mapping[str, str], columns: Collection[str]) -> dict[str, str]:
    """The user's choices, with each column spelled as the file spells it."""
    by_key = {header_key(column): column for column in reversed(list(columns))}
    for column in mapping.values():
        if column and column not in columns and header_key(column) not in by_key:
            message = _("%(name)s has no column “%(column)s”. It has: %(columns)s.")
            raise FormatError(message % {"name": name, "column": column, "columns": ", ".join(list(columns)[:60])})
    return {key: each if not each or each in columns else by_key[header_key(each)] for key, each in mapping.items()}


def choose_mapping(
    name: str, columns: Sequence[str], guessed: Mapping[str, str], chosen: Mapping[str, str]
) -> dict[str, str]:
    """The user's choices, and the guesses that do not cross them."""
    for field in chosen:
        if field not in FIELDS:
            message = _("“%(field)s” is not a field. The fields are: %(fields)s.")
            raise FormatError(message % {"field": field, "fields": ", ".join(FIELDS)})
    choices = with_own_spelling(name, chosen, columns)
    kept = {field: column for field, column in guessed.items() if column not in choices.values()}
    if choices.get("word") or choices.get("sentence"):
        both = "word" in kept and "sentence" in kept
        kept = {field: column for field, column in kept.items() if both or field not in ("word", "sentence")}
    return {field: column for field, column in (kept | choices).items() if column}


def require_text(name: str, columns: Sequence[str], mapping: Mapping[str, str]) -> None:
    if "word" not in mapping and "sentence" not in mapping:
        message = _(
            "%(name)s has no column named “word” or “sentence”. Choose the one that holds the words "
            "(on the command line --map word=COLUMN, or --map word=1 if there is no header row). It has: %(columns)s."
        )
        raise FormatError(message % {"name": name, "columns": ", ".join(column[:40] for column in columns[:60])})


def parse_count(text: str) -> int | None:
    if _EXPONENT.fullmatch(text):
        return round(float(text.replace(",", ".")))
    match = _COUNT.fullmatch(text) or _LABELLED_COUNT.fullmatch(text)
    return int(re.sub(r"\D", "", match[1])) if match else None


def is_sum(cell: str, is_last: bool) -> bool:
    """Whether it labels a row of sums. Above the last row, a plain “total” is likelier to be a word."""
    found = _SUM.fullmatch(cell) if len(cell) < 40 else None
    return bool(found and (is_last or found["surely"] or found["colon"]))


class RecordMaker:
    """Makes records of rows that are keyed by column, with trimmed values and no empty ones."""

    def __init__(self, mapping: Mapping[str, str], warn: Callable[[str], None]) -> None:
        self.pairs = tuple(mapping.items())
        self.mapping = mapping
        self.mapped = frozenset(mapping.values())
        self.warn = warn

    def __call__(self, line: int, row: Mapping[str, str]) -> Record | Refusal:
        for column, value in row.items():
            suspect = len(value) < 20 and (value[0] in _DATE_EDGES or value[-1] in _DATE_EDGES or value[0] == "#")
            if suspect and not value.isdigit() and (refusal := self._spreadsheet_damage(line, column, value)):
                return refusal
        values: dict[str, Any] = {field: row[column] for field, column in self.pairs if column in row}
        extra = {column: value for column, value in row.items() if column not in self.mapped}
        word, sentence = values.pop("word", ""), values.pop("sentence", "")
        if not word and not sentence:
            empty = self.mapping.get("word") or self.mapping.get("sentence")
            return Refusal(line, _("“%(column)s” is empty.") % {"column": empty})
        if word and sentence:
            if "example" in values:
                extra[self.mapping["sentence"]] = sentence
            else:
                values["example"] = sentence
        frequency = None
        if count := values.pop("frequency", ""):
            frequency = int(count) if count.isdecimal() and len(count) < 16 else parse_count(count)
            if frequency is None:
                extra[self.mapping["frequency"]] = count
                message = _("Line %(line)d: the frequency “%(value)s” is not a whole number, and is kept as text.")
                self.warn(message % {"line": line, "value": count[:40]})
        if "status" in values and values["status"].casefold() not in STATUSES:
            extra[self.mapping["status"]] = values["status"]
        return Record(word or sentence, not word, line, frequency=frequency, extra=extra, **values)

    def _spreadsheet_damage(self, line: int, column: str, value: str) -> Refusal | None:
        place = {"line": line, "column": column, "value": value}
        if value in _SPREADSHEET_ERRORS:
            message = _("Column “%(column)s” holds %(value)s: a spreadsheet took the text for a formula.") % place
        elif column in self.mapped and column != self.mapping.get("id") and _DATE.fullmatch(value):
            message = _("Column “%(column)s” holds %(value)s: a spreadsheet may have made a date of the text.") % place
        else:
            return None
        if any(self.mapping.get(field) == column for field in _ESSENTIAL):
            return Refusal(line, message)
        self.warn(_("Line %(line)d: %(message)s") % {"line": line, "message": message})
        return None
