"""Give each headword its morpheme, and keep that as the entry says: its form, kind, allomorphs and senses."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from annotation.inventory.entry_reading import Reading, forms_digest, senses_digest
from annotation.inventory.lookup import bare, form_key, is_listed
from annotation.inventory.naming import gloss_for, is_definition, is_provisional, name_senses
from annotation.models import Standing
from annotation.models.bulk import batches, insert_rows, insert_values
from annotation.models.morphs import MorphemeEdit, Use
from lexicon.analysis import is_bound_root, root_key
from lexicon.formats.records import SenseRecord
from lexicon.models import ID_LENGTH, Entry, Lexicon, entry_key, new_id
from lexicon.morpheme_models import Allomorph, Morpheme, Sense
from lexicon.spelling import fold, normal

_FIELDS = ("text", "is_sentence", "is_headword", "deleted", "root", "gloss", "pos", "variant", "original")


def follow_headwords(lexicon: Lexicon, entry_ids: Iterable[int]) -> set[int]:
    """After these entries were added, changed or deleted. Returns the morphemes whose uses must be derived again."""
    changed: set[int] = set()
    for batch in batches(entry_ids):
        entries = list(Entry.objects.filter(pk__in=batch).only(*_FIELDS).order_by("pk"))
        morphemes = {each.entry_id: each for each in Morpheme.objects.filter(entry__in=batch)}
        stale = [entry for entry in entries if _is_stale(entry, morphemes.get(entry.pk))]
        stems = _own_stems(lexicon, [each for each in stale if each.pk not in morphemes])
        stems |= {each.pk for each in stale if each.pk in morphemes and _has_own_stem(each, morphemes[each.pk])}
        bound = _bound_roots(lexicon, stale)
        readings = {
            each.pk: Reading(each, morphemes.get(each.pk), root_is_stem=each.pk in stems, is_root=each.pk in bound)
            for each in stale
        }
        added = _add(lexicon, [reading for pk, reading in readings.items() if pk not in morphemes])
        for pk in [pk for pk in readings if pk in morphemes]:
            changed |= _update(morphemes[pk], readings[pk])
        listed = {pk: each for pk, each in readings.items() if _belongs_in_dictionary(each.entry)}
        changed |= _take_over(lexicon, {added.get(pk) or morphemes[pk].pk: each for pk, each in listed.items()})
    name_senses(changed)
    return changed


def _belongs_in_dictionary(entry: Entry) -> bool:
    return entry.is_headword and not entry.deleted and not entry.is_sentence


def _is_stale(entry: Entry, morpheme: Morpheme | None) -> bool:
    if morpheme is None:
        return _belongs_in_dictionary(entry)
    stored = (morpheme.in_dictionary, morpheme.forms_digest, morpheme.senses_digest)
    return stored != (_belongs_in_dictionary(entry), forms_digest(entry), senses_digest(entry))


def _own_stems(lexicon: Lexicon, entries: Sequence[Entry]) -> set[int]:
    """The entries whose root no other entry is or has. Such a headword is a citation form, and the root its stem."""
    roots = {each.pk: each.root for each in entries if each.root and fold(bare(each.root)) != fold(bare(each.text))}
    if not roots:
        return set()
    keys = {root: entry_key(root) for root in set(roots.values())}
    headwords = lexicon.entries.filter(key__in={*keys.values(), *(f"{key}-" for key in keys.values())})
    listed = set(headwords.filter(is_headword=True, deleted=False).values_list("key", flat=True))
    families = {root: root_key(root) for root, key in keys.items() if listed.isdisjoint((key, f"{key}-"))}
    derived = _derived_from(lexicon, families.values())
    return {pk for pk, root in roots.items() if root in families and derived[families[root]] <= {pk}}


def _has_own_stem(entry: Entry, morpheme: Morpheme) -> bool:
    """That is settled once, or an edit of some other entry could respell this morpheme in all its words."""
    return not morpheme.is_complex and fold(morpheme.form) != fold(bare(entry.text))


def _bound_roots(lexicon: Lexicon, entries: Sequence[Entry]) -> set[int]:
    """Seediq `-uli-` is no infix, as the entries that name it as their root show."""
    marked = [
        each for each in entries if each.text != bare(each.text) and is_bound_root(each.text, each.pos, each.gloss)
    ]
    derived = _derived_from(lexicon, (root_key(each.text) for each in marked))
    return {each.pk for each in marked if derived[root_key(each.text)] - {each.pk}}


def _derived_from(lexicon: Lexicon, families: Iterable[str]) -> dict[str, set[int]]:
    """For each of these roots, the headwords that name it."""
    members = Standing.objects.filter(lexicon=lexicon, family__in=set(families), entry__is_headword=True)
    found = defaultdict(set)
    for family, pk in members.exclude(entry__root="").values_list("family", "pk"):
        found[family].add(pk)
    return found


def _add(lexicon: Lexicon, readings: Sequence[Reading]) -> dict[int, int]:
    """Returns each entry's new morpheme."""
    if not readings:
        return {}
    names = ("lexicon_id", "entry_id", "in_dictionary", "form", "kind", "is_complex", "forms_digest", "senses_digest")
    rows = (
        (lexicon.pk, each.entry.pk, True, each.forms[0], each.kind.value, each.is_complex, *each.digests)
        for each in readings
    )
    insert_values(Morpheme, names, rows)
    added = dict(Morpheme.objects.filter(entry__in=[each.entry.pk for each in readings]).values_list("entry", "pk"))
    allomorphs = [(lexicon.pk, added[each.entry.pk], form, form_key(form)) for each in readings for form in each.forms]
    insert_values(Allomorph, ("lexicon_id", "morpheme_id", "form", "key"), allomorphs)
    senses = [
        _described(Sense(morpheme_id=added[each.entry.pk], uid=_uid(record)), record, position, each.kind)
        for each in readings
        for position, record in enumerate(each.senses(()))
    ]
    insert_rows(senses)
    return added


