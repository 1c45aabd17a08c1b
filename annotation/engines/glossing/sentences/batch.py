"""Gloss whole texts at one go, with models that are trained for the purpose."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from annotation.engines.analyzers import analyzer_class, whole_dictionary
from annotation.engines.base import Answer, Item
from annotation.engines.glossing.glossed import line_of
from annotation.engines.glossing.inventory import listed_morphemes
from annotation.engines.glossing.parsing.unglossed import Study
from annotation.engines.glossing.sentences.options import Lookup
from annotation.engines.glossing.sentences.texts import TextGlosser
from annotation.engines.glossing.sentences.training import cuts_by, word_gold
from annotation.engines.grammar import Pack
from lexicon.analysis import affix_letters, is_complete
from lexicon.formats.interlinear.records import SentenceRecord, TokenRecord


@dataclass(frozen=True)
class Project:
    """What a lexicon would hold. `examples` are the dictionary's, each with its translation."""

    pack: Pack
    dictionary: Sequence[Item]
    gold: Sequence[SentenceRecord]
    asked: Sequence[SentenceRecord]
    examples: Sequence[tuple[str, str]] = ()

    def trained(self, done: Sequence[SentenceRecord] = ()) -> tuple[TextGlosser, Lookup]:
        """The glosser and the word model's cuts, once these of the asked sentences are gold too."""
        pack, gold = self.pack, [*self.gold, *done]
        words = word_gold([line_of(sentence, pack.writing.fold) for sentence in gold])
        tokens = (token for sentence in self.asked for token in sentence.tokens if token.is_word)
        new = (Item(pack.writing.fold(token.text)) for token in tokens)
        # In a text, a hyphen at a word's edge marks a false start. In a dictionary it would mark an affix.
        spoken = [item for item in whole_dictionary([], words, new) if item.text == affix_letters(item.text)]
        analyzer = analyzer_class(pack).train(pack, whole_dictionary(self.dictionary, [], spoken), words)
        sentences = [*((each.text, each.translation) for each in (*self.asked, *self.gold)), *self.examples]
        study = Study.of(pack.writing, listed_morphemes(pack, self.dictionary), sentences)
        return TextGlosser.train(pack, study, gold, analyzer=analyzer), cuts_by(analyzer, self.dictionary)

    def glossed(self) -> Iterator[SentenceRecord]:
        """Each asked sentence with its first proposals. Morphs and glosses that it has already are kept."""
        glosser, cuts = self.trained()
        for sentence in self.asked:
            answers = glosser.propose(sentence, cuts, lambda _word: [], top=1)
            yield replace(sentence, tokens=tuple(map(_filled, sentence.tokens, answers)))


def _filled(token: TokenRecord, answers: Sequence[Answer]) -> TokenRecord:
    if not answers or is_complete(token.morph_gloss):
        return token
    return replace(token, analysis=token.analysis or answers[0].analysis, morph_gloss=answers[0].morph_gloss)
