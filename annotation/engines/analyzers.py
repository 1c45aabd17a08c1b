"""Choose the analyzer that serves a pack, and turn a pack's examples and a file's records into its input."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from annotation.engines.base import Analyzer, Gold, Item
from annotation.engines.grammar import Pack
from annotation.engines.registry import engine_class
from annotation.engines.words.analyzer import WordAnalyzer
from lexicon.formats.records import Record
from lexicon.kept_columns import han_spelling, inflection_of, root_meaning
from lexicon.spelling import normal

# What an item is made from. A file's record and a stored entry both have these.
ITEM_FIELDS = ("text", "root", "gloss", "pos", "frequency", "variant", "is_sentence", "example", "extra")


def analyzer_class(pack: Pack) -> type[Analyzer]:
    """An engine that ranks its own answers, as a tagger of sentences does, is the pack's analyzer."""
    first = engine_class(pack.engines[0])
    return first if issubclass(first, Analyzer) else WordAnalyzer


def item_of(record: Record) -> Item:
    return item_from([getattr(record, name) for name in ITEM_FIELDS])


def item_from(values: Sequence[Any]) -> Item:
    """Given the values of `ITEM_FIELDS`."""
    text, root, gloss, pos, frequency, variant, is_sentence, example, extra = values
    kept = (han_spelling(extra), inflection_of(extra), root_meaning(extra)) if extra else ()
    return Item(normal(text), normal(root), gloss, pos, frequency or 0, variant, is_sentence, normal(example), *kept)


def gold_of_record(record: Record, pack: Pack) -> Gold:
    item = item_of(record)
    analysis = analyzer_class(pack).read(record.analysis, item.text, item.root)
    entry = item if record.dictionary_root is None else replace(item, root=normal(record.dictionary_root))
    return Gold(entry, analysis, item.root, record.morph_gloss)


def example_records(pack: Pack) -> list[Record]:
    return [
        Record(
            row["word"] or row["sentence"],
            is_sentence=not row["word"],
            line=line,
            root=row["root"],
            analysis=row["analysis"],
            gloss=row["gloss"],
            pos=row["pos"],
            frequency=int(row["frequency"]) if row["frequency"].isdecimal() else None,
        )
        for line, row in enumerate(pack.examples, 2)
    ]


def whole_dictionary(dictionary: Sequence[Item], gold: Iterable[Gold], asked: Iterable[Item]) -> list[Item]:
    """The entries that a lexicon holding all three would have. A gold word's root is an answer, so it is left out."""
    others = [Item(each.item.text, is_sentence=each.item.is_sentence) for each in gold]
    listed = {item.text for item in dictionary}
    return [*dictionary, *{item.text: item for item in (*others, *asked) if item.text not in listed}.values()]
