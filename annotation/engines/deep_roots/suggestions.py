"""Affixes that the dictionary's words seem to have and the grammar lacks."""

from collections import defaultdict
from collections.abc import Iterable

from annotation.engines.base import Item, Suggestion
from annotation.engines.deep_roots.parser import Parser
from annotation.engines.deep_roots.vocabulary import Headword

MIN_WORDS = 3
MAX_EXAMPLES = 8


def missing_affixes(parser: Parser, entries: Iterable[Headword]) -> list[Suggestion]:
    """The commonest first."""
    words: dict[tuple[str, str], list[str]] = defaultdict(list)
    for word, root in entries:
        if not root or root == word or " " in word:
            continue
        if match := parser.paper_match(Item(word, root)):
            if not parser.divider.divisions(match.cut.prefix, root):
                words["prefix", _unexplained(parser, match.cut.prefix, root)].append(word)
        elif cuts := parser.matcher.cuts_with_unknown_suffix(word, root):
            words["suffix", cuts[0].suffixes[0]].append(word)
    return [
        Suggestion("affixes", {"form": form, "type": kind, "gloss": ""}, len(found), tuple(found[:MAX_EXAMPLES]))
        for (kind, form), found in sorted(words.items(), key=lambda group: (-len(group[1]), group[0]))
        if len(found) >= MIN_WORDS
    ]


def _unexplained(parser: Parser, string: str, root: str) -> str:
    """What is left of a prefix string when known prefixes are taken off its end: em of emptb, but never one letter."""
    cuts = (at for at in range(2, len(string)) if parser.divider.divisions(string[at:], root))
    return string[: next(cuts, len(string))]
