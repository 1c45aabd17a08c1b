"""The grammar's affixes are morphemes too: the pack's, and those that an expert has added or confirmed."""

from collections.abc import Iterator

from annotation.engines.grammar import AFFIXES
from annotation.engines.learner.declarations import CONFIRMED, RULINGS, kind_of
from annotation.grammar.editing import analyzer_class_of, edited_pack
from annotation.inventory.entry_reading import kind_of_affix
from annotation.inventory.lookup import Inventory, bare
from annotation.inventory.naming import gloss_for, is_definition
from annotation.models.bulk import update_rows
from lexicon.analysis import Kind, circumfix_parts
from lexicon.models import Lexicon
from lexicon.morpheme_models import Sense


def follow_grammar(lexicon: Lexicon) -> None:
    """After the lexicon was made, or its grammar changed."""
    if not analyzer_class_of(lexicon).has_morphs:
        return
    affixes, inventory = list(_affixes(lexicon)), Inventory(lexicon)
    inventory.read(form for form, _kind, _gloss in affixes)
    senses = []
    for form, kind, gloss in affixes:
        morphemes = [each.morpheme for each in inventory.spelt(form, kind) or [inventory.add_morpheme(form, kind)]]
        known = (each for morpheme in morphemes for each in inventory.senses_of(morpheme))
        found = next((each for each in known if gloss in (each.gloss, each.meaning)), None)
        gloss = gloss_for(gloss, kind) if is_definition(gloss, kind) else gloss
        senses.append(found or inventory.sense_glossed(morphemes[0], gloss) or inventory.add_sense(morphemes[0], gloss))
    inventory.save()
    Sense.objects.filter(in_grammar=True, morpheme__lexicon=lexicon).update(in_grammar=False)
    update_rows([Sense(pk=each.pk, in_grammar=True) for each in senses], ["in_grammar"])


def _affixes(lexicon: Lexicon) -> Iterator[tuple[str, Kind, str]]:
    pack = edited_pack(lexicon)
    for row in pack.tables[AFFIXES.name]:
        kind = kind_of_affix(row["type"])
        form = "…".join(filter(None, circumfix_parts(row["form"]))) if kind == Kind.CIRCUMFIX else bare(row["form"])
        yield form, kind, row["gloss"]
    for row in pack.tables.get(RULINGS.name, ()):
        if row["ruling"] == CONFIRMED and (ruled := kind_of(row["affix"])):
            yield bare(row["affix"]), ruled, row["gloss"]
