"""Bring further lines up to date with a file that is loaded again. A line that the file left alone keeps its edits."""

from collections.abc import Mapping, Sequence

from annotation.engines.base import Json
from annotation.models.text_records import morph_records, stored_morphs
from lexicon.formats.interlinear.changes import same_morphs
from lexicon.formats.interlinear.further_lines import GLOSS, POS
from lexicon.formats.interlinear.records import MorphRecord, SentenceRecord, TokenRecord
from lexicon.text_models import Sentence, Token

Lines = Mapping[str, str]


class Merge:
    """A file in another format than the last may have no place for a line, so it takes none away."""

    def __init__(self, *, is_same_format: bool) -> None:
        self.is_same_format = is_same_format
        self.overruled: list[str] = []  # values that were typed here, and that the file has changed too

    def sentence(self, sentence: Sentence, given: SentenceRecord) -> Json:
        return {
            "lines": self._lines(sentence.lines, sentence.lines_in_file, given.lines),
            "lines_in_file": self._in_file(sentence.lines_in_file, given.lines),
        }

    def token(self, token: Token, given: TokenRecord) -> Json:
        """The values that change."""
        in_file = token.in_file or {"lines": token.lines, "morphs": token.morphs}
        was, lines, values = in_file["lines"] or {}, dict(token.lines or {}), dict[str, object]()
        for name in (GLOSS, POS):
            if (value := getattr(given, name)) != getattr(token, name) and (value or self.is_same_format):
                values[name] = value
                self._overrule(lines.pop(name, ""), value)
        values["lines"] = self._lines(lines, was, given.lines) or None
        earlier = morph_records(in_file["morphs"])
        if given.morphs != earlier and (given.morphs or self.is_same_format):
            values["morphs"] = stored_morphs(self._morphs(morph_records(token.morphs), earlier, given.morphs))
        if token.in_file:
            morphs = stored_morphs(given.morphs) if "morphs" in values else in_file["morphs"]
            values["in_file"] = {"lines": self._in_file(was, given.lines) or None, "morphs": morphs}
        return {name: value for name, value in values.items() if value != getattr(token, name)}

    def _morphs(
        self, stored: Sequence[MorphRecord], was: Sequence[MorphRecord], given: Sequence[MorphRecord]
    ) -> list[MorphRecord]:
        def lines(morphs: Sequence[MorphRecord]) -> dict[int, Lines]:
            return {new: morphs[old].lines for new, old in same_morphs(morphs, given).items()}

        here, there = lines(stored), lines(was)
        merged = [
            MorphRecord(morph.form, morph.gloss, self._lines(here.get(at, {}), there.get(at, {}), morph.lines))
            for at, morph in enumerate(given)
        ]
        kept = same_morphs(stored, given).values()
        return merged + [morph for at, morph in enumerate(stored) if at not in kept and morph not in was]

    def _lines(self, stored: Lines, was: Lines, given: Lines) -> dict[str, str]:
        lines = dict(stored)
        for name in {**was, **given}:
            if given.get(name) != was.get(name) and (name in given or self.is_same_format):
                if (value := lines.pop(name, "")) != was.get(name, ""):
                    self._overrule(value, given.get(name, ""))
                lines |= {name: given[name]} if name in given else {}
        return lines

    def _in_file(self, was: Lines, given: Lines) -> dict[str, str]:
        return dict(given) if self.is_same_format else {**was, **given}

    def _overrule(self, typed: str, given: str) -> None:
        if typed and typed.split() != given.split():
            self.overruled.append(typed)
