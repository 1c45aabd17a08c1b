"""Tell which stored text, sentence and token each one in a file is, so that loading again keeps the decisions."""

from collections import Counter, defaultdict, deque
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

from rapidfuzz.distance import Indel

from annotation.models.bulk import batches
from lexicon.formats.interlinear.changes import kept_places
from lexicon.formats.interlinear.records import SentenceRecord, TextRecord, TokenRecord
from lexicon.models import Lexicon
from lexicon.spelling import normal
from lexicon.text_models import Sentence, Text, Token
from lexicon.writing_systems import WritingSystem

# Two sentences, or two texts, that share less than this are not one that was edited.
ALIKE = 0.5
# A text that has lost every sentence is the same one only if nearly all its letters are.
RESPELT = 0.8
MAX_COMPARED_LETTERS = 5000
SAMPLED = 20  # sentences, by which a text under another name is looked for
GUID_LENGTH = 16  # A shorter id may be a number, which the next file gives to another story.
# How far ahead an edited sentence is looked for, among those that have no partner.
NEARBY = 20


def wording_of(record: SentenceRecord) -> str:
    return normal(record.text)


class _Wording:
    """A text's sentences, as they are compared."""

    def __init__(self, sentences: Sequence[str]) -> None:
        self.sentences = Counter(sentences)
        self.opening = " ".join(sentences)[:MAX_COMPARED_LETTERS]

    @cached_property
    def word_pairs(self) -> Counter[tuple[str, str]]:
        """Any two stories share their commonest words, but seldom in the same order."""
        return Counter(pair for each in self.sentences.elements() for pair in pairwise(["", *each.split(), ""]))

    def share_in(self, later: "_Wording") -> float:
        return (self.word_pairs & later.word_pairs).total() / max(1, self.word_pairs.total())

    def share_of_sentences(self, later: "_Wording") -> float:
        """Of the longer of the two, since a collection is no new version of each story in it."""
        return (self.sentences & later.sentences).total() / max(self.sentences.total(), later.sentences.total())


def earlier_versions(lexicon: Lexicon, records: Sequence[TextRecord]) -> list[Text | None]:
    """For each record, the text of which it still has the better part. No text is given twice.

    A name is not enough, since two stories may both have been saved as text.txt. Nor is one needed: story-2.txt may
    be story.txt with a sentence mended.
    """
    given = [_Wording([wording_of(each) for each in record.sentences]) for record in records]
    free, found = _candidates(lexicon, records, given), []
    for record, wording in zip(records, given, strict=True):
        likeness = {text: _likeness(text, stored, record, wording) for text, stored in free.items()}
        best = max((text for text in free if likeness[text]), key=likeness.__getitem__, default=None)
        found.append(best)
        if best:
            del free[best]
    return found


def _candidates(lexicon: Lexicon, records: Sequence[TextRecord], given: Sequence[_Wording]) -> dict[Text, _Wording]:
    """The texts that have a record's name or one of its sentences, the newest first."""
    sentences = Sentence.objects.filter(text__lexicon=lexicon).exclude(number=None)
    sampled = (each for text in given for each in list(text.sentences)[:: len(text.sentences) // SAMPLED + 1])
    sharing = {
        pk
        for batch in batches(sampled)
        for pk in sentences.filter(wording_in_file__in=batch).values_list("text", flat=True)
    }
    names = {name for record in records for name in (record.id, record.title) if name}
    texts = [
        text
        for text in lexicon.texts.filter(deleted=False).order_by("-pk")
        if text.pk in sharing or names & {text.id_in_file, text.title_in_file, text.title}
    ]
    stored = defaultdict(list)
    for batch in batches(texts):
        for pk, wording in sentences.filter(text__in=batch).order_by("number").values_list("text", "wording_in_file"):
            stored[pk].append(wording)
    return {text: _Wording(stored[text.pk]) for text in texts}


def _likeness(text: Text, stored: _Wording, record: TextRecord, given: _Wording) -> float:
    """0 unless the record is a version of the text. The same name or id counts for more than any wording."""
    has_id = bool(record.id) and record.id == text.id_in_file
    shares_a_sentence = not stored.sentences.keys().isdisjoint(given.sentences.keys())
    if not has_id and record.title not in (text.title_in_file, text.title):
        share = stored.share_of_sentences(given) if shares_a_sentence else 0
        return share if share >= ALIKE else 0
    if (shares_a_sentence or (has_id and len(record.id) >= GUID_LENGTH)) and (share := stored.share_in(given)) > ALIKE:
        return 1 + has_id + share
    share = Indel.normalized_similarity(stored.opening, given.opening, score_cutoff=RESPELT)
    return share and 1 + has_id + share


def pair_sentences(stored: Sequence[Sentence], records: Sequence[SentenceRecord]) -> dict[int, Sentence]:
    """For each record that has one, by its place, the stored sentence: unchanged, moved, or else edited."""
    wordings = [wording_of(record) for record in records]
    pairs = _kept_or_moved([each.wording_in_file for each in stored], wordings)
    free = dict.fromkeys(sorted(set(range(len(stored))) - set(pairs.values())))
    # Toolbox renumbers its references, so an id only says where to look.
    by_id = {stored[old].id_in_file: old for old in free if stored[old].id_in_file}
    last = -1
    for new, record in enumerate(records):
        if new not in pairs:
            near = [old for old in (by_id.get(record.id, -1), *range(last + 1, last + 1 + NEARBY)) if old in free]
            likeness = {old: Indel.normalized_similarity(stored[old].wording_in_file, wordings[new]) for old in near}
            if near and likeness[best := max(near, key=likeness.__getitem__)] >= ALIKE:
                pairs[new] = best
                del free[best]
        last = pairs.get(new, last)
    return {new: stored[old] for new, old in pairs.items()}


def pair_tokens(stored: Sequence[Token], records: Sequence[TokenRecord], writing: WritingSystem) -> dict[int, Token]:
    """For each record that has one, by its place, the stored token of the same word."""
    old, new = [writing.fold(token.form) for token in stored], [writing.fold(record.text) for record in records]
    return {at: stored[was] for at, was in _kept_or_moved(old, new).items()}


def _kept_or_moved(old: Sequence[str], new: Sequence[str]) -> dict[int, int]:
    """The old place of each new item that has one. Of repeated items, those that kept their order are paired first."""
    pairs = kept_places(old, new)
    free: dict[str, deque[int]] = defaultdict(deque)
    for place in sorted(set(range(len(old))) - set(pairs.values())):
        free[old[place]].append(place)
    for place, item in enumerate(new):
        if place not in pairs and free[item]:
            pairs[place] = free[item].popleft()
    return pairs
