"""Tables for people to read: what the gold has shown, and the paper's two measures."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from annotation.engines.base import Analyzer, Cell, Gold, Item, Table
from annotation.engines.evaluation.folds import by_item
from annotation.engines.stem_suffix.memory import GoldCut, gold_cut
from annotation.engines.stem_suffix.segmenter import Segmenter
from annotation.engines.stem_suffix.suffixes import AffixTables
from lexicon.analysis import AFFIX_SIGN, Analysis
from lexicon.messages import gettext as _
from lexicon.messages import gettext_noop

EXAMPLES = 3
_WORDS, _EXAMPLES = gettext_noop("Gold words"), gettext_noop("Examples")


def learned(segmenter: Segmenter, decided: Sequence[tuple[str, GoldCut]]) -> list[Table]:
    grammar, alphabet = segmenter.grammar, segmenter.grammar.alphabet
    samples = [text for text, _cut in decided[:50]]
    scripts = Counter(alphabet.word(text).script for text in samples)
    script = max(scripts, key=scripts.__getitem__, default=0)
    singles: dict[str, list[str]] = {form: [] for form in grammar.suffixes}
    compounds: dict[str, list[str]] = defaultdict(list)
    changed: dict[tuple[str, ...], list[str]] = defaultdict(list)
    new_stems: dict[str, list[str]] = defaultdict(list)
    for text, cut in decided:
        for form in dict.fromkeys(cut.forms):
            singles.setdefault(form, []).append(text)
        if len(cut.forms) > 1:
            compounds[AFFIX_SIGN.join(alphabet.write(form, script) for form in cut.forms)].append(text)
        if cut.surface and cut.surface != cut.stem:
            changed[tuple(alphabet.write(each, script, starts_word=True) for each in (cut.stem, cut.surface))].append(
                text
            )
        if cut.stem not in segmenter.stems.classes:
            new_stems[alphabet.write(cut.stem, script, starts_word=True)].append(text)
    described: dict[tuple[str, ...], list[str]] = {}
    for form, words in singles.items():
        rows = grammar.suffixes.get(form, [])
        glosses = ", ".join(dict.fromkeys(row.gloss for row in rows if row.gloss))
        types = ", ".join(sorted({str(row.harmony_type()) for row in rows}))
        described[alphabet.write(form, script), glosses, types] = words
    tables = [
        Table(
            "suffixes",
            gettext_noop("Single suffixes"),
            (gettext_noop("Suffix"), gettext_noop("Gloss"), gettext_noop("Harmony type"), _WORDS, _EXAMPLES),
            _counted(described),
            gettext_noop(
                "Type 1 has one form. The last letter chooses the form of type 2, the last vowel that of type 3, "
                "and both that of type 4. A suffix with no type is in the gold and not in the grammar."
            ),
        ),
        Table(
            "compound_suffixes",
            gettext_noop("Compound suffixes in the gold"),
            (gettext_noop("Suffixes"), _WORDS, _EXAMPLES),
            _counted({(name,): words for name, words in compounds.items()}),
        ),
        Table(
            "weakened_stems",
            gettext_noop("Stems that change before a suffix"),
            (gettext_noop("Stem"), gettext_noop("As spelled"), _WORDS, _EXAMPLES),
            _counted(changed),
        ),
        Table(
            "new_stems",
            gettext_noop("Gold stems that the dictionary lacks"),
            (gettext_noop("Stem"), _WORDS, _EXAMPLES),
            _counted({(name,): words for name, words in new_stems.items()}),
        ),
    ]
    return [table for table in tables if table.rows]


def _counted(groups: dict[tuple[str, ...], list[str]]) -> list[tuple[Cell, ...]]:
    ordered = sorted(groups.items(), key=lambda group: -len(group[1]))
    return [(*cells, len(words), tuple(words[:EXAMPLES])) for cells, words in ordered]


class Accuracies:
    """How often the first answer has a gold stem, and how often it is a gold analysis."""

    def __init__(self, grammar: AffixTables) -> None:
        self.words = 0
        self._grammar = grammar
        self._outcomes: dict[bool, list[tuple[bool, bool, bool]]] = {True: [], False: []}

    def add(self, analyzer: Analyzer, test: Sequence[Gold], segmenter: Segmenter) -> None:
        for item, right in by_item(test).items():
            self.words += 1
            cuts = [gold_cut(self._grammar, item.text, Analysis.parse(each.analysis), each.root) for each in right]
            known = any(segmenter.knows(cut.stem) for cut in cuts)
            bare = Item(item.text)
            for is_paper, answers in ((True, analyzer.paper(bare)), (False, analyzer.propose(bare, 1))):
                found = [
                    gold_cut(self._grammar, item.text, Analysis.parse(each.analysis), each.root) for each in answers[:1]
                ]
                boundary = any(_same_boundary(mine, cut) for mine in found for cut in cuts)
                self._outcomes[is_paper].append((known, boundary, any(mine in cuts for mine in found)))

    def table(self) -> Table:
        rows: list[tuple[Cell, ...]] = []
        for is_paper, method in ((False, _("with the ranker")), (True, _("the paper's method"))):
            for wanted, stems in (((True, False), _("all")), ((True,), _("known")), ((False,), _("unknown"))):
                if chosen := [each for each in self._outcomes[is_paper] if each[0] in wanted]:
                    shares = [round(100 * sum(each[at] for each in chosen) / len(chosen), 1) for at in (1, 2)]
                    rows.append((method, stems, len(chosen), *shares))
        return Table(
            "stem_and_suffix_accuracy",
            gettext_noop("Stem boundary and whole segmentation"),
            (
                gettext_noop("Method"),
                gettext_noop("Stems"),
                gettext_noop("Words"),
                gettext_noop("Stem boundary right (%)"),
                gettext_noop("Whole segmentation right (%)"),
            ),
            rows,
            gettext_noop("The boundary is right if it falls in the right place, whichever vowel was recovered."),
        )


def _same_boundary(one: GoldCut, other: GoldCut) -> bool:
    if one.prefixes != other.prefixes:
        return False
    return one.stem == other.stem or (bool(one.surface) and one.surface == other.surface)
