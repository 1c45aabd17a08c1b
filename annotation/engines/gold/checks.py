"""Named checks that find doubtful gold. A finding is a question for the expert, and changes nothing."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from annotation.engines.base import Analyzer, Gold, Item, Progress
from annotation.engines.evaluation.folds import by_item, folds
from annotation.engines.gold.misplaced import on_a_homograph, on_another_word
from annotation.engines.learner.declarations import learner_leads
from lexicon.analysis import Analysis, GlossedWord, comparable, unescape
from lexicon.analysis.placeholders import is_placeholder
from lexicon.messages import gettext_noop
from lexicon.spelling import fold

FIRM = 0.9
FOLDS = 4


@dataclass(frozen=True)
class Material:
    analyzer: Analyzer  # trained on no gold, which would excuse itself as a list of exceptions
    dictionary: Sequence[Item]
    gold: Sequence[Gold]
    progress: Progress
    decided_for: Mapping[Gold, str]  # where a person decided an entry that was then spelled otherwise


Finding = tuple[Gold, str]  # the gold, and what stands against it


@dataclass(frozen=True)
class GoldCheck:
    id: str
    title: str
    evidence: str  # what a finding's second part is
    find: Callable[[Material], Iterator[Finding]]
    needs_morphs: bool = True


def _misspelled(material: Material) -> Iterator[Finding]:
    analyzer = material.analyzer
    # Where the sound rules are learned and not given, a word is asked of a model that never saw it.
    learns_rules = learner_leads(analyzer.pack)
    parts = folds(material.gold, FOLDS) if learns_rules else [([], list(material.gold))]
    for known, held_out in parts:
        model = type(analyzer).train(analyzer.pack, material.dictionary, known) if known else analyzer
        for each in held_out:
            if not model.check(replace(each.item, root=each.root), each.analysis).spells:
                yield each, Analysis.parse(each.analysis).joined()
        material.progress(0.1)


def _cut_two_ways(material: Material) -> Iterator[Finding]:
    cuts: dict[tuple[bool, str], dict[str, list[Gold]]] = defaultdict(lambda: defaultdict(list))
    for each in material.gold:
        analysis = Analysis.parse(fold(each.analysis))
        centre = analysis.root_index(each.root)
        for is_prefix, side in ((True, analysis.segments[:centre]), (False, analysis.segments[centre + 1 :])):
            if side:
                printed = comparable(str(Analysis(side))) + ("-" if is_prefix else "")
                cuts[is_prefix, Analysis(side).joined()][printed].append(each)
    for ways in cuts.values():
        counts = Counter({printed: len(words) for printed, words in ways.items()}).most_common()
        for printed, _count in counts[1:]:
            for each in ways[printed]:
                yield each, ", ".join(f"{way} ×{count}" for way, count in counts)


def _gloss_count(material: Material) -> Iterator[Finding]:
    for each in material.gold:
        if not GlossedWord.read(each.analysis, each.root, each.morph_gloss).glosses_match:
            yield each, each.morph_gloss


def _rejected(material: Material) -> Iterator[Finding]:
    analyzer = material.analyzer
    for number, (known, held_out) in enumerate(folds(material.gold, FOLDS)):
        model = type(analyzer).train(analyzer.pack, material.dictionary, known)
        for item, right in by_item(held_out).items():
            for answer in model.propose(item, 1):
                if answer.confidence >= FIRM and (model.score(right).accuracy or 0) < 1:
                    yield right[0], f"{answer.analysis} ({answer.confidence:.2f})"
        material.progress((number + 1) / FOLDS)


def _placeholders(material: Material) -> Iterator[Finding]:
    for each in material.gold:
        if is_placeholder(unescape(each.analysis), each.item.text):
            yield each, ""


def _misplaced(material: Material) -> Iterator[Finding]:
    tick = partial(material.progress, 0.05)
    return on_another_word(material.analyzer, material.dictionary, material.gold, material.decided_for, tick)


CHECKS = (
    GoldCheck(
        "wrong-word",
        gettext_noop("The analysis seems to be another entry's"),
        gettext_noop("That entry"),
        _misplaced,
        needs_morphs=False,
    ),
    GoldCheck(
        "wrong-homograph",
        gettext_noop("The analysis fits a homograph better"),
        gettext_noop("That entry"),
        lambda material: on_a_homograph(material.dictionary, material.gold),
    ),
    GoldCheck("placeholder", gettext_noop("A note stands in place of an analysis"), "", _placeholders),
    GoldCheck(
        "spelling",
        gettext_noop("The analysis does not spell its word"),
        gettext_noop("Its morphs run together"),
        _misspelled,
    ),
    GoldCheck("two-cuts", gettext_noop("One string is cut in two ways"), gettext_noop("In the gold"), _cut_two_ways),
    GoldCheck(
        "gloss-count", gettext_noop("The glosses do not match the morphs"), gettext_noop("Glosses"), _gloss_count
    ),
    GoldCheck(
        "model-rejects",
        gettext_noop("A model trained without it firmly disagrees"),
        gettext_noop("It proposes"),
        _rejected,
        needs_morphs=False,
    ),
)


def run_checks(material: Material) -> dict[str, list[Finding]]:
    """Misplaced gold is reported once: the later checks would find it again, and learn from it."""
    found = {}
    for check in CHECKS:
        if material.analyzer.has_morphs or not check.needs_morphs:
            found[check.id] = list(check.find(material))
            if check.find in (_misplaced, _placeholders):
                misplaced = {gold for gold, _ in found[check.id]}
                material = replace(material, gold=[each for each in material.gold if each not in misplaced])
    return found