def _uid(record: SenseRecord) -> str:
    return record.id if 0 < len(record.id) <= ID_LENGTH else new_id()


def _described(sense: Sense, record: SenseRecord, position: int, kind: str) -> Sense:
    """A gloss follows its meaning, unless a person chose it."""
    if not sense.gloss or (sense.meaning and sense.gloss == gloss_for(sense.meaning, kind) and not sense.named_by_id):
        sense.gloss = gloss_for(record.meaning, kind)
        sense.is_provisional = is_provisional(record.meaning, kind)
    sense.meaning, sense.pos, sense.position, sense.in_dictionary = record.meaning, record.pos, position, True
    sense.meaning_in_source = record.meaning_in_source or sense.meaning_in_source
    sense.definition = record.definition or (record.meaning if is_definition(record.meaning, kind) else "")
    return sense


def _update(morpheme: Morpheme, reading: Reading) -> set[int]:
    """Returns the morpheme, if its uses show something else now."""
    entry, was_listed = reading.entry, morpheme.in_dictionary
    morpheme.in_dictionary = _belongs_in_dictionary(entry)
    shows_otherwise = False
    if not morpheme.in_dictionary:
        morpheme.senses.update(in_dictionary=False)
    else:
        if morpheme.forms_digest != reading.digests[0]:
            shows_otherwise |= _update_forms(morpheme, reading)
        if morpheme.senses_digest != reading.digests[1] or not was_listed:
            shows_otherwise |= _update_senses(morpheme, reading)
        morpheme.forms_digest, morpheme.senses_digest = reading.digests
    morpheme.save()
    return {morpheme.pk} if shows_otherwise else set()


def _update_forms(morpheme: Morpheme, reading: Reading) -> bool:
    before, form = (morpheme.form, morpheme.kind), reading.forms[0]
    allomorphs = list(morpheme.allomorphs.all())
    # If the old headword is now a variant, the two have only changed places.
    is_respelt = morpheme.form not in reading.forms
    for each in allomorphs:
        if is_respelt and fold(each.form) == fold(morpheme.form):
            each.form, each.key = form, form_key(form)
        each.is_listed = fold(each.form) in map(fold, reading.forms)
        each.save()
    for new in reading.forms:
        if all(fold(each.form) != fold(new) for each in allomorphs):
            morpheme.allomorphs.create(lexicon_id=morpheme.lexicon_id, form=new, key=form_key(new))
    morpheme.form, morpheme.kind = form, reading.kind.value
    morpheme.is_complex = reading.is_complex
    return (morpheme.form, morpheme.kind) != before


def _update_senses(morpheme: Morpheme, reading: Reading) -> bool:
    stored = list(morpheme.senses.filter(merged_into=None).order_by("position", "pk"))
    records = reading.senses([each for each in stored if each.meaning])
    used = set(Use.objects.filter(sense__in=stored).values_list("sense", flat=True).distinct())
    partners = _partners(records, stored, used, morpheme.kind)
    glosses = {each.pk: each.gloss for each in stored}
    morpheme.senses.update(in_dictionary=False)
    for position, record in enumerate(records):
        sense = partners.get(position) or Sense(morpheme=morpheme)
        sense.uid = _uid(record) if record.id else sense.uid
        _described(sense, _with_kept(sense, record, reading.entry), position, morpheme.kind).save()
    return any(each.gloss != glosses[each.pk] for each in stored)


