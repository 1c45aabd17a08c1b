"""Write a parse in its word's script, with its glosses and its derivation."""

from annotation.engines.base import Step
from annotation.engines.stem_suffix.alphabet import Word
from annotation.engines.stem_suffix.memory import GoldCut
from annotation.engines.stem_suffix.segmenter import IRREGULAR, Segmenter, SuffixParse
from lexicon.analysis import AFFIX_SIGN, escape
from lexicon.messages import gettext_noop

_HARMONY_TYPES = {
    1: gettext_noop("suffix with one form"),
    2: gettext_noop("suffix in consonant harmony"),
    3: gettext_noop("suffix in vowel harmony"),
    4: gettext_noop("suffix in vowel and consonant harmony"),
}


def written(segmenter: Segmenter, word: Word, parse: SuffixParse) -> list[str]:
    """The underlying morphs, spelled as the word is."""
    surfaces = (*filter(None, [parse.prefix]), parse.surface, *parse.chain.surfaces)
    morphs, start = [], 0
    for letters, surface in zip(parse.morphs(), surfaces, strict=True):
        morphs.append(segmenter.grammar.alphabet.respell(word, start, start + len(surface), letters))
        start += len(surface)
    return morphs


def notation(morphs: list[str]) -> str:
    return AFFIX_SIGN.join(map(escape, morphs))


def derivation(segmenter: Segmenter, word: Word, parse: SuffixParse, morphs: list[str]) -> tuple[Step, ...]:
    alphabet, sounds = segmenter.grammar.alphabet, segmenter.grammar.sounds
    steps = [Step(gettext_noop("syllables"), "·".join(alphabet.syllables(word)))]
    if parse.prefix:
        steps.append(Step(gettext_noop("prefix"), morphs[0]))
    stem, *suffixes = morphs[1:] if parse.prefix else morphs
    if parse.change:
        start = len(parse.prefix)
        surface = "".join(word.spelled[start : start + len(parse.surface)])
        steps.append(Step(_change_rule(segmenter, parse), f"{surface} → {stem}"))
    steps.append(_stem_step(segmenter, word, parse, stem))
    if len(suffixes) > 1:
        approved = parse.chain.forms in segmenter.grammar.compounds
        rule = gettext_noop("approved compound suffix") if approved else gettext_noop("compound suffix split")
        steps.append(Step(rule, notation(suffixes)))
    before = parse.surface if parse.change is IRREGULAR else parse.stem
    for suffix, surface, text in zip(parse.chain.suffixes, parse.chain.surfaces, suffixes, strict=True):
        if surface != suffix.form:
            steps.append(
                Step(gettext_noop("weakened suffix recovered"), f"{alphabet.write(surface, word.script)} → {text}")
            )
        if suffix.from_gold:
            rule = gettext_noop("suffix from the gold")
        elif sounds.vowel_fits(before, suffix.needs) and sounds.letter_fits(before, suffix.needs):
            rule = _HARMONY_TYPES[suffix.harmony_type()]
        else:
            rule = gettext_noop("suffix against harmony")
        steps.append(Step(rule, text))
        before += suffix.form
    return tuple(steps)


def news(segmenter: Segmenter, word: Word, cut: GoldCut) -> list[Step]:
    """What this gold word shows that the segmenter does not know."""
    grammar, memory, steps = segmenter.grammar, segmenter.memory, []

    def spelled(letters: str, *, starts_word: bool = False) -> str:
        return grammar.alphabet.write(letters, word.script, starts_word=starts_word)

    stem = spelled(cut.stem, starts_word=True)
    if not segmenter.knows(cut.stem):
        steps.append(Step(gettext_noop("a new stem"), stem))
    if cut.surface and not cut.prefixes and not segmenter.can_be_written(cut.stem, cut.surface, cut.rest):
        steps.append(Step(gettext_noop("an exception"), f"{stem} → {spelled(cut.surface, starts_word=True)}"))
    for prefix in cut.prefixes:
        if prefix not in grammar.prefixes and prefix not in memory.prefixes:
            steps.append(Step(gettext_noop("a new prefix"), spelled(prefix, starts_word=True) + AFFIX_SIGN))
    known = {*grammar.suffixes, *(form for forms in memory.chains for form in forms)}
    if new := [form for form in cut.forms if form not in known]:
        steps += [Step(gettext_noop("a new suffix"), AFFIX_SIGN + spelled(form)) for form in new]
    elif (
        cut.surface and not cut.prefixes and all(cut.forms != each.forms for each in segmenter.matcher.chains(cut.rest))
    ):
        steps.append(Step(gettext_noop("a new run of suffixes"), AFFIX_SIGN + notation(list(map(spelled, cut.forms)))))
    return steps


def _change_rule(segmenter: Segmenter, parse: SuffixParse) -> str:
    if parse.change is IRREGULAR:
        return gettext_noop("irregular stem")
    if parse.change and parse.change.letter not in segmenter.grammar.alphabet.vowels:
        return gettext_noop("changed consonant recovered")
    if len(parse.surface) < len(parse.stem):
        return gettext_noop("lost vowel recovered")
    return gettext_noop("weakened vowel recovered")


def _stem_step(segmenter: Segmenter, word: Word, parse: SuffixParse, stem: str) -> Step:
    if parse.stem in segmenter.stems.classes:
        return Step(gettext_noop("listed stem"), stem)
    if parse.stem in segmenter.memory.stems:
        return Step(gettext_noop("stem from the gold"), stem)
    if derived := segmenter.structure(parse.stem).derived:
        write = segmenter.grammar.alphabet.write
        parts = [write(morph, word.script, starts_word=not at) for at, morph in enumerate(derived[0].morphs())]
        return Step(gettext_noop("stem formed from a known one"), f"{' + '.join(parts)} → {stem}")
    if parse.chain.forms:
        return Step(gettext_noop("unknown stem, cut by its suffixes alone"), stem)
    return Step(gettext_noop("unknown stem, left whole"), stem)
