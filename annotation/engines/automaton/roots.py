"""The lexicon's roots, found by their spelling or, across scripts, by their sound."""

from collections.abc import Iterable, Mapping
from enum import StrEnum

from annotation.engines.automaton.scripts import Scripts
from annotation.engines.base import Gold, Item
from annotation.engines.glossing.words import WordGlosser
from annotation.engines.grammar import Pack
from lexicon.analysis import UNKNOWN, Analysis, escape, root_key, unbound


class RootStatus(StrEnum):
    LISTED = "listed"
    SOUNDS_LISTED = "listed by sound"
    BARE_ENTRY = "a bare entry"  # a word with no gloss, part of speech or root, which may well be derived
    UNLISTED = "unlisted"


class Roots:
    def __init__(self, scripts: Scripts, glosses: Mapping[str, str], bare: Iterable[str]) -> None:
        self.scripts, self.glosses, self.bare = scripts, glosses, set(bare)
        self._by_sound: dict[str, str] = {}
        for root in sorted(glosses, key=lambda root: (not glosses[root], root)):
            for sound in scripts.readings(root):
                self._by_sound.setdefault(sound, root)

    def status(self, root: str) -> RootStatus:
        if root in self.glosses:
            return RootStatus.LISTED
        if self._alike(root):
            return RootStatus.SOUNDS_LISTED
        return RootStatus.BARE_ENTRY if root in self.bare else RootStatus.UNLISTED

    def is_listed(self, root: str) -> bool:
        return root in self.glosses or bool(self._alike(root))

    def gloss(self, root: str) -> str:
        return self.glosses.get(root) or self.glosses.get(self._alike(root)) or UNKNOWN

    def _alike(self, root: str) -> str:
        return next(filter(None, map(self._by_sound.get, self.scripts.readings(root))), "")


def root_glosses(pack: Pack, scripts: Scripts, dictionary: Iterable[Item], gold: Iterable[Gold]) -> dict[str, str]:
    """Every root that the dictionary or the gold names, with its gloss if it has one."""
    dictionary, gold = list(dictionary), list(gold)
    glosser = WordGlosser.train(pack, dictionary, gold)
    roots = [item.root or item.text for item in dictionary if item.root or item.gloss or item.pos]
    roots += [Analysis.parse(each.analysis).root(each.root) for each in gold]
    # An entry that is written -da is an affix.
    roots = [root for root in roots if unbound(root) and (root[0] != "-" or root[-1] == "-")]
    return {scripts.trimmed(root_key(root)): glosser.line(escape(root)) for root in roots}
