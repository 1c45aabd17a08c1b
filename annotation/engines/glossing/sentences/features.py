"""Describe a word's options: by themselves, and against their sentence."""

import math
from collections.abc import Sequence

from annotation.engines.glossing.counts import Sightings
from annotation.engines.glossing.english import FUNCTION_WORDS, PLURAL
from annotation.engines.glossing.glossed import EDGE, LEXICAL, Glossed, Line, beside, tag_of
from annotation.engines.glossing.parsing.readings import Option
from annotation.engines.glossing.sentences.associations import Context
from annotation.engines.glossing.sentences.memory import TextMemory, phrases_of
from annotation.engines.glossing.sentences.parallels import Parallels
from annotation.engines.glossing.sentences.translations import TranslationHints, said_as
from lexicon.analysis import UNKNOWN

# Until there is gold to fit them. They were set by hand, and tried on the first hundred sentences of seven languages.
DEFAULT_WEIGHTS = {
    "prior:words": 100,
    "decided": 2.0, "share": 0.8, "never so": -0.5, "cut": 0.2, "latest": 1.5,
    "phrase before": 0.6, "phrase after": 0.6, "phrase between": 1.0, "phrase stop": 0.5, "parallel morphs": 0.4,
    "ending tags before": 0.3, "start tags before": 0.3, "ending after": 0.5, "ending tags after": 0.3,
    "known: morphs": 0.2, "known: said": 1.1, "known: reading": 0.2, "known: strongest": 1.0,
    "new: reading": 0.7, "new: morphs": 0.4, "new: said": 0.7, "new: strongest": 1.0, "new: length": 0.4,
    "new: other sense": -1.0, "new: renamed": -1.0, "plural": 0.8, "name": 2.0, "new: chain": 0.2, "new: gaps": -2.0,
    "guess: none": 0.5, "guess: translation": -2.5, "guess: unexplained": 2.5, "guess: sounds alike": 3.0,
    "guess: like a stem": -1.0, "guess: likeness": 1.0, "guess: name": 1.5, "guess: number": 3.0,
    "guess: left over": 2.0, "guess: short": -2.0, "guess: cooccurs": 3.0, "guess: not elsewhere": -1.0,
}  # fmt: skip
WEIGHTS_WITH_A_PACK = {"cut": 1.0, "new: reading": 0.4, "parser only": -1.0}
NEAR, FAR, SAYS = 1.0, 0.5, 2.0
_CLEAR_SUPPORT = 2.0  # log odds
_PAIR = 0.7
_OUTSIDE = Glossed(EDGE, EDGE, EDGE, (EDGE,), (EDGE,), (EDGE,))


