"""A question to the corpus: what to find, in which part of it, and in what order."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.db.models import Exists, OuterRef, Q, QuerySet

from annotation.models.bulk import batches
from annotation.models.morphs import Use
from annotation.texts.concordance import occurrences, tokens_with
from annotation.texts.patterns import terms_in, tokens_starting, word_beside
from annotation.texts.prose import tokens_noted, tokens_translated
from lexicon.analysis import UNKNOWN, Kind
from lexicon.models import Lexicon
from lexicon.spelling import normal
from lexicon.text_models import Token

KINDS = ("word", "morph", "gloss", "pattern", "translation", "note")
_FINDERS = {"pattern": tokens_starting, "translation": tokens_translated, "note": tokens_noted}


@dataclass(frozen=True)
class Search:
    """`Search("pattern", "PFV RL-*", speaker="Ana")` finds each PFV before a word glossed RL-…, where Ana speaks."""

    kind: str
    q: str
    text: int | None = None
    speaker: str = ""
    pos: str = ""  # of a hit's first word, or of its root's sense
    attestation_ids: Sequence[int] = ()  # for the kind `figure`: the analyses that a figure of the sketch counts

    @property
    def length(self) -> int:
        """How many words a hit has."""
        return len(terms_in(self.q)) if self.kind == "pattern" else 1

    def tokens(self, lexicon: Lexicon) -> QuerySet[Token]:
        """The first word of each hit."""
        if self.kind == "figure":
            tokens = Token.objects.filter(standing__attestation__in=self.attestation_ids).order_by("pk")
        elif self.kind in _FINDERS:
            tokens = _FINDERS[self.kind](lexicon, self.q)
        else:
            tokens = tokens_with(lexicon, self.kind, self.q)
        if self.text:
            tokens = tokens.filter(sentence__text=self.text)
        if self.speaker:
            tokens = tokens.filter(sentence__speaker__iexact=normal(self.speaker))
        if self.pos:
            roots = Use.objects.filter(attestation=OuterRef("standing__attestation"), morpheme__kind=Kind.ROOT)
            of_word = Q(pos__iexact=self.pos) | Q(pos="", entry__pos__iexact=self.pos)
            tokens = tokens.filter(of_word | Q(Exists(roots.filter(sense__pos__iexact=self.pos))))
        return tokens

    def hits(self, lexicon: Lexicon, order: str = "") -> list[int]:
        """Those tokens' ids: by the word `before` the hit or `after` it, by the `hit`, or as they were loaded."""
        tokens = self.tokens(lexicon)
        if not order:
            return list(tokens.values_list("pk", flat=True))
        distance = {"before": -1, "hit": 0, "after": self.length}[order]
        key = word_beside(distance, OuterRef("sentence"), OuterRef("position"), "entry__key") if distance else None
        rows = tokens.values_list(key or "entry__key", "pk")
        # Not in the database, whose collations differ. A hit at its sentence's edge comes last.
        return [pk for _, pk in sorted(rows, key=lambda row: (row[0] is None, row[0] or "", row[1]))]


def tokens_in_order(token_ids: Sequence[int]) -> list[Token]:
    tokens = Token.objects.in_bulk(token_ids)
    return [tokens[pk] for pk in token_ids]


def as_table(hits: Sequence[int], length: int) -> Iterator[list[str]]:
    """A header, and a row for each hit. A word that is not gold has `?` for its analysis and its glosses."""
    yield ["text", "sentence", "speaker", "before", "hit", "after", "analysis", "morph_gloss", "translation"]
    for batch in batches(hits):
        for found in occurrences(tokens_in_order(batch), length):
            sentence, words = found.sentence, [each for each in found.hit if each.is_word]
            yield [
                *(sentence.text.title, str(sentence.number), sentence.speaker),
                *(found.before.strip(), found.form, found.after.strip()),
                " ".join(each.analysis or UNKNOWN for each in words),
                " ".join(each.morph_gloss or UNKNOWN for each in words),
                sentence.translation,
            ]
