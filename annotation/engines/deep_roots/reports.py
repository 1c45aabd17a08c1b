"""What the engine has learned, as tables for an expert to read."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from annotation.engines.base import Cell, Step, Table
from annotation.engines.deep_roots.cuts import GoldWord, infix_token
from annotation.engines.deep_roots.parser import Parser
from annotation.engines.deep_roots.prefixes import START, token_types
from annotation.engines.deep_roots.stems import BY_EXPERT, Stems
from lexicon.analysis import AFFIX_SIGN
from lexicon.messages import gettext_noop

_PREFIX = gettext_noop("Prefix")
_COUNT = gettext_noop("Count")
_PROBABILITY = gettext_noop("Probability")
_WORDS = gettext_noop("Words")
_ROOT = gettext_noop("Root")


def learned_tables(parser: Parser, gold_words: Sequence[GoldWord]) -> list[Table]:
    stems = parser.stems
    return [*_prefix_tables(parser, gold_words), _deep_roots(stems), _mappings(stems), _exceptions(stems)]


def root_note(stems: Stems, root: str) -> tuple[Step, ...]:
    deep = stems.deep_root(root)
    if deep is None:
        return ()
    rule = BY_EXPERT if root in stems.overrides else gettext_noop("deep root")
    agreeing = stems.induction.deep_roots.get(root, {}).get(deep, ())
    return Step(rule, deep), Step(gettext_noop("forms that agree"), str(len(agreeing)))


def news(before: Parser, after: Parser, word: GoldWord) -> list[Step]:
    """What is known after this gold word that was not known before it."""
    root, steps = word.root, []
    if not before.vocabulary.knows(root) and root != word.word:
        steps.append(Step(gettext_noop("a new root"), root))
    if (deep := after.stems.deep_root(root)) not in (None, before.stems.deep_root(root) or root):
        steps.append(Step(gettext_noop("a new deep root"), f"{root} → {deep}"))
    if (cut := word.cut(after.sounds)) and not before.stems.link(root, cut):
        irregular = after.stems.exceptions.get((cut.stem, bool(cut.suffixes)), ())
        steps += [Step(gettext_noop("an exception"), f"{root} → {cut.stem}")] if root in irregular else []
    prefixes = [each for each in after.affixes.prefixes if each not in before.affixes.prefixes]
    steps += [Step(gettext_noop("a new prefix"), each + AFFIX_SIGN) for each in prefixes]
    if word.infixes in after.affixes.infixes and word.infixes not in before.affixes.infixes:
        steps.append(Step(gettext_noop("a new infix"), "".join(map(infix_token, word.infixes))))
    if word.suffixes and word.suffixes not in before.affixes.suffixes:
        steps.append(Step(gettext_noop("a new suffix"), "".join(AFFIX_SIGN + each for each in word.suffixes)))
    return steps


def _prefix_tables(parser: Parser, gold_words: Sequence[GoldWord]) -> list[Table]:
    model = parser.model
    words: dict[str | tuple[str, str], set[str]] = defaultdict(set)
    for gold_word in gold_words:
        for pair in pairwise((START, *gold_word.tokens)):
            words[pair].add(gold_word.word)
            words[pair[1]].add(gold_word.word)
    tokens = sorted(token_types(parser.affixes), key=lambda token: (-model.counts[token], token))
    pairs = sorted(model.pairs, key=lambda pair: (pair[0], -model.pairs[pair], pair[1]))
    return [
        Table(
            "prefixes",
            gettext_noop("Prefix model"),
            (_PREFIX, _COUNT, _PROBABILITY, _WORDS),
            [(each, model.counts[each], round(model.unigram(each), 4), tuple(sorted(words[each]))) for each in tokens],
            gettext_noop("Counts in the gold, and probabilities after λ is added to each. RED is any reduplicant."),
        ),
        Table(
            "prefix_pairs",
            gettext_noop("Prefix pairs"),
            (gettext_noop("After"), _PREFIX, _COUNT, _PROBABILITY, _WORDS),
            [
                (*pair, model.pairs[pair], round(model.probability(*pair), 4), tuple(sorted(words[pair])))
                for pair in pairs
            ],
            gettext_noop(
                "$ is the start of the word. A pair that is not listed gets α times the prefix's probability."
            ),
        ),
    ]


def _deep_roots(stems: Stems) -> Table:
    rows: list[tuple[Cell, ...]] = []
    for root in sorted({*stems.induction.deep_roots, *stems.overrides}):
        shown, deep = stems.induction.deep_roots.get(root, {}), stems.deep_root(root) or root
        agreeing = tuple(shown.get(deep, ()))
        others = tuple(word for other, words in shown.items() if other != deep for word in words)
        rows.append((root, deep, "✓" if root in stems.overrides else "", len(agreeing), agreeing, others))
    columns = (
        _ROOT,
        gettext_noop("Deep root"),
        gettext_noop("Set by an expert"),
        gettext_noop("Forms that agree"),
        _WORDS,
        gettext_noop("Words that disagree"),
    )
    note = gettext_noop("A root's form before a suffix, as most of its suffixed words show it.")
    return Table("deep_roots", gettext_noop("Deep roots"), columns, rows, note)


def _mappings(stems: Stems) -> Table:
    words = {root: next(iter(shown.values())) for root, shown in stems.induction.deep_roots.items()}
    rows: list[tuple[Cell, ...]] = [
        (ending, deep, len(roots), tuple(roots), tuple(word for root in roots for word in words[root]))
        for ending, found in sorted(stems.induction.mappings.items())
        for deep, roots in found.items()
    ]
    columns = (gettext_noop("End of the root"), gettext_noop("End of the deep root"), _COUNT, gettext_noop("Roots"))
    note = gettext_noop("Tried, commonest first, on a root whose own deep root does not spell the word.")
    return Table("mappings", gettext_noop("Deep-root mapping table"), (*columns, _WORDS), rows, note)


def _exceptions(stems: Stems) -> Table:
    rows = sorted(
        (root, stem + AFFIX_SIGN if suffixed else stem, tuple(sorted(words)))
        for (stem, suffixed), roots in stems.exceptions.items()
        for root, words in roots.items()
    )
    note = gettext_noop("Stems in the gold that no rule gives. Each is then tried on the root's other words.")
    return Table("exceptions", gettext_noop("Exceptions"), (_ROOT, gettext_noop("Written as"), _WORDS), rows, note)
