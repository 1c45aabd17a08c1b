"""Running text, as sentences or as words with counts, and plain word lists."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

import regex

from lexicon.formats.fields import is_sum
from lexicon.formats.files import DecodedFile, Progress
from lexicon.formats.limits import MAX_SENTENCE_LETTERS, check_count
from lexicon.formats.records import FormatError, ReadOptions, Record
from lexicon.formats.sources import FileSource
from lexicon.messages import gettext as _
from lexicon.messages import gettext_noop
from lexicon.spelling import fold, normal
from lexicon.writing_guesses import guess_from_text, inner_capitals, unspaced_script
from lexicon.writing_systems import WritingSystem

# After Butler (2016), section 3.1. Its lists of names and of English and Spanish words go in `stop_words`.
WORD_FILTERS = {
    "non_words": gettext_noop("Leave out words with digits, web addresses and notes such as <laugh>"),
    "non_latin": gettext_noop("Leave out words that are not in Latin letters"),
    "capitalized": gettext_noop("Leave out words that always have a capital, which are mostly names"),
}

_SAMPLE_BLOCKS = 16  # about a megabyte
_MAX_USUAL_WORD_LETTERS = 25
_HAS_LETTER = regex.compile(r"\p{L}")
_NOT_LATIN = regex.compile(r"[\p{L}--\p{Latin}--\p{Common}]", regex.V1)
_NOT_SPEECH = re.compile(r"<[^<>]{0,200}>|\(\([^()]{0,200}\)\)|(?:https?://|www\.)\S+")
_CLOSERS = r"""["'’”»)\]」』）》】]*+"""
_SENTENCE_END = regex.compile(
    rf"[。！？؟۔।॥꯫።][。！？!?]*+{_CLOSERS}"
    rf"|[!?][!?.]*+{_CLOSERS}(?:/|(?![,;:，]))"
    # A full stop ends nothing after an initial or a title, or inside 3.5 and a.m.
    rf"|(?<!\.|\b\p{{Lu}}|\b(?:Dr|Mr|Mrs|Ms|St|Prof|Sr|Sra|Gng|Bb|e\.g|i\.e))\.++{_CLOSERS}(?:/|(?=\s|\p{{Lu}}\p{{Ll}}))"
)
# In Taiwanese a quotation may describe the next noun: “Lâi!” ê siaⁿ, the sound of “Come!”.
_QUOTED_MODIFIER = regex.compile(r"""(?<=["'’”»」』])\s*-{0,2}(?:(?:ê|e\u0302|e5)(?![\p{Latin}\p{M}\d])|的(?!確)|个)""")
_COUNTED = re.compile(r"(\d{1,15})\s+(\S+)|(\S+)\s+(\d{1,15})")


def looks_like_word_list(lines: Sequence[str]) -> bool:
    def is_entry(line: str) -> bool:
        return len(line.split()) <= 3 and len(line) < 60 and not re.search(r"[.,!?。，！？]\s*$|[。，]", line)

    single = sum(len(line.split()) == 1 or bool(_COUNTED.fullmatch(line.strip())) for line in lines)
    return sum(map(is_entry, lines)) >= 0.9 * len(lines) and single >= 0.5 * len(lines)


def listed_words(text: str) -> tuple[str, ...]:
    """The words of a list that a person typed, with any spaces or punctuation between them."""
    return tuple(guess_from_text([text]).words(text))


def sentences_of(paragraph: str) -> list[str]:
    """Only white space is dropped. A piece with no letter, such as “1.”, stays with its neighbour."""
    ends: list[int] = []
    start = 0
    for end in [*(match.end() for match in _SENTENCE_END.finditer(paragraph)), len(paragraph)]:
        if _QUOTED_MODIFIER.match(paragraph, end):
            continue
        if _HAS_LETTER.search(paragraph, start, end):
            ends.append(end)
        start = end
    if ends:
        ends[-1] = len(paragraph)
    return [paragraph[start:end].strip() for start, end in zip([0, *ends], ends, strict=False)]


def paragraphs(text: DecodedFile, progress: Progress | None = None) -> Iterator[tuple[int, str]]:
    """Each with its first line's number. Lines that were wrapped at a margin are joined."""
    return _unwrapped(text.lines(progress), _wrap_width([line.strip() for _number, line in text.sample()]))


class _FilteredSource(FileSource):
    def __init__(self, format: str, text: DecodedFile, options: ReadOptions) -> None:
        super().__init__(format, text, options)
        self.text = text
        if unknown := set(options.word_filters) - WORD_FILTERS.keys():
            message = _("“%(filter)s” is not a word filter. The filters are: %(filters)s.")
            raise FormatError(message % {"filter": min(unknown), "filters": ", ".join(WORD_FILTERS)})

    def why_nothing(self) -> str:
        if self.options.word_filters or self.options.stop_words:
            return _("The filters left out every word.")
        return _("It has no letters.")

    def warn_if_unspaced(self, lines: Iterable[str]) -> None:
        if script := unspaced_script(lines):
            message = _(
                "The %(script)s script is written without spaces between words, and morphapp cannot find the words "
                "in it: what it reads are phrases or syllables. Put spaces between the words, or load a word list."
            )
            self.warn(message % {"script": script})

    def filtered(self, words: Iterable[Record]) -> Iterator[Record]:
        filters, stop_words = self.options.word_filters, set(map(fold, self.options.stop_words))
        if not filters and not stop_words:
            yield from words
            return
        words = list(words)
        uncapitalized = {fold(word.text) for word in words if not _starts_with_capital(word.text)}
        left_out = 0
        for word in words:
            text = word.text
            if (
                fold(text) in stop_words
                or ("non_words" in filters and (any(map(str.isdigit, text)) or _NOT_SPEECH.fullmatch(text)))
                or ("non_latin" in filters and _NOT_LATIN.search(text))
                or ("capitalized" in filters and fold(text) not in uncapitalized)
            ):
                left_out += 1
            else:
                yield word
        if left_out:
            self.warn(_("Words that the filters left out: %(count)d.") % {"count": left_out})


class WordListSource(_FilteredSource):
    """One entry a line, perhaps with its count before or after it."""

    def __init__(self, text: DecodedFile, options: ReadOptions) -> None:
        super().__init__("words", text, options)
        self.has_counts = all(_COUNTED.fullmatch(line.strip()) for _number, line in text.sample())
        self.warn_if_unspaced(line if len(line) > _MAX_USUAL_WORD_LETTERS else "" for _number, line in text.sample())

    def read(self) -> Iterator[Record]:
        return self.filtered(self._words())

    def _words(self) -> Iterator[Record]:
        last = 0, ""
        for number, line in self.text.lines(self.advance):
            if not (line := line.strip()):
                continue
            last = number, line
            self.record_count += 1
            if self.has_counts and (counted := _COUNTED.fullmatch(line)):
                yield Record(counted[2] or counted[3], line=number, frequency=int(counted[1] or counted[4]))
            else:
                yield Record(line, line=number)
        if is_sum(last[1].lstrip("0123456789 \t"), is_last=True):
            self.point_out_sum(last[0], [last[1]])


class RunningTextSource(_FilteredSource):
    lists_entries = False

    def __init__(self, text: DecodedFile, options: ReadOptions) -> None:
        super().__init__("text", text, options)
        lines = [line for block in islice(text.blocks(), _SAMPLE_BLOCKS) for line in block.split("\n") if line.strip()]
        self.guess(guess_from_text(lines))
        if not options.sentences:
            self.warn_if_unspaced(lines)

    def read(self) -> Iterator[Record]:
        for record in self._sentences() if self.options.sentences else self.filtered(self._words()):
            self.record_count += 1
            yield record

    def _sentences(self) -> Iterator[Record]:
        for number, paragraph in paragraphs(self.text, self.advance):
            for sentence in sentences_of(paragraph):
                yield Record(sentence, is_sentence=True, line=number)

    def _words(self) -> Iterator[Record]:
        filters = self.options.word_filters
        tokens: Counter[str] = Counter()
        first_lines: dict[str, int] = {}
        for number, line in self.text.lines(self.advance):
            found = self.writing_system.words(_NOT_SPEECH.sub(" ", line) if "non_words" in filters else line)
            tokens.update(found)
            for token in found:
                first_lines.setdefault(token, number)
            check_count(self.name, len(tokens))
        spellings: dict[str, list[str]] = defaultdict(list)
        for token, key in word_keys(filter(_HAS_LETTER.search, tokens), self.writing_system).items():
            spellings[key].append(token)
        for key, forms in spellings.items():
            word = max(forms, key=lambda form: (normal(form) == key, not _starts_with_capital(form), tokens[form]))
            yield Record(word, line=first_lines[forms[0]], frequency=sum(tokens[form] for form in forms))


def word_keys(tokens: Iterable[str], system: WritingSystem) -> dict[str, str]:
    """For each token, what it has in common with the other spellings of its word.

    Where case matters, a capital that never stands inside a word only starts a sentence: *Ma* may be *ma*.
    """
    keys = {token: system.fold(token) for token in tokens}
    small = {normal(token) for token in keys if not _starts_with_capital(token)}
    sounds = {capital for token in keys for capital in inner_capitals(token)} if system.case_matters else set()
    for token, key in keys.items():
        first, rest = normal(token)[:1], normal(token)[1:]
        if key not in small and first not in sounds:
            # Turkish and its relatives pair I with ı, and İ with i.
            forms = (first.lower() + rest, {"I": "ı", "İ": "i"}.get(first, first) + rest)
            keys[token] = next((system.fold(form) for form in forms if form in small), key)
    return keys


def _starts_with_capital(word: str) -> bool:
    return next(filter(str.isalpha, word), "").isupper()


def _wrap_width(lines: Sequence[str]) -> int:
    """The length from which a line runs on into the next, if the text is broken at a right margin; else 0."""
    margin = max(map(len, lines), default=0)
    full = [line for line in lines if len(line) > 0.7 * margin]
    unfinished = sum(not _SENTENCE_END.search(line[-3:] + " ") for line in full)
    has_inner_stops = any(len(sentences_of(line)) > 1 for line in full)
    is_wrapped = 30 <= margin <= 130 and has_inner_stops and unfinished >= max(2, len(lines) / 2)
    return int(0.7 * margin) if is_wrapped else 0


def _unwrapped(lines: Iterable[tuple[int, str]], width: int) -> Iterator[tuple[int, str]]:
    start, paragraph = 0, ""
    for number, line in lines:
        line = line.strip()
        start, paragraph = (start, f"{paragraph} {line}") if paragraph else (number, line)
        if not width or len(line) < width:
            yield start, paragraph
            paragraph = ""
        elif len(paragraph) > 2 * MAX_SENTENCE_LETTERS:
            *finished, rest = sentences_of(paragraph) or [""]
            yield start, " ".join(finished) or rest
            start, paragraph = number, rest if finished else ""
    yield start, paragraph
