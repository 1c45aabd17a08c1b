"""A model or a file from before a morpheme changed still has it as it was. This brings what they say up to date."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from annotation.inventory.links import Strings, strings_of
from annotation.models import Action, Decision
from lexicon.analysis import GlossedWord, Kind, Morph, NotationError, renamed
from lexicon.models import Lexicon
from lexicon.spelling import fold


@dataclass(frozen=True)
class Rule:
    """`Rule("suffix", ["an"], ["LV"], gloss="LOC")` gives that gloss to each `-an` that is glossed LV.

    With `label` it is about no morpheme, and `gloss` takes the place of that label in any gloss.
    """

    of_kind: str = ""
    of_forms: Sequence[str] = ()  # folded
    of_glosses: Sequence[str] | None = None  # None for any
    form: str = ""
    kind: str = ""
    gloss: str = ""
    label: str = field(default="", kw_only=True)

    def morph(self, morph: Morph) -> Morph:
        if self.label:
            return replace(morph, gloss=renamed(morph.gloss, self.label, self.gloss))
        has_gloss = self.of_glosses is None or morph.gloss in self.of_glosses
        if morph.kind != self.of_kind or fold(morph.form) not in self.of_forms or not has_gloss:
            return morph
        return Morph(self.form or morph.form, Kind(self.kind or morph.kind), self.gloss or morph.gloss)

    def applied(self, strings: Strings) -> Strings:
        analysis, root, morph_gloss = strings
        if self.label:
            return analysis, root, renamed(morph_gloss, self.label, self.gloss)
        try:
            word = GlossedWord.read(analysis, root, morph_gloss)
        except NotationError:
            return strings
        word = word.with_morphs([self.morph(morph) for morph in word.morphs])
        return word.analysis, word.root, word.morph_gloss


def rules_since(lexicon: Lexicon, action_id: int) -> list[tuple[int, Rule]]:
    """Each with its action, oldest first."""
    changes = lexicon.actions.filter(pk__gt=action_id, kind=Action.Kind.MORPHEME, undone=False).order_by("pk")
    return [(pk, Rule(**rule)) for pk, rule in changes.values_list("pk", "data__rule") if rule]


def as_loaded_before(strings: Strings, decisions: Iterable[Decision]) -> Strings:
    """A file that is loaded again says what it said then, and its morphemes may have changed since."""
    for decision in decisions:
        if decision.kind == Decision.Kind.IMPORTED and len(decision.written_choices) == len(decision.choices):
            for written, now in zip(decision.written_choices, decision.choices, strict=True):
                if strings_of(written) == strings:
                    return now["analysis"], written["root"] and now["root"], now["morph_gloss"]
    return strings
