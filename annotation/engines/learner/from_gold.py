"""Candidates that the gold alone suggests, and the printing of any candidate."""

from collections.abc import Iterable, Sequence

from annotation.engines.base import Candidate, Features, Step
from annotation.engines.learner.alignment import AFTER_INFIX, Piece
from annotation.engines.learner.allomorphs import plain_form
from annotation.engines.learner.gold_model import GoldModel
from annotation.engines.learner.morphs import COPY_AFTER, COPY_BEFORE, ROOT, Morphs
from annotation.engines.learner.search import LatticePath
from annotation.engines.words.confidence import DOUBT
from lexicon.analysis import Kind, printed_forms, unescape
from lexicon.messages import gettext_noop

_LITTLE_GOLD = 100


def gold_candidates(model: GoldModel, text: str, word: str, root: str, gaps: Sequence[int]) -> list[Candidate]:
    """`word` is the text, folded."""
    odds = model.odds(word, gaps)
    parses = model.search.parses(word, odds, root)
    features: Sequence[Features]
    if model.extractor:
        doubt = {DOUBT + "little gold": _LITTLE_GOLD / (_LITTLE_GOLD + len(model.examples))}
        features = [each | doubt for each in model.extractor.features(word, odds, parses)]
    else:
        # The given root alone, in place of a word that it does not spell, explains nothing: dmahur is not huur.
        parses = [each for each in parses if not (root and _replaces_the_word(each))]
        features = [{"learner:listed": 1, "learner:behind": (parses[0].score - each.score) / 3} for each in parses]
    return [
        _candidate(model.morphs, text, parse, _derivation(model.morphs, parse), own)
        for parse, own in zip(parses, features, strict=True)
    ]


def printed(text: str, pieces: Sequence[Piece], signs: Iterable[str], centre: int) -> tuple[str, str]:
    """The analysis and its root, with the capitals of the text."""
    first, *others = cased = _in_case_of(text, pieces)
    later = [sign.strip(AFTER_INFIX) + piece.printed for sign, piece in zip(signs, others, strict=True)]
    analysis = first.printed + "".join(later)
    root = cased[centre].form
    return analysis, root if root.isalpha() else unescape(max(printed_forms(root), key=len))


def _candidate(morphs: Morphs, text: str, parse: LatticePath, steps: tuple[Step, ...], features: Features) -> Candidate:
    signs = map(morphs.sign, parse.slots, parse.slots[1:])
    return Candidate(*printed(text, parse.pieces, signs, parse.slots.index(ROOT)), steps, features)


def _replaces_the_word(parse: LatticePath) -> bool:
    piece, *others = parse.pieces
    return not others and not piece.infix and piece.form != plain_form(piece.letters)


def _in_case_of(text: str, pieces: Sequence[Piece]) -> Sequence[Piece]:
    """Give the morphs the capitals that the word has."""
    if text == text.lower() or len(text) != len(text.lower()):
        return pieces
    cased, start = [], 0
    for piece in pieces:
        letters = text[start : start + len(piece.letters)]
        start += len(letters)
        if piece.form == plain_form(letters.lower()):
            piece = piece._replace(form=plain_form(letters))
        elif letters[:1].lower() == piece.form[0]:
            piece = piece._replace(form=letters[0] + piece.form[1:])
        cased.append(piece)
    return cased


def _derivation(morphs: Morphs, parse: LatticePath) -> tuple[Step, ...]:
    steps, centre = [], parse.slots.index(ROOT)
    for index, (piece, slot) in enumerate(zip(parse.pieces, parse.slots, strict=True)):
        if slot in (COPY_BEFORE, COPY_AFTER):
            steps.append(Step(gettext_noop("{0} repeats the root"), piece.form))
        elif slot == ROOT:
            steps.append(Step(_of_root(morphs, piece.form), piece.form))
        else:
            affix = (Kind.PREFIX if index < centre else Kind.SUFFIX).cite(piece.form)
            steps.append(Step(_of_affix(morphs.slots[slot]), f"{affix}\t{morphs.slots[slot]}"))
        if not piece.spelling:
            steps.append(Step(gettext_noop("{0} has no letters of its own here"), piece.form))
        elif piece.form != plain_form(piece.spelling):
            steps.append(Step(gettext_noop("{0} is spelled {1} here"), f"{piece.form}\t{piece.spelling}"))
        if piece.infix:
            steps.append(Step(gettext_noop("{0} is a known infix"), Kind.INFIX.cite(piece.infix)))
    return tuple(steps)


def _of_root(morphs: Morphs, form: str) -> str:
    if form in morphs.forms:
        return gettext_noop("{0} is a root in the gold")
    return gettext_noop("{0} is in the dictionary") if form in morphs.stems else gettext_noop("{0} would be a new root")


def _of_affix(uses: int) -> str:
    if uses > 1:
        return gettext_noop("{0} is an affix in {1} gold words")
    return (
        gettext_noop("{0} is a known affix") if uses else gettext_noop("{0} is what is left, and would be a new affix")
    )
