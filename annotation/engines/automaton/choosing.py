"""Choose among a word's parses: as the paper does, by the lexicon's roots, or by the whole word list."""

from collections.abc import Sequence

from annotation.engines.automaton.network import WORD, Network
from annotation.engines.automaton.recognition import Parse, fault, parses
from annotation.engines.automaton.roots import RootStatus
from annotation.engines.automaton.scoring import FeatureExtractor, RootedParse
from annotation.engines.automaton.word_list import choose_decompositions
from annotation.engines.base import Step
from annotation.engines.statistics.ranker import Ranker
from lexicon.messages import gettext_noop
from lexicon.spelling import fold

# More words would add time and little evidence.
MAX_WORDS = 30000


def recognised(extractor: FeatureExtractor, text: str) -> list[Parse]:
    """Parses with what is accepted first, and then the nearest misses."""
    network = extractor.network

    def distance(parse: Parse) -> tuple[bool, bool, bool, bool, int, int]:
        status = extractor.roots.status(network.scripts.trimmed(parse.text(parse.centre)))
        read, accepted = network.read_from_right(parse.labels)
        length = parse.core.end - parse.core.start
        is_known = status != RootStatus.UNLISTED
        return (
            bool(objection(extractor, parse)),
            len(parse.spans) == 1 or not read,  # nothing was recognised
            not is_known,
            not accepted,
            list(RootStatus).index(status),
            -length if is_known else length,  # the longest known root, or else the most affixes
        )

    return sorted(parses(network, fold(text)), key=distance) if fold(text) else []


def objection(extractor: FeatureExtractor, parse: Parse) -> Step | None:
    core = extractor.network.scripts.trimmed(parse.text(parse.centre))
    is_unlisted = parse.core.label != WORD and extractor.roots.status(core) == RootStatus.UNLISTED
    unlisted = Step(gettext_noop("rejected: this root is not in the lexicon"), core) if is_unlisted else None
    return fault(extractor.network, parse) or unlisted


def is_derived(network: Network, word: str) -> bool:
    """Whether the automaton finds affixes in it, each in the right allomorph: cabə, but not nupa “man”."""
    return any(
        len(parse.spans) > 1
        and all(
            network.fits(span.allomorph, parse.text(index))
            for index, span in enumerate(parse.spans[1:])
            if span.allomorph
        )
        for parse in parses(network, word, in_order=True)
    )


def likeliest_cuts(extractor: FeatureExtractor, ranker: Ranker, words: Sequence[str]) -> dict[str, RootedParse]:
    """Of words that sound alike only one is taken, or each would vouch for the other's mistake."""
    network = extractor.network
    by_sound = {network.scripts.sound(word): word for word in words[:: 1 + len(words) // MAX_WORDS]}
    cuts = {
        sound: [RootedParse.plain(parse) for parse in parses(network, word, in_order=True)]
        for sound, word in by_sound.items()
    }
    choices = {}
    for sound, found in cuts.items():
        scores = ranker.scores([extractor.grammar_features(cut) for cut in found])
        choices[sound] = list(zip(map(extractor.decomposition, found), scores, strict=True))
    return {
        by_sound[sound]: cuts[sound][index]
        for sound, index in choose_decompositions(choices, extractor.is_listed).items()
    }
