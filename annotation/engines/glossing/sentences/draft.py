"""One sentence while it is being glossed."""

from collections.abc import Sequence

from annotation.engines.glossing.glossed import Glossed, Line, MorphSense
from annotation.engines.glossing.parsing.readings import Option
from annotation.engines.glossing.sentences.features import OptionDescriber
from annotation.engines.glossing.sentences.guesses import GlossGuesser
from annotation.engines.glossing.sentences.options import Lister, Lookup
from annotation.engines.glossing.sentences.translations import TranslationHints
from lexicon.analysis import Kind, escape, is_complete

_MIN_NAME = 3  # letters


class Draft:
    """Each word's options, and in `taken` what it is taken to be so far. `given` has what is settled of each word."""

    def __init__(self, lister: Lister, line: Line, given: Sequence[Glossed | None], cuts: Lookup, gold: Lookup) -> None:
        self.options: list[list[Option]] = []
        self.taken: list[Glossed] = []
        translation = TranslationHints(line.translation, lister.memory, lister.corpus)
        for spelling, word, known in zip(line.spellings, line.words, given, strict=True):
            if known and not is_complete(known.morph_gloss):
                self.options.append(lister.options_for_cut(word, known, translation.log_odds))
            else:
                options = lister.options(spelling, word, cuts, gold, translation.log_odds)
                is_name = spelling.istitle() and len(spelling) >= _MIN_NAME and spelling in line.translation
                if is_name and options[0].kind == "new":
                    name = _as_name(spelling, word, lister.memory.label_of_names())
                    options = [name, *(each for each in options if each.identity != name.identity)]
                self.options.append(options)
            self.taken.append(known if known and is_complete(known.morph_gloss) else self.options[-1][0].glossed)
        self.describer = OptionDescriber(lister.memory, line, translation, self.taken)
        for index, options in enumerate(self.options):
            if any(option.gap is not None for option in options):
                self.options[index] = list(
                    GlossGuesser(lister.memory, translation, line, index, self.taken).filled(options)
                )


def _as_name(spelling: str, word: str, label: str) -> Option:
    """The translation has the very word, though the dictionary may have a homograph."""
    sense = MorphSense(Kind.ROOT, word, label or spelling)
    return Option(escape(spelling), spelling, [sense], 0, 0, {"cut": 0, "name": 1})
