"""Replay a glossed text as a linguist would gloss it on the screen, sentence by sentence, and count the keys."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

from rapidfuzz.distance import Levenshtein

from annotation.engines.base import Answer, Cell, Table
from annotation.engines.glossing.sentences.options import Lookup
from annotation.engines.glossing.sentences.texts import TextGlosser
from lexicon.analysis import comparable, is_complete
from lexicon.formats.interlinear.records import SentenceRecord, TokenRecord
from lexicon.messages import gettext_noop

SURE = 0.9
SHOWN = 5
# After so many sentences. The site trains more often, but by then each training gains little.
RETRAINED_AFTER = (5, 12, 25, 50, 100, 200, 400, 800, 1600)
_ROWS_END_AT = (25, 100, 400)

# Given the sentences that are done, the glosser and the cuts of the word model.
Trainer = Callable[[Sequence[SentenceRecord]], tuple[TextGlosser, Lookup]]


def replay_text(train: Trainer, sentences: Sequence[SentenceRecord]) -> Table:
    rows: list[tuple[Cell, ...]] = []
    counts, first = Counter[str](), 1
    glosser, cuts = train([])
    for number, sentence in enumerate(sentences, 1):
        counts += _replayed(glosser, cuts, sentence)
        if number in (*_ROWS_END_AT, len(sentences)) and counts["words"]:
            rows.append(_row(f"{first}–{number}", counts))
            counts, first = Counter(), number + 1
        if number in RETRAINED_AFTER and number < len(sentences):
            glosser, cuts = train(sentences[:number])
    columns = (
        gettext_noop("Sentences"),
        gettext_noop("Words"),
        gettext_noop("Keys for each"),
        gettext_noop("Right (%)"),
        gettext_noop("Sure (%)"),
        gettext_noop("Right if sure (%)"),
    )
    note = gettext_noop(
        "One key accepts a sentence, moves to a word, or takes a proposal that is shown. "
        "Anything else costs its edit distance plus two."
    )
    return Table("text-keys", gettext_noop("Keystrokes in a text"), columns, rows, note)


def _row(name: str, counts: Counter[str]) -> tuple[Cell, ...]:
    words, sure = counts["words"], counts["sure"]
    shares = (round(100 * counts[each] / words, 1) for each in ("right", "sure"))
    right_if_sure = round(100 * counts["sure and right"] / sure, 1) if sure else ""
    return name, words, round(counts["keys"] / words, 2), *shares, right_if_sure


def _replayed(glosser: TextGlosser, cuts: Lookup, gold: SentenceRecord) -> Counter[str]:
    """Each correction teaches the rest of the sentence, and the glosser is left knowing all of it."""
    tokens = [replace(token, analysis="", morph_gloss="", root="") for token in gold.tokens]
    words = [at for at, token in enumerate(gold.tokens) if token.is_word and is_complete(token.morph_gloss)]

    def proposed() -> list[list[Answer]]:
        sentence = replace(gold, tokens=tuple(tokens))
        glosser.learn(sentence, corrected)
        answers = glosser.propose(sentence, cuts, lambda _word: [], SHOWN)
        glosser.forget(sentence, corrected)
        return answers

    corrected: list[int] = []
    counts, shown, last = Counter(keys=1, words=len(words)), proposed(), -1
    for index, place in enumerate(words):
        token, answers = gold.tokens[place], shown[place]
        is_right, is_sure = _is_right(answers[0], token), answers[0].confidence >= SURE
        counts.update({"right": is_right, "sure": is_sure, "sure and right": is_sure and is_right})
        if is_right:
            continue
        counts["keys"] += _moves([shown[at][0].confidence < SURE for at in words], last, index)
        if any(_is_right(each, token) for each in answers):
            counts["keys"] += 1
        else:
            # The glosses follow a new cut, until they are typed in.
            tokens[place] = replace(tokens[place], analysis=token.analysis)
            recut = _edits(answers[0].analysis, token.analysis)
            line = (proposed()[place] if recut else answers)[0].morph_gloss
            reglossed = _edits(line, token.morph_gloss)
            counts["keys"] += 2 + recut + reglossed + bool(recut and reglossed)
        tokens[place], last = token, index
        corrected.append(place)
        shown = proposed()
    glosser.learn(gold, words)
    return counts


def _moves(unsure: Sequence[bool], last: int, target: int) -> int:
    """After the word `last`, the cursor goes by itself to the next unsure one. Tab goes on to others, arrows to any."""
    stops = [at for at in range(last + 1, len(unsure)) if unsure[at]] or [max(0, last)]
    return min(tabs + abs(target - stop) for tabs, stop in enumerate(stops))


def _is_right(answer: Answer, token: TokenRecord) -> bool:
    return not _edits(answer.analysis, token.analysis) and not _edits(answer.morph_gloss, token.morph_gloss)


def _edits(shown: str, wanted: str) -> int:
    """Texts often leave a sentence's punctuation on a morph."""
    return Levenshtein.distance(comparable(shown).strip(".,;:!"), comparable(wanted).strip(".,;:!"))
