"""A gloss that is edited in the grammar reaches only the proposals. Find where gold still has the old one."""

from collections.abc import Iterator

from annotation.engines.grammar import AFFIXES
from annotation.engines.learner.declarations import CONFIRMED, RULINGS, kind_of
from annotation.grammar.editing import edited_pack
from annotation.inventory.entry_reading import kind_of_affix
from annotation.inventory.lookup import Inventory, bare
from annotation.models import Action, Use
from lexicon.analysis import Kind
from lexicon.models import Lexicon
from lexicon.morpheme_models import Sense


def old_glosses(lexicon: Lexicon) -> list[tuple[Sense, str]]:
    """Each sense that gold uses, with the gloss that the grammar now has in its place."""
    edits, inventory = list(_edited_glosses(lexicon)), Inventory(lexicon)
    inventory.read(form for form, _kind, _old, _new in edits)
    used = set(Use.objects.filter(sense__in=list(inventory.senses)).values_list("sense", flat=True).distinct())
    found: dict[Sense, str] = {}
    for form, kind, old, new in edits:
        senses = [sense for each in inventory.spelt(form, kind) for sense in inventory.senses_of(each.morpheme)]
        in_gold = [sense for sense in senses if sense.pk in used]
        if not old and any(sense.gloss == new for sense in in_gold):
            continue  # The affix has several senses, and the grammar names one of them.
        found |= {sense: new for sense in in_gold if sense.gloss and sense.gloss != new and old in ("", sense.gloss)}
    return list(found.items())


def _edited_glosses(lexicon: Lexicon) -> Iterator[tuple[str, Kind, str, str]]:
    """Of the rows that still stand: the form, the kind, the first gloss if there was one, and the present gloss."""
    tables = edited_pack(lexicon).tables
    edits = lexicon.grammar_edits.filter(
        table__in=(AFFIXES.name, RULINGS.name), action__kind=Action.Kind.GRAMMAR, action__undone=False
    )
    firsts: dict[tuple[str, Kind, str], str] = {}
    for table, before, after in edits.order_by("pk").values_list("table", "before", "after"):
        if after and table == AFFIXES.name and before:
            form, kind = bare(after["form"]), kind_of_affix(after["type"])
        elif after and table == RULINGS.name and after["ruling"] == CONFIRMED and (ruled := kind_of(after["affix"])):
            form, kind = bare(after["affix"]), ruled
        else:
            continue
        old = before["gloss"] if before else ""
        first = firsts[form, kind, after["gloss"]] = firsts.get((form, kind, old), old)
        if after["gloss"] and after in tables.get(table, ()):
            yield from ((form, kind, each, after["gloss"]) for each in {old, first} - {after["gloss"]})
