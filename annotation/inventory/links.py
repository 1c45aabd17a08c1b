"""Tie each decision's morphs to morphemes and senses, and read the decision as those are now.

The stored decision never changes. After the sense PST is renamed, one that says `go-PST` is read as `go-PAST`.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

from annotation.inventory.finding import Found, find_morph, find_morphs, forms_to_read, root_of
from annotation.inventory.lookup import Inventory, is_listed
from annotation.inventory.present import Present, StoredMorph, present
from annotation.models import Decision
from annotation.models.bulk import insert_values, update_rows
from annotation.models.morphs import Links
from lexicon.analysis import GlossedWord, Kind, NotationError, is_lexical, renamed
from lexicon.models import Lexicon
from lexicon.spelling import normal

# A choice's analysis, root and gloss line.
Strings = tuple[str, str, str]


@dataclass(frozen=True, slots=True)
class Link:
    morpheme_id: int
    sense_id: int | None
    may_name: bool = field(default=False, compare=False)  # its gloss may be the one that a provisional sense lacks


# For each choice as it is now, a link for each of its morphs.
ChoiceLinks = dict[Strings, tuple[Link, ...]]


class _Settled(NamedTuple):
    """A choice as it is now."""

    strings: Strings
    links: tuple[Link, ...]
    stored: Any  # as `Links.choices` is to have it


def strings_of(choice: Mapping[str, Any]) -> Strings:
    return choice["analysis"], choice["root"], choice["morph_gloss"]


def as_choice(strings: Strings) -> dict[str, str]:
    analysis, root, morph_gloss = strings
    return {"analysis": analysis, "root": root, "morph_gloss": morph_gloss}


def bring_up_to_date(decisions: Sequence[Decision]) -> None:
    """Give these decisions, in memory, the choices that they have now. Read them with `select_related("links")`."""
    if linked := [each for each in decisions if hasattr(each, "links")]:
        inventory = Inventory(linked[0].action.lexicon)
        _read(inventory, linked)
        for decision in linked:
            pairs = zip(decision.written_choices, decision.links.choices, strict=True)
            now = (_present(inventory, _written(inventory, decision, each, link), link) for each, link in pairs)
            _set_choices(decision, map(_strings, now))


def link(lexicon: Lexicon, decisions: Iterable[Decision], roots: Mapping[int, str] = {}) -> dict[int, ChoiceLinks]:
    """As `bring_up_to_date`, but first links those that are new, and returns each decision's links.

    `roots` has the dictionary's root for each entry, which gold with no root takes.
    """
    decisions = [each for each in decisions if each.kind != Decision.Kind.OFFERED]
    if not decisions:
        return {}
    inventory = Inventory(lexicon)
    _read(inventory, decisions)
    _link_new(inventory, [each for each in decisions if not hasattr(each, "links")], roots)
    found: dict[int, ChoiceLinks] = {}
    known: dict[tuple[Strings, str], _Settled] = {}  # A text says the same many times.
    mended = []
    for decision in decisions:
        settled = []
        for choice, stored in zip(decision.written_choices, decision.links.choices, strict=True):
            written = _written(inventory, decision, choice, stored)
            if (key := (written, repr(stored))) not in known:
                known[key] = _settle(inventory, written, stored, decision.entry_id)
            settled.append(known[key])
        found[decision.pk] = {each.strings: each.links for each in settled}
        _set_choices(decision, found[decision.pk])
        if (now := [each.stored for each in settled]) != decision.links.choices:
            mended.append(Links(decision_id=decision.pk, choices=now))
    update_rows(mended, ["choices"])
    return found


def link_picked(lexicon: Lexicon, decisions: Iterable[Decision], picked: Collection[int]) -> None:
    """Link new decisions at once, while it is known which senses the person picked: homographs may share a gloss."""
    inventory, decisions = Inventory(lexicon), list(decisions)
    _read(inventory, decisions)
    _link_new(inventory, decisions, {}, picked)


@lru_cache(maxsize=10_000)
def _word(analysis: str, root: str, morph_gloss: str) -> GlossedWord:
    try:
        return GlossedWord.read(analysis, root, morph_gloss)
    except NotationError:
        return GlossedWord(analysis, root, morph_gloss, ())


def _read(inventory: Inventory, decisions: Sequence[Decision]) -> None:
    new = {strings_of(choice) for each in decisions if not hasattr(each, "links") for choice in each.written_choices}
    stored = [choice for each in decisions if hasattr(each, "links") for choice in each.links.choices]
    morphs = [pair for _root, links in stored for ids in links for pair in _pairs(ids)]
    inventory.read(
        (form for strings in new for form in forms_to_read(_word(*strings))),
        (allomorph for allomorph, _sense in morphs if allomorph),
        (sense for _allomorph, sense in morphs if sense),
    )


def _link_new(
    inventory: Inventory, decisions: Sequence[Decision], roots: Mapping[int, str], picked: Collection[int] = ()
) -> None:
    if not decisions:
        return
    words = {
        (each.entry_id, strings): _word(*strings)
        for each in decisions
        for strings in map(strings_of, each.written_choices)
    }
    found = {}
    for key, word in sorted(words.items(), key=lambda each: _order_of_learning(each[1])):
        if word.morphs and not word.root:
            root = normal(roots.get(key[0], "")) or root_of(inventory, word)
            words[key] = word = _word(word.analysis, root, word.morph_gloss)
            inventory.read(forms_to_read(word))
        found[key] = find_morphs(inventory, word, key[0], picked)
    inventory.save()
    for decision in decisions:
        keys = [(decision.entry_id, strings_of(choice)) for choice in decision.written_choices]
        decision.links = Links(decision_id=decision.pk, choices=[_stored(words[key].root, found[key]) for key in keys])
    insert_values(Links, ("decision_id", "choices"), ((each.pk, each.links.choices) for each in decisions))


def _order_of_learning(word: GlossedWord) -> tuple[bool, int]:
    """A word with one lexical gloss shows its root and its affixes, which then help with compounds and pronouns."""
    return sum(is_lexical(morph.gloss) for morph in word.morphs) != 1, len(word.morphs)


def _written(inventory: Inventory, decision: Decision, choice: Mapping[str, Any], stored: Any) -> Strings:
    """A gloss line that does not match its morphs has no senses, so it follows only the renaming of a label."""
    analysis, root, morph_gloss = strings_of(choice)
    if not _word(analysis, stored[0], morph_gloss).glosses_match:
        for action_id, old, new in inventory.renamed_labels:
            morph_gloss = renamed(morph_gloss, old, new) if action_id > decision.action_id else morph_gloss
    return analysis, root, morph_gloss


def _stored(root: str, found: Iterable[Found]) -> list[Any]:
    return [root, [[allomorph.pk, sense and sense.pk] for allomorph, sense in found]]


def _set_choices(decision: Decision, choices: Iterable[Strings]) -> None:
    decision.choices = [as_choice(each) for each in dict.fromkeys(choices)]


def _present(inventory: Inventory, written: Strings, stored: Any) -> Present:
    root, morphs = stored
    return present(inventory, _word(written[0], root, written[2]), [_pairs(each) for each in morphs])


def _pairs(ids: Sequence[int | None]) -> StoredMorph:
    return [ids[start : start + 2] for start in range(0, len(ids), 2)]


def _strings(now: Present) -> Strings:
    return now.word.analysis, now.word.root, now.word.morph_gloss


def _settle(inventory: Inventory, written: Strings, stored: Any, entry_id: int) -> _Settled:
    """A morph whose link no longer holds gets another."""
    now = _present(inventory, written, stored)
    found = list(now.found)
    for place, (morph, (allomorph, sense)) in enumerate(zip(now.morphs, now.found, strict=True)):
        if (place == now.new_root and allomorph.morpheme.kind != Kind.ROOT) or (sense and sense.named_by_id):
            inventory.read([morph.form])
            found[place] = find_morph(inventory, morph, entry_id)
        elif sense and (owner := inventory.survivor(sense).morpheme) is not allomorph.morpheme:
            found[place] = Found(inventory.add_allomorph(owner, allomorph.form), sense)
    inventory.save()
    root, morphs = _stored(stored[0], found)
    for place, (old, new) in enumerate(zip(stored[1], morphs, strict=True)):
        # The affix's own link stays, so that an undo makes it that affix again.
        morphs[place] = [*old[:2], *new] if place == now.new_root else [*new, *old[2:]]
    return _Settled(_strings(now), tuple(_link_to(inventory, each) for each in found), [root, morphs])


def _link_to(inventory: Inventory, found: Found) -> Link:
    morpheme = found.allomorph.morpheme
    if not found.sense:
        return Link(morpheme.pk, None)
    sense = inventory.survivor(found.sense)
    may_name = not is_listed(sense) and any(each.is_provisional for each in inventory.senses_of(morpheme))
    return Link(morpheme.pk, sense.pk, may_name)
