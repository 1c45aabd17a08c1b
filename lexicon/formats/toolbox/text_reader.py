"""Read Toolbox's interlinear texts, whose lines may or may not be padded into columns."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from lexicon.formats.fields import with_own_spelling
from lexicon.formats.files import DecodedFile, some
from lexicon.formats.interlinear.cells import UNDECIDED, gloss_in_notation
from lexicon.formats.interlinear.further_lines import word_lines
from lexicon.formats.interlinear.glossed_lines import guess_from_lines, unmatched_morphs_warning
from lexicon.formats.interlinear.records import SentenceRecord, TextRecord, TokenRecord
from lexicon.formats.interlinear.roles import ROLES, check_roles
from lexicon.formats.interlinear.sources import InterlinearSource, TextPart, milliseconds
from lexicon.formats.interlinear.tokens import is_word, tokens_around
from lexicon.formats.records import FIELDS, FormatError, ReadOptions, Refusal
from lexicon.formats.toolbox.bundles import Bundle
from lexicon.formats.toolbox.layout import (
    BEGIN,
    END,
    SPEAKER,
    TITLE,
    Layout,
    bundles_in,
    media_in,
    texts_in,
    title_field,
)
from lexicon.formats.toolbox.sfm import Field, fields_of, marker_counts, verbatim
from lexicon.formats.toolbox.text_markers import MARKER_ROLES, first_fields, guess_tiers
from lexicon.messages import gettext as _
from lexicon.writing_systems import WritingSystem

_TIERS = ("word", "analysis", "morph_gloss")
_SAMPLE = 10_000  # fields


class ToolboxTextSource(InterlinearSource):
    def __init__(self, text: DecodedFile, options: ReadOptions) -> None:
        super().__init__("toolbox-text", text, options)
        self.text = text
        counts, fields = marker_counts(text), first_fields(text, _SAMPLE)
        self.columns = tuple(counts)
        self.roles = MARKER_ROLES
        self.note_samples({field.marker: field.value} for field in fields)
        check_roles(options.mapping, dict.fromkeys([*ROLES, *FIELDS]))
        chosen = {key: marker.lstrip("\\") for key, marker in options.mapping.items()}
        chosen = with_own_spelling(self.name, chosen, self.columns)
        self.mapping = guess_tiers(fields[: _SAMPLE // 10], self.columns, chosen)
        self.text_marker = self.mapping.get("word", "")
        first = next((marker for marker in counts if marker != TITLE and counts[marker] > 1), "")
        starts_records = first not in self.mapping.values() and counts[first] * 3 > counts[self.text_marker]
        self.head = "ref" if "ref" in counts else first if first and starts_records else self.text_marker
        words, morphs = (
            [each.value for each in fields if each.marker == self.mapping.get(name)] for name in _TIERS[:2]
        )
        self.guess(guess_from_lines(words, morphs))

    def sentences(self) -> Iterator[TextPart]:
        if not self.text_marker:
            message = _(
                "Choose the marker of the text line in %(name)s (on the command line --map word=MARKER). "
                "It has: %(markers)s."
            )
            raise FormatError(message % {"name": self.name, "markers": ", ".join(self.columns[:60])})
        self._warn_of_missing_tiers()
        fields = list(fields_of(self.text.lines(self.advance)))
        for own in texts_in(fields, self.text_marker):
            layout, title = Layout.of(own, self.mapping, self.head), title_field(own, self.text_marker)
            yield TextRecord(
                title.value if title else "",
                (),
                original=verbatim(own).replace("\n", self.text.line_end()),
                media=media_in(own),
                encoding=self.encoding,
            )
            for places in layout.records(own):
                self.record_count += own[places.start].marker == self.head
                yield self._sentence(own[places.start : places.stop], str(places.start), layout)

    def _warn_of_missing_tiers(self) -> None:
        unused = [f"\\{each}" for each in self.columns if each not in (*self.mapping.values(), self.head, TITLE)]
        if "analysis" not in self.mapping and "morph_gloss" in self.mapping:
            unused.insert(0, f"\\{self.mapping['morph_gloss']}")
        if not unused:
            return
        if "analysis" not in self.mapping:
            message = _("No line of morphs was found, so there is no gold. The markers not read are: %(markers)s.")
        elif "morph_gloss" not in self.mapping:
            message = _("No line of glosses was found. The markers not read are: %(markers)s.")
        else:
            return
        self.warn(message % {"markers": some(unused, 12)})

    def _sentence(self, fields: Sequence[Field], place: str, layout: Layout) -> SentenceRecord | Refusal:
        values: dict[str, str] = {}
        for field in fields:
            values[field.marker] = " ".join(filter(None, (values.get(field.marker), field.value)))
        sentence = SentenceRecord(
            (),
            {marker: values[marker] for marker in layout.translations if values.get(marker)},
            id=values.get(self.head, "") if self.head != self.text_marker else "",
            place=place,
            speaker=values.get(self.mapping.get("speaker", SPEAKER), ""),
            start=milliseconds(values.get(BEGIN, "")),
            end=milliseconds(values.get(END, "")),
            line=fields[0].line,
            lines={line: values[marker] for line, marker in layout.of_sentences.items() if values.get(marker)},
        )
        lines = (values.get(self.mapping.get(name, "\\"), "").split() for name in _TIERS)
        if self.as_written and (tokens := _token_for_token(list(lines), self.writing_system)):
            return replace(sentence, tokens=tokens)
        bundles = bundles_in(fields, self.text_marker)
        words = [word for each in bundles for word in self._words(Bundle(each, layout, self.writing_system))]
        words = words if any(word.analysis or word_lines(word) for word in words) else []
        return self.with_tokens(sentence, values.get(self.text_marker, ""), words)

    def _words(self, bundle: Bundle) -> list[TokenRecord]:
        text_line = bundle.fields[self.text_marker]
        if not any(column.cells or column.values for column in bundle.columns):
            return [TokenRecord(word) for word in self.writing_system.words(text_line.value)]
        if self.mapping.get("morph_gloss") in bundle.unmatched:
            self.warn_at(text_line.line, _("The glosses do not line up with the morphs, and are left out."))
        if not bundle.lines_up:
            self.warn_at(text_line.line, unmatched_morphs_warning())
        return [word for column in bundle.columns if (word := column.word(self.writing_system))]


def _token_for_token(lines: Sequence[list[str]], writing: WritingSystem) -> tuple[TokenRecord, ...]:
    """Nothing, unless each line has one token for each of the text's, as in the SIGMORPHON 2023 task."""
    spelled, morphs, glosses = lines
    if {len(morphs), len(glosses)} - {0, len(spelled)}:
        return ()
    morphs, glosses = (
        [each.replace(UNDECIDED, "") for each in line] or [""] * len(spelled) for line in (morphs, glosses)
    )
    tokens: list[TokenRecord] = []
    for text, analysis, gloss in zip(spelled, morphs, glosses, strict=True):
        if is_word(text):
            word = TokenRecord(
                "", analysis=analysis, morph_gloss=gloss_in_notation(analysis, gloss) if analysis else ""
            )
            start = text.find(bare := writing.bare(text))
            tokens += tokens_around(text, [((start, start + len(bare)), word)], writing)
        else:
            tokens.append(TokenRecord(text, is_word=False, analysis=analysis))
    return tuple(tokens)
