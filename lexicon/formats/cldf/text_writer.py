"""Write texts as a CLDF table of examples."""

from collections.abc import Iterable, Iterator, Mapping
from typing import BinaryIO

from lexicon.formats.cldf.reader import SOURCE_ID, TEXT_TITLE
from lexicon.formats.cldf.writer import LANGUAGE, LANGUAGE_TABLE, Row, language_row, table_schema, write_data_set
from lexicon.formats.interlinear.cells import UNDECIDED, columns_of, seconds, word_cell
from lexicon.formats.interlinear.export_notes import ExportNotes
from lexicon.formats.interlinear.further_lines import LITERAL, NOTE, kind_of
from lexicon.formats.interlinear.languages import is_unknown, translation_tags
from lexicon.formats.interlinear.records import TextRecord
from lexicon.formats.records import About

_EXAMPLES = (
    "ID:id! Language_ID:languageReference! Primary_Text:primaryText! Analyzed_Word:analyzedWord Gloss:gloss "
    "Translated_Text:translatedText Meta_Language_ID:metaLanguageReference "
    f"{SOURCE_ID} {TEXT_TITLE} Speaker Start End Other_Translations Comment:comment Literal_Translation"
)


def write_cldf(texts: Iterable[TextRecord], about: About, file: BinaryIO, notes: ExportNotes) -> None:
    tables = [table_schema("languages.csv", *LANGUAGE_TABLE), table_schema("examples.csv", "ExampleTable", _EXAMPLES)]
    write_data_set("Generic", about.name, tables, _cldf_rows(texts, about), file)


def _cldf_rows(texts: Iterable[TextRecord], about: About) -> Iterator[Row]:
    yield language_row(about)
    languages: dict[str, None] = {}
    for text_number, text in enumerate(texts, 1):
        tags = translation_tags(text)
        for number, sentence in enumerate(text.sentences, 1):
            columns = list(columns_of(sentence, about.writing_system))
            cells = [word_cell(word, about.writing_system) for _spelled, word in columns if word]
            lines = ["\t".join(cell[at] or UNDECIDED for cell in cells) for at in (0, 1)]
            spelled = " ".join(spelled for spelled, _word in columns)
            main, *others = [(tags[name], each) for name, each in sentence.translations.items()] or [("", "")]
            language = "" if is_unknown(main[0]) else main[0]
            languages[language] = None
            yield "examples.csv", [
                f"{text_number}-{number}", LANGUAGE, spelled, *lines, main[1], language, sentence.id, text.title,
                sentence.speaker, seconds(sentence.start), seconds(sentence.end),
                "\n".join(f"{tag}: {translation}" for tag, translation in others),
                *(_joined(sentence.lines, kind) for kind in (NOTE, LITERAL)),
            ]  # fmt: skip
    for tag in filter(None, languages):
        yield "languages.csv", [tag, tag, ""]


def _joined(lines: Mapping[str, str], kind: str) -> str:
    return "\n".join(value for line, value in lines.items() if value and kind_of(line) == kind)
