"""Train the glosser of a lexicon's texts."""

import json
import zlib
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import chain

from django.db.models import F

from annotation.engines.base import Analyzer, Gold, Item, Json, Progress
from annotation.engines.glossing.inventory import ListedMorpheme, listed_morphemes, reglossed
from annotation.engines.glossing.parsing.unglossed import MAX_SENTENCES, Study
from annotation.engines.glossing.sentences.texts import TextGlosser
from annotation.engines.grammar import Pack
from annotation.engines.words.analyzer import WordAnalyzer
from annotation.inventory.naming import gloss_for
from annotation.learning.versions import gold_by_entry
from annotation.models import ModelVersion, Status
from annotation.models.bulk import batches
from annotation.models.text_records import sentence_records
from annotation.models.tokens import TokenStanding
from lexicon.models import Lexicon
from lexicon.morpheme_models import Sense
from lexicon.text_models import Sentence

# Of a larger corpus, the tokens that were decided last are studied. The others still count through their entries.
MAX_STUDIED = 60_000
_FROM_TOKENS = "text"  # the origin of an entry's gold


def trained_glosser(
    lexicon: Lexicon,
    analyzer: Analyzer,
    dictionary: Sequence[Item],
    progress: Progress,
    last: ModelVersion | None = None,
) -> bytes | None:
    """What is stored with a model version. The weights of `last` are kept if little is new."""
    if not lexicon.texts.filter(deleted=False).exists():
        return None
    gold = TokenStanding.objects.filter(text__lexicon=lexicon, status=Status.GOLD).order_by("-newest", "pk")
    sentence_ids = sorted(set(gold.values_list("token__sentence", flat=True)[:MAX_STUDIED]))
    sentences = (
        record
        for batch in batches(sentence_ids)
        for record in sentence_records(Sentence.objects.filter(pk__in=batch).order_by("pk"))
    )
    study = Study.of(
        analyzer.pack.writing, _morphemes(lexicon, analyzer.pack, dictionary), _translated_sentences(lexicon)
    )
    glosser = TextGlosser.train(
        analyzer.pack,
        study,
        sentences,
        progress,
        analyzer,
        chain(*glossed_entries(lexicon).values()),
        state_in(stored) if (stored := stored_glosser(last)) else None,
    )
    return zlib.compress(json.dumps(glosser.state(), separators=(",", ":")).encode())


def with_given_glosses(lexicon: Lexicon, analyzer: Analyzer) -> Analyzer:
    """A word model is trained on entries, which do not say what short gloss a person has given a definition."""
    if not isinstance(analyzer, WordAnalyzer):
        return analyzer
    morphemes = reglossed(analyzer.glosser.morphemes, _given_glosses(lexicon))
    return replace(analyzer, glosser=replace(analyzer.glosser, morphemes=morphemes))


def _morphemes(lexicon: Lexicon, pack: Pack, dictionary: Sequence[Item]) -> list[ListedMorpheme]:
    return reglossed(listed_morphemes(pack, dictionary), _given_glosses(lexicon))


def _given_glosses(lexicon: Lexicon) -> dict[tuple[str, str, str], str]:
    """By a morpheme's kind and form, and the meaning of one of its senses."""
    senses = Sense.objects.filter(morpheme__lexicon=lexicon, in_dictionary=True).exclude(gloss=F("meaning"))
    rows = senses.values_list("morpheme__kind", "morpheme__form", "meaning", "gloss")
    return {(kind, form, meaning): gloss for kind, form, meaning, gloss in rows if gloss != gloss_for(meaning, kind)}


def glossed_entries(lexicon: Lexicon, among: Collection[int] | None = None) -> dict[int, list[Gold]]:
    """The gold that was decided on entries themselves, and does not come from their tokens."""
    standings = lexicon.standings.all() if among is None else lexicon.standings.filter(pk__in=among)
    from_tokens = set(standings.filter(origin=_FROM_TOKENS).values_list("pk", flat=True))
    found = defaultdict(list)
    for pk, gold in gold_by_entry(lexicon, among):
        if gold.morph_gloss and pk not in from_tokens:
            found[pk].append(gold)
    return found


def _translated_sentences(lexicon: Lexicon) -> Iterator[tuple[str, str]]:
    """Those of its texts, the latest text first, and then the dictionary's examples."""
    sentences = Sentence.objects.filter(text__lexicon=lexicon, text__deleted=False).exclude(number=None)
    for record in sentence_records(sentences.order_by("-text", "number")[:MAX_SENTENCES]):
        yield record.text, record.translation
    entries = lexicon.entries.filter(deleted=False).exclude(example="").order_by("pk")
    for example, translation, examples in entries.values_list("example", "translation", "examples")[:MAX_SENTENCES]:
        yield from ((text, said) for text, said in examples or [(example, translation)])


def stored_glosser(version: ModelVersion | None) -> bytes | None:
    stored = ModelVersion.objects.values_list("glosser", flat=True).get(pk=version.pk) if version else None
    return bytes(stored) if stored else None


def state_in(stored: bytes) -> Json:
    return dict(json.loads(zlib.decompress(stored)))
