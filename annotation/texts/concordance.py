"""Find the tokens of a word, a morph or a gloss, each in its sentence."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.db.models import Q, QuerySet

from annotation.models import EntryEdit, Status
from annotation.models.text_records import stored_tokens
from annotation.models.tokens import Attestation, TokenStanding
from annotation.review.homographs import homographs
from annotation.texts.blind import is_blind_token
from lexicon.analysis import SIGNS
from lexicon.analysis.labels import label_pattern
from lexicon.formats.interlinear.records import SentenceRecord, TokenRecord
from lexicon.models import Entry, Lexicon, entry_key
from lexicon.spelling import normal, search_key
from lexicon.text_models import Sentence, Token


@dataclass(frozen=True)
class Occurrence:
    """In *Wada madis sapah.*, the token of *madis* has "Wada " before it and " sapah." after it."""

    token_id: int
    sentence: Sentence
    before: str
    hit: tuple[TokenRecord, ...]  # that token, and any further ones that a pattern has matched
    after: str

    @property
    def form(self) -> str:
        return SentenceRecord(self.hit).text


def tokens_with(lexicon: Lexicon, kind: str, query: str) -> QuerySet[Token]:
    """A word is found whether it is decided or not. A morph or a gloss is found in the gold."""
    if kind == "word":
        tokens = tokens_of_entries(lexicon.entries.filter(key=entry_key(query)).only("pk"))
        for entry_id, form in _under_another_spelling(lexicon, query):
            tokens |= Token.objects.filter(entry=entry_id, form=form, deleted=False)
        return tokens
    return Token.objects.filter(standing__attestation__in=_attestations_with(lexicon, kind, query)).order_by("pk")


def _under_another_spelling(lexicon: Lexicon, word: str) -> list[tuple[int, str]]:
    """The entries and forms of this word's tokens, where the entry was respelt and the text was not."""
    respelt = EntryEdit.objects.filter(action__lexicon=lexicon, before__has_key="text").values("entry")
    forms = Token.objects.filter(entry__in=respelt, deleted=False).values_list("entry", "form").distinct()
    return [(entry_id, form) for entry_id, form in forms if entry_key(form) == entry_key(word)]


def tokens_of_entries(entries: Iterable[Entry]) -> QuerySet[Token]:
    return Token.objects.filter(entry__in=[entry.pk for entry in entries], deleted=False).order_by("pk")


def tokens_that_may_be(entry: Entry) -> QuerySet[Token]:
    """Its own, and those of its homographs that are not gold: until then, a token stands with the first of them."""
    others = [each for each in homographs(entry.lexicon, [entry.text])[entry.text] if each != entry]
    tokens = tokens_of_entries([entry, *others])
    return tokens.filter(Q(entry=entry) | ~Q(standing__status=Status.GOLD)) if others else tokens


def _attestations_with(lexicon: Lexicon, kind: str, query: str) -> QuerySet[Attestation]:
    attested = lexicon.attestations.filter(tokens__gt=0)
    if kind == "morph":
        return attested.filter(morphs__contains=f" {search_key(query).strip(SIGNS)} ")
    # SQLite's LIKE is blind to case, and `PL` is another gloss than `pl`.
    label = normal(query).strip(SIGNS)
    found = attested.filter(morph_gloss__contains=label).filter(morph_gloss__regex=label_pattern(label))
    return found if label else found.none()


def undecided_like(lexicon: Lexicon, token: Token, most: int) -> list[TokenStanding]:
    """The word's other tokens that nobody has decided. Blind work is left to be done sentence by sentence."""
    # Its own entry may have been respelt or deleted, and so be no homograph.
    entries = [*homographs(lexicon, [token.form])[token.form], *filter(None, [token.entry])]
    others = tokens_of_entries(entries).filter(standing__status=Status.NONE)
    found = others.exclude(pk=token.pk).select_related("standing").order_by("pk")[:most]
    return [each.standing for each in found if not is_blind_token(lexicon, each.standing)]


def occurrences(tokens: Sequence[Token], length: int = 1) -> list[Occurrence]:
    """Each hit starts at one of these tokens, and has `length` words."""
    sentences = Sentence.objects.select_related("text__recording").in_bulk({token.sentence_id for token in tokens})
    stored, found = stored_tokens(sentences), []
    for token in tokens:
        records = [each.record for each in stored[token.sentence_id]]
        for start in [at for at, each in enumerate(stored[token.sentence_id]) if each.pk == token.pk]:
            last = max([at for at in range(start, len(records)) if records[at].is_word][:length], default=start)
            before, after = (SentenceRecord(tuple(part)).text for part in (records[:start], records[last + 1 :]))
            before += " " if start and records[start - 1].space_after else ""
            after = f" {after}" if after and records[last].space_after else after
            hit = tuple(records[start : last + 1])
            found.append(Occurrence(token.pk, sentences[token.sentence_id], before, hit, after))
    return found