def _with_kept(sense: Sense, record: SenseRecord, entry: Entry) -> SenseRecord:
    """Rewording a meaning leaves the rest of its sense, and a definition that was edited here outlives its source's."""
    if not sense.pk:
        return record
    if not record.meaning_in_source and normal(record.meaning) != normal(sense.meaning):
        classes = [each.strip() for each in entry.pos.split(";")]
        definition = "" if sense.definition == sense.meaning else sense.definition
        return replace(record, definition=definition, pos=sense.pos if sense.pos in classes else record.pos)
    if record.definition != sense.definition:
        edits = MorphemeEdit.objects.filter(
            table="sense", row=sense.pk, action__lexicon=entry.lexicon_id, action__undone=False
        )
        if any(before.get("definition") == record.definition for before in edits.values_list("before", flat=True)):
            return replace(record, definition=sense.definition)
    return record


def _partners(records: Sequence[SenseRecord], stored: Sequence[Sense], used: set[int], kind: str) -> dict[int, Sense]:
    """The stored sense that each record is, by the surest test that it passes."""
    glosses = [gloss_for(record.meaning, kind) for record in records]
    ids = {record.id for record in records}

    def has_id(place: int, sense: Sense) -> bool:
        return sense.uid == records[place].id

    def has_meaning(place: int, sense: Sense) -> bool:
        return normal(sense.meaning) == normal(records[place].meaning)

    def is_listed_with_meaning(place: int, sense: Sense) -> bool:
        return sense.in_dictionary and has_meaning(place, sense)

    def is_current_with_gloss(place: int, sense: Sense) -> bool:
        return sense.gloss == glosses[place] and (is_listed(sense) or sense.pk in used)

    def may_be_reworded(place: int, sense: Sense) -> bool:
        return sense.in_dictionary and sense.uid not in ids and not records[place].id

    def was_there_once(place: int, sense: Sense) -> bool:
        return sense.gloss == glosses[place] or has_meaning(place, sense)

    found: dict[int, Sense] = {}
    for is_partner in (has_id, is_listed_with_meaning, is_current_with_gloss, may_be_reworded, was_there_once):
        for place in [place for place in range(len(records)) if place not in found]:
            left = (each for each in stored if each not in found.values() and is_partner(place, each))
            if partner := next(left, None):
                found[place] = partner
    return found


def _take_over(lexicon: Lexicon, listed: dict[int, Reading]) -> set[int]:
    """What gold or the grammar knew under the forms of these morphemes is theirs now. Returns those that it was of."""
    keys = {form_key(form) for reading in listed.values() for form in reading.forms}
    rows = Allomorph.objects.filter(lexicon=lexicon, key__in=keys).order_by("morpheme")
    homographs = defaultdict(list)
    spelling = lexicon.writing_system.fold
    columns = ("morpheme", "form", "morpheme__kind", "morpheme__in_dictionary")
    for pk, form, kind, in_dictionary in rows.values_list(*columns):
        homographs[spelling(form), kind].append((pk, in_dictionary))
    unlisted = Sense.objects.filter(morpheme__in=rows.values("morpheme"), in_dictionary=False, merged_into=None)
    with_unlisted = set(unlisted.values_list("morpheme", flat=True))
    changed = set()
    for pk, reading in listed.items():
        for form in reading.forms:
            for other, in_dictionary in dict.fromkeys(homographs[spelling(form), reading.kind]):
                is_homograph = in_dictionary or form != reading.forms[0]
                has_more = other in with_unlisted or other in changed or not is_homograph
                if other != pk and has_more and _absorb(pk, other, whole=not is_homograph):
                    changed |= {pk, other}
    return changed


def _absorb(pk: int, other: int, whole: bool) -> bool:
    """The other's senses that the dictionary lacks join those with their gloss. With `whole`, so does all the rest."""
    theirs = list(Sense.objects.filter(morpheme=other, in_dictionary=False, merged_into=None))
    own = {each.gloss: each for each in Sense.objects.filter(morpheme=pk, in_dictionary=True)}
    shared = [each for each in theirs if each.gloss in own]
    for sense in shared:
        Sense.objects.filter(pk=sense.pk).update(merged_into=own[sense.gloss], in_grammar=False)
        if sense.in_grammar:
            Sense.objects.filter(pk=own[sense.gloss].pk).update(in_grammar=True)
    # A deleted headword keeps its own, for the day that it comes back.
    if whole and Morpheme.objects.filter(pk=other, entry=None).exists():
        Sense.objects.filter(morpheme=other).update(morpheme=pk)
        return bool(Allomorph.objects.filter(morpheme=other).update(morpheme=pk))
    return bool(shared)