class OptionDescriber:
    """`taken` holds what each word of the sentence is taken to be so far."""

    def __init__(self, memory: TextMemory, line: Line, translation: TranslationHints, taken: Sequence[Glossed]) -> None:
        self.memory, self.line, self.translation, self.taken = memory, line, translation, taken
        self._parallels = Parallels(memory, line)
        self._said = {f"says {word}": SAYS / math.sqrt(len(translation.written) + 4) for word in translation.written}

    def features(self, index: int, options: Sequence[Option]) -> list[dict[str, float]]:
        if len(options) == 1:
            return [{}]
        elsewhere = {gloss for at, each in enumerate(self.taken) if at != index for gloss in each.glosses}
        phrases = [each for each in phrases_of(self.line, index) if self.memory.phrases.total(each)]
        sides, tags = (
            self.memory.neighbours(self.line, self.taken, index),
            [self.memory.tags(each.glossed) for each in options],
        )
        starts = _by_neighbours("start", self.memory.first_tags, sides, {each[0] for each in tags})
        endings = _by_neighbours("ending", self.memory.last_tags, sides, {each[-1] for each in tags})
        found = []
        for option, own in zip(options, tags, strict=True):
            features = option.features | starts[own[0]] | endings[own[-1]] | self._inflected(option)
            features |= self._translated(option, elsewhere)
            features |= self._parallels.features(self.line.words[index], option.glossed)
            usual = math.exp(features.get("share", -4))
            for phrase in phrases:
                chance = self.memory.phrases.chance(phrase, option.glossed.morph_gloss, usual)
                features[f"phrase {phrase[0]}"] = math.log(chance / usual)
            found.append(features)
        return found

    def is_supported(self, option: Option) -> bool:
        """Whether the translation has one of its meanings, and the gold or a pack vouches for its other senses."""
        if "name" in option.features:
            return False  # Linguists differ on how to gloss one.
        glosser = self.memory.morphology.glosser
        meanings = (gloss for gloss in option.glosses if tag_of(gloss) == LEXICAL and gloss not in FUNCTION_WORDS)
        said = {gloss for gloss in meanings if self.translation.log_odds(gloss) > _CLEAR_SUPPORT}
        others = (sense for sense in option.senses if sense.gloss not in said)
        return option.gap is None and bool(said) and (option.is_vouched_for or all(map(glosser.is_decided, others)))

    def context(self, index: int, options: Sequence[Option]) -> Context:
        listed = [option.glossed.glosses for option in options]
        shared = {UNKNOWN, *set(listed[0]).intersection(*listed)}
        apart = [
            [gloss for at, gloss in enumerate(glosses) if gloss not in shared and at != option.gap]
            for option, glosses in zip(options, listed, strict=True)
        ]
        return Context(self._clues(index) if any(apart) else {}, apart)

    def _clues(self, index: int) -> dict[str, float]:
        line, stop, tags = self.line, self.line.stops[index], self.memory.tags
        earlier, before, after, later = (self._word(index + step) for step in (-2, -1, 1, 2))
        near = (
            "",
            f"word {line.words[index]}",
            f"before {line.word(index - 1)}",
            f"after {line.word(index + 1)}",
            f"stop {stop} {after is _OUTSIDE}",
            f"stop before {beside(line.stops, index - 1)}",
            f"tag before {tags(before)[-1]}",
            f"tag after {stop} {tags(after)[-1]}",
            f"first tag after {tags(after)[0]}",
            *self.translation.around(self.taken[index].glosses),
            f"capital {line.spellings[index][0].isupper()}",
            *(f"gloss before {gloss}" for gloss in before.glosses),
            *(f"gloss after {gloss}" for gloss in after.glosses),
        )
        # A verb may agree with a noun that stands some words away.
        around = (*self.taken[max(0, index - 4) : index], *self.taken[index + 1 : index + 4])
        far = (
            f"earlier tag {earlier.tags[-1]}",
            f"later tag {later.tags[-1]}",
            *(f"near {gloss}" for word in around for gloss in word.glosses),
        )
        return dict.fromkeys(near, NEAR) | dict.fromkeys(far, FAR) | self._said

    def _word(self, index: int) -> Glossed:
        return self.taken[index] if 0 <= index < len(self.taken) else _OUTSIDE

    def _inflected(self, option: Option) -> dict[str, float]:
        """The word that translates its stem may show a number or a tense: "dogs" speaks for `dog-PL`."""
        around = self.translation.around(option.glosses)
        if not around:
            return {}
        labels = [tag for tag in option.glossed.tags if tag != LEXICAL]
        found = {f"{clue} with {label}": _PAIR for clue in around[:2] for label in labels}
        if any(label.split(".")[0] == "PL" or label.endswith(".PL") for label in labels):
            found["plural"] = 1 if around[0] == said_as(PLURAL) else -1
        return found

    def _translated(self, option: Option, elsewhere: set[str]) -> dict[str, float]:
        if not self.translation.written:
            return {}
        found = dict.fromkeys(
            ("spelled", "strongest", "odds", "unsaid", "twice", "tag odds", "tag strongest", "said"), 0.0
        )
        for at, (gloss, tag) in enumerate(zip(option.glossed.glosses, option.glossed.tags, strict=True)):
            if gloss == UNKNOWN:
                continue
            support, is_twice = self.translation.support(gloss), gloss in elsewhere
            if at != option.gap:
                found["said"] += self.translation.log_odds(gloss)
            if at == option.gap:
                found |= {"guess spelled": support.spelled, "guess strongest": support.strongest}
                found["guess twice"] = float(is_twice)
            elif tag == LEXICAL:
                found["spelled"] = max(found["spelled"], support.spelled)
                found["strongest"] = max(found["strongest"], support.strongest)
                found["odds"] += support.odds / 4
                found["unsaid"] += float(support.spelled < 0.5 and support.strongest < 0.3)
                found["twice"] += float(is_twice)
            else:
                found["tag odds"] += support.odds / 2
                found["tag strongest"] += support.strongest
        return {f"{option.kind}: {name}": value for name, value in found.items() if value}


def _by_neighbours(
    name: str, counts: Sightings, sides: Sequence[tuple[str, ...]], tags: set[str]
) -> dict[str, dict[str, float]]:
    """For each tag, how much likelier each side makes it than it is anywhere."""
    if len(tags) == 1:
        return {tag: {} for tag in tags}
    usual = {tag: counts.chance(sides[0], tag, 0.01) for tag in tags}
    return {
        tag: {f"{name} {side[0]}": math.log(counts.chance(side, tag, chance) / chance) for side in sides[1:]}
        for tag, chance in usual.items()
    }
