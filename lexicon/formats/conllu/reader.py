"""Read CoNLL-U."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from lexicon.analysis import CLITIC_SIGN
from lexicon.formats.conllu.lines import lines_in, with_misc
from lexicon.formats.files import DecodedFile
from lexicon.formats.interlinear.records import Media, SentenceRecord, TextRecord, TokenRecord
from lexicon.formats.interlinear.sources import InterlinearSource, TextPart, milliseconds, token_of
from lexicon.formats.records import ReadOptions, Record, Refusal
from lexicon.messages import gettext as _
from lexicon.spelling import fold
from lexicon.writing_guesses import guess_from_forms
from lexicon.writing_systems import is_tag

_ID = re.compile(r"(\d{1,9})(?:-(\d{1,9})|(\.\d+))?")
_TRANSLATION = re.compile(r"(text|translation)([_\[].*|)")
_KNOWN_COMMENT = re.compile(
    r"(text|translation|note|literal|morphapp|new(doc|par)|speaker)\b.*|\w+_id|(text|translation|morphapp)_.*"
    r"|title|start|end|sound_url|time_origin|global\..*"
)
_SPELLINGS = ("ipa", "ort", "raw", "src")  # as short as a language's code
_COLUMNS = 10
_SAMPLE = 20_000
ENTRY = "morphapp_entry"  # a comment that marks a sentence as an export whose values are escaped


def looks_like_conllu(lines: Sequence[str]) -> bool:
    first = next((line.split("\t") for line in lines if not line.startswith("#")), [])
    return (len(first) == _COLUMNS and bool(re.fullmatch(r"1(-\d+)?", first[0])) and "_" in first) or any(
        line.startswith("# sent_id =") for line in lines[:20]
    )


class ConlluSource(InterlinearSource):
    def __init__(self, text: DecodedFile, options: ReadOptions) -> None:
        super().__init__("conllu", text, options)
        self.text = text
        rows = [line.split("\t") for _number, line in text.sample(_SAMPLE)]
        self.guess(guess_from_forms(row[1] for row in rows if len(row) == _COLUMNS and row[3] != "PUNCT"))

    def sentences(self) -> Iterator[TextPart]:
        for is_filled, lines in groupby(self.text.lines(self.advance), key=lambda line: bool(line[1].strip())):
            if is_filled:
                yield from self._sentence(lines)

    def _sentence(self, lines: Iterable[tuple[int, str]]) -> Iterator[TextPart]:
        comments: dict[str, str] = {}
        rows: list[list[str]] = []
        first_line = 0
        for number, line in lines:
            if line.startswith("#"):
                key, _sign, value = line[1:].partition("=")
                comments[key.strip()] = value.strip()
                continue
            first_line = first_line or number
            cells = [cell.strip() for cell in line.rstrip().split("\t")]
            if len(cells) != _COLUMNS or not _ID.fullmatch(cells[0]) or not cells[1]:
                yield Refusal(number, _("The line needs a number and nine more columns, with tabs between them."))
            elif "." not in cells[0]:  # an empty node is not spoken
                rows.append(cells)
        if comments.keys() & {"newdoc", "newdoc id"}:
            yield TextRecord(comments.get("title") or comments.get("newdoc id", ""), (), media=_media(comments))
        if first_line:
            self.record_count += 1
            yield self._of_rows(rows, comments, first_line)

    def _of_rows(self, rows: Sequence[list[str]], comments: dict[str, str], line: int) -> TextPart:
        if comments.get(ENTRY) == "sentence" and comments.get("text"):
            entry, analysis = comments.get("morphapp_id", ""), comments.get("morphapp_analysis", "")
            translation = comments.get("translation", "")
            return Record(comments["text"], True, line, entry, analysis=analysis, translation=translation)
        if comments.get(ENTRY) == "word" and rows:
            return _word(line, rows[0], comments)
        words, spelled = [], ""
        for cells, parts in _surface_tokens(rows):
            spelled += cells[1] if "SpaceAfter=No" in cells[9].split("|") else f"{cells[1]} "
            if cells[3] != "PUNCT":
                words += _as_spelled(_token(cells, comments), [_token(part, comments) for part in parts])
        sentence = SentenceRecord(
            (),
            self._translations(comments),
            id=comments.get("sent_id", ""),
            speaker=comments.get("speaker") or comments.get("speaker_id", ""),
            start=milliseconds(comments.get("start", "")),
            end=milliseconds(comments.get("end", "")),
            starts_paragraph=bool(comments.keys() & {"newpar", "newpar id"}),
            line=line,
            lines=lines_in(comments),
        )
        for key in (key for key, value in comments.items() if value and not _KNOWN_COMMENT.fullmatch(key)):
            self.warn(_("The comments “%(key)s” are not read.") % {"key": key[:40]})
        return self.with_tokens(sentence, comments.get("text") or spelled, words)

    def _translations(self, comments: dict[str, str]) -> dict[str, str]:
        """English first. `text_en`, `text[en]` and `translation` are all in use, but `text[orig]` is a spelling."""
        found = {}
        for key in sorted(comments, key="text_en".__ne__):
            if (named := _TRANSLATION.fullmatch(key)) and comments[key]:
                language = named[2].strip("_[]")
                if named[1] == "translation" or (is_tag(language) and language not in _SPELLINGS):
                    found[language] = comments[key]
                elif language:
                    self.warn(_("The comments “%(key)s” name no language, and are not read.") % {"key": key[:40]})
        return found


def _surface_tokens(rows: Sequence[list[str]]) -> Iterator[tuple[list[str], list[list[str]]]]:
    """Each row that the sentence spells, with the rows of its words if it is a multiword token."""
    at = 0
    while at < len(rows):
        first, _dash, last = rows[at][0].partition("-")
        parts = list(rows[at + 1 : at + 1 + max(0, int(last) - int(first) + 1)]) if last else []
        yield rows[at], parts
        at += 1 + len(parts)


def _as_spelled(token: TokenRecord, parts: Sequence[TokenRecord]) -> list[TokenRecord]:
    """Parts that spell their token are words. Those of a contraction, as in *dal*, are its morphs: de=il."""
    if not parts or token.analysis:
        return [token]
    if "".join(part.text for part in parts) == token.text:
        return list(parts)
    if not any(part.analysis for part in parts):
        return [token]
    analysis = CLITIC_SIGN.join((part.analysis or part.text).strip(CLITIC_SIGN) for part in parts)
    glosses = [part.morph_gloss.strip(CLITIC_SIGN) for part in parts]
    morph_gloss = CLITIC_SIGN.join(glosses) if all(glosses) else ""
    # The file itself says that these are the token's parts, however unlike it they are.
    return [replace(token, analysis=analysis, morph_gloss=morph_gloss, surface=token.text)]


def _media(comments: dict[str, str]) -> tuple[Media, ...]:
    url = comments.get("sound_url")
    return (Media.of(url, "", "", comments.get("time_origin", "")),) if url else ()


def _misc(cells: Sequence[str], comments: dict[str, str]) -> dict[str, str]:
    pairs = (pair.partition("=") for pair in cells[9].split("|"))
    return {key: _unescaped(value) if ENTRY in comments else value for key, _sign, value in pairs}


def _token(cells: Sequence[str], comments: dict[str, str]) -> TokenRecord:
    return with_misc(token_of(_word(0, cells, comments)), _misc(cells, comments))


def _word(line: int, cells: Sequence[str], comments: dict[str, str]) -> Record:
    misc, is_entry = _misc(cells, comments), ENTRY in comments
    lemma, upos, xpos = ("" if cell == "_" else cell for cell in cells[2:5])
    analysis = misc.get("MSeg", "")
    # A lemma is an inflected word in many treebanks, so it is the root only if it is one of the morphs.
    is_root = fold(lemma) in re.split("[-=~]", fold(analysis))
    return Record(
        cells[1],
        line=line,
        id=comments.get("morphapp_id", ""),
        root=misc.get("Root", lemma if is_root else ""),
        analysis=analysis,
        morph_gloss=misc.get("MGloss", "") if analysis else "",
        gloss=misc.get("Gloss", ""),
        pos=xpos if is_entry or upos == "X" else upos or xpos,
    )


def _unescaped(value: str) -> str:
    return re.sub(r"\\([\\p])", lambda escape: "|" if escape[1] == "p" else "\\", value)
