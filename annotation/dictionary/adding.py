"""Make headwords of the morphemes that gold uses, and add its senses to the headwords that lack them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from annotation.dictionary.changes import Change, changing
from annotation.dictionary.lacking import headwords_like
from annotation.dictionary.senses import list_sense, write_senses
from annotation.inventory import listing
from annotation.inventory.changing import edit_entry, set_gloss, split_off, write_entry
from annotation.inventory.edits import edit
from annotation.inventory.lookup import form_key
from annotation.models import Action, EntryEdit
from annotation.review.deciding import check_text, first_few
from annotation.review.homographs import homographs
from annotation.transfer.storing import add_entries
from lexicon.analysis import AFFIX_SIGN, Kind
from lexicon.messages import UserError
from lexicon.models import Entry, Lexicon
from lexicon.morpheme_models import Morpheme
from lexicon.spelling import normal


@dataclass(frozen=True)
class Addition:
    morpheme_id: int
    sense_id: int | None = None  # With None, all its senses.
    pos: str = ""
    definition: str = ""
    # A new gloss is put on the first of several homographs. One of these says where its sense belongs instead:
    is_new_entry: bool = False
    homograph_id: int | None = None  # a morpheme
    same_as_id: int | None = None  # a sense of the dictionary, which takes its gloss


def add_to_dictionary(lexicon: Lexicon, user: User, additions: Sequence[Addition]) -> Action | None:
    """As one action. There is none if the dictionary has them all already."""
    for addition in additions:
        check_text(addition.pos + addition.definition)
    morpheme_ids = list(dict.fromkeys(addition.morpheme_id for addition in additions))
    with changing(lexicon, user, Action.Kind.ADD) as change:
        morphemes = listing.visible(lexicon).in_bulk(morpheme_ids)
        if len(morphemes) < len(morpheme_ids):
            raise _changed_meanwhile()
        placed = defaultdict(list)
        for addition in additions:
            placed[_place(change, morphemes[addition.morpheme_id], addition)].append(addition)
        for pk, wanted in placed.items():
            _add(change, Morpheme.objects.get(pk=pk), wanted)
        change.action.summary = first_few([str(morphemes[pk]) for pk in morpheme_ids])
        change.action.save(update_fields=["summary"])
    return change.recorded


def _changed_meanwhile() -> UserError:
    return UserError(_("A morpheme has been changed meanwhile, so nothing was added. Please look again."))


def _place(change: Change, morpheme: Morpheme, addition: Addition) -> int:
    """Take the sense, with the gold that has it, to the morpheme that it belongs to. Returns that morpheme."""
    senses, action = listing.senses().filter(morpheme__lexicon=morpheme.lexicon_id), change.action
    sense = senses.filter(pk=addition.sense_id or 0, morpheme=morpheme, in_dictionary=False).first()
    if sense and addition.is_new_entry:
        change.morphemes |= split_off(action, sense)
    elif sense and (addition.homograph_id or addition.same_as_id):
        same = senses.filter(pk=addition.same_as_id or 0, in_dictionary=True).first()
        target = same.morpheme_id if same else addition.homograph_id
        if all(each.pk != target for each in headwords_like([morpheme])[morpheme.pk]):
            raise _changed_meanwhile()
        change.morphemes |= edit(action, sense, morpheme_id=target)
        if same:
            change.morphemes |= set_gloss(action, same, sense.gloss)
    return sense.morpheme_id if sense else morpheme.pk


def _add(change: Change, morpheme: Morpheme, additions: Sequence[Addition]) -> None:
    action = change.action
    if not morpheme.in_dictionary:
        morpheme.entry = _headword_for(change, morpheme)
        morpheme.save(update_fields=["entry"])
        edit(action, morpheme, in_dictionary=True)
    assert morpheme.entry
    senses = list(listing.senses().filter(morpheme=morpheme))
    for addition in additions:
        pos, definition = normal(addition.pos), normal(addition.definition)
        for sense in senses:
            if addition.sense_id in (None, sense.pk) and not sense.in_dictionary:
                list_sense(action, sense, pos, definition)
        if not senses:
            # With no gloss to make a sense of, the entry is read as if it had been typed in.
            entry = morpheme.entry
            write_entry(action, morpheme)
            entry.refresh_from_db()
            edit_entry(action, entry, pos=pos or entry.pos, gloss=definition or entry.gloss)
            return
    write_senses(action, morpheme)


def _headword_for(change: Change, morpheme: Morpheme) -> Entry:
    """A word of a text that is this stem and nothing more becomes its headword, so that no word is listed twice."""
    lexicon, kind = change.action.lexicon, Kind(morpheme.kind)
    for entry in homographs(lexicon, [morpheme.form])[morpheme.form] if kind == Kind.ROOT else ():
        is_free = not entry.is_headword and not Morpheme.objects.filter(entry=entry).exclude(pk=morpheme.pk).exists()
        if is_free and not entry.gloss and (not entry.standing.gold or morpheme.uses.filter(entry=entry).exists()):
            edit_entry(change.action, entry := Entry.objects.get(pk=entry.pk), is_headword=True, from_gold=False)
            return entry
    # Dictionaries, and FLEx, write an infix between hyphens.
    text = f"{AFFIX_SIGN}{morpheme.form}{AFFIX_SIGN}" if kind == Kind.INFIX else str(morpheme)
    entry = Entry(lexicon=lexicon, text=text)
    entry.set_keys()
    add_entries(lexicon, [entry])
    change.tally.entries += 1
    EntryEdit.objects.create(entry=entry, action=change.action, before={"deleted": True}, after={"deleted": False})
    return Entry.objects.get(pk=entry.pk)


def entries_spelt(lexicon: Lexicon, text: str) -> list[Entry]:
    """Those that have this spelling, and then those that have it as a variant or as their stem."""
    fold = lexicon.writing_system.fold
    forms = lexicon.allomorphs.filter(key=form_key(text), is_listed=True, morpheme__in_dictionary=True)
    listing_it = (
        each.morpheme.entry
        for each in forms.select_related("morpheme__entry").order_by("pk")
        if fold(Kind(each.morpheme.kind).cite(each.form)) == fold(text)
    )
    return list(dict.fromkeys([*homographs(lexicon, [text])[text], *filter(None, listing_it)]))
