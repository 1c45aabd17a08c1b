"""The thesis's measures: boundary precision, recall and F, and the percentage of words cut perfectly."""

from collections.abc import Callable, Mapping, Sequence
from itertools import combinations

from annotation.engines.base import Cell, Gold, Table
from annotation.engines.evaluation.folds import by_item
from annotation.engines.grammar import Pack
from annotation.engines.infixer.patterns import pack_patterns
from annotation.engines.infixer.sounds import unhyphenated
from annotation.engines.infixer.thesis import Corpus, Thesis, commonest
from lexicon.analysis import COPY_SIGN, Analysis, cuts
from lexicon.messages import gettext as _
from lexicon.messages import gettext_noop
from lexicon.spelling import fold

# With more sets than this, each is tried alone and all together, not in every combination.
MAX_COMBINED_SETS = 3
FIGURES = (gettext_noop("Precision"), gettext_noop("Recall"), gettext_noop("F"), gettext_noop("Percent correct"))
PUBLISHED, BY_FRAMES = gettext_noop("Published method"), gettext_noop("Frames and the word list, with no gold")
_INFIX, _COPY, _BOTH = gettext_noop("an infix"), gettext_noop("a copy"), gettext_noop("an infix and a copy")
_NEITHER, _PREFIXED = gettext_noop("no infix and no copy"), gettext_noop("a prefix before an infix or a copy")


def boundaries(word: str, analysis: Analysis) -> set[int]:
    """Where an analysis cuts the word's own letters. An infix has a cut on each side."""
    return cuts(unhyphenated(word), analysis)


def figures(analyse: Callable[[str], str], test: Sequence[Gold]) -> tuple[float, ...]:
    """Each word is judged against the nearest of its gold analyses."""
    right: dict[str, list[Analysis]] = {}
    for each in test:
        right.setdefault(fold(each.item.text), []).append(Analysis.parse(each.analysis))
    shared = found = wanted = perfect = 0
    for word, analyses in right.items():
        proposed = Analysis.parse(analyse(word))
        cuts = boundaries(word, proposed)
        nearest = min((boundaries(word, each) for each in analyses), key=lambda gold: len(gold ^ cuts))
        shared, found, wanted = shared + len(cuts & nearest), found + len(cuts), wanted + len(nearest)
        perfect += any(boundaries(word, each) == cuts and _processes(each) == _processes(proposed) for each in analyses)
    shares = shared / (found or 1), shared / (wanted or 1), 2 * shared / (found + wanted or 1)
    return (*(round(share, 3) for share in shares), round(100 * perfect / (len(right) or 1), 1))


def by_kind(thesis: Thesis, by_frames: Callable[[str], str], test: Sequence[Gold]) -> Table:
    """The thesis has a test set for each of the first four kinds. Its patterns hardly look behind a prefix."""
    kinds: dict[str, list[Gold]] = {kind: [] for kind in (_INFIX, _BOTH, _COPY, _NEITHER, _PREFIXED)}
    for each in test:
        kinds[_kind(Analysis.parse(each.analysis))].append(each)
    rows: list[tuple[Cell, ...]] = [
        (_(kind), len(by_item(gold)), thesis_figures(thesis, gold)[-1], figures(by_frames, gold)[-1])
        for kind, gold in kinds.items()
        if gold
    ]
    columns = (gettext_noop("Words with"), gettext_noop("Words"), PUBLISHED, BY_FRAMES)
    return Table("kinds_of_words", gettext_noop("Percent correct, by kind of word"), columns, rows)


def comparison(pack: Pack, frequencies: Mapping[str, int], test: Sequence[Gold]) -> Table:
    names = list(dict.fromkeys(row["set"] for row in pack.tables["patterns"]))
    sizes = range(len(names) + 1) if len(names) <= MAX_COMBINED_SETS else (0, 1, len(names))
    words = commonest(frequencies, int(pack.number("comparison_words")))
    corpus = Corpus(pack, {fold(each.item.text): 1 for each in test} | words)
    rows: list[tuple[Cell, ...]] = []
    for chosen in (chosen for size in sizes for chosen in combinations(names, size)):
        rows.append((" ".join(chosen) or "–", *thesis_figures(Thesis(corpus, pack_patterns(pack, chosen)), test)))
    note = gettext_noop("The published method with each set of patterns, trained on a short word list to save time.")
    return Table("pattern_sets", gettext_noop("Sets of patterns"), (gettext_noop("Sets"), *FIGURES), rows, note)


def thesis_figures(thesis: Thesis, test: Sequence[Gold]) -> tuple[float, ...]:
    return figures(lambda word: thesis.answer(word).analysis, test)


def _kind(analysis: Analysis) -> str:
    infixes, has_copy = _processes(analysis)
    if not infixes and not has_copy:
        return _NEITHER
    first, *others = analysis.segments
    if not first.infixes and others[0].sign != COPY_SIGN:
        return _PREFIXED
    if infixes:
        return _BOTH if has_copy else _INFIX
    return _COPY


def _processes(analysis: Analysis) -> tuple[list[str], bool]:
    infixes = [fold(infix.form) for segment in analysis.segments for infix in segment.infixes]
    return infixes, any(segment.sign == COPY_SIGN for segment in analysis.segments)
