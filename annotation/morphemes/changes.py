"""The changes that a curator can make to morphemes. Making one of these objects checks it; `applying.py` does it."""

import re
from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, TypeVar

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from annotation.inventory import changing, listing
from annotation.inventory.finding import AFTER_ROOT, BEFORE_ROOT
from annotation.inventory.lookup import bare
from annotation.inventory.outdated import Rule
from annotation.models import Action, Use
from annotation.review.deciding import check_text
from annotation.review.merges import retire
from lexicon.analysis import (
    EDGE_SIGNS,
    UNKNOWN,
    GlossedWord,
    Kind,
    circumfix_parts,
    has_label,
    is_one_gloss,
    renamed,
)
from lexicon.formats.limits import MAX_WORD_LETTERS
from lexicon.messages import UserError
from lexicon.models import Lexicon
from lexicon.morpheme_models import KINDS, Morpheme, Sense
from lexicon.spelling import fold, normal

Row = TypeVar("Row")
MAX_GLOSS_LENGTH = 200
_SPELT_OTHERWISE = {Kind.INFIX, Kind.CIRCUMFIX}


class Change(ABC):
    summary: str
    morpheme: Morpheme | None = None  # the one that it is about, and that is still there afterwards
    uses: QuerySet[Use]  # the gold that it is about
    rule: Rule | None = None  # what it does to a morph, for proposals and the grammar
    is_empty = False  # it has been made already

    @abstractmethod
    def make(self, action: Action) -> set[int]:
        """Returns the morphemes whose uses must be derived again."""


def change_from(lexicon: Lexicon, given: Mapping[str, Any]) -> Change:
    """From a form, a request or a job: `{"sense": 7, "gloss": "PST"}`, `{"morpheme": 3, "into": 4}`."""
    if "old" in given:
        return NewLabel(lexicon, given["old"], given["new"])
    if "sense" in given:
        sense = _found(listing.senses().filter(morpheme__lexicon=lexicon, pk=given["sense"]).first())
        return NewGloss(sense, given["gloss"]) if "gloss" in given else Split(sense)
    morphemes = listing.visible(lexicon)
    morpheme = _found(morphemes.filter(pk=given["morpheme"]).first())
    if "into" in given:
        return Merge(morpheme, _found(morphemes.filter(pk=given["into"]).first()))
    return NewShape(morpheme, given.get("form", morpheme.form), given.get("kind", morpheme.kind))


class NewGloss(Change):
    def __init__(self, sense: Sense, gloss: str) -> None:
        self.sense, self.gloss = sense, _checked_gloss(gloss)
        self.morpheme = morpheme = sense.morpheme
        self.summary = f"{morpheme}: {sense.gloss} → {self.gloss}"
        self.uses, self.is_empty = sense.uses.all(), self.gloss == sense.gloss
        forms = [fold(each.form) for each in morpheme.allomorphs.all()]
        self.rule = Rule(morpheme.kind, forms, [sense.gloss], gloss=self.gloss)

    def make(self, action: Action) -> set[int]:
        return changing.set_gloss(action, self.sense, self.gloss)


class NewLabel(Change):
    """In every gloss that has it: `3.SG` in `3.SG.M`, and `PFV` in `PFV/PST`."""

    def __init__(self, lexicon: Lexicon, old: str, new: str) -> None:
        self.lexicon, self.old, self.new = lexicon, _checked_gloss(old), _checked_gloss(new)
        if self.old == self.new:
            raise UserError(_("The new gloss is the same as the old one."))
        self.summary, self.rule = f"{self.old} → {self.new}", Rule(gloss=self.new, label=self.old)
        senses = listing.senses().filter(morpheme__lexicon=lexicon, gloss__contains=self.old)
        self.sense_ids = [pk for pk, gloss in senses.values_list("pk", "gloss") if has_label(gloss, self.old)]
        self.unmatched_ids = self._in_unmatched_lines()
        self.uses = Use.objects.filter(Q(sense__in=self.sense_ids) | Q(pk__in=self.unmatched_ids))

    def _in_unmatched_lines(self) -> list[int]:
        """A gloss line that does not match its morphs has no senses, and the rule alone changes it."""
        unglossed = Use.objects.filter(morpheme__lexicon=self.lexicon, sense=None, position=0).order_by("pk")
        pairs = zip(list(unglossed.values_list("pk", flat=True)), listing.gold_using(unglossed), strict=False)
        return [
            pk
            for pk, (_word, strings, _place) in pairs
            if has_label(strings[2], self.old) and not GlossedWord.read(*strings).glosses_match
        ]

    def make(self, action: Action) -> set[int]:
        changed = set(Use.objects.filter(pk__in=self.unmatched_ids).values_list("morpheme", flat=True))
        action.data["morphemes"] = sorted(changed)
        # When PST becomes PST.REM, an earlier PST.REM must first make way.
        senses = Sense.objects.filter(pk__in=self.sense_ids).order_by("pk")
        for sense in sorted(senses, key=lambda each: len(each.gloss), reverse=len(self.new) > len(self.old)):
            sense.refresh_from_db()
            meaning = renamed(sense.meaning, self.old, self.new) if has_label(sense.meaning, self.old) else None
            changed |= changing.set_gloss(action, sense, renamed(sense.gloss, self.old, self.new), meaning)
        return changed


