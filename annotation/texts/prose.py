"""Find what is said about the texts: their translations and their notes. Case does not count."""

import json
import unicodedata
from collections.abc import Iterable
from typing import Any

from django.db import connection
from django.db.models import OuterRef, Q, QuerySet, Subquery, TextField
from django.db.models.functions import Cast
from django.utils.translation import gettext as _

from annotation.texts.notes import notes_in
from lexicon.messages import UserError
from lexicon.models import Lexicon
from lexicon.spelling import fold, normal
from lexicon.text_models import Sentence, Token

# Their ids go into one query, and SQLite takes only so many values.
MAX_FOUND = 30_000


def tokens_translated(lexicon: Lexicon, query: str) -> QuerySet[Token]:
    """The first word of each sentence that has this in a translation."""
    rows = _likely(_sentences(lexicon), "translations", query)
    return _tokens([first for first, said in rows if _has(query, (text for _language, text in said))])


def tokens_noted(lexicon: Lexicon, query: str) -> QuerySet[Token]:
    """Each word that has this in a note, and the first word of each sentence that has."""
    tokens = Token.objects.filter(lines__isnull=False, deleted=False, sentence__text__lexicon=lexicon)
    rows = [*_likely(_sentences(lexicon), "lines", query), *tokens.values_list("pk", "lines")]
    return _tokens([pk for pk, lines in rows if _has(query, notes_in(lines))])


def _sentences(lexicon: Lexicon) -> QuerySet[Sentence]:
    return Sentence.objects.filter(text__in=lexicon.texts.filter(deleted=False)).exclude(number=None)


def _likely(sentences: QuerySet[Sentence], field: str, query: str) -> QuerySet[Any, tuple[Any, ...]]:
    """Each one's first word and that field, if its JSON seems to have the query's longest word.

    SQLite keeps all but ASCII as escapes, and so cannot fold its case: the usual cases are each tried.
    """
    word = max(normal(query).split(), key=len, default="")
    cases = {word, word.lower(), word.capitalize(), word.upper()}
    spellings = {unicodedata.normalize(form, each) for each in cases for form in ("NFC", "NFD")}
    written = {json.dumps(each, ensure_ascii=connection.vendor == "sqlite")[1:-1] for each in spellings}
    # One spelling is enough of those that differ only in the case of ASCII letters.
    distinct = {each.encode().lower(): each for each in written}.values()
    has_word = Q(*(("json__icontains", each) for each in distinct), _connector=Q.OR)
    words = Token.objects.filter(sentence=OuterRef("pk"), deleted=False).exclude(entry=None).order_by("position")
    found = sentences.alias(json=Cast(field, TextField())).filter(has_word)
    return found.values_list(Subquery(words.values("pk")[:1]), field)


def _has(query: str, texts: Iterable[str]) -> bool:
    return any(fold(query) in fold(text) for text in texts)


def _tokens(token_ids: list[int]) -> QuerySet[Token]:
    if len(token_ids) > MAX_FOUND:
        message = _("More than %(most)d sentences have that. Search for something longer.")
        raise UserError(message % {"most": MAX_FOUND})
    return Token.objects.filter(pk__in=token_ids).order_by("pk")
