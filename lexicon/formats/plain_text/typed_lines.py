"""Interlinear lines as people type them: perhaps the sentence, then its morphs, its glosses and a translation."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence

import regex

from lexicon.analysis.belonging import has_letters_of
from lexicon.formats.files import DecodedFile
from lexicon.formats.interlinear.glossed_lines import spelled_by
from lexicon.formats.interlinear.lines import has_any_label, is_cut_alike, is_in_step, sign_count, spells, words_of
from lexicon.formats.interlinear.numbered_examples import QUOTED, Example, ExampleSource
from lexicon.formats.records import ReadOptions
from lexicon.messages import gettext as _

Line = tuple[int, str]
_NUMBER = re.compile(
    r"\s*(?:[(\[]?(\d{1,5}(?:\.\d{1,4})+|\d{1,5}[a-z]?(?=[.)\]]))[.)\]]?(?:\s+|$))?"  # (1), [2], 3a. or 4.1
    r"(?:\(?([a-h])[.)](?:\s+|$))?"
)
# A line's name: `Gloss:`, or a tier's, as ELAN's export of interlinear text has it.
_LABEL = re.compile(r"(?:[\w.]+(?: [\w.]+)?:\s|[\w-]+@\S+\s|[\w-]+\t(?=[^\t]*$))\s*")
_SPEAKER = regex.compile(r"(\p{Lu}\w{0,20}):\s+")
_OPENS = re.compile("[‘“\"'„«‚「`]")
_MAX_LINES_IN_A_TRANSLATION = 4


class TypedLinesSource(ExampleSource):
    def __init__(self, text: DecodedFile, options: ReadOptions) -> None:
        super().__init__("typed", text, options)

    def examples_in(self, text: DecodedFile) -> Iterator[Example]:
        examples = list(_examples(text.lines()))
        is_glossed = any(example.morphs for example in examples)
        for example in examples:
            if example.morphs or example.translation or not is_glossed:
                yield example
            else:
                self.warn_at(example.line, _("A line has no glosses and no translation under it, and is left out."))


def looks_like_typed_lines(lines: Iterable[Line]) -> bool:
    """Prose has neither lines that are cut alike, nor a quotation under nearly every line."""
    examples = list(_examples(lines))
    glossed = [each for each in examples if is_cut_alike(" ".join(each.morphs), " ".join(each.glosses))]
    spelled = [each for each in glossed if has_letters_of(each.text, "".join(each.morphs))]
    sure = [
        each for each in glossed if len(each.morphs) > 1 and (each in spelled or any(map(_is_glossed, each.glosses)))
    ]
    translated = [each for each in examples if QUOTED.fullmatch(each.translation)]
    among_prose = [each for each in glossed if QUOTED.fullmatch(each.translation)]
    return len(sure) * 4 > len(examples) or len(among_prose) > 1 or len(translated) > 0.7 * len(examples)


def _examples(lines: Iterable[Line]) -> Iterator[Example]:
    """An empty line or a number starts a new one."""
    block: list[Line] = []
    name = number = ""
    for at, line in lines:
        numbered = _NUMBER.match(line)
        if not line.strip() or (numbered and numbered[0].strip()):
            yield from _examples_of(block, name)
            block, name = [], ""
        if numbered and numbered[0].strip():
            number = numbered[1] or number
            name, line = number + (numbered[2] or ""), line[numbered.end() :]
        if line.strip():
            block.append((at, line.strip()))
    yield from _examples_of(block, name)


def _examples_of(block: Sequence[Line], name: str) -> list[Example]:
    """A long sentence goes on in further bundles of lines, up to its translation or its full stop."""
    lines = [" ".join(line.split()) for line in _without_labels([line for _number, line in block])]
    speaker = _speaker(lines)
    if speaker:
        lines[0] = lines[0].removeprefix(f"{speaker}: ")
    examples, at = list[Example](), 0
    while at < len(lines):
        last = examples[-1] if examples and not examples[-1].translation else None
        ahead = lines[at : at + _MAX_LINES_IN_A_TRANSLATION]
        if last and (size := _quoted_lines(ahead)) and not _bundle(ahead)[2]:
            last.translation, at = " ".join(ahead[:size]), at + size
        elif any(bundle := _bundle(ahead)):
            if not last or not last.morphs or (last.text or last.morphs[-1]).endswith((".", "!", "?")):
                examples.append(last := Example(block[at][0], is_starred=lines[at].startswith("*")))
            _extend(last, *bundle)
            at += sum(map(bool, bundle))
        elif last and last.morphs and _quoted_lines(ahead[1:]):
            # Such as a second line of glosses. It is listed before its example, which still waits for its translation.
            examples.insert(-1, Example(block[at][0], text=lines[at]))
            at += 1
        elif last and last.morphs:
            last.translation, at = lines[at], at + 1
        else:
            examples.append(Example(block[at][0], text=lines[at]))
            at += 1
    for example in examples:
        example.id, example.speaker = name, speaker
    return examples


def _without_labels(lines: Sequence[str]) -> Sequence[str]:
    """Only if every line has its own. Two words with a tab between them have none."""
    labels = [found[0] for line in lines if (found := _LABEL.match(line))]
    rest = [line.removeprefix(label) for line, label in zip(lines, labels, strict=False)]
    is_labelled = len(set(labels)) == len(lines) > 1 and any(" " in line for line in rest[:-1])
    return rest if is_labelled else lines


def _speaker(lines: Sequence[str]) -> str:
    """The `Ana:` before a sentence, which the line under it has no word for. A colon may also mark length."""
    found = _SPEAKER.match(lines[0]) if len(lines) > 1 else None
    return found[1] if found and len(words_of(lines[0])) == len(words_of(lines[1])) + 1 else ""


def _extend(example: Example, text: str, morphs: str, glosses: str) -> None:
    if text or example.text:
        earlier, later = (
            " ".join(spelled_by((each, "") for each in line)) for line in (example.morphs, morphs.split())
        )
        example.text = f"{example.text or earlier} {text or later}".strip()
    example.morphs += morphs.split()
    example.glosses += glosses.split()


def _bundle(lines: Sequence[str]) -> tuple[str, str, str]:
    """The sentence, its morphs and its glosses, as far as the lines start with those."""
    first, second, third, fourth = [*lines, "", "", ""][:4]
    if second and spells(first, second):
        if _glosses(second, third, fourth) or (third and first == second and not _OPENS.match(third)):
            return first, second, third
        if sign_count(second) > sign_count(first):
            return first, second, ""
    is_transliterated = _script(first) != _script(second) and len(words_of(first)) == len(words_of(second))
    if is_transliterated and not sign_count(first) and is_cut_alike(second, third):
        return first, second, third
    return ("", first, second) if _glosses(first, second, third) else ("", "", "")


def _glosses(morphs: str, glosses: str, following: str) -> bool:
    if not glosses or is_cut_alike(morphs, glosses):
        return bool(glosses)
    if _OPENS.match(glosses):
        return False
    if sign_count(morphs):
        return any(map(_is_glossed, glosses.split()))  # a slip of the typist's, which is reported later
    return is_in_step(morphs, glosses) and (has_any_label(glosses) or bool(_OPENS.match(following)))


def _is_glossed(word: str) -> bool:
    return bool(sign_count(word)) and has_any_label(word)


def _quoted_lines(lines: Sequence[str]) -> int:
    """How many of them a quotation takes, if they start with one."""
    return next((size for size in range(1, len(lines) + 1) if QUOTED.fullmatch(" ".join(lines[:size]))), 0)


def _script(line: str) -> str:
    return unicodedata.name(next(filter(str.isalpha, line), " "), "").partition(" ")[0]
