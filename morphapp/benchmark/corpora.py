"""Made-up glossed texts of any length, and a person who glosses them."""

import json
import random
import tempfile
import uuid
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import accumulate, islice
from pathlib import Path
from urllib.parse import urlencode

from annotation import jobs
from annotation.engines.base import Json
from annotation.models import Job
from annotation.texts.loading import load
from annotation.texts.storing import TextReport
from annotation.transfer.lexicons import create_lexicon
from annotation.transfer.text_exports import export_texts, texts_of
from lexicon.analysis import AFFIX_SIGN, as_one_gloss
from lexicon.formats.interlinear.records import SentenceRecord, TextRecord, TokenRecord
from lexicon.formats.records import ReadOptions
from lexicon.formats.text_reading import open_texts
from lexicon.messages import UserError
from lexicon.models import Lexicon
from morphapp.benchmark import inside
from morphapp.benchmark.reviewers import LEXICON, Reviewer
from morphapp.benchmark.words import Word, words

SENTENCE_WORDS = 8
TEXT = "texts/1/"
WAITING_SENTENCES = 50
HITS = 20
# No made-up word has a z, and each search finds this sentence alone.
SEARCHES = {"word": "zazuq", "pattern": "PFV RL-*", "translation": "narwhal"}
_HIT = SentenceRecord(
    (
        TokenRecord("zaz", analysis="zaz", morph_gloss="PFV", root="zaz"),
        TokenRecord("zazuq", analysis="za-zuq", morph_gloss="RL-dive", root="zuq"),
    ),
    {"en": "The narwhal has dived."},
)


def sentences(tokens: int, glossed_share: float = 0.5) -> Iterator[SentenceRecord]:
    """The first ones are glossed. As in real texts, a few words are very common, and a longer text has more words."""
    chance, vocabulary = random.Random(0), words(round(5 * tokens**0.7))
    chance.shuffle(vocabulary)
    weights = list(accumulate(1 / rank for rank in range(1, len(vocabulary) + 1)))
    count = tokens // SENTENCE_WORDS
    for number in range(count):
        drawn = chance.choices(vocabulary, cum_weights=weights, k=SENTENCE_WORDS)
        is_glossed = number < int(count * glossed_share)
        found = tuple(_glossed(word) if is_glossed else TokenRecord(word.word) for word in drawn)
        yield SentenceRecord(found, {"en": " ".join(word.gloss for word in drawn)})


def _glossed(word: Word) -> TokenRecord:
    morphs = word.analysis.split(AFFIX_SIGN)
    glosses = [as_one_gloss(word.gloss) if morph == word.root else morph.upper() for morph in morphs]
    return TokenRecord(word.word, analysis=word.analysis, morph_gloss=AFFIX_SIGN.join(glosses), root=word.root)


def load_and_train(language: str, tokens: int) -> dict[str, inside.Seconds]:
    """Within a throw-away site: one text of this many tokens."""
    return {"load": _load(language, sentences(tokens)), "train": inside.retrain()}


def load_glossed(language: str, tokens: int, path: str | None) -> None:
    """So many glossed tokens, from a file or made up, and then some sentences that wait."""
    given: Iterator[SentenceRecord]
    if path:
        given = (each for text in open_texts(Path(path), ReadOptions()).texts() for each in text.sentences)
    else:
        given = sentences(tokens + WAITING_SENTENCES * SENTENCE_WORDS, 1)
    found = []
    for sentence in given:
        found.append(sentence)
        tokens -= sum(token.is_word and bool(token.morph_gloss) for token in sentence.tokens)
        if tokens <= 0:
            break
    waiting = [
        replace(
            sentence, tokens=tuple(TokenRecord(each.text, each.is_word, each.space_after) for each in sentence.tokens)
        )
        for sentence in islice(given, WAITING_SENTENCES)
    ]
    if not waiting:
        raise UserError(f"{path} has too few glossed tokens. Give a smaller --glossed.")
    _load(language, [*found, *waiting])


def load_with_hits(language: str, tokens: int) -> None:
    """The hits are spread through the text."""
    found = list(sentences(tokens))
    for number in range(HITS):
        found.insert(number * len(found) // HITS, _HIT)
    _load(language, found)


def export_as(format_name: str) -> None:
    lexicon = Lexicon.objects.get()
    with tempfile.TemporaryFile() as file:
        export_texts(lexicon, list(texts_of(lexicon)), format_name, file)


def _load(language: str, found: Iterable[SentenceRecord]) -> inside.Seconds:
    lexicon, text = create_lexicon("Benchmark", language, None), TextRecord("Corpus", list(found))

    def load_text(run: jobs.Run) -> Json:
        return load(run, [text], text.title, TextReport())

    return inside.timed(lambda: jobs.run_here(lexicon, None, Job.Kind.TEXT, load_text))


class TextReviewer(Reviewer):
    """It works through the second half of the text, as the screen's script would."""

    number = 1
    sentence: Json

    def open_page(self) -> None:
        """At the first sentence that waits."""
        self.get(LEXICON + TEXT)

    def search(self, kind: str) -> None:
        page = self.get(f"{LEXICON}texts/concordance/?{urlencode({'kind': kind, 'q': SEARCHES[kind]})}")
        if page.count(_HIT.translation) != HITS:
            raise UserError(f"The search for a {kind} did not show the {HITS} hits.")

    def fetch_sentences(self) -> None:
        answer = json.loads(self.get(f"{LEXICON}{TEXT}sentences/?from={self.number}&waiting"))
        self.sentence = answer["sentences"][0]
        self.number = self.sentence["number"]

    def accept_sentence(self) -> None:
        rulings = []
        for token in self.sentence["tokens"]:
            shown = next(iter(token["proposals"]), {"analysis": token["form"]})
            rulings.append({"token": token["id"], "version": token["version"], "choices": [shown], "shown": shown})
        self.post("texts/save/", {"step": "gloss", "id": uuid.uuid4().hex, "rulings": rulings})
