"""A gloss that was only cut from a long meaning gives way to the one that gold uses.

The dictionary has `-i`, "Plural suffix (with a-declension nouns)", and somebody glosses it PL. That makes a new sense,
as any new gloss does, and the new sense then names the dictionary's: it is merged into it, and gives it its gloss.
When the last such gold is taken back, the two part again.
"""

import re
from collections import defaultdict
from collections.abc import Container, Iterable, Sequence

from django.db.models import Exists, OuterRef

from annotation.engines.glossing.labels import label_of, pronoun_label
from annotation.engines.glossing.senses import short_glosses
from annotation.models.bulk import batches
from annotation.models.morphs import Use
from lexicon.analysis import Kind, as_one_gloss, is_lexical, is_one_gloss
from lexicon.morpheme_models import Sense
from lexicon.spelling import fold, normal

_LIST_OR_ASIDE = re.compile(r"[,;，；、。(（\[|*\"]")
_WORD = re.compile(r"[^\W\d_]+")
MAX_WORDS_IN_A_GLOSS = 2


def gloss_for(meaning: str, kind: str) -> str:
    """The gloss that a dictionary's sense has until a person gives it another."""
    meaning = normal(meaning)
    if is_one_gloss(meaning) and not _LIST_OR_ASIDE.search(meaning) and not meaning.endswith("."):
        gloss = meaning
    else:
        gloss = next(iter(short_glosses(meaning)), as_one_gloss(meaning))
    return (is_lexical(gloss) and label_of(meaning, is_affix=kind != Kind.ROOT)) or gloss


def is_definition(meaning: str, kind: str) -> bool:
    """Whether it says more than a gloss does. A grammatical morpheme's gloss is one label."""
    most = MAX_WORDS_IN_A_GLOSS if kind == Kind.ROOT else 1
    is_long = len(meaning.split()) > most or bool(_LIST_OR_ASIDE.search(meaning))
    return is_long or (is_lexical(meaning) and not is_lexical(gloss_for(meaning, kind)))


def is_provisional(meaning: str, kind: str) -> bool:
    """A definition's gloss is, and so is "I", which many would gloss 1SG."""
    return is_definition(meaning, kind) or bool(pronoun_label(gloss_for(meaning, kind), meaning))


def is_shorthand_for(gloss: str, sense: Sense) -> bool:
    """Whether its words are in the meaning, or its labels abbreviate words there, as PL does "plural"."""
    meaning = fold(f"{sense.meaning} {sense.definition}")
    words, labels = _WORD.findall(meaning), _WORD.findall(gloss)

    def is_there(label: str) -> bool:
        if label.isupper():
            return any(re.match(".*".join(fold(label)), word) for word in words)
        return fold(label) in (words if label.isascii() else meaning)

    return (bool(labels) and all(map(is_there, labels))) or gloss == pronoun_label(sense.gloss, sense.meaning)


def name_senses(morpheme_ids: Iterable[int]) -> None:
    """After the uses of these morphemes have changed."""
    for batch in batches(morpheme_ids):
        provisional = Sense.objects.filter(morpheme__in=batch, is_provisional=True).values("morpheme")
        senses = Sense.objects.filter(morpheme__in=provisional).select_related("morpheme").order_by("position", "pk")
        by_morpheme, used = defaultdict(list), set()
        for sense in senses.annotate(is_used=Exists(Use.objects.filter(sense=OuterRef("pk")))):
            by_morpheme[sense.morpheme_id].append(sense)
            used |= {sense.pk} if sense.is_used else set()
        for found in by_morpheme.values():
            _name(found, used)


def _name(senses: Sequence[Sense], used: set[int]) -> None:
    unused = [each for each in senses if each.is_provisional and each.pk not in used and not each.merged_into_id]
    for sense in unused:
        if sense.named_by_id:
            Sense.objects.filter(pk=sense.named_by_id).update(merged_into=None, morpheme=sense.morpheme_id)
            sense.named_by, sense.gloss = None, gloss_for(sense.meaning, sense.morpheme.kind)
            sense.save(update_fields=["named_by", "gloss"])
    for typed in senses:
        if typed.pk in used and (named := sense_named_by(typed, senses, used)):
            used.add(named.pk)
            Sense.objects.filter(pk=named.pk).update(gloss=typed.gloss, named_by=typed)
            Sense.objects.filter(pk=typed.pk).update(merged_into=named)
            Use.objects.filter(sense=typed).update(sense=named)


def sense_named_by(typed: Sense, senses: Sequence[Sense], used: Container[int]) -> Sense | None:
    """The one among its morpheme's `senses` that a typed gloss is short for. Gold must not use that one already."""
    if typed.in_dictionary or typed.in_grammar or typed.meaning:
        return None
    listed = [each for each in senses if each.in_dictionary]
    unnamed = [each for each in listed if each.is_provisional and each.pk not in used and not each.merged_into_id]
    picked = [each for each in unnamed if each.meaning == typed.definition]
    # A root's other gloss may be a homograph's, but an affix with one sense is that one.
    is_only = typed.morpheme.kind != Kind.ROOT and len(listed) == 1
    return next(iter(picked or [each for each in unnamed if is_only or is_shorthand_for(typed.gloss, each)]), None)
