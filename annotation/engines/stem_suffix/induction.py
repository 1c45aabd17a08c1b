"""Compound suffixes and new stems that a word list shows, for an expert to approve."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from annotation.engines.base import Item, Suggestion
from annotation.engines.grammar import Pack
from annotation.engines.stem_suffix import declarations, explaining
from annotation.engines.stem_suffix.features import likeliest
from annotation.engines.stem_suffix.memory import GoldCut
from annotation.engines.stem_suffix.segmenter import Segmenter, SuffixParse
from annotation.engines.stem_suffix.stems import is_stem
from annotation.engines.stem_suffix.suffixes import Matcher
from lexicon.analysis import AFFIX_SIGN

MAX_WORDS = 20_000
MAX_SUGGESTIONS = 300
EXAMPLES = 5


def suggestions(
    pack: Pack, segmenter: Segmenter, dictionary: Sequence[Item], decided: Sequence[tuple[str, GoldCut]]
) -> list[Suggestion]:
    """Each kind with the best attested first. A gold word counts as it was decided."""
    grammar = segmenter.grammar
    compounds: dict[tuple[str, ...], dict[str, None]] = defaultdict(dict)
    stems: dict[str, dict[str, SuffixParse]] = defaultdict(dict)
    for text, cut in decided:
        compounds[cut.forms][text] = None
    for text, parse in _best_parses(pack, segmenter, dictionary, {text for text, _ in decided}):
        # A stem that the grammar forms from a known one needs no approval.
        if segmenter.knows(parse.stem) or segmenter.structure(parse.stem).derived:
            compounds[parse.chain.forms][text] = None
        else:
            stems[parse.stem][text] = parse
    least = pack.number("suggestion_words")
    new_compounds = [
        _compound(segmenter, forms, list(words))
        for forms, words in compounds.items()
        if len(words) >= least
        and len(forms) > 1
        and forms not in grammar.compounds
        and all(form in grammar.suffixes for form in forms)
    ]
    new_stems = [_stem(pack, segmenter, words) for words in stems.values() if len(words) >= least]
    return [
        suggestion
        for kind in (new_compounds, new_stems)
        for suggestion in sorted(kind, key=lambda each: (-each.count, each.examples))[:MAX_SUGGESTIONS]
    ]


def _best_parses(
    pack: Pack, segmenter: Segmenter, dictionary: Sequence[Item], decided: set[str]
) -> Iterator[tuple[str, SuffixParse]]:
    """The best parse of each of the commonest words. A listed stem may show a run that the order of suffixes lacks."""
    any_order = Matcher(segmenter.grammar, any_order=True)
    commonest = sorted(dictionary, key=lambda item: -item.frequency)
    texts = dict.fromkeys(item.text for item in commonest if not is_stem(item) and item.text not in decided)
    for text in list(texts)[:MAX_WORDS]:
        word = segmenter.grammar.alphabet.read(text)
        for _score, parse, standing, _features in likeliest(segmenter, word, pack.weights)[:1]:
            yield text, parse
            if standing == "unknown":
                runs = (each for each in segmenter.forward(word, any_order) if _is_plain(segmenter, each))
                if run := next(runs, None):
                    yield text, run


def _is_plain(segmenter: Segmenter, parse: SuffixParse) -> bool:
    """Short stems and suffixes of one letter can spell almost anything."""
    chain = parse.chain
    short = len(parse.stem) < 3 or sum(len(form) == 1 for form in chain.forms) > 1
    return not (short or chain.forming or chain.odd_vowels) and segmenter.takes(parse.stem, chain)


def _compound(segmenter: Segmenter, forms: tuple[str, ...], words: list[str]) -> Suggestion:
    alphabet = segmenter.grammar.alphabet
    script = alphabet.word(words[0]).script
    row = {"suffixes": AFFIX_SIGN.join(alphabet.write(form, script) for form in forms)}
    return Suggestion(declarations.COMPOUNDS.name, row, len(words), tuple(words[:EXAMPLES]))


def _stem(pack: Pack, segmenter: Segmenter, words: dict[str, SuffixParse]) -> Suggestion:
    text, parse = next(iter(words.items()))
    stem = explaining.written(segmenter, segmenter.grammar.alphabet.word(text), parse)[0]
    labels = {row["class"]: row["pos"].split() for row in pack.tables[declarations.STEM_CLASSES.name] if row["pos"]}
    firsts = [each.chain.suffixes[0] for each in words.values() if each.chain.suffixes]
    votes = Counter({name: sum(first.may_follow(name) for first in firsts) for name in labels})
    pos = next((labels[name][0] for name, count in votes.most_common(1) if count), "")
    return Suggestion(
        declarations.STEMS.name, {"stem": stem, "pos": pos, "variants": ""}, len(words), tuple(words)[:EXAMPLES]
    )