class NewShape(Change):
    """Another form, another kind, or both."""

    morpheme: Morpheme

    def __init__(self, morpheme: Morpheme, form: str, kind: str) -> None:
        if kind not in KINDS:
            raise UserError(_("The kinds of morpheme are: %(kinds)s.") % {"kinds": ", ".join(KINDS)})
        self.morpheme, self.kind = morpheme, Kind(kind)
        self.form = morpheme.form if (form, kind) == (morpheme.form, morpheme.kind) else _checked_form(form, self.kind)
        self.summary = f"{morpheme} → {self.kind.cite(self.form)}"
        self.uses, self.is_empty = morpheme.uses.all(), (self.form, self.kind) == (morpheme.form, morpheme.kind)
        if self.kind != morpheme.kind:
            self._check_places()
        glosses = list(morpheme.senses.values_list("gloss", flat=True)) if listing.homographs(morpheme) else None
        if self.form == morpheme.form:
            forms = [fold(each.form) for each in morpheme.allomorphs.all()]
            self.rule = Rule(morpheme.kind, forms, glosses, kind=self.kind.value)
        else:
            self.rule = Rule(morpheme.kind, [fold(morpheme.form)], glosses, self.form, self.kind.value)

    def _check_places(self) -> None:
        """A change of kind moves no morph. That takes a new analysis of the word."""
        for word, strings, place in listing.gold_using(self.uses):
            glossed = GlossedWord.read(*strings)
            root = glossed.root_place or 0
            is_moved = bool(_SPELT_OTHERWISE & {self.kind, self.morpheme.kind})
            if self.kind in BEFORE_ROOT:
                is_moved |= place > root or all(each.kind == Kind.INFIX for each in glossed.morphs[place + 1 :])
            elif self.kind in AFTER_ROOT:
                is_moved |= place < root or place == 0
            if is_moved and len(glossed.morphs) > 1:
                message = _(
                    "In “%(word)s” (%(analysis)s) it does not stand where the kind “%(kind)s” does. "
                    "Give such words another analysis first."
                )
                raise UserError(message % {"word": word, "analysis": glossed.analysis, "kind": KINDS[self.kind]})

    def make(self, action: Action) -> set[int]:
        return changing.set_form(action, self.morpheme, self.form) | changing.set_kind(action, self.morpheme, self.kind)


class Merge(Change):
    """If only one of the two is in the dictionary, that one stays."""

    morpheme: Morpheme

    def __init__(self, morpheme: Morpheme, into: Morpheme) -> None:
        if morpheme == into:
            raise UserError(_("Choose two different morphemes."))
        if morpheme.kind != into.kind:
            raise UserError(_("These two are of different kinds. Change the kind of one first."))
        is_turned = morpheme.in_dictionary and not into.in_dictionary
        self.merged, self.morpheme = (into, morpheme) if is_turned else (morpheme, into)
        self.summary, self.uses = f"{self.merged} ⇒ {self.morpheme}", self.merged.uses.all()

    def make(self, action: Action) -> set[int]:
        if self.merged.in_dictionary and self.merged.entry_id and self.morpheme.entry_id:
            retire(action, self.merged.entry_id, self.morpheme.entry_id)
        return changing.merge(action, self.merged, self.morpheme)


class Split(Change):
    def __init__(self, sense: Sense) -> None:
        if listing.senses().filter(morpheme=sense.morpheme_id).count() < 2:
            raise UserError(_("This is the morpheme's only sense."))
        if not sense.uses.exists():
            raise UserError(_("No gold has this sense yet. Add the homograph as an entry."))
        self.sense, self.morpheme, self.uses = sense, sense.morpheme, sense.uses.all()
        self.summary = f"{sense.morpheme} ⇒ {sense.morpheme} ‘{sense.gloss}’"

    def make(self, action: Action) -> set[int]:
        return changing.split_off(action, self.sense)


def _found(row: Row | None) -> Row:
    if row is None:
        raise UserError(_("That morpheme or sense is no longer there. Somebody may have changed it meanwhile."))
    return row


def _checked_gloss(gloss: str) -> str:
    check_text(gloss := normal(gloss))
    # The Leipzig rules have these inside a gloss: 2DU>3SG, father\PL.
    if not is_one_gloss(re.sub(r"\b[>\\]\b", ".", gloss)) or gloss == UNKNOWN or len(gloss) > MAX_GLOSS_LENGTH:
        message = _("A gloss is one word with none of %(signs)s in it. Join several words with full stops: go.out")
        raise UserError(message % {"signs": " ".join(EDGE_SIGNS.replace(">", ""))})
    return gloss


def _checked_form(form: str, kind: Kind) -> str:
    """It may be typed as it is cited, with its signs."""
    check_text(form := normal(form))
    parts = list(filter(None, circumfix_parts(form))) if kind == Kind.CIRCUMFIX else [bare(form)]
    if kind == Kind.CIRCUMFIX and len(parts) != 2:
        raise UserError(_("Write a circumfix with its two parts, as in ka…an."))
    if len(form) > MAX_WORD_LETTERS or not all(re.search(rf"[^{re.escape(EDGE_SIGNS)}]", part) for part in parts):
        raise UserError(_("A form has from 1 to %(most)d letters.") % {"most": MAX_WORD_LETTERS})
    return "…".join(parts)
