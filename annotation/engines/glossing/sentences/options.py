"""List what a word may be: as it was decided before, with other glosses, or as the lexicon's model cuts it."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence

from annotation.engines.base import Answer
from annotation.engines.glossing.corpus import Corpus
from annotation.engines.glossing.glossed import Glossed, glossed
from annotation.engines.glossing.parsing.readings import Option, Reader
from annotation.engines.glossing.sentences.memory import TextMemory, links_of
from lexicon.analysis import UNKNOWN, comparable, escape, is_complete
from lexicon.analysis.belonging import likeness
from lexicon.spelling import fold

Lookup = Callable[[str], Sequence[Answer]]
MIN_CUTS, MAX_CUTS = 3, 6
_LIKELY_CUT = 0.01  # beside the first
_UNPROPOSED_CUT = 0.005
MAX_DECIDED, MAX_NEW, MAX_OTHER = 8, 10, 5
# A word that was decided this often is not given glosses that it never had.
WELL_KNOWN = 12
_PAIR = 0.5  # the value of a feature for one pair, which is seldom seen and so must move slowly
_MAX_KEPT = 20_000


class Lister:
    def __init__(self, memory: TextMemory, corpus: Corpus, has_pack: bool) -> None:
        self.memory, self.corpus = memory, corpus
        self._reader = Reader(memory.morphology, has_pack)
        self._kept: dict[tuple[object, ...], list[Option]] = {}
        self._kept_at = memory.changes

    def options(
        self, spelling: str, word: str, cuts: Lookup, gold: Lookup, says: Callable[[str], float]
    ) -> list[Option]:
        """The likeliest first. `says` gives the translation's log odds for a gloss."""
        entries = list(gold(spelling))
        is_known = entries or self.memory.words.total(word) or self.memory.cuts.total(word)
        answers = entries if is_known else [each for each in cuts(spelling) if each.analysis][:MAX_CUTS]
        if self._kept_at != self.memory.changes or len(self._kept) > _MAX_KEPT:
            self._kept, self._kept_at = {}, self.memory.changes
        key = (
            word,
            bool(entries),
            *((each.analysis, each.morph_gloss, each.root, each.confidence) for each in answers),
        )
        if key not in self._kept:
            self._kept[key] = self._of_known(word, entries) if is_known else self._of_new(word, answers)
        return self._shortlist(word, self._kept[key], says)

    def options_for_cut(self, word: str, given: Glossed, says: Callable[[str], float]) -> list[Option]:
        """The cut is settled, and so is each gloss that is given."""
        found = [each for each in self._of_known(word, []) if _agrees(each.glossed, given)]
        if not found:
            found = self._reader.glossings(word, Answer(given.analysis, given.root), given.glosses)
            for option in found:
                option.features["cut"] = 0
        return self._shortlist(word, found, says)

    def _shortlist(self, word: str, options: Sequence[Option], says: Callable[[str], float]) -> list[Option]:
        def promise(option: Option) -> float:
            return option.log_chance + sum(map(says, option.glosses)) + option.features.get("cut", 0) / 2

        decided = [each for each in options if "decided" in each.features]
        others = sorted((each for each in options if "decided" not in each.features), key=promise, reverse=True)
        found = [*decided, *others[: MAX_OTHER if decided else MAX_NEW]]
        # The word model's first cut always has a place, since it knows affixes that nobody has glossed.
        if not any("cut rank 0" in each.features for each in found):
            found += [each for each in others if "cut rank 0" in each.features][:1]
        best = max(each.log_chance for each in options)
        for option in found:
            if not option.is_described:
                option.is_described = True
                inside = self._inside(option) if len(options) > 1 or option.gap is not None else {}
                inside |= {"reading": max(option.log_chance - best, -12), "sounds": max(option.log_spelling, -12)}
                inside["spells"] = 4 * (likeness(word, option.glossed.analysis) - 1)
                option.features |= {f"{option.kind}: {name}": value for name, value in inside.items() if value}
        return found

    def _of_known(self, word: str, entries: Sequence[Answer]) -> list[Option]:
        seen, total = self.memory.words.seen(word), self.memory.words.total(word)
        counts, commonest = defaultdict[str, float](float), dict[str, Glossed]()
        for each, count in sorted(seen.items(), key=lambda pair: (-pair[1], pair[0])):
            counts[each.morph_gloss] += count
            commonest.setdefault(each.morph_gloss, each)
        latest, found = self.memory.latest(word), dict[str, Option]()
        for line in dict.fromkeys([*sorted(counts, key=lambda line: -counts[line])[:MAX_DECIDED], *latest]):
            found[line] = self._reader.as_decided(word, commonest[line])
            found[line].features = {
                "decided": 1,
                "share": math.log(counts[line] / total),
                "times": math.log(counts[line]),
                "spread": math.log(len(self.memory.stretches.seen((word, line)))),
                "once": float(counts[line] == 1),
                "latest": float(line in latest),
            }
        for entry in entries:
            if is_complete(entry.morph_gloss):
                option = self._reader.as_decided(word, glossed(entry.analysis, entry.morph_gloss, entry.root))
                option.features = {"decided": 1, "share": -math.log(total + 1)}
                found.setdefault(option.glossed.morph_gloss, option).root = option.root
        complete = {comparable(each.analysis) for each in found.values()}
        cuts = [*((each.analysis, each.root) for each in found.values()), *sorted(self.memory.cuts.seen(word))]
        options = {each.identity: each for each in found.values()}
        for cut in (*entries, *(Answer(*each) for each in dict.fromkeys(cuts))):
            is_glossed = comparable(cut.analysis) in complete
            for option in self._reader.glossings(word, cut) if 0 < total < WELL_KNOWN or not is_glossed else ():
                option.features["never so"] = math.log(total + 1)
                if option.gap is None or not is_glossed:
                    options.setdefault(option.identity, option)
        return list(options.values())

    def _of_new(self, word: str, answers: Sequence[Answer]) -> list[Option]:
        """The parser's readings, and those of the word model's cuts."""
        found = {option.identity: option for option in self._reader.parsed(word)}
        cuts: dict[str, dict[str, float]] = {}
        for rank, answer in enumerate(answers or [Answer(escape(word), word)]):
            if rank >= MIN_CUTS and answer.confidence < _LIKELY_CUT * answers[0].confidence:
                break
            cut = {"cut": math.log(answer.confidence + _UNPROPOSED_CUT), f"cut rank {min(rank, 3)}": 1}
            cuts.setdefault(comparable(answer.analysis), cut)
            for option in self._reader.glossings(word, answer):
                option.log_chance = max(option.log_chance, found.get(option.identity, option).log_chance)
                found[option.identity] = option
        for (analysis, _glosses), option in found.items():
            option.features |= cuts.get(analysis) or {"cut": math.log(_UNPROPOSED_CUT), "parser only": 1}
        return list(found.values())

    def _inside(self, option: Option) -> dict[str, float]:
        word, memory, glosser = option.glossed, self.memory, self.memory.morphology.glosser
        found = defaultdict[str, float](float, length=len(word.forms))
        rarest = 50.0
        for at, (form, gloss) in enumerate(zip(word.forms, word.glosses, strict=True)):
            if gloss == UNKNOWN:
                found["gaps"] += 1
                found[f"gap of {min(len(form), 7)}"] = 1
                continue
            key = option.senses[at].key
            anywhere = {gloss: glosser.decided.chance(key, gloss, 0.3)}
            found["morphs"] += math.log(glosser.narrowed(option.senses, at, anywhere)[gloss])
            found["uses"] += math.log(memory.uses.chance(form, gloss, 0.01))
            found[f"{form} is {gloss}"] = _PAIR
            rarest = min(rarest, glosser.decided.seen(key).get(gloss, 0))
            if gloss not in glosser.decided.seen(key):
                found["other sense"] += math.log(1 + glosser.decided.total(key))
                found["renamed"] += glosser.is_renamed(key)
        found["rarest"] = math.log(rarest + 0.5)
        for contexts, tag in links_of(word):
            chance = 0.01
            for context in contexts:
                chance = memory.chains.chance(context, tag, chance)
            found["chain"] += math.log(chance) / 2
            found[f"{contexts[1][0]} then {tag}"] = _PAIR
        # The two halves of a circumfix stand apart.
        for at, tag in enumerate(word.tags):
            found |= {f"{tag} with {later}": _PAIR for later in word.tags[at + 2 :]}
        return found


def _agrees(word: Glossed, given: Glossed) -> bool:
    pairs = zip(word.glosses, given.glosses, strict=False)
    return fold(word.analysis) == fold(given.analysis) and all(new in (old, UNKNOWN) for old, new in pairs)
