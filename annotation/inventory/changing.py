"""The steps of which changes to morphemes are made. Each is recorded in an action, and keeps the headword in step.

Each returns the morphemes whose uses must be derived again. The entries that it edited are in the action.
"""

from collections.abc import Iterable
from typing import Any

from annotation.inventory import listing
from annotation.inventory.edits import edit
from annotation.inventory.entry_reading import Reading, forms_digest, senses_digest
from annotation.inventory.lookup import bare, form_key
from annotation.models import Action, EntryEdit, Standing
from lexicon.analysis import Kind, root_key
from lexicon.formats.entries import joined
from lexicon.models import Entry
from lexicon.morpheme_models import Allomorph, Morpheme, Sense
from lexicon.spelling import fold, normal


def set_gloss(action: Action, sense: Sense, gloss: str, meaning: str | None = None) -> set[int]:
    """If the morpheme has that gloss already, the two senses become one. A meaning that is a definition stays."""
    alike = listing.senses().filter(morpheme=sense.morpheme_id, gloss=gloss).exclude(pk=sense.pk)
    if twin := next((each for each in alike if not _are_told_apart(sense, each)), None):
        changed = _merge_senses(action, sense, twin)
    else:
        _confirm(sense)
        if meaning is None:
            meaning = sense.meaning if sense.meaning in ("", sense.definition) else gloss
        changed = edit(action, sense, gloss=gloss, meaning=meaning)
    write_entry(action, Morpheme.objects.get(pk=sense.morpheme_id))
    return changed


def set_form(action: Action, morpheme: Morpheme, form: str) -> set[int]:
    """Its other allomorphs stay as they are."""
    old = morpheme.form
    if form == old:
        return set()
    for allomorph in morpheme.allomorphs.all():
        if fold(allomorph.form) == fold(old):
            edit(action, allomorph, form=form, key=form_key(form))
    changed = edit(action, morpheme, form=form)
    if morpheme.kind == Kind.ROOT:
        for entry in _entries_with_root(morpheme, old):
            edit_entry(action, entry, root=_respelt(entry.root, old, form, Kind.ROOT))
    if headword := _headword(morpheme):
        is_citation_form = morpheme.kind == Kind.ROOT and fold(bare(headword.text)) != fold(old)
        text = headword.text if is_citation_form else _respelt(headword.text, old, form, Kind(morpheme.kind))
        _edit_headword(action, morpheme, headword, text=text)
    return changed


def set_kind(action: Action, morpheme: Morpheme, kind: Kind) -> set[int]:
    changed = edit(action, morpheme, kind=kind.value, is_complex=False) if kind != morpheme.kind else set()
    if changed and (headword := _headword(morpheme)):
        _edit_headword(action, morpheme, headword, text=str(morpheme), variant=_variants(morpheme))
    return changed


def merge(action: Action, morpheme: Morpheme, into: Morpheme) -> set[int]:
    """Its forms become allomorphs of the other, so words keep their letters. Senses that share a gloss become one.

    If it has a headword, `into` should have one too, and the caller retires it: see review/merges.py.
    """
    theirs = {each.gloss: each for each in listing.senses().filter(morpheme=into).reverse()}
    start = max(into.senses.values_list("position", flat=True), default=-1) + 1
    for place, sense in enumerate(morpheme.senses.order_by("position", "pk")):
        edit(action, sense, morpheme_id=into.pk, position=start + place)
        if sense.gloss in theirs and not sense.merged_into_id and not _are_told_apart(sense, theirs[sense.gloss]):
            _merge_senses(action, sense, theirs[sense.gloss])
    for allomorph in morpheme.allomorphs.all():
        edit(action, allomorph, morpheme_id=into.pk)
    edit(action, morpheme, in_dictionary=False)
    write_entry(action, into)
    return {morpheme.pk, into.pk}


def split_off(action: Action, sense: Sense) -> set[int]:
    """Make the sense a homograph, whose form and kind can then be changed by themselves."""
    old = sense.morpheme
    new = Morpheme.objects.create(lexicon_id=old.lexicon_id, form=old.form, kind=old.kind)
    Allomorph.objects.create(lexicon_id=old.lexicon_id, morpheme=new, form=old.form, key=form_key(old.form))
    _confirm(sense)
    changed = edit(action, sense, morpheme_id=new.pk, in_dictionary=False)
    write_entry(action, old)
    return changed


