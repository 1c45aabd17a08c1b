"""What each marker of a Toolbox text holds, and where its texts and records begin."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Self

from lexicon.formats.interlinear.further_lines import GLOSS, POS, is_further, line_for
from lexicon.formats.interlinear.lines import words_of
from lexicon.formats.interlinear.records import Media
from lexicon.formats.interlinear.roles import UNREAD, columns_with, roles_in
from lexicon.formats.toolbox.columns import is_padded, under
from lexicon.formats.toolbox.sfm import Field

TITLE = "id"
# As ELAN's export and import of Toolbox files have them.
BEGIN, END, SPEAKER = "ELANBegin", "ELANEnd", "ELANParticipant"
MEDIA_URL, MEDIA_TYPE, MEDIA_ORIGIN = "ELANMediaURL", "ELANMediaMIME", "ELANMediaOrigin"
_NO_LINES = ("", TITLE, BEGIN, END, SPEAKER, "sp", MEDIA_URL, MEDIA_TYPE, MEDIA_ORIGIN)
_MAX_BUNDLES = 300  # that are looked at


@dataclass
class Layout:
    """The markers of further lines are by the names of those lines. One with no role is `other:MARKER`."""

    text: str
    head: str = "ref"
    morphs: str = ""
    translations: list[str] = field(default_factory=list)
    of_sentences: dict[str, str] = field(default_factory=dict)
    of_words: dict[str, str] = field(default_factory=dict)
    of_morphs: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, fields: Sequence[Field], mapping: Mapping[str, str], head: str) -> Self:
        roles = roles_in(mapping)
        translations = [*columns_with("translation", mapping), *columns_with("other_translation", mapping)]
        layout = cls(
            mapping.get("word") or mapping.get("sentence", ""), head, mapping.get("analysis", ""), translations
        )
        layout.of_words = {line: mapping[line] for line in (GLOSS, POS) if mapping.get(line)}
        layout.of_morphs = {GLOSS: mapping["morph_gloss"]} if mapping.get("morph_gloss") else {}
        under_words, under_morphs = (
            _markers_under(marker, fields, layout.text) for marker in (layout.text, layout.morphs)
        )
        for marker in dict.fromkeys([*roles, *(each.marker for each in fields)]):
            role = roles.get(marker, "")
            if is_further(role) and marker not in (*_NO_LINES, head, *translations) and not marker.startswith("_"):
                is_unknown = role in ("", UNREAD)
                if role in ("other_gloss", "morph_pos") or (is_unknown and marker in under_morphs):
                    lines = layout.of_morphs
                else:
                    lines = layout.of_words if is_unknown and marker in under_words else layout.of_sentences
                lines[line_for(role, marker, lines)] = marker
        return layout

    @property
    def markers(self) -> set[str]:
        further = (*self.of_sentences.values(), *self.of_words.values(), *self.of_morphs.values())
        return {self.text, self.head, self.morphs, *self.translations, *further}

    def records(self, fields: Sequence[Field]) -> Iterator[range]:
        """The places of each record's fields."""
        starts = [at for at, each in enumerate(fields) if not at or each.marker in (self.head, TITLE)]
        for start, end in zip(starts, [*starts[1:], len(fields)], strict=False):
            if fields[start].marker == self.head or any(each.marker == self.text for each in fields[start:end]):
                yield range(start, end)


def bundles_in(fields: Iterable[Field], text_marker: str) -> list[dict[str, Field]]:
    """A long sentence goes on in further bundles of lines, each under its part of the text."""
    bundles: list[dict[str, Field]] = []
    for each in fields:
        if each.marker == text_marker:
            bundles.append({})
        if bundles:
            bundles[-1].setdefault(each.marker, each)
    return bundles


def texts_in(fields: Iterable[Field], text_marker: str) -> list[list[Field]]:
    """Each starts with the file's header. A title with no sentence under it stays with the text after it."""
    texts: list[list[Field]] = [[]]
    has_sentence = False
    for each in fields:
        if each.marker == TITLE and has_sentence:
            texts.append(header_of(texts[0]))
            has_sentence = False
        texts[-1].append(each)
        has_sentence |= each.marker == text_marker and bool(each.value)
    if not has_sentence and len(texts) > 1:
        rest = texts.pop()
        texts[-1] += rest[len(header_of(rest)) :]
    return texts


def header_of(fields: Sequence[Field]) -> list[Field]:
    return list(fields[: next((at for at, each in enumerate(fields) if each.marker[:1] not in ("", "_")), 0)])


def title_field(fields: Sequence[Field], text_marker: str) -> Field | None:
    first = next((at for at, each in enumerate(fields) if each.marker == text_marker and each.value), 0)
    return next((each for each in reversed(fields[:first]) if each.marker == TITLE), None)


def media_in(fields: Iterable[Field]) -> tuple[Media, ...]:
    found: list[dict[str, str]] = []
    for each in fields:
        if each.marker == MEDIA_URL:
            found.append({})
        if found and each.marker in (MEDIA_URL, MEDIA_TYPE, MEDIA_ORIGIN):
            found[-1][each.marker] = each.value
    return tuple(
        Media.of(each[MEDIA_URL], each.get(MEDIA_TYPE, ""), "", each.get(MEDIA_ORIGIN, ""))
        for each in found
        if each[MEDIA_URL]
    )


def _markers_under(upper: str, fields: Sequence[Field], text_marker: str) -> set[str]:
    """Those whose lines nearly always stand in its columns. A line of one token may do so by chance."""
    seen, matching = Counter[str](), Counter[str]()
    for bundle in islice((each for each in bundles_in(fields, text_marker) if upper in each), _MAX_BUNDLES):
        above = bundle[upper]
        for marker, below in bundle.items() if len(words_of(above.value)) > 1 else ():
            if below.value:
                seen[marker] += 1
                is_in_columns = is_padded(above.first_line.strip()) and bool(under(above.first_line, below.first_line))
                matching[marker] += is_in_columns or len(above.value.split()) == len(below.value.split())
    return {marker for marker, count in seen.items() if matching[marker] >= 0.9 * count}
