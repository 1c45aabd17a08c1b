"""Read the gb4e and ExPex examples of a LaTeX file. linguex and the langsci classes write theirs as gb4e does."""

import re
from collections.abc import Iterator
from itertools import islice, zip_longest

import regex

from lexicon.formats.files import DecodedFile, some
from lexicon.formats.interlinear.lines import is_cut_alike, spells
from lexicon.formats.interlinear.numbered_examples import Example, ExampleSource
from lexicon.formats.latex.plain import as_text, unknown_commands
from lexicon.formats.records import FormatError, ReadOptions
from lexicon.messages import gettext as _

_SIGNATURE = re.compile(
    r"\\(?:documentclass|usepackage|begin|(?:sub)*section|chapter)\*?[\[{]|\\(?:gll+|begingl|exg\.)(?![a-zA-Z])"
)
_COMMENT = re.compile(r"(?<!\\)((?:\\\\)*)%.*")
_START = re.compile(r"\\(?:g(?P<lines>ll+)(?![a-zA-Z])|begingl(?![a-zA-Z])|(?:ex|[a-f])g\.)")
_OTHER_PACKAGES = re.compile(r"\\(?:digloss|trigloss|shortexn?t?)(?![a-zA-Z])")  # covington and lingmacros
_ITEM = re.compile(r"\\(?:ea|ex|pex|a)(?![a-zA-Z])\.?\s*(?:\[(?P<judgement>[^\]]*)\])?(?:<[^<>]*>)?")
_LINE_END = re.compile(r"\\\\\*?(?:\[[\d.-]+\w\w\])?")
_END = re.compile(r"\n\s*\n|\\(?:z|zl|zlast|ex|exg|ea|end|begin|xe|gll+|glend|item|[a-f]g?(?=\.))(?![a-zA-Z])|\Z")
_LEVEL = regex.compile(r"\\gl(preamble|ft|[abc])(?![a-zA-Z])\s*(?:\[[^\]]*\])?(.*?)//", regex.DOTALL)
# Braces keep a cell together, and the space after an accent's command, as in \c c, is none.
_CELL = regex.compile(r"(?:\\[cvuHkrdb] +|\\.|(?P<group>\{(?:\\.|[^{}\\]|(?&group))*+\})|[^\s\\])++", regex.DOTALL)
_WORD_WITH_LEVELS = re.compile(r"([^\s\[\]]+)\[([^\[\]]*)\]")
_MAX_EXAMPLE_LETTERS = 8_000


def looks_like_latex(start: str, ending: str) -> bool:
    is_toolbox = re.search(r"^\\(_sh|lx|ref|tx|id) ", start, re.MULTILINE)
    return ending == ".tex" or (bool(_SIGNATURE.search(start)) and not is_toolbox)


