"""Add, edit and delete single entries. Each is an action that can be undone."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from annotation.access import require
from annotation.engines.packs import check_pack
from annotation.grammar.editing import analyzer_class_of, current_pack
from annotation.models import Action, EntryEdit, Standing, Tally
from annotation.models.bulk import batches, update_rows
from annotation.models.locks import locked
from annotation.review.follow_up import FollowUp
from annotation.review.following import follow_dictionary
from annotation.review.standings import refresh
from lexicon.formats.limits import MAX_SENTENCE_LETTERS, MAX_WORD_LETTERS
from lexicon.messages import UserError
from lexicon.models import Entry, Lexicon, Role
from lexicon.spelling import normal


class Stale(UserError):
    """Somebody else changed the entry after this person read it. Nothing was saved."""


def add_entry(lexicon: Lexicon, user: User, values: Mapping[str, Any]) -> Entry:
    require(lexicon, user, Role.CURATOR)
    with locked(lexicon) as tally:
        entry = Entry(lexicon=lexicon, **values)
        check_spelling(entry, entry.text)
        entry.save()
        Standing.objects.create(lexicon=lexicon, entry=entry)
        tally.entries += 1
        _record(entry, user, Action.Kind.ADD, {"deleted": True})
        follow_up = _follow(entry, lexicon, tally)
    follow_up.run(lexicon, user)
    return entry


def edit_entry(
    entry: Entry, user: User, values: Mapping[str, Any], seen: Mapping[str, Any] | None = None
) -> Action | None:
    """`values` are those to change. `seen` holds what the person started from, if that is known."""
    lexicon, seen = entry.lexicon, seen or {}
    require(lexicon, user, Role.CURATOR)
    with locked(lexicon) as tally:
        entry = Entry.objects.get(pk=entry.pk)
        refuse_if_deleted(entry)
        if found := conflicts(entry, values, seen):
            raise Stale(" ".join([*found, _("Nothing was saved.")]))
        before = {name: getattr(entry, name) for name, value in values.items() if getattr(entry, name) != value}
        if not before:
            return None
        check_spelling(entry, values.get("text", entry.text))
        for name in before:
            setattr(entry, name, values[name])
        entry.save()
        action = _record(entry, user, Action.Kind.EDIT, before)
        follow_up = _follow(entry, lexicon, tally)
    follow_up.run(lexicon, user)
    return action


def refuse_if_deleted(entry: Entry) -> None:
    if entry.deleted:
        raise UserError(
            _("“%(word)s” has been deleted, so it cannot be changed. Activity can bring it back.") % {"word": entry}
        )


def conflicts(entry: Entry, values: Mapping[str, Any], seen: Mapping[str, Any]) -> list[str]:
    """A message for each field that both this person and somebody else changed, and not to the same value."""
    message = _("Somebody changed “%(field)s” to “%(value)s” meanwhile.")
    return [
        message % {"field": field.verbose_name, "value": "" if present is None else present}
        for field in Entry._meta.fields
        if field.name in values and field.name in seen
        if (present := getattr(entry, field.name)) not in (seen[field.name], values[field.name])
    ]


def delete_entry(entry: Entry, user: User, version: int | None = None) -> Action:
    """The entry and its decisions stay in the database, out of sight. `version` is the one that the person saw."""
    lexicon = entry.lexicon
    require(lexicon, user, Role.CURATOR)
    with locked(lexicon) as tally:
        standing = Standing.objects.select_related("entry").get(pk=entry.pk)
        entry = standing.entry
        deletions = lexicon.actions.filter(kind=Action.Kind.DELETE, entry_edits__entry=entry, undone=False)
        if entry.deleted and (earlier := deletions.order_by("pk").last()):
            return earlier
        if version is not None and version != standing.version:
            message = _("Somebody decided or changed “%(word)s” meanwhile, so it was not deleted. Look at it again.")
            raise Stale(message % {"word": entry})
        before = {"deleted": entry.deleted}
        entry.deleted = True
        entry.save(update_fields=["deleted"])
        action = _record(entry, user, Action.Kind.DELETE, before)
        follow_up = _follow(entry, lexicon, tally)
    follow_up.run(lexicon, user)
    return action


def _follow(entry: Entry, lexicon: Lexicon, tally: Tally) -> FollowUp:
    """Its morpheme follows the entry, and so do the grammar and the gold that have that morpheme."""
    before = current_pack(lexicon)
    others = follow_dictionary(lexicon, tally, [entry.pk])
    changes_grammar = (after := current_pack(lexicon)).tables != before.tables
    if changes_grammar:
        check_pack(after)
    edited = [] if entry.deleted else [entry.pk]
    return FollowUp(refresh(lexicon, tally, [entry.pk]), edited, must_train=changes_grammar or bool(others))


def check_spelling(entry: Entry, text: str) -> None:
    """Whether the entry may have this text."""
    most = MAX_SENTENCE_LETTERS if entry.is_sentence else MAX_WORD_LETTERS
    if not 0 < len(normal(text)) <= most:
        raise UserError(_("An entry has from 1 to %(most)d letters.") % {"most": most})
    if (
        entry.pk
        and normal(text) != entry.normal
        and not analyzer_class_of(entry.lexicon).has_morphs
        and entry.decisions.exists()
    ):
        raise UserError(_("Its decisions mark this very text. Add the new text as a new entry."))


def follow_edits(action_ids: Sequence[int], undone: bool) -> tuple[list[int], int]:
    """Take back, or make again, what these actions did to entries. A value that was changed since stays.

    Returns the entries that changed, and how many values stayed.
    """
    edit_ids = [
        pk
        for batch in batches(action_ids)
        for pk in EntryEdit.objects.filter(action__in=batch).values_list("pk", flat=True)
    ]
    touched: dict[int, None] = {}
    stayed = 0
    for batch in batches(sorted(edit_ids, reverse=undone)):
        edits = list(EntryEdit.objects.filter(pk__in=batch).order_by("-pk" if undone else "pk"))
        entries = Entry.objects.in_bulk([edit.entry_id for edit in edits])
        for edit in edits:
            entry = entries[edit.entry_id]
            old, new = (edit.after, edit.before) if undone else (edit.before, edit.after)
            for name, value in new.items():
                if getattr(entry, name) in (old[name], value):
                    setattr(entry, name, value)
                else:
                    stayed += 1
            entry.set_keys()
        names = {name for edit in edits for name in edit.after}
        update_rows(list(entries.values()), sorted({*names, "key", "search_text"}))
        touched |= dict.fromkeys(entries)
    return list(touched), stayed


def former_spelling(entry: Entry) -> str:
    """What the entry was before it was last respelt, or nothing."""
    edits = entry.edits.filter(action__undone=False, before__has_key="text").order_by("-pk")
    return next((normal(edit.before["text"]) for edit in edits[:1]), "")


def _record(entry: Entry, user: User, kind: Action.Kind, before: Mapping[str, Any]) -> Action:
    action = Action.objects.create(lexicon_id=entry.lexicon_id, user=user, kind=kind, summary=entry.text[:200])
    after = {name: getattr(entry, name) for name in before}
    EntryEdit.objects.create(entry=entry, action=action, before=before, after=after)
    return action