def write_entry(action: Action, morpheme: Morpheme) -> None:
    """Give the headword, if there is one, the morpheme's senses and allomorphs."""
    if not (headword := _headword(morpheme)):
        return
    senses = list(morpheme.senses.filter(in_dictionary=True).order_by("position", "pk"))
    values = {"gloss": joined(each.meaning for each in senses)}
    if _parts(values["gloss"]) == _parts(headword.gloss):
        values = {}
    if (classes := joined(each.pos for each in senses)) and _parts(classes) != _parts(headword.pos):
        values["pos"] = classes
    known = Reading(headword, morpheme, root_is_stem=False, is_root=morpheme.kind == Kind.ROOT).forms
    if lacking := [form for form in _other_forms(morpheme) if fold(form) not in map(fold, known)]:
        values["variant"] = joined([headword.variant, *map(Kind(morpheme.kind).cite, lacking)])
    _edit_headword(action, morpheme, headword, **values)


def edit_entry(action: Action, entry: Entry, **values: Any) -> None:
    if before := {name: getattr(entry, name) for name, value in values.items() if getattr(entry, name) != value}:
        for name in before:
            setattr(entry, name, values[name])
        entry.save()
        EntryEdit.objects.create(
            entry=entry, action=action, before=before, after={name: values[name] for name in before}
        )


def _headword(morpheme: Morpheme) -> Entry | None:
    return Entry.objects.get(pk=morpheme.entry_id) if morpheme.in_dictionary and morpheme.entry_id else None


def _edit_headword(action: Action, morpheme: Morpheme, headword: Entry, **values: Any) -> None:
    """The morpheme has all this already, so the entry is not to be read again."""
    edit_entry(action, headword, **values)
    edit(action, morpheme, forms_digest=forms_digest(headword), senses_digest=senses_digest(headword))


def _confirm(sense: Sense) -> None:
    """A person has dealt with its gloss. An undo does not make that provisional again, as decisions may rest on it."""
    sense.is_provisional, sense.named_by = False, None
    sense.save(update_fields=["is_provisional", "named_by"])


def _are_told_apart(one: Sense, other: Sense) -> bool:
    """A dictionary may give two senses one gloss. Each has its own definition, or in a source its own examples."""
    if not (one.in_dictionary and other.in_dictionary):
        return False
    pairs = ((one.definition, other.definition), (one.pos, other.pos))
    return bool(one.meaning_in_source and other.meaning_in_source) or any(a and b and a != b for a, b in pairs)


def _merge_senses(action: Action, sense: Sense, into: Sense) -> set[int]:
    _confirm(sense)
    _confirm(into)
    if sense.in_dictionary and not into.in_dictionary:
        names = ("uid", "position", "meaning_in_source", "definition", "pos", "in_dictionary")
        meaning = sense.meaning if sense.meaning == sense.definition else into.gloss
        edit(action, into, meaning=meaning, **{name: getattr(sense, name) for name in names})
    edit(action, into, definition=into.definition or sense.definition, pos=into.pos or sense.pos)
    return edit(action, sense, merged_into_id=into.pk, in_dictionary=False)


def _entries_with_root(morpheme: Morpheme, form: str) -> Iterable[Entry]:
    """Where the root has a homograph, only gold or the headword itself can say whose it is."""
    family = Standing.objects.filter(lexicon=morpheme.lexicon_id, family=root_key(form)).values("pk")
    own = {morpheme.entry_id, *morpheme.uses.values_list("entry", flat=True)}
    has_homographs = bool(listing.homographs(morpheme, form))
    entries = Entry.objects.filter(pk__in=family, deleted=False).order_by("pk")
    return [
        each for each in entries if root_key(each.root) == root_key(form) and (each.pk in own or not has_homographs)
    ]


def _respelt(cited: str, old: str, new: str, kind: Kind) -> str:
    """The dictionary's own signs stay: `-um-` becomes `-em-`."""
    return normal(cited).replace(old, new, 1) if old in normal(cited) else kind.cite(new)


def _other_forms(morpheme: Morpheme) -> list[str]:
    forms = morpheme.allomorphs.filter(is_listed=True).exclude(form=morpheme.form).order_by("pk")
    return list(dict.fromkeys(forms.values_list("form", flat=True)))


def _variants(morpheme: Morpheme) -> str:
    return joined(map(Kind(morpheme.kind).cite, _other_forms(morpheme)))


def _parts(listed: str) -> list[str]:
    return [normal(part) for part in listed.split(";")]