class LatexSource(ExampleSource):
    def __init__(self, text: DecodedFile, options: ReadOptions) -> None:
        self._unknown: dict[str, None] = {}
        try:
            super().__init__("latex", text, options)
        except RecursionError as error:
            raise text.file.unreadable(ValueError(_("it is nested too deeply"))) from error
        if not self.examples:
            message = _(r"%(name)s is LaTeX, and has no glossed example (\gll or \begingl). Its prose is not read.")
            raise FormatError(message % {"name": self.name})
        if self._unknown:
            message = _("These LaTeX commands are not known, so check the examples that have them: %(commands)s.")
            self.warn(message % {"commands": some([f"\\{name}" for name in self._unknown], 20)})

    def examples_in(self, text: DecodedFile) -> Iterator[Example]:
        source = "\n".join(_COMMENT.sub(r"\1%", line) for _number, line in text.lines())
        for other in _OTHER_PACKAGES.finditer(source):
            message = _("An example is written with %(command)s, which is not read.") % {"command": other[0]}
            self.warn_at(source.count("\n", 0, other.start()) + 1, message)
        starts = list(_START.finditer(source))
        line, reached = 1, 0
        for start, end in zip(starts, [*(each.start() for each in starts[1:]), len(source)], strict=False):
            line += source.count("\n", reached, start.start())
            before, reached = source[max(reached, start.start() - 1000) : start.start()], start.start()
            body = _uncommented(source[start.end() : min(end, start.end() + _MAX_EXAMPLE_LETTERS)])
            example = self._expex(body, line) if start[0] == r"\begingl" else self._gb4e(body, line, start["lines"])
            self._add_heading(example, _uncommented(before))
            if example.morphs:
                yield example
            else:
                self.warn_at(line, _("An example has no line of words, and is left out."))

    def _gb4e(self, body: str, line: int, ells: str | None) -> Example:
        r"""\gll has two lines, and \glll three. Each ends with \\, or in old files with the line."""
        count, body = len(ells or "ll"), _up_to_the_end(body.lstrip())
        glossed, *translation = re.split(r"\\(?:glt|trans|gln)(?![a-zA-Z])", body, maxsplit=1)
        lines = _LINE_END.split(glossed, count) if _LINE_END.search(glossed) else glossed.split("\n", count)
        return self._example(line, lines[:count], " ".join([*lines[count:], *translation]))

    def _expex(self, body: str, line: int) -> Example:
        levels = _LEVEL.findall(body.partition(r"\endgl")[0])
        if not any(len(level) == 1 for level, _text in levels):
            return self._expex_by_words(body.partition(r"\endgl")[0], line)
        # In the first line, @ only closes up a space, and + only breaks the line.
        lines = [re.sub(r"(?<!\S)[@+\[\]](?!\S)", "", text) for level, text in levels if len(level) == 1]
        example = self._example(line, lines, " ".join(text for level, text in levels if level == "ft"))
        self._add_sentence(example, " ".join(text for level, text in levels if level == "preamble"))
        return example

    def _expex_by_words(self, body: str, line: int) -> Example:
        """In its style nlevel, each word has its lower lines after it: `temiko[temi-ko/swim-PST]`."""
        glossed, _command, translation = body.partition(r"\glft")
        words = [[word, *lower.split("/")] for word, lower in _WORD_WITH_LEVELS.findall(glossed)]
        lines = [" ".join(f"{{{cell}}}" for cell in cells) for cells in zip_longest(*words, fillvalue="")]
        return self._example(line, lines, translation.strip().removesuffix("//"))

    def _example(self, line: int, lines: list[str], translation: str) -> Example:
        cells = [[self._plain(cell[0]) for cell in _CELL.finditer(each)] for each in lines]
        example = Example(line, translation=self._plain(translation))
        texts = [" ".join(each) for each in cells]
        if len(cells) > 2 and (spells(texts[0], texts[1]) or not is_cut_alike(texts[0], texts[1])):
            example.text, cells = texts[0], cells[1:]
        example.morphs, example.glosses = islice([*cells, [], []], 2)
        example.is_starred = bool(texts) and texts[0].startswith("*")
        if len(cells) > 2:
            self.warn_at(line, _("The lines under the first line of glosses are left out."))
        return example

    def _add_heading(self, example: Example, before: str) -> None:
        r"""What stands between \ex and the glossed lines: a judgement, a label, and perhaps the sentence."""
        if items := list(_ITEM.finditer(before)):
            heading = before[items[-1].end() :]
            example.is_starred |= "*" in (items[-1]["judgement"] or "") or r"\ljudge{*" in heading
            example.id = "".join(re.findall(r"\\label\{([^{}]*)\}", heading)[:1])
            for line in _LINE_END.split(heading):
                self._add_sentence(example, line)

    def _add_sentence(self, example: Example, latex: str) -> None:
        if latex.strip() and not example.text and spells(line := as_text(latex), " ".join(example.morphs)):
            example.text = line

    def _plain(self, latex: str) -> str:
        self._unknown |= dict.fromkeys(unknown_commands(latex))
        return as_text(latex)


def _uncommented(latex: str) -> str:
    return re.sub(r"(?<!\\)%\n?[ \t]*", "", latex)


def _up_to_the_end(body: str) -> str:
    end = _END.search(body)
    return body[: end.start()] if end else body
