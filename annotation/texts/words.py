"""Give each word of a text its entry, and store new tokens."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from annotation.models import Status, Tally
from annotation.models.bulk import batches, insert_values
from annotation.models.text_records import stored_morphs
from annotation.models.tokens import TextWord, TokenStanding
from annotation.review.homographs import homographs
from annotation.transfer.storing import add_entries
from lexicon.formats.interlinear.records import TokenRecord
from lexicon.models import Entry, Lexicon
from lexicon.spelling import normal
from lexicon.text_models import Text, Token


def entries_for(
    lexicon: Lexicon, tally: Tally, runs: Iterable[Sequence[TokenRecord]], *, start_sentences: bool = True
) -> tuple[dict[str, Entry], int]:
    """The entry of each form in these runs of tokens, and how many had to be added. Call it inside `locked`."""
    fold = lexicon.writing_system.fold
    counts: Counter[str] = Counter()
    inside: dict[str, set[str]] = defaultdict(set)  # the spellings seen where no capital is owed to the place
    for tokens in runs:
        may_start = start_sentences
        for token in tokens:
            if token.is_word:
                counts[token.text] += 1
                if not may_start:
                    inside[fold(token.text)].add(normal(token.text))
            # Reported speech opens with a capital too, after a colon, a dash or a quotation mark.
            may_start = not token.is_word and token.text != ","
    found: dict[str, Entry] = {}
    new: dict[str, Entry] = {}
    for form, entries in sorted(homographs(lexicon, counts).items(), key=lambda item: -counts[item[0]]):
        if not entries and (word := fold(form)) not in new:
            spelling = word if word in inside[word] else max(inside[word], default=word)
            new[word] = Entry(lexicon_id=lexicon.pk, text=spelling, frequency=0, from_gold=True, is_headword=False)
        found[form] = entries[0] if entries else new[fold(form)]
        if not entries:
            found[form].frequency = (found[form].frequency or 0) + counts[form]
    # In the order of the text, which is the order of the review's queue where nothing else decides.
    for batch in batches(dict.fromkeys(fold(form) for form in counts if fold(form) in new)):
        added = [new[word] for word in batch]
        for entry in added:
            entry.set_keys()
        add_entries(lexicon, added)
        insert_values(TextWord, ("entry_id",), ((entry.pk,) for entry in added))
    tally.entries += len(new)
    return found, len(new)


def add_tokens(text: Text, tokens: Sequence[Token]) -> None:
    """Store tokens with their standings, and give them their ids. Call it inside `locked`."""
    names = ("sentence_id", "position", "form", "space_after", "entry_id", "gloss", "pos", "lines", "morphs", "deleted")
    for batch in batches(tokens):
        insert_values(Token, names, ([getattr(token, name) for name in names] for token in batch))
        latest = Token.objects.filter(sentence__in={token.sentence_id for token in batch}).order_by("-pk")
        for token, pk in zip(reversed(batch), latest.values_list("pk", flat=True)[: len(batch)], strict=True):
            token.pk = pk
        statuses = {False: Status.NONE.value, True: Status.DELETED.value}
        standings = ((token.pk, text.pk, statuses[token.deleted]) for token in batch if token.entry_id)
        insert_values(TokenStanding, ("token_id", "text_id", "status"), standings)


def new_token(sentence_id: int, record: TokenRecord, entries: dict[str, Entry], position: int | None = None) -> Token:
    """With no position it stands outside its sentence, until an edit puts it in."""
    return Token(
        sentence_id=sentence_id,
        position=position,
        deleted=position is None,
        form=record.text,
        space_after=record.space_after,
        entry_id=entries[record.text].pk if record.is_word else None,
        gloss=record.gloss,
        pos=record.pos,
        lines=dict(record.lines) or None,
        morphs=stored_morphs(record.morphs),
    )
